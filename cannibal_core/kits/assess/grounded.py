"""The aircraft that a kit leaves grounded for parts (NORS): in all, day by day and part by part."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from cannibal_core.checks import Floats, Ints
from cannibal_core.kits.aircraft_down import down_at_most
from cannibal_core.kits.model import KitModel, remembered
from cannibal_core.kits.rates.grounded import fleet_size, grounding_levels, mean_grounded

#: The rows of ``daily``. Workbooks have room for this many, so a longer emergency is shown every few days.
MOST_DAYS = 60


@dataclass(frozen=True)
class Daily:
    """At the end of each ``day``: the expected aircraft grounded, and the chance that none is."""

    day: Floats
    grounded: Floats
    all_up: Floats


@dataclass(frozen=True)
class Shortages:
    """Parts, likeliest first. ``grounded`` is the aircraft that each would ground were it the only part."""

    part: Ints
    chance: Floats
    grounded: Floats


def expected_grounded(model: KitModel, kit: ArrayLike, aircraft: float) -> float:
    """The expected number of ``aircraft`` that are grounded for parts at the end of the emergency.

    It is the sum over c below ``aircraft`` of P(NORS > c), where P(NORS <= c) is equation 2 with c donors.

    >>> from cannibal_core.kits import Parts
    >>> model = KitModel(Parts(part=["Pump"], unit_cost=[1500], war_demand=[2.5]))
    >>> round(expected_grounded(model, [0], aircraft=20), 6)  # With no spares, each demand grounds one.
    2.5
    """
    return mean_grounded(model.table.cannibalizable, model.curves.risk(_levels(model, kit, aircraft)))


@remembered
def daily(model: KitModel, kit: ArrayLike, aircraft: float) -> Daily:
    """``expected_grounded`` at the end of each day t, by when the share t / war_days of the flying is done.

    An emergency of over 60 days is shown every few days, and always up to its last.

    >>> from cannibal_core.kits import Parts, Scenario
    >>> model = KitModel(Parts(part=["Pump"], unit_cost=[1500], war_demand=[3]), Scenario(war_days=3))
    >>> daily(model, [0], aircraft=20).grounded.round(6).tolist()
    [1.0, 2.0, 3.0]
    """
    quantity, fleet, length = (
        model.quantities(kit),
        fleet_size(model.table, aircraft),
        model.scenario.war_days,
    )
    step = math.ceil(length / MOST_DAYS)
    days = np.append(np.arange(step, length, step), length).astype(np.float64)
    by_day = down_at_most(
        model.demand, model.demand.emergency(days / length), quantity, np.arange(fleet), one_limit=True
    )
    return Daily(days, (1 - by_day).sum(axis=0), by_day[0])


def shortages(model: KitModel, kit: ArrayLike, aircraft: float) -> Shortages:
    """Each part's chance of running short, 1 - g_j(k_j), and the ``aircraft`` that it alone would ground.

    >>> from cannibal_core.kits import Parts
    >>> parts = Parts(part=["Radar", "Pump"], unit_cost=[9000, 1500], war_demand=[1.2, 2.5])
    >>> found = shortages(KitModel(parts), [3, 4], aircraft=8)
    >>> found.part.tolist(), found.chance.round(3).tolist()
    ([1, 0], [0.109, 0.034])
    """
    grounds_more = -np.expm1(-model.curves.risk(_levels(model, kit, aircraft)))
    order = np.argsort(-grounds_more[0], kind="stable")
    return Shortages(order, grounds_more[0, order], grounds_more.sum(axis=0)[order])


def _levels(model: KitModel, kit: ArrayLike, aircraft: float) -> Ints:
    return grounding_levels(model.table, model.quantities(kit), fleet_size(model.table, aircraft))
