"""The workbook's cells while it is being calculated. The file itself is only read."""

import enum
import re
from functools import cached_property
from typing import NamedTuple

from cachetools import LRUCache

from cannibal_hosts.embedded.values import MAX_ARRAY_CELLS, Array, Untrusted, check_size, rows_of
from cannibal_hosts.files.xlsx.areas import Area, Place
from cannibal_hosts.files.xlsx.book import Book
from cannibal_hosts.files.xlsx.cell_index import CellIndex
from cannibal_hosts.files.xlsx.sheet import CellValue, Formula, Sheet
from cannibal_hosts.formulas.names import Names
from cannibal_hosts.formulas.references import moved
from cannibal_hosts.formulas.tokens import tokens

_SUBTOTAL = re.compile("SUBTOTAL|AGGREGATE", re.IGNORECASE)


class Ref(NamedTuple):
    """A range, whose cells are not read until a function asks for them."""

    sheet: "LiveSheet"
    area: Area

    def read(self) -> Array:
        return self.sheet.read(self.area)


class Refs(list[Ref]):
    """Several ranges as one argument: Jan:Mar!A1, or (A1,C1)."""


Value = CellValue | Array | Ref | Refs


class Mode(enum.Enum):
    """What becomes of a range that stands where one value is needed, as in ``A1:A9*2``."""

    PLAIN = enum.auto()  # In a plain formula, its cell in line with the formula is taken.
    FORCED = enum.auto()  # But inside SUMPRODUCT and its like, all of them.
    UNSURE = enum.auto()  # Inside an IF inside those, it is not known: the formula is not trusted.
    BLOCK = enum.auto()  # An array formula takes all, and fills its block cell by cell.
    ARRAY = enum.auto()  # All, inside a name or a range argument of an array formula.
    SPILL = enum.auto()  # All, and anywhere.


class Site(NamedTuple):
    """Where a function is called. ``block`` has more than one cell for an array formula of a set size."""

    sheet: "LiveSheet"
    block: Area
    mode: Mode


class NotReady(Exception):
    """A formula has asked for cells among which another is still to be calculated."""

    def __init__(self, wanted: Ref) -> None:
        self.wanted = wanted


class LiveBook:
    """``reads`` gathers the ranges that the present formula reads."""

    def __init__(self, book: Book) -> None:
        self.book, self.names = book, Names(book)
        self.has_macros = bool(book.package.related(book.part, "vbaProject"))
        self.reads: list[Ref] = []
        self.arrays: LRUCache[Ref, Array] = LRUCache(MAX_ARRAY_CELLS, lambda array: len(array.cells))
        self.sheets = {name: LiveSheet(self, sheet) for name, sheet in book.sheets.items()}

    def named(self, name: str) -> "LiveSheet":
        sheet = self.book.sheet_named(name)
        if sheet is None:
            raise Untrusted(f"the workbook has no worksheet {name[:40]}")
        return self.sheets[sheet.name]

    def between(self, first: str, last: str) -> list["LiveSheet"]:
        order = list(self.sheets.values())
        start, end = sorted(order.index(self.named(name)) for name in (first, last))
        return order[start : end + 1]


class LiveSheet:
    """``pending`` marks the cells of the formulas that are still to be calculated.

    ``blocks`` has the cells of each array formula that is done, by its first.
    """

    def __init__(self, workbook: LiveBook, stored: Sheet) -> None:
        self.workbook, self.stored, self.name = workbook, stored, stored.name
        self.pending: CellIndex[Formula] = CellIndex()
        self.blocks: dict[Place, Area] = {}
        self._last_row = stored.last_row
        self._rows: dict[int, dict[int, CellValue]] = {}
        self._unread: dict[int, dict[int, CellValue]] = {}  # Results in rows that nothing has read yet.
        self._columns: dict[int, list[CellValue]] = {}  # From row 1, as far as they have been read.
        self._originals: dict[int, Formula] = {}
        self._read: set[Area] = set()

    def value(self, place: Place) -> CellValue:
        self._note(Area(*place, *place))
        return self._at(*place)

    def read(self, area: Area) -> Array:
        ref = self._note(area)
        array = self.workbook.arrays.get(ref)
        if array is None:
            rows, columns = self._listed_rows(area), range(area.left, area.right + 1)
            check_size(len(rows) * len(columns))
            if len(columns) == 1:
                cells = self._column(area.left, rows)
            else:
                cells = [cell for row in rows for cell in map(self._row(row).get, columns)]
            array = Array(cells, len(columns), area.shape[0], on_sheet=True)
            self.workbook.arrays[ref] = array
        return array

    def filled(self, area: Area) -> dict[Place, CellValue]:
        """The cells of a range that are not blank, in reading order."""
        self._note(area)
        return self._filled(area)

    def values(self, area: Area) -> list[CellValue]:
        """The values of a range that is mostly blank, without most of the blanks."""
        self._note(area)
        left, right = area.left, area.right
        if left == right:
            return self._column(left, self._listed_rows(area))
        rows = map(self._row, self._listed_rows(area))
        return [value for row in rows for column, value in row.items() if left <= column <= right]

    def write(self, area: Area, values: list[CellValue]) -> None:
        columns = range(area.left, area.right + 1)
        for number, row in enumerate(rows_of(values, len(columns)), area.top):
            cells = self._rows[number] if number in self._rows else self._unread.setdefault(number, {})
            cells.update(zip(columns, row, strict=True))
        for offset, column in enumerate(columns):
            known = self._columns.get(column, [])
            count = max(len(known) - area.top + 1, 0)
            known[area.top - 1 : area.bottom] = values[offset :: len(columns)][:count]
        self._last_row = max(self._last_row, area.bottom)

    def original(self, formula: Formula) -> Formula:
        """The formula that this one is a filled-down copy of, or itself. Only that one needs parsing."""
        last = self._originals.get(formula.place[1])
        if (
            last
            and formula.origin == formula.place
            and moved(last.text, last.origin, formula.place) == formula.text
        ):
            return last
        self._originals[formula.place[1]] = formula
        return formula

    def was_read(self, area: Area) -> bool:
        return any(map(area.meets, self._read))

    def has_room(self, formula: Formula, area: Area) -> bool:
        """Whether a formula may spill over these cells. One that is pending may yet want them itself."""
        if self.pending.first(area, other_than=formula):
            return False
        in_the_way = [place for place in self._filled(area) if not formula.area.holds(place)]
        return not in_the_way and not any(map(area.meets, self._unspillable))

    @cached_property
    def subtotals(self) -> set[Place]:
        """The cells that SUBTOTAL passes over, lest it count them twice."""
        return {
            formula.place
            for formula in self.stored.formulas
            if _SUBTOTAL.search(formula.text)
            and any(_SUBTOTAL.fullmatch(token.call) for token in tokens(formula.text))
        }

    @cached_property
    def filters(self) -> list[Area]:
        """The ranges of the sheet and its tables that a filter is now narrowing."""
        package = self.stored.package
        roots = [self.stored.root, *map(package.xml, package.related(self.stored.part, "table").values())]
        found = [item for root in roots for item in root.iterfind("{*}autoFilter[@ref]")]
        return [
            Area.parse(item.get("ref", "")) for item in found if item.find("{*}filterColumn/*") is not None
        ]

    @cached_property
    def _unspillable(self) -> list[Area]:
        tables = [table.area for table in self.workbook.book.tables.values() if table.sheet == self.name]
        return [*tables, *self.stored.merged]

    @cached_property
    def _pictures(self) -> CellIndex[Place] | None:
        index: CellIndex[Place] = CellIndex()
        places = self.stored.rich_values()
        for place in places:
            index.add(Area.at(place), place)
        return index if places else None

    def _note(self, area: Area) -> Ref:
        ref = Ref(self, area)
        if self.pending.first(area):
            raise NotReady(ref)
        if self._pictures and self._pictures.first(area):
            raise Untrusted("it reads a picture or a linked data type, which the file stores as an error")
        self._read.add(area)
        self.workbook.reads.append(ref)
        return ref

    def _listed_rows(self, area: Area) -> range:
        """Down to the first row below all that the sheet holds."""
        return range(area.top, min(area.bottom, max(area.top, self._last_row + 1)) + 1)

    def _filled(self, area: Area) -> dict[Place, CellValue]:
        return {
            (row, column): value
            for row in self._listed_rows(area)
            for column, value in sorted(self._row(row).items())
            if value is not None and area.left <= column <= area.right
        }

    def _column(self, column: int, rows: range) -> list[CellValue]:
        """A running total reads its column once for each row, so that has to be a slice."""
        known = self._columns.setdefault(column, [])
        if rows[0] > len(known) + len(rows):  # Mostly rows above it would be read.
            return [self._at(row, column) for row in rows]
        known += [self._at(row, column) for row in range(len(known) + 1, rows[-1] + 1)]
        return known[rows[0] - 1 : rows[-1]]

    def _at(self, row: int, column: int) -> CellValue:
        """A result is at hand without the rest of its row, which is slow to take from the file."""
        results = self._unread.get(row)
        return results[column] if results and column in results else self._row(row).get(column)

    def _row(self, number: int) -> dict[int, CellValue]:
        row = self._rows.get(number)
        if row is None:
            row = self._rows[number] = self.stored.row_values(number) | self._unread.pop(number, {})
        return row
