"""A bound for a large pool. Where many aircraft may be down, its parts' separate risks give hardly any.

For any s from 0 to 1, the event b_1 + b_2 + ... <= d has s^(b_1 + b_2 + ... - d) >= 1. So (Chernoff)

    the pool's part of R(d)  >=  sum over its parts of -log E[s^b; b <= d]  -  d log(1 / s)

That adds up over the parts, and s = 1 gives their separate risks. It holds for every s, so each day enters
the knapsack twice: with s = 1, and with the s that is best for Poisson shortages.
"""

from dataclasses import replace

import numpy as np

from cannibal_core.checks import Ints
from cannibal_core.kits.optimizer.marginal import marginal_path
from cannibal_core.kits.optimizer.problem import COST, Limits
from cannibal_core.kits.optimizer.solve import priced_path
from cannibal_core.kits.optimizer.worst_day.mixes import Mix
from cannibal_core.kits.optimizer.worst_day.options import DailyOptions, risk_of

#: The share of the bound that is given up to rounding.
_ROUNDING = 1e-12


def chernoff_bound(daily: DailyOptions, mix: Mix, limits: Limits, choice: Ints) -> float:
    """The least that the aim can be by this mix. ``choice`` is a good one within the limits."""
    # Poisson shortages of about this mean have the choice's risk by the bound, whose best s is then d / mean.
    d, risk = daily.counts, daily.down_risks(choice[None]).max(axis=(1, 2))
    s = np.divide(d, d + np.sqrt(2 * d * risk) + risk, out=np.ones(d.size), where=d > 0)
    units = np.arange(len(daily.shortage))
    powers = s[:, None] ** units * (units <= d[:, None])
    tilted = daily.alone.copy()
    tilted[:, daily.is_pooled] = risk_of(np.tensordot(powers, daily.shortage, axes=1))
    allowance = (d * np.log(1 / s)) @ mix.slopes

    # No figure may be negative, and one limit serves all the rows. So all are raised by the largest
    # allowance.
    raised_by = float(allowance.max())
    separate = replace(mix, offset=mix.offset + raised_by).separate(daily)
    together = replace(mix, offset=mix.offset + raised_by - allowance).options(daily, tilted)
    options = replace(separate, risk=np.hstack([separate.risk, together.risk]))
    raised = replace(limits, risk=limits.risk + raised_by)
    bound = priced_path(marginal_path(options), raised, choice).bound(raised) * (1 - _ROUNDING)
    return bound if limits.aim == COST else bound - raised_by
