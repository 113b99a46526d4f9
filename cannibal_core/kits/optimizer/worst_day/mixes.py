"""With maintenance, a day's risk mixes the R(d), and is no sum over parts. These stand in for it, and are.

    risk = F(R) = -log of the sum over d of w(d) exp(-R(d))

F is concave, and rises with each R(d). So:

- A **tangent** lies above it. A kit that meets a goal by the tangent truly does, and the best kit for the
  tangent at a kit is no worse than that kit. Its slopes are the shares s(d) ~ w(d) exp(-R(d)).
- A **cut** (Tuy's) lies below it, for every kit that could beat a known one, and gives a bound. Let L(d) be
  the least that R(d) can be for the money, were it bought alone. From L, raising R(d) alone by h(d) takes F
  up to the risk to beat, F0. The kits with less risk lie in the simplex with those corners, and there::

      F(R) >= F(L) + (F0 - F(L)) x the sum over d of (R(d) - L(d)) / h(d)

Without maintenance there is one d, and both are F itself.
"""

from dataclasses import dataclass

import numpy as np

from cannibal_core.checks import Floats, Ints
from cannibal_core.kits.optimizer.price import at_the_stop
from cannibal_core.kits.optimizer.problem import Limits, Options, Prices
from cannibal_core.kits.optimizer.worst_day.options import DailyOptions, mixed_risk

#: The share of a bound that is given up to rounding.
_ROUNDING = 1e-10
#: Any F0 above the risk to beat gives a true cut. It is kept this far above F(L), so that the slopes have
#: digits.
_LEAST_RISE = 1e-6


@dataclass(frozen=True, eq=False)
class Mix:
    """A day's risk, taken as ``offset[day]`` plus the sum over d of ``slopes[d, day]`` R(d)."""

    slopes: Floats
    offset: Floats

    def of(self, risks: Floats) -> Floats:
        """The sum over the first axis, which is d, without the offset. The last axis is the day."""
        return np.asarray(np.einsum("d...t,dt->...t", risks, self.slopes))

    def options(self, daily: DailyOptions, risks: Floats) -> Options:
        """A knapsack in which each option adds these ``risks`` to R. The first part carries the offset."""
        mixed = self.of(risks)
        mixed[: daily.starts[1]] += self.offset
        return Options(daily.starts, daily.cost, mixed, daily.load)

    def separate(self, daily: DailyOptions) -> Options:
        """As if each pooled part had the d aircraft to itself, which never overstates a risk."""
        return self.options(daily, daily.alone)


def tangent(daily: DailyOptions, choice: Ints) -> Mix:
    """The mix that equals the risk of ``choice``, and understates that of no other."""
    risks = daily.down_risks(choice[None])[:, 0]
    risk, shares = _risk_and_shares(daily.weights, risks)
    return Mix(shares, np.maximum(risk - (shares * risks).sum(axis=0), 0))


def cut(daily: DailyOptions, limits: Limits, most_risk: float, prices: Prices) -> Mix:
    """A mix that overstates the risk of no choice that is within ``limits`` and has at most this risk.

    ``limits`` has a cost. Any ``prices`` for the loads will do, and good ones make the cut deeper.
    """
    money = prices.money(daily.cost, daily.outlay.loads)
    all_money = Limits(cost=limits.cost + prices.credit(limits))
    least = np.zeros((daily.weights.size, daily.days))
    for d, day in np.ndindex(least.shape):
        least[d, day] = at_the_stop(Options(daily.starts, money, daily.alone[d, :, day]), all_money).bound
    least = np.maximum.accumulate(least[::-1])[::-1] * (1 - _ROUNDING)  # R(d) is at least R(d + 1).

    least_risk, shares = _risk_and_shares(daily.weights, least)
    rise = np.maximum(most_risk - least_risk, _LEAST_RISE)
    lost = -np.expm1(-rise)  # The share of the chance at L that is lost at F0.
    can_lose_it = shares > lost  # For any other d, h is infinite.
    reach = np.full(shares.shape, np.inf)
    reach[can_lose_it] = -np.log1p(-(lost / np.maximum(shares, lost))[can_lose_it])
    slopes = rise / reach
    return Mix(slopes, (least_risk - (slopes * least).sum(axis=0)) * (1 - _ROUNDING))


def _risk_and_shares(weights: Floats, risks: Floats) -> tuple[Floats, Floats]:
    """F, and its slopes, from R by d and day."""
    terms = weights[:, None] * np.exp(risks[-1] - risks)
    return mixed_risk(weights, risks), terms / terms.sum(axis=0)
