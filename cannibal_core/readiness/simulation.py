"""Hoover's appendices A and B, simulated event by event."""

import math
from dataclasses import dataclass

import numpy as np

from cannibal_core.checks import at_least, positive, whole
from cannibal_core.errors import InputError
from cannibal_core.estimates import Estimate, generator, ratio_limits
from cannibal_core.limits import MAX_AIRCRAFT, MAX_FAILURES, MAX_SPELLS, within
from cannibal_core.readiness.model import fmc_goal, msrt, per_failure

WAITS = ("exponential", "lognormal")


@dataclass(frozen=True)
class Spell:
    aircraft: int
    up: bool
    start: float
    end: float


def fmc_sim(
    cann_rate: float,
    cwt: float,
    ge: float,
    theta: float,
    mut: float,
    mttr: float,
    mmst: float = 0,
    donor_share: float = 0,
    cann_time: float = 0,
    hard_share: float = 0,
    wait_days: float = 0,
    waits: str = "exponential",
    wait_cv: float = 2,
    failures: float = 200_000,
    seed: float = 1,
) -> list[Estimate]:
    """The FMC rate, the cannibalization rate and the supply time under a waiting rule (appendix B).

    An aircraft flies until it fails, waits for its part if that is out of stock, and is repaired. Of the
    orders still open after ``wait_days``, the maintainers cannibalize as many as give ``cann_rate``, or
    all of them where too few are left. ``wait_cv`` is the standard deviation of a lognormal wait over its
    mean. Each cycle is independent of the last, which gives the confidence limits.
    """
    formula = float(fmc_goal(cann_rate, cwt, ge, theta, mut, mttr, mmst, donor_share, cann_time, hard_share))
    x = float(per_failure(cann_rate, ge, theta, hard_share))
    at_least("wait_days", wait_days)
    sigma = math.sqrt(math.log1p(float(np.square(positive("wait_cv", wait_cv)))))
    count = int(whole("failures", failures, 100, MAX_FAILURES))
    random = generator(seed)
    if waits == "exponential":
        wait = random.exponential(cwt, count)
    elif waits == "lognormal":
        wait = cwt * np.exp(sigma * random.standard_normal(count) - sigma**2 / 2)
    else:
        raise InputError(f'waits is "{waits}", which is unknown. Use one of {", ".join(WAITS)}.')

    up = random.exponential(mut, count)
    short = random.random(count) >= ge
    candidate = short & (random.random(count) >= hard_share) & (wait > wait_days)
    swapped = candidate & (random.random(count) * candidate.mean() < x)
    supply = np.where(swapped, wait_days + cann_time, short * wait)
    cycle = up + supply + random.exponential(mttr, count) + random.exponential(mmst, count)
    return [
        Estimate("FMC rate", *ratio_limits((1 - donor_share) * up, cycle, 1), formula),
        Estimate(
            "Cannibalizations per 100 flight hours",
            *ratio_limits(100.0 * swapped, up / mut / theta),
            100 * theta * x,
        ),
        Estimate(
            "Supply response time (days)",
            *ratio_limits(supply, np.ones(count)),
            float(msrt(cann_rate, cwt, ge, theta, cann_time, hard_share)),
        ),
    ]


def fmc_timeline(
    mut: float, down_time: float, aircraft: float = 10, days: float = 30.4, seed: float = 1
) -> list[Spell]:
    """Each aircraft's exponential up and down spells, from a steady state (appendix A, figure 3)."""
    means = float(positive("down_time", down_time)), float(positive("mut", mut))
    fleet = int(whole("aircraft", aircraft, 1, MAX_AIRCRAFT))
    expected = fleet * (1 + 2 * float(positive("days", days)) / sum(means))
    within(expected, MAX_SPELLS, "spells", "Use fewer aircraft or days.")
    random = generator(seed)
    spells = []
    for number in range(1, fleet + 1):
        now, up = 0.0, bool(random.random() * sum(means) < mut)
        while now < days:
            end = min(now + random.exponential(means[up]), days)
            spells.append(Spell(number, up, now, end))
            now, up = end, not up
    return spells
