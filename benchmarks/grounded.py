"""What WRS_NORS_KIT gains, and how near it comes to brute force: ``python -m benchmarks.grounded``."""

import itertools

import numpy as np

from benchmarks.kits import known_parts
from benchmarks.real_data import model_of
from cannibal_core import kits
from templates.samples import kit_parts
from udfs.reading.kit_input import read_parts

AIRCRAFT = 16


def gains(label: str, model: kits.KitModel) -> None:
    full, found = kits.cheapest_kit(model, 0.9).cost, []
    for share in (0.02, 0.05, 0.1, 0.25, 0.5, 1):
        rivals = (kits.best_kit(model, share * full, donors) for donors in range(AIRCRAFT + 1))
        rival = min(kits.expected_grounded(model, kit.quantity, AIRCRAFT) for kit in rivals)
        ours = kits.expected_grounded(
            model, kits.fewest_grounded_kit(model, share * full, AIRCRAFT).quantity, AIRCRAFT
        )
        found.append(f"{share:.0%}: {1 - ours / rival:.2%}")
    print(f"{label}. Fewer grounded than the best WRS_BUDGET kit, by share of a 90% kit's cost:", *found)


def gap(seed: int) -> float:
    random = np.random.default_rng(seed)
    prices, budget = random.integers(3, 12, 4), int(random.integers(10, 60))
    columns = {
        "war_demand": random.uniform(0.5, 4, 4),
        "qpa": random.integers(1, 4, 4),
        "cannibalizable": random.random(4) < 0.8,
    }
    model = model_of({"unit_cost": prices, **columns})
    every = np.array(list(itertools.product(*(range(budget // price + 1) for price in prices))))
    spent = every[(every @ prices <= budget) & (every @ prices > budget - prices.min())]
    least = min(kits.expected_grounded(model, kit, 6) for kit in spent)
    return kits.expected_grounded(model, kits.fewest_grounded_kit(model, budget, 6).quantity, 6) / least - 1


if __name__ == "__main__":
    gains(
        "The workbook's squadron",
        read_parts(kit_parts.parts_table(), None).model,
    )
    gains("245 parts of known demand", read_parts(known_parts(245), None).model)
    gaps = np.array([gap(seed) for seed in range(300)])
    print(
        f"Four parts: optimal in {(gaps < 1e-9).sum()} of {gaps.size} cases, and at worst "
        f"{gaps.max():.2%} above."
    )
