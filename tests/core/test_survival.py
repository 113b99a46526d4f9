"""Mangara's systems against his printed integrals, a simulation of components, and mpmath."""

import mpmath
import numpy as np
import pytest
from scipy import integrate, stats

from cannibal_core import survival


def printed(k, n, t, policy, rate=0.1):
    """Equations 11, 13 and 14 by quadrature."""
    r = n * rate

    def last(time):
        return stats.poisson.cdf(n - 1, r * time) if policy == "PLUS" else np.exp(-r * time)

    def two_lines(time):
        ruin = integrate.fixed_quad(
            lambda y: stats.gamma.pdf(y, n, scale=0.5 / r) * last(time - y), 0, time, n=40
        )
        return stats.poisson.cdf(n - 1, 2 * r * time) + ruin[0]

    rest = last if k == 2 else two_lines
    return np.exp(-k * r * t) + integrate.quad(lambda x: k * r * np.exp(-k * r * x) * rest(t - x), 0, t)[0]


@pytest.mark.parametrize(("k", "policy"), [(2, "PLUS"), (3, "MINUS"), (3, "PLUS")])
@pytest.mark.parametrize(("n", "t"), [(1, 4), (2, 25), (5, 9)])
def test_the_printed_integrals(k, policy, n, t):
    assert survival.survival(k, n, 0.1, t, policy) == pytest.approx(printed(k, n, t, policy), rel=1e-10)


@pytest.mark.slow
@pytest.mark.parametrize("policy", survival.POLICIES)
def test_a_simulation_of_components(policy):
    random, k, n = np.random.default_rng(4), 5, 3

    def life():
        lines, spares = [list(random.exponential(10, n)) for _ in range(k)], 0
        while lines:
            line = min(lines, key=min)
            now = min(line)
            if spares and (policy == "PLUS" or len(lines) > 1):
                line[line.index(now)], spares = now + random.exponential(10), spares - 1
            else:
                lines.remove(line)
                spares += (n - 1) * (policy != "NC")
        return now

    lives = np.array([life() for _ in range(8000)])
    assert survival.mean_life(k, n, 0.1, policy) == pytest.approx(lives.mean(), rel=0.02)
    assert survival.survival(k, n, 0.1, np.quantile(lives, [0.2, 0.7]), policy) == pytest.approx(
        [0.8, 0.3], abs=0.02
    )


def uniformized(k, n, age, policy):
    """Both tails as sums of positive terms, in 40 digits."""
    spares = {"NC": (1, 1), "MINUS": (n, 1), "PLUS": (n, n)}[policy]
    rates = [k, *(j for j in range(k - 1, 0, -1) for _ in range(spares[j == 1]))]
    with mpmath.workdps(40):
        state, events = [mpmath.mpf(1)] + [0] * len(rates), mpmath.mpf(age) * k
        weight, failed, alive = mpmath.exp(-events), 0, 0
        for step in range(int(events + 12 * events**0.5) + len(rates) + 60):
            failed, alive = failed + weight * state[-1], alive + weight * sum(state[:-1])
            weight *= events / (step + 1)
            for i in reversed(range(len(rates))):
                moved = state[i] * rates[i] / mpmath.mpf(k)
                state[i], state[i + 1] = state[i] - moved, state[i + 1] + moved
        return float(failed), float(alive)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("k", "n", "age", "policy"),
    [
        (1, 4, 575, "PLUS"),
        (2, 9, 610, "PLUS"),
        (3, 2, 570, "MINUS"),
        (6, 10, 1.1e-4, "PLUS"),
        (4, 1, 1e-62, "NC"),
        (10, 20, 0.7, "PLUS"),
        (5, 4, 8.5, "PLUS"),
        (5, 4, 8.6, "PLUS"),
        (1, 1, 1e-250, "NC"),
    ],
)
def test_both_tails_keep_their_relative_accuracy(k, n, age, policy):
    found = survival.failure(k, n, 1 / n, age, policy), survival.survival(k, n, 1 / n, age, policy)
    assert found == pytest.approx(uniformized(k, n, age, policy), rel=1e-11, abs=0)


def test_more_cannibalization_never_hurts():
    random = np.random.default_rng(1)
    system = random.integers(1, 30, 500), random.integers(1, 60, 500), 0.1, 10 ** random.uniform(-2, 2, 500)
    none, minus, plus = (survival.survival(*system, policy) for policy in survival.POLICIES)
    assert (plus >= minus).all() and (minus >= none).all()
    assert none == pytest.approx(
        -np.expm1(system[0] * np.log1p(-np.exp(-0.1 * system[1] * system[3]))), rel=1e-10, abs=0
    )


def test_the_ends_of_time_and_a_ratio_of_two_underflows():
    assert survival.survival(3, 3, [0.1, 0, 1e300], [0, 5, 1e300]).tolist() == [1, 1, 0]
    # Early on, two lines fail as (2r)(r)t^2/2 under NC and as (2r)(r)(r)t^3/6 under PLUS with n = 2.
    assert survival.improvement(2, 2, 1e-140, 1e-140) == pytest.approx(3 / 2e-280, rel=1e-9)
