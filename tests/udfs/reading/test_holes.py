"""The list of holes and the aircraft's status, as a sheet hands them over. Each plan is worked out."""

import pytest

import udfs

# By trying every set of aircraft, returning 1, 2 and 3 of these takes 0.5, 3.5 and 7.5 hours.
HOLES = [
    ["aircraft", "part", "quantity", "qpa", "swap_hours", "cannibalizable"],
    ["0412", "Radar", 1, 1, 4, "yes"],
    ["0412", "Pump", 1, 2, 1.5, "yes"],
    ["0415", "Radar", 1, 1, 4, "yes"],
    ["0420", "Pump", 2, 2, 1.5, "yes"],
    ["0433", "Canopy", 1, 1, 8, "no"],
    ["0441", "Valve", 1, 1, 0.5, "yes"],
]
OPTIONS = [
    ["Returned", "Moves", "Hours", "Aircraft"],
    [1, 1, 0.5, "0441"],
    [2, 3, 3.5, "0420, 0441"],
    [3, 4, 7.5, "0415, 0420, 0441"],
]
PLAN_HEADER = ["Part", "From", "To", "Quantity", "Hours"]
STATUS_HEADER = ["aircraft", "down", "protected"]


def test_the_worked_example():
    assert udfs.CANN_OPTIONS(HOLES) == OPTIONS
    assert udfs.CANN_PLAN(HOLES) == [
        PLAN_HEADER,
        ["Radar", "0433", "0415", 1, 4],
        ["Pump", "0433", "0420", 2, 3],
        ["Valve", "0433", "0441", 1, 0.5],
    ]
    assert udfs.CANN_PLAN(HOLES, 4) == "#NUM!"


def test_other_headers_units_and_blanks():
    holes = [
        ["Made-up MICAP list"],
        ["Tail #", "NSN", "Qty short", "QPA", "Swap time (min)", "Can cannibalize?", "Remarks"],
        ["0412", "Radar", None, None, 240, None, "Due Friday"],
        [412, "PUMP", 1, 2, 90, "Y"],
        [" 0415", "radar"],
        [],
        ["0420", "Pump", 1],
        ["0420", "Pump", "1"],
        ["0433", "Canopy", 1, 1, 480, "N"],
        ["0441", "Valve", 1, 1, 30],
        ["Total", None, 7],
        *[[None] * 50] * 3000,
    ]
    for status in (None, [[None] * 3] * 3000, [STATUS_HEADER, [None] * 3]):
        assert udfs.CANN_OPTIONS(holes, status) == OPTIONS


def test_tails_stay_text():
    holes = [["aircraft", "part"], ["007", "A"], ["7", "B"], [163456, "C"]]
    assert udfs.CANN_OPTIONS(holes, [STATUS_HEADER, ["X", "yes"]])[-1][3] == "007, 163456, 7"


def test_status():
    """0433 is protected, as the number that a sheet makes of it, so the one radar is on 0420 or 0441."""
    protected = [STATUS_HEADER, [433, "no", "yes"], ["0500", "no", "no"]]
    assert udfs.CANN_OPTIONS(HOLES, protected)[1:] == OPTIONS[1:3]
    in_phase = [STATUS_HEADER, ["0441", "x", None], ["0500", "x", None]]
    assert udfs.CANN_OPTIONS(HOLES, in_phase)[-1] == [3, 5, 12.5, "0412, 0415, 0420"]


def test_with_no_move_the_header_stands_alone():
    for holes in (HOLES[:1], HOLES[:3]):
        assert udfs.CANN_PLAN(holes) == [PLAN_HEADER]
        assert udfs.CANN_OPTIONS(holes) == OPTIONS[:1]


def test_a_long_list_of_tails_fits_its_cell():
    holes = [["aircraft", "part"], *([f"87-{tail:04}", f"P{tail}"] for tail in range(41))]
    tails = udfs.CANN_OPTIONS(holes)[40][3]
    assert len(tails) <= 255 and tails.endswith(f" and {40 - tails.count('87-')} more")


@pytest.mark.parametrize(
    ("holes", "status", "words"),
    [
        ([*HOLES, ["0415", "Radar"]], None, "Row 8: aircraft 0415 lacks 2 of Radar"),
        ([*HOLES, [None, "Gyro", 7]], None, "Row 8: aircraft is blank"),
        ([*HOLES, ["0450", "Pump", 1, 3]], None, "qpa 2 in row 3 and 3 in row 8"),
        ([*HOLES, ["0450", "Gyro", 1, 1, 1, "maybe"]], None, "Type yes or no"),
        ([*HOLES, ["A", "5841-01"], ["B", "584101"]], None, 'the part "5841-01" and also "584101"'),
        ([*HOLES, ["#N/A", "Gyro"]], None, "holds the error #N/A"),
        ([["aircraft", "part", "quantiy"], ["A", "B", 2]], None, "Did you mean quantity?"),
        ([["aircraft", "part", "No cann"], ["A", "B", "x"]], None, "Did you mean cannibalizable?"),
        ([["aircraft", "part", "protected"], ["A", "B", "x"]], None, "Move it to status"),
        (HOLES, [["aircraft", "down", "protectd"], ["0433", "no", "yes"]], "Did you mean protected?"),
        (HOLES, [["aircraft"], ["0433"]], "neither a down nor a protected column"),
        (HOLES, [STATUS_HEADER, ["87-0433", "no", "yes"]], 'holes has "0433"'),
        (HOLES, [STATUS_HEADER, ["433", "no", "yes"]], 'holes has "0433"'),
        (HOLES, [STATUS_HEADER, ["0433", "no"], ["0433", "yes"]], "both down and not"),
    ],
)
def test_what_is_not_understood_is_refused(holes, status, words):
    assert words in udfs.EXPLAIN("CANN_OPTIONS", holes, status)


def three_holes(header, entry):
    return [["Tail", "NSN", header], *([tail, f"Part of {tail}", entry] for tail in "ABC")]


@pytest.mark.parametrize(
    ("header", "entry", "words"),
    [
        ("Time (hrs)", 4, "Did you mean swap_hours"),
        ("R&R", 4, "Did you mean swap_hours"),
        ("Per aircraft", 2, "Did you mean qpa"),
        ("Robbable", "no", "Did you mean cannibalizable"),
        ("No. missing", 2, "has places for only 1"),
        ("Qty (pairs)", 1, 'not understood: "pairs"'),
        ("Status", "Filled", "Row 2 (A): Status is"),
    ],
)
def test_a_column_that_could_change_the_plan_is_never_passed_over(header, entry, words):
    assert words in udfs.EXPLAIN("CANN_OPTIONS", three_holes(header, entry))


@pytest.mark.parametrize("header", ["Date installed", "Qty on hand", "Hours down", "Airframe hours"])
def test_a_column_about_something_else_does_no_harm(header):
    assert udfs.CANN_OPTIONS(three_holes(header, 300))[1:] == [[1, 1, 1, "A"], [2, 2, 2, "A, B"]]


def test_an_unknown_mark_may_be_the_protection():
    status = [["Tail", "Down", "Keep"], ["0433", "no", "yes"]]
    assert "Did you mean protected" in udfs.EXPLAIN("CANN_PLAN", HOLES, 0, status)


def test_stock_numbers_that_were_rounded_alike_are_not_one_part():
    holes = [["Tail", "NSN"], ["A", "1.56E+12"], ["B", "1.56E+12"]]
    assert "digits were lost" in udfs.EXPLAIN("CANN_PLAN", holes)
