"""Whole calls with an empty cache: WRS_KIT against milp proving the same optimum, and WRS_DAILY."""

import ctypes
import math
import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache, partial
from pathlib import Path
from typing import Any

import numpy as np

import udfs
from benchmarks.harness import Result, Run, at_most, faster, measure, scales
from benchmarks.peers import kits as peers
from benchmarks.real_data import raf_rows, skip_without_data
from templates.samples import kit_parts
from udfs.reading.cache import forget


def known_parts(count: int) -> list[list[Any]]:
    """Made up: lognormal prices and demands."""
    random = np.random.default_rng(count)
    figures = zip(
        random.lognormal(6, 1.5, count).round(2).tolist(), random.lognormal(0, 1, count).tolist(), strict=True
    )
    return [["part", "unit_cost", "war_demand"], *([f"P{i}", *pair] for i, pair in enumerate(figures))]


def kit(parts: list[list[Any]], scenario: list[list[Any]] | None = None) -> Any:
    forget()
    return udfs.WRS_KIT(parts, 0.9, 0, scenario)


def cost_of(table: list[list[Any]]) -> float:
    return math.fsum(row[3] for row in table[1:])


def rate_of(table: list[list[Any]]) -> float:
    return math.prod(row[4] for row in table[1:])


@contextmanager
def silenced() -> Iterator[None]:
    """milp's solver prints its own debugging lines, from C, and they would break the report's table."""
    kept = os.dup(1)
    with Path(os.devnull).open("w") as nowhere:
        os.dup2(nowhere.fileno(), 1)
        try:
            yield
        finally:
            ctypes.CDLL(None if os.name == "posix" else "ucrtbase").fflush(None)
            os.dup2(kept, 1)
            os.close(kept)


@cache
def milp(count: int) -> Run:
    rows = known_parts(count)[1:]
    prices, rates = np.array([row[1] for row in rows]), [peers.part_rate(row[2], 1, 120) for row in rows]
    with silenced():
        return measure(lambda: peers.milp_cost(prices, rates, 0.9), 3 if count < 1000 else 1, memory=False)


def known(count: int, times: float) -> Result:
    ours, peer = measure(partial(kit, known_parts(count)), batch=10), milp(count)
    agree = math.isclose(cost_of(ours.answer), peer.answer, rel_tol=1e-10)
    return faster(f"WRS_KIT, {count:,} parts", ours, "milp", peer, times, agree)


def bayesian() -> Result:
    random = np.random.default_rng(1)
    parts = [["part", "unit_cost", "demands", "turn_ins", "base_repaired", "peacetime_stock", "fast_repair"]]
    parts[0] += ["repair_days", "resupply_days"]
    for name, price, _ in known_parts(245)[1:]:
        count = random.poisson(random.lognormal(1.5, 1))
        figures = count, count, random.binomial(count, random.random()), random.poisson(count / 5 + 0.5)
        parts.append([name, price, *map(float, figures), random.random() < 0.5, 4.0, 20.0])
    scenario = [["history_days", 180], ["surge", 2], ["vmr", 1.5]]
    ours = measure(partial(kit, parts, scenario))
    simulated = udfs.WRS_SIM(parts, ours.answer, 16, scenario)[3]
    agree = abs(simulated[1] - rate_of(ours.answer)) < simulated[3] - simulated[2]
    return faster("WRS_KIT, 245 parts, full Bayesian", ours, "milp on known demand", milp(245), 1, agree)


def marginal() -> Result:
    large, small = (
        measure(partial(kit, known_parts(n), [["optimizer", "marginal"]]), batch=50_000 // n)
        for n in (50_000, 5000)
    )
    agree = all(0.9 <= rate_of(run.answer) < 0.901 for run in (large, small))
    return scales("WRS_KIT, marginal, 50,000 parts", large, small, agree)


def daily(label: str, parts: list[list[Any]], scenario: list[list[Any]]) -> Result:
    """Both calls start from an empty cache, so each fits the history."""
    quantities = kit(parts, scenario)

    def first(function: Callable[..., Any], aircraft: int) -> Any:
        forget()
        return function(parts, quantities, aircraft, scenario)

    ours, peer = measure(partial(first, udfs.WRS_DAILY, 16), 3), measure(partial(first, udfs.WRS_RATE, 0), 3)
    agree = math.isclose(ours.answer[-1][3], peer.answer)
    return at_most(f"WRS_DAILY, 245 parts, {label}", ours, "a first WRS_RATE", peer, 3, agree)


def daily_squadron() -> Result:
    return daily("the workbook's squadron", kit_parts.parts_table(), [["surge", 1.5]])


def daily_real(demand_model: str) -> Result:
    skip_without_data()
    header, *body = raf_rows()
    rows = np.random.default_rng(1).choice(len(body), 245, replace=False)
    scenario: list[list[Any]] = [["history_from", "JAN96"], ["history_to", "DEC02"], ["period_days", 30.4375]]
    scenario.append(["demand_model", demand_model])
    return daily(f"real demand, {demand_model}", [header, *(body[row] for row in rows)], scenario)


JOBS = [
    partial(known, 245, 50),
    partial(known, 2450, 50),
    bayesian,
    marginal,
    daily_squadron,
    partial(daily_real, "calibrated"),
    partial(daily_real, "memo"),
]
