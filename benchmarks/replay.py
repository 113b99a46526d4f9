"""How far a deployment's figures hold: ``python -m benchmarks.replay``. It takes a few minutes.

The Royal Air Force's last 12 months are held out, and replayed as two deployments of six months. The formula
for cannibalizations is set beside the simulation.
"""

from dataclasses import replace

import numpy as np
from scipy import stats

from benchmarks.deployment import AIRCRAFT, DAYS, FLYING, PARTS, SUPPORT, known_parts
from benchmarks.real_data import RAF, model_of, raf_arrays
from cannibal_core import kits
from cannibal_core.checks import Floats
from cannibal_core.kits.aircraft_down import confidence_by_day
from udfs.cells import to_grid
from udfs.functions.deployment import read_order
from udfs.reading.tables.flying import read_flying

#: Days until resupply starts, the days that it takes, the aircraft that may be down, and maintenance.
ORDERS = [(0, 30, 0, 0), (30, 60, 1, 0), (0, 90, 2, 0), (30, 60, 4, 0.14)]
CONFIDENCES = (0.8, 0.9, 0.95)
SETS, HELD_OUT, MONTHS, MONTH = 20, 12, 6, 30
_HISTORY_MONTHS = 36


def fleets(count: int) -> list[tuple[Floats, Floats]]:
    """Up to 20 sets of parts with none in common: each one's prices and monthly demand."""
    prices, demand = raf_arrays()
    shuffled = np.random.default_rng(14).permutation(prices.size)
    return [(prices[rows], demand[rows]) for rows in shuffled[: count * PARTS].reshape(count, PARTS)]


def replay(
    fleet: tuple[Floats, Floats],
    resupply_from: int,
    resupply_days: int,
    spare: int,
    maintenance: float,
    confidence: float,
) -> tuple[float, ...]:
    """Two deployments of six months that fly as at home, judged at the end of each month.

    A first delivery at the end of a month is judged at the instant before it. The data have no maintenance,
    so a day counts by the binomial chance that enough of the aircraft with their parts are up.

    Gives the mean confidence that was promised for those days, the share of them on which enough aircraft
    were up, that share on the days with the lowest promise, and the kit's cost.
    """
    prices, demand = fleet
    model = model_of(
        {"unit_cost": prices, "history": demand[:, :-HELD_OUT]},
        period_days=MONTH,
        home_hours=20,
        resupply_from=resupply_from,
        war_resupply_days=resupply_days,
        maintenance=maintenance,
    )
    programme = kits.Programme(days=[MONTHS * MONTH], sorties=[10], sortie_hours=[2])
    deployment = kits.Deployment(model, programme, AIRCRAFT, AIRCRAFT - spare)
    kit = kits.cheapest_deployment_kit(deployment, confidence)
    promised = confidence_by_day(deployment, kit.quantity)[MONTH - 1 :: MONTH]

    enough = np.zeros((HELD_OUT // MONTHS, MONTHS))
    for turn, months in enumerate(np.split(demand[:, -HELD_OUT:], len(enough), axis=1)):
        for month in range(1, MONTHS + 1):
            delivering = month * MONTH > resupply_from + resupply_days
            delivered = month - resupply_days // MONTH if delivering else 0
            holes = months[:, delivered:month].sum(axis=1) - kit.quantity
            down = np.clip(holes.max(), 0, AIRCRAFT)  # Each aircraft has one of each part to give.
            enough[turn, month - 1] = stats.binom.sf(AIRCRAFT - spare - 1, AIRCRAFT - down, 1 - maintenance)
    worst = np.isclose(promised, promised.min())
    return promised.mean(), enough.mean(), enough[:, worst].mean(), kit.cost


def real() -> None:
    cases = [(*order, confidence) for order in ORDERS for confidence in CONFIDENCES]
    means = np.mean([[replay(fleet, *case) for case in cases] for fleet in fleets(SETS)], axis=0)
    print("| From | Takes | May be down | Maintenance | Goal | Promised | Kept | On the worst days | Cost |")
    for (*order, confidence), (*shares, cost) in zip(cases, means, strict=True):
        cells = [*map(str, order), f"{confidence:.0%}", *(f"{share:.1%}" for share in shares), f"{cost:,.0f}"]
        print(f"| {' | '.join(cells)} |")


def made_up(needed: int, fixed_share: float, vmr: float, maintenance: float = 0) -> kits.Deployment:
    scenario = [*SUPPORT, ["vmr", vmr], ["runs", 10_000], ["maintenance", maintenance]]
    order = read_order(*map(to_grid, (known_parts(PARTS, fixed_share), FLYING, scenario)))
    return order.deployment(AIRCRAFT, needed)


def lower_bound() -> None:
    for fixed_share in (0, 0.2):
        for needed, vmr, maintenance in ((11, 1, 0), (9, 1, 0), (10, 2, 0), (8, 1, 0.14)):
            deployment = made_up(needed, fixed_share, vmr, maintenance)
            found = kits.simulate_deployment(
                deployment, kits.cheapest_deployment_kit(deployment, 0.9).quantity
            )
            moves = next(estimate for estimate in found if estimate.measure == "Cannibalizations")
            miss = max(abs(e.value - e.formula) for e in found if e.measure.startswith("Confidence"))
            print(
                f"{fixed_share:.0%} cannot be cannibalized, {needed} of {AIRCRAFT} needed, vmr {vmr}, "
                f"maintenance {maintenance:.0%}: "
                f"the formula's moves are {moves.formula / moves.value - 1:+.1%} from the simulation's, "
                f"its confidence is within {miss:.3f} on every day, "
                f"and never under needed is {found[0].value:.2f}",
                flush=True,
            )


def calibrated() -> None:
    """A history is drawn from known demand, so the true cannibalizations of its kit are known."""
    for vmr in (1, 3):
        truth = made_up(AIRCRAFT - 2, 0, vmr)
        home_hours = truth.schedule.total_hours / DAYS
        random, last_unit = np.random.default_rng(1), 2 / (vmr + 1)
        monthly = truth.demand.rate * home_hours * 30
        bursts = random.poisson(monthly[:, None] * last_unit, (PARTS, _HISTORY_MONTHS))
        history = bursts + random.negative_binomial(np.maximum(bursts, 1), last_unit) * (bursts > 0)
        parts = replace(truth.model.parts, demand_per_hour=None, history=history)
        scenario = replace(truth.model.scenario, vmr=1, period_days=30, home_hours=home_hours)
        order = read_flying(to_grid(FLYING)).programme, truth.aircraft, truth.needed
        fitted = kits.Deployment(kits.KitModel(parts, scenario), *order)
        kit = kits.cheapest_deployment_kit(fitted, 0.9).quantity
        for label, deployment in (("known", truth), ("calibrated", fitted)):
            found = {estimate.measure: estimate for estimate in kits.simulate_deployment(deployment, kit)}
            moves, never = found["Cannibalizations"], found["Never under needed"]
            print(
                f"vmr {vmr}, {label}: {moves.formula:.1f} moves by the formula, {moves.value:.1f} simulated; "
                f"confidence {found['Confidence'].formula:.3f}; never under needed {never.value:.3f}",
                flush=True,
            )


if __name__ == "__main__":
    lower_bound()
    calibrated()
    if RAF.exists():
        real()
    else:
        print("The replay is skipped: the real data in ../shared/data is absent.")
