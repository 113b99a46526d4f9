"""A column of dates. What one cell leaves open, as 01/02/2025 does, the whole column must settle."""

import datetime
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from cannibal_core import CannibalError, InputError
from cannibal_core.checks import Floats
from cannibal_core.history import Dates
from udfs.cells import Cell, is_blank, is_error, passed_through, quoted, text_of
from udfs.reading.values.date_spellings import (
    FIRST_YEAR,
    LAST_YEAR,
    Readings,
    Style,
    julian_day,
    read_day,
    split_time,
)

_ORDERS = (Style.DAY_FIRST, Style.MONTH_FIRST, Style.YEAR_FIRST, Style.YEAR_MONTH)
_ORDER_IN_HEADER = {
    Style.DAY_FIRST: re.compile(r"\bd{1,2}\W?m{1,2}\W?y{1,4}\b"),
    Style.MONTH_FIRST: re.compile(r"\bm{1,2}\W?d{1,2}\W?y{1,4}\b"),
    Style.YEAR_FIRST: re.compile(r"\by{1,4}\W?m{1,2}\W?d{1,2}\b"),
    Style.YEAR_MONTH: re.compile(r"\by{4}\W?mm\b(?!\W?d)"),
}
#: The values of the setting ``date_order``.
DATE_ORDERS = {
    "dmy": Style.DAY_FIRST,
    "mdy": Style.MONTH_FIRST,
    "ymd": Style.YEAR_FIRST,
    "julian": Style.JULIAN,
}
_SPELT = {style: word for word, style in DATE_ORDERS.items()} | {Style.YEAR_MONTH: "ymd"}
_PERIOD_HEADER = re.compile(r"period|month|fiscal")
_JULIAN_HEADER = re.compile(r"julian|\bjul\b|\bjd(ate)?\b|\by+ddd\b")
_UNIX_EPOCH = datetime.date(1970, 1, 1).toordinal()
_DECADE = 3653  # Days.
_MONTH = 31  # Days, at most.
#: Dates are scattered if fewer than this share of the months that they span have one.
_SCATTERED = 0.25
#: With this many dates of each kind, it is no chance that just those that could be swapped are date cells.
_TOO_MANY_FOR_CHANCE = 5


class NoDateError(InputError):
    """With all the ``cells`` that are none."""

    def __init__(self, message: str, cells: Sequence[Cell] = ()) -> None:
        super().__init__(message)
        self.cells = cells


@dataclass(frozen=True)
class DateColumn:
    """Each row's day, and its time as a share of a day. ``order`` is the one that the column settled."""

    days: Dates
    times: Floats
    order: Style | None
    swapped_back: bool = False


def read_dates(
    cells: Sequence[Cell],
    place: Callable[[int], str],
    header: str = "",
    near: datetime.date | None = None,
    stated: Style | None = None,
) -> DateColumn:
    """``place`` cites a cell by its index. The order is ``stated``, or in a header: "Date (DD/MM/YYYY)".

    The military's Julian date of four digits has only the last digit of its year. It is read where the dates
    are said to be Julian, in the year that is nearest to ``near``.

    >>> read_dates(["01/02/2025", "13/02/2025 14:30"], str).days.astype(str).tolist()
    ['2025-02-01', '2025-02-13']
    """
    header = header.casefold().replace("_", " ")
    julian = stated is Style.JULIAN or bool(_JULIAN_HEADER.search(header))

    # A log may have a million moments, but it has few days. Each day is read once.
    split = list(map(split_time, cells))
    spellings = [day for day, _ in split]

    def cite(spelling: Cell) -> str:
        index = spellings.index(spelling)
        return f"{place(index)} is {quoted(cells[index])}"

    samples = {spelling: _readings(spelling, julian, near) for spelling in dict.fromkeys(spellings)}
    if unread := [spelling for spelling, readings in samples.items() if not readings]:
        index = spellings.index(unread[0])
        no_dates = [cell for cell, day in zip(cells, spellings, strict=True) if not samples[day]]
        raise _no_date(no_dates, place(index))
    _refuse_julian_among_serials(samples, cite)
    if not julian and _PERIOD_HEADER.search(header):
        _refuse_special_periods(samples, cite)
    order = _order(samples, header, stated, cite) or _fiscal(samples, header, julian)
    swapped = _half_converted(samples, order) if order in (Style.DAY_FIRST, Style.MONTH_FIRST) else {}
    if swapped and order and not stated:
        raise InputError(
            f"{cite(next(iter(swapped)))}. Only the days up to the 12th are dates and the rest are text, so "
            "the spreadsheet may have swapped day and month. To swap them back, set date_order to "
            f"{_SPELT[order]}."
        )
    samples |= swapped

    day_of = {spelling: _day_in(order, readings) - _UNIX_EPOCH for spelling, readings in samples.items()}
    days = np.array([day_of[spelling] for spelling in spellings], dtype="datetime64[D]")
    return DateColumn(days, np.array([time for _, time in split]), order, bool(swapped))


def _readings(cell: Cell, julian: bool, near: datetime.date | None) -> Readings:
    if julian and near and re.fullmatch("[0-9]{1,4}", digits := text_of(cell)):
        last_digit, day = divmod(int(digits), 1000)
        years_ahead = (last_digit - near.year + 5) % 10 - 5
        return julian_day(near.year + years_ahead, day)
    return read_day(cell, julian)


def _no_date(cells: list[Cell], place: str) -> CannibalError:
    cell = cells[0]
    if is_error(cell):
        return passed_through(str(cell), place)
    if is_blank(cell):
        return InputError(f"{place} is blank. Type it on every row, or clear the row.")
    if re.fullmatch("[0-9]{4}", text_of(cell)):
        return InputError(
            f"{place} is {quoted(cell)}. As a Julian date it lacks its decade: set date_order to julian, "
            "and set as_of to the year of the export."
        )
    fault = f"{place} is {quoted(cell)}, which is no date from {FIRST_YEAR} to {LAST_YEAR}."
    return NoDateError(f"{fault} Type one such as 2025-01-31.", list(dict.fromkeys(cells)))


def _day_in(order: Style | None, readings: Readings) -> int:
    return readings[order] if order is not None and order in readings else next(iter(readings.values()))


def _refuse_julian_among_serials(samples: Mapping[Cell, Readings], cite: Callable[[Cell], str]) -> None:
    serial = [cell for cell, readings in samples.items() if Style.SERIAL in readings]
    julian = [cell for cell, readings in samples.items() if Style.JULIAN in readings]
    short = [cell for cell in julian if re.fullmatch("[0-9]{5}", text_of(cell))]
    if serial and short:
        raise InputError(
            f"{cite(short[0])}, which could be a Julian date or a serial number from before 1990. If all are "
            "Julian, set date_order to julian. If not, write the dates as 2025-01-31."
        )


def _refuse_special_periods(samples: Mapping[Cell, Readings], cite: Callable[[Cell], str]) -> None:
    """A ledger closes its year in periods 13 to 16, which would turn all the periods into January's days."""
    only_days = [cell for cell, readings in samples.items() if readings.keys() == {Style.JULIAN}]
    if only_days and any(Style.FISCAL in readings for readings in samples.values()):
        raise InputError(
            f"{cite(only_days[0])}, which is no month. If these are days of the year, set date_order to "
            "julian. If not, drop its rows with leave_out."
        )


def _fiscal(samples: Mapping[Cell, Readings], header: str, julian: bool) -> Style | None:
    """2025001 to 2025012 are months under a header that says so, or where no year has a later day."""
    if julian or not all(Style.FISCAL in readings for readings in samples.values()):
        return None
    years = {datetime.date.fromordinal(readings[Style.FISCAL]).year for readings in samples.values()}
    return Style.FISCAL if len(years) > 1 or _PERIOD_HEADER.search(header) else Style.JULIAN


def _order(
    samples: Mapping[Cell, Readings], header: str, stated: Style | None, cite: Callable[[Cell], str]
) -> Style | None:
    """The one order of day, month and year that fits every cell that is all digits."""
    open_cells = {cell: readings for cell, readings in samples.items() if readings.keys() <= set(_ORDERS)}
    if not open_cells:
        return None
    in_header = [order for order, pattern in _ORDER_IN_HEADER.items() if pattern.search(header)]
    orders, proof = in_header or list(_ORDERS), "the header"
    if stated in _ORDERS:
        orders, proof = [stated], "all under this date_order"
    for cell, readings in open_cells.items():
        fitting = [order for order in orders if order in readings]
        if not fitting:
            raise InputError(
                f"{cite(cell)}, which cannot be read {orders[0].value}, as {proof} must be. Write all the "
                "dates in one order."
            )
        if fitting != orders:
            orders, proof = fitting, quoted(cell)

    days = {order: [readings[order] for readings in open_cells.values()] for order in orders}
    first, *rivals = _plausible(days, compact=text_of(next(iter(open_cells))).isdigit())
    for rival in rivals:
        for cell, one, other in zip(open_cells, days[first], days[rival], strict=True):
            if one != other:
                raise InputError(
                    f"{cite(cell)}, which could be {datetime.date.fromordinal(one)} or "
                    f"{datetime.date.fromordinal(other)}, and the other dates do not settle it. "
                    f"For the first, set date_order to {_SPELT[first]}. For the other, set date_order to "
                    f"{_SPELT[rival]}."
                )
    return first


def _plausible(days: Mapping[Style, list[int]], compact: bool) -> list[Style]:
    """The orders that remain, of those that fit. Nearly every 31/01/25 also fits the year first, as 2031.

    By custom the year is last between separators, and first in a run of six digits. The other reading is
    taken where it alone keeps the log within a decade, and is a rival where it gathers scattered dates.
    """
    year_last = [order for order in (Style.DAY_FIRST, Style.MONTH_FIRST) if order in days]
    year_first = [order for order in (Style.YEAR_MONTH, Style.YEAR_FIRST) if order in days][:1]
    custom, other = (year_first, year_last) if compact else (year_last, year_first)
    if not custom or not other:
        return custom or other
    custom_span, other_span = (min(np.ptp(days[order]) for order in group) for group in (custom, other))
    if other_span <= _DECADE < custom_span:
        return other
    months = {datetime.date.fromordinal(day).replace(day=1) for day in days[custom[0]]}
    scattered = len(months) < _SCATTERED * custom_span / _MONTH
    return custom + other if scattered and other_span < custom_span else custom


def _half_converted(samples: Mapping[Cell, Readings], order: Style) -> dict[Cell, Readings]:
    """A spreadsheet set to the other order makes the wrong date of 01/02/2025, and text of 13/02/2025.

    Where the cells show that, these are the wrong ones, with what they were.
    """
    texts = [datetime.date.fromordinal(found[order]) for found in samples.values() if order in found]
    converted = {
        cell: datetime.date.fromordinal(found[Style.SERIAL])
        for cell, found in samples.items()
        if Style.SERIAL in found
    }
    if any(date.day <= 12 for date in texts) or any(date.day > 12 for date in converted.values()):
        return {}
    swapped = {cell: date.replace(month=date.day, day=date.month) for cell, date in converted.items()}
    as_they_are, as_they_were = [*texts, *converted.values()], [*texts, *swapped.values()]
    closer = max(as_they_were) - min(as_they_were) < max(as_they_are) - min(as_they_are)
    if not (closer or min(len(texts), len(converted)) >= _TOO_MANY_FOR_CHANCE):
        return {}
    return {
        cell: {Style.SERIAL: date.toordinal()} for cell, date in swapped.items() if date != converted[cell]
    }
