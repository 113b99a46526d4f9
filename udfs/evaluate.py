"""One call of a declared function: cells in, and a value and the reason for any error out."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import chain, repeat
from typing import Any, NamedTuple

import numpy as np

from cannibal_core import CannibalError, InputError, RangeError
from cannibal_core.limits import within
from cannibal_core.notices import Notice
from udfs.broadcast import NOT_FINITE, SMALLEST, Broadcast
from udfs.cells import MAX_RANGE_CELLS, Grid, Value, all_blank, error_code, is_error, passed_through, to_grid
from udfs.declare import MAX_BROADCAST_CELLS, Function, Range, Returns, Series
from udfs.reading.arguments import blank_error, element_shape, read_elements

FAULT = "Cannibal has a fault here"
MAX_TABLE_TEXT = 255  # Longer text in an array turns Excel's whole result into #VALUE!.


@dataclass(frozen=True)
class Outcome:
    """``value`` is what the sheet shows. ``reason`` explains its first error, if it has one."""

    value: Value
    reason: str | None = None


class WideTable(NamedTuple):
    """What a function's body returns where its input decides the columns that follow the declared ones."""

    more_columns: Sequence[str]
    rows: Iterable[Sequence[Any]]


def warning_rows(warnings: Iterable[Notice]) -> list[list[str]]:
    """The rows of any function's table of warnings."""
    return [[notice.text] for notice in warnings] or [["none"]]


def evaluate(function: Function, arguments: Sequence[object]) -> Outcome:
    """Never raises. Arguments that are left off the end count as blank."""
    try:
        with np.errstate(all="ignore"):
            return _evaluate(function, [to_grid(argument) for argument in arguments])
    except CannibalError as error:
        if isinstance(error, RangeError) and any(getattr(a, "untouched", False) for a in function.arguments):
            # A range that is too large to pass on is the reason that EXPLAIN gives.
            return Outcome(str(error))
        return Outcome(error_code(error), str(error))
    except MemoryError:
        return Outcome("#NUM!", "The computer has too little memory for this. Use a smaller range.")
    except Exception as error:
        return Outcome("#VALUE!", f"{FAULT} ({type(error).__name__}: {error}). Please report it.")


def _evaluate(function: Function, grids: list[Grid]) -> Outcome:
    count = len(function.arguments)
    if not all(map(_is_empty, grids[count:])):
        raise InputError(f"{function.name} takes at most {count} arguments. Use {function.signature}.")
    given: list[tuple[Any, Grid]] = list(
        zip(function.arguments, chain(grids, repeat([[None]])), strict=False)
    )
    spread = [(argument, grid) for argument, grid in given if not isinstance(argument, Range)]
    shape = _result_shape(function, spread)
    series = next((grid for argument, grid in spread if isinstance(argument, Series)), [[None]])
    upright = len(series[0]) == 1
    periods = len(series) if upright else len(series[0])
    if shape[0] * shape[1] * periods > MAX_RANGE_CELLS:
        raise RangeError(
            f"This asks for more than the limit of {MAX_RANGE_CELLS:,} periods. Use smaller ranges."
        )

    inputs = [read_elements(argument, grid) for argument, grid in spread]
    cells = Broadcast(inputs, shape, periods if function.returns is Returns.PERIODS else None)
    if cells.open.any():
        ranges = {a.python_name: _whole(a, grid) for a, grid in given if isinstance(a, Range)}
        body = (
            partial(function.body, function.read(**ranges))
            if function.read
            else partial(function.body, **ranges)
        )
        if function.returns is Returns.TABLE:
            result = body(**cells.plain_arguments(0))
            more_columns, rows = result if isinstance(result, WideTable) else ((), result)
            return _table([[*function.columns, *more_columns], *rows])
        if function.returns is Returns.ONE_CELL:
            cells.run_apart(body)
        else:
            cells.run_together(body)

    if cells.open.size == 1 and cells.reason:
        return Outcome(str(cells.results.flat[0]), cells.reason)
    results = cells.results.reshape(shape[0], -1)
    if function.returns is Returns.PERIODS and upright:
        results = results.T
    return Outcome(results.item() if results.size == 1 else results.tolist(), cells.reason)


def _is_empty(grid: Grid) -> bool:
    return all_blank(chain.from_iterable(grid))


def _whole(argument: Range, grid: Grid) -> Grid | None:
    if argument.untouched:
        return grid
    if _is_empty(grid):
        if argument.required:
            raise blank_error(argument)
        return None
    if len(grid) == len(grid[0]) == 1 and is_error(grid[0][0]):
        raise passed_through(grid[0][0], argument.name)
    return grid


def _result_shape(function: Function, spread: list[tuple[Any, Grid]]) -> tuple[int, int]:
    rows = columns = 1
    for argument, grid in spread:
        height, width = element_shape(argument, grid)
        if function.returns is Returns.TABLE and height * width > 1:
            raise InputError(
                f"{function.name} returns a table, so {argument.name} must be one value, "
                f"not {height * width}. Use one formula for each."
            )
        if function.returns is Returns.PERIODS and width > 1:
            raise InputError(
                f"{argument.name} has {width} columns. Give one value, or a column with one a part."
            )
        rows, columns = max(rows, height), max(columns, width)
    if rows * columns > function.max_cells:
        raise RangeError(
            f"This asks {function.name} for {rows * columns:,} results, past the limit of "
            f"{function.max_cells:,} in one formula. Use smaller ranges."
        )
    return rows, columns


def _table(rows: Sequence[Sequence[Any]]) -> Outcome:
    within(len(rows), MAX_BROADCAST_CELLS, "rows for its result", "Split the list.")
    table: Grid = [list(map(_table_cell, row)) for row in rows]
    spoilt = next((i for i, row in enumerate(table, 1) if "#NUM!" in row), None)
    return Outcome(table, f"In row {spoilt} of the result: {NOT_FINITE}" if spoilt else None)


def _table_cell(cell: Any) -> float | str:
    if type(cell) is int or (type(cell) is float and SMALLEST <= cell < math.inf):  # Nearly every cell.
        return cell
    if isinstance(cell, str):
        return str(cell) if len(cell) <= MAX_TABLE_TEXT else cell[: MAX_TABLE_TEXT - 3] + "..."
    if isinstance(cell, int | np.integer):
        return int(cell)
    if not math.isfinite(cell):
        return "#NUM!"
    return float(cell) if abs(cell) >= SMALLEST else 0.0
