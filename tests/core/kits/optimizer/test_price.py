"""The search for the marginal price, against the linear relaxation by scipy.optimize.linprog."""

import numpy as np
import pytest
from scipy import optimize

from cannibal_core.kits.optimizer import COST, RISK, WORK, Limits, Options
from cannibal_core.kits.optimizer.price import at_the_stop, near_the_stop

PARTS, EACH = 12, 20


@pytest.mark.parametrize("limited", [COST, RISK])
def test_the_bound_is_the_linear_relaxations(random, limited):
    cost = np.cumsum(random.integers(0, 4, (PARTS, EACH)) * random.integers(0, 9, (PARTS, 1)), axis=1)
    risk = -np.sort(-(random.random((PARTS, EACH)) ** 4), axis=1)
    options = Options(np.arange(PARTS + 1) * EACH, cost.ravel() * 1.0, risk.ravel())
    most = options.totals(options.starts[:-1] + EACH // 2)[limited]
    limits = Limits(cost=most) if limited == COST else Limits(risk=most)
    aim, held = (options.risk, options.cost) if limited == COST else (options.cost, options.risk)
    relaxed = optimize.linprog(aim, [held], [most], np.repeat(np.eye(PARTS), EACH, axis=1), np.ones(PARTS))

    stop, near = at_the_stop(options, limits), near_the_stop(options, limits, WORK).solution
    assert stop.bound == pytest.approx(relaxed.fun) and near.bound == pytest.approx(relaxed.fun)
    for found in (stop, near):
        assert held[found.choice].sum() <= most * (1 + 1e-12)
        assert aim[found.choice].sum() == pytest.approx(found.value)
    assert near.value <= stop.value
