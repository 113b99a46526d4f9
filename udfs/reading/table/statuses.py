"""A status that may say that a row is void or done. Each value is understood, or is a doubt."""

import re

from cannibal_core.checks import Floats
from udfs.cells import Cell, first_few, quoted, text_of
from udfs.reading.headers.columns import Column, Kind
from udfs.reading.table.account import Certainty
from udfs.reading.table.schema import header_says
from udfs.reading.table.table import Table

STATUS = Column(
    "status",
    Kind.TEXT,
    "Says whether a row was cancelled.",
    "requisition status, order status, transaction status, line status, state",
)
_CANCELLED = r"(cancell?ed|canc|canx|cxl|void(ed)?|deleted)( (by|at|on) .*| ?[-:(].*)?"
_DONE = r"closed|filled|comp|completed?|done|installed|satisfied|terminated"
#: What a status may say of a row that stands, but for ``_DONE``.
_STANDING = re.compile(
    r"open|active|ok|issued|received|shipped|delivered|posted|approved|confirmed|released|pending|"
    r"due[ -]?(in|out)?|"
    r"back[ -]?order(ed)?|on order|ordered|in (transit|progress|work)|awp|",
    re.IGNORECASE,
)
#: A row that says one of these may not stand, or only in part.
DOUBTFUL = re.compile(r"(?<![a-z])(cancel|void|revers(ed|al)|reject)", re.IGNORECASE)
_SAYS_STATUS = header_says(r"status|\bstate\b")
_MOST_VALUES = 100  # A column with more different entries holds something else.


def void_rows(table: Table, units: Floats, done_is_void: bool = False) -> dict[int, set[Cell]]:
    """For each column that is a status, by its header or its words, the values that make a row void."""
    void = re.compile(f"{_CANCELLED}|{_DONE}" if done_is_void else _CANCELLED, re.IGNORECASE)
    places = [table.positions["status"]] if table.has("status") else []
    for position in [] if table.is_chosen("status") else table.free:
        entries = table.entries(position).counts
        few = len(entries) <= _MOST_VALUES
        if few and (_SAYS_STATUS(table, position) or any(void.fullmatch(text_of(cell)) for cell in entries)):
            table.further[position] = "status"
            places.append(position)
    return {position: _judge(table, position, void, units) for position in places}


def _judge(table: Table, position: int, void: re.Pattern[str], units: Floats) -> set[Cell]:
    values = {cell: text_of(cell) for cell in dict.fromkeys(table.cells(position))}
    says_status = _SAYS_STATUS(table, position) or position == table.positions.get("status")
    # Only under a status is CAN no unit of issue.
    voided = {
        cell
        for cell, text in values.items()
        if void.fullmatch(text) or (says_status and text.upper() == "CAN")
    }
    unknown = [
        cell
        for cell, text in values.items()
        if cell not in voided
        and not _STANDING.fullmatch(text)
        and not re.fullmatch(_DONE, text, re.IGNORECASE)
    ]
    settled = table.is_filtered(position) or table.is_chosen("status")
    header = table.header(position)
    for cell in [] if settled else [cell for cell in unknown if DOUBTFUL.search(values[cell])]:
        table.account.refuse(
            f"{table.place_of(position, cell)}: {header} is {quoted(cell)}, so the row may not count. To "
            f"drop such rows, {table.to_filter(position, cell)}. To count them, "
            f"{table.to_use('status', position)}.",
            position,
        )
    in_doubt = unknown if says_status and len(values) > 1 and not settled else []
    if in_doubt:
        table.account.doubt(
            f"Rows count whose {quoted(header)} is "
            f"{first_few([quoted(values[cell][:20]) for cell in in_doubt])}. If one is void, "
            f"{table.to_filter(position, in_doubt[0])} or the like. If not, {table.to_ignore(position)}.",
            position,
        )
    meanings = {
        cell: (
            "void" if cell in voided else "counts",
            Certainty.GUESS if cell in in_doubt else Certainty.SURE,
        )
        for cell in values
    }
    table.tell_values(position, meanings, units)
    return voided
