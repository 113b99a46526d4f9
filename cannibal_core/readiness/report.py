"""A squadron's monthly report: its months, checked, and any of them added up.

Of the possessed hours P, U are up, and S, M and B are down for supply alone, for maintenance alone and for
both. H hours are flown, with C cannibalizations.
"""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from cannibal_core.checks import Floats, at_least, bounded, positive, require, share, show
from cannibal_core.errors import CannibalError, InputError, RangeError
from cannibal_core.limits import MAX_DAYS, MAX_UNITS, within
from cannibal_core.readiness.statuses import BOTH, MAINTENANCE, POSSESSED, SUPPLY, Hours, split_hours

HOURS_A_DAY = 24
MAX_MONTHS = 1_200
#: A stated ``ge`` may differ from issues over demands by this much, since reports round it.
GE_TOLERANCE = 0.01
#: How many of the latest months stand for today, unless the planner says.
LATEST_MONTHS = 3


@dataclass(frozen=True, kw_only=True)
class Month:
    """One month of the report. ``None`` is a figure that it leaves out, and messages cite ``name``.

    ``fmc_hours`` may hold mission capable (MC) hours. Either of ``supply_hours`` and ``maintenance_hours``
    may be left out, as the rest of the possessed hours. Gross effectiveness is ``ge``, or ``issues`` over
    ``demands``. ``cwt`` is in days, and a month without a shortage needs none.

    ``date`` is any day of the month. ``monthly`` is false where the row is known to be a quarter, a week or
    some other period. ``label`` is what a brief calls it, where its date would not do.
    """

    possessed_hours: float
    fmc_hours: float
    flight_hours: float
    canns: float
    supply_hours: float | None = None
    maintenance_hours: float | None = None
    both_hours: float = 0
    demands: float | None = None
    issues: float | None = None
    ge: float | None = None
    cwt: float | None = None
    name: str = ""
    date: datetime.date | None = None
    monthly: bool = True
    sorties: float | None = None
    label: str = ""


@dataclass(frozen=True)
class Report:
    """The months, and what the planner says of them.

    ``measure`` is FMC, or MC where mission capable hours stand in. ``aircraft`` is the number possessed,
    which otherwise follows from the hours. The ``latest`` months stand for today.
    """

    months: Sequence[Month]
    measure: str = "FMC"
    aircraft: float | None = None
    latest: float = LATEST_MONTHS


@dataclass(frozen=True)
class Totals:
    """Some months added up, with ``ge`` weighted by demands and ``cwt`` by shortages (0 with none)."""

    up: float
    supply: float
    maintenance: float
    both: float
    flight_hours: float
    canns: float
    ge: float
    cwt: float

    @property
    def possessed(self) -> float:
        return self.up + self.supply + self.maintenance + self.both

    @property
    def fmc(self) -> float:
        return self.up / self.possessed

    @property
    def cann_rate(self) -> float:
        return 100 * self.canns / self.flight_hours


@dataclass(frozen=True)
class Figures:
    """The checked months, one entry each. Without demands in the report, months weigh the same."""

    hours: Floats  # One row a month: U, S, M and B.
    flight_hours: Floats
    canns: Floats
    ge: Floats
    cwt: Floats
    ge_weight: Floats
    cwt_weight: Floats

    def added_up(self, positions: ArrayLike) -> Totals:
        rows = np.asarray(positions)
        up, supply, maintenance, both = self.hours[rows].sum(axis=0).tolist()
        return Totals(
            up,
            supply,
            maintenance,
            both,
            flight_hours=float(self.flight_hours[rows].sum()),
            canns=float(self.canns[rows].sum()),
            ge=_mean(self.ge[rows], self.ge_weight[rows], if_none=1),
            cwt=_mean(self.cwt[rows], self.cwt_weight[rows], if_none=0),
        )


def _mean(values: Floats, weights: Floats, if_none: float) -> float:
    return float(np.average(values, weights=weights)) if weights.any() else if_none


def checked(months: Sequence[Month]) -> Figures:
    if not months:
        raise InputError("The report has no months. Put one row a month under its headers.")
    within(len(months), MAX_MONTHS, "months", "Select the latest.")
    counted = any(month.demands is not None for month in months)
    hours, ge, cwt = [], [], []
    for number, month in enumerate(months, 1):
        try:
            hours.append(_hours(month))
            ge.append(_effectiveness(month, counted))
            cwt.append(_wait(month, hours[-1], ge[-1]))
        except CannibalError as error:
            raise type(error)(f"{month.name or f'Month {number}'}: {error}") from None

    if counted:
        demands = np.array([month.demands for month in months], dtype=float)
        ge_weight, cwt_weight = demands, demands * (1 - np.array(ge))
    else:
        ge_weight, cwt_weight = np.ones(len(months)), (np.array(cwt) > 0).astype(float)
    return Figures(
        hours=np.array(hours),
        flight_hours=np.array([month.flight_hours for month in months], dtype=float),
        canns=np.array([month.canns for month in months], dtype=float),
        ge=np.array(ge),
        cwt=np.array(cwt),
        ge_weight=ge_weight,
        cwt_weight=cwt_weight,
    )


def _hours(month: Month) -> Hours:
    stated = {
        POSSESSED: month.possessed_hours,
        "FMC": month.fmc_hours,
        SUPPLY: month.supply_hours,
        MAINTENANCE: month.maintenance_hours,
        BOTH: month.both_hours,
    }
    hours = split_hours({name: value for name, value in stated.items() if value is not None})
    bounded("canns", month.canns, 0, MAX_UNITS)
    if month.sorties is not None:
        at_least("sorties", month.sorties)
    if at_least("flight_hours", month.flight_hours) == 0:
        raise RangeError("flight_hours is 0, and the model counts by the flight hour. Leave the month out.")
    if month.flight_hours > month.possessed_hours:
        raise RangeError(
            f"flight_hours is {show(month.flight_hours)}, more than the {show(month.possessed_hours)} "
            "possessed_hours. Count every hour of every aircraft as possessed: 720 for one in 30 days."
        )
    return hours


def _effectiveness(month: Month, counted: bool) -> float:
    """``counted`` says whether the report has demands, which then weigh its months."""
    if counted and month.demands is None:
        raise InputError("demands is blank, and other months have it. Type it.")
    if month.demands is not None and month.issues is not None:
        demands, issues = at_least("demands", month.demands), at_least("issues", month.issues)
        require(
            issues <= demands,
            lambda: (
                f"issues is {show(float(issues))}, more than the {show(float(demands))} demands. "
                "Count only the demands that were filled from stock at once."
            ),
        )
        ge = float(issues / demands) if demands else 1.0
        if month.ge is not None and abs(share("ge", month.ge) - ge) > GE_TOLERANCE:
            raise RangeError(
                f"ge is {show(month.ge)}, but issues over demands is {ge:.4f}. Correct or remove one."
            )
        return ge
    if month.ge is None:
        raise InputError("gross effectiveness is missing. Give ge, or both demands and issues.")
    if month.demands is not None:
        positive("demands", month.demands)
    return float(share("ge", month.ge))


def _wait(month: Month, hours: Hours, ge: float) -> float:
    """``cwt``, or 0 for a month that had no shortage and states none."""
    if ge < 1:
        if month.cwt is None:
            raise InputError("cwt is blank. Type the mean wait, in days, for a part that was not in stock.")
        return float(bounded("cwt", positive("cwt", month.cwt), 0, MAX_DAYS))
    if hours.supply or hours.both or month.canns:
        down = hours.supply + hours.both
        sign = f"{down:,.1f} hours down for supply" if down else f"{show(month.canns)} cannibalizations"
        raise RangeError(
            f"a gross effectiveness of 100% means that no part was short, yet the month has {sign}. "
            "Count every demand, also for parts that are not stocked."
        )
    return float(bounded("cwt", month.cwt or 0, 0, MAX_DAYS))
