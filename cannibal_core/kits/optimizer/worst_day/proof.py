"""A bound for all choices, where the parts' risks do not add up. On a short list it ends in a proof.

Each bound is that of a knapsack which overstates the risk of no choice that could beat the best known:

1. The pooled parts count as if each had the spare aircraft to itself. With maintenance, a ``cut`` mixes
   the d.
2. With maintenance and few parts, every kit that this knapsack allows is listed and judged by its exact risk.
3. Without it, every such choice for a small pool is listed, and the knapsack is searched with them all.
4. A pool that is too large for either has Chernoff's bound too.
"""

import numpy as np

from cannibal_core.checks import Floats, Ints
from cannibal_core.kits.optimizer.marginal import MarginalPath
from cannibal_core.kits.optimizer.price import Found
from cannibal_core.kits.optimizer.problem import COST, Limits, Solution
from cannibal_core.kits.optimizer.worst_day.chernoff import chernoff_bound
from cannibal_core.kits.optimizer.worst_day.knapsacks import solve_from, solve_pool, solve_quickly
from cannibal_core.kits.optimizer.worst_day.listing import promising_choices
from cannibal_core.kits.optimizer.worst_day.mixes import Mix, cut, tangent
from cannibal_core.kits.optimizer.worst_day.options import DailyOptions, mixed_risk
from cannibal_core.kits.optimizer.worst_day.pool import Pool

#: The bound on the search over every promising choice for a small pool. It is high, as it can end in a proof.
_WORK_OF_PROOF = 15_000_000
#: A cut takes a search for each of its days, so it is made for only so many of the worst.
_DAYS_OF_CUT = 10
#: The risks that are held at once while listed kits are judged.
_BATCH = 1_000_000


def with_bound(daily: DailyOptions, limits: Limits, found: Found, work: float) -> Solution:
    """The solution with its bound, or a better one that turns up. With no ``work``, nothing is listed."""
    if daily.has_maintenance:
        return _with_maintenance(daily, limits, found, work)
    best = found.solution
    mix = tangent(daily, best.choice)
    best = best.with_bound(_bound(solve_from(mix.separate(daily), limits, work, best.choice)))
    most, multipliers = _to_beat(daily, limits, best), _multipliers(found.path, limits)
    if work and (listed := promising_choices(daily, mix, daily.pooled, most, multipliers)):
        own = best.choice[None, daily.pooled]
        choices, holes = np.vstack([own, listed[0]]), np.hstack([daily.all_holes(own), listed[1]])
        if searched := solve_pool(Pool(daily, mix, choices, holes), limits, _WORK_OF_PROOF, best.choice):
            return searched.solution.with_bound(best.bound)
    return best.with_bound(chernoff_bound(daily, mix, limits, best.choice))


def _with_maintenance(daily: DailyOptions, limits: Limits, found: Found, work: float) -> Solution:
    best = found.solution
    worst_days, mix = _cut_on_worst_days(daily, limits, found)
    relaxed = solve_quickly(mix.separate(worst_days), limits, 0, best.choice)
    if work and relaxed:
        most, multipliers = _to_beat(worst_days, limits, best), _multipliers(relaxed.path, limits)
        if listed := promising_choices(worst_days, mix, np.ones_like(daily.pooled), most, multipliers):
            best = _best_listed(daily, limits, best, listed[0])
            return best.with_bound(best.value)
    if relaxed and daily.shares_risk:
        best = best.with_bound(chernoff_bound(worst_days, mix, limits, best.choice))
    return best.with_bound(_bound(relaxed))


def _cut_on_worst_days(daily: DailyOptions, limits: Limits, found: Found) -> tuple[DailyOptions, Mix]:
    best, prices = found.solution, found.path.prices
    risk = mixed_risk(daily.weights, daily.down_risks(best.choice[None]))[0]
    worst_days = daily.on(np.lexsort((-risk, -prices.days))[:_DAYS_OF_CUT])
    most_cost, most_risk = (best.value, limits.risk) if limits.aim == COST else (limits.cost, best.value)
    return worst_days, cut(worst_days, Limits(most_cost, limits.loads), most_risk, prices)


def _bound(found: Found | None) -> float:
    """There is none only where rounding puts the best known choice past a limit that it meets exactly."""
    return found.solution.bound if found else 0.0


def _to_beat(daily: DailyOptions, limits: Limits, best: Solution) -> Floats:
    """The most that each total of a better choice can be."""
    most = limits.by_row(daily.days)
    most[limits.aim_rows] = best.value
    return most


def _multipliers(path: MarginalPath, limits: Limits) -> Floats:
    """The money that a unit of each total counts for."""
    risk_price = path.risk_price(path.critical_step(limits))
    return np.array([1.0, *path.prices.loads, *(risk_price * path.prices.days)])


def _best_listed(daily: DailyOptions, limits: Limits, best: Solution, choices: Ints) -> Solution:
    batch = max(_BATCH // (daily.weights.size * daily.pooled.size * daily.days), 1)
    for first in range(0, len(choices), batch):
        best = daily.best_of(limits, np.vstack([best.choice, choices[first : first + batch]]))
    return best
