"""The memo's "objective Bayes" estimates: each part's figures, tempered by those of all the parts."""

import math
from dataclasses import dataclass

import numpy as np
import scipy

from cannibal_core.checks import Floats, Ints
from cannibal_core.errors import RangeError
from cannibal_core.kits.demand.stuttering import log_likelihood
from cannibal_core.kits.ragged import starts_of
from cannibal_core.limits import MAX_LEVELS, within

NO_DEMAND = "Every count of demand is 0, so no rate can be estimated. Give a demand_rate column."
_SHARES = np.concatenate([[0], np.arange(10) / 10 + 0.05])
_DEPTH = 30.0  # A value whose log weight is this far below the largest is dropped.
_STEP = 0.25


@dataclass(frozen=True)
class Beliefs:
    """Discrete distributions, one after the other in ``values`` and ``weights``. Parts share equal ones."""

    values: Floats
    weights: Floats
    starts: Ints
    of_part: Ints

    @classmethod
    def combine(cls, known: Floats, uncertain: list[tuple[Floats, Floats]], which: Ints) -> "Beliefs":
        """``known`` has a value for each part, or NaN where it takes the next of ``which``."""
        sure = ~np.isnan(known)
        values, index = np.unique(known[sure], return_inverse=True)
        of_part = np.empty(known.size, dtype=np.int64)
        of_part[sure], of_part[~sure] = index, values.size + which
        return cls(
            np.concatenate([values, *(v for v, _ in uncertain)]),
            np.concatenate([np.ones(values.size), *(w for _, w in uncertain)]),
            starts_of([1] * values.size + [v.size for v, _ in uncertain]),
            of_part,
        )

    def _each(self, reduce: np.ufunc, values: Floats) -> Floats:
        return np.asarray(reduce.reduceat(values, self.starts[:-1])[self.of_part])

    @property
    def mean(self) -> Floats:
        return self._each(np.add, self.values * self.weights)

    @property
    def highest(self) -> Floats:
        return self._each(np.maximum, self.values)

    @property
    def lowest(self) -> Floats:
        return self._each(np.minimum, self.values)


def repair_beliefs(known: Floats, turn_ins: Floats, repaired: Floats) -> Beliefs:
    """The share repaired on base (equation 6). A known share stays out of the prior."""
    unknown = np.isnan(known)
    n, k = turn_ins[unknown], repaired[unknown]
    prior = np.bincount((-(-10 * k[n > 0] // n[n > 0])).astype(int), minlength=_SHARES.size)
    if not prior.any():
        return Beliefs.combine(np.nan_to_num(known), [], np.zeros(0, dtype=np.int64))
    pairs, which = np.unique(np.column_stack([k, n - k]), axis=0, return_inverse=True)
    shares = _SHARES[prior > 0]
    logs = (
        np.log(prior[prior > 0])
        + scipy.special.xlogy(pairs[:, :1], shares)
        + pairs[:, 1:] * np.log1p(-shares)
    )
    return Beliefs.combine(known, [_normalized(shares, row) for row in logs], which.ravel())


def rate_beliefs(known: Floats, counts: Floats, days: Floats, vmr: Floats, horizon: Floats) -> Beliefs:
    """Peacetime units a day: known, or estimated from ``counts`` in ``days`` under one lognormal prior.

    ``horizon`` is the longest span of days over which a part's rate will be used.
    """
    unknown = np.isnan(known)
    if not unknown.any():
        return Beliefs.combine(known, [], np.zeros(0, dtype=np.int64))
    counts, days, vmr = counts[unknown], days[unknown], vmr[unknown]
    if not counts.any():
        raise RangeError(NO_DEMAND)
    spans = days / days.max()
    mean = float(np.mean(counts / spans))
    square = float(np.mean(counts * (counts - vmr) / spans**2))
    variance = max(math.log(square / mean**2), 0.25) if square > 0 else 0.25
    sharpness = 2 ** np.ceil(np.log2(1 + horizon[unknown] / days))
    within(sharpness.max(), 2**14, "times the days of its history", "Check history_days and period_days.")
    keys, which = np.unique(np.column_stack([counts, spans, vmr, sharpness]), axis=0, return_inverse=True)
    posteriors, values = [], 0
    for count, span, own_vmr, sharp in keys.tolist():
        means, weights = _posterior(count, own_vmr, math.log(mean * span) - variance / 2, variance, sharp)
        posteriors.append((means / (span * days.max()), weights))
        values += means.size
        within(values, MAX_LEVELS // 10, "possible demand rates", "Split the list, or give demand_rate.")
    return Beliefs.combine(known, posteriors, which.ravel())


def _posterior(
    count: float, vmr: float, centre: float, variance: float, sharp: float
) -> tuple[Floats, Floats]:
    """A part's expected count, by the trapezoid rule.

    The nodes are even in the log of a small mean and in the root of a large one, and close enough to
    resolve the likelihood and the Poisson curves that will be averaged over them.
    """
    pull = math.sqrt(abs(centre - math.log(count + 1)) / variance * vmr)
    margin = pull + 7 * math.sqrt(vmr)
    least = math.exp((min(centre, 0) - 9 * math.sqrt(variance) - 1) / 2)
    scale = 0.5 * math.sqrt(vmr / sharp) / _STEP
    roots = np.array([max(math.sqrt(count) - margin, least), math.sqrt(count) + margin]) / scale
    first, last = roots + np.log(-np.expm1(-roots))
    u = np.arange(first, last + _STEP, _STEP)
    soft = np.logaddexp(0, u)
    means = (scale * soft) ** 2
    prior = -((np.log(means) - centre) ** 2) / (2 * variance) + (u - soft) - np.log(soft)
    return _normalized(means, prior + log_likelihood(count, means, vmr))


def _normalized(values: Floats, logs: Floats) -> tuple[Floats, Floats]:
    keep = logs > logs.max() - _DEPTH
    weights = np.exp(logs[keep] - logs.max())
    return values[keep], weights / weights.sum()
