"""Peacetime levels and a kit, chosen together (the memo's section IV).

A part's options are pairs of a level and a quantity. Each has a cost, a risk and a share of peacetime demand
left unfilled, which takes the place of weight in the optimizer.
"""

import math
from dataclasses import dataclass

import numpy as np

from cannibal_core.checks import Floats, Ints, share
from cannibal_core.errors import InputError, RangeError
from cannibal_core.kits.choose.candidates import NO_LOSS, Candidates
from cannibal_core.kits.choose.kit import KitProblem, search_work
from cannibal_core.kits.choose.measures import RATE
from cannibal_core.kits.choose.peacetime import BaseStock, StockLevels
from cannibal_core.kits.model import KitModel, remembered
from cannibal_core.kits.optimizer import Limits, Options, marginal_path, solve
from cannibal_core.kits.ragged import starts_of
from cannibal_core.kits.rates.curves import tabulate
from cannibal_core.limits import MAX_LEVELS, MAX_QUANTITY, within

_NEAR_LEVELS = 4  # Either side of a part's level in the first plan, every level is tried,
_SPREAD_LEVELS = 15  # and so many more over its whole range.
_MOST_LEVELS_PAST = 1000  # Levels past a full shelf, for a part that kit_max holds back.
_FULL = 1e-6  # No higher level is tried once a part leaves only this share of its demand unfilled.
_MOST_PAIRS = MAX_LEVELS // 5
_SHARE_OF_WORK = 1 / 30  # With two limits a proof is rare, and a long search gains little.


@dataclass(frozen=True)
class JointPlan:
    """``cost`` is that of the levels, and the new money for the kit."""

    stock: BaseStock
    quantity: Ints
    part_rate: Floats
    cost: float
    rate: float


@remembered
def joint_plan(model: KitModel, fill_target: float, target: float, donors: float = 0) -> JointPlan:
    """The cheapest levels q_j and kit k_j that meet a peacetime ``fill_target`` and a ``target`` rate.

    The rate is equation 2 with c ``donors``, where g_j (equation 5) rests on q_j. The plan is never dearer
    than choosing the levels first and the kit after them. The present levels play no part.

    >>> from cannibal_core.kits import Parts
    >>> parts = Parts(part=["Pump"], unit_cost=[1500], demand_rate=[0.1], resupply_days=[20])
    >>> plan = joint_plan(KitModel(parts), fill_target=0.85, target=0.9)
    >>> int(plan.stock.level[0] + plan.quantity[0]), plan.cost
    (8, 12000.0)
    """
    for load in model.table.loads:
        raise InputError(
            f"{load.setting} cannot be honoured together with a fill target. Remove that setting."
        )
    most_unfilled = max(1 - float(share("fill_target", fill_target, one=False)), NO_LOSS)
    limits = Limits(loads=(most_unfilled,), risk=RATE.allowed(target))
    past_kit_max = _levels_past_kit_max(model)
    levels = StockLevels(model, past_kit_max)
    first_levels, first_quantity = _one_after_the_other(levels, most_unfilled, target, donors)

    tried = _worth_trying(levels, first_levels, past_kit_max)
    part = levels.part[tried]
    curves = tabulate(model.demand, model.demand.emergency(), part, levels.level[tried])
    first_curves = np.searchsorted(tried, first_levels)
    pairs = Candidates.of(model, curves, model.donated(donors)[part]).including(first_quantity, first_curves)
    is_surplus = (model.table.unit_cost[pairs.part] == 0) & (pairs.quantity > first_quantity[pairs.part])
    pairs = pairs.keeping(~is_surplus)
    within(pairs.quantity.size, _MOST_PAIRS, "pairs of a level and a quantity", "Split the list.")

    option = tried[pairs.curve]
    cost = pairs.cost + levels.level[option] * model.table.unit_cost[pairs.part]
    options = Options(starts_of(np.bincount(pairs.part)), cost, pairs.risk, levels.unfilled[option])
    work = search_work(model) * _SHARE_OF_WORK
    choice = solve(marginal_path(options), limits, work, pairs.index(first_quantity, first_curves)).choice

    stock, quantity, risks = levels.stock(option[choice]), pairs.quantity[choice], pairs.risk[choice]
    total = stock.cost + model.table.cost_of(quantity)
    return JointPlan(stock, quantity, np.exp(-risks), total, math.exp(-math.fsum(risks)))


def _one_after_the_other(
    levels: StockLevels, most_unfilled: float, target: float, donors: float
) -> tuple[Ints, Ints]:
    """The cheapest levels for the fill target, and the cheapest kit on top of them."""
    model = levels.model

    def kit_for(choice: Ints) -> Ints:
        curves = tabulate(model.demand, model.demand.emergency(), stock=levels.level[choice])
        return KitProblem(model, donors, curves).for_goal(target).quantity

    cheapest = levels.best(Limits(risk=most_unfilled))
    try:
        return cheapest, kit_for(cheapest)
    except RangeError:  # Where kit_max holds the kit back, higher levels may make up for it.
        highest = levels.starts[1:] - 1
        return highest, kit_for(highest)


def _levels_past_kit_max(model: KitModel) -> Ints:
    """For each part, the units that its demand may call for and ``kit_max`` keeps out of the kit."""
    demand, exposure = model.demand, model.demand.emergency()
    held = np.flatnonzero(model.table.kit_max < MAX_QUANTITY)
    units = np.zeros(model.table.size, dtype=np.int64)
    if held.size:
        curves = tabulate(demand, exposure, held, np.zeros_like(held))
        needed = np.maximum.reduceat(curves.units * (curves.risks > _FULL), curves.starts[:-1]) + 1
        units[held] = np.maximum(needed - model.table.kit_max[held], 0)
    return np.minimum(units, _MOST_LEVELS_PAST)


def _worth_trying(levels: StockLevels, first: Ints, past_kit_max: Ints) -> Ints:
    """Each part's levels up to a full shelf: all of those near the ``first`` plan's, and the others thinned.

    Past a full shelf a unit does as well in the kit, unless ``kit_max`` keeps it out.
    """
    full = np.bincount(levels.part, levels.own_unfilled > _FULL)
    highest = (full + past_kit_max)[levels.part]
    step = np.ceil((highest + 1) / _SPREAD_LEVELS)
    is_near = np.abs(levels.level - levels.level[first][levels.part]) <= _NEAR_LEVELS
    is_tried = (levels.level <= highest) & (is_near | (levels.level % step == 0))
    is_tried[first] = True
    return np.flatnonzero(is_tried)
