"""Where the planner's own limits meet: ``kit_min`` against the budget and the loads, and owned units."""

import numpy as np

from cannibal_core.checks import Floats, Ints, at_least, show
from cannibal_core.errors import RangeError
from cannibal_core.kits.inputs.checked import Load
from cannibal_core.kits.model import KitModel
from cannibal_core.kits.optimizer import COST, Limits


def room_left(load: Load, quantity: Ints) -> float:
    """How much more of a load a kit may take on. It is negative past the limit, and allows for rounding."""
    return float(Limits(cost=load.most).most[COST] - quantity @ load.each)


def check_least_cost(model: KitModel, budget: float) -> None:
    """Refuse a budget that does not buy the units that ``kit_min`` demands."""
    table = model.table
    limit = Limits(cost=float(at_least("budget", budget))).most[COST]
    if (least := table.cost_of(table.kit_min)) > limit:
        dearest = table.place(int(np.argmax(table.costs(table.kit_min))))
        raise RangeError(
            f"kit_min takes {show(least)} of new money, so a budget of {show(budget)} lacks "
            f"{least - budget:.12g}. {dearest} takes the most. Raise the budget, or lower kit_min."
        )


def check_least_loads(model: KitModel) -> None:
    """Refuse a ``max_weight`` or ``max_volume`` that does not hold the units that ``kit_min`` demands."""
    table = model.table
    for load in table.loads:
        if room_left(load, table.kit_min) < 0:
            of_parts = load.each * table.kit_min
            raise RangeError(
                f"kit_min has a {load.name} of {show(of_parts.sum())}, over the {load.setting} of "
                f"{show(load.most)}. {table.place(int(np.argmax(of_parts)))} has the most. "
                f"Allow more {load.name}, or lower kit_min."
            )


def with_owned_units(model: KitModel, quantity: Ints, risks: Floats) -> Ints:
    """The kit with as many more owned units as the loads' limits let in, for the riskiest parts first."""
    table, quantity = model.table, quantity.copy()
    room = np.array([max(room_left(load, quantity), 0) for load in table.loads])
    of_one_unit = np.column_stack([load.each for load in table.loads])
    left_behind = np.flatnonzero(quantity < table.usable_owned)
    wanted = (table.usable_owned - quantity).tolist()
    for part in left_behind[np.argsort(-risks[left_behind], kind="stable")].tolist():
        each = of_one_unit[part]
        is_tight = wanted[part] * each > room
        added = int((room[is_tight] // each[is_tight]).min(initial=wanted[part]))
        quantity[part] += added
        room = np.maximum(room - added * each, 0)
    return quantity
