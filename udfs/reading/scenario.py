"""The scenario: a two-column range of names and values."""

import dataclasses
import difflib
from collections.abc import Iterable
from functools import cache
from typing import Any

from cannibal_core import InputError
from cannibal_core.kits import Scenario
from cannibal_core.kits.inputs.scenario import WORDS
from udfs.cells import Cell, Grid, is_blank, is_error, passed_through, quoted, text_of
from udfs.reading.grids import filled_columns, filled_rows
from udfs.reading.headers import squash
from udfs.reading.numbers import decimal_marks, read_number
from udfs.reading.vocabulary import NO, YES

_FIELDS = [field.name for field in dataclasses.fields(Scenario)]
_MAY_BE_NEVER = ("repair_from", "resupply_from")
_HEADINGS = {"setting", "settings", "name", "parameter", "scenario", "option", "key"}
SETTINGS = (*_FIELDS, "history_from", "history_to")


def read_settings(grid: Grid | None, columns: Iterable[str]) -> dict[str, Cell]:
    """The settings that have a value, by their proper names. Each column adds a setting ``..._column``."""
    if grid is None:
        return {}
    known = {squash(name): name for name in [*SETTINGS, *(f"{column}_column" for column in columns)]}
    rows = list(filled_rows(grid))
    used = filled_columns(grid, rows)
    if len(used) > 2 or len(grid[0]) < 2:
        raise InputError(
            f"scenario is {max(len(used), 1)} wide. Select two columns: names, and their values."
        )
    left = min([*used, len(grid[0]) - 2])
    right = used[1] if len(used) == 2 else left + 1
    settings: dict[str, Cell] = {}
    begun = False
    for row in rows:
        label, value = grid[row][left], grid[row][right]
        for cell in filter(is_error, (label, value)):
            raise passed_through(cell, f"Row {row + 1} of scenario")
        key = squash(text_of(label))[:60].replace("optimiser", "optimizer")
        if key not in known:
            title = is_blank(value) and not difflib.get_close_matches(key, known, cutoff=0.8)
            if not begun and (title or (key in _HEADINGS and isinstance(value, str))):
                continue
            if not key:
                raise InputError(f"Row {row + 1} of scenario has a value but no name. Name it, or clear it.")
            nearest = known[difflib.get_close_matches(key, known, n=1, cutoff=0)[0]]
            raise InputError(
                f"Row {row + 1} of scenario: {quoted(label)} is no setting. Did you mean {nearest}?"
            )
        begun = True
        if not is_blank(value):
            if known[key] in settings:
                raise InputError(f"Row {row + 1} of scenario sets {known[key]} again. Keep one of the two.")
            settings[known[key]] = value
    return settings


def to_scenario(settings: dict[str, Cell]) -> Scenario:
    """The model's own settings. "never" is the default of the two that take it.

    >>> to_scenario({"resupply_from": "10", "repair_from": "Never", "times": "Exponential"}).resupply_from
    10.0
    """
    never = [name for name in _MAY_BE_NEVER if text_of(settings.get(name)).casefold() == "never"]
    numbers = {
        name: settings[name]
        for name in _FIELDS
        if name in settings and name not in (*WORDS, *never, "all_parts")
    }
    marks = cache(lambda: decimal_marks(numbers.values()))
    values: dict[str, Any] = {name: read_number(cell, name, marks) for name, cell in numbers.items()}
    values |= {name: text_of(settings[name]).casefold() for name in WORDS if name in settings}
    answer = text_of(settings.get("all_parts", "no")).casefold()
    if answer not in YES | NO:
        raise InputError(f"all_parts is {quoted(answer)}. Type yes or no.")
    return Scenario(**values, all_parts=answer in YES)
