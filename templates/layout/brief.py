"""A commander's brief: one page, and one 1366 x 768 screen.

    how to use it, and the key, which are not printed
    title                      marking                   master check
    the period of the data     unit                      date
    the answer, as a sentence
    inputs and assumptions     chart                     the things that matter most
    the warnings, the first five of which end the screen
    three more panels, which fill the page

No cell of it ever shows an error. What cannot be worked out is blank, and a warning says why.
"""

import datetime
from collections.abc import Mapping, Sequence
from dataclasses import replace

from openpyxl.formatting.rule import FormulaRule
from openpyxl.styles import Font
from openpyxl.utils.datetime import to_excel
from openpyxl.worksheet.protection import SheetProtection

from cannibal_hosts.files.xlsx.areas import Area
from templates.layout import look
from templates.layout.draft import Draft
from templates.layout.fields import YES_NO, Input
from templates.layout.one_page import (
    GAP_HEIGHT,
    HEADLINE_ROW,
    HOW_ROW,
    LINE_HEIGHT,
    NOTICE_ROW,
    PANEL_TOP,
    TITLE_ROW,
    UNIT_ROW,
    WARNINGS_ROW,
    OnePage,
    as_they_came,
    guarded,
    head_inputs,
    labels_where,
)
from templates.layout.start import Opening, credit, name_notice
from templates.layout.warnings import add_warnings
from templates.layout.words import ALL_WELL, OK, day, first_of, sentence
from udfs.ordinary.recipe import quoted_text

TOP_TEN = 10
_LEFT_WIDTHS, _MIDDLE_WIDTHS = (23, 10, 20), (25, 9, 9, 9)
_WARNING_LINES, _BELOW_LINES = 10, 11
_BELOW_TOP = WARNINGS_ROW + _WARNING_LINES + 1
_BELOW = range(_BELOW_TOP, _BELOW_TOP + _BELOW_LINES)
_HEIGHTS = {
    HOW_ROW: 13,
    **dict.fromkeys([NOTICE_ROW, *range(WARNINGS_ROW + 1, _BELOW_TOP)], LINE_HEIGHT),
    **dict.fromkeys([PANEL_TOP - 1, WARNINGS_ROW - 1, _BELOW.stop], GAP_HEIGHT),
}
_NOT_STORED = (
    "This copy holds no answer for these inputs. Undo your change, or ask the sender for a new copy."
)
_NO_ADD_IN = "This workbook cannot calculate here. The figures below do not follow any change."
_NO_ANSWER = "There is no answer for these inputs. The warnings below say why."
_UNEXPLAINED = "The answer cannot be worked out. Look for an input that is blank, or is not a number."
_SAMPLE_DATE = "The Date is still the sample's. Type the day of your brief, or clear it."

_MARKING, _UNIT, _DATE = head_inputs("brief")
_UNIT = replace(_UNIT, value="Sample squadron")
_DATE = replace(_DATE, value=to_excel(datetime.date(2026, 1, 5)))
_CONFIRMED = Input(
    "Keep the sample's figures?",
    "samples_confirmed",
    "no",
    "",
    "Say yes once you have looked at each figure that the sample left, and it is right for you too.",
    YES_NO,
)
_STILL_SAMPLE = (
    "These are still the sample's: {samples_left}. "
    f'Replace each, or say yes to "{_CONFIRMED.label}" at the top of Brief.'
)


class Brief(OnePage):
    """The widths are those of the panels' columns. Without ``sample``, the unit and date start blank."""

    def __init__(
        self,
        draft: Draft,
        opening: Opening,
        right_widths: Sequence[float],
        *,
        left_widths: Sequence[float] = _LEFT_WIDTHS,
        middle_widths: Sequence[float] = _MIDDLE_WIDTHS,
        sample: bool,
    ) -> None:
        super().__init__(draft, "Brief", draft.title, (left_widths, middle_widths, right_widths), _BELOW)
        self._headline = '""'
        self._add_head(opening, sample=sample)
        self._add_foot(f"{opening.question} {credit(opening.source)}", _MARKING)
        self._fit_one_page(_HEIGHTS)
        # With no password. A figure typed beside its cell, or over an answer, would pass unseen.
        self.page.sheet.protection = SheetProtection(sheet=True, formatColumns=False, formatRows=False)

    def _add_head(self, opening: Opening, *, sample: bool) -> None:
        page, middle = self.page, self.chart_place
        page.name_cell("invitation", self._add_title(opening.how))  # A frozen copy drops this.
        name_notice(page, NOTICE_ROW, 1)
        for item, row, label_column, column in (
            (_MARKING, TITLE_ROW, middle.left - 2, middle.left),
            (_UNIT, UNIT_ROW, middle.left - 2, middle.left),
            (_DATE, UNIT_ROW, middle.right, middle.right + 2),
        ):
            self._add_input(item if sample else replace(item, value=None), row, label_column, column)
        dated = f"IF(ISNUMBER(brief_date),{day('brief_date')},brief_date)"
        self._draft.caption = f'brief_marking&" "&brief_unit&" "&{dated}&IF(brief_date="","",".")'

        self._master = page.put(TITLE_ROW, len(page.widths), None, look.ANY, look.PASSED)
        verdict = f'IF(master_check={OK},"{ALL_WELL}","Master check: NOT OK. Read the warnings below.")'
        self._draft.put_on_opening(page, self._master, verdict, '"Master check: NOT OK"')
        page.alarm(self._master, ALL_WELL)

    def set_date(self, date: datetime.date) -> None:
        self.page.sheet.cell(UNIT_ROW, self.chart_place.right + 2).value = to_excel(date)

    def cover(self, period: str) -> None:
        """Name the period of the data, which this formula gives as text."""
        self.page.put(UNIT_ROW, 1, guarded(f'="Data: "&{period}'), font=look.sized(look.TEXT, 10))

    def check_samples(self, is_own: str, inputs: Sequence[Input], others: Mapping[str, str]) -> None:
        """While the formula ``is_own`` holds, an input that still has the sample's value fails a check.

        ``others`` are the labels of further things, and the formulas that hold while they are the sample's.
        """
        last = len(self.page.widths)
        self._add_input(_CONFIRMED, HOW_ROW, last - 1, last)
        unchanged = as_they_came([*inputs, _UNIT, _DATE]) | dict(others)
        self._draft.name_values("The sample's figures", samples_left=labels_where(unchanged))
        left_over = f'AND({is_own},samples_left<>"",samples_confirmed<>"yes")', sentence(_STILL_SAMPLE)
        old_date = f"AND({is_own},{unchanged[_DATE.label]})", quoted_text(_SAMPLE_DATE)
        self._draft.check("The sample's figures", first_of(left_over, old_date))

    def say(self, headline: str, support: str) -> None:
        """The answer as a sentence, and one more in support. Each is a formula that fails without one."""
        self._headline = headline
        otherwise = quoted_text(_NO_ANSWER)
        if self._draft.shared:
            otherwise = f"IF(copy_check={OK},{otherwise},{quoted_text(_NOT_STORED)})"
        first = self.page.put(HEADLINE_ROW, 1, None, font=look.sized(look.STRONG, 14))
        self._draft.put_on_opening(
            self.page, first, f"IFERROR({headline},{otherwise})", quoted_text(_NO_ADD_IN)
        )
        second = self.page.put(HEADLINE_ROW + 1, 1, None)
        self._draft.put_on_opening(self.page, second, f'IFERROR({support},"")', "add_in_check")
        self.page.name_cell("headline", first)
        self.page.name_cell("subhead", second)
        master = Area.at((self._master.row, self._master.column)).absolute
        self._add_band(f'{master}<>"{ALL_WELL}"')

    def warn(self, cautions: Sequence[str], settings: Sequence[Input]) -> None:
        """List the failed checks, and then these formulas' texts. One that gives empty text is left out.

        The functions' messages call the ``settings`` by their names, which give way to their labels here.
        This comes after every check.
        """
        draft, page = self._draft, self.page
        unexplained = f"AND({draft.failures_so_far}=0,ISERROR({self._headline}))"
        draft.check("There is an answer", first_of((unexplained, quoted_text(_UNEXPLAINED))))
        lines = add_warnings(draft, cautions, settings)
        self._add_heading(WARNINGS_ROW, "Warnings")
        for line in range(1, _WARNING_LINES + 1):
            text = lines[line - 1]
            if line == _WARNING_LINES:
                text = f'IF({lines[line]}="",{text},"There are more. The sheet Warnings has them all.")'
            cell = page.put(WARNINGS_ROW + line, 1, f"={text}", font=look.sized(look.TEXT, 9))
            failed = FormulaRule(formula=[f"{line}<=failure_lines"], font=Font(color=look.RED))
            page.sheet.conditional_formatting.add(cell.coordinate, failed)
