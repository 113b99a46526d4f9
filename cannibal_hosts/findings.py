"""What ``cannibal doctor`` learns about a host."""

import contextlib
import math
import sys
from dataclasses import dataclass
from pathlib import Path

EXCEL, LIBREOFFICE = "Excel", "LibreOffice"
OUT_OF_DATE = "is out of date: a stale copy, from another version of Cannibal."
REINSTALL = "Close the spreadsheet program and run: cannibal install"
REPAIR = (
    "Close the spreadsheet program, delete the folder .venv, and run: python bootstrap.py install. "
    "If you installed with pip, do that again in a new environment."
)
#: The call that each host's Python is tried with, and its answer: Hoover's worked example.
TRIAL_FUNCTION, TRIAL_ARGUMENTS, TRIAL_ANSWER = "CANN", (0.6, 5.0, 0.75, 0.5, 1.0, 0.1), 41 / 6
#: xlwings' DLL waits at least a minute for Python, and a first start under a virus scanner is slow.
TRIAL_SECONDS = 90
#: How long one call may take in either host, unless the environment variable CANNIBAL_TIMEOUT says otherwise.
CALL_SECONDS = 120


@dataclass(frozen=True)
class Finding:
    """One fact about an installation. It is a fault when it has a remedy."""

    host: str
    fact: str
    remedy: str | None = None


def interpreter_finding(host: str, interpreter: Path) -> Finding:
    if not interpreter.is_file():
        return Finding(
            host, f"The environment has moved: the add-in looks for Python at {interpreter}.", REINSTALL
        )
    if not interpreter.parent.samefile(Path(sys.executable).parent):
        return Finding(host, f"The add-in runs another environment than this one: {interpreter}.", REINSTALL)
    return Finding(host, f"It runs {interpreter}.")


def answer_finding(host: str, answer: str) -> Finding:
    """What the trial call's answer shows."""
    with contextlib.suppress(ValueError):
        if math.isclose(float(answer), TRIAL_ANSWER):
            return Finding(host, f"Its Python starts, and {TRIAL_FUNCTION} gives {TRIAL_ANSWER:.4f}.")
    fact = f"Its Python starts, but {TRIAL_FUNCTION} gives {answer} in place of {TRIAL_ANSWER:.4f}."
    return Finding(host, fact, REPAIR)
