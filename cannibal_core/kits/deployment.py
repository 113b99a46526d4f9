"""A deployment: the parts of a kit model, flown to a programme by so many aircraft.

A part's units away at time t, X(t), follow its usual demand law for this many flying hours::

    exposure = r W(t; repair_from, repair_days) + (1 - r) W(t; resupply_from, resupply_days)

r is the share that is repaired on base, and ``rates.routes`` has W. Where repair never starts, those
units are resupplied too, and ``fast_repair`` makes the first W zero. With neither route the exposure is all
the hours flown so far, which is the war reserve kit's emergency.
"""

import copy
import math
from collections.abc import Callable, Hashable
from functools import cached_property
from typing import TypeVar

import numpy as np

from cannibal_core.checks import Bools, Floats, Ints, show, whole
from cannibal_core.errors import RangeError
from cannibal_core.kits.demand.exposure import Exposure
from cannibal_core.kits.inputs.programme import Programme, Schedule
from cannibal_core.kits.model import KitModel
from cannibal_core.kits.rates.grounded import fleet_size
from cannibal_core.kits.rates.maintenance import down_weights
from cannibal_core.kits.rates.routes import Route
from cannibal_core.limits import MAX_AIRCRAFT, within

#: Each part has two exposures a day, and several copies of them are held at once.
MAX_PART_DAYS = 10_000_000

_T = TypeVar("_T")


class Deployment:
    """``aircraft`` fly the ``programme``, and ``needed`` of them must be up on every day.

    The other ``spare`` aircraft may be down, and serve as donors. ``repair`` is ``None`` where base repair
    never starts. The model's ``war_days`` and ``surge`` are not used: the programme takes their place.
    A day's confidence is the sum of w(d) P(D <= d), with the w in ``down_weights`` and the d in
    ``down_counts``.

    >>> from cannibal_core.kits import Parts, Scenario
    >>> parts = Parts(part=["Radar"], unit_cost=[9000], demand_per_hour=[0.02], resupply_days=[2])
    >>> programme = Programme(days=[4], sorties=[6], sortie_hours=[2])
    >>> deployment = Deployment(KitModel(parts, Scenario(resupply_from=1)), programme, aircraft=4, needed=3)
    >>> deployment.exposure(deployment.schedule.day_ends).resupplied.tolist()
    [[12.0, 24.0, 24.0, 24.0]]
    """

    def __init__(self, model: KitModel, programme: Programme, aircraft: float, needed: float) -> None:
        self.model, self.table, self.programme = model, model.table, programme
        self.aircraft = fleet_size(self.table, aircraft)
        self.needed = checked_need(needed, self.aircraft)
        self.spare = self.aircraft - self.needed
        self.down_weights = down_weights(self.aircraft, self.needed, model.scenario.maintenance)
        self.down_counts: Ints = np.arange(self.spare + 1)[-self.down_weights.size :]
        self.schedule = Schedule(programme, self.aircraft, model.scenario.max_sorties)
        within(
            self.table.size * self.schedule.days,
            MAX_PART_DAYS,
            "parts times days",
            "Split the list, or shorten the programme.",
        )
        flying = self.schedule.days, self.schedule.total_hours
        self.demand = model.remember(("demand", flying), lambda: model.demand_in(*flying))
        self.repair, self.resupply = self._routes()

    def exposure(self, times: Floats, more_hours: float = 0) -> Exposure:
        """The flying hours whose failures each route holds at ``times``, were ``more_hours`` flown then."""

        def held(route: Route) -> Floats:
            hours = route.hours_held(self.schedule, times) + more_hours * route.delays(times)
            return np.asarray(np.maximum(hours, 0))

        return self._by_route(held)

    @cached_property
    def worst_moments(self) -> Exposure:
        """The exposure at each day's worst moment: its end, or the instant before a first delivery."""
        return self._by_route(lambda route: route.most_hours_held(self.schedule))

    def of_flying(self, question: Hashable, work: Callable[[], _T]) -> _T:
        """Keep a slow answer that holds for any number of aircraft. It is not copied, so do not change it."""
        return self.model.remember((self.schedule.phases.tobytes(), question), work)

    def remember(self, question: Hashable, work: Callable[[], _T]) -> _T:
        """Keep a slow answer with the model, for whoever next asks it of an equal deployment."""
        return copy.deepcopy(self.of_flying((self.aircraft, self.needed, question), work))

    @property
    def repairable(self) -> Bools:
        """Whether some of each part's units can be repaired on base, and not within the turnaround."""
        return np.asarray((self.demand.repairs.highest > 0) & ~self.table.fast_repair)

    @property
    def resupplied(self) -> Bools:
        """Whether some of each part's units go to resupply."""
        no_repair = self.model.scenario.repair_from is None
        return np.asarray((self.demand.repairs.lowest < 1) | (self.repairable & no_repair))

    def _by_route(self, held: Callable[[Route], Floats]) -> Exposure:
        resupplied = held(self.resupply)
        repaired = resupplied if self.repair is None else held(self.repair)
        return Exposure(np.where(self.table.fast_repair[:, None], 0, repaired), resupplied)

    def _routes(self) -> tuple[Route | None, Route]:
        table, scenario = self.table, self.model.scenario
        repair = None
        if scenario.repair_from is not None:
            repair = self._route("repair", scenario.repair_from, table.repair_days, self.repairable)
        days = table.resupply_days
        if scenario.war_resupply_days is not None:
            days = np.full(table.size, float(scenario.war_resupply_days))
        return repair, self._route("resupply", scenario.resupply_from, days, self.resupplied)

    def _route(self, name: str, start: float | None, days: Floats, taken: Bools) -> Route:
        """A part needs a time only for a route that it takes, and that starts before the programme ends."""
        if start is None or start > self.schedule.days:
            return Route(math.inf, np.zeros(self.table.size))
        for_all = ", or set war_resupply_days for all the parts" if name == "resupply" else ""
        self.table.need(
            ~(taken & np.isnan(days)),
            f"{name}_days is missing, and {name}_from needs it. Type the time in days{for_all}.",
        )
        return Route(start, np.nan_to_num(days), self.model.scenario.times == "exponential")


def checked_need(needed: float, aircraft: int) -> int:
    """The number of aircraft that must be up, checked against those that are sent."""
    if aircraft < needed < math.inf:
        raise RangeError(
            f"needed is {show(needed)}, more than the {aircraft} aircraft that are sent. "
            f"Type {aircraft} or fewer, or send more aircraft."
        )
    return int(whole("needed", needed, 1, MAX_AIRCRAFT))
