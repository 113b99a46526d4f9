"""The kit's cost against brute force (small tables) and scipy.optimize.milp (large ones)."""

import numpy as np
import pytest
from scipy import stats

from benchmarks.peers import kits as peers
from cannibal_core import RangeError, kits
from cannibal_core.kits.choose.kit import KitProblem
from tests.shared import model_of


def small_case(random):
    prices, demand = random.integers(1, 400, 4) / 4, random.uniform(0.05, 3, 4)
    vmr, qpa, donors = random.choice([1, 2.5], 4), random.integers(1, 3, 4), int(random.integers(2))
    weight = random.integers(0, 30, 4) + 0.0
    columns = {"unit_cost": prices, "war_demand": demand, "vmr": vmr, "qpa": qpa, "weight": weight}
    tables = [peers.part_rate(d, v, 32)[donors * a :][:28] for d, v, a in zip(demand, vmr, qpa, strict=True)]
    cost, load = (peers.every_kit(np.outer(x, np.arange(28))) for x in (prices, weight))
    return columns, donors, cost, load, peers.every_kit(tables, np.multiply)


@pytest.mark.slow
def test_target_and_budget_equal_brute_force(random):
    columns, donors, cost, _, rate = small_case(random)
    model = model_of(columns)
    for target in random.uniform(0.05, 0.98, 8):
        kit = kits.cheapest_kit(model, target, donors)
        assert (kit.cost, kit.bound, kit.gap, kit.proven) == (cost[rate >= target].min(), kit.cost, 0, True)
        assert kit.rate == pytest.approx(rate[tuple(kit.quantity)], rel=1e-12)
        budget = kit.cost * random.choice([1, 0.83])
        best = kits.best_kit(model, budget, donors)
        assert best.cost <= budget and best.proven
        assert best.rate == pytest.approx(rate[cost <= budget].max(), rel=1e-9)


@pytest.mark.slow
def test_weight_limit_equals_brute_force(random):
    columns, donors, cost, load, rate = small_case(random)
    for target in random.uniform(0.3, 0.95, 4):
        lightest = load[rate >= target].min()
        limit = random.uniform(
            lightest, kits.cheapest_kit(model_of(columns), target, donors).quantity @ columns["weight"]
        )
        model, fits = model_of(columns, max_weight=limit), load <= limit
        kit = kits.cheapest_kit(model, target, donors)
        assert kit.cost == cost[fits & (rate >= target)].min() and kit.proven
        budget = 0.9 * kit.cost
        assert kits.best_kit(model, budget, donors).rate == pytest.approx(rate[fits & (cost <= budget)].max())


def test_a_target_beyond_the_weight_gives_the_best_rate():
    columns = {"unit_cost": [5, 1], "war_demand": [1, 2], "weight": [10, 3]}
    rates = peers.every_kit([peers.part_rate(d, 1, 12) for d in (1, 2)], np.multiply)
    best = rates[peers.every_kit(np.outer([10, 3], np.arange(12))) <= 20].max()
    with pytest.raises(RangeError, match=f"max_weight of 20: the best rate is {best:.4g}"):
        kits.cheapest_kit(model_of(columns, max_weight=20), 0.9)


@pytest.mark.slow
@pytest.mark.parametrize(("parts", "scale", "vmr"), [(120, 1, 1), (60, 1, 3), (15, 150, 1), (15, 100, 4)])
def test_large_tables_equal_milp(parts, scale, vmr):
    random = np.random.default_rng(parts + vmr)
    prices, demand = random.lognormal(6, 1.5, parts).round(2), scale * random.uniform(0.1, 3, parts)
    rates = [peers.part_rate(d, vmr, int(d + 9 * (d * vmr) ** 0.5 + 20 * vmr)) for d in demand]
    kit = kits.cheapest_kit(model_of({"unit_cost": prices, "war_demand": demand}, vmr=vmr), 0.9)
    assert kit.proven and kit.cost == pytest.approx(peers.milp_cost(prices, rates, 0.9), rel=1e-10)


def test_a_mobility_kit_equals_milp():
    random = np.random.default_rng(3)
    prices, demand, weight = (
        random.lognormal(6, 1, 25).round(),
        random.uniform(0.1, 3, 25),
        random.uniform(1, 50, 25),
    )
    columns = {"unit_cost": prices, "war_demand": demand, "weight": weight}
    limit = 0.95 * kits.cheapest_kit(model_of(columns), 0.9).quantity @ weight
    kit = kits.cheapest_kit(model_of(columns, max_weight=limit), 0.9)
    rates = [peers.part_rate(d, 1, 30) for d in demand]
    assert kit.cost == peers.milp_cost(prices, rates, 0.9, weight, limit)


def test_marginal_is_the_memos_rule(random):
    prices, demand = random.uniform(1, 100, 6), random.uniform(0.1, 6, 6)
    logs = np.log([peers.part_rate(d, 1, 60) for d in demand])
    quantity, parts = np.zeros(6, dtype=int), np.arange(6)
    while logs[parts, quantity].sum() < np.log(0.9):
        quantity[((logs[parts, quantity + 1] - logs[parts, quantity]) / prices).argmax()] += 1
    columns = {"unit_cost": prices, "war_demand": demand}
    kit = kits.cheapest_kit(model_of(columns, optimizer="marginal"), 0.9)
    assert kit.quantity.tolist() == quantity.tolist()
    assert kit.bound <= kits.cheapest_kit(model_of(columns), 0.9).cost <= kit.cost


@pytest.mark.slow
@pytest.mark.parametrize("kinds", [1, 4])
def test_thousands_of_equal_parts_are_proven(kinds):
    prices, demand = (
        np.resize([100, 250, 33.33, 1999][:kinds], 4000),
        np.resize([0.5, 2, 1, 0.1][:kinds], 4000),
    )
    model = model_of({"unit_cost": prices, "war_demand": demand})
    kit = kits.cheapest_kit(model, 0.9)
    assert kit.proven and kit.rate >= 0.9
    poorer = kits.best_kit(model, kit.cost - 0.01)
    assert poorer.proven and poorer.rate < 0.9


def test_a_search_cut_short_brackets_the_optimum():
    random = np.random.default_rng(1)
    model = model_of({"unit_cost": random.lognormal(6, 1.5, 300), "war_demand": random.uniform(0.1, 3, 300)})
    shop = KitProblem(model, 0)
    shop.work = 1
    short, exact = shop.for_goal(0.9), kits.cheapest_kit(model, 0.9)
    assert not short.proven and short.rate >= 0.9
    assert short.bound < exact.cost <= short.cost
    assert short.gap == pytest.approx(1 - short.bound / short.cost)


def test_changing_a_result_does_not_change_the_next():
    model = model_of({"unit_cost": [1], "war_demand": [10]})
    kits.cheapest_kit(model, 0.9).quantity[0] = 0
    assert kits.cheapest_kit(model=model, target=0.9, donors=0).quantity[0] == stats.poisson.ppf(0.9, 10)


def test_a_free_part_gets_no_more_than_it_takes_to_be_short_once_in_10000():
    model = model_of({"unit_cost": [0, 20], "war_demand": [2, 1]})
    assert kits.cheapest_kit(model, 0.9).quantity.tolist() == [stats.poisson.isf(1e-4, 2), 2]
    assert kits.best_kit(model, 40).quantity.tolist() == [stats.poisson.isf(1e-11, 2), 2]
    tight = stats.poisson.cdf(2, 1) * stats.poisson.cdf(12, 2) * (1 - 1e-9)
    assert kits.cheapest_kit(model, tight).quantity.tolist() == [12, 2]


@pytest.mark.parametrize(
    ("columns", "settings", "message"),
    [
        ({"kit_min": [0, 4], "kit_max": [9, 3]}, {}, r"Row 2 \(P1\): kit_min is 4, above its kit_max of 3"),
        ({"kit_max": [9, 1]}, {}, r"best rate is 0.406. Row 2 \(P1\) is held back most, by its kit_max of 1"),
        (
            {"kit_min": [1, 2], "weight": [1, 5]},
            {"max_weight": 10},
            r"a weight of 11, .* Row 2 \(P1\)",
        ),
    ],
)
def test_limits_that_leave_no_kit_name_the_part(columns, settings, message):
    with pytest.raises(RangeError, match=message):
        kits.cheapest_kit(model_of({"unit_cost": [5, 7], "war_demand": [1, 2], **columns}, **settings), 0.9)


def test_a_budget_under_kit_min_names_the_money_that_is_lacking():
    model = model_of({"unit_cost": [5, 7], "war_demand": [1, 2], "kit_min": [2, 4], "owned": [0, 1]})
    assert kits.best_kit(model, 31).quantity.tolist() == [2, 4]
    with pytest.raises(RangeError, match=r"takes 31 of new money, so a budget of 20 lacks 11. Row 2 \(P1\)"):
        kits.fewest_grounded_kit(model, 20, 4)


def test_more_may_be_owned_or_demanded_than_the_curve_has_levels():
    columns = {"unit_cost": [5, 7, 1], "war_demand": [1, 2, 1], "owned": [5000, 0, 0], "kit_min": [0, 900, 0]}
    model = model_of(columns)
    assert kits.cheapest_kit(model, 0.9).quantity.tolist() == [5000, 900, 2]
    assert kits.buy_list(model, 0.9).units.tolist() == [900, 1, 1]


def test_a_very_long_buy_list_is_merged_and_stays_true():
    model = model_of({"unit_cost": [3, 50, 7], "war_demand": [20_000, 900, 9000]})
    assert kits.buy_list(model, 0.9).part.size <= 20_000
    model = model_of({"unit_cost": np.arange(1, 3001), "war_demand": np.full(3000, 9)})
    bought, kit = kits.buy_list(model, 0.9, 1), kits.cheapest_kit(model, 0.9, 1)
    assert bought.part.size <= 20_000 < kit.quantity.sum() and bought.cost[-1] == kit.cost
    for rows in (bought.part.size - 500, bought.part.size):
        held = np.bincount(bought.part[:rows], bought.units[:rows], 3000)
        assert bought.rate[rows - 1] == pytest.approx(kits.kit_rate(model, held, 1))


def test_buy_list_adds_up_to_the_kit_and_the_curve_is_efficient(random):
    columns, donors, cost, _, rate = small_case(random)
    model = model_of(columns)
    bought, kit = kits.buy_list(model, 0.9, donors), kits.cheapest_kit(model, 0.9, donors)
    assert np.bincount(bought.part, bought.units, 4).tolist() == kit.quantity.tolist()
    assert (bought.cost[-1], bought.rate[-1]) == pytest.approx((kit.cost, kit.rate))
    for spent, reached in zip(*kits.cost_curve(model, donors), strict=True):
        assert reached == pytest.approx(rate[cost <= spent].max(), rel=1e-6)
