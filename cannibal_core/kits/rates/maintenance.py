"""Aircraft that are down for maintenance, and not for parts.

Each of the N - D aircraft that has all its parts is down with the chance m, independently. So those that are
up are Binomial(N - D, 1 - m). With T(n) the chance that the needed aircraft are up, of n that have their
parts::

    confidence = sum over d <= N - needed of w(d) P(D <= d)        w(d) = T(N - d) - T(N - d - 1)

An aircraft in maintenance is not taken for a donor, which is cautious.
"""

import numpy as np
import scipy
from numpy.typing import ArrayLike

from cannibal_core.checks import Floats
from cannibal_core.limits import MAX_AIRCRAFT

#: A weight under this share of the largest is lost in the rounding of their sum.
_NEGLIGIBLE_SHARE = 1e-17
_LEAST_WEIGHT = 1e-300  # Stands for one that underflows, so that its logarithm is finite.


def enough_up(aircraft: ArrayLike, needed: int, maintenance: float) -> Floats:
    """T(n), for ``needed`` or more ``aircraft``: the confidence with unlimited spares.

    >>> enough_up([5, 6, 7], 5, 0.16).round(3).tolist()
    [0.418, 0.753, 0.913]
    """
    return np.asarray(scipy.special.betainc(needed, np.asarray(aircraft) - needed + 1, 1 - maintenance))


def fewest_aircraft(needed: int, maintenance: float, confidence: float) -> int | None:
    """The least n whose T(n) passes a ``confidence``, or ``None`` if that is past the limit on aircraft."""
    fleets = np.arange(needed, MAX_AIRCRAFT + 1)
    enough = fleets[enough_up(fleets, needed, maintenance) > confidence]
    return int(enough[0]) if enough.size else None


def down_weights(aircraft: int, needed: int, maintenance: float) -> Floats:
    """w(d), from the first d that has any weight up to ``aircraft`` - ``needed``.

    The n-th aircraft makes up the number if it is up, and all but one of those needed are among the others.

    >>> down_weights(6, 5, 0.16).round(3).tolist(), down_weights(6, 5, 0).tolist()
    ([0.335, 0.418], [1.0])
    """
    with_parts = np.arange(aircraft, needed - 1, -1)
    weights = (1 - maintenance) * _exactly_up(with_parts - 1, needed - 1, maintenance)
    first = int(np.argmax(weights > _NEGLIGIBLE_SHARE * weights.max()))
    return np.asarray(np.maximum(weights[first:], _LEAST_WEIGHT))


def up_given_down(aircraft: int, maintenance: float) -> Floats:
    """P(u aircraft are up, where d are down for parts), by u from 0 to ``aircraft`` and d below it."""
    return _exactly_up(aircraft - np.arange(aircraft), np.arange(aircraft + 1)[:, None], maintenance)


def _exactly_up(with_parts: ArrayLike, up: ArrayLike, maintenance: float) -> Floats:
    """The binomial chance. ``scipy.stats`` has it, and takes longer to import than a kit takes to find."""
    special, in_maintenance = scipy.special, np.subtract(with_parts, up)
    logs = special.xlog1py(up, -maintenance) + special.xlogy(np.maximum(in_maintenance, 0), maintenance)
    return np.asarray(special.comb(with_parts, up) * np.exp(logs))
