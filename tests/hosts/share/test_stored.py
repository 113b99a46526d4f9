"""Stored answers in a LibreOffice that has no add-in, against Python's answers for the edited inputs."""

import itertools

import pytest
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.formula import ArrayFormula
from openpyxl.worksheet.table import Table

import udfs
from cannibal_hosts.share import share
from tests.books import edited, load, make, parts_of

PARTS = [["part", "unit_cost", "war_demand", "qpa"], ["Radar", 9000, 1.2, None], ["00123", 1500, 2.5, 2]]
NSN = 5935012345678
TARGETS, DONORS = [0.5, 0.9, 0.99], [0, 1]
DEMAND = [10, 0, 62, 12, 0, 130]


def prepare(book, sheet):
    for name in ("Listed", "Loose"):
        own = book.create_sheet(name)
        for row in PARTS:
            own.append(row)
    book["Listed"].add_table(Table(displayName="Parts", ref="A1:D3"))
    book["Loose"].append([NSN, 20, 0.1])
    for name, text in {
        "goal": "'My sheet'!$A$1",
        "copy_check": "'My sheet'!$A$9",
        "bill": "INDEX(WRS_SUMMARY(Parts[#All],goal),2,2)",
        "pasted": "Loose!$A$1:INDEX(Loose!$A$1:$D$99,COUNTA(Loose!$A$1:$A$99),4)",
    }.items():
        book.defined_names[name] = DefinedName(name, attr_text=text)
    sheet["T1"] = ArrayFormula(
        f"T1:X{len(udfs.WRS_BUY_LIST(PARTS, 0.75))}", "=WRS_BUY_LIST(Parts[#All],0.3+A1/2)"
    )
    for row in (20, 21):
        for column, units in enumerate(DEMAND, 1):
            sheet.cell(row, column, units * (row - 19))


CELLS = {
    "A1": 0.9,
    "A2": 0,
    "A3": 27,
    "A7": "2023-01",
    "A4": "=A3*2",
    "A5": "no",
    "A6": 3,
    "B1": "=SUM(INDEX(WRS_KIT(Parts[#All],goal,A2),0,4))",
    "B2": "=SUM(INDEX([1]!WRS_KIT(Loose!A:D,goal),0,4))*A6",
    "B3": "=IFERROR(LOT_COST(A20:F20,A4,0.4),0)",
    "B4": '=EXPLAIN("WRS_KIT",Parts[#All],goal,A2)',
    "B5": '=IF(A5="yes",WRS_NORS(Parts[#All],{2;4},6),"Off")',
    "B6": "=bill",
    "B7": "=ROWS(_xlfn.ANCHORARRAY(H1))",
    "B8": "=ICC(INDEX(WRS_SUMMARY(pasted,goal),2,2),A6/100)",
    "B9": "=INDEX(WRS_KIT(Parts[#All],goal+0.05),2,2)",
    "B10": "=LOT_COST(A20:F20,ICC(A3*100),0.4)",
    "B11": '=EXPLAIN("LOT_COST",A7&"",1,1)',
    "G20": "=LOT_COST(A20:F20,54,0.4)",
    "G22": "=LOT_COST($A$20:$F$20,ROW(),0.4)",
    "H1": "=WRS_BUY_LIST(Parts[#All],goal,A2)",
}

#: Each edit, and the answers that it must take down. All the others must stand.
LISTED, LOOSE = {"B1", "B6", "B7", "B9", "H1", "H2", "T2"}, {"B2", "B8"}
STALE = {
    "a number": ({"Listed!B2": 9001}, LISTED),
    "the last digits of a number": ({"Listed!C2": 1.2000000000012}, LISTED),
    "a text": ({"Listed!A2": "Radio"}, LISTED),
    "a case": ({"Listed!A2": "RADAR"}, LISTED),
    "a text into a number": ({"Listed!A3": 123}, LISTED),
    "two cells swapped": ({"Listed!C2": 2.5, "Listed!C3": 1.2}, LISTED),
    "a blank filled with 0": ({"Listed!D2": 0}, LISTED),
    "a cell cleared": ({"Listed!D3": None}, LISTED),
    "a row under a table": ({"Listed!A4": "Pump"}, LISTED),
    "a table grown": (lambda data: edited(data, "A1:D3", "A1:D4", "xl/tables/table1.xml"), LISTED),
    "a stock number's last digit": ({"Loose!A4": NSN + 1}, LOOSE),
    "a row added to whole columns": ({"Loose!A5": "Pump"}, LOOSE),
    "a cell far down whole columns": ({"Loose!C5000": 1}, {"B2"}),
    "a cell upstream": ({"A3": 27.000001}, {"B3", "B10"}),
    "a formula upstream": (lambda data: edited(data, "A3*2", "A3*3"), {"B3"}),
    "a value that is not in the list": ({"A1": 0.95}, (LISTED | LOOSE)),
    "a study switched on": ({"A5": "yes"}, {"B5"}),
}
COMBINATIONS = {pair: {"A1": pair[0], "A2": pair[1]} for pair in itertools.product(TARGETS, DONORS)}


def copied_down(data):
    """As if G20 were filled down: only the references without a $ move."""
    formula = load(data, values=False).active["G20"].value.text[1:].replace("(A20)", "(A21)")
    cell = '<c r="G21"><f>' + formula.replace("<", "&lt;") + "</f></c>"
    return edited(data, "<v>260</v></c>", "<v>260</v></c>" + cell)


@pytest.fixture(scope="module")
def copy():
    return share(make(CELLS, prepare=prepare), {"goal": TARGETS, "My sheet!A2": DONORS})


@pytest.fixture(scope="module")
def books(copy, after_edits):
    edits = {name: edit for name, (edit, _) in STALE.items()}
    return after_edits(copy.data, COMBINATIONS | edits | {"a factor": {"A6": 5}, "copied": copied_down})


def cost(parts, target, donors=0):
    return sum(row[3] for row in udfs.WRS_KIT(parts, target, donors)[1:])


def table_at(sheet, block):
    rows = [[cell.value for cell in row] for row in sheet[block]]
    return [row for row in rows if any(cell not in (None, "") for cell in row)]


@pytest.mark.slow
@pytest.mark.parametrize(("target", "donors"), COMBINATIONS)
def test_the_answers_follow_the_drop_downs(books, target, donors):
    sheet, loose = books[target, donors].active, [*PARTS, [NSN, 20, 0.1]]
    assert sheet["B1"].value == cost(PARTS, target, donors)
    assert sheet["B2"].value == 3 * cost(loose, target)
    assert sheet["B3"].value == sheet["B10"].value == pytest.approx(udfs.LOT_COST(DEMAND, 54, 0.4))
    assert [sheet[cell].value for cell in ("B4", "B5", "A9")] == ["OK", "Off", "OK"]
    assert sheet["B6"].value == cost(PARTS, target)
    assert sheet["B8"].value == pytest.approx(0.03 * cost(loose, target))
    assert sheet["B9"].value == ("#NUM!" if target == 0.99 else udfs.WRS_KIT(PARTS, target + 0.05)[1][1])


@pytest.mark.parametrize(("target", "donors"), COMBINATIONS)
def test_no_table_is_cut_short_or_left_with_old_rows(books, target, donors):
    sheet, expected = books[target, donors].active, udfs.WRS_BUY_LIST(PARTS, target, donors)
    assert table_at(sheet, "H1:L19") == [pytest.approx(row) for row in expected]
    assert sheet["B7"].value == len(expected)
    fixed = udfs.WRS_BUY_LIST(PARTS, 0.3 + target / 2)
    assert table_at(sheet, "T1:X19") == [pytest.approx(row) for row in fixed]


@pytest.mark.parametrize("edit", STALE)
def test_no_edit_leaves_an_old_answer_looking_new(books, edit):
    sheet, before, stale = books[edit].active, books[0.9, 0].active, STALE[edit][1]
    for cell in [*LISTED, *LOOSE, "B3", "B5", "B10"]:
        assert sheet[cell].value == ("#N/A" if cell in stale else before[cell].value), cell
    if "H1" in stale:
        assert {cell for row in table_at(sheet, "H1:L19") for cell in row} == {"#N/A"}
        assert sheet["B4"].value.startswith("An input has changed")
    for note in (sheet["A9"].value, books[edit]["About this copy"]["A2"].value):
        assert "#N/A" in note
        assert "Undo" in note


def test_the_note_names_the_input_that_changed(books):
    rows = books["a case"]["About this copy"].iter_rows(values_only=True)
    assert [name for name, state in rows if state == "changed"] == ["Parts[[#Headers],[#Data]]"]


def test_the_rest_of_a_formula_stays_live(books):
    sheet, before = books["a factor"].active, books[0.9, 0].active
    assert sheet["B2"].value == pytest.approx(before["B2"].value * 5 / 3)
    assert sheet["B8"].value == pytest.approx(before["B8"].value * 5 / 3)


def test_a_copied_formula_does_not_repeat_its_old_answer(books):
    sheet = books["copied"].active
    assert (sheet["G20"].value, sheet["G21"].value) == (pytest.approx(udfs.LOT_COST(DEMAND, 54, 0.4)), "#N/A")


def test_every_stored_value_is_what_calc_works_out(copy, books):
    assert copy.warnings == []
    assert b"fullCalcOnLoad" not in parts_of(copy.data)["xl/workbook.xml"]
    for sheet in load(copy.data):
        for cell in itertools.chain(*sheet.iter_rows()):
            calculated = books[0.9, 0][sheet.title][cell.coordinate].value
            assert (cell.value or None) == pytest.approx(calculated or None), cell


@pytest.mark.slow
def test_a_cell_that_varies_inside_a_large_table_does_not_multiply_it(after_edits):
    history = [[(7 * row + column) % 5 for column in range(50)] for row in range(50)]
    data = make({"BA1": "=SUM(LOT_COST(A1:AX50,54,0.4))"}, history)
    copy = share(data, {"C2": [7, 8, 9]}).data
    assert load(copy)["Stored"].max_row < 50 + 5 * 50
    books = after_edits(copy, {"listed": {"C2": 8}, "unlisted": {"C2": 10}, "both": {"C2": 8, "D9": 6}})
    history[1][2] = 8
    expected = sum(row[0] for row in udfs.LOT_COST(history, 54, 0.4))
    assert [book.active["BA1"].value for book in books.values()] == [pytest.approx(expected), "#N/A", "#N/A"]


@pytest.mark.slow
def test_a_block_with_room_to_spare_keeps_its_padding_and_that_is_no_error(after_edits):
    cells = {
        "F1": 0.9,
        "G1": "=SUMPRODUCT(--ISNA(H1:H40))",
        "H1": ArrayFormula("H1:M40", "=WRS_BUY_LIST(A1:D3,F1)"),
    }
    copy = share(make(cells, PARTS), {"F1": TARGETS})
    assert (copy.errors, copy.warnings) == ([], [])
    for target, book in after_edits(copy.data, {target: {"F1": target} for target in TARGETS}).items():
        assert book.active["G1"].value == 40 - len(udfs.WRS_BUY_LIST(PARTS, target))


@pytest.mark.slow
def test_a_cell_typed_beyond_what_is_stored_of_whole_columns_is_seen(after_edits):
    """A long list with a varied cell in it is stored once, as far as it reaches."""
    log = [["date", "part", "quantity"], *(["2025-01-02", "Pump", 1] for _ in range(700))]
    copy = share(make({"E1": "=INDEX(DEMAND_HISTORY(A:C),2,4)"}, log), {"C2": [5]}).data
    books = after_edits(
        copy, {"listed": {"C2": 5}, "under": {"C2": 5, "C702": 1}, "far under": {"B9000": "Radar"}}
    )
    assert [book.active["E1"].value for book in books.values()] == [704, "#N/A", "#N/A"]
