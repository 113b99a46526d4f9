"""The two routes by which a failed unit comes back, and the flying whose failures each still holds.

Failures come in proportion to the hours flown, H(t). A route that starts at time a takes up the waiting
work then, and needs a time L for each unit. By the dynamic form of Palm's theorem, the units that it holds
at time t follow the part's usual demand law for these hours::

    W(t; a, L) = H(t) - H(t - L) if t >= a + L, else H(t)                        a fixed time L
    W(t; a, L) = integral over u <= t of exp(-max(t - max(u, a), 0) / L) dH(u)   an exponential one

A route's first delivery, at f, frees a backlog. So the instant before it is the worst of its day::

    W*(t) = max(W(t), H(f)) if t - 1 < f <= t, else W(t)        f = a + L if fixed, a if exponential

With a fixed time that is no whole number of days, W may also peak within a later day: at L after the start of
heavier flying, when the first of its failures come back. W* takes in such a peak too.
"""

import math
from dataclasses import dataclass

import numpy as np

from cannibal_core.checks import Bools, Floats
from cannibal_core.kits.inputs.programme import Schedule

#: Days. A time that was converted from weeks or hours must still end on the day that it should.
_ROUNDING = 1e-9


@dataclass(frozen=True, eq=False)
class Route:
    """Base repair, or resupply.

    ``start`` is a, in days after arrival, and infinite for a route that never starts. ``days`` is each
    part's L: the time itself, or its mean where times are ``exponential``.
    """

    start: float
    days: Floats
    exponential: bool = False

    def hours_held(self, schedule: Schedule, times: Floats) -> Floats:
        """W(t; a, L) in flying hours, with a row for each part and a column for each of ``times``.

        At 10 hours a day, resupply that starts at 2 and takes 3 days first delivers at the end of day 5:

        >>> from cannibal_core.kits.inputs.programme import Programme
        >>> schedule = Schedule(Programme(days=[6], sorties=[5], sortie_hours=[2]), 4, 3)
        >>> Route(2, np.array([3.0])).hours_held(schedule, schedule.day_ends).tolist()
        [[10.0, 20.0, 30.0, 40.0, 30.0, 30.0]]
        """
        lengths, of_part = np.unique(self.days, return_inverse=True)
        held = _held_fixed(schedule, times, self.start, lengths)
        if self.exponential and self.start < schedule.days:
            takes_time = lengths > 0  # With a mean of 0, the two laws are one.
            held[takes_time] = _held_exponential(schedule, times, self.start, lengths[takes_time])
        return held[of_part]

    @property
    def first_delivery(self) -> Floats:
        """f for each part. An exponential time may be short, whatever its mean."""
        return self.start + self.days * (not self.exponential)

    def most_hours_held(self, schedule: Schedule) -> Floats:
        """W*(t) in flying hours, with a row for each part and a column for each day.

        >>> from cannibal_core.kits.inputs.programme import Programme
        >>> schedule = Schedule(Programme(days=[6], sorties=[5], sortie_hours=[2]), 4, 3)
        >>> Route(2, np.array([3.0])).most_hours_held(schedule).tolist()
        [[10.0, 20.0, 30.0, 40.0, 50.0, 30.0]]
        """
        first = self.first_delivery[:, None]
        is_first_day = schedule.day_ends == np.ceil(first - _ROUNDING)
        backlog = np.where(is_first_day, schedule.hours_by(first), 0)
        held = self.hours_held(schedule, np.append(0, schedule.day_ends))
        at_dawn, most = held[:, :-1], np.maximum(held[:, 1:], backlog)
        part_of_a_day = np.round(self.days, 9) % 1
        if self.exponential or not part_of_a_day.any():
            return np.asarray(most)
        # W bends once within a day. Where it is no higher there than at dawn, the day before has judged it.
        at_bend = _held_fixed(schedule, schedule.day_ends - 1 + part_of_a_day[:, None], self.start, self.days)
        return np.where(at_bend > at_dawn * (1 + _ROUNDING), np.maximum(most, at_bend), most)

    def delays(self, times: Floats) -> Bools:
        """Whether a unit that fails at each time is away at all, with a row for each part."""
        return np.asarray((self.days[:, None] > 0) | (times < self.start))


def _held_fixed(schedule: Schedule, times: Floats, start: float, lengths: Floats) -> Floats:
    delivering = times >= start + lengths[:, None] - _ROUNDING
    delivered = np.where(delivering, schedule.hours_by(times - lengths[:, None]), 0)
    return schedule.hours_by(times) - delivered


def _held_exponential(schedule: Schedule, times: Floats, start: float, lengths: Floats) -> Floats:
    """Exact steps of dW/dt = dH/dt - W / L from the route's start, within each of which flying is steady."""
    knots = np.unique(np.concatenate([[0, start], schedule.day_ends, times]))
    held = np.tile(schedule.hours_by(knots), (lengths.size, 1))
    for knot in np.flatnonzero(knots > start).tolist():
        hours_a_day = schedule.hours[math.floor(knots[knot - 1])]
        cleared = -np.expm1((knots[knot - 1] - knots[knot]) / lengths)
        held[:, knot] = held[:, knot - 1] * (1 - cleared) + hours_a_day * (lengths * cleared)
    return held[:, np.searchsorted(knots, times)]
