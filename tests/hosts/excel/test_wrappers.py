"""The add-in's wrappers and its start of Python, run in pyopenvba's interpreter."""

from pathlib import PureWindowsPath

import pytest
from pyopenvba.apps.excel import Range
from pyopenvba.interpreter import EMPTY, VBAErrorValue, VBARuntimeError

import udfs
from cannibal_hosts.excel import build
from cannibal_hosts.findings import CALL_SECONDS
from tests.hosts.excel.simulated import Excel, as_served, example_through, put, stand_in
from udfs.declare import FUNCTIONS


@pytest.fixture
def excel(xlam):
    return Excel(xlam)


@pytest.mark.slow
def test_every_wrapper_hands_over_its_cells_and_gives_back_the_answer(excel):
    for name, function in FUNCTIONS.items():
        assert example_through(excel, function) == as_served(getattr(udfs, name)(*function.example)), name


def test_errors_are_true_errors_alone_in_a_row_and_in_a_grid(excel):
    sheet, wrong = excel.new_book().sheets_[0], VBAErrorValue(2036)
    assert excel.run("ICC", -1.0) == wrong
    assert excel.run("ICC", put(sheet, 1, [[50, -1]])).items == [1, wrong]
    assert excel.run("ICC", put(sheet, 2, [[50, 100], [-1, 150]])).items == [1, wrong, 2, 3]


def test_a_whole_column_is_cut_to_the_used_rows_and_a_union_is_refused(excel):
    sheet = excel.new_book().sheets_[0]
    put(sheet, 2, [[2], [1]])
    assert excel.call("TCCI", sheet.vba_get("Range", ["A:A"])) == 0.5
    assert excel.outside.calls[0][1][0] == [[None], [2], [1]]
    assert excel.call("ICC", sheet.vba_get("Range", ["A2,A3"])) == "#VALUE!"


def test_python_is_started_directly_by_the_command_that_doctor_tries(excel):
    excel.call("ICC", 50)
    (command,) = excel.outside.commands
    assert command.startswith(r'"C:\My files\.venv\Scripts\pythonw.exe" -B -E -P ')
    assert command == build.server_command(PureWindowsPath(excel.outside.python))


def test_a_failed_start_is_remembered_for_a_minute_and_then_tried_again(excel):
    excel.outside.sound = False
    assert [excel.call("ICC", 50) for _ in range(20)] == ["#VALUE!"] * 20
    excel.outside.sound = True
    excel.wait(59)  # Past midnight.
    assert "cannibal doctor. It did not start: Python process exited" in excel.call("EXPLAIN", "ICC", 50)
    assert len(excel.outside.commands) == 1
    excel.wait(1)
    assert [excel.call("ICC", 50), excel.call("ICC", 100)] == [1, 2]


def test_a_clock_that_is_put_back_does_not_prolong_the_wait(excel):
    excel.outside.sound = False
    excel.call("ICC", 50)
    excel.outside.sound = True
    excel.wait(-3600)
    assert excel.call("ICC", 50) == 1


def test_a_missing_dll_is_named(excel):
    excel.outside.load = lambda path: False
    assert "Could not load xlwings64" in excel.call("EXPLAIN", "ICC", 50)


def test_a_call_that_fails_in_a_running_python_spoils_only_its_own_cell(excel, monkeypatch):
    def die(name, arguments):
        raise VBARuntimeError(462, "The remote server is unavailable")

    with monkeypatch.context() as dying:
        dying.setattr(excel.outside, "answer", die)
        assert excel.call("ICC", 50) == "#VALUE!"
    assert excel.call("ICC", 50) == 1


def test_explain_names_the_time_limit_that_ended_python(excel, monkeypatch):
    def hang(name, arguments):
        excel.wait(CALL_SECONDS)
        raise VBARuntimeError(462, "The remote server is unavailable")

    monkeypatch.setattr(excel.outside, "answer", hang)
    assert "within its time limit" in excel.call("EXPLAIN", "ICC", 50)


@pytest.mark.parametrize("cells", ["B2", "B2:B3", "A1:C4"])
def test_python_is_not_asked_while_a_formula_that_it_reads_is_uncalculated(excel, monkeypatch, cells):
    """One cell, a block of formulas, and one with blanks and constants too."""
    sheet = excel.new_book().sheets_[0]
    put(sheet, 1, [[1, 1]])
    sheet.vba_get("Range", ["B2:B3"]).vba_set("Formula", "=1+1")
    argument, value2 = sheet.vba_get("Range", [cells]), Range._vba_members["value2"].getter

    def before_b2_is_calculated(block):
        if block.first.rows == 1:
            return EMPTY
        held = value2(block)
        held.set([3 - block.first.top, 3 - block.first.left], EMPTY)
        return held

    with monkeypatch.context() as early:
        stand_in(early, Range, "Value2", getter=before_b2_is_calculated)
        assert excel.call("EXPLAIN", "TCCI", argument) == "#N/A" and excel.outside.calls == []
    assert excel.call("EXPLAIN", "TCCI", argument) != "#N/A" and not excel.caught


def test_a_search_does_not_run_in_the_function_wizard_but_does_on_opening(excel):
    sheet, example = excel.new_book().sheets_[0], FUNCTIONS["WRS_COVER"].example
    excel.application.toolbar_enabled = False
    excel.application.calling = excel.application.vba_get("ActiveCell")
    assert excel.call("WRS_COVER", *example) == "#N/A" and excel.outside.calls == []
    assert excel.call("ICC", 50) == 1
    for caller in (sheet.vba_get("Range", ["C3"]), VBAErrorValue(2023)):  # Another cell, and a macro.
        excel.application.calling = caller
        assert excel.call("WRS_COVER", *example) == udfs.WRS_COVER(*example)


@pytest.mark.parametrize(("from_1904", "day"), [(False, 44196), (True, 45658)])
def test_a_date_cell_reaches_python_counted_from_1900(excel, from_1904, day):
    book = excel.new_book()
    book.from_1904, sheet = from_1904, book.sheets_[0]
    row = put(sheet, 1, [[44196, 44196, 0.5, "Pump"]])
    for cell, number_format in (("A1", "yyyy-mm-dd"), ("C1", "m/d/yyyy h:mm")):
        sheet.vba_get("Range", [cell]).vba_set("NumberFormat", number_format)
    excel.call("EXPLAIN", "ICC", row, sheet.vba_get("Range", ["A1"]))
    assert excel.outside.calls[0][1][1:3] == [[[day, 44196, 0.5, "Pump"]], day]
