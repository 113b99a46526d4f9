"""The cannibalizations that a deployment implies, made only where one returns an aircraft to flying.

A unit that fails while its part is b short opens hole b + 1. It is taken from an aircraft that is down
already if one has it to give: always where qpa does not divide b, and else if the other parts keep more than
b / qpa aircraft down. With Z the units away before the failure, its own burst included, and D' the aircraft
down without this part, the moves per flying hour are the sum over cannibalizable parts and 0 <= b < N qpa of

    lam P(Z = stock + b) x (1 if qpa does not divide b, else P(D' > b / qpa))

lam P(Z = k) is the rate at which flying takes the units away from k to k + 1, and so the slope of P(X > k)
in the hours flown. As a slope it needs only the demand's tails. It is exact for known and Bayesian demand,
with peacetime stock and fast repair. For a calibrated forecast, which has no single failures, it is an
approximation. That forecast's tails are slow, so they are worked out at a few moments and interpolated.

The sum leaves out the moves that gather holes after a unit arrives, and those that a part which cannot be
cannibalized makes possible. So it is a lower bound, while any aircraft flies.
"""

from functools import partial

import numpy as np

from cannibal_core.checks import Floats, Ints
from cannibal_core.kits.aircraft_down import at_each_moment
from cannibal_core.kits.demand.exposure import Exposure
from cannibal_core.kits.demand.parts import Demand
from cannibal_core.kits.deployment import Deployment
from cannibal_core.kits.ragged import spread, starts_of
from cannibal_core.kits.rates.batched import part_risks
from cannibal_core.kits.rates.grounded import at_most, stride
from cannibal_core.limits import MAX_LEVELS, within

#: The two points of Gauss's rule, as shares of a day.
_GAUSS_POINTS = 0.5 + np.array([-0.5, 0.5]) / np.sqrt(3)
#: The step of a slope, as a share of the lightest flying day's hours. It lies half to each side, so its error
#: is about the square of this. A smaller one magnifies rounding until two computers disagree in ``check``.
_STEP = 1e-3
#: The moments at which a calibrated part is worked out. They give a programme's total to about 1%.
_KNOTS = 12
_MOST_INSTALLED = MAX_LEVELS // 5  # Each has a row in several arrays.
_TINY = 1e-300  # Stands for 0 in a logarithm.


def cannibalizations(deployment: Deployment, quantity: Ints) -> Floats:
    """The expected moves on each day, with these quantities in the kit."""
    schedule, table = deployment.schedule, deployment.table
    if deployment.aircraft == 1:  # The sum would count a lone aircraft as its own donor.
        return np.zeros(schedule.days)
    installed = deployment.aircraft * int(stride(table).sum())
    within(
        installed, _MOST_INSTALLED, "installed units (aircraft times qpa)", "Split the list, or check qpa."
    )
    flying = np.flatnonzero(schedule.hours > 0)
    times = (flying[:, None] + _GAUSS_POINTS).ravel()
    step = _STEP * float(schedule.hours[flying].min())
    now, later = deployment.exposure(times, -step / 2), deployment.exposure(times, step / 2)
    per_hour = at_each_moment(partial(_moves, deployment, quantity), installed, now, later) / step
    moves = np.zeros(schedule.days)
    moves[flying] = schedule.hours[flying] * per_hour.reshape(flying.size, -1).mean(axis=1)
    return moves


def _moves(deployment: Deployment, quantity: Ints, now: Exposure, later: Exposure) -> Floats:
    """The moves that a little more flying brings at each moment: it takes the exposure to ``later``."""
    table, fleet = deployment.table, deployment.aircraft
    movable, units_each = table.cannibalizable, stride(table)
    part, shortage = spread(fleet * units_each)
    units = quantity[part] + shortage
    risks, opened = np.empty((2, part.size, now.moments))
    rough = deployment.demand.is_calibrated[part] & (now.moments > _KNOTS)
    for rows, work_out in ((~rough, _exactly), (rough, _from_knots)):
        if rows.any():
            risks[rows], opened[rows] = work_out(deployment.demand, now, later, part[rows], units[rows])

    # The rows at which a shortage fills d whole aircraft, by d and part: only there may no donor be left.
    whole_aircraft = starts_of(fleet * units_each)[:-1] + np.arange(fleet)[:, None] * units_each
    own = risks[whole_aircraft[:, movable]]
    of_other_movable = own.sum(axis=1, keepdims=True) - own
    fixed_at_most = at_most(movable[~movable], risks[whole_aircraft[:, ~movable]])
    finds_donor = 1 - fixed_at_most[:, None] * np.exp(-of_other_movable)
    opened[whole_aircraft[:, movable]] *= finds_donor
    return np.asarray(opened.sum(axis=0, where=movable[part, None]))


def _exactly(
    demand: Demand, now: Exposure, later: Exposure, part: Ints, units: Ints
) -> tuple[Floats, Floats]:
    """-log P(X <= units) midway between now and later, and the chance that X passes ``units`` meanwhile."""
    both = Exposure(np.hstack([now.repaired, later.repaired]), np.hstack([now.resupplied, later.resupplied]))
    risks, later_risks = np.hsplit(part_risks(demand, both, part, units), 2)
    return (risks + later_risks) / 2, np.exp(-risks) * -np.expm1(np.minimum(risks - later_risks, 0))


def _from_knots(
    demand: Demand, now: Exposure, later: Exposure, part: Ints, units: Ints
) -> tuple[Floats, Floats]:
    """The same, from a few moments that span each part's exposures. Between them each is a power of it."""
    hours = now.at_share(demand.repairs.mean)
    evenly = np.linspace(hours.min(axis=1), hours.max(axis=1), _KNOTS)
    knots = np.column_stack([np.abs(hours - wanted[:, None]).argmin(axis=1) for wanted in evenly])

    def at_knots(values: Floats) -> Floats:
        return np.take_along_axis(values, knots, axis=1)

    # For each part and moment: the knot below it, and how far it is on the way to the next.
    logs = np.log(np.maximum(hours, _TINY))
    knot_logs = at_knots(logs)
    below = (logs[:, :, None] >= knot_logs[:, None, 1:-1]).sum(axis=2)
    low, high = (np.take_along_axis(knot_logs, knot, axis=1) for knot in (below, below + 1))
    way = np.divide(logs - low, high - low, out=np.zeros_like(logs), where=high > low)

    def between(known: Floats) -> Floats:
        known_logs = np.log(np.maximum(known, _TINY))
        first, second = (np.take_along_axis(known_logs, knot[part], axis=1) for knot in (below, below + 1))
        return np.asarray(np.exp(first + way[part] * (second - first)))

    now, later = (Exposure(at_knots(when.repaired), at_knots(when.resupplied)) for when in (now, later))
    risks, opened = _exactly(demand, now, later, part, units)
    return between(risks), between(opened)
