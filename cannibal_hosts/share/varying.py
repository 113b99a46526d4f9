"""The cells that ``--vary`` names, and the values that they may take."""

import datetime
import difflib
import math
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import product
from numbers import Real

import numpy as np
from openpyxl.utils.datetime import to_excel

from cannibal_core import InputError
from cannibal_core.limits import within
from cannibal_hosts.embedded.values import LONGEST_TEXT
from cannibal_hosts.files.xlsx.areas import Area, Place
from cannibal_hosts.files.xlsx.book import Book
from cannibal_hosts.files.xlsx.results import Where, label
from cannibal_hosts.files.xlsx.sheet import CellValue, ErrorValue
from cannibal_hosts.formulas.names import Names
from cannibal_hosts.formulas.references import cells_of, split_owner
from cannibal_hosts.formulas.tokens import Token
from udfs.cells import quoted, text_of, to_grid
from udfs.reading.values import numbers

MAX_COMBINATIONS = 500
_OPTION = re.compile(r"((?:'(?:[^']|'')*'!)?[^=]+)=(.*)", re.DOTALL)
_AFTER_A_COMMA = re.compile(r"0[0-9]+")
_KINDS = (str, Real, Decimal, datetime.date, np.bool_)
_FLAGS = {"true": True, "false": False}

Given = float | str | bool | datetime.date
Wanted = Mapping[str, Iterable[Given]]
Changes = dict[Where, CellValue]


@dataclass(frozen=True)
class Varied:
    """``values`` take in the ``present`` one. Numbers are in rising order, and the rest as given."""

    name: str
    where: Where
    present: CellValue
    values: tuple[CellValue, ...]

    @property
    def others(self) -> list[CellValue]:
        return [value for value in self.values if repr(value) != repr(self.present)]


def read_options(options: Iterable[str]) -> dict[str, list[str]]:
    """
    >>> read_options(["goal=80%, 90%", "'a=b'!B2=1"])
    {'goal': ['80%', '90%'], "'a=b'!B2": ['1']}
    """
    wanted: dict[str, list[str]] = {}
    for option in options:
        match = _OPTION.fullmatch(option.strip())
        values = [value.strip() for value in match[2].split(",")] if match else []
        if match is None or not all(values):
            raise InputError(
                f"--vary is {quoted(option)}. Give a cell and its values, such as Start!B16=0.8,0.9."
            )
        if match[1].strip() in wanted:
            raise InputError(f"--vary names {match[1].strip()} twice. Give all its values at once.")
        wanted[match[1].strip()] = values
    return wanted


def find_varied(book: Book, wanted: Wanted) -> list[Varied]:
    found: dict[Where, Varied] = {}
    for name, given in wanted.items():
        if isinstance(given, str) or not isinstance(given, Iterable):
            raise InputError(f"The values for {name} must be in a list, such as [0.8, 0.9].")
        sheet, place = where = _input_cell(book, name)
        if where in found:
            raise InputError(f"--vary names {label(where)} twice. Give all its values at once.")
        present = book.sheets[sheet].value(place)
        values = [_value(book, name, _plain(book, name, value), present) for value in given]
        distinct = {repr(value): value for value in [*values, present]}  # TRUE is not 1.
        ordered = sorted(distinct.values(), key=lambda value: value if isinstance(value, float) else math.inf)
        found[where] = Varied(name, where, present, tuple(ordered))
    count = math.prod(len(cell.values) for cell in found.values())
    within(
        count, MAX_COMBINATIONS, "combinations of --vary values", "Vary fewer cells, or give fewer values."
    )
    return list(found.values())


def combinations(varied: Sequence[Varied]) -> list[Changes]:
    """Every way to fill the cells, starting with what they hold now."""
    lists = [[cell.present, *cell.others] for cell in varied]
    return [dict(zip((cell.where for cell in varied), values, strict=True)) for values in product(*lists)]


def shown(value: CellValue) -> str:
    """A value as a message gives it."""
    return value.code if isinstance(value, ErrorValue) else text_of(value) or "blank"


def _input_cell(book: Book, name: str) -> Where:
    sheet, area = _named(book, name)
    if area.cells > 1:
        raise InputError(f"--vary names {name}, which is {area.cells:,} cells. Name one cell.")
    place: Place = area.top, area.left
    if any(formula.area.holds(place) for formula in book.sheets[sheet].formulas):
        raise InputError(f"--vary names {name}, which holds a formula. Name a cell that is typed in.")
    if isinstance(book.sheets[sheet].value(place), ErrorValue):
        raise InputError(f"--vary names {name}, which holds an error. Type a value there first.")
    return sheet, place


def _named(book: Book, name: str) -> tuple[str, Area]:
    owner, rest = split_owner(name, "")
    sheet = book.sheet_named(owner) if owner else None
    if owner and sheet is None:
        raise InputError(
            f"--vary names the sheet {quoted(owner)}, which is not there{_hint(owner, book.sheets)}"
        )
    if cells := cells_of(rest):
        if sheet is None and len(book.sheets) > 1:
            example = label((next(iter(book.sheets)), cells.area()[:2]))
            raise InputError(f"--vary names {rest} with no sheet. Give one, such as {example}.")
        return sheet.name if sheet else next(iter(book.sheets)), cells.area()

    names, scope = Names(book), sheet.name if sheet else None
    owners = [own for own, known in book.names if known == rest.casefold()]
    if scope is None and len(owners) == 1:  # A sheet's own name needs no sheet while no other has it.
        (scope,) = owners
    if names.find(Token(rest, word=rest), scope) is None:
        known = [element.get("name", "") for element in book.names.values()]
        remedy = f". Give its sheet, such as {owners[0]}!{rest}." if owners else _hint(rest, known)
        raise InputError(f"--vary names {quoted(name)}, which is no cell and no name of the workbook{remedy}")
    found = names.named_cells(rest, scope)
    if found is None:
        raise InputError(f"--vary names {name}, which is a formula or a constant. Name a cell.")
    return found


def _hint(name: str, known: Iterable[str]) -> str:
    near = difflib.get_close_matches(name[:40], list(known), n=1)
    return f". Did you mean {near[0]}?" if near else "."


def _plain(book: Book, name: str, given: object) -> float | str | bool:
    """A program may give a date, or one of numpy's numbers."""
    cell = to_grid([given])[0][0] if isinstance(given, _KINDS) else None
    if cell is None:
        raise InputError(
            f"A value for {name} is {given!r:.40}. Give a number, a date, a text, True or False."
        )
    return float(to_excel(cell, book.epoch)) if isinstance(cell, datetime.datetime) else cell


def _value(book: Book, name: str, given: float | str | bool, present: CellValue) -> CellValue:
    """Text is read as the kind of thing that the cell holds, so a part number keeps its zeros."""
    if isinstance(given, bool):
        return given
    if not isinstance(given, str):
        return _number(name, float(given))
    if len(given) > LONGEST_TEXT:
        raise InputError(f"A --vary value of {name} has over {LONGEST_TEXT:,} characters, and fits no cell.")
    if isinstance(present, str):
        return given
    if not isinstance(present, float) and given.casefold() in _FLAGS:
        return _FLAGS[given.casefold()]
    if isinstance(present, bool):
        raise InputError(
            f"--vary gives {name} {quoted(given)}, and it holds TRUE or FALSE. Give one of those."
        )
    if day := _date(given):
        return float(to_excel(day, book.epoch))
    if present is None and numbers.parse(given) is None:
        return given
    if _AFTER_A_COMMA.fullmatch(given):
        raise InputError(
            f"--vary gives {name} {quoted(given)}, which looks like the end of a number. Commas part the "
            "values, so write 50000 for 50,000, and 0.05 for 0,05."
        )
    return _number(name, given)


def _number(name: str, given: float | str) -> float:
    number = numbers.read_number(given, f"A --vary value of {name}")
    if math.isnan(number):
        raise InputError(f"A --vary value of {name} is blank. Type a number there.")
    return number


def _date(text: str) -> datetime.date | None:
    """Only one such as 2026-03-01, since 20260301 is a number."""
    try:
        return datetime.date.fromisoformat(text) if re.fullmatch(r"\d{4}-\d\d-\d\d", text) else None
    except ValueError:
        return None
