"""War reserve kits: Brooks and Lu, and what their memo leaves open."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

from udfs.declare import Argument, Function, Number, Range, Returns, worksheet_function
from udfs.evaluate import warning_rows
from udfs.functions.kit_tables import (
    KIT_COLUMNS,
    ORDER_COLUMNS,
    SUMMARY_COLUMNS,
    Given,
    Rows,
    all_warnings,
    by_part,
    kit_rows,
    order_rows,
    read_given,
    summary_rows,
)
from udfs.functions.readiness import ESTIMATE_COLUMNS, estimate_rows
from udfs.on_first_use import kits

PARTS = Range(
    "parts", "The parts table with its header row: part, unit_cost, and a demand such as war_demand."
)
SCENARIO = Range("scenario", "Two columns of names and values, such as war_days and 30.", required=False)
KIT = Range("kit", "A column of quantities in the parts' order, or a table with Part and Quantity columns.")
KIT_TO_JUDGE = Range(
    "kit", "The kit to judge. Without it, the warnings are of a kit for 90%.", required=False
)
TARGET = Number(
    "target", "The chance of meeting every demand that the kit must give.", "share between 0 and 1"
)
COVER = Number(
    "cover", "Of the parts that get asked for, the share that must never run short.", "share between 0 and 1"
)
BUDGET = Number("budget", "The most that may be spent.", "money")
DONORS = Number("donors", "The aircraft that may be cannibalized.", "aircraft", 0)
AIRCRAFT = Number("aircraft", "The aircraft in the squadron.", "aircraft")

_PARTS = [
    ["part", "unit_cost", "war_demand", "peacetime_stock", "resupply_days"],
    ["Radar", 9000, 1.2, 1, 20],
    ["Pump", 1500, 2.5, 2, 20],
    ["Valve", 220, 4, 0, 20],
]
_KIT = [[2], [4], [8]]
_HISTORY = [
    ["part", "unit_cost", *(f"M{month}" for month in range(1, 10))],
    ["Pump", 1500, 0, 2, 1, 0, 3, 0, 1, 4, 0],
    ["Valve", 220, 5, 0, 9, 2, 0, 0, 6, 1, 14],
]
_PERIODS = [["history_from", "M1"], ["history_to", "M9"], ["period_days", 30]]
_OWN_STOCK = [
    ["part", "description", "unit_cost", "war_demand", "owned"],
    ["R-100", "Radar", 9000, 1.2, 1],
    ["P-200", "Pump", 1500, 2.5, 0],
    ["V-300", "Valve", 220, 4, 8],
]


def _kit_function(
    help: str, arguments: Sequence[Argument], example: Sequence[Any], columns: Sequence[str] = ()
) -> Callable[[Callable[..., Any]], Function]:
    """Each takes the parts first and the scenario last, and returns a table unless it has no columns."""
    return worksheet_function(
        "War reserve kits",
        help,
        [PARTS, *arguments, SCENARIO],
        example=example,
        returns=Returns.TABLE if columns else Returns.ONE_CELL,
        columns=columns,
        read=read_given,
    )


@_kit_function("The cheapest kit that reaches a target rate.", [TARGET, DONORS], [_PARTS, 0.9], KIT_COLUMNS)
def wrs_kit(given: Given, target: float, donors: float) -> Rows:
    return kit_rows(given, kits.cheapest_kit(given.model, target, donors))


@_kit_function("The kit with the highest rate for a budget.", [BUDGET, DONORS], [_PARTS, 30_000], KIT_COLUMNS)
def wrs_budget(given: Given, budget: float, donors: float) -> Rows:
    return kit_rows(given, kits.best_kit(given.model, budget, donors))


@_kit_function(
    "The cost and rate of WRS_KIT's kit, whether it is proven cheapest, and how the table was read.",
    [TARGET, DONORS],
    [_PARTS, 0.9],
    SUMMARY_COLUMNS,
)
def wrs_summary(given: Given, target: float, donors: float) -> Rows:
    return summary_rows(given, kits.cheapest_kit(given.model, target, donors), donors)


@_kit_function(
    "The cost and rate of WRS_BUDGET's kit, whether it is proven best, and how the table was read.",
    [BUDGET, DONORS],
    [_PARTS, 30_000],
    SUMMARY_COLUMNS,
)
def wrs_budget_summary(given: Given, budget: float, donors: float) -> Rows:
    return summary_rows(given, kits.best_kit(given.model, budget, donors), donors)


@_kit_function("The rate of any kit: its chance of meeting every demand.", [KIT, DONORS], [_PARTS, _KIT, 1])
def wrs_rate(given: Given, donors: float) -> float:
    return kits.kit_rate(given.model, given.kit, donors)


@_kit_function(
    "The expected aircraft grounded for parts at the end of the emergency.",
    [KIT, AIRCRAFT],
    [_PARTS, _KIT, 8],
)
def wrs_nors(given: Given, aircraft: float) -> float:
    return kits.expected_grounded(given.model, given.kit, aircraft)


@_kit_function(
    "Cost against rate for efficient kits, in at most 200 points.", [DONORS], [_PARTS], ("Cost", "Rate")
)
def wrs_curve(given: Given, donors: float) -> Rows:
    return zip(*kits.cost_curve(given.model, donors), strict=True)


@_kit_function(
    "What WRS_KIT's kit needs beyond the units owned, in order of worth, with the running cost and rate.",
    [TARGET, DONORS],
    [_PARTS, 0.9],
    ("Part", "Quantity", "Cost", "Running cost", "Rate"),
)
def wrs_buy_list(given: Given, target: float, donors: float) -> Rows:
    bought = kits.buy_list(given.model, target, donors)
    cost = bought.units * given.model.table.unit_cost[bought.part]
    names = (given.names[part] for part in bought.part)
    return zip(names, bought.units, cost, bought.cost, bought.rate, strict=True)


@_kit_function(
    "Each part's estimated demand, base repair share and peacetime stock on hand.",
    [],
    [_PARTS],
    ("Part", "Demand per day", "War demand", "Base repair share", "Stock on hand", "Source"),
)
def wrs_estimates(given: Given) -> Rows:
    found = kits.part_estimates(given.model)
    return zip(
        given.names,
        found.demand_rate,
        found.war_demand,
        found.base_repair,
        found.on_hand,
        found.source,
        strict=True,
    )


@_kit_function(
    "The kit's cost under the memo's methods I to IV, from ignoring peacetime stock to setting it well.",
    [TARGET, DONORS],
    [_PARTS, 0.9],
    ("Method", "Cost", "Rate"),
)
def wrs_methods(given: Given, target: float, donors: float) -> Rows:
    return [
        (method.name, method.cost, method.rate)
        for method in kits.compare_methods(given.model, target, donors)
    ]


@_kit_function(
    "The peacetime stock levels with the best fill rate for a budget.",
    [BUDGET],
    [_PARTS, 30_000],
    (*KIT_COLUMNS[:4], "Fill rate"),
)
def base_stock(given: Given, budget: float) -> Rows:
    stock = kits.base_stock(given.model, budget)
    price = given.model.table.unit_cost
    return by_part(given, stock.level, price, stock.level * price, stock.part_fill_rate)


@_kit_function(
    "The kit with the fewest expected grounded aircraft for a budget.",
    [BUDGET, AIRCRAFT],
    [_PARTS, 20_000, 8],
    KIT_COLUMNS,
)
def wrs_nors_kit(given: Given, budget: float, aircraft: float) -> Rows:
    return kit_rows(given, kits.fewest_grounded_kit(given.model, budget, aircraft))


@_kit_function(
    "Peacetime levels and a kit, chosen together to meet a fill rate and a target at the least total cost.",
    [
        Number("fill_target", "The share of peacetime units to issue at once.", "share from 0 to 1"),
        TARGET,
        DONORS,
    ],
    [_PARTS, 0.85, 0.9],
    ("Part", "Peacetime stock", "Quantity", "Unit cost", "Cost", "Fill rate", "Part rate"),
)
def wrs_joint(given: Given, fill_target: float, target: float, donors: float) -> Rows:
    table, plan = given.model.table, kits.joint_plan(given.model, fill_target, target, donors)
    level, price = plan.stock.level, table.unit_cost
    cost = level * price + table.costs(plan.quantity)
    return by_part(given, level, plan.quantity, price, cost, plan.stock.part_fill_rate, plan.part_rate)


@_kit_function(
    "The aircraft expected to be up at the end of each day of the emergency.",
    [KIT, AIRCRAFT],
    [_PARTS, _KIT, 8, [["war_days", 5]]],
    ("Day", "Aircraft up", "Aircraft grounded", "Chance all up"),
)
def wrs_daily(given: Given, aircraft: float) -> Rows:
    days = kits.daily(given.model, given.kit, aircraft)
    return zip(days.day, aircraft - days.grounded, days.grounded, days.all_up, strict=True)


@_kit_function(
    "The parts in order of their chance of grounding an aircraft, with the aircraft that each would "
    "ground alone.",
    [KIT, AIRCRAFT],
    [_PARTS, _KIT, 8],
    ("Part", "Chance of shortage", "Aircraft grounded", "Quantity"),
)
def wrs_shortages(given: Given, aircraft: float) -> Rows:
    found = kits.shortages(given.model, given.kit, aircraft)
    names = (given.names[part] for part in found.part)
    return zip(names, found.chance, found.grounded, given.kit[found.part], strict=True)


@_kit_function(
    "A Monte Carlo check of a kit: "
    "aircraft grounded and rates, with confidence limits, beside the formulas'.",
    [KIT, AIRCRAFT],
    [_PARTS, _KIT, 8],
    ESTIMATE_COLUMNS,
)
def wrs_sim(given: Given, aircraft: float) -> Rows:
    return estimate_rows(kits.simulate(given.model, given.kit, aircraft))


@_kit_function(
    "Promised against achieved protection for each demand model, on the latest periods of history, held out.",
    [TARGET, DONORS],
    [_HISTORY, 0.9, 0, _PERIODS],
    ("Demand model", "Promised", "Achieved", "Cost", "Periods", "Low 95%", "High 95%", "Verdict"),
)
def wrs_backtest(given: Given, target: float, donors: float) -> Rows:
    rows = []
    for test in kits.backtest(given.model, target, donors):
        verdict = "Consistent with"
        if test.high < target:
            verdict = "Short of"
        elif test.low > target:
            verdict = "Above"
        trials = "periods" if test.span == 1 else f"spans of {test.span} periods"
        text = (
            f"{verdict} the promise: "
            f"met {test.met} of only {test.trials} {trials}, with no peacetime stock or repair."
        )
        periods = test.trials * test.span
        rows.append(
            (test.demand_model, test.promised, test.achieved, test.cost, periods, test.low, test.high, text)
        )
    return rows


@_kit_function(
    "The order for a kit: each stocked part with the units owned and to buy, the dearest first.",
    [KIT],
    [_OWN_STOCK, _KIT],
    ORDER_COLUMNS,
)
def wrs_order(given: Given) -> Rows:
    order = kits.order_list(given.model, given.kit)
    return order_rows(given, given.model.quantities(given.kit), order.part)


@worksheet_function(
    "War reserve kits",
    "What was assumed, left out or looks wrong in the parts, the scenario and any kit, the gravest first.",
    [PARTS, SCENARIO, KIT_TO_JUDGE, DONORS],
    example=[_PARTS],
    returns=Returns.TABLE,
    columns=("Warning",),
    read=read_given,
)
def wrs_warnings(given: Given, donors: float) -> Rows:
    return warning_rows(all_warnings(given.read, given.kit if given.kit.size else None, donors=donors))


@_kit_function(
    "The cover of any kit: of the parts that get asked for, the share that never runs short.",
    [KIT, DONORS],
    [_PARTS, _KIT],
)
def wrs_cover(given: Given, donors: float) -> float:
    return kits.kit_cover(given.model, given.kit, donors)


@_kit_function(
    "The cheapest kit with a given cover. It is the goal for a long list of parts, and favours cheap ones.",
    [COVER, DONORS],
    [_PARTS, 0.95],
    KIT_COLUMNS,
)
def wrs_cover_kit(given: Given, cover: float, donors: float) -> Rows:
    return kit_rows(given, kits.cover_kit(given.model, cover, donors))


@_kit_function(
    "WRS_SUMMARY's rows for WRS_COVER_KIT's kit, with the cover that it reaches.",
    [COVER, DONORS],
    [_PARTS, 0.95],
    SUMMARY_COLUMNS,
)
def wrs_cover_summary(given: Given, cover: float, donors: float) -> Rows:
    return summary_rows(given, kits.cover_kit(given.model, cover, donors), donors, for_cover=True)
