"""What each further sum buys: the curve of cost against rate, and a kit's purchases in order of worth.

Both follow the memo's marginal analysis: the next purchase is the one with the largest gain in log g for its
price.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from cannibal_core.checks import Floats, Ints
from cannibal_core.kits.choose.candidates import Candidates
from cannibal_core.kits.choose.kit import KitProblem, cheapest_kit
from cannibal_core.kits.model import KitModel, remembered
from cannibal_core.kits.optimizer import (
    COST,
    RISK,
    Limits,
    MarginalPath,
    efficient_points,
    marginal_path,
)

CURVE_POINTS = 200
MOST_PURCHASES = 20_000

# Where demand has a long tail, the last percent of rate would take up most of a chart. So the curve ends at
# the highest rate, or a quarter past the cost of the high one.
_HIGH_RATE = 0.99
_HIGHEST_RATE = 0.999
_PAST_HIGH_RATE = 1.25
_HEAVY_POINTS = 8  # Kits past the point where a load's limit binds. Each takes a search of its own.
_RATE_EMPHASIS = 2  # Points are spread evenly over the share of the cost plus this many times the rate.


@dataclass(frozen=True)
class Purchases:
    """Purchase i adds ``units[i]`` of part ``part[i]``. ``cost`` and ``rate`` are running figures."""

    part: Ints
    units: Ints
    cost: Floats
    rate: Floats


class Steps(NamedTuple):
    """Step i takes the quantity of ``part[i]`` from ``before[i]`` to ``after[i]``."""

    part: Ints
    before: Ints
    after: Ints


@remembered
def buy_list(model: KitModel, target: float, donors: float = 0) -> Purchases:
    """The purchases that make ``cheapest_kit`` out of the units owned, in order of worth.

    Free parts and the units that ``kit_min`` demands come first. A very long list is cut into rounds of equal
    cost, with one purchase of each part in a round.

    >>> from cannibal_core.kits import Parts
    >>> parts = Parts(part=["Radar", "Pump"], unit_cost=[9000, 1500], war_demand=[1.2, 2.5], owned=[2, 3])
    >>> bought = buy_list(KitModel(parts), 0.9)
    >>> bought.part.tolist(), bought.cost.tolist(), bought.rate.round(2).tolist()
    ([1, 1, 0], [1500.0, 3000.0, 12000.0], [0.78, 0.84, 0.93])
    """
    quantity = cheapest_kit(model, target, donors).quantity
    problem = KitProblem(model, donors)
    steps = steps_to(problem.candidates, quantity)
    if steps.part.size > MOST_PURCHASES:
        steps = _in_rounds(problem.candidates, steps)

    units = steps.after - steps.before
    cost = np.cumsum(units * model.table.unit_cost[steps.part])
    # Risk is added up from the far end, where it is small, to keep its digits.
    later_gains = np.cumsum(np.append(_gains(problem.candidates, steps), 0)[::-1])[::-1][1:]
    return Purchases(steps.part, units, cost, np.exp(-problem.risks(quantity).sum() - later_gains))


def steps_to(candidates: Candidates, quantity: Ints) -> Steps:
    """Marginal analysis, from the owned units that a kit holds up to its whole ``quantity``."""
    owned = np.minimum(candidates.model.table.owned, quantity)
    candidates = candidates.including(owned).including(quantity)
    is_bought = candidates.quantity >= owned[candidates.curve]
    is_bought[candidates.starts[1:] - 1] = True  # More may be owned than a curve has levels.
    candidates = candidates.keeping(is_bought & (candidates.quantity <= quantity[candidates.curve]))

    path = path_of(candidates)
    start = np.maximum(candidates.quantity[path.choice(0)], owned)
    at_once = np.flatnonzero(start > owned)
    return Steps(
        np.concatenate([at_once, candidates.part[path.after]]),
        np.concatenate([owned[at_once], candidates.quantity[path.before]]),
        np.concatenate([start[at_once], candidates.quantity[path.after]]),
    )


def path_of(candidates: Candidates) -> MarginalPath:
    """The memo's marginal path through the candidates."""
    return marginal_path(candidates.options(candidates.risk))


def _gains(candidates: Candidates, steps: Steps) -> Floats:
    """The risk that each step removes."""
    units = np.array([steps.before, steps.after]) + candidates.donated[steps.part]
    before, after = candidates.curves.risk(units, steps.part)
    return np.asarray(before - after)


def _in_rounds(candidates: Candidates, steps: Steps) -> Steps:
    """The steps merged into rounds of equal cost, and in order of worth within each."""
    table = candidates.model.table
    rounds = max(MOST_PURCHASES // table.size, 1)
    spent = np.cumsum((steps.after - steps.before) * table.unit_cost[steps.part])
    ends = np.linspace(0, spent[-1], rounds + 1)[1:]
    keys, merged_into = np.unique(np.searchsorted(ends, spent) * table.size + steps.part, return_inverse=True)
    turn, part = np.divmod(keys, table.size)

    before, after = np.full(keys.size, steps.after.max()), np.zeros(keys.size, dtype=np.int64)
    np.minimum.at(before, merged_into, steps.before)
    np.maximum.at(after, merged_into, steps.after)
    gain = _gains(candidates, Steps(part, before, after))
    cost_per_gain = (after - before) * table.unit_cost[part] / np.maximum(gain, 1e-200)
    order = np.lexsort((cost_per_gain, turn))
    return Steps(part[order], before[order], after[order])


def cost_curve(model: KitModel, donors: float = 0) -> tuple[Floats, Floats]:
    """The new money and the rate (equation 2, with c ``donors``) of efficient kits, in at most 200 points.

    It runs from the least kit that is allowed to 99% or more of the best rate that the limits allow.

    >>> from cannibal_core.kits import Parts
    >>> cost, rate = cost_curve(KitModel(Parts(part=["Radar"], unit_cost=[9000], war_demand=[1.2])))
    >>> cost[:3].tolist(), rate[:3].round(3).tolist()
    ([0.0, 9000.0, 18000.0], [0.301, 0.663, 0.879])
    """
    problem = KitProblem(model, donors)
    path = path_of(problem.candidates.without_surplus())
    least_risk = path.totals[RISK, -1]  # Above 0 where kit_max holds a part back.
    high = path.stop(Limits(risk=least_risk - math.log(_HIGH_RATE)))
    highest = path.stop(Limits(risk=least_risk - math.log(_HIGHEST_RATE)))
    last = min(highest, path.stop(Limits(cost=_PAST_HIGH_RATE * path.totals[COST, high])))
    totals = path.totals[:, : last + 1]

    fits = problem.candidates.limits().loads_fit(totals)
    cost, rate = totals[COST, fits], np.exp(-totals[RISK, fits])
    if not fits.all():
        heavy_cost, heavy_rate = _heavy_points(problem, rate.max(initial=0))
        cost, rate = np.append(cost, heavy_cost), np.append(rate, heavy_rate)
    return _thinned(*_efficient(cost, rate))


def _heavy_points(problem: KitProblem, reached: float) -> tuple[list[float], list[float]]:
    """The costs and rates of kits that must give up some money to stay within the limits on the loads."""
    problem.work = problem.most_added = 0
    kits = [] if reached else [problem.for_budget(problem.model.table.cost_of(problem.smallest))]
    reached = kits[0].rate if kits else reached
    top = min(problem.kit(problem.safest).rate, _HIGHEST_RATE)
    targets = np.linspace(reached, top, _HEAVY_POINTS + 1)[1:].tolist()
    kits += [problem.for_goal(target) for target in targets if target > max(reached, np.finfo(float).tiny)]
    return [kit.cost for kit in kits], [kit.rate for kit in kits]


def _efficient(cost: Floats, rate: Floats) -> tuple[Floats, Floats]:
    """In order of cost, the points that have a higher rate than every cheaper one."""
    kept = efficient_points(cost, -rate)
    return cost[kept], rate[kept]


def _thinned(cost: Floats, rate: Floats) -> tuple[Floats, Floats]:
    if cost.size <= CURVE_POINTS:
        return cost, rate
    along = cost / cost[-1] + _RATE_EMPHASIS * rate
    points = np.unique(np.searchsorted(along, np.linspace(along[0], along[-1], CURVE_POINTS)))
    return cost[points], rate[points]
