"""Buying for a deployment, whose goal must hold on every day.

The modules, in the order of the work:

    options    each part's options, and the exact risk of any choice
    mixes      with maintenance: risks that add up over the parts, above the exact one and below it
    pool       the parts that cannot be cannibalized, as one class of the knapsack
    proposals  first choices for the pool
    exchanges  better choices near a known one, by their exact risk
    listing    every choice for a few parts that could be the best
    chernoff   a bound for a pool that is too large to list
    knapsacks  the knapsack that a mix makes of the options, solved
    proof      a bound for all choices, which on a short list is a proof
    buy        all of these in turn
"""

from cannibal_core.kits.optimizer.worst_day.buy import buy
from cannibal_core.kits.optimizer.worst_day.options import DailyOptions, mixed_risk, risk_of

__all__ = ["DailyOptions", "buy", "mixed_risk", "risk_of"]
