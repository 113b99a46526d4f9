"""The sheet File: warnings about the planner's file that the workbook could not give again.

The sheet Parts holds the table as it was read: a log as its months, and a list without its totals. What was
doubtful on the way there, such as a last month that looks incomplete, would otherwise be lost.
"""

from templates.layout import look
from templates.layout.draft import Draft
from templates.layout.lists import PastedList
from templates.layout.page import TWO_LINES, write_text
from templates.spares.settings import settings
from udfs.cells import to_grid
from udfs.reading.kit_input import PartsInput, read_parts


def add_file_notes(draft: Draft, read: PartsInput, parts: PastedList) -> list[str]:
    """Returns the references of the warnings. With none, there is no sheet."""
    if not read.notes:
        return []
    scenario = [[item.name, item.value] for item in settings(read, read.settings)]
    given_again = read_parts(
        to_grid([list(row) for row in parts.rows]), to_grid(scenario) if scenario else None
    ).notes
    lost = [note for note in read.notes if note not in given_again]
    if not lost:
        return []
    page = draft.page(
        "File",
        [look.SCREEN_WIDTH],
        "Warnings about the file that this workbook was built from",
        "Clear one once it no longer holds.",
    )
    references = []
    for note in lost:
        (cell,) = page.record([None], [look.WORDS])
        write_text(cell, note)
        page.sheet.row_dimensions[cell.row].height = TWO_LINES
        references.append(page.cell_reference(cell.row, cell.column))
    return references
