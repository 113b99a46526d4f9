"""The exact search: a dynamic program over the parts whose option is still in doubt.

Marginal analysis stops at a price for risk. At that price each other option of a part has a regret, and a
kit is dearer than the lower bound by at least its options' regrets. So only options with a regret under
the gap to the best known kit can improve on it. Parts are settled one at a time, dearest first. A state
is dropped when another is no worse on every count, or when it could not win even if the remaining parts
were sold by the fraction.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from cannibal_core.checks import Floats, Ints
from cannibal_core.kits.optimizer.marginal import Path
from cannibal_core.kits.optimizer.problem import COST, LOAD, RISK, Limits, Solution

_BETTER = 1 - 5e-11  # A kit must beat the best known by more than rounding.
_STAGE_WORK = 1500
_TOO_FEW_TO_SIFT = 256
_MOST_STATES = 2_000_000


@dataclass(frozen=True)
class _Stage:
    """Move i switches to ``options[i - 1]``, and move 0 changes nothing.

    With ``alike``, the options belong to parts that are all alike, and move i switches the first i.
    """

    options: Ints
    changes: Floats
    regret: Floats
    alike: bool

    def switched(self, move: int) -> Ints:
        return self.options[0 if self.alike else max(move - 1, 0) : move]


def search(path: Path, limits: Limits, best: Solution, width: int, work: int) -> tuple[Ints, float, int]:
    """A choice no worse than ``best``, a lower bound, and the work done.

    Only the ``width`` most promising states of a stage are kept, and the bound allows for the rest.
    """
    core = _Core(path, limits, best.value)
    value, bound, done = best.value, math.inf, core.size
    states, hopes = core.origin[:, None], np.array([best.bound])
    trail: list[tuple[_Stage, Ints, Ints]] = []
    winner, to_beat, gap = None, core.to_beat(value), core.gap(value)
    for number, stage in enumerate(core.stages):
        moves = (stage.regret <= gap).nonzero()[0]
        if moves.size == 1:
            continue
        if done > work:
            bound = min(bound, float(hopes.min()))
            break
        if hopes.size > (room := max(min(width, _MOST_STATES // moves.size), 1)):
            ranked = np.argsort(hopes, kind="stable")
            bound, kept = min(bound, float(hopes[ranked[room]])), np.sort(ranked[:room])
            states, trail[-1] = states[:, kept], (trail[-1][0], trail[-1][1][kept], trail[-1][2][kept])
        grown = (stage.changes[:, moves, None] + states[:, None, :]).reshape(3, -1)
        if grown.shape[1] <= _TOO_FEW_TO_SIFT and core.least_regret_after[number] <= gap:
            chosen, parents = np.divmod(np.arange(grown.shape[1]), states.shape[1])
            trail.append((stage, moves[chosen], parents))
            states, hopes = grown, hopes[parents]
            continue
        steps, reachable = core.remaining(number)
        done += _STAGE_WORK + grown.shape[1] + steps.size // 8
        hopes = core.hopes(grown, reachable)
        alive = (hopes <= to_beat).nonzero()[0]
        if limits.load < math.inf:
            lightest = grown[:, alive] + core.least_after[:, number, None]
            alive = alive[(lightest <= core.most[:, None]).all(axis=0)]
            alive = alive[_distinct(grown[:, alive])]
        else:
            alive = alive[
                _undominated(grown[:, alive], 1e-13 * (value if limits.aim == COST else limits.cost))
            ]
        if not alive.size:
            break

        corner, values = core.completions(grown[:, alive], reachable)
        if values.min() <= to_beat:
            i = int(values.argmin())
            move, parent = divmod(int(alive[i]), states.shape[1])
            value, winner = (
                float(values[i]),
                (len(trail), stage, int(moves[move]), parent, steps, int(corner[i])),
            )
            to_beat, gap = core.to_beat(value), core.gap(value)
            alive = alive[hopes[alive] <= to_beat]
        if not alive.size:
            break
        chosen, parents = np.divmod(alive, states.shape[1])
        trail.append((stage, moves[chosen].astype(np.int32), parents.astype(np.int32)))
        states, hopes = grown[:, alive], hopes[alive]

    if winner is None:
        return best.choice, core.rounded(bound, value), done
    depth, stage, move, parent, steps, taken = winner
    switches = [stage.switched(move)]
    for stage, moves, parents in reversed(trail[:depth]):
        switches.append(stage.switched(int(moves[parent])))
        parent = int(parents[parent])
    return core.choice(np.concatenate(switches), steps, taken), core.rounded(bound, value), done


def _undominated(states: Floats, tie: float) -> Ints:
    """Drop each state that another matches in cost and risk. Costs within ``tie`` differ only by rounding."""
    order = states[COST].argsort(kind="stable")
    lowest, keep = np.minimum.accumulate(states[RISK, order]), np.ones(order.size, dtype=bool)
    keep[1:] = lowest[1:] < lowest[:-1] * (1 - 1e-15)
    order = order[keep]
    cost, keep = states[COST, order], keep[keep]
    keep[:-1] = cost[1:] - cost[:-1] > tie
    return np.asarray(order[keep])


def _distinct(states: Floats) -> Ints:
    """Where load counts too: of the states with one cost and load, the least risky."""
    order, keep = np.lexsort(states[::-1]), np.ones(states.shape[1], dtype=bool)
    keep[1:] = np.diff(states[:RISK, order]).any(axis=0)
    return np.asarray(order[keep])


class _Core:
    """The options in doubt, as changes to the kit at which marginal analysis stops short."""

    def __init__(self, path: Path, limits: Limits, value: float) -> None:
        self.path, self.aim, self.most = path, limits.aim, limits.most
        options = path.options
        stop = path.stop(limits)
        self.bought = max(stop - (limits.aim == COST), 0)
        self.base = path.choice(self.bought)
        self.origin = options.totals(self.base)
        free = limits.aim == COST and stop == 0
        self.price = (
            0.0 if free or not path.worth.size else 1 / path.worth[min(self.bought, path.worth.size - 1)]
        )
        self.toll_paid = path.toll * self.most[LOAD] if path.toll else 0.0
        own, money = self.base[options.part], options.money(path.toll)
        regret = money - money[own] + self.price * (options.risk - options.risk[own])

        self.grain = 0.0
        doubt = np.flatnonzero((regret <= self.gap(value)) & (np.arange(own.size) != own))
        changes = options.figures(doubt) - options.figures(own[doubt])
        self.grain = _grain(changes[COST])
        if limits.aim == RISK and self.grain:
            grains = np.floor((self.most[COST] - self.origin[COST]) / self.grain + 1e-3) + 1e-3
            self.most[COST] = min(self.most[COST], self.origin[COST] + grains * self.grain)
        self.stages = sorted(
            _stages(doubt, options.part[doubt], changes, regret[doubt]),
            key=lambda stage: -min(map(abs, stage.changes[COST, 1:].tolist())),
        )
        stage_of = np.full(self.base.size, -1)
        for number, stage in enumerate(self.stages):
            stage_of[options.part[stage.options]] = number
        near = np.where(np.arange(path.worth.size) < self.bought, path.after, path.before)
        self.steps = np.flatnonzero((stage_of[options.part[near]] >= 0) & (regret[near] <= self.gap(value)))
        self.step_stage = stage_of[options.part[near[self.steps]]]
        self.step_changes = path.changes(self.steps)
        self.size = own.size // 4 + 200 * len(self.stages)
        regrets = [*(min(stage.regret[1:].tolist()) for stage in self.stages[1:]), math.inf]
        self.least_regret_after = np.minimum.accumulate(regrets[::-1])[::-1]

    @cached_property
    def least_after(self) -> Floats:
        """For each stage, the most by which the later ones can lower each total."""
        least = np.array([*(stage.changes.min(axis=1) for stage in self.stages[1:]), np.zeros(3)])
        return np.cumsum(least[::-1], axis=0)[::-1].T

    def to_beat(self, value: float) -> float:
        """The most that a better kit can come to."""
        most = value * _BETTER
        if self.aim == COST and self.grain:
            grains = math.ceil((value - self.origin[COST]) / self.grain - 1e-3) - 1 + 1e-3
            return min(most, float(self.origin[COST]) + grains * self.grain)
        return most

    def rounded(self, bound: float, value: float) -> float:
        return value if bound > self.to_beat(value) else bound

    def gap(self, value: float) -> float:
        """The most regret that a better kit can have."""
        most = self.most.copy()
        most[self.aim] = self.to_beat(value)
        money = self.origin[COST] + self.path.toll * self.origin[LOAD]
        room = most[COST] + self.toll_paid - money + self.price * (most[RISK] - self.origin[RISK])
        return float(max(room, 0) + 1e-13 * money)

    def remaining(self, stage: int) -> tuple[Ints, Floats]:
        """The steps of the parts after this stage, and the change in the totals after each number of them."""
        later = self.step_stage > stage
        self.steps, self.step_stage = self.steps[later], self.step_stage[later]
        self.step_changes = self.step_changes.compress(later, axis=1)
        bought = int(self.steps.searchsorted(self.bought))
        reachable = np.zeros((3, self.steps.size + 1))
        self.step_changes[:, bought:].cumsum(axis=1, out=reachable[:, bought + 1 :])
        reachable[:, :bought] = -self.step_changes[:, :bought][:, ::-1].cumsum(axis=1)[:, ::-1]
        return self.steps, reachable

    def hopes(self, states: Floats, reachable: Floats) -> Floats:
        """The best that each state can come to, were the remaining parts sold by the fraction."""
        toll = self.path.toll
        money = states[COST] + toll * states[LOAD] - self.toll_paid
        more = reachable[COST] + toll * reachable[LOAD]
        if self.aim == COST:
            return np.asarray(
                money + np.interp(states[RISK] - self.most[RISK], -reachable[RISK], more, right=np.inf)
            )
        return np.asarray(
            states[RISK] + np.interp(self.most[COST] - money, more, reachable[RISK], left=np.inf)
        )

    def completions(self, states: Floats, reachable: Floats) -> tuple[Ints, Floats]:
        """Finish each state by marginal analysis: how many steps that takes, and what it comes to."""
        if self.aim == COST:
            corner = np.searchsorted(-reachable[RISK], states[RISK] - self.most[RISK])
        else:
            corner = np.searchsorted(reachable[COST], self.most[COST] - states[COST], side="right") - 1
        corner = np.minimum(np.maximum(corner, 0), reachable.shape[1] - 1)
        totals = states + reachable[:, corner]
        fits = (totals <= self.most[:, None]).all(axis=0)
        return corner, np.where(fits, totals[self.aim], np.inf)

    def choice(self, switches: Ints, steps: Ints, taken: int) -> Ints:
        path, choice = self.path, self.base.copy()
        bought = int(np.searchsorted(steps, self.bought))
        moves = [switches, path.after[steps[bought:taken]], path.before[steps[taken:bought][::-1]]]
        for option in np.concatenate(moves).tolist():
            choice[path.options.part[option]] = option
        return choice


def _stages(options: Ints, parts: Ints, changes: Floats, regret: Floats) -> Iterator[_Stage]:
    """A stage for each part, and one for each set of like parts that have a single other option."""
    alike: dict[bytes, list[int]] = {}
    edges = [0, *(np.flatnonzero(np.diff(parts)) + 1).tolist(), parts.size] if parts.size else []
    figures = np.vstack([changes, regret])
    for start, end in pairwise(edges):
        if end - start == 1:
            alike.setdefault(figures[:, start].tobytes(), []).append(start)
        else:
            moves = np.concatenate([np.zeros((4, 1)), figures[:, start:end]], axis=1)
            yield _Stage(options[start:end], moves[:3], moves[3], False)
    for members in alike.values():
        moves = figures[:, members[0], None] * np.arange(len(members) + 1)
        yield _Stage(options[members], moves[:3], moves[3], True)


def _grain(costs: Floats) -> float:
    """The largest amount, in ten-thousandths, that divides all these costs. 0 where there is none."""
    scaled = np.abs(costs) * 10_000
    whole = np.round(scaled)
    if not costs.size or scaled.max() > 1e13 or (np.abs(scaled - whole) > 1e-3 * (whole > 0)).any():
        return 0.0
    return int(np.gcd.reduce(whole.astype(np.int64))) / 10_000
