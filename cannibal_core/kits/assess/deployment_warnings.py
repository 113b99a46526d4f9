"""What a planner should know about a deployment's order and settings before briefing its figures."""

from collections.abc import Collection, Iterator

import numpy as np

from cannibal_core.checks import show
from cannibal_core.kits.deployment import Deployment
from cannibal_core.notices import Gravity, Notice, gravest_first

#: The settings whose place the programme takes.
_REPLACED = ("war_days", "surge")
#: Flying at home is unlikely past so many times the deployment's busiest day, and so many hours a day for
#: each aircraft that is sent. So is a deployment that flies so many times the hours at home.
_MOST_TIMES_THE_FLYING, _MOST_HOURS_EACH, _MOST_TIMES_THE_HOME_HOURS = 5, 12, 20


def deployment_warnings(deployment: Deployment, typed: Collection[str] = ()) -> list[Notice]:
    """The settings that have no effect, and the assumptions that are easy to miss, gravest first.

    ``typed`` names the settings that the planner gave, since one may have been typed at its default.
    ``warnings`` has these, and those about the parts and the kit.

    >>> from cannibal_core.kits import KitModel, Parts, Programme, Scenario
    >>> model = KitModel(Parts(part=["Radar"], unit_cost=[9000], mtbd=[50]), Scenario(surge=2))
    >>> deployment = Deployment(model, Programme(days=[5], sorties=[6], sortie_hours=[2]), 4, 3)
    >>> deployment_warnings(deployment)[0].text.partition(":")[0]
    'surge is 2, and is not used'
    """
    return gravest_first(
        [
            *_replaced_settings(deployment, typed),
            *_routes(deployment),
            *_home_hours(deployment),
            *_aircraft(deployment, typed),
        ]
    )


def _replaced_settings(deployment: Deployment, typed: Collection[str]) -> Iterator[Notice]:
    scenario, schedule = deployment.model.scenario, deployment.schedule
    for name in _REPLACED:
        if name in typed or name in scenario.changed(_REPLACED):
            value = getattr(scenario, name)
            agrees = value == (schedule.days if name == "war_days" else 1)
            yield Notice(
                Gravity.NOTE if agrees else Gravity.GRAVE,
                f"{name} is {show(value)}, and is not used: the flying programme takes its place, with "
                f"{schedule.total_hours:,.0f} hours in {schedule.days} days. Clear {name}.",
            )
    if scenario.optimizer == "marginal":
        yield Notice(
            Gravity.NOTE,
            "optimizer is marginal, which is used for a confidence. A budget is always searched.",
        )


def _routes(deployment: Deployment) -> Iterator[Notice]:
    scenario, table, days = deployment.model.scenario, deployment.table, deployment.schedule.days
    if scenario.resupply_from is None:
        if scenario.war_resupply_days is not None:
            yield Notice(
                Gravity.GRAVE,
                "war_resupply_days is not used, since resupply never starts. Set resupply_from.",
            )
        elif not np.isnan(table.resupply_days).all():
            yield Notice(
                Gravity.CHECK, "Resupply never starts. To count it, set resupply_from: 0 is at once."
            )
    elif _first_delivery(deployment) > days:
        yield Notice(
            Gravity.CHECK,
            f"No resupply arrives within the programme's {days} days. Check resupply_from and the resupply "
            "times, or set war_resupply_days.",
        )
    if scenario.repair_from is None:
        if deployment.repairable.any():
            yield Notice(
                Gravity.CHECK, "Base repair never starts. To count it, set repair_from: 0 is at once."
            )
    elif not deployment.repairable.any():
        yield Notice(
            Gravity.CHECK, "repair_from is not used, since no part waits for base repair. Give base_repair."
        )
    elif scenario.repair_from >= days:
        yield Notice(
            Gravity.CHECK,
            f"Base repair starts after the programme's {days} days, and its units wait for it. "
            "Clear repair_from to have them resupplied.",
        )
    if scenario.times != "fixed" and scenario.repair_from is None and scenario.resupply_from is None:
        yield Notice(Gravity.NOTE, "times is not used, since neither repair nor resupply starts.")


def _first_delivery(deployment: Deployment) -> float:
    """The earliest time at which resupply can arrive."""
    times = deployment.resupply.first_delivery[deployment.resupplied]
    return float(times.min()) if times.size else deployment.resupply.start


def _home_hours(deployment: Deployment) -> Iterator[Notice]:
    """Demand from home is divided by ``home_hours``, so a slip there scales the whole kit."""
    table, schedule, hours = deployment.table, deployment.schedule, deployment.model.scenario.home_hours
    if hours is None or table.has_own_rate(deployed=True).all():
        return
    busiest, usual = float(schedule.hours.max()), schedule.total_hours / schedule.days
    if hours > max(_MOST_TIMES_THE_FLYING * busiest, _MOST_HOURS_EACH * deployment.aircraft):
        yield Notice(
            Gravity.GRAVE,
            f"home_hours is {show(hours)} a day, {hours / busiest:,.0f} times the deployment's busiest day, "
            "which makes the kit small. If that is a month's hours, divide it by 30.",
        )
    elif hours < usual / _MOST_TIMES_THE_HOME_HOURS:
        yield Notice(
            Gravity.GRAVE,
            f"home_hours is {show(hours)} a day, and the deployment flies {usual / hours:,.0f} times that, "
            "which makes the kit large. Type the hours of all the aircraft that drew these parts.",
        )


def _aircraft(deployment: Deployment, typed: Collection[str]) -> Iterator[Notice]:
    scenario, busiest = deployment.model.scenario, float(deployment.schedule.sorties.max())
    if busiest > (most := scenario.max_sorties * deployment.needed):
        yield Notice(
            Gravity.CHECK,
            f"The {deployment.needed} aircraft needed fly at most {show(most)} sorties a "
            f"day, and {show(busiest)} are planned. So sorties can be lost while the goal is met.",
        )
    if not scenario.maintenance and "maintenance" not in typed:
        yield Notice(
            Gravity.NOTE, "No aircraft is taken to be down for maintenance. To count that, set maintenance."
        )
