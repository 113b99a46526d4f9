"""The calibrated model keeps its promise on made-up fleets, whose true demand is known."""

import numpy as np
import pytest
from scipy import stats

from cannibal_core import InputError, RangeError, kits
from cannibal_core.kits.demand.calibrated import fit_forecast
from tests.shared import model_of


def fleet(seed, periods=36):
    random = np.random.default_rng(seed)
    prices, rates = random.lognormal(6, 1.5, 150), random.lognormal(-0.5, 1.2, 150)
    return {"unit_cost": prices, "history": random.poisson(rates[:, None], (150, periods))}, rates


@pytest.mark.slow
@pytest.mark.parametrize("settings", [{}, {"war_days": 90}, {"war_days": 10, "surge": 1.5}])
def test_poisson_histories_get_about_the_promised_rate_at_little_extra_cost(settings):
    achieved, dearer = [], []
    for seed in range(6):
        columns, rates = fleet(seed)
        model = model_of(columns, period_days=30, **settings)
        kit, demand = kits.cheapest_kit(model, 0.9), rates * model.scenario.exposure / 30
        achieved.append(stats.poisson.cdf(kit.quantity, demand).prod())
        known = model_of({"unit_cost": columns["unit_cost"], "war_demand": demand})
        dearer.append(kit.cost / kits.cheapest_kit(known, 0.9).cost)
    assert 0.85 < np.mean(achieved) < 0.95
    assert np.mean(dearer) < 1.2


@pytest.mark.slow
def test_lumpy_demand_breaks_the_memos_promise_and_not_ours():
    achieved = {"calibrated": [], "memo": []}
    for seed in range(5):
        random = np.random.default_rng(seed)
        sizes = np.ceil(np.exp(random.normal(1, 1, (150, 1)) + 0.7 * random.standard_t(8, (150, 448))))
        demand = np.minimum(sizes, 1e5) * (random.random(sizes.shape) < random.beta(1, 4, (150, 1)))
        for name, rates in achieved.items():
            columns = {"unit_cost": random.lognormal(6, 1.5, 150), "history": demand[:, :48]}
            kit = kits.cheapest_kit(model_of(columns, period_days=30, demand_model=name), 0.9)
            rates.append((demand[:, 48:] <= kit.quantity[:, None]).all(axis=0).mean())
    assert 0.84 < np.mean(achieved["calibrated"]) < 0.96
    assert np.mean(achieved["memo"]) < 0.2


def test_the_correction_keeps_the_risk_right_where_all_demand_grows():
    """Neither rival knows of growth, so alone they understate the risk, by scipy.stats, over twofold."""
    random = np.random.default_rng(0)
    rates = random.lognormal(0, 1, (150, 1)) * 1.025 ** np.arange(48)
    forecast = fit_forecast(random.poisson(rates[:, :36]).astype(float), random.lognormal(6, 1, 150), 30)
    tails = forecast.tails(np.arange(150), np.full(150, 30.0), np.arange(200))
    stock = np.count_nonzero(tails > 0.02, axis=1)[:, None]
    promised = np.take_along_axis(tails, stock, axis=1).mean()
    assert 1 / 1.5 < stats.poisson.sf(stock, rates[:, 36:]).mean() / promised < 1.5


def test_a_kit_for_four_months_of_lumps_holds_in_simulated_wars():
    random = np.random.default_rng(0)
    sizes = np.ceil(random.lognormal(random.normal(3, 1, (150, 1)), 0.3, (150, 48 + 4 * 1000)))
    demand = sizes * (random.random(sizes.shape) < random.beta(3, 7, (150, 1)))
    wars = demand[:, 48:].reshape(150, -1, 4).sum(axis=2)
    columns = {"unit_cost": random.lognormal(6, 1, 150), "history": demand[:, :48]}
    kit = kits.cheapest_kit(model_of(columns, period_days=30, war_days=120), 0.9)
    assert 0.85 < (wars <= kit.quantity[:, None]).all(axis=0).mean() < 0.96


def test_silent_parts_are_expected_to_wake_where_others_have():
    """A part wakes in any of 48 months, so one that is silent after 24 is awake in 27% of the next 12."""
    random = np.random.default_rng(0)
    history = random.poisson(5, (200, 24)) * (np.arange(24) >= random.integers(0, 48, (200, 1)))
    silent = np.flatnonzero(~history.any(axis=1))
    forecast = fit_forecast(history.astype(float), np.ones(200), 30)
    any_demand = forecast.tails(silent, np.full(silent.size, 30.0), np.array([0]))
    assert any_demand.mean() == pytest.approx(6.5 / 24, abs=0.1)


def test_a_part_that_died_gets_less_and_one_that_started_more():
    columns, _ = fleet(0)
    columns["unit_cost"][:2] = 100
    columns["history"][:2] = [[6] * 18 + [0] * 18, [0] * 18 + [6] * 18]
    died, started = kits.part_estimates(model_of(columns, period_days=30)).war_demand[:2]
    assert died < 1 and started > 5


def test_the_order_of_the_parts_does_not_matter():
    columns, _ = fleet(1)
    kit = kits.cheapest_kit(model_of(columns, period_days=30), 0.9)
    turned = kits.cheapest_kit(model_of({name: x[::-1] for name, x in columns.items()}, period_days=30), 0.9)
    assert turned.quantity[::-1].tolist() == kit.quantity.tolist()


@pytest.mark.parametrize(
    "history", [[[0, 0, 0, 1]], [[3, 3, 3, 3]], [[1, 0, 0, 0], [0, 0, 0, 0]], [[9000, 9100, 8900, 9050]]]
)
def test_the_barest_histories_get_a_kit_that_covers_them(history):
    model = model_of({"unit_cost": [5] * len(history), "history": history}, period_days=30)
    kit = kits.cheapest_kit(model, 0.9)
    assert kit.rate >= 0.9 and np.max(history) <= kit.quantity[0] <= 10 * np.max(history)
    assert "short" in " ".join(model.notes)


@pytest.mark.parametrize(("history", "remedy"), [([[1, 2, 3]], "memo"), ([[0] * 9], "demand_rate")])
def test_a_history_that_says_nothing_is_refused(history, remedy):
    with pytest.raises(RangeError, match=remedy):
        kits.cheapest_kit(model_of({"unit_cost": [5], "history": history}, period_days=30), 0.9)


def test_a_backtest_builds_on_the_past_alone_and_counts_the_later_spans():
    columns, _ = fleet(2)
    columns["history"][0, -1] = 5000
    tests = kits.backtest(model_of(columns, period_days=30, war_days=62), 0.8, 1)
    for test in tests:
        past = {**columns, "history": columns["history"][:, :24]}
        kit = kits.cheapest_kit(
            model_of(past, period_days=30, war_days=60, demand_model=test.demand_model), 0.8, 1
        )
        met = sum(
            (columns["history"][:, t : t + 2].sum(axis=1) <= kit.quantity + 1).all() for t in range(24, 36, 2)
        )
        assert (test.cost, test.met, test.trials, test.span) == (kit.cost, met, 6, 2)
        assert (test.low, test.high) == pytest.approx(stats.binomtest(met, 6).proportion_ci())
    assert [test.demand_model for test in tests] == ["calibrated", "memo"]
    with pytest.raises(InputError, match="history columns"):
        kits.backtest(model_of({"unit_cost": [1], "war_demand": [1]}), 0.9)
