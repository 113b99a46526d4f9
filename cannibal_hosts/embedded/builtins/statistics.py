"""Statistics, distributions and loans, on plain numbers. A last flag asks for the cumulative distribution."""

import math
from collections.abc import Callable

import numpy as np
import scipy

from cannibal_hosts.embedded.values import DIV0, NUM, Failure, Untrusted, finite


def within(domain: Callable[..., bool], function: Callable[..., float], name: str) -> Callable[..., float]:
    """The function, for arguments of which ``domain`` is true. Past that, Excel has rules of its own."""

    def calculate(*arguments: float) -> float:
        with np.errstate(all="ignore"):
            result = float(function(*arguments)) if domain(*arguments) else math.nan
        if not math.isfinite(result):
            raise Untrusted(f"{name} is not known to agree with Excel for these arguments")
        return finite(result)

    return calculate


def variance(numbers: list[float], *, of_sample: bool) -> float:
    if len(numbers) <= of_sample:
        raise Failure(DIV0)
    with np.errstate(all="ignore"):
        # Measured from the first, equal numbers have no variance, however their mean is rounded.
        return finite(float(np.var(np.subtract(numbers, numbers[0]), ddof=int(of_sample))))


def deviation(numbers: list[float], *, of_sample: bool) -> float:
    return math.sqrt(variance(numbers, of_sample=of_sample))


def percentile(numbers: list[float], share: float) -> float:
    if not numbers or not 0 <= share <= 1:
        raise Failure(NUM)
    with np.errstate(all="ignore"):
        return finite(float(np.quantile(numbers, share)))


def combinations(count: float, chosen: float) -> float:
    return float(math.comb(int(count), int(chosen)))


def log_gamma(x: float) -> float:
    return float(scipy.special.gammaln(x))


def binomial(successes: float, trials: float, chance: float, cumulative: bool) -> float:
    if cumulative:
        return float(scipy.special.bdtr(successes, int(trials), chance))
    log_one_way = scipy.special.xlogy(successes, chance) + scipy.special.xlog1py(trials - successes, -chance)
    return math.exp(math.log(combinations(trials, successes)) + log_one_way)


def poisson(count: int, mean: float, cumulative: bool) -> float:
    if cumulative:
        return float(scipy.special.pdtr(float(count), mean))
    return math.exp(count * math.log(mean) - mean - math.lgamma(count + 1))


def exponential(x: float, rate: float, cumulative: bool) -> float:
    return -math.expm1(-rate * x) if cumulative else rate * math.exp(-rate * x)


def gamma(x: float, shape: float, scale: float, cumulative: bool) -> float:
    z = x / scale
    if cumulative:
        return float(scipy.special.gammainc(shape, z))
    return float(np.exp((shape - 1) * math.log(z) - z - math.lgamma(shape))) / scale


def normal(x: float, mean: float, sd: float, cumulative: bool) -> float:
    z = (x - mean) / sd
    return float(scipy.special.ndtr(z)) if cumulative else math.exp(-z * z / 2) / (sd * math.sqrt(math.tau))


def normal_quantile(chance: float, mean: float = 0, sd: float = 1) -> float:
    return mean + sd * float(scipy.special.ndtri(chance))


# A loan's three sums balance: present x growth + payment x accrual + future = 0.


def payment(rate: float, periods: float, present: float, future: float = 0, in_advance: float = 0) -> float:
    growth, accrual = _compounded(rate, periods, in_advance)
    return -(present * growth + future) / accrual


def present_value(
    rate: float, periods: float, paid: float, future: float = 0, in_advance: float = 0
) -> float:
    growth, accrual = _compounded(rate, periods, in_advance)
    return -(paid * accrual + future) / growth


def future_value(
    rate: float, periods: float, paid: float, present: float = 0, in_advance: float = 0
) -> float:
    growth, accrual = _compounded(rate, periods, in_advance)
    return -(paid * accrual + present * growth)


def _compounded(rate: float, periods: float, in_advance: float) -> tuple[float, float]:
    """What 1 grows to, and what a payment of 1 in each period does."""
    gain = float(np.expm1(periods * math.log1p(rate)))
    return 1 + gain, (1 + rate * in_advance) * gain / rate if rate else periods
