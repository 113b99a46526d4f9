"""The cheapest kit that gives a deployment its confidence on every day, and the best kit for a budget.

With Up(t) the aircraft that are down neither for parts nor for maintenance, and the cost and limits of
``kit``::

    least cost   with   P(Up(t) >= needed) >= confidence   at the worst moment of every day t

The last day is often not the worst: with resupply, that is usually the instant before the first delivery.
``optimizer.worst_day`` searches, and ``gaps`` makes its bound hold for every whole quantity.
"""

import math
from dataclasses import dataclass, replace

import numpy as np

from cannibal_core.checks import Floats, Ints, show
from cannibal_core.errors import OutOfReachError
from cannibal_core.kits.aircraft_down import confidence_by_day, worst_day
from cannibal_core.kits.choose.candidates import Candidates
from cannibal_core.kits.choose.daily_risks import DailyRisks
from cannibal_core.kits.choose.gaps import Chosen, refine
from cannibal_core.kits.choose.kit import Kit, KitProblem
from cannibal_core.kits.choose.measures import Rate, shown_under
from cannibal_core.kits.deployment import Deployment
from cannibal_core.kits.optimizer import COST, RISK, WORK, Limits, Solution
from cannibal_core.kits.optimizer.worst_day import buy
from cannibal_core.kits.rates.maintenance import enough_up, fewest_aircraft
from cannibal_core.limits import MAX_AIRCRAFT

#: Money that raises the worst day's confidence by less than this in all stays unspent.
NOT_WORTH_BUYING = 1e-4
#: A budget's kit is checked against the kit for this much more confidence, and at most so often.
_RAISE, _MOST_RAISES = 0.0015, 5
#: A deployment is asked again for each fleet and each change of plan. So it tries only this share of the
#: quantities that a war reserve kit may, which on 5,000 real parts widens the gap by under 0.1%.
_SHARE_OF_ADDED = 0.6
#: A longer list is seldom proven unless it has one limit. Its gaps are cut once more after they give away
#: under this share of the cost.
_FEW_PARTS, _NEAR_ENOUGH = 60, 0.003

_CONFIDENCE = Rate(name="confidence", goal_name="confidence")


@dataclass(frozen=True)
class DeploymentKit:
    """``quantity`` is the whole kit, owned units included, and ``cost`` is the new money for it.

    ``confidence`` is that of its ``worst_day``, which is counted from 1. For a goal, no kit that reaches it
    costs less than ``bound``. For a budget, no kit within it has a higher confidence than ``bound``. ``gap``
    is the distance from there, as a share of the larger figure, and ``proven`` says that it is 0.
    """

    quantity: Ints
    cost: float
    confidence: float
    worst_day: int
    bound: float
    gap: float
    proven: bool


def cheapest_deployment_kit(deployment: Deployment, confidence: float) -> DeploymentKit:
    """The least-cost kit with which the needed aircraft are up on each day, with this ``confidence``.

    >>> from cannibal_core.kits import KitModel, Parts, Programme, Scenario
    >>> parts = Parts(part=["Radar", "Pump"], unit_cost=[9000, 1500], mtbd=[50, 30], qpa=[1, 2])
    >>> model = KitModel(parts, Scenario(resupply_from=5, war_resupply_days=4))
    >>> deployment = Deployment(model, Programme(days=[20], sorties=[8], sortie_hours=[2]), 6, 5)
    >>> kit = cheapest_deployment_kit(deployment, 0.9)
    >>> kit.quantity.tolist(), kit.cost, kit.worst_day, kit.proven
    ([4, 7], 46500.0, 9, True)
    """
    _CONFIDENCE.allowed(confidence)  # Refuse a bad goal before the slow part.
    _check_aircraft(deployment, confidence)
    return deployment.remember(
        ("confidence", float(confidence)),
        lambda: _with_worst_day(deployment, _DeploymentProblem(deployment).for_goal(confidence)),
    )


def best_deployment_kit(deployment: Deployment, budget: float) -> DeploymentKit:
    """The kit whose worst day has the highest confidence, for a ``budget`` of new money.

    A budget is a limit, not a target: money that buys less than 0.0001 of confidence in all stays unspent.

    >>> from cannibal_core.kits import KitModel, Parts, Programme
    >>> parts = Parts(part=["Radar", "Pump"], unit_cost=[9000, 1500], mtbd=[50, 30], owned=[2, 0])
    >>> deployment = Deployment(KitModel(parts), Programme(days=[8], sorties=[8], sortie_hours=[2]), 6, 5)
    >>> kit = best_deployment_kit(deployment, 18_000)
    >>> kit.quantity.tolist(), round(kit.confidence, 3)
    ([3, 6], 0.822)
    """
    return deployment.remember(
        ("budget", float(budget)),
        lambda: _with_worst_day(deployment, _DeploymentProblem(deployment).for_budget(budget)),
    )


def _check_aircraft(deployment: Deployment, confidence: float) -> None:
    """Refuse a goal that maintenance alone puts out of reach."""
    needed, maintenance = deployment.needed, deployment.model.scenario.maintenance
    at_best = float(enough_up(deployment.aircraft, needed, maintenance))
    if at_best <= confidence:
        fewest = fewest_aircraft(needed, maintenance, confidence) or f"over {MAX_AIRCRAFT:,}"
        flying = ", and sorties_per_aircraft then flies more" if deployment.programme.is_per_aircraft else ""
        raise OutOfReachError(
            f"A confidence of {show(confidence)} is out of reach with {deployment.aircraft} aircraft: at a "
            f"maintenance of {show(maintenance)}, the chance that {needed} are up is "
            f"{shown_under(at_best, confidence)} even with unlimited spares. "
            f"It takes {fewest} aircraft{flying}."
        )


def _with_worst_day(deployment: Deployment, kit: Kit) -> DeploymentKit:
    day = worst_day(confidence_by_day(deployment, kit.quantity))
    return DeploymentKit(kit.quantity, kit.cost, kit.rate, day, kit.bound, kit.gap, kit.proven)


class _DeploymentProblem(KitProblem):
    """The war reserve kit's problem, where a kit's risk is that of its worst day.

    The candidates come from the curves of a moment that is as bad as any day, with the fewest donors that
    count: all the spare aircraft, unless some may be in maintenance. Donors give nothing to a part that
    cannot be cannibalized, since each of its shortages counts.
    """

    def __init__(self, deployment: Deployment) -> None:
        self._deployment, self._daily = deployment, DailyRisks(deployment)
        super().__init__(deployment.model, int(deployment.down_counts[0]), self._daily.curves, _CONFIDENCE)
        self.most_added = int(self.most_added * _SHARE_OF_ADDED)

    def for_budget(self, budget: float, start: Ints | None = None) -> Kit:
        """It always searches: marginal analysis weighs the days anew each time, so more might buy less."""
        self.work = WORK
        best, table = self._best_for(budget, start), self.model.table
        if best.rate > NOT_WORTH_BUYING:
            thrifty = self.for_goal(best.rate - NOT_WORTH_BUYING, enough=best.quantity)
        else:
            unbought = np.minimum(best.quantity, np.maximum(table.owned, table.kit_min))
            thrifty = self.kit(np.where(table.unit_cost > 0, unbought, best.quantity))
        if thrifty.cost >= best.cost:
            return best
        gap = max(1 - thrifty.rate / best.bound, 0) if best.bound else 0
        return replace(thrifty, bound=max(best.bound, thrifty.rate), gap=gap, proven=not gap)

    def _best_for(self, budget: float, start: Ints | None) -> Kit:
        """Where the bound leaves room, the kit for a slightly higher goal may be within the budget too."""
        best = super().for_budget(budget, start)
        for _ in range(_MOST_RAISES):
            if best.rate + _RAISE >= best.bound:
                break
            try:
                raised = self.for_goal(best.rate + _RAISE)
            except OutOfReachError:
                break
            if raised.cost > budget:
                break
            best = super().for_budget(budget, raised.quantity)
        return best

    def choose(
        self, candidates: Candidates, limits: Limits, work: float, fallback: Ints, most_added: int
    ) -> Chosen:
        # Each candidate is worked out for every day, so first drop those that break a limit alone.
        candidates = candidates.including(fallback)
        if limits.risk < math.inf:
            may_do = self._daily.on_one_day(candidates) <= limits.most[RISK]
        else:
            may_do = candidates.relaxed.cost <= limits.most[COST]
        may_do[candidates.index(fallback)] = True
        latest: Ints | None = None  # The quantities of the last round are close to those of the next.

        def solved(among: Candidates, relaxed: bool, exact: bool, bound: bool = True) -> Solution:
            nonlocal latest
            options = self._daily.options(among, among.relaxed if relaxed else among)
            near = None if latest is None else among.index(latest)
            found = buy(
                options, limits, among.index(fallback), near=near, search=exact and work > 0, bound=bound
            )
            latest = among.quantity[found.choice]
            return found

        is_provable = self.model.table.size <= _FEW_PARTS or (self._daily.is_one_sum and not limits.loads)
        chosen = refine(candidates.keeping(may_do), solved, most_added, 0 if is_provable else _NEAR_ENOUGH)
        self._daily.known.trim()
        return chosen

    def risk_of(self, quantity: Ints) -> float:
        return self._daily.of_kit(quantity)

    def loss_of(self, quantity: Ints) -> float:
        return self.risk_of(quantity)

    def free_losses(self, candidates: Candidates, choice: Ints) -> Floats:
        """By day. Fewer units of a pooled part add no more than the risk of its running short at all.

        Fewer of another part add no more than they do to its own risk at some number of aircraft down.
        """
        pooled = ~self.model.table.cannibalizable[candidates.part]
        alone = np.hstack(list(self._daily.alone(candidates, self._deployment.down_counts)))
        loss = np.where(pooled[:, None], candidates.risk[:, None], alone)
        loss[choice[pooled[choice]]] = 0
        return loss
