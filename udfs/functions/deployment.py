"""The kit for a deployment: a flying programme, repair and resupply, and a goal that holds on every day."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from cannibal_core.checks import Floats, Ints
from cannibal_core.notices import Gravity, Notice
from udfs.cells import Grid
from udfs.declare import Argument, Function, Number, Range, Returns, worksheet_function
from udfs.evaluate import warning_rows
from udfs.functions.kit_tables import (
    ORDER_COLUMNS,
    SUMMARY_COLUMNS,
    Given,
    Rows,
    all_warnings,
    given_of,
    order_rows,
    summary_end,
    summary_notes,
    total,
)
from udfs.functions.kits import BUDGET, KIT, KIT_TO_JUDGE
from udfs.functions.readiness import ESTIMATE_COLUMNS, estimate_rows
from udfs.on_first_use import flying_reader, kits, parts_cache

PARTS = Range(
    "parts", "The parts table with its header row: part, unit_cost, and a demand such as demand_per_hour."
)
FLYING = Range(
    "flying",
    "The flying programme with its header row, one row a phase: days, sortie_hours, and sorties (a day, by "
    "the whole detachment) or sorties_per_aircraft.",
)
AIRCRAFT = Number("aircraft", "The aircraft that are sent.", "aircraft")
NEEDED = Number(
    "needed", "How many of them must be up. The rest may be down, and serve as donors.", "aircraft"
)
CONFIDENCE = Number(
    "confidence", "The chance that so many are up, which must hold on every day.", "share between 0 and 1"
)
SCENARIO = Range("scenario", "Two columns of names and values, such as resupply_from and 10.", required=False)
NO_FORMULA = "no formula"
OUT_OF_REACH = "out of reach"
_WIDE_GAP = 0.05

_PARTS = [
    ["part", "description", "unit_cost", "qpa", "demand_per_hour", "owned"],
    ["R-100", "Radar", 9000, 1, 0.02, 1],
    ["P-200", "Pump", 1500, 2, 0.03, 0],
    ["V-300", "Valve", 220, 1, 0.05, 4],
]
_FLYING = [["days", "sorties_per_aircraft", "sortie_hours"], [3, 2, 2], [7, 1, 1.5]]
_KIT = [[3], [4], [9]]
_RESUPPLY = [["resupply_from", 2], ["war_resupply_days", 5]]


@dataclass(frozen=True)
class Order:
    """The ranges of one call, read."""

    given: Given
    flying: flying_reader.FlyingInput

    def deployment(self, aircraft: float, needed: float) -> kits.Deployment:
        return kits.Deployment(self.given.model, self.flying.programme, aircraft, needed)

    def warnings(
        self,
        deployment: kits.Deployment,
        quantity: Floats | Ints | None = None,
        others: Iterable[Notice] = (),
    ) -> list[Notice]:
        """About the order, the parts, how they were read and any kit, with ``others``: gravest first."""
        of_files = [*others, *self.flying.warnings]
        return all_warnings(self.given.read, quantity, deployment=deployment, of_files=of_files)


def read_order(parts: Grid, flying: Grid, scenario: Grid | None, kit: Grid | None = None) -> Order:
    read, settings = parts_cache.cached_call(parts, scenario, flying, kit)
    return Order(given_of(read, settings, kit), flying_reader.read_flying(flying, settings.of_flying))


def _deployment_function(
    help: str,
    arguments: Sequence[Argument],
    example: Sequence[Any],
    columns: Sequence[str],
    last: Sequence[Argument] = (),
) -> Callable[[Callable[..., Any]], Function]:
    """Each takes the order first and the scenario after its ``arguments``, and returns a table."""
    return worksheet_function(
        "War reserve kits",
        help,
        [PARTS, FLYING, AIRCRAFT, NEEDED, *arguments, SCENARIO, *last],
        example=[_PARTS, _FLYING, 6, 5, *example, _RESUPPLY],
        returns=Returns.TABLE,
        columns=columns,
        read=read_order,
    )


def _kit_rows(order: Order, kit: kits.DeploymentKit) -> Rows:
    return order_rows(order.given, kit.quantity, np.arange(kit.quantity.size))


def search_notes(order: Order, cost: float, gap: float, budget: float | None) -> Iterator[Notice]:
    """What a summary's Cost and Gap might otherwise be taken to mean."""
    if budget is not None and budget - cost >= order.given.model.table.unit_cost.max():
        yield Notice(
            Gravity.NOTE,
            f"Of the budget, {budget - cost:,.0f} stays unspent, since it would add next to nothing.",
        )
    if gap > _WIDE_GAP:
        yield Notice(
            Gravity.NOTE,
            "A wide gap mostly measures the bound, which is loose with maintenance and with parts that "
            "cannot be cannibalized. The kit is likely to be far nearer the best than that.",
        )


def _summary_rows(
    order: Order, deployment: kits.Deployment, kit: kits.DeploymentKit, budget: float | None = None
) -> Rows:
    """The rows never change their names or order, so a formula can point at one."""
    outlook = kits.daily_outlook(deployment, kit.quantity)
    warnings = order.warnings(deployment, kit.quantity, search_notes(order, kit.cost, kit.gap, budget))
    unlisted = kits.unlisted_parts(deployment.model, deployment=deployment)
    return [
        ("Cost", kit.cost),
        ("Confidence", kit.confidence),
        ("Worst day", kit.worst_day),
        ("Bound", kit.bound),
        ("Gap", kit.gap),
        ("Proven best", "yes" if kit.proven else "no"),
        ("Sorties planned", outlook.sorties_planned.sum()),
        ("Sorties expected", outlook.sorties_expected.sum()),
        ("Cannibalizations per 100 flight hours", outlook.cann_rate),
        ("Units", int(kit.quantity.sum())),
        ("Demand model", deployment.demand.name),
        *summary_notes(order.given, kit.quantity, warnings, "DEPLOY_WARNINGS"),
        ("Days short", outlook.days_short),
        *summary_end(order.given, kit.quantity, unlisted.chance),
    ]


@_deployment_function(
    "The cheapest kit that keeps the needed aircraft of a deployment up, with a confidence on every day.",
    [CONFIDENCE],
    [0.9],
    ORDER_COLUMNS,
)
def deploy_kit(order: Order, aircraft: float, needed: float, confidence: float) -> Rows:
    return _kit_rows(order, kits.cheapest_deployment_kit(order.deployment(aircraft, needed), confidence))


@_deployment_function(
    "The cost of DEPLOY_KIT's kit, its worst day, whether it is proven cheapest, and the sorties and "
    "cannibalizations to expect.",
    [CONFIDENCE],
    [0.9],
    SUMMARY_COLUMNS,
)
def deploy_summary(order: Order, aircraft: float, needed: float, confidence: float) -> Rows:
    deployment = order.deployment(aircraft, needed)
    return _summary_rows(order, deployment, kits.cheapest_deployment_kit(deployment, confidence))


@_deployment_function(
    "The kit whose worst day of a deployment is best, for a budget. What buys next to nothing is not spent.",
    [BUDGET],
    [20_000],
    ORDER_COLUMNS,
)
def deploy_budget(order: Order, aircraft: float, needed: float, budget: float) -> Rows:
    return _kit_rows(order, kits.best_deployment_kit(order.deployment(aircraft, needed), budget))


@_deployment_function(
    "DEPLOY_SUMMARY's rows for DEPLOY_BUDGET's kit. Its bound is a confidence.",
    [BUDGET],
    [20_000],
    SUMMARY_COLUMNS,
)
def deploy_budget_summary(order: Order, aircraft: float, needed: float, budget: float) -> Rows:
    deployment = order.deployment(aircraft, needed)
    return _summary_rows(order, deployment, kits.best_deployment_kit(deployment, budget), budget)


@_deployment_function(
    "Each day of a deployment with any kit: the sorties, the aircraft up, the chance that enough are, and "
    "the cannibalizations.",
    [KIT],
    [_KIT],
    ("Day", "Sorties planned", "Sorties expected", "Aircraft up", "Confidence", "Cannibalizations"),
)
def deploy_daily(order: Order, aircraft: float, needed: float) -> Rows:
    days = kits.daily_outlook(order.deployment(aircraft, needed), order.given.kit)
    columns = days.sorties_planned, days.sorties_expected, days.aircraft_up, days.confidence
    return [(day, *row) for day, row in enumerate(zip(*columns, days.cannibalizations, strict=True), 1)]


@_deployment_function(
    "The parts in order of their chance of grounding an aircraft, each on its worst day of a deployment.",
    [KIT],
    [_KIT],
    ("Part", "Chance of shortage", "Worst day", "Aircraft grounded", "Quantity"),
)
def deploy_shortages(order: Order, aircraft: float, needed: float) -> Rows:
    given = order.given
    found = kits.worst_shortages(order.deployment(aircraft, needed), given.kit)
    names = [given.names[part] for part in found.part]
    return zip(names, found.chance, found.day, found.grounded, given.kit[found.part], strict=True)


@_deployment_function(
    "A deployment simulated event by event, beside the formulas, with the chance that parts never leave "
    "fewer than the aircraft needed.",
    [KIT],
    [_KIT],
    ESTIMATE_COLUMNS,
)
def deploy_sim(order: Order, aircraft: float, needed: float) -> Rows:
    rows = estimate_rows(kits.simulate_deployment(order.deployment(aircraft, needed), order.given.kit))
    table = [[*simulated, NO_FORMULA if math.isnan(formula) else formula] for *simulated, formula in rows]
    if order.given.model.scenario.maintenance:  # Never under needed may then be above each day's confidence.
        table[0][-1] = "parts only"
    return table


@_deployment_function(
    "What was assumed, left out or looks wrong in a deployment's inputs and any kit, the gravest first.",
    [],
    [],
    ("Warning",),
    last=[KIT_TO_JUDGE],
)
def deploy_warnings(order: Order, aircraft: float, needed: float) -> Rows:
    kit = order.given.kit
    return warning_rows(order.warnings(order.deployment(aircraft, needed), kit if kit.size else None))


@_deployment_function(
    "How many aircraft to send: for each number, the confidence with unlimited spares, and the cheapest kit "
    "for the goal. Each flies the same sorties.",
    [CONFIDENCE],
    [0.9],
    ("Aircraft", "At best", "Cost", "Confidence", "Units", "Weight"),
)
def deploy_fleet(order: Order, aircraft: float, needed: float, confidence: float) -> Rows:
    model = order.given.model

    def figures(kit: kits.DeploymentKit | None) -> Sequence[Any]:
        if kit is None:
            return OUT_OF_REACH, "none", "none", "none"
        return kit.cost, kit.confidence, int(kit.quantity.sum()), total(kit.quantity, model.table.weight)

    fleets = kits.compare_fleets(model, order.flying.programme, aircraft, needed, confidence)
    return [(fleet.aircraft, fleet.at_best, *figures(fleet.kit)) for fleet in fleets]
