"""Whether a cover kit keeps its promise on real demand: ``python -m benchmarks.cover``.

Kits for all 5,000 Royal Air Force spares are built on the first 72 months. Each of the last 12 is then an
emergency, and the cover kept is the share of the parts asked for in it that did not run short.
"""

import sys

from benchmarks.real_data import DATA, model_of, raf_arrays
from cannibal_core import kits

FITTED_MONTHS = 72
MONTH = 30.4375
COVERS = (0.9, 0.95, 0.99)


def main() -> None:
    if not DATA.is_dir():
        sys.exit("Skipped: the real data in ../shared/data is absent.")
    prices, demand = raf_arrays()
    earlier, later = demand[:, :FITTED_MONTHS], demand[:, FITTED_MONTHS:]
    model = model_of({"unit_cost": prices, "history": earlier}, period_days=MONTH, war_days=MONTH)
    print("| Goal | Cover kept | Units | Cost |\n| --- | --- | --- | --- |")
    chosen = {f"A cover of {cover:.0%}": kits.cover_kit(model, cover) for cover in COVERS}
    chosen["A rate of 90%"] = kits.cheapest_kit(model, 0.9)
    for goal, kit in chosen.items():
        kept = 1 - (later > kit.quantity[:, None]).sum() / (later > 0).sum()
        print(f"| {goal} | {kept:.1%} | {kit.quantity.sum():,} | £{kit.cost:,.0f} |")


if __name__ == "__main__":
    main()
