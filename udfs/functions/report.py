"""Readiness from the squadron's own monthly report."""

from __future__ import annotations

from typing import Any

from cannibal_core import readiness
from cannibal_core.checks import Floats
from cannibal_core.readiness.fit import MONTHS_FOR_MISS
from udfs.declare import Range, Returns, worksheet_function
from udfs.functions.readiness import CATEGORY, GOAL
from udfs.on_first_use import report_reader

TOO_FEW_MONTHS = f"needs {MONTHS_FOR_MISS} months"

REPORT = Range(
    "report",
    "The monthly report with its headers, one row a month: possessed_hours, fmc_hours, supply_hours, "
    "maintenance_hours, flight_hours, canns, demands and issues (or ge), and cwt. Codes such as NMCS, and "
    "rates, are read too.",
)
_EXAMPLE = [
    ["possessed_hours", "fmc_hours", "supply_hours", "flight_hours", "canns", "ge", "cwt"],
    [8640, 5357, 1901, 300, 27, 0.75, 8],
]


@worksheet_function(
    CATEGORY,
    "The readiness model's inputs, derived from the monthly report so that it returns the report's FMC rate, "
    "and how far off it usually is.",
    [REPORT],
    example=[_EXAMPLE],
    returns=Returns.TABLE,
    columns=("Name", "Value"),
    read=lambda **ranges: report_reader.read_report(**ranges),
)
def fmc_fit(given: report_reader.ReportInput) -> Any:
    fit = readiness.fmc_fit(given.report.months)
    return [
        ("FMC", fit.fmc),
        *((name, getattr(fit, name)) for name in ("cann_rate", "cwt", "ge", "theta", "mut", "mttr", "mmst")),
        ("Failures", fit.failures),
        ("Typical miss", TOO_FEW_MONTHS if fit.typical_miss is None else fit.typical_miss),
        ("Measure", given.report.measure),
    ]


@worksheet_function(
    CATEGORY,
    "The cannibalizations per 100 flight hours that meet an FMC goal, from the monthly report.",
    [REPORT, GOAL],
    example=[_EXAMPLE, 0.75],
    read=lambda **ranges: report_reader.read_report(**ranges),
)
def cann_needed(given: report_reader.ReportInput, goal: Floats) -> Floats:
    return readiness.cann_needed(readiness.fmc_fit(given.report.months), goal)
