"""The best choice within the limits, with a proof or a gap."""

from cannibal_core.checks import Ints
from cannibal_core.errors import RangeError
from cannibal_core.kits.optimizer import greedy
from cannibal_core.kits.optimizer.marginal import MarginalPath, marginal_path
from cannibal_core.kits.optimizer.problem import COST, RISK, Limits, Options, Solution, best_of
from cannibal_core.kits.optimizer.search import search
from cannibal_core.kits.optimizer.shadow_prices import shadow_prices

#: The bound on the exact search, in states. It is a count and not a time, so a sheet always gets one kit.
WORK = 60_000_000
#: The states that go on from a stage, in each pass. A narrow pass finds a choice; a wide one proves it.
_WIDTHS = (256, 4096, 65_536, 500_000)


def solve(path: MarginalPath, limits: Limits, work: float = WORK, fallback: Ints | None = None) -> Solution:
    """The best choice among the options of ``path``. With no ``work`` this is marginal analysis alone.

    A limit on load, or several days, need a ``fallback``: any choice that is within all the limits.

    Marginal analysis pays 5 to get the risk under 0.7, where 4 is enough:

    >>> import numpy as np
    >>> options = Options(np.array([0, 2, 4]), np.array([0.0, 4, 0, 1]), np.array([0.9, 0.1, 0.5, 0.1]))
    >>> found = solve(marginal_path(options), Limits(risk=0.7))
    >>> found.choice.tolist(), found.value, found.proven
    ([1, 2], 4.0, True)
    """
    options = path.options
    known = [] if fallback is None else [fallback]
    if has_one_limit(options, limits):
        return _searched(path, limits, _first_solution(path, limits, known, work), work)
    if not work and limits.aim == RISK and options.days == 1:
        choices, bound = greedy.ladder(options, limits)
        return _best(options, limits, [*choices, *known]).with_bound(bound)
    feasible = _best(options, limits, known).choice
    return solve_priced(priced_path(path, limits, feasible), limits, work, feasible)


def priced_path(path: MarginalPath, limits: Limits, feasible: Ints) -> MarginalPath:
    """The path at the prices that merge all the limits best."""
    if has_one_limit(path.options, limits):
        return path
    return marginal_path(path.options, shadow_prices(path, limits, feasible))


def solve_priced(path: MarginalPath, limits: Limits, work: float, feasible: Ints) -> Solution:
    """``solve`` for a path that is priced already."""
    best = _first_solution(path, limits, [feasible], work)
    for relaxed_options, relaxed_limits in _relaxations(path, limits):
        if best.proven or not work:
            break
        relaxed = solve(marginal_path(relaxed_options), relaxed_limits, work)
        bound = max(best.bound, relaxed.bound)
        best = _best(path.options, limits, [relaxed.choice, best.choice]).with_bound(bound)
    return _searched(path, limits, best, work)


def has_one_limit(options: Options, limits: Limits) -> bool:
    """Whether there is neither a limit on a load nor a second day."""
    return not limits.loads and options.days == 1


def _relaxations(path: MarginalPath, limits: Limits) -> list[tuple[Options, Limits]]:
    """Problems with one limit, which are quick to prove. Where only that limit binds, so is the real one."""
    options = path.options
    if has_one_limit(options, limits):
        return []
    without_load = Options(options.starts, options.cost, path.risk), Limits(limits.cost, risk=limits.risk)
    if limits.aim == COST:
        return [without_load]
    one_load_alone = [
        (Options(options.starts, load, path.risk), Limits(cost=most))
        for load, most in zip(options.loads, limits.loads, strict=False)
    ]
    return [without_load, *one_load_alone]


def _first_solution(path: MarginalPath, limits: Limits, known: list[Ints], work: float) -> Solution:
    fitting_path = greedy.lighter_path(path, limits) if limits.aim == COST else path
    steps = greedy.on_path(fitting_path, limits)
    choices = [fitting_path.choice(steps), *known]
    if work:
        choices += greedy.walks(fitting_path, limits, steps)
    return _best(path.options, limits, choices).with_bound(path.bound(limits))


def _searched(path: MarginalPath, limits: Limits, best: Solution, work: float) -> Solution:
    for width in _WIDTHS:
        if best.proven or work <= 0:
            break
        best, work_done = search(path, limits, best, width, work)
        work -= work_done
    return best


def _best(options: Options, limits: Limits, choices: list[Ints]) -> Solution:
    best = best_of(options, limits, choices)
    if best is None:
        raise RangeError("No kit is within all the limits. Ease one of them.")
    return best
