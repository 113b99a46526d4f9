"""Equation 5: the chance g(k) that k units of a part, with the peacetime stock on hand, meet its demand.

::

    g(k) = sum over the cases of  weight x  sum over x of  P(X = x) P(demand <= k + x)

A case is one demand rate with one base repair share, and X is the peacetime units on hand. This is the sum as
the memo writes it. The engine uses ``batched``, which does it for many parts at once and is tested against
this.
"""

import numpy as np

from cannibal_core.checks import Floats
from cannibal_core.kits.demand.exposure import Exposure
from cannibal_core.kits.demand.parts import Demand
from cannibal_core.kits.rates.shelf import on_hand


def part_rate(demand: Demand, exposure: Exposure, part: int, units: int) -> Floats:
    """g(k) for so many ``units`` of one part, at each moment of the ``exposure``.

    >>> from cannibal_core.kits import KitModel, Parts
    >>> demand = KitModel(Parts(part=["Pump"], unit_cost=[1500], war_demand=[2.5])).demand
    >>> part_rate(demand, demand.emergency(), part=0, units=5).round(3).tolist()
    [0.958]
    """
    cases = demand.cases(np.array([part]), by_share=np.array([True]))
    shelf = on_hand(cases, int(demand.table.stock[part]), int(demand.table.deployable[part]))
    x = shelf.fewest + np.arange(len(shelf.chances))
    g = np.zeros(exposure.moments)
    for weight, mean, chance_of_x in zip(cases.weight, cases.mean(exposure), shelf.chances.T, strict=True):
        met = demand.tails(np.full(mean.size, part), mean, units + x).lower
        g += weight * (met @ chance_of_x)
    return g
