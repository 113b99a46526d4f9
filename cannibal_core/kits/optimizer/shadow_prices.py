"""The prices of load and of each day that give the highest bound: the duals of the linear relaxation.

They are found by column generation (Dantzig and Wolfe). The parts are split into a few blocks. A small
linear program mixes the choices known so far for each block, and its duals price the limits. Each block's
best choice at those prices joins the known ones, until none would lower the program's value.

Any prices give a true bound, so nothing rests on the accuracy of the linear program but the size of the gap.
"""

import math

import numpy as np
import scipy

from cannibal_core.checks import Floats, Ints
from cannibal_core.kits.optimizer.marginal import MarginalPath
from cannibal_core.kits.optimizer.problem import COST, LOADS, RISK, Limits, Options, Prices

#: More blocks need fewer rounds, but a larger program in each.
_BLOCKS = 12
_MOST_ROUNDS = 60
#: The rounds end when the bound is within this share of the program's value.
_CONVERGED = 1e-5
#: The first known choices lie on the marginal path, at these multiples of the steps to its stop.
_FIRST_CHOICES = (0.5, 0.8, 0.95, 1.0, 1.05, 1.25, 2.0)
#: Where only load binds, cost has no price. It keeps this share of load's, so that money stays finite.
_LEAST_COST_SHARE = 1e-7
#: In the program each figure is a share of its limit. The solver refuses far larger ones.
_LARGEST_SHARE = 1e9


def shadow_prices(path: MarginalPath, limits: Limits, feasible: Ints) -> Prices:
    """The prices for the options of ``path``. ``feasible`` is any choice within the limits."""
    options = path.options
    stop = path.stop(limits)
    near_stop = [path.choice(min(math.ceil(stop * times), path.length)) for times in _FIRST_CHOICES]
    master = _Master(options, limits, typical=options.totals(path.choice(stop)))
    for choice in (feasible, *near_stop):
        master.add(choice)

    best, best_bound = path.prices, -math.inf
    for _ in range(_MOST_ROUNDS):
        solved = master.solve()
        if solved is None:
            break
        value, multipliers = solved
        choice = options.least(_priced(options, multipliers))
        bound = master.lagrangian_bound(multipliers, options.totals(choice))
        if bound > best_bound:
            best, best_bound = _as_prices(multipliers, master.scale), bound
        if value - best_bound <= _CONVERGED * value or not master.add(choice):
            break
    return best


def _priced(options: Options, multipliers: Floats) -> Floats:
    """Each option's figures, weighted by a multiplier for each row."""
    priced = multipliers[COST] * options.cost + options.risk.reshape(-1, options.days) @ multipliers[RISK:]
    return np.asarray(priced if options.load is None else priced + multipliers[LOADS] @ options.loads)


def _as_prices(multipliers: Floats, scale: Floats) -> Prices:
    days = multipliers[RISK:]
    weights = days / days.sum() if days.any() else np.full(days.size, 1 / days.size)
    if not multipliers[LOADS].any():
        return Prices(multipliers[LOADS], weights)
    least_cost_multiplier = _LEAST_COST_SHARE * multipliers[LOADS] @ scale[LOADS] / scale[COST]
    return Prices(multipliers[LOADS] / max(multipliers[COST], least_cost_multiplier), weights)


class _Master:
    """The linear program over the known choices: the least z, with the aim's rows at most z."""

    def __init__(self, options: Options, limits: Limits, typical: Floats) -> None:
        self.options = options
        parts = options.starts.size - 1
        self.blocks = min(parts, _BLOCKS)
        self.block_starts = np.arange(self.blocks) * parts // self.blocks
        self.most = limits.by_row(options.days)
        self.is_limited = np.isfinite(self.most)
        self.is_aim = np.zeros(self.most.size, dtype=bool)
        self.is_aim[limits.aim_rows] = True
        size = np.where(self.is_limited, self.most, float(limits.value(typical)))
        self.scale = np.where(size > 0, size, 1.0)
        self.columns: dict[tuple[int, bytes], Floats] = {}

    def add(self, choice: Ints) -> bool:
        """Make each block's share of a choice known. Says whether any of them is new."""
        known = len(self.columns)
        block_totals = np.add.reduceat(self.options.figures(choice), self.block_starts, axis=1)
        for block, totals in enumerate(block_totals.T):
            self.columns[block, totals.tobytes()] = np.minimum(totals / self.scale, _LARGEST_SHARE)
        return len(self.columns) > known

    def solve(self) -> tuple[float, Floats] | None:
        """The program's value and a multiplier for each row, or ``None`` if the solver fails."""
        rows = self.is_limited | self.is_aim
        shares = np.column_stack(list(self.columns.values()))
        block_of_column = np.array([block for block, _ in self.columns])
        in_block = np.arange(self.blocks)[:, None] == block_of_column
        # The last variable is z.
        found = scipy.optimize.linprog(
            c=np.append(np.zeros(block_of_column.size), 1.0),
            A_ub=np.column_stack([shares, -1.0 * self.is_aim])[rows],
            b_ub=np.where(self.is_aim, 0.0, self.most / self.scale)[rows],
            A_eq=np.column_stack([in_block, np.zeros(self.blocks)]),
            b_eq=np.ones(self.blocks),
            method="highs-ds",
            options={"presolve": False},
        )
        if not found.success:
            return None
        multipliers = np.zeros(rows.size)
        multipliers[rows] = np.maximum(-found.ineqlin.marginals, 0) / self.scale[rows]
        return float(found.fun), multipliers

    def lagrangian_bound(self, multipliers: Floats, totals: Floats) -> float:
        """The least that z can be, given the totals of the best choice at these multipliers."""
        return float(multipliers @ (totals - np.where(self.is_limited, self.most, 0.0)))
