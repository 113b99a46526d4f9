"""One row or column of numbers, with or without a header."""

from cannibal_core import InputError
from cannibal_core.checks import Floats
from udfs.cells import Grid, is_error, quoted
from udfs.reading.headers import Column
from udfs.reading.numbers import parse
from udfs.reading.tables import Table, filled_columns, filled_rows


def is_label(cell: object) -> bool:
    """Text that is neither a number nor an error."""
    return isinstance(cell, str) and bool(cell.strip()) and not is_error(cell) and parse(cell) is None


def is_vector(grid: Grid) -> bool:
    rows = list(filled_rows(grid))
    return len(rows) == 1 or len(filled_columns(grid, rows)) == 1


def read_vector(grid: Grid, column: Column) -> tuple[Floats, Table]:
    """Its numbers, without the blanks. Text before the first number is a title or a header.

    Unknown text directly above the numbers could be a mistyped one, such as "2x". It counts as a header
    only if it does not begin with a digit.
    """
    rows = list(filled_rows(grid))
    position = filled_columns(grid, rows)[0]
    cells = grid[rows[0]] if len(rows) == 1 else [row[position] for row in grid]
    upright, header = [[cell] for cell in cells], -1
    for row in filled_rows(upright):
        if not is_label(cells[row]) or cells[row].strip()[0].isdigit():
            break
        header = row
    table = Table(upright, header, [column], {column.name: 0})
    if not table.rows:
        raise InputError(
            f"{quoted(cells[header])} is not a number, and none follows it. Select the {column.name} figures."
        )
    return table.values(column.name), table
