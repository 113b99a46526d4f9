"""A monthly report, in hours or in rates, as the months that the readiness models take."""

from dataclasses import dataclass, field

import numpy as np

from cannibal_core import InputError, RangeError
from cannibal_core.checks import Floats, show
from cannibal_core.notices import Notice, gravest_first
from cannibal_core.readiness import Month, Report, Shortage
from cannibal_core.readiness.report import LATEST_MONTHS
from cannibal_core.readiness.statuses import POSSESSED
from udfs.cells import Grid, quoted
from udfs.reading.table.claims import missing_column
from udfs.reading.table.figures import doubt_days_for_hours
from udfs.reading.table.pipeline import read
from udfs.reading.table.schema import DATE_SETTINGS, Schema
from udfs.reading.table.settings import settings_for
from udfs.reading.table.statuses import NO_RESULT, doubt_words
from udfs.reading.table.table import Table
from udfs.reading.tables import report_months
from udfs.reading.tables.report_columns import (
    CANN_RATE,
    CANNS_PER_HOURS,
    CANNS_PER_SORTIES,
    COLUMNS,
    GAPS,
    MONTH,
    looks_like_status,
)
from udfs.reading.tables.report_hours import (
    AIRCRAFT_MONTH,
    Figure,
    figures_of,
    given_in,
    refuse_mixed_scales,
    status_hours,
)
from udfs.reading.tables.shortages import SHORTAGES
from udfs.reading.values.numbers import read_number

#: No unit has a gross effectiveness under 5%, so a figure from 1 to 5 is a slip.
_LEAST_PERCENT = 5
#: A report may round its cannibalization rate to a whole number.
_RATE_ROUNDING = 0.5
_MAY_BE_PERCENT = ("ge", CANNS_PER_HOURS, CANNS_PER_SORTIES)
_MODEL_OPTIONS = ("donor_share", "cann_time", "hard_share")
#: Fewer flight hours for each possessed hour are likelier to be days, as a sheet holds a time. 300 in 8,640
#: is 0.035.
_LEAST_FLYING = 0.003


@dataclass(frozen=True)
class ReportInput:
    """The report, any history of shortages, and the warnings about how they were read, doubts first."""

    report: Report
    notices: list[Notice]
    shortages: list[Shortage] = field(default_factory=list)


def read_report(report: Grid, shortages: Grid | None = None, settings: Grid | None = None) -> ReportInput:
    of_report, of_shortages = settings_for(settings, (REPORT, report), (SHORTAGES, shortages))
    found, table = read(report, REPORT, of_report)
    if shortages is None:
        return ReportInput(found, table.warnings)
    short, short_table = read(shortages, SHORTAGES, of_shortages)
    return ReportInput(found, gravest_first([*table.warnings, *short_table.warnings]), short)


def _take_twins(table: Table) -> None:
    """Every header that names a figure is read, and they must agree."""
    for name, equals in table.tied.items():
        if equals and name != MONTH:
            table.further |= dict.fromkeys(table.rivals[name], name)
    table.tied.clear()


def _refuse_unknown_statuses(table: Table) -> None:
    for position in table.free:
        header, or_else = table.header(position), f"or {table.to_ignore(position)}."
        if header.casefold() in _MODEL_OPTIONS:
            fault = f"The fit takes {header} to be 0. Give it to CANN or FMC_GOAL with FMC_FIT's values,"
            table.account.refuse(f"{fault} and {table.to_ignore(position)}.", position)
        elif looks_like_status(header):
            fault = f"The report's {quoted(header)} looks like a status, but is not understood."
            table.account.refuse(
                f"{fault} Name it in a setting such as nmcs_hours_column, {or_else}", position
            )


def _build(table: Table) -> Report:
    if not table.rows:
        raise InputError("The report has no months. Put one row a month under its headers.")
    periods = report_months.periods(table)
    places = [period.place for period in periods]
    possessed, flown = (_required(table, name, places) for name in (POSSESSED, "flight_hours"))
    doubt_days_for_hours(table, POSSESSED, AIRCRAFT_MONTH)
    doubt_days_for_hours(table, "flight_hours", _LEAST_FLYING * possessed.max())
    (measure, hours), (canns, others) = table.account.both(
        lambda: status_hours(table, possessed, places),
        lambda: table.account.both(
            lambda: _canns(table, flown, places), lambda: _supply_figures(table, places)
        ),
    )
    if sorties := _one(table, "sorties"):
        others["sorties"] = sorties.values
    months = [
        Month(
            name=period.place,
            label=period.label,
            date=period.date,
            monthly=period.monthly,
            possessed_hours=possessed[index],
            fmc_hours=hours[index].up,
            supply_hours=hours[index].supply,
            maintenance_hours=hours[index].maintenance,
            both_hours=hours[index].both,
            flight_hours=flown[index],
            canns=canns[index],
            **given_in(others, index),
        )
        for index, period in enumerate(periods)
    ]
    _totals(table, months, measure)
    aircraft, latest = (read_number(table.settings.get(name), name) for name in ("aircraft", "months"))
    return Report(
        months[::-1] if report_months.run_backwards(periods) else months,
        measure,
        None if np.isnan(aircraft) else aircraft,
        LATEST_MONTHS if np.isnan(latest) else latest,
    )


def _totals(table: Table, months: list[Month], measure: str) -> None:
    for item, name in (
        ("Possessed hours", POSSESSED),
        (f"{measure} hours", "fmc_hours"),
        ("Flight hours", "flight_hours"),
        ("Cannibalizations", "canns"),
    ):
        table.account.total(item, float(sum(getattr(month, name) for month in months)), "In all the months.")
    in_order = (
        sorted(months, key=lambda month: str(month.date)) if all(month.date for month in months) else months
    )
    first, last = (month.name.rpartition(" (")[0] or month.name for month in (in_order[0], in_order[-1]))
    table.account.total("Period", first if first == last else f"{first} to {last}", "The first and the last.")


def _one(table: Table, name: str) -> Figure | None:
    """A figure that is no status."""
    found = figures_of(table, name)
    for other in found[1:]:
        if not np.array_equal(other.values, found[0].values, equal_nan=True):
            raise InputError(
                f"Both {quoted(found[0].header)} and {quoted(other.header)} could be {name}. For the first, "
                f"{table.to_use(name, found[0].position)}."
            )
    if found and found[0].percent_signs.any() and name not in _MAY_BE_PERCENT:
        raise InputError(f"{quoted(found[0].header)} holds percentages, and {name} cannot be one.")
    return found[0] if found else None


def _required(table: Table, name: str, places: list[str]) -> Floats:
    figure = _one(table, name)
    if figure is None and name not in table:
        raise missing_column(table, name)
    for index in np.flatnonzero(np.isnan(table.values(name))):
        raise InputError(
            f"{places[index]}: {table.label(name)} is blank. Type it, or leave the month out with leave_out."
        )
    return table.values(name)


def _canns(table: Table, flown: Floats, places: list[str]) -> Floats:
    """The count, or else a rate that says what it is per. A rate shown as 9% is 9 per 100."""
    if table.has("canns"):
        canns = _required(table, "canns", places)
        if rate := _one(table, CANNS_PER_HOURS):
            _refuse_other_rate(rate, canns, flown, places)
        return canns
    for name in (CANNS_PER_HOURS, CANNS_PER_SORTIES):
        if rate := _one(table, name):
            base = flown if name == CANNS_PER_HOURS else _required(table, "sorties", places)
            canns = _required(table, name, places) * base / np.where(rate.percent_signs, 1, 100)
            _refuse_rate_as_share(table, rate, canns, places)
            return canns
    if table.has(CANN_RATE):
        position = table.positions[CANN_RATE]
        raise InputError(
            f"{quoted(table.label(CANN_RATE))} is per 100 sorties in the Air Force and per 100 flight hours "
            f"in the Navy. For the first, {table.to_use(CANNS_PER_SORTIES, position)}. For the other, "
            f"{table.to_use(CANNS_PER_HOURS, position)}."
        )
    return _required(table, "canns", places)


def _refuse_other_rate(rate: Figure, canns: Floats, flown: Floats, places: list[str]) -> None:
    """A rate beside the count must be the count's, as a figure per 100 or as a cell shown in percent."""
    counted = 100 * canns / np.where(flown > 0, flown, np.nan)
    miss = np.minimum(np.abs(rate.values - counted), np.abs(100 * rate.values - counted))
    for index in np.flatnonzero(miss > _RATE_ROUNDING):
        raise RangeError(
            f"{places[index]}: {rate.header} is {show(rate.values[index])}, but the count comes to "
            f"{counted[index]:.1f}. Correct one, or list it in ignore_columns."
        )


def _refuse_rate_as_share(table: Table, rate: Figure, canns: Floats, places: list[str]) -> None:
    """A cell shown as 9% holds 0.09, which as a rate per 100 would be a hundred times too low."""
    if not 0 < rate.largest < 1 or f"{rate.name}_scale" in table.settings:
        return
    shown_in_percent = "%" in rate.header or rate.name == CANNS_PER_SORTIES  # The Air Force's habit.
    if shown_in_percent or canns.max() < 1 - _RATE_ROUNDING:
        index = int(rate.plain.argmax())
        raise InputError(
            f"{places[index]}: {rate.header} is {show(rate.values[index])}, which may be a cell shown as "
            f"{rate.values[index]:.1%}. If it is, {table.settings.remedy(f'{rate.name}_scale', '100')}. If "
            "not, set it to 1."
        )


def _supply_figures(table: Table, places: list[str]) -> dict[str, Floats]:
    found = {name: figure for name in ("demands", "issues", "ge", "cwt") if (figure := _one(table, name))}
    if "ge" not in table and not ("demands" in table and "issues" in table):
        raise InputError(
            "The report has no gross effectiveness. Add demands and issues, or "
            f"{table.settings.remedy('ge_column', 'its header')}. Net or stockage effectiveness will not do: "
            "it leaves out the parts that are not stocked."
        )
    if "cwt" not in table:
        raise missing_column(table, "cwt")
    columns = {name: figure.values for name, figure in found.items()}
    if "ge" in found and found["ge"].largest >= _LEAST_PERCENT and "ge_scale" not in table.settings:
        refuse_mixed_scales(found["ge"], places)
        columns["ge"] = columns["ge"] / np.where(found["ge"].percent_signs, 1, 100)
        table.account.conversion(found["ge"].position, f"{found['ge'].header} x 0.01")
    return columns


REPORT = Schema(
    "report",
    "The report",
    COLUMNS,
    required=(POSSESSED, "flight_hours"),
    build=_build,
    keys=(MONTH,),
    evidence=(_take_twins, report_months.choose_month),
    checks=(
        _refuse_unknown_statuses,
        report_months.leave_out_other_rows,
        lambda table: doubt_words(table, NO_RESULT),
    ),
    gaps=GAPS,
    own_settings={
        "months": f"How many of the latest months stand for today. {LATEST_MONTHS} if blank.",
        "aircraft": "The aircraft possessed. If blank, it follows from the hours of calendar months.",
        **DATE_SETTINGS,
    },
    summed_from=2,
    summed=report_months.ADDITIVE,
    may_lie_across=True,
)
