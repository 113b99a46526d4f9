"""A status that may say that a row is void or done. Each value is understood, or is a doubt."""

import re

from cannibal_core.checks import Floats
from udfs.cells import Cell, first_few, quoted, text_of
from udfs.reading.headers.columns import Column, Kind
from udfs.reading.table.account import Certainty
from udfs.reading.table.schema import Test, header_says
from udfs.reading.table.table import Table
from udfs.reading.values import flags

STATUS = Column(
    "status",
    Kind.TEXT,
    "Says whether a row was cancelled.",
    "requisition status, order status, transaction status, line status, state",
)
_CANCELLED = r"(cancell?ed|canc|canx|cxl|void(ed)?|deleted)( (by|at|on) .*| ?[-:(].*)?"
_DONE = r"closed|filled|comp|completed?|done|installed|satisfied|terminated"
_COME = r"received|delivered|issued"
#: For ``doubt_words``: what a row may say that is no transaction, no part to stock, or no result.
NO_MOVEMENT = rf"{_CANCELLED}|opening (balance|stock)|(balance )?(b/f|brought forward)"
NO_STOCK = rf"{_CANCELLED}|obsolete|inactive|discontinued|unserviceable|u/s|condemned|scrap(ped)?"
NO_RESULT = r"forecast|project(ed|ion)|plan(ned)?|budget|target|goal"
#: What a status may say of a row that stands, but for ``_DONE``.
_STANDING = re.compile(
    r"open|active|ok|issued|received|shipped|delivered|posted|approved|confirmed|released|pending|"
    r"due[ -]?(in|out)?|"
    r"back[ -]?order(ed)?|on order|ordered|in (transit|progress|work)|awp|",
    re.IGNORECASE,
)
#: A row that says one of these may not stand, or only in part.
DOUBTFUL = re.compile(r"(?<![a-z])(cancel|void|revers(ed|al)|reject)", re.IGNORECASE)
_MOST_REMARKS = 5_000  # More different entries are numbers or codes, and slow to search.
_SAYS_QUANTITY = header_says(r"\b(qty|quantity)\b")
_SAYS_STANDING = header_says(r"^(is ?)?(active|open)( flag)?$")
_SAYS_STATUS = header_says(r"status|\bstate\b")
#: A header that says for which aircraft, by whom, where or when. Its values are no status and no type.
says_circumstance = header_says(
    r"\b(tail|aircraft|serial|by|user|time|shift|priority|wuc|ata|shop|squadron|sqn|base|jcn)\b"
)


def void_rows(
    table: Table, units: Floats, done_is_void: bool = False, may_be_status: Test = _SAYS_STATUS
) -> dict[int, set[Cell]]:
    """For each column that is a status, the values that make a row void.

    With ``done_is_void`` such a word shows a status under any header. Without, it is then only a doubt.
    """
    void = re.compile(f"{_CANCELLED}|{_DONE}|{_COME}" if done_is_void else _CANCELLED, re.IGNORECASE)
    found = {table.positions["status"]: True} if table.has("status") else {}
    for position in [] if table.is_chosen("status") else table.free_with_few():
        says_status = _SAYS_STATUS(table, position) or may_be_status(table, position)
        if says_status or (
            done_is_void and any(void.fullmatch(text_of(c)) for c in table.entries(position).counts)
        ):
            table.further[position] = "status"
            found[position] = says_status
    doubt_words(table, NO_MOVEMENT)
    if done_is_void:
        _doubt_marks(table, f"{_DONE}|{_COME}")
    return {position: _judge(table, position, void, units, says) for position, says in found.items()}


def doubt_words(table: Table, pattern: str) -> None:
    """Rows that count, though a column that is not used, or their description, has one of these entries.

    A mark under such a header says the same, and so does a no under "Active".
    """
    words = re.compile(pattern, re.IGNORECASE)
    described = [table.positions["description"]] if table.has("description") else []
    for position in [
        *table.free_with_few(_MOST_REMARKS),
        *(described if not table.is_chosen("description") else []),
    ]:
        if not table.is_filtered(position):
            entries = table.entries(position)
            void = [cell for cell in entries.counts if words.fullmatch(text_of(cell))]
            if _SAYS_STANDING(table, position) and entries.are_yes_and_no():
                void = list(filter(flags.is_no, entries.counts))
            _doubt_rows(table, position, void)
    _doubt_marks(table, pattern)


def _doubt_marks(table: Table, pattern: str) -> None:
    """Where the word is the header: a yes under "Obsolete", a "Date cancelled", or a "Qty received"."""
    says_void = header_says(rf"^((is|date|qty|quantity) ?)?({pattern})( (flag|date|on|qty|quantity))?$")
    for position in table.free:
        if says_void(table, position) and not table.is_filtered(position):
            entries = table.entries(position)
            some_dates = entries.may_be_dates() and not entries.fill_the_rows(1)
            has_marks = entries.are_yes_and_no() or some_dates or _SAYS_QUANTITY(table, position)
            marks = [cell for cell in entries.counts if has_marks and not flags.is_no(cell)]
            _doubt_rows(table, position, marks, table.to_drop_marked(position))


def _doubt_rows(table: Table, position: int, entries: list[Cell], to_drop: str = "") -> None:
    if not entries:
        return
    to_drop = to_drop or table.to_filter(position, "; ".join(map(text_of, entries)))
    is_description = position == table.positions.get("description")
    to_keep = table.to_use("description", position) if is_description else table.to_ignore(position)
    table.account.doubt(
        f"Rows count whose {quoted(table.header(position))} is {first_few(list(map(quoted, entries)))}. To "
        f"drop them, {to_drop}. To keep them, {to_keep}.",
        position,
    )


def says_done(table: Table, position: int) -> bool:
    """Whether a remark starts as "installed 5 Jan" does."""
    return any(
        re.match(rf"({_DONE})\b", text_of(cell), re.IGNORECASE) for cell in table.entries(position).counts
    )


def _judge(table: Table, position: int, void: re.Pattern[str], units: Floats, says_status: bool) -> set[Cell]:
    values = {cell: text_of(cell) for cell in dict.fromkeys(table.cells(position))}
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
