"""What the stages not yet decided can do for a state of the search: at best, and by marginal analysis.

A state is a column of totals: those of the base, with the moves of the stages decided so far.
"""

import numpy as np

from cannibal_core.checks import Floats, Ints
from cannibal_core.kits.optimizer.core import Core
from cannibal_core.kits.optimizer.problem import COST, LOADS, RISK

#: Each limit's multiplier is tried at these multiples of its best value.
_MULTIPLES = (0.0, 0.5, 0.8, 1.25, 2.0, 5.0)
#: A limit that does not bind has the multiplier 0. It is tried from this share of a binding one's.
_SLACK_SHARE = 0.1
#: Only the days nearest their limit are tried.
_TIGHTEST_DAYS = 6


class RemainingPath:
    """The marginal path of the parts not yet decided, as far to each side of the base as is in doubt.

    Position i on it has the first i of ``steps`` bought. ``changes`` has a column for each position: the
    change in the totals from the base.
    """

    def __init__(self, core: Core, gap: float) -> None:
        path = core.path
        stage_of_part = np.full(core.base.size, -1)
        for number, stage in enumerate(core.stages):
            stage_of_part[path.options.part[stage.options]] = number
        is_bought = np.arange(path.length) < core.bought
        end_nearer_base = np.where(is_bought, path.after, path.before)
        stage_of_step = stage_of_part[path.options.part[end_nearer_base]]

        self.core = core
        self.steps = np.flatnonzero((stage_of_step >= 0) & (core.reduced_cost[end_nearer_base] <= gap))
        self._stage_of_step = stage_of_step[self.steps]
        self._step_changes = path.changes(self.steps)
        self.changes = np.zeros((core.most.size, 1))

    def keep_from(self, stage: int) -> None:
        """Leave out the parts of all earlier stages."""
        later = self._stage_of_step >= stage
        self.steps, self._stage_of_step = self.steps[later], self._stage_of_step[later]
        self._step_changes = self._step_changes.compress(later, axis=1)
        at_base = self.steps.searchsorted(self.core.bought)
        given_back, bought = self._step_changes[:, :at_base], self._step_changes[:, at_base:]
        self.changes = np.zeros((len(bought), self.steps.size + 1))
        self.changes[:, at_base + 1 :] = bought.cumsum(axis=1)
        self.changes[:, :at_base] = -given_back[:, ::-1].cumsum(axis=1)[:, ::-1]

    def lower_bounds(self, states: Floats) -> Floats:
        """The best that each state can come to, were the remaining parts sold by the fraction."""
        core = self.core
        money, risk = self._merged(states)
        more_money, more_risk = self._merged(self.changes)
        money = money - core.load_credit
        if core.limits.aim == COST:
            excess_risk = risk - core.most[RISK]
            return np.asarray(money + np.interp(excess_risk, -more_risk, more_money, right=np.inf))
        spare_money = core.most[COST] - money
        return np.asarray(risk + np.interp(spare_money, more_money, more_risk, left=np.inf))

    def completions(self, states: Floats) -> tuple[Ints, Floats]:
        """Finish each state by marginal analysis: its position, and its value, or infinity past a limit."""
        core = self.core
        if core.limits.aim == COST:
            position = np.zeros(states.shape[1], dtype=np.intp)
            for row in range(RISK, len(states)):
                needed = np.searchsorted(-self.changes[row], states[row] - core.most[row])
                position = np.maximum(position, needed)
            position = np.minimum(position, self.steps.size)
        else:
            affordable = np.searchsorted(self.changes[COST], core.most[COST] - states[COST], side="right")
            position = np.maximum(affordable - 1, 0)
        totals = states + self.changes[:, position]
        within_limits = (totals <= core.most[:, None]).all(axis=0)
        return position, np.where(within_limits, core.limits.value(totals), np.inf)

    def _merged(self, totals: Floats) -> tuple[Floats, Floats]:
        prices = self.core.path.prices
        risk = totals[RISK] if prices.days.size == 1 else prices.days @ totals[RISK:]
        return prices.money(totals[COST], totals[LOADS]), risk


class SideBounds:
    """Lagrangian bounds at other prices, for a search with a limit on load or with several days.

    The merged limits cannot see that a state is far over one limit and far under another. Prices that lean
    toward each limit in turn can.
    """

    def __init__(self, core: Core) -> None:
        self._most = core.most
        self._multipliers = _leaning_multipliers(core)
        is_limited = np.isfinite(core.most)
        self._allowance = self._multipliers[:, is_limited] @ core.most[is_limited]
        self._least_priced_from = _from([(self._multipliers @ s.changes).min(axis=1) for s in core.stages])
        self._least_change_from = _from([stage.changes.min(axis=1) for stage in core.stages])

    def lower_bounds(self, states: Floats, stage: int) -> Floats:
        """The best that each state can come to from this stage on, or infinity if it must pass a limit."""
        rest = self._least_priced_from[stage] - self._allowance
        bounds = (self._multipliers @ states + rest[:, None]).max(axis=0)
        room = self._most - self._least_change_from[stage]
        return np.where((states <= room[:, None]).all(axis=0), bounds, np.inf)


def _from(by_stage: list[Floats]) -> Floats:
    """For each stage, the sum of its row and those of the later stages."""
    return np.cumsum(by_stage[::-1], axis=0)[::-1]


def _leaning_multipliers(core: Core) -> Floats:
    """Rows of multipliers, one for each total. In each row those of the aim add up to 1."""
    prices, base = core.path.prices, core.base_totals
    best = np.array([1.0, *prices.loads, *(core.risk_price * prices.days)])
    cost_of_loads = base[COST] / np.where(base[LOADS] > 0, base[LOADS], 1.0)
    binding = np.array([1.0, *cost_of_loads, *[core.risk_price] * prices.days.size])
    tightest_days = np.lexsort((-base[RISK:], -prices.days))[:_TIGHTEST_DAYS]
    limit_rows = [COST, *(RISK + tightest_days), *(LOADS.start + np.arange(len(core.limits.loads)))]

    leaning = [best]
    for row in limit_rows:
        for multiple in _MULTIPLES:
            multipliers = best.copy()
            multipliers[row] = multiple * max(best[row], _SLACK_SHARE * binding[row])
            leaning.append(multipliers)
    table = np.array(leaning)
    on_aim = table[:, core.limits.aim_rows].sum(axis=1)
    return np.asarray(table[on_aim > 0] / on_aim[on_aim > 0, None])
