"""Promised against achieved protection, on the latest periods of the user's own history."""

from dataclasses import dataclass, replace

import numpy as np

from cannibal_core.errors import InputError, RangeError
from cannibal_core.estimates import share_limits
from cannibal_core.kits.choose.kit import cheapest_kit
from cannibal_core.kits.demand.calibrated import FEWEST_PERIODS
from cannibal_core.kits.inputs import DEMAND_MODELS, Parts
from cannibal_core.kits.model import KitModel, remembered

_USUAL_HOLDOUT = 12  # A year of months,
_PERIODS_PER_HELD = 3  # but no more than a third of the history.


@dataclass(frozen=True)
class Backtest:
    """The kit met every demand in ``met`` of ``trials`` emergencies of ``span`` periods each.

    ``low`` and ``high`` are the 95% limits of the share ``achieved``.
    """

    demand_model: str
    promised: float
    achieved: float
    low: float
    high: float
    cost: float
    met: int
    trials: int
    span: int


def held_out(model: KitModel) -> int:
    """How many of the latest periods a backtest keeps back."""
    periods = model.table.history.shape[1]
    return int(model.scenario.holdout_periods or min(_USUAL_HOLDOUT, periods // _PERIODS_PER_HELD))


@remembered
def backtest(model: KitModel, target: float, donors: float = 0) -> list[Backtest]:
    """Build a kit for ``target`` with each demand model on the earlier periods, and try it on those held out.

    A trial is met where each part's demand is at most k_j + c a_j, with c ``donors``. The emergency is
    rounded to whole periods. A history shows only demand, so these kits are built and judged on the history
    alone: no peacetime stock, no repair and no other demand column. Owned units and kit limits count.

    >>> from cannibal_core.kits import Parts, Scenario
    >>> parts = Parts(part=["Pump"], unit_cost=[1500], history=[[0, 2, 1, 0, 3, 0, 1, 40, 0]])
    >>> tests = backtest(KitModel(parts, Scenario(period_days=30)), 0.9)
    >>> [(test.demand_model, test.met, test.trials) for test in tests]
    [('calibrated', 2, 3), ('memo', 2, 3)]
    """
    table, scenario = model.table, model.scenario
    if not table.history.size or scenario.period_days is None:
        raise InputError("A backtest needs history columns. Set history_from, history_to and period_days.")
    held, span = held_out(model), max(round(scenario.exposure / scenario.period_days), 1)
    kept = table.history.shape[1] - held
    _check_periods(kept, held, span)

    trials = held // span
    later = table.history[:, kept : kept + trials * span]
    demanded = later.reshape(table.size, trials, span).sum(axis=2)
    earlier = _history_alone(model, kept)
    results = []
    for name in DEMAND_MODELS:
        emergency = replace(scenario, demand_model=name, war_days=span * scenario.period_days, surge=1)
        kit = cheapest_kit(KitModel(earlier, emergency), target, donors)
        units = kit.quantity + model.donated(donors)
        met = int(np.all(demanded <= units[:, None], axis=0).sum())
        results.append(Backtest(name, kit.rate, *share_limits(met, trials), kit.cost, met, trials, span))
    return results


def _check_periods(kept: int, held: int, span: int) -> None:
    if kept < FEWEST_PERIODS or not held:
        raise RangeError(
            f"The history has {kept + held} periods, too few to hold out {max(held, 1)} and keep "
            f"{FEWEST_PERIODS}. Add periods, or lower holdout_periods."
        )
    if span > held:
        raise RangeError(
            f"The emergency amounts to {span:,} periods, and only {held} are held out. Raise holdout_periods."
        )


def _history_alone(model: KitModel, periods: int) -> Parts:
    """The parts with their first periods as their only demand."""
    table = model.table
    return Parts(
        part=table.names,
        rows=model.parts.rows,
        unit_cost=table.unit_cost,
        history=table.history[:, :periods],
        vmr=table.vmr,
        qpa=table.qpa,
        cannibalizable=table.cannibalizable,
        weight=table.weight,
        volume=table.volume,
        owned=table.owned,
        kit_min=table.kit_min,
        kit_max=table.kit_max,
    )
