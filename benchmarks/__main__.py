"""Prints each job beside its peer. Arguments choose modules: ``python -m benchmarks kits scaling``."""

import importlib
import os
import sys

from benchmarks.harness import Run, Skip

MODULES = ("models", "kits", "deployment", "real_lists", "planning", "calls", "scaling", "workbooks", "field")


def shown(run: Run) -> str:
    seconds = f"{run.seconds * 1000:,.1f} ms" if run.seconds < 1 else f"{run.seconds:,.1f} s"
    return seconds if run.peak_bytes is None else f"{seconds}, {run.peak_bytes / 1e6:,.1f} MB"


def main(modules: list[str]) -> int:
    # Before numpy loads. Processor time adds up all threads, and would charge a job for those that only spin.
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    print("| Job | Ours | Peer | Its time | Measured | Target | Answers |\n" + "| --- " * 7 + "|")
    disagree = False
    for job in (job for name in modules for job in importlib.import_module(f"benchmarks.{name}").JOBS):
        try:
            result = job()
        except Skip as reason:
            print(f"| Skipped: {reason} |" + " |" * 6)
            continue
        cells = [result.job, shown(result.ours), result.peer_name, shown(result.peer), result.measured]
        cells += [result.target + ": MISSED" * (not result.met), "agree" if result.agree else "DIFFER"]
        print("| " + " | ".join(cells) + " |", flush=True)
        disagree |= not result.agree
    return int(disagree)


sys.exit(main(sys.argv[1:] or list(MODULES)))
