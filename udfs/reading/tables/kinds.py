"""Which kind of table a range holds."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import islice
from typing import Any

from udfs.cells import Grid
from udfs.reading.headers.heading import MAX_TITLE_ROWS, match_headers
from udfs.reading.table.layout import locate
from udfs.reading.table.pipeline import sketch
from udfs.reading.table.schema import Schema
from udfs.reading.table.settings import FILTERS, Setting, Settings
from udfs.reading.table.table import Table
from udfs.reading.tables.bill import BILL, bill_schema
from udfs.reading.tables.flying import FLYING
from udfs.reading.tables.holes import HOLES, STATUS
from udfs.reading.tables.kit import KIT, kit_schema
from udfs.reading.tables.log import LOG
from udfs.reading.tables.part_columns import DEMANDS
from udfs.reading.tables.parts import PARTS, PARTS_LIST
from udfs.reading.tables.repairs import REPAIRS, repairs_schema
from udfs.reading.tables.report import REPORT
from udfs.reading.tables.shortages import SHORTAGES
from udfs.reading.values.entries import NEARLY_ALL
from udfs.reading.values.grids import filled_rows
from udfs.reading.values.periods import parse_period

SCHEMAS: dict[str, Schema[Any]] = {
    schema.kind: schema
    for schema in (PARTS, LOG, REPORT, HOLES, STATUS, FLYING, SHORTAGES, KIT, BILL, REPAIRS)
}
_ROWS_SKETCHED = MAX_TITLE_ROWS + 1_000
#: A longer list with a tail and a date on each row is a log, and no morning's holes.
_MOST_LIKELY_HOLES = 300


def _sketch(grid: Grid, schema: Schema[Any], settings: Sequence[Setting]) -> Table:
    """The columns of the table's top rows. A filter might leave none of these, so none is applied."""
    last = max(islice(filled_rows(grid), _ROWS_SKETCHED), default=0)
    own = [s for s in settings if s.name in schema.settings and s.name not in FILTERS]
    return sketch(grid[: last + 1], schema, Settings(tuple(own)))


def parts_or_log(grid: Grid, settings: Sequence[Setting] = ()) -> Schema[Any]:
    """A parts table may have a date and a quantity too, but it has demand of its own, and each part once."""
    given = Settings(tuple(settings))
    top = grid[: max(islice(filled_rows(grid), MAX_TITLE_ROWS + 1), default=0) + 1]
    heading = locate(top, PARTS, given.chosen).heading
    periods = [label for label in heading.labels if parse_period(label)]
    if periods or any(setting.value in heading.labels for setting in given.all("history_from")):
        return PARTS
    has_demand = any(column.name in heading.found for column in DEMANDS)
    if has_demand and "date" not in match_headers(heading.labels, LOG.columns, given.chosen):
        return PARTS

    log = _sketch(grid, LOG, settings)
    repeats = _parts_repeat(log)
    counted = log.positions.get("quantity") in log.heading.known
    if not ("date" in log or log.rivals["date"]):  # A log that lacks its dates should be told so.
        is_buy_list = "running_cost" in locate(top, KIT, {}).heading.found
        return LOG if counted and repeats and not (has_demand or is_buy_list) else PARTS
    if has_demand:
        return LOG if repeats and (counted or not any(log.has(column.name) for column in DEMANDS)) else PARTS
    return LOG if counted or repeats or "part" not in log or log.is_chosen("date") else PARTS


def _parts_repeat(table: Table) -> bool:
    """A parts list may have a few parts twice."""
    counts = table.entries(table.positions["part"]).counts if table.has("part") else None
    return counts is not None and len(counts) < NEARLY_ALL * counts.total()


def schema_of(grid: Grid, kind: str, settings: Sequence[Setting] = ()) -> Schema[Any]:
    """The schema for a table of this kind, in the form that the grid has."""
    forms = {KIT.kind: kit_schema, BILL.kind: bill_schema, REPAIRS.kind: repairs_schema}
    if kind in forms:
        return forms[kind](grid, Settings(tuple(settings)))
    if kind == PARTS.kind and parts_or_log(grid, settings) is LOG:
        return LOG
    if kind == PARTS.kind and not _has_demand(_sketch(grid, PARTS, settings)):
        return PARTS_LIST
    return SCHEMAS[kind]


def _has_demand(parts: Table) -> bool:
    return bool(parts.further) or any(parts.has(column.name) for column in DEMANDS)


def _holds_amounts(table: Table, name: str) -> bool:
    return name in table and table.entries(table.positions[name]).are_amounts()


def kind_of(grid: Grid, settings: Sequence[Setting] = ()) -> str:
    """The first kind whose own headers the table has. Any other is a log or a parts table."""

    def has(schema: Schema[Any], *names: str, but: Sequence[str] = ()) -> bool:
        chosen = Settings(tuple(s for s in settings if s.kind in ("", schema.kind))).chosen
        found = locate(grid[:_ROWS_SKETCHED], replace(schema, bare=None), chosen).heading.found
        return found.keys() >= set(names) and found.keys().isdisjoint(but)

    if has(REPORT, "possessed_hours") or has(REPORT, "flight_hours", "cwt"):
        return REPORT.kind
    if has(FLYING, "days", "sorties") or any(
        has(FLYING, name, "sortie_hours") for name in ("days", "sorties")
    ):
        return FLYING.kind
    if has(STATUS, "aircraft", "down") or has(STATUS, "aircraft", "protected"):
        return HOLES.kind if has(HOLES, "part") else STATUS.kind
    if has(KIT, "part", "quantity", "part_rate") or has(KIT, "part", "quantity", "to_buy"):
        return KIT.kind
    unpriced = has(LOG, but=("unit_cost", "line_cost"))
    is_plain = unpriced and has(LOG, but=("date",))
    if is_plain and has(BILL, "component", "parent") and not _has_demand(_sketch(grid, PARTS, settings)):
        return BILL.kind
    is_log = parts_or_log(grid, settings) is LOG
    if unpriced and has(HOLES, "aircraft", "part") and not (is_log and len(grid) > _MOST_LIKELY_HOLES):
        return HOLES.kind
    has_waits = has(SHORTAGES, "part", "days") and _holds_amounts(_sketch(grid, SHORTAGES, settings), "days")
    if unpriced and (has_waits or has(SHORTAGES, "part", "opened", "closed")):
        return SHORTAGES.kind
    if not is_log and not _has_demand(_sketch(grid, PARTS, settings)):
        if has(BILL, "component", "parent") or has(BILL, "component", "level"):
            return BILL.kind
        if has(REPAIRS, *REPAIRS.required):
            return REPAIRS.kind
        if unpriced and has(KIT, "part", "quantity"):
            return KIT.kind
    return LOG.kind if is_log else PARTS.kind
