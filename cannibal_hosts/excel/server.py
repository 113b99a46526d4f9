"""The process that calculates for Excel. xlwings' DLL starts it, with the class ID that it is to serve.

Without an ID it only loads, which shows ``cannibal doctor`` why a start failed.
"""

import atexit
import contextlib
import faulthandler
import importlib
import os
import sys
import threading
from collections.abc import Iterator
from pathlib import Path

from cannibal_hosts.findings import CALL_SECONDS


@contextlib.contextmanager
def time_limit() -> Iterator[None]:
    """Excel cannot interrupt a call, so the process ends itself. The DLL starts another for the next call.

    faulthandler's watchdog needs no turn from Python, so it also ends a call that is deep inside a library.
    """
    with Path(os.devnull).open("w") as nowhere:
        faulthandler.dump_traceback_later(_seconds(), file=nowhere, exit=True)
        try:
            yield
        finally:
            faulthandler.cancel_dump_traceback_later()


def _seconds() -> float:
    with contextlib.suppress(KeyError, ValueError):
        if 0 < (seconds := float(os.environ["CANNIBAL_TIMEOUT"])) < threading.TIMEOUT_MAX:
            return seconds
    return CALL_SECONDS


def main(arguments: list[str]) -> None:
    xlwings = importlib.import_module("xlwings")
    # Without a working pywin32, xlwings goes quietly without its server. These imports give the reason.
    windows_engine = importlib.import_module("xlwings._xlwindows")
    # This exit hook ends every Excel that has no window, whoever started it.
    atexit.unregister(windows_engine.cleanup)
    served = vars(importlib.import_module("xlwings.com_server"))
    served["call_udf"] = time_limit()(served["call_udf"])
    # Now, so that a broken installation is one failed start, which the add-in remembers.
    importlib.import_module("udfs")
    if arguments:
        xlwings.serve(arguments[0])


if __name__ == "__main__":
    main(sys.argv[1:])
