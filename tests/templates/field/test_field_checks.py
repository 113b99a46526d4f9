"""Each wrong paste or input fails the master check with its cause, and shows no figure."""

import pytest

import templates
from benchmarks.field.calc import shown_after
from templates.field import sample

pytestmark = pytest.mark.slow

HEADER = ["part", "unit_cost", "mtbd", "qpa", "owned", "cannibalizable"]
PARTS = [["Radar", 9000, 50, 1, 2, "yes"], ["Pump", 1500, 30, 2, 0, "yes"], ["Canopy", 4000, 125, 1, 1, "no"]]
MONTH = [8640, 5357, 1901, 1382, 0, 300, 27, 0.75, 8]
JANUARY = 46_023  # The first day of 2026.


def swapped(rows, one, other):
    order = {one: other, other: one}
    return [[row[order.get(column, column)] for column in range(len(row))] for row in rows]


def with_part(*row):
    return {"field_parts": [*PARTS, list(row)]}


def with_month(column, value):
    return {"field_report": [MONTH, [*MONTH[:column], value, *MONTH[column + 1 :]]]}


def named(*labels):
    return {"Report!A7:J18": [[label, *MONTH] for label in labels]}


def over_sample(sample_rows, rows):
    """A paste that is narrower than the form, with the sample's rows under it cleared."""
    return [[*own, *old[len(own) :]] for own, old in zip(rows, sample_rows, strict=False)]


def many(count):
    return [[f"P{number}", 100, 900, 1, 0, "yes"] for number in range(count)]


#: The edits, and the words that the check must have.
KIT_FAULTS = [
    ({"field_parts": [HEADER, *PARTS]}, "Parts, row 7: This is a header"),
    (
        {"Parts!A6:F306": swapped([HEADER, *PARTS], 1, 2)},
        'column B must be headed "Unit cost", and has "mtbd"',
    ),
    ({"Parts!A6:F306": PARTS}, 'column A must be headed "Part", and has "Radar"'),
    ({"field_parts": swapped(PARTS, 0, 1)}, 'row 7: Unit cost is the text "Radar"'),
    ({"field_parts": swapped(PARTS, 3, 4)}, "row 8: QPA is 0"),
    ({"field_parts": swapped(PARTS, 2, 3)}, "Radar has a mean demand of 324"),
    ({"field_parts": [[None, *part] for part in PARTS]}, "row 7: Part is blank"),
    ({"field_parts": [part[1:] for part in PARTS]}, "3 rows have a fault"),
    ({"field_parts": [[*part, 1, "note"] for part in PARTS]}, "something to the right"),
    (with_part("Valve", "1,200", 80), 'row 10: Unit cost is the text "1,200"'),
    (with_part(" PUMP\u00a0", 10, 80), "row 8: Pump is in row 10 too"),
    ({"field_parts": [["2840-01-234-5678", 5, 80], [2840012345678, 5, 80]]}, "is in row 8 too"),
    (with_part("All parts", 14_500, 205), "row 10: This is a total of the rows above"),
    ({"field_parts": many(301)}, "Parts holds 300 rows"),
    ({"field_parts": []}, "Parts is empty"),
    ({"Parts!A7": PARTS}, "Rows of the sample are still on Parts"),
    ({"Parts!A7": [part[:3] for part in many(60)]}, "The column QPA on Parts is still the sample's"),
    *(
        ({"field_parts": over_sample(sample.PARTS, [part[:width] for part in many(rows)])}, words)
        for rows, width, words in (
            (3, 2, "The column MTBD on Parts is still the sample's"),
            (5, 3, "The column QPA on Parts is still the sample's"),
            (20, 5, "The column Cannibalizable on Parts is still the sample's"),
        )
    ),
    ({"field_parts": PARTS, "field_own_kit": [[1], [2], [3], [4]]}, "row 10: Part is blank"),
    ({"field_flying": [[10, 12, 90]]}, "Sortie hours is 90"),
    ({"field_flying": [[10, 12, 1.5 / 24]]}, "a time such as 1:30"),
    ({"field_flying": [[10, 6, 2], [20, 4, 2], [30, 10, 4]]}, "row 9: This is a total"),
    ({"field_flying": [[12, 30, 2]]}, "over 3 sorties a day"),
    ({"field_flying": [[12, 12, 18]]}, "over 24 hours a day"),
    ({"field_flying": [[12, 12]]}, "Sortie hours is blank"),
    ({"field_flying": [[10, 0, 2]]}, "no flying hours"),
    ({"field_flying": [[600, 1, 2]] * 2}, "runs past day 1,096"),
    ({"field_flying": [[5, 6, 2]] * 7}, "Flying holds 6 rows"),
    ({"confidence_goal": 90}, '"Goal" must be a chance'),
    ({"aircraft_sent": None}, '"Aircraft sent" must be'),
    ({"maintenance": "10 %"}, '"Down for maintenance" must be'),
    ({"vmr": "=NA()"}, '"Variance-to-mean ratio" must be'),
    ({"aircraft_needed": 7}, "more aircraft must be up than are sent"),
    ({"aircraft_sent": 13}, "at most 8 more aircraft"),
    ({"war_resupply_days": None}, '"Resupply takes" needs its days'),
    ({"field_parts": [["Tyre", 80, 27]], "vmr": 5}, "Tyre has a mean demand of 12.0"),
    # Demands a flying hour, in place of the hours between them.
    ({"field_parts": [["Valve", 1200, 0.02]], "maintenance": None}, "Valve has a mean demand of 16,200"),
    # By scipy.stats.binom: with 30% down, 4 are up in 74.4% of 6, 87.4% of 7 and 94.2% of 8.
    ({"maintenance": 0.3}, "a chance of only 74.4%. Send at least 8 aircraft"),
    ({"maintenance": 0.7}, "Send at least 21 aircraft, or lower the goal. So many need the add-in"),
]
#: Rows of one list, since each edit of Parts takes a second or two. Each has the words of its own fault.
ROW_FAULTS = [
    (["Valve", 1200, "80"], 'MTBD is the text "80"'),
    (["Hose", 1200, "=1/0"], 'MTBD is the text "#ERROR"'),
    (["Seal", 1200], "MTBD is blank"),
    (["Bolt", 0, 80], "Unit cost is 0"),
    (["Nut", 10, 80, 1, 1.5], "Owned is 1.5"),
    (["Lamp", 10, 80, 1, 1, "maybe"], 'Cannibalizable is "maybe"'),
    (["Total", 14_500], "This is a total"),
    *(
        ([name, 4833, 68], "This is a total or an average")
        for name in ("Average", "AVG", "Grand Total:", "Total (3 parts)", "Avionics sub-total", "Overall")
    ),
]
FAULTY_ROWS = {"field_parts": [row for row, _ in ROW_FAULTS]}
READINESS_FAULTS = [
    (
        {"field_report": [["Possessed", "FMC", "S", "M", "B", "Flown", "Canns", "GE", "CWT"], MONTH]},
        "a header",
    ),
    ({"Report!A7:J18": [MONTH]}, "Report, row 7: "),
    ({"field_report": swapped([MONTH], 0, 1)}, "come to 11,923, but Possessed hours is 5,357"),
    ({"field_report": swapped([MONTH], 5, 6)}, "Canns are more than Flight hours"),
    ({"field_report": swapped([MONTH], 7, 8)}, "Filled from stock is 8"),
    ({"field_report": [[8640, 0.62, 0.22, 0.16, 0, 300, 27, 0.75, 8]]}, "Give hours, not rates"),
    (with_month(5, "300"), 'row 8: Flight hours is the text "300"'),
    (with_month(8, None), "Wait in days is blank"),
    (with_month(7, 1), "yet parts were short"),
    (
        {"field_report": [MONTH, MONTH, [*(2 * figure for figure in MONTH[:7]), 0.75, 8]]},
        "row 9: This is a total",
    ),
    (named("Jan", "Average"), "a total or an average"),
    (named("Jan", "3-mo avg"), "row 8: This is a total or an average"),
    (named("Jan", "Standard"), "row 8: This is a standard"),
    (named("Feb", "Mar", "MAR"), "row 8: Mar is in row 9 too"),
    (named(JANUARY, JANUARY + 30), "row 7: 2026-01 is in row 8 too"),
    *((named(label), "a week or a quarter") for label in ("Wk 1", "2026-W07", "Q1", "2Q FY26")),
    (named("Jan-Mar", "Apr-Jun"), "row 7: This is a week or a quarter"),
    (named("Jan", "Feb", "FY26"), "row 9: This names no month"),
    (named(JANUARY + 365, JANUARY + 31), "oldest first"),
    (named("Aug", "July"), "row 8: It is not the month after"),
    (named("2026-02", "2026-01"), "row 8: It is not the month after"),
    (
        {"Report!A7:J18": over_sample(sample.MONTHS, [[None, *MONTH[:8]]] * 3)},
        "The column Wait in days on Report is still the sample's",
    ),
    ({"field_report": [MONTH] * 13}, "Keep the latest 12 months"),
    ({"Report!B7": [MONTH] * 3}, "Rows of the sample are still on Report"),
    # As after inserting a row above the sample.
    ({"Report!A7:J18": [[None, *MONTH], *sample.MONTHS]}, "Rows of the sample are still on Report"),
    ({"field_report": []}, "Report is empty"),
    (with_month(8, 9000), "over 500 open holes"),
    ({"fmc_target": 75}, '"Readiness goal" must be'),
    ({"measure_name": "PMC"}, "must be FMC or MC"),
]
#: Untidy, but with one meaning: each is ``PARTS``.
HARMLESS = [
    {"field_parts": PARTS},
    {"Parts!A6:F306": [HEADER, *PARTS]},
    {
        "field_parts": [
            [" "],
            ["Radar ", 9000, 50, None, 2],
            [],
            ["P*", 1500, 30, 2, " ", "Y"],
            [4711, *PARTS[2][1:5], "=FALSE()"],
        ]
    },
]
PLAIN = {"field_parts": PARTS[:2], "field_report": [MONTH]}
COSTS_UNDER_MTBD = {"field_parts": swapped(PARTS, 1, 2)}
#: These pass. The edits, a name, and words that it must show.
ANSWERED = [
    ({"Flying!A7": [[14, 8, 1.5]]}, "Kit!A3", "14 days in 1 phase"),
    ({"field_flying": [[5, 6, 2], [5, 6, 2], [10, 12, 2]]}, "Kit!A3", "20 days in 3 phases"),
    ({"field_parts": [["Total air probe", 900, 400], ["Sump pump", 900, 400]]}, "Kit!A3", "2 parts"),
    (named("Oct FY27", "December", JANUARY), "Readiness!A3", "Oct FY27 to 2026-01"),
    ({"field_report": [MONTH] * 8}, "Readiness!A3", "row 12 to row 14"),  # The sample's names stay.
    *(
        ({"field_parts": PARTS}, name, words)
        for name, words in {
            "kit_doubt": "1 part that cannot be cannibalized, these chances are understated",
            "Order!A4": "the cost may be several times the add-in's",
            "Start!A1:C12": "the cost may be several times the add-in's",
            "Kit!M8": "At least",
        }.items()
    ),
    (PLAIN, "Kit!M8", "Chance"),
    (COSTS_UNDER_MTBD, "kit_doubt", "ARE UNIT COST AND MTBD SWAPPED?"),
    ({"field_report": swapped([MONTH], 1, 2)}, "readiness_doubt", "ARE UP AND SUPPLY HOURS SWAPPED?"),
    ({"field_report": swapped([MONTH], 3, 4)}, "readiness_doubt", "ARE MAINTENANCE AND BOTH HOURS SWAPPED?"),
    (with_month(8, 8 * 24), "readiness_doubt", "IS THE WAIT IN HOURS?"),
]
FIGURES = {
    "kit": [
        "field_kit",
        "best_cost",
        "best_confidence",
        "kit_doubt",
        "Kit!B18:B23",
        "Kit!J9:M11",
        "Kit!I13:M23",
        "Order!A7:H306",
    ],
    "readiness": ["field_levers", "readiness_doubt", "Readiness!B13:B21"],
}
NAMES = ["master_check", *(f"{page}_{part}" for page in FIGURES for part in ("headline", "subhead"))]
FAULTS = [*(("kit", *fault) for fault in KIT_FAULTS), *(("readiness", *fault) for fault in READINESS_FAULTS)]


@pytest.fixture(scope="module")
def shown(libreoffice):
    """Gives what is shown after any of the edits above. All are made in one Calc, and each of them once."""
    answered = [edits for edits, _, _ in ANSWERED]
    cases = {repr(edits): edits for edits in [*(e for _, e, _ in FAULTS), FAULTY_ROWS, *HARMLESS, *answered]}
    names = {*NAMES, "kit_caution", "part_fault", *FIGURES["kit"], *FIGURES["readiness"]}
    names |= {name for _, name, _ in ANSWERED}
    results = shown_after(templates.shipped(templates.FIELD, shared=True), list(cases.values()), names)
    by_edits = dict(zip(cases, results, strict=True))
    return lambda edits: by_edits[repr(edits)]


def values_on(page, shown):
    blocks = [shown[name] if isinstance(shown[name], list) else [[shown[name]]] for name in FIGURES[page]]
    return {value for rows in blocks for row in rows for value in row} - {""}


def test_each_fault_is_named_and_blanks_its_own_page_alone(shown):
    for page, edits, words in FAULTS:
        after = shown(edits)
        assert words in after["master_check"]
        assert after[f"{page}_subhead"] == after["master_check"], words
        assert after[f"{page}_headline"].startswith(("There is no answer", "No kit meets")), words
        assert values_on(page, after) == set(), words
        (other,) = FIGURES.keys() - {page}
        assert values_on(other, after) and after[f"{other}_headline"].startswith("Sample: "), words
        assert after["errors"] in ("", "Kit.B15"), words  # The one that the planner typed.


def test_each_faulty_row_is_marked(shown):
    after = shown(FAULTY_ROWS)
    assert f"{len(ROW_FAULTS)} rows have a fault" in after["master_check"]
    for (_, words), (marked,) in zip(ROW_FAULTS, after["part_fault"], strict=False):
        assert words in marked


def test_what_is_only_untidy_is_read(shown):
    tidy, *others = map(shown, HARMLESS)
    assert tidy["master_check"] == "OK" and not tidy["kit_headline"].startswith(sample.PREFIX)
    for after in others:
        assert [after[name] for name in NAMES] == [tidy[name] for name in NAMES]


def test_what_passes_is_read_back_with_its_doubts(shown):
    for edits, name, words in ANSWERED:
        assert shown(edits)["master_check"] == "OK" and words in str(shown(edits)[name]), words
    assert shown(PLAIN)["kit_doubt"] == shown(PLAIN)["readiness_doubt"] == ""


def test_costs_under_mtbd_draw_a_warning(shown):
    tidy, suspect = (str(shown(edits)["kit_caution"]) for edits in (HARMLESS[0], COSTS_UNDER_MTBD))
    assert "SWAPPED" in suspect and "the dearest part is Canopy, at 125 dollars" in suspect
    assert "SWAPPED" not in tidy and "The most demanded is Pump, every 30 flying hours" in tidy
