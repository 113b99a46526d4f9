"""Lot sizes against stockpyl, and survival against the matrix exponential."""

import numpy as np
import scipy.linalg

import udfs
from benchmarks.harness import Result, Run, Skip, faster, measure
from benchmarks.real_data import raf_arrays, skip_without_data

_EVERY = 10


def lot_sizes() -> Result:
    skip_without_data()
    try:
        from stockpyl.wagner_whitin import wagner_whitin
    except ImportError:
        raise Skip("lot sizes need: pip install --no-deps stockpyl") from None
    prices, demand = raf_arrays()
    block, holding = demand.tolist(), (0.02 * prices)[:, None].tolist()

    def peer() -> list[float]:
        # stockpyl always orders in the first period, so it starts at each part's first demand.
        rows = [np.trim_zeros(row, "f") for row in block[::_EVERY]]
        return [wagner_whitin(len(r), h, 125, r)[1] for r, (h,) in zip(rows, holding[::_EVERY], strict=True)]

    ours, some = measure(lambda: udfs.LOT_COST(block, 125, holding)), measure(peer, 1, memory=False)
    agree = np.allclose(np.ravel(ours.answer)[::_EVERY], some.answer, rtol=1e-9)
    scaled = Run(some.seconds * _EVERY, None, None)
    return faster("LOT_COST, 5,000 x 84", ours, "stockpyl (every tenth part, times 10)", scaled, 1000, agree)


def survival() -> Result:
    k, n, rate, times = 10, 20, 0.01, np.linspace(1, 600, 200)
    stages = n * rate * np.array([k, *np.repeat(np.arange(k - 1, 0, -1), n)])
    generator = np.diag(-stages) + np.diag(stages[:-1], 1)
    ours = measure(lambda: udfs.S_KN_PLUS(k, n, rate, times[:, None].tolist()), 20)
    peer = measure(lambda: [scipy.linalg.expm(generator * t)[0].sum() for t in times], 3)
    agree = np.allclose(np.ravel(ours.answer), peer.answer, rtol=0, atol=1e-10)
    return faster("S_KN_PLUS, 10 x 20, 200 times", ours, "scipy.linalg.expm", peer, 50, agree)


JOBS = [lot_sizes, survival]
