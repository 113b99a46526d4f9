"""How many aircraft to send, and what the kit then costs.

A further aircraft stands in for one in maintenance, and is a donor. So it takes the place of spares, and
where maintenance is heavy no kit can take its place.
"""

from dataclasses import dataclass

from cannibal_core.checks import share
from cannibal_core.errors import OutOfReachError
from cannibal_core.kits.choose.deployment_kit import DeploymentKit, cheapest_deployment_kit
from cannibal_core.kits.deployment import Deployment, checked_need
from cannibal_core.kits.inputs.programme import Programme, Schedule, as_flown_by, can_fly
from cannibal_core.kits.model import KitModel
from cannibal_core.kits.rates.grounded import fleet_size
from cannibal_core.kits.rates.maintenance import enough_up
from cannibal_core.limits import MAX_AIRCRAFT

MOST_FLEETS = 20
_FEWER, _MORE = 2, 3  # The aircraft, either side of the plan's, that are always shown.


@dataclass(frozen=True)
class Fleet:
    """So many ``aircraft`` have the confidence ``at_best`` with unlimited spares.

    ``kit`` is the cheapest for the goal. It is ``None`` where none meets it, or they cannot fly the sorties.
    """

    aircraft: int
    at_best: float
    kit: DeploymentKit | None


def compare_fleets(
    model: KitModel, programme: Programme, aircraft: float, needed: float, confidence: float
) -> list[Fleet]:
    """From 2 fewer than ``aircraft`` to 3 more, and on until one meets the ``confidence``: at most 20.

    Each flies the sorties that ``aircraft`` would, so that sending more adds no flying.

    >>> from cannibal_core.kits import Parts, Scenario
    >>> model = KitModel(Parts(part=["Radar"], unit_cost=[9000], mtbd=[50]), Scenario(maintenance=0.16))
    >>> programme = Programme(days=[10], sorties_per_aircraft=[1], sortie_hours=[2])
    >>> fleets = compare_fleets(model, programme, 6, 5, 0.9)
    >>> [(fleet.aircraft, fleet.kit and fleet.kit.cost) for fleet in fleets]
    [(5, None), (6, None), (7, 45000.0), (8, 27000.0), (9, 18000.0)]
    """
    planned, scenario = fleet_size(model.table, aircraft), model.scenario
    least = checked_need(needed, planned)
    share("confidence", confidence, zero=False, one=False)
    flying = as_flown_by(programme, planned)
    first = max(planned - _FEWER, least)
    sizes = range(first, min(first + MOST_FLEETS, MAX_AIRCRAFT + 1))
    if not can_fly(flying, sizes[-1], scenario.max_sorties):
        Schedule(programme, planned, scenario.max_sorties)  # Its refusal names the phase.

    def kit_for(sent: int) -> DeploymentKit | None:
        if not can_fly(flying, sent, scenario.max_sorties):
            return None
        try:
            return cheapest_deployment_kit(Deployment(model, flying, sent, least), confidence)
        except OutOfReachError:
            return None

    fleets: list[Fleet] = []
    for sent in sizes:
        if sent > planned + _MORE and any(fleet.kit for fleet in fleets):
            break
        fleets.append(Fleet(sent, float(enough_up(sent, least, scenario.maintenance)), kit_for(sent)))
    return fleets
