"""Small made-up tables that are easily misread. Each right result can be counted from its file."""

from pathlib import Path

import pytest

import udfs
from cannibal_hosts.intake.table_file import read_table_file
from cannibal_hosts.intake.wanted import wanted
from tests.udfs.reading.helpers import (
    account,
    faults,
    history,
    read,
    read_as,
    refusal,
    remedies,
    rows_of,
    settings_of,
)

CASES = Path(__file__).with_name("cases")
#: Of every kit for good_parts.csv and 495 hours, by scipy.stats, 13 radars and 24 pumps are the cheapest.
CHEAPEST = 13 * 9000 + 24 * 1500


def case(name):
    return read_table_file(CASES / name, wanted("", "--sheet"), None, None, or_refuse=False)[0]


@pytest.mark.parametrize("name", ["good_flying.csv", "duration.xlsx", "clock_text.csv", "flying_rows.csv"])
def test_a_programme_flies_its_330_sorties_of_an_hour_and_a_half(name):
    summary = dict(udfs.DEPLOY_SUMMARY(case("good_parts.csv"), case(name), 6, 5, 0.9))
    assert (summary["Cost"], summary["Sorties planned"], faults(case(name))) == (CHEAPEST, 330, [])


def test_a_sortie_of_a_sixteenth_of_an_hour_is_a_doubt_that_a_scale_settles():
    flying = [["Days", "Sorties", "Sortie hours"], [10, 12, 0.0625], [35, 6, 0.0625]]
    order = case("good_parts.csv"), flying, 6, 5
    first_warning = udfs.DEPLOY_WARNINGS(*order)[1][0]
    assert remedies(first_warning) == ["flying.sortie_hours_scale=24"]
    assert dict(udfs.DEPLOY_SUMMARY(*order, 0.9, settings_of(*remedies(first_warning))))["Cost"] == CHEAPEST
    assert faults(flying) and not faults(flying, "sortie_hours_scale=1")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "settings", "expected"),
    [
        ("log_in_out.csv", [], {"Pump": [10, 2, 3]}),
        ("log_type_words.csv", [], {"Pump": [10, 2]}),
        ("log_type_codes.csv", [], {"Pump": ["not given", 2]}),
        ("log_signed_ledger.csv", ["demand_sign=negative"], {"Pump": ["not given", 2, 3]}),
        ("log_part_column.csv", [], {"P-7": [400, 5]}),
        ("log_status.csv", [], {"Pump": ["not given", 2]}),
        ("log_line_cost.csv", [], {"Pump": [100, 5]}),
        ("log_period_code.csv", [], {"Pump": ["not given", 2, 5, 1]}),
        ("log_late_reversal.csv", [], {"Pump": [10, 1, 1, 1, 1]}),
        ("log_headers.csv", [], {"Pump": [10, 6]}),
        ("log_blank_description.csv", [], {"S-1": [2, 4], "S-2": [9, 1]}),
        ("log_julian.csv", ["as_of=2025"], {"Pump": [10, 2, 5]}),
        ("log_type_setting.csv", [], {"Pump": [10, 2]}),
        ("log_type_setting.csv", ["transaction_type_column=Clase"], {"Pump": [10, 2]}),
        ("log_issue_type.csv", [], {"Pump": [10, 4]}),
    ],
)
def test_a_log_is_read_without_a_doubt(name, settings, expected):
    assert (history(case(name), *settings), faults(case(name), *settings)) == (expected, [])


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("log_signed_ledger.csv", "demand_sign"),
        ("log_units.csv", "in EA and in HD"),
        ("log_julian.csv", "as_of"),
    ],
)
def test_a_log_is_refused(name, words):
    assert words in refusal("DEMAND_HISTORY", case(name)) and words in refusal("WRS_KIT", case(name), 0.9)


def test_a_late_reversal_gives_the_kit_of_the_log_without_both_rows():
    log, memo = case("log_late_reversal.csv"), [["demand_model", "memo"]]
    without = [row for row in log if "100" not in row[3]]
    assert udfs.WRS_KIT(log, 0.9, 0, memo) == udfs.WRS_KIT(without, 0.9, 0, memo) != "#VALUE!"


def test_the_column_that_gave_the_signs_is_in_the_account():
    log = case("log_issue_type.csv")
    meanings = read_as(log)
    assert (meanings["ISSUETYPE"], meanings["ISSUETYPE=RETURN"]) == ("transaction_type", "return")
    assert read(log).ignored == [] and "ISSUETYPE as transaction_type" in read(log).used


def test_tails_are_the_aircraft_and_not_their_type():
    assert [row[3] for row in udfs.CANN_OPTIONS(case("holes_aircraft_type.csv"))[1:]] == [
        "0412",
        "0412, 0415",
    ]


@pytest.mark.parametrize("name", ["holes_line_number.csv", "holes_same_part.csv"])
def test_two_aircraft_that_lack_one_part_cannot_help_each_other(name):
    assert (udfs.CANN_PLAN(case(name))[1:], faults(case(name))) == ([], [])


def test_two_parts_in_one_cell_are_refused():
    assert "several parts" in refusal("CANN_PLAN", case("holes_free_text.csv"))


def test_a_filled_hole_is_refused_until_its_row_is_left_out():
    holes = case("holes_closed.csv")
    drop, _ = remedies(refusal("CANN_PLAN", holes))
    assert read_as(holes, drop)["Aircraft"] == 2 and not faults(holes, drop)


def test_shares_beside_percentages():
    reason = refusal("FMC_FIT", case("report_two_scales_in_a_column.csv"))
    assert "0.218" in reason and "21.8" in reason
    assert dict(udfs.FMC_FIT(case("report_a_scale_a_column.csv")))["FMC"] == pytest.approx(0.6275)


def test_the_years_sum_is_no_month():
    """(1901 + 2258) / (24 x 8) waits and 54 cannibalizations are a quarter of the failures."""
    assert dict(udfs.FMC_FIT(case("report_year_row.csv")))["Failures"] == pytest.approx(302.6, abs=0.05)


def test_a_sum_that_could_be_chance_stays_with_a_doubt_that_is_settled_either_way():
    """Each cost is the least of every kit, by scipy.stats."""
    parts = rows_of("part,unit_cost,war_demand\nA,100,1\nB,300,2\nC,200,3\nFleet,600,6")
    drop, keep = remedies(udfs.WRS_WARNINGS(parts)[1][0])
    costs = [dict(udfs.WRS_SUMMARY(parts, 0.9, 0, settings_of(setting)))["Cost"] for setting in (drop, keep)]
    assert costs == [2800, 9100] and not faults(parts, drop) + faults(parts, keep) + faults(parts[:-1])


@pytest.mark.parametrize(
    ("header", "entries", "name"),
    [
        ("Serviceable Bal", [40, 60], "owned"),
        ("O/H", [40, 60], "owned"),
        ("Can Cann", ["Y", "N"], "cannibalizable"),
    ],
)
def test_a_column_that_could_fill_a_gap_is_a_doubt(header, entries, name):
    parts = [[*row, cell] for row, cell in zip(case("good_parts.csv"), [header, *entries], strict=True)]
    assert [row[2] for row in account(parts) if row[0] == header] == ["doubt"]
    first_warning = udfs.DEPLOY_WARNINGS(parts, case("good_flying.csv"), 6, 5)[1][0]
    use, ignore = remedies(first_warning)
    assert read_as(parts, use)[header] == name
    assert not faults(parts, use) + faults(parts, ignore) + faults(parts, f"{name}_column=none")


def test_a_date_and_a_dash_are_read_the_same_way_in_every_table():
    parts = [["part", "price", 20250131, "20250228"], ["A", 1, 2, "\u2013"]]
    assert read(parts).model.parts.history.tolist() == [[2, 0]]
    header, month, *_ = case("report_year_row.csv")
    report = [[*header, "both_hours"], [*month, "\u2013"]]
    assert udfs.FMC_FIT(report) == udfs.FMC_FIT([header, month]) != "#VALUE!"
