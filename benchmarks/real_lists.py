"""A deployment of real parts with 36 months of history, after a change of goal: beside version 1.1.

Each version runs in a process of its own. A time is the mean processor time over the new goals.
"""

import json
import statistics
import tempfile
from collections.abc import Callable
from functools import cache, partial
from pathlib import Path
from typing import Any

import numpy as np

from benchmarks.books import Shown, edited
from benchmarks.harness import Result, Run, at_most, faster, two_digits
from benchmarks.real_data import raf_arrays, skip_without_data
from benchmarks.releases import ROOT, cannibal, python, release
from cannibal_hosts.files.text import to_csv
from udfs.cells import Grid

FLYING: Grid = [["days", "sorties", "sortie_hours"], [10, 12, 1.5], [35, 6, 1.5]]
SCENARIO: Grid = [["home_hours", 20], ["resupply_from", 10], ["war_resupply_days", 7]]
AIRCRAFT, NEEDED, MAINTENANCE = 7, 5, 0.12
FIRST_GOAL, NEW_GOALS = 0.8, (0.85, 0.9)
MOST_GAP = 0.002
#: Version 1.1 judged a day at its end, so its kit is cheaper: by no more than this share.
_MOST_DEARER = 0.05
_MONTHS = [f"{year}-{month:02}" for year in (2000, 2001, 2002) for month in range(1, 13)]


def real_parts(count: int) -> Grid:
    skip_without_data()
    prices, demand = raf_arrays()
    rows = np.random.default_rng(0).permutation(prices.size)[:count].tolist()
    body = ([f"P{row}", float(prices[row]), *demand[row, -len(_MONTHS) :].tolist()] for row in rows)
    return [["part", "unit_cost", *_MONTHS], *body]


def _after_an_edit(tree: Path, folder: Path, suffix: str, content: Callable[[float], bytes]) -> Run:
    paths = [folder / f"{goal}{suffix}" for goal in (FIRST_GOAL, *NEW_GOALS)]
    for path in paths:
        path.write_bytes(content(float(path.stem)))
    seconds, answers = zip(
        *json.loads(python(tree, ROOT / "benchmarks" / "after_an_edit.py", *paths)), strict=True
    )
    return Run(statistics.mean(seconds), None, answers)


def _kits(tree: Path, parts: Grid, scenario: Grid = SCENARIO) -> Run:
    def arguments(goal: float) -> bytes:
        return json.dumps([parts, FLYING, AIRCRAFT, NEEDED, goal, scenario]).encode()

    with tempfile.TemporaryDirectory() as folder:
        return _after_an_edit(tree, Path(folder), ".json", arguments)


def new_goal(count: int, times: float) -> Result:
    parts = real_parts(count)
    with release("1.1") as released:
        ours, peer = _kits(ROOT, parts), _kits(released, parts)
    gap = max(summary["Gap"] for summary in ours.answer)
    dearer = [own["Cost"] / other["Cost"] - 1 for own, other in zip(ours.answer, peer.answer, strict=True)]
    ratio = peer.seconds / ours.seconds
    return Result(
        f"DEPLOY_KIT, a new goal, {count:,} real parts",
        "version 1.1",
        ours,
        peer,
        f"{two_digits(ratio)} times as fast, with a gap of {gap:.2%}",
        f"at least {times}, with a gap under {MOST_GAP:.1%}",
        met=ratio >= times and gap < MOST_GAP,
        agree=all(0 <= share < _MOST_DEARER for share in dearer),
    )


def with_maintenance(count: int) -> Result:
    parts = real_parts(count)
    ours, peer = _kits(ROOT, parts, [*SCENARIO, ["maintenance", MAINTENANCE]]), _kits(ROOT, parts)
    agree = all(own["Cost"] > other["Cost"] for own, other in zip(ours.answer, peer.answer, strict=True))
    return at_most(
        f"DEPLOY_KIT with maintenance, a new goal, {count:,} real parts", ours, "without it", peer, 5, agree
    )


def _briefs(tree: Path, settings: Grid, switches: dict[str, Any]) -> Run:
    """The workbook that a version builds around 400 parts. Its answer is the cost for each new goal."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "parts.csv").write_text(to_csv(real_parts(400)))
        (folder / "flying.csv").write_text(to_csv(FLYING))
        order = ["--aircraft", AIRCRAFT, "--needed", NEEDED, "--confidence", FIRST_GOAL]
        order += [f"--set={setting}={value}" for setting, value in settings]
        cannibal(
            tree,
            "deploy",
            folder / "parts.csv",
            "--flying",
            folder / "flying.csv",
            *order,
            "-o",
            folder / "book.xlsx",
        )
        book = (folder / "book.xlsx").read_bytes()
        run = _after_an_edit(
            tree, folder, ".xlsx", lambda goal: edited(book, {**switches, "confidence_goal": goal})
        )
        return Run(run.seconds, None, [Shown(Path(path).read_bytes())["best_cost"] for path in run.answer])


@cache
def _released_briefs() -> Run:
    with release("1.1") as released:
        return _briefs(released, SCENARIO, {})


def brief(savings: str) -> Result:
    """Version 1.1 works out its savings for 400 parts. By default, this version does not."""
    ours, peer = _briefs(ROOT, SCENARIO, {"run_fleet": "no", "run_savings": savings}), _released_briefs()
    agree = all(
        0 <= own / other - 1 < _MOST_DEARER for own, other in zip(ours.answer, peer.answer, strict=True)
    )
    job = f"deployment.xlsx, a new goal, 400 real parts, no maintenance or fleet table, savings: {savings}"
    return faster(job, ours, "version 1.1", peer, 3, agree)


def brief_with_both() -> Result:
    ours, peer = _briefs(ROOT, [*SCENARIO, ["maintenance", MAINTENANCE]], {}), _released_briefs()
    agree = all(own > other for own, other in zip(ours.answer, peer.answer, strict=True))
    return faster(
        "The same with maintenance and the fleet table, savings: auto", ours, "version 1.1", peer, 1, agree
    )


JOBS = [
    partial(new_goal, 1000, 5),
    partial(new_goal, 5000, 10),
    partial(with_maintenance, 1000),
    partial(brief, "auto"),
    partial(brief, "yes"),
    brief_with_both,
]
