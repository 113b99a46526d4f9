"""Hoover's equations 1 to 13, with four options that are 0 in his paper.

With x = cann_rate / (100 theta), the cannibalizations per failure::

    supply time = (1 - ge - x) cwt + x cann_time
    FMC         = (1 - donor_share) mut / (mut + mttr + mmst + supply time)
    0 <= x <= (1 - ge) (1 - hard_share)

``cwt`` is the paper's mu, ``donor_share`` the q of footnote 7, ``hard_share`` the parts of footnote 5 and
``mmst`` Mangara's extension. Times are in days. Every argument broadcasts, and a rate above the ceiling
counts as the ceiling.
"""

import numpy as np
from numpy.typing import ArrayLike

from cannibal_core.checks import Bools, Floats, at_least, positive, require, share, show

#: A goal that is missed by this share of itself is missed only by rounding.
ROUNDING = 1e-13


def fmc(
    mut: ArrayLike, mttr: ArrayLike, supply_time: ArrayLike, mmst: ArrayLike = 0, donor_share: ArrayLike = 0
) -> Floats:
    """The FMC rate (equation 1), which is Mangara's MTAA.

    >>> round(float(fmc(5, 2.5, 0)), 3)
    0.667
    """
    up = positive("mut", mut)
    down = at_least("mttr", mttr) + at_least("supply_time", supply_time) + at_least("mmst", mmst)
    return (1 - share("donor_share", donor_share, one=False)) / (1 + down / up)


def fmc_max(mut: ArrayLike, mttr: ArrayLike, mmst: ArrayLike = 0, donor_share: ArrayLike = 0) -> Floats:
    """The FMC rate with no supply delay at all (equation 10)."""
    return fmc(mut, mttr, 0, mmst, donor_share)


def per_failure(cann_rate: ArrayLike, ge: ArrayLike, theta: ArrayLike, hard_share: ArrayLike) -> Floats:
    """x, cut off at its ceiling."""
    asked = at_least("cann_rate", cann_rate) / (100 * positive("theta", theta))
    return np.minimum(asked, _ceiling(ge, hard_share))


def msrt(
    cann_rate: ArrayLike,
    cwt: ArrayLike,
    ge: ArrayLike,
    theta: ArrayLike,
    cann_time: ArrayLike = 0,
    hard_share: ArrayLike = 0,
) -> Floats:
    """The mean supply response time (equation 5)."""
    return _supply_time(per_failure(cann_rate, ge, theta, hard_share), cwt, ge, cann_time)


def fmc_goal(
    cann_rate: ArrayLike,
    cwt: ArrayLike,
    ge: ArrayLike,
    theta: ArrayLike,
    mut: ArrayLike,
    mttr: ArrayLike,
    mmst: ArrayLike = 0,
    donor_share: ArrayLike = 0,
    cann_time: ArrayLike = 0,
    hard_share: ArrayLike = 0,
) -> Floats:
    """The FMC rate reached at a cannibalization rate (equation 13)."""
    return fmc(mut, mttr, msrt(cann_rate, cwt, ge, theta, cann_time, hard_share), mmst, donor_share)


def cann(
    goal: ArrayLike,
    cwt: ArrayLike,
    ge: ArrayLike,
    theta: ArrayLike,
    mut: ArrayLike,
    mttr: ArrayLike,
    mmst: ArrayLike = 0,
    donor_share: ArrayLike = 0,
    cann_time: ArrayLike = 0,
    hard_share: ArrayLike = 0,
) -> Floats:
    """The fewest cannibalizations per 100 flight hours that meet the goal (equations 7, 9 and 10).

    >>> round(float(cann(0.6, 5, 0.75, 0.5, 1, 0.1)), 4)
    6.8333
    """
    allowed = _allowed_time(goal, mut, mttr, mmst, donor_share)
    ceiling, failures = _ceiling(ge, hard_share), 100 * positive("theta", theta)
    without, with_most = _supply_time(0, cwt, ge, cann_time), _supply_time(ceiling, cwt, ge, cann_time)
    _require_reach(
        goal,
        fmc(mut, mttr, np.minimum(without, with_most), mmst, donor_share),
        "at any cannibalization rate",
    )
    met = _meets(fmc(mut, mttr, without, mmst, donor_share), goal)
    saved = np.where(met, 1, np.subtract(cwt, cann_time))
    return np.where(met, 0, failures * np.clip((without - allowed) / saved, 0, ceiling))


def cwt_max(
    goal: ArrayLike,
    cann_rate: ArrayLike,
    ge: ArrayLike,
    theta: ArrayLike,
    mut: ArrayLike,
    mttr: ArrayLike,
    mmst: ArrayLike = 0,
    donor_share: ArrayLike = 0,
    cann_time: ArrayLike = 0,
    hard_share: ArrayLike = 0,
) -> Floats:
    """The longest mean wait that meets the goal. Infinite where no shortage is left waiting."""
    allowed = _allowed_time(goal, mut, mttr, mmst, donor_share)
    x = per_failure(cann_rate, ge, theta, hard_share)
    swapping = _supply_time(x, 0, ge, cann_time)
    _require_reach(goal, fmc(mut, mttr, swapping, mmst, donor_share), "even with no wait")
    waiting = 1 - share("ge", ge) - x
    return np.where(
        waiting > ROUNDING, np.maximum(allowed - swapping, 0) / np.maximum(waiting, ROUNDING), np.inf
    )


def ge_min(
    goal: ArrayLike,
    cann_rate: ArrayLike,
    cwt: ArrayLike,
    theta: ArrayLike,
    mut: ArrayLike,
    mttr: ArrayLike,
    mmst: ArrayLike = 0,
    donor_share: ArrayLike = 0,
    cann_time: ArrayLike = 0,
    hard_share: ArrayLike = 0,
) -> Floats:
    """The lowest gross effectiveness that meets the goal.

    Supply time rises with the shortages along two lines: slowly while the rate covers every shortage that
    can be cannibalized, and then by a whole wait for each one more.
    """
    allowed = np.maximum(_allowed_time(goal, mut, mttr, mmst, donor_share), 0)
    x = per_failure(cann_rate, 0, theta, hard_share)
    wait, swap, hard = at_least("cwt", cwt), at_least("cann_time", cann_time), share("hard_share", hard_share)
    _require_reach(goal, fmc_max(mut, mttr, mmst, donor_share), "even with every part in stock")
    slope = hard * wait + (1 - hard) * swap
    with np.errstate(divide="ignore", invalid="ignore"):
        covered = slope * x > allowed * (1 - hard)
        shortages = np.where(covered, allowed / slope, x + (allowed - x * swap) / wait)
    met = _meets(fmc(mut, mttr, _supply_time(x, wait, 0, swap), mmst, donor_share), goal)
    return np.where(met, 0, np.clip(1 - shortages, 0, 1))


def cann_wait(
    goal: ArrayLike,
    cwt: ArrayLike,
    ge: ArrayLike,
    theta: ArrayLike,
    mut: ArrayLike,
    mttr: ArrayLike,
    mmst: ArrayLike = 0,
    donor_share: ArrayLike = 0,
    cann_time: ArrayLike = 0,
    hard_share: ArrayLike = 0,
) -> Floats:
    """The longest threshold CWT* of appendix B at which enough orders are still open to meet the goal.

    Infinite where the goal needs no cannibalization.
    """
    rate = cann(goal, cwt, ge, theta, mut, mttr, mmst, donor_share, cann_time, hard_share)
    x = per_failure(rate, ge, theta, hard_share)
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.where(x > 0, np.multiply(cwt, np.log(_ceiling(ge, hard_share) / x)), np.inf)


def cann_af(cann_rate: ArrayLike, sortie_hours: ArrayLike) -> Floats:
    """Cannibalizations per 100 sorties (equation 8; equation 12 is misprinted)."""
    return at_least("cann_rate", cann_rate) * positive("sortie_hours", sortie_hours)


def cann_share(cann_rate: ArrayLike, ge: ArrayLike, theta: ArrayLike, hard_share: ArrayLike = 0) -> Floats:
    """c, the share of shortages filled by cannibalizing (equation 4). It is 0 where there are none."""
    shortages = 1 - share("ge", ge)
    return per_failure(cann_rate, ge, theta, hard_share) / np.where(shortages > 0, shortages, 1)


def _ceiling(ge: ArrayLike, hard_share: ArrayLike) -> Floats:
    return (1 - share("ge", ge)) * (1 - share("hard_share", hard_share))


def _supply_time(x: Floats | float, cwt: ArrayLike, ge: ArrayLike, cann_time: ArrayLike) -> Floats:
    waiting = 1 - share("ge", ge) - x
    waiting = np.where(waiting > ROUNDING, waiting, 0)
    return np.asarray(waiting * at_least("cwt", cwt) + x * at_least("cann_time", cann_time))


def _allowed_time(
    goal: ArrayLike, mut: ArrayLike, mttr: ArrayLike, mmst: ArrayLike, donor_share: ArrayLike
) -> Floats:
    """The supply time at which the goal is just met (equation 6)."""
    aim, flying = share("goal", goal, zero=False), 1 - share("donor_share", donor_share, one=False)
    return positive("mut", mut) * (flying - aim) / aim - at_least("mttr", mttr) - at_least("mmst", mmst)


def _meets(rate: Floats, goal: ArrayLike) -> Bools:
    return np.asarray(rate >= np.multiply(goal, 1 - ROUNDING))


def _require_reach(goal: ArrayLike, best: Floats, when: str) -> None:
    def message(aim: float, most: float) -> str:
        shown = f"{most:.4f}" if round(most, 4) < aim else show(most)
        return (
            f"A goal of {show(aim)} is out of reach {when}: the best FMC rate is {shown}. "
            "Lower the goal, or cut the down time."
        )

    require(_meets(best, goal), message, goal, best)
