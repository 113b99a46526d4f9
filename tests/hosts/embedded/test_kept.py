"""Which formulas keep their stored values, which of those are stale, and the order of the rest."""

import pytest
from openpyxl.worksheet.formula import ArrayFormula

from cannibal_hosts.files.xlsx.areas import address
from cannibal_hosts.files.xlsx.book import Book
from cannibal_hosts.files.xlsx.compare import differences
from cannibal_hosts.recalculate import calculate, recalculate
from tests.books import edited, load, make, parts_of, stored, with_cells

WORKBOOK = "xl/workbook.xml"


def run(cells, values, **options):
    """The sheet's values afterwards, and the formulas that were kept and that are stale."""
    fresh, calculation = recalculate(stored(make(cells, **options), values))
    sheet = load(fresh).active
    kept, stale = (
        {address(place) for _, place in wheres} for wheres in (calculation.kept, calculation.stale)
    )
    return {cell: sheet[cell].value for cell in cells}, kept, stale


CHAIN = {
    "A1": 10,
    "A2": "=A1*2",
    "A3": "=HEX2DEC(A2)",
    "A4": "=A3+1",
    "A5": "=IFERROR(SUM(A4:A4),0)",
    "A6": "=A2+1",
}
RIGHT = {"A2": 20, "A3": 32, "A4": 33, "A5": 33, "A6": 21}


def test_an_untrusted_formula_and_its_readers_keep_their_values():
    assert run(CHAIN, RIGHT | {"A6": 0}) == ({"A1": 10, **RIGHT}, {"A3", "A4", "A5"}, set())


def test_they_are_stale_once_something_that_they_read_has_changed():
    values, kept, stale = run(CHAIN | {"A1": 11}, RIGHT)
    assert values == RIGHT | {"A1": 11, "A2": 22, "A6": 23} and kept == stale == {"A3", "A4", "A5"}


def test_they_stay_stale_in_the_file_that_is_written():
    once, first = recalculate(stored(make(CHAIN | {"A1": 11}), RIGHT))
    twice, second = recalculate(once)
    assert first.stale == second.stale == calculate(twice).stale != []
    mended = recalculate(edited(twice, "HEX2DEC(A2)", "A2"))[0]
    assert b"ca=" not in parts_of(mended)["xl/worksheets/sheet1.xml"]


def test_a_reader_that_does_not_follow_from_a_kept_value_is_stale():
    values, _, stale = run(CHAIN, RIGHT | {"A4": 99, "A5": 99})
    assert (values["A4"], stale) == (99, {"A4", "A5"})


def test_with_no_stored_value_nothing_is_made_up():
    values, _, stale = run(CHAIN, {})
    assert [values[cell] for cell in RIGHT] == [20, None, None, None, 21] and stale == {"A3", "A4", "A5"}
    assert all("--engine libreoffice" in warning for warning in calculate(make(CHAIN)).warnings.values())


def test_the_zero_that_a_script_stores_is_no_value():
    data = with_cells('<row r="1"><c r="A1"><f>HEX2DEC(10)</f><v>0</v></c></row>')
    assert calculate(data).stale and not calculate(stored(data, {})).stale


@pytest.mark.parametrize(
    ("formula", "is_stale"),
    [
        ("HEX2DEC(A1)", False),
        ("HEX2DEC(SUM(A:A))", True),
        ("IF(FALSE,A2,TODAY())", True),
        ('HEX2DEC(INDIRECT("A"&2))', True),
        ("HEX2DEC(OFFSET(A1,1,0))", True),
        ("_xlfn.LET(_xlpm.x,A1,_xlpm.x)", False),
        ("HEX2DEC(C9)", True),  # Which comes later, and reads A2.
    ],
)
def test_what_an_untrusted_formula_may_read(formula, is_stale):
    cells = {"A1": 1, "A2": "=A1+1", "B1": "=" + formula, "C9": "=HEX2DEC(A2)"}
    assert ("B1" in run(cells, {"A2": 7, "B1": 5, "C9": 7})[2]) == is_stale


def test_excel_is_asked_to_recalculate_a_stale_workbook():
    for cells, asked in ((CHAIN, False), (CHAIN | {"A1": 11}, True)):
        fresh = recalculate(stored(make(cells), RIGHT))[0]
        assert (b"fullCalcOnLoad" in parts_of(fresh)[WORKBOOK]) == asked


@pytest.mark.parametrize(
    ("old", "new", "part"),
    [
        ("<calcPr ", '<calcPr fullPrecision="0" ', WORKBOOK),
        ("<sheetPr>", '<sheetPr transitionEvaluation="1">', "xl/worksheets/sheet1.xml"),
    ],
)
def test_a_setting_that_changes_the_arithmetic_keeps_all(old, new, part):
    data = edited(stored(make({"A1": "=1/3"}), {"A1": 0.33}), old, new, part)
    assert load(recalculate(data)[0]).active["A1"].value == 0.33


def test_a_shared_formula_that_lost_its_text_is_no_constant():
    data = with_cells('<row r="1"><c><f t="shared" si="3"/><v>5</v></c><c><f>A1</f><v>5</v></c></row>')
    assert len(calculate(data).kept) == 2


def test_a_circle_keeps_what_iteration_gave():
    cells = {"A1": "=B1/2+1", "B1": "=A1/2", "C1": "=ROW(C1)+ROWS(A1:C5)"}
    assert run(cells, {"A1": 1.33, "B1": 0.665}) == ({"A1": 1.33, "B1": 0.665, "C1": 6}, {"A1", "B1"}, set())


@pytest.mark.parametrize(
    ("formula", "old", "new"),
    [
        ('="Rate "&0.3', "Rate 0,3", "Rate 0,3"),
        ('="Rate "&0.3', "Rate 0.4", "Rate 0.3"),
        ('=TEXT(45778,"mmm yyyy")', "Mai 2025", "Mai 2025"),
        ('=TEXT(45778,"mmm yyyy")', "Apr 2025", "May 2025"),
        ('=TEXT(45778,"dd/mm/yyyy")', "01.05.2025", "01.05.2025"),
        ('=TEXT(45778,"mmm yyyy")', "5月 2025", "5月 2025"),
        ('="Due in "&TEXT(45778,"mmmm")', "Not due", "Due in May"),
        ('=INDEX({"Jan","Mar"},2)', "none", "Mar"),
        ("=B1-B1", 2.3e-10, 2.3e-10),
        ("=B1-B1", 1e-4, 0),
    ],
)
def test_a_stored_value_may_show_another_language_or_rounding(formula, old, new):
    assert run({"A1": formula, "B1": 1e6}, {"A1": old})[0]["A1"] == new


@pytest.mark.parametrize(
    ("filtered", "values"), [(None, [111, 101]), ("A1:A4", [101, 101]), ("D8:D9", [-1, 101])]
)
def test_subtotal_tells_filtered_rows_from_hidden_ones(filtered, values):
    """As Microsoft's page on SUBTOTAL has it. The last case cannot be told, and is kept."""

    def hide(_, sheet):
        sheet.row_dimensions[3].hidden = True
        if filtered:
            sheet.auto_filter.ref = filtered
            sheet.auto_filter.add_filter_column(0, ["1", "100"])

    cells = {"A2": 1, "A3": 10, "A4": 100, "A5": "=SUBTOTAL(109,A2:A4)", "B6": "=SUBTOTAL(9,A1:A5)"}
    found = run(cells, {"B6": -1}, prepare=hide)[0]
    assert [found["B6"], found["A5"]] == values


def test_the_one_that_libreoffice_stores_for_true_is_no_difference():
    data = stored(make({"A1": "=2>1", "A2": "=2<1", "A3": "=2<1"}), {"A1": 1, "A2": 0, "A3": 1})
    assert [line.split(":")[0] for line in differences(Book(data), calculate(data))] == ["'My sheet'!A3"]


def test_a_picture_in_a_cell_is_no_error():
    picture = '<c t="e" vm="1"><v>#VALUE!</v></c>'
    readers = '<c t="b"><f>ISERROR(A1)</f><v>0</v></c><c><f>1+1</f></c>'
    assert list(calculate(with_cells(f'<row r="1">{picture}{readers}</row>')).kept) == [("My sheet", (1, 2))]


@pytest.mark.parametrize(("has_macros", "kept"), [(False, set()), (True, {"A1"})])
def test_a_macro_may_have_the_name_of_a_newer_function(has_macros, kept):
    book = Book(make({"A1": "=CONCAT(1,2)", "A2": "=_xlfn.CONCAT(1,2)", "A3": "=IFERROR(ICC(50),0)"}))
    if has_macros:
        book.package.add(book.part, "vbaProject", "xl/vbaProject.bin", "application/octet-stream", b"")
    assert {address(place) for _, place in calculate(book.package.to_bytes()).kept} == kept


def test_each_cell_of_an_array_formula_has_its_own_row_and_column():
    """As in LibreOffice. Inside a SUM it is not known whether the row is one or all."""
    cells = {"B2": ArrayFormula("B2:C3", "=ROW()*10+COLUMN()"), "E1": ArrayFormula("E1:E2", "=SUM(ROW())")}
    calculation = calculate(make(cells))
    assert calculation.results["My sheet", (2, 2)].values == [22, 23, 32, 33]
    assert list(calculation.kept) == [("My sheet", (1, 5))]


@pytest.mark.slow
def test_a_long_chain_that_points_forward():
    data = make(rows=[[f"=A{row + 1}+1"] for row in range(1, 3001)])
    assert calculate(data).results["My sheet", (1, 1)].values == [3000]


def test_formulas_that_only_look_filled_down():
    cells = {
        "A1": 1,
        "A2": 2,
        "A3": 3,
        "C5": "=SUM(1:1)",
        "C6": "=SUM(1:1)",
        "C7": "=SUM(2:2)",
        "C8": "=SUM(3:3)",
    }
    assert [run(cells, {})[0][f"C{row}"] for row in range(5, 9)] == [1, 1, 2, 3]


def test_a_cell_that_was_read_before_a_spill_reached_it():
    cells = {"A1": "=SUM(C6:C9)", "A2": "=ICC(C5:C7)", "C5": "=ICC({5000;10000;15000})"}
    found = run(cells, {})[0]
    assert (found["A1"], found["A2"]) == (500, 2)


def test_a_spill_stops_at_merged_cells():
    data = make({"A1": "=ICC({50;100})"}, prepare=lambda _, sheet: sheet.merge_cells("A2:B2"))
    assert "#SPILL!" in calculate(data).errors()[0]


@pytest.mark.parametrize("rows", ["ROW(Z1:Z4)", "ROW(Z1:Z4)+0.5"])
def test_index_lays_a_table_out_in_a_block(rows):
    """Whole row numbers take the quick way, and the others go cell by cell."""
    block = ArrayFormula("A1:C4", f'=IFERROR(INDEX({{1,2;3,4}},{rows},{{2,1,3}}),"-")')
    sheet = load(recalculate(make({"A1": block}))[0]).active
    assert list(sheet.values) == [(2, 1, "-"), (4, 3, "-"), ("-",) * 3, ("-",) * 3]


@pytest.mark.parametrize(
    ("old", "new", "kept"), [(None, 7, set()), (7, 7, set()), (4, 4, set()), (5, 5, {"C2"})]
)
def test_a_plain_formula_of_ours_that_may_be_meant_as_an_array(old, new, kept):
    cells = {"A1": 75, "A2": 100, "C2": "=SUM(ICC(A1:A2*2))"}
    values, found, _ = run(cells, {"C2": old})
    assert (values["C2"], found) == (new, kept)


def test_a_column_that_is_read_before_and_after_its_formulas():
    cells = {"A1": "=SUM(C3:C5)", "C1": "=C3*10", "C2": "=C3*100", "C3": 1, "C4": 2, "A9": "=SUM(C1:C5)"}
    assert run(cells, {"C1": 0, "C2": 0})[0]["A9"] == 113
