"""What a deployment takes along."""

import math

from udfs.declare import Returns, worksheet_function
from udfs.functions.deployment import AIRCRAFT, FLYING, NEEDED, PARTS, SCENARIO, Order, read_order
from udfs.functions.kit_tables import Rows
from udfs.functions.kits import KIT
from udfs.on_first_use import kits


@worksheet_function(
    "War reserve kits",
    "The packing list of any kit for a deployment: each part's units, with their weight and volume, and the "
    "peacetime units that are expected to go along from the home shelf besides.",
    [PARTS, FLYING, AIRCRAFT, NEEDED, KIT, SCENARIO],
    example=[
        [
            ["part", "unit_cost", "demand_per_hour", "weight", "peacetime_stock", "resupply_days"],
            ["Radar", 9000, 0.02, 40, 0, 8],
            ["Pump", 1500, 0.03, 6, 4, 5],
        ],
        [["days", "sorties", "sortie_hours"], [10, 12, 2]],
        6,
        5,
        [[3], [4]],
        [["home_hours", 20]],
    ],
    returns=Returns.TABLE,
    columns=("Part", "Description", "Quantity", "From home", "Weight", "Volume"),
    read=read_order,
)
def deploy_packing(order: Order, aircraft: float, needed: float) -> Rows:
    deployment = order.deployment(aircraft, needed)
    table = deployment.table
    quantity = deployment.model.quantities(order.given.kit)
    from_home = kits.expected_on_hand(deployment.demand)
    loads = [
        ["not given" if math.isnan(load) else load for load in (quantity * each).tolist()]
        for each in (table.weight, table.volume)
    ]
    return zip(table.names, table.descriptions, quantity.tolist(), from_home.tolist(), *loads, strict=True)
