"""A deployment's formulas, against scipy.stats, quadrature and the war reserve kit's functions."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

from benchmarks.peers.deployment import Order, random_order
from cannibal_core import kits
from cannibal_core.kits import aircraft_down
from cannibal_core.kits.assess import cannibalizations
from tests.shared import model_of

SUPPORT = {"resupply_from": 6, "war_resupply_days": 8}


def some_kit(order, seed):
    return np.random.default_rng(seed).integers(0, 4, len(order.parts))


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(12))
def test_each_day_agrees_with_scipy_stats_and_quadrature(seed):
    order = random_order(seed, 6, scale=2)
    order.settings |= {"max_sorties": 2.5, "maintenance": [0, 0.2][seed % 2]}
    kit, day_ends, ups = some_kit(order, seed)[None], order.curves(worst=False), range(1, order.aircraft + 1)
    at_least = np.array([order.up_at_least(day_ends, kit, up)[0] for up in ups])
    on_arrival = stats.binom.sf(np.array(ups) - 1, order.aircraft, 1 - order.settings["maintenance"])
    at_dawn = np.column_stack([on_arrival, at_least[:, :-1]])
    planned = np.array([sorties for days, sorties, _ in order.phases for _ in range(days)])
    added_by_each = np.array([np.clip(planned - 2.5 * (up - 1), 0, 2.5) for up in ups])
    confidence = order.up_at_least(order.curves(), kit, order.needed)[0]

    found = kits.daily_outlook(order.deployment(), kit[0])
    assert_allclose(found.confidence, confidence, atol=1e-9)
    assert_allclose(found.aircraft_up, at_least.sum(axis=0), atol=1e-9)
    assert_allclose(found.sorties_expected, (at_dawn * added_by_each).sum(axis=0), atol=1e-9)
    assert found.worst_day == confidence.round(9).argmin() + 1
    assert found.days_short == pytest.approx((1 - confidence).sum())


@pytest.mark.slow
@pytest.mark.parametrize(("aircraft", "needed"), [(1, 1), (6, 5), (60, 20), (1000, 500), (1000, 990)])
@pytest.mark.parametrize("maintenance", [0, 1e-9, 0.16, 0.9])
def test_with_no_demand_the_confidence_is_binomial(aircraft, needed, maintenance):
    order = Order(
        [{"unit_cost": 1, "demand_per_hour": 0}], [(1, 1, 1)], aircraft, needed, {"maintenance": maintenance}
    )
    found = kits.daily_outlook(order.deployment(), [0])
    assert found.confidence[0] == pytest.approx(
        stats.binom.sf(needed - 1, aircraft, 1 - maintenance), rel=1e-9, abs=1e-200
    )
    assert found.sorties_expected[0] == pytest.approx(1 - maintenance**aircraft)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(5))
def test_cannibalizations_are_the_sum_over_the_units_of_a_burst(seed):
    """The product takes a slope of the tails. The peer convolves the units away with the burst."""
    order = random_order(seed, 4, stock=False, scale=3)
    kit = some_kit(order, seed)
    points = (np.polynomial.legendre.leggauss(2)[0] + 1) / 2
    expected = [
        hours * np.mean([order.moves_per_hour(kit, day + point) for point in points])
        for day, hours in enumerate(order.hours)
    ]
    found = kits.daily_outlook(order.deployment(), kit)
    assert_allclose(found.cannibalizations, expected, rtol=1e-4, atol=1e-7)
    assert found.cann_rate == pytest.approx(100 * sum(expected) / sum(order.hours), rel=1e-4)


def test_a_unit_that_is_back_at_once_is_never_cannibalized():
    pump = {"unit_cost": 1, "demand_per_hour": 0.1, "qpa": 2, "resupply_days": 0}
    order = Order([pump, pump | {"resupply_days": 9}], [(4, 6, 2)], 4, 2, {"resupply_from": 0})
    alone = Order(order.parts[1:], order.phases, 4, 2, order.settings)
    both = kits.daily_outlook(order.deployment(), [0, 0]).cannibalizations
    assert_allclose(both, kits.daily_outlook(alone.deployment(), [0]).cannibalizations)


@pytest.mark.parametrize("seed", range(4))
def test_shortages_are_each_parts_worst_day(seed):
    order = random_order(seed, 7, scale=2)
    kit, curves = some_kit(order, seed), order.curves()
    found = kits.worst_shortages(order.deployment(), kit)
    assert sorted(found.part) == list(range(7)) and (np.diff(found.chance) <= 1e-12).all()
    for part, day, chance, grounded in zip(found.part, found.day, found.chance, found.grounded, strict=True):
        short, figures = 1 - curves[part], order.parts[part]
        each = figures["qpa"] if figures["cannibalizable"] else 1
        assert day == short[:, kit[part]].round(11).argmax() + 1
        assert chance == pytest.approx(short[:, kit[part]].max(), abs=1e-10)
        assert grounded == pytest.approx(short[day - 1, kit[part] + each * np.arange(5)].sum(), abs=1e-9)


def demand_columns(kind, random, size):
    if kind == "known":
        return {"demand_rate": random.uniform(0.01, 0.1, size)}, {}
    if kind == "war_demand":
        return {"war_demand": random.uniform(0.2, 3, size)}, {}
    if kind == "bayesian":
        return {"demands": random.poisson(6, size)}, {"history_days": 180}
    history = random.poisson(3, (size, 24)) * (random.random((size, 24)) < 0.5)
    return {"history": history}, {"period_days": 30}


@pytest.mark.parametrize("kind", ["known", "war_demand", "bayesian", "calibrated"])
def test_without_support_it_is_the_war_reserve_kit(kind):
    """12 days at 30 hours, where 20 are flown at home, are war_days of 12 and a surge of 1.5."""
    random, size = np.random.default_rng(3), 9
    columns, settings = demand_columns(kind, random, size)
    turn_ins = random.integers(0, 9, size)
    columns |= {
        "unit_cost": random.integers(5, 90, size),
        "qpa": random.integers(1, 3, size),
        "peacetime_stock": random.integers(0, 3, size),
        "repair_days": np.full(size, 4),
        "resupply_days": np.full(size, 15),
        "turn_ins": turn_ins,
        "base_repaired": random.binomial(turn_ins, 0.5),
        "fast_repair": random.random(size) < 0.4,
        "owned": random.integers(0, 3, size),
    }
    emergency = model_of(columns, war_days=12, surge=1.5, vmr=1.4, **settings)
    programme = kits.Programme(days=[12], sorties=[15], sortie_hours=[2])
    deployment = kits.Deployment(model_of(columns, home_hours=20, vmr=1.4, **settings), programme, 6, 5)
    kit = kits.cheapest_kit(emergency, 0.85, donors=1)

    outlook = kits.daily_outlook(deployment, kit.quantity)
    assert outlook.confidence[-1] == pytest.approx(kits.kit_rate(emergency, kit.quantity, 1), abs=1e-9)
    assert_allclose(6 - outlook.aircraft_up, kits.daily(emergency, kit.quantity, 6).grounded, atol=1e-9)
    assert kits.cheapest_deployment_kit(deployment, 0.85).cost == kit.cost


def test_a_parts_demand_comes_from_the_first_column_that_it_has():
    blank = np.nan
    columns = {
        "unit_cost": [1] * 4,
        "demand_per_hour": [0.01, blank, blank, blank],
        "mtbd": [1, 50, blank, blank],
        "war_demand": [9, 9, 3, blank],
        "demand_rate": [9, 9, 9, 0.8],
    }
    programme = kits.Programme(days=[5], sorties=[10], sortie_hours=[2])
    found = kits.worst_shortages(kits.Deployment(model_of(columns, home_hours=20), programme, 4, 4), [2] * 4)
    assert_allclose(found.chance[np.argsort(found.part)], stats.poisson.sf(2, [1, 2, 3, 4]))


def test_a_time_given_in_other_units_still_ends_on_its_day():
    """The first delivery ends day 4: the instant before it is the worst, and then 3 days are away."""
    radar = {"unit_cost": 1, "demand_per_hour": 0.1, "resupply_days": 3 + 1e-12}
    order = Order([radar], [(6, 5, 2)], 1, 1, {"resupply_from": 1, "max_sorties": 5})
    outlook = kits.daily_outlook(order.deployment(), [3])
    assert_allclose(outlook.confidence, stats.poisson.cdf(3, [1, 2, 3, 4, 3, 3]))
    assert_allclose(outlook.aircraft_up, stats.poisson.cdf(3, [1, 2, 3, 3, 3, 3]))
    assert outlook.worst_day == 4


@pytest.mark.parametrize("seed", range(10))
def test_no_instant_is_worse_than_the_worst_day(seed):
    """A short surge after light flying, and a time with a part of a day: against every 1/8 of a day."""
    random = np.random.default_rng(seed)
    radar = {"unit_cost": 1, "demand_per_hour": 0.03, "resupply_days": random.integers(9, 32) / 8}
    phases = [(3, int(random.integers(0, 5)), 1.5), (int(random.integers(1, 3)), 24, 1.5), (6, 12, 1.5)]
    order = Order([radar], phases, 8, 8, {"resupply_from": random.integers(0, 9) / 8})
    most_away = max(
        order.mean_away(radar, eighth / 8 - 1e-9) for eighth in range(1, 8 * len(order.hours) + 1)
    )
    worst = kits.daily_outlook(order.deployment(), [3]).confidence.min()
    assert worst == pytest.approx(stats.poisson.cdf(3, most_away), abs=1e-7)


def test_batches_and_steady_days_change_nothing(monkeypatch):
    """From day 9 on, each day repeats the one before."""
    order = random_order(1, 5, scale=3)
    order.phases = [(2, 10, 2), (12, 6, 2)]
    monkeypatch.setattr(aircraft_down, "_BATCH", 100)
    found = kits.daily_outlook(order.deployment(), [1] * 5)
    expected = order.down_at_most(order.curves(), np.ones((1, 5), int), order.aircraft - order.needed)[0]
    assert_allclose(found.confidence, expected, atol=1e-9)
    assert found.cannibalizations[-1] == found.cannibalizations[-3] > 0


def steady_history(rates, **columns):
    """Twenty years of Poisson demand at these rates a flying hour, flown at 20 hours a day."""
    history = np.random.default_rng(4).poisson(rates[:, None] * 20 * 30, (rates.size, 240))
    return model_of({"history": history, **columns}, period_days=30, home_hours=20, **SUPPORT)


def test_calibrated_cannibalizations_are_near_those_of_the_true_demand(monkeypatch):
    rates = np.geomspace(0.002, 0.03, 20)
    columns, kit = {"unit_cost": np.ones(20), "qpa": 1 + np.arange(20) % 2}, (rates * 250).round()
    order = kits.Programme(days=[7, 18], sorties=[16, 8], sortie_hours=[2, 2]), 8, 6

    def moves(model):
        return kits.daily_outlook(kits.Deployment(model, *order), kit).cannibalizations

    interpolated = moves(steady_history(rates, **columns))
    true = moves(model_of({"demand_per_hour": rates, **columns}, **SUPPORT))
    assert interpolated.sum() == pytest.approx(true.sum(), rel=0.2)  # The forecast has its own error.
    monkeypatch.setattr(cannibalizations, "_KNOTS", 1000)
    assert interpolated.sum() == pytest.approx(moves(steady_history(rates, **columns)).sum(), rel=0.015)
