"""Inverses, finite differences and simulation against Hoover's model.

His own figures are reference values.
"""

import numpy as np
import pytest
from scipy import stats

from cannibal_core import RangeError, readiness

EXAMPLE = {"cwt": 5, "ge": 0.75, "theta": 0.5, "mut": 1, "mttr": 0.1}


def without(values, name):
    return {key: value for key, value in values.items() if key != name}


@pytest.fixture
def case():
    """Squadrons with all four options, a rate under the ceiling, and the FMC rate that it gives."""
    spans = {
        "cwt": (2, 30),
        "ge": (0.1, 0.95),
        "theta": (0.1, 2),
        "mut": (0.5, 9),
        "mttr": (0, 1),
        "mmst": (0, 0.3),
    }
    spans |= {"donor_share": (0, 0.2), "cann_time": (0, 1.5), "hard_share": (0, 0.5)}
    random = np.random.default_rng(0)
    x = {name: random.uniform(*span, 300) for name, span in spans.items()}
    ceiling = 100 * x["theta"] * (1 - x["ge"]) * (1 - x["hard_share"])
    rate = ceiling * random.uniform(0.05, 0.95, 300)
    return x, rate, ceiling, readiness.fmc_goal(rate, **x)


def test_each_inverse_undoes_its_function(case):
    x, rate, ceiling, goal = case
    assert readiness.cann(goal, **x) == pytest.approx(rate)
    assert readiness.cwt_max(goal, rate, **without(x, "cwt")) == pytest.approx(x["cwt"])
    assert readiness.ge_min(goal, rate, **without(x, "ge")) == pytest.approx(x["ge"])
    assert np.exp(-readiness.cann_wait(goal, **x) / x["cwt"]) == pytest.approx(rate / ceiling)


def test_a_goal_at_the_ceiling_is_reached_and_a_higher_rate_adds_nothing(case):
    x, _, ceiling, _ = case
    best = readiness.fmc_goal(3 * ceiling, **x)
    assert readiness.cann(best, **x) == pytest.approx(ceiling)
    assert readiness.ge_min(best, 3 * ceiling, **without(x, "ge")) == pytest.approx(x["ge"])
    with pytest.raises(RangeError) as refusal:
        readiness.cann(best * (1 + 1e-9), **x)
    assert refusal.value.where.all()


def test_slow_cannibalization_never_helps():
    assert readiness.cann(0.4, **EXAMPLE, cann_time=5) == 0
    with pytest.raises(RangeError, match=r"best FMC rate is 0\.4255"):  # 1 / (1 + 0.1 + 0.25 x 5)
        readiness.cann(0.6, **EXAMPLE, cann_time=6)


def test_any_wait_does_once_every_shortage_is_cannibalized():
    assert readiness.cwt_max(0.6, 15, 0.7, 0.5, 1, 0.1) == readiness.cann_wait(0.3, **EXAMPLE) == np.inf


def test_sensitivities_equal_finite_differences(case):
    x, _, _, goals = case
    for i in range(10):
        point = {"goal": goals[i], **{name: values[i] for name, values in x.items()}}
        for found in readiness.cann_sensitivity(**point):
            low, high = (readiness.cann(**point | {found.name: found.value + step}) for step in (-1e-7, 1e-7))
            assert found.derivative == pytest.approx((high - low) / 2e-7, rel=1e-5, abs=1e-6)
            assert found.elasticity == pytest.approx(found.derivative * found.value / readiness.cann(**point))


@pytest.mark.parametrize("wait_days", [0, 1, 2])
def test_under_exponential_waits_the_rule_does_not_matter(wait_days):
    options = {"mmst": 0.05, "donor_share": 0.1, "cann_time": 0.3, "hard_share": 0.1}
    for row in readiness.fmc_sim(6, **EXAMPLE, **options, wait_days=wait_days):
        assert abs(row.value - row.formula) < row.high - row.low < 0.05 * row.formula


def test_under_lognormal_waits_it_matters_as_the_residual_wait_says():
    sigma = np.sqrt(np.log(5))
    residual = stats.lognorm(sigma, scale=5 * np.exp(-(sigma**2) / 2)).expect(
        lambda w: w - 1.5, lb=1.5, conditional=True
    )
    fmc, *_ = readiness.fmc_sim(6, **EXAMPLE, wait_days=1.5, waits="lognormal")
    assert fmc.value == pytest.approx(1 / (1.1 + 0.25 * 5 - 0.12 * residual), abs=fmc.high - fmc.low)
    assert fmc.low > fmc.formula + 0.03


def test_a_timeline_fills_the_month_and_averages_appendix_a():
    spells = readiness.fmc_timeline(5, 2.5, aircraft=1000)
    assert sum(s.end - s.start for s in spells) == pytest.approx(30_400)
    assert sum(s.end - s.start for s in spells if s.up) / 30_400 == pytest.approx(2 / 3, abs=0.015)
    assert spells == readiness.fmc_timeline(5, 2.5, 1000) != readiness.fmc_timeline(5, 2.5, 1000, seed=2)
