"""Whole DEPLOY_ calls with an empty cache: against milp, against WRS_RATE, and at ten times the size."""

import math
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from scipy import stats

import udfs
from benchmarks.harness import Result, Run, at_most, measure, scales, two_digits
from benchmarks.kits import silenced
from benchmarks.peers.deployment import Order, milp_cost
from cannibal_core.kits.demand import fits
from udfs.cells import Grid
from udfs.reading.cache import forget

PARTS, DAYS, AIRCRAFT, NEEDED, CONFIDENCE = 245, 30, 12, 11, 0.9
FLYING: Grid = [["days", "sorties", "sortie_hours"], [7, 24, 2], [DAYS - 7, 12, 2]]
SUPPORT: Grid = [["repair_from", 3], ["resupply_from", 7]]
HISTORY: Grid = [["history_from", "M0"], ["history_to", "M35"], ["period_days", 30]]
MAINTENANCE, NEEDED_WITH_MAINTENANCE = 0.14, 8
_MOST_UNITS = 60  # No made-up part comes near so many.


def unsteady(days: int) -> Grid:
    """Other sorties every day. A steady day is worked out once, which would flatter a long programme."""
    sorties = np.random.default_rng(1).integers(6, 25, days).tolist()
    return [FLYING[0], *([1, planned, 2] for planned in sorties)]


def known_parts(count: int, fixed_share: float = 0) -> Grid:
    """Made up: lognormal prices and demands, and each part's own repair share and times."""
    random = np.random.default_rng(count)
    columns = {
        "part": np.array([f"P{i}" for i in range(count)]),
        "unit_cost": random.lognormal(6, 1.5, count).round(2),
        "demand_per_hour": random.lognormal(0, 1, count) / 600,
        "qpa": random.choice([1, 1, 1, 2], count),
        "base_repair": random.random(count).round(2),
        "repair_days": random.integers(2, 8, count),
        "resupply_days": random.integers(5, 21, count),
        "cannibalizable": random.random(count) >= fixed_share,
    }
    return [list(columns), *map(list, zip(*(column.tolist() for column in columns.values()), strict=True))]


def parts_with_history(count: int) -> Grid:
    """The same parts with 36 months of lumpy demand, in place of their rates."""
    random, (header, *rows) = np.random.default_rng(1), known_parts(count)
    months = random.poisson(random.lognormal(1, 1, (count, 1)), (count, 36)) * (
        random.random((count, 36)) < 0.4
    )
    table = [[*header, *(f"M{month}" for month in range(36))], *map(list.__add__, rows, months.tolist())]
    return [row[:2] + row[3:] for row in table]


def afresh(function: Callable[..., Any], *arguments: Any) -> Any:
    forget()
    return function(*arguments)


def kit(parts: Grid, flying: Grid) -> Any:
    return afresh(udfs.DEPLOY_KIT, parts, flying, AIRCRAFT, NEEDED, CONFIDENCE, SUPPORT)


def daily(parts: Grid, flying: Grid, quantities: Grid, scenario: Grid = SUPPORT) -> Any:
    return afresh(udfs.DEPLOY_DAILY, parts, flying, AIRCRAFT, NEEDED, quantities, scenario)


def cost_of(found: Grid) -> float:
    return math.fsum(row[-1] for row in found[1:])


def just_meets_the_goal(days: Grid) -> bool:
    return bool(CONFIDENCE <= min(day[4] for day in days[1:]) < CONFIDENCE + 0.001)


def against_milp() -> Result:
    """milp is handed its risks ready made, and has a row for each day."""
    header, *rows = table = known_parts(PARTS)
    parts = [dict(zip(header, row, strict=True)) for row in rows]
    order = Order(parts, FLYING[1:], AIRCRAFT, NEEDED, dict(SUPPORT))
    means = np.array(
        [[order.mean_away(part, day, worst=True) for day in range(1, DAYS + 1)] for part in parts]
    )
    donated = (AIRCRAFT - NEEDED) * np.array([part["qpa"] for part in parts])
    risks = -stats.poisson.logcdf((donated[:, None] + np.arange(_MOST_UNITS))[:, :, None], means[:, None])
    prices = np.array([part["unit_cost"] for part in parts])
    with silenced():
        peer = measure(lambda: milp_cost(prices, risks, CONFIDENCE), 1, memory=False)
    ours = measure(partial(kit, table, FLYING))
    ratio, dearer = peer.seconds / ours.seconds, cost_of(ours.answer) / peer.answer - 1
    measured = f"{two_digits(ratio)} times as fast, {dearer:.2%} dearer"
    agree = -1e-9 < dearer < 0.01 and just_meets_the_goal(daily(table, FLYING, ours.answer))
    return Result(
        "DEPLOY_KIT, 245 parts", "milp", ours, peer, measured, "at least 10, within 1%", ratio >= 10, agree
    )


def daily_with_a_history(demand_model: str) -> Result:
    """A kit of 8 each. With no support, the last day of the same table must be WRS_RATE's rate."""
    parts, quantities = parts_with_history(PARTS), [[8]] * PARTS
    hours = sum(math.prod(phase) for phase in FLYING[1:])
    history: Grid = [*HISTORY, ["demand_model", demand_model]]
    at_home = [*history, ["home_hours", hours / DAYS]]
    peer = measure(partial(afresh, udfs.WRS_RATE, parts, quantities, AIRCRAFT - NEEDED, history))
    ours = measure(partial(daily, parts, FLYING, quantities, [*at_home, *SUPPORT]))
    agree = math.isclose(daily(parts, FLYING, quantities, at_home)[-1][4], peer.answer)
    job = f"DEPLOY_DAILY, 245 parts with a history, {demand_model}"
    return at_most(job, ours, "a first WRS_RATE", peer, 3, agree)


def with_maintenance(fixed_share: float) -> Result:
    order = known_parts(PARTS, fixed_share), FLYING, AIRCRAFT, NEEDED_WITH_MAINTENANCE
    counted, left_out = ([*SUPPORT, ["maintenance", share]] for share in (MAINTENANCE, 0))
    ours = measure(partial(afresh, udfs.DEPLOY_KIT, *order, CONFIDENCE, counted), 3)
    peer = measure(partial(afresh, udfs.DEPLOY_KIT, *order, CONFIDENCE, left_out), 3)
    agree = all(
        just_meets_the_goal(udfs.DEPLOY_DAILY(*order, run.answer, scenario))
        for run, scenario in ((ours, counted), (peer, left_out))
    )
    job = f"DEPLOY_KIT with maintenance, {PARTS} parts, {NEEDED_WITH_MAINTENANCE} of {AIRCRAFT} needed"
    pooled = f", {fixed_share:.0%} not cannibalizable" if fixed_share else ""
    return at_most(job + pooled, ours, "without it", peer, 5, agree)


def without_a_refit(
    job: str,
    work: Callable[[], Any],
    first_name: str,
    first_work: Callable[[], Any],
    agree: Callable[[Any, Any], bool],
) -> Result:
    """The ``work`` must use the demand models that the ``first_work`` fitted. ``agree`` gets both answers.

    Each fit is one entry of a cache, so a refit would add or replace one.
    """
    first = measure(partial(afresh, first_work), 1, memory=False)
    fitted = list(fits._fits.values())
    ours = measure(work, 1, memory=False)
    refits = sum(all(fit is not old for old in fitted) for fit in fits._fits.values())
    met = bool(fitted) and not refits
    return Result(
        job, first_name, ours, first, f"{refits} refits", "no refit", met, agree(ours.answer, first.answer)
    )


def fleet() -> Result:
    scenario = [*HISTORY, *SUPPORT, ["home_hours", 30], ["maintenance", MAINTENANCE]]
    arguments = parts_with_history(PARTS), FLYING, AIRCRAFT, NEEDED_WITH_MAINTENANCE, CONFIDENCE, scenario

    def agree(fleets: Grid, found: Grid) -> bool:
        costs = {aircraft: cost for aircraft, _, cost, *_ in fleets}
        return costs[AIRCRAFT] == cost_of(found)

    return without_a_refit(
        "DEPLOY_FLEET after DEPLOY_KIT, 245 parts with a history",
        partial(udfs.DEPLOY_FLEET, *arguments),
        "that DEPLOY_KIT",
        partial(udfs.DEPLOY_KIT, *arguments),
        agree,
    )


def _sizes(grows: str) -> list[tuple[Grid, Grid]]:
    large = (10 * PARTS, DAYS) if grows == "parts" else (PARTS, 10 * DAYS)
    return [(known_parts(count), unsteady(days)) for count, days in (large, (PARTS, DAYS))]


def kit_scales(grows: str) -> Result:
    runs = [(parts, flying, measure(partial(kit, parts, flying), 3)) for parts, flying in _sizes(grows)]
    agree = all(just_meets_the_goal(daily(parts, flying, run.answer)) for parts, flying, run in runs)
    return scales(f"DEPLOY_KIT, ten times the {grows}", runs[0][2], runs[1][2], agree)


def daily_scales(grows: str) -> Result:
    runs: list[Run] = []
    for parts, flying in _sizes(grows):
        runs.append(measure(partial(daily, parts, flying, kit(parts, flying)), 3))
    agree = all(just_meets_the_goal(run.answer) for run in runs)
    return scales(f"DEPLOY_DAILY, ten times the {grows}", runs[0], runs[1], agree)


JOBS = [
    against_milp,
    partial(with_maintenance, 0),
    partial(with_maintenance, 0.2),
    fleet,
    *(partial(daily_with_a_history, demand_model) for demand_model in ("calibrated", "memo")),
    *(partial(job, grows) for job in (kit_scales, daily_scales) for grows in ("parts", "days")),
]
