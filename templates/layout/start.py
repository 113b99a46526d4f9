"""The opening sheet of a workbook that checks a paper: answers and inputs, with a chart beside them."""

from dataclasses import dataclass

from cannibal_core import __version__
from cannibal_hosts.files.xlsx.areas import Area
from templates.layout import charts, look
from templates.layout.draft import Draft
from templates.layout.page import Page
from templates.layout.words import ALL_WELL

KEY = (
    "Key: blue on yellow, or blue in a list, is an input. Bold on green is an answer. A failed check is red."
)
WIDTHS = (35, 12, 19, 42, 1)
_CHECK_ROW, _FIRST_ROW = 6, 7


@dataclass(frozen=True)
class Opening:
    """What a first sheet says of its workbook. ``how`` is for the edition that has the add-in."""

    question: str
    how: str
    source: str


def credit(source: str) -> str:
    """``cannibal check`` reads a workbook's version from this line."""
    return f"Source: {source}. Cannibal {__version__}."


def name_notice(page: Page, row: int, column: int) -> None:
    """An empty cell, in which ``cannibal freeze`` and ``cannibal share`` say what they made of the copy."""
    cell = page.put(row, column, None, font=look.NOTICE)
    page.name_cell("notice", cell)
    page.name_cell("copy_status", cell)


def add_start(draft: Draft, opening: Opening) -> Page:
    page = draft.page("Start", WIDTHS, draft.title)
    page.check_row = None
    name_notice(page, 2, 1)
    page.put(1, 3, opening.question, font=look.STRONG)
    page.row = 3
    shared_how = "Change the yellow cells. The sheet About this copy says which answers follow them."
    page.lines(shared_how if draft.shared else opening.how, KEY, credit(opening.source))
    page.define("invitation", page.reference(Area(3, 1, 4, 1)))  # A frozen copy drops these two lines.
    master = page.put(_CHECK_ROW, 1, None, font=look.PASSED)
    draft.put_on_opening(page, master, '"Master check: "&master_check', '"Master check: "&add_in_check')
    page.alarm(master, ALL_WELL)
    page.row = _FIRST_ROW
    return page


def chart_place(start: Page) -> Area:
    return charts.beside(start, _FIRST_ROW)
