"""Sums, counts and ranks of many cells."""

import math
import operator
from bisect import bisect_left, bisect_right
from collections.abc import Callable
from functools import partial, reduce

from cannibal_hosts.embedded.builtins import statistics
from cannibal_hosts.embedded.cells import Ref, Refs, Value
from cannibal_hosts.embedded.operators import last_sum
from cannibal_hosts.embedded.values import (
    DIV0,
    NA,
    NUM,
    VALUE,
    Array,
    Failure,
    Untrusted,
    aligned,
    check_size,
    finite,
    no_error,
    rows_of,
    to_flag,
    to_number,
)
from cannibal_hosts.files.xlsx.sheet import CellValue, ErrorValue, is_on

_WIDE = 100  # Columns. A wider range, such as A:ZZ, is mostly blank, and quicker to read by its filled cells.


def listed_cells(argument: Array | Ref | Refs) -> list[CellValue]:
    """An argument's cells, which may leave out blank ones. In a calculated array, a blank has become 0."""
    if isinstance(argument, Refs):
        return [cell for ref in argument for cell in listed_cells(ref)]
    if isinstance(argument, Array):
        return [0.0 if cell is None else cell for cell in argument.all_cells()]
    if argument.area.shape[1] > _WIDE:
        return argument.sheet.values(argument.area)
    return argument.read().cells


def numbers_among(cells: list[CellValue]) -> list[float]:
    """Text, flags and blanks are passed over. The first error is the result."""
    numbers = [cell for cell in cells if type(cell) is float]
    if len(numbers) < len(cells) and ErrorValue in map(type, cells):
        raise Failure(next(cell for cell in cells if isinstance(cell, ErrorValue)))
    return numbers


def numbers_in(*arguments: Value) -> list[float]:
    """A range gives only its numbers, but a value that is typed in is converted: SUM("2",TRUE) is 3."""
    numbers = []
    for argument in arguments:
        if isinstance(argument, Array | Ref | Refs):
            numbers += numbers_among(listed_cells(argument))
        elif argument is None:
            raise Untrusted("a lookup gives it a blank, which may count as 0 or not at all")
        else:
            numbers.append(to_number(argument))
    return numbers


def total(numbers: list[float]) -> float:
    """From left to right, as Excel adds. Python's sum() is more exact than that."""
    return last_sum(reduce(operator.add, numbers[:-1], 0.0), numbers[-1]) if numbers else 0.0


def mean(numbers: list[float]) -> float:
    if not numbers:
        raise Failure(DIV0)
    return finite(total(numbers) / len(numbers))


def largest(numbers: list[float]) -> float:
    return max(numbers, default=0.0)


def smallest(numbers: list[float]) -> float:
    return min(numbers, default=0.0)


def product(numbers: list[float]) -> float:
    return finite(math.prod(numbers)) if numbers else 0.0


def sum_of_squares(numbers: list[float]) -> float:
    return total([number * number for number in numbers])


def count(*arguments: Value) -> float:
    found = 0
    for argument in arguments:
        if isinstance(argument, Array | Ref | Refs):
            found += sum(type(cell) is float for cell in listed_cells(argument))
        elif isinstance(argument, str) or argument is None:
            raise Untrusted("it gives COUNT a text or a blank that is not in a range")
        else:
            found += not isinstance(argument, ErrorValue)
    return float(found)


def count_filled(*arguments: Value) -> float:
    if any(argument is None for argument in arguments):
        raise Untrusted("a lookup gives it a blank, which may count or not")
    lists = [listed_cells(a) if isinstance(a, Array | Ref | Refs) else [a] for a in arguments]
    return float(sum(len(cells) - cells.count(None) for cells in lists))


def count_blank(ref: Ref) -> float:
    return float(ref.area.cells - sum(cell not in (None, "") for cell in listed_cells(ref)))


def flags_in(*arguments: Value) -> list[bool]:
    """For AND and OR. A range gives its numbers and flags."""
    flags = []
    for argument in arguments:
        if isinstance(argument, Array | Ref | Refs):
            cells = map(no_error, listed_cells(argument))
            flags += [bool(cell) for cell in cells if isinstance(cell, float | bool)]
        elif isinstance(argument, str) or argument is None:
            raise Untrusted("it takes a text or a blank for TRUE or FALSE")
        else:
            flags.append(to_flag(argument))
    if not flags:
        raise Failure(VALUE)
    return flags


def _in_order(array: Array) -> list[float]:
    return sorted(numbers_among(array.cells if array.on_sheet else listed_cells(array)))


def kth(array: Array, k: float, *, from_top: bool) -> float:
    """LARGE or SMALL."""
    if not k.is_integer():
        raise Untrusted("LARGE and SMALL round a fractional rank in ways of their own")
    numbers = array.derived(_in_order)
    if not 1 <= k <= len(numbers):
        raise Failure(NUM)
    return numbers[-int(k) if from_top else int(k) - 1]


def rank(number: CellValue, ref: Ref, ascending: bool = False) -> float:
    if not isinstance(no_error(number), float):
        raise Untrusted("it ranks something that is no number")
    try:
        numbers = ref.read().derived(_in_order)
    except Failure:
        raise Untrusted("it ranks a number among errors") from None
    below, up_to = bisect_left(numbers, to_number(number)), bisect_right(numbers, to_number(number))
    if below == up_to:
        raise Failure(NA)
    return 1.0 + (below if ascending else len(numbers) - up_to)


def sum_of_products(*arrays: Array) -> float:
    """Whatever is no number counts as 0."""
    if any(array.shape == (1, 1) and type(no_error(array.cells[0])) is not float for array in arrays):
        raise Untrusted("it gives SUMPRODUCT a single cell that is no number")
    factors = aligned(arrays)
    for array in factors:
        numbers_among(array.cells)  # Raises its first error.
    columns = [[cell if type(cell) is float else 0.0 for cell in array.cells] for array in factors]
    products = list(map(math.prod, zip(*columns, strict=True)))
    first = factors[0]
    unlisted = sum(products[-first.width :]) * (first.height - first.listed_rows)
    return finite(reduce(operator.add, products) + unlisted)


def matrix_product(left: Array, right: Array) -> Array:
    for array in (left, right):
        if len(numbers_among(array.cells)) < len(array.cells):
            raise Failure(VALUE)
    if left.width != right.height:
        raise Failure(VALUE)
    check_size(left.height * left.width * right.width)
    rows = rows_of(numbers_among(left.all_cells()), left.width)
    numbers = numbers_among(right.all_cells())
    columns = [numbers[start :: right.width] for start in range(right.width)]
    cells: list[CellValue] = [
        finite(reduce(operator.add, map(operator.mul, row, column))) for row in rows for column in columns
    ]
    return Array(cells, right.width)


_COUNT, _COUNT_FILLED = 2, 3
_WITHOUT_HIDDEN = 100  # Added to SUBTOTAL's first argument.
_SUBTOTALS: dict[int, Callable[[list[float]], float]] = {
    1: mean,
    4: largest,
    5: smallest,
    6: product,
    7: partial(statistics.deviation, of_sample=True),
    8: partial(statistics.deviation, of_sample=False),
    9: total,
    10: partial(statistics.variance, of_sample=True),
    11: partial(statistics.variance, of_sample=False),
}


def subtotal(kind: int, *refs: Ref) -> float:
    """It leaves out other subtotals and filtered rows, and from 101 up also rows that were hidden by hand."""
    without_hidden = kind > _WITHOUT_HIDDEN
    kind -= _WITHOUT_HIDDEN * without_hidden
    cells = [
        value
        for ref in refs
        for place, value in ref.sheet.filled(ref.area).items()
        if place not in ref.sheet.subtotals and _is_counted(ref, place[0], without_hidden)
    ]
    if kind == _COUNT:
        return float(sum(type(cell) is float for cell in cells))
    if kind == _COUNT_FILLED:
        return float(len(cells))
    if kind not in _SUBTOTALS:
        raise Failure(VALUE)
    return _SUBTOTALS[kind](numbers_among(cells))


def _is_counted(ref: Ref, row: int, without_hidden: bool) -> bool:
    sheet = ref.sheet
    if row not in sheet.stored.hidden_rows:
        return True
    if without_hidden or any(area.top < row <= area.bottom for area in sheet.filters):
        return False
    if sheet.filters or is_on(sheet.stored.setting("filterMode")):
        raise Untrusted("the file does not say whether a filter hid the rows in its SUBTOTAL")
    return True
