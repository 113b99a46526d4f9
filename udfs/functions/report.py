"""Readiness from the squadron's own monthly report."""

from __future__ import annotations

from typing import Any

from cannibal_core import readiness
from cannibal_core.checks import Floats
from cannibal_core.notices import gravest_first
from cannibal_core.readiness import Fit, Lever, Today
from cannibal_core.readiness.fit import MONTHS_FOR_MISS
from udfs.cells import Grid
from udfs.declare import Range, Returns, worksheet_function
from udfs.evaluate import warning_rows
from udfs.functions.read_as import unless_skipped
from udfs.functions.readiness import CATEGORY, GOAL
from udfs.on_first_use import report_reader

TOO_FEW_MONTHS = f"needs {MONTHS_FOR_MISS} months"
MET, OUT_OF_REACH = "met", "out of reach"
#: In the order of ``Levers``.
LEVERS = (
    "Cannibalizations per 100 flight hours",
    "Wait for a part, in days",
    "Share filled from stock",
    "Share of hours down for maintenance",
)

REPORT = Range(
    "report",
    "The monthly report with its headers, one row a month: possessed_hours, fmc_hours, supply_hours, "
    "maintenance_hours, flight_hours, canns, demands and issues (or ge), and cwt. Codes such as NMCS, and "
    "rates, are read too.",
)
_SHORTAGES = (
    "Past shortages with their headers, one a row (a MICAP history): part, and if known days (or opened and "
    "closed), quantity, qpa and description."
)
SHORTAGES = Range("shortages", _SHORTAGES, required=False)
SETTINGS = Range(
    "settings",
    "Two columns of names and values: months (how many of the latest stand for today; 3), aircraft (the "
    "number possessed), and any that say how a table is read.",
    required=False,
)
_EXAMPLE = [
    ["possessed_hours", "fmc_hours", "supply_hours", "flight_hours", "canns", "ge", "cwt"],
    [8640, 5357, 1901, 300, 27, 0.75, 8],
]
_EXAMPLE_SHORTAGES = [["part", "days"], ["Radar", 14], ["Radar", 9], ["Pump", 12], ["Valve", 6]]


def _read(
    report: Grid, shortages: Grid | None = None, settings: Grid | None = None
) -> report_reader.ReportInput:
    return report_reader.read_report(report, unless_skipped(shortages), unless_skipped(settings))


def _fit(given: report_reader.ReportInput) -> Fit:
    return readiness.fmc_fit(given.report.months, given.report.aircraft)


def _today(given: report_reader.ReportInput) -> Today:
    return readiness.today(given.report, given.shortages)


@worksheet_function(
    CATEGORY,
    "What each of four levers, moved alone, must be for an FMC goal, and the most that each can give: "
    "cannibalizing, the wait for a part, the stock and maintenance. The flying is held.",
    [REPORT, GOAL, SHORTAGES, SETTINGS],
    example=[_EXAMPLE, 0.75],
    returns=Returns.TABLE,
    columns=("Lever", "Today", "Needed", "At best"),
    read=_read,
)
def fmc_levers(given: report_reader.ReportInput, goal: float) -> Any:
    levers = zip(LEVERS, readiness.fmc_levers(_today(given), goal), strict=True)
    return [(name, lever.today, _needed(lever), lever.at_best) for name, lever in levers]


def _needed(lever: Lever) -> float | str:
    if lever.needed is None:
        return MET if lever.met else OUT_OF_REACH
    return lever.needed


@worksheet_function(
    CATEGORY,
    "The parts that cost the most readiness: the FMC that would be gained were each never short.",
    [REPORT, Range("shortages", _SHORTAGES), SETTINGS],
    example=[_EXAMPLE, _EXAMPLE_SHORTAGES],
    returns=Returns.TABLE,
    columns=("Part", "Description", "Shortages", "Days waited", "FMC gained"),
    read=_read,
)
def fmc_drivers(given: report_reader.ReportInput) -> Any:
    return [
        (driver.part, driver.description, driver.shortages, driver.days_waited, driver.fmc_gained)
        for driver in readiness.fmc_drivers(_today(given))
    ]


@worksheet_function(
    CATEGORY,
    "What to know before briefing FMC_LEVERS, one warning a row and the gravest first.",
    [REPORT, SHORTAGES, SETTINGS],
    example=[_EXAMPLE],
    returns=Returns.TABLE,
    columns=("Warning",),
    read=_read,
)
def fmc_warnings(given: report_reader.ReportInput) -> Any:
    notices = gravest_first([*given.notices, *readiness.fmc_warnings(_today(given))])
    return warning_rows(notices)


@worksheet_function(
    CATEGORY,
    "What FMC_LEVERS starts from: today's FMC, the months that it rests on, the aircraft and their holes.",
    [REPORT, SETTINGS],
    example=[_EXAMPLE],
    returns=Returns.TABLE,
    columns=("Name", "Value"),
    read=_read,
)
def fmc_summary(given: report_reader.ReportInput) -> Any:
    today = _today(given)
    line, latest = today.line, today.trend[-1]
    return [
        ("FMC", line.totals.fmc),
        ("Measure", today.report.measure),
        ("Period", today.period),
        ("Months", len(today.used)),
        ("Latest month", latest.label),
        ("Latest FMC", latest.totals.fmc),
        ("Aircraft", line.aircraft),
        ("Aircraft with a hole", line.with_holes),
        ("Open holes", line.open_holes),
        ("Sortie hours", today.sortie_hours or "not given"),
    ]


@worksheet_function(
    CATEGORY,
    "The report month by month, oldest first: the shares of hours up and down, the levers' figures, and "
    "whether FMC_LEVERS uses the month.",
    [REPORT, SETTINGS],
    example=[_EXAMPLE],
    returns=Returns.TABLE,
    columns=("Month", "FMC", "Supply", "Maintenance", "Both", "Cann rate", "Wait", "From stock", "Used"),
    read=_read,
)
def fmc_trend(given: report_reader.ReportInput) -> Any:
    rows = []
    for period in _today(given).trend:
        month = period.totals
        shares = [
            hours / month.possessed for hours in (month.up, month.supply, month.maintenance, month.both)
        ]
        rows.append(
            (period.label, *shares, month.cann_rate, month.cwt, month.ge, "yes" if period.used else "no")
        )
    return rows


@worksheet_function(
    CATEGORY,
    "The inputs of Hoover's model, derived from the monthly report so that it returns the report's FMC rate, "
    "and how far off it usually is.",
    [REPORT, SETTINGS],
    example=[_EXAMPLE],
    returns=Returns.TABLE,
    columns=("Name", "Value"),
    read=_read,
)
def fmc_fit(given: report_reader.ReportInput) -> Any:
    fit = _fit(given)
    return [
        ("FMC", fit.fmc),
        *((name, getattr(fit, name)) for name in ("cann_rate", "cwt", "ge", "theta", "mut", "mttr", "mmst")),
        ("Failures", fit.failures),
        ("Typical miss", TOO_FEW_MONTHS if fit.typical_miss is None else fit.typical_miss),
        ("Measure", given.report.measure),
    ]


@worksheet_function(
    CATEGORY,
    "The cannibalizations per 100 flight hours that meet an FMC goal by Hoover's equation, from the monthly "
    "report. It finds a donor for every hole: for what a flight line can reach, use FMC_LEVERS.",
    [REPORT, GOAL, SETTINGS],
    example=[_EXAMPLE, 0.75],
    read=_read,
)
def cann_needed(given: report_reader.ReportInput, goal: Floats) -> Floats:
    return readiness.cann_needed(_fit(given), goal)
