"""The filled part of a range. A sheet often hands over thousands of blank rows and columns round the data."""

from collections.abc import Iterable, Iterator, Sequence

from udfs.cells import Cell, Grid, all_blank, is_blank, is_error
from udfs.reading.values.numbers import is_dash, parse


def is_label(cell: object) -> bool:
    """Text that is neither a number nor an error."""
    if not isinstance(cell, str) or is_blank(cell):
        return False
    return not is_error(cell) and parse(cell) is None and not is_dash(cell)


def is_word(cell: object) -> bool:
    """A label that does not begin with a digit, as a mistyped number such as "2x" does."""
    return is_label(cell) and not str(cell).strip()[0].isdigit()


def is_number(cell: Cell) -> bool:
    """A number, or text that spells one."""
    return isinstance(cell, float) or (isinstance(cell, str) and parse(cell) is not None)


def filled_rows(grid: Iterable[list[Cell]]) -> Iterator[int]:
    blank_row = None
    for index, row in enumerate(grid):
        if not is_blank(row[0]):
            yield index
        elif row != blank_row:  # Comparing whole rows is some 20 times quicker than asking each cell.
            if all_blank(row):
                blank_row = row
            else:
                yield index


def filled_columns(grid: Grid, rows: Sequence[int]) -> list[int]:
    return [column for column in range(len(grid[0])) if not all_blank(grid[row][column] for row in rows)]


def trimmed(grid: Grid) -> Grid:
    """Without the blank rows below the data and the blank columns to its right. One cell always stays.

    >>> trimmed([[None, "a", ""], [1.0, None, None], [None, None, None]])
    [[None, 'a'], [1.0, None]]
    """
    blank_below = next(filled_rows(reversed(grid)), len(grid) - 1)
    rows = grid[: len(grid) - blank_below]
    width, blank_end = 1, None
    for row in rows:
        if width == len(row):
            return rows
        if (end := row[width:]) == blank_end:
            continue
        width += max((place + 1 for place, cell in enumerate(end) if not is_blank(cell)), default=0)
        blank_end = row[width:]
    return rows if width == len(grid[0]) else [row[:width] for row in rows]
