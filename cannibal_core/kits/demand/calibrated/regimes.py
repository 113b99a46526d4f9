"""Parts that start or die midway: each may have one break in how often it is demanded."""

from dataclasses import dataclass

import numpy as np
import scipy

from cannibal_core.checks import Floats, Ints

_CUTS = 24


@dataclass(frozen=True)
class Regimes:
    """``begins`` is the chance that each part's present regime began at each of the periods ``cuts``.

    ``a`` and ``b`` are the beta prior of a period's chance of demand. ``waking`` is what each period ahead
    adds to that chance, for a part that has had no demand yet.
    """

    cuts: Ints
    begins: Floats
    a: float
    b: float
    waking: float

    @property
    def current(self) -> Floats:
        """The chance that the periods from each cut to the next belong to the present regime."""
        return np.cumsum(self.begins, axis=1)

    def since(self, values: Floats) -> Floats:
        """The sums of ``values`` from each cut on."""
        return np.cumsum(np.add.reduceat(values, self.cuts, axis=-1)[..., ::-1], axis=-1)[..., ::-1]


def mixing_share(evidence: Floats) -> float:
    """The share of cases that follow the second of two models, from each case's log likelihood ratio."""
    low, high = 0.0, 1.0
    for _ in range(14):
        share = (low + high) / 2
        members = scipy.special.expit(evidence + scipy.special.logit(share)).sum()
        low, high = (share, high) if (members + 0.5) / (evidence.size + 1) > share else (low, share)
    return (low + high) / 2


def find_regimes(history: Floats) -> Regimes:
    periods = history.shape[1]
    seen = np.cumsum(history > 0, axis=1)
    total = seen[:, -1:]
    mean = (total.sum() + 0.5) / (history.size + 1)
    excess = (np.var(total) / (periods * mean * (1 - mean)) - 1) / max(periods - 1, 1)
    # The prior is never worth more than the history itself: one table cannot show that all parts are alike.
    strength = float(np.clip(1 / max(excess, 1e-9) - 1, 0.2, periods))
    a, b = float(mean * strength), float((1 - mean) * strength)

    gammaln, n = scipy.special.gammaln, np.arange(periods + 1)
    hit, miss, both = (
        gammaln(a + n) - gammaln(a),
        gammaln(b + n) - gammaln(b),
        gammaln(a + b + n) - gammaln(a + b),
    )
    cuts = np.unique(np.linspace(1, periods - 1, _CUTS).round().astype(int))
    early = seen[:, cuts - 1]
    late: Ints = total - early
    evidence = hit[early] + miss[cuts - early] - both[cuts] + hit[late] + miss[periods - cuts - late]
    evidence -= both[periods - cuts] + hit[total] + miss[periods - total] - both[periods] + np.log(cuts.size)
    peak = evidence.max(axis=1, keepdims=True)
    overall = peak + np.log(np.exp(evidence - peak).sum(axis=1, keepdims=True))
    share = mixing_share(overall)
    broken = scipy.special.expit(overall + scipy.special.logit(share))
    begins = np.hstack([1 - broken, broken * np.exp(evidence - overall)])

    # How much more the parts that were silent in the first half came to be demanded than the prior foretold,
    # less one standard error.
    half = periods // 2
    silent, later = seen[:, half - 1] == 0, periods - half
    found = (total[silent].sum() - np.sqrt((total[silent] ** 2).sum())) / (later * (silent.sum() + 1))
    waking = max(found - a / (strength + half), 0) / ((later + 1) / 2)
    return Regimes(np.append(0, cuts), begins, a, b, float(waking))
