"""The field workbook: a planner's own figures, worked out in ordinary formulas with nothing installed.

``start``, ``readiness_page``, ``kit_page``, ``order``   what a planner reads; ``frame`` is a page's outline
``readiness_words``, ``kit_words``      the pages' sentences
``report``, ``lists``, ``kit_inputs``   what a planner fills, and its ``sample``
``forms``, ``reading``, ``leftovers``   a form's sheet, its checks, and those for what is left of its sample
``levers``, ``demand``, ``search``      the workings, which are written in ``tables``
"""

from templates.field.kit_page import add_kit
from templates.field.readiness_page import add_readiness
from templates.field.start import add_start
from templates.field.tables import Tables
from templates.layout import look
from templates.layout.draft import Draft
from templates.layout.words import failures, first_of

_FOR_PLANNERS = ("Start", "Readiness", "Report", "Kit", "Parts", "Flying", "Order")
#: A row against a column, and a lookup of several values at once. The answers are 9 and 30.
_KNOWN_SUMS = "SUMPRODUCT(({1,2}>={1;2})*{1,4})+SUMPRODUCT(LOOKUP({1,5},{1,2},{10,20}))"
_OTHER_PROGRAM = (
    "This program does not work out these formulas rightly. Open the file in Excel or LibreOffice Calc."
)


class _FieldDraft(Draft):
    def _check_it_can_calculate(self) -> None:
        """It has no add-in to miss, and no stored answer. But it may be opened in any program."""
        verdict = first_of(*failures({f"IFERROR({_KNOWN_SUMS},0)<>39": _OTHER_PROGRAM}))
        self._add_verdict("The spreadsheet program", f"={verdict}")


def workbook() -> bytes:
    draft = _FieldDraft("Readiness and spares, with nothing installed", shared=True)
    tables = Tables()
    add_start(draft)
    add_readiness(draft, tables)
    add_kit(draft, tables)
    tables.write()
    for sheet in draft.book:
        if sheet.title not in _FOR_PLANNERS:
            sheet.sheet_properties.tabColor = look.GREY
    return draft.finish(_FOR_PLANNERS)
