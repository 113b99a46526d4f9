"""The stretch of time that a label names: a day, a week, a month, a quarter or a year.

Days and months are spelt as any date is. Only the longer and the numbered periods have forms of their own.
"""

import contextlib
import datetime
import enum
import re
from functools import lru_cache
from typing import NamedTuple

from udfs.cells import Cell, text_of
from udfs.reading.values.date_spellings import (
    FIRST_YEAR,
    LAST_SERIAL,
    LAST_YEAR,
    SERIAL_EPOCH,
    Style,
    full_year,
    read_day,
    split_time,
)

#: Lengths of time, in days.
MINUTE, HOUR, DAY, WEEK, YEAR = 1 / 1440, 1 / 24, 1.0, 7.0, 365.25
MONTH, QUARTER = YEAR / 12, YEAR / 4

#: From 1954 on. No period is labelled with a Julian date, so these need not start where a log's do.
_SERIALS = range(20_000, LAST_SERIAL + 1)
_LONGEST_LABEL = 40
#: Words that may stand beside a period, as in "Demand Jan-25". "Price Jan-25" is no history.
_BESIDE = re.compile(
    r"\b(demands?|usage|issues|issued|consumption|qty|quantity|units|actuals?|w/[ce]|week (of|ending))\b"
    r"|[()\[\]*]"
)


class Span(enum.Enum):
    DAY = "day"
    WEEK = "week"
    MONTH = "month"
    QUARTER = "quarter"
    YEAR = "year"


class Period(NamedTuple):
    """A stretch of time by its first day. A bare date is a ``DAY``, whatever stretch it may stand for."""

    start: datetime.date
    span: Span


_GAP = r"[ '\u2019\-./,]*"
_YEAR = r"(?:[fc]y ?)?(?P<year>\d{4}|\d\d)"
_FULL_YEAR = r"(?P<year>\d{4})"
#: Left for ``re`` to compile when they are first needed: most calls read no table.
_FORMS = [
    (rf"{_YEAR}{_GAP}m(?P<month>\d\d?)", Span.MONTH),  # 2025M01, FY25 M01
    (rf"m(?P<month>\d\d?)[-/. ]{_FULL_YEAR}", Span.MONTH),  # M01 2025
    (rf"(?:q|qtr ?)(?P<quarter>[1-4]){_GAP}{_YEAR}", Span.QUARTER),  # Q1 2025
    (rf"(?P<quarter>[1-4])q{_GAP}{_YEAR}", Span.QUARTER),  # 1Q25
    (rf"{_YEAR}{_GAP}(?:q|qtr ?)(?P<quarter>[1-4])", Span.QUARTER),  # FY25 Q1
    (rf"{_FULL_YEAR}{_GAP}(?:w|wk|week) ?(?P<week>\d\d?)", Span.WEEK),  # 2025-W01
    (rf"(?:w|wk|week|cw|kw) ?(?P<week>\d\d?)[ \-./]+{_YEAR}", Span.WEEK),  # Wk 1 2025
    (rf"(?:[fc]y ?|(?=\d{{4}})){_YEAR}", Span.YEAR),  # FY25, 2025
]


@lru_cache(maxsize=4096, typed=True)
def parse_period(label: Cell, day_first: bool = True) -> Period | None:
    """The period that a label names. ``day_first`` settles a date such as 01/02/2025.

    >>> parse_period("JAN96")
    Period(start=datetime.date(1996, 1, 1), span=<Span.MONTH: 'month'>)
    >>> parse_period("Q3 2025").start
    datetime.date(2025, 7, 1)
    """
    if isinstance(label, datetime.datetime):
        return Period(label.date(), Span.DAY)
    text = text_of(label).casefold().replace("_", " ")
    if len(text) > _LONGEST_LABEL:
        return None
    text = " ".join(_BESIDE.sub(" ", text).split()).strip("-:' ")
    if text.isdecimal() and int(text) in _SERIALS:  # A host hands a date over as its serial number.
        return Period(datetime.date.fromordinal(SERIAL_EPOCH + int(text)), Span.DAY)
    for pattern, span in _FORMS:
        if (match := re.fullmatch(pattern, text)) and (period := _period(match.groupdict(), span)):
            return period
    return _day_or_month(re.sub(r"\b[fc]y ?(?=\d)", "", text), day_first)


def _day_or_month(text: str, day_first: bool) -> Period | None:
    readings = read_day(split_time(text)[0])
    spans = {Style.MONTH: Span.MONTH, Style.YEAR_MONTH: Span.MONTH, Style.CERTAIN: Span.DAY}
    if not text.isdecimal():  # Nothing but a column of dates could say that 250131 is one.
        spans[Style.DAY_FIRST if day_first else Style.MONTH_FIRST] = Span.DAY
    for style in spans.keys() & readings.keys():
        return Period(datetime.date.fromordinal(readings[style]), spans[style])
    return None


def _period(fields: dict[str, str], span: Span) -> Period | None:
    """``None`` where the fields make no real date."""
    year = full_year(fields["year"])
    if not FIRST_YEAR <= year <= LAST_YEAR:
        return None
    month = 3 * int(fields["quarter"]) - 2 if "quarter" in fields else int(fields.get("month", 1))
    with contextlib.suppress(ValueError):
        if "week" in fields:
            return Period(datetime.date.fromisocalendar(year, int(fields["week"]), 1), span)
        return Period(datetime.date(year, month, 1), span)
    return None
