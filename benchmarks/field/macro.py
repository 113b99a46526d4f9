"""For LibreOffice's own Python: make each case's edits in one open workbook, and read what it then shows."""

import json
import time
from pathlib import Path

import uno

TYPED = 1 | 2 | 4 | 16  # What the Delete key clears: numbers, dates, text and formulas.
ERRORS = 4  # The kind of result.
#: All that a paste may spoil, which is put back after each case.
FORMS = ["Report!A6:K40", "Parts!A6:H320", "Flying!A6:D20"]
#: The sheets that are searched for errors. Those of the large grids are left out, since Search reads them.
WATCHED = ["Start", "Readiness", "Kit", "Order", "Checks", "ReadinessPage", "KitPage", "Levers", "Search"]


def main(*_):
    desktop = XSCRIPTCONTEXT.getDesktop()  # noqa: F821 (LibreOffice provides it)
    context = XSCRIPTCONTEXT.getComponentContext()  # noqa: F821
    profile = context.getByName("/singletons/com.sun.star.util.thePathSettings").UserConfig
    folder = Path(uno.fileUrlToSystemPath(profile)).parents[2]
    try:
        job = json.loads((folder / "job.json").read_text("utf-8"), parse_int=float)
        book = desktop.loadComponentFromURL((folder / "book.xlsx").as_uri(), "_blank", 0, ())
        book.enableAutomaticCalculation(False)
        for name, rows in job["start"].items():
            write(book, name, rows)
        book.calculateAll()  # Else the stored values would be believed.
        results = [run(book, case, job["names"]) for case in job["cases"]]
        book.close(True)
    except Exception as error:  # Else LibreOffice would wait for ever.
        results = repr(error)
    (folder / "results.json").write_text(json.dumps(results), "utf-8")
    desktop.terminate()


def cells_of(book, name):
    """``name`` is a defined name, or a reference such as Parts!A6."""
    sheet, _, cells = name.rpartition("!")
    if sheet:
        return book.Sheets.getByName(sheet).getCellRangeByName(cells)
    return book.NamedRanges.getByName(name).ReferredCells


def write(book, name, rows):
    """Clear those cells, and put the rows at the first of them. Text that begins with = is a formula."""
    cells = cells_of(book, name)
    cells.clearContents(TYPED)
    if not rows:
        return
    top, left, width = cells.RangeAddress.StartRow, cells.RangeAddress.StartColumn, max(map(len, rows))
    block = cells.Spreadsheet.getCellRangeByPosition(left, top, left + width - 1, top + len(rows) - 1)
    block.setDataArray([["" if v is None else v for v in row] + [""] * (width - len(row)) for row in rows])
    for down, row in enumerate(rows):
        for across, value in enumerate(row):
            if isinstance(value, str) and value.startswith("="):
                block.getCellByPosition(across, down).Formula = value


def run(book, case, names):
    """The edits are undone afterwards. The seconds are the processor's, with the edits."""
    before = {name: cells_of(book, name).getDataArray() for name in [*FORMS, *case]}
    start = time.process_time()
    for name, rows in case.items():
        write(book, name, rows)
    book.enableAutomaticCalculation(True)
    book.calculate()
    shown = {name: cells_of(book, name).getDataArray() for name in names}
    shown["seconds"] = [[time.process_time() - start]]
    sheets = [book.Sheets.getByName(name) for name in WATCHED]
    errors = (sheet.queryFormulaCells(ERRORS).RangeAddressesAsString for sheet in sheets)
    shown["errors"] = [["".join(errors)]]
    book.enableAutomaticCalculation(False)
    for name, rows in before.items():
        if cells_of(book, name).getDataArray() != rows:
            write(book, name, rows)
    return shown
