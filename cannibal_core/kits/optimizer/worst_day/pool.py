"""The parts that cannot be cannibalized, as one class of the knapsack.

Each of their shortages grounds an aircraft, so they share the d aircraft that may be down:

    their part of R(d) = -log P(b_1 + b_2 + ... <= d)

That is no sum over parts. So the knapsack gets whole choices for the pool, each with its exact risk, as the
options of a single part.
"""

import numpy as np

from cannibal_core.checks import Floats, Ints
from cannibal_core.kits.optimizer.problem import Options
from cannibal_core.kits.optimizer.worst_day.mixes import Mix
from cannibal_core.kits.optimizer.worst_day.options import DailyOptions


class Pool:
    """A knapsack of the other parts, and then one part whose options are the rows of ``choices``.

    Each row has an option for each pooled part. ``holes`` is their distribution, where that is known already.
    """

    def __init__(self, daily: DailyOptions, mix: Mix, choices: Ints, holes: Floats | None = None) -> None:
        self._pooled, self._choices = daily.pooled, choices
        self._other_options = np.flatnonzero(~daily.is_pooled)
        others = daily.outlay.only(self._other_options)
        holes = daily.all_holes(choices) if holes is None else holes
        of_pool = mix.of(daily.pool_risks(holes)) + mix.offset

        def with_pool(figures: Floats) -> Floats:
            return np.concatenate([figures[self._other_options], figures[choices].sum(axis=1)])

        self.options = Options(
            starts=np.append(others.starts, others.cost.size + len(choices)),
            cost=with_pool(daily.cost),
            risk=np.vstack([mix.of(daily.alone[:, self._other_options]), of_pool]),
            load=None if daily.load is None else with_pool(daily.load),
        )

    def first(self, choice: Ints) -> Ints:
        """In the knapsack: the other parts as in this whole ``choice``, with the first row for the pool."""
        others = np.searchsorted(self._other_options, choice[~self._pooled])
        return np.append(others, self._other_options.size)

    def whole(self, chosen: Ints) -> Ints:
        """From a choice in the knapsack, the choice among the ``DailyOptions``."""
        choice = np.empty(self._pooled.size, dtype=np.int64)
        choice[~self._pooled] = self._other_options[chosen[:-1]]
        choice[self._pooled] = self._choices[chosen[-1] - self._other_options.size]
        return choice
