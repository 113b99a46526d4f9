"""The sheet Parts, filled from a parts table that has been read."""

import datetime
import math
from itertools import count

from openpyxl.utils.datetime import from_excel

from templates.layout import look
from templates.layout.fields import AMOUNT, YES_NO, Rule
from templates.layout.lists import ROOM, PastedList
from templates.layout.rows import Value
from udfs.cells import Cell, text_of
from udfs.reading.headers.columns import Kind
from udfs.reading.headers.words import parse_header
from udfs.reading.kit_input import PartsInput
from udfs.reading.tables.part_columns import COLUMNS, DESCRIPTION, FIGURES, PART, PRICE_UNIT, UNIT_COST
from udfs.reading.tables.parts import PARTS

_KINDS = {column.name: column.kind for column in COLUMNS}
_LONGEST_HEADER = 250  # Excel's tables take 255 characters, and a repeated header gets a number.
_GROWTH = 1.1  # A long list gets room for a tenth more parts.
_LOG_ROOM = 20_000  # The rows that are read, since a log of a few parts may be pasted here too.
_FIRST_SERIAL = 20_000  # A number above this among the periods' headers is a date, from 1954 on.
_MEANINGS = {column.name: column.help for column in (PART, UNIT_COST, PRICE_UNIT, DESCRIPTION)}
_MEANINGS["2025-01, 2025-02 ..."] = "The demand history: one column a period, headed by its date."
_MEANINGS |= {column.name: column.help for column in FIGURES}


def room_for(read: PartsInput) -> int:
    """The parts that the workbook's tables get room for."""
    return max(ROOM, math.ceil(_GROWTH * read.model.table.size))


def _headers_of(read: PartsInput) -> dict[int, str]:
    """The columns to keep by their positions, the part's first. A table's headers must all differ."""
    table = read.table
    part = table.positions["part"]
    headers: dict[int, str] = {}
    taken = set()
    for position in [part, *(other for other in range(len(table.headers)) if other != part)]:
        label = _label(table.headers[position], period=position in read.history)
        if label or not table.is_empty(position):
            label = label or f"Column {position + 1}"
            names = (label if number == 1 else f"{label} ({number})" for number in count(1))
            headers[position] = next(name for name in names if name.casefold() not in taken)
            taken.add(headers[position].casefold())
    return headers


def reading_settings(read: PartsInput) -> dict[str, str | float]:
    """Those that the planner gave for the table. The sheet Parts may have had to respell a header."""
    headers = _headers_of(read)
    named = {f"{name}_column": position for name, position in read.table.positions.items()}
    if read.history:
        named |= {"history_from": read.history[0], "history_to": read.history[-1]}
    return {
        name: headers[named[name]] if name in named else value if isinstance(value, float) else text_of(value)
        for name, value in read.settings.items()
        if name in PARTS.settings
    }


def _label(header: Cell, *, period: bool) -> str:
    if period and isinstance(header, float) and header > _FIRST_SERIAL:
        return f"{from_excel(header):%Y-%m-%d}"
    return " ".join(text_of(header).split())[:_LONGEST_HEADER]


def parts_list(read: PartsInput, *, sample: bool) -> PastedList:
    """The planner's columns under their own headers, with no titles or totals, and numbers as numbers."""
    names = {position: name for name, position in read.table.positions.items()}
    columns: list[list[Value]] = []
    styles = []
    rules: dict[str, Rule] = {}
    for position, header in _headers_of(read).items():
        name = names.get(position, "")
        kind = Kind.NUMBER if position in read.history else _KINDS.get(name)
        cells = (
            _numbers(read, position, name, header)
            if kind and kind.numeric
            else _as_given(read, position, kind)
        )
        columns.append([header, *cells])
        if kind in (Kind.TEXT, Kind.FLAG) or any(isinstance(cell, str) for cell in cells):
            styles.append(look.WORDS)
        else:
            styles.append(look.MONEY if kind is Kind.MONEY else look.ANY)
        if name and kind and kind is not Kind.TEXT:
            rules[header] = AMOUNT if kind.numeric else YES_NO
    about = "One row a part. Beside a log it needs no demand of its own."
    rows = list(zip(*columns, strict=True))
    return PastedList(
        "Parts", about, rows, styles, _MEANINGS, rules, max(_LOG_ROOM, room_for(read)), sample, PARTS.kind
    )


def _numbers(read: PartsInput, position: int, name: str, header: str) -> list[Value]:
    """In the header's own unit. But a share is stored as one, since 0.5 under "%" would be read as a half."""
    table = read.table
    in_percent = _KINDS.get(name) is Kind.SHARE and parse_header(header).percent
    numbers = table.values(name) if in_percent else table.numbers(position, header)
    return [None if math.isnan(number) else number for number in numbers.tolist()]


def _as_given(read: PartsInput, position: int, kind: Kind | None) -> list[Value]:
    """A column of words, or one that the reader does not know."""
    cells = read.table.cells(position)
    if kind is None:
        return [text_of(cell) if isinstance(cell, datetime.datetime | bool) else cell for cell in cells]
    return [text_of(cell) or None for cell in cells]
