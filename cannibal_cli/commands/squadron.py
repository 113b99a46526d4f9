"""The squadron command: the monthly report and today's holes in, and a table or a live brief out."""

import enum
from pathlib import Path
from typing import Annotated, Any, NamedTuple

import typer

from cannibal_cli import planning
from cannibal_cli.planning import call, number_option
from cannibal_cli.progress import progress
from cannibal_core import InputError, readiness
from cannibal_core.checks import whole
from cannibal_core.notices import Notice
from cannibal_core.readiness.holes import MAX_PLAN_AIRCRAFT
from cannibal_hosts.intake.table_file import read_table_file
from cannibal_hosts.intake.wanted import wanted
from templates.squadron import squadron_workbook
from udfs.cells import Grid
from udfs.functions.holes import NOT_PROVEN
from udfs.functions.report import LEVERS
from udfs.reading.table.schema import COMMON_SETTINGS, DATE_SETTINGS
from udfs.reading.table.settings import Settings, settings_for
from udfs.reading.tables.deliveries import TODAY_SETTING, as_typed
from udfs.reading.tables.holes import read_holes
from udfs.reading.tables.kinds import SCHEMAS
from udfs.reading.tables.report import read_report

_READING = {
    "holes.part_column": "The header of that column, or none. Likewise for any other",
    "flight_hours_scale": "What its figures are multiplied by. Likewise for any other",
    **COMMON_SETTINGS,
    **DATE_SETTINGS,
    **TODAY_SETTING,
}
EPILOG = planning.epilog(
    [
        "  cannibal squadron report.csv --goal 75% --shortages micap_history.xlsx",
        "  cannibal squadron report.csv --goal 75% --holes board.csv --table moves",
        "  cannibal squadron report.csv --goal 75% --holes board.csv --by 2026-01-08 \\",
        "      --set months=1 --set holes.part_column=NIIN -o brief.xlsx",
    ],
    {
        "months": "How many of the latest months count as today (3)",
        "aircraft": "The number possessed (from the possessed hours)",
    },
    of_model=False,
    reading=_READING,
)


class Table(enum.StrEnum):
    LEVERS = "levers"
    DRIVERS = "drivers"
    MONTHS = "months"
    OPTIONS = "options"
    MOVES = "moves"
    WARNINGS = "warnings"


#: The function that gives each table, and the file that it needs beside the report.
_FUNCTIONS = {
    Table.LEVERS: ("FMC_LEVERS", "report"),
    Table.DRIVERS: ("FMC_DRIVERS", "shortages"),
    Table.MONTHS: ("FMC_TREND", "report"),
    Table.OPTIONS: ("CANN_OPTIONS", "holes"),
    Table.MOVES: ("CANN_PLAN", "holes"),
    Table.WARNINGS: ("FMC_WARNINGS", "report"),
}
_LEVER_STYLES = (".1f", ".1f", ".1%", ".1%")
_WORST_PARTS = 3


class _File(NamedTuple):
    path: Path | None
    sheet_flag: str
    sheet: str | None


class _Given(NamedTuple):
    """Each kind of table, with its own share of the settings."""

    grids: dict[str, Grid | None]
    settings: dict[str, Settings]

    def arguments(self, *kinds: str) -> dict[str, Any]:
        """For a function that takes these tables."""
        rows = [[f"{kind}.{own.name}", own.value] for kind in kinds for own in self.settings[kind].given]
        return {kind: self.grids[kind] for kind in kinds} | {"settings": rows or None}


def _file_option(help: str) -> Any:
    return typer.Option(help=help, metavar="FILE")


def _sheet_option(table: str) -> Any:
    return typer.Option(help=f"The sheet that holds {table}.", rich_help_panel="Where several could be meant")


def squadron(
    report: Annotated[
        Path,
        typer.Argument(help="The monthly report: text, a workbook or a web page.", show_default=False),
    ],
    goal: Annotated[str, number_option("The FMC rate that is wanted: 0.75 or 75%.")],
    shortages: Annotated[Path | None, _file_option("Past shortages, one a row: a MICAP history.")] = None,
    holes: Annotated[Path | None, _file_option("Today's missing parts, one a row: a MICAP board.")] = None,
    status: Annotated[Path | None, _file_option("Aircraft that are down otherwise, or protected.")] = None,
    by: Annotated[
        str | None,
        typer.Option(help="Wait for the parts due by then: a date, or days.", metavar="WHEN"),
    ] = None,
    returned: Annotated[str | None, number_option("How many to return, if not as many as can be.")] = None,
    settings: planning.Settings = None,
    settings_file: planning.SettingsFile = None,
    table: Annotated[Table, planning.table_option(Table)] = Table.LEVERS,
    sheet: Annotated[str | None, _sheet_option("the report")] = None,
    shortages_sheet: Annotated[str | None, _sheet_option("the shortages")] = None,
    holes_sheet: Annotated[str | None, _sheet_option("the holes")] = None,
    status_sheet: Annotated[str | None, _sheet_option("the status")] = None,
    encoding: planning.Encoding = None,
    output: planning.Output = None,
) -> None:
    """What a readiness goal takes: a table as CSV on standard output, and a summary on standard error."""
    numbers = planning.read_numbers(goal=goal, returned=returned or "0")
    live = planning.wants_workbook(output, [report, shortages, holes, status, settings_file])
    if live and table is not Table.LEVERS:
        raise InputError("A workbook holds every table. Leave out --table, or write a .csv.")
    files = {
        "report": _File(report, "--sheet", sheet),
        "shortages": _File(shortages, "--shortages-sheet", shortages_sheet),
        "holes": _File(holes, "--holes-sheet", holes_sheet),
        "status": _File(status, "--status-sheet", status_sheet),
    }
    function, needed = _FUNCTIONS[table]
    if files[needed].path is None:
        raise InputError(f"--table {table} needs --{needed}. Give that file too.")
    for flag, value in {"--status": status, "--by": by, "--returned": returned}.items():
        if value is not None and holes is None:
            raise InputError(f"{flag} goes with --holes. Give that file too.")

    with progress(f"Reading {report.name}") as step:
        given, of_files = _read_files(files, planning.read_scenario(settings, settings_file), encoding)
        of_report = given.arguments("report", "shortages") | numbers
        of_board: dict[str, Any] = (
            given.arguments("holes", "status") | numbers | {"by": [[by]] if by else None}
        )
        summary, warnings = _about_readiness(of_report)
        last_day = 0.0
        if holes is not None:
            step("Planning the moves")
            morning = read_holes(of_board["holes"], of_board["status"], of_board["by"], of_board["settings"])
            summary += _about_moves(of_board, waiting=bool(morning.by))
            if morning.by and needed == "holes":
                summary.append(["The table", "is that with waiting. For today's, leave out --by."])
            warnings, last_day = warnings + morning.notices, morning.by
        if live:
            step("Building the workbook")
            book = squadron_workbook(given.grids, given.settings, by=as_typed(last_day), **numbers)
            result = planning.calculated(book)
        elif table is Table.MONTHS:
            result = call(function, given.arguments("report"))
        else:
            result = call(function, of_board if needed == "holes" else of_report)
    planning.deliver(result, output, summary, [], of_files + warnings)


def _read_files(
    files: dict[str, _File], typed: Grid | None, encoding: str | None
) -> tuple[_Given, list[Notice]]:
    grids: dict[str, Grid | None] = dict.fromkeys(files)
    notices = []
    for kind, (path, sheet_flag, sheet) in files.items():
        if path is not None:
            grids[kind], about_file = read_table_file(path, wanted(kind, sheet_flag, typed), sheet, encoding)
            notices += about_file
        elif sheet is not None:
            raise InputError(f"{sheet_flag} goes with --{kind}. Give that file too, even if it is the same.")
    shares = settings_for(typed, *((SCHEMAS[kind], grid) for kind, grid in grids.items()))
    return _Given(grids, dict(zip(grids, shares, strict=True))), notices


def _about_readiness(given: dict[str, Any]) -> tuple[Grid, list[Notice]]:
    """The summary's rows, and the warnings."""
    read = read_report(given["report"], given["shortages"], given["settings"])
    today = readiness.today(read.report, read.shortages)
    levers = readiness.fmc_levers(today, given["goal"])
    summary: Grid = [
        ["Period", today.period],
        [read.report.measure, f"{today.line.totals.fmc:.1%}"],
        ["Aircraft", f"{today.line.aircraft:.1f}"],
        *(
            [name, _in_words(lever, style)]
            for name, lever, style in zip(LEVERS, levers, _LEVER_STYLES, strict=True)
        ),
    ]
    if today.parts:
        worst = readiness.fmc_drivers(today)[:_WORST_PARTS]
        gains = "; ".join(f"{driver.part} {100 * driver.fmc_gained:.1f} points" for driver in worst)
        summary.append(["Parts that cost the most", gains])
    return summary, [*read.notices, *readiness.fmc_warnings(today)]


def _in_words(lever: readiness.Lever, style: str) -> str:
    if lever.needed is None:
        needed = "the goal is met" if lever.met else "the goal is out of its reach"
    else:
        needed = f"the goal takes {lever.needed:{style}}"
    return f"{lever.today:{style}} today; {needed}; it gives {lever.at_best:.1%} at best"


def _about_moves(given: dict[str, Any], *, waiting: bool) -> Grid:
    summary: Grid = [["Returned today", _returned(given | {"by": None})]]
    if waiting:
        summary.append(["Returned by waiting", _returned(given)])
    return summary


def _returned(given: dict[str, Any]) -> str:
    """As many aircraft as are asked for, or else as can be."""
    asked = int(whole("returned", given["returned"], 0, MAX_PLAN_AIRCRAFT))
    options = call("CANN_OPTIONS", given)[1:][: asked or None]
    proven = [option for option in options if option[0] != NOT_PROVEN]
    count, _, hours, tails = proven[-1] if proven else (0, 0, 0, "")
    words = f"{count} aircraft ({tails}), in {hours:,g} h of work" if count else "no aircraft"
    if proven != options:
        return f"{words}. {options[-1][-1]}"
    return f"{words}. That is the most, of the {asked} asked for." if count < asked else words


COMMANDS = [squadron]
