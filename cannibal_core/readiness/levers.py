"""What a readiness goal takes, and which parts cost the most readiness. The symbols are ``flight_line``'s.

==============  ===========================================  ===========
Lever           Needed                                       At best
==============  ===========================================  ===========
cannibalizing   C + (goal - today's FMC) P / (24 cwt)        FMC(c G(b))
the wait        k cwt, where FMC(down(k b)) = goal           FMC(0)
the stock       1 - k (1 - ge), with the same k              FMC(0)
maintenance     1 - goal - D / N                             1 - D / N
==============  ===========================================  ===========
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import numpy as np
import scipy

from cannibal_core.checks import share
from cannibal_core.errors import InputError
from cannibal_core.readiness.flight_line import SAME_RATE, FlightLine
from cannibal_core.readiness.report import HOURS_A_DAY
from cannibal_core.readiness.standing import Today

#: Gains that agree to this many places are a tie.
_TIE_PLACES = 12


@dataclass(frozen=True)
class Lever:
    """``at_best`` is the FMC with this lever alone at its end.

    ``needed`` is ``None`` where the goal is ``met`` already, and where it is out of this lever's reach.
    """

    today: float
    needed: float | None
    at_best: float
    met: bool


class Levers(NamedTuple):
    cannibalizing: Lever  # Per 100 flight hours.
    wait: Lever  # Days, for a part that is not in stock.
    stock: Lever  # The share of demands filled from stock.
    maintenance: Lever  # The share of possessed hours down for maintenance alone.


@dataclass(frozen=True)
class Driver:
    """A part's past shortages, and the FMC that would be gained were it never short."""

    part: str
    description: str
    shortages: int
    days_waited: float
    fmc_gained: float


def fmc_levers(today: Today, goal: float) -> Levers:
    """What each lever, moved alone, must be for the goal, and the most that it can give.

    >>> from cannibal_core.readiness import Month, Report, today
    >>> month = Month(possessed_hours=8640, fmc_hours=5357, supply_hours=1901, flight_hours=300, canns=27,
    ...               ge=0.75, cwt=8)
    >>> levers = fmc_levers(today(Report([month])), 0.75)
    >>> levers.cannibalizing.needed, round(levers.cannibalizing.at_best, 2), round(levers.wait.needed, 1)
    (None, 0.7, 1.7)
    """
    aim = float(share("goal", goal, zero=False))
    line, totals = today.line, today.line.totals
    met = aim <= totals.fmc + SAME_RATE

    def lever(now: float, at_best: float, needed: Callable[[], float]) -> Lever:
        in_reach = not met and aim <= at_best + SAME_RATE
        return Lever(now, needed() if in_reach else None, at_best, met)

    def cann_rate() -> float:
        waits_saved = (aim - totals.fmc) * totals.possessed / (HOURS_A_DAY * totals.cwt)
        return 100 * (totals.canns + waits_saved) / totals.flight_hours

    holes_allowed = cache(lambda: _holes_allowed(line, aim))
    no_holes = float(line.fmc(0))
    no_maintenance = 1 - line.with_holes / line.aircraft
    return Levers(
        cannibalizing=lever(totals.cann_rate, float(line.fmc(line.fewest_down)), cann_rate),
        wait=lever(totals.cwt, no_holes, lambda: holes_allowed() * totals.cwt),
        stock=lever(totals.ge, no_holes, lambda: 1 - holes_allowed() * (1 - totals.ge)),
        maintenance=lever(
            totals.maintenance / totals.possessed, no_maintenance, lambda: max(no_maintenance - aim, 0)
        ),
    )


def fmc_drivers(today: Today) -> list[Driver]:
    """The greatest gain first, and ties in the list's order. The gains do not add up: parts share donors."""
    if not today.parts:
        raise InputError("shortages has no rows. Put one row a past shortage under its headers.")
    line = today.line
    gains = line.fmc(line.down_without_each()) - line.totals.fmc
    gains = np.maximum(gains.round(_TIE_PLACES), 0)
    drivers = [
        Driver(part.part, part.description, part.shortages, part.days_waited, gain)
        for part, gain in zip(today.parts, gains.tolist(), strict=True)
    ]
    return sorted(drivers, key=lambda driver: -driver.fmc_gained)


def _holes_allowed(line: FlightLine, goal: float) -> float:
    """k: the greatest share of today's open holes at which the goal is met."""
    allowed = line.with_holes - (goal - line.totals.fmc) * line.aircraft
    if allowed <= 0:
        return 0.0
    return float(scipy.optimize.brentq(lambda k: line.down(k * line.backorders) - allowed, 0, 1, xtol=1e-14))
