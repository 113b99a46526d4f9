"""What the pages Readiness and Kit have in common. Each is one printed page, in the manner of a brief.

A page has checks of its own, and shows no figure until they all pass.
"""

from collections.abc import Mapping, Sequence

from openpyxl.cell import Cell

from cannibal_hosts.files.xlsx.areas import Area
from templates.field.reading import breaks
from templates.field.tables import WORKINGS, Column, Tables
from templates.layout import charts, look
from templates.layout.draft import Draft
from templates.layout.fields import Input
from templates.layout.one_page import (
    GAP_HEIGHT,
    HEADLINE_ROW,
    LINE_HEIGHT,
    PANEL_TOP,
    TITLE_ROW,
    UNIT_ROW,
    WARNINGS_ROW,
    OnePage,
    Panel,
    as_they_came,
    head_inputs,
    labels_where,
)
from templates.layout.start import credit
from templates.layout.words import OK, first_of, sentence, when
from udfs.ordinary.recipe import quoted_text

_LEFT_WIDTHS, _MIDDLE_WIDTHS = (25, 10, 18), (29, 7, 12)
_WARNING_LINES, _LIMITS_LINES, BELOW_LINES = 7, 3, 6  # Under their headings.
_LIMITS_ROW = WARNINGS_ROW + _WARNING_LINES + 1
_BELOW_TOP = _LIMITS_ROW + _LIMITS_LINES + 2
_BELOW = range(_BELOW_TOP, _BELOW_TOP + BELOW_LINES + 1)
_HEIGHTS = {
    **dict.fromkeys([HEADLINE_ROW - 1, WARNINGS_ROW - 1, _BELOW_TOP - 1], GAP_HEIGHT),
    **dict.fromkeys(range(WARNINGS_ROW + 1, _LIMITS_ROW), LINE_HEIGHT),
    **dict.fromkeys(range(_LIMITS_ROW + 1, _BELOW_TOP - 1), LINE_HEIGHT),
}
_BAR = "0.0%;;"  # No answer is drawn as 0, and gets no figure.
_PASSED, _FAILED = "This page's checks: OK", "This page's checks: NOT OK"
NO_ANSWER = quoted_text("There is no answer until this is put right:")


def input_faults(
    sheet: str, inputs: Sequence[Input], optional: Sequence[Input] = ()
) -> list[tuple[str, str]]:
    """Cases for ``first_of``. A paste passes by a cell's validation, so its rule is checked too."""
    cases = []
    for item in inputs:
        wrong = f"IF(ISNUMBER({item.name}),OR(ISLOGICAL({item.name}),{breaks(item.rule, item.name)}),TRUE)"
        allowed = item.rule.words
        if item in optional:
            wrong, allowed = f"AND(NOT(ISBLANK({item.name})),{wrong})", f"{allowed}, or blank"
        cases.append((wrong, quoted_text(f'On {sheet}, "{item.label}" must be {allowed}.')))
    return cases


def still_the_samples(inputs: Sequence[Input], others: Mapping[str, str] | None = None) -> str:
    """A caution that lists the inputs that are as they came. ``others`` are conditions, by their labels."""
    unchanged = as_they_came(inputs) | dict(others or {})
    caution = sentence("Still as in the sample, so check them: {labels}.", labels=labels_where(unchanged))
    return when(f"OR({','.join(unchanged.values())})", caution)


class Frame(OnePage):
    """The names of a page begin with its sheet's: ``kit_check``, ``kit_shown``, ``kit_headline``."""

    def __init__(
        self, draft: Draft, tables: Tables, sheet: str, title: str, right_widths: Sequence[float]
    ) -> None:
        super().__init__(draft, sheet, title, (_LEFT_WIDTHS, _MIDDLE_WIDTHS, right_widths), _BELOW)
        self._tables, self._key = tables, sheet.lower()
        self._marking, self._unit, self._date = head_inputs(self._key)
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

    def figures(self, *rows: tuple[str, str, str, str]) -> None:
        """Rows of label, formula, unit and style in the left-hand panel."""
        for label, formula, unit, style in rows:
            self.left.figure(label, self.shown(formula), unit, style)

    def notes(self, down: int, *lines: str) -> None:
        """Lines in the right-hand panel, from so many rows down."""
        for row, line in enumerate(lines, self.right_place.top + down):
            self.page.put(row, self.right_place.left, line or None, font=look.sized(look.NOTE, 9))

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
        page, middle = self.page, self.chart_place
        self._add_title(how)
        page.put(UNIT_ROW, 1, "=" + self.shown(f'"Data: "&{period}'), font=look.sized(look.TEXT, 10))
        self._add_input(self._marking, TITLE_ROW, middle.left - 2, middle.left)
        self._add_input(self._unit, UNIT_ROW, middle.left - 2, middle.left)
        self._add_input(self._date, UNIT_ROW, middle.right - 1, middle.right)
        verdict = f'=IF({self._key}_shown,"{_PASSED}","{_FAILED}")'
        page.alarm(page.put(TITLE_ROW, len(page.widths), verdict, look.ANY, look.PASSED), _PASSED)

    def say(self, is_sample: str, headline: str, support: str, failure: str) -> None:
        """The answer as a sentence and one more. ``failure`` heads the page while a check fails."""
        page, key = self.page, self._key
        first = f'=IF({key}_shown,IF({is_sample},"Sample: ","")&{headline},{failure})'
        second = f"=IF({key}_shown,{support},{key}_check)"
        page.name_cell(f"{key}_headline", page.put(HEADLINE_ROW, 1, first, font=look.sized(look.STRONG, 14)))
        page.name_cell(f"{key}_subhead", page.put(HEADLINE_ROW + 1, 1, second))
        verdict = Area.at((TITLE_ROW, len(page.widths)))
        self._add_band(f'{verdict.absolute}<>"{_PASSED}"')

    def doubt(self, formula: str) -> None:
        """A line between the answer and the figures, for what no one should brief them without."""
        cell = self.page.put(PANEL_TOP - 1, 1, f"={self.shown(formula)}", font=look.sized(look.NOTICE, 10))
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
        charts.bars(self.page, self.chart_place, chart, level=True)

    def warn(self, cautions: Sequence[str]) -> None:
        """List these formulas' texts, but for those that are empty."""
        assert len(cautions) <= _WARNING_LINES
        key = self._key
        columns = [
            Column(f"{key}_caution", "Caution", [self.shown(caution) for caution in cautions], look.WORDS),
            Column(f"{key}_cautions", "So far", f'N(@{key}_cautions.above)+IF(@{key}_caution="",0,1)'),
        ]
        self._tables.add(self._workings, len(cautions), columns, "The page lists those that apply.")
        self._add_heading(WARNINGS_ROW, "Warnings")
        for line in range(1, _WARNING_LINES + 1):
            text = f'IFERROR(INDEX({key}_caution,MATCH({line},{key}_cautions,0)),"")'
            if line == 1:
                text = f'IF({key}_shown,{text},"Failed check: "&{key}_check)'
            self.page.put(WARNINGS_ROW + line, 1, f"={text}", font=look.sized(look.TEXT, 9))

    def close(self, limits: Sequence[str], source: str) -> None:
        """End the page with what it leaves out."""
        assert len(limits) <= _LIMITS_LINES
        self._add_heading(_LIMITS_ROW, "What this page leaves out, and where to get it")
        for row, line in enumerate(limits, _LIMITS_ROW + 1):
            self.page.put(row, 1, line, font=look.sized(look.TEXT, 9))
        self._add_foot(credit(source), self._marking)
        self._fit_one_page(_HEIGHTS)
