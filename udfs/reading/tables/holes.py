"""Today's holes, one row a missing part, and the status of the aircraft."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from cannibal_core import InputError
from cannibal_core.notices import Gravity, Notice, gravest_first
from cannibal_core.readiness import Condition, Hole
from udfs.cells import Cell, Grid, first_few, quoted, text_of
from udfs.reading.headers.columns import Column, Kind
from udfs.reading.headers.words import squash
from udfs.reading.table import keys
from udfs.reading.table.account import Certainty
from udfs.reading.table.figures import doubt_days_for_hours
from udfs.reading.table.gaps import holds_counts, holds_yes_and_no
from udfs.reading.table.pipeline import read
from udfs.reading.table.schema import DATE_SETTINGS, Gap, Schema, header_says
from udfs.reading.table.settings import NONE, settings_for
from udfs.reading.table.statuses import STATUS as STATUS_COLUMN
from udfs.reading.table.statuses import says_circumstance, says_done, void_rows
from udfs.reading.table.table import Table
from udfs.reading.tables.conditions import CONDITION, choose_condition, conditions_in
from udfs.reading.tables.conditions import GAP as CONDITION_GAP
from udfs.reading.tables.deliveries import DUE, TODAY_SETTING, deliveries, doubt_due_in, warn_of_words
from udfs.reading.tables.part_columns import CANNIBALIZABLE, DESCRIPTION, PART, QPA
from udfs.reading.tables.tails import (
    AIRCRAFT,
    choose_aircraft,
    doubt_several_fleets,
    refuse_near_tails,
    refuse_no_aircraft,
)
from udfs.reading.values import flags
from udfs.reading.values.identifiers import lookalikes, spellings_of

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
    "date closed, closed date, closed on, close date, date filled, date completed, completion date, "
    "date received, received date, stop date, micap stop date",
    loose="filled, completed, end date, stop",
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
    CONDITION,
    DUE,
    STATUS_COLUMN,
    CLOSED,
)
_MAY_GIVE = r"^((can|may|ok to) (be )?(cann|don|giv|rob)\w*|cann(able|ibali[sz]able| bird| ok)?|donor( ok)?)$"
_DEFAULTS = {
    "condition": "each hole grounds its aircraft",
    "cannibalizable": "every part can be moved",
    "qpa": "an aircraft has one of each",
    "swap_hours": "a move takes 1 hour",
}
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
    tables, marks = [table], {name: set[Cell]() for name in ("down", "protected", "flying")}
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
        refuse_near_tails([tails[cell] for cell in cells[1]], {hole.aircraft for hole in found})
    marked = {name: {tails[cell] for cell in own} for name, own in marks.items()}
    found = _as_flying(found, marked["flying"], table.has("condition"))
    described = table.has("description") and table.positions["description"] != table.positions["part"]
    notices = [
        *(notice for own in tables for notice in own.warnings),
        *_about_tails_without_holes(marked, found),
    ]
    return Morning(found, marked["down"], marked["protected"], last_day, described, gravest_first(notices))


def _doubt_blank_conditions(table: Table, tails: list[str], conditions: list[Condition | None]) -> None:
    """A code that is typed once for each tail would leave a flying aircraft to be robbed."""
    stated = set(zip(tails, conditions, strict=True))
    for index, (tail, condition) in enumerate(zip(tails, conditions, strict=True)):
        is_grounded = {(tail, Condition.NMCS), (tail, Condition.NMCB)} & stated
        is_flying = (tail, Condition.PMC) in stated and not is_grounded
        if condition is None and is_flying and not table.is_chosen("condition"):
            position = table.positions["condition"]
            table.account.doubt(
                f"{table.place(index)} has no condition, so it grounds an aircraft whose other holes do "
                "not. If it means the code above, "
                f"{table.settings.remedy('fill_down', quoted(table.header(position)))}. If not, "
                f"{table.to_use('condition', position)}.",
                position,
            )
            return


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
        for cell in [cell for cell in entries if not flags.is_no(cell)][:1]:
            _refuse_row(table, position, cell, table.to_drop_marked(position))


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
    conditions, descriptions = conditions_in(table), keys.descriptions_in(table)
    _doubt_blank_conditions(table, aircraft, conditions)
    holes = [
        Hole(
            aircraft=aircraft[index],
            part=parts[index],
            quantity=1 if (units := quantity[index]) is None else units,
            qpa=qpa[index],
            cannibalizable=None if movable[index] is None else bool(movable[index]),
            swap_hours=hours[index],
            row=row + 1,
            condition=conditions[index] or Condition.NMCS,
            description=descriptions[index] if descriptions else "",
        )
        for index, row in enumerate(table.rows)
    ]
    table.account.total("Aircraft", len(set(aircraft)), "Those with a hole.")
    table.account.total("Parts", len(set(parts)), "Those that are missing.")
    table.account.total("Units", sum(hole.quantity for hole in holes), "That are missing.")
    return holes


def _build_status(table: Table) -> dict[str, set[Cell]]:
    """The tails, as typed, that are down, protected and flying. A blank is no."""
    if "down" not in table and "protected" not in table and "condition" not in table:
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
    coded = list(zip(cells, conditions_in(table), strict=True))
    marks["down"] |= {cell for cell, condition in coded if condition is Condition.NMCB}
    marks["flying"] = {cell for cell, condition in coded if condition is Condition.PMC} - marks["down"]
    _doubt_two_conditions(table, [(tails[cell], condition) for cell, condition in coded])
    if table.rows and not any(marks.values()) and not table.has("condition"):
        table.account.warn(
            Gravity.CHECK, "No aircraft is marked down or protected, so the list changes nothing."
        )
    return marks


def _doubt_two_conditions(table: Table, coded: list[tuple[str, Condition | None]]) -> None:
    """An export may have a row for each change of an aircraft's status."""
    flying = {tail for tail, condition in coded if condition is Condition.PMC}
    both = [tail for tail, condition in coded if tail in flying and condition not in (None, Condition.PMC)]
    if both and not table.is_chosen("condition"):
        position = table.positions["condition"]
        table.account.doubt(
            f"{quoted(both[0])} has one row as flying and another as not. Keep only today's. To take it as "
            f"down if a row says NMCM or NMCB, and else as flying, {table.to_use('condition', position)}.",
            position,
        )


def _as_flying(holes: list[Hole], flying: set[str], conditions_stated: bool) -> list[Hole]:
    """The holes of an aircraft that flies ground nothing."""
    for hole in holes if conditions_stated else []:
        if hole.aircraft in flying and hole.condition is not Condition.PMC:
            raise InputError(
                f"status has aircraft {hole.aircraft} as flying, but row {hole.row} of holes grounds it. "
                "Correct one."
            )
    return [replace(hole, condition=Condition.PMC) if hole.aircraft in flying else hole for hole in holes]


def _about_tails_without_holes(marked: dict[str, set[str]], holes: list[Hole]) -> Iterator[Notice]:
    """One may be mistyped."""
    with_holes = {hole.aircraft for hole in holes}
    for tails, effect in (
        (marked["protected"] - marked["down"], "protected, but has no hole, and so would not give anyway"),
        (marked["down"] - marked["protected"], "down with no hole, and so may give any part"),
    ):
        if without := sorted(tails - with_holes):
            yield Notice(
                Gravity.NOTE, f"Check the tails in status. Each of these is {effect}: {first_few(without)}."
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
    evidence=(choose_condition, choose_aircraft, keys.choose_part),
    checks=(
        _refuse_status_columns,
        keys.leave_out_no_part,
        keys.refuse_superseded,
        _refuse_closed,
        refuse_no_aircraft,
        doubt_several_fleets,
        doubt_due_in,
        lambda table: doubt_days_for_hours(table, "swap_hours", _SHORTEST_SWAP),
        _doubt_long_swaps,
        warn_of_words,
        _tell_defaults,
    ),
    gaps=(
        CONDITION_GAP,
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
    own_settings=DATE_SETTINGS | TODAY_SETTING,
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
        replace(
            CONDITION,
            help="In place of down: NMCM or NMCB is down, and FMC or PMC is flying and never gives.",
        ),
    ),
    required=("aircraft",),
    build=_build_status,
    keys=("aircraft",),
    evidence=(choose_condition, choose_aircraft),
    gaps=(
        _hinted("down", "down|nmc|phase|depot"),
        _hinted("protected", "protect|cann|don[oa]|rob"),
        Gap("down", _has_marks, hinted=Certainty.ERROR),
        Gap("protected", _has_marks, hinted=Certainty.ERROR),
    ),
    lookalike=Certainty.ERROR,
)
