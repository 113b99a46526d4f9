"""The four lists, how they are read, and when each is used: never a sample beside a planner's own."""

from collections.abc import Mapping

from templates.layout.corrections import Source
from templates.layout.draft import Draft
from templates.layout.lists import PastedList, add_list
from templates.layout.reading import add_reading
from templates.layout.results import Call
from templates.layout.settings import add_settings
from templates.layout.words import first_of, when
from templates.samples.squadron_lists import HOLES, REPORTS, SHORTAGES, STATUS
from udfs.cells import text_of
from udfs.ordinary.recipe import quoted_text
from udfs.reading.table.settings import Settings

SAMPLES = {pasted.kind: pasted for pasted in (REPORTS, SHORTAGES, HOLES, STATUS)}

OWN_REPORTS = 'AND(reports_rows>0,reports_sample="no")'
OWN_HOLES = 'AND(holes_rows>0,holes_sample="no")'
HAS_REPORTS, HAS_SHORTAGES, HAS_HOLES = "has_reports", "has_shortages", "has_holes"
_HAS = {
    HAS_REPORTS: f'AND(reports_rows>0,OR(reports_sample="no",NOT({OWN_HOLES})))',
    HAS_SHORTAGES: f"AND({HAS_REPORTS},shortages_rows>0,shortages_sample=reports_sample)",
    HAS_HOLES: 'AND(holes_rows>0,OR(holes_sample="no",reports_sample="yes"))',
}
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

_UNUSED = "{} still has the made-up sample, which is not used."
_TEXTS = {
    f'AND({HAS_REPORTS},reports_sample="yes")': (
        'The lists are a made-up sample. Reports counts as one while it begins "Sample squadron".'
    ),
    f'AND(reports_sample="yes",NOT({HAS_REPORTS}))': _UNUSED.format("Reports"),
    f'AND(shortages_rows>0,shortages_sample="no",NOT({HAS_SHORTAGES}))': (
        "The list on Shortages is not used, since Reports has no reports of your own."
    ),
    f'AND(shortages_sample="yes",{OWN_REPORTS})': _UNUSED.format("Shortages"),
    'AND(holes_sample="yes",reports_sample="no")': "Holes still has the made-up sample: no moves are shown.",
}
CAUTIONS = [when(condition, quoted_text(text)) for condition, text in _TEXTS.items()]


def add_lists(
    draft: Draft,
    pasted: Mapping[str, PastedList],
    given: Mapping[str, Settings],
    on_brief: Mapping[str, Mapping[str, str]],
) -> str:
    """By kind: the lists, the settings to start with, and the formulas of those that are typed on Brief.

    Returns the caution that tells of the corrections on Reading.
    """
    sources = []
    for kind, each in pasted.items():
        add_list(draft, each)
        if each.sample:
            _check_not_lengthened(draft, each)
        elsewhere = on_brief.get(kind, {})
        own = [setting for setting in given.get(kind, Settings()).given if setting.name not in elsewhere]
        typed = [(setting.name, text_of(setting.value)) for setting in own]
        columns = _USUAL_IN_REPORTS if kind == "report" else ()
        sources.append(Source(each, _USED[kind], columns, typed, elsewhere=elsewhere))
    draft.name_values("Which lists are used", **_HAS)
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


def _check_not_lengthened(draft: Draft, sample: PastedList) -> None:
    added = f'AND({sample.name}_sample="yes",{sample.name}_rows>={len(sample.rows)})'
    message = (
        f"{sample.sheet} has rows of your own under the sample's. Clear the sheet, and paste your list alone."
    )
    draft.check(f"The sample on {sample.sheet}", first_of((added, quoted_text(message))))


def on_reports(template: str, needs: str = "TRUE") -> Call:
    """A call that takes the ``{shortages}`` where they are used."""
    with_them, without = template.format(shortages="shortages_list"), template.format(shortages='""')
    return Call(with_them, HAS_SHORTAGES, without, needs=f"AND({HAS_REPORTS},history_read,{needs})")
