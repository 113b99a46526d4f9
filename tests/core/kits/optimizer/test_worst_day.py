"""Buying for the worst day, against brute force and scipy.optimize.milp."""

import math
from dataclasses import replace

import numpy as np
import pytest

from cannibal_core.kits.optimizer import Limits, Options
from cannibal_core.kits.optimizer.problem import Prices, Solution
from cannibal_core.kits.optimizer.worst_day import buy, listing, mixed_risk, mixes, proof
from tests.core.kits.optimizer import problems


def case(seed, maintenance):
    random = np.random.default_rng(seed)
    parts, spare = int(random.integers(1, 7)), int(random.integers(4))
    daily = problems.deployment(
        random, parts, random.integers(parts + 1), spare, 6, 9 - parts // 2, 1, maintenance
    )
    return random, daily, *problems.every_deployment_kit(daily)


def at(found, daily):
    return tuple(found.choice - daily.starts[:-1])


def cheapest(daily, most_risk, **effort):
    return buy(replace(daily, load=None), Limits(risk=most_risk), daily.starts[1:] - 1, **effort)


@pytest.mark.slow
@pytest.mark.parametrize("maintenance", [0, 0.1])
@pytest.mark.parametrize("seed", range(20))
def test_a_target_and_a_budget_equal_brute_force(seed, maintenance):
    random, daily, cost, weight, risk = case(seed, maintenance)
    for most_weight in (math.inf, np.quantile(weight, random.uniform(0.1, 0.6))):
        light, loads = weight <= most_weight, (most_weight,) * math.isfinite(most_weight)
        most_risk = risk[light].min() - math.log(random.uniform(0.5, 0.97))
        fits = light & (risk <= most_risk)
        dearest = daily.starts[:-1] + np.unravel_index(np.argmax(cost * fits + fits), cost.shape)
        found = buy(daily, Limits(loads=loads, risk=most_risk), dearest)
        assert fits[at(found, daily)] and found.proven
        assert found.value == cost[at(found, daily)] == cost[fits].min()

        budget = np.quantile(cost, random.uniform(0.02, 0.5))
        found, fits = buy(daily, Limits(budget, loads), daily.starts[:-1]), light & (cost <= budget)
        assert fits[at(found, daily)] and found.proven
        assert found.value == pytest.approx(risk[at(found, daily)]) == risk[fits].min()


@pytest.mark.slow
@pytest.mark.parametrize(("pooled", "maintenance"), [(5, 0), (5, 0.1), (0, 0.1), (0, 0.25)])
@pytest.mark.parametrize("search", [False, True])
def test_a_list_too_long_to_be_listed_gets_a_true_bound(search, pooled, maintenance, monkeypatch):
    monkeypatch.setattr(listing, "_MOST_PARTS", 0)
    excess, unproven = [], 0
    for seed in range(8):
        daily = problems.deployment(np.random.default_rng(seed), 6, pooled, 2, 4, 5, 0.7, maintenance)
        cost, _, risk = problems.every_deployment_kit(daily)
        most_risk = risk.min() + 0.15
        found, optimum = cheapest(daily, most_risk, search=search), cost[risk <= most_risk].min()
        assert risk[at(found, daily)] <= most_risk and found.bound <= optimum <= found.value
        safest = buy(replace(daily, load=None), Limits(optimum), daily.starts[:-1], search=search)
        assert safest.bound <= risk[cost <= optimum].min() * (1 + 1e-9)
        excess += [found.value / optimum - 1, safest.value / risk[cost <= optimum].min() - 1]
        unproven += not found.proven
    assert unproven >= 4
    assert max(excess) < 0.01 or not search


@pytest.mark.parametrize("seed", range(4))
def test_every_listed_kit_is_judged_whatever_its_batch(seed, monkeypatch):
    monkeypatch.setattr(proof, "_BATCH", 1000)
    daily = problems.deployment(np.random.default_rng(seed), 3, 1, 2, maintenance=0.1)
    cost, _, risk = problems.every_deployment_kit(daily)
    choices = daily.starts[:-1] + np.indices(cost.shape).reshape(3, -1).T
    limits, dearest = Limits(risk=risk.min() + 0.1), Solution(choices[-1], cost.max(), 0)
    found = proof._best_listed(replace(daily, load=None), limits, dearest, choices)
    assert found.value == cost[risk <= limits.risk].min()


@pytest.mark.parametrize("seed", range(10))
def test_a_tangent_lies_above_the_risk_of_every_kit_and_a_cut_below_that_of_each_better_one(seed):
    random = np.random.default_rng(seed)
    daily = problems.deployment(
        random, 4, 2, int(random.integers(1, 5)), maintenance=random.uniform(0.02, 0.3)
    )
    choices = daily.starts[:-1] + np.indices([8] * 4).reshape(4, -1).T
    down_risks, cost = daily.down_risks(choices), daily.cost[choices].sum(axis=1)
    risk = mixed_risk(daily.weights, down_risks)
    assert risk.max(axis=1) == pytest.approx(problems.every_deployment_kit(daily)[2].ravel())

    known = int(np.argmin(np.where(cost <= np.quantile(cost, 0.1), risk.max(axis=1), np.inf)))
    tangent = mixes.tangent(daily, choices[known])
    above = tangent.of(down_risks) + tangent.offset
    assert (above >= risk - 1e-12).all() and above[known] == pytest.approx(risk[known])
    most_risk = 1.1 * risk[known].max()
    cut = mixes.cut(daily, Limits(cost[known]), most_risk, Prices.neutral(daily.days))
    may_beat = (cost <= cost[known]) & (risk.max(axis=1) <= most_risk)
    assert cut.slopes.any() and (cut.of(down_risks) + cut.offset <= risk)[may_beat].all()


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(3))
def test_forty_parts_equal_milp(seed):
    daily = problems.deployment(np.random.default_rng(seed), 40, 0, 1, days=10)
    options = Options(daily.starts, daily.cost, daily.alone[0], daily.load)
    found, optimum = cheapest(daily, 0.1), problems.milp_cost(options, 0.1)
    assert options.risk[found.choice].sum(axis=0).max() <= 0.1
    assert 0.98 * optimum <= found.bound <= optimum <= found.value <= 1.002 * optimum


@pytest.mark.slow
def test_with_many_aircraft_to_spare_the_bound_is_true_and_of_use(monkeypatch):
    monkeypatch.setattr(listing, "_MOST_PARTS", 0)
    for seed in range(4):
        daily = problems.deployment(np.random.default_rng(seed), 6, 6, 7, days=2, levels=6, scale=3)
        cost, _, risk = problems.every_deployment_kit(daily)
        optimum = cost[risk <= 0.4].min()
        assert 0.25 * optimum < cheapest(daily, 0.4).bound <= optimum
        budget = optimum / 4
        safest = buy(replace(daily, load=None), Limits(budget), daily.starts[:-1])
        assert 0 < safest.bound <= risk[cost <= budget].min()
