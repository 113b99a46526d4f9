"""A choice of one option for each part, and the limits on its totals."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from cannibal_core.checks import Floats, Ints


@dataclass(frozen=True, eq=False)
class Options:
    """Part i's options run from ``starts[i]`` to ``starts[i + 1]``.

    ``load`` is a third total that may be limited, such as weight.
    """

    starts: Ints
    cost: Floats
    risk: Floats
    load: Floats | None = None

    @cached_property
    def part(self) -> Ints:
        return np.repeat(np.arange(self.starts.size - 1), np.diff(self.starts))

    def money(self, toll: float) -> Floats:
        """The cost with a ``toll`` on each unit of load."""
        return self.cost if self.load is None else self.cost + toll * self.load

    def figures(self, options: Ints) -> Floats:
        """Three rows: the cost, load and risk of these options."""
        load = np.zeros(options.size) if self.load is None else self.load[options]
        return np.array([self.cost[options], load, self.risk[options]])

    def totals(self, choice: Ints) -> Floats:
        return np.array([math.fsum(row) for row in self.figures(choice).tolist()])


COST, LOAD, RISK = range(3)


@dataclass(frozen=True)
class Limits:
    """Exactly one of ``cost`` and ``risk`` is limited, and the other is made as small as can be."""

    cost: float = math.inf
    load: float = math.inf
    risk: float = math.inf

    @property
    def aim(self) -> int:
        return COST if self.cost == math.inf else RISK

    @property
    def most(self) -> Floats:
        """The three limits, with room for the rounding of a sum that meets one exactly."""
        return np.asarray(np.multiply([self.cost, self.load, self.risk], 1 + 1e-12))


@dataclass(frozen=True)
class Solution:
    """``value`` is the total that was made small, and no choice within the limits goes below ``bound``."""

    choice: Ints
    value: float
    bound: float

    @property
    def proven(self) -> bool:
        return self.bound >= self.value
