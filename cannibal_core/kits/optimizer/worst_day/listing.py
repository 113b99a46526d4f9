"""Every choice for a few parts that could be part of a better kit. With them all, the search is exact.

The parts are settled one at a time. Shortages are independent and never negative, so

    P(settled + unsettled <= d)  <=  P(settled <= d) x product over the unsettled of P(b <= d)

The settled parts' exact risk and the others' separate risks therefore add up to a lower bound. A partial
choice is dropped when that bound passes a limit, or the Lagrangian sum of the limits.
"""

import numpy as np

from cannibal_core.checks import Bools, Floats, Ints
from cannibal_core.kits.optimizer.problem import RISK
from cannibal_core.kits.optimizer.worst_day.mixes import Mix
from cannibal_core.kits.optimizer.worst_day.options import DailyOptions, added, risks_of_pairs

#: More parts always have too many choices, so they are not begun.
_MOST_PARTS = 12
#: The most probabilities that settling one part may work out.
_MOST_CHANCES = 20_000_000
#: Room for the rounding of the sums, as a share of each limit.
_ROUNDING = 1e-9


def promising_choices(
    daily: DailyOptions, mix: Mix, listed: Bools, most: Floats, multipliers: Floats
) -> tuple[Ints, Floats] | None:
    """The choices for the ``listed`` parts with which a kit could keep within ``most``, and their holes.

    ``multipliers`` weigh the totals, and are 0 where there is no limit. ``None`` means too many choices.
    """
    if listed.sum() > _MOST_PARTS:
        return None
    every_option, part_of = np.arange(daily.cost.size), daily.outlay.part
    most = most * (1 + _ROUNDING)
    allowance = multipliers @ np.where(multipliers > 0, most, 0.0)
    # The last row of each of these is the Lagrangian sum.
    figures = mix.separate(daily).figures(every_option)
    figures = np.vstack([figures, multipliers @ figures])
    least_of_part = np.minimum.reduceat(figures, daily.starts[:-1], axis=1)
    slack = np.append(most, allowance) - least_of_part.sum(axis=1)
    is_possible = (figures - least_of_part[:, part_of] <= slack[:, None]).all(axis=0)

    beside_holes = mix.options(daily, daily.own_risks(every_option))
    choices = np.zeros((1, 0), dtype=np.int64)
    settled, holes = np.zeros((most.size, 1)), daily.no_holes(1)
    highest_cost = np.maximum.reduceat(daily.cost * is_possible, daily.starts[:-1])
    dearest_first = np.flatnonzero(listed)[np.argsort(-highest_cost[listed], kind="stable")]
    for part in dearest_first.tolist():
        options = np.flatnonzero(is_possible & (part_of == part))
        if holes.size * options.size > _MOST_CHANCES:
            return None
        slack = slack + least_of_part[:, part]
        parent, which = np.divmod(np.arange(len(choices) * options.size), max(options.size, 1))
        own_holes = daily.holes(options)
        settled = settled[:, parent] + beside_holes.figures(options)[:, which]
        totals = settled.copy()
        totals[RISK:] += mix.of(risks_of_pairs(holes, own_holes, daily.counts)).reshape(-1, daily.days).T
        kept = (totals <= slack[:-1, None]).all(axis=0) & (multipliers @ totals <= slack[-1])

        parent, which = parent[kept], which[kept]
        choices = np.column_stack([choices[parent], options[which]])
        settled, holes = settled[:, kept], added(holes[:, parent], own_holes[:, which])
    return np.sort(choices, axis=1), holes
