"""A supply system's transactions, added up into each part's demand in each calendar month."""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from cannibal_core.checks import Floats, Ints, finite
from cannibal_core.errors import InputError, RangeError
from cannibal_core.limits import MAX_PARTS, within
from cannibal_core.notices import Gravity, Notice

__all__ = ["History", "demand_history"]

Dates = NDArray[np.datetime64]

MAX_LOG_MONTHS = 1_200
MAX_HISTORY_CELLS = 15_000_000  # Parts times months.
#: A month that starts or ends with this many more idle days than usual may just have had a long weekend.
LONG_WEEKEND = 4
#: This many months in a row without a transaction are suspect in a log that has as many with one.
LONG_GAP = 3
_DECIMALS = 7  # Sums of fractions leave dust, which must not count as a demand.


@dataclass(frozen=True)
class History:
    """``demand`` has one row for each of ``parts``, and one column for each of ``months`` ("2025-01")."""

    parts: list[str]
    months: list[str]
    demand: Floats
    warnings: list[Notice]


def demand_history(
    dates: ArrayLike,
    parts: Sequence[str],
    quantities: ArrayLike,
    first: datetime.date | None = None,
    last: datetime.date | None = None,
) -> History:
    """Each part's units in each month, from that of ``first`` to that of ``last``, or else the log's own.

    There is one date, part and quantity a transaction. A return is negative. It takes back the part's latest
    issues up to its day, also those of an earlier month, and only one that finds none stays as a negative
    figure. The parts come in the order of their first transactions, also those that have none in these
    months.

    >>> history = demand_history(["2025-01-02", "2025-03-28", "2025-03-31"], ["Pump"] * 3, [2, 3, -1])
    >>> history.months, history.demand.tolist()
    (['2025-01', '2025-02', '2025-03'], [[2.0, 0.0, 2.0]])
    """
    days, units = np.asarray(dates, dtype="datetime64[D]"), finite("quantity", quantities)
    if not days.shape == units.shape == (len(parts),) or np.isnat(days).any():
        raise InputError("Each transaction needs a date, a part and a quantity. Give as many of each.")
    if not len(parts):
        raise InputError("The log has no transactions. Put one a row under its headers.")
    months = days.astype("datetime64[M]")
    span = _span(months, first, last)
    row_of, rows = _numbered(parts)
    within(len(row_of), MAX_PARTS, "parts", "Split the log.")
    within(len(row_of) * len(span), MAX_HISTORY_CELLS, "part-months", "Take fewer months, or split the log.")

    standing, unmatched = _netted(days, rows, units)
    inside = (months >= span[0]) & (months <= span[-1])
    cells = rows * len(span) + (months - span[0]).astype(np.int64)
    demand = np.bincount(
        cells[inside], weights=(standing - unmatched)[inside], minlength=len(row_of) * len(span)
    )
    by_part = demand.round(_DECIMALS).astype(np.float64).reshape(len(row_of), -1)
    busy_days = np.unique(days[inside])
    warnings = _incomplete_ends(busy_days) + _gaps(busy_days)
    return History(list(row_of), span.astype(str).tolist(), by_part, warnings)


def unmatched_returns(days: Dates, parts: Sequence[str], units: Floats) -> Floats:
    """Of each transaction, the units that it returns beyond all of its part's issues so far."""
    return _netted(days, _numbered(parts)[1], units)[1].round(_DECIMALS)


def _numbered(parts: Sequence[str]) -> tuple[dict[str, int], Ints]:
    row_of = {part: row for row, part in enumerate(dict.fromkeys(parts))}
    return row_of, np.fromiter(map(row_of.__getitem__, parts), dtype=np.int64, count=len(parts))


def _netted(days: Dates, rows: Ints, units: Floats) -> tuple[Floats, Floats]:
    """Of each transaction: the units issued that stay out, and the units returned that find no issue.

    With S the part's running sum, the returns that have found no issue so far are R = max(0, -min of S so
    far). S + R units are then out, and of those the least that are out at any later time are never taken
    back.
    """
    standing, unmatched = units.copy(), np.zeros(len(units))
    affected = np.flatnonzero(np.isin(rows, rows[units < 0]))
    in_order = affected[
        np.lexsort((units[affected] < 0, days[affected], rows[affected]))
    ]  # A day's issues first.
    for own in np.split(in_order, np.flatnonzero(np.diff(rows[in_order])) + 1):
        running = np.cumsum(units[own])
        without_issue = np.maximum.accumulate(np.maximum(-running, 0))
        never_taken_back = np.minimum.accumulate((running + without_issue)[::-1])[::-1]
        standing[own] = np.diff(never_taken_back, prepend=0)
        unmatched[own] = np.diff(without_issue, prepend=0)
    return standing, unmatched


def _span(months: Dates, first: datetime.date | None, last: datetime.date | None) -> Dates:
    earliest, latest = months.min(), months.max()
    start = earliest if first is None else np.datetime64(first, "M")
    end = latest if last is None else np.datetime64(last, "M")
    if first is not None and last is not None and start > end:
        raise RangeError(f"first is in {start}, which is later than last, in {end}. Swap them.")
    if start > latest or end < earliest:
        raise RangeError(
            f"The log runs from {earliest} to {latest}, so the first and last month leave none of it. Change "
            "them, or leave them blank."
        )
    span: Dates = np.arange(start, end + 1)
    within(len(span), MAX_LOG_MONTHS, f"months, from {start} to {end}", "Correct the dates.")
    return span


def _incomplete_ends(busy_days: Dates) -> list[Notice]:
    """The idle days that open the first month and close the last, against those of the other months."""
    if not len(busy_days):
        return []
    months, starts = np.unique(busy_days.astype("datetime64[M]"), return_index=True)
    openings, closings = busy_days[starts], busy_days[np.append(starts[1:], len(busy_days)) - 1]
    idle_before = (openings - months.astype("datetime64[D]")).astype(np.int64)
    idle_after = ((months + 1).astype("datetime64[D]") - closings).astype(np.int64) - 1
    ends = (
        ("first", "starts", "history_from", 1, openings[0], idle_before[0], idle_before[1:]),
        ("last", "ends", "history_to", -1, closings[-1], idle_after[-1], idle_after[:-1]),
    )
    return [
        Notice(
            Gravity.CHECK,
            f"The log {verb} on {day}, so its {which} month looks incomplete, and demand may be understated. "
            f'Export whole months, or set {setting} to "{day.astype("datetime64[M]") + inward}".',
        )
        for which, verb, setting, inward, day, idle, usual in ends
        if idle > (np.median(usual) if len(usual) else 0) + LONG_WEEKEND
    ]


def _gaps(busy_days: Dates) -> list[Notice]:
    """One mistyped year adds a long run of empty months, which would dilute every part's demand."""
    months = np.unique(busy_days.astype("datetime64[M]"))
    empty = np.diff(months).astype(np.int64) - 1
    if len(months) < LONG_GAP or empty.max() < LONG_GAP:
        return []
    before = int(empty.argmax())
    text = (
        f"The log has no transaction from {months[before] + 1} to {months[before + 1] - 1}, and those "
        f"{empty.max()} months count as no demand. Look for a mistyped date or a missing part of the export."
    )
    return [Notice(Gravity.GRAVE, text)]
