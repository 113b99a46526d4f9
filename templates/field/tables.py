"""Tables of workings, with one formula a column.

A formula calls a column by its name, on whichever sheet that is:

    @cost               its cell in the same row of its table
    @cost.above         the cell above that
    @cost.3             its third cell
    @cost.head          its heading
    @cost.all           all its cells
    @gain_1:gain_100    the same row of these columns and those between, and likewise with a suffix

A column whose name ends in no number is also a defined name of the workbook.
"""

import re
from collections.abc import Sequence
from copy import copy
from dataclasses import dataclass
from typing import Any, NamedTuple

from openpyxl.utils import get_column_letter

from cannibal_hosts.files.xlsx.areas import Area
from templates.layout import look
from templates.layout.page import Page

#: The note under the title of each sheet of workings.
WORKINGS = "Workings: type nothing here."
PRINTED_ROWS = 20  # Of a long table of workings: enough to show how it goes.
_REFERENCE = re.compile(r"@(\w+)(?::(\w+))?(?:\.(above|head|all|\d+))?")
_RELATIVE_ROW = re.compile("<<([0-9]+)>>")


@dataclass(frozen=True)
class Column:
    """``formula`` has no equals sign. A sequence has an entry for each row: a formula, a number or none."""

    name: str
    heading: str | int
    formula: str | Sequence[str | float | None]
    style: str = look.ANY

    @property
    def is_numbered(self) -> bool:
        return self.name[-1].isdigit()


class _Placed(NamedTuple):
    page: Page
    cells: Area
    column: Column
    in_steps: bool


class Tables:
    """All of a workbook's tables. They are written last, so a formula may name a column that comes later."""

    def __init__(self) -> None:
        self._placed: dict[str, _Placed] = {}
        self._blocks: dict[str, str] = {}

    def add(
        self, page: Page, rows: int, columns: Sequence[Column], *explanation: str, in_steps: bool = False
    ) -> int:
        """A table at the page's next row, under its lines of explanation. Returns the row of its headings.

        ``in_steps`` is for one whose columns feed each other from row to row. Its row numbers are written
        with $, since Calc calculates a run of like formulas as one, and then finds a false circle.
        """
        page.lines(*explanation)
        page.heading([column.heading for column in columns], [column.style for column in columns])
        top = page.row
        for number, column in enumerate(columns, 1):
            assert column.name not in self._placed, column.name
            cells = Area.at((top, number), rows, 1)
            self._placed[column.name] = _Placed(page, cells, column, in_steps)
            if not column.is_numbered:
                page.define(column.name, page.reference(cells))
        page.row += rows + 1
        return top - 1

    def name(self, name: str, reference: str) -> None:
        """Define a name for a block or a cell, such as ``@gain_1:gain_100.all``."""
        self._blocks[name] = reference

    def write(self) -> None:
        for placed in self._placed.values():
            self._fill(*placed)
        any_page = next(iter(self._placed.values())).page
        for name, reference in self._blocks.items():
            any_page.define(name, self._resolved(reference, None))

    def _fill(self, page: Page, cells: Area, column: Column, in_steps: bool) -> None:
        first: Any = page.put(cells.top, cells.left, None, column.style)
        entries = [column.formula] * cells.shape[0] if isinstance(column.formula, str) else column.formula
        resolved = {entry: self._resolved(entry, page) for entry in set(entries) if isinstance(entry, str)}
        for down, entry in enumerate(entries):
            value = f"={_filled_down(resolved[entry], down, in_steps)}" if isinstance(entry, str) else entry
            # Copying the first cell's style takes a tenth of the time of setting it.
            cell: Any = page.sheet.cell(cells.top + down, cells.left, value)
            cell._style = copy(first._style)

    def _resolved(self, formula: str, home: Page | None) -> str:
        """As it stands in a table's first row, with a mark on each row number that moves."""

        def reference(match: re.Match[str]) -> str:
            first, last, which = self._placed[match[1]], self._placed[match[2] or match[1]], match[3]
            top = first.cells.top
            rows = {
                None: [f"<<{top}>>"] * 2,
                "above": [f"<<{top - 1}>>"] * 2,
                "head": [f"${top - 1}"] * 2,
                "all": [f"${top}", f"${first.cells.bottom}"],
            }.get(which) or [f"${top + int(which) - 1}"] * 2
            # One of a numbered run of columns is relative, so that the formula is the same all across.
            sign = "" if home and first.column.is_numbered and first is last else "$"
            letters = [sign + get_column_letter(end.cells.left) for end in (first, last)]
            corners = dict.fromkeys(letter + row for letter, row in zip(letters, rows, strict=True))
            sheet = "" if first.page is home else f"{first.page.sheet.title}!"
            return sheet + ":".join(corners)

        return _REFERENCE.sub(reference, formula)


def _filled_down(formula: str, rows: int, fixed: bool) -> str:
    return _RELATIVE_ROW.sub(lambda match: f"{'$' * fixed}{int(match[1]) + rows}", formula)


def starting(first: str | float, then: str, rows: int) -> list[str | float | None]:
    """A column whose first row starts what the others carry on."""
    return [first, *[then] * (rows - 1)]


def counting(name: str, heading: str, rows: int, start: int = 1) -> Column:
    return Column(name, heading, range(start, start + rows), look.COUNT)
