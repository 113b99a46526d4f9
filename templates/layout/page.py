"""One sheet, laid out from top to bottom."""

import math
from collections.abc import Iterable, Sequence
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import Cell
from openpyxl.formatting.rule import FormulaRule
from openpyxl.styles import Font
from openpyxl.utils import get_column_letter, quote_sheetname
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.formula import ArrayFormula
from openpyxl.worksheet.properties import PageSetupProperties
from openpyxl.worksheet.worksheet import Worksheet

from cannibal_hosts.files.xlsx.areas import Area
from cannibal_hosts.files.xlsx.sheet import escape
from templates.layout import look
from templates.layout.fields import AMOUNT, Answer, Input, Rule

_LINE_POINTS = 15
TWO_LINES = 2 * _LINE_POINTS + 1  # The height of a row for a sentence that a formula gives.
_NOTE_WIDTH = 95  # That of the longest note under a title, and about that of an upright page.
_LETTERS_PER_DIGIT = 1.1  # Column widths count digits, and running text is narrower than they are.


class Page:
    """``row`` is the next free row. Rows and columns count from 1, and ``widths`` are in digits.

    ``check_row`` is kept for the master check, and ``typed`` lists the cells that a planner may fill.
    """

    def __init__(self, book: Workbook, name: str, widths: Sequence[float]) -> None:
        self.book = book
        self.widths: list[float] = []
        self.row = 1
        self.last_printed_row: int | None = None
        self.last_printed_column: int | None = None
        self.check_row: int | None = None
        self.typed: list[Area] = []
        self.sheet: Worksheet = book.create_sheet(name)
        self.sheet.sheet_view.showGridLines = False
        for width in widths:
            self.add_column(width)
        self._print_one_page_wide()

    def add_column(self, width: float) -> int:
        """Set the width of the next column, and return its number."""
        self.widths.append(width)
        column = len(self.widths)
        self.sheet.column_dimensions[get_column_letter(column)].width = width
        return column

    def _print_one_page_wide(self) -> None:
        sheet = self.sheet
        sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True, autoPageBreaks=False)
        sheet.page_setup.orientation = "landscape"
        sheet.page_setup.fitToHeight = 0  # As many pages down as it takes.
        sheet.page_margins.left = sheet.page_margins.right = sheet.page_margins.top = 0.5
        assert sheet.oddFooter is not None
        sheet.oddFooter.center.text = "&A, page &P of &N"

    def set_print_area(self) -> None:
        """Once all its columns are there. It is widened for notes that run on past a narrow table."""
        if sum(self.widths) <= _NOTE_WIDTH:
            self.sheet.page_setup.orientation = "portrait"
        if self.last_printed_row:
            if sum(self.widths) < _NOTE_WIDTH:
                self.add_column(_NOTE_WIDTH - sum(self.widths))
            columns = self.last_printed_column or len(self.widths)
            self.sheet.print_area = str(Area(1, 1, self.last_printed_row, columns))

    # Single cells and names.

    def cell(self, row: int, column: int, value: Any = None) -> Cell:
        cell = self.sheet.cell(row, column, value)
        assert isinstance(cell, Cell)  # None is merged.
        return cell

    def put(self, row: int, column: int, value: Any, style: str = look.WORDS, font: Font = look.TEXT) -> Cell:
        cell = self.cell(row, column, value)
        cell.font = font
        dress(cell, style)
        return cell

    def put_array(self, area: Area, formula: str) -> None:
        """An array formula over a fixed block, which is the only kind that Calc and Excel 2019 have."""
        self.sheet.cell(area.top, area.left).value = ArrayFormula(str(area), f"={formula}")

    def reference(self, area: Area) -> str:
        """These cells, as any sheet's formula names them."""
        name = self.sheet.title
        return f"{name if name.isalpha() else quote_sheetname(name)}!{area.absolute}"

    def cell_reference(self, row: int, column: int) -> str:
        return self.reference(Area(row, column, row, column))

    def define(self, name: str, formula: str) -> None:
        self.book.defined_names[name] = DefinedName(name, attr_text=formula)

    def name_cell(self, name: str, cell: Cell) -> None:
        self.define(name, self.cell_reference(cell.row, cell.column))

    def validate(self, cells: str, rule: Rule, prompt: str = "") -> None:
        validation = rule.validation(prompt)
        validation.add(cells)
        self.sheet.add_data_validation(validation)
        self.take_input(Area.parse(cells))

    def take_input(self, area: Area) -> None:
        """Cells right under the last ones join them, so that a formula can name a whole sheet's inputs."""
        last = self.typed[-1] if self.typed else None
        if last and (last.bottom + 1, last.left, last.right) == (area.top, area.left, area.right):
            area = self.typed.pop().joined(area)
        self.typed.append(area)

    def as_input(self, cell: Cell, rule: Rule, prompt: str = "") -> None:
        cell.font = look.INPUT
        cell.fill, cell.protection = look.INPUT_FILL, look.UNLOCKED
        self.validate(cell.coordinate, rule, prompt)

    def input_cells(self, area: Area, rule: Rule, style: str) -> None:
        """Empty cells to type in."""
        for row, column in area.places():
            cell = self.put(row, column, None, style, look.INPUT)
            cell.fill, cell.border = look.INPUT_FILL, look.RULE
            if style == look.WORDS:
                cell.number_format = "@"  # So that a typed 00123 keeps its zeros.
        self.validate(str(area), rule)

    def fill_input(self, cell: Cell, item: Input, prompt: str = "") -> None:
        """Give a cell an input's value, rule and name."""
        if isinstance(item.value, str):
            write_text(cell, item.value)
        else:
            cell.value = item.value
        if item.rule.kind == "textLength":
            cell.number_format = "@"  # Else a header such as JAN96 is taken for a date when it is typed.
        self.as_input(cell, item.rule, prompt)
        self.name_cell(item.name, cell)

    def alarm(self, cell: Cell, good: str = "OK") -> None:
        """Turn a cell red unless it begins with ``good``."""
        bad = f'IFERROR(LEFT({cell.coordinate},{len(good)}),"")<>"{good}"'
        self.sheet.conditional_formatting.add(cell.coordinate, FormulaRule(formula=[bad], font=look.ALARM))

    # Whole rows.

    def title(self, text: str, *notes: str) -> None:
        self.put(1, 1, text, font=look.TITLE)
        self.sheet.row_dimensions[1].height = 24
        self.row = 2
        self.lines(*notes)
        self.check_row = self.row
        self.row += 1

    def lines(self, *notes: str) -> None:
        for note in notes:
            self.put(self.row, 1, note, font=look.NOTE)
            self.row += 1

    def heading(self, labels: Sequence[Any], styles: Sequence[str], column: int = 1) -> None:
        for offset, (label, style) in enumerate(zip(labels, styles, strict=True)):
            cell = self.put(self.row, column + offset, label, font=look.HEADING)
            cell.fill = look.HEADING_FILL
            cell.alignment = look.WRAPPED if style == look.WORDS else look.WRAPPED_RIGHT
        self._end_row(labels, column)

    def record(
        self, values: Sequence[Any], styles: Sequence[str], inputs: Iterable[int] = (), column: int = 1
    ) -> list[Cell]:
        """One ruled row. ``inputs`` are the positions in ``values`` of amounts that a planner may change."""
        cells = []
        for offset, (value, style) in enumerate(zip(values, styles, strict=True)):
            cell = self.put(self.row, column + offset, value, style)
            cell.border = look.RULE
            if style == look.WORDS:
                cell.alignment = look.WRAPPED
            cells.append(cell)
        for position in inputs:
            self.as_input(cells[position], AMOUNT)
        self._end_row(values, column)
        return cells

    def inputs(self, items: Iterable[Input], title: str = "Inputs") -> None:
        self.heading([title, "Value", "Unit", "Where to find it"], labelled(look.ANY))
        for item in items:
            cells = self.record([item.label, None, item.unit, item.note], labelled(item.style))
            self.fill_input(cells[1], item)
        self.row += 1

    def figures(self, items: Iterable[Answer], title: str) -> None:
        """Rows of workings, which other cells know by their names."""
        self.heading([title, "Value", "Unit", "How it is found"], labelled(look.ANY))
        for item in items:
            cells = self.record([item.label, f"={item.formula}", item.unit, item.note], labelled(item.style))
            self.name_cell(item.name, cells[1])
        self.row += 1

    def let_row_grow(self) -> None:
        """Leave the last row's height to the spreadsheet, since its text is a formula's and may be long."""
        self.sheet.row_dimensions[self.row - 1].height = None

    def _end_row(self, values: Sequence[Any], column: int) -> None:
        """Make room for wrapped text, since a preview keeps the height that the file gives."""
        lines = 1
        for value, width in zip(values, self.widths[column - 1 :], strict=False):
            if isinstance(value, str) and " " in value and not value.startswith("="):
                lines = max(lines, math.ceil(len(value) / (_LETTERS_PER_DIGIT * width - 1)))
        self.sheet.row_dimensions[self.row].height = _LINE_POINTS * lines + 1
        self.row += 1


def write_text(cell: Cell, text: str) -> None:
    """A planner's text stays text, whatever it begins with."""
    cell.value = escape(text)
    cell.data_type = "s"


def labelled(style: str) -> list[str]:
    """The styles of a row of label, value, unit and note."""
    return [look.WORDS, style, look.WORDS, look.WORDS]


def dress(target: Any, style: str) -> None:
    """Align and format a cell or a whole column."""
    target.alignment = look.LEFT if style == look.WORDS else look.RIGHT
    target.number_format = look.ANY if style == look.WORDS else style
