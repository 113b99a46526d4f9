"""How much flying a kit has to cover, part by part."""

from dataclasses import dataclass

import numpy as np

from cannibal_core.checks import Bools, Floats, Ints


@dataclass(frozen=True, eq=False)
class Exposure:
    """The flying whose failures are not yet made good, with a row a part and a column a moment.

    A failed unit is ``repaired`` on base or else ``resupplied``. With a base repair share rho::

        exposure = rho repaired + (1 - rho) resupplied

    The unit is the ``Demand``'s: flying hours in a deployment, and else days of peacetime flying.
    """

    repaired: Floats
    resupplied: Floats

    @classmethod
    def without_support(cls, flown: Floats, fast_repair: Bools) -> "Exposure":
        """The memo's emergency after so much flying: nothing comes back but what fast repair mends.

        >>> Exposure.without_support(np.array([15.0, 30.0]), np.array([False, True])).repaired.tolist()
        [[15.0, 30.0], [0.0, 0.0]]
        """
        everything = np.broadcast_to(flown, (fast_repair.size, flown.size))
        return cls(np.where(fast_repair[:, None], 0.0, everything), everything)

    @property
    def moments(self) -> int:
        return int(self.repaired.shape[1])

    @property
    def depends_on_share(self) -> Bools:
        """The parts for which it matters which way a failed unit goes."""
        return np.asarray((self.repaired != self.resupplied).any(axis=1))

    def at(self, moments: Ints | slice) -> "Exposure":
        """Some of the moments."""
        return Exposure(self.repaired[:, moments], self.resupplied[:, moments])

    def at_share(self, share: Floats) -> Floats:
        """The exposure by part and moment, with this rho for each part."""
        return share[:, None] * self.repaired + (1 - share[:, None]) * self.resupplied

    def peak(self) -> "Exposure":
        """One moment that is at least as bad as each of these."""
        return Exposure(self.repaired.max(axis=1, keepdims=True), self.resupplied.max(axis=1, keepdims=True))
