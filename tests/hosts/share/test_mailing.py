"""What the reader of a copy sees, and what its sender is told."""

import datetime
from pathlib import Path

import numpy as np
import pytest
from openpyxl.comments import Comment
from openpyxl.styles import Font, PatternFill
from openpyxl.workbook.defined_name import DefinedName

import templates
from cannibal_core import CannibalError, InputError
from cannibal_hosts.frozen import frozen_copy
from cannibal_hosts.recalculate import recalculate
from cannibal_hosts.share import share
from templates.layout import look
from tests.books import PARTS, edited, load, make, parts_of

LOT = "=LOT_COST({10,0,62},A1,0.4)"
SECRET = "NOT FOR MAILING"
LOG = [["Date", "Part", "Qty", "Remarks"], ["2025-01-02", "Pump", 2, SECRET]]
both = pytest.mark.parametrize(
    "copy_of",
    [lambda data: share(data).data, lambda data: frozen_copy(*recalculate(data))[0]],
    ids=["share", "freeze"],
)


def in_view(data):
    """The text of the sheets that show, but for the first."""
    return str([list(sheet.values) for sheet in load(data).worksheets[1:] if sheet.sheet_state == "visible"])


@pytest.mark.parametrize("state", ["hidden", "veryHidden"])
def test_a_hidden_sheet_stays_as_hidden_and_the_sender_is_told(state):
    def prepare(book, _):
        hidden = book.create_sheet("Private")
        hidden.sheet_state = state
        for row in [*LOG, [None] * 5 + ["=LOT_COST({1,2},C2,1)"]]:
            hidden.append(row)

    copy = share(make({"A1": "=DEMAND_HISTORY(Private!A1:D2)"}, prepare=prepare), {"Private!C2": [7777]})
    assert not any(word in in_view(copy.data) for word in (SECRET, "Private", "7777"))
    assert {load(copy.data)[name].sheet_state for name in ("Private", "Workings", "Stored")} == {state}
    travels, unseen = copy.warnings
    assert travels.endswith('the hidden sheet "Private".') and "will not find its drop-down" in unseen


def test_hidden_rows_columns_and_notes_are_named_and_not_shown():
    def prepare(_, sheet):
        for hidden in (sheet.column_dimensions["D"], sheet.column_dimensions["Z"], sheet.row_dimensions[2]):
            hidden.hidden = True
        sheet["A1"].comment = Comment("Ask first", "")

    copy = share(make({"F5": "=DEMAND_HISTORY(A1:D2)"}, LOG, prepare))
    assert SECRET not in in_view(copy.data)
    assert [line.split(": ")[1] for line in copy.warnings] == [
        'the hidden row 2 of "My sheet".',
        'the hidden column D of "My sheet".',
        'the notes and comments on "My sheet".',
    ]


def test_only_the_note_of_the_added_sheets_is_printed():
    copy = share(make({"A1": 54, "B1": LOT}))
    _, note = (sheet for sheet in load(copy.data) if sheet.sheet_state == "visible")
    printed = str([cell.value for (cell,) in note[note.print_area.split("!")[1]]])
    assert "Undo the edit" in printed and "$A$1" not in printed and "My sheet" not in printed
    assert copy.warnings == []


@both
def test_it_opens_at_the_top_of_its_first_sheet(copy_of):
    def prepare(book, sheet):
        book.create_sheet("Hidden", 0).sheet_state = "hidden"
        book.active = last = book.create_sheet("Last")
        last.sheet_view.tabSelected, sheet.sheet_view.topLeftCell = True, "A500"

    book = load(copy_of(make({"A1": "=ICC(50)"}, prepare=prepare)))
    assert book.active.title == "My sheet" and book.active.sheet_view.topLeftCell is None
    assert [sheet.title for sheet in book if sheet.sheet_view.tabSelected] == ["My sheet"]


@both
def test_the_senders_folder_is_left_out(copy_of):
    as_excel_saves_it = (
        '<mc:AlternateContent xmlns:mc="http://schemas.openxmlformats.org/markup-compatibility/2006">'
        '<mc:Choice Requires="x15"><x15ac:absPath url="C:\\Users\\sender\\" '
        'xmlns:x15ac="http://schemas.microsoft.com/office/spreadsheetml/2010/11/ac"/></mc:Choice>'
        "</mc:AlternateContent><workbookProtection"
    )
    data = edited(make({"A1": "=ICC(50)"}), "<workbookProtection", as_excel_saves_it, "xl/workbook.xml")
    workbook = parts_of(copy_of(data))["xl/workbook.xml"]
    assert b"sender" not in workbook and b"AlternateContent" not in workbook


@pytest.mark.slow
def test_a_combination_with_no_answer_is_named_though_no_error_shows():
    data = make({"E1": 0.9, "E2": '=IFERROR(ROWS(WRS_KIT(A1:C3,E1)),"no answer")'}, PARTS)
    assert share(data, {"E1": [0.8]}).warnings == []
    (warning,) = share(data, {"E1": [0.8, 80]}).warnings
    assert warning.startswith("With 'My sheet'!E1 = 80, a call in 'My sheet'!E2 has no answer")


@pytest.mark.parametrize(("goal", "start"), [(0.9, "With 'My sheet'!E1 = 0,"), (0, "As it stands,")])
def test_a_master_check_says_which_combinations_have_none(goal, start):
    """Here a goal over 1 is out of reach, which is an answer."""
    cells = {
        "E1": goal,
        "E2": '=IFERROR(ROWS(WRS_KIT(A1:C3,E1)),"out of reach")',
        "E3": '=IF(E1>0,"OK","No goal.")',
    }
    name = DefinedName("master_check", attr_text="'My sheet'!$E$3")
    data = make(cells, PARTS, lambda book, _: book.defined_names.add(name))
    assert share(data, {"E1": [0, 80]}).warnings == [f"{start} the master check fails: No goal."]


def test_only_a_cell_that_can_be_changed_looks_like_an_input():
    roles = {
        "A1": "stored",
        "A2": "varied",
        "A3": "a live factor",
        "A4": "live too",
        "A5": "a switch",
        "A6": "styled",
    }
    cells = {"A1": 54, "A2": 0.4, "A3": 2, "A4": 62, "A5": "no", "A6": 10, "C1": "=A1*1"}
    cells |= {
        "B1": "=LOT_COST({10,0},C1+A4+A6,A2)*A3",
        "B2": "=ICC(A4)+ICC(B1)",
        "B3": '=IF(A5="no",0,LOT_COST({1},1,1))',
    }

    def prepare(_, sheet):
        for cell in list(roles)[:-1]:
            sheet[cell].font, sheet[cell].fill = Font(color="0000FF", b=True), PatternFill("solid", "FFFF00")
            sheet[cell].number_format = "0.00"
        sheet["A6"].style = "Input"

    sheet = load(share(make(cells, prepare=prepare), {"A2": [0.5]}).data).active
    assert [role for cell, role in roles.items() if sheet[cell].fill.fill_type] == [
        "varied",
        "a live factor",
        "live too",
    ]
    assert (sheet["A1"].font.color, sheet["A1"].font.b, sheet["A1"].number_format) == (None, True, "0.00")
    rules = {rule.type: str(rule.sqref) for rule in sheet.data_validations.dataValidation}
    assert rules == {"list": "A2", "custom": "A1 A5 A6"}


def test_the_probe_for_the_add_in_closes_no_input():
    def prepare(book, sheet):
        book.defined_names.add(DefinedName("add_in_check", attr_text="'My sheet'!$B$2"))
        sheet["A2"].font = look.INPUT

    cells = {
        "A1": 54,
        "B1": LOT,
        "A2": "My unit",
        "B2": '=IF(ISNUMBER(LOT_COST({1},COUNTA(A1:A2),1)),"OK","Missing")',
    }
    copy = share(make(cells, prepare=prepare))
    sheet = load(copy.data).active
    assert (copy.stored, sheet["B2"].value, sheet["A2"].font.color) == (1, "OK", look.INPUT.color)


@pytest.mark.slow
def test_a_released_brief_keeps_only_its_varied_input():
    data = Path(templates.__file__).parents[1].joinpath("tests/fixtures/1.1/deployment.xlsx").read_bytes()
    book = load(share(data, {"confidence_goal": []}).data)  # Its present value alone is quickest.
    goal = next(book.defined_names["confidence_goal"].destinations)
    cells = (cell for name in ("Brief", "Parts", "Flying") for cell in book[name]._cells.values())
    blue = [cell for cell in cells if cell.font.color == look.INPUT.color]
    assert [(cell.parent.title, cell.coordinate) for cell in blue] == [(goal[0], goal[1].replace("$", ""))]
    assert {rule.promptTitle for rule in book["Parts"].data_validations.dataValidation} == {"Shared copy"}
    assert book["Parts"].column_dimensions["A"].font.color is None
    assert book["Parts"].sheet_properties.tabColor is None


def test_a_program_may_give_any_kind_of_value():
    data = make({"A1": 54, "A2": 45000, "B1": LOT, "B2": "=A2"})
    copy = share(data, {"A1": np.array([60, 70]), "A2": (datetime.date(2025, 1, 1),)})
    assert copy.combinations == 6 and (None, 45658) in {row[:2] for row in load(copy.data)["Stored"].values}


@pytest.mark.parametrize(
    "values", [60, "60", [None], [[60]], [float("nan")], [float("inf")], [10**400]], ids=lambda v: str(v)[:9]
)
def test_what_is_no_list_of_values_is_refused(values):
    with pytest.raises(CannibalError, match="A1"):
        share(make({"A1": 54, "B1": LOT}), {"A1": values})


def test_a_path_in_place_of_the_bytes_is_refused():
    with pytest.raises(InputError, match="read_bytes"):
        share(Path("kit.xlsx"))
