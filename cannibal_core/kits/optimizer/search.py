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
from cannibal_core.kits.optimizer.core import REDUCED_COST, Core, Stage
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
    """The states after one stage: a column of ``figures`` each, as in a ``Stage``.

    A state's ``origin`` is its move times the number of states before the stage, plus its parent among them.
    """

    figures: Floats
    origin: Ints

    @property
    def totals(self) -> Floats:
        return self.figures[:REDUCED_COST]

    def only(self, kept: Ints) -> "_States":
        return _States(self.figures.take(kept, axis=1), self.origin[kept])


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
        #: To trace a state back: each decided stage, with the origins of the states that went into it.
        self.history: list[tuple[Stage, Ints]] = []
        self.remaining = RemainingPath(core, self.gap)
        has_side_limits = bool(core.limits.loads) or core.path.options.days > 1
        self.side_bounds = SideBounds(core) if has_side_limits and core.stages else None
        self.work_done = _WORK_OF_OPTION * core.reduced_cost.size + _WORK_OF_BUILDING_STAGE * len(core.stages)

    def decide_stages(self, width: int, work: float) -> None:
        states = _States(np.append(self.core.base_totals, 0)[:, None], np.zeros(1, dtype=np.int64))
        for number, stage in enumerate(self.core.stages):
            if stage.least_reduced_cost > self.gap:
                continue  # A better choice has been found since, and this stage is no longer in doubt.
            room = max(_MOST_TOTALS // stage.figures.size, 1) if self.work_done <= work else 0
            if states.origin.size > min(_TOO_FEW_TO_PRUNE, room):
                states, bounds = self._pruned(states, number)
                states = self._most_promising(states, bounds, min(width, room))
            if not states.origin.size:
                return
            self.history.append((stage, states.origin))
            states = _grown(states, stage, self.gap)
        self._score_as_they_stand(states)

    def solution(self) -> Solution:
        options, limits = self.core.path.options, self.core.limits
        # The totals are added up afresh, so that no rounding on the way passes a limit.
        found = best_of(options, limits, [self.best_choice, self.first_best.choice])
        assert found is not None
        bound = self.given_up_bound if self.given_up_bound <= self.to_beat else self.value
        return found.with_bound(max(bound, self.first_best.bound))

    def _aim_below(self, value: float) -> None:
        self.value, self.to_beat, self.gap = value, self.core.to_beat(value), self.core.gap(value)

    def _most_promising(self, states: _States, bounds: Floats, count: int) -> _States:
        if bounds.size <= count:
            return states
        ranked = np.argsort(bounds, kind="stable")
        self.given_up_bound = min(self.given_up_bound, float(bounds[ranked[count]]))
        return states.only(np.sort(ranked[:count]))

    def _pruned(self, states: _States, stage: int) -> tuple[_States, Floats]:
        """Before a stage: the states that may yet win, and their bounds. A completion may become the best."""
        totals = states.totals
        self.remaining.keep_from(stage)
        size = states.origin.size + _WORK_OF_STEP * self.remaining.steps.size
        self.work_done += _WORK_OF_PRUNING_STAGE + size * len(totals) / _TOTALS_OF_STATE

        bounds = self.remaining.lower_bounds(totals)
        alive = np.flatnonzero(bounds <= self.to_beat)
        if self.side_bounds is None:
            total_cost = self.value if self.core.limits.aim == COST else self.core.limits.cost
            alive = alive[_undominated(totals[:, alive], _SAME_COST * total_cost)]
        else:
            self.work_done += _WORK_OF_SIDE_BOUNDS * alive.size
            bounds[alive] = np.maximum(bounds[alive], self.side_bounds.lower_bounds(totals[:, alive], stage))
            alive = alive[bounds[alive] <= self.to_beat]
            alive = alive[_unmatched(totals[:, alive])]

        positions, values = self.remaining.completions(totals[:, alive])
        if values.min(initial=math.inf) <= self.to_beat:
            winner = int(values.argmin())
            self.best_choice = self._completed(self._traced(states, alive[winner]), int(positions[winner]))
            self._aim_below(float(values[winner]))
            alive = alive[bounds[alive] <= self.to_beat]
        return states.only(alive), bounds[alive]

    def _score_as_they_stand(self, states: _States) -> None:
        """Each state is a whole choice, with the base's options for the parts that were not decided."""
        within_limits = (states.totals <= self.core.most[:, None]).all(axis=0)
        values = np.where(within_limits, self.core.limits.value(states.totals), np.inf)
        if values.min(initial=math.inf) <= self.to_beat:
            winner = int(values.argmin())
            self.best_choice = self._traced(states, winner)
            self._aim_below(float(values[winner]))

    def _traced(self, states: _States, state: int) -> Ints:
        """The choice that a state of the present stage stands for."""
        choice, origin = self.core.base.copy(), states.origin.item(state)
        for stage, parents in reversed(self.history):
            move, parent = divmod(origin, parents.size)
            if move:
                options = stage.switched(move)
                choice[self.core.path.options.part[options]] = options
            origin = parents.item(parent)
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
    """Every state after each move that keeps its reduced cost within the gap."""
    figures = (stage.figures[:, :, None] + states.figures[:, None, :]).reshape(len(stage.figures), -1)
    (origin,) = (figures[REDUCED_COST] <= gap).nonzero()
    return _States(figures.take(origin, axis=1), origin)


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
