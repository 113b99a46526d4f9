"""The column that names the aircraft, in a list of holes or of their status."""

import re

from cannibal_core import InputError
from udfs.cells import quoted, text_of
from udfs.reading.headers.columns import Column, Kind
from udfs.reading.headers.words import squash
from udfs.reading.table import keys
from udfs.reading.table.claims import doubt_guess
from udfs.reading.table.schema import header_says
from udfs.reading.table.table import Table
from udfs.reading.values.identifiers import names_nothing

AIRCRAFT = Column(
    "aircraft",
    Kind.TEXT,
    "The tail number. Required.",
    "tail number, tail no, tail num, tail, aircraft tail number, aircraft tail, aircraft number, "
    "aircraft no, aircraft id, aircraft serial number, aircraft serial, buno, bureau number, side number, "
    "modex, registration",
    loose="reg, ac, jet, airframe, serial number, serial no, serial",
)
#: F-16C, KC-135R, F/A-18E and the like.
_AIRCRAFT_TYPE = re.compile(
    r"[a-z]{1,3}(/[a-z])?-[1-9]\d{0,2}[a-z]{1,2}\b.*|[a-z]{1,2}(/a)?-[1-9]\d", re.IGNORECASE
)
_NO_AIRCRAFT = re.compile(
    r"(for |bench |shop )?stock|supply|store(s|room)?|shop|spares?|tb[acd]|unknown", re.IGNORECASE
)
_SAYS_TYPE = header_says(r"\b(mds|tms|type|model|aircraft|acft|ac|platform|fleet)\b")
_SAYS_BASE = header_says(r"^(air ?)?(base|station)$")


def choose_aircraft(table: Table) -> None:
    """Of the columns that could name the aircraft, the tails and not their type."""
    if table.is_chosen("aircraft"):
        return
    keys.skip_line_numbers(table, "aircraft")
    if not table.has("aircraft"):
        return
    position = table.positions["aircraft"]
    own = table.entries(position)
    are_types = own.are(lambda cell: _AIRCRAFT_TYPE.fullmatch(text_of(cell)))
    for rival in [place for place in table.rivals["aircraft"] if place in table.free]:
        tails = table.entries(rival)
        says_tail = AIRCRAFT.is_sure_of(table.header(rival))
        by_both = says_tail and are_types and tails.fill_the_rows()
        if by_both or (keys.is_finer(tails, own) and (says_tail or are_types)):
            table.take(
                "aircraft", rival, f"It has the tails, and {quoted(table.header(position))} their type."
            )
            table.set_aside(position, "It has the type of aircraft.")
            return
    if are_types and squash(table.header(position)) in ("aircraft", "ac", "acft", "jet", "airframe"):
        doubt_guess(table, "aircraft", "looks like the type of aircraft")


def refuse_no_aircraft(table: Table) -> None:
    """A row for stock would pass for an aircraft that has every other part to give."""
    position = table.positions["aircraft"]
    for cell in table.entries(position).counts:
        if names_nothing(text_of(cell)) or _NO_AIRCRAFT.fullmatch(text_of(cell)):
            table.account.refuse(
                f"{table.place_of(position, cell)}: {quoted(cell)} is no aircraft. Type its tail, or if no "
                f"aircraft lacks that part, {table.to_filter(position, cell)}.",
                position,
            )


def doubt_several_fleets(table: Table) -> None:
    """A part moves only between aircraft of one type, at one base."""
    for position in range(len(table.headers)):
        entries = table.entries(position)
        is_settled = table.is_filtered(position) or position in table.ignored
        if position in table.positions.values() or is_settled:
            continue
        kinds = {text_of(cell).casefold() for cell in entries.counts}
        if _SAYS_TYPE(table, position) and entries.are(lambda cell: _AIRCRAFT_TYPE.fullmatch(text_of(cell))):
            kinds = {re.sub(r"(?<=\d)\D.*", "", kind) for kind in kinds}  # An F-16C may give to an F-16D.
        elif not _SAYS_BASE(table, position):
            continue
        if len(kinds) > 1:
            table.account.doubt(
                f"By {quoted(table.header(position))}, not all these aircraft can give to each other. To "
                f"plan one fleet, {table.to_filter(position, next(iter(entries.counts)), 'only')}. If they "
                f"can, {table.to_ignore(position)}.",
                position,
            )


def refuse_near_tails(listed: list[str], with_holes: set[str]) -> None:
    """Were 87-0412 in status and 0412 in holes taken for two aircraft, a protected one could be robbed."""
    unlisted = {tail: squash(tail).lstrip("0") for tail in sorted(with_holes - set(listed))}
    for tail in dict.fromkeys(listed):
        if tail in with_holes:
            continue
        own = squash(tail).lstrip("0")
        for other, theirs in unlisted.items():
            short, long = sorted((own, theirs), key=len)
            shortened = min(len(tail), len(other)) >= 3 and short and long.endswith(short)
            if own == theirs or (shortened and len(tail) != len(other)):
                raise InputError(
                    f"status has aircraft {quoted(tail)} and holes has {quoted(other)}. If they are one, "
                    "spell them alike. If not, list both in status."
                )
