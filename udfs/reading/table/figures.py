"""A column's cells as figures in the model's units, and as yes and no."""

from __future__ import annotations

import math
import re
from functools import cache
from itertools import combinations
from typing import TYPE_CHECKING

import numpy as np

from cannibal_core import CannibalError, InputError
from cannibal_core.checks import Floats
from cannibal_core.notices import Gravity
from udfs.cells import Cell, quoted, text_of
from udfs.reading.headers.columns import Column, Kind
from udfs.reading.headers.words import Header, parse_header
from udfs.reading.table.settings import NONE
from udfs.reading.values import flags
from udfs.reading.values.grids import is_word
from udfs.reading.values.numbers import (
    NOT_GIVEN,
    clock_hours,
    currencies_differ,
    decimal_marks,
    is_dash,
    parse,
    plain_numbers,
    read_numbers,
    replaced,
)

if TYPE_CHECKING:
    from udfs.reading.table.table import Table

_MARKS_NO = re.compile(r"(\bx|\btick(ed)?|\u2713) ?(=|if|for|means|is) ?not?\b", re.IGNORECASE)
_DECIMAL_MARKS = {"point": ".", "comma": ","}
_FAULTS_SHOWN = 5  # Of one column's cells, in a thorough account.


def converted(table: Table, name: str, position: int) -> Floats:
    column, header = table.schema.by_name[name], parse_header(text_of(table.headers[position]))
    scale = table.settings.scale(name) if column.kind.numeric else None
    factor = scale or _factor(table, column, header, position)
    if column.kind is Kind.FLAG:
        return _flags(table, name, header)
    values = numbers(table, position, name, dash_is_zero=column.dash_is_zero, clock=column.kind.is_hours)
    entries = table.entries(position).counts
    texts = [cell for cell in entries if isinstance(cell, str)]
    if any(map(is_dash, texts)):
        found = f"In the column {quoted(header.text)} a dash is read as 0."
        warning = f"{found} Leave a figure that is not known blank."
        table.account.warn(Gravity.CHECK, warning, position)
    if column.kind is Kind.MONEY:
        _refuse_two_currencies(texts)
    if column.kind is Kind.SHARE and header.percent and not scale:
        values = _from_percent(table, values, position)
    if column.kind.is_hours and factor != 1 and not scale and any(map(clock_hours, texts)):
        remedy = table.settings.remedy(f"{name}_scale", "1")
        raise InputError(
            f"Under {quoted(header.text)}, 1:30 may not be an hour and a half. If it is, {remedy}."
        )
    if factor != 1:
        table.account.conversion(position, f"{header.text} x {factor:.6g}")
    return values * factor


def numbers(
    table: Table, position: int, label: str, dash_is_zero: bool = True, clock: bool = False
) -> Floats:
    """The figures as they stand. With ``clock``, 1:30 is 1.5."""
    if (plain := plain_numbers(table.cells(position))) is not None:
        return plain

    def meaning(text: str) -> Cell:
        if clock and (hours := clock_hours(text)) is not None:
            return hours
        if dash_is_zero and is_dash(text):
            return 0.0
        return None if text == NOT_GIVEN else text

    cells = replaced(list(table.cells(position)), meaning)
    stated = table.settings.word("decimal_mark", _DECIMAL_MARKS)
    own_marks = cache(
        lambda: decimal_marks(cells) | ({_DECIMAL_MARKS[stated]: "decimal_mark"} if stated else {})
    )
    marks = cache(lambda: own_marks() or _marks_of_table(table))
    values, faults = read_numbers(cells, lambda index: f"{table.place(index)}: {label}", marks)
    if distinct := list(dict.fromkeys(faults.values()))[:_FAULTS_SHOWN]:
        for fault in distinct:
            first = next(index for index in faults if faults[index] is fault)
            _add_remedy(table, position, fault, cells[first])
            table.account.refuse(fault, position)
        raise distinct[0]
    if len(own_marks()) > 1:
        raise InputError(
            f"The column {label} has both {quoted(own_marks()['.'])} and {quoted(own_marks()[','])}, "
            "so its decimal mark is unclear. Use one mark throughout."
        )
    return values


def _add_remedy(table: Table, position: int, fault: CannibalError, cell: Cell) -> None:
    """No file needs editing: rows with that word can be left out, and an optional column go unread."""
    names = [name for name, place in table.positions.items() if place == position]
    if isinstance(cell, str) and (reading := parse(cell)) and len(reading.values) > 1:
        remedy = f"{table.settings.remedy('decimal_mark', 'comma')} or point"
    elif not (is_word(cell) and table.heading.rows):
        return
    elif names and names[0] not in table.schema.required and table.name_of(table.cells(position).index(cell)):
        remedy = table.settings.remedy(f"{names[0]}_column", NONE)
    else:
        remedy = table.to_filter(position, cell)
    fault.args = (f"{str(fault).removesuffix('.')}, or {remedy}.",)


def _marks_of_table(table: Table) -> dict[str, str]:
    """A part number such as 1.5 proves nothing."""
    texts = {place for name, place in table.positions.items() if table.schema.by_name[name].kind is Kind.TEXT}
    others = [position for position in range(len(table.headers)) if position not in texts]
    return decimal_marks(table.grid[row][position] for row in table.rows for position in others)


def _factor(table: Table, column: Column, header: Header, position: int) -> float:
    """By the header's unit. One that is not understood is an error, unless the planner named that header."""
    name = column.name
    by_scale = table.settings.remedy(f"{name}_scale", "the factor that converts it")
    if not column.takes(header):
        fault = f"The column {quoted(header.text)} has a unit that {name} cannot take."
        if column.kind.numeric:
            if not table.is_chosen(name):
                raise InputError(f"{fault} To use it, {by_scale}.")
            table.account.warn(
                Gravity.CHECK, f"{fault} It is read as it stands. Or else {by_scale}.", position
            )
        return 1
    if table.is_chosen(name):
        if column.kind is Kind.PER_DAY and not header.times:
            warning = f"{quoted(header.text)} is read as so many a day. If it is not, {by_scale}."
            table.account.warn(Gravity.CHECK, warning, position)
    elif unknown := column.unknown_remarks(header):
        if column.kind.strict or column.exact:
            raise InputError(not_understood(table, column, position, unknown))
        warning = (
            f"In the header {quoted(header.text)}, {quoted(' '.join(unknown))} is not understood. "
            f"The column is read as {name}, as it stands."
        )
        table.account.warn(Gravity.CHECK, warning, position)
    return column.factor(header)


def not_understood(table: Table, column: Column, position: int, words: list[str]) -> str:
    return (
        f"The column {quoted(table.header(position))} has a unit or a word that is not understood: "
        f"{quoted(' '.join(words))}. To take it as it stands, {table.to_use(column.name, position)}."
    )


def _flags(table: Table, name: str, header: Header) -> Floats:
    """Yes and no. A blank is no in a column of ticks, and is otherwise left for the column's default."""
    position = table.positions[name]
    if f"{name}_values" in table.settings:
        yeses = table.cells_named(position, f"{name}_values", table.settings.listed(f"{name}_values"))
        return np.array([float(cell in yeses) for cell in table.cells(position)])
    by_values = table.settings.remedy(f"{name}_values", "the entries that mean yes")
    if _MARKS_NO.search(header.text):
        raise InputError(
            f"Under {quoted(header.text)} a mark means no, and for {name} it means yes. "
            f"Type yes and no, and head the column {name}; or {by_values}."
        )
    texts = table.texts(name)
    answers = ["" if text == NOT_GIVEN else flags.answer_of(text) for text in texts]
    for index, answer in enumerate(answers):
        if answer and answer not in flags.MEANINGS:
            raise InputError(
                f"{table.place(index)}: {name} is {quoted(texts[index])}. Type yes or no, or {by_values}."
            )
    used = set(answers)
    if used & flags.CROSSES and used & (flags.CHECK_MARKS | flags.YES):
        cross = next(index for index, answer in enumerate(answers) if answer in flags.CROSSES)
        raise InputError(
            f"{table.place(cross)}: {name} is {quoted(texts[cross])}, which could be a tick or a cross, "
            "since other rows say yes in another way. Type yes or no."
        )
    ticked = bool(used & flags.TICKS) or used == {"y", ""}
    if ticked and "" in used:
        note = f"The column {quoted(header.text)} holds ticks, so a blank in it is no."
        table.account.warn(Gravity.NOTE, note, position)
    meanings = flags.MEANINGS | {"": 0.0 if ticked else math.nan}
    marks: Floats = np.array([meanings[answer] for answer in answers])
    if not table.schema.by_name[name].is_opposite(header.text):
        return marks
    turned = (
        f"{quoted(header.text)} says the opposite of {name}, so its yes is read as no, and its no as yes."
    )
    table.account.warn(Gravity.CHECK, f"{turned} If that is wrong, {by_values}.", position)
    return 1 - marks


def _from_percent(table: Table, values: Floats, position: int) -> Floats:
    """A cell shown as 25% holds 0.25 already, so a column is in percent only if a figure passes 1."""
    unsigned = np.array([not (isinstance(cell, str) and "%" in cell) for cell in table.cells(position)])
    if not (values[unsigned] > 1).any():
        return values
    table.account.conversion(position, f"{table.header(position)} x 0.01")
    return np.where(unsigned, values / 100, values)


def _refuse_two_currencies(texts: list[str]) -> None:
    signs = {reading.currency: text for text in texts if (reading := parse(text)) and reading.currency}
    for one, other in combinations(signs, 2):
        if currencies_differ(one, other):
            first, second = quoted(signs[one]), quoted(signs[other])
            raise InputError(f"The prices mix currencies, such as {first} and {second}. Convert them to one.")


def doubt_days_for_hours(table: Table, name: str, least: float) -> None:
    """A cell shown as 1:30 holds 0.0625 days, and a function cannot see its format."""
    if not table.has(name) or f"{name}_scale" in table.settings:
        return
    position = table.positions[name]
    hours = np.nan_to_num(table.values(name)).max()
    if 0 < hours < least and not any(map(clock_hours, table.entries(position).counts)):
        table.account.doubt(
            f"{quoted(table.header(position))} is at most {hours:.3g} hours. A cell shown as 1:30 holds "
            f"days: if so, {table.settings.remedy(f'{name}_scale', '24')}. If they are hours, set it to 1.",
            position,
        )
