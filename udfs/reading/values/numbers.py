"""Numbers, also where they are stored as text.

Text such as "1,200" or "1.200" reads two ways. Its decimal mark is decided once for its column: from
the cells there that read only one way, and failing that from the rest of the table.
"""

import math
import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from cannibal_core import CannibalError, InputError, RangeError
from cannibal_core.checks import Floats
from udfs.cells import Cell, is_blank, is_error, passed_through, quoted

#: Currency signs and codes in lower case, each with the sign that stands for it.
CURRENCIES = {
    **dict.fromkeys(["$", "us$", "a$", "c$", "usd", "cad", "aud", "nzd", "sgd"], "$"),
    **dict.fromkeys(["£", "gbp"], "£"),
    **dict.fromkeys(["€", "eur"], "€"),
    **dict.fromkeys(["¥", "jpy", "cny"], "¥"),
    **dict.fromkeys(["kr", "sek", "nok", "dkk"], "kr"),
    **dict.fromkeys(["₹", "inr"], "₹"),
    **dict.fromkeys(["₩", "krw"], "₩"),
    **dict.fromkeys(["zł", "pln"], "zł"),
    **{code: code for code in ["chf", "zar", "brl", "czk", "₪", "₺"]},
}
#: The signs that several currencies share, and those that say which dollar they are.
_SHARED_SIGNS = {"$", "¥", "kr"}
_DOLLARS = {"us$": "usd", "a$": "aud", "c$": "cad"}
_CURRENCY = "|".join(map(re.escape, sorted(CURRENCIES, key=len, reverse=True)))
_NUMBER = re.compile(
    rf"(?P<sign>[-+]?) ?(?P<before>{_CURRENCY})? ?(?P<late_sign>[-+]?) ?"
    r"(?P<digits>[0-9.,](?:[0-9.,' ]*[0-9.,])?)(?P<exponent>e[-+]?[0-9]{1,4})?"
    rf" ?(?:(?P<percent>%)|(?P<after>{_CURRENCY}))?(?P<last_sign>-?)"
)
_PLAIN_SIGNS = str.maketrans({"\u2212": "-", "\u2013": "-", "\u2019": "'", "\u200b": None, "\ufeff": None})
_DASH = re.compile(rf"\s*({_CURRENCY})?\s*[-\u2013\u2014]\s*({_CURRENCY})?\s*", re.IGNORECASE)
_LONGEST = 400
_CLOCK = re.compile(r"\s*(\d{1,7}):([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))?\s*")
#: What a result's cell says where it has no figure, since a blank would show as 0. It is read as a blank.
NOT_GIVEN = "not given"


def _digits_pattern(mark: str, group: str) -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}(?P<gap>[{group}' ])\d{{3}}(?:(?P=gap)\d{{3}})*"
    lakhs = r"|[1-9]\d?(?:,\d\d)+,\d{3}" if mark == "." else ""
    return re.compile(rf"(?:\d+|{grouped}{lakhs})(?:[{mark}]\d*)?|[{mark}]\d+")


_DIGITS = {".": _digits_pattern(".", ","), ",": _digits_pattern(",", ".")}


@dataclass(frozen=True)
class Reading:
    """What a text is worth under each decimal mark that fits it."""

    values: dict[str, float]
    percent: bool
    currency: str | None


@lru_cache(maxsize=65_536)
def parse(text: str) -> Reading | None:
    """``None`` where the text is no number under either mark."""
    if len(text) > _LONGEST:
        return None
    text = " ".join(text.translate(_PLAIN_SIGNS).lower().split()).removeprefix("'")
    bracketed = text.startswith("(") and text.endswith(")")
    match = _NUMBER.fullmatch(text[1:-1].strip() if bracketed else text)
    if not match:
        return None
    signs = match["sign"] + match["late_sign"] + match["last_sign"] + "-" * bracketed
    if len(signs) > 1 or (match["before"] and (match["after"] or match["percent"])):
        return None
    exponent = int((match["exponent"] or "e0")[1:]) - 2 * bool(match["percent"])
    values = {}
    for mark, pattern in _DIGITS.items():
        if pattern.fullmatch(match["digits"]):
            digits = re.sub(rf"[^\d{mark}]", "", match["digits"]).replace(",", ".")
            values[mark] = float(f"{signs}{digits}e{exponent}")
    currency = match["before"] or match["after"]
    return Reading(values, bool(match["percent"]), currency) if values else None


def currencies_differ(one: str, other: str) -> bool:
    """Of two signs or codes in ``CURRENCIES``. A bare $ may be any dollar."""
    sign = CURRENCIES[one]
    if sign != CURRENCIES[other]:
        return True
    return sign in _SHARED_SIGNS and len({_DOLLARS.get(code, code) for code in (one, other)} - {sign}) > 1


def is_dash(cell: object) -> bool:
    """Whether a cell is the accounting format's zero, as a CSV file holds it: " -  " or "$ -"."""
    return isinstance(cell, str) and len(cell) <= _LONGEST and _DASH.fullmatch(cell) is not None


def dashes_as_zero(cells: list[Cell]) -> list[Cell]:
    """The same list where it has no dash."""
    return replaced(cells, lambda text: 0.0 if is_dash(text) else text)


def replaced(cells: list[Cell], meaning: Callable[[str], Cell]) -> list[Cell]:
    """With each text's meaning in its place. The same list where that changes nothing."""
    texts = {cell for cell in set(cells) if isinstance(cell, str)} if str in set(map(type, cells)) else set()
    changes: dict[Cell, Cell] = {text: meant for text in texts if (meant := meaning(text)) != text}
    return [changes.get(cell, cell) for cell in cells] if changes else cells


def rough_number(cell: Cell) -> float:
    """A cell's number under either decimal mark, or NaN. It is for evidence, and never for an answer."""
    if isinstance(cell, str) and (reading := parse(cell)):
        return next(iter(reading.values.values()))
    return cell if isinstance(cell, float) and math.isfinite(cell) else math.nan


def clock_hours(cell: Cell) -> float | None:
    """The hours of a duration that is written as on a clock.

    >>> clock_hours("1:30"), clock_hours("300:00:00"), clock_hours("1.5")
    (1.5, 300.0, None)
    """
    if not (isinstance(cell, str) and (clock := _CLOCK.fullmatch(cell))):
        return None
    seconds = float((clock[3] or "0").replace(",", "."))
    return int(clock[1]) + int(clock[2]) / 60 + seconds / 3600


def decimal_marks(cells: Iterable[Cell]) -> dict[str, str]:
    """The decimal marks that these cells prove, each with the first text that does."""
    marks: dict[str, str] = {}
    for cell in dict.fromkeys(cells):
        if isinstance(cell, str) and (reading := parse(cell)) and len(reading.values) == 1:
            marks.setdefault(next(iter(reading.values)), cell)
    return marks


def read_number(cell: Cell, place: str, marks: Callable[[], dict[str, str]] = dict) -> float:
    """One cell's number, or NaN for a blank. ``marks`` is asked only where the text reads two ways."""
    if is_blank(cell):
        return math.nan
    if isinstance(cell, float):
        value = cell
    elif isinstance(cell, str) and is_error(cell):
        raise passed_through(cell, place)
    elif isinstance(cell, str) and (reading := parse(cell)):
        value = _choose(reading, cell, place, marks)
    else:
        raise InputError(f"{place} is {quoted(cell)}, which is not a number. Type a number there.")
    if not math.isfinite(value):
        raise RangeError(f"{place} is {quoted(cell)}, which is no finite number. Type an ordinary one.")
    return value


def _choose(reading: Reading, text: str, place: str, marks: Callable[[], dict[str, str]]) -> float:
    values = set(reading.values.values())
    if len(values) == 1:
        return values.pop()
    proven = marks()
    if len(proven) == 1:
        return reading.values[next(iter(proven))]
    if not proven and "," not in text:
        return reading.values["."]
    low, high = sorted(values, key=abs)
    raise InputError(
        f"{place} is {quoted(text)}, which could mean {high:g} or {low:g}, and the other cells do not settle "
        "the decimal mark. Type it as a number, with no thousands separator."
    )


def plain_numbers(cells: Sequence[Cell]) -> Floats | None:
    """The quick way, for cells that are all finite numbers or blanks."""
    if not set(map(type, cells)) <= {float, type(None)}:
        return None
    values = np.fromiter(cells, dtype=np.float64, count=len(cells))
    return values if all(cells[i] is None for i in np.flatnonzero(~np.isfinite(values)).tolist()) else None


def read_numbers(
    cells: Sequence[Cell], place: Callable[[int], str], marks: Callable[[], dict[str, str]]
) -> tuple[Floats, dict[int, CannibalError]]:
    """Many cells' numbers, with NaN for a blank or a fault, and the faults by position.

    Equal texts share one fault, which cites the first of them.
    """
    if (values := plain_numbers(cells)) is not None:
        return values, {}
    numbers: list[float] = []
    faults: dict[int, CannibalError] = {}
    seen: dict[Cell, float | CannibalError] = {}
    for index, cell in enumerate(cells):
        if type(cell) is float and math.isfinite(cell):
            numbers.append(cell)
            continue
        if cell not in seen:
            try:
                seen[cell] = read_number(cell, place(index), marks)
            except CannibalError as error:
                seen[cell] = error.with_traceback(None)
        result = seen[cell]
        if isinstance(result, CannibalError):
            faults[index], result = result, math.nan
        numbers.append(result)
    return np.array(numbers, dtype=np.float64), faults
