"""First choices for the pool: those that are cheapest for some score that does add up over its parts.

The scores only propose. Every proposal is then judged by its exact risk.
"""

import numpy as np

from cannibal_core.checks import Floats, Ints
from cannibal_core.kits.optimizer.marginal import marginal_path
from cannibal_core.kits.optimizer.problem import Options
from cannibal_core.kits.optimizer.worst_day.options import DailyOptions

#: The bases of the Chernoff scores, log E[base^b]. Unlike the mean, they fear several shortages at once.
_CHERNOFF_BASES = (1.5, 4.0)
#: A higher power would overflow, or magnify the rounding of the smallest chances.
_MOST_POWER = 20
#: The proposals are spread evenly along each score's whole marginal path.
_POINTS_ON_PATH = 60


def along_paths(daily: DailyOptions) -> Ints:
    """Choices for the pooled parts from the cheapest to the safest, one a row."""
    options = np.flatnonzero(daily.is_pooled)
    parts = daily.outlay.only(options)
    choices = [parts.starts[:-1], parts.starts[1:] - 1]
    for score in _shortage_scores(daily.shortage):
        path = marginal_path(Options(parts.starts, parts.cost, score))
        points = np.unique(np.linspace(0, path.length, _POINTS_ON_PATH).round().astype(np.int64))
        choices += [path.choice(steps) for steps in points.tolist()]
    return np.asarray(options[np.array(choices)])


def _shortage_scores(shortage: Floats) -> list[Floats]:
    """E[b] and log E[base^b], for each option and day. A shortage past d counts as d + 1."""
    past_spare = np.maximum(1 - shortage.sum(axis=0, keepdims=True), 0)
    chances = np.concatenate([shortage, past_spare])
    units = np.arange(len(chances))
    mean = np.tensordot(units, chances, axes=1)
    growth = [base ** np.minimum(units, _MOST_POWER) - 1 for base in _CHERNOFF_BASES]
    return [mean, *(np.log1p(np.tensordot(each, chances, axes=1)) for each in growth)]
