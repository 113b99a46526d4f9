"""A report's rows in time: which are the latest, and how many aircraft their hours stand for."""

import datetime
from collections.abc import Sequence
from itertools import pairwise

from cannibal_core.checks import bounded
from cannibal_core.errors import InputError
from cannibal_core.limits import MAX_AIRCRAFT
from cannibal_core.readiness.report import Month, Totals

HOURS_A_MONTH = 730.5
_MONTHS_A_QUARTER = 3
_DAYS_A_WEEK = 7


def is_dated(months: Sequence[Month]) -> bool:
    return all(month.date is not None for month in months)


def by_month(months: Sequence[Month]) -> list[list[int]]:
    """The rows' positions, oldest first, with those of one calendar month together.

    Unless every row has a date, each is a month of its own, and the last is the latest.
    """
    if not is_dated(months):
        return [[position] for position in range(len(months))]
    together: dict[int, list[int]] = {}
    for position, month in enumerate(months):
        assert month.date is not None
        together.setdefault(_month_number(month.date), []).append(position)
    return [together[number] for number in sorted(together)]


def are_months(months: Sequence[Month]) -> bool:
    """False where a row is known to be some other period, or the dates are those of weeks or quarters."""
    dates = sorted({month.date for month in months if month.date is not None})
    weekly = any((later - earlier).days <= _DAYS_A_WEEK for earlier, later in pairwise(dates))
    steps = [_month_number(later) - _month_number(earlier) for earlier, later in pairwise(dates)]
    quarterly = any(steps) and all(step % _MONTHS_A_QUARTER == 0 for step in steps)
    return all(month.monthly for month in months) and not weekly and not quarterly


def aircraft_in(months: Sequence[Month], totals: Totals, stated: float | None) -> float:
    """N: as ``stated``, or else the possessed hours of these months over their length."""
    if stated is not None:
        return float(bounded("aircraft", stated, 1, MAX_AIRCRAFT))
    return totals.possessed / (HOURS_A_MONTH * len(by_month(months)))


def require_months(months: Sequence[Month]) -> None:
    if not are_months(months):
        raise InputError(
            "The report's rows are not single months, so its hours do not show how many aircraft there are. "
            "Give that number for the setting aircraft."
        )


def label(months: Sequence[Month], position: int) -> str:
    """What a planner calls that row: its label, "Jun 2026", or else its name."""
    month = months[position]
    if month.label:
        return month.label
    if month.date is not None and month.monthly:
        return f"{_MONTH_NAMES[month.date.month - 1]} {month.date.year}"
    return month.name or f"Month {position + 1}"


#: Not strftime's, which follow the computer's language.
_MONTH_NAMES = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")


def _month_number(date: datetime.date) -> int:
    return 12 * date.year + date.month
