"""What a planner should know of the inputs before briefing a figure that rests on them."""

import math
from collections.abc import Iterator

import numpy as np

from cannibal_core.checks import Bools
from cannibal_core.kits.demand.history import CalibratedLaw
from cannibal_core.kits.inputs import Scenario
from cannibal_core.kits.inputs.checked import CheckedParts, Source
from cannibal_core.kits.inputs.scenario import DEPLOYMENT_SETTINGS
from cannibal_core.notices import Gravity, Notice

_SHORT_HISTORY = 12  # Periods. With fewer, the forecast has too little to check itself against.


def assumptions(table: CheckedParts, scenario: Scenario, deployment: bool) -> Iterator[Notice]:
    """The warnings that need no kit. A ``deployment`` honours settings and columns that others cannot.

    A mere ``NOTE`` says what the rate rests on, and casts no doubt on it.
    """
    if not deployment:
        yield from _unused(table, scenario)
    yield from _demand_model(table, scenario, deployment)
    if (surplus := table.owned > table.kit_max).any():
        yield Notice(Gravity.CHECK, f"kit_max leaves owned units behind: {_parts(table, surplus)}.")
    if (free := table.unit_cost == 0).any():
        yield Notice(
            Gravity.CHECK,
            f"A price of 0 uses up no budget, so check that it is no missing price: {_parts(table, free)}.",
        )
    if returns := int(table.returns.sum()):
        yield Notice(Gravity.CHECK, f"Negative history figures (returns) counted as 0: {returns:,}.")


def _unused(table: CheckedParts, scenario: Scenario) -> Iterator[Notice]:
    if settings := scenario.changed(DEPLOYMENT_SETTINGS):
        yield Notice(
            Gravity.GRAVE,
            f"Only the DEPLOY_ functions use {', '.join(settings)}. "
            "The WRS_ functions take steady flying, with no resupply and no repair but fast_repair.",
        )
    if (hourly := ~np.isnan(table.demand_per_hour)).any():
        yield Notice(
            Gravity.GRAVE,
            "Only the DEPLOY_ functions use demand_per_hour and mtbd. "
            f"The WRS_ functions take the other demand of {_parts(table, hourly)}.",
        )


def _demand_model(table: CheckedParts, scenario: Scenario, deployment: bool) -> Iterator[Notice]:
    law = CalibratedLaw.fit(table, scenario)
    calibrated = (table.source == Source.HISTORY) & ~table.has_own_rate(deployment) & (law is not None)
    if (assumed := ~calibrated).any():
        low, high = table.vmr[assumed].min(), table.vmr[assumed].max()
        span = f"{low:g}" if math.isclose(low, high) else f"{low:g} to {high:g}"
        whose = "The rate" if assumed.all() else f"For {assumed.sum():,} parts the rate"
        yield Notice(
            Gravity.CHECK,
            f"{whose} rests on the assumed vmr of {span}. Real demand is often far more variable.",
        )
    if law is None:
        return
    periods = table.history.shape[1]
    correction = "" if deployment else f", with a risk factor of {law.forecast.factor:.2f}"
    yield Notice(Gravity.NOTE, f"Calibrated on {periods} periods of history{correction}.")
    if periods < _SHORT_HISTORY:
        yield Notice(Gravity.CHECK, f"A history of {periods} periods is short, so the rate is rough.")
    if (table.vmr[calibrated] != 1).any():
        yield Notice(Gravity.CHECK, "The given vmr is not used where there is a history.")


def _parts(table: CheckedParts, which: Bools) -> str:
    """Some parts as a message names them: ``row 3 (Pump) and 2 more``."""
    first = table.place(int(np.argmax(which))).replace("Row", "row", 1)
    others = int(which.sum()) - 1
    return f"{first} and {others:,} more" if others else first
