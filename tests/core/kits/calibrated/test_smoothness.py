"""The forecast does not jump: not with the history, the prices, the days, the levels or rounding error."""

import numpy as np
import pytest
import scipy

from cannibal_core import kits
from cannibal_core.kits.demand.calibrated import fit_forecast, replay
from cannibal_core.kits.demand.fits import forget_fits
from tests.shared import model_of, needs_data, raf_arrays

PARTS = 40
ROWS, LEVELS = np.arange(PARTS), np.array([0, 1, 2, 5, 10, 30, 100])


def mixed_fleet(seed, periods=24):
    """The history and prices of made-up parts: half steady, half lumpy, and a few silent."""
    random = np.random.default_rng(seed)
    steady = random.poisson(random.lognormal(0, 1.5, (PARTS, 1)), (PARTS, periods))
    sizes = np.ceil(random.lognormal(random.normal(1, 1, (PARTS, 1)), 0.8, steady.shape))
    lumpy = sizes * (random.random(steady.shape) < random.beta(1, 6, (PARTS, 1)))
    return np.where(ROWS[:, None] % 2, steady, lumpy), random.lognormal(4, 1.5, PARTS)


def months_tails(history, price):
    return fit_forecast(history, price, 30).tails(ROWS, np.full(PARTS, 30.0), LEVELS)


def cheapest_kit(history, price):
    return kits.cheapest_kit(model_of({"unit_cost": price, "history": history}, period_days=30.4375), 0.9)


@pytest.mark.slow
@needs_data
def test_one_more_unit_hardly_moves_the_cost_of_a_real_kit():
    prices, demand = raf_arrays()
    rows = np.random.default_rng(7).choice(5000, 40, replace=False)
    history = demand[rows, -24:]
    before = cheapest_kit(history, prices[rows]).cost
    history[35, 4] += 1
    assert cheapest_kit(history, prices[rows]).cost == pytest.approx(before, rel=0.05)


def log_tails(history, price):
    return np.log(months_tails(history, price) + 1e-6)


def settings(history, price):
    forecast = fit_forecast(history, price, 30)
    return np.array([forecast.counts.drift, forecast.lumps.sizes.heaviness, forecast.slope])


@pytest.mark.slow
@pytest.mark.parametrize(("measure", "most"), [(log_tails, 0.02), (settings, 0.001)])
def test_there_is_no_jump_on_the_way_from_one_fleet_to_another(measure, most):
    """Halve the way 13 times, keeping the half that moves the measure more. A jump would stay in it."""
    (start, price), (end, other_price) = mixed_fleet(0), mixed_fleet(1)

    def at(share):
        return share, measure(start + share * (end - start), price + share * (other_price - price))

    def move(ends):
        (_, before), (_, after) = ends
        return np.abs(after - before).max()

    low, high = at(0.1), at(0.9)
    for _ in range(13):
        middle = at((low[0] + high[0]) / 2)
        low, high = max((low, middle), (middle, high), key=move)
    assert move((low, high)) < most


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(3))
def test_a_trace_of_demand_in_every_cell_changes_nothing(seed):
    history, price = mixed_fleet(seed)
    assert months_tails(history + 1e-9, price) == pytest.approx(
        months_tails(history, price), rel=1e-3, abs=1e-9
    )


def test_rounding_error_in_the_special_functions_moves_no_quantity(monkeypatch):
    history, price = mixed_fleet(3)
    before = cheapest_kit(history, price)
    for name in ("gammaln", "betaln", "betainc", "ndtr"):
        exact = getattr(scipy.special, name)
        monkeypatch.setattr(scipy.special, name, lambda *x, exact=exact: exact(*x) * (1 - 1e-12))
    forget_fits()
    after = cheapest_kit(history, price)
    forget_fits()
    assert after.quantity.tolist() == before.quantity.tolist()
    assert 0 < abs(after.rate - before.rate) < 1e-8


@pytest.mark.slow
def test_a_free_part_is_like_a_very_cheap_one_and_the_currency_does_not_matter():
    history, price = mixed_fleet(4)
    price[0] = 0
    free = months_tails(history, price)
    assert months_tails(history, price + 1e-9) == pytest.approx(free, rel=1e-5)
    assert months_tails(history, price * 150) == pytest.approx(free, rel=1e-5)
    assert months_tails(history, 0 * price) == pytest.approx(months_tails(history, np.ones(PARTS)), rel=1e-5)


def test_the_order_of_a_list_that_is_sampled_does_not_matter(monkeypatch):
    monkeypatch.setattr(replay, "_SAMPLE", 15)
    history, price = mixed_fleet(5)
    assert months_tails(history[::-1], price[::-1])[::-1] == pytest.approx(months_tails(history, price))


@pytest.mark.parametrize("seed", range(3))
def test_a_tail_rises_smoothly_from_0_with_the_days_and_falls_with_the_level(seed):
    forecast = fit_forecast(*mixed_fleet(seed), 30)
    whole_periods = 30.0 * np.array([1, 2, 24])
    days = np.unique(
        [0, *np.geomspace(1e-6, 3000, 40), *whole_periods, *(whole_periods[:, None] + [-1e-7, 1e-7]).flat]
    )
    levels = np.unique(np.geomspace(1, 1e5, 25).astype(int)) - 1
    tails = forecast.tails(np.tile(ROWS, days.size), np.repeat(days, PARTS), levels).reshape(
        days.size, PARTS, -1
    )
    assert not tails[0].any() and tails.max() <= 1
    assert np.diff(tails, axis=2).max() <= 1e-12
    assert np.diff(tails, axis=0).min() >= -1e-12
    assert np.diff(tails, axis=0)[np.diff(days) < 2e-6].max() < 1e-3


def test_a_tail_does_not_depend_on_what_else_is_asked():
    random = np.random.default_rng(0)
    forecast = fit_forecast(*mixed_fleet(0), 30)
    days, levels = random.uniform(0, 100, PARTS), random.integers(0, 50, (PARTS, 3))
    every_level = forecast.tails(ROWS, days, np.arange(5000))
    assert np.array_equal(forecast.tails(ROWS, days, levels), np.take_along_axis(every_level, levels, axis=1))


@pytest.mark.slow
@pytest.mark.parametrize("period_days", [0.01, 7, 5000])
@pytest.mark.parametrize(
    "history",
    [
        [[0, 0, 0, 1e-9]],
        [[1e6] * 8],
        [[1e7, 0, 0, 0, 0], [0] * 5],
        [[0] * 400 + [3], [1] * 401],
        [[0.7] * 9, [2.5] * 9],
    ],
)
def test_an_extreme_history_has_tails_that_are_chances(history, period_days):
    rows = np.arange(len(history))
    forecast = fit_forecast(np.array(history, float), rows * 1e9, period_days)
    tails = forecast.tails(rows, np.full(rows.size, 30.0), np.array([0, 1, 1000, 10**8]))
    assert ((tails >= 0) & (tails <= 1)).all() and tails[:, 0].all()
    assert (forecast.rate > 0).all() and (forecast.vmr >= 1).all()
