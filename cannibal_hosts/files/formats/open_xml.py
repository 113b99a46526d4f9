"""The cells of .xlsx and .xlsm files, through the same reader that ``cannibal calc`` uses."""

import datetime
from collections.abc import Callable
from functools import cache, partial
from typing import Any

from openpyxl.styles.numbers import is_date_format
from openpyxl.utils import range_boundaries
from openpyxl.utils.datetime import from_excel

from cannibal_hosts.files.formats.cells import (
    UNCALCULATED,
    ListedSheet,
    SheetCells,
    as_duration,
    with_zeros,
)
from cannibal_hosts.files.xlsx.book import Book
from cannibal_hosts.files.xlsx.dates import shows_date
from cannibal_hosts.files.xlsx.results import Calculation
from cannibal_hosts.files.xlsx.sheet import ErrorValue, Sheet

#: The serial number of 31 December 9999.
_LAST_DATE = 2_958_465


def sheets(book: Book, calculate: Callable[[Book], Calculation]) -> list[ListedSheet]:
    """``calculate`` is called only if a formula has no stored value, as in a file that a script wrote."""
    calculation = cache(partial(calculate, book))
    formats = {
        style: code
        for style, code in book.number_formats.items()
        if code.startswith("00") or is_date_format(code)
    }
    visible = {sheet.name for sheet in book.visible_sheets}
    return [
        ListedSheet(name, name not in visible, partial(_cells, sheet, formats, book.epoch, calculation))
        for name, sheet in book.sheets.items()
    ]


def _cells(
    sheet: Sheet,
    formats: dict[str | None, str],
    epoch: datetime.datetime,
    calculation: Callable[[], Calculation],
) -> SheetCells:
    cells = SheetCells(
        hidden_rows={row - 1 for row in sheet.hidden_rows},
        hidden_columns={column - 1 for column in sheet.hidden_columns},
    )
    cells.merged_down = _merged_down(sheet)
    fresh = _missing_values(sheet, calculation)
    for element in sheet.root.iterfind("{*}sheetData/{*}row"):
        row = int(element.attrib["r"])
        styles = [cell.get("s") for cell in element.iterchildren("{*}c")]
        for (column, stored), style in zip(sheet.row_values(row).items(), styles, strict=True):
            value = fresh.pop((row, column), stored)
            cells.put(row - 1, column - 1, _shown(value, formats.get(style), epoch))
    for (row, column), value in fresh.items():
        cells.put(row - 1, column - 1, _shown(value, None, epoch))
    return cells


def _missing_values(sheet: Sheet, calculation: Callable[[], Calculation]) -> dict[tuple[int, int], Any]:
    """What the formulas without a stored value come to. One that cannot be trusted is marked as such."""
    values: dict[tuple[int, int], Any] = {}
    for formula in sheet.formulas:
        if sheet.value(formula.place) is not None:
            continue
        where = sheet.name, formula.place
        result = None if where in calculation().kept else calculation().results.get(where)
        if result is None:
            values |= dict.fromkeys(formula.area.places(), UNCALCULATED)
        else:
            values.update(zip(result.area.places(), result.values, strict=True))
    return values


def _shown(value: Any, number_format: str | None, epoch: datetime.datetime) -> Any:
    if isinstance(value, ErrorValue):
        return value.code
    if number_format is None or type(value) is not float:
        return value
    if not shows_date(number_format):
        return with_zeros(value, number_format) if number_format.startswith("00") else as_duration(value)
    return from_excel(value, epoch) if 0 < value <= _LAST_DATE else value


def _merged_down(sheet: Sheet) -> set[tuple[int, int]]:
    areas = (range_boundaries(merge.get("ref", "A1")) for merge in sheet.root.iterfind("{*}mergeCells/{*}*"))
    return {(top - 1, left - 1) for left, top, _, bottom in areas if left and top and bottom != top}
