"""The problem: one option for each part, with limits on the totals.

An option has a cost, up to two loads (such as its weight and its volume) and a risk, -log of the part's rate.
Each adds up over the parts. A deployment's options have a risk for each day. With x the choice, it is one of

    least cost(x)                 with  load(x) <= L  and  risk(x, t) <= R on every day t      (a target)
    least of max_t risk(x, t)     with  load(x) <= L  and  cost(x) <= B                        (a budget)

With one day and no load, the first is problem 8 of Brooks and Lu.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from cannibal_core.checks import Bools, Floats, Ints

#: The rows of an array of figures or totals. Each further day adds a row after ``RISK``.
COST, LOADS, RISK = 0, slice(1, 3), 3
MOST_LOADS = 2
#: Room for the rounding of a sum that meets its limit exactly, as a share of that limit.
_SUM_ROUNDING = 1e-12
#: A bound within this share of a value differs from it by rounding alone.
SAME_VALUE = 1e-10


@dataclass(frozen=True, eq=False)
class Options:
    """Part i's options run from ``starts[i]`` to ``starts[i + 1]``. A choice holds one of them for each part.

    ``risk`` has one entry an option, or a row an option and a column a day. ``load`` likewise has one entry
    an option, or a column for each load. All figures are finite, and none is negative.
    """

    starts: Ints
    cost: Floats
    risk: Floats
    load: Floats | None = None

    @cached_property
    def part(self) -> Ints:
        """The part that each option belongs to."""
        return np.repeat(np.arange(self.starts.size - 1), np.diff(self.starts))

    @property
    def days(self) -> int:
        return 1 if self.risk.ndim == 1 else int(self.risk.shape[1])

    @cached_property
    def loads(self) -> Floats:
        """A row for each of the two loads, which is 0 for one that is not given."""
        if self.load is None:
            return np.broadcast_to(0.0, (MOST_LOADS, self.cost.size))
        given = self.load.reshape(self.cost.size, -1).T
        return np.pad(given, [(0, MOST_LOADS - len(given)), (0, 0)])

    def figures(self, options: Ints) -> Floats:
        """A column for each of these options: its cost, its loads and its risk on each day."""
        figures = np.empty((RISK + self.days, options.size))
        figures[COST] = self.cost[options]
        figures[LOADS] = 0 if self.load is None else self.loads[:, options]
        figures[RISK:] = self.risk[options].T
        return figures

    def totals(self, choice: Ints) -> Floats:
        return np.asarray(self.figures(choice).sum(axis=1))

    def only(self, kept: Ints) -> "Options":
        """These options alone, given in order. A part with none of them is left out."""
        is_first_of_part = np.diff(self.part[kept], prepend=-1) != 0
        starts = np.append(np.flatnonzero(is_first_of_part), kept.size)
        load = None if self.load is None else self.load[kept]
        return Options(starts, self.cost[kept], self.risk[kept], load)

    def least(self, score: Floats) -> Ints:
        """The choice that takes each part's first option with its lowest score."""
        lowest = np.minimum.reduceat(score, self.starts[:-1])
        tied = np.flatnonzero(score == lowest[self.part])
        return np.asarray(tied[np.searchsorted(tied, self.starts[:-1])])


@dataclass(frozen=True, eq=False)
class Prices:
    """What merges all the limits into two: ``money`` and one ``risk``.

    ``loads`` is the money that a unit of each load counts for. ``days`` are weights that add up to 1. A
    choice within the limits is within the merged ones too, so a bound for those holds for the real problem.
    """

    loads: Floats
    days: Floats

    @staticmethod
    def neutral(days: int) -> "Prices":
        return Prices(np.zeros(MOST_LOADS), np.full(days, 1 / days))

    def money(self, cost: Floats, loads: Floats) -> Floats:
        return cost + self.loads @ loads if self.loads.any() else cost

    def credit(self, limits: "Limits") -> float:
        """The money that the whole allowance of each load counts for."""
        is_priced = self.loads > 0
        return float(self.loads[is_priced] @ limits.most[LOADS][is_priced])

    def risk(self, options: Options) -> Floats:
        return options.risk if options.risk.ndim == 1 else options.risk @ self.days


@dataclass(frozen=True)
class Limits:
    """Exactly one of ``cost`` and ``risk`` is limited. The other, the aim, is made as small as can be.

    ``loads`` has a limit for each load that the options have.
    """

    cost: float = math.inf
    loads: tuple[float, ...] = ()
    risk: float = math.inf

    @property
    def aim(self) -> int:
        return COST if self.cost == math.inf else RISK

    @property
    def aim_rows(self) -> slice:
        return slice(COST, COST + 1) if self.aim == COST else slice(RISK, None)

    @cached_property
    def most(self) -> Floats:
        """The limits on cost, the loads and risk, with room for rounding."""
        return self.by_row(days=1)

    def by_row(self, days: int) -> Floats:
        """The same, with the limit on risk once for each day."""
        loads = (*self.loads, math.inf, math.inf)[:MOST_LOADS]
        return np.asarray(np.multiply([self.cost, *loads, *[self.risk] * days], 1 + _SUM_ROUNDING))

    def loads_fit(self, totals: Floats) -> Bools:
        """Whether these totals, or each column of them, are within the limits on the loads."""
        return np.asarray((self.most[LOADS] >= totals[LOADS].T).all(axis=-1))

    def met_by(self, totals: Floats) -> Bools:
        """Whether these totals, or each column of them, are within the limits."""
        most = self.by_row(len(totals) - RISK)
        return np.asarray((most >= totals.T).all(axis=-1))

    def value(self, totals: Floats) -> Floats:
        """What the aim comes to: the cost, or the worst day's risk."""
        return np.asarray(totals[self.aim_rows].max(axis=0))


@dataclass(frozen=True)
class Solution:
    """``value`` is what the aim comes to, and no choice within the limits goes below ``bound``."""

    choice: Ints
    value: float
    bound: float

    @property
    def proven(self) -> bool:
        return self.bound >= self.value

    def with_bound(self, bound: float) -> "Solution":
        """The same choice, with the higher of its own bound and this one."""
        bound = max(self.bound, bound)
        meets_value = bound >= self.value * (1 - SAME_VALUE)
        return Solution(self.choice, self.value, self.value if meets_value else float(bound))


def best_of(options: Options, limits: Limits, choices: list[Ints]) -> Solution | None:
    """The best of these choices that is within the limits, with the bound 0. The first wins a tie."""
    best = None
    for choice in choices:
        totals = options.totals(choice)
        value = float(limits.value(totals))
        if limits.met_by(totals) and (best is None or value < best.value):
            best = Solution(choice, value, 0.0)
    return best
