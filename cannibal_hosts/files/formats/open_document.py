"""The cells of .ods and .fods files, the OpenDocument spreadsheets of LibreOffice."""

import datetime
import re
from functools import partial
from itertools import product
from typing import Any

from cannibal_hosts.files.formats.cells import (
    UNCALCULATED,
    ListedSheet,
    SheetCells,
    check_extent,
    whole_number,
)
from cannibal_hosts.files.xlsx.areas import LAST_COLUMN
from cannibal_hosts.files.xlsx.package import Element
from udfs.cells import is_error

OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"
_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_TEXT = "{urn:oasis:names:tc:opendocument:xmlns:text:1.0}"
_STYLE = "{urn:oasis:names:tc:opendocument:xmlns:style:1.0}"
_CALC = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}"
#: How a whole number looks under a format of zeros: 00123, or 1560-01-234-5678.
_DURATION = re.compile(r"PT(\d{1,8})H(\d\d?)M(\d\d?(?:\.\d+)?)S")
_WITH_ZEROS = re.compile(r"0\d+|\d+(-\d+)+")


def sheets(root: Element) -> list[ListedSheet]:
    hidden_styles = {
        style.get(_STYLE + "name")
        for style in root.iter(_STYLE + "style")
        if style.find(f"{_STYLE}table-properties[@{_TABLE}display='false']") is not None
    }
    return [
        ListedSheet(
            table.get(_TABLE + "name", ""),
            table.get(_TABLE + "style-name") in hidden_styles,
            partial(_cells, table),
        )
        for table in root.iterfind(f"{OFFICE}body/{OFFICE}spreadsheet/{_TABLE}table")
    ]


def _cells(table: Element) -> SheetCells:
    cells = SheetCells(hidden_columns=_hidden_columns(table))
    top = 0
    for row in table.iter(_TABLE + "table-row"):
        height = whole_number(row.get(_TABLE + "number-rows-repeated"), 1)
        left = 0
        for cell in row.iterchildren(_TABLE + "table-cell", _TABLE + "covered-table-cell"):
            width = whole_number(cell.get(_TABLE + "number-columns-repeated"), 1)
            if (value := _value(cell)) not in (None, "") and height and width:
                check_extent(top + height, left + width)
                for place in product(range(top, top + height), range(left, left + width)):
                    cells.put(*place, value)
            if whole_number(cell.get(_TABLE + "number-rows-spanned"), 1) > 1:
                cells.merged_down.add((top, left))
            left += width
        if _is_hidden(row):
            cells.hidden_rows.update(range(top, min(top + height, len(cells.rows))))
        top += height
    return cells


def _hidden_columns(table: Element) -> set[int]:
    hidden: set[int] = set()
    left = 0
    for column in table.iter(_TABLE + "table-column"):
        width = whole_number(column.get(_TABLE + "number-columns-repeated"), 1)
        if _is_hidden(column):
            hidden.update(range(left, min(left + width, LAST_COLUMN)))
        left += width
    return hidden


def _is_hidden(row_or_column: Element) -> bool:
    return row_or_column.get(_TABLE + "visibility", "visible") != "visible"


def _value(cell: Element) -> Any:
    kind = cell.get(OFFICE + "value-type")
    shown = "\n".join(_text(paragraph) for paragraph in cell.iterchildren(_TEXT + "p"))
    if is_error(shown):
        return shown
    if "error" in (kind, cell.get(_CALC + "value-type")):
        return "#VALUE!"  # One of Calc's own, such as Err:502.
    if kind in ("float", "percentage", "currency"):
        number = float(cell.get(OFFICE + "value", ""))
        keeps_zeros = _WITH_ZEROS.fullmatch(shown) and float(shown.replace("-", "")) == number
        return shown if keeps_zeros else number
    if kind == "date":
        return datetime.datetime.fromisoformat(cell.get(OFFICE + "date-value", ""))
    if kind == "time" and (clock := _DURATION.fullmatch(cell.get(OFFICE + "time-value", ""))):
        return datetime.timedelta(hours=int(clock[1]), minutes=int(clock[2]), seconds=float(clock[3]))
    if kind == "boolean":
        return cell.get(OFFICE + "boolean-value") == "true"
    if kind is None and not len(cell) and cell.get(_TABLE + "formula"):
        return UNCALCULATED
    return shown or cell.get(OFFICE + "string-value")


def _text(element: Element) -> str:
    """A paragraph's text. Runs of spaces, tabs and line breaks are elements. Each becomes one space."""
    if element.tag in (_TEXT + "s", _TEXT + "tab", _TEXT + "line-break"):
        return " "
    return (element.text or "") + "".join(_text(inner) + (inner.tail or "") for inner in element)
