"""One made-up squadron's months, written as different reports write them, must give one fit."""

import datetime

import pytest

import udfs

#: The hours in each state. They add up to the possessed hours.
STATES = {
    "FMC": [5357, 5000, 5600, 4900],
    "PMCS": [500, 420, 380, 610],
    "PMCM": [300, 350, 280, 330],
    "PMCB": [43, 60, 20, 70],
    "NMCS": [1300, 1500, 1250, 1400],
    "NMCMS": [400, 380, 450, 300],
    "NMCMU": [540, 830, 660, 680],
    "NMCB": [200, 388, 288, 62],
}
MONTHS = ["Oct-24", "Nov-24", "Dec-24", "Jan-25"]
FLOWN, CANNS, SORTIES = [300, 280, 250, 320], [27, 21, 30, 16], [200, 175, 125, 160]
DEMANDS, ISSUES, CWT = [420, 400, 380, 450], [315, 280, 304, 360], [8, 9, 7, 11]


def hours(codes):
    return [sum(STATES[code][month] for code in codes.split()) for month in range(4)]


POSSESSED, FMC, MC = hours(" ".join(STATES)), hours("FMC"), hours("FMC PMCS PMCM PMCB")
TNMCS, TNMCM = hours("NMCS NMCB"), hours("NMCMS NMCMU NMCB")
COUNTS = {"flight_hours": FLOWN, "canns": CANNS, "demands": DEMANDS, "issues": ISSUES, "cwt": CWT}
AS_FMC = {
    "fmc_hours": FMC,
    "supply_hours": hours("NMCS PMCS"),
    "maintenance_hours": hours("NMCMS NMCMU PMCM"),
    "both_hours": hours("NMCB PMCB"),
}
AS_MC = {
    "fmc_hours": MC,
    "supply_hours": hours("NMCS"),
    "maintenance_hours": hours("NMCMS NMCMU"),
    "both_hours": hours("NMCB"),
}
PARTLY = {code: STATES[code] for code in ("PMCS", "PMCM", "PMCB")}


def report(statuses=AS_FMC, counts=COUNTS, possessed="possessed_hours"):
    columns = {"Month": MONTHS, possessed: POSSESSED, **statuses, **counts}
    return [list(columns), *map(list, zip(*columns.values(), strict=True))]


def rates(statuses, suffix, shown):
    return {
        code + suffix: [shown(own / whole) for own, whole in zip(values, POSSESSED, strict=True)]
        for code, values in statuses.items()
    }


def without(columns, *names):
    return {name: values for name, values in columns.items() if name not in names}


def fit(grid):
    assert udfs.EXPLAIN("FMC_FIT", grid) == "OK"
    return dict(udfs.FMC_FIT(grid)[1:])


def expected(measure):
    return pytest.approx(fit(report(AS_FMC if measure == "FMC" else AS_MC)) | {"Measure": measure})


def test_the_worked_example():
    """F = (1901 / (24 x 8) + 27) / 0.25, and each further cannibalization saves one wait."""
    headers = "possessed_hours fmc_hours supply_hours maintenance_hours flight_hours canns demands issues cwt"
    grid = [headers.split(), [8640, 5357, 1901, 1382, 300, 27, 420, 315, 8]]
    names = ["FMC", "cann_rate", "cwt", "ge", "theta", "mut", "mttr", "mmst", "Failures"]
    values = [0.620023, 9, 8, 0.75, 0.492014, 1.512209, 0.39012, 0, 147.604167]
    assert udfs.FMC_FIT(grid) == [
        ["Name", "Value"],
        *([name, pytest.approx(value, abs=1e-6)] for name, value in zip(names, values, strict=True)),
        ["Typical miss", "needs 4 months"],
        ["Measure", "FMC"],
    ]
    assert udfs.CANN_NEEDED(grid, [[0.75, 0.3, 0.8]]) == [[pytest.approx(11.599537), 0, "#NUM!"]]


def test_fmc_goal_returns_the_reports_rate():
    found = fit(report())
    arguments = [found[name] for name in ("cann_rate", "cwt", "ge", "theta", "mut", "mttr", "mmst")]
    assert udfs.FMC_GOAL(*arguments) == pytest.approx(sum(FMC) / sum(POSSESSED))


AIR_FORCE = {"MC": MC, "TNMCS": TNMCS, "TNMCM": TNMCM}
SPELT_OUT = {
    "Full Mission Capable (FMC) Hours": FMC,
    "Partially Mission Capable - Supply": STATES["PMCS"],
    "PMC Maint (hrs)": STATES["PMCM"],
    "PMC Both": STATES["PMCB"],
    "Not Mission Capable\nSupply (NMCS)": STATES["NMCS"],
    "NMCM Sched": STATES["NMCMS"],
    "Unscheduled NMCM": STATES["NMCMU"],
    "NMC-B": STATES["NMCB"],
}
STATUSES = {
    "codes": ("FMC", STATES),
    "spelt out": ("FMC", SPELT_OUT),
    "shares": ("FMC", rates(STATES, " rate", float)),
    "percentages": ("FMC", rates(STATES, " %", lambda share: 100 * share)),
    "cells shown as percentages": ("FMC", rates(STATES, " (%)", float)),
    "bare shares": ("FMC", rates(STATES, "", float)),
    "bare percentages": ("FMC", rates(STATES, "", lambda share: 100 * share)),
    "percent signs": ("FMC", rates(STATES, "", "{:.9%}".format)),
    "shares under our own names": ("FMC", rates(AS_FMC, "", float)),
    "one rate among hours": ("FMC", without(STATES, "FMC") | rates({"FMC": FMC}, " rate", float)),
    "hours and rates": ("FMC", STATES | rates(STATES, " %", lambda share: round(100 * share, 1))),
    "subtotals": ("FMC", STATES | AIR_FORCE | {"NMCM": hours("NMCMS NMCMU"), "FMC goal": [0.75] * 4}),
    "totals with the partly capable": ("FMC", AIR_FORCE | PARTLY | {"FMC": FMC}),
    "the same without MC": ("FMC", without(AIR_FORCE, "MC") | PARTLY | {"FMC": FMC}),
    "partly capable totals": (
        "FMC",
        AIR_FORCE | {"FMC": FMC, "TPMCS": hours("PMCS PMCB"), "TPMCM": hours("PMCM PMCB")},
    ),
    "airworthy apart": ("FMC", STATES | {"NMCS": [h - 99 for h in STATES["NMCS"]], "NMCSA": [99] * 4}),
    "no maintenance": ("FMC", without(STATES, "NMCMS", "NMCMU", "PMCM")),
    "no supply": ("FMC", without(STATES, "NMCS", "PMCS")),
    "no maintenance, in percent": ("FMC", rates(without(STATES, "NMCMS", "NMCMU"), "", lambda s: 100 * s)),
    "totals": ("MC", AIR_FORCE),
    "totals as rates": ("MC", rates(AIR_FORCE, " Rate", lambda share: 100 * share)),
    "totals spelt out": ("MC", {"MC hrs": MC, "Total NMCS": TNMCS, "Total NMC Maintenance": TNMCM}),
    "both measures, no partly capable": ("MC", AIR_FORCE | {"FMC": FMC}),
    "both measures, hours of MC": ("MC", AS_MC | {"fmc_hours": FMC, "mc_hours": MC}),
    "MC leaves PMCS out": ("MC", without(STATES, "FMC") | {"MC": MC}),
    "one total and the overlap": ("MC", {"MC": MC, "TNMCS": TNMCS, "NMCB": STATES["NMCB"]}),
}


@pytest.mark.slow
@pytest.mark.parametrize(("measure", "statuses"), STATUSES.values(), ids=STATUSES)
def test_status_headers(measure, statuses):
    assert fit(report(statuses, possessed="EIS Hours")) == expected(measure)


def per(counts, bases, scale=100):
    return [scale * count / base for count, base in zip(counts, bases, strict=True)]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("replaced", "columns"),
    [
        ("flight_hours canns", {"Hours Flown": FLOWN, "# of Cannibalizations": CANNS}),
        ("flight_hours canns", {"FLT HRS": FLOWN, "CANN Actions": CANNS, "CANN Rate": [1] * 4}),
        ("cwt", {"Mean wait": CWT, "Avg possessed": [12] * 4, "MC aircraft": [9] * 4}),
        ("canns", {"CANNs/100 FH": per(CANNS, FLOWN)}),
        ("canns", {"CANNs/100 FH": [f"{rate:.9%}" for rate in per(CANNS, FLOWN, 1)]}),
        ("canns", {"cann_rate": per(CANNS, FLOWN)}),
        ("canns", {"CANN rate (per 100 sorties)": per(CANNS, SORTIES), "Sorties Flown": SORTIES}),
        ("issues", {"Gross Effectiveness (%)": per(ISSUES, DEMANDS)}),
        ("issues", {"Issue effectiveness": per(ISSUES, DEMANDS, 1), "Net effectiveness": [0.9] * 4}),
        ("cwt", {"Avg Customer Wait Time (hours)": [24 * days for days in CWT]}),
        ("cwt", {"ACWT (days)": CWT, "Remarks": ["Exercise", None, None, None]}),
    ],
)
def test_other_headers(replaced, columns):
    assert fit(report(counts=without(COUNTS, *replaced.split()) | columns)) == expected("FMC")


def summed(label, rows, divisor=1):
    return [label, *(sum(column) / divisor for column in list(zip(*rows, strict=True))[1:])]


def across(grid):
    return [list(column) for column in zip(*grid, strict=True)]


HEAD, *ROWS = report()
LAYOUTS = {
    "a total": [HEAD, *ROWS, summed("Total", ROWS)],
    "a total without a label": [HEAD, *ROWS, summed(None, ROWS)],
    "a total on top": [HEAD, summed(None, ROWS), *ROWS],
    "an average": [HEAD, *ROWS, summed("4-month avg", ROWS, 4)],
    "a quarter and a year": [HEAD, *ROWS[:3], summed("Q1", ROWS[:3]), ROWS[3], summed("FY25", ROWS)],
    "a unit's total": [["Unit", *HEAD], *(["A", *row] for row in ROWS), ["Wing total", *ROWS[0]]],
    "a standard": [HEAD, ["Standard", None, 0.75], *ROWS],
    "titles and notes": [["Made-up Squadron"], [], HEAD, *ROWS, [], ["Source: a made-up system"]],
    "months to come": [HEAD, *ROWS, ["Feb-25"], ["Mar-25"]],
    "a repeated header": [HEAD, *ROWS[:2], HEAD, *ROWS[2:]],
    "no month column": [row[1:] for row in [HEAD, *ROWS, summed(None, ROWS)]],
    "blanks all round": [[None, *row, *[None] * 200] for row in [HEAD, *ROWS]] + [[]] * 2000,
    "months across": across([["Metric", *HEAD[1:]], *ROWS, summed("YTD", ROWS)]),
    "months across, under a title": [["Made-up Squadron"], *across([[None, *HEAD[1:]], *ROWS])],
    "units in a second row": [
        ["Month", "Possessed", "FMC", None, "Supply", "Maintenance", "Both", *HEAD[6:]],
        [None, "Hours", "Hours", "%", "Hours", "Hours", "Hours"],
        *([*row[:3], 100 * row[2] / row[1], *row[3:]] for row in ROWS),
    ],
    "numbers as text": [HEAD, *([row[0], *(f"{cell:,.1f}" for cell in row[1:])] for row in ROWS)],
}


@pytest.mark.slow
@pytest.mark.parametrize("grid", LAYOUTS.values(), ids=LAYOUTS)
def test_layouts(grid):
    assert fit(grid) == expected("FMC")


def changed(grid, row, header, cell):
    grid = [list(cells) for cells in grid]
    grid[row][grid[0].index(header)] = cell
    return grid


IDLE = changed(report(), 2, "flight_hours", 0)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("grid", "code", "words"),
    [
        (changed(report(STATES), 2, "NMCS", 1700), "#NUM!", "Nov-24 (row 3): the hours do not add up"),
        (changed(report(AIR_FORCE), 2, "TNMCS", 900), "#NUM!", "Nov-24 (row 3): the hours do not add up"),
        (changed(report(AIR_FORCE), 2, "MC", 8000), "#NUM!", "Nov-24 (row 3): the hours do not add up"),
        (IDLE, "#NUM!", "Nov-24 (row 3): flight_hours is 0"),
        (across(IDLE), "#NUM!", "Nov-24 (column 3): flight_hours is 0"),
        (changed(IDLE, 2, "Month", datetime.date(2024, 11, 1)), "#NUM!", "2024-11 (row 3)"),
        (changed(IDLE, 2, "Month", 45597), "#NUM!", "2024-11 (row 3)"),
        (changed(report(), 2, "issues", 400), "#NUM!", "Nov-24 (row 3): a gross effectiveness of 100%"),
        (changed(report(), 2, "canns", None), "#VALUE!", "Nov-24 (row 3): canns is blank"),
        (changed(report(), 2, "cwt", "#N/A"), "#N/A", "Nov-24 (row 3): cwt holds the error"),
        (changed(report(), 2, "Month", "Oct-24"), "#VALUE!", "repeats Oct-24 (row 2)"),
        ([HEAD, *ROWS, summed("Fleet", ROWS, 4)], "#VALUE!", "neither a month nor a total"),
        (report({"FMC": FMC, "TNMCS": TNMCS, "TNMCM": TNMCM}), "#VALUE!", "Add PMCS and PMCM"),
        (report({"FMC": FMC, "NMCS": STATES["NMCS"]}), "#VALUE!", "Add PMCS and PMCM"),
        (report(without(STATES, *PARTLY)), "#NUM!", "Oct-24 (row 2): the hours do not add up"),
        (report({"MC": MC, "TNMCS": TNMCS}), "#VALUE!", "TNMCS includes the hours down for maintenance"),
        (report(AS_FMC | {"FMC %": [62, 50, 63, 59]}), "#NUM!", "Nov-24 (row 3): fmc_hours comes to"),
        (report({"FMC %": [62, 0.56, 63, 59], "Supply %": [20] * 4}), "#NUM!", "the same way"),
        (
            report({"FMC %": [62, 56, 63, 59], "Supply": [20, 50, 20, 20]}),
            "#NUM!",
            "Nov-24 (row 3): the hours",
        ),
        (report({"fmc_hours": FMC, "supply_hours": [0.22] * 4}), "#VALUE!", "under one hour in every month"),
        (report(AS_FMC | {"NMCS days": [5] * 4}), "#VALUE!", "looks like a status"),
        (report(counts=without(COUNTS, "canns") | {"CANN Rate": CANNS}), "#VALUE!", "per 100 sorties in the"),
        (report(counts=without(COUNTS, "issues") | {"Net effectiveness": [0.9] * 4}), "#VALUE!", "not do"),
        (report(counts=without(COUNTS, "issues") | {"ge": [1.2] * 4}), "#NUM!", "ge is a share"),
        (report(counts=without(COUNTS, "cwt") | {"CWT (shifts)": CWT}), "#VALUE!", "has no cwt"),
        (report(possessed="Possessed aircraft"), "#VALUE!", "no possessed_hours"),
        ([HEAD], "#VALUE!", "no months"),
    ],
)
def test_what_is_not_understood_is_refused(grid, code, words):
    assert words in udfs.EXPLAIN("FMC_FIT", grid)
    assert udfs.FMC_FIT(grid) == udfs.CANN_NEEDED(grid, 0.7) == code


ONE_CAUSE = without(AS_FMC, "supply_hours", "both_hours")


@pytest.mark.parametrize("header", ["Sched maint hours", "AWM", "S&M hours", "Overlap %", "Other downtime"])
def test_unknown_down_time_is_refused_where_no_sum_would_show_it(header):
    extra = {header: [400, 380, 450, 300]}
    assert f'"{header}" is not understood' in udfs.EXPLAIN("FMC_FIT", report(ONE_CAUSE | extra))
    assert fit(report(AS_FMC | extra)) == expected("FMC")


@pytest.mark.parametrize(
    "header", ["Days in month", "Abort rate", "Simulator hours", "FMC goal %", "Man-hours"]
)
def test_a_column_that_cannot_matter_does_no_harm(header):
    assert fit(report(ONE_CAUSE | {header: [4, 3, 5, 3]})) == fit(report(ONE_CAUSE))


RATES_PER_HOUR = [canns / flown for canns, flown in zip(CANNS, FLOWN, strict=True)]
NO_CANNS = without(COUNTS, "canns")


@pytest.mark.parametrize(
    ("statuses", "counts", "words"),
    [
        (AS_FMC, without(COUNTS, "demands", "issues") | {"ge": [0.7] * 4, "Base demands": DEMANDS}, "weigh"),
        (AS_FMC, COUNTS | {"hard_share": [0.2] * 4}, "takes hard_share to be 0"),
        (AS_FMC, COUNTS | {"Canns per 100 FH": [9, 7.5, 20, 5]}, "Dec-24 (row 4): Canns per 100 FH is 20"),
        (AS_FMC, NO_CANNS | {"Canns per 100 FH": RATES_PER_HOUR}, "a cell shown as 12.0%"),
        (AS_FMC, NO_CANNS | {"Canns per 100 sorties": [0.2] * 4, "Sorties": [900] * 4}, "shown as 20.0%"),
        ({"MC %": [0.7] * 4, "NMCS %": [22] * 4}, COUNTS, '"MC %" is under 1'),
        ({"MC %": [70] * 4, "NMCS %": [0.22] * 4}, COUNTS, '"NMCS %" is under 1'),
    ],
)
def test_a_figure_that_may_be_misread_is_refused(statuses, counts, words):
    assert words in udfs.EXPLAIN("FMC_FIT", report(statuses, counts))


@pytest.mark.parametrize("scale", [1, 100])
def test_a_rate_may_stand_beside_its_count(scale):
    counts = COUNTS | {"Canns per 100 FH": [scale * rate for rate in RATES_PER_HOUR]}
    assert fit(report(AS_FMC, counts)) == expected("FMC")


def test_the_sums_of_two_codes_are_read():
    names = ["FMC actual", "NMCS+PMCS", "NMCM/PMCM hours", "NMCB and PMCB"]
    assert fit(report(dict(zip(names, AS_FMC.values(), strict=True)))) == expected("FMC")


def test_a_wings_line_does_not_count_its_squadrons_again():
    header, *months = report()
    squadrons = [[unit, *month] for unit in ("1 FS", "2 FS") for month in months]
    wing = [["Wing", month[0], *(2 * figure for figure in month[1:-1]), month[-1]] for month in months]
    assert fit([["Unit", *header], *squadrons, *wing]) == fit([["Unit", *header], *squadrons])
