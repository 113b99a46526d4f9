"""The read command: how a planner's file is read."""

import sys
from pathlib import Path
from typing import Annotated

import typer
from rich.console import Console
from rich.table import Table
from rich.text import Text

from cannibal_cli import planning
from cannibal_hosts.files.text import to_csv
from cannibal_hosts.intake.table_file import read_table_file
from cannibal_hosts.intake.wanted import wanted
from udfs.cells import Grid, text_of
from udfs.declare import FUNCTIONS
from udfs.reading.read_as import account_of, checked_kind
from udfs.reading.table.account import NOT_KNOWN, Certainty
from udfs.reading.table.settings import KINDS, as_flags

EPILOG = planning.epilog(
    [
        "  cannibal read export.xlsx",
        '  cannibal read export.xlsx --set part_column=Material --set "demand_values=261; 201"',
        "  cannibal read next_month.xlsx --settings settings.csv",
    ],
    {},
    of_model=False,
)


def read(
    file: Annotated[
        Path, typer.Argument(help="Any table, as text, a workbook or a web page.", show_default=False)
    ],
    kind: Annotated[
        str | None, typer.Option(help=f"One of {', '.join(KINDS)}. It is found if left out.")
    ] = None,
    settings: planning.Settings = None,
    settings_file: planning.SettingsFile = None,
    sheet: planning.Sheet = None,
    encoding: planning.Encoding = None,
) -> None:
    """Show how a table is read, with totals to check against its source. Exit 1 on a doubt or an error."""
    kind = checked_kind(kind or "")
    given = planning.read_scenario(settings, settings_file)
    sought = wanted("" if kind == "parts" else kind, "--sheet", given)
    grid, about_file = read_table_file(file, sought, sheet, encoding, or_refuse=False)
    lines = account_of(grid, kind, given)

    faults = [line for line in lines if line.certainty in (Certainty.ERROR, Certainty.DOUBT)]
    said = dict.fromkeys(
        f"{line.certainty.capitalize()}: {as_flags(line.note)}"
        for line in faults
        if line.read_as != NOT_KNOWN
    )
    for text in [*said, *planning.warning_lines(about_file)]:
        print(text, file=sys.stderr)
    rows = [[line.item, line.read_as, line.certainty.value, as_flags(line.note)] for line in lines]
    _show([list(FUNCTIONS["READ_AS"].columns), *rows])
    if faults:
        raise typer.Exit(1)


def _show(grid: Grid) -> None:
    """As a table for a person, and as CSV for a file or a program."""
    if not sys.stdout.isatty():
        sys.stdout.write(to_csv(grid))
        return
    table = Table(*grid[0], box=None)
    for row in grid[1:]:
        table.add_row(*(Text(text_of(cell)) for cell in row))
    Console().print(table)


COMMANDS = [read]
