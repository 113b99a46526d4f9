"""Cells as every host hands them over, and spreadsheet errors.

An error travels as its text, such as ``"#NUM!"``. Each host turns that into its own true error.
"""

import datetime
import math
from collections.abc import Iterable, Sequence
from decimal import Decimal
from itertools import chain
from typing import Any

import numpy as np

from cannibal_core import CannibalError, RangeError

Cell = float | str | bool | datetime.datetime | None
Grid = list[list[Any]]
Value = float | str | Grid

#: Each error's number in Excel's XlCVError enumeration.
ERROR_NUMBERS = {
    "#NULL!": 2000,
    "#DIV/0!": 2007,
    "#VALUE!": 2015,
    "#REF!": 2023,
    "#NAME?": 2029,
    "#NUM!": 2036,
    "#N/A": 2042,
    "#GETTING_DATA": 2043,
    "#SPILL!": 2045,
    "#CONNECT!": 2046,
    "#BLOCKED!": 2047,
    "#UNKNOWN!": 2048,
    "#FIELD!": 2049,
    "#CALC!": 2050,
    "#BUSY!": 2051,
}
# COM delivers an error as the integer 0x800A0000 + its number, and every real number as a float.
_COM_ERRORS = {number + 0x800A0000 - 2**32: code for code, number in ERROR_NUMBERS.items()}
_PLAIN = {float, str, bool, type(None)}

MAX_RANGE_CELLS = 20_000_000
_MOST_NAMED = 5  # The rows, columns or parts that one sentence names before it counts the rest.


class FloatGrid(list[list[Any]]):
    """A grid that is known to hold only floats, so that its cells need not be looked at again."""


class CellError(CannibalError):
    """An error that keeps its own code, such as one that was already in an input."""

    def __init__(self, code: str, message: str) -> None:
        super().__init__(message)
        self.code = code


def error_code(error: CannibalError) -> str:
    if isinstance(error, CellError):
        return error.code
    return "#NUM!" if isinstance(error, RangeError) else "#VALUE!"


def is_error(cell: object) -> bool:
    return isinstance(cell, str) and cell in ERROR_NUMBERS


def is_blank(cell: object) -> bool:
    return cell is None or (isinstance(cell, str) and not cell.strip())


def all_blank(cells: Iterable[object]) -> bool:
    return all(map(is_blank, cells))


def passed_through(code: str, place: str) -> CellError:
    return CellError(code, f"{place} holds the error {code}. Mend that cell first.")


def text_of(cell: Cell) -> str:
    """A cell as a label: 5001 is "5001", and "00123" keeps its zeros."""
    if cell is None:
        return ""
    if isinstance(cell, bool):
        return str(cell).upper()
    if isinstance(cell, float):
        return str(int(cell)) if cell.is_integer() and abs(cell) < 1e21 else f"{cell:.15g}"
    if isinstance(cell, datetime.datetime):
        return cell.isoformat(" ").removesuffix(" 00:00:00")
    return str(cell).strip()


def quoted(cell: Cell) -> str:
    """A cell as a message cites it, on one short line."""
    text = " ".join(text_of(cell).split())
    return f'"{text[:57]}..."' if len(text) > 60 else f'"{text}"'


def first_few(items: Sequence[object]) -> str:
    """A list that is short enough for a sentence.

    >>> first_few(range(1, 9))
    '1, 2, 3, 4, 5 and 3 more'
    """
    named = ", ".join(map(str, items[:_MOST_NAMED]))
    return named if len(items) <= _MOST_NAMED else f"{named} and {len(items) - _MOST_NAMED:,} more"


def counted(number: float, noun: str) -> str:
    """A number with its noun.

    >>> counted(1, "row"), counted(1200, "row")
    ('1 row', '1,200 rows')
    """
    return f"{number:,.10g} {noun}{'' if number == 1 else 's'}"


def to_grid(value: object) -> Grid:
    """Any argument as equal rows of cells. One value is one cell, and a flat list is one row."""
    if isinstance(value, np.ndarray):
        _check_size(value.size)
        value = value.tolist()
    if not isinstance(value, list | tuple):
        return [[_to_cell(value)]]
    nested = (list, tuple, np.ndarray)
    rows: list[Any] = [value]
    if any(isinstance(row, nested) for row in value):
        rows = [row if isinstance(row, nested) else [row] for row in value]
    width = max(1, max(map(len, rows)))
    _check_size(width * len(rows))
    if (kinds := set(map(type, chain.from_iterable(rows)))) <= _PLAIN:
        if set(map(type, rows)) == {list} and set(map(len, rows)) == {width}:
            return FloatGrid(rows) if kinds == {float} else rows
        return [[*row, *[None] * (width - len(row))] for row in rows]
    # Small whole numbers are the usual other kind, and skip the call.
    return [
        [float(v) if type(v) is int and 0 <= v < 1e15 else _to_cell(v) for v in row]
        + [None] * (width - len(row))
        for row in rows
    ]


def _check_size(cells: int) -> None:
    if cells > MAX_RANGE_CELLS:
        raise RangeError(
            f"A range has {cells:,} cells, past the limit of {MAX_RANGE_CELLS:,}. Select only the data."
        )


def _to_cell(value: Any) -> Cell:
    if type(value) in _PLAIN:
        return value  # type: ignore[no-any-return]
    if isinstance(value, bool | np.bool_):
        return bool(value)
    if isinstance(value, int) and value in _COM_ERRORS:
        return _COM_ERRORS[value]
    if isinstance(value, int | float | np.integer | np.floating | Decimal):
        try:
            return float(value)
        except OverflowError:
            return math.inf if value > 0 else -math.inf
        except ValueError:
            return math.nan
    if isinstance(value, datetime.datetime):
        return value.replace(tzinfo=None)
    if isinstance(value, datetime.date):
        return datetime.datetime(value.year, value.month, value.day)
    if isinstance(value, datetime.timedelta):  # As a clock shows it, so that 1:30 is never taken for 0.06.
        minutes, seconds = divmod(round(abs(value.total_seconds())), 60)
        return f"{'-' * (value.days < 0)}{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    return str(value)
