"""Ranges that need no headers: one row or column of numbers, and two columns in a known order."""

from cannibal_core import InputError
from udfs.cells import Grid, is_blank, quoted
from udfs.reading.headers.columns import Column
from udfs.reading.headers.heading import Heading, find_heading
from udfs.reading.values.grids import filled_columns, filled_rows, is_label, is_word


def is_vector(grid: Grid) -> bool:
    """Whether all that is filled lies in one row or one column."""
    rows = list(filled_rows(grid))
    return len(rows) == 1 or len(filled_columns(grid, rows)) == 1


def vector(name: str, grid: Grid) -> tuple[Grid, Heading]:
    """The numbers as a table of one column.

    Text before the first number is a title or a header, unless it could be a mistyped number, such as "2x".
    """
    rows = list(filled_rows(grid))
    position = filled_columns(grid, rows)[0]
    cells = grid[rows[0]] if len(rows) == 1 else [row[position] for row in grid]
    upright, header = [[cell] for cell in cells], -1
    for row in filled_rows(upright):
        if not is_word(cells[row]):
            return upright, Heading.at(upright, header, {name: [0]})
        header = row
    raise InputError(
        f"{quoted(cells[header])} is not a number, and none follows it. Select the {name} figures."
    )


def two_columns(columns: tuple[Column, Column], grid: Grid) -> tuple[Grid, Heading]:
    """Two columns by their headers. Where there are only two, a missing header is told by the order."""
    names = [column.name for column in columns]
    heading = find_heading(grid, columns, names)
    rows = list(filled_rows(grid))
    used = filled_columns(grid, rows)
    if heading.has(names) or len(used) != 2:
        return grid, heading

    first, *below = rows[_count_titles(grid, rows, used) :]
    repeated = any(grid[row][place] == grid[first][place] for row in below for place in used)
    one_is_known = bool(heading.found) and heading.rows[-1] == first and not repeated
    if one_is_known and any(places[0] != used[names.index(name)] for name, places in heading.found.items()):
        used.reverse()
    without_total = below[:-1] or below
    over_numbers = bool(below) and not any(
        is_label(grid[row][place]) for row in without_total for place in used
    )
    is_header = all(is_label(grid[first][place]) for place in used) and (one_is_known or over_numbers)
    # Without a header, a title could be a row that lacks its second cell. It is left in, to be refused.
    found = {name: [place] for name, place in zip(names, used, strict=True)}
    return grid, Heading.at(grid, first if is_header else -1, found)


def _count_titles(grid: Grid, rows: list[int], used: list[int]) -> int:
    """How many of the filled rows hold only text, above the first that fills both columns."""
    full = (count for count, row in enumerate(rows) if not any(is_blank(grid[row][place]) for place in used))
    titles = next(full, 0)
    only_text = all(is_label(cell) or is_blank(cell) for row in rows[:titles] for cell in grid[row])
    return titles if only_text else 0
