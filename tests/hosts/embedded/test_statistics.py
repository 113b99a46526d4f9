"""The statistics against their definitions in mpmath, at 40 digits, over their trusted domains."""

import statistics

import mpmath as mp
import numpy as np
import pytest

from cannibal_hosts.embedded.trusted import STATISTICS
from cannibal_hosts.embedded.values import Array, Untrusted
from tests.hosts.embedded.sheet import outcome

TRIES = 100


def size(rng):
    return float(10 ** rng.uniform(-3, 3))


def count(rng):
    return float(int(10 ** rng.uniform(-0.3, 3)))


def chance(rng):
    small = float(10 ** rng.uniform(-6, -0.3))
    return small if rng.random() < 0.5 else 1 - small


def flag(rng):
    return bool(rng.integers(2))


def score(rng):
    return float(rng.uniform(-5, 5))


def numbers(rng):
    return (rng.normal(size=rng.integers(2, 200)) * size(rng) + size(rng)).tolist()


def rate(rng):
    return float(10 ** rng.uniform(-5, 0))


def when(rng):
    return float(rng.integers(2))


def balance(rate, periods, when):
    """What 1 grows to, and what a payment of 1 in each period does, added up period by period."""
    return (1 + rate) ** periods, mp.fsum((1 + rate) ** (k + when) for k in range(int(periods)))


def payment(rate, periods, present, future, when):
    growth, paid = balance(rate, periods, when)
    return -(present * growth + future) / paid


def present_value(rate, periods, payment, future, when):
    growth, paid = balance(rate, periods, when)
    return -(payment * paid + future) / growth


def future_value(rate, periods, payment, present, when):
    growth, paid = balance(rate, periods, when)
    return -(payment * paid + present * growth)


def percentile(values, share):
    ordered, place = sorted(values), (len(values) - 1) * share
    below, above = ordered[int(mp.floor(place))], ordered[int(mp.ceil(place))]
    return below + mp.frac(place) * (above - below)


def counted(mass):
    return lambda k, *given: mp.fsum(
        mass(i, *given[:-1]) for i in range(0 if given[-1] else int(k), int(k) + 1)
    )


def gamma(x, shape, scale, cumulative):
    if cumulative:
        return mp.gammainc(shape, 0, x / scale, regularized=True)
    return x ** (shape - 1) * mp.exp(-x / scale) / (mp.gamma(shape) * scale**shape)


def normal(x, mean, sd, cumulative):
    return (mp.ncdf if cumulative else mp.npdf)(x, mean, sd)


def normal_quantile(p, mean=0, sd=1):
    return mean + sd * mp.sqrt(2) * mp.erfinv(2 * p - 1)


LOAN = [rate, count, size, size, when]
#: Python's own variance is worked out in exact fractions.
PEERS = {
    "STDEV": ([numbers], statistics.stdev),
    "STDEVP": ([numbers], statistics.pstdev),
    "VAR": ([numbers], statistics.variance),
    "VARP": ([numbers], statistics.pvariance),
    "MEDIAN": ([numbers], statistics.median),
    "PERCENTILE": ([numbers, chance], percentile),
    "QUARTILE": ([numbers, lambda rng: int(rng.integers(5))], lambda values, k: percentile(values, k / 4)),
    "COMBIN": ([count, count], mp.binomial),
    "GAMMALN": ([size], mp.loggamma),
    "BINOMDIST": (
        [count, count, chance, flag],
        counted(lambda k, n, p: mp.binomial(n, k) * p**k * (1 - p) ** (n - k)),
    ),
    "POISSON": (
        [count, lambda rng: 10 * size(rng), flag],
        counted(lambda k, m: m**k * mp.exp(-m) / mp.factorial(k)),
    ),
    "EXPONDIST": ([size, size, flag], lambda x, rate, total: gamma(x, 1, 1 / rate, total)),
    "GAMMADIST": ([size, size, size, flag], gamma),
    "NORMSDIST": ([score], mp.ncdf),
    "NORM.S.DIST": ([score, flag], lambda z, total: normal(z, 0, 1, total)),
    "NORMDIST": ([score, score, size, flag], normal),
    "NORMSINV": ([chance], normal_quantile),
    "NORMINV": ([chance, score, size], normal_quantile),
    "PMT": (LOAN, payment),
    "PV": (LOAN, present_value),
    "FV": (LOAN, future_value),
}


@pytest.mark.slow
@pytest.mark.parametrize("name", STATISTICS)
def test_it_agrees_wherever_it_is_trusted(name):
    draws, peer = PEERS[name]
    rule, rng, compared = STATISTICS[name], np.random.default_rng(3), 0
    for _ in range(TRIES):
        given = [draw(rng) for draw in draws]
        try:
            ours = rule.body(Array(given[0], 1)) if draws == [numbers] else rule.body(*given)
        except Untrusted:
            continue
        with mp.workdps(40):
            exact = float(peer(*(mp.mpf(value) if type(value) is float else value for value in given)))
        assert ours == pytest.approx(exact, rel=1e-10, abs=1e-300), given
        compared += 1
    assert compared > TRIES / 5


@pytest.mark.parametrize(
    ("formula", "value"),
    [
        ("STDEV(0.1,0.1,0.1)", 0),
        ("VAR(5)", "#DIV/0!"),
        ("QUARTILE(A1:A6,5)", "#NUM!"),
        ("BINOMDIST(4,6,1,TRUE)", 0),
        ("BINOMDIST(6,6,1,FALSE)", 1),
        ("BINOMDIST(0,6,0,FALSE)", 1),
        ("PMT(0,10,100)", -10),
    ],
)
def test_the_limiting_cases(formula, value):
    assert outcome(formula) == value
