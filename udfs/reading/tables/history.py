"""A parts table's history columns: those between two named headers, or those with evenly spaced dates."""

import re
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from cannibal_core import InputError
from cannibal_core.notices import Gravity
from udfs.cells import Cell, first_few, is_blank, quoted, text_of
from udfs.reading.headers.words import squash
from udfs.reading.table.dated import stated_order
from udfs.reading.table.schema import DATE_SETTINGS
from udfs.reading.table.table import NOT_USED, Table
from udfs.reading.table.totals import mentions_total
from udfs.reading.tables.part_columns import DEMANDS
from udfs.reading.values.date_spellings import Style
from udfs.reading.values.numbers import read_number, rough_number
from udfs.reading.values.periods import MONTH, Span, parse_period
from udfs.reading.values.timeline import Labels, Timeline, dated_timelines, month_timeline, numbered_timeline

HISTORY_SETTINGS = {
    "history_from": "The oldest period of the history: its header, or in a log its month.",
    "history_to": "The newest period, likewise.",
    "period_days": "The length of one period, where the headers are no dates.",
    **DATE_SETTINGS,
}
HISTORY = "history"
#: So many demands do not all stay away by chance, at the rate of the last period that had any.
_TOO_MANY_TO_MISS = 10
_SAYS_WHEN = re.compile(r"\b(years?|quarter|qtr|half|[fc]y)\b", re.IGNORECASE)
_QUARTER = re.compile(r"(q|qtr ?)[1-4]\b", re.IGNORECASE)
_SUMMARY = re.compile(r"\b(sum|average|avg|mean|ytd)\b", re.IGNORECASE)
#: How far period_days may be from the headers' spacing: without a word (28 for a month), and at all (22).
_CLOSE_RATIO, _FARTHEST_RATIO = 1.1, 1.5
_MONTHS_NAMED_BY_ONE = (3, 6, 12)  # Quarters, half years and years are often headed with one of their months.


@dataclass(frozen=True)
class History:
    """The history columns' positions, oldest first, and the days in one period where the headers tell."""

    positions: list[int]
    period_days: float | None
    span: str = ""


def mark_periods(table: Table) -> None:
    """Set aside the columns that may be periods, so that no step takes one for a price or a count."""
    used = {*table.positions.values(), *table.ignored}
    labels = {place: label for place, label in enumerate(table.headers) if place not in used}
    periods = {place for place, label in labels.items() if _is_period(label)}
    periods.update(months.positions if (months := month_timeline(labels)) else [])
    ends = [
        _find(table, setting.value, setting.name)
        for setting in table.settings.all("history_from", "history_to")
    ]
    periods.update(labels.keys() & range(min(ends, default=0), max(ends, default=-1) + 1))
    table.further |= dict.fromkeys(periods, NOT_USED)


def _is_period(label: Cell) -> bool:
    return bool(parse_period(label) or parse_period(label, day_first=False))


def find_history(table: Table) -> History:
    """Between the headers that the settings name, or else under dates, if a part has no other demand."""
    period_days = (
        read_number(table.settings.get("period_days"), "period_days")
        if "period_days" in table.settings
        else None
    )
    oldest, newest = table.settings.get("history_from"), table.settings.get("history_to")
    if oldest is not None or newest is not None:
        history = _named_history(table, oldest, newest, period_days)
    else:
        history = _unnamed_history(table, period_days)
    if not history.positions:
        return history
    table.further |= dict.fromkeys(history.positions, HISTORY)
    first, last = (_shown(table.headers[history.positions[end]]) for end in (0, -1))
    return History(history.positions, history.period_days, f"{first} to {last}")


def _shown(label: Cell) -> str:
    period = parse_period(label) if isinstance(label, float) else None
    return str(period.start) if period and period.span is Span.DAY else text_of(label)


def _unnamed_history(table: Table, period_days: float | None) -> History:
    others = [column.name for column in DEMANDS if table.has(column.name)]
    if others and not np.isnan([table.values(name) for name in others]).all(axis=0).any():
        dated = [_shown(table.headers[place]) for place in sorted(table.further) if not table.is_empty(place)]
        if len(dated) > 1:
            table.account.warn(
                Gravity.CHECK,
                f"The columns {quoted(dated[0])} to {quoted(dated[-1])} are not used, since the table has "
                f"{others[0]}. To use them as history, set history_from and history_to.",
            )
        return History([], None)
    line = _dated_line(table, period_days)
    if line is None:
        return History([], None)
    history = _checked(
        table, line, _labels_between(table, min(line.positions), max(line.positions)), period_days
    )
    _leave_out_last_subtotals(table, history.positions)
    _doubt_misspelt_period(table, history)
    _doubt_two_headings(table, history.positions)
    _warn_of_last_zeros(table, history.positions)
    return History(_without_periods_to_come(table, history.positions), history.period_days)


def _named_history(table: Table, oldest: Cell, newest: Cell, period_days: float | None) -> History:
    """The columns from ``history_from`` to ``history_to``, in either direction. Among dates, one will do."""
    whole = _dated_line(table, period_days) if oldest is None or newest is None else None
    if (oldest is None or newest is None) and whole is None:
        raise InputError("history_from and history_to go together. Set both, to the first and last period.")
    first = whole.positions[0] if whole and oldest is None else _find(table, oldest, "history_from")
    last = whole.positions[-1] if whole and newest is None else _find(table, newest, "history_to")
    labels = _labels_between(table, first, last)
    dated = [line for line in _timelines(table, labels) if 2 * len(line.positions) >= len(labels)]
    ends = [labels.get(first), labels.get(last)]
    numbered_end = any(re.search(r"\d", text_of(label)) and not _is_period(label) for label in ends)
    if dated and not (numbered_end and period_days):  # "Week 1" before "2025 week 2" is taken as it is named.
        line = _settle_date_order(table, dated, period_days)
        if first in line.positions and last in line.positions[: line.positions.index(first)]:
            raise InputError(
                f"history_from is {quoted(oldest)}, which is later than history_to, {quoted(newest)}. "
                "Swap them."
            )
        return _checked(table, line, labels, period_days)
    if months := month_timeline(labels):
        return _checked(table, months, labels, period_days)
    return _undated_history(table, labels)


def _timelines(table: Table, labels: Labels) -> list[Timeline]:
    order = stated_order(table)
    return dated_timelines(labels, (True, False) if order is None else (order is Style.DAY_FIRST,))


def _dated_line(table: Table, period_days: float | None) -> Timeline | None:
    """The columns whose headers are dates, if there are any."""
    labels = {position: table.headers[position] for position in sorted(table.further)}
    lines = [line for line in _timelines(table, labels) if len(line.positions) > 1 or _is_lone_month(line)]
    if not lines:
        orders = labels, dict(reversed(labels.items()))
        lines = sorted(filter(None, map(month_timeline, orders)), key=lambda line: line.ticks[-1])[:1]
    return _settle_date_order(table, lines, period_days) if lines else None


def _leave_out(table: Table, positions: list[int]) -> None:
    table.further |= dict.fromkeys(positions, NOT_USED)
    named = first_few([quoted(table.headers[position]) for position in positions])
    table.account.warn(Gravity.CHECK, f"Left out of the history, as subtotals or other figures: {named}.")


def _leave_out_last_subtotals(table: Table, positions: list[int]) -> None:
    """A "Q2" or a "Total" to the right of the periods, where it adds up the last of them."""
    position, free = max(positions) + 1, table.free
    while position in free and (
        _is_subtotal(label := text_of(table.headers[position])) or _QUARTER.match(label)
    ):
        periods = np.nan_to_num([table.entries(place).figures for place in sorted(positions, reverse=True)])
        own = np.nan_to_num(table.entries(position).figures)
        if not np.isclose(periods.cumsum(axis=0), own).all(axis=1).any():
            return
        _leave_out(table, [position])
        position += 1


def _doubt_misspelt_period(table: Table, history: History) -> None:
    """Inside a dated history "Aprl-25" leaves a gap, which is refused. At either end it leaves none."""
    for position in {min(history.positions) - 1, max(history.positions) + 1}.intersection(table.free):
        label = text_of(table.headers[position])
        if re.search(r"\d", label) and table.entries(position).are_numbers() and not _is_subtotal(label):
            table.account.doubt(
                f"The column {quoted(label)} is next to the history, but is no date, and is left out. "
                "If it is a period, give history_from, history_to and period_days. If not, "
                f"{table.to_ignore(position)}.",
                position,
            )


def _doubt_two_headings(table: Table, positions: list[int]) -> None:
    """Under "Actual" and then "Forecast", the months run on without a gap."""
    if len(table.heading.rows) < 2:
        return
    upper, group = table.grid[table.heading.rows[0]], ""
    groups = {}
    for position in sorted(positions):
        group = text_of(upper[position]) or group
        groups[position] = group

    def words(position: int) -> str:
        """Without those that only say when."""
        label = groups[position]
        return "" if _is_period(label) or _SAYS_WHEN.search(label) else squash(re.sub(r"\d", "", label))

    for last, other in pairwise(positions):
        if words(last) and words(other) and words(last) != words(other):
            to_end, to_keep = (
                table.settings.remedy("history_to", quoted(_shown(table.headers[end])))
                for end in (last, positions[-1])
            )
            table.account.doubt(
                f"The periods under {quoted(groups[last])} and under {quoted(groups[other])} are read as one "
                f"history. If only the first are past demand, {to_end}. If both are, {to_keep}."
            )
            return


def _warn_of_last_zeros(table: Table, positions: list[int]) -> None:
    """A sheet's formulas fill the months that are yet to come with zeros."""

    def parts_demanded(position: int) -> int:
        return sum(rows for cell, rows in table.entries(position).counts.items() if rough_number(cell) > 0)

    count = len(positions)
    while count and not parts_demanded(positions[count - 1]):
        count -= 1
    zeros = [position for position in positions[count:] if not table.is_empty(position)]
    if count and zeros and len(zeros) * parts_demanded(positions[count - 1]) >= _TOO_MANY_TO_MISS:
        remedy = table.settings.remedy("history_to", quoted(_shown(table.headers[positions[count - 1]])))
        table.account.warn(
            Gravity.CHECK,
            f"No part has any demand from {quoted(_shown(table.headers[zeros[0]]))} on, which lowers every "
            f"forecast. If those periods are yet to come, {remedy}.",
        )


def _is_subtotal(label: Cell) -> bool:
    return mentions_total(label) or bool(_SUMMARY.search(text_of(label)))


def _is_lone_month(line: Timeline) -> bool:
    """One date or year says too little to be a history. One month is what a short log gives."""
    return line.tick_is_period and line.tick_days == MONTH


def _labels_between(table: Table, first: int, last: int) -> Labels:
    """The headers from one position to another, without spacer columns."""
    step = 1 if first <= last else -1
    return {
        position: table.headers[position]
        for position in range(first, last + step, step)
        if not (is_blank(table.headers[position]) and table.is_empty(position))
        and position not in table.ignored
    }


def _settle_date_order(table: Table, lines: list[Timeline], period_days: float | None) -> Timeline:
    """01/01, 01/02 and 01/03 are months to some and days to others. Even spacing or period_days decides."""
    likely = [line for line in lines if line.first_break() is None] or lines[:1]
    if len(likely) > 1 and period_days:
        return min(likely, key=lambda line: _ratio(line.period_days or period_days, period_days))
    if len(likely) > 1:
        day_first = likely[0]
        if all("." in text_of(table.headers[position]) for position in day_first.positions):
            return day_first  # Nobody writes the month first with points.
        raise InputError(
            f"The header {quoted(table.headers[day_first.positions[1]])} could have its day or its month "
            "first. Set date_order to dmy or mdy."
        )
    return likely[0]


def _ratio(one: float, other: float) -> float:
    return max(one / other, other / one)


def _checked(table: Table, line: Timeline, labels: Labels, period_days: float | None) -> History:
    """Refuse a gap, and leave out what stands between two periods that follow each other."""
    if (index := line.first_break()) is not None:
        raise _break_error(table, line, index)
    ends = {min(labels), max(labels)}
    others = sorted(labels.keys() - line.positions)
    for position in ends.intersection(others):
        if not (_is_subtotal(labels[position]) or parse_period(labels[position])):
            raise _no_period_error(table, position)
    if others := [position for position in others if position not in table.positions.values()]:
        _leave_out(table, others)
    if line.positions not in (sorted(line.positions), sorted(line.positions, reverse=True)):
        table.account.warn(
            Gravity.CHECK,
            "The history columns are not in the order of their dates, and are sorted. Check the headers: a "
            "sheet takes a typed Jan-25 for 25 January of this year.",
        )
    _check_length(table, line, period_days)
    return History(line.positions, line.period_days)


def _check_length(table: Table, line: Timeline, period_days: float | None) -> None:
    """The headers' spacing must agree with period_days, and with the stretch of time that each one names."""
    spacing = line.period_days
    if spacing is None:
        return
    skips = line.tick_is_period and bool(line.steps) and line.steps[0] > 1
    if period_days is None and skips:
        if line.tick_days != MONTH or line.steps[0] not in _MONTHS_NAMED_BY_ONE or len(line.steps) < 2:
            raise _break_error(table, line, 0)
        table.account.warn(
            Gravity.CHECK,
            f"The history's headers are {line.steps[0]} months apart, so each column is read as the demand "
            f"of {line.steps[0]} months. If it is one month's, add the missing months.",
        )
    elif period_days is not None and _ratio(spacing, period_days) > _CLOSE_RATIO:
        if skips and period_days < spacing:
            raise _break_error(table, line, 0)
        fault = f"period_days is {period_days:g}, but the history's headers are {spacing:g} days apart."
        if _ratio(spacing, period_days) > _FARTHEST_RATIO:
            raise InputError(f"{fault} Correct it, or leave it blank.")
        table.account.warn(Gravity.GRAVE, f"{fault} The setting is used.")


def _undated_history(table: Table, labels: Labels) -> History:
    """Without dates nothing shows that a column is spare, so one that is no period is an error."""
    line = numbered_timeline(labels)
    for position, label in labels.items():
        known = position in table.positions.values()
        uncounted = line is not None and position not in line.positions
        if is_blank(label) or known or uncounted or _is_subtotal(label):
            raise _no_period_error(table, position)
    if line and (index := line.first_break()) is not None:
        raise _break_error(table, line, index)
    return History(list(labels), None)


def _without_periods_to_come(table: Table, positions: list[int]) -> list[int]:
    """Blank columns at the end are months yet to come, unless the table leaves its zeros blank."""
    count = len(positions)
    while count and table.is_empty(positions[count - 1]):
        count -= 1
    if count in (0, len(positions)):
        return positions
    blank = f"The history is blank from {quoted(table.headers[positions[count]])} on"
    filled = table.cells(positions[0])
    zeros_are_blank = any(
        is_blank(cell) != is_blank(beside)
        for position in positions[1:count]
        for cell, beside in zip(table.cells(position), filled, strict=True)
    )
    if zeros_are_blank:
        remedy = table.settings.remedy("history_to", quoted(table.headers[positions[count - 1]]))
        table.account.doubt(
            f"{blank}, and that counts as no demand. If those periods are yet to come, {remedy}. If not, set "
            "it to the last header."
        )
        return positions
    table.account.warn(
        Gravity.CHECK, f"{blank}, so those periods are left out. If they had no demand, type 0."
    )
    return positions[:count]


def _break_error(table: Table, line: Timeline, index: int) -> InputError:
    earlier, later = (quoted(table.headers[position]) for position in line.positions[index : index + 2])
    if not line.steps[index]:
        return InputError(f"The history columns {earlier} and {later} are the same period. Keep one of them.")
    return InputError(
        f"The history has a gap between {earlier} and {later}. "
        "Add a column for each missing period, with 0 where there was no demand."
    )


def _no_period_error(table: Table, position: int) -> InputError:
    return InputError(
        f"Column {position + 1}, headed {quoted(table.headers[position])}, lies among the history columns "
        f"but is no period. Change history_from and history_to, or {table.to_ignore(position)}."
    )


def _find(table: Table, wanted: Cell, setting: str) -> int:
    """By its text, or else by its date, or else by its month: a sheet turns a typed JAN96 into a date."""
    text, period = text_of(wanted), parse_period(wanted)
    texts = [text_of(header) for header in table.headers]
    periods = [parse_period(header) for header in table.headers]
    starts = [own.start if own and own.span in (Span.DAY, Span.MONTH) else None for own in periods]
    tests = [[own == text for own in texts], [squash(own) == squash(text) != "" for own in texts]]
    if period:
        tests.append([own == period for own in periods])
        tests.append([start == period.start for start in starts])
        tests.append([start is not None and start.replace(day=1) == period.start for start in starts])
    for fits in tests:
        if fits.count(True) > 1:
            raise InputError(f"{setting} is {quoted(wanted)}, which fits several headers. Make them differ.")
        if True in fits:
            return fits.index(True)
    last = next(header for header in reversed(table.headers) if not is_blank(header))
    raise InputError(
        f"{setting} is {quoted(wanted)}, and the parts table has no such header; its last is {quoted(last)}. "
        "Type a period's header as it stands."
    )
