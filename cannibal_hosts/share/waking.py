"""Making Calc pass an edit on through the array formulas of a copy.

On opening a file, Calc 7.4 trusts the stored value of a plain formula, but marks an array formula as yet to
be calculated. Until something shows or reads it, such a cell tells no other of a change. So a plain formula
that reads one on a sheet that nobody has looked at keeps its old number, whatever is typed. Neither
fullCalcOnLoad nor a volatile formula makes Calc calculate on opening.

So each plain formula that reads an array formula, at any remove, becomes an array formula of one cell. One
that cannot loses its stored value instead, which also makes Calc calculate it.
"""

from collections import defaultdict

from cannibal_hosts import embedded
from cannibal_hosts.embedded.cells import LiveBook
from cannibal_hosts.embedded.scope import Scope, mentioned
from cannibal_hosts.files.xlsx.areas import Area
from cannibal_hosts.files.xlsx.book import Book
from cannibal_hosts.files.xlsx.cell_index import CellIndex
from cannibal_hosts.files.xlsx.compare import same
from cannibal_hosts.files.xlsx.results import Where
from cannibal_hosts.files.xlsx.sheet import Form, Formula, Sheet
from cannibal_hosts.formulas.references import unshare


def pass_edits_on(data: bytes) -> bytes:
    """The copy, with its values stored, so changed that no cell in Calc can miss an edit."""
    book = Book(data)
    readers = {(sheet.name, formula.place) for sheet, formula in _readers_of_arrays(book)}
    if not readers:
        return data
    trial = Book(data)
    for _, formula in _plain_formulas(trial, readers):
        _make_array(formula)
    as_arrays = embedded.calculate(Book(trial.package.to_bytes(compress=False)))

    for sheet, formula in _plain_formulas(book, readers):
        where = sheet.name, formula.place
        result = as_arrays.results.get(where)
        # It differs, or gives more than one cell, where the plain formula takes one cell of a range.
        is_alike = (
            result and where not in as_arrays.warnings and same(sheet.value(formula.place), result.values[0])
        )
        if is_alike and _may_hold_array(book, sheet, formula.area):
            _make_array(formula)
        else:
            sheet.store(formula.place, None)
    return book.package.to_bytes()


def _readers_of_arrays(book: Book) -> list[tuple[Sheet, Formula]]:
    """The plain formulas that read an array formula, themselves or through others."""
    late: dict[str, CellIndex[bool]] = defaultdict(CellIndex)
    waiting = []
    for sheet in LiveBook(book).sheets.values():
        for formula in sheet.stored.formulas:
            if formula.form is Form.PLAIN:
                waiting.append(
                    (sheet.stored, formula, mentioned(formula.text, Scope.of(sheet, formula)).refs)
                )
            else:
                late[sheet.name].add(formula.area, True)
    found: list[tuple[Sheet, Formula]] = []
    while True:
        rest = []
        for owner, formula, ranges in waiting:
            if any(late[sheet.name].first(area) for sheet, area in ranges):
                late[owner.name].add(formula.area, True)
                found.append((owner, formula))
            else:
                rest.append((owner, formula, ranges))
        if len(rest) == len(waiting):
            return found
        waiting = rest[::-1]  # So that a chain of formulas takes few rounds, whichever way it runs.


def _plain_formulas(book: Book, places: set[Where]) -> list[tuple[Sheet, Formula]]:
    """The formulas in these places, each with a text of its own, on sheets that are marked as changed."""
    found = []
    for sheet in book.sheets.values():
        if own := [formula for formula in sheet.formulas if (sheet.name, formula.place) in places]:
            book.package.edit(sheet.part)
            if any(formula.element.get("t") == "shared" for formula in own):
                unshare(sheet)
            found += [(sheet, formula) for formula in own]
    return found


def _make_array(formula: Formula) -> None:
    formula.element.attrib.update({"t": "array", "ref": str(formula.area)})


def _may_hold_array(book: Book, sheet: Sheet, cell: Area) -> bool:
    """Excel takes no array formula in a merged cell, and a table's column has one formula throughout."""
    tables = [table.area for table in book.tables.values() if table.sheet == sheet.name]
    return not any(cell.meets(area) for area in (*sheet.merged, *tables))
