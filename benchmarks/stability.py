"""How far one more unit in one old cell moves a calibrated kit: ``python -m benchmarks.stability``.

Each try takes 40 real parts and 24 months, and adds a unit to one month that already had demand.
"""

import sys

import numpy as np

from benchmarks.real_data import RAF, model_of, raf_arrays
from cannibal_core import kits

PARTS, MONTHS, SETS, TRIES_A_SET = 40, 24, 100, 5
#: At most this share of the tries may move the cost by over NOTICED, and none by NEVER.
ALLOWED, NOTICED, NEVER = 0.01, 0.1, 0.4


def kit_cost(prices: np.ndarray, history: np.ndarray) -> float:
    """The cost of the cheapest 90% kit."""
    model = model_of({"unit_cost": prices, "history": history}, period_days=30.4375)
    return kits.cheapest_kit(model, 0.9).cost


def moves(seed: int) -> np.ndarray:
    """Each try's change in cost, as a share of the lower of the two costs."""
    prices, demand = raf_arrays()
    random = np.random.default_rng(seed)
    found = []
    for _ in range(SETS):
        rows = random.choice(len(prices), PARTS, replace=False)
        history = demand[rows, -MONTHS:]
        before = kit_cost(prices[rows], history)
        for cell in random.choice(np.flatnonzero(history), TRIES_A_SET, replace=False):
            changed = history.copy()
            changed.flat[cell] += 1
            after = kit_cost(prices[rows], changed)
            found.append(abs(after - before) / min(after, before))
    return np.array(found)


def main() -> int:
    if not RAF.is_file():
        print("Skipped: the real data need ../shared/data/raf_demand.xls")
        return 0
    found = moves(seed=2002)
    noticed = np.mean(found > NOTICED)
    met = noticed <= ALLOWED and found.max() < NEVER
    print(
        f"{found.size} tries: median move {np.median(found):.1%}, {noticed:.1%} over {NOTICED:.0%}, "
        f"largest {found.max():.1%}. The target is {'met' if met else 'MISSED'}."
    )
    return int(not met)


if __name__ == "__main__":
    sys.exit(main())
