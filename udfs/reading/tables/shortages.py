"""A history of shortages, one row each: which parts were waited for, and how long."""

import math
from dataclasses import replace

import numpy as np

from cannibal_core.checks import Floats
from cannibal_core.readiness import Shortage
from udfs.cells import text_of
from udfs.reading.headers.columns import Column, Kind
from udfs.reading.table import keys
from udfs.reading.table.dated import dates_in
from udfs.reading.table.gaps import holds_counts
from udfs.reading.table.schema import DATE_SETTINGS, Gap, Schema, header_says
from udfs.reading.table.statuses import STATUS, void_rows
from udfs.reading.table.table import Table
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
        "date opened, opened date, opened on, open date, start date, date ordered, order date",
        loose="date, start",
    ),
    CLOSED,
    replace(QUANTITY, help="The units that were short. 1 if blank."),
    QPA,
    STATUS,
)


def _leave_out_cancelled(table: Table) -> None:
    voided = void_rows(table, np.nan_to_num(table.values("quantity"), nan=1))
    table.leave_out(
        {row for position, cells in voided.items() for row in table.rows_with(position, cells)}, "cancelled"
    )


def _moments(table: Table, name: str) -> Floats:
    """In days, with NaN for a blank or a word such as "open"."""
    moments = np.full(len(table.rows), np.nan)
    cells = table.cells(table.positions[name]) if table.has(name) else []
    if dated := [index for index, cell in enumerate(cells) if any(map(str.isdigit, text_of(cell)))]:
        dates = dates_in(table, name, dated)
        moments[dated] = dates.days.astype(np.int64) + dates.times
    return moments


def _build(table: Table) -> list[Shortage]:
    parts, descriptions = keys.parts_in(table), keys.descriptions_in(table)
    days = table.values("days")
    if np.isnan(days).any() and table.has("opened") and table.has("closed"):
        days = np.where(np.isnan(days), _moments(table, "closed") - _moments(table, "opened"), days)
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
        )
        for index, (waited, quantity, qpa) in enumerate(figures)
    ]


def _has_no_waits(table: Table) -> bool:
    return not (table.has("days") or (table.has("opened") and table.has("closed")))


def _holds_dates(table: Table, position: int) -> bool:
    return table.entries(position).may_be_dates()


SHORTAGES = Schema(
    "shortages",
    "shortages",
    _COLUMNS,
    required=("part",),
    build=_build,
    keys=("part",),
    evidence=(keys.choose_part,),
    checks=(keys.leave_out_no_part, keys.refuse_superseded, _leave_out_cancelled),
    gaps=(
        Gap(
            "days",
            header_says(r"\b(days|hours|hrs|wait)"),
            lambda table, position: table.entries(position).are_amounts(),
            matters=_has_no_waits,
        ),
        Gap("opened", cells=_holds_dates, matters=_has_no_waits),
        Gap("closed", cells=_holds_dates, matters=_has_no_waits),
        Gap("quantity", header_says(r"\b(qty|quantity)"), holds_counts),
        Gap("qpa"),
    ),
    own_settings=DATE_SETTINGS,
)
