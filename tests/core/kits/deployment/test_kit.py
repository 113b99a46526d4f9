"""A deployment's kit, against every kit tried and against scipy.optimize.milp."""

import math

import numpy as np
import pytest

from benchmarks.peers.deployment import Order, limited_order, milp_cost, random_order
from cannibal_core import RangeError, kits
from cannibal_core.kits.aircraft_down import confidence_by_day
from tests.shared import model_of


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(40))
def test_no_kit_is_cheaper_or_safer(seed):
    order = limited_order(seed)
    tried, costs, confidences = order.every_kit(None)
    deployment, goal = order.deployment(), min([0.8, 0.9, 0.95][seed % 3], 0.97 * confidences.max())

    def as_tried(kit):
        (row,) = np.flatnonzero((tried == kit.quantity).all(axis=1))
        assert (kit.cost, kit.confidence) == pytest.approx((costs[row], confidences[row]), abs=1e-9)
        if not {"max_weight", "max_volume"} & order.settings.keys():
            assert all(kit.quantity >= [part.get("owned", 0) for part in order.parts])
        return kit

    cheapest = as_tried(kits.cheapest_deployment_kit(deployment, goal))
    assert cheapest.cost == cheapest.bound == costs[confidences >= goal].min() and cheapest.confidence >= goal
    assert cheapest.proven and cheapest.gap == 0
    budget = (cheapest.cost + costs.min()) / 2
    safest = as_tried(kits.best_deployment_kit(deployment, budget))
    best = confidences[costs <= budget].max()
    assert (
        safest.bound == pytest.approx(best, abs=1e-9)
        and safest.cost == costs[confidences >= best - 1e-4].min()
    )
    assert safest.confidence >= best - 1e-4 and safest.proven == (safest.confidence > best - 1e-9)
    with pytest.raises(RangeError, match="out of reach"):
        kits.cheapest_deployment_kit(deployment, (1 + confidences.max()) / 2)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(8))
def test_marginal_analysis_alone_keeps_the_goal_and_a_true_bound(seed):
    order = limited_order(2 * seed)
    order.settings["optimizer"] = "marginal"
    _, costs, confidences = order.every_kit(None)
    goal = 0.8 * confidences.max()
    kit, least = kits.cheapest_deployment_kit(order.deployment(), goal), costs[confidences >= goal].min()
    assert kit.bound <= least <= kit.cost and kit.confidence >= goal
    assert kit.proven == (kit.bound == kit.cost) and kit.gap * kit.cost == pytest.approx(kit.cost - kit.bound)
    within, best = kits.best_deployment_kit(order.deployment(), least), confidences[costs <= least].max()
    assert within.confidence - 1e-9 <= best <= within.bound + 1e-9


@pytest.mark.slow
@pytest.mark.parametrize("seed", [1, 4])
def test_twenty_parts_cost_what_milp_finds(seed):
    order = random_order(seed, 20, fixed_share=0, scale=2)
    spare = order.aircraft - order.needed
    curves = [
        curve[:, spare * part["qpa"] :][:, :30]
        for curve, part in zip(order.curves(), order.parts, strict=True)
    ]
    prices = np.array([part["unit_cost"] for part in order.parts])
    least = milp_cost(prices, -np.log(curves).transpose(0, 2, 1), 0.9)
    kit = kits.cheapest_deployment_kit(order.deployment(), 0.9)
    assert kit.bound <= least == kit.cost


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(6))
def test_many_spare_aircraft_under_heavy_maintenance_still_need_a_deep_kit(seed):
    """With one aircraft down for parts the goal is lost, though five might be."""
    order = random_order(seed, 3, fixed_share=0.2, stock=False)
    order.aircraft, order.needed, order.settings["maintenance"] = 19, 14, 0.15
    for part in order.parts:
        part["qpa"] = 4
    _, costs, confidences = order.every_kit(12)
    assert kits.cheapest_deployment_kit(order.deployment(), 0.94).cost == costs[confidences >= 0.94].min()


def test_each_part_may_have_its_own_worst_day():
    """Repair clears the pump's surge early, while the radar's waits. Neither day alone settles the kit."""
    pump = {"unit_cost": 3, "demand_per_hour": 0.06, "base_repair": 1, "repair_days": 2, "resupply_days": 9}
    radar = pump | {"unit_cost": 7, "demand_per_hour": 0.02, "base_repair": 0}
    order = Order([pump, radar], [(2, 12, 2), (10, 3, 2)], 4, 4, {"repair_from": 0, "resupply_from": 0})
    _, costs, confidences = order.every_kit(12)
    assert kits.cheapest_deployment_kit(order.deployment(), 0.9).cost == costs[confidences >= 0.9].min()


def large_history(cannibalizable):
    random = np.random.default_rng(2)
    columns = {
        "unit_cost": [3, 7],
        "history": random.poisson([[260], [170]], (2, 24)),
        "cannibalizable": cannibalizable,
        "base_repair": [1, 0],
        "repair_days": [4, 4],
    }
    settings = {"home_hours": 5, "repair_from": 0, "resupply_from": 2, "war_resupply_days": 7}
    programme = kits.Programme(days=[4, 8], sorties=[12, 4], sortie_hours=[2, 2])
    return kits.Deployment(model_of(columns, period_days=30, **settings), programme, 4, 3)


@pytest.mark.slow
@pytest.mark.parametrize("cannibalizable", [[1, 1], [0, 0]])
def test_a_proof_holds_between_the_levels_of_a_long_tail(cannibalizable):
    """Both quantities are in the hundreds. Whatever the first, no second that costs less in all is enough."""
    deployment = large_history(cannibalizable)
    kit = kits.cheapest_deployment_kit(deployment, 0.9)
    assert kit.proven and kit.quantity.min() > 100

    def is_enough(first, second):
        return confidence_by_day(deployment, np.array([first, second])).min() >= 0.9

    assert is_enough(*kit.quantity)
    for first in range(kit.quantity[0] - 25, kit.quantity[0] + 26):
        assert not is_enough(first, math.ceil((kit.cost - 3 * first) / 7) - 1)
    assert kits.best_deployment_kit(deployment, kit.cost).confidence >= kit.confidence - 1e-4


def test_a_long_tail_that_is_left_coarse_keeps_a_true_bound(monkeypatch):
    least = kits.cheapest_deployment_kit(large_history([1, 1]), 0.9).cost
    monkeypatch.setattr("cannibal_core.kits.choose.kit.MOST_ADDED", 0)
    kit = kits.cheapest_deployment_kit(large_history([1, 1]), 0.9)
    assert kit.bound <= least < kit.cost and not kit.proven


@pytest.mark.parametrize("cannibalizable", [1, 0])
def test_a_free_part_gets_a_sensible_quantity(cannibalizable):
    radar = {"unit_cost": 9, "demand_per_hour": 0.02, "cannibalizable": cannibalizable}
    order = Order([radar, radar | {"unit_cost": 0}], [(5, 10, 2)], 4, 2)
    tried, costs, confidences = order.every_kit(25)
    kit = kits.cheapest_deployment_kit(order.deployment(), 0.6)
    assert kit.cost == costs[confidences >= 0.6].min() and kit.confidence >= 0.6
    assert kit.confidence > confidences[tried[:, 0] == kit.quantity[0]].max() * (1 - 1e-4)
    assert kit.quantity[1] <= 10  # A Poisson demand of 2 passes 10 once in 100,000 times.


def test_a_changed_answer_does_not_change_the_next():
    deployment = limited_order(10).deployment()
    first = kits.cheapest_deployment_kit(deployment, 0.8).quantity
    expected, first[:] = first.tolist(), -1
    assert kits.cheapest_deployment_kit(deployment, 0.8).quantity.tolist() == expected
