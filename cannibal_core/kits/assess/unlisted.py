"""The risk from parts that a log never saw. Nothing can be bought for them, but their risk can be stated.

A log has no row for a part that was not asked for. By Good and Turing's estimate, each part that was demanded
in only one of its T periods, n units, stands for one that is not listed. With m the exposure of the worst
moment, in periods of home flying, and d aircraft that may be down or give::

    the chance that the unlisted parts ground no more = product over those parts of P(n Poisson(m / T) <= d)

With maintenance, d is mixed over as in ``rates.maintenance``.
"""

from dataclasses import dataclass

import numpy as np
import scipy

from cannibal_core.checks import Floats, whole
from cannibal_core.kits.deployment import Deployment
from cannibal_core.kits.inputs.checked import Source
from cannibal_core.kits.model import KitModel
from cannibal_core.limits import MAX_AIRCRAFT

#: Units that were converted from another measure must still divide d as they should.
_ROUNDING = 1e-9


@dataclass(frozen=True)
class Unlisted:
    """About so many ``parts`` are not listed. ``chance`` is the factor by which they lower a kit's rate.

    Of them, ``asked_for`` are expected to have some demand, and ``short`` to have more than the aircraft
    give.
    """

    parts: int = 0
    chance: float = 1.0
    asked_for: float = 0.0
    short: float = 0.0


def unlisted_parts(model: KitModel, donors: float = 0, deployment: Deployment | None = None) -> Unlisted:
    """For a war reserve kit with so many ``donors``, or else for a ``deployment``.

    There are none where the scenario says ``all_parts``, or is silent and a part has had no demand.

    >>> from cannibal_core.kits import Parts, Scenario
    >>> parts = Parts(part=["Radar", "Pump"], unit_cost=[9000, 1500], history=[[0, 0, 1, 0], [1, 2, 0, 1]])
    >>> found = unlisted_parts(KitModel(parts, Scenario(period_days=30)))
    >>> found.parts, round(found.chance, 3)
    (1, 0.779)
    """
    table, scenario = model.table, model.scenario
    busy_periods = np.count_nonzero(table.history, axis=1)
    has_history = table.source == Source.HISTORY
    has_quiet_part = (has_history & (busy_periods == 0) & (table.returns == 0)).any()
    is_whole = has_quiet_part if scenario.all_parts is None else scenario.all_parts
    is_counted = has_history & ~table.has_own_rate(deployment is not None)
    seen_once = np.flatnonzero(is_counted & (busy_periods == 1))
    if is_whole or not seen_once.size:
        return Unlisted()

    assert scenario.period_days is not None
    if deployment is None:
        demand, exposure = model.demand, model.demand.emergency()
        counts, weights = whole("donors", [donors], 0, MAX_AIRCRAFT), np.ones(1)
    else:
        demand, exposure = deployment.demand, deployment.worst_moments
        counts, weights = deployment.down_counts.astype(np.float64), deployment.down_weights
    days_at_home = exposure.at_share(demand.repairs.mean)[seen_once].max(axis=1) / demand.exposure_per_day
    bursts = days_at_home / (scenario.period_days * table.history.shape[1])
    fits = _fits(counts, table.history[seen_once].sum(axis=1), bursts)
    return Unlisted(
        parts=seen_once.size,
        chance=float(weights @ fits.prod(axis=1) / weights.sum()),
        asked_for=float(-np.expm1(-bursts).sum()),
        short=float((1 - fits[-1]).sum()),
    )


def _fits(counts: Floats, units: Floats, bursts: Floats) -> Floats:
    """P(n Poisson(bursts) <= d), by d in ``counts`` and part."""
    return np.asarray(scipy.special.pdtr(np.floor(counts[:, None] / units + _ROUNDING), bursts))
