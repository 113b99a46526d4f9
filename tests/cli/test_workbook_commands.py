import errno
import os
import signal
from pathlib import Path

import pytest

from benchmarks.books import planted
from tests.books import HOOVER, make, parts_of, stored, zipped

GOOD = make({"A1": f"=CANN({HOOVER})", "A2": "=ICC(-1)"})
OLE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(600)
BAD = {
    "missing": None,
    "empty": b"",
    "damaged": GOOD[: len(GOOD) // 2],
    "is no .xlsx": b"part,price\n",
    "sheet1.xml": zipped(parts_of(GOOD) | {"xl/worksheets/sheet1.xml": b"<worksheet"}),
    "workbook.xml is missing": zipped({"word/document.xml": b"<a/>"}),
    "password": OLE + "EncryptedPackage".encode("utf-16-le"),
    ".xls format": OLE,
}


def test_calc_lists_errors_and_check_compares(run):
    Path("in.xlsx").write_bytes(GOOD)
    code, out, _ = run("calc", "in.xlsx", "-o", "out.xlsx")
    assert code == 0 and "A2 #NUM!: item_cost is -1" in out
    assert run("check", "out.xlsx")[0] == 0
    Path("wrong.xlsx").write_bytes(planted(GOOD))
    code, out, _ = run("check", "out.xlsx", "wrong.xlsx")
    assert code == 1 and "A1: stored 424242, calculated 6.83333333333" in out
    assert "2 formulas are now values" in run("freeze", "wrong.xlsx", "-o", "frozen.xlsx")[1]
    assert Path("in.xlsx").read_bytes() == GOOD


@pytest.mark.parametrize("command", ["calc", "freeze"])
def test_the_users_own_changed_cells_are_counted_and_named(run, command):
    rows = [[row, f"=A{row}*2", f"=ICC(A{row})"] for row in range(1, 9)]
    Path("in.xlsx").write_bytes(stored(make(rows=rows), {f"B{row}": 2 for row in range(1, 9)}))
    code, out, err = run(command, "in.xlsx", "-o", "out.xlsx")
    assert (code, err) == (
        0,
        "",
    ) and "7 of your own cells changed:\n  'My sheet'!B2: stored 2, calculated 4" in out
    assert "B6" in out and "B7" not in out and "and 2 more" in out


def test_check_never_calls_the_unchecked_agreement(run):
    cells = {"A1": "=1+1", "A2": "=HEX2DEC(A1)", "A3": "=A2+1"}
    Path("in.xlsx").write_bytes(stored(make(cells), {"A1": 2, "A2": 2, "A3": 3}))
    code, out, err = run("check", "in.xlsx")
    assert (code, out) == (0, "in.xlsx: 2 formulas could not be checked; of the rest, 1 formulas agree.\n")
    assert "A2: not recalculated, since HEX2DEC" in err and "stale" not in err

    Path("in.xlsx").write_bytes(stored(make(cells), {"A1": 2}))
    code, out, err = run("check", "in.xlsx")
    assert code == 1 and "2 of them stale" in out and "A3: stale" in err and "--engine libreoffice" in err
    assert "2 formulas kept as stored, 2 of them stale" in run("calc", "in.xlsx", "-o", "out.xlsx")[1]


def test_an_edited_input_casts_doubt_on_kept_values(run):
    cells = {"A1": 11, "A2": "=A1*2", "A3": "=HEX2DEC(A1)"}
    Path("in.xlsx").write_bytes(stored(make(cells), {"A2": 20, "A3": 16}))
    assert "any kept one may be stale" in run("calc", "in.xlsx", "-o", "out.xlsx")[2]


@pytest.mark.parametrize(("version", "said"), [("1.0.0", False), ("1.1.0", True), ("1.10.0", True)])
def test_check_says_when_a_workbook_comes_from_an_earlier_version(run, monkeypatch, version, said):
    monkeypatch.setattr("cannibal_hosts.files.xlsx.version.__version__", version)
    out = run("check", Path(__file__).parents[1] / "fixtures" / "1.0" / "quick_start.xlsx")[1]
    assert ("comes from an earlier version, Cannibal 1.0.0" in out) == said


def test_an_interruption_inside_a_formula_is_not_taken_for_its_error(run, monkeypatch):
    monkeypatch.setattr(
        "cannibal_hosts.embedded.ours.evaluate", lambda *_: signal.raise_signal(signal.SIGINT)
    )
    Path("in.xlsx").write_bytes(GOOD)
    assert run("calc", "in.xlsx", "-o", "out.xlsx")[0] == 130 and not Path("out.xlsx").exists()


def test_templates_writes_books_that_pass_check(run):
    assert run("templates", "new/folder")[1].count("Wrote") == 15
    assert run("check", "new/folder/quick_start.xlsx")[0] == 0


@pytest.mark.parametrize("command", ["calc", "check", "freeze"])
@pytest.mark.parametrize("cause", BAD)
def test_a_bad_workbook_gets_one_line(run, command, cause):
    if BAD[cause] is not None:
        Path("in.xlsx").write_bytes(BAD[cause])
    Path("out.xlsx").write_text("old")
    code, _, err = run(command, "in.xlsx", *["-o", "out.xlsx"] * (command != "check"))
    assert (code, err.count("\n"), Path("out.xlsx").read_text()) == (2, 1, "old") and cause in err


@pytest.mark.parametrize(
    "arguments",
    [["calc", "in.xlsx", "-o", "./in.xlsx"], ["calc", "in.xlsx"], ["calk"], ["calc", "in.xlsx", "-o", "."]],
)
def test_bad_arguments_get_one_line(run, arguments):
    Path("in.xlsx").write_bytes(GOOD)
    code, _, err = run(*arguments)
    assert (code, err.count("\n"), Path("in.xlsx").read_bytes()) == (2, 1, GOOD)


@pytest.mark.parametrize(
    ("step", "fault", "code", "words"),
    [
        ("fsync", OSError(errno.ENOSPC, "No space left on device"), 2, "No space"),
        ("fsync", KeyboardInterrupt(), 130, ""),
        ("replace", PermissionError(), 2, "locked"),
    ],
)
def test_a_full_disk_an_interruption_or_a_lock_leaves_the_old_file(
    run, monkeypatch, step, fault, code, words
):
    def fail(*_):
        raise fault

    Path("in.xlsx").write_bytes(GOOD)
    Path("out.xlsx").write_text("old")
    monkeypatch.setattr(os, step, fail)
    found, _, err = run("calc", "in.xlsx", "-o", "out.xlsx")
    assert found == code and words in err and Path("out.xlsx").read_text() == "old"
    assert sorted(path.name for path in Path().iterdir()) == ["in.xlsx", "out.xlsx"]
