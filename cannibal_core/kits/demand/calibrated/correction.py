"""Holding the kits of the replay to their promises.

Kits are built at a ladder of risks, each twice the last. A shortage that one kit meets and the next
safer one does not is an event of that rung. The events seen on each rung, against those promised, give the
correction: the many on the risky rungs show the trend into the safe ones, where there are few.
"""

from bisect import bisect_left
from collections.abc import Iterable

import numpy as np

from cannibal_core.checks import Floats, Ints
from cannibal_core.kits.demand.calibrated.forecast import Forecast, corrected
from cannibal_core.kits.demand.levels import LEVELS

_LEVELS = np.concatenate([np.arange(24), np.arange(24, 100, 3), LEVELS[100::3]])
_FACTORS = np.geomspace(1 / 8, 8, 41)[:, None]
_STRETCHES = np.linspace(-0.2, 0.6, 17)
_PRIOR = -((np.log(_FACTORS) / 0.5) ** 2) / 2 - (_STRETCHES / 0.2) ** 2 / 2
_TRUSTED = 30  # Shortages come in clusters, so no rung counts for more events than this.


def find_correction(
    trials: Iterable[tuple[Forecast, Ints, Floats, float]], parts: int, price: Floats
) -> tuple[float, float]:
    """The factor and stretch, from forecasts of some rows, the demand that followed, and its weight."""
    risks = 0.02 * 2.0 ** np.arange(max(np.log2(parts), 4) + 1)
    met, promised = np.zeros(risks.size), np.zeros((_STRETCHES.size, risks.size))
    for forecast, rows, future, weight in trials:
        if not rows.size:
            continue
        levels = _LEVELS[: np.searchsorted(_LEVELS, forecast.most) + 1]
        tails = forecast.tails(rows, np.ones(rows.size), levels)
        kits = _kits(tails, price[rows, None] * levels, risks)
        met += weight * (future > levels[kits][:, :, None]).sum(axis=(1, 2))
        own = corrected(tails[np.arange(rows.size), kits], 1, _STRETCHES[:, None, None])
        promised += weight * future.shape[1] * own.sum(axis=2)
    met, promised = np.diff(met, prepend=0), np.maximum(np.diff(promised, prepend=0), 1e-9)
    trust = 1 / (1 + met / _TRUSTED)
    fits = np.log(_FACTORS) * (trust @ met) + np.log(promised) @ (trust * met) - _FACTORS * (promised @ trust)
    belief = np.exp(fits + _PRIOR - (fits + _PRIOR).max())
    belief /= belief.sum()
    return float((belief * _FACTORS).sum()), float((belief * _STRETCHES).sum())


def _kits(tails: Floats, cost: Floats, risks: Floats) -> Ints:
    """For each of the risks, the level that marginal analysis gives each part."""
    worths, parts = cost[:, 1].mean() * np.geomspace(1e-4, 1e12, 128), np.arange(len(tails))
    tried: dict[int, Ints] = {}

    def kit(step: int) -> Ints:
        if step not in tried:
            tried[step] = (cost + worths[step] * tails).argmin(axis=1)
        return tried[step]

    def safety(step: int) -> float:
        return -float(tails[parts, kit(step)].sum())

    return np.array([kit(bisect_left(range(worths.size - 1), -risk, key=safety)) for risk in risks])
