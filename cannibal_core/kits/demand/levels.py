"""The stock levels at which a forecast's long tail is tabulated: each up to 100, then steps of 3%."""

import numpy as np

from cannibal_core.checks import Floats
from cannibal_core.limits import MAX_UNITS

LEVELS = np.concatenate([np.arange(100), np.geomspace(100, MAX_UNITS, 313).round()]).astype(np.int64)
#: A forecast's tail is taken as 0 from here down.
LEAST_TAIL = 1e-14


def between(tail: Floats, units: np.ndarray) -> Floats:
    """A tail that is tabulated at ``LEVELS``, at any number of units."""
    logs = np.interp(units, LEVELS, np.log(np.maximum(tail, LEAST_TAIL / 2)))
    return np.where(logs < np.log(LEAST_TAIL), 0, np.exp(logs))
