"""The DEPLOY_ functions as a sheet calls them: tables, errors and warnings."""

import pytest
from scipy import stats

import udfs
from cannibal_core.kits.inputs.programme import MAX_PROGRAMME_DAYS
from tests.udfs.reading.helpers import columns

PARTS = [
    ["part", "description", "unit_cost", "demand_per_hour", "owned"],
    ["R-1", "Radar", 9000, 0.02, 1],
    ["P-2", "Pump", 1500, 0.03, 0],
    ["H-3", "Hook", 700, 0, 0],
]
HEAD = ["days", "sorties", "sortie_hours"]
FLYING = [HEAD, [4, 12, 1.5], [6, 6, 2]]
KIT = [[3], [5], [0]]


def test_the_functions_agree_about_one_kit():
    """Resupply first delivers at the end of day 2 + 4, so the most is away on that day."""
    order, scenario = (PARTS, FLYING, 6, 5), [["resupply_from", 2], ["war_resupply_days", 4]]
    kit, summary = udfs.DEPLOY_KIT(*order, 0.9, scenario), dict(udfs.DEPLOY_SUMMARY(*order, 0.9, scenario))
    assert kit[0] == udfs.WRS_ORDER(PARTS, kit)[0] and columns(kit)["Part"] == ["R-1", "P-2", "H-3"]
    assert kit[1][1:] == ["Radar", kit[1][2], 1, kit[1][2] - 1, 9000, 9000 * (kit[1][2] - 1)]
    assert summary["Cost"] == sum(columns(kit)["Cost"])

    days = columns(udfs.DEPLOY_DAILY(*order, kit, scenario))
    assert days == columns(udfs.DEPLOY_DAILY(*order, udfs.WRS_ORDER(PARTS, kit), scenario))
    assert days["Day"] == list(range(1, 11)) and days["Sorties planned"] == [12] * 4 + [6] * 6
    assert summary["Confidence"] == pytest.approx(min(days["Confidence"])) and summary["Worst day"] == 6
    assert summary["Sorties expected"] == pytest.approx(sum(days["Sorties expected"]))
    assert summary["Cannibalizations per 100 flight hours"] == pytest.approx(
        100 * sum(days["Cannibalizations"]) / (4 * 18 + 6 * 12)
    )
    assert udfs.DEPLOY_BUDGET(*order, summary["Cost"], scenario) == kit
    for_the_money = dict(udfs.DEPLOY_BUDGET_SUMMARY(*order, summary["Cost"], scenario))
    assert for_the_money["Bound"] == pytest.approx(summary["Confidence"])
    simulated = {row[0]: row[1:] for row in udfs.DEPLOY_SIM(*order, kit, scenario)}
    assert simulated["Confidence"][3] == pytest.approx(summary["Confidence"])
    assert simulated["Never under needed"][3] == "no formula"


def test_shortages_name_each_part_with_its_own_figures():
    """144 hours with no resupply, so the demand is Poisson."""
    rows = udfs.DEPLOY_SHORTAGES(PARTS, FLYING, 6, 5, [[6], [4], [0]])[1:]
    assert [(row[0], row[2], row[4]) for row in rows] == [("P-2", 10, 4), ("R-1", 10, 6), ("H-3", 1, 0)]
    assert [row[1] for row in rows] == pytest.approx([*stats.poisson.sf([4, 6], [4.32, 2.88]), 0])


def test_fewer_aircraft_need_a_smaller_kit():
    flying = [["days", "sorties_per_aircraft", "sortie_hours"], [10, 2, 1.5]]
    small, large = (dict(udfs.DEPLOY_SUMMARY(PARTS, flying, n, n - 1, 0.9))["Cost"] for n in (6, 16))
    assert 2 * small < large


@pytest.mark.parametrize(
    "flying",
    [
        [["Sortie length (min)", "Days", "Sorties/aircraft/day"], [90, 4, 2], [120, "6", 1]],
        [
            ["Exercise"],
            [],
            ["Phase", "Duration (days)", "Sorties per day", "Hours per sortie"],
            ["Surge", 4, 12, "1.5"],
            [],
            ["Steady", 6, 6, 2],
            ["Total", 10, None, None],
        ],
        [[*HEAD, "sorties_per_aircraft"], [4, 12, 1.5, 2], [0, 1, 1, None], [6, None, 2, 1]],
        [["days", "Sorties per week", "sortie_hours"], [4, 84, 1.5], [6, 42, 2]],
    ],
)
def test_a_programme_is_read_as_people_type_it(flying):
    flying = [row + [None] * (max(map(len, flying)) - len(row)) for row in flying]
    found, clean = (columns(udfs.DEPLOY_DAILY(PARTS, table, 6, 5, KIT)) for table in (flying, FLYING))
    assert found["Confidence"] == pytest.approx(clean["Confidence"])
    assert found["Sorties planned"] == pytest.approx(clean["Sorties planned"])


def test_a_stand_down_needs_no_sortie_hours():
    days = columns(udfs.DEPLOY_DAILY(PARTS, [HEAD, [2, 0, None], [1, 6, 2]], 6, 6, [[0]] * 3))
    assert days["Confidence"] == pytest.approx([1, 1, stats.poisson.pmf(0, 0.05 * 12)])
    assert days["Cannibalizations"][:2] == [0, 0]


def with_column(name, *cells):
    return [[*row, cell] for row, cell in zip(PARTS, [name, *cells], strict=True)]


PEACETIME = [["part", "unit_cost", "war_demand", "demand_rate"], ["A", 5, 1, None], ["B", 5, None, 0.1]]
REPAIRED = with_column("base_repair", 0, 0.5, 0)


@pytest.mark.parametrize(
    ("changes", "code", "words"),
    [
        ({"needed": 7}, "#NUM!", ["needed is 7", "6 aircraft", "Type 6 or fewer"]),
        ({"needed": 0}, "#NUM!", ["needed is a count", "1 or more"]),
        ({"confidence": 90}, "#NUM!", ["confidence is a share", "type 0.9"]),
        ({"flying": [*FLYING, [2, 19, 1]]}, "#NUM!", ["Row 4 of flying", "19 sorties", "max_sorties"]),
        ({"scenario": [["max_sorties", 1.5]]}, "#NUM!", ["Row 2 of flying", "more than the 9"]),
        ({"flying": [HEAD, [4, 12, 90]]}, "#NUM!", ["Row 2 of flying", "not as minutes"]),
        ({"flying": [HEAD]}, "#VALUE!", ["no phases", "type a row"]),
        ({"flying": None}, "#VALUE!", ["flying is blank"]),
        ({"flying": [HEAD, [5, 0, 2]]}, "#NUM!", ["no flying hours", "Type the days"]),
        ({"flying": [HEAD, [5, 4, 0]]}, "#NUM!", ["Row 2 of flying", "sortie_hours is 0"]),
        ({"flying": [HEAD, [5, 4, None]]}, "#VALUE!", ["Row 2 of flying", "sortie_hours is blank"]),
        ({"flying": [HEAD, [5, None, 2]]}, "#VALUE!", ["Row 2 of flying", "0 for a stand-down"]),
        ({"flying": [*FLYING, [None, 4, 2]]}, "#VALUE!", ["Row 4 of flying", "days is blank"]),
        ({"flying": [HEAD, [2.5, 4, 2]]}, "#NUM!", ["Row 2 of flying", "whole number"]),
        ({"flying": [HEAD, [5, -4, 2]]}, "#NUM!", ["Row 2 of flying", "sorties is -4"]),
        ({"flying": [HEAD, [5, "two", 2]]}, "#VALUE!", ["In flying", "Row 2", "two"]),
        ({"flying": [HEAD, [5, "#REF!", 2]]}, "#REF!", ["In flying", "Row 2"]),
        ({"flying": [*FLYING, [MAX_PROGRAMME_DAYS, 1, 1]]}, "#NUM!", ["Row 4", "limit of 1,096", "Shorten"]),
        ({"flying": [[*HEAD, "sorties_per_aircraft"], [5, 4, 2, 1]]}, "#VALUE!", ["Row 2", "Keep one"]),
        ({"flying": [["Day", *HEAD[1:]], [1, 4, 2], [2, 4, 2]]}, "#VALUE!", ["date or its length"]),
        ({"flying": [["days", "Total sorties", "sortie_hours"], [5, 4, 2]]}, "#VALUE!", ["unclear"]),
        ({"flying": [["days", "Sortie rate", "sortie_hours"], [5, 2, 2]]}, "#VALUE!", ["unclear"]),
        ({"flying": [["days", "sortie_hours"], [5, 2]]}, "#VALUE!", ["no column of sorties"]),
        ({"parts": PEACETIME}, "#VALUE!", ["Row 3 (B)", "Set home_hours"]),
        (
            {"scenario": [["resupply_from", 0]]},
            "#VALUE!",
            ["Row 2 (R-1)", "resupply_days", "war_resupply_days"],
        ),
        ({"parts": REPAIRED, "scenario": [["repair_from", 1]]}, "#VALUE!", ["Row 3 (P-2)", "repair_days"]),
        (
            {"parts": [[*PARTS[0], "kit_min", "kit_max"], [*PARTS[1], 3, 2]]},
            "#NUM!",
            ["Row 2 (R-1)", "kit_min", "kit_max"],
        ),
        ({"parts": with_column("kit_max", None, 2, None)}, "#NUM!", ["Row 3 (P-2)", "kit_max of 2", "Raise"]),
        (
            {"parts": with_column("weight", 10, 10, 10), "scenario": [["max_weight", 30]]},
            "#NUM!",
            ["max_weight of 30", "It needs a max_weight of"],
        ),
    ],
)
def test_explain_names_the_row_and_the_remedy(changes, code, words):
    given = {
        "parts": PARTS,
        "flying": FLYING,
        "aircraft": 6,
        "needed": 5,
        "confidence": 0.9,
        "scenario": None,
    }
    arguments = (given | changes).values()
    reason = udfs.EXPLAIN("DEPLOY_KIT", *arguments)
    assert udfs.DEPLOY_KIT(*arguments) == code and all(word in reason for word in words), reason


def test_a_budget_under_kit_min_names_what_is_lacking():
    reason = udfs.EXPLAIN("DEPLOY_BUDGET", with_column("kit_min", 0, 2, 0), FLYING, 6, 5, 2000)
    assert "lacks 1000" in reason and "Row 3 (P-2)" in reason


def test_a_time_is_needed_only_for_a_route_that_starts_and_that_the_part_takes():
    parts = [
        ["part", "unit_cost", "mtbd", "base_repair", "fast_repair", "repair_days", "resupply_days"],
        ["Repaired", 1, 50, 1, "no", 2, None],
        ["Resupplied", 1, 50, 0, "no", None, 3],
        ["Quick", 1, 50, 1, "yes", None, None],
    ]
    both, resupply = [["resupply_from", 0], ["repair_from", 0]], [["resupply_from", 0]]
    assert udfs.EXPLAIN("DEPLOY_KIT", parts, FLYING, 6, 5, 0.9, both) == "OK"
    assert "Row 2 (Repaired): resupply_days" in udfs.EXPLAIN("DEPLOY_KIT", parts, FLYING, 6, 5, 0.9, resupply)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"scenario": [["war_days", 30]]}, "war_days is 30, and is not used"),
        ({"scenario": [["surge", 1.5]]}, "surge is 1.5, and is not used"),
        ({"scenario": [["war_resupply_days", 5]]}, "war_resupply_days is not used"),
        ({"scenario": [["resupply_from", 5], ["war_resupply_days", 6]]}, "No resupply arrives"),
        ({"scenario": [["repair_from", 0]]}, "repair_from is not used"),
        ({"parts": with_column("resupply_days", 3, 3, 3)}, "Resupply never starts"),
        ({"parts": REPAIRED}, "Base repair never starts"),
        ({"parts": REPAIRED, "scenario": [["repair_from", 11]]}, "Base repair starts after"),
        ({"needed": 3}, "fly at most 9 sorties"),
        (
            {"flying": [[*HEAD, "aircraft"], [5, 4, 2, 3]]},
            'In flying: These columns are not used: "aircraft"',
        ),
    ],
)
def test_what_has_no_effect_draws_a_warning(changes, words):
    given = {"parts": PARTS, "flying": FLYING, "aircraft": 6, "needed": 5, "scenario": None}
    assert words not in str(udfs.DEPLOY_WARNINGS(*given.values()))
    *order, scenario = (given | changes).values()
    assert any(words in text for (text,) in udfs.DEPLOY_WARNINGS(*order, scenario))
    summary = dict(udfs.DEPLOY_SUMMARY(*order, 0.9, scenario))
    assert words in f"{summary['Notes']} {summary['More notes']}"


@pytest.mark.parametrize(("units", "warns"), [(96, False), (100, True)])
def test_a_kit_is_in_proportion_to_the_flying_and_not_to_the_days(units, warns):
    """The programme's 144 hours are 4.8 times the history's 30, which drew 10 units. Twice that may pass."""
    parts = [["part", "unit_cost", "demands"], ["Pump", 5, 10]]
    scenario = [["history_days", 30], ["home_hours", 1]]
    assert (
        "out of all proportion" in str(udfs.DEPLOY_WARNINGS(parts, FLYING, 6, 5, scenario, [[units]]))
    ) == warns


def test_a_delivery_at_the_end_of_the_last_day_arrives():
    warnings = udfs.DEPLOY_WARNINGS(PARTS, FLYING, 6, 5, [["resupply_from", 4], ["war_resupply_days", 6]])
    assert warnings[0] == ["Warning"] and "No resupply" not in str(warnings)


def test_the_programme_takes_the_place_of_war_days_and_surge():
    parts, home = [row[:2] + row[3:] for row in PEACETIME[::2]], [["home_hours", 10]]
    others = [*home, ["war_days", 99], ["surge", 3]]
    assert udfs.DEPLOY_DAILY(parts, FLYING, 6, 5, 1, others) == udfs.DEPLOY_DAILY(
        parts, FLYING, 6, 5, 1, home
    )


def test_wrs_warnings_takes_a_deployments_table_and_settings():
    warnings = str(udfs.WRS_WARNINGS([[*PARTS[0][:4], "On hand"], *PARTS[1:]], [["resupply_from", 3]]))
    assert "owned_column" in warnings
    assert "DEPLOY_" not in warnings
