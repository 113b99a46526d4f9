"""Where marginal analysis stops, found without tracing its whole path.

At a price p for risk, each part takes the option with the least cost + p risk. The stop is at the price where
that choice crosses the limit. A search for it skips the convex hull of each part, which on long tails is most
of the optimizer's time.
"""

from typing import NamedTuple

import numpy as np

from cannibal_core.checks import Ints
from cannibal_core.kits.optimizer.marginal import MarginalPath, marginal_path
from cannibal_core.kits.optimizer.problem import COST, RISK, Limits, Options, Solution
from cannibal_core.kits.optimizer.solve import solve
from cannibal_core.kits.ragged import runs, starts_of

_MOST_TRIES = 200  # Each try about halves the options in doubt, so this only guards against rounding.
_LEAST_GAIN = 1e-200  # Keeps a price finite where money buys nothing.
_NEARBY = 6  # Options either side of a part's own at the stop.


class Found(NamedTuple):
    """A ``solution``, and a path that has the prices of the limits there."""

    solution: Solution
    path: MarginalPath


def at_the_stop(options: Options, limits: Limits) -> Solution:
    """A choice within a limit on cost or on risk, and a bound. Each part's options must rise in cost.

    It keeps a cheap choice and a safe one, either side of the limit. The slope between them is the next price
    to try. When no choice lies under that line, the bound is where the line meets the limit.

    >>> options = Options(np.array([0, 3]), np.array([0.0, 1, 4]), np.array([1.0, 0.5, 0.1]))
    >>> found = at_the_stop(options, Limits(risk=0.3))
    >>> found.choice.tolist(), round(found.bound, 6)
    ([2], 2.5)
    """
    limited = RISK if limits.aim == COST else COST
    most = float(limits.most[limited])
    cheap, safe = options.starts[:-1], options.starts[1:] - 1
    best_case = cheap if limits.aim == COST else safe
    if (totals := options.totals(best_case).tolist())[limited] <= most or np.array_equal(cheap, safe):
        return Solution(best_case, totals[limits.aim], totals[limits.aim])

    risks = options.risk.ravel()
    for _ in range(_MOST_TRIES):
        # The choice at this price lies between those at a lower price and at a higher one.
        parts = np.flatnonzero(cheap != safe)
        first, last = cheap[parts], safe[parts]
        gain = max(float((risks[first] - risks[last]).sum()), _LEAST_GAIN)
        price = float((options.cost[last] - options.cost[first]).sum()) / gain
        kept, doubtful = _between(options, first, last)
        choice = cheap.copy()
        choice[parts] = kept[doubtful.least(doubtful.cost + price * doubtful.risk)]
        if np.array_equal(choice, cheap) or np.array_equal(choice, safe):
            break
        if ((risks if limited == RISK else options.cost)[choice].sum() <= most) == (limited == RISK):
            safe = choice
        else:
            cheap = choice

    cost, risk = options.totals(choice)[[COST, RISK]].tolist()
    if limits.aim == COST:
        return Solution(safe, float(options.cost[safe].sum()), max(cost + price * (risk - most), 0))
    return Solution(cheap, float(options.risk[cheap].sum()), max(risk + (cost - most) / price, 0))


def near_the_stop(options: Options, limits: Limits, work: float) -> Found:
    """A better choice, from a search among the options next to that one. The bound is the same."""
    stop = at_the_stop(options, limits)
    first = np.maximum(stop.choice - _NEARBY, options.starts[:-1])
    last = np.minimum(stop.choice + _NEARBY, options.starts[1:] - 1)
    kept, nearby = _between(options, first, last)
    path = marginal_path(nearby)
    found = solve(path, limits, work, np.searchsorted(kept, stop.choice))
    return Found(Solution(kept[found.choice], found.value, 0.0).with_bound(stop.bound), path)


def _between(options: Options, first: Ints, last: Ints) -> tuple[Ints, Options]:
    """Each part's options from one choice to another: where they are, and as a problem of their own."""
    counts = last - first + 1
    kept = runs(first, counts)
    return kept, Options(starts_of(counts), options.cost[kept], options.risk.ravel()[kept])
