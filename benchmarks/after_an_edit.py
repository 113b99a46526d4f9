"""A script for ``real_lists``, which runs it on this version and on version 1.1. It uses only what both have.

It does the first of its files' jobs to warm up, as a planner's sheet has been calculated before an edit. Then
it does the others, and prints the processor time and the answer of each, as JSON.
"""

import json
import sys
import time
from pathlib import Path
from typing import Any

import udfs
from cannibal_hosts.recalculate import calculate, recalculate


def job(path: Path) -> tuple[float, Any]:
    """A workbook is calculated, and saved untimed. A .json file has the arguments of DEPLOY_KIT."""
    if path.suffix == ".xlsx":
        data = path.read_bytes()
        start = time.process_time()
        calculate(data)
        seconds = time.process_time() - start
        path.write_bytes(recalculate(data)[0])
        return seconds, str(path)
    arguments = json.loads(path.read_text())
    start = time.process_time()
    udfs.DEPLOY_KIT(*arguments)
    seconds = time.process_time() - start
    return seconds, dict(udfs.DEPLOY_SUMMARY(*arguments))


if __name__ == "__main__":
    _, *timed = (job(Path(name)) for name in sys.argv[1:])
    print(json.dumps(timed))
