"""Peacetime levels, joint plans, the memo's methods and the NORS kit, against brute force."""

import itertools

import numpy as np
import pytest

from benchmarks.peers import kits as peers
from cannibal_core import kits
from tests.shared import model_of


def stocked(random, parts):
    prices, rate = random.integers(1, 30, parts) + 0.0, random.uniform(0.01, 0.08, parts)
    return {"unit_cost": prices, "demand_rate": rate, "resupply_days": [20] * parts}, random.choice([1, 2])


def test_a_burst_may_be_partly_filled():
    # By hand: bursts come at a mean of 1, so 0, 1 and 2 are away with chances (1, 1/2, 3/8) / e.
    model = model_of({"unit_cost": [1], "demand_rate": [0.1], "resupply_days": [20]}, vmr=3)
    assert kits.base_stock(model, 3).fill_rate == pytest.approx((7 / 8 + 3 / 8 + 3 / 16) / np.e)


def test_base_stock_equals_brute_force(random):
    columns, vmr = stocked(random, 3)
    rates = columns["demand_rate"]
    fill = (
        peers.every_kit([[r * peers.fill_rate(20 * r, vmr, q) for q in range(25)] for r in rates])
        / rates.sum()
    )
    budget = 2 * columns["unit_cost"].sum()
    best = fill[peers.every_kit(np.outer(columns["unit_cost"], np.arange(25))) <= budget].max()
    assert kits.base_stock(model_of(columns, vmr=vmr), budget).fill_rate == pytest.approx(best)


@pytest.mark.slow
def test_joint_plan_equals_brute_force(random):
    columns, vmr = stocked(random, 3)
    rates, sizes = columns["demand_rate"], np.arange(11)
    cost = peers.every_kit([p * np.add.outer(sizes, sizes).ravel() for p in columns["unit_cost"]])
    fill = peers.every_kit(
        [np.repeat([r * peers.fill_rate(20 * r, vmr, q) for q in sizes], 11) for r in rates]
    )
    tables = [np.concatenate([peers.part_rate(30 * r, vmr, 11, q, 20 * r) for q in sizes]) for r in rates]
    meets = (fill >= 0.8 * rates.sum()) & (peers.every_kit(tables, np.multiply) >= 0.85)
    plan = kits.joint_plan(model_of(columns, vmr=vmr), 0.8, 0.85)
    assert plan.cost == cost[meets].min()
    assert plan.stock.fill_rate >= 0.8 and plan.rate >= 0.85


def test_methods_follow_their_definitions(random):
    columns, vmr = stocked(random, 8)
    levels = random.integers(0, 5, 8)
    bare, model = model_of(columns, vmr=vmr), model_of({**columns, "peacetime_stock": levels}, vmr=vmr)
    first, second, third, fourth = kits.compare_methods(model, 0.9)
    assert first.cost == kits.cheapest_kit(bare, 0.9).cost
    assert third.cost == kits.cheapest_kit(model, 0.9).cost <= second.cost
    path = kits.buy_list(model_of(columns, vmr=vmr, optimizer="marginal"), 0.9)
    on_path = (np.bincount(path.part[:n], path.units[:n], 8) for n in itertools.count())
    assert second.cost == next(k for k in on_path if kits.kit_rate(model, k) >= 0.9) @ columns["unit_cost"]
    better = kits.base_stock(model, levels @ columns["unit_cost"]).level
    assert (
        fourth.cost == kits.cheapest_kit(model_of({**columns, "peacetime_stock": better}, vmr=vmr), 0.9).cost
    )


def test_nors_kit_is_near_brute_force_and_beats_every_budget_kit(random):
    prices, demand, qpa = random.integers(3, 10, 3), random.uniform(0.5, 4, 3), random.integers(1, 4, 3)
    soft, budget = random.random(3) < 0.7, int(random.integers(10, 45))
    rates = [peers.part_rate(d, 1, 50) for d in demand]
    affordable = [
        k for k in itertools.product(range(15), repeat=3) if budget - prices.min() < prices @ k <= budget
    ]
    least = min(peers.grounded(rates, k, qpa, soft, 5) for k in affordable)
    model = model_of({"unit_cost": prices, "war_demand": demand, "qpa": qpa, "cannibalizable": soft})
    kit = kits.fewest_grounded_kit(model, budget, 5)
    found = kits.expected_grounded(model, kit.quantity, 5)
    assert kit.cost <= budget
    assert found == pytest.approx(peers.grounded(rates, kit.quantity, qpa, soft, 5))
    assert found <= least * 1.005
    assert all(
        found <= kits.expected_grounded(model, kits.best_kit(model, budget, c).quantity, 5) for c in range(6)
    )


def test_a_joint_plan_makes_up_for_kit_max_with_peacetime_stock():
    columns = {
        "unit_cost": [1],
        "demand_rate": [0.01],
        "war_demand": [30],
        "resupply_days": [10],
        "kit_max": [2],
    }
    plan = kits.joint_plan(model_of(columns), 0.5, 0.9)
    least = next(q for q in range(60) if peers.part_rate(30, 1, 3, q, 0.1)[2] >= 0.9)
    assert least + 2 <= plan.cost <= least + 6 and plan.rate >= 0.9
