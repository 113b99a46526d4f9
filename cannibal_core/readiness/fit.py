"""Hoover's inputs, derived from a squadron's monthly report.

In the symbols of ``report``: each shortage is either cannibalized or waits ``cwt`` days, and a share
1 - ``ge`` of failures meet a shortage. So the failures F follow::

    F = (S / (24 cwt) + C) / (1 - ge)      theta = F / H      cann_rate = 100 C / H
    mut, mttr, mmst = U, M, B, each over 24 F                 FMC = U / (U + S + M + B)

At these values equation 13 returns the report's own FMC rate exactly.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from cannibal_core.checks import Floats, positive, require, share, show
from cannibal_core.errors import RangeError
from cannibal_core.readiness.flight_line import SAME_RATE, FlightLine
from cannibal_core.readiness.model import cann, fmc_goal
from cannibal_core.readiness.periods import aircraft_in, are_months
from cannibal_core.readiness.report import HOURS_A_DAY, Figures, Month, Totals, checked

#: With fewer months, the others say too little about the one that is left out.
MONTHS_FOR_MISS = 4


@dataclass(frozen=True)
class Fit:
    """The arguments of ``fmc_goal`` at which it returns the report's ``fmc``.

    ``typical_miss`` is the mean absolute error in FMC when each month is predicted from the others. It is
    ``None`` with too few months. ``sure_limit`` is the FMC that no cannibalizing can pass, or ``None``
    where the number of aircraft is unknown.
    """

    fmc: float
    cann_rate: float
    cwt: float
    ge: float
    theta: float
    mut: float
    mttr: float
    mmst: float
    failures: float
    typical_miss: float | None = None
    sure_limit: float | None = None


def fmc_fit(months: Sequence[Month], aircraft: float | None = None) -> Fit:
    """The model's inputs from the months added up, with ``ge`` weighted by demands and ``cwt`` by shortages.

    >>> month = Month(possessed_hours=8640, fmc_hours=5357, supply_hours=1901, flight_hours=300, canns=27,
    ...               demands=420, issues=315, cwt=8)
    >>> fit = fmc_fit([month])
    >>> round(fit.fmc, 2), fit.cann_rate, round(fit.failures, 1)
    (0.62, 9.0, 147.6)
    """
    figures = checked(months)
    totals = figures.added_up(np.arange(len(months)))
    fit = replace(_fit(totals), typical_miss=_typical_miss(figures))
    if aircraft is None and not are_months(months):
        return fit
    return replace(fit, sure_limit=FlightLine(totals, aircraft_in(months, totals, aircraft)).sure_limit)


def cann_needed(fit: Fit, goal: ArrayLike) -> Floats:
    """The cannibalizations per 100 flight hours that meet an FMC goal, by Hoover's equation.

    It finds a donor for every hole, so it promises more than ``fmc_levers``. A goal that no squadron could
    reach is refused.

    >>> month = Month(possessed_hours=8640, fmc_hours=5357, supply_hours=1901, flight_hours=300, canns=27,
    ...               ge=0.75, cwt=8)
    >>> round(float(cann_needed(fmc_fit([month]), 0.75)), 1)
    11.6
    """
    if fit.sure_limit is not None:
        limit = max(fit.sure_limit, fit.fmc)
        require(
            share("goal", goal, zero=False) <= limit + SAME_RATE,
            lambda aim: (
                f"A goal of {show(aim)} is out of reach at any cannibalization rate: a donor is itself "
                f"down, so no squadron with this report could pass {math.floor(limit * 1e4) / 1e4:.4f}. "
                "FMC_LEVERS gives what else would reach it."
            ),
            goal,
        )
    return cann(goal, fit.cwt, fit.ge, fit.theta, fit.mut, fit.mttr, fit.mmst)


def _fit(totals: Totals) -> Fit:
    if totals.up == 0:
        raise RangeError("The report has no up time at all, so the model cannot be fitted. Add other months.")
    if totals.supply == totals.canns == 0:
        raise RangeError(
            "The report has no supply down time and no cannibalization, so it does not show how often parts "
            "fail. Add months that have either."
        )
    waited = totals.supply / (HOURS_A_DAY * totals.cwt)
    failures = (waited + totals.canns) / float(positive("The share of demands not issued", 1 - totals.ge))
    days_each = 1 / (HOURS_A_DAY * float(positive("The number of failures", failures)))
    return Fit(
        fmc=totals.fmc,
        cann_rate=totals.cann_rate,
        cwt=totals.cwt,
        ge=totals.ge,
        theta=failures / totals.flight_hours,
        mut=totals.up * days_each,
        mttr=totals.maintenance * days_each,
        mmst=totals.both * days_each,
        failures=failures,
    )


def _typical_miss(figures: Figures) -> float | None:
    """Each month has its own ``cann_rate``, ``cwt`` and ``ge``, and the rest from the other months."""
    months = np.arange(len(figures.canns))
    if len(months) < MONTHS_FOR_MISS:
        return None
    try:
        others = [_fit(figures.added_up(np.delete(months, month))) for month in months]
    except RangeError:  # One month holds all the shortages, or all the up time.
        return None
    predicted = fmc_goal(
        cann_rate=100 * figures.canns / figures.flight_hours,
        cwt=figures.cwt,
        ge=figures.ge,
        theta=[fit.theta for fit in others],
        mut=[fit.mut for fit in others],
        mttr=[fit.mttr for fit in others],
        mmst=[fit.mmst for fit in others],
    )
    reported = figures.hours[:, 0] / figures.hours.sum(axis=1)
    return float(np.abs(predicted - reported).mean())
