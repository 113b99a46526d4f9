"""The outline of a page that is briefed: a head, an answer, three panels, warnings, three more, a foot."""

from collections.abc import Iterable, Mapping, Sequence

from openpyxl.cell import Cell
from openpyxl.formatting.rule import FormulaRule
from openpyxl.styles import PatternFill

from cannibal_hosts.files.xlsx.areas import Area
from templates.layout import look
from templates.layout.draft import Draft
from templates.layout.fields import DAY, SHORT_TEXT, Input
from templates.layout.page import Page
from templates.layout.words import literal, when
from udfs.ordinary.recipe import quoted_text

HOW_ROW, TITLE_ROW, UNIT_ROW, NOTICE_ROW, HEADLINE_ROW = range(1, 6)
PANEL_TOP, _PANEL_ROWS = HEADLINE_ROW + 3, 16
WARNINGS_ROW = PANEL_TOP + _PANEL_ROWS + 1
_GAP = 1  # The width between two panels.
#: In points.
_HEIGHTS = {TITLE_ROW: 22, HEADLINE_ROW: 21, HEADLINE_ROW + 1: 16}
_PANEL_HEIGHT, LINE_HEIGHT, GAP_HEIGHT = 14.25, 12.5, 3
_KEY = "Blue on yellow is an input."


def head_inputs(key: str) -> tuple[Input, Input, Input]:
    """The marking, the unit and the date, all blank. Their names begin with ``key``."""
    return (
        Input("Marking", f"{key}_marking", None, "", "It heads and ends the printed page.", SHORT_TEXT),
        Input("Unit", f"{key}_unit", None, "", "Whose brief this is.", SHORT_TEXT),
        Input("Date", f"{key}_date", None, "", "The day of the brief.", DAY, look.DATE),
    )


def as_they_came(inputs: Iterable[Input]) -> dict[str, str]:
    """By its label, the condition that each input still has the sample's value."""
    return {item.label: f"{item.name}={literal(item.value)}" for item in inputs if item.value is not None}


def labels_where(conditions: Mapping[str, str]) -> str:
    """The formula that lists the labels whose conditions hold."""
    listed = "&".join(when(condition, quoted_text(f", {label}")) for label, condition in conditions.items())
    return f"MID({listed},3,999)"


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
        cells = self._next_row([guarded(value) for value in values], styles)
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


class OnePage:
    """``widths`` are those of each panel's columns, and ``below`` the rows of the lower panels."""

    def __init__(
        self, draft: Draft, sheet: str, title: str, widths: Sequence[Sequence[float]], below: range
    ) -> None:
        self._draft, self._title, self._foot_row = draft, title, below.stop + 1
        left_widths, middle_widths, right_widths = widths
        self.page = page = draft.page(sheet, [*left_widths, _GAP, *middle_widths, _GAP, *right_widths])
        left = Area.at((PANEL_TOP, 1), _PANEL_ROWS, len(left_widths))
        middle = Area.at((PANEL_TOP, left.right + 2), _PANEL_ROWS, len(middle_widths))
        right = Area.at((PANEL_TOP, middle.right + 2), _PANEL_ROWS, len(right_widths))
        lower = [area._replace(top=below[0], bottom=below[-1]) for area in (left, middle, right)]
        self.left, self.right = Panel(page, left), Panel(page, right)
        self.below_left, self.below_middle, self.below_right = (Panel(page, area) for area in lower)
        self.chart_place, self.right_place, self.below_chart_place = middle, right, lower[1]

    def _add_title(self, how: str) -> Cell:
        """Returns the cell above it, which says how to use the page and is not printed."""
        self._fill_row(HOW_ROW, look.UNPRINTED_FILL)
        invitation = self.page.put(HOW_ROW, 1, f"{how} {_KEY}", font=look.sized(look.NOTE, 9))
        self.page.put(TITLE_ROW, 1, self._title, font=look.TITLE)
        return invitation

    def _add_input(self, item: Input, row: int, label_column: int, column: int) -> None:
        self.page.put(row, label_column, item.label, look.ANY, look.sized(look.NOTE, 9))
        cell = self.page.put(row, column, None, item.style)
        cell.alignment = look.LEFT
        self.page.fill_input(cell, item, prompt=item.note)
        cell.font = look.sized(look.INPUT, 10)

    def _add_band(self, failed: str) -> None:
        """Behind the answer. It turns red while this condition holds."""
        for row in (HEADLINE_ROW, HEADLINE_ROW + 1):
            self._fill_row(row, look.ANSWER_FILL)
        band = Area(HEADLINE_ROW, 1, HEADLINE_ROW + 1, len(self.page.widths))
        self.page.sheet.conditional_formatting.add(
            str(band), FormulaRule(formula=[failed], fill=look.DOWN_FILL)
        )

    def _add_heading(self, row: int, text: str) -> None:
        self._fill_row(row, look.HEADING_FILL)
        self.page.put(row, 1, text, font=look.sized(look.HEADING, 10))

    def _add_foot(self, note: str, marking: Input) -> None:
        page, row = self.page, self._foot_row
        page.put(row, 1, note, font=look.sized(look.NOTE, 9))
        page.put(row, len(page.widths), f'={marking.name}&""', look.ANY, look.sized(look.STRONG, 10))

    def _fit_one_page(self, heights: Mapping[int, float]) -> None:
        """``heights`` are those of the rows that are not as high as a panel's, in points."""
        sheet, heights = self.page.sheet, {**_HEIGHTS, **heights}
        for row in range(1, self._foot_row + 1):
            sheet.row_dimensions[row].height = heights.get(row, _PANEL_HEIGHT)
        sheet.print_area = str(Area(TITLE_ROW, 1, self._foot_row, len(self.page.widths)))
        sheet.page_setup.fitToHeight = 1
        sheet.page_margins.bottom = 0.75
        assert sheet.oddFooter is not None
        sheet.oddFooter.center.text = f"{self._title}, printed &D"

    def _fill_row(self, row: int, fill: PatternFill) -> None:
        for column in range(1, len(self.page.widths) + 1):
            self.page.sheet.cell(row, column).fill = fill


def guarded(value: str | None) -> str | None:
    return f'=IFERROR({value[1:]},"")' if value and value.startswith("=") else value
