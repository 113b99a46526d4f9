"""The event simulation: against the formulas, against cases worked out step by step, and on its own rules."""

import math
import tracemalloc

import numpy as np
import pytest
from scipy import stats

from benchmarks.peers.deployment import Order, random_order
from cannibal_core import RangeError, kits
from cannibal_core.kits.assess.events import runs
from cannibal_core.kits.assess.events.flight_line import FlightLine
from tests.shared import model_of

AGREEMENT = 0.015


def simulated(deployment, kit):
    return {estimate.measure: estimate for estimate in kits.simulate_deployment(deployment, kit)}


def assert_agrees(found, deployment):
    for measure, estimate in found.items():
        if measure.startswith("Confidence"):
            assert estimate.value == pytest.approx(estimate.formula, abs=AGREEMENT), measure
        elif measure.startswith(("Aircraft up", "Sorties")):
            most = deployment.aircraft if "up" in measure else deployment.schedule.sorties.sum()
            assert estimate.value == pytest.approx(estimate.formula, abs=AGREEMENT * most / 2), measure
    if not deployment.model.scenario.maintenance:
        assert found["Never under needed"].value <= found["Confidence"].value


def on_whole_days(order):
    """The simulation judges the instant before a day's end, so first deliveries must come then."""
    order.settings |= {
        name: math.ceil(day) for name, day in order.settings.items() if name.endswith("_from") and day
    }
    for part in order.parts:
        part |= {name: math.ceil(part[name]) for name in ("repair_days", "resupply_days")}
    return order


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(8))
def test_known_demand_agrees_with_the_formulas(seed):
    order = on_whole_days(random_order(seed, 7, scale=1.5))
    order.settings |= {
        "runs": 15_000,
        "maintenance": [0.03, 0.12, 0.2][order.aircraft - order.needed] * (seed % 2),
    }
    deployment = order.deployment()
    assert_agrees(simulated(deployment, kits.cheapest_deployment_kit(deployment, 0.7).quantity), deployment)


def test_a_first_delivery_within_a_day_is_judged_with_caution():
    """The 4.5 days before it are worse than the 2 that are away at the end of day 5."""
    radar = {"unit_cost": 1, "demand_per_hour": 0.1, "resupply_days": 2}
    order = Order([radar], [(6, 5, 2)], 4, 4, {"resupply_from": 2.5})
    day = simulated(order.deployment(), [3])["Confidence on day 5"]
    assert day.formula == pytest.approx(stats.poisson.cdf(3, 4.5))
    assert day.low < stats.poisson.cdf(3, 2) < day.high


def test_the_aircraft_up_on_the_worst_day_are_those_before_its_delivery():
    radar = {"unit_cost": 1, "demand_per_hour": 0.1, "resupply_days": 1}
    order = Order([radar], [(6, 5, 2)], 4, 4, {"resupply_from": 3})
    up = simulated(order.deployment(), [3])["Aircraft up on the worst day"]
    assert up.formula == pytest.approx(stats.poisson.cdf([3, 4, 5, 6], 4).sum())
    assert up.low < up.formula < up.high


def test_maintenance_is_left_out_of_never_under_needed():
    order = Order([{"unit_cost": 1, "demand_per_hour": 0}], [(5, 5, 2)], 6, 5, {"maintenance": 0.16})
    found = simulated(order.deployment(), [0])
    assert found["Never under needed"].value == 1
    assert found["Confidence"].low < stats.binom.sf(4, 6, 0.84) < found["Confidence"].high


@pytest.mark.slow
def test_it_agrees_where_every_aircraft_is_often_down():
    order = on_whole_days(random_order(1, 5, fixed_share=0.6, scale=3))
    order.phases, order.aircraft, order.needed = [(10, 6, 1.5)], 2, 1
    deployment = order.deployment()
    assert_agrees(simulated(deployment, [0] * 5), deployment)


@pytest.mark.slow
@pytest.mark.parametrize(("times", "maintenance"), [("fixed", 0), ("exponential", 0), ("fixed", 0.15)])
@pytest.mark.parametrize("demand_model", ["memo", "calibrated"])
def test_estimated_demand_agrees_with_the_formulas(demand_model, times, maintenance):
    random, size = np.random.default_rng(5), 8
    turn_ins = random.integers(0, 6, size)
    columns = {
        "unit_cost": random.integers(5, 90, size),
        "history": random.poisson(4, (size, 18)) * (random.random((size, 18)) < 0.5),
        "qpa": random.integers(1, 3, size),
        "cannibalizable": np.arange(size) > 1,
        "peacetime_stock": random.integers(0, 3, size),
        "turn_ins": turn_ins,
        "base_repaired": random.binomial(turn_ins, 0.5),
        "fast_repair": np.arange(size) % 4 == 3,
        "repair_days": np.full(size, 3),
        "resupply_days": np.full(size, 6),
    }
    settings = {"home_hours": 8, "repair_from": 2, "resupply_from": 4, "period_days": 30, "runs": 15_000}
    model = model_of(columns, demand_model=demand_model, times=times, maintenance=maintenance, **settings)
    deployment = kits.Deployment(
        model, kits.Programme(days=[6, 12], sorties=[12, 6], sortie_hours=[2, 2]), 6, 4
    )
    assert_agrees(simulated(deployment, kits.cheapest_deployment_kit(deployment, 0.7).quantity), deployment)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(3))
def test_cannibalizations_are_a_little_above_their_lower_bound(seed):
    order = random_order(seed, 12, fixed_share=0, scale=1.5)
    order.aircraft, order.needed, order.settings["runs"] = 10, 7, 3000
    deployment = order.deployment()
    moves = simulated(deployment, kits.cheapest_deployment_kit(deployment, 0.8).quantity)["Cannibalizations"]
    assert moves.value * 0.92 < moves.formula < moves.high


def test_never_under_needed_counts_every_moment():
    """With no spare and no donor, any failure breaks the goal, however soon it is made good."""
    radar = {"unit_cost": 1, "demand_per_hour": 0.01, "resupply_days": 0.1}
    found = simulated(Order([radar], [(10, 5, 2)], 4, 4, {"resupply_from": 0}).deployment(), [0])
    never = found["Never under needed"]
    assert never.low < stats.poisson.pmf(0, 1) < never.high and math.isnan(never.formula)
    assert found["Confidence"].value > 0.98


def test_a_seed_repeats_and_another_differs():
    def run(seed):
        order = random_order(2, 4, scale=3)
        order.settings |= {"seed": seed, "runs": 300}
        return [estimate.value for estimate in kits.simulate_deployment(order.deployment(), [1] * 4)]

    assert run(7) == run(7) != run(8)


@pytest.mark.parametrize(("rate", "qpa", "words"), [(900, 1, "failures"), (30, 500, "holes")])
def test_too_much_work_is_refused_with_the_runs_that_would_do(rate, qpa, words):
    order = Order(
        [{"unit_cost": 1, "demand_per_hour": rate, "qpa": qpa}], [(10, 5, 2)], 4, 4, {"runs": 12_000}
    )
    with pytest.raises(RangeError, match=rf"12,000 runs have about .* {words}.* Set runs to \d+00 or fewer"):
        kits.simulate_deployment(order.deployment(), [0])


@pytest.mark.parametrize("limit", ["MAX_SIMULATED_BURSTS", "MAX_SIMULATED_HOLES"])
def test_the_default_runs_are_cut_to_what_fits_and_the_last_measure_says_so(limit, monkeypatch):
    monkeypatch.setattr(runs, limit, 5000)
    deployment = Order([{"unit_cost": 1, "demand_per_hour": 0.03}], [(10, 5, 2)], 4, 4).deployment()
    _, confidence, *_, last = kits.simulate_deployment(deployment, [0])
    assert last.measure == "Runs" and 1000 < last.value < 2500
    assert confidence.high - confidence.low == pytest.approx(4 * math.sqrt(0.05 * 0.95 / last.value), rel=0.2)


@pytest.mark.slow
def test_memory_does_not_grow_with_the_runs(monkeypatch):
    def peak(count):
        order = Order([{"unit_cost": 1, "demand_per_hour": 1e-4}], [(100, 5, 2)], 4, 4, {"runs": count})
        deployment = order.deployment()
        kits.daily_outlook(deployment, [1])
        tracemalloc.start()
        kits.simulate_deployment(deployment, [1])
        most = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return most

    monkeypatch.setattr(runs, "_BATCH", 50_000)
    assert peak(20_000) < 1.1 * peak(2000)


@pytest.mark.parametrize("seed", range(20))
def test_the_flight_line_keeps_the_fewest_aircraft_down(seed):
    """After any events, as many are down as the worst part needs, or as the fixed parts' holes together."""
    random, fleet, qpa = np.random.default_rng(seed), 4, [1, 2, 3, 1, 2]
    line, holes = FlightLine(fleet, qpa, [True, True, True, False, False]), np.zeros(5, int)
    for part, fails in zip(random.integers(0, 5, 300), random.random(300) < 0.45, strict=True):
        if fails and holes[part] < fleet * qpa[part]:
            line.fail(part)
            holes[part] += 1
        elif holes[part]:
            line.receive(part)
            holes[part] -= 1
        line.consolidate()
        assert len(line.down) == min(max(*np.ceil(holes[:3] / qpa[:3]), holes[3:].sum()), fleet)


def test_moves_are_made_only_to_return_an_aircraft():
    """Worked out: a radar, a pump, and a canopy that cannot be moved."""
    radar, pump, canopy = range(3)
    line = FlightLine(5, [1, 1, 1], [True, True, False])
    steps = [
        (line.fail, radar, 1, 0),
        (line.fail, radar, 2, 0),  # The first aircraft has no radar to give.
        (line.fail, pump, 2, 1),
        (line.fail, canopy, 2, 2),  # The new one gives its radar to the aircraft that lacks only that.
        (line.receive, radar, 1, 3),  # It fills one hole, and the pump comes from the one with no canopy.
        (line.receive, canopy, 1, 3),
    ]
    for event, part, down, moves in steps:
        event(part)
        line.consolidate()
        assert (len(line.down), line.moves) == (down, moves)
