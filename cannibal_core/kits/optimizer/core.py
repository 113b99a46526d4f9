"""The core of the knapsack: the options that could be part of a better choice than the best known.

Marginal analysis stops at a price p for risk, and at the choice that is the best buy at that price, the
base. Each other option of a part has the reduced cost

    (its money - the base option's) + p (its risk - the base option's)  >=  0

A choice within the limits is worse than the lower bound by at least its options' reduced costs. So only
options whose reduced cost is under the gap to the best known choice are in doubt. They are usually few.
"""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from cannibal_core.checks import Floats, Ints
from cannibal_core.kits.optimizer.marginal import MarginalPath
from cannibal_core.kits.optimizer.problem import COST, LOADS, RISK, SAME_VALUE, Limits

#: The last row of a move's or a state's figures. The others are those of a choice's totals.
REDUCED_COST = -1
#: A choice must beat the best known by more than rounding.
_BETTER = 1 - SAME_VALUE / 2
#: The rounding of a reduced cost, as a share of the money in the base.
_MONEY_ROUNDING = 1e-13
#: Prices are taken to have at most four decimals when looking for their common divisor.
_FRACTIONS_OF_MONEY = 10_000
#: How far from a whole number of those fractions rounding can take a cost, as a share of it.
_COST_ROUNDING = 1e-14
#: Above this, a float no longer tells whole numbers of fractions from others.
_MOST_FRACTIONS = 1e12
#: Room for rounding when a total is counted in common divisors.
_DIVISOR_ROUNDING = 1e-3


class Stage(NamedTuple):
    """One decision of the search. Move 0 changes nothing, and move i switches to ``options[i - 1]``.

    With ``alike``, the options belong to parts that are all alike, and move i switches the first i of them.
    ``figures`` has a column for each move. The two least figures are of the moves that change something.
    """

    options: Ints
    figures: Floats
    least_outlay: float
    least_reduced_cost: float
    alike: bool = False

    @property
    def changes(self) -> Floats:
        """What each move adds to the totals."""
        return self.figures[:REDUCED_COST]

    def switched(self, move: int) -> Ints:
        """The options that this move, from 1 on, takes."""
        return self.options[:move] if self.alike else self.options[move - 1 : move]


class Core:
    """The options that could beat ``value``, as stages of changes to the base, dearest first."""

    def __init__(self, path: MarginalPath, limits: Limits, value: float) -> None:
        options = path.options
        self.path, self.limits = path, limits
        self.most = limits.by_row(options.days)
        self.bought = path.critical_step(limits)
        self.base = path.choice(self.bought)
        self.base_totals = options.totals(self.base)
        risk_is_slack = limits.aim == COST and path.stop(limits) == 0
        self.risk_price = 0.0 if risk_is_slack else path.risk_price(self.bought)
        self.load_credit = path.prices.credit(limits)

        money = path.prices.money(options.cost, options.loads)
        base_option = self.base[options.part]
        extra_money = money - money[base_option]
        extra_risk = path.risk - path.risk[base_option]
        self.reduced_cost = extra_money + self.risk_price * extra_risk

        self.cost_divisor = 0.0
        is_other = np.arange(base_option.size) != base_option
        in_doubt = np.flatnonzero(is_other & (self.reduced_cost <= self.gap(value)))
        replaced = base_option[in_doubt]
        self.cost_divisor = _common_divisor(options.cost[np.append(in_doubt, replaced)])
        if limits.aim == RISK and self.cost_divisor:
            self.most[COST] = min(self.most[COST], self._dearest_total_within(self.most[COST]))

        changes = options.figures(in_doubt) - options.figures(replaced)
        stages = _stages(in_doubt, options.part[in_doubt], changes, self.reduced_cost[in_doubt])
        self.stages = sorted(stages, key=lambda stage: stage.least_outlay, reverse=True)

    def to_beat(self, value: float) -> float:
        """The most that a better choice can come to. Costs with a common divisor differ by at least that."""
        just_under = value * _BETTER
        if self.limits.aim == COST and self.cost_divisor:
            return min(just_under, self._dearest_total_within(value - self.cost_divisor / 2))
        return just_under

    def gap(self, value: float) -> float:
        """The most reduced cost that a choice better than ``value`` can have."""
        prices, base = self.path.prices, self.base_totals
        most_cost, most_risk = self.most[COST], self.most[RISK]
        if self.limits.aim == COST:
            most_cost = self.to_beat(value)
        else:
            most_risk = self.to_beat(value)
        base_money = base[COST] + prices.loads @ base[LOADS]
        spare_money = most_cost + self.load_credit - base_money
        spare_risk = most_risk - prices.days @ base[RISK:]
        return float(max(spare_money + self.risk_price * spare_risk, 0) + _MONEY_ROUNDING * base_money)

    def _dearest_total_within(self, cost: float) -> float:
        """The highest total, up to ``cost``, that options in doubt can make."""
        base_cost = float(self.base_totals[COST])
        divisors = math.floor((cost - base_cost) / self.cost_divisor + _DIVISOR_ROUNDING)
        return base_cost + (divisors + _DIVISOR_ROUNDING) * self.cost_divisor


def _stages(options: Ints, parts: Ints, changes: Floats, reduced_cost: Floats) -> Iterator[Stage]:
    """A stage for each part, and one for each set of like parts that have a single other option.

    Without such sets, a thousand equal parts would give the same state in a thousand ways.
    """
    if not options.size:
        return
    firsts = np.flatnonzero(np.append(True, parts[1:] != parts[:-1]))
    outlays = np.minimum.reduceat(np.abs(changes[COST]), firsts).tolist()
    least_reduced_costs = np.minimum.reduceat(reduced_cost, firsts).tolist()
    figures = np.insert(np.vstack([changes, reduced_cost]), firsts, 0, axis=1)  # Each part gets its move 0.

    like_parts: dict[bytes, list[Stage]] = {}
    for part, (start, end) in enumerate(pairwise([*firsts.tolist(), parts.size])):
        moves = figures[:, start + part : end + part + 1]
        stage = Stage(options[start:end], moves, outlays[part], least_reduced_costs[part])
        if end - start == 1:
            like_parts.setdefault(moves.tobytes(), []).append(stage)
        else:
            yield stage
    for stages in like_parts.values():
        yield stages[0] if len(stages) == 1 else _together(stages)


def _together(alike: list[Stage]) -> Stage:
    """One stage in place of several that each have the same single option."""
    first, options = alike[0], np.concatenate([stage.options for stage in alike])
    return first._replace(
        options=options, figures=first.figures[:, 1:] * np.arange(len(alike) + 1), alike=True
    )


def _common_divisor(costs: Floats) -> float:
    """The largest amount that divides all these costs, or 0 where there is none.

    >>> _common_divisor(np.array([2.5, 10, 0])), _common_divisor(np.array([1 / 3, 1]))
    (2.5, 0.0)
    """
    fractions = costs * _FRACTIONS_OF_MONEY
    whole = np.round(fractions)
    if not costs.size or whole.max() > _MOST_FRACTIONS:
        return 0.0
    if (np.abs(fractions - whole) > _COST_ROUNDING * whole).any():
        return 0.0
    return int(np.gcd.reduce(whole.astype(np.int64))) / _FRACTIONS_OF_MONEY
