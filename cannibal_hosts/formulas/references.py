"""References to cells, such as ``Parts!$A$1:C9``, ``A:C`` and ``Jan:Mar!B2``."""

import re
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import NamedTuple

from cannibal_hosts.files.xlsx.areas import LAST_COLUMN, LAST_ROW, Area, Place, column_of, letters
from cannibal_hosts.files.xlsx.sheet import Sheet
from cannibal_hosts.formulas.tokens import Token, tokens

_CORNER = re.compile(r"(?:(\$?)([A-Za-z]{1,3}))?(?:(\$?)([0-9]{1,7}))?")


class Coordinate(NamedTuple):
    """A row or a column. A ``fixed`` one has a $, and stays when the formula is copied."""

    number: int
    fixed: bool

    def moved(self, step: int, last: int) -> "Coordinate":
        """One that leaves the sheet comes back in on the other side."""
        return self if self.fixed or not step else Coordinate((self.number + step - 1) % last + 1, False)


class Corner(NamedTuple):
    """One end of a range: a cell, or a whole row or column."""

    row: Coordinate | None
    column: Coordinate | None

    def __str__(self) -> str:
        column = "$" * self.column.fixed + letters(self.column.number) if self.column else ""
        return column + ("$" * self.row.fixed + str(self.row.number) if self.row else "")

    @property
    def fixed(self) -> "Corner":
        return Corner(*(part and Coordinate(part.number, True) for part in self))

    def moved(self, down: int, right: int) -> "Corner":
        row, column = self
        return Corner(row and row.moved(down, LAST_ROW), column and column.moved(right, LAST_COLUMN))


@dataclass(frozen=True)
class Cells:
    """One corner or two. ``owner`` is the sheet or the workbook with its "!", if the reference names one."""

    owner: str
    corners: tuple[Corner, ...]

    @property
    def source(self) -> str:
        return self.owner + ":".join(map(str, self.corners))

    @property
    def external(self) -> bool:
        return "[" in self.owner

    @cached_property
    def sheets(self) -> str:
        """Empty for the formula's own sheet, and Jan:Mar for several."""
        return split_owner(self.owner)[0]

    @property
    def fixed(self) -> "Cells":
        """The same cells, in a form that stays put when it is copied."""
        return Cells(self.owner, tuple(corner.fixed for corner in self.corners))

    def moved(self, down: int, right: int) -> "Cells":
        return Cells(self.owner, tuple(corner.moved(down, right) for corner in self.corners))

    def area(self, down: int = 0, right: int = 0) -> Area:
        """Its cells, or those of a copy of the formula this far away."""
        first, last = self.corners[0], self.corners[-1]
        top, bottom = _span(first.row, last.row, down, LAST_ROW)
        left, end = _span(first.column, last.column, right, LAST_COLUMN)
        return Area(top, left, bottom, end)


Piece = Token | Cells


@lru_cache(maxsize=1024)
def pieces(formula: str) -> tuple[Piece, ...]:
    """Its tokens, with each reference to cells decoded and in one piece.

    >>> [piece.source for piece in pieces("Jan!a1:B2+A:INDEX(C:C,1)")]
    ['Jan!A1:B2', '+', 'A', ':', 'INDEX(', 'C:C', ',', '1', ')']
    """
    ahead, found = [Token(""), Token(""), *reversed(tokens(formula))], list[Piece]()
    while len(ahead) > 2:
        token = ahead.pop()
        first = _corner(token.word)
        goes_on = ahead[-1].source == ":" and ahead[-2].owner in ("", token.owner)
        last = _corner(ahead[-2].word) if first and goes_on else None
        if first and last and list(map(bool, first)) == list(map(bool, last)):
            del ahead[-2:]
            found.append(Cells(token.owner, (first, last)))
        else:
            found.append(Cells(token.owner, (first,)) if first and all(first) else token)
    return tuple(found)


def cells_of(text: str) -> Cells | None:
    """The reference that is all of this text, if there is one."""
    found = pieces(text)
    return found[0] if len(found) == 1 and isinstance(found[0], Cells) else None


def areas_of(listed: str) -> list[Area]:
    """The blocks that a validation or a conditional format lists, such as ``A1:B2 D:D``."""
    return [cells.area() for cells in map(cells_of, listed.split()) if cells]


def moved(formula: str, origin: Place, place: Place) -> str:
    """A formula as it reads when copied from one cell to another.

    openpyxl's Translator would leave the first cell of ``A1:INDEX(...)`` where it was.

    >>> moved("SUM(A1:$B1)", (1, 1), (3, 2))
    'SUM(B3:$B3)'
    """
    if origin == place:
        return formula
    down, right = place[0] - origin[0], place[1] - origin[1]
    return "".join(
        (own.moved(down, right) if isinstance(own, Cells) else own).source for own in pieces(formula)
    )


def unshare(sheet: Sheet) -> None:
    """Give each shared formula its own text, so that any of them can be changed or dropped."""
    for position, formula in enumerate(sheet.formulas):
        if formula.element.get("t") == "shared":
            text = moved(formula.text, formula.origin, formula.place)
            sheet.retype(formula, text, keep_values=True)
            sheet.formulas[position] = replace(formula, origin=formula.place, text=text)


def split_owner(reference: str, sheet: str = "") -> tuple[str, str]:
    """A reference's sheet, which is ``sheet`` if it names none, and the rest of it."""
    owner, mark, rest = reference.strip().rpartition("!")
    if owner.startswith("'"):
        owner = owner[1:-1].replace("''", "'")
    return owner if mark else sheet, rest


def _corner(word: str) -> Corner | None:
    """None for any other word, and for a row or a column that is off the sheet."""
    match = _CORNER.fullmatch(word) if word else None
    if match is None:
        return None
    fixed_column, column_letters, fixed_row, digits = match.groups()
    row = Coordinate(int(digits), bool(fixed_row)) if digits else None
    column = Coordinate(column_of(column_letters), bool(fixed_column)) if column_letters else None
    if (row and not 0 < row.number <= LAST_ROW) or (column and column.number > LAST_COLUMN):
        return None
    return Corner(row, column)


def _span(first: Coordinate | None, last: Coordinate | None, step: int, limit: int) -> tuple[int, int]:
    if first is None or last is None:
        return 1, limit
    one, other = first.moved(step, limit).number, last.moved(step, limit).number
    return (one, other) if one <= other else (other, one)
