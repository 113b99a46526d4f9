"""Where a row of headers stands in time, and whether the periods follow each other without a gap."""

import datetime
import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import pairwise

from udfs.cells import Cell, text_of
from udfs.reading.values.date_spellings import MONTHS
from udfs.reading.values.periods import DAY, MONTH, WEEK, Period, Span, parse_period

_MONTHS_IN = {Span.MONTH: 1, Span.QUARTER: 3, Span.YEAR: 12}
_MONTH_END_DRIFT = 6  # Days. A month's last working day is never earlier than the 25th.
_FIXED_MONTHS = ({28}, {30})  # Accounting periods of so many days are no calendar months.
#: Dates up to five weeks apart are evenly spaced within this ratio, which admits a 4-4-5 calendar.
_UNEVEN_DAYS, _FIVE_WEEKS = 1.25, 35
_NUMBERED = re.compile(r"(\D*?)(\d{1,3})(\D*)")  # "M7", "Week 12". More digits may be a year and a month.

Labels = Mapping[int, Cell]


@dataclass(frozen=True)
class Timeline:
    """History columns, oldest first, each with its time in ticks.

    A tick is ``tick_days`` long, if that is known. It is a whole period where the headers name months, weeks
    or the like, and not where they are bare dates, which may stand for a period of any length.
    """

    positions: list[int]
    ticks: list[int]
    tick_days: float | None
    tick_is_period: bool = True

    @property
    def steps(self) -> list[int]:
        return [later - earlier for earlier, later in pairwise(self.ticks)]

    @property
    def period_days(self) -> float | None:
        """The mean days from one column to the next."""
        if self.tick_days is None or not self.steps:
            return self.tick_days if self.tick_is_period else None
        return self.tick_days * (sum(self.steps) / len(self.steps))

    def first_break(self) -> int | None:
        """The first column after which the spacing is not even, by its index."""
        steps = self.steps
        if 0 in steps:
            return steps.index(0)
        if len(set(steps)) <= 1:
            return None
        usual: float = 1 if self.tick_is_period else min(steps)
        if self.tick_days == DAY and usual <= _FIVE_WEEKS:
            usual *= _UNEVEN_DAYS
        return next((index for index, step in enumerate(steps) if step > usual), None)


def dated_timelines(labels: Labels, day_firsts: tuple[bool, ...] = (True, False)) -> list[Timeline]:
    """The headers that are dates or named periods, of the commonest kind: months without their quarters.

    There are two timelines where dates such as 01/02/2025 read both ways, and none where there is no date.

    >>> [line.positions for line in dated_timelines({0: "Feb-25", 1: "Jan-25", 2: "Q1 2025"})]
    [[1, 0]]
    """
    readings = []
    for day_first in day_firsts:
        periods = {place: parse_period(label, day_first) for place, label in labels.items()}
        readings.append({place: period for place, period in periods.items() if period})
    most = max(map(len, readings))
    lines: list[Timeline] = []
    for reading in readings:
        if most and len(reading) == most and not _are_days_of_months(reading, labels):
            line = _dated_timeline(reading)
            lines += [line] * (line not in lines)
    return lines


def _are_days_of_months(periods: Mapping[int, Period], labels: Labels) -> bool:
    """Whether "Jan-06" beside "Jan-13" are days without a year, and not two Januaries."""
    short = [
        period.start
        for place, period in periods.items()
        if period.span is Span.MONTH and not re.search(r"\d{4}", text_of(labels[place]))
    ]
    same_month = sum(a.month == b.month and a != b for a, b in pairwise(short))
    return 2 * same_month >= len(periods) - 1 and same_month > 0


def _dated_timeline(periods: Mapping[int, Period]) -> Timeline:
    counts = Counter(period.span for period in periods.values())
    if counts[Span.DAY] and counts[Span.MONTH]:  # A sheet turns some typed months into dates, and not others.
        periods = {place: _as_month(period) for place, period in periods.items()}
        counts = Counter(period.span for period in periods.values())
    span = max(Span, key=counts.__getitem__)
    dated = sorted((period.start, place) for place, period in periods.items() if period.span is span)
    dates, positions = [date for date, _ in dated], [place for _, place in dated]
    months = [12 * date.year + date.month - 1 for date in dates]
    days = [date.toordinal() for date in dates]
    if span in _MONTHS_IN:
        return Timeline(positions, [month // _MONTHS_IN[span] for month in months], MONTH * _MONTHS_IN[span])
    if span is Span.WEEK:
        return Timeline(positions, [day // 7 for day in days], WEEK)
    if _mark_months(dates):
        return Timeline(positions, months, MONTH, tick_is_period=False)
    return Timeline(positions, days, DAY, tick_is_period=False)


def _as_month(period: Period) -> Period:
    return Period(period.start.replace(day=1), Span.MONTH) if period.span is Span.DAY else period


def _mark_months(dates: list[datetime.date]) -> bool:
    """Whether dates fall at one point of their months, such as the first or the last working day."""
    days_of_month = [date.day for date in dates]
    gaps = {(later - earlier).days for earlier, later in pairwise(dates)}
    one_a_month = len({(date.year, date.month) for date in dates}) == len(set(dates))
    fixed_length = len(dates) > 2 and gaps in _FIXED_MONTHS
    return one_a_month and max(days_of_month) - min(days_of_month) <= _MONTH_END_DRIFT and not fixed_length


def month_timeline(labels: Labels) -> Timeline | None:
    """The headers that are months without a year. ``labels`` must run from the oldest to the newest.

    >>> month_timeline({4: "Nov", 5: "Dec", 6: "Q4", 7: "Jan"}).steps
    [1, 1]
    """
    names = {place: text_of(label).casefold().rstrip(".") for place, label in labels.items()}
    months = {place: MONTHS[name] for place, name in names.items() if name in MONTHS}
    if len(months) < 2:
        return None
    ticks = [0]
    for earlier, later in pairwise(months.values()):
        ticks.append(ticks[-1] + (later - earlier) % 12)
    return Timeline(list(months), ticks, MONTH)


def numbered_timeline(labels: Labels) -> Timeline | None:
    """The headers that count periods, where most do. The count may run down, or start again: W52, W1.

    >>> numbered_timeline({0: "M1", 1: "M2", 2: "M4"}).first_break()
    1
    """
    matches = {place: _NUMBERED.fullmatch(text_of(label).casefold()) for place, label in labels.items()}
    stems = {place: (match[1].strip(), match[3].strip()) for place, match in matches.items() if match}
    stem, count = max(Counter(stems.values()).items(), key=lambda item: item[1], default=(None, 0))
    if count < 2 or 2 * count <= len(labels):
        return None
    numbers = {place: int(match[2]) for place, match in matches.items() if match and stems[place] == stem}
    changes = [later - earlier for earlier, later in pairwise(numbers.values())]
    direction = 1 if 2 * sum(change > 0 for change in changes) >= len(changes) else -1
    ticks = [0]
    for change in changes:
        started_again = change * direction < 0
        ticks.append(ticks[-1] + (1 if started_again else abs(change)))
    return Timeline(list(numbers), ticks, None)
