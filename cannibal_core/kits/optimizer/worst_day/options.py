"""What can be bought for a deployment, and the exact risk of any choice on each day.

With D the aircraft that are down for parts, and b the shortages of the parts that cannot be cannibalized::

    R(d) = -log P(D <= d) = -log P(b_1 + b_2 + ... <= d) + the other parts' own risks at d
    risk = -log of the sum over d of w(d) exp(-R(d))

Without maintenance w is 1 at the number of spare aircraft, and the risk is that R.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from cannibal_core.checks import Bools, Floats, Ints
from cannibal_core.kits.optimizer.problem import RISK, Limits, Options, Solution

#: A chance that underflows counts as this, so that its risk is finite.
LEAST_CHANCE = 1e-300


@dataclass(frozen=True, eq=False)
class DailyOptions:
    """Part i's options run from ``starts[i]`` to ``starts[i + 1]``, in rising quantity.

    ========  ======================================================================================
    weights   w(d) for each d that has any. They run up to the number of spare aircraft
    alone     -log P(the part alone grounds at most d), by those d, option and day
    pooled    The parts that cannot be cannibalized, whose shortages b add up
    shortage  P(b = j), by j from 0 to the spare aircraft, option of a pooled part, and day
    ========  ======================================================================================
    """

    starts: Ints
    cost: Floats
    weights: Floats
    alone: Floats
    pooled: Bools
    shortage: Floats
    load: Floats | None = None

    @cached_property
    def outlay(self) -> Options:
        """The options with their cost and loads, and no risk."""
        return Options(self.starts, self.cost, np.zeros(self.cost.size), self.load)

    @cached_property
    def is_pooled(self) -> Bools:
        """For each option."""
        return self.pooled[self.outlay.part]

    @property
    def days(self) -> int:
        return int(self.alone.shape[2])

    @property
    def counts(self) -> Ints:
        """The d of each of the ``weights``."""
        return np.arange(len(self.shortage))[-self.weights.size :]

    @property
    def has_maintenance(self) -> bool:
        return self.weights.size > 1

    @property
    def shares_risk(self) -> bool:
        """Whether the parts' own risks add up to less than R. Not with one pooled part, or none to spare."""
        return bool(self.pooled.sum() > 1 and len(self.shortage) > 1)

    def holes(self, options: Ints) -> Floats:
        """``shortage`` for any options. Those of a part that can be cannibalized add none."""
        is_pooled = self.is_pooled[options]
        holes = self.no_holes(options.size)
        holes[:, is_pooled] = self.shortage[:, self._place_in_pool[options[is_pooled]]]
        return holes

    def no_holes(self, count: int) -> Floats:
        """The distribution of the shortages of no parts at all, so many times over."""
        certain = np.zeros((len(self.shortage), count, self.days))
        certain[0] = 1
        return certain

    def own_risks(self, options: Ints) -> Floats:
        """What these options add to each R, beside their ``holes``."""
        return self.alone[:, options] * ~self.is_pooled[options, None]

    def pool_risks(self, holes: Floats) -> Floats:
        """What so many holes in all add to each R."""
        return risk_of(holes.cumsum(axis=0)[self.counts])

    def all_holes(self, choices: Ints) -> Floats:
        """The distribution of the holes of each row of ``choices``, which has options of any parts."""
        of_pool = choices[:, self.is_pooled[choices[0]]]
        varies = (of_pool != of_pool[0]).any(axis=0)
        total = self.no_holes(1)
        for options in [*of_pool[:1, ~varies].T, *of_pool[:, varies].T]:
            total = added(total, self.shortage[:, self._place_in_pool[options]])
        return np.broadcast_to(total, (len(total), len(choices), self.days))

    def down_risks(self, choices: Ints) -> Floats:
        """R by d, row of ``choices`` and day."""
        of_others = self.alone[:, choices[:, ~self.pooled]].sum(axis=2)
        return np.asarray(of_others + self.pool_risks(self.all_holes(choices)))

    def best_of(self, limits: Limits, choices: Ints) -> Solution:
        """The first of the best rows of ``choices`` by their exact risk. One must be within the limits."""
        outlay = self.outlay.figures(choices.ravel())[:RISK].reshape(RISK, *choices.shape).sum(axis=2)
        totals = np.vstack([outlay, mixed_risk(self.weights, self.down_risks(choices)).T])
        values = np.where(limits.met_by(totals), limits.value(totals), np.inf)
        best = int(values.argmin())
        return Solution(choices[best], float(values[best]), 0.0)

    def worth_having(self) -> Bools:
        """An option is not, where the part's next quantity costs no more and has no more of any load."""
        next_is_as_good = (np.diff(self.outlay.part) == 0) & (np.diff(self.cost) <= 0)
        if self.load is not None:
            next_is_as_good &= (np.diff(self.outlay.loads) <= 0).all(axis=0)
        return ~np.append(next_is_as_good, False)

    def keeping(self, keep: Bools) -> "DailyOptions":
        """Some of the options. Each part must keep one."""
        if keep.all():
            return self
        kept = self.outlay.only(np.flatnonzero(keep))
        alone, shortage = self.alone[:, keep], self.shortage[:, keep[self.is_pooled]]
        return replace(
            self, starts=kept.starts, cost=kept.cost, load=kept.load, alone=alone, shortage=shortage
        )

    def on(self, days: Ints) -> "DailyOptions":
        return replace(self, alone=self.alone[:, :, days], shortage=self.shortage[:, :, days])

    @cached_property
    def _place_in_pool(self) -> Ints:
        return np.cumsum(self.is_pooled) - 1


def mixed_risk(weights: Floats, risks: Floats) -> Floats:
    """-log of the sum of w(d) exp(-R(d)), where d runs along the first axis. It never underflows.

    >>> float(np.exp(-mixed_risk(np.array([0.2, 0.7]), -np.log([0.5, 0.9]))).round(6))
    0.73
    """
    least = risks[-1]  # R falls as more aircraft may be down.
    if weights.size == 1:
        return np.asarray(least - np.log(weights[0]))
    return np.asarray(least + risk_of(np.tensordot(weights, np.exp(least - risks), axes=1)))


def added(first: Floats, second: Floats) -> Floats:
    """The distribution of the sum of two shortages, as far as the spare aircraft: along the first axis."""
    total = first[0] * second
    for units in range(1, len(first)):
        total[units:] += first[units] * second[:-units]
    return np.asarray(total)


def risks_of_pairs(first: Floats, second: Floats, counts: Ints) -> Floats:
    """-log P(two shortages add up to at most d), by d in ``counts``, entry of each of the two, and day."""
    exactly, at_most = first.transpose(2, 1, 0), second.cumsum(axis=0).transpose(2, 0, 1)
    chances = [exactly[:, :, : d + 1] @ at_most[:, d::-1] for d in counts.tolist()]
    return risk_of(np.moveaxis(np.array(chances), 1, -1))


def risk_of(chance: Floats) -> Floats:
    return np.asarray(np.abs(np.log(np.clip(chance, LEAST_CHANCE, 1))))
