"""Uncertain rates at many moments, against sums of scipy.stats' chances over the same cases."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

from cannibal_core.kits.demand.exposure import Exposure
from cannibal_core.kits.rates import many_moments
from cannibal_core.kits.rates.batched import part_risks
from tests.shared import model_of

LEVELS, UNITS = 140, np.array([0, 1, 4, 9, 30, 120])


def chances(means, vmr):
    """P(demand = n) with a row for each mean: Poisson bursts, and negative binomial further units."""
    n, stop = np.arange(LEVELS), 2 / (vmr + 1)
    given_bursts = np.vstack([n == 0, stats.nbinom.pmf(n - n[1:, None], n[1:, None], stop)])
    return stats.poisson.pmf(n, stop * means[..., None]) @ given_bursts


@pytest.mark.parametrize("seed", range(4))
def test_each_moment_is_the_weighted_sum_over_the_cases(seed, monkeypatch):
    random, size = np.random.default_rng(seed), 6
    columns = {
        "unit_cost": [1] * size,
        "demands": random.choice([0, 3, 20, 70], size),
        "vmr": random.choice([1, 1, 2.5], size),
        "peacetime_stock": random.choice([0, 2, 9], size),
        "deployable": random.choice([1, 50], size),
        "turn_ins": [4] * size,
        "base_repaired": random.integers(0, 5, size),
        "repair_days": [3] * size,
        "resupply_days": [15] * size,
    }
    demand = model_of(columns, history_days=180).demand
    repaired, resupplied = random.choice([0, 2.5, 11, 30], (2, size, 5))
    repaired[0] = resupplied[0]
    exposure, calls, mixed_tails = Exposure(repaired, resupplied), [], many_moments.mixed_tails
    monkeypatch.setattr(many_moments, "mixed_tails", lambda *given: calls.append(1) or mixed_tails(*given))
    risks = part_risks(demand, exposure, np.repeat(np.arange(size), UNITS.size), np.tile(UNITS, size))
    assert calls

    for part, found in enumerate(np.split(risks, size)):
        cases, vmr = demand.cases(np.array([part]), np.array([True])), columns["vmr"][part]
        stock = columns["peacetime_stock"][part]
        away = chances(cases.pipeline, vmr)[:, :stock]
        away = np.column_stack([away, 1 - away.sum(axis=1)])
        on_hand = np.minimum(stock - np.arange(stock + 1), columns["deployable"][part])
        enough = chances(cases.mean(exposure), vmr).cumsum(axis=2)[:, :, UNITS[:, None] + on_hand]
        assert_allclose(np.exp(-found), np.einsum("c,cx,cmex->em", cases.weight, away, enough), rtol=1e-9)


@pytest.mark.parametrize("war_days", [80, 300])
def test_demand_on_either_side_of_the_overflow_is_right(war_days):
    demand = model_of({"unit_cost": [1, 1], "demands": [900, 5]}, history_days=180, war_days=war_days).demand
    exposure, units = demand.emergency(np.array([0.01, 0.5, 1])), np.array([2, 200, 400, 1500])
    cases = demand.cases(np.array([0]), np.array([False]))
    expected = stats.poisson.cdf(units[:, None, None], cases.mean(exposure).T) @ cases.weight
    found = np.exp(-part_risks(demand, exposure, np.zeros_like(units), units))
    assert_allclose(found, expected, rtol=1e-9, atol=1e-40)
