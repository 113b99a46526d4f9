"""Survival of k parallel lines of n interchangeable components (Mangara 2017, section 3).

A life is a sum of independent exponential stages. With r = n lambda and k >= 2::

    NC     Exp(k r) + Exp((k-1) r) + ... + Exp(r)
    MINUS  Exp(k r) + Erlang(n, (k-1) r) + ... + Erlang(n, 2 r) + Exp(r)
    PLUS   Exp(k r) + Erlang(n, (k-1) r) + ... + Erlang(n, 2 r) + Erlang(n, r)

These equal the paper's equations 10 to 15. Its equations 16 and 17 are misprinted, and are not used.

The smaller tail is found by inverting the life's Laplace transform along a hyperbola through the saddle
point. The integrand is largest there, so nothing cancels and the error is relative however small the
tail. The work grows with k, and not with n or t.
"""

import numpy as np
from numpy.typing import ArrayLike

from cannibal_core.checks import Floats, at_least, positive, whole
from cannibal_core.errors import InputError
from cannibal_core.limits import MAX_COMPONENTS, MAX_LINES, MAX_SURVIVAL_LINES, within

__all__ = ["POLICIES", "failure", "improvement", "mean_life", "survival"]

POLICIES = ("NC", "MINUS", "PLUS")

# The integrand is bounded on any path that leans left by 0 to 45 degrees. Half way between the two, the
# trapezoid rule's error is exp(-2 pi LEAN / STEP), or 1e-15.
_LEAN, _STEP = np.pi / 8, 0.07
_ANGLES = _STEP * np.arange(104) + 1j * _LEAN
_PATH = np.sin(_LEAN) + 1j * np.sinh(_ANGLES)
_WEIGHTS = np.cosh(_ANGLES) * np.where(np.arange(_ANGLES.size), _STEP, _STEP / 2) / np.pi
_EARLIEST, _LATEST = 1e-250, 1e15


def survival(k: ArrayLike, n: ArrayLike, lambda_: ArrayLike, t: ArrayLike, policy: str = "PLUS") -> Floats:
    """The probability that at least one line still works at time t.

    >>> round(float(survival(3, 3, 0.1, 10, "MINUS")), 3)
    0.382
    """
    return np.asarray(np.exp(_log_tails(k, n, lambda_, t, policy)[1]))


def failure(k: ArrayLike, n: ArrayLike, lambda_: ArrayLike, t: ArrayLike, policy: str = "PLUS") -> Floats:
    """The probability of having failed by time t."""
    return np.asarray(np.exp(_log_tails(k, n, lambda_, t, policy)[0]))


def improvement(
    k: ArrayLike, n: ArrayLike, lambda_: ArrayLike, t: ArrayLike, before: str = "NC", after: str = "PLUS"
) -> Floats:
    """The paper's q: unreliability before over unreliability after. Infinite where a float overflows."""
    rate, time = positive("lambda", lambda_), positive("t", t)
    worse, better = (_log_tails(k, n, rate, time, policy)[0] for policy in (before, after))
    with np.errstate(over="ignore"):
        return np.asarray(np.exp(worse - better))


def mean_life(k: ArrayLike, n: ArrayLike, lambda_: ArrayLike, policy: str = "PLUS") -> Floats:
    """The mean time to failure, in the unit of 1 / lambda."""
    lines, size = _shape(k, n)
    middle, last = _spares(size, policy)
    harmonic = np.cumsum(1 / np.arange(1, MAX_LINES + 1))[np.maximum(lines.astype(int) - 2, 0)]
    stages = np.where(lines > 1, 1 / lines + middle * (harmonic - 1) + last, 1)
    return np.asarray(stages / (size * positive("lambda", lambda_)))


def _shape(k: ArrayLike, n: ArrayLike) -> tuple[Floats, Floats]:
    return whole("k", k, 1, MAX_LINES), whole("n", n, 1, MAX_COMPONENTS)


def _spares(n: Floats, policy: str) -> tuple[Floats, Floats]:
    """How many failures end a middle stage, and how many end the last line."""
    if policy not in POLICIES:
        raise InputError(f'policy is "{policy}", which is unknown. Use one of {", ".join(POLICIES)}.')
    one = np.ones_like(n)
    return one if policy == "NC" else n, n if policy == "PLUS" else one


def _log_tails(k: ArrayLike, n: ArrayLike, lambda_: ArrayLike, t: ArrayLike, policy: str) -> Floats:
    """The logs of failure and of survival, along a new first axis."""
    arrays = np.broadcast_arrays(*_shape(k, n), at_least("lambda", lambda_), at_least("t", t))
    lines, size, rate, time = (array.ravel() for array in arrays)
    within(lines.sum(), MAX_SURVIVAL_LINES, "lines over all its results", "Use smaller ranges.")
    middle, last = _spares(size, policy)
    with np.errstate(over="ignore", divide="ignore"):
        age = np.clip(size * (rate * time), _EARLIEST, _LATEST)
        earlier = np.minimum(np.log(size) + np.log(rate) + np.log(time) - np.log(_EARLIEST), 0)
    tails = np.empty((2, lines.size))
    for count in np.unique(lines).astype(int).tolist():
        same = np.flatnonzero(lines == count)
        for cells in np.array_split(same, 1 + same.size * count // 1000):
            stages = np.repeat(middle[cells, None], count + 1, axis=1)
            stages[:, 1] = last[cells]
            stages[:, [0, count]] = 1
            late = age[cells] > stages[:, 1:] @ (1 / np.arange(1, count + 1))
            # So early on, failure is a power of the time, with one factor for each stage.
            small = _log_smaller_tail(stages, age[cells], late) + (stages.sum(axis=1) - 1) * earlier[cells]
            large = np.log1p(-np.exp(small))
            tails[:, cells] = np.where(late, [large, small], [small, large])
    return tails.reshape(2, *arrays[0].shape)


def _log_smaller_tail(stages: Floats, age: Floats, late: ArrayLike) -> Floats:
    """The log of survival where ``late``, and of failure elsewhere.

    ``stages[:, j]`` is the order of the pole at s = -j, in units of r: the number of stages of rate j r,
    and 1 for the pole at 0. The path crosses the real axis between -1 and 0 for survival, and right of 0
    for failure. ``reach`` is the distance from there to each pole, times the age.
    """
    poles = np.arange(stages.shape[1])
    offsets = (poles - np.asarray(late)[:, None]) * age[:, None]
    low, high = np.full(age.size, 0.25), np.minimum(stages.sum(axis=1), np.where(late, age, np.inf))
    for _ in range(30):
        saddle = np.sqrt(low * high)
        right = (stages / (saddle[:, None] + offsets)).sum(axis=1) > 1
        low, high = np.where(right, saddle, low), np.where(right, high, saddle)
    reach = saddle[:, None] + offsets
    rates = poles[1:] * age[:, None]
    shift = reach[:, :1] / rates
    factors = np.where(shift > -0.5, np.log1p(np.maximum(shift, -0.5)), np.log(reach[:, 1:] / rates))
    peak = reach[:, 0] - (stages[:, 1:] * factors).sum(axis=1) - np.log(np.abs(reach[:, 0]))

    width = 1 / np.sqrt((stages / reach**2).sum(axis=1))
    scale = (width[:, None] / reach)[:, :, None]
    x, y = scale * _PATH.real, scale * _PATH.imag
    orders = stages[:, None, :]
    logs = 0.5 * (orders @ np.log1p(x * (2 + x) + y * y)) + 1j * (orders @ np.arctan2(y, 1 + x))
    integral = (np.exp(width[:, None] * _PATH - logs[:, 0]) * _WEIGHTS).real.sum(axis=1)
    return np.asarray(peak + np.log(width * integral))
