"""The knapsacks that a mix makes of a deployment's options, solved."""

from dataclasses import replace

import numpy as np

from cannibal_core.checks import Ints
from cannibal_core.kits.optimizer.marginal import marginal_path
from cannibal_core.kits.optimizer.price import Found, near_the_stop
from cannibal_core.kits.optimizer.problem import Limits, Options, best_of
from cannibal_core.kits.optimizer.solve import has_one_limit, priced_path, solve_priced
from cannibal_core.kits.optimizer.worst_day.mixes import Mix
from cannibal_core.kits.optimizer.worst_day.options import DailyOptions
from cannibal_core.kits.optimizer.worst_day.pool import Pool


def solve_from(options: Options, limits: Limits, work: float, start: Ints) -> Found | None:
    """A choice that is no worse than ``start``, or ``None`` where that is past the limits."""
    if best_of(options, limits, [start]) is None:
        return None
    path = priced_path(marginal_path(options), limits, start)
    return Found(solve_priced(path, limits, work, start), path)


def solve_quickly(options: Options, limits: Limits, work: float, start: Ints) -> Found | None:
    """A good choice with a weaker bound, which spares the hulls of long tails.

    Each part's options must rise in cost.
    """
    if has_one_limit(options, limits) and best_of(options, limits, [start]):
        return near_the_stop(options, limits, work)
    return solve_from(options, limits, work, start)


def solve_pool(pool: Pool, limits: Limits, work: float, start: Ints) -> Found | None:
    """``solve_from`` for a pool whose first choice is that of ``start``. Its bound is for those choices."""
    found = solve_from(pool.options, limits, work, pool.first(start))
    if found is None:
        return None
    return Found(replace(found.solution, choice=pool.whole(found.solution.choice)), found.path)


def solve_mix(
    daily: DailyOptions, mix: Mix, limits: Limits, work: float, start: Ints, proposed: Ints
) -> Found | None:
    """The same by a ``mix``, with any pool as in ``start`` or as in one of the rows ``proposed`` for it."""
    if not daily.shares_risk:
        return solve_quickly(mix.separate(daily), limits, work, start)
    choices = np.vstack([start[daily.pooled], np.unique(proposed, axis=0)])
    return solve_pool(Pool(daily, mix, choices), limits, work, start)
