"""The values that a formula works with, and Excel's conversions between them.

Here and in every function, a case that is not known to agree with Excel raises ``Untrusted``.
"""

import math
import re
from collections.abc import Callable, Sequence
from decimal import Decimal
from typing import Any, TypeVar

from cannibal_hosts.files.xlsx.sheet import CellValue, ErrorValue
from udfs.cells import quoted

DIV0, NA, NAME = ErrorValue("#DIV/0!"), ErrorValue("#N/A"), ErrorValue("#NAME?")
NULL, NUM, REF, VALUE = ErrorValue("#NULL!"), ErrorValue("#NUM!"), ErrorValue("#REF!"), ErrorValue("#VALUE!")

MAX_ARRAY_CELLS = 20_000_000
LONGEST_TEXT = 32_767  # What a cell holds.
DIGITS = 15  # Excel shows, compares and rounds this many significant digits.
_SMALLEST = 2.2250738585072014e-308  # Excel has no denormal numbers.
_LONGEST_PLAIN_NUMBER = 20  # Characters. Excel writes a longer number with an exponent.
_NEARLY_WHOLE = 1e-6  # Some functions take 2.9999999 for 3, and others for 2.

MONTHS = (
    *("January", "February", "March", "April", "May", "June"),
    *("July", "August", "September", "October", "November", "December"),
)
_PLAIN_NUMBER = re.compile(r" *([+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]{1,2})?)(%?) *")
_MAY_BE_THOUSANDS = re.compile(r" *[+-]?[1-9][0-9]{0,2}\.[0-9]{3} *")  # "1.200" is 1200 in German.
_AMOUNT = r"[(+\-$€£¥\s]*[\d.,][\d.,'\s]*(?:e[+-]?\d+)?[%$€£¥)\-\s]*"
_DATE_PART = (
    rf"(?:\d{{1,2}}(?!\d)|(?:19|[2-9]\d)\d\d|(?:{'|'.join(name[:3] for name in MONTHS)})[a-z]{{0,6}})"
)
_DATE = rf"{_DATE_PART}(?:[-/.,\s]*{_DATE_PART}){{1,2}}"
_TIME = r"\d+(?::[\d:.]*(?:\s*[ap]m?)?|\s+[ap]m?)"
_FOREIGN_DATE = r"\d{1,2}\W+[^\W\d]{3,9}\W+\d{2,4}"
_FRACTION = r"[+-]?\d+\s+\d+/\d+"
_REGIONAL_NUMBER = re.compile(
    rf"{_AMOUNT}|{_DATE}(?:\s+{_TIME})?|{_TIME}|{_FOREIGN_DATE}|{_FRACTION}", re.IGNORECASE
)
_LONGEST_REGIONAL_NUMBER = 60

T = TypeVar("T")


class Untrusted(Exception):
    """The result is not known to be Excel's. ``reason`` ends the sentence "not recalculated, since ...".

    ``likely`` is the error to show if the cell has no stored value.
    """

    def __init__(self, reason: str, likely: ErrorValue | None = None) -> None:
        super().__init__(reason)
        self.reason, self.likely = reason, likely


class Failure(Exception):
    """Excel's result is this error."""

    def __init__(self, error: ErrorValue) -> None:
        self.error = error


class Array:
    """A block of values, row by row.

    ``cells`` may stop short of ``height``: their last row then stands for all the rows from there down. So a
    whole column costs only what the sheet has in it.
    """

    def __init__(
        self, cells: list[CellValue], width: int, height: int = 0, *, on_sheet: bool = False
    ) -> None:
        self.cells, self.width, self.on_sheet = cells, width, on_sheet
        self.listed_rows = len(cells) // width
        self.height = height or self.listed_rows
        self._derived: dict[Callable[..., Any], Any] = {}

    @property
    def shape(self) -> tuple[int, int]:
        return self.height, self.width

    def at(self, row: int, column: int) -> CellValue:
        """One value, counting from 0."""
        return self.cells[min(row, self.listed_rows - 1) * self.width + column]

    def listing(self, rows: int) -> "Array":
        """The same array with at least this many rows listed."""
        if rows <= self.listed_rows:
            return self
        check_size(rows * self.width)
        cells = self.cells + self.cells[-self.width :] * (rows - self.listed_rows)
        return Array(cells, self.width, self.height, on_sheet=self.on_sheet)

    def all_cells(self) -> list[CellValue]:
        return self.listing(self.height).cells

    def derived(self, derive: Callable[["Array"], T]) -> T:
        """``derive(self)``, worked out once: a thousand lookups in one table share its index."""
        if derive not in self._derived:
            self._derived[derive] = derive(self)
        found: T = self._derived[derive]
        return found


def check_size(cells: int) -> None:
    if cells > MAX_ARRAY_CELLS:
        raise Untrusted(f"it works on {cells:,} cells at once, past the limit of {MAX_ARRAY_CELLS:,}")


def aligned(arrays: Sequence[Array]) -> list[Array]:
    """Arrays of one shape, with equally many rows listed."""
    if len({array.shape for array in arrays}) > 1:
        raise Failure(VALUE)
    rows = max(array.listed_rows for array in arrays)
    return [array.listing(rows) for array in arrays]


def spread(function: Callable[..., CellValue], operands: Sequence[CellValue | Array]) -> CellValue | Array:
    """Apply a function of single values to each cell. One row or column repeats, and a gap is #N/A."""

    def apply(*cells: CellValue) -> CellValue:
        try:
            return function(*cells)
        except Failure as failure:
            return failure.error

    arrays = [operand for operand in operands if isinstance(operand, Array)]
    if not arrays:
        return apply(*operands)  # type: ignore[arg-type]
    height, width = max(array.height for array in arrays), max(array.width for array in arrays)
    stretched = [stretch(operand, height, width) for operand in operands]
    return Array(list(map(apply, *(array.cells for array in aligned(stretched)))), width, height)


def stretch(value: CellValue | Array, height: int, width: int) -> Array:
    """A value or an array as it fills a block that is no smaller."""
    if not isinstance(value, Array):
        return Array([value] * width, width, height)
    cells = value.all_cells() + [NA] * value.width if 1 < value.height < height else value.cells
    if value.width < width:
        check_size(len(cells) // value.width * width)
        widened: list[CellValue] = [NA] * (len(cells) // value.width * width)
        for column in range(width if value.width == 1 else value.width):
            widened[column::width] = cells[column % value.width :: value.width]
        cells = widened
    return Array(cells, width, height)


def rows_of(cells: list[T], width: int) -> list[list[T]]:
    return [cells[start : start + width] for start in range(0, len(cells), width)]


def finite(value: float) -> float:
    """A result as Excel can hold it."""
    if not math.isfinite(value):
        raise Failure(NUM)
    return value if abs(value) >= _SMALLEST else 0.0


def shown(value: float) -> Decimal:
    """The decimal number that Excel takes a float for: 0.1 + 0.2 is 0.3."""
    return Decimal(f"{value:.{DIGITS}g}")


def no_error(value: CellValue) -> float | str | bool | None:
    if isinstance(value, ErrorValue):
        raise Failure(value)
    return value


def to_number(value: CellValue) -> float:
    """A blank is 0, TRUE is 1, and text is the number that it spells."""
    if type(value) is float:
        return value
    plain = no_error(value)
    if not isinstance(plain, str):
        return float(plain or 0)
    number = spelt_number(plain)
    if number is not None and not _MAY_BE_THOUSANDS.fullmatch(plain):
        return number
    if may_be_number(plain):
        raise Untrusted(f"the number in the text {quoted(plain)} depends on regional settings")
    raise Failure(VALUE)


def spelt_number(text: str) -> float | None:
    """The number in a text such as "12.5" or "7%"."""
    match = _PLAIN_NUMBER.fullmatch(text) if len(text) <= _LONGEST_REGIONAL_NUMBER else None
    if match is None or len(Decimal(match[1]).as_tuple().digits) > DIGITS:
        return None
    return float(Decimal(match[1]) / (100 if match[2] else 1))


def may_be_number(text: str) -> bool:
    """Whether some Excel reads it as an amount, a date or a time, as it may "1,200" or "3-4"."""
    text = text.strip()
    if len(text) > _LONGEST_REGIONAL_NUMBER:
        return text.isdecimal()
    return any(map(str.isdigit, text)) and _REGIONAL_NUMBER.fullmatch(text) is not None


def to_whole(value: CellValue) -> int:
    """A count or a position. Its fraction is dropped."""
    number = to_number(value)
    whole = int(number)
    if abs(number - whole) > 1 - _NEARLY_WHOLE or (number < 0 and number != whole):
        raise Untrusted(f"Excel may round {number!r} either way where it needs a whole number")
    return whole


def to_flag(value: CellValue) -> bool:
    plain = no_error(value)
    if not isinstance(plain, str):
        return bool(plain)
    if plain.upper() in ("TRUE", "FALSE"):
        return plain.upper() == "TRUE"
    raise Failure(VALUE)


def to_text(value: CellValue) -> str:
    """As ``&`` writes it."""
    plain = no_error(value)
    if isinstance(plain, bool):
        return str(plain).upper()
    if not isinstance(plain, float):
        return plain or ""
    digits = f"{shown(abs(plain)):f}"
    if len(digits) > _LONGEST_PLAIN_NUMBER or abs(plain) >= 10**DIGITS:
        raise Untrusted(f"it writes {plain:g} as text, which Excel may do with an exponent")
    return "-" + digits if plain < 0 else digits


def cell_text(text: str) -> str:
    """A result as a cell can hold it."""
    if len(text) > LONGEST_TEXT:
        raise Untrusted(f"it makes a text of over {LONGEST_TEXT:,} characters")
    return text
