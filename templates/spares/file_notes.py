"""The sheet File: warnings about the planner's file that the workbook could not give again.

The sheet Parts holds the table as it was read: a log as its months, and a list without its totals. What was
doubtful on the way there, such as a last month that looks incomplete, would otherwise be lost.
"""

from cannibal_core.notices import Gravity
from templates.layout import look
from templates.layout.draft import Draft
from templates.layout.lists import PastedList
from templates.layout.page import TWO_LINES, write_text
from templates.layout.words import first_of, sentence
from templates.spares.parts import reading_settings
from udfs.cells import to_grid
from udfs.reading.kit_input import PartsInput, read_parts

_DOUBT = "In the file: {note} Run the command again with that setting, or clear this doubt on the sheet File."


def add_file_notes(draft: Draft, read: PartsInput, parts: PastedList) -> list[str]:
    """Returns the references of the warnings. With none, there is no sheet. A doubt fails a check."""
    if not read.notes:
        return []
    scenario = [[name, value] for name, value in {**read.typed, **reading_settings(read)}.items()]
    given_again = read_parts(to_grid([list(row) for row in parts.rows]), scenario or None).notes
    lost = [warning for warning in read.warnings if warning.text not in given_again]
    if not lost:
        return []
    page = draft.page(
        "File",
        [look.SCREEN_WIDTH],
        "Warnings about the file that this workbook was built from",
        "Clear one once it no longer holds.",
    )
    references = []
    for warning in lost:
        (cell,) = page.record([None], [look.WORDS])
        write_text(cell, warning.text)
        page.sheet.row_dimensions[cell.row].height = TWO_LINES
        references.append(note := page.cell_reference(cell.row, cell.column))
        if warning.gravity is Gravity.DOUBT:
            verdict = sentence(_DOUBT, note=note)
            draft.check("A doubt about the file", first_of((f'{note}<>""', verdict)))
    return references
