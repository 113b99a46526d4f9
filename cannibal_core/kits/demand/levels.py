"""The stock levels at which a forecast's long tail is tabulated: each up to 100, then steps of 3%."""

import numpy as np

from cannibal_core.checks import Floats, Ints
from cannibal_core.limits import MAX_UNITS

_EVERY = 100
LEVELS = np.concatenate([np.arange(_EVERY), np.geomspace(_EVERY, MAX_UNITS, 313).round()]).astype(np.int64)
#: A forecast's tail is taken as 0 from here down.
LEAST_TAIL = 1e-14


def between(tails: Floats, units: Ints) -> Floats:
    """Columns of tails, tabulated at the first ``LEVELS``, at any numbers of units.

    Its last axis is theirs.
    """
    if units.max(initial=0) < _EVERY:
        return tails[np.minimum(units, len(tails) - 1)]
    place = np.interp(units, LEVELS[: len(tails)], np.arange(len(tails)))
    below, above = np.floor(place).astype(np.int64), np.ceil(place).astype(np.int64)
    return np.asarray(tails[below] + (place - below)[..., None] * (tails[above] - tails[below]))
