"""Lambda, a component's potential to be cannibalized (section 3.1), in fractions and not percent."""

import numpy as np
from numpy.typing import ArrayLike

from cannibal_core.checks import Floats, at_least, positive, require, share, show
from cannibal_core.errors import InputError

_X = np.arange(21) / 20
_CUT_OFF = np.maximum(np.exp(6 * _X) - np.exp(6 * 0.3), 0) / (np.exp(6) - np.exp(6 * 0.3))  # Equation 5.
HIGHEST = float((1 - _CUT_OFF[1:]).sum())


def waiting_shares(days_awaiting_parts: ArrayLike, lead_time: ArrayLike) -> Floats:
    """The share of each repair's lead time spent awaiting parts (equation 4)."""
    wait, lead = at_least("The wait for parts", days_awaiting_parts), positive("The lead time", lead_time)
    require(
        wait <= lead * (1 + 1e-12),
        lambda w, whole: (
            f"The wait for parts is {show(w)}, longer than the lead time of {show(whole)} that includes it. "
            "Correct one of them, or check the order of the columns."
        ),
        wait,
        lead,
    )
    return np.minimum(wait / lead, 1)


def lambda_curve(shares: ArrayLike) -> tuple[Floats, Floats, Floats]:
    """x, the part's line and the cut-off line at the 21 points of table 1.

    The sorted shares stand at 1/N, 2/N ... 1, joined by straight lines and flat before the first.
    """
    ordered = np.sort(share("The wait for parts", shares).ravel())
    if not ordered.size:
        raise InputError("There are no repairs. Select at least one.")
    line = np.interp(_X, np.arange(1, ordered.size + 1) / ordered.size, ordered)
    return _X.copy(), line, _CUT_OFF.copy()


def lambda_pot(shares: ArrayLike) -> float:
    """Equation 6. The point x = 0 adds nothing: only then do the limits of equation 7 follow.

    >>> round(lambda_pot([0]), 2), round(lambda_pot([1]), 2)
    (-3.65, 16.35)
    """
    _, line, cut_off = lambda_curve(shares)
    return float((line[1:] - cut_off[1:]).sum())
