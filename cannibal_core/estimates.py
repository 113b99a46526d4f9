"""Simulated figures with their 95% confidence limits."""

import math
from dataclasses import dataclass

import numpy as np
import scipy

from cannibal_core.checks import Floats, whole
from cannibal_core.limits import MAX_SEED

Z95 = 1.959963984540054


@dataclass(frozen=True)
class Estimate:
    """``formula`` is what the closed model gives for the same measure."""

    measure: str
    value: float
    low: float
    high: float
    formula: float


def generator(seed: float) -> "np.random.Generator":
    return np.random.default_rng(int(whole("seed", seed, 0, MAX_SEED)))


def ratio_limits(top: Floats, bottom: Floats, most: float = math.inf) -> tuple[float, float, float]:
    """The ratio of two sums over independent runs, and its limits by the delta method."""
    ratio = float(top.sum() / bottom.sum())
    half = Z95 * float(np.std(top - ratio * bottom, ddof=1) / bottom.mean()) / math.sqrt(top.size)
    return ratio, max(ratio - half, 0), min(ratio + half, most)


def share_limits(hits: int, trials: int) -> tuple[float, float, float]:
    """A share and its exact (Clopper-Pearson) limits."""
    low = scipy.special.betaincinv(hits, trials - hits + 1, 0.025) if hits else 0
    high = scipy.special.betaincinv(hits + 1, trials - hits, 0.975) if hits < trials else 1
    return hits / trials, float(low), float(high)
