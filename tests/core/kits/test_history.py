"""Kits on a history, at every whole quantity.

The forecast itself has its own tests. Here its tails are taken as given, and all that the engine builds on
them is done again by plain sums and a dynamic program.
"""

import numpy as np
import pytest
from scipy import stats

from benchmarks.peers import kits as peers
from cannibal_core import kits
from cannibal_core.kits.choose.kit import KitProblem
from cannibal_core.kits.demand import history as history_module
from cannibal_core.kits.demand import priors
from cannibal_core.kits.demand.calibrated import fit_forecast
from tests.shared import model_of

LEVELS = 2600
PRICES = np.array([1, 2, 3, 2, 3])


def lumpy_history(random):
    sizes = random.lognormal(np.log(random.uniform(20, 120, (5, 1))), 0.3, (5, 24))
    return np.round(sizes * (random.random((5, 24)) < 0.8))


def rates_by_plain_sums(history, days, stock=(0,) * 5, pipeline_days=0):
    """Equation 4 on the forecast's tails, for each part at each number of units."""
    forecast = fit_forecast(history, PRICES * 1.0, 30)
    met = 1 - forecast.tails(np.arange(5), np.broadcast_to(days, 5) * 1.0, np.arange(LEVELS + max(stock)))
    rates = []
    for part, level in enumerate(stock):
        away = peers.stuttering_pmf(forecast.rate[part] * pipeline_days, forecast.vmr[part], level + 1)
        away[level] = 1 - away[:level].sum()
        rates.append(sum(away[level - x] * met[part, x : x + LEVELS] for x in range(level + 1)))
    return np.clip(rates, 1e-300, 1)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(3))
def test_rates_count_the_shelf_and_fast_repair_at_every_quantity(seed):
    random = np.random.default_rng(seed)
    history, stock, fast = lumpy_history(random), [0, 40, 90, 5, 0], np.array([1, 1, 0, 0, 0])
    columns = {"unit_cost": PRICES, "history": history, "peacetime_stock": stock, "fast_repair": fast}
    columns |= {"base_repair": [0.25] * 5, "repair_days": [4] * 5, "resupply_days": [20] * 5}
    model = model_of(columns, period_days=30, war_days=20, surge=2)
    expected = rates_by_plain_sums(history, 40 * (1 - 0.25 * fast), stock, pipeline_days=16)
    units = np.arange(0, 700)[:, None] + np.zeros(5, int)
    assert np.exp(-model.curves.risk(units)) == pytest.approx(expected.T[:700], rel=1e-9, abs=1e-13)

    kit = kits.cheapest_kit(model, 0.6).quantity
    assert kits.daily(model, kit, 4).all_up[-1] == pytest.approx(expected[range(5), kit].prod())
    for estimate in kits.simulate(model, kit, 4):
        assert abs(estimate.value - estimate.formula) < estimate.high - estimate.low
    assert 0 < kits.part_estimates(model).on_hand[2] < 90


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(4))
def test_proofs_hold_over_all_whole_quantities(seed):
    random = np.random.default_rng(seed)
    history, owned, most = lumpy_history(random), np.array([0, 77, 0, 0, 0]), [np.nan] * 4 + [333]
    model = model_of(
        {"unit_cost": PRICES, "history": history, "owned": owned, "kit_max": most}, period_days=30
    )
    risks = -np.log(rates_by_plain_sums(history, 30))
    risks[4, 334:] = np.inf
    costs = PRICES[:, None] * np.maximum(np.arange(LEVELS) - owned[:, None], 0)
    least = peers.least_losses(list(costs), list(risks), LEVELS - 1)
    optimum = np.flatnonzero(least <= -np.log(0.8))[0]

    kit = kits.cheapest_kit(model, 0.8)
    assert kit.proven and kit.cost == optimum and kit.quantity.max() > 100
    poorer = kits.best_kit(model, optimum - 50)
    assert poorer.proven and poorer.rate == pytest.approx(np.exp(-least[optimum - 50]), rel=1e-9)
    bought = kits.buy_list(model, 0.8)
    assert (owned + np.bincount(bought.part, bought.units)).tolist() == kit.quantity.tolist()

    problem = KitProblem(model, 0)
    problem.most_added = 0  # With the gaps left open there is no proof, and the bounds still hold.
    rough, rough_poorer = problem.for_goal(0.8), problem.for_budget(optimum - 50)
    assert rough.bound < optimum <= rough.cost and rough.rate >= 0.8 and not rough.proven
    assert rough_poorer.rate <= poorer.rate < rough_poorer.bound and not rough_poorer.proven


def test_a_free_part_with_a_heavy_tail_is_sensible_and_the_bounds_are_true():
    random = np.random.default_rng(5)
    history = np.ceil(random.lognormal(0.5, 0.8, (5, 48))) * (random.random((5, 48)) < 0.4)
    history[4] *= 300  # The forecast ends a tail at some multiple of the table's largest demand.
    model = model_of({"unit_cost": [0, 2, 3, 2, 0.01], "history": history}, period_days=30)
    bought = kits.best_kit(model, 100)
    assert bought.part_rate[0] > 0.9999 and bought.quantity[0] < 200 * history[0].max()

    # The same money does a little better with no end of the free part, and both bounds allow for that.
    utmost = kits.kit_rate(model, [10**8, *bought.quantity[1:]])
    assert bought.rate * (1 + 1e-9) < utmost <= bought.bound * (1 + 1e-12) and not bought.proven
    kit = kits.cheapest_kit(model, utmost * (1 - 1e-10))
    assert kit.bound <= bought.cost < kit.cost and not kit.proven


def test_draws_far_out_in_a_tail_follow_it():
    history = np.round(np.random.default_rng(1).lognormal(8, 1, (5, 24)))
    demand = model_of({"unit_cost": PRICES, "history": history}, period_days=30).demand
    mean, levels = demand.war_demand[:1], np.array([1000, 4095, 4097, 9000, 30_000])
    draws = demand.sample(np.random.default_rng(0), 0, np.repeat(mean, 20_000))
    expected = demand.tails(np.array([0]), mean, levels).upper[0]
    assert (draws[:, None] > levels).mean(axis=0) == pytest.approx(expected, abs=0.012)


def test_war_demand_sets_the_emergency_beside_a_history():
    columns = {"unit_cost": PRICES, "history": lumpy_history(np.random.default_rng(0))}
    model = model_of({**columns, "war_demand": [2, *[np.nan] * 4]}, period_days=30, surge=3)
    assert kits.kit_rate(model, [3, *[10**8] * 4]) == pytest.approx(stats.poisson.cdf(3, 2), rel=1e-6)


@pytest.mark.parametrize("vmr", [1, 2])
def test_the_memos_model_honours_a_fraction(vmr):
    def estimate(total):
        history = np.outer([total, 3, 9], np.full(4, 0.25))
        model = model_of(
            {"unit_cost": [1, 1, 1], "history": history}, period_days=30, demand_model="memo", vmr=vmr
        )
        return kits.part_estimates(model).war_demand[0]

    assert estimate(1) < estimate(1.2) < estimate(1.4) < estimate(2)
    assert estimate(1.999) == pytest.approx(estimate(2), rel=1e-3)


@pytest.mark.parametrize("demand_model", ["calibrated", "memo"])
def test_only_a_new_history_is_fitted_again(demand_model, monkeypatch):
    fits, expected_count = [], priors._expected_count

    def counted(fit):
        return lambda *arguments: fits.append(1) or fit(*arguments)

    monkeypatch.setattr(
        history_module, "_fit_forecast", history_module.kept_by_content(counted(fit_forecast))
    )
    monkeypatch.setattr(priors, "_expected_count", counted(expected_count))
    kits.forget_fits()
    columns = {"unit_cost": PRICES, "history": lumpy_history(np.random.default_rng(0))}
    settings = {"period_days": 30, "demand_model": demand_model}
    first = model_of(columns, **settings).demand.rate
    count = len(fits)

    again = model_of({**columns, "owned": [1] * 5}, **settings, surge=2, home_hours=10)
    assert again.demand.rate == pytest.approx(first)
    assert again.demand_in(days=45, hours=900).rate == pytest.approx(first / 10)
    assert len(fits) == count > 0
    assert (model_of({**columns, "history": 2 * columns["history"]}, **settings).demand.rate > first).all()
    longer = model_of(columns, **settings | {"period_days": 60})
    assert longer.demand.rate == pytest.approx(first / 2, rel=0.2)


def test_a_backtest_counts_the_donors_units_and_the_owned_ones():
    history = np.array([[2] * 8 + [0, 30, 50, 70], [0, 1] * 6])
    columns = {
        "unit_cost": [5, 1],
        "history": history,
        "qpa": [20, 1],
        "kit_min": [10, 3],
        "kit_max": [10, 3],
    }
    for donors, met in ((0, 1), (1, 2), (2, 3)):  # The kit and the donors hold 10, 30 and 50 units.
        for test in kits.backtest(model_of({**columns, "owned": [4, 0]}, period_days=30), 0.5, donors):
            assert (test.met, test.trials, test.cost) == (met, 4, 33)
