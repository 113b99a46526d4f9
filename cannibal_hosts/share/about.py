"""The note in a shared copy: what follows an edit, why an answer shows #N/A, and what to do about it."""

import math
from collections.abc import Mapping, Sequence

from cannibal_hosts.files.xlsx.areas import Area
from cannibal_hosts.files.xlsx.book import Book
from cannibal_hosts.files.xlsx.package import child, remove
from cannibal_hosts.files.xlsx.results import label
from cannibal_hosts.formulas.names import Names
from cannibal_hosts.formulas.references import split_owner
from cannibal_hosts.formulas.tokens import tokens
from cannibal_hosts.share.new_sheet import Calculated, NewSheet
from cannibal_hosts.share.styles import Styles
from cannibal_hosts.share.varying import Varied, shown
from cannibal_hosts.share.watches import Watch
from udfs.ordinary.recipe import quoted_text

SHEET = "About this copy"
#: A cell of the first name gets a sentence on the copy's state. One of the second gets OK or that sentence.
_STATUS_NAME, _CHECK_NAME = "copy_status", "copy_check"

_WIDTH, _LINE_HEIGHT = 100, 15.5  # Of the column of text, in characters and points.
_MOST_LINES, _MARGIN = 20, 4  # Of one row. The margin is in points.
_CHANGED, _AS_STORED, _NOT_STORED = "changed", "as stored", "not stored"
_ON_HIDDEN = "Cells of a hidden sheet"
_STALE = (
    "An input has changed, so stored answers show #N/A. Undo the edit, or ask the sender to calculate it "
    "with the Cannibal add-in."
)
_ALL_LIVE = "Shared copy: every answer follows its inputs, with nothing installed."
_STORED = "Shared copy: its stored answers hold for these inputs only."
_VARIED = "Shared copy: its stored answers follow the drop-down lists, and no other edit."

_INTRODUCTION = (
    "This copy needs no add-in and no macros. Where one of Cannibal's functions has an ordinary formula, "
    "the copy holds that, and the answer follows any edit. It cannot read a number stored as text."
)
_ABOUT_STORED = (
    "The other answers take a search or a simulation. They were calculated when the copy was "
    "made, and are stored with the inputs that they belong to."
)
_WHY = (
    "A stored answer shows #N/A as soon as one of its inputs differs from those that it was stored for. The "
    "old figure would be wrong, so it is not shown."
)
_ALSO = (
    "An answer shows #N/A if its formula needs the hidden sheet Workings and is copied to another cell, "
    "or if a table's headers or layout have changed. Do not copy such a formula to another sheet: there it "
    "would still follow the inputs of the first."
)
_REMEDY = (
    "Undo the edit (Ctrl+Z), or open the copy again as it was sent. For other inputs, ask the sender to "
    "change the original workbook, which needs the Cannibal add-in, and to run cannibal share again."
)


def add_about(
    book: Book,
    styles: Styles,
    varied: Sequence[Varied],
    answers: Mapping[str, str],
    watches: Mapping[str, Watch],
) -> None:
    """``answers`` has, for each formula with stored answers, the cell that is TRUE while it lacks one."""
    sheet = NewSheet(book, SHEET, (_WIDTH, 14))

    def paragraph(text: str) -> None:
        sheet.row([text], styles.paragraph, _height(text))

    def heading(*texts: str) -> None:
        sheet.row()
        sheet.row(texts, styles.heading)

    sheet.row([SHEET], styles.title, 2 * _LINE_HEIGHT)
    state_row = sheet.reserve()  # It reads the list of answers, which stands at the end.
    sheet.row()
    paragraph(_INTRODUCTION)
    if answers:
        paragraph(_ABOUT_STORED)
    heading("Why an answer shows #N/A")
    if answers:
        paragraph(_WHY)
    paragraph(_ALSO)
    heading("What to do")
    paragraph(_REMEDY)
    if varied:
        heading("Inputs with a drop-down list")
    for cell in varied:
        name = label(cell.where) if "!" in cell.name else f"{cell.name} ({label(cell.where)})"
        choices = ", ".join(map(shown, cell.values))
        paragraph(_ON_HIDDEN if cell.where[0] in book.hidden_sheets else f"{name}: {choices}")
    printed_rows = sheet.next_row - 1
    if watches:
        heading("What the stored answers read", "Now")
    for text, watch in watches.items():
        state = Calculated(f'IF({watch.any_version},"{_AS_STORED}","{_CHANGED}")')
        sheet.row([_unless_hidden(book, text).replace("$", "")[: 2 * _WIDTH], state], styles.paragraph)

    good = _VARIED if varied and answers else _STORED if answers else _ALL_LIVE
    status, check = quoted_text(good), '"OK"'
    if answers:
        heading("Formulas with stored answers", "Now")
        rows = [
            sheet.row(
                [_unless_hidden(book, name), Calculated(f'IF({missing},"{_NOT_STORED}","{_AS_STORED}")')],
                styles.paragraph,
            )
            for name, missing in answers.items()
        ]
        states = sheet.reference(Area(rows[0], 2, rows[-1], 2))
        all_stored = f'COUNTIF({states},"{_AS_STORED}")={len(rows)}'
        status, check = (f"IF({all_stored},{text},{quoted_text(_STALE)})" for text in (status, check))
    sheet.fill(state_row, [Calculated(status)], styles.heading, _height(_STALE))
    sheet.attach(printed_rows=printed_rows)
    _fill_named(book, _STATUS_NAME, status)
    _fill_named(book, _CHECK_NAME, check)


def is_made_for_sharing(book: Book) -> bool:
    return Names(book).named_cells(_CHECK_NAME) is not None


def shows_state(book: Book) -> bool:
    """Whether the workbook has a cell of its own for the copy's state."""
    return any(map(Names(book).named_cells, (_STATUS_NAME, _CHECK_NAME)))


def _unless_hidden(book: Book, formula: str) -> str:
    named = (book.sheet_named(split_owner(token.owner)[0]) for token in tokens(formula) if token.owner)
    return _ON_HIDDEN if any(sheet and sheet.name in book.hidden_sheets for sheet in named) else formula


def _fill_named(book: Book, name: str, formula: str) -> None:
    if found := Names(book).named_cells(name):
        sheet, place = book.sheets[found[0]], found[1][:2]
        sheet.store(place, None)
        cell = sheet.cell(place)
        remove(cell.find("{*}f"))
        cell.insert(0, element := child(cell, "f"))
        element.text = formula


def _height(text: str) -> float:
    return min(math.ceil(len(text) / _WIDTH), _MOST_LINES) * _LINE_HEIGHT + _MARGIN
