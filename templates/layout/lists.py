"""A list that a planner pastes over.

It is an Excel table on a sheet of its own, from A1, so that a message's row number is the sheet's. But no
formula names the table, since Calc does not stretch one over a longer paste. Formulas use a defined name that
reaches from A1 to the last filled row and column, which the sheet Lists measures.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from openpyxl.utils import get_column_letter
from openpyxl.worksheet.table import Table, TableStyleInfo

from cannibal_hosts.files.xlsx.areas import Area
from templates.layout import look
from templates.layout.draft import Draft
from templates.layout.fields import Rule
from templates.layout.page import Page, dress, write_text
from templates.layout.rows import Body, Value
from templates.layout.words import first_of, number, sentence
from udfs.cells import Grid, text_of
from udfs.ordinary.recipe import quoted_text
from udfs.reading.values.grids import filled_columns, trimmed
from udfs.reading.values.numbers import rough_number

#: The rows that a list and each table made from it have room for, unless the workbook is built for more.
ROOM = 1_000
_COLUMNS = 200  # Room for fifteen years of months. A list that is built wider gets twice its width.
_KEY_COLUMNS = 2  # Every row has something in one of these, so the last row is sought in them alone.
_HEADER_ROWS = 10  # The last column is sought in these, which hold the header under any title.
_WIDEST, _MEASURED_ROWS = 40, 200  # A column is as wide as its first rows need, within this many digits.
_UNFILLED_WIDTH = 20
_PRINTED_WIDTH = 190  # More digits across one page would be too small to read.
_LONGEST_HEADER = 255
_STYLES = (look.WORDS, look.COUNT, look.COUNT, look.COUNT, look.WORDS)


@dataclass(frozen=True)
class PastedList:
    """``rows`` begin with the header. ``rules`` and ``meanings`` go by header. ``about`` is for one row.
    ``kind`` is that of READ_AS.

    The workbook gets the names ``{name}_list`` for its cells, ``{name}_rows`` for its rows below the first,
    and ``{name}_sample``, which is "yes" while it begins as the sample that it came with.
    """

    sheet: str
    about: str
    rows: Sequence[Sequence[Value]]
    styles: Sequence[str]
    meanings: Mapping[str, str]
    rules: Mapping[str, Rule] = field(default_factory=dict)
    room: int = ROOM
    sample: bool = True
    kind: str = ""

    @property
    def name(self) -> str:
        return self.sheet.lower()

    def holding(self, grid: Grid | None) -> "PastedList":
        """With a file's cells as they are, in place of the sample. With none, only its headers are left."""
        if grid is None:
            return replace(self, rows=self.rows[:1], sample=False)
        rows = trimmed(grid)
        rows = [row[filled_columns(rows, range(len(rows)))[0] :] for row in rows]
        styles = [
            look.WORDS if all(map(_is_words, column)) else look.ANY for column in zip(*rows, strict=True)
        ]
        return replace(
            self, rows=rows, styles=styles, rules={}, room=max(self.room, 2 * len(rows)), sample=False
        )


def _is_words(cell: Value) -> bool:
    return cell is None or (isinstance(cell, str) and math.isnan(rough_number(cell)))


def add_list(draft: Draft, pasted: PastedList) -> Page:
    page = _add_table(draft, pasted)
    width = max(_COLUMNS, 2 * len(pasted.styles))
    space = Area(1, 1, pasted.room + 1, width)
    page.typed = [space]
    if not draft.shared:  # A new list needs the add-in.
        _describe(draft, pasted)
    _measure(draft, page, pasted, space)
    draft.check(f"The list on {pasted.sheet}", _verdict(page, pasted, space))
    return page


def _add_table(draft: Draft, pasted: PastedList) -> Page:
    header, *body = pasted.rows
    page = draft.page(pasted.sheet, _widths(pasted.rows))
    page.heading([None] * len(header), pasted.styles)
    style_ids = []
    for column, (label, style) in enumerate(zip(header, pasted.styles, strict=True), 1):
        letter = get_column_letter(column)
        if label is not None:
            write_text(
                page.sheet[f"{letter}1"], label if isinstance(label, str) else str(label).removesuffix(".0")
            )
        whole_column = page.sheet.column_dimensions[letter]
        dress(whole_column, style)
        whole_column.font = look.INPUT
        if style == look.WORDS:
            whole_column.number_format = "@"  # So that a typed 00123 keeps its zeros.
        style_ids.append(whole_column.style_id)
        if rule := pasted.rules.get(str(label)):
            page.validate(f"{letter}2:{letter}{pasted.room + 1}", rule)
    draft.bodies[pasted.sheet] = Body(body, style_ids)

    if _can_head_a_table(header):
        rows = max(len(pasted.rows), 2)  # Excel's tables have at least one row below the header.
        table = Table(displayName=pasted.sheet, ref=str(Area(1, 1, rows, len(header))))
        table.tableStyleInfo = TableStyleInfo(name="TableStyleLight1", showRowStripes=True)
        page.sheet.add_table(table)
    page.sheet.freeze_panes = "B2"
    page.sheet.print_title_rows = "1:1"
    if (pages_across := math.ceil(sum(page.widths) / _PRINTED_WIDTH)) > 1:
        page.sheet.page_setup.fitToWidth = pages_across
        page.sheet.print_title_cols = "A:A"
    page.sheet.sheet_view.showGridLines = True
    page.sheet.sheet_properties.tabColor = look.LIST_TAB
    return page


def _can_head_a_table(header: Sequence[Value]) -> bool:
    """Excel wants a different short text over each column. A file may begin with a title instead."""
    texts = [label for label in header if isinstance(label, str) and label.isprintable()]
    labels = {label.casefold() for label in texts if 0 < len(label) <= _LONGEST_HEADER}
    return len(labels) == len(header)


def _widths(rows: Sequence[Sequence[Value]]) -> list[float]:
    """With room for the filter button that Excel puts in a table's header."""
    columns = zip(*rows[:_MEASURED_ROWS], strict=True)
    longest = [max(len(str(cell)) if isinstance(cell, str) else _digits(cell) for cell in c) for c in columns]
    narrowest = 0 if len(rows) > 1 else _UNFILLED_WIDTH
    return [min(max(length + 5, narrowest), _WIDEST) for length in longest]


def _digits(cell: Value) -> int:
    return len(f"{cell:,.2f}") if isinstance(cell, int | float) else len(str(cell))


def _describe(draft: Draft, pasted: PastedList) -> None:
    """Add its columns to the sheet Columns. A note on the list's own sheet would be in the way of a paste."""
    notes = (
        "To use your own list, first select the whole of its sheet and press Delete. Then copy yours, "
        "with its headers, and paste it at A1.",
        "The columns may come in any order, and under their usual names. The lists' sheets have yellow tabs.",
    )
    page = draft.workings("Columns", [24, 130], "What the lists may hold", *notes)
    styles = [look.WORDS] * 2
    page.heading([pasted.sheet, pasted.about], styles)
    for header, meaning in pasted.meanings.items():
        page.record([header, meaning], styles)
    page.row += 1


def _measure(draft: Draft, page: Page, pasted: PastedList, space: Area) -> None:
    """Add the list's row to the sheet Lists, and its names."""
    note = "Each list is read from A1 to its last filled row and column, so a paste needs no other change."
    lists = draft.workings("Lists", [16, 14, 14, 16, 14], "How far each list reaches", note)
    if not lists.sheet.cell(lists.row - 1, 1).value:  # This is the first list.
        lists.heading(["List", "Rows", "Columns", "Room for rows", "The sample?"], _STYLES)

    last_row = _last_filled("ROW", page.reference(space._replace(right=_KEY_COLUMNS)))
    last_column = _last_filled("COLUMN", page.reference(space._replace(bottom=_HEADER_ROWS)))
    cells = page.reference(space)
    is_sample = _holds(page, pasted, 2) if pasted.sample else "FALSE"
    values = [
        pasted.sheet,
        f"={last_row}-1",
        f"={last_column}",
        f"=ROWS({cells})-1",
        f'=IF({is_sample},"yes","no")',
    ]
    _, rows, columns, room, sample = lists.record(values, _STYLES)
    for suffix, cell in {"rows": rows, "columns": columns, "room": room, "sample": sample}.items():
        lists.name_cell(f"{pasted.name}_{suffix}", cell)
    # The first cell goes by INDEX too, since a reference to A1 would not outlive the deletion of its row.
    corner = f"INDEX({cells},{pasted.name}_rows+1,{pasted.name}_columns)"
    lists.define(f"{pasted.name}_list", f"INDEX({cells},1,1):{corner}")


def _last_filled(direction: str, cells: str) -> str:
    return f"MAX(1,SUMPRODUCT(MAX((1-ISBLANK({cells}))*{direction}({cells}))))"


def _holds(page: Page, pasted: PastedList, row: int) -> str:
    """True while this row of the sheet begins as the sample's does."""
    key = pasted.rows[row - 1][0]
    assert isinstance(key, str), "a sample's rows begin with text"
    return f"IFERROR(INDEX({page.sheet.title}!$A:$A,{row})={quoted_text(key)},FALSE)"


def _verdict(page: Page, pasted: PastedList, space: Area) -> str:
    name, sheet = pasted.name, pasted.sheet
    everything = f"{sheet}!$A:${get_column_letter(2 * space.right)}"
    full = sentence(
        f"{sheet} has room for {{room}} rows, and some are left out. Shorten the list.",
        room=number(f"{name}_room"),
    )
    deleted = f"Columns of {sheet} were deleted. Undo that, and clear the sheet with the Delete key."
    inserted = (
        f"A column inserted before the list on {sheet} is not read. Undo that, and add it further right."
    )
    outside = f"Some cells on {sheet} lie outside its list. Paste the list at A1, and clear all else."
    cases = [
        (f"ISERROR({name}_rows)", quoted_text(deleted)),
        (f"COLUMN(INDEX({name}_list,1,1))>1", quoted_text(inserted)),
        (
            f"COUNTA({everything})>COUNTA({name}_list)",
            f"IF({name}_rows={name}_room,{full},{quoted_text(outside)})",
        ),
    ]
    if pasted.sample:
        mixed = (
            f"Part of the sample is still on {sheet}. Clear the whole sheet. "
            "Then copy your list again, and paste it at A1."
        )
        cases.append((f'AND({name}_sample="no",{_sample_remains(page, pasted)})', quoted_text(mixed)))
    return first_of(*cases)


def _sample_remains(page: Page, pasted: PastedList) -> str:
    """True where a paste was too short or too narrow to cover the sample."""
    last_row = _holds(page, pasted, len(pasted.rows))
    last_column = unchanged_columns(pasted).get(str(pasted.rows[0][-1]))
    return f"OR({last_row},{last_column})" if last_column else last_row


def unchanged_columns(pasted: PastedList) -> dict[str, str]:
    """For each column of numbers by its header, a formula that holds while it has that header and sum."""
    formulas = {}
    for position, (header, *values) in enumerate(zip(*pasted.rows, strict=True), 1):
        if total := sum(value for value in values if isinstance(value, int | float)):
            letter = get_column_letter(position)
            cells = f"{pasted.sheet}!${letter}:${letter}"
            same = f"AND(INDEX({cells},1)={quoted_text(str(header))},SUM({cells})={text_of(float(total))})"
            formulas[str(header)] = f"IFERROR({same},FALSE)"
    return formulas
