"""Today's holes, one row a missing part, and the status of the aircraft."""

import math
import re
from dataclasses import dataclass, replace

import numpy as np

from cannibal_core import InputError
from cannibal_core.notices import Gravity, Notice, gravest_first
from cannibal_core.readiness import Condition, Hole
from udfs.cells import Cell, Grid, quoted, text_of
from udfs.reading.headers.columns import Column, Kind
from udfs.reading.headers.words import squash
from udfs.reading.table import keys
from udfs.reading.table.account import Certainty
from udfs.reading.table.claims import doubt_guess, take_by_cells
from udfs.reading.table.figures import doubt_days_for_hours
from udfs.reading.table.gaps import holds_counts, holds_yes_and_no
from udfs.reading.table.pipeline import read
from udfs.reading.table.schema import DATE_SETTINGS, Gap, Schema, header_says
from udfs.reading.table.settings import NONE, settings_for
from udfs.reading.table.statuses import STATUS as STATUS_COLUMN
from udfs.reading.table.statuses import says_circumstance, says_done, void_rows
from udfs.reading.table.table import Table
from udfs.reading.tables.deliveries import DUE, deliveries, warn_of_words
from udfs.reading.tables.part_columns import CANNIBALIZABLE, DESCRIPTION, PART, QPA
from udfs.reading.values import flags
from udfs.reading.values.entries import Entries
from udfs.reading.values.identifiers import lookalikes, spellings_of

AIRCRAFT = Column(
    "aircraft",
    Kind.TEXT,
    "The tail number. Required.",
    "tail number, tail no, tail num, tail, aircraft tail number, aircraft tail, aircraft number, "
    "aircraft no, aircraft id, aircraft serial number, aircraft serial, buno, bureau number, side number, "
    "modex, registration",
    loose="reg, ac, jet, airframe, serial number, serial no, serial",
)
QUANTITY = Column(
    "quantity",
    Kind.NUMBER,
    "The units that are missing. 1 if blank.",
    "qty, holes, missing",
    loose="units, short, count",
    harmless="missing short needed required req reqd due no number qty quantity units",
    exact=True,
)
CLOSED = Column(
    "closed",
    Kind.TEXT,
    "The day on which the part came.",
    "date closed, closed date, closed on, close date, date filled, date completed, completion date",
    loose="filled, completed, end date",
)
_COLUMNS = (
    AIRCRAFT,
    PART,
    DESCRIPTION,
    QUANTITY,
    replace(QPA, exact=True),
    replace(CANNIBALIZABLE, exact=True),
    Column(
        "swap_hours",
        Kind.HOURS,
        "The work to move one unit. 1 if blank.",
        "swap, swap time, cann hours, cann time, cannibalization hours, cannibalization time",
        loose="man hours, manhours, mmh, labor hours, labour hours, work hours, hours",
    ),
    Column("condition", Kind.TEXT, "NMCS, NMCB, NMCM, PMCS or PMCB. NMCS if blank."),
    DUE,
    STATUS_COLUMN,
    CLOSED,
)
_CONDITIONS = {
    Condition.NMCS: re.compile(r"t?nmcs?a?|micap|"),
    Condition.NMCB: re.compile(r"t?nmc[bm][su]?a?"),
    Condition.PMC: re.compile(r"t?pmc[sbm]?"),
}
_MAY_GIVE = r"^((can|may|ok to) (be )?(cann|don|giv|rob)\w*|cann(able|ibali[sz]able| bird| ok)?|donor( ok)?)$"
_DEFAULTS = {
    "condition": "each hole grounds its aircraft",
    "cannibalizable": "every part can be moved",
    "qpa": "an aircraft has one of each",
    "swap_hours": "a move takes 1 hour",
}
#: F-16C, KC-135R, F/A-18E and the like.
_AIRCRAFT_TYPE = re.compile(
    r"[a-z]{1,3}(/[a-z])?-[1-9]\d{0,2}[a-z]{1,2}\b.*|[a-z]{1,2}(/a)?-[1-9]\d", re.IGNORECASE
)
#: A shorter swap is likelier to be days, as a sheet holds a time.
_SHORTEST_SWAP = 0.25
#: Under a loose header, more hours are likelier to be the airframe's, or those waited.
_LONGEST_SWAP = 100
_MOST_STATUSES = 4
#: With one of these, a header that has a hint is about something else: "Date installed", "Hours down".
_OTHER_MATTER = (
    r"\b(date|on hand|on order|in stock|flight|flying|airframe|engine|micap|lead|wait(ing)?|since)\b"
    r"|\b(hours|hrs|time|days) (down|to|open)\b|\bdown ?(hours|time)\b"
)


@dataclass(frozen=True)
class Morning:
    """The holes, and the tails that are down for another reason or protected.

    ``by`` is on the scale of the holes' ``due``, and 0 counts no delivery. ``described`` says whether the
    list has descriptions.
    """

    holes: list[Hole]
    down: set[str]
    protected: set[str]
    by: float
    described: bool
    notices: list[Notice]


def read_holes(
    holes: Grid, status: Grid | None = None, by: Grid | None = None, settings: Grid | None = None
) -> Morning:
    of_holes, of_status = settings_for(settings, (HOLES, holes), (STATUS, status))
    found, table = read(holes, HOLES, of_holes)
    last_day, due = deliveries(table, by)
    tables, marks = [table], {"down": set[Cell](), "protected": set[Cell]()}
    if status is not None:
        marks, status_table = read(status, STATUS, of_status)
        tables.append(status_table)
    cells = [own.cells(own.positions["aircraft"]) for own in tables]
    tails = spellings_of(cell for own in cells for cell in own)
    found = [
        replace(hole, aircraft=tails[cell], due=day)
        for hole, cell, day in zip(found, cells[0], due, strict=True)
    ]
    if status is not None:
        _refuse_near_tails([tails[cell] for cell in cells[1]], {hole.aircraft for hole in found})
    down, protected = ({tails[cell] for cell in marks[name]} for name in ("down", "protected"))
    described = table.has("description") and table.positions["description"] != table.positions["part"]
    return Morning(
        found, down, protected, last_day, described, gravest_first(w for own in tables for w in own.warnings)
    )


def _choose_aircraft(table: Table) -> None:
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
        if (keys.is_finer(tails, own) and (says_tail or are_types)) or (
            says_tail and are_types and tails.fill_the_rows()
        ):
            table.take(
                "aircraft", rival, f"It has the tails, and {quoted(table.header(position))} their type."
            )
            table.set_aside(position, "It has the type of aircraft.")
            return
    if are_types and squash(table.header(position)) in ("aircraft", "ac", "acft", "jet", "airframe"):
        doubt_guess(table, "aircraft", "looks like the type of aircraft")


def _condition_of(cell: Cell) -> Condition | None:
    code = squash(text_of(cell))
    return next((condition for condition, codes in _CONDITIONS.items() if codes.fullmatch(code)), None)


def _choose_condition(table: Table) -> None:
    """By its codes, under any header. A "Condition" without one says whether a part is serviceable."""

    def has_codes(entries: Entries) -> bool:
        return any("mc" in squash(text_of(cell)) and _condition_of(cell) for cell in entries.counts)

    if table.is_chosen("condition"):
        return
    if table.has("condition") and not has_codes(table.entries(table.positions["condition"])):
        table.release("condition")
    if (
        table.has("status")
        and not table.is_chosen("status")
        and has_codes(table.entries(table.positions["status"]))
    ):
        table.release("status")
    places = [place for place in table.free if has_codes(table.entries(place))]
    if table.lacks("condition") and places:
        take_by_cells(table, "condition", places[:1], "It holds codes such as NMCS.")
        table.rivals["condition"] = places[1:]
        table.tied.update(["condition"] if places[1:] else [])


def _conditions(table: Table) -> list[Condition]:
    if not table.has("condition"):
        return [Condition.NMCS] * len(table.rows)
    position = table.positions["condition"]
    conditions = {cell: _condition_of(cell) for cell in dict.fromkeys(table.cells(position))}
    meanings = {
        cell: (own.value, Certainty.SURE) if own else ("not known", Certainty.ERROR)
        for cell, own in conditions.items()
    }
    table.tell_values(position, meanings, np.nan_to_num(table.values("quantity"), nan=1))
    for cell in [cell for cell, own in conditions.items() if own is None]:
        table.account.refuse(
            f"{table.place_of(position, cell)}: {table.header(position)} is {quoted(cell)}, which is none of "
            f"NMCS, NMCB, NMCM, PMCS and PMCB. If such a row is no hole, {table.to_filter(position, cell)}.",
            position,
        )
    return [conditions[cell] or Condition.NMCS for cell in table.cells(position)]


def _may_be_status(table: Table, position: int) -> bool:
    """Without a status: a few words that come again, under a header that is not known to be about more."""
    entries = table.entries(position)
    is_other_matter = table.is_elsewhere(position) or says_circumstance(table, position)
    if not table.lacks("status") or is_other_matter or entries.are_yes_and_no():
        return False
    few_words = entries.are_names() and 1 < len(entries.counts) <= _MOST_STATUSES and entries.repeat()
    return (few_words and not entries.are_units_of_issue()) or says_done(table, position)


def _refuse_closed(table: Table) -> None:
    """A supply system's list may keep the holes that have been filled. A plan has no place for a warning."""
    units = np.nan_to_num(table.values("quantity"), nan=1)
    for position, closed in void_rows(table, units, done_is_void=True, may_be_status=_may_be_status).items():
        for cell in [cell for cell in table.entries(position).counts if cell in closed][:1]:
            remedy = table.to_filter(position, "; ".join(sorted(map(text_of, closed))))
            _refuse_row(table, position, cell, remedy)
    if table.has("closed"):
        position = table.positions["closed"]
        entries = table.entries(position).counts
        still_open = [text_of(cell) for cell in entries if flags.answer_of(cell) in flags.NO]
        for cell in [cell for cell in entries if text_of(cell) not in still_open][:1]:
            _refuse_row(
                table, position, cell, table.to_filter(position, "; ".join(["", *still_open]), "only")
            )


def _refuse_row(table: Table, position: int, cell: Cell, remedy: str) -> None:
    table.account.refuse(
        f"{table.place_of(position, cell)}: {table.header(position)} is {quoted(cell)}, so the part may not "
        f"be missing. To drop such rows, {remedy}. If it is missing, {table.to_ignore(position)}.",
        position,
    )


def _refuse_status_columns(table: Table) -> None:
    for position in table.free:
        if squash(table.header(position)) in ("down", "protected"):
            fault = f"{quoted(table.header(position))} belongs to an aircraft, not to a hole."
            table.account.refuse(
                f"{fault} Move it to status, or give this table as status too and "
                f"{table.to_ignore(position)}.",
                position,
            )


def _doubt_long_swaps(table: Table) -> None:
    longest = np.nan_to_num(table.values("swap_hours")).max(initial=0)
    if longest > _LONGEST_SWAP and not table.is_sure("swap_hours"):
        position = table.positions["swap_hours"]
        table.account.doubt(
            f"By {quoted(table.header(position))}, one move takes {longest:,.0f} hours. If it does, "
            f"{table.to_use('swap_hours', position)}. If not, "
            f"{table.settings.remedy('swap_hours_column', NONE)}.",
            position,
        )


def _tell_defaults(table: Table) -> None:
    """A plan's hours and donors rest on these as much as on what was typed."""
    if taken := [default for name, default in _DEFAULTS.items() if table.rows and not table.has(name)]:
        table.account.warn(
            Gravity.NOTE, f"The holes do not say otherwise, so the plan takes it that {'; '.join(taken)}."
        )


def _build_holes(table: Table) -> list[Hole]:
    def stated(name: str) -> list[float | None]:
        return [None if math.isnan(value) else value for value in table.values(name).tolist()]

    aircraft, parts = table.account.both(
        lambda: keys.names_in(table, "aircraft"), lambda: keys.parts_in(table, all_listed=False)
    )
    keys.refuse_lists(table, "aircraft", aircraft, all_listed=False)
    # Were a number with and without its dashes two parts, a plan could pull one that is missing.
    for what, names in (("aircraft", aircraft), ("part", parts)):
        for first, second in lookalikes(names, zeros_count=True):
            raise InputError(
                f"holes has the {what} {quoted(first)} and also {quoted(second)}. If they are one, spell "
                "them alike. If not, add a letter to one."
            )
    quantity, qpa, movable, hours = map(stated, ("quantity", "qpa", "cannibalizable", "swap_hours"))
    conditions, descriptions = _conditions(table), keys.descriptions_in(table)
    holes = [
        Hole(
            aircraft=aircraft[index],
            part=parts[index],
            quantity=1 if (units := quantity[index]) is None else units,
            qpa=qpa[index],
            cannibalizable=None if movable[index] is None else bool(movable[index]),
            swap_hours=hours[index],
            row=row + 1,
            condition=conditions[index],
            description=descriptions[index] if descriptions else "",
        )
        for index, row in enumerate(table.rows)
    ]
    table.account.total("Aircraft", len(set(aircraft)), "Those with a hole.")
    table.account.total("Parts", len(set(parts)), "Those that are missing.")
    table.account.total("Units", sum(hole.quantity for hole in holes), "That are missing.")
    return holes


def _build_status(table: Table) -> dict[str, set[Cell]]:
    """The tails, as typed, with a yes under down and under protected. A blank is no."""
    if "down" not in table and "protected" not in table:
        remedy = "name its header in down_column or protected_column"
        raise InputError(
            f"status has neither a down nor a protected column. Add one, with yes or no, or {remedy}."
        )
    table.texts("aircraft")  # Passes on an error that stands in the column.
    cells = table.cells(table.positions["aircraft"])
    tails = spellings_of(cells)
    marks = {}
    for name in ("down", "protected"):
        answers: dict[str, float] = {}
        for index, (cell, answer) in enumerate(zip(cells, table.values(name).tolist(), strict=True)):
            if not tails[cell] and answer == 1:
                raise table.blank_error(index, "aircraft")
            if not math.isnan(answer) and answers.setdefault(tails[cell], answer) != answer:
                raise InputError(f"{tails[cell]} is both {name} and not. Keep one of its rows.")
        marks[name] = {cell for cell in cells if answers.get(tails[cell])}
        table.account.total(f"Aircraft {name}", sum(answers.values()), "Those with a yes.")
    return marks


def _refuse_near_tails(listed: list[str], with_holes: set[str]) -> None:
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


def _hinted(column: str, hint: str) -> Gap:
    """A plan has no place for a warning, so a header that suggests a lacking column is refused."""
    return Gap(column, header_says(rf"\b({hint})", unless=_OTHER_MATTER), hinted=Certainty.ERROR)


def _holds_small_counts(table: Table, position: int) -> bool:
    is_other_matter = header_says(_OTHER_MATTER)(table, position)
    return (
        holds_counts(table, position)
        and not is_other_matter
        and bool(np.nanmax(table.entries(position).figures) > 1)
    )


def _holds_some_dates(table: Table, position: int) -> bool:
    entries = table.entries(position)
    return entries.may_be_dates() and entries.counts.total() < len(table.rows)


def _holds_hours(table: Table, position: int) -> bool:
    return table.entries(position).are_amounts() and not header_says(_OTHER_MATTER)(table, position)


def _has_marks(table: Table, position: int) -> bool:
    answers = set(map(flags.answer_of, table.entries(position).counts)) - flags.NO
    return bool(answers) and answers <= flags.YES | flags.TICKS


HOLES = Schema(
    "holes",
    "holes",
    _COLUMNS,
    required=("aircraft", "part"),
    build=_build_holes,
    keys=("aircraft", "part"),
    evidence=(_choose_condition, _choose_aircraft, keys.choose_part),
    checks=(
        _refuse_status_columns,
        keys.leave_out_no_part,
        keys.refuse_superseded,
        _refuse_closed,
        lambda table: doubt_days_for_hours(table, "swap_hours", _SHORTEST_SWAP),
        _doubt_long_swaps,
        warn_of_words,
        _tell_defaults,
    ),
    gaps=(
        replace(_hinted("quantity", "qty|quantity"), cells=_holds_small_counts),
        replace(
            _hinted("qpa", r"qpa|upa\b|installed|fitted|per (aircraft|ac|jet)"), cells=_holds_small_counts
        ),
        _hinted("cannibalizable", "cann|rob|swappable|(re)?movable|transferable"),
        Gap(
            "cannibalizable",
            cells=holds_yes_and_no,
            why="or closed_column, if a yes says that the part has come",
        ),
        replace(
            _hinted(
                "swap_hours", r"swap|labou?r|man ?h|mmh|remov|install|r & r|duration|h(ou)?rs|time|minutes"
            ),
            cells=_holds_hours,
        ),
        Gap("closed", cells=_holds_some_dates, why="so that some holes are filled"),
    ),
    lookalike=Certainty.ERROR,
    own_settings=DATE_SETTINGS,
)
STATUS = Schema(
    "status",
    "status",
    (
        AIRCRAFT,
        Column(
            "down",
            Kind.FLAG,
            "yes if it is down for another reason: it cannot be returned, but may give.",
            "down for another reason, down for other reason, down other, otherwise down",
            exact=True,
            opposite=r"^(up|[fp]?mc|serviceable|available|flyable|ready|not down)$",
        ),
        Column(
            "protected",
            Kind.FLAG,
            "yes if it never gives.",
            "protect, do not cann, do not cannibalize, no cann, never gives",
            exact=True,
            opposite=_MAY_GIVE,
        ),
    ),
    required=("aircraft",),
    build=_build_status,
    keys=("aircraft",),
    evidence=(_choose_aircraft,),
    gaps=(
        _hinted("down", "down|nmc|phase|depot"),
        _hinted("protected", "protect|cann|don[oa]|rob"),
        Gap("down", _has_marks, hinted=Certainty.ERROR),
        Gap("protected", _has_marks, hinted=Certainty.ERROR),
    ),
    lookalike=Certainty.ERROR,
)
