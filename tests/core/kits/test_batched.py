"""The batched equation 5 against the plain one, on each of its paths."""

import numpy as np
import pytest

from cannibal_core.kits.demand.exposure import Exposure
from cannibal_core.kits.rates.batched import part_risks
from cannibal_core.kits.rates.equation5 import part_rate
from tests.shared import model_of

SIZE = 24


def mixed_model(random):
    """Known, counted and calibrated parts, with and without peacetime stock and counted repairs."""
    kind, turn_ins = np.arange(SIZE) % 3, random.integers(0, 7, SIZE)
    history = random.poisson(5, (SIZE, 18)) * (random.random((SIZE, 18)) < 0.5)
    columns = {
        "unit_cost": random.integers(1, 90, SIZE),
        "demand_rate": np.where(kind == 0, random.uniform(0.01, 0.4, SIZE), np.nan),
        "demands": np.where(kind == 1, random.poisson(12, SIZE), np.nan),
        "history": np.where(kind[:, None] == 2, history, np.nan),
        "vmr": random.choice([1, 1, 2.5], SIZE),
        "peacetime_stock": random.choice([0, 0, 2, 9], SIZE),
        "deployable": random.choice([0, 1, 99, 99], SIZE),
        "turn_ins": turn_ins,
        "base_repaired": random.binomial(turn_ins, 0.5),
        "repair_days": random.integers(1, 6, SIZE),
        "resupply_days": random.integers(5, 30, SIZE),
    }
    return model_of(columns, history_days=180, period_days=30)


@pytest.mark.slow
@pytest.mark.parametrize("moments", [1, 2, 7])
@pytest.mark.parametrize("seed", range(3))
def test_it_equals_the_plain_sum(seed, moments):
    random = np.random.default_rng(seed)
    demand = mixed_model(random).demand
    resupplied = random.uniform(0, 40, (SIZE, moments))
    exposure = Exposure(resupplied * random.choice([0, 0.3, 1], (SIZE, 1)), resupplied)
    part, units = random.integers(0, SIZE, 60), random.integers(0, 15, 60)
    plain = [part_rate(demand, exposure, *entry) for entry in zip(part, units, strict=True)]
    assert np.exp(-part_risks(demand, exposure, part, units)) == pytest.approx(np.array(plain), abs=1e-12)


def test_a_calibrated_chance_that_underflows_has_a_finite_risk_that_never_rises():
    """Hundreds are demanded in every month of 55 years, so a handful is never enough."""
    history = np.random.default_rng(0).poisson(900, (3, 36))
    demand = model_of({"unit_cost": [1, 2, 3], "history": history}, period_days=30, war_days=20_000).demand
    units = np.array([0, 1, 1000, 500_000, 2_000_000])
    risks = part_risks(demand, demand.emergency(), np.zeros_like(units), units)[:, 0]
    assert part_rate(demand, demand.emergency(), 0, 0) < 1e-15  # 1 less a tail of 1, but for rounding.
    logs = demand.log_lower(0, demand.rate[0] * 20_000, units)
    assert np.isfinite([risks, logs]).all()
    told = np.minimum(risks, 30)  # Past that, rounding decides.
    assert told[0] == 30 and (np.diff(told) <= 0).all()
    assert np.maximum(logs, -30) == pytest.approx(-told, abs=1e-8)
