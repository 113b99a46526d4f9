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
from udfs.reading.headers import Kind, parse_header
from udfs.reading.part_columns import COLUMNS
from udfs.reading.parts import PartsInput

_KINDS = {column.name: column.kind for column in COLUMNS}
_LONGEST_HEADER = 250  # Excel's tables take 255 characters, and a repeated header gets a number.
_GROWTH = 1.1  # A long list gets room for a tenth more parts.
_LOG_ROOM = 20_000  # The rows that are read, since a log of a few parts may be pasted here too.
_FIRST_SERIAL = 20_000  # A number above this among the periods' headers is a date, from 1954 on.
_MEANINGS = {
    "part": "The part number or name. Required.",
    "unit_cost": "The price of one unit. Required.",
    "price_unit": "The number of units that unit_cost is for. 1 if blank.",
    "description": "Carried into the order list.",
    "2025-01, 2025-02 ...": "The demand history: one column a period, headed by its date.",
    "war_demand": "Or: units expected over the whole emergency, if you know them.",
    "demand_rate": "Or: known peacetime units a day.",
    "demands": "Or: units demanded in the setting history_days.",
    "demand_per_hour, mtbd": (
        "Or, for a deployment: demands per flying hour, or the flying hours between them."
    ),
    "owned": "Units already held for this kit. They cost nothing. 0 if blank.",
    "kit_min, kit_max": "The least and most in the kit. The same figure in both fixes the quantity.",
    "qpa": "Units on one aircraft. 1 if blank.",
    "cannibalizable": "no if it cannot be taken from a donor. yes if blank.",
    "peacetime_stock": "The normal base stock level. 0 if blank.",
    "deployable": "The most peacetime units that can go along. All if blank.",
    "repair_days": "The time to repair one on base.",
    "resupply_days": "The time to get one from the depot.",
    "base_repair": "The share repaired on base, if you know it.",
    "turn_ins, base_repaired": (
        "Or: units turned in to base maintenance, and how many of those were repaired there."
    ),
    "fast_repair": "yes if it can be repaired within an aircraft's turnaround. no if blank.",
    "vmr": "This part's own variance-to-mean ratio.",
    "weight": "The weight of one unit, for the setting max_weight.",
    "volume": "The cube of one unit, for the setting max_volume.",
}


def room_for(read: PartsInput) -> int:
    """The parts that the workbook's tables get room for."""
    return max(ROOM, math.ceil(_GROWTH * read.model.table.size))


def headers_of(read: PartsInput) -> dict[int, str]:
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
    for position, header in headers_of(read).items():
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
    about = "One row a part, or a transaction log with date, part, quantity and unit_cost."
    rows = list(zip(*columns, strict=True))
    return PastedList("Parts", about, rows, styles, _MEANINGS, rules, max(_LOG_ROOM, room_for(read)), sample)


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
