"""The squadron workbook: what the readiness goal takes, from the monthly reports, and today's moves."""

import datetime
from collections.abc import Mapping
from dataclasses import replace

from openpyxl.utils.datetime import to_excel

from templates.layout.brief import Brief
from templates.layout.draft import Draft
from templates.layout.fields import Input
from templates.layout.lists import PastedList
from templates.layout.paper import HOOVER
from templates.layout.start import Opening
from templates.layout.warnings import function_warnings
from templates.layout.words import first_of, when
from templates.squadron import drivers, levers, lists, months, moves
from udfs.cells import Grid
from udfs.reading.table.dated import period_start
from udfs.reading.table.settings import Settings
from udfs.reading.values.numbers import read_number

#: The shared edition's drop-downs.
VARIED = {
    "fmc_target": [0.6, 0.64, 0.66, 0.68, 0.7, 0.72, 0.75, 0.78, 0.8, 0.85],
    "aircraft_wanted": [0, 1, 2, 3],
    "deliveries_by": [0, 3, 7],
}

_QUESTION = "What does our readiness goal take, and which parts do we move today?"
_HOW = "Your lists go on the yellow tabs: clear the sheet first, then copy, and paste at A1."
_HOW_SHARED = "Pick a goal, the aircraft to return, and the days to wait."
_SOURCE = f"{HOOVER}, with donors counted by Sherbrooke's formula"
_LEFT_WIDTHS, _RIGHT_WIDTHS = (24, 9, 12, 8), (25, 10, 9, 10)
_ANSWERS = ("Brief", "Warnings", "Moves", "Waiting", "Options", "Parts", "Months")
_MOST_WARNINGS = 20
_ROOM_FOR_MOVES = 400  # It is all printed, so more would be many blank pages.
_INPUTS = (levers.GOAL, months.LATEST, months.AIRCRAFT, moves.WANTED, moves.BY)
#: The inputs that are settings of the report, by the names that those have.
_SETTINGS = {"months": months.LATEST, "aircraft": months.AIRCRAFT}


def workbook(*, shared: bool = False) -> bytes:
    return _build(lists.SAMPLES, {}, _INPUTS, shared=shared)


def squadron_workbook(
    grids: Mapping[str, Grid | None],
    settings: Mapping[str, Settings],
    goal: float,
    returned: float,
    by: float | datetime.date,
) -> bytes:
    """The workbook around a planner's own tables and their settings, both by kind. It stores no values yet.

    ``by`` is in days from today, or a date.
    """
    own = {kind: sample.holding(grids[kind]) for kind, sample in lists.SAMPLES.items()}
    last_day = to_excel(by) if isinstance(by, datetime.date) else by
    typed = {levers.GOAL.name: goal, moves.WANTED.name: returned, moves.BY.name: last_day or None}
    for name, item in _SETTINGS.items():
        if name in settings["report"]:
            typed[item.name] = read_number(settings["report"].get(name), name)
    inputs = tuple(replace(item, value=typed.get(item.name, item.value)) for item in _INPUTS)
    return _build(own, settings, inputs, shared=False)


def _build(
    pasted: Mapping[str, PastedList],
    settings: Mapping[str, Settings],
    inputs: tuple[Input, ...],
    *,
    shared: bool,
) -> bytes:
    sample = pasted["report"].sample
    room = {kind: len(each.rows) if shared else each.room for kind, each in pasted.items()}
    draft = Draft("Squadron readiness brief", shared=shared)
    opening = Opening(_QUESTION, _HOW_SHARED if shared else _HOW, _SOURCE)
    brief = Brief(draft, opening, _RIGHT_WIDTHS, left_widths=_LEFT_WIDTHS, sample=sample)
    if today := settings.get("holes", Settings()).get("today"):
        brief.set_date(period_start(today, "today"))
    on_brief = {
        "report": {name: item.name for name, item in _SETTINGS.items()},
        "holes": {"today": "" if shared else 'IF(ISNUMBER(brief_date),brief_date,"")'},
    }
    about_lists = lists.add_lists(draft, pasted, settings, on_brief)

    months.add_summary(draft)
    levers.add_levers(draft, brief)
    months.show_today(brief)
    brief.left.heading("Your choices")
    for item in inputs:
        brief.left.input(item)
    months.add_trend(draft, brief, room["report"])
    drivers.add_drivers(draft, brief, room["shortages"])
    room_for_moves = max(len(pasted["holes"].rows), 0 if shared else _ROOM_FOR_MOVES)
    about_moves = moves.add_moves(draft, brief, room_for_moves)
    about_levers = function_warnings(draft, "The warnings about the levers", levers.WARNINGS, _MOST_WARNINGS)
    about_board = function_warnings(draft, "The warnings about the moves", moves.WARNINGS, _MOST_WARNINGS)
    if sample:
        _check_samples(brief)

    _say(brief)
    settings_in_words = [replace(item, name=f"the setting {name}") for name, item in _SETTINGS.items()]
    # Each function gives its gravest first, so they take turns.
    gravest_first = [text for pair in zip(about_levers, about_board, strict=True) for text in pair]
    cautions = [*lists.CAUTIONS, *about_moves, *gravest_first, about_lists, levers.ASSUMED, moves.ASSUMED]
    brief.warn(cautions, settings_in_words)
    return draft.finish([*_ANSWERS, *(each.sheet for each in pasted.values()), "Reading"])


def _check_samples(brief: Brief) -> None:
    """An input counts once the list that it acts on is the planner's own."""
    acts_on = {levers.GOAL: lists.OWN_REPORTS, moves.BY: lists.OWN_HOLES}
    left = {item.label: f"AND({is_own},{item.name}={item.value})" for item, is_own in acts_on.items()}
    brief.check_samples(f"OR({lists.OWN_REPORTS},{lists.OWN_HOLES})", [], left)


def _say(brief: Brief) -> None:
    """With no reports, the moves are the answer."""
    brief.cover(f'IF({lists.HAS_REPORTS},data_period,"the holes of the day")')
    of_levers = f'IF(reports_sample="yes","Sample: ","")&{levers.HEADLINE}'
    of_moves = first_of(("moves_planned", "moves_sentence"), otherwise="NA()")
    if_waiting = when("waiting_planned", '"If we wait: "&waiting_sentence')
    brief.say(
        f"IF({lists.HAS_REPORTS},{of_levers},{of_moves})",
        f"IF({lists.HAS_REPORTS},{levers.SUPPORT},{if_waiting})",
    )
