"""The page Kit, in a Calc with no add-in: against scipy, and against DEPLOY_KIT."""

from dataclasses import replace

import numpy as np
import pytest

import templates
from benchmarks.field.calc import shown_after
from benchmarks.field.orders import Plan, random_plan

pytestmark = pytest.mark.slow

#: In the last, one donor barely allows the goal, which misleads a search that counts on it.
SEEDED = [random_plan(seed) for seed in (*range(35), 107)]
SOME_STAY_PUT = [random_plan(seed, fixed_share=0.2) for seed in range(100, 104)]
#: The instant before the first delivery is worse than the end of any day, and one part stays put.
SMALL = Plan(
    [["Radar", 9000, 50, 1, 2, "yes"], ["Pump", 1500, 30, 2, 0, "yes"], ["Canopy", 4000, 125, 1, 1, "no"]],
    [[10, 12, 1.5], [35, 6, 1.5]],
    *(6, 4, 0.9, 0.1, 4.5, 3),
)
YOURS = [1, None, 5]
ODD = {
    "small": SMALL,
    "all alike": Plan(
        [[f"P{i}", 100, 300, 1, 0, "yes"] for i in range(300)], [[50, 10, 2]], 24, 16, 0.9, 0.15
    ),
    "a peak within a day": Plan(
        SMALL.parts[:2], [[3, 4, 1.5], [2, 24, 1.5], [10, 12, 1.5]], 8, 7, 0.9, None, 0, 2.5
    ),
    # One donor gives all the tyres that are needed, which misleads a search that counts on it.
    "many fitted": Plan(
        [
            *SMALL.parts[:2],
            ["Canopy", 4000, 125, 1, 1, "yes"],
            ["Tyre", 300, 20, 50, 0, "yes"],
            ["Engine", 900_000, 800, 1, 0, "yes"],
        ],
        [[10, 12, 2], [35, 6, 2]],
        *(6, 4, 0.9, 0.1, 10, 7),
    ),
    "one part": replace(SMALL, parts=SMALL.parts[:1]),
    "none spare": replace(SMALL, sent=4, maintenance=None, goal=0.9999),
    "owns enough": replace(SMALL, parts=[[*part[:4], 150, part[5]] for part in SMALL.parts]),
    "no wait": replace(SMALL, resupply_from=0, resupply_days=0),
    "the most demand": Plan([["Tyre", 80, 10, 4, 0, "yes"]], [[17, 15, 2]], 6, 5, 0.99),
}
PLANS = [*SEEDED, *SOME_STAY_PUT, *ODD.values()]
NAMES = ["master_check", "field_kit", "best_cost", "best_confidence", "judged_chance", "judged_cost"]
NAMES += ["kit_headline", "kit_subhead", "Order!A7:H10"]


@pytest.fixture(scope="module")
def shown(libreoffice):
    """All in one Calc, and in the order of ``PLANS``."""
    cases = [plan.edits for plan in PLANS]
    cases[PLANS.index(SMALL)] |= {"field_own_kit": [[units] for units in YOURS]}
    return shown_after(templates.shipped(templates.FIELD, shared=True), cases, NAMES)


def kit_of(plan, page):
    quantities = [units for (units,) in page["field_kit"]]
    assert set(quantities[len(plan.parts) :]) <= {""}
    return quantities[: len(plan.parts)]


def test_its_confidence_is_scipys_and_meets_the_goal(shown):
    for number, (plan, page) in enumerate(zip(PLANS, shown, strict=True)):
        assert (page["master_check"], page["errors"]) == ("OK", ""), number
        kit, owned = kit_of(plan, page), [part[4] for part in plan.parts]
        assert page["best_confidence"] == pytest.approx(plan.confidence(kit), abs=1e-8), number
        assert plan.confidence(kit) >= plan.goal, number
        assert page["judged_chance"][2][0] == pytest.approx(plan.confidence(owned), abs=1e-8), number
        assert page["best_cost"] == pytest.approx(plan.cost(kit), rel=1e-12), number
        assert all(units >= held for units, held in zip(kit, owned, strict=True)), number


@pytest.mark.parametrize("maintenance", [False, True])
def test_its_cost_is_near_deploy_kits(shown, maintenance):
    pairs = [
        (page["best_cost"], plan.add_ins_cost())
        for plan, page in zip(SEEDED, shown, strict=False)
        if bool(plan.maintenance) == maintenance
    ]
    excess = [ours / best - 1 if ours != best else 0 for ours, best in pairs]
    assert len(excess) == 18 and np.median(excess) < 0.01 and max(excess) < 0.05


@pytest.mark.parametrize(
    "name",
    ["all alike", "many fitted", "one part", "none spare", "owns enough", "no wait", "the most demand"],
)
def test_an_odd_list_gets_the_cheapest_kit(shown, name):
    plan = ODD[name]
    page = shown[PLANS.index(plan)]
    assert page["best_cost"] == plan.add_ins_cost()
    assert page["kit_headline"].startswith("Spend" if page["best_cost"] else "Buy nothing")


def test_your_own_kit_is_judged_beside_it_and_the_order_is_dearest_first(shown):
    page = shown[PLANS.index(SMALL)]
    kit, yours = kit_of(SMALL, page), [1, 0, 5]
    assert page["judged_chance"][1][0] == pytest.approx(SMALL.confidence(yours), abs=1e-12)
    assert page["judged_cost"][1] == [16_000]
    assert (
        f"With your kit it is at least {int(1000 * SMALL.confidence(yours)) / 10:g}%, for 16,000 dollars"
        in page["kit_subhead"]
    )
    assert page["kit_headline"] == (
        f"Spend {SMALL.cost(kit):,.0f} dollars on spares to keep 4 of the 6 aircraft up, "
        "with a chance of at least 90% on each day."
    )
    lines = [
        [name, units, owned, units - owned, price, price * (units - owned), own]
        for (name, price, _, _, owned, _), units, own in zip(SMALL.parts, kit, yours, strict=True)
    ]
    lines.sort(key=lambda line: -line[5])
    assert page["Order!A7:H10"] == [*([number, *line] for number, line in enumerate(lines, 1)), [""] * 8]
