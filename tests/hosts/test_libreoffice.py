"""The functions in a real LibreOffice Calc, against the embedded engine and against Python."""

import io
import os
import shutil
import subprocess
import sys
import time
import zipfile
from pathlib import Path

import pytest

import udfs
from benchmarks.books import planted
from cannibal_core import InputError
from cannibal_hosts.files.xlsx.areas import Area
from cannibal_hosts.files.xlsx.book import Book
from cannibal_hosts.files.xlsx.compare import differences
from cannibal_hosts.libreoffice import build, convert, office, setup
from cannibal_hosts.libreoffice.extension.cannibal_client import Client, WorkerError
from cannibal_hosts.libreoffice.worker import answer
from cannibal_hosts.recalculate import recalculate
from tests.books import HOOVER, PARTS, cannibal, load, make
from udfs.declare import FUNCTIONS

# A worker that dies on one request and hangs on another, and is the real one otherwise.
UNSTEADY = [
    sys.executable,
    "-c",
    "import os, time; from cannibal_hosts.libreoffice import worker as w; real = w.answer;"
    "w.answer = lambda line: "
    "os._exit(1) if b'666' in line else time.sleep(99) if b'777' in line else real(line);"
    "w.main()",
]


def example_sheets(book, _first):
    for name, function in FUNCTIONS.items():
        sheet, cells, top = book.create_sheet(name), [], 1
        for value in function.example:
            grid = value if isinstance(value, list) else [[value]]
            area = Area(top, 20, top + len(grid) - 1, 19 + len(grid[0]))
            for place, cell in zip(area.places(), (cell for row in grid for cell in row), strict=True):
                sheet.cell(*place, cell)
            cells, top = [*cells, str(area)], area.bottom + 1
        sheet["A1"] = f"={name}({','.join(cells)})"


def test_every_example_agrees_on_both_engines(profile):
    data, embedded = recalculate(make(prepare=example_sheets))
    assert len(differences(Book(planted(data)), embedded)) >= len(FUNCTIONS)
    for name, function in FUNCTIONS.items():
        value = getattr(udfs, name)(*function.example)
        grid = value if isinstance(value, list) else [[value]]
        assert embedded.results[name, (1, 1)].values == [cell for row in grid for cell in row]
    assert differences(Book(convert.convert(profile, planted(data))), embedded) == []


def test_errors_blanks_and_flags_in_calc_itself(profile):
    cells = {
        "E1": "=IFERROR(ICC(-1),7)",
        "E2": "=ICC(-1)",
        "E3": "=ICC(Z9)",
        "E4": "=EPP(100,Z9)",
        "E5": "=ICC(1/0)",
    }
    cells |= {"E6": "=SUM(ICC({100;-1}))", "E7": "=INDEX(WRS_KIT(A1:C20,0.9),2,1)", "E8": "=CANN(0.6)"}
    sheet = load(convert.convert(profile, make(cells, PARTS))).active
    assert [cell.value for cell in sheet["E"]] == [
        7,
        "#NUM!",
        "#VALUE!",
        62.5,
        "#DIV/0!",
        "#NUM!",
        "00123",
        "#VALUE!",
    ]


def test_the_command_calculates_each_saved_form(libreoffice, tmp_path, monkeypatch):
    monkeypatch.setenv(
        "PATH", f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    )  # As if activated.
    cells = {
        "E1": f"=_xlfn.SINGLE([1]!CANN({HOOVER}))",
        "E2": "=EPP(100,,0.02)",
        "E3": "=ICC(-1)",
        "G1": "=WRS_KIT(A:C,0.9)",
    }
    (tmp_path / "in.xlsx").write_bytes(planted(recalculate(make(cells, PARTS))[0]))
    done = cannibal("calc", "in.xlsx", "-o", "out.xlsx", "--engine", "libreoffice", cwd=tmp_path)
    assert done.returncode == 0 and "E3 #NUM!: item_cost is -1" in done.stdout
    sheet = load((tmp_path / "out.xlsx").read_bytes()).active
    assert [sheet[cell].value for cell in ("E1", "E2", "G3")] == [pytest.approx(41 / 6), 62.5, "4E10"]


def test_a_worker_that_dies_or_hangs_spoils_one_cell(libreoffice, tmp_path, monkeypatch):
    monkeypatch.setenv("CANNIBAL_TIMEOUT", "5")
    cells = {
        "A1": "=ICC(666)",
        "A2": "=ICC(50*ISERROR(A1))",
        "A3": "=ICC(777*A2)",
        "A4": "=ICC(100*ISERROR(A3))",
    }
    sheet = load(convert.convert(convert.private_profile(tmp_path, UNSTEADY), make(cells))).active
    assert [cell.value for cell in sheet["A"]] == ["#VALUE!", 1, "#VALUE!", 2]


def test_a_cell_that_reads_inside_a_stored_table_follows_a_changed_input(libreoffice, tmp_path):
    def add_summary(book, _):
        book.create_sheet("Summary")["A1"] = "=WRS_SUMMARY('My sheet'!A3:C5,'My sheet'!B1)"

    path = tmp_path / "book.xlsx"
    path.write_bytes(recalculate(make({"A1": "=Summary!B2"}, [[None, 0.9], [], *PARTS], add_summary))[0])
    own, pipe = convert.private_profile(tmp_path), f"cannibal{os.getpid()}"
    (own.folder / "user/registrymodifications.xcu").unlink()  # As a user has it: stored values are trusted.
    python = shutil.which("python", path=office.find_soffice().parent) or "/usr/bin/python3"
    script = [python, Path(__file__).with_name("change_input.py"), pipe, path.as_uri(), "0.5"]
    with subprocess.Popen(script, stdout=subprocess.PIPE, text=True) as user:
        office.run("soffice", own, ["--headless", "--norestore", f"--accept=pipe,name={pipe};urp;"], 120)
        cost, modified_by_opening, *warned = user.stdout.read().split()
    assert (float(cost), modified_by_opening) == (udfs.WRS_SUMMARY(PARTS, 0.5)[1][1], "False")
    assert warned == ["False", "True"], "Only an edit with AutoCalculate off draws the bar."
    assert not (own.folder / ".lock").exists(), "Calc did not close cleanly."


def running(word):
    found = []
    for path in Path("/proc").glob("[0-9]*/cmdline"):
        try:
            found += [path] * (word.encode() in path.read_bytes())
        except OSError:
            continue
    return found


def test_the_time_limit_leaves_no_process(libreoffice, tmp_path, monkeypatch):
    private = convert.private_profile(tmp_path, [*UNSTEADY, str(tmp_path)])
    monkeypatch.setattr(convert, "TIME_LIMIT", 6)
    with pytest.raises(InputError, match="limit of 6 seconds"):
        convert.convert(private, make({"A1": "=ICC(777)"}))
    time.sleep(0.5)
    assert not running(str(tmp_path))


def test_install_doctor_and_uninstall(libreoffice, tmp_path, monkeypatch):
    own = office.Profile(tmp_path, private=True)
    (tmp_path / "store").mkdir()

    def problems():
        return [finding.fact for finding in setup.diagnose(own) if finding.remedy]

    def first_cell():
        return load(convert.convert(own, make({"A1": "=ICC(50)"}))).active["A1"].value

    assert problems() == ["The extension is not installed."]
    for _ in range(2):
        setup.install(own)
    assert (problems(), first_cell()) == ([], 1)
    with monkeypatch.context() as later:
        later.delitem(FUNCTIONS, list(FUNCTIONS)[-1])  # The last, so that their order stays.
        assert "stale" in problems()[0]
    assert [setup.uninstall(own)[:7] for _ in range(2)] == ["Removed", "It was "]
    assert (problems(), first_cell()) == (["The extension is not installed."], "#NAME?")
    assert not list(tmp_path.glob("user/basic/**/Cannibal*"))


def test_the_releases_extension_is_out_of_date_and_works_again_after_install(libreoffice, tmp_path):
    own = office.Profile(tmp_path, private=True)
    (tmp_path / "store").mkdir()
    # Version 1.0 had its worker here. All else is current, so only the command can give it away.
    office.add_extension(
        own, build.build_oxt([sys.executable, "-E", "-P", "-m", "udfs.hosts.libreoffice.worker"])
    )
    (finding,) = setup.diagnose(own)
    assert "out of date" in finding.fact and "cannibal install" in finding.remedy
    setup.install(own)
    assert setup.diagnose(own)[-1].fact == "Its Python starts, and CANN gives 6.8333."
    assert load(convert.convert(own, make({"A1": "=ICC(50)"}))).active["A1"].value == 1


@pytest.mark.parametrize(
    ("program", "fact"),
    [
        ("import absent", "Python stopped"),
        ("""input(); print('{"value": "#VALUE!"}')""", "CANN gives #VALUE! in place of 6.8333"),
        ("""input(); print('{"value": 6.83}')""", "CANN gives 6.83 in place of 6.8333"),
    ],
)
def test_doctor_tries_the_worker(tmp_path, monkeypatch, program, fact):
    monkeypatch.setattr(setup, "WORKER_ARGUMENTS", ["-c", program])
    monkeypatch.setattr(setup, "_unpacked", lambda profile: tmp_path)
    with zipfile.ZipFile(io.BytesIO(build.build_oxt([sys.executable, "-c", program]))) as extension:
        extension.extractall(tmp_path)
    (problem,) = [finding.fact for finding in setup.diagnose() if finding.remedy]
    assert fact in problem


def test_a_worker_that_cannot_start_or_never_reads(tmp_path):
    with pytest.raises(WorkerError, match="did not start"):
        Client([str(tmp_path / "gone")], 1).call("ICC", [1])
    with pytest.raises(WorkerError, match="no answer"):
        Client([sys.executable, "-c", "import time; time.sleep(99)"], 0.3).call("ICC", ["x" * 1_000_000])


@pytest.mark.parametrize(
    "line",
    [
        b"",
        b"\xff",
        b"[]",
        b"[" * 100_000,
        b'{"function": [], "arguments": 1}',
        b'{"function": "ICC", "arguments": 1}',
    ],
    ids=range(6),
)
def test_a_broken_request_gets_one_error(line):
    assert answer(line) == b'{"value": "#VALUE!"}\n'
