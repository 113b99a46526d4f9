"""Many edits of the field workbook, in one LibreOffice that has no add-in."""

import json
import shutil
import tempfile
from pathlib import Path

from cannibal_hosts.libreoffice import office

_MACRO = "vnd.sun.star.script:macro.py$main?language=Python&location=user"
_SECONDS_TO_OPEN, _SECONDS_A_CASE = 120, 30


def shown_after(data, cases, names, start=None):
    """For each case, what the cells of these names show: a value, or rows of them.

    A case gives a value or rows to defined names, or to references such as Parts!A6. "seconds" is the time of
    its calculation, and "errors" the addresses of any errors on the pages. Each case begins
    from the sample with the edits of ``start``.
    """
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as name:
        folder = Path(name)
        profile = office.Profile(folder / "profile", private=True)
        scripts = profile.folder / "user" / "Scripts" / "python"
        scripts.mkdir(parents=True)
        shutil.copy(Path(__file__).with_name("macro.py"), scripts)
        (folder / "book.xlsx").write_bytes(data)
        job = {
            "start": _as_rows(start or {}),
            "cases": [_as_rows(case) for case in cases],
            "names": list(names),
        }
        (folder / "job.json").write_text(json.dumps(job), "utf-8")
        seconds = _SECONDS_TO_OPEN + _SECONDS_A_CASE * len(cases)
        office.run("soffice", profile, ["--headless", "--norestore", _MACRO], seconds)
        results = json.loads((folder / "results.json").read_text("utf-8"))
    assert isinstance(results, list), results
    return [{name: _unwrapped(rows) for name, rows in shown.items()} for shown in results]


def _as_rows(case):
    return {name: value if isinstance(value, list) else [[value]] for name, value in case.items()}


def _unwrapped(rows):
    return rows[0][0] if len(rows) == len(rows[0]) == 1 else rows
