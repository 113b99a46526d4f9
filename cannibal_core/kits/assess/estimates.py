"""What the model takes each part's demand, repair and shelf stock to be."""

from dataclasses import dataclass

import numpy as np

from cannibal_core.checks import Floats
from cannibal_core.kits.demand.parts import Demand
from cannibal_core.kits.inputs.checked import Source
from cannibal_core.kits.model import KitModel
from cannibal_core.kits.rates.shelf import check_pipeline_work, on_hand, pipeline_reach


@dataclass(frozen=True)
class PartEstimates:
    """Expected values, one for each part. ``source`` names the column behind its peacetime demand."""

    demand_rate: Floats
    war_demand: Floats
    base_repair: Floats
    on_hand: Floats
    source: list[str]


def part_estimates(model: KitModel) -> PartEstimates:
    """The means of the uncertain figures in equation 5.

    ``demand_rate`` is mu, in peacetime units a day. ``war_demand`` is lambda, in units before any repair.
    ``base_repair`` is the share rho. ``on_hand`` is X, the peacetime units on the shelf that can go along.

    >>> from cannibal_core.kits import Parts
    >>> stock = {"peacetime_stock": [1], "resupply_days": [10]}
    >>> parts = Parts(part=["Pump"], unit_cost=[1500], demand_rate=[0.1], **stock)
    >>> found = part_estimates(KitModel(parts))
    >>> found.war_demand.tolist(), found.on_hand.round(3).tolist()
    ([3.0], [0.368])
    """
    demand = model.demand
    sources = [Source(source).name.lower() for source in model.table.source.tolist()]
    return PartEstimates(
        demand.rates.mean, demand.war_demand, demand.repairs.mean, expected_on_hand(demand), sources
    )


def expected_on_hand(demand: Demand) -> Floats:
    """Each part's mean units on the shelf that can go along, by a model's or deployment's demand."""
    table = demand.table
    expected, stocked = np.zeros(table.size), np.flatnonzero(table.stock)
    if not stocked.size:
        return expected
    cases = demand.cases(stocked, np.ones(stocked.size, dtype=bool))
    check_pipeline_work(cases, np.minimum(pipeline_reach(cases), table.stock[stocked]))
    for index, part in enumerate(stocked.tolist()):
        own = cases.of(index)
        shelf = on_hand(own, int(table.stock[part]), int(table.deployable[part]))
        units = shelf.fewest + np.arange(len(shelf.chances))
        expected[part] = units @ shelf.chances @ own.weight
    return expected
