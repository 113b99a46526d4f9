"""What a defined name stands for.

A formula sees its own sheet's names first, and then the workbook's. So does the formula behind a sheet's
name. That behind a name of the workbook sees only the workbook's, from whichever sheet it is used.
"""

from functools import cache
from typing import NamedTuple

from cannibal_core import InputError
from cannibal_hosts.files.xlsx.areas import Area, Place
from cannibal_hosts.files.xlsx.book import Book
from cannibal_hosts.formulas.calls import Expression, Item, bracketed, mapped, only, parse, written
from cannibal_hosts.formulas.references import Cells, moved, split_owner
from cannibal_hosts.formulas.tables import reads_table, table_cells
from cannibal_hosts.formulas.tokens import MAX_FORMULA_LENGTH, Token, tokens

#: Names that use names.
MAX_NAME_DEPTH = 16
#: A file writes a name's relative references as seen from this cell.
NAME_ORIGIN = (1, 1)
#: In each of our workbooks, the cell that says OK only if every check does.
MASTER_CHECK = "master_check"


class Name(NamedTuple):
    """``sheet`` is the one that it belongs to, or ``None`` for the workbook."""

    sheet: str | None
    text: str


class Names:
    """The names of one workbook. In each method ``sheet`` is the one whose names a formula sees, if any."""

    def __init__(self, book: Book) -> None:
        self.book = book
        self.calls_ours = cache(self._calls_ours)
        self._reached = cache(self._reach)

    def find(self, token: Token, sheet: str | None) -> Name | None:
        """The name that a token is, if it is one."""
        key = token.word.casefold()
        if not key or token.external:
            return None
        if token.owner:
            owner = self.book.sheet_named(split_owner(token.owner)[0])
            if owner is None:
                return None
            sheet = owner.name
        for scope in (sheet, None):
            if (scope, key) in self.book.names:
                return Name(scope, self.book.names[scope, key].text or "")
        return None

    def uses(self, formula: str, sheet: str | None) -> set[Token]:
        """Its calls, and its references to tables and other workbooks, through names of any depth."""
        found, names = self._own_uses(Name(sheet, formula))
        return found.union(*map(self._reached, names))

    def definition(self, item: Item, sheet: str, place: Place, depth: int = 0) -> Expression:
        """What a name stands for, as a formula in this cell would say it. It is empty for anything else.

        ``depth`` counts the names that were written out to come to this one.
        """
        name = self.find(item, sheet) if isinstance(item, Token) else None
        return self.respelled(name, sheet, place, depth) if name and name.text else ()

    def respelled(self, name: Name, sheet: str, place: Place, depth: int = 0) -> Expression:
        """A name's formula, with each name in it written out that would mean another on this sheet."""
        if depth >= MAX_NAME_DEPTH:
            raise InputError(f"A name in it refers to itself, or through over {MAX_NAME_DEPTH} others.")

        def change(item: Item) -> Expression | None:
            if not isinstance(item, Token) or (meant := self.find(item, name.sheet)) == self.find(
                item, sheet
            ):
                return None
            return bracketed(self.respelled(meant, sheet, place, depth + 1)) if meant else parse("#NAME?")

        return within_length(mapped(parse(moved(name.text, NAME_ORIGIN, place)), change))

    def cells(
        self, expression: Expression, sheet: str, place: Place = NAME_ORIGIN, depth: int = 0
    ) -> tuple[str, Area] | None:
        """The sheet and block that it names, where that is plain without calculating."""
        item = only(expression)
        if isinstance(item, Cells):
            owner = self.book.sheet_named(item.sheets or sheet)
            return None if owner is None else (owner.name, item.area())
        if isinstance(item, Token) and reads_table(self.book, item):
            return table_cells(self.book, item, sheet, place)
        definition = self.definition(item, sheet, place, depth) if item else ()
        return self.cells(definition, sheet, place, depth + 1) if definition else None

    def named_cells(self, name: str, sheet: str | None = None) -> tuple[str, Area] | None:
        """The block that a name stands for, if it is plainly one."""
        found, first = self.find(Token(name, word=name), sheet), next(iter(self.book.sheets))
        return found and self.cells(self.respelled(found, sheet or first, NAME_ORIGIN), sheet or first)

    def _calls_ours(self, formula: str, sheet: str | None) -> bool:
        return any(token.ours for token in self.uses(formula, sheet))

    def _reach(self, name: Name) -> set[Token]:
        found: set[Token] = set()
        waiting, seen = [name], {name}
        while waiting:
            own, names = self._own_uses(waiting.pop())
            found |= own
            waiting += names - seen
            seen |= names
        return found

    def _own_uses(self, name: Name) -> tuple[set[Token], set[Name]]:
        """What its text uses by itself, and the names in that text."""
        found, names = set(), set()
        for token in tokens(name.text):
            if token.call or token.external or reads_table(self.book, token):
                found.add(token)
            inner = self.find(token._replace(word=token.call) if token.call else token, name.sheet)
            if inner and (not token.call or "LAMBDA(" in inner.text.upper()):  # No other name can be called.
                names.add(inner)
        return found, names


def within_length(expression: Expression) -> Expression:
    """Names that each use the next twice would double the formula at each step."""
    if len(written(expression)) > MAX_FORMULA_LENGTH:
        raise InputError(f"With its names written out it has over {MAX_FORMULA_LENGTH:,} characters.")
    return expression
