"""Our own functions, as a formula calls them. They have errors as text, and ranges as lists of rows."""

from collections.abc import Callable
from typing import Any

from cannibal_hosts.embedded import redating
from cannibal_hosts.embedded.cells import Ref, Refs, Value
from cannibal_hosts.embedded.values import Array, Untrusted, check_size, rows_of
from cannibal_hosts.files.xlsx.areas import LAST_ROW
from cannibal_hosts.files.xlsx.results import Where
from cannibal_hosts.files.xlsx.sheet import CellValue, ErrorValue
from udfs.cells import ERROR_NUMBERS, Grid
from udfs.declare import FUNCTIONS, Function
from udfs.evaluate import Outcome, evaluate

#: What works out a call, given its cell, the function and the arguments.
Caller = Callable[[Where, Function, list[Any]], Outcome]


class OurCalls:
    """A formula may be started several times, so each of its calls is remembered.

    ``reasons`` explain the first error of a call in each cell, and ``doubts`` are about its dates.
    """

    def __init__(self, caller: Caller | None, *, from_1904: bool) -> None:
        self._from_1904 = from_1904
        self._caller: Caller = caller or (lambda _, function, arguments: evaluate(function, arguments))
        self._made: dict[tuple[Where, str], list[tuple[list[Any], CellValue | Array, str | None]]] = {}
        self.reasons: dict[Where, str] = {}
        self.doubts: dict[Where, str] = {}

    def call(self, where: Where, name: str, values: list[Value]) -> CellValue | Array:
        arguments = [_argument(value) for value in values]
        if self._from_1904:
            pairs = zip(values, arguments, strict=True)
            arguments = [
                redating.Redated(ref, cells) if isinstance(ref, Ref) else cells for ref, cells in pairs
            ]
            if doubt := redating.doubt(FUNCTIONS[name], values, arguments):
                self.doubts[where] = doubt
        made = self._made.setdefault((where, name), [])
        earlier = next((call for call in made if call[0] == arguments), None)
        if earlier is None:
            outcome = self._caller(where, FUNCTIONS[name], arguments)
            made.append(earlier := (arguments, _result(outcome.value), outcome.reason))
        _, result, reason = earlier
        if reason:
            self.reasons.setdefault(where, reason)
        return result


def _argument(value: Value) -> Any:
    if isinstance(value, Refs):
        raise Untrusted("it gives one of Cannibal's functions several ranges as one argument")
    if isinstance(value, Ref):
        value = value.sheet.value(value.area[:2]) if value.area.cells == 1 else value.read()
    if isinstance(value, Array):
        return value.derived(_grid)
    return value.code if isinstance(value, ErrorValue) else value


def _grid(array: Array) -> Grid:
    """A whole column ends where the sheet does, as it does in the add-ins."""
    if array.height == LAST_ROW and array.listed_rows < LAST_ROW:
        cells = array.cells[: -array.width] or array.cells
    else:
        check_size(array.height * array.width)
        cells = array.all_cells()
    if ErrorValue in set(map(type, cells)):
        cells = [cell.code if isinstance(cell, ErrorValue) else cell for cell in cells]
    return rows_of(cells, array.width)


def _result(value: Any) -> CellValue | Array:
    if isinstance(value, list):
        return Array([_cell(cell) for row in value for cell in row], len(value[0]))
    return _cell(value)


def _cell(cell: float | str | None) -> CellValue:
    if isinstance(cell, str):
        return ErrorValue(cell) if cell in ERROR_NUMBERS else cell
    return float(cell or 0)
