"""A file of settings in two columns, kept so that next month's export is read the same way."""

import csv
import io
import re
from pathlib import Path

from cannibal_core import CannibalError, InputError
from cannibal_hosts.files.xlsx.package import read_file
from cannibal_hosts.intake.opening import faults_as_damage, open_file
from udfs.cells import Grid, all_blank, is_blank, to_grid
from udfs.reading.read_as import read_any_settings

#: A name ends at the first of these. A value may hold more of ; and =, and a comma only in quotes.
_AFTER_NAME = re.compile(r"[,;\t=]")


def read_settings_file(path: Path, encoding: str | None = None) -> Grid:
    """From a workbook's first visible sheet, or from text. Each name is checked, and any title is dropped."""
    try:
        opened = open_file(read_file(path), encoding)
        if opened.text is None:
            with faults_as_damage():
                rows = next((sheet.read().rows for sheet in opened.sheets if not sheet.hidden), [])
        else:
            rows = [
                _pair(line) for line in io.StringIO(opened.text, newline=None) if not line.startswith("sep=")
            ]
        settings = read_any_settings(None if all(map(all_blank, rows)) else to_grid(rows), "the settings")
    except CannibalError as error:
        raise InputError(f"{path.name}: {error}") from error
    return [[setting.typed, setting.value] for setting in settings]


def _pair(line: str) -> list[str | None]:
    """One line of CSV, or NAME=VALUE as for --set.

    >>> _pair('"demand_values";"261; 201"'), _pair("only=Plant=1000"), _pair("demand_values,261;201,")
    (['demand_values', '261; 201'], ['only', 'Plant=1000'], ['demand_values', '261;201'])
    """
    mark = _AFTER_NAME.search(line)
    if not mark:
        return [line.strip().strip('"'), None]
    name, *values = next(csv.reader([line.strip("\n")], delimiter=mark[0], skipinitialspace=True))
    while len(values) > 1 and is_blank(values[-1]) and mark[0] != "=":
        values.pop()
    return [name, mark[0].join(values)] if mark[0] in ";=" else [name, *values]
