"""Settings: the two columns of names and values in which a planner says how the tables of a call are read."""

import difflib
import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from cannibal_core import InputError
from udfs.cells import Cell, Grid, is_blank, is_error, passed_through, quoted, text_of
from udfs.reading.headers.heading import places_of
from udfs.reading.headers.words import squash
from udfs.reading.table.layout import locate
from udfs.reading.table.schema import Schema
from udfs.reading.values.grids import filled_columns, filled_rows
from udfs.reading.values.numbers import read_number

KINDS = ("parts", "log", "report", "holes", "status", "flying", "shortages", "kit", "bill", "repairs")
NONE = "none"
FILTERS = ("only", "leave_out")
_OF_HEADERS = ("ignore_columns", "fill_down")
MAY_REPEAT = (*FILTERS, *_OF_HEADERS, "demand_values", "return_values")
_HEADINGS = {"setting", "settings", "name", "parameter", "scenario", "option", "key"}
#: A remedy as ``Settings.remedy`` writes it.
_REMEDY = re.compile(
    r'\b([Ss])et ((?:[a-z]+\.)?(?:[a-z]+_[a-z_0-9]+|only|totals)) to ("[^"]*"|[a-z]+\b|[\d./]*\d)'
)
_PROSE = ("a", "an", "the", "its", "that", "those", "one", "what")


class Setting(NamedTuple):
    """``kind`` is the table that was named in front, as in ``holes.part_column``, or else empty."""

    name: str
    value: Cell
    kind: str = ""

    @property
    def typed(self) -> str:
        return f"{self.kind}.{self.name}" if self.kind else self.name

    @property
    def header(self) -> str | None:
        """The header that it names, if it names one."""
        if self.name in FILTERS:
            return text_of(self.value).partition("=")[0].strip()
        named = self.name in _OF_HEADERS or self.name.endswith("_column")
        return text_of(self.value) if named and text_of(self.value).casefold() != NONE else None


@dataclass(frozen=True)
class Settings:
    """Those of one table. Where it is not the first of its call, ``kind`` goes in front of a remedy."""

    given: tuple[Setting, ...] = ()
    kind: str = ""

    def __contains__(self, name: str) -> bool:
        return any(setting.name == name for setting in self.given)

    def all(self, *names: str) -> list[Setting]:
        return [setting for setting in self.given if setting.name in names]

    def get(self, name: str) -> Cell:
        return next((setting.value for setting in self.all(name)), None)

    def word(self, name: str, words: Iterable[str]) -> str | None:
        """A setting that takes one of a few words."""
        word, words = text_of(self.get(name)).casefold(), list(words)
        if word and word not in words:
            raise InputError(
                f"{name} is {quoted(self.get(name))}, which is unknown. Use {' or '.join(words)}."
            )
        return word or None

    def listed(self, name: str) -> list[str]:
        return [value for setting in self.all(name) for value in split_values(setting.value)]

    def scale(self, column: str) -> float | None:
        """A factor, which may be a fraction such as 1/365."""
        name = f"{column}_scale"
        if name not in self:
            return None
        top, slash, bottom = text_of(self.get(name)).partition("/")
        factor = read_number(top if slash else self.get(name), name)
        divisor = read_number(bottom, name) if slash else 1
        if not (factor > 0 and divisor > 0 and 0 < factor / divisor < math.inf):
            raise InputError(f"{name} is {quoted(self.get(name))}. Type a factor above 0, such as 1000.")
        return factor / divisor

    @property
    def chosen(self) -> dict[str, str | None]:
        """By column, the header that a setting such as ``unit_cost_column`` names. ``None`` is none."""
        return {s.name.removesuffix("_column"): s.header for s in self.given if s.name.endswith("_column")}

    def remedy(self, name: str, value: str) -> str:
        """What to set, for a message. ``value`` is in quotes, unless it is one word or number."""
        return f"set {self.kind}.{name} to {value}" if self.kind else f"set {name} to {value}"


def as_flags(message: str) -> str:
    """A message with its remedies as a command takes them.

    >>> print(as_flags('If so, set owned_column to "On hand". Set demand_values to those that count.'))
    If so, give --set owned_column="On hand". Give --set demand_values= with those that count.
    """

    def flag(remedy: re.Match[str]) -> str:
        value = f" with {remedy[3]}" if remedy[3] in _PROSE else remedy[3]
        return f"{'G' if remedy[1] == 'S' else 'g'}ive --set {remedy[2]}={value}"

    return _REMEDY.sub(flag, message)


def split_values(cell: Cell) -> list[str]:
    return [value.strip() for value in text_of(cell).split(";")]


def read_settings(
    grid: Grid | None, schemas: Sequence[Schema[Any]], others: Iterable[str] = (), what: str = "settings"
) -> list[Setting]:
    """The settings that have a value, by their proper names: those of these schemas, and the ``others``."""
    if grid is None:
        return []
    known = {squash(name): name for name in [*others, *(name for s in schemas for name in s.settings)]}
    settings: list[Setting] = []
    begun = False
    for row, label, value in _pairs(grid, what):
        kind, _, name = text_of(label).casefold().partition(".")
        if kind not in KINDS:
            kind, name = "", text_of(label)
        key = squash(name)[:60].replace("optimiser", "optimizer")
        if key not in known:
            title = is_blank(value) and not difflib.get_close_matches(key, known, cutoff=0.8)
            if not begun and (title or (key in _HEADINGS and isinstance(value, str))):
                continue
            if not key:
                raise InputError(f"Row {row} of {what} has a value but no name. Name it, or clear it.")
            nearest = difflib.get_close_matches(key, known, n=1)
            hint = f"Did you mean {known[nearest[0]]}?" if nearest else "Correct or clear it."
            raise InputError(f"Row {row} of {what}: {quoted(label)} is no setting. {hint}")
        begun = True
        if is_blank(value):
            continue
        setting = Setting(known[key], value, kind)
        if setting.name not in MAY_REPEAT and setting.typed in (other.typed for other in settings):
            raise InputError(f"Row {row} of {what} sets {setting.typed} again. Keep one of the two.")
        if setting.name in FILTERS and "=" not in text_of(value):
            raise InputError(f"{setting.name} is {quoted(value)}. Type a header, = and a value: Status=Open.")
        pieces = filter(None, split_values(value)) if setting.name in _OF_HEADERS else [value]
        settings += [setting._replace(value=piece) for piece in pieces]
    return settings


def _pairs(grid: Grid, what: str) -> list[tuple[int, Cell, Cell]]:
    """Each filled row's number, name and value."""
    rows = list(filled_rows(grid))
    used = filled_columns(grid, rows)
    if len(used) > 2 or len(grid[0]) < 2:
        raise InputError(f"{what} is {max(len(used), 1)} wide. Select two columns: names, and their values.")
    left = min([*used, len(grid[0]) - 2])
    right = used[1] if len(used) == 2 else left + 1
    for row in rows:
        for cell in filter(is_error, (grid[row][left], grid[row][right])):
            raise passed_through(cell, f"Row {row + 1} of {what}")
    return [(row + 1, grid[row][left], grid[row][right]) for row in rows]


def share_out(settings: Sequence[Setting], *tables: tuple[Schema[Any], Grid | None]) -> list[Settings]:
    """Each table's own settings. A table whose grid is ``None`` is not in the call, and gets none.

    One that names a header goes to the tables that have that header, and any other to the first that it
    suits.
    """
    present = [(index, schema, grid) for index, (schema, grid) in enumerate(tables) if grid is not None]
    shares: list[list[Setting]] = [[] for _ in tables]
    chosen = Settings(tuple(settings)).chosen
    for setting in sorted(settings, key=lambda setting: not setting.kind):  # One for a kind comes first.
        suited = [
            (index, schema, grid)
            for index, schema, grid in present
            if setting.name in schema.settings and setting.kind in ("", schema.kind)
        ]
        if not suited:
            raise _suits_none(setting, [schema for _, schema, _ in present])
        takers = suited[:1]
        if setting.header and len(suited) > 1:
            takers = [
                (index, schema, grid)
                for index, schema, grid in suited
                if places_of(setting.header, locate(grid, schema, chosen).heading.labels)
            ] or takers
        for index, _, _ in takers:
            if setting.name in MAY_REPEAT or setting.name not in Settings(tuple(shares[index])):
                shares[index].append(setting._replace(kind=""))
    first = present[0][0]
    return [
        Settings(tuple(share), "" if index == first else schema.kind)
        for index, ((schema, _), share) in enumerate(zip(tables, shares, strict=True))
    ]


def settings_for(grid: Grid | None, *tables: tuple[Schema[Any], Grid | None]) -> list[Settings]:
    """A function's ``settings`` argument, shared out among its tables."""
    return share_out(read_settings(grid, [schema for schema, _ in tables]), *tables)


def _suits_none(setting: Setting, schemas: Sequence[Schema[Any]]) -> InputError:
    kinds = " and ".join(schema.kind for schema in schemas)
    return InputError(
        f"{setting.typed} suits no table here, where the cells are read as {kinds}. Clear that setting, or "
        "check the headers."
    )
