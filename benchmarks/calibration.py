"""Promised against achieved protection: ``python -m benchmarks.calibration``. It takes some minutes.

Each kit has no donors, is built on a fleet's earlier months, and faces each of the next 12 as the emergency.
Arguments choose among ``proven``, ``peers``, ``real``, ``long``, ``cover`` and ``made_up``.
"""

import sys
from collections.abc import Sequence

import numpy as np

from benchmarks.fleets import KINDS, MONTH_DAYS, Fleet, World, made_up_fleets, marginal_kits, real_fleets
from benchmarks.real_data import RAF, model_of
from cannibal_core import kits

OWN_VMR = "each part's own vmr"


def fitted(fleet: Fleet, name: str = "calibrated") -> kits.KitModel:
    """A model of the fleet's past, for an emergency of a month."""
    if name == OWN_VMR:
        mean = fleet.past.mean(axis=1)
        vmr = np.maximum(fleet.past.var(axis=1, ddof=1) / np.maximum(mean, 1e-9), 1)
        return model_of({"unit_cost": fleet.prices, "war_demand": mean, "vmr": vmr})
    columns = {"unit_cost": fleet.prices, "history": fleet.past}
    return model_of(columns, period_days=MONTH_DAYS, war_days=MONTH_DAYS, demand_model=name)


def report(
    label: str, fleets: list[Fleet], targets: Sequence[float] = (0.9,), name: str = "", months: int = 1
) -> float:
    """Print how often the kit for each target held, and its mean cost. Return the first target's cost.

    The kits are the proven ones of the demand model ``name``, or else calibrated ones by marginal analysis.
    """
    held, cost = [], []
    for fleet in fleets:
        if name:
            model = fitted(fleet, name)
            quantities = [kits.cheapest_kit(model, target).quantity for target in targets]
        else:
            quantities = marginal_kits(fleet, targets, months)
        held.append([fleet.held(quantity, months) for quantity in quantities])
        cost.append([quantity @ fleet.prices for quantity in quantities])
    means = zip(targets, np.mean(held, axis=0), np.mean(cost, axis=0), strict=True)
    cells = [f"{target:.10g}: {rate:.1%} for {money:,.0f}" for target, rate, money in means]
    print(
        f"{label}, {fleets[0].past.shape[1]} months, {name or 'marginal'} | " + " | ".join(cells), flush=True
    )
    return float(np.mean(cost, axis=0)[0])


def proven() -> None:
    report("Royal Air Force", real_fleets(100, 72), name="calibrated")


def peers() -> None:
    fleets = real_fleets(100, 72)
    report("Royal Air Force", fleets, name="memo")
    report("Royal Air Force", fleets, (0.9, 0.999999, 0.9999999), OWN_VMR)


def real() -> None:
    report("Royal Air Force", real_fleets(100, 72), (0.8, 0.9, 0.95))
    for months in (60, 48, 36, 24, 12):
        report("Royal Air Force", real_fleets(30, months))


def long() -> None:
    for months in (2, 3):
        report(f"An emergency of {months} months", real_fleets(50, 72), (0.8, 0.9), months=months)


def cover() -> None:
    [fleet] = real_fleets(1, 72, parts=5000)
    kit = kits.cover_kit(fitted(fleet), 0.95)
    kept = 1 - np.count_nonzero(fleet.future > kit.quantity[:, None]) / np.count_nonzero(fleet.future)
    print(f"A 95% cover kit for all the parts kept {kept:.1%}, for {kit.cost:,.0f}.", flush=True)


def made_up(sets: int = 10) -> None:
    costs = {kind: report(kind, made_up_fleets(kind, sets)) for kind in KINDS}
    worlds = [World(KINDS["Poisson"][0], seed) for seed in range(sets)]
    truths = [model_of({"unit_cost": world.prices, "war_demand": world.rates[:, 0]}) for world in worlds]
    known = np.mean([kits.cheapest_kit(truth, 0.9).cost for truth in truths])
    print(f"The Poisson kit costs {costs['Poisson'] / known:.2f} times that for the known rates.")


if __name__ == "__main__":
    sections = {section.__name__: section for section in (proven, peers, real, long, cover, made_up)}
    for name in sys.argv[1:] or sections:
        if name == "made_up" or RAF.is_file():
            sections[name]()
        else:
            print(f"Skipped {name}: the real data need ../shared/data/raf_demand.xls")
