"""The cheapest choice that is safe enough on every day, or the safest one for a budget."""

from dataclasses import replace

import numpy as np

from cannibal_core.checks import Ints
from cannibal_core.kits.optimizer.marginal import marginal_path
from cannibal_core.kits.optimizer.price import Found, at_the_stop
from cannibal_core.kits.optimizer.problem import Limits, Solution
from cannibal_core.kits.optimizer.solve import WORK, has_one_limit
from cannibal_core.kits.optimizer.worst_day.exchanges import exchanges
from cannibal_core.kits.optimizer.worst_day.knapsacks import solve_from, solve_mix, solve_quickly
from cannibal_core.kits.optimizer.worst_day.mixes import tangent
from cannibal_core.kits.optimizer.worst_day.options import DailyOptions
from cannibal_core.kits.optimizer.worst_day.proof import with_bound
from cannibal_core.kits.optimizer.worst_day.proposals import along_paths

#: The bound on a search over several days. A long list is seldom proven however long that runs, and its gap
#: is small at once. A short list is proven well within this.
_WORK_OF_SEVERAL_DAYS = 1_500_000
#: A step to a new tangent, or a turn of exchanges, is idle where it gains less than this share.
_LEAST_GAIN = 2e-4
_MOST_TANGENTS, _MOST_TURNS = 6, 10
#: Up to here every part takes part in the exchanges, and past it only the pooled ones.
_FEW_PARTS = 60
#: Among so few, a pool's exchanges end after this many idle turns in a row. Others end after one.
_IDLE_TURNS = 3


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

    if daily.has_maintenance or daily.shares_risk:
        work = _WORK_OF_SEVERAL_DAYS if search else 0
        found = _by_tangents(daily, limits, fallback, near)
        found = _exchanged(daily, limits, found, work) if search else found
        best = with_bound(daily, limits, found, work) if bound else found.solution
    else:
        best = _separable(daily, limits, fallback, search, bound)
    return replace(best, choice=useful[best.choice])


def _separable(daily: DailyOptions, limits: Limits, fallback: Ints, search: bool, bound: bool) -> Solution:
    """Where the parts' risks add up, the problem is one knapsack."""
    options = tangent(daily, fallback).separate(daily)
    if not search:
        if has_one_limit(options, limits):
            return at_the_stop(options, limits)
        found = solve_from(options, limits, 0, fallback)
    elif bound:
        found = solve_from(options, limits, WORK if daily.days == 1 else _WORK_OF_SEVERAL_DAYS, fallback)
    else:
        found = solve_quickly(options, limits, _WORK_OF_SEVERAL_DAYS, fallback)
    return found.solution if found else daily.best_of(limits, fallback[None])


def _by_tangents(daily: DailyOptions, limits: Limits, fallback: Ints, near: Ints) -> Found:
    """Marginal analysis on the tangent at ``near``, then on that at the choice which it gives, and so on."""
    best, path = daily.best_of(limits, np.array([fallback, near])), None
    proposed = near[None, daily.pooled]
    if daily.shares_risk:
        separately = _separable(daily, limits, fallback, search=False, bound=False).choice
        proposed = np.vstack([proposed, separately[daily.pooled], along_paths(daily)])
    for _ in range(_MOST_TANGENTS if daily.has_maintenance else 1):
        # Under another choice's tangent, even the best known one may be past the limit on risk.
        found = solve_mix(daily, tangent(daily, near), limits, 0, best.choice, proposed)
        found = found or solve_mix(daily, tangent(daily, best.choice), limits, 0, best.choice, proposed)
        if found is None:
            break
        earlier, path = best, found.path
        best = daily.best_of(limits, np.array([best.choice, found.solution.choice]))
        if not _gains(best, earlier) and np.array_equal(near, earlier.choice):
            break
        near = best.choice
    return Found(best, path or marginal_path(tangent(daily, best.choice).separate(daily)))


def _exchanged(daily: DailyOptions, limits: Limits, found: Found, work: float) -> Found:
    """In turn: exchanges on the exact risk, and a search of the knapsack at the choice that they give."""
    best, path = found
    movable = daily.pooled | (daily.pooled.size <= _FEW_PARTS)
    idle_turns, most_idle = 0, _IDLE_TURNS if daily.shares_risk and movable.all() else 1
    for turn in range(_MOST_TURNS if movable.any() else 1):
        earlier = best
        nearby = (
            exchanges(daily, limits, best.choice, movable, path, turn) if movable.any() else best.choice[None]
        )
        best = daily.best_of(limits, np.array([best.choice, nearby[0]]))
        if searched := solve_mix(
            daily, tangent(daily, best.choice), limits, work, best.choice, nearby[:, daily.pooled]
        ):
            best = daily.best_of(limits, np.array([best.choice, searched.solution.choice]))
            path = searched.path
        idle_turns = 0 if _gains(best, earlier) else idle_turns + 1
        if idle_turns == most_idle:
            break
    return Found(best, path)


def _gains(best: Solution, earlier: Solution) -> bool:
    return best.value < earlier.value * (1 - _LEAST_GAIN)
