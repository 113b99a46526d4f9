"""A form: a sheet of fixed columns that a planner fills. ``reading`` reads and checks it."""

from collections.abc import Sequence
from dataclasses import dataclass

from openpyxl.utils import get_column_letter

from cannibal_hosts.files.xlsx.areas import Area
from templates.field.tables import Column
from templates.layout import look
from templates.layout.draft import Draft
from templates.layout.fields import Rule
from templates.layout.page import TWO_LINES, Page, write_text
from templates.layout.words import OK

_WATCHED_ROWS = 50_000  # A list that runs on below its form is noticed anywhere in these.
_CHECK_ROW, _HINT_ROW, _HEADER_ROW = 4, 5, 6
_HINT_HEIGHT, _ROW_HEIGHT = 52, 15  # In points.
_HOW = (
    "Select the yellow cells and press Delete. Then copy your rows, without their header, "
    "and paste them as values."
)

#: Rows, which may end before the last field.
Sample = Sequence[Sequence[float | str]]


@dataclass(frozen=True)
class Field:
    """A column of a form. The workings know it as ``name``, where a blank is empty text.

    ``rule`` is both its validation and, if it is for numbers, its check. ``aliases`` are headers that a paste
    may put in place of ours.
    """

    name: str
    header: str
    hint: str
    rule: Rule
    style: str = look.ANY
    required: bool = True
    aliases: Sequence[str] = ()
    width: float = 12.5

    @property
    def is_number(self) -> bool:
        return self.rule.kind in ("decimal", "whole")


@dataclass(frozen=True)
class Form:
    """``key`` is what one row is, and begins the names of its workings:

    ``{key}_used`` is 1 in each filled row, ``{key}_place`` numbers those and ``{key}_count`` counts them.
    ``{key}_samples`` counts the rows for which ``is_sample`` gives 1.

    ``names`` are defined for runs of its fields. ``label`` is a field that does not make a row filled.
    ``no_records`` are the conditions and messages for a row that does not belong, such as a total, and
    ``faults`` those for a row whose cells are each in order. Both may read the ``derived`` columns.
    ``beside`` are the headings and names of results to show on the form.
    """

    sheet: str
    key: str
    title: str
    about: str
    fields: Sequence[Field]
    rows: int
    if_long: str
    sample: Sample
    is_sample: str
    names: dict[str, slice]
    label: Field | None = None
    no_records: Sequence[tuple[str, str]] = ()
    derived: Sequence[Column] = ()
    faults: Sequence[tuple[str, str]] = ()
    beside: Sequence[tuple[str, str]] = ()

    @property
    def cells(self) -> str:
        """The name of its header, all below it, and one more column."""
        return f"{self.key}_cells"


def add_sheet(draft: Draft, form: Form, verdict: str) -> None:
    """``verdict`` is the reference of its check."""
    fields = form.fields
    page = draft.page(form.sheet, [field.width for field in fields], form.title, form.about, _HOW)
    page.check_row = None
    for column, field in enumerate(fields, 1):
        hint = page.put(_HINT_ROW, column, field.hint, font=look.sized(look.TEXT, 9))
        hint.alignment = look.WRAPPED if field.style == look.WORDS else look.WRAPPED_RIGHT
    page.sheet.row_dimensions[_HINT_ROW].height = _HINT_HEIGHT
    page.row = _HEADER_ROW
    page.heading([field.header for field in fields], [field.style for field in fields])

    body = Area.at((_HEADER_ROW + 1, 1), form.rows, len(fields))
    for column, field in enumerate(fields, 1):
        _add_inputs(page, body._replace(left=column, right=column), field, form.sample)
    for name, columns in form.names.items():
        page.define(name, page.reference(body._replace(left=columns.start + 1, right=columns.stop)))
    gap = page.add_column(2)
    page.define(form.cells, page.reference(Area(_HEADER_ROW, 1, _WATCHED_ROWS, gap)))

    for heading, name in form.beside:
        _show_beside(page, form, heading, name, look.COUNT, 9)
    _show_beside(page, form, "What is wrong with this row", f"{form.key}_fault", look.WORDS, 60)
    page.sheet.row_dimensions[_HEADER_ROW].height = TWO_LINES
    for row in range(body.top, body.bottom + 1):
        page.sheet.row_dimensions[row].height = _ROW_HEIGHT
    page.sheet.freeze_panes = f"A{_HEADER_ROW + 1}"
    page.sheet.print_title_rows = f"{_HEADER_ROW}:{_HEADER_ROW}"
    page.sheet.sheet_properties.tabColor = look.LIST_TAB
    shown = f'=IF({verdict}={OK},"Check: OK","Check: NOT OK. "&{verdict})'
    page.alarm(page.put(_CHECK_ROW, 1, shown, font=look.NOTE), "Check: OK")


def _add_inputs(page: Page, cells: Area, field: Field, sample: Sample) -> None:
    page.input_cells(cells, field.rule, field.style)
    values = [row[cells.left - 1] for row in sample if len(row) >= cells.left]
    for place, value in zip(cells.places(), values, strict=False):
        if isinstance(value, str):
            write_text(page.cell(*place), value)
        else:
            page.cell(*place, value)


def _show_beside(page: Page, form: Form, heading: str, name: str, style: str, width: float) -> None:
    column = page.add_column(width)
    page.row = _HEADER_ROW
    page.heading([heading], [style], column)
    shown = f'=IFERROR(INDEX({name},ROW()-ROW(${get_column_letter(column)}${_HEADER_ROW})),"")'
    for row in range(page.row, page.row + form.rows):
        cell = page.put(row, column, shown, style)
        if style == look.WORDS:
            cell.font = look.NOTICE
