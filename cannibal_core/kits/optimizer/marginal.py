"""Marginal analysis: every purchase, in order of the risk that it removes for the money.

Brooks and Lu buy one unit at a time, always the one with the highest

    worth = (risk before - risk after) / (money after - money before)

Their footnote asks for the concave majorant of each part's log rate, which is the lower convex hull of its
risk against money: so a step may buy several units at once. Each choice on the path is the least risky for
its money. Were part of a step for sale, the path would be the optimum, so it is also a lower bound.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import scipy

from cannibal_core.checks import Bools, Floats, Ints
from cannibal_core.kits.optimizer.problem import COST, LOADS, RISK, Limits, Options, Prices


@dataclass(frozen=True, eq=False)
class MarginalPath:
    """From the choice ``origin``, step i moves one part from option ``before[i]`` to ``after[i]``.

    ``worth`` never rises along it. ``risk`` is each option's risk, with the days weighted by ``prices``.
    """

    options: Options
    prices: Prices
    risk: Floats
    origin: Ints
    before: Ints
    after: Ints
    worth: Floats

    @property
    def length(self) -> int:
        return int(self.worth.size)

    def changes(self, steps: Ints) -> Floats:
        """A column for each of these steps: what it adds to each total."""
        return self.options.figures(self.after[steps]) - self.options.figures(self.before[steps])

    @cached_property
    def totals(self) -> Floats:
        """The cost, the loads and the weighted risk after each number of steps, from none to all."""
        totals = np.zeros((RISK + 1, self.length + 1))
        figures = [self.options.cost, *([] if self.options.load is None else self.options.loads)]
        for row, figure in enumerate(figures):
            totals[row, 1:] = np.cumsum(figure[self.after] - figure[self.before])
            totals[row] += figure[self.origin].sum()
        # Risk is added up from the far end, where it is small, to keep its relative accuracy.
        removed = self.risk[self.before] - self.risk[self.after]
        totals[RISK, :-1] = np.cumsum(removed[::-1])[::-1]
        totals[RISK] += self.risk[self.choice(self.length)].sum()
        return totals

    def choice(self, steps: int) -> Ints:
        """The choice after so many steps."""
        latest_step = np.full(self.origin.size, -1)
        np.maximum.at(latest_step, self.options.part[self.after[:steps]], np.arange(steps))
        moved = latest_step >= 0
        choice = self.origin.copy()
        choice[moved] = self.after[latest_step[moved]]
        return choice

    def stop(self, limits: Limits) -> int:
        """The steps to the first choice that meets a limit on risk, or to the last within a limit on cost."""
        if limits.aim == COST:
            too_risky = np.count_nonzero(self.totals[RISK] > limits.most[RISK])
            return min(int(too_risky), self.length)
        affordable = np.count_nonzero(self.totals[COST] <= limits.most[COST])
        return max(int(affordable) - 1, 0)

    def critical_step(self, limits: Limits) -> int:
        """The step that crosses the merged limit: it sets the price of risk."""
        if limits.aim == COST:
            return max(self.stop(limits) - 1, 0)
        affordable = np.count_nonzero(self._money_over_load(limits) <= limits.most[COST])
        return max(int(affordable) - 1, 0)

    def risk_price(self, step: int) -> float:
        """The money for a unit of risk at which the choice after so many steps is the best buy."""
        if not self.length:
            return 1.0  # The origin is the cheapest and the safest, so any price will do.
        return float(1 / self.worth[min(step, self.length - 1)])

    def bound(self, limits: Limits) -> float:
        """The least that the aim can be, were part of a step for sale."""
        money, risk = self._money_over_load(limits), self.totals[RISK]
        if limits.aim == COST:
            return float(np.interp(-limits.most[RISK], -risk, money))
        return float(np.interp(limits.most[COST], money, risk))

    def _money_over_load(self, limits: Limits) -> Floats:
        """The cost along the path, plus the price of each load past its limit (or less that short of it)."""
        return self.prices.money(self.totals[COST], self.totals[LOADS]) - self.prices.credit(limits)


def marginal_path(options: Options, prices: Prices | None = None) -> MarginalPath:
    """All the purchases in order of worth. Without ``prices``, load is free and the days count alike.

    The second part's step removes 0.4 of risk for 1, so it comes before the first's 0.8 for 4:

    >>> options = Options(np.array([0, 2, 4]), np.array([0.0, 4, 0, 1]), np.array([0.9, 0.1, 0.5, 0.1]))
    >>> path = marginal_path(options)
    >>> path.worth.tolist(), path.totals[COST].tolist()
    ([0.4, 0.2], [0.0, 1.0, 5.0])
    """
    prices = prices or Prices.neutral(options.days)
    money, risk = prices.money(options.cost, options.loads), prices.risk(options)
    corners = _hull_corners(options, money, risk)
    same_part = options.part[corners[1:]] == options.part[corners[:-1]]
    origin = corners[np.append(True, ~same_part)]
    before, after = corners[:-1][same_part], corners[1:][same_part]
    worth = (risk[before] - risk[after]) / (money[after] - money[before])

    # Rounding must not put a part's later step ahead of its earlier one.
    follows = before[1:] == after[:-1]
    while (overtaken := np.flatnonzero(follows & (worth[1:] > worth[:-1]))).size:
        worth[overtaken + 1] = worth[overtaken]

    order = np.argsort(-worth, kind="stable")
    return MarginalPath(options, prices, risk, origin, before[order], after[order], worth[order])


def _hull_corners(options: Options, money: Floats, risk: Floats) -> Ints:
    """The options on each part's lower convex hull of risk against money, in order of money.

    Most parts' options are in order already, and many are their own hull. That is found for all the parts at
    once, since the loop over the others is most of the time that a path takes.
    """
    within_part = options.part[1:] == options.part[:-1]
    spent, removed = np.diff(money), -np.diff(risk)
    out_of_order = within_part & ((spent <= 0) | (removed <= 0))
    worth_rises = within_part[1:] & within_part[:-1] & (removed[1:] * spent[:-1] > removed[:-1] * spent[1:])
    is_unordered = _parts_with(options, options.part[1:][out_of_order])
    needs_hull = is_unordered | _parts_with(options, options.part[2:][worth_rises])

    corners = np.where(needs_hull[options.part], -1, np.arange(money.size))
    starts = options.starts.tolist()
    for part in np.flatnonzero(needs_hull).tolist():
        start, end = starts[part], starts[part + 1]
        if is_unordered[part]:
            efficient = efficient_points(money[start:end], risk[start:end])
            steps = np.diff(money[start + efficient]), -np.diff(risk[start + efficient])
            hull = efficient[_corners_of_steps(*steps)]
        else:
            hull = _corners_of_steps(spent[start : end - 1], removed[start : end - 1])
        corners[start : start + hull.size] = start + hull
    return corners[corners >= 0]


def _parts_with(options: Options, parts: Ints) -> Bools:
    return np.asarray(np.bincount(parts, minlength=options.starts.size - 1) > 0)


def efficient_points(money: Floats, risk: Floats) -> Ints:
    """In order of money, the points that are less risky than every cheaper one.

    >>> efficient_points(np.array([3.0, 1, 2]), np.array([0.1, 0.5, 0.6])).tolist()
    [1, 0]
    """
    order = np.lexsort((risk, money))
    lowest_so_far = np.minimum.accumulate(risk[order])
    return np.asarray(order[np.append(True, lowest_so_far[1:] < lowest_so_far[:-1])])


def _corners_of_steps(spent: Floats, removed: Floats) -> Ints:
    """After how many of one part's steps its hull has corners. Its slopes are their isotonic regression."""
    if spent.size <= 1:
        return np.arange(spent.size + 1)
    return np.asarray(scipy.optimize.isotonic_regression(-removed / spent, weights=spent).blocks)
