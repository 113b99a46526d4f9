"""When each of the four lists is used. A sample list is never used beside the planner's own reports."""

from templates.layout.results import Call
from templates.layout.words import when
from udfs.ordinary.recipe import quoted_text

HAS_REPORTS = "reports_rows>0"
HAS_SHORTAGES = "AND(reports_rows>0,shortages_rows>0,shortages_sample=reports_sample)"
HAS_HOLES = 'AND(holes_rows>0,OR(holes_sample="no",reports_sample="yes"))'
OWN_REPORTS = 'AND(reports_rows>0,reports_sample="no")'
OWN_HOLES = 'AND(holes_rows>0,holes_sample="no")'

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


def with_shortages(template: str, needs: str = "") -> Call:
    """A call on the reports, with the ``{shortages}`` where they are used and ``{settings}`` to match."""
    shortages = f'IF({HAS_SHORTAGES},shortages_list,"")'
    settings = f"IF({HAS_SHORTAGES},history_settings,report_settings)"
    return Call(template.format(shortages=shortages, settings=settings), HAS_REPORTS, needs=needs)
