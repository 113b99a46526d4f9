"""The sheet Warnings: each failed check, and then each caution, with no gaps between them.

A cell that is not merged cannot wrap across the page, so a long one is cut into two lines by formula.
"""

from collections.abc import Sequence

from openpyxl.utils import get_column_letter

from cannibal_hosts.files.xlsx.areas import Area
from templates.layout import look
from templates.layout.draft import Draft
from templates.layout.fields import Input
from templates.layout.results import Call, add_table
from templates.layout.words import when
from udfs.ordinary.recipe import quoted_text

_MOST_FAILURES = 10  # The sheet Checks has any others.
_LINES, _LINE_HEIGHT = 50, 12.5
_LONGEST_LINE, _LONGEST_WORD = 220, 20  # In letters, across the page.
_TELLING = 100  # So many letters tell one warning from another.
_HEADERS = ("As given", "Caution", "First line's length", "Its line", "Lines so far")


def add_warnings(draft: Draft, cautions: Sequence[str], settings: Sequence[Input]) -> list[str]:
    """Returns the references of its lines. Defines ``caution_count``, and the checks' ``failure_lines``."""
    failures = [
        f'"Failed check: "&INDEX(check_verdicts,MATCH({number},check_tally,0))'
        for number in range(1, _MOST_FAILURES + 1)
    ]
    _list_texts(draft, [*failures, *cautions], settings)
    page = draft.page(
        "Warnings", [look.SCREEN_WIDTH], "Warnings", "What to know before relying on the answer."
    )
    page.sheet.page_setup.fitToHeight = 1
    lines = []
    for line in range(1, _LINES + 1):
        (first, first_length), (second, second_length) = _starting_on(line), _starting_on(line - 1)
        rest = f'IFERROR(IF(LEN({second})>{second_length}," "&MID({second},{second_length}+1,999),""),"")'
        text = f"=IFERROR(LEFT({first},{first_length}),{rest if line > 1 else quoted_text('None.')})"
        page.put(page.row, 1, text, font=look.sized(look.TEXT, 9))
        lines.append(page.cell_reference(page.row, 1))
        page.sheet.row_dimensions[page.row].height = _LINE_HEIGHT
        page.row += 1
    return lines


def function_warnings(draft: Draft, label: str, call: Call, room: int) -> list[str]:
    """The rows of a function that lists warnings, as cautions."""
    table = add_table(draft, label, call, call.columns, room)
    cells = [table.cell("Warning", row) for row in range(1, room + 1)]
    return [when(f'{cell}<>"none"', cell) for cell in cells]


def _starting_on(line: int) -> tuple[str, str]:
    """The text that starts on this line, and the length of its first line. Errors where none does."""
    row = f"MATCH({line},caution_starts,0)"
    return f"INDEX(caution_texts,{row})", f"INDEX(caution_lengths,{row})"


def _list_texts(draft: Draft, texts: Sequence[str], settings: Sequence[Input]) -> None:
    page, left = draft.aside("For the sheet Warnings", [30, 30, 12, 12, 12])
    styles = [look.WORDS, look.WORDS, *[look.COUNT] * 3]
    page.heading(_HEADERS, styles, left)
    top = page.row
    letters = [get_column_letter(left + offset) for offset in range(len(_HEADERS))]
    failures = Area.at((top, left), _MOST_FAILURES, 1).absolute
    for row, text in enumerate(texts, top):
        given, worded, length, _, _ = (f"{letter}{row}" for letter in letters)
        before = f"N({letters[-1]}{row - 1})"
        # A function's warning may repeat a doubt that has failed a check.
        told = f"SUMPRODUCT(--ISNUMBER(FIND(LEFT({given},{_TELLING}),{failures})))>0"
        shown = f'IF({told},"",{given})' if row - top >= _MOST_FAILURES else given
        cut = f'FIND(" ",{worded}&" ",{_LONGEST_LINE - _LONGEST_WORD})-1'
        formulas = [
            f'IFERROR({text},"")',
            f'IF({given}="","",{_with_labels(shown, settings)})',
            f"IF(LEN({worded})>{_LONGEST_LINE},{cut},LEN({worded}))",
            f'IF({worded}="","",{before}+1)',
            f'{before}+IF({worded}="",0,IF(LEN({worded})>{length},2,1))',
        ]
        for column, (formula, style) in enumerate(zip(formulas, styles, strict=True), left):
            page.put(row, column, f"={formula}", style)
    for column, name in enumerate(("texts", "lengths", "starts"), left + 1):
        page.define(f"caution_{name}", page.reference(Area.at((top, column), len(texts), 1)))
    starts = page.reference(Area(top + _MOST_FAILURES, left + 3, top + len(texts) - 1, left + 3))
    page.define("caution_count", f"COUNT({starts})")
    page.define("failure_lines", page.cell_reference(top + _MOST_FAILURES - 1, left + len(_HEADERS) - 1))


def _with_labels(text: str, settings: Sequence[Input]) -> str:
    """The longest names go first, since one may hold another."""
    for item in sorted(settings, key=lambda item: -len(item.name)):
        label = f'"{item.label}"'
        text = f"SUBSTITUTE({text},{quoted_text(item.name)},{quoted_text(label)})"
    return text
