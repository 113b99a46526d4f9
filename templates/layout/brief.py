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

from openpyxl.cell import Cell
from openpyxl.formatting.rule import FormulaRule
from openpyxl.styles import Font, PatternFill
from openpyxl.utils.datetime import to_excel
from openpyxl.worksheet.protection import SheetProtection

from cannibal_hosts.files.xlsx.areas import Area
from templates.layout import look
from templates.layout.draft import Draft
from templates.layout.fields import DAY, SHORT_TEXT, YES_NO, Input
from templates.layout.page import Page
from templates.layout.start import Opening, credit, name_notice
from templates.layout.warnings import add_warnings
from templates.layout.words import OK, day, first_of, literal, sentence, when
from udfs.ordinary.recipe import quoted_text

TOP_TEN = 10
_LEFT_WIDTHS, _MIDDLE_WIDTHS, _GAP = (23, 10, 20), (25, 9, 9, 9), 1
_HOW_ROW, _TITLE_ROW, _UNIT_ROW, _NOTICE_ROW, _HEADLINE_ROW = range(1, 6)
_PANEL_TOP, _PANEL_ROWS = _HEADLINE_ROW + 3, 16
_WARNINGS_ROW, _WARNING_LINES = _PANEL_TOP + _PANEL_ROWS + 1, 10
_BELOW_TOP, _BELOW_ROWS = _WARNINGS_ROW + _WARNING_LINES + 1, 11
_FOOT_ROW = _BELOW_TOP + _BELOW_ROWS + 1
#: In points. The rows that are left out belong to panels.
_HEIGHTS = {
    _HOW_ROW: 13,
    _TITLE_ROW: 22,
    _NOTICE_ROW: 12.5,
    _HEADLINE_ROW: 21,
    _HEADLINE_ROW + 1: 16,
    **dict.fromkeys([_PANEL_TOP - 1, _WARNINGS_ROW - 1, _FOOT_ROW - 1], 3),
    **dict.fromkeys(range(_WARNINGS_ROW + 1, _BELOW_TOP), 12.5),
}
_PANEL_HEIGHT = 14.25
_KEY = "Blue on yellow is an input."
_NOT_STORED = (
    "This copy holds no answer for these inputs. Undo your change, or ask the sender for a new copy."
)
_NO_ADD_IN = "This workbook cannot calculate here. The figures below do not follow any change."
_NO_ANSWER = "There is no answer for these inputs. The warnings below say why."
_UNEXPLAINED = "The answer cannot be worked out. Look for an input that is blank, or is not a number."
_STILL_SAMPLE = (
    'These are still the sample\'s: {names}. Replace each, or say yes to "{question}" at the top of Brief.'
)
_SAMPLE_DATE = "The Date is still the sample's. Type the day of your brief, or clear it."

_MARKING = Input("Marking", "brief_marking", None, "", "It heads and ends the printed page.", SHORT_TEXT)
_UNIT = Input("Unit", "brief_unit", "Sample squadron", "", "Whose brief this is.", SHORT_TEXT)
_DATE = Input(
    "Date", "brief_date", to_excel(datetime.date(2026, 1, 5)), "", "The day of the brief.", DAY, look.DATE
)
_CONFIRMED = Input(
    "Keep the sample's figures?",
    "samples_confirmed",
    "no",
    "",
    "Say yes once you have looked at each figure that the sample left, and it is right for you too.",
    YES_NO,
)


class Panel:
    """Rows of small tables, which fill an area from its top."""

    def __init__(self, page: Page, area: Area) -> None:
        self._page = page
        self._area = area
        self._columns = area.shape[1]
        self._row = area.top

    def heading(self, *labels: str | None, words: int = 1) -> None:
        """The first ``words`` labels are set left. Blank ones let the label before them run on."""
        padded = [*labels, *[None] * (self._columns - len(labels))]
        styles = [look.WORDS if position < words else look.ANY for position in range(self._columns)]
        for cell in self._next_row(padded, styles):
            cell.font = look.sized(look.HEADING, 10)
            cell.fill = look.HEADING_FILL

    def record(self, values: Sequence[str | None], styles: Sequence[str]) -> list[Cell]:
        """A value that begins with an equals sign is a formula."""
        cells = self._next_row([_guarded(value) for value in values], styles)
        for cell, style in zip(cells, styles, strict=True):
            cell.border = look.RULE
            cell.alignment = look.SHRUNK if style == look.WORDS else look.SHRUNK_RIGHT
        return cells

    def spanning(self, label: str, values: Sequence[str], styles: Sequence[str]) -> None:
        """A row whose label runs on over the empty cells before its values."""
        gap = self._columns - 1 - len(values)
        first, *_ = self.record([label, *[None] * gap, *values], [*[look.WORDS] * (1 + gap), *styles])
        first.alignment = look.LEFT

    def figure(self, label: str, formula: str | None, unit: str, style: str = look.ANY) -> Cell:
        """A row of label, value and unit. Returns the value's cell."""
        value = f"={formula}" if formula else None
        rest = [None] * (self._columns - 3)
        styles = [look.WORDS, style, look.WORDS, *[look.ANY] * len(rest)]
        _, cell, beside, *_ = self.record([label, value, unit, *rest], styles)
        beside.font = look.sized(look.NOTE, 9)
        if rest:  # The unit runs on over them.
            beside.alignment = look.LEFT
        return cell

    def answer(self, label: str, formula: str, unit: str, style: str = look.ANY) -> None:
        cell = self.figure(label, formula, unit, style)
        cell.font = look.sized(look.STRONG, 10)
        cell.fill = look.ANSWER_FILL

    def input(self, item: Input) -> None:
        """Its note shows while it is selected."""
        cell = self.figure(item.label, None, item.unit, item.style)
        self._page.fill_input(cell, item, prompt=item.note)
        cell.font = look.sized(look.INPUT, 10)

    def _next_row(self, values: Sequence[str | None], styles: Sequence[str]) -> list[Cell]:
        assert self._row <= self._area.bottom, "the panel is full"
        pairs = enumerate(zip(values, styles, strict=True), self._area.left)
        font = look.sized(look.TEXT, 10)
        cells = [self._page.put(self._row, column, value, style, font) for column, (value, style) in pairs]
        self._row += 1
        return cells


class Brief:
    """The widths are those of the panels' columns. Without ``sample``, the unit and date start blank."""

    def __init__(
        self,
        draft: Draft,
        opening: Opening,
        right_widths: Sequence[float],
        *,
        left_widths: Sequence[float] = _LEFT_WIDTHS,
        middle_widths: Sequence[float] = _MIDDLE_WIDTHS,
        sample: bool = True,
    ) -> None:
        self._draft = draft
        self._headline = '""'
        self.page = page = draft.page("Brief", [*left_widths, _GAP, *middle_widths, _GAP, *right_widths])
        left = Area.at((_PANEL_TOP, 1), _PANEL_ROWS, len(left_widths))
        middle = Area.at((_PANEL_TOP, left.right + 2), _PANEL_ROWS, len(middle_widths))
        right = Area.at((_PANEL_TOP, middle.right + 2), _PANEL_ROWS, len(right_widths))
        below = [
            a._replace(top=_BELOW_TOP, bottom=_BELOW_TOP + _BELOW_ROWS - 1) for a in (left, middle, right)
        ]
        self.left, self.right = Panel(page, left), Panel(page, right)
        self.below_left, self.below_middle, self.below_right = (Panel(page, area) for area in below)
        self.chart_place, self.below_chart_place = middle, below[1]
        self._add_head(opening, sample=sample)
        self._add_foot(opening)
        self._fit_one_page()
        # With no password. A figure typed beside its cell, or over an answer, would pass unseen.
        page.sheet.protection = SheetProtection(sheet=True, formatColumns=False, formatRows=False)

    def _add_head(self, opening: Opening, *, sample: bool) -> None:
        page, middle = self.page, self.chart_place
        self._fill_row(_HOW_ROW, look.UNPRINTED_FILL)
        how = page.put(_HOW_ROW, 1, f"{opening.how} {_KEY}", font=look.sized(look.NOTE, 9))
        page.name_cell("invitation", how)  # A frozen copy drops this.
        page.put(_TITLE_ROW, 1, self._draft.title, font=look.TITLE)
        name_notice(page, _NOTICE_ROW, 1)
        for item, row, label_column, column in (
            (_MARKING, _TITLE_ROW, middle.left - 2, middle.left),
            (_UNIT, _UNIT_ROW, middle.left - 2, middle.left),
            (_DATE, _UNIT_ROW, middle.right, middle.right + 2),
        ):
            self._add_input(item if sample else replace(item, value=None), row, label_column, column)
        dated = f"IF(ISNUMBER(brief_date),{day('brief_date')},brief_date)"
        self._draft.caption = f'brief_marking&" "&brief_unit&" "&{dated}&IF(brief_date="","",".")'

        self._master = page.put(_TITLE_ROW, len(page.widths), None, look.ANY, look.PASSED)
        verdict = f'IF(master_check={OK},"Master check: OK","Master check: NOT OK. Read the warnings below.")'
        self._draft.put_on_opening(page, self._master, verdict, '"Master check: NOT OK"')
        page.alarm(self._master, "Master check: OK")

    def _add_input(self, item: Input, row: int, label_column: int, column: int) -> None:
        self.page.put(row, label_column, item.label, look.ANY, look.sized(look.NOTE, 9))
        cell = self.page.put(row, column, None, item.style)
        cell.alignment = look.LEFT
        self.page.fill_input(cell, item, prompt=item.note)
        cell.font = look.sized(look.INPUT, 10)

    def _add_foot(self, opening: Opening) -> None:
        page = self.page
        page.put(_FOOT_ROW, 1, f"{opening.question} {credit(opening.source)}", font=look.sized(look.NOTE, 9))
        page.put(_FOOT_ROW, len(page.widths), '=brief_marking&""', look.ANY, look.sized(look.STRONG, 10))

    def _fit_one_page(self) -> None:
        sheet = self.page.sheet
        for row in range(1, _FOOT_ROW + 1):
            sheet.row_dimensions[row].height = _HEIGHTS.get(row, _PANEL_HEIGHT)
        sheet.print_area = str(Area(_TITLE_ROW, 1, _FOOT_ROW, len(self.page.widths)))
        sheet.page_setup.fitToHeight = 1
        sheet.page_margins.bottom = 0.75
        assert sheet.oddFooter is not None
        sheet.oddFooter.center.text = f"{self._draft.title}, printed &D"

    def _fill_row(self, row: int, fill: PatternFill) -> None:
        for column in range(1, len(self.page.widths) + 1):
            self.page.sheet.cell(row, column).fill = fill

    def set_date(self, date: datetime.date) -> None:
        self.page.sheet.cell(_UNIT_ROW, self.chart_place.right + 2).value = to_excel(date)

    def cover(self, period: str) -> None:
        """Name the period of the data, which this formula gives as text."""
        self.page.put(_UNIT_ROW, 1, _guarded(f'="Data: "&{period}'), font=look.sized(look.TEXT, 10))

    def check_samples(
        self, is_own: str, inputs: Sequence[Input], others: Mapping[str, str] | None = None
    ) -> None:
        """While the formula ``is_own`` holds, an input that still has the sample's value fails a check.

        ``others`` are the labels of further things, and the formulas that hold while they are the sample's.
        """
        last = len(self.page.widths)
        self._add_input(_CONFIRMED, _HOW_ROW, last - 1, last)
        unchanged = {
            item.label: f"{item.name}={literal(item.value)}"
            for item in (*inputs, _UNIT, _DATE)
            if item.value is not None
        }
        listed = "&".join(
            when(condition, quoted_text(f", {label}"))
            for label, condition in (unchanged | dict(others or {})).items()
        )
        self._draft.name_values("The sample's figures", samples_left=f"MID({listed},3,999)")
        message = sentence(_STILL_SAMPLE.replace("{question}", _CONFIRMED.label), names="samples_left")
        left_over = f'AND({is_own},samples_left<>"",samples_confirmed<>"yes")'
        old_date = f"AND({is_own},{unchanged[_DATE.label]})", quoted_text(_SAMPLE_DATE)
        self._draft.check("The sample's figures", first_of((left_over, message), old_date))

    def say(self, headline: str, support: str) -> None:
        """The answer as a sentence, and one more in support. Each is a formula that fails without one."""
        self._headline = headline
        otherwise = quoted_text(_NO_ANSWER)
        if self._draft.shared:
            otherwise = f"IF(copy_check={OK},{otherwise},{quoted_text(_NOT_STORED)})"
        first = self.page.put(_HEADLINE_ROW, 1, None, font=look.sized(look.STRONG, 14))
        self._draft.put_on_opening(
            self.page, first, f"IFERROR({headline},{otherwise})", quoted_text(_NO_ADD_IN)
        )
        second = self.page.put(_HEADLINE_ROW + 1, 1, None)
        self._draft.put_on_opening(self.page, second, f'IFERROR({support},"")', "add_in_check")
        self.page.name_cell("headline", first)
        self.page.name_cell("subhead", second)
        for row in (_HEADLINE_ROW, _HEADLINE_ROW + 1):
            self._fill_row(row, look.ANSWER_FILL)
        band = Area(_HEADLINE_ROW, 1, _HEADLINE_ROW + 1, len(self.page.widths))
        master = Area.at((self._master.row, self._master.column)).absolute
        failed = FormulaRule(formula=[f'{master}<>"Master check: OK"'], fill=look.DOWN_FILL)
        self.page.sheet.conditional_formatting.add(str(band), failed)

    def warn(self, cautions: Sequence[str], settings: Sequence[Input] = ()) -> None:
        """List the failed checks, and then these formulas' texts. One that gives empty text is left out.

        The functions' messages call the ``settings`` by their names, which give way to their labels here.
        This comes after every check.
        """
        draft, page = self._draft, self.page
        unexplained = f"AND({draft.failures_so_far}=0,ISERROR({self._headline}))"
        draft.check("There is an answer", first_of((unexplained, quoted_text(_UNEXPLAINED))))
        lines = add_warnings(draft, cautions, settings)
        self._fill_row(_WARNINGS_ROW, look.HEADING_FILL)
        page.put(_WARNINGS_ROW, 1, "Warnings", font=look.sized(look.HEADING, 10))
        for line in range(1, _WARNING_LINES + 1):
            text = lines[line - 1]
            if line == _WARNING_LINES:
                text = f'IF({lines[line]}="",{text},"There are more. The sheet Warnings has them all.")'
            cell = page.put(_WARNINGS_ROW + line, 1, f"={text}", font=look.sized(look.TEXT, 9))
            failed = FormulaRule(formula=[f"{line}<=failure_lines"], font=Font(color=look.RED))
            page.sheet.conditional_formatting.add(cell.coordinate, failed)


def _guarded(value: str | None) -> str | None:
    return f'=IFERROR({value[1:]},"")' if value and value.startswith("=") else value
