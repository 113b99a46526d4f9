"""Ordinary formulas wherever a user may have put our functions, in a LibreOffice that has no add-in.

The expected values are Python's for the edited inputs.
"""

import itertools

import pytest
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.formula import ArrayFormula
from openpyxl.worksheet.table import Table, TableFormula

import udfs
from cannibal_hosts.files.xlsx.book import Book
from cannibal_hosts.formulas.calls import fits
from cannibal_hosts.share import share
from tests.books import edited, load, make, parts_of

REST = "A2,0.75,0.5,1,0.1"
LONG = "A2" + "+0*A2" * 300
INPUTS = {"A1": 0.6, "A2": 5, "A3": 10, "A4": 0.65, "A5": 0.7, "B1": 4, "C1": 6, "A6": "60%"}
EDITS = {"A1": 0.62, "A2": 6, "A3": 7, "A5": 0.95, "C1": 9, "Lists!B5": "X", "Lists!E2": 8, "Lists!H2": 9}
BILL = [["Parent", "Component"], ["A", "X"], ["B", "X"], ["B", "Y"], ["C", "Z"]]
HISTORY = [[3, 0, 1, 0], [0, 2, 0, 5]]


def cann(goal, cwt):
    return udfs.CANN(goal, cwt, 0.75, 0.5, 1, 0.1)


#: Each formula, and what it should give after the edits.
EXPECTED = {
    f'=ROUND(100*CANN(A1,{REST}),2)&" CANN("': f"{round(100 * cann(0.62, 6), 2)} CANN(",
    f"=CANN_AF('C:\\x\\cannibal.xlam'!CANN(A1,{REST}),2)": 2 * cann(0.62, 6),
    f"=_xlfn.SINGLE(_xludf.CANN(A1,{REST},,,A3/100))": udfs.CANN(0.62, 6, 0.75, 0.5, 1, 0.1, 0, 0, 0.07),
    f"=CANN(A1,{LONG},0.75,0.5,1,0.1)": cann(0.62, 6),
    "=" + "ICC(" * 6 + "A3" + ",0.5)" * 6: 7 / 64,
    "=needed+1": cann(0.62, 6) + 1,
    "=_xlfn.LET(_xlpm.x,A3*2,ICC(_xlpm.x))": 0.28,
    "=-EPP(-A3+17)^2": 625**2,
    f'=IFERROR(CANN(A5,{REST}),"out of reach")': "out of reach",
    f'=EXPLAIN("CANN",A5,{REST})': udfs.EXPLAIN("CANN", 0.95, 6, 0.75, 0.5, 1, 0.1),
    f'=EXPLAIN("cann",A1,{REST})': "OK",
    '=EXPLAIN("S_KN_PLUS",3,A1,0.1,A3)': udfs.EXPLAIN("S_KN_PLUS", 3, 0.62, 0.1, 7),
    f'=LEFT(EXPLAIN("CANN",A4:A5,{REST}),4)': "Some",
    "=1-S_KN_PLUS(3,3,0.1,A3)": 1 - udfs.S_KN_PLUS(3, 3, 0.1, 7),
    "=SUM(S_KN_MINUS(3,3,0.1,B1:C1))": udfs.S_KN_MINUS(3, 3, 0.1, 4) + udfs.S_KN_MINUS(3, 3, 0.1, 9),
    "=SUMPRODUCT(ICC(B1:C1*100),B1:C1)": 8 * 4 + 18 * 9,
    f"=INDEX(CANN_SENSITIVITY(A1,{REST}),3,3)": udfs.CANN_SENSITIVITY(0.62, 6, 0.75, 0.5, 1, 0.1)[2][2],
    f"=INDEX(CANN_SENSITIVITY(A5,{REST}),3,3)": "#NUM!",
    "=TCCI(Lists!A:B)": 2 / 3,
    "=TCCI(chosen)": 2 / 3,
    "=DEMAND_ADI(Lists!D2:G2)": 2,
    "=SUM(DEMAND_CV2(Lists!D1:G2))": udfs.DEMAND_CV2(HISTORY[0]) + udfs.DEMAND_CV2([0, 8, 0, 5]),
    "=DEMAND_VMR(Lists!D2:G2*2)": udfs.DEMAND_VMR([0, 16, 0, 10]),
    "=Lists!I2": 0.18,
    f"=CANN(A6,{REST})": "#N/A",  # A number stored as text: its answer is stored, and the wait has changed.
}


def prepare(book, sheet):
    for row, formula in enumerate(EXPECTED, 1):
        sheet.cell(row, 5, formula)
    sheet["G1"] = "=CANN(A4:A5,B1:C1,0.75,0.5,1,0.1)"
    sheet["J1"] = ArrayFormula("J1:J3", "=ICC(A1:A3,A4:A5)")
    sheet["L1"], sheet["L2"] = "=ICC(A1)", "=SHARED"
    lists = book.create_sheet("Lists")
    for row in BILL:
        lists.append(row)
    for row, column in itertools.product(range(2), range(4)):
        lists.cell(row + 1, column + 4, HISTORY[row][column])
    lists["H1"], lists["I1"], lists["H2"], lists["I2"] = (
        "Price",
        "Holding",
        5,
        "=ICC(Items[[#This Row],[Price]])",
    )
    lists.add_table(table := Table(displayName="Items", ref="H1:I2"))
    table._initialise_columns()
    table.tableColumns[0].name, table.tableColumns[1].name = "Price", "Holding"
    table.tableColumns[1].calculatedColumnFormula = TableFormula(attr_text=lists["I2"].value[1:])
    for name, text in {
        "needed": "CANN('My sheet'!$A$1,'My sheet'!$A$2,0.75,0.5,1,0.1)",
        "pasted": "Lists!$A$1:INDEX(Lists!$A$1:$B$99,COUNTA(Lists!$A$1:$A$99),2)",
        "chosen": "IF('My sheet'!$A$1>1,Lists!$A$1:$B$2,pasted)",
    }.items():
        book.defined_names[name] = DefinedName(name, attr_text=text)


@pytest.fixture(scope="module")
def copy():
    data = make(INPUTS, prepare=prepare)
    data = edited(data, "<f>ICC(A1)</f>", '<f t="shared" si="0" ref="L1:L2">ICC(A1)</f>')
    return share(edited(data, "<f>SHARED</f>", '<f t="shared" si="0"/>'))


@pytest.fixture(scope="module")
def books(copy, after_edits):
    return after_edits(
        copy.data, {"as sent": {}, "edited": EDITS, "outgrown": {"Lists!A900": "D", "Lists!B900": "X"}}
    )


@pytest.mark.slow
@pytest.mark.parametrize(("row", "expected"), list(enumerate(EXPECTED.values(), 1)))
def test_a_live_formula_follows_its_inputs(books, row, expected):
    assert books["edited"].active.cell(row, 5).value == pytest.approx(expected)


def test_ranges_broadcast_and_a_bad_element_spoils_only_its_own_cell(books):
    sheet = books["edited"].active
    grid = [[cell.value for cell in row] for row in sheet["G1:H2"]]
    assert grid == [pytest.approx([cann(0.65, 4), cann(0.65, 9)]), ["#NUM!", "#NUM!"]]
    assert [cell.value for (cell,) in sheet["J1:J3"]] == pytest.approx([0.62 * 0.65, 6 * 0.95, "#N/A"])


def test_a_shared_formula_is_rewritten_in_each_of_its_cells(books):
    assert [cell.value for (cell,) in books["edited"].active["L1:L2"]] == pytest.approx([0.0124, 0.12])


def test_a_list_that_outgrows_its_formula_gives_no_number(books):
    assert books["outgrown"].active.cell(list(EXPECTED).index("=TCCI(Lists!A:B)") + 1, 5).value == "#N/A"


def test_a_new_row_of_a_table_gets_the_ordinary_formula(copy):
    formula = load(copy.data, values=False)["Lists"]["I2"].value[1:]
    assert "[#This Row]" in formula
    assert (
        formula.replace("&", "&amp;").replace(">", "&gt;").encode()
        in parts_of(copy.data)["xl/tables/table1.xml"]
    )


def test_every_formula_is_one_that_excel_2016_takes(copy):
    book = Book(copy.data)
    texts = [formula.text for sheet in book.sheets.values() for formula in sheet.formulas]
    for text in texts + [name.text for name in book.names.values()]:
        assert fits(text)
        assert "_xl" not in text
    assert not fits("ABS(" * 65 + "1" + ")" * 65)


def test_every_stored_value_is_what_calc_works_out(copy, books):
    assert (copy.warnings, copy.stored) == ([], 1)
    for sheet in load(copy.data):
        for cell in itertools.chain(*sheet.iter_rows()):
            calculated = books["as sent"][sheet.title][cell.coordinate].value
            assert (cell.value or None) == pytest.approx(calculated or None), cell
