"""Readiness on a flight line: the flying is held, and a donor is itself an aircraft that is down.

In the symbols of ``report``, with N aircraft::

    T = P / N                    the calendar hours
    D = (S + B) / T              aircraft with a hole
    h = D + 24 cwt C / T         open holes, which cannibalizing moves and does not mend
    FMC(D') = 1 - M / P - max(D', B / T) / N

Part i has b_i of the h holes on average, and a Poisson number at any moment. Were they all gathered on the
fewest aircraft, Sherbrooke's formula gives those down::

    G(b) = sum over whole d < N of (1 - product over i of PoissonCDF(d qpa_i; b_i))

Two factors tie that to the report, so that down(b) = D::

    c = min(1, D / G(b))         what is done today must be possible
    e = (h - D) / (h - c G(b))   the share of the possible gathering that is done today
    down(b') = sum of b' - e (sum of b' - c G(b'))
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import scipy  # Its modules load on first use, which most workbooks never come to.
from numpy.typing import ArrayLike

from cannibal_core.checks import Floats
from cannibal_core.readiness.report import HOURS_A_DAY, Totals
from cannibal_core.readiness.shortages import EVEN_SPREAD, Spread

#: FMC rates that differ by less than this differ only by rounding.
SAME_RATE = 1e-9
_WHOLE_PLACES = 9  # Hours that come to 2.0000000000000004 aircraft are those of 2.
_TINY = np.finfo(float).tiny


@dataclass(frozen=True)
class FlightLine:
    """Some months' ``totals``, for N ``aircraft`` whose holes have that ``spread`` over the parts."""

    totals: Totals
    aircraft: float
    spread: Spread = EVEN_SPREAD

    @property
    def calendar_hours(self) -> float:
        """T."""
        return self.totals.possessed / self.aircraft

    @property
    def with_holes(self) -> float:
        """D."""
        return (self.totals.supply + self.totals.both) / self.calendar_hours

    @property
    def open_holes(self) -> float:
        """h."""
        return self.with_holes + HOURS_A_DAY * self.totals.cwt * self.totals.canns / self.calendar_hours

    @property
    def backorders(self) -> Floats:
        """b."""
        return self.open_holes * self.spread.shares

    @property
    def sure_limit(self) -> float:
        """The FMC that no spread of parts can pass: while any hole is open, one aircraft is down."""
        return float(self.fmc(min(self.with_holes, -math.expm1(-self.open_holes))))

    @cached_property
    def possible(self) -> float:
        """c."""
        gathered = self.gathered(self.backorders)
        return self.with_holes / gathered if gathered > self.with_holes else 1.0

    @cached_property
    def fewest_down(self) -> float:
        """c G(b)."""
        return min(self.with_holes, self.gathered(self.backorders))

    @property
    def effort(self) -> float:
        """e."""
        moved = self.open_holes - self.with_holes
        return moved / (self.open_holes - self.fewest_down) if moved else 0.0

    def fmc(self, with_holes: ArrayLike) -> Floats:
        """FMC(D'). Aircraft that are down for both causes stay down when their holes are filled."""
        down = np.maximum(with_holes, self.totals.both / self.calendar_hours)
        return np.asarray(1 - self.totals.maintenance / self.totals.possessed - down / self.aircraft)

    def gathered(self, backorders: Floats) -> float:
        """G(b')."""
        return -sum(math.expm1(logs.sum()) for logs in self._log_cdfs(backorders))

    def down(self, backorders: Floats) -> float:
        """down(b')."""
        return float(self._at_todays_effort(backorders.sum(), self.gathered(backorders)))

    def down_without_each(self) -> Floats:
        """down(b without part i), for every i at once."""
        backorders = self.backorders
        gathered = np.zeros(len(backorders))
        for logs in self._log_cdfs(backorders):
            gathered -= np.expm1(logs.sum() - logs)
        return self._at_todays_effort(backorders.sum() - backorders, gathered)

    def _at_todays_effort(self, holes: Floats, gathered: Floats | float) -> Floats:
        return np.asarray(holes - self.effort * (holes - self.possible * gathered))

    def _log_cdfs(self, backorders: Floats) -> Iterator[Floats]:
        """For d = 0, 1 ... below N, each part's log chance that d aircraft can hold all its holes."""
        for donors in range(math.ceil(round(self.aircraft, _WHOLE_PLACES))):
            chances = scipy.special.pdtr(donors * self.spread.qpa, backorders)
            if (chances == 1).all():
                return
            yield np.log(np.maximum(chances, _TINY))
