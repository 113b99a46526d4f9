"""The flying programme: one row a phase, with its days, its sorties a day and the hours of one sortie."""

import re
from dataclasses import dataclass

import numpy as np

from cannibal_core.kits.inputs.programme import Programme
from cannibal_core.notices import Gravity, Notice
from udfs.cells import Grid, first_few, quoted
from udfs.reading.headers.columns import Column, Kind
from udfs.reading.headers.words import parse_header, squash
from udfs.reading.table.claims import by_cells
from udfs.reading.table.figures import doubt_days_for_hours
from udfs.reading.table.pipeline import read
from udfs.reading.table.schema import Schema, header_says
from udfs.reading.table.settings import NONE, Settings
from udfs.reading.table.table import Table
from udfs.reading.values.entries import Entries

COLUMNS = (
    Column(
        "days",
        Kind.DAYS,
        "The length of the phase. Required, unless days_column is none, for one row a day.",
        "weeks, phase length, phase days, number of days",
        loose="duration, length",
    ),
    Column(
        "sorties",
        Kind.PER_DAY,
        "A day, by the whole detachment.",
        "number of sorties, no of sorties",
        harmless="planned detachment",
    ),
    Column("sorties_per_aircraft", Kind.PER_DAY, "Or: a day, by each aircraft.", harmless="planned"),
    Column("phase_sorties", Kind.NUMBER, "Or: in the whole phase, by the whole detachment."),
    Column(
        "sortie_hours",
        Kind.FLYING_HOURS,
        "The flying hours of one sortie: 1.5 or 1:30. Required.",
        "hours per sortie, flying hours per sortie, minutes per sortie, sortie length, sortie duration, "
        "sortie time, asd",
    ),
    Column(
        "phase",
        Kind.TEXT,
        "Its name, which changes nothing.",
        "phase name, stage",
        loose="name, description, notes, note, remarks, comment",
    ),
)
#: Shorter sorties are likelier to be days, as a sheet holds a time: 8:00 is 0.33.
SHORTEST_SORTIE = 0.35
_SAYS_SORTIES = header_says(r"sortie|mission|night")
_OURS = Settings(kind="flying")


@dataclass(frozen=True)
class FlyingInput:
    """The programme, and the warnings about how its table was read."""

    programme: Programme
    warnings: list[Notice]


def read_flying(grid: Grid, settings: Settings = _OURS) -> FlyingInput:
    """The phases of a ``flying`` range. Their figures are checked with the aircraft, by the model.

    >>> grid = [["Weeks", "Sorties per aircraft", "Sortie length (min)"], [2.0, 2.0, 90.0]]
    >>> programme = read_flying(grid).programme
    >>> programme.days.tolist(), programme.sortie_hours.round(9).tolist()
    ([14.0], [1.5])
    """
    programme, table = read(grid, FLYING, settings)
    converted = [Notice(Gravity.NOTE, f"In flying: Converted: {what}.") for what in table.account.converted]
    return FlyingInput(programme, [*table.warnings, *converted])


def _refuse_doubtful_headers(table: Table) -> None:
    if not table.is_chosen("days") and squash(table.label("days")) in ("day", "week"):
        position = table.positions["days"]
        table.account.refuse(
            f"{quoted(table.label('days'))} may be a phase's date or its length. If each row is one day, "
            f"{table.settings.remedy('days_column', NONE)}. If it is the length, "
            f"{table.to_use('days', position)}.",
            position,
        )
    remedy = (
        "for the whole detachment in one day, or else sorties_per_aircraft_column or phase_sorties_column."
    )
    if table.positions.keys().isdisjoint(("sorties", "sorties_per_aircraft", "phase_sorties")):
        table.account.refuse(
            "flying has no column of sorties. "
            f"{table.settings.remedy('sorties_column', 'its header').capitalize()} {remedy}"
        )
    if "sorties" in table and not table.is_chosen("sorties"):
        label, position = table.label("sorties"), table.positions["sorties"]
        words = set(re.findall("[a-z]+", label.casefold()))
        may_be_each = words & {"each", "ea", "rate"}  # A sortie rate is usually that of one aircraft.
        may_be_whole_phase = "total" in words and not parse_header(label).times
        if may_be_each or may_be_whole_phase:
            fault = f"It is unclear what {quoted(label)} counts"
            table.account.refuse(f"{fault}: {table.to_use('sorties', position)} if it is {remedy}", position)


def _doubt_phase_numbers(table: Table) -> None:
    """Under a loose header, 1, 2, 3 may number the phases."""
    if "days" not in table:
        return
    position = table.positions["days"]
    figures = table.entries(position).figures
    if (
        not table.is_sure("days")
        and len(figures) > 2
        and np.array_equal(figures, np.arange(len(figures)) + 1)
    ):
        fault = f"{quoted(table.header(position))} is read as each phase's days, but may number the phases."
        table.account.doubt(f"{fault} If it is their length, {table.to_use('days', position)}.", position)


def _warn_of_unused(table: Table) -> None:
    for position in table.free_that(Entries.are_amounts):
        if _SAYS_SORTIES(table, position):
            table.account.doubt(
                f"{quoted(table.header(position))} is not counted. If those are further sorties, add them to "
                f"the others. If not, {table.to_ignore(position)}.",
                position,
            )
    if unused := [quoted(table.header(position)) for position in table.free]:
        table.account.warn(
            Gravity.CHECK,
            f"These columns are not used: {first_few(unused)}. A phase is only its days, sorties and "
            "sortie_hours.",
        )


def _build(table: Table) -> Programme:
    figures = {name: table.values(name) for name in table.positions if name != "phase"}
    figures.setdefault("days", np.ones(len(table.rows)))
    if (in_phase := figures.pop("phase_sorties", None)) is not None:
        a_day = np.divide(in_phase, figures["days"], out=np.zeros(len(in_phase)), where=figures["days"] > 0)
        figures["sorties"] = np.where(np.isnan(table.values("sorties")), a_day, table.values("sorties"))
    table.account.total("Days", float(np.nansum(figures["days"])), "Of all the phases.")
    for name, whose in (
        ("sorties", "By the whole detachment."),
        ("sorties_per_aircraft", "By each aircraft."),
    ):
        if name in figures and not np.isnan(figures[name]).all():
            table.account.total("Sorties", float(np.nansum(figures["days"] * figures[name])), whose)
    return Programme(rows=[row + 1 for row in table.rows], **figures)


FLYING = Schema(
    "flying",
    "flying",
    COLUMNS,
    required=("days", "sortie_hours"),
    build=_build,
    keys=("phase",),
    evidence=(by_cells("phase", Entries.are_names, "It holds words."),),
    checks=(
        _refuse_doubtful_headers,
        _doubt_phase_numbers,
        lambda table: doubt_days_for_hours(table, "sortie_hours", SHORTEST_SORTIE),
        _warn_of_unused,
    ),
    summed_from=4,
    may_be_none=("days",),
)
