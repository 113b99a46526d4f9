"""Building, editing and calculating a workbook, for the tests of the templates."""

import functools
import importlib

from benchmarks.books import Shown, cell_of, edited
from cannibal_hosts.files.xlsx.book import Book
from cannibal_hosts.libreoffice import convert
from cannibal_hosts.recalculate import calculate

__all__ = ["Shown", "built", "cell_of", "edited", "embedded", "in_calc", "spare_row"]


@functools.cache
def built(name):
    """The workbook straight from its builder. With no values stored, it can show only what is calculated."""
    return importlib.import_module(f"templates.{name}").workbook()


def embedded(data):
    calculation = calculate(data)
    assert not calculation.kept, calculation.warnings
    return Shown(data, calculation)


def in_calc(profile, data):
    """As Calc opens the file itself, with each array formula's block as the file has it."""
    return Shown(convert.convert(profile, data))


def spare_row(name, sheet, setting, value):
    """What to type in the first spare row on Reading for a workbook's list."""
    reading = Book(built(name)).sheets["Reading"]
    labels = [str(reading.value((row, 1))) for row in range(1, reading.last_row + 1)]
    top = labels.index(f"For {sheet}")
    row = 1 + next(row for row, label in enumerate(labels, 1) if row > top and label.startswith("Any other"))
    return {f"Reading!A{row}": setting, f"Reading!B{row}": value}
