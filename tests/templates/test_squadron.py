"""squadron.xlsx on a planner's own reports and holes."""

import pytest

import udfs
from tests.templates.edits import built, edited, embedded, in_calc, spare_row
from tests.udfs.reading.test_holes import HOLES
from tests.udfs.test_levers import CASES, FALLING, SHORTAGES

# 62% FMC at 9 cannibalizations per 100 flight hours, under a report's own headers.
REPORT = [
    [
        "Possessed hours",
        "FMC hours",
        "supply_hours",
        "maintenance_hours",
        "Flight hours",
        "CANNs",
        "Demands",
        "Issues",
        "CWT",
    ],
    [8640, 5357, 1901, 1382, 300, 27, 420, 315, 8],
]


#: With conditions and deliveries. 1, 2 and 3 aircraft take 3, 7 and 12.5 hours, or in 3 days 0, 0 and 3.
BOARD = CASES[-1]["arguments"][0]
OWN = {"samples_confirmed": "yes", "brief_date": None, "deliveries_by": None}


def squadron(typed=(), **pasted):
    shown = embedded(edited(built("squadron"), OWN | dict(typed), {"Reports": REPORT} | pasted))
    assert shown.errors("Brief") == {}
    return shown


def test_the_62_percent_question_with_no_sample_list_used():
    shown = squadron()
    assert shown["headline"] == "Cannibalizing cannot take us from 62% to 75% FMC: it gives 70.3% at best."
    assert shown["subhead"] == (
        "To reach it, cut the wait for a part from 8.0 to 1.7 days, or fill 94.6% from stock, or cut "
        "maintenance from 16% to 3% of the hours."
    )
    brief = shown.text("Brief")
    assert "S-04" not in brief and "Hydraulic" not in brief and "is rough" in brief
    assert "Holes still has the made-up sample" in brief and shown["master_check"] == "OK"


@pytest.mark.parametrize(
    ("goal", "headline", "subhead"),
    [
        (0.6, "the goal of 60% is met", "could give 70.3%"),
        (0.68, "cannibalize at least 9.9 times per 100 flight hours, up from 9.0", "Or cut the wait"),
        (0.7032, "to 70.3% FMC: it gives 70.2% at best", "To reach it"),
        (0.8, "Cannibalizing cannot", "from stock."),
        (0.85, "No lever alone", "supply 84% and maintenance 78%"),
    ],
)
def test_out_of_reach_is_an_answer_too(goal, headline, subhead):
    shown = squadron({"fmc_target": goal})
    assert headline in shown["headline"] and subhead in shown["subhead"] and shown["master_check"] == "OK"


@pytest.mark.parametrize(
    ("typed", "pasted", "verdict"),
    [
        ({"fmc_target": None}, {}, "Type a readiness goal"),
        ({"fmc_target": 75}, {}, "For 75% type"),
        ({"latest_months": 0.5}, {}, "months is a count"),
        ({}, {"Reports": [REPORT[0], [8640, 5357, 900, *REPORT[1][3:]]]}, "do not add up"),
        ({}, {"Shortages": [["part", "days"], ["Pump", -1]]}, "days is -1"),
        ({}, {"Reports": []}, "Reports"),
    ],
)
def test_no_answer_is_never_ok_and_has_one_reason(typed, pasted, verdict):
    shown = squadron(typed, **pasted)
    assert "no answer" in shown["headline"] and verdict in shown["master_check"]
    assert shown.text("Brief").count("Failed check") == 1


def test_the_samples_figures_must_be_replaced_or_confirmed():
    shown = squadron({"samples_confirmed": "no", "deliveries_by": 3}, Holes=BOARD)
    assert "Readiness goal" in shown["master_check"] and "wait for deliveries" in shown["master_check"]


def test_a_falling_report():
    shown = squadron({"fmc_target": 0.6}, Reports=FALLING)
    assert shown["headline"] == "The goal of 60% FMC is met on average, at 62%, but Aug 2026 had only 52%."
    brief = shown.text("Brief")
    assert "Data: Jun 2026 to Aug 2026" in brief and '"Months that count as today"' in brief
    assert [row[:2] for row in shown.table("Months")] == [row[:2] for row in udfs.FMC_TREND(FALLING)[1:]]
    assert "from 52% to 60%" in squadron({"fmc_target": 0.6, "latest_months": 1}, Reports=FALLING)["headline"]


def test_shortages_and_sorties():
    report = [[*REPORT[0], "Sorties"], [*REPORT[1], 200]]
    shown = squadron({"fmc_target": 0.65}, Reports=report, Shortages=SHORTAGES)
    assert shown["rate_best"] == pytest.approx(0.660333, abs=1e-6)
    assert shown.table("Parts")[0] == pytest.approx(["Radar", "", 3, 30, 0.030624], abs=1e-6)
    assert {"Radar", 13.5, 1.5 * shown["rate_needed"]} <= set(shown.cells("Brief"))


@pytest.mark.parametrize(("wanted", "aircraft", "hours"), [(0, 3, 7.5), (2, 2, 3.5), (5, 3, 7.5)])
def test_todays_moves(wanted, aircraft, hours):
    shown = squadron({"aircraft_wanted": wanted}, Holes=HOLES)
    moves = shown.table("Moves")
    assert sum(move[4] for move in moves) == hours
    assert [row[1] for row in shown.table("Options")] == [0.5, 3.5, 7.5]
    summed_up = f"Return {aircraft} aircraft with {len(moves)} moves, in {hours} hours of work."
    assert (shown["moves_sentence"], shown["master_check"]) == (summed_up, "OK")
    assert "0441" in shown.cells("Brief") and ("Of the 5 aircraft wanted" in shown.text("Brief")) == (
        wanted == 5
    )


def test_a_number_of_aircraft_that_is_pasted_as_text_is_not_ignored():
    assert "Aircraft to return" in squadron({"aircraft_wanted": "2"}, Holes=HOLES)["master_check"]


def test_the_moves_with_and_without_waiting():
    shown = squadron({"deliveries_by": 3}, Holes=BOARD)
    assert [(row[1], row[3]) for row in shown.table("Options")] == [(3, 0), (7, 0), (12.5, 3)]
    assert shown["waiting_sentence"] == "Return 3 aircraft: 2 deliveries, and 1 move in 3.0 hours."
    assert "Waiting 3 days" in shown.cells("Brief") and shown["master_check"] == "OK"
    shown = squadron({"deliveries_by": 20}, Holes=BOARD)
    assert shown.table("Options")[-1][:4] == [4, "", "", 0] and "cannot" in shown.cells("Brief")


def test_a_doubt_fails_the_master_check_until_it_is_settled_on_reading():
    holes = [[*HOLES[0][:5], "OK?"], *HOLES[1:]]
    assert '"OK?"' in squadron(Holes=holes)["master_check"]
    shown = squadron({"holes_cannibalizable_column": "OK?"}, Holes=holes)
    assert (shown["master_check"], shown["moves_returned"]) == ("OK", 3)


def test_a_filter_on_reading_reaches_every_figure():
    report = [["Unit", *REPORT[0]], ["A", *REPORT[1]], ["B", 8640, 4357, 2901, *REPORT[1][3:]]]
    shown = squadron({"reports_only": "Unit=A"}, Reports=report, Shortages=SHORTAGES)
    assert [shown["fmc_today"], shown["rate_best"]] == pytest.approx([0.620023, 0.660333], abs=1e-6)
    assert (len(shown.table("Months")), shown["master_check"]) == (1, "OK")


def test_a_warning_about_the_board_is_shown():
    board = [*BOARD[:-1], [*BOARD[-1][:-1], "TBD"]]
    assert "TBD" in squadron({"deliveries_by": 3}, Holes=board).text("Warnings")


def test_a_filter_on_the_holes_shows_on_the_brief_and_on_the_moves():
    shown = squadron(spare_row("squadron", "Holes", "leave_out", "part=Radar"), Holes=HOLES)
    assert "Left out" in shown.text("Brief") and shown["Moves!A1"] == "Moves today, with some holes left out"


def test_the_briefs_date_shows_what_is_overdue():
    board = [["Tail", "Part", "EDD"], ["0412", "Radar", "2026-09-20"], ["0415", "Pump", "2026-12-22"]]
    shown = squadron({"brief_date": 46376, "deliveries_by": 2}, Holes=board)  # 2026-12-20.
    assert "overdue already (1 of 2)" in shown.text("Brief") and shown["waiting_returned"] == 2


def test_a_row_of_ones_own_under_the_sample_fails_the_check():
    shown = embedded(edited(built("squadron"), {"Holes!A11": "0999", "Holes!B11": "Pump"}))
    assert "rows of your own under the sample's" in shown["master_check"]


@pytest.mark.parametrize("cleared", [{}, {"Reports": [], "Shortages": []}])
def test_a_board_with_no_reports_of_ones_own_leads_with_its_moves(cleared):
    shown = embedded(edited(built("squadron"), OWN, {"Holes": HOLES} | cleared))
    assert shown["fmc_today"] == ""
    assert (shown["headline"], shown["master_check"]) == (shown["moves_sentence"], "OK")


def test_protected_aircraft_and_no_holes():
    status = [["aircraft", "protected"], *([row[0], "yes"] for row in HOLES[2:]), ["0412", "yes"]]
    assert squadron(Holes=HOLES, Status=status)["moves_sentence"] == "There is no move to make."
    shown = squadron(Holes=[], Status=[])
    assert (shown["moves_sentence"], shown["master_check"]) == ("No holes of your own are given.", "OK")


def test_400_holes_and_40_months_in_calc(profile):
    """Each of 80 aircraft lacks 5 parts of its own, so one donor can fill the holes of all the rest."""
    holes = [["aircraft", "part"], *([f"T{i // 5}", f"P{i}"] for i in range(400))]
    reports = [["month", *REPORT[0]], *([f"{2022 + i // 12}-{i % 12 + 1:02}", *REPORT[1]] for i in range(40))]
    shown = in_calc(profile, edited(built("squadron"), OWN, {"Reports": reports, "Holes": holes}))
    assert shown["moves_sentence"] == "Return 79 aircraft with 395 moves, in 395.0 hours of work."
    assert len(shown.table("Moves")) == 395 and "only 9 of the 395 lines today" in shown.text("Brief")
    assert "70.3%" in shown["headline"] and (shown["master_check"], shown.errors()) == ("OK", {})
