"""Short ways to write a table, and to see what the reader made of it."""

import csv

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
