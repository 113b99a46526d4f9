"""The derivatives of the needed cannibalization rate, behind both papers' policy conclusions."""

from dataclasses import dataclass

from cannibal_core.readiness.model import cann


@dataclass(frozen=True)
class Sensitivity:
    """``elasticity`` is the percent change in the rate for a 1% rise in the input."""

    name: str
    value: float
    derivative: float
    elasticity: float


def cann_sensitivity(
    goal: float,
    cwt: float,
    ge: float,
    theta: float,
    mut: float,
    mttr: float,
    mmst: float = 0,
    donor_share: float = 0,
    cann_time: float = 0,
    hard_share: float = 0,
) -> list[Sensitivity]:
    """One entry for each argument of ``cann``. All are 0 where the goal needs no cannibalization.

    ``hard_share`` moves only the ceiling, so its derivative is always 0.
    """
    rate = float(cann(goal, cwt, ge, theta, mut, mttr, mmst, donor_share, cann_time, hard_share))
    saved = cwt - cann_time if rate else 1.0
    per_day = 100 * theta / saved if rate else 0.0  # For one more day of down time at each failure.
    flying = 1 - donor_share
    slopes = [
        ("goal", goal, per_day * flying * mut / goal / goal),
        ("cwt", cwt, per_day * (1 - ge) - rate / saved),
        ("ge", ge, -per_day * cwt),
        ("theta", theta, rate / theta),
        ("mut", mut, -per_day * (flying / goal - 1)),
        ("mttr", mttr, per_day),
        ("mmst", mmst, per_day),
        ("donor_share", donor_share, per_day * mut / goal),
        ("cann_time", cann_time, rate / saved),
        ("hard_share", hard_share, 0.0),
    ]
    return [Sensitivity(name, x, slope, slope * x / rate if rate else 0.0) for name, x, slope in slopes]
