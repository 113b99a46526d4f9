"""The memo's comparison of four ways to treat peacetime stock (section III)."""

from bisect import bisect_left
from dataclasses import dataclass

import numpy as np

from cannibal_core.checks import Ints
from cannibal_core.kits.assess.rate import kit_rate
from cannibal_core.kits.choose.kit import KitProblem, cheapest_kit
from cannibal_core.kits.choose.peacetime import base_stock
from cannibal_core.kits.choose.purchases import steps_to
from cannibal_core.kits.model import KitModel, remembered
from cannibal_core.kits.rates.curves import tabulate

_ROUNDING = 1e-13  # A target that is missed by this share of itself is missed only by rounding.


@dataclass(frozen=True)
class Method:
    name: str
    cost: float
    rate: float


@remembered
def compare_methods(model: KitModel, target: float, donors: float = 0) -> list[Method]:
    """The new money and the rate of a kit for ``target``, with c ``donors``, by each of the memo's methods.

    ====  ==============================================================================================
    I     Peacetime stock is ignored, in the choice and in the rate
    II    The first kit on I's marginal path that reaches the target once that stock is counted
    III   It is counted in the choice too: ``cheapest_kit``
    IV    As III, with the levels that give the best fill rate for the money that the present ones cost
    ====  ==============================================================================================

    >>> from cannibal_core.kits import Parts
    >>> stock = {"peacetime_stock": [3], "resupply_days": [10]}
    >>> parts = Parts(part=["Pump"], unit_cost=[1500], demand_rate=[0.1], **stock)
    >>> [(method.name, method.cost) for method in compare_methods(KitModel(parts), 0.9)]
    [('I', 7500.0), ('II', 6000.0), ('III', 6000.0), ('IV', 6000.0)]
    """
    table = model.table

    def problem_with(levels: Ints) -> KitProblem:
        return KitProblem(model, donors, tabulate(model.demand, model.demand.emergency(), stock=levels))

    third = fourth = cheapest_kit(model, target, donors)
    without_stock = problem_with(np.zeros_like(table.stock))
    first = without_stock.for_goal(target)
    second = _first_to_reach(without_stock, first.quantity, target, donors)
    if table.stock.any():
        levels = base_stock(model, float(table.stock @ table.unit_cost)).level
        fourth = problem_with(levels).for_goal(target)
    return [
        Method("I", first.cost, first.rate),
        Method("II", table.cost_of(second), kit_rate(model, second, donors)),
        Method("III", third.cost, third.rate),
        Method("IV", fourth.cost, fourth.rate),
    ]


def _first_to_reach(problem: KitProblem, first: Ints, target: float, donors: float) -> Ints:
    """Method II. Under a load's limit the path leads to method I's kit, ``first``, and so stays within it."""
    model = problem.model
    end = first if model.table.loads else problem.safest
    steps = steps_to(problem.candidates, end)
    least = np.maximum(np.minimum(model.table.owned, end), model.table.kit_min)

    def kit_after(count: int) -> Ints:
        quantity = least.copy()
        np.maximum.at(quantity, steps.part[:count], steps.after[:count])
        return quantity

    count = bisect_left(
        range(steps.part.size),
        target * (1 - _ROUNDING),
        key=lambda count: kit_rate(model, kit_after(count), donors),
    )
    return kit_after(count)
