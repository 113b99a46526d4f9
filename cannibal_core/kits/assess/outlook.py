"""What a kit does for a deployment: day by day, and part by part.

Of N aircraft, D(t) are down for parts at the end of day t. Of the others, Up(t) are not in maintenance::

    confidence  = P(Up >= needed), at the day's worst moment
    aircraft up = the mean of Up(t)
    sorties     = the mean of min(planned, max_sorties Up(t - 1))
    days short  = sum over the days of (1 - confidence)

These are exact for what they count. Sorties that are lost are taken to cause failures all the same, which is
cautious.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from cannibal_core.checks import Floats, Ints
from cannibal_core.kits.aircraft_down import (
    at_each_moment,
    confidence_by_day,
    down_at_most,
    risks_at,
    worst_day,
    worst_of,
)
from cannibal_core.kits.assess.cannibalizations import cannibalizations
from cannibal_core.kits.demand.exposure import Exposure
from cannibal_core.kits.deployment import Deployment
from cannibal_core.kits.rates.grounded import grounding_levels
from cannibal_core.kits.rates.maintenance import up_given_down


@dataclass(frozen=True)
class Outlook:
    """One entry a day in each array: ``aircraft_up`` at its end, and ``confidence`` at its worst moment.

    ``cann_rate`` is Hoover's measure: the cannibalizations per 100 flight hours of the whole programme.
    """

    sorties_planned: Floats
    sorties_expected: Floats
    aircraft_up: Floats
    confidence: Floats
    cannibalizations: Floats
    cann_rate: float

    @property
    def worst_day(self) -> int:
        """The first day, counted from 1, with the lowest confidence."""
        return worst_day(self.confidence)

    @property
    def days_short(self) -> float:
        """The expected days on which fewer than the needed aircraft are up."""
        return float((1 - self.confidence).sum())


@dataclass(frozen=True)
class WorstShortages:
    """Parts, likeliest to run short first, each on its own worst ``day``.

    ``grounded`` is the aircraft that each would then keep down, were it the only part.
    """

    part: Ints
    day: Ints
    chance: Floats
    grounded: Floats


def daily_outlook(deployment: Deployment, kit: ArrayLike) -> Outlook:
    """Each day's sorties, aircraft up, confidence and cannibalizations, with these quantities in the kit.

    >>> from cannibal_core.kits import KitModel, Parts, Programme
    >>> model = KitModel(Parts(part=["Radar"], unit_cost=[9000], demand_per_hour=[0.02]))
    >>> deployment = Deployment(model, Programme(days=[3], sorties=[10], sortie_hours=[2]), 4, 3)
    >>> daily_outlook(deployment, [1]).confidence.round(3).tolist()
    [0.992, 0.953, 0.879]
    """
    quantity = deployment.model.quantities(kit)
    return deployment.remember(("outlook", quantity.tobytes()), lambda: _outlook(deployment, quantity))


def _outlook(deployment: Deployment, quantity: Ints) -> Outlook:
    schedule, fleet = deployment.schedule, deployment.aircraft
    scenario = deployment.model.scenario
    at_most = down_at_most(
        deployment.demand, deployment.exposure(schedule.day_ends), quantity, np.arange(fleet)
    )
    at_most_at_dawn = np.column_stack([np.ones(fleet), at_most[:, :-1]])
    up_at_dawn = up_given_down(fleet, scenario.maintenance) @ np.diff(at_most_at_dawn, axis=0, prepend=0)
    flown = np.minimum(schedule.sorties, scenario.max_sorties * np.arange(fleet + 1)[:, None])
    moves = cannibalizations(deployment, quantity)
    return Outlook(
        sorties_planned=schedule.sorties,
        sorties_expected=(up_at_dawn * flown).sum(axis=0),
        aircraft_up=(1 - scenario.maintenance) * at_most.sum(axis=0),
        confidence=confidence_by_day(deployment, quantity),
        cannibalizations=moves,
        cann_rate=100 * float(moves.sum()) / schedule.total_hours,
    )


def up_at_worst_moment(deployment: Deployment, quantity: Ints, day: int) -> float:
    """The mean aircraft up at the worst moment of a ``day``, which is counted from 1."""
    moment = deployment.worst_moments.at(slice(day - 1, day))
    with_parts = down_at_most(deployment.demand, moment, quantity, np.arange(deployment.aircraft)).sum()
    return float((1 - deployment.model.scenario.maintenance) * with_parts)


def worst_shortages(deployment: Deployment, kit: ArrayLike) -> WorstShortages:
    """Each part's highest chance, over the days' worst moments, of having a hole in an aircraft.

    >>> from cannibal_core.kits import KitModel, Parts, Programme
    >>> model = KitModel(Parts(part=["Radar", "Pump"], unit_cost=[9000, 1500], mtbd=[50, 20]))
    >>> deployment = Deployment(model, Programme(days=[3], sorties=[10], sortie_hours=[2]), 4, 3)
    >>> found = worst_shortages(deployment, [2, 3])
    >>> found.part.tolist(), found.day.tolist(), found.chance.round(2).tolist()
    ([1, 0], [3, 3], [0.35, 0.12])
    """
    table = deployment.table
    levels = grounding_levels(table, deployment.model.quantities(kit), deployment.aircraft)

    def figures(days: Exposure) -> Floats:
        risks = risks_at(deployment.demand, days, np.arange(table.size), levels)
        return np.array([risks[0], -np.expm1(-risks).sum(axis=0)])

    risk, grounded = at_each_moment(figures, levels.size, deployment.worst_moments)
    worst = worst_of(risk)
    part = np.argsort(-risk.max(axis=1), kind="stable")
    day = worst[part]
    return WorstShortages(part, day + 1, -np.expm1(-risk[part, day]), grounded[part, day])
