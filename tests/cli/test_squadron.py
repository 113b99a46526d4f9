"""cannibal squadron, on files as a squadron's systems write them."""

import csv
import io
from pathlib import Path

import pytest

import udfs
from benchmarks.books import Shown
from tests.udfs.test_levers import FALLING, SHORTAGES

BOARD = [
    ["Made-up MICAP board"],
    ["Tail", "Stock no", "Cond", "EDD", "Effort", "Shop"],
    ["0413", "=Generator", "NMCS", "2026-09-07", 4, "A"],
    ["0709", "Radio", "NMCB", "2026-09-30", 1.5, "A"],
    ["0711", "Radio", "NMCS", "2026-09-05", 1.5, "A"],
    ["0800", "Pump", "NMCS", "", 1, "B"],
]
READ_SO = ["--set", "swap_hours_column=Effort", "--set", "only=Shop=A", "--set", "months=1"]


@pytest.fixture
def squadron(run):
    for name, rows in {"report": FALLING, "history": SHORTAGES, "board": BOARD}.items():
        with Path(f"{name}.csv").open("w", newline="", encoding="utf-8") as file:
            csv.writer(file).writerows(rows)
    return lambda *more: run("squadron", "report.csv", "--goal", "60%", *more)


def rows_of(text):
    return list(csv.reader(io.StringIO(text)))[1:]


def test_the_levers_with_their_period_and_warnings(squadron):
    code, table, summary = squadron("--shortages", "history.csv")
    expected = udfs.FMC_LEVERS(FALLING, 0.6, SHORTAGES)[1:]
    assert code == 0 and [row[2] for row in rows_of(table)] == ["met"] * 4
    assert [float(row[3]) for row in rows_of(table)] == pytest.approx([row[3] for row in expected])
    assert "Period: Jun 2026 to Aug 2026" in summary and "Warning: The latest month, Aug 2026" in summary
    assert summary.count("the goal is met") == 4
    part, *_, gained = udfs.FMC_DRIVERS(FALLING, SHORTAGES)[1]
    assert f"Parts that cost the most: {part} {100 * gained:.1f} points" in summary


def test_the_summary_says_what_each_lever_takes(squadron):
    _, (_, today, needed, at_best), *_ = udfs.FMC_LEVERS(FALLING, 0.75)[1:]
    summary = squadron("--goal", "75%")[2]
    assert f"{today:.1f} today; the goal takes {needed:.1f}; it gives {at_best:.1%} at best" in summary
    assert summary.count("the goal is out of its reach") == 1


@pytest.mark.parametrize(
    ("table", "first"),
    [
        ("drivers", "Radar"),
        ("months", "Jun 2026"),
        ("options", "1"),
        ("warnings", "The limit of cannibalizing"),
    ],
)
def test_each_table_gets_the_settings_of_its_own_files(squadron, table, first):
    files = ["--shortages", "history.csv", "--holes", "board.csv", "--set", "days_column=days"]
    code, printed, _ = squadron(*files, *READ_SO, "--table", table)
    assert code == 0 and rows_of(printed)[0][0].startswith(first)


def test_cannibalize_or_wait(squadron):
    _, table, summary = squadron("--holes", "board.csv", *READ_SO, "--by", "5 Sep 2026", "--table", "moves")
    assert [row[1:] for row in rows_of(table)] == [["0709", "0413", "1", "4"], ["on order", "0711", "1", "0"]]
    assert "today: 1 aircraft (0711), in 1.5 h of" in summary
    assert "by waiting: 2 aircraft (0413, 0711), in 4 h of" in summary
    assert not rows_of(table)[0][0].startswith("=")


def test_the_number_to_return_and_what_the_plan_takes_for_granted(squadron):
    summary = squadron("--holes", "board.csv", *READ_SO, "--by", "2026-09-07", "--returned", "2")[2]
    assert "by waiting: 2 aircraft" in summary and "of the 2 asked for" in summary
    assert "every part can be moved" in summary and "takes 1 hour" not in summary


def test_no_more_are_returned_than_are_asked_for(squadron):
    summary = squadron("--holes", "board.csv", *READ_SO, "--by", "2026-09-07", "--returned", "1")[2]
    assert "by waiting: 1 aircraft" in summary and "asked for" not in summary


def test_a_doubt_about_the_board_comes_first(squadron):
    assert squadron("--holes", "board.csv")[2].startswith('Doubt: "Effort"')


@pytest.mark.slow
def test_the_brief_has_the_files_as_they_are_and_the_same_answers(squadron):
    assert squadron("--holes", "board.csv", *READ_SO, "--by", "2026-09-05", "-o", "brief.xlsx")[0] == 0
    shown = Shown(Path("brief.xlsx").read_bytes())
    assert (shown["master_check"], shown.errors()) == ("OK", {})
    assert "from 52% to 60% FMC" in shown["headline"] and "ample" not in shown.text("Warnings")
    assert shown["waiting_sentence"] == "Return 2 aircraft: 1 delivery, and 1 move in 4.0 hours."
    assert "Waiting until 2026-09-05" in shown.cells("Brief")
    assert (shown["Holes!A1"], shown["Holes!B3"]) == ("Made-up MICAP board", "=Generator")

    squadron("--holes", "board.csv", "-o", "doubtful.xlsx")
    assert '"Effort"' in Shown(Path("doubtful.xlsx").read_bytes())["master_check"]


@pytest.mark.parametrize(
    ("more", "words"),
    [
        (["--by", "3"], "--by goes with --holes"),
        (["--status", "board.csv"], "--status goes with --holes"),
        (["--holes-sheet", "Board"], "--holes-sheet goes with --holes"),
        (["--table", "drivers"], "needs --shortages"),
        (["--table", "months", "-o", "brief.xlsx"], "Leave out --table"),
        (["--goal", "75"], "For 75% type"),
        (["--set", "due_column=EDD"], "suits no table"),
        (["--holes", "board.csv", "--by", "3"], "Give both as dates"),
        (["--holes", "board.csv", "--returned", "9", "--table", "moves"], "at most"),
        (["--shortages", "history.csv", "-o", "history.csv"], "history.csv"),
    ],
)
def test_bad_input_gets_one_line(squadron, more, words):
    code, table, message = squadron(*more)
    assert (code, table, message.count("\n")) == (2, "", 1) and words in message
