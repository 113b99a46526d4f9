"""The one list of what a planner should know before briefing a kit."""

import math
from collections.abc import Collection, Iterable, Iterator

import numpy as np
from numpy.typing import ArrayLike

from cannibal_core.checks import Bools, Ints, show
from cannibal_core.errors import RangeError
from cannibal_core.kits.aircraft_down import confidence_by_day
from cannibal_core.kits.assess.deployment_warnings import deployment_warnings
from cannibal_core.kits.assess.estimates import expected_on_hand
from cannibal_core.kits.assess.rate import kit_cover, kit_rate
from cannibal_core.kits.assess.unlisted import unlisted_parts
from cannibal_core.kits.choose.candidates import Candidates
from cannibal_core.kits.choose.daily_risks import DailyRisks
from cannibal_core.kits.choose.deployment_kit import NOT_WORTH_BUYING
from cannibal_core.kits.choose.limits import room_left
from cannibal_core.kits.choose.measures import RATE, Cover
from cannibal_core.kits.demand.assumptions import assumptions
from cannibal_core.kits.deployment import Deployment
from cannibal_core.kits.inputs.checked import Source
from cannibal_core.kits.model import KitModel
from cannibal_core.kits.optimizer import Limits, at_the_stop
from cannibal_core.notices import Gravity, Notice, gravest_first

_USUAL_TARGET = 0.9  # The memo's.
#: A kit is out of proportion where it buys this many times the units of the whole history, and one more a
#: part. Kits for steady demand stay far under it.
_OUT_OF_PROPORTION = 2
#: Unlisted parts draw a warning where they leave less than this share of a kit's chance.
_UNLISTED_MATTER = 0.99
#: A confidence this close to the most that maintenance allows has nothing to gain from spares.
_NEAR_THE_TOP = 0.001
_ROUNDING = 1e-8  # Keeps a chance of exactly 90% from being rounded down to 89.9%.


def warnings(
    model: KitModel,
    quantity: ArrayLike | None = None,
    deployment: Deployment | None = None,
    donors: float = 0,
    for_cover: bool = False,
    typed: Collection[str] = (),
    of_reading: Iterable[Notice] = (),
) -> list[Notice]:
    """What was assumed or left unused, and what is odd about the kit with this ``quantity``: gravest first.

    With no kit it judges one for a target of 90%, and leaves out the notes on what a kit's rate rests on. A
    war reserve kit has ``donors``, and may be ``for_cover``. A ``deployment`` uses its own settings and
    columns, which otherwise draw a warning, and ``typed`` names the settings that were given. A table that
    has only demand per flying hour for some part must be for one. The warnings ``of_reading`` the tables take
    their place in the list: before what was assumed.

    >>> from cannibal_core.kits import Parts
    >>> parts = Parts(part=["Radar", "Pump"], unit_cost=[9000, 0], war_demand=[1.2, 2.5])
    >>> warnings(KitModel(parts))[1].text
    'A price of 0 uses up no budget, so check that it is no missing price: row 2 (Pump).'
    """
    kit = None if quantity is None else model.quantities(quantity)
    lacks_programme = deployment is None and bool((model.table.source == Source.DEMAND_PER_HOUR).any())
    found = [] if lacks_programme else list(_unlisted(model, kit, deployment, donors, for_cover))
    if deployment is not None:
        found += deployment_warnings(deployment, typed)
        found += [] if kit is None else _at_either_end(deployment, kit)
    found += of_reading
    assumed = assumptions(model.table, model.scenario, deployment is not None or lacks_programme)
    found += [notice for notice in assumed if kit is not None or notice.gravity < Gravity.NOTE]
    if not lacks_programme:
        found += _over_the_limits(model, kit, deployment)
    if kit is not None:
        found += [
            *_out_of_proportion(model, kit, "The kit", deployment, for_cover),
            *_left_behind(model, kit),
        ]
    elif not lacks_programme and _counted(model, deployment).any():
        found += _usual_kit_warnings(model, deployment, donors)
    return gravest_first(found)


def _unlisted(
    model: KitModel, kit: Ints | None, deployment: Deployment | None, donors: float, for_cover: bool
) -> Iterator[Notice]:
    unlisted = unlisted_parts(model, donors, deployment)
    if unlisted.chance >= _UNLISTED_MATTER:
        return
    if kit is None:
        effect = f"a chance of {_USUAL_TARGET:.0%} falls to {_at_least(_USUAL_TARGET * unlisted.chance)}"
    elif for_cover:
        asked_for, cover = Cover.of(model).asked_for, kit_cover(model, kit, donors)
        covered = cover * asked_for + unlisted.asked_for - unlisted.short
        effect = f"the cover of {cover:.1%} becomes {covered / (asked_for + unlisted.asked_for):.1%}"
    else:
        chance = confidence_by_day(deployment, kit).min() if deployment else kit_rate(model, kit, donors)
        effect = f"the chance of {_at_least(chance)} falls to {_at_least(chance * unlisted.chance)}"
    yield Notice(
        Gravity.GRAVE,
        f"The history lists only parts that were asked for, and may lack about {unlisted.parts:,} more. "
        f"With them counted, {effect}. Add the full parts list, or set all_parts to yes if none is missing.",
    )


def _at_least(chance: float) -> str:
    """Rounded down, as a brief's headline is, so that the two agree.

    >>> _at_least(0.8857), _at_least(0.9)
    ('88.5%', '90.0%')
    """
    return f"{math.floor(1000 * chance + _ROUNDING) / 1000:.1%}"


def _at_either_end(deployment: Deployment, kit: Ints) -> Iterator[Notice]:
    confidence, at_best = confidence_by_day(deployment, kit).min(), deployment.down_weights.sum()
    if deployment.model.scenario.maintenance and at_best - _NEAR_THE_TOP < confidence < 1 - _NEAR_THE_TOP:
        yield Notice(
            Gravity.NOTE,
            f"With unlimited spares, maintenance still holds the confidence to {at_best:.1%}. "
            "Only more aircraft raise it.",
        )
    if confidence < NOT_WORTH_BUYING:
        yield Notice(
            Gravity.GRAVE,
            f"The kit has next to no chance on its worst day: under {NOT_WORTH_BUYING:.2%}. A budget "
            "that can do no better is left unspent. Raise it, or plan fewer sorties or aircraft needed.",
        )


def _counted(model: KitModel, deployment: Deployment | None) -> Bools:
    """The parts whose wartime demand is estimated from what was demanded before."""
    table = model.table
    is_estimated = np.isin(table.source, [Source.HISTORY, Source.DEMANDS])
    return np.asarray(is_estimated & ~table.has_own_rate(deployment is not None))


def _usual_kit_warnings(model: KitModel, deployment: Deployment | None, donors: float) -> list[Notice]:
    """A deployment's kit is taken to be that for one moment which is as bad as any of its days."""
    donated = model.donated(deployment.spare if deployment else donors)
    try:
        curves = DailyRisks(deployment).curves if deployment else model.curves
        candidates = Candidates.of(model, curves, donated).without_surplus()
    except RangeError as refusal:
        return [Notice(Gravity.GRAVE, str(refusal))]
    limits = Limits(risk=RATE.allowed(_USUAL_TARGET))
    if candidates.risk[candidates.starts[1:] - 1].sum() > limits.risk:  # kit_max allows no such kit.
        return []
    usual = candidates.quantity[at_the_stop(candidates.options(candidates.risk), limits).choice]
    return list(_out_of_proportion(model, usual, f"A {_USUAL_TARGET:.0%} kit", deployment))


def _out_of_proportion(
    model: KitModel, quantity: Ints, subject: str, deployment: Deployment | None, for_cover: bool = False
) -> Iterator[Notice]:
    table, scenario = model.table, model.scenario
    counted = np.flatnonzero(_counted(model, deployment) & (table.unit_cost > 0))
    has_history = table.source == Source.HISTORY
    demanded = np.where(has_history, table.history.sum(axis=1), table.demands)[counted]
    history_days = table.history.shape[1] * (scenario.period_days or np.nan)
    days = np.where(has_history, history_days, scenario.history_days or np.nan)[counted]

    days_at_home = scenario.exposure  # The days of peacetime flying that the kit is for.
    if deployment is not None:
        days_at_home = deployment.schedule.total_hours / deployment.demand.exposure_per_day
    in_proportion = demanded * np.maximum(days_at_home / days, 1) + 1
    chosen = np.maximum(quantity - np.maximum(table.owned, table.kit_min), 0)[counted]
    if chosen.sum() <= _OUT_OF_PROPORTION * in_proportion.sum():
        return
    remedy = "For a long or erratic list, aim at a cover such as 95%, with WRS_COVER_KIT or --cover."
    if for_cover:
        remedy = "Aim at a lower cover, or give the most erratic parts a kit_max."
    if deployment is not None:
        largest = int(counted[np.argmax(chosen)])
        remedy = (
            f"{table.place(largest)} has the most, {quantity[largest]:,}. "
            "Set a budget or a lower goal, or a kit_max, which lowers the confidence."
        )
    yield Notice(
        Gravity.GRAVE,
        f"{subject} is out of all proportion to the history: it buys {chosen.sum():,} units, where "
        f"{demanded.sum():,.0f} were demanded in all. {remedy}",
    )


def _over_the_limits(model: KitModel, kit: Ints | None, deployment: Deployment | None) -> Iterator[Notice]:
    """A planner's own kit may pass a limit. So may any, with the peacetime stock that its figures rest on."""
    for load in model.table.loads:
        limit = f"the {load.setting} of {show(load.most)}"
        if kit is not None and room_left(load, kit) < 0:
            yield Notice(
                Gravity.GRAVE, f"The kit has a {load.name} of {kit @ load.each:,.10g}, over {limit}."
            )
        from_home = (
            expected_on_hand((deployment or model).demand) @ load.each if model.table.stock.any() else 0
        )
        if from_home and (kit is None or from_home > room_left(load, kit)):
            about = show(float(f"{from_home:.3g}"))
            yield Notice(
                Gravity.CHECK if kit is None else Gravity.GRAVE,
                f"Peacetime stock with a {load.name} of about {about} goes along too, and {limit} counts the "
                "kit alone. Lower the limit to make room for it, or set deployable to 0 to leave it at home.",
            )


def _left_behind(model: KitModel, quantity: Ints) -> Iterator[Notice]:
    table = model.table
    units = int(np.maximum(table.usable_owned - quantity, 0).sum())
    if units and table.loads:
        yield Notice(Gravity.CHECK, f"Owned units that {table.load_settings} leaves behind: {units:,}.")
