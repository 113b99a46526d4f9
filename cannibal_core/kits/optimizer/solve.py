"""The best choice within the limits, with a proof or a gap."""

import math

import numpy as np

from cannibal_core.checks import Ints
from cannibal_core.kits.optimizer.marginal import Path, marginal_path
from cannibal_core.kits.optimizer.problem import COST, LOAD, Limits, Options, Solution
from cannibal_core.kits.optimizer.search import search

#: The bound on the exact search, in states. It is a count and not a time, so a sheet always gets one kit.
WORK = 60_000_000
_WIDTHS = (256, 4096, 65_536, 500_000)
_WALK = 2000


def solve(path: Path, limits: Limits, work: int = WORK, fallback: Ints | None = None) -> Solution:
    """With no ``work`` this is marginal analysis alone.

    A limit on load needs a ``fallback``: some choice that is within all the limits.
    """
    options, known = path.options, [] if fallback is None else [fallback]
    floor = path.bound(limits)
    if limits.load < math.inf:
        free = _improve(path, Limits(cost=limits.cost, risk=limits.risk), [], work)
        if options.totals(free.choice)[LOAD] <= limits.most[LOAD]:
            return free
        path, floor = _tolled_path(options, limits), free.bound
    found = _improve(path, limits, known, work)
    return _solution(found.choice, found.value, max(found.bound, floor))


def _improve(path: Path, limits: Limits, known: list[Ints], work: int) -> Solution:
    options, stop = path.options, path.stop(limits)
    known = [path.choice(stop), *known]
    if work:
        short = max(stop - (limits.aim == COST), 0)
        known += [_walk(path, limits, short, 1), _walk(path, limits, min(short + 1, path.worth.size), -1)]
    scored = [(totals, c) for c in known if ((totals := options.totals(c)) <= limits.most).all()]
    totals, choice = min(scored, key=lambda pair: pair[0][limits.aim])
    best = _solution(choice, totals[limits.aim], path.bound(limits))
    for width in _WIDTHS:
        if best.proven or work <= 0:
            break
        choice, bound, done = search(path, limits, best, width, work)
        best = _solution(choice, options.totals(choice)[limits.aim], max(bound, best.bound))
        work -= done
    return best


def _solution(choice: Ints, value: float, bound: float) -> Solution:
    return Solution(choice, float(value), float(value if bound >= value * (1 - 1e-10) else max(bound, 0)))


def _walk(path: Path, limits: Limits, start: int, direction: int) -> Ints:
    """Go on along the path, or back, skipping each step that crosses the limit: the best kit on the way."""
    length = min(path.origin.size + 50, _WALK)
    steps = np.arange(start, start + direction * length, direction) - (direction < 0)
    steps = steps[(steps >= 0) & (steps < path.worth.size)]
    leave, enter = (path.before[steps], path.after[steps])[::direction]
    choice = path.choice(start)
    current, (cost, load, risk) = choice.tolist(), path.totals[:, start].tolist()
    most_cost, most_load, most_risk = limits.most.tolist()
    inside = cost <= most_cost and load <= most_load and risk <= most_risk
    taken: list[int] = []
    best, moves = math.inf, []
    changes = (direction * path.changes(steps)).tolist()
    for part, old, new, more, heavier, riskier in zip(
        path.options.part[enter].tolist(), leave.tolist(), enter.tolist(), *changes, strict=True
    ):
        if current[part] != old:
            continue
        totals = cost + more, load + heavier, risk + riskier
        fits = totals[0] <= most_cost and totals[1] <= most_load and totals[2] <= most_risk
        if fits and totals[limits.aim] < best:
            best, moves = totals[limits.aim], [*taken, new]
        if fits == inside:
            current[part], (cost, load, risk) = new, totals
            taken.append(new)
    for option in moves:
        choice[path.options.part[option]] = option
    return choice


def _tolled_path(options: Options, limits: Limits) -> Path:
    """The path under the lowest toll on load that brings marginal analysis within the limit."""
    assert options.load is not None
    scale = options.cost.sum() / options.load.sum()
    low, high, fitting = scale * 1e-7, scale * 1e7, None
    for _ in range(18 if options.cost.size < 200_000 else 11):
        path = marginal_path(options, math.sqrt(low * high))
        if path.totals[LOAD, path.stop(limits)] <= limits.most[LOAD]:
            high, fitting = path.toll, path
        else:
            low = path.toll
    return fitting or path
