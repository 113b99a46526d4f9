"""What a call costs before any model runs."""

import subprocess
import sys
import time

import numpy as np

import udfs
from benchmarks.harness import Result, at_most, faster, measure


def first_answer() -> Result:
    def process(program: str) -> str:
        return subprocess.check_output([sys.executable, "-c", program], text=True)

    program = "import xlwings, udfs; print(udfs.CANN(0.6, 5, 0.75, 0.5, 1, 0.1))"
    ours = measure(lambda: process(program), 9, memory=False, clock=time.perf_counter)
    peer = measure(lambda: process("import numpy, xlwings"), 9, memory=False, clock=time.perf_counter)
    agree = abs(float(ours.answer) - 41 / 6) < 1e-9
    return at_most("A new process's first CANN", ours, "import numpy, xlwings", peer, 2, agree)


def one_range() -> Result:
    waits = np.linspace(1, 50, 10_000)[:, None].tolist()
    ours = measure(lambda: udfs.CANN(0.6, waits, 0.75, 0.5, 1, 0.1))
    peer = measure(lambda: [[udfs.CANN(0.6, wait, 0.75, 0.5, 1, 0.1)] for (wait,) in waits], 1, memory=False)
    return faster(
        "10,000 CANN from one range", ours, "10,000 single calls", peer, 30, ours.answer == peer.answer
    )


JOBS = [first_answer, one_range]
