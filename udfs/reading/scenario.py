"""The settings that belong to the kit model, and not to the reading of a table."""

import dataclasses
from collections.abc import Mapping
from functools import cache
from typing import Any

from cannibal_core import InputError
from cannibal_core.kits import Scenario
from cannibal_core.kits.inputs.scenario import WORDS
from udfs.cells import Cell, quoted, text_of
from udfs.reading.values import flags
from udfs.reading.values.numbers import decimal_marks, read_number

_FIELDS = {field.name: field for field in dataclasses.fields(Scenario)}
_MAY_BE_NEVER = ("repair_from", "resupply_from")
#: ``period_days`` is the table's too, whose headers may give it.
MODEL_SETTINGS = tuple(name for name in _FIELDS if name != "period_days")
SETTINGS = (*_FIELDS, "history_from", "history_to")


def to_scenario(settings: Mapping[str, Cell]) -> Scenario:
    """The model's own settings. "never" is the default of the two that take it.

    >>> to_scenario({"resupply_from": "10", "repair_from": "Never", "times": "Exponential"}).resupply_from
    10.0
    """
    given = {name: cell for name, cell in settings.items() if name in _FIELDS and cell is not None}
    values: dict[str, Any] = {}
    marks = cache(lambda: decimal_marks(given.values()))
    for name, cell in given.items():
        if name in WORDS:
            values[name] = text_of(cell).casefold()
        elif _FIELDS[name].type == bool | None:
            if flags.answer_of(cell) not in flags.MEANINGS:
                raise InputError(f"{name} is {quoted(cell)}. Type yes or no.")
            values[name] = bool(flags.MEANINGS[flags.answer_of(cell)])
        elif name not in _MAY_BE_NEVER or text_of(cell).casefold() != "never":
            values[name] = read_number(cell, name, marks)
    return Scenario(**values)
