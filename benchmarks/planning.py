"""Today's plan for a wing, beside the textbook integer program, and a log of a million rows."""

import datetime
from functools import partial

import numpy as np
from scipy import optimize, sparse

import udfs
from benchmarks.harness import Result, faster, measure, scales
from udfs.cells import Grid
from udfs.functions.holes import remembered

AIRCRAFT, PARTS, HOLES = 120, 200, 1200
PROTECTED_SHARE = 0.4  # Without protected aircraft the plan needs no solver.
LOG_PARTS, LOG_DAYS = 5000, 1826


def textbook_hours(lacks: np.ndarray, qpa: np.ndarray, hours: np.ndarray, gives: np.ndarray) -> float:
    """The most aircraft and then the fewest hours, with a variable for each part off each donor."""
    installed = ((qpa - lacks) * gives[:, None]).ravel()
    per_aircraft = sparse.kron(sparse.eye(AIRCRAFT), np.ones((PARTS, 1)))
    per_part = sparse.kron(np.ones((1, AIRCRAFT)), sparse.eye(PARTS))
    stays_down = sparse.hstack([sparse.diags(installed * 1.0) @ per_aircraft, sparse.eye(len(installed))])
    fills_holes = sparse.hstack([sparse.csr_array(-lacks.T), per_part])
    work = lacks @ hours
    result = optimize.milp(
        np.append(work - work.sum(), np.zeros(len(installed))),  # One aircraft outweighs all the work.
        integrality=np.ones(AIRCRAFT + len(installed)),
        bounds=optimize.Bounds(0, np.append(np.ones(AIRCRAFT), installed)),
        constraints=[
            optimize.LinearConstraint(stays_down, -np.inf, installed),
            optimize.LinearConstraint(fills_holes, 0, 0),
        ],
        options={"mip_rel_gap": 0},
    )
    return float(work[result.x[:AIRCRAFT] > 0.5].sum())


def plan() -> Result:
    rng = np.random.default_rng(1)
    qpa, hours = rng.integers(1, 3, PARTS), rng.integers(1, 17, PARTS) / 2
    lacks = np.zeros((AIRCRAFT, PARTS), dtype=int)
    lacks.flat[rng.choice(lacks.size, HOLES, replace=False)] = 1
    gives = rng.random(AIRCRAFT) > PROTECTED_SHARE
    holes: Grid = [["aircraft", "part", "qpa", "swap_hours"]]
    holes += [[f"{tail:04}", f"P{part}", qpa[part], hours[part]] for tail, part in np.argwhere(lacks)]
    status = [["aircraft", "protected"], *([f"{tail:04}", "yes"] for tail in np.flatnonzero(~gives))]

    def planned_hours() -> float:
        remembered.cache_clear()
        return sum(move[4] for move in udfs.CANN_PLAN(holes, 0, status)[1:])

    ours = measure(planned_hours)
    peer = measure(partial(textbook_hours, lacks, qpa, hours, gives), repeats=1, memory=False)
    job = f"CANN_PLAN, {AIRCRAFT} aircraft and {HOLES:,} holes"
    return faster(job, ours, "HiGHS on the textbook program", peer, 1, ours.answer == peer.answer)


def made_up_log(rows: int) -> Grid:
    """Text throughout, as from a .csv, with nearly every moment different. Each row is one unit."""
    rng = np.random.default_rng(1)
    start = datetime.datetime(2020, 1, 1)
    moments = (start + datetime.timedelta(day) for day in rng.uniform(0, LOG_DAYS, rows).tolist())
    parts = rng.integers(LOG_PARTS * rows // 1_000_000, size=rows).tolist()
    log: Grid = [["Date", "NSN", "Qty", "Unit price"]]
    for moment, part in zip(moments, parts, strict=True):
        log.append([f"{moment:%m/%d/%Y %H:%M:%S}", f"{part:09}", "1", f"{part + 1}.50"])
    return log


def units_in_history(log: Grid) -> float:
    return sum(sum(row[3:]) for row in udfs.DEMAND_HISTORY(log)[1:])


def log(rows: int = 1_000_000) -> Result:
    large, small = (measure(partial(units_in_history, made_up_log(n)), repeats=2) for n in (rows, rows // 10))
    agree = (large.answer, small.answer) == (rows, rows // 10)
    return scales(f"DEMAND_HISTORY, {rows:,} rows", large, small, agree)


JOBS = [plan, log]
