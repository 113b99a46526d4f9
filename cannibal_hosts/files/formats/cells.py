"""What every format's reader gives, and the pieces that they share."""

import datetime
import re
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from cannibal_core.limits import within
from udfs.cells import MAX_RANGE_CELLS, Grid

#: Stands for a formula that has no stored value. As text it is refused wherever a figure is needed.
UNCALCULATED = "(a formula that was never calculated)"


@dataclass
class SheetCells:
    """Rows and columns count from 0. The rows may differ in length.

    ``merged_down`` has the row and column of each cell that is merged with one below it.
    """

    rows: Grid = field(default_factory=list)
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    merged_down: set[tuple[int, int]] = field(default_factory=set)
    _width: int = 0

    def put(self, row: int, column: int, value: Any) -> None:
        if value is None or value == "":
            return
        if row >= len(self.rows) or column >= self._width:
            self._width = max(self._width, column + 1)
            check_extent(max(row + 1, len(self.rows)), self._width)
            self.rows.extend([] for _ in range(row + 1 - len(self.rows)))
        cells = self.rows[row]
        cells.extend([None] * (column + 1 - len(cells)))
        cells[column] = value


@dataclass(frozen=True)
class ListedSheet:
    """A sheet of a workbook. Its cells are read only if they are asked for."""

    name: str
    hidden: bool
    read: Callable[[], SheetCells]


def check_extent(rows: int, columns: int) -> None:
    within(rows * columns, MAX_RANGE_CELLS, "cells on one sheet", "Save only the table.")


def whole_number(text: str | None, default: int) -> int:
    """An attribute that counts rows or columns."""
    number = default if text is None else int(text)
    if number < 0:
        raise ValueError(f"{number} is no count")
    return number


def as_duration(days: float) -> datetime.timedelta | float:
    """A number that a sheet shows as a time. One that no duration could be stays as it is."""
    return datetime.timedelta(days) if abs(days) < datetime.timedelta.max.days else days


def with_zeros(value: Any, number_format: str | None) -> Any:
    r"""A whole number under a format of zeros, as the text that it shows. Anything else stays as it is.

    >>> with_zeros(123.0, "00000"), with_zeros(1560012345678.0, r"0000\-00\-000\-0000"), with_zeros(1.5, "00")
    ('00123', '1560-01-234-5678', 1.5)
    """
    if not number_format or not number_format.startswith("00"):
        return value
    if type(value) not in (int, float) or value < 0 or value % 1:
        return value
    pattern = re.sub(r'[\\"]', "", number_format)
    places = pattern.count("0")
    digits = f"{int(value):0{places}}"
    if not re.fullmatch("[0-]+", pattern) or len(digits) > places:
        return value
    return pattern.replace("0", "{}").format(*digits)
