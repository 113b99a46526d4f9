"""Lists on which four parts in five cannot be cannibalized, and a third of the aircraft may be down."""

import numpy as np
import pytest
from scipy import stats

from benchmarks.peers.deployment import Order
from cannibal_core import kits
from tests.shared import model_of

pytestmark = pytest.mark.slow
SPARE = 4


def pooled_order(seed, size, maintenance=0):
    random = np.random.default_rng(seed)
    parts = [
        {
            "unit_cost": round(random.lognormal(8, 1.3)),
            "demand_per_hour": round(random.lognormal(-5.5, 1), 5),
            "resupply_days": int(random.integers(3, 30)),
            "cannibalizable": index % 5 == 0,
        }
        for index in range(size)
    ]
    return Order(
        parts,
        [(10, 24, 1.5), (20, 12, 1.5)],
        12,
        12 - SPARE,
        {"resupply_from": 5, "maintenance": maintenance},
    )


@pytest.mark.parametrize(("seed", "size", "maintenance"), [(0, 15, 0), (0, 15, 0.1), (3, 40, 0)])
def test_a_budget_buys_at_least_the_kit_that_costs_it(seed, size, maintenance):
    deployment = pooled_order(seed, size, maintenance).deployment()
    kit = kits.cheapest_deployment_kit(deployment, 0.9)
    assert kits.best_deployment_kit(deployment, kit.cost).confidence > kit.confidence - 0.002


@pytest.mark.parametrize("seed", [0, 14])
def test_it_does_so_within_tight_limits_on_weight_and_volume(seed):
    """Both are three quarters of what the kit would otherwise have."""
    random = np.random.default_rng(seed)
    columns = {
        "unit_cost": random.lognormal(5, 1.6, 14).round(2),
        "cannibalizable": random.random(14) > [0.9, 0.4][seed % 2],
        "resupply_days": random.choice([2, 5, 9], 14),
        "weight": random.lognormal(1, 1, 14).round(1),
        "volume": random.lognormal(0, 1, 14).round(2),
        "demand_per_hour": random.lognormal(-5, 1, 14),
        "owned": random.integers(0, 6, 14) * (random.random(14) < 0.3),
    }

    def deployment(**limits):
        model = model_of(columns, resupply_from=2, maintenance=0.05 * (seed % 3 == 0), **limits)
        return kits.Deployment(
            model, kits.Programme(days=[3, 6], sorties=[8, 4], sortie_hours=[2, 1.5]), 6, 4
        )

    unlimited = kits.cheapest_deployment_kit(deployment(), 0.9).quantity
    limited = deployment(**{f"max_{load}": 0.75 * unlimited @ columns[load] for load in ("weight", "volume")})
    kit = kits.cheapest_deployment_kit(limited, 0.9)
    assert kits.best_deployment_kit(limited, kit.cost).confidence > kit.confidence - 0.002


def worst_confidence(order):
    """A function of kits, one a row: with scipy.stats, and a plain convolution over the pooled parts."""
    away = np.array(
        [[order.mean_away(part, day, worst=True) for day in range(1, 31)] for part in order.parts]
    )
    at_most = stats.poisson.cdf(np.arange(99)[:, None], away[:, None])

    def confidence(tried):
        holes, others_fit = np.zeros((SPARE + 1, len(tried), 30)), 1
        holes[0] = 1
        for part, own, quantity in zip(order.parts, at_most, tried.T, strict=True):
            if part["cannibalizable"]:
                others_fit = others_fit * own[quantity + SPARE]
            else:
                pmf = np.diff(own[quantity + np.arange(SPARE + 1)[:, None]], axis=0, prepend=0)
                holes = np.array([(holes[: d + 1] * pmf[d::-1]).sum(axis=0) for d in range(SPARE + 1)])
        return (holes.sum(axis=0) * others_fit).min(axis=1)

    return confidence


@pytest.mark.parametrize("seed", range(2, 7))
def test_dropping_a_unit_and_buying_greedily_back_saves_under_half_a_percent(seed):
    order = pooled_order(seed, 40)
    price, confidence = np.array([part["unit_cost"] for part in order.parts]), worst_confidence(order)
    lower, kit = (kits.cheapest_deployment_kit(order.deployment(), goal) for goal in (0.896, 0.898))
    assert lower.cost <= kit.cost and confidence(kit.quantity[None]) == pytest.approx(kit.confidence)

    one_unit = np.eye(40, dtype=int)
    for dropped in np.flatnonzero(kit.quantity * (price > 0.005 * kit.cost)):
        tried = kit.quantity - one_unit[dropped]
        while (now := confidence(tried[None])[0]) < 0.898 and tried @ price < 0.995 * kit.cost:
            worth = np.log(confidence(tried + one_unit) / now) / price
            worth[dropped] = -1
            tried = tried + one_unit[worth.argmax()]
        assert tried @ price >= 0.995 * kit.cost
