"""The knapsack against a dynamic program over whole totals, and against scipy.optimize.milp."""

import math

import numpy as np
import pytest
from scipy import stats

from cannibal_core import RangeError
from cannibal_core.kits.optimizer import COST, LOADS, RISK, WORK, Limits, Options, marginal_path, solve
from cannibal_core.kits.optimizer.problem import Solution
from cannibal_core.kits.optimizer.search import search
from tests.core.kits.optimizer import problems

SEEDS = range(30)
MOST_COST = 260


def case(seed):
    """5 to 15 parts, a limit on load that often binds, and the least risk for each budget within it."""
    random = np.random.default_rng(seed)
    parts = int(random.integers(5, 16))
    options = problems.whole_number_knapsack(random, parts)
    most_load = int(random.integers(4 * parts, 16 * parts))
    return random, options, most_load, problems.least_risks(options, MOST_COST, most_load)[:, -1]


def safest_within(options, most_load):
    return solve(marginal_path(Options(options.starts, options.load, options.risk)), Limits(cost=most_load))


def assert_true(found, options, limits, optimum):
    totals = options.totals(found.choice)
    assert options.part[found.choice].tolist() == list(range(options.starts.size - 1))
    assert (
        totals[COST] <= limits.cost
        and all(totals[LOADS][: len(limits.loads)] <= limits.loads)
        and totals[RISK] <= limits.risk
    )
    assert found.value == totals[limits.aim]
    assert found.bound <= optimum * (1 + 1e-9) and optimum <= found.value * (1 + 1e-9)
    assert found.value == pytest.approx(optimum, rel=1e-9) or not found.proven


@pytest.mark.slow
@pytest.mark.parametrize("seed", SEEDS)
def test_a_budget_with_a_load_equals_the_dynamic_program(seed):
    random, options, most_load, least_risk = case(seed)
    for budget in random.integers(0, MOST_COST, 4):
        limits = Limits(cost=budget + random.choice([0, 0.5]), loads=(most_load,))
        for work in (0, 1, WORK):
            found = solve(marginal_path(options), limits, work, options.starts[:-1])
            assert_true(found, options, limits, least_risk[budget])
        assert found.proven


@pytest.mark.slow
@pytest.mark.parametrize("seed", SEEDS)
def test_a_target_with_a_load_equals_the_dynamic_program(seed):
    random, options, most_load, least_risk = case(seed)
    fallback = safest_within(options, most_load).choice
    for budget in random.integers(0, MOST_COST, 4):
        limits = Limits(loads=(most_load,), risk=least_risk[budget] * 1.0001)
        for work in (0, 1, WORK):
            found = solve(marginal_path(options), limits, work, fallback)
            assert_true(found, options, limits, np.argmax(least_risk <= limits.risk))
        assert found.proven


@pytest.mark.slow
@pytest.mark.parametrize("seed", SEEDS)
def test_without_a_load_it_equals_the_dynamic_program(seed):
    random = np.random.default_rng(seed)
    loaded = problems.whole_number_knapsack(random, 40)
    options = Options(loaded.starts, loaded.cost, loaded.risk, 0 * loaded.load)
    least_risk = problems.least_risks(options, 1200, 0)[:, 0]
    for budget in random.integers(0, 1200, 3):
        target = Limits(risk=least_risk[budget] * 1.0001)
        cheapest = np.argmax(least_risk <= target.risk)
        for limits, optimum in ((Limits(cost=budget), least_risk[budget]), (target, cheapest)):
            found = solve(marginal_path(options), limits)
            assert_true(found, options, limits, optimum)
            assert found.proven


@pytest.mark.slow
@pytest.mark.parametrize(("width", "work"), [(1, WORK), (3, WORK), (256, 5000)])
def test_a_search_that_gives_up_states_claims_only_what_is_true(width, work):
    unproven = 0
    for seed in SEEDS:
        _, options, most_load, least_risk = case(seed)
        limits, path = Limits(cost=120, loads=(most_load,)), marginal_path(options)
        empty = options.starts[:-1]
        start = Solution(empty, options.totals(empty)[RISK], path.bound(limits))
        found, _ = search(path, limits, start, width, work)
        assert_true(found, options, limits, least_risk[120])
        unproven += not found.proven
    assert unproven >= 10


@pytest.mark.slow
@pytest.mark.parametrize("work", [0, WORK])
def test_more_money_never_buys_more_risk(work):
    for seed in range(3):
        _, options, most_load, _ = case(seed)
        budgets = [Limits(cost=budget, loads=(most_load,)) for budget in range(0, MOST_COST, 5)]
        risks = [solve(marginal_path(options), limits, work, options.starts[:-1]).value for limits in budgets]
        assert (np.diff(risks) <= 1e-12).all()


def test_the_last_stages_are_scored():
    """The right rate is from a dynamic program."""
    price, weight = [2, 5, 5, 5, 10, 11, 5, 11], [8, 5, 6, 10, 6, 5, 10, 3]
    demand, units = np.array([0.4, 0.7, 0.9, 1.3, 1.9, 0.5, 0.6, 0.5]), np.arange(12.0)
    risk = -stats.poisson.logcdf(units, demand[:, None]).ravel()
    options = Options(
        12 * np.arange(9), np.outer(price, units).ravel(), risk, np.outer(weight, units).ravel()
    )
    found = solve(marginal_path(options), Limits(cost=89, loads=(80,)), fallback=options.starts[:-1])
    assert (round(math.exp(-found.value), 4), found.proven) == (0.3815, True)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(4))
def test_prices_with_no_common_divisor_equal_milp(seed):
    random = np.random.default_rng(seed)
    whole = problems.whole_number_knapsack(random, 20)
    cost, load = (figure * random.uniform(1, 30, 20)[whole.part] for figure in (whole.cost, whole.load))
    options = Options(whole.starts, cost, whole.risk, load)
    unlimited = solve(marginal_path(options), Limits(risk=0.5))
    lightest = solve(marginal_path(Options(whole.starts, load, whole.risk)), Limits(risk=0.5))
    limits = Limits(loads=(0.8 * lightest.value + 0.2 * load[unlimited.choice].sum(),), risk=0.5)
    found = solve(marginal_path(options), limits, fallback=lightest.choice)
    assert found.proven and found.value == pytest.approx(problems.milp_cost(options, 0.5, limits.loads))


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(3, 9))
def test_two_loads_that_both_bind_equal_milp(seed):
    """For these seeds, either limit alone would allow a cheaper kit."""
    random = np.random.default_rng(seed)
    whole = problems.whole_number_knapsack(random, 20)
    units = np.arange(whole.cost.size) % 9
    loads = units[:, None] * random.uniform(1, 30, (20, 2))[whole.part]
    options = Options(whole.starts, units * random.uniform(1, 30, 20)[whole.part], whole.risk, loads)
    compact = solve(marginal_path(Options(whole.starts, loads.sum(axis=1), whole.risk)), Limits(risk=0.5))
    limits = Limits(loads=tuple(1.003 * loads[compact.choice].sum(axis=0)), risk=0.5)
    optimum = problems.milp_cost(options, 0.5, limits.loads)
    for only_one in ((limits.loads[0], math.inf), (math.inf, limits.loads[1])):
        assert optimum > problems.milp_cost(options, 0.5, only_one)
    found = solve(marginal_path(options), limits, fallback=compact.choice)
    assert_true(found, options, limits, optimum)
    assert found.proven
    budget = Limits(cost=optimum * (1 + 1e-9), loads=limits.loads)
    for work in (0, WORK):
        safest = solve(marginal_path(options), budget, work, options.starts[:-1])
        assert safest.bound <= 0.5 and budget.met_by(options.totals(safest.choice))
    assert safest.value <= 0.5


def test_limits_that_no_choice_meets_are_refused():
    options = Options(np.array([0, 2]), np.array([5.0, 9]), np.array([0.4, 0.1]))
    with pytest.raises(RangeError, match="No kit is within all the limits"):
        solve(marginal_path(options), Limits(cost=4))


@pytest.mark.parametrize("seed", range(10))
def test_the_path_holds_the_best_buy_at_every_price(seed):
    """Options in no order and with ties, against the least cost + price x risk of each part."""
    random = np.random.default_rng(seed)
    starts = np.append(0, np.cumsum(random.integers(1, 12, 9)))
    options = Options(starts, *random.integers(0, 8, (2, starts[-1])).astype(float))
    path = marginal_path(options)
    assert (np.diff(path.totals[COST]) > 0).all() and (np.diff(path.totals[RISK]) < 0).all()
    for price in np.geomspace(0.01, 100, 40):
        best = np.minimum.reduceat(options.cost + price * options.risk, starts[:-1]).sum()
        assert (path.totals[COST] + price * path.totals[RISK]).min() == pytest.approx(best)
