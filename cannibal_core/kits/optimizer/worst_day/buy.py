"""The cheapest choice that is safe enough on every day, or the safest one for a budget."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from cannibal_core.checks import Floats, Ints
from cannibal_core.kits.optimizer.marginal import MarginalPath, marginal_path
from cannibal_core.kits.optimizer.price import at_the_stop
from cannibal_core.kits.optimizer.problem import COST, Limits, Options, Solution, best_of
from cannibal_core.kits.optimizer.solve import WORK, priced_path, solve_priced
from cannibal_core.kits.optimizer.worst_day.chernoff import chernoff_bound
from cannibal_core.kits.optimizer.worst_day.exchanges import exchanges
from cannibal_core.kits.optimizer.worst_day.listing import promising_choices
from cannibal_core.kits.optimizer.worst_day.mixes import Mix, cut, tangent
from cannibal_core.kits.optimizer.worst_day.options import DailyOptions, mixed_risk
from cannibal_core.kits.optimizer.worst_day.pool import Pool
from cannibal_core.kits.optimizer.worst_day.proposals import along_paths

#: The bound on a search over several days. A long list is seldom proven however long that runs, and its gap
#: is small at once. A short list is proven well within this.
_WORK_OF_SEVERAL_DAYS = 1_500_000
#: The last search, over every promising choice for a small pool, gets more: it can end in a proof.
_WORK_OF_PROOF = 15_000_000
#: Steps from tangent to tangent, and rounds of exchanges, end when one gains under this share, or after so
#: many.
_LEAST_GAIN, _MOST_ROUNDS = 2e-4, 6
#: Up to here every part takes part in the exchanges, and past it only the pooled ones.
_FEW_PARTS = 60
#: A cut takes a search for each of its days, so it is made for only so many of the worst.
_DAYS_OF_CUT = 10
#: The risks that are held at once while listed choices are judged.
_BATCH = 1_000_000


class _Found(NamedTuple):
    """A ``solution``, and the path of the knapsack that it came from, which has the prices of the limits."""

    solution: Solution
    path: MarginalPath


def buy(
    daily: DailyOptions,
    limits: Limits,
    fallback: Ints,
    *,
    near: Ints | None = None,
    search: bool = True,
    bound: bool = True,
) -> Solution:
    """The best choice. ``fallback`` is any within the limits, and ``near`` any that is close to the best.

    Without ``search`` it is marginal analysis alone. Without ``bound``, no work is spent on that.
    """
    is_useful = daily.worth_having()
    useful, daily = np.flatnonzero(is_useful), daily.keeping(is_useful)
    fallback = np.searchsorted(useful, fallback)
    near = daily.starts[1:] - 1 if near is None else np.searchsorted(useful, near)

    if daily.weights.size == 1 and not daily.shares_risk:
        found = _separable(tangent(daily, fallback).separate(daily), limits, fallback, search)
    else:
        work = _WORK_OF_SEVERAL_DAYS if search else 0
        best = _by_tangents(daily, limits, fallback, near)
        best = _exchanged(daily, limits, best, work) if search else best
        found = _with_bound(daily, limits, best, work) if bound else best.solution
    return replace(found, choice=useful[found.choice])


def _separable(options: Options, limits: Limits, fallback: Ints, search: bool) -> Solution:
    """Where the parts' risks add up, the problem is one knapsack."""
    if options.days == 1 and not limits.loads and not search:
        return at_the_stop(options, limits)
    work = WORK if options.days == 1 else _WORK_OF_SEVERAL_DAYS
    found = _knapsack(options, limits, work if search else 0, fallback)
    return found.solution if found else Solution(fallback, float(limits.value(options.totals(fallback))), 0.0)


def _by_tangents(daily: DailyOptions, limits: Limits, fallback: Ints, near: Ints) -> _Found:
    """Marginal analysis on the tangent at ``near``, then on that at the choice which it gives, and so on."""
    best = daily.best_of(limits, np.array([fallback, near]))
    proposed = along_paths(daily) if daily.shares_risk else None
    path = None
    for _ in range(_MOST_ROUNDS if daily.weights.size > 1 else 1):
        # Under another choice's tangent, even the best known one may be past the limit on risk.
        found = _mixed(daily, tangent(daily, near), limits, 0, best.choice, proposed)
        found = found or _mixed(daily, tangent(daily, best.choice), limits, 0, best.choice, proposed)
        if found is None:
            break
        earlier, path = best, found.path
        best = daily.best_of(limits, np.array([best.choice, found.solution.choice]))
        if not _gains(best, earlier) and np.array_equal(near, earlier.choice):
            break
        near = best.choice
    return _Found(best, path or marginal_path(tangent(daily, best.choice).separate(daily)))


def _exchanged(daily: DailyOptions, limits: Limits, found: _Found, work: float) -> _Found:
    """In turn: exchanges on the exact risk, and a search of the knapsack at the choice that they give."""
    best, path = found
    movable = daily.pooled | (daily.pooled.size <= _FEW_PARTS)
    for _ in range(_MOST_ROUNDS):
        earlier, nearby = best, best.choice[None]
        if movable.any():
            nearby = exchanges(daily, limits, best.choice, movable, path)
            best = daily.best_of(limits, np.array([best.choice, nearby[0]]))
        proposed = nearby[:, daily.pooled] if daily.shares_risk else None
        if searched := _mixed(daily, tangent(daily, best.choice), limits, work, best.choice, proposed):
            best, path = (
                daily.best_of(limits, np.array([best.choice, searched.solution.choice])),
                searched.path,
            )
        if not (_gains(best, earlier) and movable.any()):
            break
    return _Found(best, path)


def _gains(best: Solution, earlier: Solution) -> bool:
    return best.value < earlier.value * (1 - _LEAST_GAIN)


def _mixed(
    daily: DailyOptions, mix: Mix, limits: Limits, work: float, start: Ints, proposed: Ints | None
) -> _Found | None:
    """The best choice by this mix, with the pool as in ``start`` or as one of those ``proposed``.

    It is ``None`` where the mix puts ``start`` past the limits.
    """
    if proposed is None:
        return _knapsack(mix.separate(daily), limits, work, start)
    if not work and (separately := _knapsack(mix.separate(daily), limits, 0, start)):
        proposed = np.vstack([proposed, separately.solution.choice[daily.pooled]])
    pool = Pool(daily, mix, np.vstack([start[daily.pooled], np.unique(proposed, axis=0)]))
    return _with_pool(pool, limits, work, start)


def _with_pool(pool: Pool, limits: Limits, work: float, start: Ints) -> _Found | None:
    found = _knapsack(pool.options, limits, work, pool.first(start))
    return found and _Found(replace(found.solution, choice=pool.whole(found.solution.choice)), found.path)


def _knapsack(options: Options, limits: Limits, work: float, start: Ints) -> _Found | None:
    if best_of(options, limits, [start]) is None:
        return None
    path = priced_path(marginal_path(options), limits, start)
    return _Found(solve_priced(path, limits, work, start), path)


def _with_bound(daily: DailyOptions, limits: Limits, found: _Found, work: float) -> Solution:
    """The best choice with a bound for all choices. Looking for the bound may turn up a better one."""
    best = found.solution
    worst, mix = _relaxed(daily, limits, found)
    separately = _knapsack(mix.separate(worst), limits, work if daily.weights.size == 1 else 0, best.choice)
    if separately is None:
        return best
    bound = separately.solution.bound

    most = limits.by_row(worst.days)
    most[limits.aim_rows] = best.value
    multipliers = _multipliers(found.path if worst is daily else separately.path, limits)
    every_part = np.ones_like(daily.pooled)
    if (
        work
        and daily.weights.size > 1
        and (listed := promising_choices(worst, mix, every_part, most, multipliers))
    ):
        best = _best_listed(daily, limits, best, listed[0])
        return best.with_bound(best.value)
    if not daily.shares_risk:
        return best.with_bound(bound)

    if (
        work
        and daily.weights.size == 1
        and (listed := promising_choices(daily, mix, daily.pooled, most, multipliers))
    ):
        own = best.choice[None, daily.pooled]
        holes = np.concatenate([daily.all_holes(own), listed[1]], axis=1)
        pool = Pool(daily, mix, np.vstack([own, listed[0]]), holes)
        if searched := _with_pool(pool, limits, _WORK_OF_PROOF, best.choice):
            return searched.solution.with_bound(bound)
    return best.with_bound(max(bound, chernoff_bound(worst, mix, limits, best.choice)))


def _relaxed(daily: DailyOptions, limits: Limits, found: _Found) -> tuple[DailyOptions, Mix]:
    """Some of the days, and a mix for them that overstates the risk of no choice as good as the one found."""
    choice, value = found.solution.choice, found.solution.value
    if daily.weights.size == 1:
        return daily, tangent(daily, choice)
    risk = mixed_risk(daily.weights, daily.down_risks(choice[None]))[0]
    worst = daily.on(np.lexsort((-risk, -found.path.prices.days))[:_DAYS_OF_CUT])
    most_cost, most_risk = (value, limits.risk) if limits.aim == COST else (limits.cost, value)
    return worst, cut(worst, Limits(most_cost, limits.loads), most_risk, found.path.prices)


def _best_listed(daily: DailyOptions, limits: Limits, best: Solution, choices: Ints) -> Solution:
    """The best of so many choices that they are judged a batch at a time."""
    batch = max(_BATCH // daily.alone[:, : daily.pooled.size].size, 1)
    for first in range(0, len(choices), batch):
        best = daily.best_of(limits, np.vstack([best.choice, choices[first : first + batch]]))
    return best


def _multipliers(path: MarginalPath, limits: Limits) -> Floats:
    """The money that a unit of each total counts for."""
    risk_price = path.risk_price(path.critical_step(limits))
    return np.array([1.0, *path.prices.loads, *(risk_price * path.prices.days)])
