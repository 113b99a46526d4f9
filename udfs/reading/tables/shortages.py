"""A history of shortages, one row each: which parts were waited for, and how long."""

import math
from dataclasses import replace

import numpy as np

from cannibal_core import CannibalError
from cannibal_core.checks import Floats
from cannibal_core.notices import Gravity
from cannibal_core.readiness import Condition, Shortage
from udfs.cells import quoted
from udfs.reading.headers.columns import Column, Kind
from udfs.reading.table import keys
from udfs.reading.table.dated import dates_in
from udfs.reading.table.gaps import holds_counts
from udfs.reading.table.schema import DATE_SETTINGS, Gap, Schema, header_says
from udfs.reading.table.settings import NONE
from udfs.reading.table.statuses import STATUS, void_rows
from udfs.reading.table.table import Table
from udfs.reading.tables.conditions import CONDITION, choose_condition, conditions_in
from udfs.reading.tables.deliveries import names_a_day
from udfs.reading.tables.holes import CLOSED, QUANTITY
from udfs.reading.tables.part_columns import DESCRIPTION, PART, QPA

_COLUMNS = (
    PART,
    DESCRIPTION,
    Column(
        "days",
        Kind.DAYS,
        "The wait until supply delivered the part. The others' mean if blank.",
        "days waited, wait days, days open, micap days, micap hours, wait time",
        loose="wait, duration",
    ),
    Column(
        "opened",
        Kind.TEXT,
        "In place of days: the day on which the shortage began.",
        "date opened, opened date, opened on, open date, start date, micap start date, "
        "date ordered, order date",
        loose="date, start",
    ),
    CLOSED,
    replace(QUANTITY, help="The units that were short. 1 if blank."),
    QPA,
    replace(CONDITION, help="NMCS or PMCS. Under a report of MC hours, a PMC row is left out."),
    STATUS,
)
#: One shortage seldom leaves more aircraft than this without the part. More units are likelier to be bulk.
_MOST_AIRCRAFT = 4
#: An open shortage that is this many times as old as the usual wait is far from the mean that it takes.
_LONG_OPEN = 3


def _leave_out_cancelled(table: Table) -> None:
    voided = void_rows(table, np.nan_to_num(table.values("quantity"), nan=1))
    table.leave_out(
        {row for position, cells in voided.items() for row in table.rows_with(position, cells)}, "cancelled"
    )


def _doubt_bulk(table: Table) -> None:
    """200 rivets would be 200 aircraft that each lack one."""
    aircraft = np.nan_to_num(table.values("quantity") / np.fmax(table.values("qpa"), 1))
    if aircraft.max(initial=0) > _MOST_AIRCRAFT and not table.is_chosen("quantity"):
        index, position = int(aircraft.argmax()), table.positions["quantity"]
        table.account.doubt(
            f"{table.place(index)} counts as {aircraft[index]:,.0f} aircraft that each lack the part. To "
            f"count each row once, {table.settings.remedy('quantity_column', NONE)}. Or add qpa. If it is "
            f"so, {table.to_use('quantity', position)}.",
            position,
        )


def _warn_of_long_open(table: Table, parts: list[str], days: Floats, ages: Floats) -> None:
    """``ages`` are the days from each row's opening to the list's latest date."""
    is_open = np.isnan(days)
    ages = np.nan_to_num(ages) * is_open
    if not is_open.all() and ages.max() > _LONG_OPEN * np.nanmean(days):
        oldest = int(ages.argmax())
        table.account.warn(
            Gravity.CHECK,
            f"{quoted(parts[oldest])} in row {table.row_number(oldest)} has been open for "
            f"{ages[oldest]:,.0f} days or more, but takes only the mean wait. To count those days, type "
            "today's date as the day it closed.",
        )


def _moments(table: Table, name: str) -> Floats:
    """In days, with NaN for a blank or a word such as "open"."""
    moments = np.full(len(table.rows), np.nan)
    cells = table.cells(table.positions[name]) if table.has(name) else []
    if dated := [index for index, cell in enumerate(cells) if names_a_day(cell)]:
        dates = dates_in(table, name, dated)
        moments[dated] = dates.days.astype(np.int64) + dates.times
    return moments


def _opened_if_readable(table: Table) -> Floats:
    """Where the waits are given, the dates only show how old the list is. No figure rests on them."""
    try:
        return _moments(table, "opened")
    except CannibalError as error:
        warning = f"Whether the shortages are recent is not checked. {error}"
        table.account.warn(Gravity.CHECK, warning, table.positions["opened"])
        return np.full(len(table.rows), np.nan)


def _build(table: Table) -> list[Shortage]:
    parts, descriptions = keys.parts_in(table), keys.descriptions_in(table)
    days = table.values("days")
    if np.isnan(days).any() and table.has("opened") and table.has("closed"):
        opened, closed = _moments(table, "opened"), _moments(table, "closed")
        days = np.where(np.isnan(days), closed - opened, days)
        _warn_of_long_open(table, parts, days, np.fmax.reduce(np.fmax(opened, closed)) - opened)
    else:
        opened = _opened_if_readable(table)
    conditions = conditions_in(table)
    quantities = np.nan_to_num(table.values("quantity"), nan=1)
    table.account.total("Parts", len(set(parts)), "Those that were short.")
    table.account.total("Units", float(quantities.sum()), "That were short.")
    table.account.total(
        "Days", float(np.nansum(days)), f"Waited, in the {np.isfinite(days).sum():,} rows that say."
    )
    figures = zip(days.tolist(), quantities.tolist(), table.values("qpa").tolist(), strict=True)
    return [
        Shortage(
            part=parts[index],
            days=None if math.isnan(waited) else waited,
            quantity=quantity,
            qpa=None if math.isnan(qpa) else qpa,
            description=descriptions[index] if descriptions else "",
            row=table.row_number(index),
            grounding=conditions[index] is not Condition.PMC,
            opened=None if math.isnan(opened[index]) else np.datetime64(int(opened[index]), "D").item(),
        )
        for index, (waited, quantity, qpa) in enumerate(figures)
    ]


def _has_no_waits(table: Table) -> bool:
    return not (table.has("days") or (table.has("opened") and table.has("closed")))


def _holds_units(table: Table, position: int) -> bool:
    """A summary by part counts its shortages, whose days it has added up already."""
    return holds_counts(table, position) and not header_says(r"shortages|micaps|times")(table, position)


def _holds_dates(table: Table, position: int) -> bool:
    return table.entries(position).may_be_dates()


SHORTAGES = Schema(
    "shortages",
    "shortages",
    _COLUMNS,
    required=("part",),
    build=_build,
    keys=("part",),
    evidence=(
        choose_condition,
        keys.choose_part,
    ),
    checks=(keys.leave_out_no_part, keys.refuse_superseded, _leave_out_cancelled, _doubt_bulk),
    gaps=(
        Gap(
            "days",
            header_says(r"\b(days|hours|hrs|wait)"),
            lambda table, position: table.entries(position).are_amounts(),
            matters=_has_no_waits,
        ),
        Gap("opened", cells=_holds_dates, matters=_has_no_waits),
        Gap("closed", cells=_holds_dates, matters=_has_no_waits),
        Gap("quantity", header_says(r"\b(qty|quantity)"), _holds_units),
        Gap("qpa"),
    ),
    own_settings=DATE_SETTINGS,
)
