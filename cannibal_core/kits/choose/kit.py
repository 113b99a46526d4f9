"""The cheapest kit for a goal, and the best kit for a budget.

With b_j a part's price, k_j its quantity, o_j the units owned and c a_j those from donors, the memo's problem
8 becomes::

    least  sum of b_j max(k_j - o_j, 0)
    with   sum of -log g_j(k_j + c a_j) <= -log target,   kit_min <= k_j <= kit_max,
           weight <= max_weight,   volume <= max_volume

For a budget, the cost is limited and the second sum made least.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from cannibal_core.checks import Floats, Ints, show
from cannibal_core.errors import OutOfReachError
from cannibal_core.kits.choose.candidates import (
    FREE_ALLOWANCE,
    NO_LOSS,
    Candidates,
    fewest_free_units,
)
from cannibal_core.kits.choose.gaps import MOST_ADDED, Chosen, choose
from cannibal_core.kits.choose.limits import (
    check_least_cost,
    check_least_loads,
    room_left,
    with_owned_units,
)
from cannibal_core.kits.choose.measures import RATE, Cover, Measure, shown_under
from cannibal_core.kits.inputs.checked import Load
from cannibal_core.kits.model import KitModel, remembered
from cannibal_core.kits.optimizer import RISK, WORK, Limits, Options, Solution
from cannibal_core.kits.rates.curves import Curves

_SAME_RISK = 1e-10  # A risk this close to its bound differs from it by rounding.
_REACH_WORK = WORK // 10  # With a load as its limit, a search is near the end long before this.
_MOST_FORGONE = 0.01  # The share of a goal's loss that may go on keeping the free parts sensible.


@dataclass(frozen=True)
class Kit:
    """``quantity`` is the whole kit, owned units included, and ``cost`` is the new money for it.

    ``rate`` is the chance of meeting every demand, and the product of ``part_rate``. For a goal, no kit that
    reaches it costs less than ``bound``. For a budget, no kit within it has a higher rate than ``bound``.
    ``gap`` is the distance from there, as a share of the larger figure, and ``proven`` says that it is 0.
    """

    quantity: Ints
    part_rate: Floats
    cost: float
    rate: float
    bound: float
    gap: float = 0.0
    proven: bool = False


@remembered
def cheapest_kit(model: KitModel, target: float, donors: float = 0) -> Kit:
    """The least-cost kit whose rate reaches ``target`` (problem 8).

    ``target`` is the memo's s, a share between 0 and 1. ``donors`` is its c, the aircraft to cannibalize.

    >>> from cannibal_core.kits import Parts
    >>> parts = Parts(part=["Radar", "Pump"], unit_cost=[9000, 1500], war_demand=[1.2, 2.5])
    >>> kit = cheapest_kit(KitModel(parts), 0.9)
    >>> kit.quantity.tolist(), kit.cost, round(kit.rate, 4), kit.proven
    ([3, 5], 34500.0, 0.9256, True)
    """
    RATE.allowed(target)  # Refuse a bad target before the slow part.
    return KitProblem(model, donors).for_goal(target)


@remembered
def best_kit(model: KitModel, budget: float, donors: float = 0) -> Kit:
    """The kit with the highest rate (equation 2, with c ``donors``) for a ``budget`` of new money.

    >>> from cannibal_core.kits import Parts
    >>> parts = Parts(part=["Radar", "Pump"], unit_cost=[9000, 1500], war_demand=[1.2, 2.5], owned=[2, 0])
    >>> kit = best_kit(KitModel(parts), 6000)
    >>> kit.quantity.tolist(), round(kit.rate, 4)
    ([2, 4], 0.7838)
    """
    return KitProblem(model, donors).for_budget(budget)


@remembered
def cover_kit(model: KitModel, cover: float, donors: float = 0) -> Kit:
    """The least-cost kit with this ``cover``, a share between 0 and 1, with so many ``donors``::

        cover = 1 - sum of P(a part runs short) / sum of P(a part has any demand)

    It is the goal for a long list, where meeting every demand takes an absurd kit. It favours cheap parts.

    >>> from cannibal_core.kits import Parts
    >>> parts = Parts(part=["Radar", "Pump", "Valve"], unit_cost=[9000, 1500, 220], war_demand=[1.2, 2.5, 4])
    >>> cover_kit(KitModel(parts), 0.9).quantity.tolist()
    [2, 4, 8]
    """
    return KitProblem(model, donors, measure=Cover.of(model)).for_goal(cover)


class KitProblem:
    """The choice of a kit from a model's curves, or from other ``curves``, under one ``measure``.

    ``work`` bounds the optimizer's search, and ``most_added`` the quantities tried in the curves' gaps. A
    deployment's problem differs in ``choose``, ``risk_of``, ``loss_of`` and ``free_losses``.
    """

    def __init__(
        self, model: KitModel, donors: float, curves: Curves | None = None, measure: Measure = RATE
    ) -> None:
        self.model, self.measure = model, measure
        donated = model.donated(donors)
        self.candidates = Candidates.of(model, curves or model.curves, donated)
        self.work = search_work(model)
        self.most_added = MOST_ADDED
        self.smallest = self.candidates.quantity[self.candidates.starts[:-1]]
        check_least_loads(model)

    def for_goal(self, goal: float, enough: Ints | None = None) -> Kit:
        """``enough`` is any kit that is known to meet the goal within the limits."""
        limits = self.candidates.limits(risk=self.measure.allowed(goal))
        enough = self._any_kit_for(goal) if enough is None else enough
        candidates, forgone = self._without_surplus
        fallback = np.minimum(enough, candidates.largest)
        is_cut = (fallback < enough).any()
        if forgone > _MOST_FORGONE * limits.risk or (is_cut and not self._meets(goal, fallback)):
            candidates, forgone, fallback = self.candidates, 0, enough  # This goal needs the surplus.
        candidates, found = self.choose(candidates, limits, self.work, fallback, self.most_added)

        if forgone > NO_LOSS:  # The bound allows for a kit that has even the surplus of its free parts.
            eased = replace(limits, risk=limits.risk + forgone)
            work, most_added = (self.work, self.most_added) if found.proven else (0, 0)
            quantity = candidates.quantity[found.choice]
            bound = self.choose(candidates, eased, work, quantity, most_added).solution.bound
            found = Solution(found.choice, found.value, 0.0).with_bound(bound)

        choice = found.choice
        if not self.model.table.unit_cost.all():
            room = min(limits.risk - self.loss_of(candidates.quantity[choice]), self._free_allowance)
            choice = fewest_free_units(candidates, self.free_losses(candidates, choice), choice, room)
        kit = self.kit(candidates.quantity[choice])
        if found.proven:
            return replace(kit, bound=kit.cost, proven=True)
        return replace(kit, bound=found.bound, gap=1 - found.bound / kit.cost)

    def for_budget(self, budget: float, start: Ints | None = None) -> Kit:
        """``start`` is any kit that is known to be within the budget and the limits."""
        check_least_cost(self.model, budget)
        limits = self.candidates.limits(cost=float(budget))
        candidates, forgone = self._without_surplus
        start = self.smallest if start is None else np.minimum(start, candidates.largest)
        chosen = self.choose(candidates, limits, self.work, start, self.most_added)
        kit = self.kit(chosen.quantity)

        least_risk = max(chosen.solution.bound - forgone, 0)
        risk = self.loss_of(kit.quantity)
        if risk - least_risk <= _SAME_RISK * max(risk, 1):
            return replace(kit, bound=kit.rate, proven=True)
        return replace(kit, bound=math.exp(-least_risk), gap=-math.expm1(least_risk - risk))

    def choose(
        self, candidates: Candidates, limits: Limits, work: float, fallback: Ints, most_added: int
    ) -> Chosen:
        """The best of all whole quantities within the limits, which the kit ``fallback`` meets."""
        return choose(candidates, self.pose, limits, work, fallback, most_added)

    def pose(self, candidates: Candidates) -> Options:
        return candidates.options(self.measure.loss(candidates.risk))

    @cached_property
    def safest(self) -> Ints:
        """The best quantities at any price. They decide what is in reach, so the search always runs."""
        if not self.candidates.loads:
            return self.candidates.largest
        first, *others = self.candidates.loads
        by_load = replace(self.candidates, paid_in=first, loads=tuple(others))
        limits = by_load.limits(cost=first.most)
        return self.choose(by_load, limits, _REACH_WORK, self.smallest, self.most_added).quantity

    def risks(self, quantity: Ints) -> Floats:
        """Each part's risk with these quantities and the donors' units."""
        return self.candidates.curves.risk(quantity + self.candidates.donated)

    def risk_of(self, quantity: Ints) -> float:
        """-log of the kit's rate."""
        return math.fsum(self.risks(quantity).tolist())

    def loss_of(self, quantity: Ints) -> float:
        return math.fsum(self.measure.loss(self.risks(quantity)).tolist())

    def free_losses(self, candidates: Candidates, choice: Ints) -> Floats:
        """The loss of each candidate, by which the free parts of ``choice`` are cut back."""
        return self.measure.loss(candidates.risk)

    def kit(self, quantity: Ints) -> Kit:
        """These quantities and the owned units that still fit, with no bound."""
        risks = self.risks(quantity)
        if (quantity < self.model.table.usable_owned).any():
            quantity = with_owned_units(self.model, quantity, risks)
            risks = self.risks(quantity)
        rate = math.exp(-self.risk_of(quantity))
        return Kit(quantity, np.exp(-risks), self.model.table.cost_of(quantity), rate, bound=math.nan)

    @cached_property
    def _without_surplus(self) -> tuple[Candidates, float]:
        """The candidates with sensible quantities of the free parts, and the most loss that this adds."""
        sensible = self.candidates.without_surplus()
        if sensible is self.candidates:
            return sensible, 0.0
        was_cut = sensible.largest < self.candidates.largest
        return sensible, float(self.measure.loss(self.risks(sensible.largest))[was_cut].sum())

    @property
    def _free_allowance(self) -> float:
        return float(self.measure.loss(np.array(FREE_ALLOWANCE)))

    def _meets(self, goal: float, quantity: Ints) -> bool:
        return bool(self.loss_of(quantity) <= Limits(risk=self.measure.allowed(goal)).most[RISK])

    def _any_kit_for(self, goal: float) -> Ints:
        """A kit that meets the goal within every limit, or else a refusal that says what the goal needs."""
        largest, loads = self.candidates.largest, self.candidates.loads
        if not self._meets(goal, largest):
            raise OutOfReachError(self._held_back(goal))
        if not loads or self._meets(goal, self.safest):
            return self.safest

        # Raising one limit is enough if some kit for the goal is within the other: the least of that load is.
        least = [self._least(load, goal, (), largest) for load in loads]
        if len(loads) == 1:
            remedies = least
        else:
            both_ways = zip(loads[::-1], loads, least, strict=True)
            remedies = [
                self._least(raised, goal, (kept,), kit)
                for raised, kept, kit in both_ways
                if room_left(kept, kit) >= 0
            ]
        for kit in remedies:
            if not self._loads_over(kit):
                return kit  # An unproven search for the safest kit fell just short of this one.
        raise OutOfReachError(self._too_large(goal, remedies or least[:1]))

    def _least(self, load: Load, goal: float, within: tuple[Load, ...], fallback: Ints) -> Ints:
        """The kit for the goal with the least of a ``load``, at any price and ``within`` those limits."""
        by_load = replace(self.candidates, paid_in=load, loads=within)
        limits = by_load.limits(risk=self.measure.allowed(goal))
        return self.choose(by_load, limits, _REACH_WORK, fallback, self.most_added).quantity

    def _loads_over(self, quantity: Ints) -> list[Load]:
        return [load for load in self.candidates.loads if room_left(load, quantity) < 0]

    def _too_large(self, goal: float, remedies: list[Ints]) -> str:
        limits = " and ".join(f"a {load.setting} of {show(load.most)}" for load in self.candidates.loads)
        needs = ", or ".join(
            " and ".join(f"a {load.setting} of {kit @ load.each:.13g}" for load in self._loads_over(kit))
            for kit in remedies
        )
        return (
            f"A {self.measure.goal_name} of {show(goal)} is out of reach within {limits}: "
            f"{self._best_in_reach(goal)}. It needs {needs}."
        )

    def _held_back(self, goal: float) -> str:
        table, measure, largest = self.model.table, self.measure, self.candidates.largest
        verdict = f"A {measure.goal_name} of {show(goal)} is out of reach"
        outcome = self._best_in_reach(goal)
        part = int(np.argmax(self.risks(largest)))
        if largest[part] == table.kit_max[part]:
            limit = f"its kit_max of {table.kit_max[part]:,}"
            return f"{verdict}: {outcome}. {table.place(part)} is held back most, by {limit}. Raise that."
        return f"{verdict} by any kit: {outcome}. Lower the {measure.goal_name}."

    def _best_in_reach(self, goal: float) -> str:
        best = self.measure.value(self.loss_of(self.safest))
        return f"the best {self.measure.name} is {shown_under(best, goal)}"


def search_work(model: KitModel) -> int:
    """The optimizer's bound on work. With none, it stops at the memo's marginal analysis."""
    return WORK if model.scenario.optimizer == "exact" else 0
