"""Fitting the forecast by going back through the history (equations 10 and 11).

At each of several points, both rivals are fitted to the periods before it and scored on the year after it:
a kit is bought once and then kept. The scores weigh the settings, and each part's blend of the two rivals.
"""

from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
import scipy

from cannibal_core.checks import Floats, Ints
from cannibal_core.errors import RangeError
from cannibal_core.kits.demand.calibrated.averaging import TINY, mixing_share, posterior
from cannibal_core.kits.demand.calibrated.correction import Trial, find_correction
from cannibal_core.kits.demand.calibrated.counts import Counts, fit_counts
from cannibal_core.kits.demand.calibrated.forecast import Forecast
from cannibal_core.kits.demand.calibrated.lumps import Lumps, fit_lumps
from cannibal_core.kits.demand.calibrated.outcomes import Outcomes
from cannibal_core.kits.demand.calibrated.regimes import find_regimes
from cannibal_core.kits.demand.priors import NO_DEMAND

#: Two periods to fit a variance to, and two to score it on.
FEWEST_PERIODS = 4

#: The replay's points, evenly spaced from a quarter of the way in. With fewer, it matters where they fall.
_POINTS = 12
#: A point's weight in the correction is this power of its length, since a later one is more like the present.
_RECENCY = 2
#: The most parts that weigh the settings and the correction. More would add only time.
_SAMPLE = 1500
#: No period's demand is taken to pass this many times the table's largest. A log-t size would have no mean.
_HEADROOM = 10
#: Every price is raised by this share of the mean price, so that a free part is only very cheap.
_LEAST_PRICE = 1e-4
#: The weight of a score. A part's periods are not independent, so in full they would be too sure.
_CREDIT = 1 / 2
_DAYS_A_YEAR = 365.25

#: The settings that are averaged over, all equally likely at first. Each runs from none to a great deal.
_FADES = np.array([0.0, 2, 6])  # The times that a period's weight halves over the whole history.
_DRIFTS = np.array([0, 0.06, 0.18, 0.54])  # The variance that a year adds to the log of a rate.
_HEAVINESSES = np.array([0, 1 / 16, 1 / 8, 1 / 5])  # One over the degrees of freedom of a log size.
#: The shortest half-life, in periods. With less, one period would be the whole history.
_SHORTEST_HALF_LIFE = 2


@dataclass(frozen=True)
class _Settings:
    counts_fade: float
    drift: float
    lumps_fade: float
    heaviness: float


class _Point:
    """A point of the replay: the ``past`` before period ``cut``, and the year ``ahead`` of it."""

    def __init__(self, history: Floats, price: Floats, cut: int, year: int) -> None:
        self.past, self.ahead = history[:, :cut], history[:, cut : cut + year]
        self.log_price = np.log(price)
        self.periods, self.year = history.shape[1], year
        #: The mean number of periods to the emergency, which is any of those ahead.
        self.lead = ((self.ahead.shape[1] or year) + 1) / 2
        self.regimes = find_regimes(np.minimum(self.past, 1))

    def counts(self, fade: float) -> Counts:
        return fit_counts(self.past, self.regimes, self._fading(fade))

    def lumps(self, fade: float) -> Lumps:
        return fit_lumps(self.past, self.log_price, self.regimes, self._fading(fade), self.lead)

    def with_drift(self, counts: Counts, drift: float) -> Counts:
        return replace(counts, drift=drift * self.lead / self.year)

    def forecast(self, settings: _Settings, evidence: Floats) -> Forecast:
        """The forecast from this point, uncorrected, given each part's evidence so far that it is lumpy."""
        counts = self.with_drift(self.counts(settings.counts_fade), settings.drift)
        lumps = _with_heaviness(self.lumps(settings.lumps_fade), settings.heaviness)
        ceiling = _HEADROOM * max(float(self.past.max()), 1)
        return Forecast(counts, lumps, _lumpy(evidence, self.regimes.silent), ceiling)

    def _fading(self, fade: float) -> Floats:
        age = np.arange(self.past.shape[1])[::-1]
        return np.asarray(0.5 ** (age * min(fade / self.periods, 1 / _SHORTEST_HALF_LIFE)))


def fit_forecast(history: Floats, price: Floats, period_days: float) -> Forecast:
    """The forecast of these parts, for an emergency in the coming year.

    ``history`` is x: units, with a row for each part and a column for each period, oldest first. A fraction
    of a unit counts as that chance of one more. ``price`` is c, in any currency, and may be 0.

    >>> forecast = fit_forecast(np.array([[3.0, 5, 4, 4] * 6, [0, 9, 0] * 8]), np.array([20.0, 5]), 30)
    >>> forecast.tails(np.arange(2), np.array([30.0, 30]), np.array([0, 20])).round(1).tolist()
    [[1.0, 0.0], [0.4, 0.0]]
    """
    periods = history.shape[1]
    if periods < FEWEST_PERIODS:
        raise RangeError(
            f"The history has {periods} period{'s' * (periods != 1)}, and the calibrated model needs "
            f"{FEWEST_PERIODS} or more. Add periods. With demand_model set to memo it runs, but so short a "
            "log lacks many parts that can fail, and its kit keeps far less than it promises."
        )
    if not history.any():
        raise RangeError(NO_DEMAND)
    price = price / (price.mean() or 1) + _LEAST_PRICE
    year = max(round(_DAYS_A_YEAR / period_days), 1)
    first = max(periods // 4, FEWEST_PERIODS // 2)
    cuts = np.unique(np.linspace(first, periods, _POINTS + 1).round().astype(int)).tolist()
    scored = [period for cut in cuts for period in range(cut, min(cut + year, periods))]
    repeats = len(scored) / len(set(scored))

    sample = _sample(history, price)
    sampled = [_Point(history[sample], price[sample], cut, year) for cut in cuts[:-1]]
    settings = _average_settings(sampled, repeats)

    today = _Point(history, price, periods, year)
    evidence = np.zeros(len(history))
    trials = []
    for cut, next_cut in pairwise(cuts):
        point = _Point(history, price, cut, year)
        forecast = point.forecast(settings, evidence)
        counted = _like_today(point.regimes.silent[sample], today.regimes.silent[sample])
        trials.append(Trial(forecast, Outcomes.of(point.ahead[sample]), counted, weight=cut**_RECENCY))
        followed = Outcomes.of(history[:, cut:next_cut])
        gain = followed.score(forecast.lumps) - followed.score(forecast.counts)
        evidence = evidence + gain * (1 - point.regimes.silent)

    factor, slope = find_correction(trials, sample, price[sample], repeats)
    return replace(today.forecast(settings, evidence), period_days=period_days, factor=factor, slope=slope)


def _sample(history: Floats, price: Floats) -> Ints:
    """All the rows, or of a long list ``_SAMPLE`` at most, evenly spaced in the order of price.

    Equal prices are put in order by when they had demand, so neither its size nor the rows' order matters.
    """
    timing = np.minimum(history, 1) @ np.sqrt(np.arange(history.shape[1]) + 1)
    spacing = -(-len(history) // _SAMPLE)
    return np.lexsort((timing, price))[::spacing]


def _with_heaviness(lumps: Lumps, heaviness: float) -> Lumps:
    return replace(lumps, sizes=replace(lumps.sizes, heaviness=heaviness))


def _average_settings(points: list[_Point], repeats: float) -> _Settings:
    """Equation 10: the settings' posterior means, where either rival may be the one that serves a part."""
    parts = len(points[0].past)
    of_counts = np.zeros((_FADES.size, _DRIFTS.size, parts))
    of_lumps = np.zeros((_FADES.size, _HEAVINESSES.size, parts))
    for point in points:
        outcomes = Outcomes.of(point.ahead)
        for index, fade in enumerate(_FADES):
            counts, lumps = point.counts(fade), point.lumps(fade)
            of_counts[index] += [outcomes.score(point.with_drift(counts, drift)) for drift in _DRIFTS]
            of_lumps[index] += [outcomes.score(_with_heaviness(lumps, each)) for each in _HEAVINESSES]

    # The axes are the fields of _Settings, and then the parts.
    of_either = np.logaddexp(of_counts[:, :, None, None] / repeats, of_lumps / repeats)
    belief = posterior(_CREDIT * of_either.sum(axis=-1))
    grids = np.meshgrid(_FADES, _DRIFTS, _FADES, _HEAVINESSES, indexing="ij")
    return _Settings(*(float((belief * grid).sum()) for grid in grids))


def _lumpy(evidence: Floats, silent: Floats) -> Floats:
    """Equation 11: each part's weight on lumps. It is 1 for a silent part, since only lumps let it wake."""
    share = mixing_share(evidence, counted=1 - silent)
    own = scipy.special.expit(scipy.special.logit(share) + _CREDIT * evidence)
    return np.asarray(silent + (1 - silent) * own)


def _like_today(silent_then: Floats, silent_today: Floats) -> Floats:
    """Each part's weight in a trial. The parts silent then count for only as many as are silent today."""
    still_silent = silent_today.sum() / (silent_then.sum() + TINY)
    return np.asarray(1 - silent_then * (1 - still_silent))
