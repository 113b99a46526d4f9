"""How near a deployment's kit is to the best: ``python -m benchmarks.optimum``. It takes a few minutes.

Short lists are set beside every kit, as they are and with the listing that proves them switched off, as it is
on a long list. Long lists have only their gaps. All the parts are made up.
"""

from unittest import mock

import numpy as np

from benchmarks.deployment import FLYING, SUPPORT, known_parts
from benchmarks.peers.deployment import limited_order
from cannibal_core import kits
from cannibal_core.kits.optimizer.worst_day import listing
from udfs.cells import to_grid
from udfs.functions.deployment import read_order

ORDERS = 200
_ROUNDING = 1e-9


def against_every_kit() -> None:
    found: dict[str, list[tuple[float, float, bool, bool]]] = {"listed": [], "not listed": []}
    for seed in range(ORDERS):
        order = limited_order(seed)
        _, costs, confidences = order.every_kit(None)
        goal = [0.8, 0.9, 0.97][seed % 3] * confidences.max()
        least = costs[confidences >= goal].min()
        best = confidences[costs <= least].max()
        for name, most_parts in (("listed", listing._MOST_PARTS), ("not listed", 0)):
            with mock.patch.object(listing, "_MOST_PARTS", most_parts):
                kit = kits.cheapest_deployment_kit(order.deployment(), goal)
                within = kits.best_deployment_kit(order.deployment(), least)
            is_false = kit.bound > least + _ROUNDING or within.bound < best - _ROUNDING
            found[name].append(
                ((kit.cost - least) / (least or 1), best - within.confidence, kit.proven, is_false)
            )
    for name, rows in found.items():
        dearer, short, proven, false = np.array(rows).T
        print(
            f"{ORDERS} lists of 3 to 6 parts, {name}: dearer by {dearer.mean():.3%} on average and "
            f"{dearer.max():.2%} at most; a budget short by {short.max():.4f} at most; "
            f"{proven.sum():.0f} proven; {false.sum():.0f} false bounds",
            flush=True,
        )


def gaps() -> None:
    print("| Parts | Cannot be cannibalized | Needed of 12 | Maintenance | Gap | 90% kit that ignores it |")
    for count in (60, 245):
        for fixed_share in (0, 0.2):
            for needed, maintenance in ((10, 0.05), (8, 0.14)):
                parts = known_parts(count, fixed_share)
                ignoring, counting = (
                    read_order(*map(to_grid, (parts, FLYING, [*SUPPORT, ["maintenance", share]]))).deployment(
                        12, needed
                    )
                    for share in (0, maintenance)
                )
                kit, too_small = (kits.cheapest_deployment_kit(each, 0.9) for each in (counting, ignoring))
                kept = kits.daily_outlook(counting, too_small.quantity).confidence.min()
                print(
                    f"| {count} | {fixed_share:.0%} | {needed} | {maintenance:.0%} | {kit.gap:.2%} "
                    f"({too_small.gap:.2%} without) | {kept:.0%} |",
                    flush=True,
                )


if __name__ == "__main__":
    against_every_kit()
    gaps()
