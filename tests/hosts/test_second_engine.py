"""``--engine libreoffice`` supplies what is not trusted, and spoils nothing in silence."""

import pytest
from openpyxl.chart import BarChart

from cannibal_hosts import embedded, second_engine
from cannibal_hosts.files.xlsx.areas import address
from cannibal_hosts.files.xlsx.book import Book
from cannibal_hosts.storing import store_results
from tests.books import load, make, stored

#: Each formula, its stored value, the value that it is to have, and words of its warning if it has one.
CELLS = {
    "B1": ("=A1*2", 0, 20, None),
    "B2": ("=HEX2DEC(B1)", 5, 32, "changed it from 5 to 32"),
    "B3": ("=ICC(B2)", 5, 0.64, None),
    "B4": ("=HEX2DEC(A1)", 16, 16, None),
    "B5": ("=TODAY()", 45000, 45000, "when or where"),
    "B6": ("=B5+A1", 0, 45010, None),
    "B7": ("=[2]Sheet1!A1", 3, 3, "another workbook"),
    "B8": ('=IFERROR(OTHERADDIN(A1),"none")', 4, 4, "has no function OTHERADDIN"),
    "B9": ("=IFERROR(_xlfn.NEWFUNCTION(B1),0)", 6, 6, "stale"),
    "B10": ("=B9*2", 12, 12, "stale"),
    "B11": ('=HEX2DEC("xyz")', 8, 8, "LibreOffice gives #"),
    "B12": ('=COUNTIF(A1:A1,"*")', 0, 0, "LibreOffice gives 1"),
    "B13": ("=HEX2DEC(B12)+8", 8, 8, None),
    "B14": ("=HEX2DEC(A1)+0>1", True, True, None),
}


@pytest.fixture(scope="module")
def calculated(profile):
    def chart_sheet_first(book, _):
        book.create_chartsheet("Chart", 0).add_chart(BarChart())

    data = make({"A1": 10} | {cell: entry[0] for cell, entry in CELLS.items()}, prepare=chart_sheet_first)
    book = Book(stored(data, {cell: entry[1] for cell, entry in CELLS.items()}))
    calculation = second_engine.calculate(book, embedded.calculate(book), profile)
    store_results(book, calculation)
    warnings = {address(place): warning for (_, place), warning in calculation.warnings.items()}
    return load(book.package.to_bytes())["My sheet"], warnings


@pytest.mark.parametrize("cell", CELLS)
def test_each_kind_of_formula(calculated, cell):
    (sheet, warnings), (_, _, value, words) = calculated, CELLS[cell]
    assert sheet[cell].value == value and isinstance(sheet[cell].value, bool) == isinstance(value, bool)
    assert words in warnings[cell] if words else cell not in warnings
    assert "--engine" not in warnings.get(cell, "")
