"""What the pages Readiness and Kit have in common. Each is one printed page, in the manner of a brief.

A page has checks of its own, and shows no figure until they all pass.
"""

from collections.abc import Sequence
from dataclasses import replace

from openpyxl.cell import Cell
from openpyxl.formatting.rule import FormulaRule
from openpyxl.styles import PatternFill

from cannibal_hosts.files.xlsx.areas import Area
from templates.field.forms import breaks, literal
from templates.field.tables import WORKINGS, Column, Tables
from templates.layout import charts, look
from templates.layout.draft import Draft
from templates.layout.fields import DAY, SHORT_TEXT, Input
from templates.layout.one_page import Panel
from templates.layout.start import credit
from templates.layout.words import OK, first_of, when
from udfs.ordinary.recipe import quoted_text

_LEFT_WIDTHS, _MIDDLE_WIDTHS, _GAP = (25, 10, 18), (29, 7, 12), 1
_HOW_ROW, _TITLE_ROW, _UNIT_ROW, _HEADLINE_ROW, _PANEL_TOP = 1, 2, 3, 5, 8
_PANEL_ROWS, _WARNING_LINES = 16, 7
_WARNINGS_ROW = _PANEL_TOP + _PANEL_ROWS + 1
_LIMITS_ROW, _LIMITS_LINES = _WARNINGS_ROW + _WARNING_LINES + 1, 3
BELOW_LINES = 6  # Under the heading of each lower panel.
_BELOW_TOP, _BELOW_ROWS = _LIMITS_ROW + _LIMITS_LINES + 2, BELOW_LINES + 1
_FOOT_ROW = _BELOW_TOP + _BELOW_ROWS + 1
_PANEL_HEIGHT, _LINE_HEIGHT = 14.25, 12.5
_HEIGHTS = {
    _TITLE_ROW: 22,
    _HEADLINE_ROW - 1: 3,
    _HEADLINE_ROW: 21,
    _HEADLINE_ROW + 1: 16,
    _WARNINGS_ROW - 1: 3,
    _BELOW_TOP - 1: 3,
    **dict.fromkeys(range(_WARNINGS_ROW + 1, _LIMITS_ROW), _LINE_HEIGHT),
    **dict.fromkeys(range(_LIMITS_ROW + 1, _BELOW_TOP - 1), _LINE_HEIGHT),
}


_BAR = "0.0%;;"  # No answer is drawn as 0, and gets no figure.
NO_ANSWER = quoted_text("There is no answer until this is put right:")


def input_faults(
    sheet: str, inputs: Sequence[Input], optional: Sequence[Input] = ()
) -> list[tuple[str, str]]:
    """Cases for ``first_of``. A paste passes by a cell's validation, so its rule is checked too."""
    cases = []
    for item in inputs:
        wrong = f"IF(ISNUMBER({item.name}),OR(ISLOGICAL({item.name}),{breaks(item.rule, item.name)}),TRUE)"
        if item in optional:
            wrong = f"AND(NOT(ISBLANK({item.name})),{wrong})"
        or_blank = ", or blank" * (item in optional)
        cases.append((wrong, quoted_text(f'On {sheet}, "{item.label}" must be {item.rule.words}{or_blank}.')))
    return cases


def still_the_samples(inputs: Sequence[Input], others: Sequence[tuple[str, str]] = ()) -> str:
    """A caution that lists the inputs that are as they came. ``others`` are conditions with their labels."""
    unchanged = [*((f"{item.name}={literal(item.value)}", item.label) for item in inputs), *others]
    listed = "&".join(when(condition, quoted_text(f"; {label}")) for condition, label in unchanged)
    any_left = ",".join(condition for condition, _ in unchanged)
    return when(f"OR({any_left})", f'"Still as in the sample, so check them: "&MID({listed},3,999)&"."')


class Frame:
    """The names of a page begin with its sheet's: ``kit_check``, ``kit_shown``, ``kit_headline``."""

    def __init__(
        self, draft: Draft, tables: Tables, sheet: str, title: str, right_widths: Sequence[float]
    ) -> None:
        self._draft, self._tables, self._key, self._title = draft, tables, sheet.lower(), title
        self.page = page = draft.page(sheet, [*_LEFT_WIDTHS, _GAP, *_MIDDLE_WIDTHS, _GAP, *right_widths])
        left = Area.at((_PANEL_TOP, 1), _PANEL_ROWS, len(_LEFT_WIDTHS))
        self._middle = Area.at((_PANEL_TOP, left.right + 2), _PANEL_ROWS, len(_MIDDLE_WIDTHS))
        self.right_area = Area.at((_PANEL_TOP, self._middle.right + 2), _PANEL_ROWS, len(right_widths))
        self.left, self.right = Panel(page, left), Panel(page, self.right_area)
        self.below = [
            Panel(page, area._replace(top=_BELOW_TOP, bottom=_BELOW_TOP + _BELOW_ROWS - 1))
            for area in (left, self._middle, self.right_area)
        ]
        self._workings = draft.workings(f"{sheet}Page", [130, 14, 12], f"For the page {sheet}", WORKINGS)

    def shown(self, formula: str) -> str:
        """That formula while the page's checks pass, and else nothing."""
        return when(f"{self._key}_shown", formula)

    def record(self, panel: Panel, formulas: Sequence[str], styles: Sequence[str]) -> list[Cell]:
        """A row of figures, which is blank while a check fails."""
        return panel.record([f"={self.shown(formula)}" for formula in formulas], styles)

    def gate(self, name: str, verdicts: Sequence[str]) -> None:
        """Define a name that is true while these checks pass, for the workings to wait on."""
        passed = ",".join(f"{verdict}={OK}" for verdict in verdicts)
        column = Column(name, "The inputs pass their checks", f"AND({passed})", look.WORDS)
        self._tables.add(self._workings, 1, [column], "The workings wait for this.")

    def mark_answer(self, cell: Cell) -> None:
        cell.font, cell.fill = look.sized(look.STRONG, 10), look.ANSWER_FILL

    def notes(self, down: int, *lines: str) -> None:
        """Lines in the right-hand panel, from so many rows down."""
        for row, line in enumerate(lines, self.right_area.top + down):
            self.page.put(row, self.right_area.left, line or None, font=look.sized(look.NOTE, 9))

    def judge(self, verdicts: Sequence[str]) -> None:
        """These are the references of the page's checks, each cause before its effects."""
        first = first_of(*((f"{verdict}<>{OK}", verdict) for verdict in verdicts))
        columns = [
            Column(f"{self._key}_check", "The first check that fails", first, look.WORDS),
            Column(f"{self._key}_shown", "Figures shown", f"@{self._key}_check={OK}"),
        ]
        self._tables.add(self._workings, 1, columns, "The page shows no figure until all its checks pass.")

    def head(self, how: str, period: str) -> None:
        """``period`` is a formula that says what data the page rests on."""
        page, key, middle = self.page, self._key, self._middle
        self._fill_row(_HOW_ROW, look.UNPRINTED_FILL)
        page.put(_HOW_ROW, 1, f"{how} Blue on yellow is an input.", font=look.sized(look.NOTE, 9))
        page.put(_TITLE_ROW, 1, self._title, font=look.TITLE)
        page.put(_UNIT_ROW, 1, "=" + self.shown(f'"Data: "&{period}'), font=look.sized(look.TEXT, 10))
        marking = Input(
            "Marking", f"{key}_marking", None, "", "It heads and ends the printed page.", SHORT_TEXT
        )
        unit = replace(marking, label="Unit", name=f"{key}_unit", note="Whose brief this is.")
        date = Input("Date", f"{key}_date", None, "", "The day of the brief.", DAY, look.DATE)
        for item, row, column in (
            (marking, _TITLE_ROW, middle.left),
            (unit, _UNIT_ROW, middle.left),
            (date, _UNIT_ROW, middle.right),
        ):
            page.put(
                row, column - 1 - (column == middle.left), item.label, look.ANY, look.sized(look.NOTE, 9)
            )
            cell = page.put(row, column, None, item.style)
            page.fill_input(cell, item, prompt=item.note)
            cell.font, cell.alignment = look.sized(look.INPUT, 10), look.LEFT
        verdict = f'=IF({key}_shown,"This page\'s checks: OK","This page\'s checks: NOT OK")'
        page.alarm(
            page.put(_TITLE_ROW, len(page.widths), verdict, look.ANY, look.PASSED), "This page's checks: OK"
        )

    def say(self, is_sample: str, headline: str, support: str, failure: str) -> None:
        """The answer as a sentence and one more. ``failure`` heads the page while a check fails."""
        page, key = self.page, self._key
        first = f'=IF({key}_shown,IF({is_sample},"Sample: ","")&{headline},{failure})'
        page.name_cell(f"{key}_headline", page.put(_HEADLINE_ROW, 1, first, font=look.sized(look.STRONG, 14)))
        page.name_cell(
            f"{key}_subhead", page.put(_HEADLINE_ROW + 1, 1, f"=IF({key}_shown,{support},{key}_check)")
        )
        for row in (_HEADLINE_ROW, _HEADLINE_ROW + 1):
            self._fill_row(row, look.ANSWER_FILL)
        band, verdict = (
            Area(_HEADLINE_ROW, 1, _HEADLINE_ROW + 1, len(page.widths)),
            Area.at((_TITLE_ROW, len(page.widths))),
        )
        failed = FormulaRule(formula=[f'RIGHT({verdict.absolute},6)="NOT OK"'], fill=look.DOWN_FILL)
        page.sheet.conditional_formatting.add(str(band), failed)

    def doubt(self, formula: str) -> None:
        """A line between the answer and the figures, for what no one should brief them without."""
        cell = self.page.put(_PANEL_TOP - 1, 1, f"={self.shown(formula)}", font=look.sized(look.NOTICE, 10))
        self.page.name_cell(f"{self._key}_doubt", cell)

    def chart(self, title: str, axes: tuple[str, str], bars: Sequence[tuple[str, str]], goal: str) -> None:
        """``bars`` are the formulas of labels and of shares, which are drawn against the goal."""
        key, (labels, shares) = self._key, zip(*bars, strict=True)
        columns = [
            Column(f"{key}_bar_label", "Bar", labels, look.WORDS),
            Column(f"{key}_bar", axes[1], [f"IF({key}_shown,{share},0)" for share in shares], _BAR),
            Column(f"{key}_bar_goal", "Goal", f"IF({key}_shown,{goal},0)", look.PERCENT),
        ]
        header = self._tables.add(
            self._workings, len(bars), columns, "The chart. Its figures are 0 while there is no answer."
        )
        data = charts.Data(self._workings, header, len(bars), 1, [2, 3])
        chart = charts.Chart(title, data, charts.Axis(axes[0]), charts.share_axis(axes[1]))
        charts.bars(self.page, self._middle, chart, level=True)

    def warn(self, cautions: Sequence[str]) -> None:
        """List these formulas' texts, but for those that are empty."""
        assert len(cautions) <= _WARNING_LINES
        key = self._key
        columns = [
            Column(f"{key}_caution", "Caution", [self.shown(caution) for caution in cautions], look.WORDS),
            Column(f"{key}_cautions", "So far", f'N(@{key}_cautions.above)+IF(@{key}_caution="",0,1)'),
        ]
        self._tables.add(self._workings, len(cautions), columns, "The page lists those that apply.")
        self._heading(_WARNINGS_ROW, "Warnings")
        for line in range(1, _WARNING_LINES + 1):
            text = f'IFERROR(INDEX({key}_caution,MATCH({line},{key}_cautions,0)),"")'
            if line == 1:
                text = f'IF({key}_shown,{text},"Failed check: "&{key}_check)'
            self.page.put(_WARNINGS_ROW + line, 1, f"={text}", font=look.sized(look.TEXT, 9))

    def close(self, limits: Sequence[str], source: str) -> None:
        """End the page with what it leaves out."""
        page, sheet = self.page, self.page.sheet
        assert len(limits) <= _LIMITS_LINES
        self._heading(_LIMITS_ROW, "What this page leaves out, and where to get it")
        for row, line in enumerate(limits, _LIMITS_ROW + 1):
            page.put(row, 1, line, font=look.sized(look.TEXT, 9))
        page.put(_FOOT_ROW, 1, credit(source), font=look.sized(look.NOTE, 9))
        page.put(
            _FOOT_ROW, len(page.widths), f'={self._key}_marking&""', look.ANY, look.sized(look.STRONG, 10)
        )
        for row in range(1, _FOOT_ROW + 1):
            sheet.row_dimensions[row].height = _HEIGHTS.get(row, _PANEL_HEIGHT)
        sheet.print_area = str(Area(_TITLE_ROW, 1, _FOOT_ROW, len(page.widths)))
        sheet.page_setup.fitToHeight = 1
        assert sheet.oddFooter is not None
        sheet.oddFooter.center.text = f"{self._title}, printed &D"

    def _heading(self, row: int, text: str) -> None:
        self._fill_row(row, look.HEADING_FILL)
        self.page.put(row, 1, text, font=look.sized(look.HEADING, 10))

    def _fill_row(self, row: int, fill: PatternFill) -> None:
        for column in range(1, len(self.page.widths) + 1):
            self.page.sheet.cell(row, column).fill = fill
