"""The cells of .xls files, from Excel 2003 and earlier, through xlrd."""

import io
from functools import partial
from typing import Any

import xlrd

from cannibal_hosts.files.formats.cells import ListedSheet, SheetCells, as_duration, check_extent, with_zeros
from cannibal_hosts.files.xlsx.dates import shows_date


def sheets(data: bytes) -> list[ListedSheet]:
    book = xlrd.open_workbook(
        file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
    )
    return [
        ListedSheet(sheet.name, bool(sheet.visibility), partial(_cells, book, sheet))
        for sheet in book.sheets()
    ]


def _cells(book: Any, sheet: Any) -> SheetCells:
    check_extent(sheet.nrows, sheet.ncols)
    codes = {key: entry.format_str for key, entry in book.format_map.items()}
    formats = {number: codes.get(style.format_key) for number, style in enumerate(book.xf_list)}

    def value(cell: Any) -> Any:
        if cell.ctype == xlrd.XL_CELL_NUMBER:
            return with_zeros(cell.value, formats.get(cell.xf_index))
        if cell.ctype == xlrd.XL_CELL_DATE:
            if not shows_date(formats.get(cell.xf_index) or "d"):
                return as_duration(cell.value)
            return xlrd.xldate_as_datetime(cell.value, book.datemode)
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code.get(cell.value, "#VALUE!")
        return bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value or None

    return SheetCells(
        rows=[list(map(value, row)) for row in sheet.get_rows()],
        hidden_rows={number for number, row in sheet.rowinfo_map.items() if row.hidden},
        hidden_columns={number for number, column in sheet.colinfo_map.items() if column.hidden},
        merged_down={(top, left) for top, below, left, _ in sheet.merged_cells if below > top + 1},
    )
