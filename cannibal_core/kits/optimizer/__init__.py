"""Choosing one option for each part under limits on the totals: a multiple-choice knapsack.

It knows nothing of demand. Kits, peacetime levels and deployments are all posed to it as ``Options``.
``docs/methods/optimizer.md`` states the method. The modules, in the order of the work:

    problem        the options, the limits and a solution
    marginal       marginal analysis: a first choice and a lower bound
    shadow_prices  where load or several days are limited too, the prices that merge those limits
    greedy         better first choices, near the marginal path
    core, search   the exact search over the options still in doubt
    solve          all of these in turn
    price          where marginal analysis stops, without its whole path
    worst_day      a deployment, in which the parts that cannot be cannibalized share their risk
"""

from cannibal_core.kits.optimizer.marginal import MarginalPath, efficient_points, marginal_path
from cannibal_core.kits.optimizer.price import at_the_stop, near_the_stop
from cannibal_core.kits.optimizer.problem import COST, LOADS, RISK, Limits, Options, Solution
from cannibal_core.kits.optimizer.solve import WORK, solve

__all__ = [
    "COST",
    "LOADS",
    "RISK",
    "WORK",
    "Limits",
    "MarginalPath",
    "Options",
    "Solution",
    "at_the_stop",
    "efficient_points",
    "marginal_path",
    "near_the_stop",
    "solve",
]
