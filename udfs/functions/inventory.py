"""Commonality and inventory cost: de Oliveira and Ghobbar."""

from typing import Any

from cannibal_core import inventory
from udfs.cells import Grid
from udfs.declare import Choice, Number, Range, Returns, Series, worksheet_function
from udfs.functions.read_as import SETTINGS
from udfs.on_first_use import bill_reader, repairs_reader
from udfs.ordinary import commonality, potential
from udfs.ordinary import inventory as ordinary

CATEGORY = "Commonality and inventory cost"

REPAIRS = Range(
    "repairs",
    "A component's past repairs: days-awaiting-parts and lead-time columns, or one row or column of shares.",
)
ITEM_COST = Number("item_cost", "The price of one unit.", "money")
CARRYING = Number(
    "carrying_rate", "The share of its price that a unit costs to hold.", "share a period", 0.02
)
METHOD = Choice(
    "method",
    "The lot-sizing rule: WWA (the optimum), SMH2, PPB, SMM1 or LUC.",
    choices=inventory.METHODS,
    aliases={"SM": "SMH2"},
    default="WWA",
)
DEMAND = Series(
    "demand", "Units in each period, oldest first: one row or column, or a block with one part a row."
)
LOT = (
    DEMAND,
    Number("order_cost", "The cost of placing one order.", "money"),
    Number("holding_cost", "The cost of holding one unit for one period.", "money"),
    METHOD,
)
EXAMPLE_REPAIRS = [["Days awaiting parts", "Lead time"], [0, 12], [3, 20], [30, 45], [14, 28]]
EXAMPLE_DEMAND = [[10, 0, 62, 12, 0, 130]]


@worksheet_function(
    CATEGORY,
    "The total constant commonality index: 0 where no part is shared, 1 where all are.",
    [
        Range(
            "bom", "A bill of materials: parent and component columns, or one row or column of parent counts."
        ),
        SETTINGS,
    ],
    example=[[[2, 1, 3, 2, 3]]],
    returns=Returns.ONE_CELL,
    ordinary=commonality.tcci,
)
def tcci(bom: Grid, settings: Grid | None) -> float:
    return inventory.tcci(bill_reader.read_parent_counts(bom, settings))


@worksheet_function(
    CATEGORY,
    "A component's potential to be cannibalized, from -3.65 to 16.35. Above 0 it is a candidate.",
    [REPAIRS, SETTINGS],
    example=[EXAMPLE_REPAIRS],
    returns=Returns.ONE_CELL,
    ordinary=potential.lambda_pot,
)
def lambda_pot(repairs: Grid, settings: Grid | None) -> float:
    return inventory.lambda_pot(repairs_reader.read_waiting_shares(repairs, settings))


@worksheet_function(
    CATEGORY,
    "The two lines that LAMBDA_POT compares: the component's sorted waiting shares, and the cut-off.",
    [REPAIRS, SETTINGS],
    example=[EXAMPLE_REPAIRS],
    returns=Returns.TABLE,
    columns=potential.CURVE_COLUMNS,
    ordinary=potential.lambda_curve,
)
def lambda_curve(repairs: Grid, settings: Grid | None) -> Any:
    return zip(*inventory.lambda_curve(repairs_reader.read_waiting_shares(repairs, settings)), strict=True)


worksheet_function(
    CATEGORY,
    "The inventory carrying cost of one unit for one period.",
    [ITEM_COST, CARRYING],
    example=[100],
    ordinary=ordinary.ICC,
)(inventory.icc)

worksheet_function(
    CATEGORY,
    "The economic part-period: the units times periods of holding that cost as much as one order.",
    [ITEM_COST, Number("order_cost", "The cost of placing one order.", "money", 125), CARRYING],
    example=[100],
    ordinary=ordinary.EPP,
)(inventory.epp)

worksheet_function(
    CATEGORY,
    "The total inventory cost in euros by the paper's regression, which holds only for an adi up to 1.5 and "
    "a cv2 up to 0.274. Elsewhere use LOT_COST.",
    [
        Number("carrying_cost", "The inventory carrying cost, from ICC.", "euros"),
        Number("adi", "The average inter-demand interval, from DEMAND_ADI.", "periods"),
        Number("cv2", "The squared coefficient of variation of demand sizes, from DEMAND_CV2."),
        METHOD,
    ],
    example=[2, 1.4, 0.2],
    ordinary=ordinary.TIC,
)(inventory.tic)

worksheet_function(
    CATEGORY,
    "The total inventory cost with commonality and cannibalization taken into account.",
    [
        Number("total_cost", "The cost without them, from TIC or LOT_COST.", "money"),
        Number("commonality", "The commonality index, from TCCI.", "share from 0 to 1"),
        Number("potential", "The potential to be cannibalized, from LAMBDA_POT."),
    ],
    example=[1000, 0.6, 5],
    ordinary=ordinary.TICI,
)(inventory.tici)

for _name, _help, _body, _recipe in (
    (
        "DEMAND_ADI",
        "The average inter-demand interval of a history, in periods.",
        inventory.adi,
        ordinary.DEMAND_ADI,
    ),
    (
        "DEMAND_CV2",
        "The squared coefficient of variation of a history's non-zero demands.",
        inventory.cv2,
        ordinary.DEMAND_CV2,
    ),
    (
        "DEMAND_VMR",
        "The variance-to-mean ratio of a history. Poisson demand has 1.",
        inventory.vmr,
        ordinary.DEMAND_VMR,
    ),
    (
        "DEMAND_CLASS",
        "A history's class: smooth, erratic, intermittent or lumpy.",
        inventory.demand_class,
        ordinary.DEMAND_CLASS,
    ),
):
    worksheet_function(CATEGORY, _help, [DEMAND], example=[EXAMPLE_DEMAND], ordinary=_recipe, name=_name)(
        _body
    )

worksheet_function(
    CATEGORY,
    "The ordering plus holding cost of meeting a demand under a lot-sizing rule.",
    LOT,
    example=[EXAMPLE_DEMAND, 54, 0.4],
)(inventory.lot_cost)

worksheet_function(
    CATEGORY,
    "The quantity to order in each period under a lot-sizing rule, shaped like demand.",
    LOT,
    example=[EXAMPLE_DEMAND, 54, 0.4],
    returns=Returns.PERIODS,
)(inventory.lot_plan)
