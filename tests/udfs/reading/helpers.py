"""Short ways to write a table, and to see what the reader made of it."""

import csv
import re

import pytest

import udfs
from udfs.cells import to_grid
from udfs.reading.kit_input import read_parts


def rows_of(text, delimiter=","):
    """A table as a CSV file hands it over: all text."""
    return [
        [cell or None for cell in row]
        for row in csv.reader(text.strip("\n").splitlines(), delimiter=delimiter)
    ]


def columns(table):
    """A result's columns, by their headers."""
    return {name: cells for name, *cells in zip(*table, strict=True)}


def scenario_of(**settings):
    return [list(item) for item in settings.items()] or None


def read(parts, **settings):
    scenario = scenario_of(**settings)
    return read_parts(to_grid(parts), scenario and to_grid(scenario))


def warnings_of(parts, **settings):
    return " ".join(read(parts, **settings).notes)


def refusal(function, *arguments):
    """EXPLAIN's reason, for a call that must be an error."""
    if getattr(udfs, function)(*arguments) not in ("#VALUE!", "#NUM!"):
        pytest.fail(f"{function} gave an answer")
    return udfs.EXPLAIN(function, *arguments)


def kit_refusal(parts, **settings):
    return refusal("WRS_KIT", parts, 0.9, 0, scenario_of(**settings))


def settings_of(*settings):
    """From NAME=VALUE, as --set takes them."""
    return [setting.split("=", 1) for setting in settings] or None


def account(table, *settings, kind=None):
    """READ_AS without its header."""
    rows = udfs.READ_AS(table, kind, settings_of(*settings))
    assert isinstance(rows, list), udfs.EXPLAIN("READ_AS", table, kind, settings_of(*settings))
    return rows[1:]


def read_as(table, *settings, kind=None):
    return {item: meaning for item, meaning, _, _ in account(table, *settings, kind=kind)}


def faults(table, *settings, kind=None):
    """The item and note of each doubt and error."""
    rows = account(table, *settings, kind=kind)
    return [f"{item}: {note}" for item, _, certainty, note in rows if certainty in ("doubt", "error")]


def history(log, *settings, parts=None):
    """Each part's price and months, and what follows them."""
    arguments = log, None, None, parts, settings_of(*settings)
    assert udfs.EXPLAIN("DEMAND_HISTORY", *arguments) == "OK"
    return {part: figures for part, _, *figures in udfs.DEMAND_HISTORY(*arguments)[1:]}


def remedies(message):
    """The settings with a value that a message offers, in its order."""
    offered = re.findall(
        r'[Ss]et ([a-z_.0-9]+) to (?:"([^"]*)"|(none|both|first|comma|negative|julian|[dm]{2}y|[\d.]*\d))',
        message,
    )
    return [f"{name}={quoted or word}" for name, quoted, word in offered if name != "it"]
