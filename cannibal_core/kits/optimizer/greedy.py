"""Good first choices near the marginal path. The better the first, the fewer options the search must try."""

import math
from dataclasses import replace
from itertools import product
from operator import add, le

import numpy as np

from cannibal_core.checks import Ints
from cannibal_core.kits.optimizer.marginal import MarginalPath, marginal_path
from cannibal_core.kits.optimizer.problem import COST, LOADS, MOST_LOADS, RISK, Limits, Options, Prices

#: A walk takes about one step for each part and a few more, up to a limit: later steps seldom help.
_SPARE_STEPS, _LONGEST_WALK = 50, 2000
#: The price of load is raised by these factors in turn, until the path meets the limit on load.
_RAISES = (1.001, 1.01, 1.05, 1.25, 2.0, 10.0, 1000.0)
#: The prices of load that ``ladder`` tries, as multiples of the average cost of a unit of load.
_LADDER = (0.0, *(2.0**power for power in range(-10, 11)), 1e7)
#: How such a price is shared out, with one limited load and with two.
_SHARES_OF_LOADS = {1: [(1.0, 0.0)], 2: [(1.0, 0.0), (0.8, 0.2), (0.5, 0.5), (0.2, 0.8), (0.0, 1.0)]}


def on_path(path: MarginalPath, limits: Limits) -> int:
    """The steps to a choice within all the limits near the stop, or to the stop if the path has none there.

    For a target it looks further along the path, and for a budget further back.
    """
    stop = path.stop(limits)
    if limits.aim == RISK:
        fitting = np.flatnonzero(limits.loads_fit(path.totals[:, : stop + 1]))
        return int(fitting[-1]) if fitting.size else stop
    steps, stride = stop, 1
    while path.options.days > 1 and steps < path.length:
        risks = path.options.totals(path.choice(steps))[RISK:]
        if risks.max() <= limits.most[RISK]:
            break
        steps = min(steps + stride, path.length)
        stride *= 2
    return steps


def lighter_path(path: MarginalPath, limits: Limits) -> MarginalPath:
    """For a target: the path with the price of each load raised until ``on_path`` is within its limit."""
    raised, factors = path, np.ones(MOST_LOADS)
    for factor in _RAISES if path.prices.loads.any() else ():
        is_over = raised.totals[LOADS, on_path(raised, limits)] > limits.most[LOADS]
        if not is_over.any():
            break
        factors[is_over] = factor
        raised = marginal_path(path.options, replace(path.prices, loads=factors * path.prices.loads))
    return raised


def ladder(options: Options, limits: Limits) -> tuple[list[Ints], float]:
    """For a budget with limits on loads: the choice on the path at each of many prices, and the best bound.

    The prices do not depend on the budget, so more money never gives a worse best choice.
    """
    whole_loads = options.loads.sum(axis=1)
    cost_of_loads = (options.cost.sum() or 1.0) / np.where(whole_loads > 0, whole_loads, 1.0)
    choices, bound = [], 0.0
    for multiple, shares in product(_LADDER, _SHARES_OF_LOADS[len(limits.loads)]):
        prices = replace(Prices.neutral(options.days), loads=multiple * cost_of_loads * shares)
        path = marginal_path(options, prices)
        choices.append(path.choice(on_path(path, limits)))
        bound = max(bound, path.bound(limits))
    return choices, bound


def walks(path: MarginalPath, limits: Limits, inside: int) -> list[Ints]:
    """Two choices: one walk from the choice after ``inside`` steps, and one from just across the limit."""
    short = max(inside - 1, 0) if limits.aim == COST else inside
    past = min(short + 1, path.length)
    return [_walk(path, limits, short, forward=True), _walk(path, limits, past, forward=False)]


def _walk(path: MarginalPath, limits: Limits, start: int, forward: bool) -> Ints:
    """Go along the path and skip each step that crosses a limit. Gives the best choice that any step led to.

    The loop is on lists, which for so few totals are several times quicker than arrays.
    """
    reach = min(path.origin.size + _SPARE_STEPS, _LONGEST_WALK)
    if forward:
        steps = np.arange(start, min(start + reach, path.length))
        leaves, enters, changes = path.before[steps], path.after[steps], path.changes(steps)
    else:
        steps = np.arange(max(start - reach, 0), start)[::-1]
        leaves, enters, changes = path.after[steps], path.before[steps], -path.changes(steps)
    parts = path.options.part[enters]

    choice = path.choice(start)
    current, totals = choice.tolist(), path.options.totals(choice).tolist()
    most, aim_rows = limits.by_row(path.options.days).tolist(), limits.aim_rows
    started_inside = all(map(le, totals, most))
    taken: list[int] = []
    best_value, best_moves = math.inf, []
    for part, old, new, change in zip(
        parts.tolist(), leaves.tolist(), enters.tolist(), changes.T.tolist(), strict=True
    ):
        if current[part] != old:
            continue  # An earlier step of this part was skipped.
        moved = list(map(add, totals, change))
        inside = all(map(le, moved, most))
        if inside and (value := max(moved[aim_rows])) < best_value:
            best_value, best_moves = value, [*taken, new]
        if inside == started_inside:
            current[part], totals = new, moved
            taken.append(new)

    for option in best_moves:
        choice[path.options.part[option]] = option
    return choice
