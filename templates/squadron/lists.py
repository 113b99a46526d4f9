"""The four lists, how they are read, and when each is used: never a sample beside one's own reports."""

from collections.abc import Mapping

from templates.layout.draft import Draft
from templates.layout.fields import Input
from templates.layout.lists import PastedList, add_list
from templates.layout.reading import Source, add_reading
from templates.layout.results import Call
from templates.layout.settings import add_settings
from templates.layout.words import first_of, when
from templates.samples.squadron_lists import HOLES, REPORTS, SHORTAGES, STATUS
from udfs.cells import text_of
from udfs.ordinary.recipe import quoted_text
from udfs.reading.table.settings import Settings

SAMPLES = {pasted.kind: pasted for pasted in (REPORTS, SHORTAGES, HOLES, STATUS)}

HAS_REPORTS = "reports_rows>0"
HAS_SHORTAGES = "AND(reports_rows>0,shortages_rows>0,shortages_sample=reports_sample)"
HAS_HOLES = 'AND(holes_rows>0,OR(holes_sample="no",reports_sample="yes"))'
OWN_REPORTS = 'AND(reports_rows>0,reports_sample="no")'
OWN_HOLES = 'AND(holes_rows>0,holes_sample="no")'
_USED = {
    "report": HAS_REPORTS,
    "shortages": HAS_SHORTAGES,
    "holes": HAS_HOLES,
    "status": f"AND({HAS_HOLES},status_rows>0)",
}
#: The report's columns that have a row on Reading. Its many others are in a drop-down there.
_USUAL_IN_REPORTS = (*(name for name in REPORTS.meanings if name != "unit"), "ge", "mc_hours")
#: The ranges of settings that the functions take, and the tables that each is for.
_SETTINGS_OF = {
    "report_settings": ["report"],
    "history_settings": ["report", "shortages"],
    "board_settings": ["holes", "status"],
}

_TEXTS = {
    'AND(reports_sample="yes",holes_sample="yes")': "The reports, shortages and holes are a made-up sample.",
    'AND(reports_sample="yes",holes_sample="no")': "The reports are a made-up sample, and so is the answer.",
    f'AND(shortages_rows>0,shortages_sample="no",NOT({HAS_SHORTAGES}))': (
        "The list on Shortages is not used, since Reports has no reports of your own."
    ),
    'AND(shortages_sample="yes",reports_sample="no",reports_rows>0)': (
        "Shortages still has the made-up sample, which is not used."
    ),
    'AND(holes_sample="yes",reports_sample="no")': "Holes still has the made-up sample: no moves are shown.",
}
CAUTIONS = [when(condition, quoted_text(text)) for condition, text in _TEXTS.items()]


def add_lists(
    draft: Draft,
    pasted: Mapping[str, PastedList],
    given: Mapping[str, Settings],
    on_brief: Mapping[str, Input],
) -> str:
    """By kind: the lists and the settings to start with. ``on_brief`` are the report's that have inputs.

    Returns the caution that tells of the corrections on Reading.
    """
    sources = []
    for kind, each in pasted.items():
        add_list(draft, each)
        elsewhere = {name: item.name for name, item in on_brief.items()} if kind == "report" else {}
        own = [setting for setting in given.get(kind, Settings()).given if setting.name not in elsewhere]
        typed = [(setting.name, text_of(setting.value)) for setting in own]
        columns = _USUAL_IN_REPORTS if kind == "report" else ()
        sources.append(Source(each, _USED[kind], columns, typed, elsewhere=elsewhere))
    nothing = f"AND(NOT({HAS_REPORTS}),NOT({HAS_HOLES}))", '"Reports and Holes have no list of your own."'
    draft.check("The lists", first_of(nothing))

    reading = add_reading(draft, sources)
    for name, kinds in _SETTINGS_OF.items():
        add_settings(draft, name, [row for kind in kinds for row in reading.rows(pasted[kind])])
    refused = {
        kind: f"AND({_USED[kind]},{reading.accounts[each.name].is_refused})" for kind, each in pasted.items()
    }
    draft.name_values(
        "Whether the lists can be read",
        reports_read=f"NOT({refused['report']})",
        history_read=f"NOT(OR({refused['report']},{refused['shortages']}))",
        board_read=f"NOT(OR({refused['holes']},{refused['status']}))",
    )
    return reading.caution


def on_reports(template: str, needs: str = "TRUE") -> Call:
    """A call that takes the ``{shortages}`` where they are used."""
    with_them, without = template.format(shortages="shortages_list"), template.format(shortages='""')
    return Call(with_them, HAS_SHORTAGES, without, needs=f"AND({HAS_REPORTS},history_read,{needs})")
