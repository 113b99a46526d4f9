"""Promised against achieved protection: ``python -m benchmarks.calibration``. It takes some minutes.

Each kit has no donors, is built on a fleet's earlier months, and faces each of the next 12 as the emergency.
"""

from collections.abc import Callable, Iterator

import numpy as np

from cannibal_core import kits
from tests.shared import RAF, model_of, raf_arrays

PARTS, LATER, TARGETS = 245, 12, (0.8, 0.9, 0.95)
Fleet = tuple[np.ndarray, np.ndarray]


def trial(model: kits.KitModel, future: np.ndarray, target: float) -> tuple[float, float]:
    kit = kits.cheapest_kit(model, target)
    return float((future <= kit.quantity[:, None]).all(axis=0).mean()), kit.cost


def fitted(fleet: Fleet, months: int, name: str) -> kits.KitModel:
    prices, past = fleet[0], fleet[1][:, :months]
    if name == "each part's own vmr":
        vmr = np.maximum(past.var(axis=1, ddof=1) / np.maximum(past.mean(axis=1), 1e-9), 1)
        return model_of({"unit_cost": prices, "war_demand": past.mean(axis=1), "vmr": vmr})
    return model_of(
        {"unit_cost": prices, "history": past}, period_days=30.4375, war_days=30.4375, demand_model=name
    )


def report(
    label: str,
    fleets: list[Fleet],
    months: int,
    name: str = "calibrated",
    targets: tuple[float, ...] = TARGETS,
) -> np.ndarray:
    found = []
    for fleet in fleets:
        model = fitted(fleet, months, name)
        found.append([trial(model, fleet[1][:, months : months + LATER], target) for target in targets])
    means = np.mean(found, axis=0)
    cells = [
        f"{t:.10g}: {achieved:.1%} for {cost:,.0f}"
        for t, (achieved, cost) in zip(targets, means, strict=True)
    ]
    print(f"{label}, {months} months, {name} | " + " | ".join(cells), flush=True)
    return means


def real() -> None:
    prices, demand = raf_arrays()
    random = np.random.default_rng(2002)
    fleets = [
        (prices[rows], demand[rows]) for rows in (random.choice(5000, PARTS, False) for _ in range(100))
    ]
    for name in ("calibrated", "memo", "each part's own vmr"):
        report("Royal Air Force", fleets, 72, name)
    report("Royal Air Force", fleets, 72, "each part's own vmr", tuple(1 - 10.0**-n for n in range(4, 11)))
    for months in (60, 48, 36, 24, 12):
        report("Royal Air Force", fleets[:50], months)


def made_up() -> Iterator[tuple[str, int, Callable[[np.random.Generator, np.ndarray], np.ndarray]]]:
    """A label, the months of history, and the demand given a block of steady monthly rates."""

    def lives(random: np.random.Generator, rates: np.ndarray) -> np.ndarray:
        fate, change = random.random((PARTS, 1)), random.integers(1, rates.shape[1], (PARTS, 1))
        after = np.arange(rates.shape[1]) >= change
        return random.poisson(rates * np.where(fate < 0.2, after, np.where(fate < 0.4, ~after, 1)))

    for months in (72, 24, 6):
        yield "Poisson", months, lambda random, rates: random.poisson(rates)
    yield "Small counts", 24, lambda random, rates: random.poisson(rates / 8)
    yield "Bursts, vmr 3", 36, lambda random, rates: random.poisson(random.gamma(rates / 2, 2))
    yield "A fifth start and a fifth die", 24, lives
    yield (
        "Rates drift 10% a month",
        36,
        lambda r, rates: r.poisson(rates * np.exp(r.normal(0, 0.1, rates.shape).cumsum(1))),
    )


def synthetic() -> None:
    for label, months, draw in made_up():
        random = np.random.default_rng(months)
        truths = [(random.lognormal(6, 1.5, PARTS), random.lognormal(-0.5, 1.2, PARTS)) for _ in range(50)]
        fleets = [
            (prices, draw(random, np.outer(rates, np.ones(months + LATER)))) for prices, rates in truths
        ]
        cost = report(label, fleets, months)[1, 1]
        if label == "Poisson":
            known = [
                kits.cheapest_kit(model_of({"unit_cost": p, "war_demand": r}), 0.9).cost for p, r in truths
            ]
            print(f"    The 90% kit costs {cost / np.mean(known):.3f} times that for the known rates.")


if __name__ == "__main__":
    real() if RAF.is_file() else print("Skipped: the real data need ../shared/data/raf_demand.xls")
    synthetic()
