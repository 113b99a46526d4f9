"""Where the figures stand in a small table, so that an ordinary formula can read it.

A formula cannot run the header reader. So the reader is asked once, here, and the formula then checks that
the header is still the one that it was asked about.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import permutations

import numpy as np
from numpy.typing import ArrayLike

from cannibal_core import CannibalError
from udfs.cells import Cell, Grid, all_blank, to_grid
from udfs.ordinary.recipe import NOT_COVERED, Rule, quoted_text, text_array
from udfs.reading.values.identifiers import TOTAL_STEMS

MAX_COLUMNS = 12
MAX_RECORDS = 2_000  # The formulas' work grows with the square of this.
_LONGEST_HEADER = 100
_TOTAL_STARTS = tuple(stem for stem in TOTAL_STEMS if "total" not in stem)  # That word counts anywhere.

REMEDY = "Undo the edit, or use the original workbook with the add-in."

Read = Callable[[Grid], ArrayLike]


@dataclass(frozen=True)
class Layout:
    """A table with its ``header`` in the first row, if it has one, and its figures in ``columns``, from 0.

    One that lies ``across`` is a single row, and is described as if it stood upright.
    """

    header: tuple[str, ...]
    columns: tuple[int, ...]
    width: int
    across: bool = False

    @property
    def header_rows(self) -> int:
        return 1 if self.header else 0

    def rows(self, grid: Grid) -> Grid:
        """The filled rows under the header."""
        upright = _transposed(grid) if self.across else grid
        return [row for row in upright[self.header_rows :] if not all_blank(row)]

    def records(self, grid: Grid) -> Grid:
        return [[row[column] for column in self.columns] for row in self.rows(grid)]

    def filled_with(self, records: Sequence[Sequence[Cell]]) -> Grid:
        """A table of this layout that holds these records.

        Any other headed column holds 1, 2, 1 ..., which shows if the reader takes it for levels.
        """
        rows = []
        for index, record in enumerate(records):
            row: list[Cell] = [1.0 + index % 2 if text else None for text in self.header or [""] * self.width]
            for column, cell in zip(self.columns, record, strict=True):
                row[column] = cell
            rows.append(row)
        grid = to_grid([list(self.header)] * self.header_rows + rows)
        return _transposed(grid) if self.across else grid

    def column(self, table: str, index: int) -> str:
        """The formula for one of ``columns``, with its header."""
        return table if self.width == 1 else f"INDEX({table},0,{self.columns[index] + 1})"

    def unchanged(self, table: str) -> Rule:
        conditions = [f"{'ROWS' if self.across else 'COLUMNS'}({table})={self.width}"]
        if self.header:
            first = f"INDEX({table},1,{1 if self.width == 1 else 0})"
            conditions.append(f"EXACT({first},{text_array(self.header)})")
        return Rule(
            f"AND({','.join(conditions)})",
            f"The columns of {table} have changed since this copy was made. {REMEDY}",
            NOT_COVERED,
        )


def layouts(
    grid: Grid, columns: int, read: Read, sample: Sequence[Sequence[Cell]], meaning: ArrayLike
) -> Iterator[Layout]:
    """Each layout that could be this grid's, in which ``read`` takes the ``sample`` as ``meaning``.

    The sample must tell the columns apart, and show a unit that is converted.
    """
    across = columns == 1 and len(grid) == 1 and len(grid[0]) > 1
    first = grid[0][:1] if across else grid[0]
    width = len(first)
    if width > MAX_COLUMNS or (columns == 1) != (width == 1):
        return
    texts = tuple("" if cell is None else cell for cell in first)
    headed = all(isinstance(text, str) and len(text) <= _LONGEST_HEADER for text in texts) and any(texts)
    for header in [texts, ()] if headed else [()]:
        for places in permutations(range(width), columns):
            layout = Layout(header, places, width, across)
            if len(layout.rows(grid)) <= MAX_RECORDS and reads_as(read, layout.filled_with(sample), meaning):
                yield layout


def reads_as(read: Read, grid: Grid, meaning: ArrayLike) -> bool:
    try:
        return np.array_equal(np.sort(read(grid)), np.sort(meaning))
    except CannibalError:
        return False


def like_total(cell: Cell) -> bool:
    """Whether the reader might take a row with this cell for a total. It errs on the side of yes."""
    return isinstance(cell, str) and (
        "total" in cell.lower() or cell.strip().lower().startswith(_TOTAL_STARTS)
    )


def no_totals(table: str, rows: str) -> Rule:
    """``like_total`` as a formula, for the rows where ``rows`` is not 0."""
    starts = [f"(LEFT(TRIM({table}),{len(start)})={quoted_text(start)})" for start in _TOTAL_STARTS]
    return Rule(
        f'SUM(({rows})*(ISNUMBER(SEARCH("total",{table}))+{"+".join(starts)}))=0',
        f"A row of {table} looks like a total, which this copy's formula cannot leave out. Clear that row.",
        NOT_COVERED,
    )


def _transposed(grid: Grid) -> Grid:
    return [list(column) for column in zip(*grid, strict=True)]
