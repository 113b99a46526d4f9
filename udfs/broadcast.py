"""Ranges in place of numbers, as Excel broadcasts them, with each bad element spoiling only its cell."""

import math
import sys
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from cannibal_core import CannibalError, RangeError
from cannibal_core.checks import Ints
from udfs.cells import CellError, error_code
from udfs.declare import Choice
from udfs.reading.arguments import Elements

SMALLEST = sys.float_info.min  # Excel holds nothing nearer to 0, and no -0.
NOT_FINITE = "The result is too large or too small for a cell to hold. Check the size of the inputs."


class Broadcast:
    """The cells of one call, numbered row by row, and their results as they become known."""

    def __init__(
        self, inputs: Sequence[Elements], shape: tuple[int, int], periods: int | None = None
    ) -> None:
        self.inputs, self.shape = inputs, shape
        size = shape[0] * shape[1]
        self.results: NDArray[np.object_] = np.empty(
            size if periods is None else (size, periods), dtype=object
        )
        self.open = np.ones(size, dtype=bool)
        self._first: tuple[int, str] | None = None
        self._sources = [self._locate(elements) for elements in inputs]
        # An error that is already in an input outranks a fault of another argument, as in Excel.
        for passing in (True, False):
            for elements, source in zip(inputs, self._sources, strict=True):
                self._spoil_unread(elements, source, passing)

    @property
    def reason(self) -> str | None:
        """Why the first spoilt cell is spoilt."""
        if self._first is None:
            return None
        cell, message = self._first
        row, column = divmod(cell, self.shape[1])
        places = [f"row {row + 1}"] * (self.shape[0] > 1) + [f"column {column + 1}"] * (self.shape[1] > 1)
        return f"In {', '.join(places)} of the result: {message}" if places else message

    def run_together(self, body: Callable[..., Any]) -> None:
        """Call ``body`` on arrays, once for each combination of choices."""
        group = np.zeros(self.open.size)
        for elements, source in zip(self.inputs, self._sources, strict=True):
            if isinstance(elements.argument, Choice):
                group = group * len(elements.argument.choices) + elements.values[source]
        for key in set(group[self.open].tolist()):
            while (cells := np.flatnonzero(self.open & (group == key))).size:
                try:
                    self._store(cells, np.asarray(body(**self._arguments(cells))))
                except CannibalError as error:
                    where = error.where
                    if where is None:
                        raise
                    if where.shape[:1] == cells.shape:
                        cells = cells[where.reshape(cells.size, -1).any(axis=1)]
                    self._spoil(cells, error)

    def run_apart(self, body: Callable[..., Any]) -> None:
        """Call ``body`` on plain numbers, once for each cell."""
        for cell in np.flatnonzero(self.open).reshape(-1, 1):
            try:
                self._store(cell, np.asarray(body(**self.plain_arguments(int(cell[0])))))
            except CannibalError as error:
                self._spoil(cell, error)

    def plain_arguments(self, cell: int) -> dict[str, Any]:
        arguments = self._arguments(np.array([cell]))
        return {
            name: v if isinstance(v, str) else v[0] if v.ndim > 1 else v.item()
            for name, v in arguments.items()
        }

    def _arguments(self, cells: Ints) -> dict[str, Any]:
        arguments: dict[str, Any] = {}
        for elements, source in zip(self.inputs, self._sources, strict=True):
            argument, values = elements.argument, elements.values[source[cells]]
            chosen = argument.choices[int(values[0])] if isinstance(argument, Choice) else values
            arguments[argument.python_name] = chosen
        return arguments

    def _locate(self, elements: Elements) -> Ints:
        """Which of an argument's elements each cell takes."""
        rows, columns = elements.shape
        if rows * columns == 1:
            return np.zeros(self.open.size, dtype=np.int64)
        row, column = np.divmod(np.arange(self.open.size), self.shape[1])
        beyond = ((row >= rows) & (rows > 1)) | ((column >= columns) & (columns > 1))
        if beyond.any():
            message = (
                f"{elements.argument.name} is {rows} by {columns}, and the other ranges reach "
                f"{self.shape[0]} by {self.shape[1]}. Make them the same size."
            )
            self._spoil(np.flatnonzero(beyond & self.open), CellError("#N/A", message))
        return np.asarray(np.minimum(row, rows - 1) * columns + np.minimum(column, columns - 1))

    def _spoil_unread(self, elements: Elements, source: Ints, passing: bool) -> None:
        by_code: dict[str, list[int]] = {}
        for index, fault in elements.faults.items():
            if isinstance(fault, CellError) == passing:
                by_code.setdefault(error_code(fault), []).append(index)
        for indices in by_code.values():
            cells = np.flatnonzero(self.open & np.isin(source, indices))
            if cells.size:
                self._spoil(cells, elements.faults[int(source[cells[0]])])

    def _store(self, cells: Ints, values: NDArray[Any]) -> None:
        values = np.broadcast_to(values, (cells.size, *self.results.shape[1:]))
        if values.dtype.kind in "fiu":
            values = np.where(np.abs(values) < SMALLEST, 0.0, values)
            good = np.isfinite(values).reshape(cells.size, -1).all(axis=1)
        else:
            good = np.array([isinstance(value, str) or math.isfinite(value) for value in values])
        self.results[cells] = values
        self.open[cells] = False
        self._spoil(cells[~good], RangeError(NOT_FINITE))

    def _spoil(self, cells: Ints, error: CannibalError) -> None:
        if not cells.size:
            return
        self.results[cells] = error_code(error)
        self.open[cells] = False
        if self._first is None or cells[0] < self._first[0]:
            self._first = int(cells[0]), str(error)
