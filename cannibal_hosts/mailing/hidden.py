"""What goes with a workbook and is not seen on opening it."""

from collections.abc import Collection, Iterator, Sequence

from cannibal_hosts.files.xlsx.areas import LAST_COLUMN, LAST_ROW, Area, letters
from cannibal_hosts.files.xlsx.book import Book
from cannibal_hosts.files.xlsx.sheet import Sheet
from udfs.cells import first_few, quoted

_TRAVELS = "Hidden data travels with the copy, and its reader can get at it:"


def hidden_data(book: Book, but: Collection[str] = ()) -> list[str]:
    """A warning for each kind that it has, ``but`` for these sheets. Formulas may read it, so it stays."""
    package = book.package
    found = []
    if sheets := [quoted(name) for name in book.hidden_sheets if name not in but]:
        found.append(_hidden("sheet", sheets))
    for sheet in book.visible_sheets:
        found += _hidden_cells(sheet)
    noted = [quoted(name) for name, sheet in book.sheets.items() if package.related(sheet.part, "comments")]
    if noted:
        found.append(f"the notes and comments on {first_few(noted)}")
    pivots = package.related(book.part, "pivotCacheDefinition").values()
    if any(package.related(part, "pivotCacheRecords") for part in pivots):
        found.append("a pivot table's own copy of all its rows")
    if package.related(book.part, "externalLink"):
        found.append("the paths of the workbooks that it links to, and cells of those")
    return [f"{_TRAVELS} {what}." for what in found]


def _hidden_cells(sheet: Sheet) -> Iterator[str]:
    """A filter hides rows too."""
    if not (sheet.hidden_rows or sheet.hidden_columns):
        return
    filled = list(sheet.filled(Area(1, 1, LAST_ROW, LAST_COLUMN)))
    rows = sorted(sheet.hidden_rows & {row for row, _ in filled})
    columns = [letters(column) for column in sorted(sheet.hidden_columns & {column for _, column in filled})]
    for kind, hidden in (("row", rows), ("column", columns)):
        if hidden:
            yield f"{_hidden(kind, hidden)} of {quoted(sheet.name)}"


def _hidden(kind: str, items: Sequence[object]) -> str:
    return f"the hidden {kind}{'s' * (len(items) > 1)} {first_few(items)}"
