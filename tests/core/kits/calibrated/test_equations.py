"""The equations of docs/methods/calibration.md, against scipy.stats, quadrature and simulation."""

import numpy as np
import pytest
from scipy import integrate, special, stats

from cannibal_core.kits.demand.calibrated import Forecast, fit_forecast
from cannibal_core.kits.demand.calibrated.averaging import mixing_share
from cannibal_core.kits.demand.calibrated.correction import Trial, find_correction
from cannibal_core.kits.demand.calibrated.counts import Counts
from cannibal_core.kits.demand.calibrated.lumps import Lumps
from cannibal_core.kits.demand.calibrated.outcomes import Outcomes
from cannibal_core.kits.demand.calibrated.regimes import find_regimes
from cannibal_core.kits.demand.calibrated.sizes import Sizes, fit_sizes, student_tail

FIRST = np.array([0])


def lumps_of(chance, periods, median, deviation, parts=1):
    """Lognormal lumps whose median and deviation are known."""
    each = np.ones(parts)
    sizes = Sizes(np.log(median) * each, deviation**2 * each, doubt=0 * each, freedom=1e6 * each)
    return Lumps(chance * each, periods * each, sizes)


def test_a_mixing_share_is_the_posterior_mean_by_quadrature():
    evidence = np.random.default_rng(0).normal(1, 2, 30)

    def density(share):
        return np.prod(1 - share + share * np.exp(evidence)) * stats.beta.pdf(share, 0.5, 0.5)

    mean = integrate.quad(lambda s: s * density(s), 0, 1)[0] / integrate.quad(density, 0, 1)[0]
    assert mixing_share(evidence, np.ones(30)) == pytest.approx(mean, abs=0.002)


def test_the_belief_in_each_break_follows_scipys_beta_binomial():
    occurs = (np.random.default_rng(0).random((20, 13)) < 0.4).astype(float)
    regimes = find_regimes(occurs)

    def likelihood(run):
        return stats.betabinom.pmf(run.sum(), run.size, regimes.a, regimes.b) / special.comb(
            run.size, run.sum()
        )

    expected = np.array([likelihood(occurs[0, :s]) * likelihood(occurs[0, s:]) for s in range(1, 13)])
    assert regimes.belief[0, 1:] / regimes.belief[0, 1:].sum() == pytest.approx(expected / expected.sum())


@pytest.mark.parametrize("span", [0.1, 1, 3.5])
def test_counts_are_poisson_about_a_gamma_rate_by_quadrature(span):
    counts = Counts(mean=np.array([2.0]), vmr=np.ones(1), periods=np.array([6.0]))
    rate = stats.gamma(12, scale=1 / 6)
    expected = [rate.expect(lambda r, k=k: stats.poisson.sf(k, r * span)) for k in (0, 3, 9)]
    assert counts.tail(FIRST, np.array([span]), np.array([[0.0, 3, 9]]))[0] == pytest.approx(
        expected, rel=1e-4
    )


def test_counts_have_the_variance_of_simulated_bursts_at_a_drifting_rate():
    random = np.random.default_rng(0)
    rates = 5 * random.lognormal(-0.2 / 2, np.sqrt(0.2), 400_000)
    demand = random.poisson(random.gamma(2 * rates / 2, 2))  # Two periods, with a ratio of 3.
    counts = Counts(np.array([5.0]), vmr=np.array([3.0]), periods=np.array([np.inf]), drift=0.2)
    units = np.arange(400.0)
    tail = counts.tail(FIRST, np.array([2.0]), units[None, :])[0]
    assert tail.sum() == pytest.approx(demand.mean(), rel=0.01)
    assert (2 * units + 1) @ tail - tail.sum() ** 2 == pytest.approx(demand.var(), rel=0.02)


@pytest.mark.parametrize(("freedom", "error"), [(4, 0.4), (8, 0.1), (60, 0.002)])
def test_the_tail_of_a_log_size_is_near_scipys_student_t(freedom, error):
    tails = np.array([0.99, 0.5, 0.1, 0.01, 1e-3, 1e-4])
    assert student_tail(stats.t.isf(tails, freedom), freedom) == pytest.approx(tails, rel=error)


@pytest.mark.parametrize(
    ("span", "chance", "deviation"),
    [(1, 0.2, 0.8), (2, 0.2, 0.1), (3, 0.1, 1.0), (6, 0.3, 0.6), (12, 0.9, 0.3), (60, 0.1, 0.6)],
)
def test_a_long_war_holds_as_many_lumps_as_a_simulation(span, chance, deviation):
    random = np.random.default_rng(span)
    chances = random.beta(40 * chance, 40 * (1 - chance), (40_000, 1))
    sizes = random.lognormal(np.log(50), deviation, (chances.size, span)).round()
    demand = (sizes * (random.random(sizes.shape) < chances)).sum(axis=1)
    tail = lumps_of(chance, 40, 50, deviation).tail(
        FIRST, np.array([float(span)]), np.arange(3000.0)[None, :]
    )[0]
    assert tail[0] == pytest.approx(np.mean(demand > 0), abs=0.01)
    assert tail.sum() == pytest.approx(demand.mean(), rel=0.05)
    for risk in (0.05, 0.01, 0.002):
        assert 0.92 < np.count_nonzero(tail > risk) / np.quantile(demand, 1 - risk) < 1.2


@pytest.mark.parametrize("span", [1 / 30, 0.5, 1.5, 2.9])
@pytest.mark.parametrize("chance", [0.1, 0.95])
def test_a_fraction_of_a_period_has_that_fraction_of_its_mean_demand(span, chance):
    tail = lumps_of(chance, 40, 50, 0.4).tail(FIRST, np.array([span]), np.arange(2000.0)[None, :])
    assert tail.sum() == pytest.approx(span * chance * stats.lognorm.mean(0.4, scale=50), rel=0.05)


def test_sizes_recover_the_fleet_that_was_simulated():
    random = np.random.default_rng(0)
    log_price = random.normal(0, 1.5, 2000)
    means = 4 - 0.5 * log_price + random.normal(0, 0.6, 2000)
    log_size = random.normal(means[:, None], 0.7, (2000, 30))
    sizes = fit_sizes(log_size, (random.random(log_size.shape) < 0.08).astype(float), log_price)
    assert sizes.variance.mean() == pytest.approx(0.7**2, rel=0.07)
    assert np.std((sizes.mean - means) / np.sqrt(sizes.doubt)) == pytest.approx(1, abs=0.07)


@pytest.mark.parametrize("times", [0.5, 1, 2])
def test_the_correction_finds_how_many_times_too_low_a_forecast_is(times):
    """Lumps of the sizes foretold come ``times`` as often as foretold."""
    random, parts = np.random.default_rng(0), 400
    counts = Counts(np.ones(parts), np.ones(parts), np.ones(parts))
    forecast = Forecast(counts, lumps_of(0.04, 40, 30, 0.7, parts), lumpy=np.ones(parts), ceiling=1e6)
    demand = random.lognormal(np.log(30), 0.7, (parts, 600)).round() * (
        random.random((parts, 600)) < 0.04 * times
    )
    trial = Trial(forecast, Outcomes.of(demand), counted=np.ones(parts), weight=1)
    factor, slope = find_correction([trial], np.arange(parts), random.lognormal(0, 1, parts), repeats=1)
    assert factor == pytest.approx(times, rel=0.15)
    assert abs(slope) < 0.05


def test_a_tenth_of_a_unit_every_month_is_a_demand_of_a_tenth():
    forecast = fit_forecast(np.full((3, 36), 0.1), np.ones(3), 30)
    assert forecast.rate * 30 == pytest.approx(0.1, rel=0.02)
    assert forecast.tails(FIRST, np.array([30.0]), np.arange(20)).sum() == pytest.approx(0.1, rel=0.25)
