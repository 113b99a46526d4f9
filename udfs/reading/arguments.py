"""The arguments that broadcast, read into arrays with each cell's fault kept apart."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, reduce
from itertools import chain
from operator import iadd

import numpy as np

from cannibal_core import CannibalError, InputError
from cannibal_core.checks import Floats
from udfs.cells import Cell, FloatGrid, Grid, is_blank, is_error, passed_through, quoted, text_of
from udfs.declare import Argument, Choice, Number
from udfs.reading.values.numbers import dashes_as_zero, decimal_marks, plain_numbers, read_numbers


@dataclass(frozen=True)
class Elements:
    """An argument's elements, row by row: numbers, positions in a list of choices, or rows of periods."""

    argument: Argument
    shape: tuple[int, int]
    values: Floats
    faults: dict[int, CannibalError]


def blank_error(argument: Argument) -> InputError:
    return InputError(f"{argument.name} is blank, and it is required. Fill it in: {argument.help}")


def element_shape(argument: Argument, grid: Grid) -> tuple[int, int]:
    rows, columns = len(grid), len(grid[0])
    if isinstance(argument, Number | Choice):
        return rows, columns
    return (1 if columns == 1 else rows), 1


def read_elements(argument: Argument, grid: Grid) -> Elements:
    shape = element_shape(argument, grid)
    if isinstance(argument, Number):
        return Elements(argument, shape, *_numbers(argument, grid))
    if isinstance(argument, Choice):
        return Elements(argument, shape, *_choices(argument, grid))
    return Elements(argument, shape, *_series(argument, grid, shape[0]))


def _read_grid(grid: Grid, place: Callable[[int, int], str]) -> tuple[Floats, dict[int, CannibalError]]:
    width = len(grid[0])
    if isinstance(grid, FloatGrid) and np.isfinite(block := np.array(grid, dtype=np.float64)).all():
        return block.ravel(), {}
    cells: list[Cell] = reduce(iadd, grid, [])
    if (values := plain_numbers(cells)) is not None:
        return values, {}
    everywhere = cache(lambda: decimal_marks(cells))
    if width == 1 or len(everywhere()) < 2:
        return read_numbers(cells, lambda i: place(*divmod(i, width)), everywhere)

    def read_column(column: int) -> tuple[Floats, dict[int, CannibalError]]:
        own = cells[column::width]
        return read_numbers(
            own, lambda row: place(row, column), cache(lambda: decimal_marks(own) or everywhere())
        )

    columns = [read_column(column) for column in range(width)]
    faults = {row * width + c: fault for c, (_, own) in enumerate(columns) for row, fault in own.items()}
    return np.column_stack([values for values, _ in columns]).ravel(), faults


def _numbers(argument: Number, grid: Grid) -> tuple[Floats, dict[int, CannibalError]]:
    values, faults = _read_grid(grid, lambda _row, _column: argument.name)
    blank = np.isnan(values)
    if argument.default is not None:
        values[blank] = argument.default
    elif blank.any():
        faults = dict.fromkeys(np.flatnonzero(blank).tolist(), blank_error(argument)) | faults
    return values, faults


def _choices(argument: Choice, grid: Grid) -> tuple[Floats, dict[int, CannibalError]]:
    known = {word.upper(): i for i, word in enumerate(argument.choices)}
    known |= {alias.upper(): known[word.upper()] for alias, word in argument.aliases.items()}

    @cache
    def position(cell: Cell) -> int | CannibalError:
        if is_error(cell):
            return passed_through(str(cell), argument.name)
        if is_blank(cell):
            return blank_error(argument) if argument.default is None else known[argument.default.upper()]
        if text_of(cell).upper() in known:
            return known[text_of(cell).upper()]
        return InputError(
            f"{argument.name} is {quoted(cell)}, which is unknown. Use one of {', '.join(argument.choices)}."
        )

    found = list(map(position, chain.from_iterable(grid)))
    values = np.array([item if isinstance(item, int) else 0 for item in found], dtype=np.float64)
    return values, {i: item for i, item in enumerate(found) if isinstance(item, CannibalError)}


def _series(argument: Argument, grid: Grid, parts: int) -> tuple[Floats, dict[int, CannibalError]]:
    upright = len(grid[0]) == 1
    grid = grid if isinstance(grid, FloatGrid) else list(map(dashes_as_zero, grid))
    values, by_cell = _read_grid(grid, lambda r, c: f"{argument.name} in period {(r if upright else c) + 1}")
    block = values.reshape(parts, -1)
    faults: dict[int, CannibalError] = {}
    for index in sorted(by_cell):
        faults.setdefault(index // block.shape[1], by_cell[index])
    blank = blank_error(argument)
    for part in np.flatnonzero(np.isnan(block).all(axis=1)).tolist():
        faults.setdefault(part, blank)
    block[np.isnan(block)] = 0
    return block, faults
