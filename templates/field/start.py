"""The sheet Start: what the workbook answers, how to use it, and what it cannot do."""

import textwrap

from openpyxl.formatting.rule import FormulaRule

from templates.layout import look
from templates.layout.draft import Draft
from templates.layout.page import TWO_LINES
from templates.layout.paper import BROOKS, HOOVER
from templates.layout.start import credit

_WIDTHS = (30, 52, 76)
_LINE = 140  # The letters of a note that the last two columns hold.
_ABOUT = (
    "It works out your own figures in ordinary formulas. "
    "It has no macro, no link and no add-in, and sends nothing anywhere."
)
_JOBS = (
    (
        "What does our readiness goal take?",
        "Fill Report with your months. Type the goal on Readiness, and print that page.",
        "readiness",
    ),
    (
        "Which spares does a deployment need?",
        "Fill Parts and Flying. Type the order on Kit. Print Kit and Order.",
        "kit",
    ),
)
_NOTES = {
    "If you cannot type": (
        "A preview, or Excel's Protected View, shows the answers as they were last saved. "
        "Save the file, open it, and click Enable Editing."
    ),
    "To replace the sample": (
        "On a sheet with a yellow tab, select the yellow cells and press Delete. "
        "Put your columns in the order of its headers. "
        "Copy your rows without their header, and use Paste Special, Values. "
        "You may leave the other question's sample as it is."
    ),
    "If a page shows no figure": (
        "It names the cause, and the form marks each faulty row. "
        "If nothing follows an edit, calculation is set to manual: press F9."
    ),
    "What needs the add-in": (
        "Demand histories, supply logs, base repair, budgets, longer lists, a proof that a kit is cheapest, "
        "your own shortages, and today's moves. "
        "Someone with Python can install Cannibal, fill deployment.xlsx or squadron.xlsx, and mail you a "
        "copy that needs nothing."
    ),
    "For an auditor": (
        "The grey tabs are the workings. A line over each table says what it does. For readiness, read "
        "ReadReport and Levers. For the kit, read ReadParts, ReadFlying, Aircraft, Hours, Demand, Gain, and "
        "then Search with Value and Kits."
    ),
    "Key": "Blue on yellow is an input. Bold on green is an answer. A failed check is red, and says NOT OK.",
}


def add_start(draft: Draft) -> None:
    page = draft.page("Start", _WIDTHS, draft.title, _ABOUT)
    page.row += 1
    page.heading(["Your question", "What to do", "The answer now"], [look.WORDS] * 3)
    for question, how, key in _JOBS:
        answer = f'={key}_headline&" "&IF({key}_shown,{key}_doubt,{key}_check)'
        asked, _, answered = page.record([question, how, answer], [look.WORDS] * 3)
        asked.font = answered.font = look.STRONG
        answered.fill = look.ANSWER_FILL
        page.sheet.row_dimensions[asked.row].height = 2.5 * TWO_LINES
        failed = FormulaRule(formula=[f"NOT({key}_shown)"], fill=look.DOWN_FILL)
        page.sheet.conditional_formatting.add(answered.coordinate, failed)
    page.row += 1
    for label, note in _NOTES.items():
        page.put(page.row, 1, label, font=look.STRONG)
        for line in textwrap.wrap(note, _LINE):
            page.put(page.row, 2, line)
            page.row += 1
    page.row += 1
    page.lines(credit(f"{HOOVER}; {BROOKS}"))
