"""Building, editing and calculating a workbook, for the tests of the templates."""

import functools
import importlib

from benchmarks.books import Shown, cell_of, edited
from cannibal_hosts.libreoffice import convert
from cannibal_hosts.recalculate import calculate

__all__ = ["Shown", "built", "cell_of", "edited", "embedded", "in_calc"]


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
