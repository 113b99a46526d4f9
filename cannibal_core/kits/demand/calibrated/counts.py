"""The forecast for steady parts: negative binomial counts about an uncertain rate."""

from dataclasses import dataclass

import numpy as np
import scipy

from cannibal_core.checks import Floats, Ints
from cannibal_core.kits.demand.calibrated.regimes import Regimes


@dataclass(frozen=True)
class Counts:
    """Units a period, their variance-to-mean ratio, and how many periods the mean rests on.

    ``drift`` is the variance of the log of the rate's change by the time of the emergency.
    """

    mean: Floats
    vmr: Floats
    periods: Floats
    drift: float = 0

    @classmethod
    def fit(cls, history: Floats, regimes: Regimes, fading: Floats) -> "Counts":
        weights = np.repeat(regimes.current, np.diff(regimes.cuts, append=fading.size), axis=1) * fading
        exposure, units = weights.sum(axis=1), (weights * history).sum(axis=1)
        own = units / exposure
        vmr = _pooled_vmr(history, weights, own)
        # A gamma prior for all the rates, by moments. It is never worth more than one demand.
        pooled = max(float(own.mean()), 0.5 / history.size)
        spread = float(own.var() - np.mean(own * vmr / exposure))
        shape = min(pooled**2 / spread, 1.0) if spread > 0 else 1.0
        periods = regimes.since(fading) / vmr[:, None] + shape / pooled
        means = (regimes.since(history * fading) / vmr[:, None] + shape) / periods
        mean = (regimes.begins * means).sum(axis=1)
        doubt = (regimes.begins * (means / periods + (means - mean[:, None]) ** 2)).sum(axis=1)
        return cls(mean, vmr, mean / doubt)

    def tail(self, rows: Ints, span: Floats, units: Floats) -> Floats:
        """P(demand > units) over ``span`` periods, with a row for each of ``rows``."""
        size, excess = self._shape(rows, span)
        return np.asarray(scipy.special.betainc(units + 1, size, excess / (1 + excess)))

    def log_pmf(self, rows: Ints, units: Floats) -> Floats:
        """The log chance of these units in one period."""
        (size, excess), gammaln = self._shape(rows, np.ones(rows.size)), scipy.special.gammaln
        ways = gammaln(size + units) - gammaln(size) - gammaln(units + 1)
        return np.asarray(ways + units * np.log(excess) - (size + units) * np.log1p(excess))

    def _shape(self, rows: Ints, span: Floats) -> tuple[Floats, Floats]:
        mean = self.mean[rows] * span
        excess = np.maximum(
            self.vmr[rows] - 1 + span / self.periods[rows] + mean * np.expm1(self.drift), 1e-6
        )
        return np.maximum(mean / excess, 1e-100)[:, None], excess[:, None]


def _pooled_vmr(history: Floats, weights: Floats, mean: Floats) -> Floats:
    """Each part's ratio, pulled toward that of all the parts as far as sampling noise explains the gap."""
    exposure = weights.sum(axis=1)
    freedom = exposure**2 / (weights**2).sum(axis=1) - 1
    known = (mean * exposure > 1) & (freedom > 0.5)
    if not known.any():
        return np.ones(mean.size)
    freedom = freedom[known]
    variance = (weights * (history - mean[:, None]) ** 2).sum(axis=1)[known] / exposure[known]
    own = variance * (1 + 1 / freedom) / mean[known]
    centre = max(float(np.exp(np.average(np.log(np.maximum(own, 0.1)) + 1 / freedom, weights=freedom))), 1.0)
    noise = 2 * centre**2 / freedom
    signal = max(float(np.mean((own - centre) ** 2 - noise)), 0)
    vmr = np.full(mean.size, centre)
    vmr[known] += (own - centre) * signal / (signal + noise)
    return np.asarray(np.maximum(vmr, 1))
