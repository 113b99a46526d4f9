"""deployment.xlsx on a planner's own order and parts.

The best kit for these four parts, 4, 7, 6 and 2 for 57,760, was found by trying every kit.
"""

import datetime

import numpy as np
import pytest

import udfs
from cannibal_core.kits.demand import fits
from cannibal_core.kits.inputs.programme import Programme
from templates.deployment import deployment_workbook
from templates.deployment.history import MOST_MONTHS
from tests.templates.edits import built, edited, embedded, in_calc
from udfs.cells import to_grid
from udfs.reading.cache import forget
from udfs.reading.parts import read_parts

PARTS = [
    [
        "part",
        "unit_cost",
        "qpa",
        "demand_per_hour",
        "base_repair",
        "repair_days",
        "resupply_days",
        "cannibalizable",
    ],
    ["Radar", 9000, 1, 0.02, 0.5, 4, 8, "yes"],
    ["Pump", 1500, 2, 0.03, 0, 3, 6, "yes"],
    ["Valve", 220, 1, 0.05, 0.8, 2, 10, "yes"],
    ["Canopy", 4000, 1, 0.008, 0, 5, 9, "no"],
]
FLYING = [["days", "sorties", "sortie_hours"], [5, 16, 2], [15, 8, 1.5]]
SCENARIO = [["repair_from", 2], ["resupply_from", 5]]
ORDER = {"aircraft_sent": 8, "aircraft_needed": 6, "home_hours": None, **dict(SCENARIO)}

SAMPLE_FLYING = [["days", "sorties_per_aircraft", "sortie_hours"], [10, 2, 2], [35, 1, 2]]
LOG_SCENARIO = [["home_hours", 20], ["resupply_from", 10], ["war_resupply_days", 7]]
LOG_ORDER = {"war_resupply_days": 7, "run_savings": "no"}
OWNED = [["NSN", "On hand"], ["0001", 2], ["0003", 1], ["0003", 3]]


def deployment(typed=(), **pasted):
    shown = embedded(
        edited(built("deployment"), ORDER | dict(typed), {"Parts": PARTS, "Flying": FLYING} | pasted)
    )
    assert shown.errors("Brief") == {}
    return shown


def cost_of(parts, flying, aircraft, needed, scenario):
    return udfs.DEPLOY_SUMMARY(parts, flying, aircraft, needed, 0.9, scenario)[1][1]


def log_of(days):
    draw = np.random.default_rng(days)
    issues = zip(
        np.linspace(0, days - 1, 400).round().tolist(), draw.integers(0, 8, 400).tolist(), strict=True
    )
    first = datetime.date(2024, 1, 1)
    rows = [[str(first + datetime.timedelta(day)), f"{part:04}", 1, 100 * (part + 1)] for day, part in issues]
    return [["Date", "NSN", "Qty", "Unit price"], *rows]


def test_the_brief_gives_the_best_kit_and_what_changes_save():
    shown = deployment()
    assert shown["headline"] == (
        "Spend 57,760 on spares to keep 6 of the 8 aircraft up, "
        "with a chance of at least 90.8% on each of the 20 days."
    )
    assert "Buy 22 units of 4 parts. Day 13 is the worst" in shown["subhead"]
    assert [row[4] for row in shown.table("Kit")] == [4, 8, 8, 2]
    saves = {row[0]: row[4] for row in shown.table("Savings", top=5)}
    assert saves["Need 5 up, not 6"] == 57_760 - cost_of(PARTS, FLYING, 8, 5, SCENARIO)
    assert saves["Resupply after 2 days"] == 57_760 - cost_of(
        PARTS, FLYING, 8, 6, [SCENARIO[0], ["resupply_from", 2]]
    )
    assert saves["Need 5 up, not 6"] in shown.cells("Brief")
    assert (shown["master_check"], shown.errors()) == ("OK", {})


def test_a_budget_stands_in_for_the_goal():
    shown = deployment({"kit_budget": 57_760, "confidence_goal": 0.5})
    assert (shown["order_total"], shown["worst_confidence"]) == (57_760, pytest.approx(0.908407, abs=1e-5))
    assert (shown.table("Savings", top=5)[0][3], shown["master_check"]) == (57_760, "OK")


def test_the_planners_own_quantities_move_the_brief():
    shown = deployment(
        {"Kit!F6": 2, "Kit!F7": 3, "Kit!F9": 1, "currency_typed": "euros", "run_savings": "no"}
    )
    assert shown["headline"].startswith("Your own kit: Spend 28,260 euros")
    assert shown["worst_confidence"] == pytest.approx(0.451876, abs=1e-5)  # From scipy.stats.
    assert "The best kit costs 57,760" in shown["subhead"]
    assert shown["master_check"] == "These quantities miss the goal of 90%."


def test_an_order_that_cannot_be_flown_gets_one_reason():
    shown = deployment({"aircraft_needed": 9})
    assert "no answer" in shown["headline"] and "needed" in shown["master_check"]
    assert shown.text("Brief").count("Failed check") == 1


def test_a_long_war_and_400_parts_in_calc(profile):
    parts = [
        ["part", "unit_cost", "demand_per_hour"],
        *([f"P{i}", 100 + i, 1e-5 * (1 + i % 7)] for i in range(400)),
    ]
    flying = [FLYING[0], [200, 6, 2]]
    typed = {"resupply_from": None, "home_hours": None, "run_savings": "no"}
    shown = in_calc(profile, edited(built("deployment"), typed, {"Parts": parts, "Flying": flying}))
    assert (len(shown.table("Daily")), len(shown.table("Kit"))) == (200, 400)
    assert shown["order_total"] == cost_of(parts, flying, 6, 5, None)
    assert (shown["master_check"], shown.errors()) == ("OK", {})


def test_a_log_with_owned_spares_in_calc(profile):
    log = log_of(731)
    shown = in_calc(
        profile, edited(built("deployment"), LOG_ORDER, {"Log": log, "Owned": [*OWNED, ["1", 5]]})
    )
    header, *history = udfs.DEMAND_HISTORY(log)
    parts = [[*header, "owned"], *([*row, {"0001": 2, "0003": 4}.get(row[0], 0)] for row in history)]
    assert shown["order_total"] == cost_of(parts, SAMPLE_FLYING, 6, 5, LOG_SCENARIO)
    assert shown["order_total"] < cost_of(log, SAMPLE_FLYING, 6, 5, LOG_SCENARIO)
    assert (shown["units_owned"], shown["master_check"], shown.errors()) == (6, "OK", {})
    assert "left out: 5." in shown.text("Brief") and "Sample:" not in shown.text("Brief")


@pytest.mark.parametrize(
    ("typed", "pasted", "words"),
    [
        ({}, {"Log": log_of(731), "Owned": [OWNED[0], ["3", 1]]}, "No part on Owned is in the log"),
        ({}, {"Owned": OWNED}, "Owned is read only with a log"),
        ({}, {"Log": log_of(31 * MOST_MONTHS), "Owned": OWNED}, "The log spans over 84 months"),
        (
            {"war_resupply_days": None},
            {"Log": log_of(731), "Owned": OWNED},
            'set "Resupply takes" for all',
        ),
    ],
    ids=range(4),
)
def test_owned_spares_are_never_left_out_unseen(typed, pasted, words):
    shown = embedded(edited(built("deployment"), LOG_ORDER | typed, pasted))
    assert words in shown.text("Brief") and shown["failed_checks"] == 1


def test_changing_the_goal_refits_nothing():
    """A fit is kept under its figures, so a new one would be a new entry."""
    forget()
    data = edited(built("deployment"), {"war_resupply_days": 7}, {"Log": log_of(731)})
    cost = embedded(data)["order_total"]
    fitted = {key: id(fit) for key, fit in fits._fits.items()}
    assert embedded(edited(data, {"confidence_goal": 0.99}))["order_total"] > cost
    assert fitted and {key: id(fit) for key, fit in fits._fits.items()} == fitted


def test_it_is_built_around_a_planners_own_order():
    read = read_parts(to_grid(PARTS), to_grid(SCENARIO))
    programme = Programme(days=[5, 15], sorties=[16, 8], sortie_hours=[2, 1.5])
    shown = embedded(deployment_workbook(read, programme, 8, 6, budget=57_760))
    assert shown["headline"].startswith("Spend 57,760 on spares to keep 6 of the 8 aircraft up")
    assert (shown["master_check"], shown.errors()) == ("OK", {})
