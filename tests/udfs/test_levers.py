"""The levers and what goes with them, as a sheet calls them. Figures are worked out from the rows here."""

import json
from pathlib import Path

import pytest

import udfs
from tests.udfs.reading.helpers import columns

CASES = json.loads(Path(__file__).with_name("squadron_values.json").read_text())
SHORTAGES = next(case for case in CASES if case["function"] == "FMC_DRIVERS")["arguments"][1]
HEADER = [
    "month",
    "possessed_hours",
    "fmc_hours",
    "supply_hours",
    "maintenance_hours",
    "flight_hours",
    "canns",
]
HEADER += ["demands", "issues", "cwt"]
FALLING = [
    HEADER,
    ["Jun-26", 8640, 6221, 1037, 1382, 300, 27, 420, 340, 6],
    ["Jul-26", 8640, 5357, 1901, 1382, 300, 27, 420, 315, 8],
    ["Aug-26", 8640, 4493, 2765, 1382, 300, 27, 420, 300, 10],
]
JULY = [HEADER, FALLING[2]]
EVEN = [[f"P{row % 40}", 8] for row in range(120)]


def test_supply_can_give_every_hour_that_is_not_maintenance():
    """Hoover's ceiling, at which the flying and so the maintenance have grown, is 79.5%."""
    levers = columns(udfs.FMC_LEVERS(JULY, 0.8))
    assert levers["At best"][1:3] == pytest.approx([1 - 1382 / 8640] * 2)
    assert [needed == "out of reach" for needed in levers["Needed"]] == [True, False, False, True]


def test_hoovers_answer_is_refused_where_no_aircraft_is_left_to_give():
    assert udfs.CANN_NEEDED(JULY, [[0.75, 0.76]]) == [[pytest.approx(11.6, abs=0.01), "#NUM!"]]
    assert "could pass 0.7555" in udfs.EXPLAIN("CANN_NEEDED", JULY, 0.76)
    assert udfs.CANN_NEEDED(JULY, 0.76, [["aircraft", 24]]) > 11.6


def test_a_falling_report_names_its_period_and_its_latest_month():
    assert columns(udfs.FMC_LEVERS(FALLING, 0.6))["Needed"] == ["met"] * 4
    warning = udfs.FMC_WARNINGS(FALLING)[1][0]
    assert "Aug 2026, had 52% FMC" in warning and "62% of Jun 2026 to Aug 2026" in warning
    alone = udfs.FMC_LEVERS([HEADER, FALLING[3]], 0.6)
    assert udfs.FMC_LEVERS([HEADER, *FALLING[:0:-1]], 0.6, None, [["months", 1]]) == alone
    assert udfs.FMC_LEVERS(FALLING, 0.6, 0, [["months", 1]]) == alone  # Calc passes 0 for a skipped argument.


def test_the_summary_and_the_trend():
    report = [[*row, sorties] for row, sorties in zip(FALLING, ["Sorties", None, 150, 250], strict=True)]
    assert dict(udfs.FMC_SUMMARY(report))["Sortie hours"] == "not given"
    assert dict(udfs.FMC_SUMMARY(report, [["months", 2], ["aircraft", 12]])[1:]) == pytest.approx(
        {
            "FMC": (5357 + 4493) / 17280,
            "Measure": "FMC",
            "Period": "Jul 2026 to Aug 2026",
            "Months": 2,
            "Latest month": "Aug 2026",
            "Latest FMC": 4493 / 8640,
            "Aircraft": 12,
            "Aircraft with a hole": (1901 + 2765) / 1440,
            "Open holes": (1901 + 2765 + 54 * 24 * (105 * 8 + 120 * 10) / 225) / 1440,
            "Sortie hours": 1.5,
        }
    )
    _, june, july, _ = udfs.FMC_TREND(report, [["months", 2]])
    assert july == pytest.approx(["Jul 2026", 5357 / 8640, 1901 / 8640, 1382 / 8640, 0, 9, 8, 0.75, "yes"])
    assert june[-1] == "no"


@pytest.mark.parametrize(
    "labels",
    [
        ["Q1 2026", "Q2 2026"],
        ["FY26 Q1", "FY26 Q2"],
        ["Week 1", "Week 2"],
        ["Apr-Jun 25"],
        ["1 Apr - 30 Jun 2025"],
        ["2026-03-31", "2026-06-30"],
    ],
)
def test_other_periods_need_the_number_of_aircraft(labels):
    report = [HEADER, *([label, *(3 * x for x in JULY[1][1:-1]), 8] for label in labels)]
    assert "setting aircraft" in udfs.EXPLAIN("FMC_LEVERS", report, 0.75)
    twelve = [["aircraft", 12]]
    found, monthly = (columns(udfs.FMC_LEVERS(rows, 0.75, None, twelve)) for rows in (report, JULY))
    assert found["At best"] == pytest.approx(monthly["At best"])


@pytest.mark.parametrize(
    ("labels", "period", "latest"),
    [
        (["Jun", "Jul", "Aug"], "Jun to Aug", 4493),
        (["Jan", "Dec", "Nov"], "Nov to Jan", 6221),
        (["FY26 M11", "FY26 M10", "FY26 M09"], "FY26 M09 to FY26 M11", 6221),
        (["Nov FY26", "Dec FY26", "Jan FY26"], "Nov FY26 to Jan FY26", 4493),
        ([46235, 46174, 46204], "Jun 2026 to Aug 2026", 6221),
        (["08/01/2026", "06/01/2026", "07/01/2026"], "Jun 2026 to Aug 2026", 6221),
    ],
)
def test_the_period_is_in_the_planners_own_words_and_in_order(labels, period, latest):
    report = [HEADER, *([label, *row[1:]] for label, row in zip(labels, FALLING[1:], strict=True))]
    summary = dict(udfs.FMC_SUMMARY(report))
    assert (summary["Period"], summary["Latest FMC"]) == (period, pytest.approx(latest / 8640))
    assert ("has a date" in str(udfs.FMC_WARNINGS(report))) == (labels[0] in ("Jun", "Jan", "Nov FY26"))


def test_dates_that_give_months_either_way_round_are_told():
    report = [HEADER, ["01/02/2026", *JULY[1][1:]], ["03/04/2026", *JULY[1][1:]]]
    assert "read both ways" in str(udfs.FMC_WARNINGS(report))
    assert dict(udfs.FMC_SUMMARY(report, [["date_order", "dmy"]]))["Period"] == "Feb 2026 to Apr 2026"


def test_a_micap_history_by_its_dates():
    history = [
        ["Made-up MICAP history"],
        ["Doc no", "NSN", "Nomenclature", "Qty", "Date opened", "Date closed", "Status"],
        ["D1", "00123", "Pump", 2, "2026-01-02", "2026-01-05", "Closed"],
        ["D2", "00777", "Radar", 1, "2026-01-20", "2026-02-02", "Closed"],
        ["D3", "00123", "Pump", 1, "2026-02-10", None, "Open"],
        ["D4", "00555", "Valve", 1, "2026-02-11", "2026-02-12", "Cancelled"],
    ]
    found = [row[:4] for row in udfs.FMC_DRIVERS(JULY, history)[1:]]
    assert found == [["00123", "Pump", 2, 2 * 3 + 8], ["00777", "Radar", 1, 13]]


def test_a_wait_is_its_own_days_or_else_the_time_between_its_dates():
    history = [
        ["part", "days", "opened", "closed"],
        ["A", 9, "2026-01-02", "2026-01-05"],
        ["B", None, "2026-01-02 06:00", "2026-01-03 18:00"],
    ]
    assert [row[3] for row in udfs.FMC_DRIVERS(JULY, history)[1:]] == pytest.approx([9, 1.5])


def test_a_history_that_ends_years_before_the_report_is_told():
    history = [["part", "opened", "closed"], *([part, "2021-01-01", "2021-01-09"] for part, _ in EVEN)]
    assert "end on 2021-01-01" in udfs.FMC_WARNINGS(JULY, history)[1][0]


def test_a_doubt_about_the_reading_heads_the_warnings_and_a_sound_call_has_none():
    shortages = [["part", "days"], *([f"P{row % 40}", 8] for row in range(100))]
    assert udfs.FMC_WARNINGS(JULY, shortages) == [["Warning"], ["none"]]
    shortages[0][1] = "Elapsed"
    assert '"Elapsed"' in udfs.FMC_WARNINGS(FALLING, shortages)[1][0]
    assert udfs.FMC_WARNINGS(JULY, shortages, [["days_column", "Elapsed"]])[1] == ["none"]


def test_a_shortage_that_grounds_nothing_costs_fmc_and_no_mc():
    history = [["NSN", "days", "Condition"], *([*row, "NMCS"] for row in EVEN), *[["Light", 12, "PMCS"]] * 40]
    of_mc = [[label.replace("fmc_hours", "MC hours") for label in HEADER], JULY[1]]
    assert udfs.FMC_DRIVERS(JULY, history)[1][0] == "Light"
    assert udfs.FMC_DRIVERS(of_mc, history) == udfs.FMC_DRIVERS(of_mc, history[:121])
    assert "(40) count" in str(udfs.FMC_WARNINGS(JULY, history))
    assert "(40) are left out" in str(udfs.FMC_WARNINGS(of_mc, history))


def test_one_row_of_bulk_hardware_is_a_doubt():
    history = [["NSN", "days", "Qty"], ["Rivet", 8, 200], *([*row, 1] for row in EVEN)]
    assert "200 aircraft" in udfs.FMC_WARNINGS(JULY, history)[1][0]
    assert udfs.FMC_WARNINGS(JULY, history, [["quantity_column", "none"]])[1] == ["none"]
    fitted = [[*row, 400 if row[0] == "Rivet" else 1] for row in history[1:]]
    assert udfs.FMC_WARNINGS(JULY, [[*history[0], "qpa"], *fitted])[1] == ["none"]


@pytest.mark.parametrize(
    ("opened", "words"),
    [("2021-01-01", "The shortages end on 2021-01-01"), ("2021-13-45", "are recent is not checked. Row 2")],
)
def test_the_age_of_a_list_that_gives_its_waits_is_judged_too(opened, words):
    listed = [["part", "days", "opened"], *([*row, opened] for row in EVEN)]
    assert words in udfs.FMC_WARNINGS(JULY, listed)[1][0]
    assert udfs.FMC_LEVERS(JULY, 0.7, listed) == udfs.FMC_LEVERS(JULY, 0.7, [["part", "days"], *EVEN])


def test_a_shortage_that_has_long_been_open_is_named():
    history = [["NSN", "MICAP start date", "MICAP stop date"], ["A", "2024-06-01", "9999-12-31"]]
    history += [["B", "2025-01-01", "2025-01-03"], ["B", "2025-06-01", "2025-06-03"]]
    assert '"A" in row 2 has been open for 367 days' in str(udfs.FMC_WARNINGS(JULY, history))


def test_a_row_that_may_be_no_whole_month_is_told():
    assert "taken for one month" in str(udfs.FMC_WARNINGS([HEADER, ["Spring", *JULY[1][1:]]]))
    so_far = ["Sep-26", 2016, 1250, 444, 322, 70, 6, 98, 74, 8]
    assert "taken for 2.8 aircraft" in str(udfs.FMC_WARNINGS([*FALLING, so_far], None, [["months", 1]]))
