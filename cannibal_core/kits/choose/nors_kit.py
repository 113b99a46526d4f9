"""The kit with the fewest expected grounded aircraft for the money (the memo's section IV).

Expected NORS adds up 1 - P(NORS <= c) over c, and is concave in the sums of the parts' risks. Its tangent at
a kit is therefore a sum over parts that lies above it, and the best kit for that tangent is no worse. Such
steps end in a local optimum, so they are taken from the best kit at each number of donors.
"""

from functools import cached_property
from itertools import permutations, product

import numpy as np

from cannibal_core.checks import Floats, Ints
from cannibal_core.kits.choose.kit import Kit, KitProblem, best_kit
from cannibal_core.kits.model import KitModel, remembered
from cannibal_core.kits.optimizer import marginal_path, solve
from cannibal_core.kits.rates.grounded import (
    at_most,
    fleet_size,
    grounding_levels,
    grounding_pmfs,
    mean_grounded,
    stride,
)
from cannibal_core.limits import within

_MOST_TERMS = 10_000_000  # Candidates times aircraft, in one tangent.
_MOST_WORK = 20 * _MOST_TERMS  # In the tangents from all the starts.
_MOST_STEPS = 12
_STEP_WORK = 300_000  # A tangent is only a guide, so its search is kept short.
_LEAST_GAIN = 1e-9
_LEAST_SLOPE = 1e-12  # Of the steepest. With it, a risk that cannot matter yet still breaks ties.
_FEW_PARTS = 12  # Up to here, trying every exchange between two parts is quick.
_TRADED_UNITS = (1, 2, 3)


@remembered
def fewest_grounded_kit(model: KitModel, budget: float, aircraft: float) -> Kit:
    """The kit that leaves the fewest of so many ``aircraft`` grounded, for a ``budget`` of new money.

    It makes the sum over c of P(NORS > c) small. That is a search, not a proof, so the kit has no bound. It
    is never worse than ``best_kit`` at any number of donors. Its ``rate`` is with no donors.

    >>> from cannibal_core.kits import Parts
    >>> parts = Parts(part=["Radar", "Pump"], unit_cost=[9000, 1500], war_demand=[1.2, 2.5])
    >>> fewest_grounded_kit(KitModel(parts), 15_000, aircraft=8).quantity.tolist()
    [1, 4]
    """
    search = _Search(model, budget, fleet_size(model.table, aircraft))
    starts = search.starts()
    best = min((search.descend(start) for start in starts), key=search.grounded)
    if model.table.size <= _FEW_PARTS:
        best = search.exchange(best)
    return search.problem.kit(min([best, *starts], key=search.exactly_grounded))


class _Search:
    def __init__(self, model: KitModel, budget: float, fleet: int) -> None:
        self.model, self.table, self.budget, self.fleet = model, model.table, budget, fleet
        self.problem = KitProblem(model, donors=0)
        self.candidates = self.problem.candidates.without_surplus()
        self.limits = self.candidates.limits(cost=budget)
        terms = self.candidates.quantity.size * fleet
        within(terms, _MOST_TERMS, "stock levels times aircraft", "Split the list.")
        self.most_steps = int(np.clip(_MOST_WORK / (terms * fleet), 1, _MOST_STEPS))
        self.seen: set[bytes] = set()

    def starts(self) -> list[Ints]:
        """The best kit for the budget at each number of donors, until more donors would change nothing."""
        kits = []
        for donors in range(self.fleet + 1):
            kits.append(best_kit(self.model, self.budget, donors).quantity)
            unstocked_risks = self.model.curves.rough_risk(self.model.donated(donors))
            if not unstocked_risks[self.table.cannibalizable].any():
                break
        return kits

    def risks(self, quantity: Ints) -> Floats:
        return self.model.curves.rough_risk(grounding_levels(self.table, quantity, self.fleet))

    def grounded(self, quantity: Ints) -> float:
        return mean_grounded(self.table.cannibalizable, self.risks(quantity))

    def exactly_grounded(self, quantity: Ints) -> float:
        risks = self.model.curves.risk(grounding_levels(self.table, quantity, self.fleet))
        return mean_grounded(self.table.cannibalizable, risks)

    def descend(self, quantity: Ints) -> Ints:
        """Step from tangent to tangent while that gains, and does not join an earlier descent."""
        grounded = self.grounded(quantity)
        for _ in range(self.most_steps):
            if quantity.tobytes() in self.seen:
                break
            self.seen.add(quantity.tobytes())
            options = self.candidates.options(self._tangent(self.risks(quantity)))
            work = min(self.problem.work, _STEP_WORK)
            found = solve(marginal_path(options), self.limits, work, options.starts[:-1])
            following = self.candidates.quantity[found.choice]
            if (fewer := self.grounded(following)) >= grounded * (1 - _LEAST_GAIN):
                break
            quantity, grounded = following, fewer
        return quantity

    def exchange(self, quantity: Ints) -> Ints:
        """Among few parts each unit matters, and a tangent is rough. So trade a few units for others."""
        for _ in range(_MOST_STEPS):
            pairs = permutations(range(self.table.size), 2)
            trades = (self._traded(quantity, *pair, units) for pair, units in product(pairs, _TRADED_UNITS))
            best = min([quantity, *(trade for trade in trades if trade is not None)], key=self.grounded)
            if self.grounded(best) > self.grounded(quantity) - _LEAST_GAIN:
                break
            quantity = best
        return quantity

    def _traded(self, quantity: Ints, sold: int, bought: int, units: int) -> Ints | None:
        """The kit with so many units fewer of one part, and as many of another as the limits then allow."""
        table, trade = self.table, quantity.copy()
        trade[sold] -= units
        if trade[sold] < self.problem.smallest[sold]:
            return None
        most = float(self.candidates.largest[bought])
        if price := table.unit_cost[bought]:
            paid_for = max(trade[bought], table.owned[bought])
            most = min(most, paid_for + (self.budget - table.cost_of(trade)) // price)
        for load in table.loads:
            if load.each[bought]:
                most = min(most, trade[bought] + (load.most - trade @ load.each) // load.each[bought])
        if most <= trade[bought]:
            return None
        trade[bought] = most
        return trade

    def _tangent(self, risks: Floats) -> Floats:
        """What each candidate adds to expected NORS, to first order, about the kit with these ``risks``."""
        slopes = np.repeat(self._slopes(risks), np.diff(self.candidates.starts), axis=1)
        return np.asarray(np.einsum("cn,cn->n", slopes, self._losses))

    @cached_property
    def _losses(self) -> Floats:
        """Each candidate's risk at each c. Where it cannot be cannibalized, its chance of a shortage."""
        part = self.candidates.part
        levels = self.candidates.quantity + np.arange(self.fleet)[:, None] * stride(self.table)[part]
        risks = self.model.curves.rough_risk(levels, part)
        return np.where(self.table.cannibalizable[part], risks, -np.expm1(-risks))

    def _slopes(self, risks: Floats) -> Floats:
        """How much expected NORS rises with each part's risk at each c.

        For a part that cannot be cannibalized the slope is by its chance of a shortage, in which NORS is
        linear. That takes the convolution of all the other such parts: those before it, and those after.
        """
        cannibalizable, fleet = self.table.cannibalizable, self.fleet
        slopes = np.repeat(at_most(cannibalizable, risks)[:, None], self.table.size, axis=1)
        holes = np.flatnonzero(~cannibalizable)
        pmfs = grounding_pmfs(risks[:, holes]).T
        before = [np.eye(1, fleet)[0]]
        for pmf in pmfs[:-1]:
            before.append(np.convolve(before[-1], pmf)[:fleet])
        after = np.exp(-risks[:, cannibalizable].sum(axis=1))[::-1]
        for i in reversed(range(holes.size)):
            slopes[:, holes[i]] = np.convolve(after, before[i])[:fleet][::-1]
            after = np.convolve(after, pmfs[i])[:fleet]
        return np.asarray(slopes / max(slopes.max(), np.finfo(float).tiny) + _LEAST_SLOPE)
