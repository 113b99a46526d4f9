"""The cells of "XML Spreadsheet 2003" files, which many supply systems export under the name .xls."""

import datetime
from collections.abc import Iterator
from functools import partial
from typing import Any

from cannibal_hosts.files.formats.cells import UNCALCULATED, ListedSheet, SheetCells, whole_number, with_zeros
from cannibal_hosts.files.xlsx.areas import LAST_COLUMN
from cannibal_hosts.files.xlsx.package import Element
from cannibal_hosts.files.xlsx.sheet import is_on
from udfs.cells import is_error

SPREADSHEET = "{urn:schemas-microsoft-com:office:spreadsheet}"
#: A duration is written as the moment that lies so long after this one.
_DAY_ZERO = datetime.datetime(1899, 12, 31)


def sheets(root: Element) -> list[ListedSheet]:
    formats = {
        _attribute(style, "ID"): _attribute(number_format, "Format")
        for style in root.iterfind("{*}Styles/{*}Style")
        for number_format in style.iterfind("{*}NumberFormat")
    }
    return [
        ListedSheet(
            name=_attribute(sheet, "Name") or "",
            hidden="Hidden" in sheet.findtext("{*}WorksheetOptions/{*}Visible", ""),
            read=partial(_cells, sheet, formats),
        )
        for sheet in root.iterfind("{*}Worksheet")
    ]


def _cells(sheet: Element, formats: dict[str | None, str | None]) -> SheetCells:
    cells = SheetCells()
    column_styles: dict[int, str | None] = {}
    for first, last, column in _placed(sheet, "{*}Table/{*}Column", "Span"):
        columns = range(first, min(last + 1, LAST_COLUMN))
        column_styles |= dict.fromkeys(columns, _attribute(column, "StyleID"))
        if is_on(_attribute(column, "Hidden")):
            cells.hidden_columns.update(columns)
    for number, _, row in _placed(sheet, "{*}Table/{*}Row", "Span"):
        if is_on(_attribute(row, "Hidden")):
            cells.hidden_rows.add(number)
        for place, _, cell in _placed(row, "{*}Cell", "MergeAcross"):
            style = _attribute(cell, "StyleID") or _attribute(row, "StyleID") or column_styles.get(place)
            cells.put(number, place, with_zeros(_value(cell), formats.get(style)))
            if whole_number(_attribute(cell, "MergeDown"), 0):
                cells.merged_down.add((number, place))
    return cells


def _placed(parent: Element, path: str, more: str) -> Iterator[tuple[int, int, Element]]:
    """Each row, column or cell with its first and last place. It follows the one before, or has an Index."""
    last = -1
    for element in parent.iterfind(path):
        first = whole_number(_attribute(element, "Index"), last + 2) - 1
        if first <= last:
            raise ValueError(f"a row or cell in line {element.sourceline} is out of order")
        last = first + whole_number(_attribute(element, more), 0)
        yield first, last, element


def _value(cell: Element) -> Any:
    data = cell.find("{*}Data")
    text = "" if data is None else "".join(map(str, data.itertext()))
    kind = None if data is None else _attribute(data, "Type")
    if not text.strip():
        return UNCALCULATED if _attribute(cell, "Formula") and kind != "String" else None
    try:
        if kind == "Number":
            return float(text)
        if kind == "DateTime":
            moment = datetime.datetime.fromisoformat(text.strip())
            return moment - _DAY_ZERO if moment.year <= _DAY_ZERO.year + 1 else moment
    except ValueError:
        return text  # The table's reader then names the cell.
    if kind == "Error":
        return text if is_error(text) else "#VALUE!"
    return is_on(text.strip()) if kind == "Boolean" else text


def _attribute(element: Element, name: str) -> str | None:
    """Some exports leave the prefix off."""
    return element.get(SPREADSHEET + name, element.get(name))
