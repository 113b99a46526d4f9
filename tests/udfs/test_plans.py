"""CANN_PLAN and CANN_OPTIONS as a sheet calls them."""

import pytest
from scipy import optimize

import udfs
from tests.udfs.reading.helpers import faults

HEADER = ["Tail No", "Status", "Part", "Swap hours"]


def test_a_flying_aircraft_never_gives():
    holes = [HEADER, ["0413", "NMCS", "Generator", 1], ["0709", "PMCS", "Radio", 2]]
    assert udfs.CANN_PLAN(holes)[1:] == udfs.CANN_OPTIONS(holes)[1:] == []
    down = [["aircraft", "down"], ["0709", "yes"]]
    assert udfs.CANN_PLAN(holes, 0, down)[1:] == [["Generator", "0709", "0413", 1, 1]]


def test_an_aircraft_that_is_down_for_both_gives_and_is_not_returned():
    holes = [HEADER, ["0413", "NMCS", "Generator", 4], ["0709", "NMCB", "Radio", 1]]
    assert udfs.CANN_PLAN(holes)[1:] == [["Generator", "0709", "0413", 1, 4]]


def board(soon, late):
    return [
        ["Tail", "NSN", "Nomenclature", "Cond", "EDD", "Cannibalizable"],
        ["0412", "1560-1", "Canopy", "NMCS", late, "no"],
        ["0415", "1560-1", None, "PMCS", soon, "no"],
        ["0420", "2915-2", "Pump", "NMCS", "TBD", "no"],
    ]


@pytest.mark.parametrize(
    ("soon", "late", "too_early", "in_time"),
    [
        (3, 9, 2, 3),
        ("2026-01-08", "2026-01-14", "2026-01-07", "8 Jan 2026"),
        (46030.7, 46036, 46029, 46030),
        ("08/01/2026", "14/01/2026", "07/01/2026", 46030),
    ],
)
def test_a_delivery_for_a_flying_aircraft_returns_another(soon, late, too_early, in_time):
    holes = board(soon, late)
    assert [udfs.CANN_PLAN(holes, 0, None, by)[1:] for by in (None, 0, too_early)] == [[]] * 3
    assert udfs.CANN_PLAN(holes, 0, None, in_time) == [
        ["Part", "From", "To", "Quantity", "Hours", "Description"],
        ["1560-1", "on order", "0412", 1, 0, "Canopy"],
    ]
    assert udfs.CANN_OPTIONS(holes, 0, in_time)[1:] == [[1, 1, 0, "0412"]]  # Calc's 0 for a skipped argument.


@pytest.mark.parametrize("by", [46030, "2026-01-08", 6008, 26008])
def test_a_board_of_julian_dates_takes_any_kind_of_date_to_wait_until(by):
    holes = [["tail", "part", "due"], ["A1", "Pump", 6008], ["B1", "Pump", 6009]]
    assert udfs.CANN_OPTIONS(holes, None, by, [["date_order", "julian"], ["as_of", 2026]])[1:] == [
        [1, 1, 0, "A1"]
    ]


@pytest.mark.parametrize(
    ("holes", "by", "words"),
    [
        (board(3, 9), "2026-01-08", "Give both as dates"),
        (board("2026-01-08", "2026-01-14"), 3, "Give both as dates"),
        (board(3, 9), -1, "by is -1"),
        ([HEADER, ["0413", "NMCS", "Generator", 4]], 3, "no due column"),
    ],
)
def test_a_deadline_that_cannot_be_set_against_the_deliveries(holes, by, words):
    assert words in udfs.EXPLAIN("CANN_OPTIONS", holes, None, by)


def test_out_of_time_the_proven_rows_stay_and_the_refusal_is_remembered(monkeypatch):
    """The two quickest need the only donor's one pump, so the second row takes the solver."""
    holes = [["aircraft", "part", "swap_hours"], ["A1", "Pump", 1], ["B1", "Pump", 1], ["C1", "Radar", 5]]
    status = [
        ["aircraft", "down", "protected"],
        ["D1", "yes", "no"],
        *([row[0], "no", "yes"] for row in holes[1:]),
    ]
    searches = []

    def out_of_time(*arguments, **options):
        searches.append(options)
        return optimize.OptimizeResult(x=None, status=1)

    monkeypatch.setattr(optimize, "milp", out_of_time)
    _, proven, last = udfs.CANN_OPTIONS(holes, status)
    assert proven == [1, 1, 1, "A1"] and last[:3] == ["not proven", "", ""]
    assert "for 2 aircraft could not be proven" in last[3]
    assert udfs.CANN_PLAN(holes, 2, status) == "#NUM!" and len(searches) == 2
    assert udfs.EXPLAIN("CANN_PLAN", holes, 2, status) == last[3]
    assert udfs.EXPLAIN("CANN_OPTIONS", holes, status) == "OK" and len(searches) == 2


PAIR = [["Tail", "Part"], ["0412", "Radar"], ["0415", "Pump"]]


def with_column(header, *cells, holes=PAIR):
    return [[*row, cell] for row, cell in zip(holes, [header, *cells], strict=True)]


def test_a_due_date_that_is_no_date_never_costs_its_hole():
    """Without its row, aircraft 2 would seem to have a radar to give."""
    holes = [
        ["Tail", "Part", "EDD"],
        ["1", "Radar", "2026-12-30"],
        ["2", "Radar", "9999-12-31"],
        ["2", "Pump", ""],
    ]
    assert [move[:3] for move in udfs.CANN_PLAN(holes, 0, None, "2026-12-24")[1:]] == []
    holes[2][2] = "22 Dec"
    reason = udfs.EXPLAIN("CANN_PLAN", holes, 0, None, "2026-12-24")
    assert "clear the cell" in reason and "leave_out" not in reason


def test_conditions_and_waits_with_words_around_them():
    holes = with_column("Condition", "NMCS (cann bird)", "Flyable")
    assert udfs.CANN_OPTIONS(holes)[1:] == []
    assert udfs.CANN_OPTIONS(with_column("ETA", "2 days", "5d", holes=holes), None, "3 days")[1:] == [
        [1, 1, 0, "0412"]
    ]
    assert "Type NMCS" in udfs.EXPLAIN("CANN_PLAN", with_column("Condition", "NMCS", "PMCS or NMCS"))


def test_a_wait_in_weeks_is_counted_in_days():
    holes = with_column("ETA (weeks)", 1, 2, holes=with_column("Cannibalizable", "no", "no"))
    assert [len(udfs.CANN_PLAN(holes, 0, None, by)[1:]) for by in (6, 7, 14)] == [0, 1, 2]


def test_a_word_for_a_due_date_is_told():
    assert 'No delivery is counted on where due is "TBD"' in str(udfs.CANN_WARNINGS(board(3, 9), None, 3))


def test_a_status_board_of_codes():
    def plan(*codes):
        return udfs.CANN_PLAN(
            PAIR, 0, [["Tail", "Status"], *zip(["0412", "0415", "0420"], codes, strict=True)]
        )[1:]

    assert plan("NMCM", "NMCS", "FMC") == [["Pump", "0412", "0415", 1, 1]]
    assert plan("NMCS", "PMCS", "FMC") == []
    assert plan("NMCS", "PMCS", "NMCM") == [["Radar", "0420", "0412", 1, 1]]
    flying = [["Tail", "Status"], ["0415", "FMC"]]
    assert "as flying" in udfs.EXPLAIN("CANN_PLAN", with_column("Cond", "NMCS", "NMCS"), 0, flying)


@pytest.mark.parametrize(
    ("holes", "words"),
    [
        (with_column("Status", "Open", "Received"), "may not be missing"),
        (with_column("Date received", None, "2026-01-05"), "may not be missing"),
        ([*PAIR, ["Stock", "Valve"]], "is no aircraft"),
        ([*PAIR, ["N/A", "Valve"]], "is no aircraft"),
    ],
)
def test_a_row_that_may_be_no_hole_is_refused(holes, words):
    assert words in udfs.EXPLAIN("CANN_PLAN", holes)


@pytest.mark.parametrize(
    ("holes", "words", "setting"),
    [
        (with_column("MDS", "F-16C", "C-130J"), "give to each other", ["only", "MDS=F-16C"]),
        (with_column("Base", "Aviano", "Misawa"), "give to each other", ["ignore_columns", "Base"]),
        (with_column("Due in", 1, 1), "units on order", ["due_column", "Due in"]),
        (with_column("Remarks", None, "PMCS - still flying"), "condition", ["condition_column", "Remarks"]),
        (with_column("PMCS", None, "X"), "condition", ["ignore_columns", "PMCS"]),
        (
            with_column("Cond", "NMCS", "PMCS", None, holes=[*PAIR, ["0415", "Light"]]),
            "has no condition",
            ["fill_down", "Cond"],
        ),
    ],
)
def test_a_doubt_about_who_can_give_heads_the_warnings_until_it_is_settled(holes, words, setting):
    assert words in faults(holes, kind="holes")[0] and words in udfs.CANN_WARNINGS(holes)[1][0]
    assert faults(holes, "=".join(setting), kind="holes") == []


def test_with_todays_date_a_wait_in_days_goes_with_due_dates():
    holes, today = with_column("EDD", "2026-12-18", "2026-12-24"), [["today", "2026-12-20"]]
    assert [udfs.CANN_OPTIONS(holes, None, by, today)[-1][:3] for by in (3, 4)] == [[1, 1, 0], [2, 2, 0]]
    assert "overdue already (1 of 2)" in udfs.CANN_WARNINGS(holes, None, 4, today)[1][0]
    assert "has passed" in udfs.CANN_WARNINGS(holes, None, "2026-12-19", today)[1][0]


def test_variants_of_one_type_are_one_fleet():
    assert faults(with_column("MDS", "F-16C", "F-16D"), kind="holes") == []


@pytest.mark.parametrize(
    ("status", "by", "words"),
    [
        ([["Tail", "protected"], ["0451", "yes"]], None, "would not give anyway: 0451"),
        ([["Tail", "down"], ["0451", "yes"]], None, "may give any part: 0451"),
        ([["Tail", "protected"], ["0412", None]], None, "changes nothing"),
        (None, "2025-01-01", "waiting gains nothing"),
        (None, "2026-12-24", "overdue already (1 of 2)"),
    ],
)
def test_what_may_be_a_slip_is_told(status, by, words):
    holes = with_column("EDD", "2025-03-01", "2026-12-20")
    assert words in str(udfs.CANN_WARNINGS(holes, status, by)) and words not in str(udfs.CANN_WARNINGS(holes))
