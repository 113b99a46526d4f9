"""What a formula's names and references mean from the cell that holds it."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

from cannibal_hosts.files.xlsx.areas import Area, Place, address, sheet_prefix
from cannibal_hosts.files.xlsx.book import Book, ListTable
from cannibal_hosts.formulas.calls import (
    Call,
    Expression,
    Item,
    bracketed,
    mapped,
    our_calls,
    parse,
    walk,
    written,
)
from cannibal_hosts.formulas.names import Names, within_length
from cannibal_hosts.formulas.references import Cells, Coordinate, Corner
from cannibal_hosts.formulas.tables import is_this_row, plain_reference, table_of
from cannibal_hosts.formulas.tokens import Token

_ALL = re.compile(r"\[#all\]", re.IGNORECASE)
_GIVE_REFERENCES = {"OFFSET", "INDIRECT", "ANCHORARRAY"}


@dataclass(frozen=True)
class Scope:
    """``block`` has the cells of an array formula of a set size."""

    names: Names
    sheet: str
    place: Place
    block: Area | None = None

    @property
    def book(self) -> Book:
        return self.names.book

    def opened(self, expression: Expression, depth: int = 0) -> Expression:
        """With our calls in plain view: a name that holds one, and a LET around one, are written out."""

        def change(item: Item) -> Expression | None:
            if (
                isinstance(item, Call)
                and item.name == "LET"
                and self.names.calls_ours(item.source, self.sheet)
            ):
                return bracketed(self.opened(_without_let(item), depth))
            if isinstance(item, Call) and item.opener.ours:
                arguments = tuple(self.opened(argument, depth) for argument in item.arguments)
                return (item.bare(arguments),)
            if isinstance(item, Token) and _ALL.search(item.parts):
                return self._without_all(item)
            definition = self._definition(item, depth)
            text = written(definition)
            if definition and (self.names.calls_ours(text, self.sheet) or _ALL.search(text)):
                return bracketed(self.opened(definition, depth + 1))
            return None

        return within_length(mapped(expression, change))

    def anchored(self, expression: Expression, depth: int = 0) -> Expression:
        """The same thing as it reads from any cell of any sheet."""

        def change(item: Item) -> Expression | None:
            if isinstance(item, Cells):
                return (replace(item.fixed, owner=item.owner or sheet_prefix(self.sheet)),)
            if isinstance(item, Call):
                return self._anchored_call(item, depth)
            if item.parts and (not item.table or is_this_row(item)):
                return parse(plain_reference(self.book, item, self.sheet, self.place))
            if self._depends_on_place(item, depth):
                return bracketed(self.anchored(self._definition(item, depth), depth + 1))
            return None

        return within_length(mapped(expression, change))

    def intersected(self, expression: Expression) -> Expression:
        """A range's one cell in line with this, as a plain formula takes it. Anything else stays."""
        found = self.cells(expression)
        if found is None or found[1].cells == 1:
            return expression
        sheet, area = found
        row = area.top if area.top == area.bottom else self.place[0]
        column = area.left if area.left == area.right else self.place[1]
        return parse(sheet_prefix(sheet) + address((row, column)) if area.holds((row, column)) else "#VALUE!")

    def cells(self, expression: Expression) -> tuple[str, Area] | None:
        return self.names.cells(expression, self.sheet, self.place)

    def tables(self, expression: Expression, depth: int = 0) -> list[tuple[ListTable, Token]]:
        """The tables whose columns it reads, also through names, each with the reference to it."""
        found = []
        for item in walk(expression):
            if isinstance(item, Token) and not is_this_row(item) and (table := table_of(self.book, item)):
                found.append((table, item))
            found += self.tables(self._definition(item, depth), depth + 1)
        return found

    def is_reference(self, expression: Expression, depth: int = 0) -> bool:
        """Whether it gives cells of a sheet, and not just values."""
        items = [item for item in expression if item.source.strip() not in ("", ":")]
        joined = len(items) == 1 + sum(item.source == ":" for item in expression)
        return joined and all(self._gives_reference(item, depth) for item in items)

    def signs_of_copying(self, expression: Expression) -> list[str]:
        """Conditions that turn true in a copy of the formula whose calls would read other cells."""
        found: dict[str, Cells] = {}
        for item in (item for call in our_calls(expression) for item in self._placed_cells((call,), 0)):
            for axis, corner in _relative_corners(item):
                found.setdefault(axis, corner)
        return [f"{axis}({cell.source})<>{axis}({cell.fixed.source})" for axis, cell in found.items()]

    def _placed_cells(self, expression: Expression, depth: int) -> Iterator[Cells]:
        """Its references, also those that its names, its table rows and ROW() make."""
        for item in walk(expression):
            if isinstance(item, Cells):
                yield item
            elif isinstance(item, Call):
                if _asks_own_place(item):
                    yield Cells("", (Corner(*(Coordinate(number, False) for number in self.place)),))
            elif is_this_row(item):
                if found := self.cells((item,)):
                    corner = Corner(Coordinate(found[1].top, False), Coordinate(found[1].left, True))
                    yield Cells(sheet_prefix(found[0]), (corner,))
            else:
                yield from self._placed_cells(self._definition(item, depth), depth + 1)

    def _without_all(self, token: Token) -> Expression:
        """Calc 7.4 cannot read ``Parts[#All]``. With a totals row, a plain range grows as the table does."""
        table = table_of(self.book, token)
        if table is None or table.totals or not table.header:
            return parse(plain_reference(self.book, token, self.sheet, self.place))
        parts = f"[{token.parts}]" if _ALL.fullmatch(token.parts) else token.parts
        return parse(token.table + _ALL.sub("[#Headers],[#Data]", parts))

    def _gives_reference(self, item: Item, depth: int) -> bool:
        if not isinstance(item, Call):
            definition = self._definition(item, depth)
            return self.is_reference(definition, depth + 1) if definition else bool(self.cells((item,)))
        sources = {
            "": item.arguments,
            "INDEX": item.arguments[:1],
            "IF": item.arguments[1:],
            "CHOOSE": item.arguments[1:],
        }
        if item.name in sources:
            return all(self.is_reference(argument, depth) for argument in sources[item.name])
        return item.name in _GIVE_REFERENCES

    def _anchored_call(self, call: Call, depth: int) -> Expression | None:
        if _asks_own_place(call):
            own = self.block or Area.at(self.place)
            return parse(f"{call.name}({sheet_prefix(self.sheet)}{own.absolute})")
        if call.name == "SINGLE" and self.cells(call.arguments[0]):
            return self.anchored(self.intersected(call.arguments[0]), depth)
        if call.name == "INDIRECT":
            arguments = ",".join(written(self.anchored(argument, depth)) for argument in call.arguments)
            own_sheet = sheet_prefix(self.sheet).replace('"', '""')
            here = f'INDIRECT("{own_sheet}"&{arguments})'
            return parse(f"IF(ISREF({here}),{here},INDIRECT({arguments}))")
        return None

    def _depends_on_place(self, token: Token, depth: int) -> bool:
        """Whether it is a name that would mean something else in another cell."""
        name, definition = self.names.find(token, self.sheet), self._definition(token, depth)
        is_local = name is not None and name.sheet is not None
        return bool(definition) and (is_local or self.anchored(definition, depth + 1) != definition)

    def _definition(self, item: Item, depth: int) -> Expression:
        return self.names.definition(item, self.sheet, self.place, depth)


def _relative_corners(cells: Cells) -> Iterator[tuple[str, Cells]]:
    """ROW or COLUMN for each part that has no $, with one cell that moves as it does."""
    first = Coordinate(1, True)
    for corner in cells.corners:
        cell = Cells(cells.owner, (Corner(corner.row or first, corner.column or first),))
        for axis, part in zip(("ROW", "COLUMN"), corner, strict=True):
            if part and not part.fixed:
                yield axis, cell


def _asks_own_place(call: Call) -> bool:
    return call.name in ("ROW", "COLUMN") and not written(call.arguments[0]).strip()


def _without_let(call: Call) -> Expression:
    """LET's last argument, with each variable's formula in place of it."""
    values: dict[str, Expression] = {}

    def put_in(item: Item) -> Expression | None:
        return values.get(item.source.casefold())

    *pairs, result = call.arguments
    for name, value in zip(pairs[::2], pairs[1::2], strict=False):
        values[written(name).strip().casefold()] = bracketed(mapped(value, put_in))
    return mapped(result, put_in)
