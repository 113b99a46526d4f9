"""The aircraft that are down for parts, D(t), day by day: in a deployment, or a war reserve kit's emergency.

With shortages b = max(X - stock, 0), and for d below the number of aircraft::

    P(D(t) <= d) = P(the b of the parts that cannot be cannibalized add up to at most d)
                   x the product over the other parts of P(X <= stock + d qpa)

That is ``rates.grounded``'s count, with the units away X taken at each day's exposure.
"""

from collections.abc import Callable
from functools import partial

import numpy as np

from cannibal_core.checks import Floats, Ints
from cannibal_core.kits.demand.exposure import Exposure
from cannibal_core.kits.demand.parts import Demand
from cannibal_core.kits.deployment import Deployment
from cannibal_core.kits.inputs.checked import CheckedParts
from cannibal_core.kits.optimizer.worst_day import risk_of
from cannibal_core.kits.rates.batched import part_risks
from cannibal_core.kits.rates.grounded import at_most
from cannibal_core.limits import within

#: Stock levels times moments in one calculation: about a minute's work.
MAX_LEVEL_DAYS = 500_000_000
#: Exposures that differ by this share differ by rounding alone.
SAME_EXPOSURE = 1e-12
#: The probabilities that are held at once.
_BATCH = 2_000_000
#: Days whose risks differ by this share differ by rounding alone.
_ROUNDING = 1e-9


def at_each_moment(work: Callable[..., Floats], levels: int, *exposures: Exposure) -> Floats:
    """``work(*exposures)``, whose last axis is their moments, and which holds so many ``levels`` for each.

    It is done in batches that fit in memory. A steady state repeats its moment, and is done once.
    """
    hours = np.vstack([route for whole in exposures for route in (whole.repaired, whole.resupplied)])
    repeats = np.isclose(hours[:, 1:], hours[:, :-1], rtol=SAME_EXPOSURE, atol=0).all(axis=0)
    is_new = np.append(True, ~repeats)
    moments = np.flatnonzero(is_new)
    within(
        levels * moments.size,
        MAX_LEVEL_DAYS,
        "probabilities (stock levels times days)",
        "Split the list, shorten the programme, or check qpa.",
    )
    step = max(_BATCH // levels, 1)
    found = [
        work(*(whole.at(some) for whole in exposures))
        for some in np.split(moments, np.arange(step, moments.size, step))
    ]
    return np.concatenate(found, axis=-1)[..., np.cumsum(is_new) - 1]


def risks_at(demand: Demand, exposure: Exposure, part: Ints, units: Ints, repeats: int = 1) -> Floats:
    """-log P(X <= units) for parts and units that broadcast, with the moments along a further axis."""
    part, units = np.broadcast_arrays(part, units)
    risks = part_risks(demand, exposure, part.ravel(), units.ravel(), repeats=repeats)
    return risks.reshape(*units.shape, exposure.moments)


def down_risks(
    table: CheckedParts, quantity: Ints, counts: Ints, risks: Callable[[Ints, Ints], Floats]
) -> Floats:
    """-log P(D <= d) by d in ``counts``, which rise, and moment. ``risks`` is ``risks_at`` for those moments.

    It stays finite where the chance underflows.
    """
    movable, pooled = np.flatnonzero(table.cannibalizable), np.flatnonzero(~table.cannibalizable)
    of_movable = risks(movable, quantity[movable] + counts[:, None] * table.qpa[movable]).sum(axis=1)
    alone = risks(pooled, quantity[pooled] + np.arange(counts[-1] + 1)[:, None])
    pool_fits = at_most(table.cannibalizable[pooled], alone)[counts]
    return np.asarray(of_movable + np.maximum(risk_of(pool_fits), alone[counts].sum(axis=1)))


def down_at_most(
    demand: Demand, exposure: Exposure, quantity: Ints, counts: Ints, one_limit: bool = False
) -> Floats:
    """P(D <= d), with a row for each d in ``counts`` and a column for each moment of the ``exposure``.

    With ``one_limit``, all the batches together keep to the limit on the work of one.
    """
    table = demand.table
    levels = int(np.where(table.cannibalizable, counts.size, counts[-1] + 1).sum())

    def chances(some: Exposure) -> Floats:
        repeats = exposure.moments // some.moments if one_limit else 1
        return np.exp(-down_risks(table, quantity, counts, partial(risks_at, demand, some, repeats=repeats)))

    return at_each_moment(chances, levels, exposure)


def confidence_by_day(deployment: Deployment, quantity: Ints) -> Floats:
    """The chance that the needed aircraft are up at each day's worst moment."""

    def work() -> Floats:
        chances = down_at_most(deployment.demand, deployment.worst_moments, quantity, deployment.down_counts)
        return deployment.down_weights @ chances

    return deployment.remember(("confidence by day", quantity.tobytes()), work)


def worst_of(risks: Floats) -> Ints:
    """Along the last axis, the first day with the highest risk."""
    highest = risks.max(axis=-1, keepdims=True)
    return np.asarray(np.argmax(risks >= highest * (1 - _ROUNDING), axis=-1))


def worst_day(confidence: Floats) -> int:
    """The first day, counted from 1, with the lowest confidence."""
    with np.errstate(divide="ignore"):
        return int(worst_of(-np.log(confidence))) + 1
