"""The squadron workbook: what the readiness goal takes, from the monthly reports, and today's moves."""

from dataclasses import replace

from templates.layout.brief import Brief
from templates.layout.draft import Draft
from templates.layout.lists import PastedList, add_list
from templates.layout.paper import HOOVER
from templates.layout.results import add_table
from templates.layout.settings import add_settings
from templates.layout.start import Opening
from templates.layout.words import first_of, when
from templates.samples.squadron_lists import HOLES, REPORTS, SHORTAGES, STATUS
from templates.squadron import drivers, levers, lists, months, moves
from udfs.ordinary.recipe import quoted_text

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
_SHEETS = (
    "Brief",
    "Moves",
    "Waiting",
    "Options",
    "Parts",
    "Months",
    "Reports",
    "Shortages",
    "Holes",
    "Status",
)
_MOST_WARNINGS = 20
#: The inputs that are settings of the functions, by the names that those have.
_SETTINGS = {"months": months.LATEST, "aircraft": months.AIRCRAFT}


def workbook(*, shared: bool = False) -> bytes:
    draft = Draft("Squadron readiness brief", shared=shared)
    opening = Opening(_QUESTION, _HOW_SHARED if shared else _HOW, _SOURCE)
    brief = Brief(draft, opening, _RIGHT_WIDTHS, left_widths=_LEFT_WIDTHS)
    for pasted in (REPORTS, SHORTAGES, HOLES, STATUS):
        add_list(draft, pasted)
    own = [(name, item.name) for name, item in _SETTINGS.items()]
    add_settings(draft, "report_settings", own)
    add_settings(draft, "history_settings", own)

    def room(pasted: PastedList) -> int:
        return len(pasted.rows) if shared else pasted.room

    nothing = f"AND(NOT({lists.HAS_REPORTS}),NOT({lists.HAS_HOLES}))"
    draft.check("The lists", first_of((nothing, quoted_text("Reports and Holes have no list of your own."))))
    months.add_summary(draft)
    levers.add_levers(draft, brief)
    months.show_today(brief)
    brief.left.heading("Your choices")
    for item in (levers.GOAL, months.LATEST, months.AIRCRAFT, moves.WANTED, moves.BY):
        brief.left.input(item)
    months.add_trend(draft, brief, room(REPORTS))
    drivers.add_drivers(draft, brief, room(SHORTAGES))
    about_moves = moves.add_moves(draft, brief, room(HOLES))
    call = lists.with_shortages("FMC_WARNINGS(reports_list,{shortages},{settings})")
    warnings = add_table(draft, "The warnings", call, call.columns, _MOST_WARNINGS)
    cells = (warnings.cell("Warning", row) for row in range(1, _MOST_WARNINGS + 1))

    brief.check_samples(
        lists.OWN_REPORTS,
        [levers.GOAL],
        {moves.BY.label: f"AND({lists.OWN_HOLES},deliveries_by={moves.BY.value})"},
    )
    brief.cover("data_period")
    brief.say(
        f'IF({lists.HAS_REPORTS},IF(reports_sample="yes","Sample: ","")&{levers.HEADLINE},'
        f"IF({lists.HAS_HOLES},moves_sentence,NA()))",
        f"IF({lists.HAS_REPORTS},{levers.SUPPORT},waiting_sentence)",
    )
    brief.warn(
        [*lists.CAUTIONS, *(when(f'{cell}<>"none"', cell) for cell in cells), *about_moves],
        [replace(item, name=f"the setting {name}") for name, item in _SETTINGS.items()],
    )
    return draft.finish(_SHEETS)
