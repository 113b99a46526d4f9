"""The field workbook in a Calc with no add-in: the time of an edit, and its kit's cost beside DEPLOY_KIT's.

Calc's times are the processor's, from typing a new resupply time to the last formula's answer.
"""

from functools import partial

import numpy as np

import templates
from benchmarks.field.calc import shown_after
from benchmarks.field.orders import Plan, random_plan
from benchmarks.harness import Result, Run, Skip, measure
from cannibal_hosts.libreoffice import office

MOST_SECONDS = 3
LISTS = 120
MEDIAN_EXCESS, WORST_EXCESS = 0.01, 0.05
_EDITS = 3


def _shown(cases: list[dict], start: dict | None = None) -> list[dict]:
    if office.find_soffice() is None:
        raise Skip(office.MISSING)
    names = ["master_check", "best_cost", "best_confidence", "field_kit"]
    return shown_after(templates.shipped(templates.FIELD, shared=True), cases, names, start)


def _agrees(plan: Plan, page: dict) -> bool:
    """Its chance is scipy's, and meets the goal."""
    if page["master_check"] != "OK":
        return False
    confidence = plan.confidence([units for (units,) in page["field_kit"][: len(plan.parts)]])
    return abs(confidence - page["best_confidence"]) < 1e-8 and confidence >= plan.goal


def _full_list(mean_demand: float, spread: float, spare: int) -> Plan:
    """300 made-up parts, with maintenance. The worst moment has 340 flying hours."""
    random = np.random.default_rng(0)
    means = np.minimum(random.lognormal(np.log(mean_demand), spread, 300), 50)
    parts = [
        [f"P{i}", round(random.lognormal(8, 1)), 340 / mean, 1 + i % 2, 0, "yes"]
        for i, mean in enumerate(means)
    ]
    return Plan(parts, [[45, 10, 2]], 8 + spare, 8, 0.9, 0.1, 10, 7)


def edit(job: str, plan: Plan) -> Result:
    pages = _shown(
        [{"war_resupply_days": plan.resupply_days}] * _EDITS, plan.edits | {"war_resupply_days": 6}
    )
    ours = Run(min(page["seconds"] for page in pages), None, None)
    peer = measure(plan.add_ins_cost, 1, memory=False)
    measured, target = f"{ours.seconds:.1f} s", f"under {MOST_SECONDS} s"
    met, agree = ours.seconds < MOST_SECONDS, _agrees(plan, pages[0])
    return Result(f"field.xlsx, an edit with {job}", "DEPLOY_KIT", ours, peer, measured, target, met, agree)


def cost(job: str, seeds: range, fixed_share: float = 0) -> Result:
    """The workbook is cautious with parts that cannot be cannibalized, so such lists have no target."""
    plans = [random_plan(seed, fixed_share=fixed_share) for seed in seeds]
    pages = _shown([plan.edits for plan in plans])
    ours = Run(sum(page["seconds"] for page in pages), None, [page["best_cost"] for page in pages])
    peer = measure(lambda: [plan.add_ins_cost() for plan in plans], 1, memory=False)
    excess = [
        mine / best - 1 if mine != best else 0 for mine, best in zip(ours.answer, peer.answer, strict=True)
    ]
    median, worst = np.median(excess), max(excess)
    measured = f"{median:.2%} dearer at the median, {worst:.1%} at worst"
    target = "none" if fixed_share else f"{MEDIAN_EXCESS:.0%}, {WORST_EXCESS:.0%}"
    met = bool(fixed_share or (median <= MEDIAN_EXCESS and worst <= WORST_EXCESS))
    agree = all(map(_agrees, plans, pages))
    return Result(
        f"field.xlsx, {len(plans)} lists {job}", "DEPLOY_KIT", ours, peer, measured, target, met, agree
    )


JOBS = [
    partial(edit, "300 parts and 3 spare aircraft", _full_list(2, 1, 3)),
    partial(edit, "300 parts at the greatest demand, and 8 spare aircraft", _full_list(50, 0, 8)),
    partial(cost, "without maintenance", range(0, LISTS, 2)),
    partial(cost, "with maintenance", range(1, LISTS, 2)),
    partial(cost, "where a tenth of the parts cannot be cannibalized", range(LISTS // 5), 0.1),
]
