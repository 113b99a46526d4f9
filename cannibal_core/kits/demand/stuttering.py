"""Stuttering Poisson demand: Poisson bursts of geometric size. A ``vmr`` of 1 is plain Poisson.

A burst goes on for one more unit with probability theta = (vmr - 1) / (vmr + 1).
"""

from typing import Any

import numpy as np
import scipy

from cannibal_core.checks import Floats, Ints

#: The log of the tail that is left out of every table.
DEPTH = 36.0
_LEAST_MEAN = 1e-100
_FEW = 12


def theta(vmr: Floats) -> Floats:
    return (vmr - 1) / (vmr + 1)


def reach(mean: Floats, vmr: Floats, depth: Floats | float = DEPTH) -> Floats:
    """A demand whose tail is below exp(-depth), by Chernoff's bound."""
    return np.asarray(np.where(mean > 0, np.ceil((np.sqrt(mean) + np.sqrt(depth * vmr / 2)) ** 2), 0) + 1)


def log_pmf(mean: Floats, vmr: Floats, length: int) -> Floats:
    """log P(demand = n), with a row for each n below ``length`` and a column for each mean."""
    more = theta(vmr)
    bursts = np.maximum(mean, _LEAST_MEAN) * (1 - more)
    n = np.arange(1.0, length)[:, None]
    ratios = np.ones((length, mean.size))  # P(n) / P(n - 1), by the Polya-Aeppli recurrence.
    ratios[1:] = bursts * (1 - more) / n
    if more.any():
        ratios[1:] += 2 * (n - 1) / n * more
        if mean.size > _FEW:
            _recur(ratios, more * more)
        else:  # Plain floats are then many times quicker than numpy's rows.
            ratios.T[:] = [
                _recur(own, m * m) for own, m in zip(ratios.T.tolist(), more.tolist(), strict=True)
            ]
    logs = np.log(ratios, out=ratios)
    logs[0] = -bursts
    return np.cumsum(logs, axis=0, out=logs)


def _recur(ratios: Any, square: Floats | float) -> Any:
    for n in range(3, len(ratios)):
        ratios[n] -= (n - 2) / n * square / ratios[n - 1]
    return ratios


def log_likelihood(count: float, mean: Floats, vmr: float) -> Floats:
    """log P(demand = count) for each mean, up to a constant."""
    more = (vmr - 1) / (vmr + 1)
    bursts = mean * (1 - more)
    if not count or not more:
        return count * np.log(bursts) - bursts
    # A sum over the number of bursts j, whose terms form a narrow bell: 61 of them span it.
    odds = bursts * (1 - more) / more
    mode = np.clip(2 * count / (1 + np.sqrt(1 + 4 * count / odds)), 1, count)
    stride = np.maximum(np.floor(0.5 / np.sqrt(2 / mode + 1 / (count - mode + 1))), 1)
    wanted = np.round(mode)[:, None] + stride[:, None] * np.arange(-30, 31)
    j, gammaln = np.clip(wanted, 1, count), scipy.special.gammaln
    terms = j * np.log(odds)[:, None] - gammaln(j + 1) - gammaln(j) - gammaln(count - j + 1)
    return np.asarray(
        np.logaddexp.reduce(np.where(j == wanted, terms, -np.inf), axis=1) + np.log(stride) - bursts
    )


def sample(random: "np.random.Generator", mean: Floats, vmr: float) -> Ints:
    """One draw for each mean, burst by burst."""
    units = random.poisson(2 * mean / (vmr + 1))
    if vmr > 1:
        some = units > 0
        units[some] += random.negative_binomial(units[some], 2 / (vmr + 1))
    return units
