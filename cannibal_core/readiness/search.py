"""Which aircraft to return, and which give: the integer programs behind a plan.

Aircraft a needs q[a, p] units of part p, and can give g[a, p] of it while it stays down. r[p] units are
delivered in time, and each of the t[p] others takes s[p] hours to move. With y[a] = 1 for an aircraft that is
returned, returning k is::

    minimize  sum of s[p] t[p]      where  sum of y[a] = k
    and, for each part,  sum of q[a, p] y[a] - r[p]  <=  t[p]  <=  sum of g[a, p] (1 - y[a])

Aircraft take at least the sum of the hours that each would take alone. So the k quickest are the optimum if
they take just that and can be supplied, as is usual with no deliveries and no protected aircraft. Otherwise
HiGHS solves the program, and must prove its answer.

The hours do not depend on who gives. A second program, with z[a] = 1 for a donor, then seeks few donors.
"""

import time
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from cannibal_core.checks import Bools, Floats
from cannibal_core.readiness.holes import Fleet

#: The search for few donors stops after this many nodes: a count, so that every computer finds the same.
DONOR_NODES = 200
#: Up to this many aircraft, that search also tries the other sets of aircraft that take the same hours.
#: It grows steeply, and ``cann_options`` runs it for every row.
SMALL_FLEET = 24
#: Hours that differ by less than this are equal. It is HiGHS's own absolute gap.
SAME_HOURS = 1e-6
_OPTIMAL, _INFEASIBLE = 0, 2  # Statuses of scipy.optimize.milp.

#: The coefficients of some sums, and the least and most that each may come to. Variables that the
#: coefficients stop short of do not count.
_Constraint = tuple[ArrayLike, ArrayLike, ArrayLike]


class NoProof(Exception):
    """The time ran out before an optimum was proven."""


class Search:
    """Chooses the aircraft to return, within ``seconds`` in all. A choice is a mask over the fleet."""

    def __init__(self, fleet: Fleet, seconds: float) -> None:
        self.fleet = fleet
        self.deadline = time.monotonic() + seconds
        self.supply = fleet.can_give.sum(axis=0) + fleet.delivered
        # Returning an aircraft takes from the supply both what it needs and what it could have given.
        self.takes = fleet.needs + fleet.can_give
        self.eligible = fleet.returnable & (self.takes <= self.supply).all(axis=1)
        self.hours_alone = (np.maximum(fleet.needs - fleet.delivered, 0) * fleet.swap_hours).sum(axis=1)
        by_hours = np.argsort(self.hours_alone, kind="stable")
        self.quickest = by_hours[self.eligible[by_hours]]

        # Only a part with deliveries needs its t. The others' hours go with y.
        coming = fleet.delivered > 0
        plain_hours = (fleet.needs[:, ~coming] * fleet.swap_hours[~coming]).sum(axis=1)
        self.hours_of_y, self.hours_of_t = plain_hours, fleet.swap_hours[coming]
        self.needs_of_t, self.delivered_of_t = fleet.needs[:, coming].T, fleet.delivered[coming]

    def most_returned(self) -> int:
        if self._fits(self.eligible):
            return int(self.eligible.sum())
        chosen = self._optimum(-np.ones(len(self.eligible)), [])
        assert chosen is not None  # To return none is always possible.
        return int(chosen.sum())

    def best(self, count: int) -> Bools | None:
        """The choice of ``count`` aircraft with the fewest hours, or ``None`` where there is none."""
        if count > len(self.quickest):
            return None
        chosen = self._quickest_if_best(count)
        if chosen is None:
            exactly: _Constraint = (np.ones(len(self.eligible)), count, count)
            chosen = self._optimum(np.append(self.hours_of_y, self.hours_of_t), [exactly, self._pulls()])
        if chosen is None or len(chosen) > SMALL_FLEET:
            return chosen
        return self._with_fewer_donors(chosen)

    def _quickest_if_best(self, count: int) -> Bools | None:
        chosen = np.zeros(len(self.eligible), dtype=bool)
        chosen[self.quickest[:count]] = True
        least = self.hours_alone[chosen].sum()
        return chosen if self._fits(chosen) and self.fleet.hours(chosen) <= least + SAME_HOURS else None

    def _fits(self, chosen: Bools) -> bool:
        return bool((self.takes[chosen].sum(axis=0) <= self.supply).all())

    def _pulls(self, between: int = 0) -> _Constraint:
        """t is at least the need that deliveries leave. It follows y, and so many variables ``between``."""
        parts = len(self.hours_of_t)
        sums = np.hstack([self.needs_of_t, np.zeros((parts, between)), -np.eye(parts)])
        return sums, -np.inf, self.delivered_of_t

    def _optimum(self, costs: Floats, constraints: list[_Constraint]) -> Bools | None:
        """The cheapest choice that can be supplied, or ``None``. Either is proven."""
        scarce = self.takes[self.eligible].sum(axis=0) > self.supply
        supplied: _Constraint = (self.takes[:, scarce].T, -np.inf, self.supply[scarce])
        seconds = max(self.deadline - time.monotonic(), 0)
        chosen, proven = _solve(costs, self.eligible, [supplied, *constraints], time_limit=seconds)
        if not proven or (chosen is not None and not self._fits(chosen)):
            raise NoProof
        return chosen

    def _with_fewer_donors(self, chosen: Bools) -> Bools:
        """Of the choices that return as many aircraft in the same hours, one that needs few donors."""
        fleet, size = self.fleet, len(chosen)
        donors = _greedy_donors(fleet, chosen).sum()
        fewest_possible = 0 if fleet.delivered.any() else 1
        if donors == fewest_possible:
            return chosen
        count, most_hours = chosen.sum(), fleet.hours(chosen) + SAME_HOURS
        zeros, ones = np.zeros(size), np.ones(size)
        constraints: list[_Constraint] = [  # Over y, z and t.
            (np.hstack([fleet.needs.T, -fleet.can_give.T]), -np.inf, fleet.delivered),
            (np.hstack([np.eye(size), np.eye(size)]), 0, 1),
            (ones, count, count),
            (np.concatenate([self.hours_of_y, zeros, self.hours_of_t]), -np.inf, most_hours),
            self._pulls(between=size),
        ]
        costs = np.concatenate([zeros, ones, np.zeros(len(self.hours_of_t))])
        found, _ = _solve(costs, np.append(self.eligible, ones) > 0, constraints, node_limit=DONOR_NODES)
        if found is None or found[size:].sum() >= donors:
            return chosen
        other = found[:size]
        return other if self._fits(other) and fleet.hours(other) <= most_hours else chosen


def _greedy_donors(fleet: Fleet, chosen: Bools) -> Bools:
    """Donors for the chosen aircraft, each the one that can give most of what is still needed."""
    needed = fleet.pulled(chosen)
    donors = np.zeros(len(chosen), dtype=bool)
    while needed.any():
        useful = np.minimum(fleet.can_give, needed).sum(axis=1) * ~(chosen | donors)
        donor = useful.argmax()
        donors[donor] = True
        needed = np.maximum(needed - fleet.can_give[donor], 0)
    return donors


def few_donors(fleet: Fleet, chosen: Bools) -> Bools:
    """The greedy donors, unless a bounded search finds fewer."""
    greedy = _greedy_donors(fleet, chosen)
    if greedy.sum() <= 1:
        return greedy
    needed = fleet.pulled(chosen)
    useful = np.minimum(fleet.can_give, needed)[:, needed > 0]
    enough: _Constraint = (useful.T, needed[needed > 0], np.inf)
    found, _ = _solve(np.ones(len(chosen)), ~chosen, [enough], node_limit=DONOR_NODES)
    if found is None or found.sum() >= greedy.sum() or (fleet.can_give[found].sum(axis=0) < needed).any():
        return greedy
    return found


def _solve(
    costs: Floats, allowed: Bools, constraints: list[_Constraint], **limit: Any
) -> tuple[Bools | None, bool]:
    """The cheapest 0-or-1 vector that was found within the limit, if any, and whether that is proven.

    ``allowed`` says which of its entries may be 1. Any further ``costs`` are of amounts from 0 up.
    """
    from scipy import optimize  # Slow to load, and most workbooks never need it.

    def over_all(coefficients: ArrayLike) -> Floats:
        sums = np.atleast_2d(np.asarray(coefficients, dtype=float))
        return np.pad(sums, ((0, 0), (0, len(costs) - sums.shape[1])))

    amounts = len(costs) - len(allowed)
    result = optimize.milp(
        costs,
        integrality=np.append(np.ones(len(allowed)), np.zeros(amounts)),
        bounds=optimize.Bounds(0, np.append(allowed, np.full(amounts, np.inf))),
        constraints=[optimize.LinearConstraint(over_all(sums), *ends) for sums, *ends in constraints],
        options={"mip_rel_gap": 0, **limit},
    )
    found = None if result.x is None else result.x[: len(allowed)] > 0.5
    return found, result.status in (_OPTIMAL, _INFEASIBLE)
