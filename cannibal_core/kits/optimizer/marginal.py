"""Marginal analysis: every purchase in order of the risk that it removes for the money."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import scipy

from cannibal_core.checks import Bools, Floats, Ints
from cannibal_core.kits.optimizer.problem import COST, LOAD, RISK, Limits, Options


@dataclass(frozen=True, eq=False)
class Path:
    """From the options ``origin``, step i moves one part from option ``before[i]`` to ``after[i]``.

    ``worth`` is the risk that a step removes for each unit of money, and never rises.
    """

    options: Options
    toll: float
    origin: Ints
    before: Ints
    after: Ints
    worth: Floats

    def changes(self, steps: Ints) -> Floats:
        return self.options.figures(self.after[steps]) - self.options.figures(self.before[steps])

    @cached_property
    def totals(self) -> Floats:
        """The cost, load and risk after each number of steps, from none to all."""
        totals = np.zeros((3, self.worth.size + 1))
        for row, figure in ((COST, self.options.cost), (LOAD, self.options.load)):
            if figure is not None:
                np.cumsum(figure[self.after] - figure[self.before], out=totals[row, 1:])
        totals[:RISK] += self.options.totals(self.origin)[:RISK, None]
        # Risk is added up from the far end, where it is small, to keep its relative accuracy.
        gains = self.options.risk[self.before] - self.options.risk[self.after]
        np.cumsum(gains[::-1], out=totals[RISK, -2::-1] if gains.size else gains)
        totals[RISK] += self.options.totals(self.choice(self.worth.size))[RISK]
        return totals

    def choice(self, steps: int) -> Ints:
        choice = self.origin.copy()
        latest = np.full(choice.size, -1)
        np.maximum.at(latest, self.options.part[self.after[:steps]], np.arange(steps))
        choice[latest >= 0] = self.after[latest[latest >= 0]]
        return choice

    def stop(self, limits: Limits) -> int:
        """The first kit on the path that meets a limit on risk, or the last within a limit on cost."""
        if limits.aim == COST:
            return min(int(np.count_nonzero(self.totals[RISK] > limits.most[RISK])), self.worth.size)
        return max(int(np.count_nonzero(self.totals[COST] <= limits.most[COST])) - 1, 0)

    def bound(self, limits: Limits) -> float:
        """The least that the aim can be, were part of a step for sale."""
        cost, load, risk = self.totals
        money = cost + self.toll * (load - limits.most[LOAD]) if self.toll else cost
        if limits.aim == COST:
            return float(np.interp(-limits.most[RISK], -risk, money))
        return float(np.interp(limits.most[COST], money, risk))


def marginal_path(options: Options, toll: float = 0) -> Path:
    """The steps follow the concave majorant of each part's log rate, as the memo's footnote asks."""
    money, risk, part = options.money(toll), options.risk, options.part
    corners = _corners(options, money)
    same = part[corners[1:]] == part[corners[:-1]]
    before, after = corners[:-1][same], corners[1:][same]
    worth = (risk[before] - risk[after]) / (money[after] - money[before])
    # Rounding must not put a part's later step ahead of its earlier one.
    while (ahead := np.flatnonzero((before[1:] == after[:-1]) & (worth[1:] > worth[:-1]))).size:
        worth[ahead + 1] = worth[ahead]
    origin = corners[np.concatenate([[True], ~same])]
    del corners
    order = np.argsort(-worth, kind="stable")
    return Path(options, toll, origin, before[order], after[order], worth[order])


def _is_regular(options: Options, money: Floats) -> Bools:
    """Whether each part's options are in order already, each worth less than the last."""
    part = options.part
    inside = part[1:] == part[:-1]
    spent, gained = np.diff(money), options.risk[:-1] - options.risk[1:]
    odd = inside & ((spent <= 0) | (gained <= 0))
    odd[1:] |= inside[1:] & inside[:-1] & (gained[1:] * spent[:-1] > gained[:-1] * spent[1:])
    return np.asarray(np.bincount(part[1:][odd], minlength=options.starts.size - 1) == 0)


def _corners(options: Options, money: Floats) -> Ints:
    """The options on each part's lower convex hull of risk against money, in order of money."""
    regular = _is_regular(options, money)
    corners = np.where(regular[options.part], np.arange(money.size), -1)
    for start, end in zip(
        options.starts[:-1][~regular].tolist(), options.starts[1:][~regular].tolist(), strict=True
    ):
        order = start + np.lexsort((options.risk[start:end], money[start:end]))
        lowest = np.minimum.accumulate(options.risk[order])
        order = order[np.concatenate([[True], lowest[1:] < lowest[:-1]])]
        if order.size > 2:
            x, y = money[order], options.risk[order]
            spent = x[1:] - x[:-1]
            order = order[scipy.optimize.isotonic_regression((y[1:] - y[:-1]) / spent, weights=spent).blocks]
        corners[start : start + order.size] = order
    return corners[corners >= 0]
