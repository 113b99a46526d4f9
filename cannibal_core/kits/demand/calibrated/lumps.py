"""The forecast for lumpy parts: a chance of any demand, and a size whose log has Student's t distribution."""

from dataclasses import dataclass
from functools import cache

import numpy as np
import scipy

from cannibal_core.checks import Floats, Ints
from cannibal_core.kits.demand.calibrated.regimes import Regimes

_FREEDOMS = 2.0 ** np.arange(1, 8.01, 0.125)
_PRIOR_FREEDOMS = 2.0 ** np.arange(1, 7)
_Z99 = 2.326
_ASINH = np.linspace(-12, 12, 2401)


@dataclass(frozen=True)
class Lumps:
    """``centre`` and ``variance`` are of a log size, and ``doubt`` is the variance of that centre.

    ``periods`` is how many periods the chance of demand rests on. ``wildness`` is one over the most degrees
    of freedom that any amount of history leaves: 0 where sizes are lognormal.
    """

    chance: Floats
    periods: Floats
    centre: Floats
    variance: Floats
    doubt: Floats
    freedom: Floats
    wildness: float = 0

    @classmethod
    def fit(cls, history: Floats, price: Floats, regimes: Regimes, fading: Floats, lead: float) -> "Lumps":
        """``lead`` is how many periods ahead the emergency is."""
        occurs = history > 0
        spans = regimes.a + regimes.b + regimes.since(fading)
        chance = (regimes.begins * (regimes.a + regimes.since(occurs * fading)) / spans).sum(axis=1)
        chance += (1 - chance) * min(regimes.waking * lead, 0.5) * ~occurs.any(axis=1)
        periods = 1 / (regimes.begins / spans).sum(axis=1)
        return cls(chance, periods, *_sizes(np.log(np.maximum(history, 1)), occurs * fading, np.log(price)))

    def tail(self, rows: Ints, span: Floats, units: Floats) -> Floats:
        """P(demand > units) over ``span`` periods, with a row for each of ``rows``.

        The total of several lumps is a lump with the same mean and variance. Far out, one large lump among
        ordinary ones is likelier than that allows, and then sets the tail.
        """
        p, periods, centre, variance, doubt, freedom = (
            x[rows, None]
            for x in (self.chance, self.periods, self.centre, self.variance, self.doubt, self.freedom)
        )
        freedom, shrink = 1 / (1 / freedom + self.wildness), 1 - 2 * self.wildness
        m, gammaln, misses = span[:, None], scipy.special.gammaln, (1 - p) * periods
        some = -np.expm1(gammaln(misses + m) - gammaln(misses) - gammaln(periods + m) + gammaln(periods))
        some = np.maximum(some, 1e-100)
        lumps = np.maximum(m * p / some, 1e-9)
        square = m * p * ((1 - p) * (periods + m) / (periods + 1) + m * p) / some
        total = np.log1p(np.expm1(variance) / lumps + np.maximum(square / lumps**2 - 1, 0))
        middle = centre + np.log(lumps) + (variance - total) / 2
        tail = some * _student_tail(freedom, (np.log(units + 0.5) - middle) / np.sqrt(total * shrink + doubt))
        if (span > 1 + 1e-9).any():
            others = np.maximum(lumps - 1, 0) * np.exp(centre)
            rest = np.log(np.maximum(units + 0.5 - others, 0.5))
            one = _student_tail(freedom, (rest - centre) / np.sqrt(variance * shrink + doubt))
            tail = np.maximum(
                tail, some * np.minimum(np.maximum(lumps, 1) * one, np.maximum(one, 0.01)) * (m > 1)
            )
        return np.asarray(np.where(units > 0, tail, some))

    def log_pmf(self, rows: Ints, units: Floats) -> Floats:
        """The log chance of these units in one period."""
        logs = np.repeat(np.log1p(-self.chance[rows, None]), units.shape[1], axis=1)
        some = np.nonzero(units)
        tails = self.tail(rows[some[0]], np.ones(some[0].size), units[some][:, None] - [1, 0])
        logs[some] = np.log(np.maximum(tails[:, 0] - tails[:, 1], 1e-300))
        return logs


def _line(x: Floats, y: Floats, weights: Floats) -> Floats:
    """A weighted regression line at every x, with its slope shrunk as far as it may be noise."""
    x = x - np.average(x, weights=weights)
    level, spread = np.average(y, weights=weights), weights @ x**2
    if spread < 1e-9:
        return np.full(x.size, level)
    slope = (weights * x) @ (y - level) / spread
    noise = (weights * x * (y - level)) @ (weights * x * (y - level)) / spread**2
    return np.asarray(level + x * slope * slope**2 / (slope**2 + noise + 1e-300))


def _sizes(logs: Floats, weights: Floats, log_price: Floats) -> tuple[Floats, Floats, Floats, Floats]:
    """Each part's centre, variance, doubt and degrees of freedom, under priors learnt from all the parts.

    The prior centre follows the price, since cheap parts go in packs, and the prior variance the centre.
    """
    count = weights.sum(axis=1)
    seen = count > 0
    if not seen.any():
        return np.zeros(count.size), np.ones(count.size), np.ones(count.size), np.full(count.size, 2.0)
    safe = np.where(seen, count, 1)
    mean = (weights * logs).sum(axis=1) / safe
    squares = (weights * (logs - mean[:, None]) ** 2).sum(axis=1)
    freedom = np.maximum(count - (weights**2).sum(axis=1) / safe, 0)
    within = (squares.sum() + 0.25) / (freedom.sum() + 1)
    expected = np.maximum(_line(log_price, mean, count / (count + 1)), 0)
    between = max(
        float(np.average((mean - expected) ** 2 - within / safe, weights=count / (count + 1))), within / 4
    )
    pull = count * between / (count * between + within)

    level = np.log1p(expected + pull * (mean - expected))
    typical = np.full(count.size, within)
    if freedom.sum() > 1:
        own = squares / np.maximum(freedom, 1e-9)
        typical = np.maximum(_line(level, own, freedom / (freedom + 4)), within / 4)
    # Sizes are whole units, which blurs a small one.
    squares = squares + freedom * np.exp(-2 * mean) / 12
    nu, gammaln = _PRIOR_FREEDOMS[:, None], scipy.special.gammaln
    scale = nu * typical
    fits = gammaln((nu + freedom) / 2) - gammaln(nu / 2) + nu / 2 * np.log(scale)
    fits = (fits - (nu + freedom) / 2 * np.log(scale + squares)).sum(axis=1) - np.log(_PRIOR_FREEDOMS)
    prior = _PRIOR_FREEDOMS[fits.argmax()]
    variance = (prior * typical + squares) / (prior + freedom)
    doubt = 1 / (1 / between + count / variance)
    # A part that has had no demand may turn out like any other: match the top 1% of all the sizes.
    top = np.quantile((np.log(np.exp(logs) + 0.5) - expected[:, None])[weights > 0], 0.99) / _Z99
    doubt = np.where(seen, doubt, np.maximum(doubt, top**2 - variance))
    return expected + doubt * count / variance * (mean - expected), variance, doubt, prior + freedom


@cache
def _student_table() -> Floats:
    return np.asarray(np.log(np.maximum(scipy.special.stdtr(_FREEDOMS[:, None], -np.sinh(_ASINH)), 1e-300)))


def _student_tail(freedom: Floats, z: Floats) -> Floats:
    """P(t > z), from a table: scipy's own function would take most of the model's time."""
    row = np.clip(np.round(8 * np.log2(freedom) - 8), 0, _FREEDOMS.size - 1).astype(np.int64)
    place = np.clip((np.arcsinh(z) - _ASINH[0]) / (_ASINH[1] - _ASINH[0]), 0, _ASINH.size - 1.001)
    column = place.astype(np.int64)
    table, index = _student_table().ravel(), row * _ASINH.size + column
    low = table[index]
    return np.asarray(np.exp(low + (place - column) * (table[index + 1] - low)))
