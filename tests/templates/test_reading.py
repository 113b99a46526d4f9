"""The sheet Reading, and a log beside a parts list. The functions give the expected kits."""

import pytest

import udfs
from cannibal_core.kits.inputs.scenario import Scenario
from cannibal_hosts.files.xlsx.book import Book
from tests.templates.edits import built, edited, embedded, in_calc, spare_row
from tests.templates.lists import LOG_ORDER, LOG_SCENARIO, NO_STUDIES, SAMPLE_FLYING, issue_log
from udfs.reading.tables.kinds import SCHEMAS

LOG = issue_log(731)
#: Every fifth row is a receipt, under words that no list of ours has.
TYPED_LOG = [[*LOG[0], "Clase"], *([*row, "ZR" if i % 5 == 0 else "ZI"] for i, row in enumerate(LOG[1:]))]
ISSUES = [row[:-1] for row in TYPED_LOG if row[-1] != "ZR"]
LISTED = [
    ["NSN", "Nomenclature", "Price", "O/H"],
    *([f"{part:04}", f"Item {part}", 50 + part, part % 3] for part in range(10)),
]
CLEAN_LIST = [["part", "description", "unit_cost", "owned"], *LISTED[1:]]


def brief(typed=(), **pasted):
    shown = embedded(edited(built("deployment"), LOG_ORDER | dict(typed), pasted))
    assert shown.errors("Brief", "Reading") == {}
    return shown


def cost_of(parts, flying=SAMPLE_FLYING):
    return udfs.DEPLOY_SUMMARY(parts, flying, 6, 5, 0.9, LOG_SCENARIO)[1][1]


def test_a_doubt_heads_the_sheet_and_fails_the_check_until_it_is_settled():
    shown = brief(Log=TYPED_LOG)
    assert shown["master_check"].startswith("On Log: ") and "from row 8." in shown["master_check"]
    assert [shown[f"Reading!{column}5"] for column in "DEG"] == ["Log", "Clase", "doubt"]
    settled = brief({"log_transaction_type_column": "Clase", "log_demand_values": "ZI"}, Log=TYPED_LOG)
    assert (settled["master_check"], settled["order_total"]) == ("OK", cost_of(ISSUES))
    assert "Data: 2024-01 to 2025-12" in settled.cells("Brief")


def test_a_log_and_a_parts_list_are_used_together_in_calc(profile):
    typed = LOG_ORDER | {"log_leave_out": "Clase=ZR", "owned_column": "O/H"}
    shown = in_calc(profile, edited(built("deployment"), typed, {"Log": TYPED_LOG, "Parts": LISTED}))
    assert shown["order_total"] == cost_of(udfs.DEMAND_HISTORY(ISSUES, None, None, CLEAN_LIST))
    assert (shown["master_check"], shown["part_count"], shown["units_owned"]) == ("OK", 10, 9)
    assert shown.table("Kit")[0][1].startswith("Item") and "from Log and Parts" in shown.cells("Brief")
    assert shown.errors("Brief", "Reading", "Kit", "Calls") == {}


def test_no_warning_tells_of_a_lack_that_the_other_list_makes_good():
    told = brief({"log_unit_cost_column": "none"}, Log=LOG, Parts=CLEAN_LIST).text("Brief")
    assert "costs 1" not in told and "No column of demand" not in told and "Master check: OK" in told


def test_the_drop_down_has_the_planners_own_headers():
    shown = brief(Log=TYPED_LOG, Parts=LISTED)
    assert shown.below("Calls", "none", shown["log_choices"]) == ["none", *TYPED_LOG[0]]
    assert shown["parts_choices"] == 1 + len(LISTED[0])
    assert shown.text("Brief").count("Failed check") == 2


@pytest.mark.parametrize(
    ("typed", "pasted", "parts"),
    [
        ({"log_last": "2025-06"}, {"Log": LOG}, [row for row in LOG if not "2025-07" <= row[0] < "3"]),
        ({"log_first": 45658}, {"Log": LOG}, [row for row in LOG if row[0] >= "2025"]),
        ({}, {"Log": (OWN := [[*LOG[0], "owned"], *([*row, 2] for row in LOG[1:])])}, OWN),
    ],
    ids=["last month", "first month", "the log's further columns"],
)
def test_what_is_typed_or_pasted_is_used(typed, pasted, parts):
    shown = brief(typed, **pasted)
    assert (shown["master_check"], shown["order_total"]) == ("OK", cost_of(parts))
    assert shown["order_total"] != cost_of(LOG)


def test_a_spare_row_takes_any_setting_and_needs_its_name():
    shown = brief(spare_row("deployment", "Log", "unit_cost_scale", "1000"), Log=LOG)
    dearer = [LOG[0], *([*row[:3], 1000 * row[3]] for row in LOG[1:])]
    assert (shown["master_check"], shown["order_total"]) == ("OK", cost_of(dearer))
    shown = brief(spare_row("deployment", "Log", None, "1000"), Log=LOG)
    assert shown.text("Brief").count("has a value but no name") == shown["failed_checks"] == 1


def test_the_flying_can_be_corrected_too():
    flying = [["Tage", "Einsaetze", "Dauer"], *SAMPLE_FLYING[1:]]
    assert brief(Log=LOG, Flying=flying)["master_check"].startswith("On Flying: ")
    typed = {"flying_days_column": "Tage", "flying_sorties_column": "Einsaetze"}
    shown = brief(typed | {"flying_sortie_hours_column": "Dauer"}, Log=LOG, Flying=flying)
    assert (shown["master_check"], shown["order_total"]) == ("OK", cost_of(LOG))


@pytest.mark.parametrize(
    ("typed", "pasted", "words", "failures"),
    [
        ({"log_part_column": "Gone"}, {"Log": LOG}, "Gone", 1),
        ({"Reading!B150": "Clase=ZR"}, {"Log": LOG}, "outside the yellow cells", 1),
        (
            {},
            {"Log": LOG, "Parts": [CLEAN_LIST[0], ["X1", "Nut", 5, 1]]},
            "No part of the log is on Parts",
            1,
        ),
        (
            {},
            {"Log": LOG, "Parts": CLEAN_LIST, "Owned": [["part", "owned"], ["0001", 1]]},
            "Both Owned and",
            1,
        ),
        (
            {},
            {"Log": LOG, "Parts": CLEAN_LIST[:6]},
            "not on Parts, and are kept with the log's own figures: 3",
            0,
        ),
        ({}, {"Log": issue_log(700)[:-9]}, "its last month looks incomplete", 0),
        ({}, {"Log": LOG, "Parts": udfs.DEMAND_HISTORY(LOG)}, "The history on Parts is not used", 0),
        (
            {"log_only": "NSN=0001"},
            {"Log": LOG},
            f"filters leave out: {sum(r[1] != '0001' for r in LOG[1:])}.",
            0,
        ),
        (
            {},
            {"Log": LOG, "Parts": [["part", "unit_cost", "mtbd"], *([row[0], 99, 10] for row in LISTED[1:])]},
            "in place of the log",
            1,
        ),
        (
            {},
            {"Log": LOG, "Parts": [["part", "unit_cost"], *([f"{i:04}", 1000 * (i + 1)] for i in range(8))]},
            "10.00 times",
            0,
        ),
        ({"owned_column": "Qty"}, {"Log": LOG}, "Those for Parts are not used", 0),
        ({"log_unit_cost_column": "none"}, {"Log": LOG}, "each unit costs 1", 0),
    ],
    ids=range(12),
)
def test_nothing_is_lost_on_the_way_from_the_log_to_the_brief(typed, pasted, words, failures):
    shown = brief(typed, **pasted)
    assert shown.text("Brief").count(words) == 1 and shown["failed_checks"] == failures


@pytest.mark.parametrize(
    ("name", "kinds"), [("deployment", ("log", "parts", "flying")), ("kit", ("log", "parts"))]
)
def test_every_setting_has_a_cell(name, kinds):
    book = Book(built(name))
    calls = book.sheets["Calls"]
    offered = {value for row in range(1, 120) for value in calls.row_values(row).values()}
    assert {setting for kind in kinds for setting in SCHEMAS[kind].settings} <= offered
    of_kit = {"war_days", "surge", "holdout_periods"}
    of_deployment = {"home_hours", "repair_from", "resupply_from", "war_resupply_days", "times"}
    others = of_kit if name == "deployment" else of_deployment | {"max_sorties", "maintenance"}
    assert set(Scenario.__dataclass_fields__) - others <= {name for _, name in book.names}


def test_the_kit_workbook_takes_a_log_too():
    typed = NO_STUDIES | {"log_leave_out": "Clase=ZR", "log_transaction_type_column": "none"}
    shown = embedded(edited(built("kit"), typed, {"Log": TYPED_LOG}))
    assert (shown["master_check"], shown["kit_cost"]) == ("OK", udfs.WRS_SUMMARY(ISSUES, 0.9, 1)[1][1])


def test_a_doubt_fails_the_quick_start_too():
    parts = [["part", "unit_cost", "war_demand", "O/H"], ["A", 10, 1, 4], ["B", 20, 2, 7]]
    assert (
        "takes no settings" in embedded(edited(built("quick_start"), pasted={"Parts": parts}))["master_check"]
    )
