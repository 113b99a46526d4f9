"""Statistics of demand histories. The last axis is the periods, oldest first."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from cannibal_core.checks import Floats, at_least, require
from cannibal_core.errors import InputError
from cannibal_core.limits import MAX_PERIODS, within

_CLASSES = np.array(["smooth", "erratic", "intermittent", "lumpy"])


def check_history(demand: ArrayLike) -> Floats:
    history = np.atleast_1d(at_least("A period's demand", demand))
    if not history.shape[-1]:
        raise InputError("demand has no periods. Select the history.")
    within(history.shape[-1], MAX_PERIODS, "periods", "Add them up into longer ones.")
    return history


def adi(demand: ArrayLike) -> Floats:
    """The average inter-demand interval: the position of the last demand over the periods with demand.

    >>> float(adi([0, 3, 0, 0, 1, 0]))
    2.5
    """
    occurs = _with_demand(demand) > 0
    return np.asarray((occurs.shape[-1] - occurs[..., ::-1].argmax(axis=-1)) / occurs.sum(axis=-1))


def cv2(demand: ArrayLike) -> Floats:
    """The sample variance of the non-zero demands over their squared mean, and 0 for a single demand."""
    history = _with_demand(demand)
    occurs = history > 0
    relative = history / history.mean(axis=-1, where=occurs, keepdims=True) - 1
    return np.asarray((relative**2).sum(axis=-1, where=occurs) / np.maximum(occurs.sum(axis=-1) - 1, 1))


def vmr(demand: ArrayLike) -> Floats:
    """The sample variance of all periods over their mean."""
    history = _with_demand(demand)
    if history.shape[-1] < 2:
        raise InputError("demand has one period, which has no variance. Select two or more.")
    return np.asarray(history.var(axis=-1, ddof=1) / history.mean(axis=-1))


def demand_class(demand: ArrayLike) -> NDArray[np.str_]:
    """Smooth, erratic (CV2 from 0.49), intermittent (ADI from 1.32) or lumpy (both)."""
    return np.asarray(_CLASSES[2 * (adi(demand) >= 1.32) + (cv2(demand) >= 0.49 - 1e-12)])


def _with_demand(demand: ArrayLike) -> Floats:
    history = check_history(demand)
    require(
        history.any(axis=-1), lambda: "demand is 0 in every period. Use a history with at least one demand."
    )
    return history
