"""The exact search: a dynamic program over the stages of the core.

Each stage grows every state by each move that keeps the sum of its reduced costs within the gap. A state is
dropped when its lower bound shows that it cannot beat the best known choice, or when another is no worse on
every count. When the last stage is done, nothing better is left, which is the proof.

To bound the work, only the most promising states of a stage may be kept. The least lower bound of all the
states that were given up is then what is proven.
"""

import math
from typing import NamedTuple

import numpy as np

from cannibal_core.checks import Floats, Ints
from cannibal_core.kits.optimizer.bounds import RemainingPath, SideBounds
from cannibal_core.kits.optimizer.core import Core, Stage
from cannibal_core.kits.optimizer.marginal import MarginalPath
from cannibal_core.kits.optimizer.problem import COST, LOADS, RISK, Limits, Solution, best_of

# Work is counted in states of one day's totals. Other jobs count as the states that take as long.
_WORK_OF_OPTION = 0.25
_WORK_OF_STEP = 0.125
_WORK_OF_BUILDING_STAGE = 200
_WORK_OF_PRUNING_STAGE = 1500
_WORK_OF_SIDE_BOUNDS = 5
_TOTALS_OF_STATE = RISK + 1
#: Pruning so few states takes longer than carrying them to the next stage.
_TOO_FEW_TO_PRUNE = 256
#: The most totals that one stage may grow to, which bounds the memory.
_MOST_TOTALS = 6_000_000
#: Costs, and risks, that differ by these shares differ by rounding alone.
_SAME_COST, _SAME_RISK = 1e-13, 1e-15


class _States(NamedTuple):
    """The states after one stage. Each came from its ``parent`` in the stage before, by its ``move``."""

    totals: Floats
    reduced_cost: Floats
    bound: Floats
    parent: Ints
    move: Ints

    @property
    def size(self) -> int:
        return self.bound.size

    def only(self, kept: Ints) -> "_States":
        return _States._make(figure.take(kept, axis=-1) for figure in self)


class _Decisions(NamedTuple):
    """What is kept of a finished stage, to trace a state back to its options."""

    stage: Stage
    parent: Ints
    move: Ints


def search(
    path: MarginalPath, limits: Limits, best: Solution, width: int, work: float
) -> tuple[Solution, float]:
    """A solution no worse than ``best``, and the work that it took.

    At most ``width`` states go on from a stage, and no stage is begun once ``work`` is done.
    """
    run = _Search(Core(path, limits, best.value), best)
    run.decide_stages(width, work)
    return run.solution(), run.work_done


class _Search:
    def __init__(self, core: Core, best: Solution) -> None:
        self.core, self.first_best = core, best
        self.best_choice = best.choice
        self._aim_below(best.value)
        self.given_up_bound = math.inf
        self.history: list[_Decisions] = []
        self.remaining = RemainingPath(core, self.gap)
        has_side_limits = bool(core.limits.loads) or core.path.options.days > 1
        self.side_bounds = SideBounds(core) if has_side_limits and core.stages else None
        self.work_done = _WORK_OF_OPTION * core.reduced_cost.size + _WORK_OF_BUILDING_STAGE * len(core.stages)

    def decide_stages(self, width: int, work: float) -> None:
        nowhere, bound = np.zeros(1, dtype=np.int64), np.array([self.first_best.bound])
        states = _States(self.core.base_totals[:, None], np.zeros(1), bound, nowhere, nowhere)
        latest: Stage | None = None
        for number, stage in enumerate(self.core.stages):
            if stage.least_reduced_cost > self.gap:
                continue  # A better choice has been found since, and this stage is no longer in doubt.
            if self.work_done > work:
                self.given_up_bound = min(self.given_up_bound, float(states.bound.min()))
                break
            room = max(_MOST_TOTALS // stage.changes.size, 1)
            states = self._most_promising(states, min(width, room))
            if latest is not None:
                self.history.append(_Decisions(latest, states.parent, states.move))
            states, latest = _grown(states, stage, self.gap), stage
            if states.size > _TOO_FEW_TO_PRUNE:
                states = self._pruned(states, stage, number)
            if not states.size:
                return
        self._score_as_they_stand(states, latest)

    def solution(self) -> Solution:
        options, limits = self.core.path.options, self.core.limits
        # The totals are added up afresh, so that no rounding on the way passes a limit.
        found = best_of(options, limits, [self.best_choice, self.first_best.choice])
        assert found is not None
        bound = self.given_up_bound if self.given_up_bound <= self.to_beat else self.value
        return found.with_bound(max(bound, self.first_best.bound))

    def _aim_below(self, value: float) -> None:
        self.value, self.to_beat, self.gap = value, self.core.to_beat(value), self.core.gap(value)

    def _most_promising(self, states: _States, count: int) -> _States:
        if states.size <= count:
            return states
        ranked = np.argsort(states.bound, kind="stable")
        self.given_up_bound = min(self.given_up_bound, float(states.bound[ranked[count]]))
        return states.only(np.sort(ranked[:count]))

    def _pruned(self, states: _States, stage: Stage, number: int) -> _States:
        """The states that may yet win, with fresh bounds. Any whose completion wins becomes the best."""
        self.remaining.keep_after(number)
        size = states.size + _WORK_OF_STEP * self.remaining.steps.size
        self.work_done += _WORK_OF_PRUNING_STAGE + size * len(states.totals) / _TOTALS_OF_STATE

        states = states._replace(bound=self.remaining.lower_bounds(states.totals))
        alive = np.flatnonzero(states.bound <= self.to_beat)
        if self.side_bounds is None:
            total_cost = self.value if self.core.limits.aim == COST else self.core.limits.cost
            alive = alive[_undominated(states.totals[:, alive], _SAME_COST * total_cost)]
        else:
            self.work_done += _WORK_OF_SIDE_BOUNDS * alive.size
            side_bounds = self.side_bounds.lower_bounds(states.totals[:, alive], number)
            states.bound[alive] = np.maximum(states.bound[alive], side_bounds)
            alive = alive[states.bound[alive] <= self.to_beat]
            alive = alive[_unmatched(states.totals[:, alive])]
        states = states.only(alive)
        if not states.size:
            return states

        positions, values = self.remaining.completions(states.totals)
        winner = int(values.argmin())
        if values[winner] > self.to_beat:
            return states
        choice = self._traced(states, winner, stage)
        self.best_choice = self._completed(choice, int(positions[winner]))
        self._aim_below(float(values[winner]))
        return states.only(np.flatnonzero(states.bound <= self.to_beat))

    def _score_as_they_stand(self, states: _States, stage: Stage | None) -> None:
        """Each state is a whole choice, with the base's options for the parts that were not decided."""
        within_limits = (states.totals <= self.core.most[:, None]).all(axis=0)
        values = np.where(within_limits, self.core.limits.value(states.totals), np.inf)
        winner = int(values.argmin())
        if values[winner] <= self.to_beat:
            self.best_choice = self.core.base if stage is None else self._traced(states, winner, stage)
            self._aim_below(float(values[winner]))

    def _traced(self, states: _States, state: int, stage: Stage) -> Ints:
        """The choice that a state of the present stage stands for."""
        switched = []
        for decisions in reversed([*self.history, _Decisions(stage, states.parent, states.move)]):
            switched.append(decisions.stage.switched(int(decisions.move[state])))
            state = int(decisions.parent[state])
        options = np.concatenate(switched)
        choice = self.core.base.copy()
        choice[self.core.path.options.part[options]] = options
        return choice

    def _completed(self, choice: Ints, position: int) -> Ints:
        """The choice with the remaining parts moved to this position on their path."""
        path, steps = self.core.path, self.remaining.steps
        at_base = int(steps.searchsorted(self.core.bought))
        bought = path.after[steps[at_base:position]]
        given_back = path.before[steps[position:at_base][::-1]]
        for option in np.append(bought, given_back).tolist():
            choice[path.options.part[option]] = option
        return choice


def _grown(states: _States, stage: Stage, gap: float) -> _States:
    """Every state after each move that stays within the gap. It keeps its parent's bound until pruned."""
    reduced_cost = np.add.outer(stage.reduced_cost, states.reduced_cost)
    is_in_doubt = reduced_cost <= gap
    move, parent = is_in_doubt.nonzero()
    totals = states.totals.take(parent, axis=1) + stage.changes.take(move, axis=1)
    return _States(totals, reduced_cost[is_in_doubt], states.bound[parent], parent, move)


def _undominated(totals: Floats, same_cost: float) -> Ints:
    """With one day and no load: the states that no other matches in both cost and risk."""
    by_cost = totals[COST].argsort(kind="stable")
    lowest_risk = np.minimum.accumulate(totals[RISK, by_cost])
    is_safer = np.ones(by_cost.size, dtype=bool)
    is_safer[1:] = lowest_risk[1:] < lowest_risk[:-1] * (1 - _SAME_RISK)
    efficient = by_cost[is_safer]
    is_cheaper_than_next = np.ones(efficient.size, dtype=bool)
    is_cheaper_than_next[:-1] = np.diff(totals[COST, efficient]) > same_cost
    return np.asarray(efficient[is_cheaper_than_next])


def _unmatched(totals: Floats) -> Ints:
    """With more totals: the states that are better on some count than the one before them by cost."""
    order = np.lexsort((totals[RISK], *totals[LOADS], totals[COST]))
    ordered = totals[:, order]
    is_better_somewhere = np.ones(order.size, dtype=bool)
    is_better_somewhere[1:] = (ordered[:, 1:] < ordered[:, :-1]).any(axis=0)
    return np.asarray(order[is_better_somewhere])
