"""The parts table as a program gives it."""

from collections.abc import Sequence
from dataclasses import dataclass

from numpy.typing import ArrayLike


@dataclass(frozen=True, eq=False, kw_only=True)
class Parts:
    """One entry a part in each column. ``None`` is an absent column, and NaN a blank in one.

    Every part needs a name, a price and one of the columns of demand.

    ================  ==================================================================================
    part              The part number, as text
    unit_cost         The price of one unit. 0 is a free part
    war_demand        Expected units over the whole emergency, before any repair
    demand_rate       Known peacetime units a day
    demands           Units demanded in the scenario's ``history_days``
    history           Units demanded, with a row a part and a column a period, oldest first
    qpa               Units on one aircraft (1)
    peacetime_stock   The normal base stock level (0)
    repair_days       The days that a base repair takes
    resupply_days     The days that a unit takes to come from the depot
    base_repair       The share of failures that is repaired on base
    turn_ins          Failed units turned in, of which ``base_repaired`` were repaired on base
    fast_repair       1 where a base repair fits within the aircraft's turnaround (0)
    cannibalizable    0 where a unit cannot be moved to another aircraft (1)
    vmr               The variance-to-mean ratio of demand (the scenario's)
    weight            The weight of one unit, in the unit of the scenario's ``max_weight``
    deployable        The most peacetime units that can go along (all)
    rows              The row numbers that messages cite (from 1)
    description       Text for the order list
    owned             Units already held for this kit, which cost nothing (0)
    kit_min, kit_max  The least (0) and the most (no limit) in the kit
    demand_per_hour   For a deployment: units demanded per flying hour
    mtbd              For a deployment: the mean flying hours between demands
    volume            The volume of one unit, in the unit of the scenario's ``max_volume``
    ================  ==================================================================================

    >>> Parts(part=["Radar", "Pump"], unit_cost=[9000, 1500], war_demand=[1.2, 2.5]).owned is None
    True
    """

    part: Sequence[str]
    unit_cost: ArrayLike
    war_demand: ArrayLike | None = None
    demand_rate: ArrayLike | None = None
    demands: ArrayLike | None = None
    history: ArrayLike | None = None
    qpa: ArrayLike | None = None
    peacetime_stock: ArrayLike | None = None
    repair_days: ArrayLike | None = None
    resupply_days: ArrayLike | None = None
    base_repair: ArrayLike | None = None
    turn_ins: ArrayLike | None = None
    base_repaired: ArrayLike | None = None
    fast_repair: ArrayLike | None = None
    cannibalizable: ArrayLike | None = None
    vmr: ArrayLike | None = None
    weight: ArrayLike | None = None
    deployable: ArrayLike | None = None
    rows: Sequence[int] | None = None
    description: Sequence[str] | None = None
    owned: ArrayLike | None = None
    kit_min: ArrayLike | None = None
    kit_max: ArrayLike | None = None
    demand_per_hour: ArrayLike | None = None
    mtbd: ArrayLike | None = None
    volume: ArrayLike | None = None
