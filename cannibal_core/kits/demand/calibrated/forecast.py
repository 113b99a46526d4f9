"""The blend of the two rival forecasts, with its risk corrected."""

from dataclasses import dataclass

import numpy as np

from cannibal_core.checks import Floats, Ints
from cannibal_core.kits.demand.calibrated.counts import Counts
from cannibal_core.kits.demand.calibrated.lumps import Lumps
from cannibal_core.kits.demand.levels import LEAST_TAIL, LEVELS
from cannibal_core.limits import MAX_VMR

_RARE = 0.05


def corrected(tails: Floats, factor: Floats | float, stretch: Floats | float) -> Floats:
    """The odds times ``factor``, and times ``10**stretch`` more for each tenfold that a tail is under 5%."""
    factor = factor * np.clip(tails / _RARE, 1e-30, 1) ** -stretch
    return np.asarray(np.minimum(tails * factor / (1 - tails + factor * tails), 1))


@dataclass(frozen=True)
class Forecast:
    """The future demand of the parts of one history block, which are numbered by its rows.

    ``lumpy`` is each part's weight on ``lumps``. No period's demand is taken to pass ``most``.
    """

    counts: Counts
    lumps: Lumps
    lumpy: Floats
    most: float
    period_days: float = 1
    factor: float = 1
    stretch: float = 0

    @property
    def rate(self) -> Floats:
        """Peacetime units a day."""
        return self.counts.mean / self.period_days

    @property
    def vmr(self) -> Floats:
        return np.minimum(self.counts.vmr, MAX_VMR)

    def tails(self, rows: Ints, days: Floats, levels: Ints = LEVELS) -> Floats:
        """P(demand > level) in so many days of peacetime flying, with a row for each of ``rows``."""
        pairs, shared = np.unique(rows + 1j * days, return_inverse=True)
        rows, days = pairs.real.astype(np.int64), pairs.imag
        span, tails = days / self.period_days, np.zeros((rows.size, levels.size))
        most = self.most * np.maximum(span, 1)
        for model, weight in ((self.counts, 1 - self.lumpy[rows]), (self.lumps, self.lumpy[rows])):
            live = np.flatnonzero((span > 0) & (weight > 1e-6))
            for block in np.split(np.arange(levels.size), [8, 16, 32, 64, 100, 140, 180, 220, 260, 300]):
                if live.size and block.size:
                    some = model.tail(rows[live], span[live], levels[block].astype(np.float64))
                    some *= weight[live, None]
                    some *= levels[block] < most[live, None]
                    tails[live, block[0] : block[-1] + 1] += some
                    live = live[some[:, -1] > LEAST_TAIL / 100]
        tails = np.minimum.accumulate(np.minimum(tails, 1), axis=1)
        kept = tails >= LEAST_TAIL
        tails[kept] = corrected(tails[kept], self.factor, self.stretch)
        return np.asarray((tails * kept)[shared])
