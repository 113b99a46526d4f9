"""The best choice among all whole quantities, where a long tail has been tabulated with gaps.

A candidate q stands for the untried quantities from its ``lowest``, l, up to q. Its *relaxed* form has the
cost and loads of l, with the risk of q. Those rise with the quantity and risk falls, so for every k from l to
q::

    cost(l) <= cost(k)        load(l) <= load(k)        risk(q) <= risk(k)

Every kit is thus matched or beaten by a relaxed one, and with V the least that the aim can be::

    V(relaxed candidates)  <=  V(all whole quantities)  <=  V(candidates)

So the optimizer is given the relaxed candidates, and its bound holds for every kit. Where it picks one with
l < q, the gaps nearby are cut in eight, and it is asked again. Once it picks none, its choice is a real kit,
and the three are equal. If the work runs out first, the kit comes from the right and the bound from the left.

Which gaps are nearby? At a price p for risk, a part with the unit cost c takes the k with the least::

    f(k) = c k + p risk(k)

A gap of w units gives away c w. On a long tail risk is about a power of k, so near the best quantity, b::

    f(b + d) - f(b) is about c d^2 / b

A gap can therefore tempt the optimizer only where d <= sqrt(w b). That steers the work, and no bound rests on
it.
"""

from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple, Protocol

import numpy as np

from cannibal_core.checks import Ints
from cannibal_core.kits.choose.candidates import Candidates
from cannibal_core.kits.optimizer import (
    Limits,
    MarginalPath,
    Options,
    Solution,
    at_the_stop,
    marginal_path,
    near_the_stop,
    solve,
)
from cannibal_core.kits.rates.curves import PIECES

#: The bound on this work: the quantities that may be added to the candidates of one kit.
MOST_ADDED = 800_000
_ROUGH_ROUNDS = 8  # Each cuts a gap in 8, so this is enough for a gap of millions.
_EXACT_ROUNDS = 4  # Once gaps have been cut, these share the work of one search.
_WORK_WITHOUT_PROOF = 0.05  # The share of a search that is worth doing once gaps must stay open.

Pose = Callable[[Candidates], Options]


class Solver(Protocol):
    def __call__(self, among: Candidates, /, relaxed: bool, exact: bool, bound: bool = True) -> Solution:
        """The best choice among these, or their ``relaxed`` form. Unless ``exact``, a quick one will do.

        Unless ``bound``, the solution's bound is not used.
        """


class Chosen(NamedTuple):
    """A ``solution`` among ``candidates`` that are real quantities. Its bound holds for all quantities."""

    candidates: Candidates
    solution: Solution

    @property
    def quantity(self) -> Ints:
        return self.candidates.quantity[self.solution.choice]


def choose(
    candidates: Candidates, pose: Pose, limits: Limits, work: float, fallback: Ints, most_added: int
) -> Chosen:
    """Solve the problem that ``pose`` makes of the candidates. The kit ``fallback`` meets its limits."""
    candidates = candidates.including(fallback) if candidates.untried.any() else candidates

    @lru_cache(maxsize=1)
    def path_of(among: Candidates, relaxed: bool) -> MarginalPath:
        return marginal_path(pose(among.relaxed if relaxed else among))

    def solved(among: Candidates, relaxed: bool, exact: bool, bound: bool = True) -> Solution:
        gaps_stay_open = not relaxed and among.untried.any()
        effort = work if exact else 0
        if gaps_stay_open:
            effort *= _WORK_WITHOUT_PROOF
        elif among is not candidates:
            effort /= _EXACT_ROUNDS
        if not limits.loads and not exact:
            return at_the_stop(pose(among.relaxed), limits)
        if not limits.loads and gaps_stay_open:
            return near_the_stop(pose(among), limits, effort).solution
        return solve(path_of(among, relaxed), limits, effort, among.index(fallback))

    return refine(candidates, solved, most_added)


def refine(candidates: Candidates, solved: Solver, most_added: int, near_enough: float = 0) -> Chosen:
    """Cut gaps until the relaxed choice is a real one, or ``most_added`` quantities have been tried.

    Where there is no hope of a proof, it stops once that choice gives away a ``near_enough`` share of its
    cost.
    """
    if not candidates.untried.any():
        return Chosen(candidates, solved(candidates, relaxed=False, exact=True))
    most_candidates = candidates.quantity.size + most_added

    # Marginal analysis is quick, and finds where to look.
    for _ in range(_ROUGH_ROUNDS):
        if not _has_room(candidates, most_candidates):
            break
        guess = solved(candidates, relaxed=True, exact=False, bound=False)
        gaps = _gaps_near(candidates, guess.choice, most_candidates)
        if not gaps.size:
            break
        cost, relaxed_cost = (priced.cost[guess.choice].sum() for priced in (candidates, candidates.relaxed))
        candidates = candidates.split(gaps)
        if cost - relaxed_cost < near_enough * cost:
            break

    for _ in range(_EXACT_ROUNDS):
        may_prove = _has_room(candidates, most_candidates) and not near_enough
        found = solved(candidates, relaxed=True, exact=may_prove)
        if not may_prove:
            break
        if not candidates.untried[found.choice].any():
            return Chosen(candidates, found)
        candidates = candidates.split(_gaps_near(candidates, found.choice, most_candidates))
        if not found.proven:
            break

    # The work is used up. The best real kit is known only to be no better than the relaxed bound.
    real = solved(candidates, relaxed=False, exact=True, bound=False)
    return Chosen(candidates, Solution(real.choice, real.value, 0.0).with_bound(found.bound))


def _has_room(candidates: Candidates, most_candidates: int) -> bool:
    """Whether a round could still cut a gap of each curve."""
    return candidates.quantity.size + PIECES * candidates.curves.part.size <= most_candidates


def _gaps_near(candidates: Candidates, choice: Ints, most_candidates: int) -> Ints:
    """The gaps within sqrt(w b) of each part's choice. Past the bound on work, those that give away most."""
    gaps: Ints = np.flatnonzero(candidates.untried)
    width = candidates.untried[gaps]
    best = candidates.quantity[choice][candidates.curve[gaps]]
    distance = np.maximum(candidates.lowest[gaps] - best, best - candidates.quantity[gaps])
    is_near = distance <= np.sqrt(width * best.astype(np.float64))
    gaps, width = np.asarray(gaps[is_near]), width[is_near]

    room = max(most_candidates - candidates.quantity.size, 0) // (PIECES - 1)
    if gaps.size <= room:
        return gaps
    given_away = width * candidates.model.table.unit_cost[candidates.part[gaps]]
    return np.asarray(np.sort(gaps[np.argsort(-given_away, kind="stable")[:room]]))
