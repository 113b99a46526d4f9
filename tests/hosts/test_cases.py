"""Workbooks that version 1.0 spoilt. They are made up, and the values stored in them are Excel's."""

from pathlib import Path

import pytest

from benchmarks.books import planted
from cannibal_hosts.files.xlsx.areas import address, place_of
from cannibal_hosts.files.xlsx.book import Book
from cannibal_hosts.frozen import frozen_copy
from cannibal_hosts.recalculate import recalculate
from tests.books import edited, load, make, parts_of, with_cells, zipped

CASES = Path(__file__).with_name("cases")
RIGHT = {
    "strict_zeros": {"B1": 100, "B2": 10, "B3": 41 / 6},
    "strict_crash": {"A6": 10_720},
    "sheet1_lower_case": {"B1": 10, "B2": "Pump"},
    "dates_1904": {"B1": 2025, "B2": 5, "B3": 41 / 6},
    "filtered_subtotal": {"A6": 9220, "A7": 9220, "A8": 184.4},
    "intersection_zero": {"C1": 20, "C2": 60, "C3": 0, "C4": None, "C5": None},
    "builtins": {"E1": 40, "E2": 140, "E3": 1, "E4": "1560-01-234-5678", "E5": "Rate 0.3", "E6": 110},
    "indirect_with_link": {"A2": 6, "B2": 6},
    "sum_across_sheets": {"A1": 9, "A2": 9},
    "unsupported_becomes_error": {"B1": 14, "B2": 9, "B3": 4, "B4": 1200, "B5": 7, "B6": 12, "B7": 1},
    "reversed_range": {"B1": 5},
}
KEPT = {"unsupported_becomes_error": {"B2", "B4"}}  # AGGREGATE, and VALUE("1,200").


def values(data, original, cells):
    """Those of the sheet that has the original's formulas."""
    name = next(sheet.name for sheet in Book(original).sheets.values() if sheet.formulas)
    return {cell: Book(data).sheets[name].value(place_of(cell)) for cell in cells}


@pytest.mark.parametrize("name", RIGHT)
def test_calc_and_freeze_leave_the_right_values(name):
    data = (CASES / f"{name}.xlsx").read_bytes()
    fresh, calculation = recalculate(data)
    assert {address(place) for _, place in calculation.kept} == KEPT.get(name, set())
    assert not calculation.errors() and not calculation.stale
    for result in (fresh, frozen_copy(fresh, calculation)[0]):
        assert values(result, data, RIGHT[name]) == pytest.approx(RIGHT[name])


@pytest.mark.parametrize("name", RIGHT)
def test_the_values_are_really_calculated(name):
    data = (CASES / f"{name}.xlsx").read_bytes()
    expected = RIGHT[name] | dict.fromkeys(KEPT.get(name, ()), 424242)
    assert values(recalculate(planted(data))[0], data, expected) == pytest.approx(expected)


def test_what_is_added_to_a_strict_workbook_is_strict():
    data = edited((CASES / "strict_crash.xlsx").read_bytes(), "SUM(B2:B4)</f><v>10720</v>", "ICC(B2:B4)</f>")
    parts = parts_of(recalculate(data)[0])
    assert (
        b"purl.oclc.org/ooxml/officeDocument/relationships/sheetMetadata"
        in parts["xl/_rels/workbook.xml.rels"]
    )
    assert b"purl.oclc.org/ooxml/spreadsheetml" in parts["xl/metadata.xml"]


def test_a_date_that_is_written_out_is_a_number():
    data = with_cells(
        '<row r="1"><c t="d"><v>2025-01-06T12:00:00</v></c><c><f>A1-DATE(2025,1,1)</f></c></row>'
    )
    assert Book(recalculate(data)[0]).sheets["My sheet"].value((1, 2)) == 5.5


@pytest.mark.parametrize(
    "spelt", [lambda name: name.replace("/", "\\"), lambda name: name.replace("sheet1", "Sheet1")]
)
def test_a_parts_name_may_have_backslashes_or_another_case(spelt):
    data = zipped({spelt(name): part for name, part in parts_of(make({"A1": "=2+3"})).items()})
    assert Book(recalculate(data)[0]).sheets["My sheet"].value((1, 1)) == 5


@pytest.mark.parametrize(
    "name", ["sheet1", "O'Neil's", "A1", "R1C1", "2025", "a!b", "Größe 部品", ' x "y" ', "1+(2,", "#REF"]
)
def test_any_sheet_name(name):
    def add(book, _):
        book.create_sheet(name).append([100, "=A1*2"])

    quoted = "'" + name.upper().replace("SS", "ß").replace("'", "''") + "'!"
    data = make({"A1": f"=ICC({quoted}A1)+SUM({quoted}A1:B1)"}, prepare=add)
    assert load(recalculate(data)[0]).active["A1"].value == 302
