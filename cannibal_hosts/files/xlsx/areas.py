"""Cells and blocks of cells, by row and column counted from 1."""

import re
from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

from openpyxl.utils import column_index_from_string, get_column_letter

from cannibal_hosts.files.xlsx.package import damaged

Place = tuple[int, int]
LAST_ROW, LAST_COLUMN = 1_048_576, 16_384
_CELL = re.compile(r"\$?([A-Za-z]{1,3})\$?([0-9]{1,7})")

letters = get_column_letter
column_of = column_index_from_string


def address(place: Place) -> str:
    return f"{letters(place[1])}{place[0]}"


def place_of(text: str) -> Place:
    match = _CELL.fullmatch(text)
    if match and 0 < int(match[2]) <= LAST_ROW and column_of(match[1]) <= LAST_COLUMN:
        return int(match[2]), column_of(match[1])
    raise damaged(f"{text!r} is no cell")


def sheet_prefix(name: str) -> str:
    return "'" + name.replace("'", "''") + "'!"


class Area(NamedTuple):
    top: int
    left: int
    bottom: int
    right: int

    @classmethod
    def parse(cls, text: str) -> "Area":
        first, _, last = text.partition(":")
        rows, columns = zip(place_of(first), place_of(last or first), strict=True)
        return cls(min(rows), min(columns), max(rows), max(columns))

    @classmethod
    def at(cls, place: Place, height: int = 1, width: int = 1) -> "Area":
        """The block of this size whose first cell is ``place``."""
        row, column = place
        return cls(row, column, row + height - 1, column + width - 1)

    @property
    def shape(self) -> tuple[int, int]:
        return self.bottom - self.top + 1, self.right - self.left + 1

    @property
    def cells(self) -> int:
        return (self.bottom - self.top + 1) * (self.right - self.left + 1)

    @property
    def absolute(self) -> str:
        corners = dict.fromkeys([(self.top, self.left), (self.bottom, self.right)])
        return ":".join(f"${letters(column)}${row}" for row, column in corners)

    def __str__(self) -> str:
        return self.absolute.replace("$", "")

    def places(self) -> Iterator[Place]:
        return product(range(self.top, self.bottom + 1), range(self.left, self.right + 1))

    def meets(self, other: "Area") -> bool:
        rows = self.top <= other.bottom and other.top <= self.bottom
        return rows and self.left <= other.right and other.left <= self.right

    def joined(self, other: "Area") -> "Area":
        """The smallest block that holds both."""
        return Area(*map(min, self[:2], other[:2]), *map(max, self[2:], other[2:]))

    def common(self, other: "Area") -> "Area | None":
        """The cells that are in both."""
        if not self.meets(other):
            return None
        return Area(*map(max, self[:2], other[:2]), *map(min, self[2:], other[2:]))

    def holds(self, place: Place) -> bool:
        return self.top <= place[0] <= self.bottom and self.left <= place[1] <= self.right
