"""What the planning commands share: their options, their calls and their output.

They are thin. They gather the arguments of worksheet functions by name, so a command and a cell agree.
"""

import sys
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Annotated, Any, NamedTuple

import numpy as np
import typer

from cannibal_core import InputError
from cannibal_core.checks import Ints
from cannibal_core.notices import Gravity, Notice, gravest_first
from cannibal_hosts.files.atomic import refuse_overwrite, write_atomic
from cannibal_hosts.files.text import to_csv
from cannibal_hosts.files.xlsx.book import Book
from cannibal_hosts.files.xlsx.sheet import CellValue
from cannibal_hosts.formulas.names import MASTER_CHECK, Names
from cannibal_hosts.intake.settings_file import read_settings_file
from cannibal_hosts.intake.table_file import read_table_file
from cannibal_hosts.intake.wanted import wanted, wanted_parts
from cannibal_hosts.recalculate import calculate_book
from cannibal_hosts.storing import store_results
from udfs.cells import Grid, quoted
from udfs.declare import FUNCTIONS
from udfs.evaluate import evaluate
from udfs.reading.cache import cached_call
from udfs.reading.kit_input import PartsInput, read_log_and_list
from udfs.reading.read_as import read_any_settings
from udfs.reading.table.schema import COMMON_SETTINGS
from udfs.reading.table.settings import MAY_REPEAT, as_flags
from udfs.reading.tables.log import LOG
from udfs.reading.values.numbers import read_number

PartsFile = Annotated[
    Path,
    typer.Argument(
        help="A parts table or a transaction log, as text, a workbook or a web page.", show_default=False
    ),
]
Settings = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="NAME=VALUE", help="One of the settings below. Repeat it for more."),
]
SettingsFile = Annotated[
    Path | None,
    typer.Option("--settings", help="A file of settings: two columns, of names and values. --set wins."),
]
PartsList = Annotated[
    Path | None,
    typer.Option(help="Beside a log: a list of all the parts, with prices, owned stock and the like."),
]
PartsListSheet = Annotated[str | None, typer.Option(help="The sheet that holds the parts list.")]
Sheet = Annotated[str | None, typer.Option(help="The sheet to read, where several could be meant.")]
Encoding = Annotated[str | None, typer.Option(help="A text file's encoding, such as cp1250.")]
Output = Annotated[Path | None, typer.Option("--output", "-o", help="A live .xlsx, or a .csv.")]

#: For the help: the settings that both commands take, with their defaults in brackets.
_SHARED_SETTINGS = {
    "vmr": "Variance-to-mean ratio of demand; 1 is Poisson (1)",
    "history_days": "The days over which demands were counted",
    "demand_model": "For a history: calibrated or memo (calibrated)",
    "optimizer": "exact or marginal (exact)",
    "max_weight": "The most that the kit may weigh (no limit)",
    "max_volume": "The most room that it may take up (no limit)",
    "all_parts": "yes, where a log has every part that can fail (no)",
    "seed": "For --table sim (1)",
    "runs": "For --table sim (10,000)",
}
_READING_SETTINGS = {
    "unit_cost_column": "The header of that column, or none. Likewise for any other",
    "unit_cost_scale": "What its figures are multiplied by. Likewise for any other",
    **COMMON_SETTINGS,
    **LOG.own_settings,
}
#: The summary's rows that hold warnings cut to fit a cell. The commands print each warning whole instead.
_NOTE_ROWS = ("Notes", "More notes")
_WORST_PARTS = 3
_UTF8_MARK = b"\xef\xbb\xbf"  # Excel needs it to see that a .csv file is UTF-8.


def number_option(help: str) -> Any:
    """An option that is read as a cell is, so that 90% and $1,200 will do."""
    return typer.Option(help=help, metavar="NUMBER")


def table_option(tables: Iterable[str]) -> Any:
    return typer.Option(help=f"The table to print: {', '.join(tables)}.", metavar="NAME")


def epilog(
    examples: Sequence[str],
    settings: Mapping[str, str],
    of_model: bool = True,
    reading: Mapping[str, str] = _READING_SETTINGS,
) -> str:
    """What a command's help shows below its options."""
    settings = {**settings, **(_SHARED_SETTINGS if of_model else {}), **reading}
    width = max(map(len, settings))
    meanings = [f"  {name:{width}}  {meaning}" for name, meaning in settings.items()]
    return "\n".join(
        ["Examples:", *examples, "", "Settings for --set, with their defaults in brackets:", *meanings]
    )


def read_numbers(**typed: str | None) -> dict[str, Any]:
    """The options that were given, as numbers."""
    return {name: read_number(text, name) for name, text in typed.items() if text is not None}


def read_scenario(settings: list[str] | None, file: Path | None = None) -> Grid | None:
    for setting in settings or []:
        if not all(part.strip() for part in setting.partition("=")):
            raise InputError(f"--set {quoted(setting)} is not NAME=VALUE. Type, say, --set vmr=2.")
    typed: Grid = [list(setting.split("=", 1)) for setting in settings or []]
    kept = read_settings_file(file) if file else []
    replaced = (
        {s.typed for s in read_any_settings(typed or None, "--set") if s.name not in MAY_REPEAT}
        if kept
        else ()
    )
    return [row for row in kept if row[0] not in replaced] + typed or None


@dataclass(frozen=True)
class GivenParts:
    """The ``parts`` and ``scenario`` for the functions, what they come to, and notices about the files."""

    parts: Grid
    scenario: Grid | None
    read: PartsInput
    about_files: list[Notice]

    def summary(self, rows: Grid) -> Grid:
        """A function sees only the joined table, so its rows on the reading give way to the files'."""
        told = {
            "Columns used": self.read.used,
            "Columns converted": self.read.converted,
            "Columns ignored": self.read.ignored,
        }
        return [[name, ("; ".join(told[name]) or "none") if name in told else value] for name, value in rows]


def read_parts_files(
    path: Path,
    scenario: Grid | None,
    sheet: str | None,
    encoding: str | None,
    parts_list: Path | None,
    list_sheet: str | None,
    flying: Grid | None = None,
) -> GivenParts:
    """A parts table or a log, or else a log that is joined with a list of the parts."""
    if parts_list is None:
        if list_sheet is not None:
            raise InputError(
                "--parts-list-sheet goes with --parts-list. Give that file too, even if it is the same."
            )
        grid, notices = read_table_file(path, wanted_parts(scenario, flying), sheet, encoding)
        return GivenParts(grid, scenario, cached_call(grid, scenario, flying)[0], notices)
    log, about_log = read_table_file(
        path, wanted("log", "--sheet", scenario), sheet, encoding, or_refuse=False
    )
    sought = wanted("parts", "--parts-list-sheet", scenario, "the parts list")
    listed, about_list = read_table_file(parts_list, sought, list_sheet, encoding, or_refuse=False)
    joined, rest = read_log_and_list(log, listed, scenario, flying)
    read = replace(cached_call(joined.table.grid, rest, flying)[0], read=joined)
    return GivenParts(joined.table.grid, rest, read, [*about_log, *about_list])


def wants_workbook(output: Path | None, inputs: Sequence[Path | None]) -> bool:
    """Check the output's name before any work is done."""
    if output is None:
        return False
    refuse_overwrite(output, [path for path in inputs if path])
    if output.suffix.lower() not in (".xlsx", ".csv"):
        raise InputError(f"{output} must end in .xlsx or .csv.")
    return output.suffix.lower() == ".xlsx"


def call(name: str, given: Mapping[str, Any]) -> Any:
    """A worksheet function on the arguments of its own names, with its error as an exception."""
    function = FUNCTIONS[name]
    for argument in function.arguments:
        if argument.name not in given:
            raise InputError(f"This table needs --{argument.name.replace('_', '-')}. {argument.help}")
    outcome = evaluate(function, [given[argument.name] for argument in function.arguments])
    if outcome.reason:
        raise InputError(outcome.reason)
    return outcome.value


def quantities(kit: Grid) -> Ints:
    """The Quantity column of a kit's table."""
    column = kit[0].index("Quantity")
    return np.array([row[column] for row in kit[1:]], dtype=np.int64)


def likeliest_shortages(table: Grid) -> list[Any]:
    """A row for the summary, from a table of parts and their chances of shortage."""
    worst = table[1 : _WORST_PARTS + 1]
    return ["Likeliest shortages", "; ".join(f"{part} {chance:.1%}" for part, chance, *_ in worst)]


class Calculated(NamedTuple):
    """A workbook with its values stored, and what its master check says."""

    data: bytes
    verdict: CellValue


def calculated(workbook: bytes) -> Calculated:
    book = Book(workbook)
    store_results(book, calculate_book(book))
    master_check = Names(book).named_cells(MASTER_CHECK)
    assert master_check is not None
    sheet, area = master_check
    return Calculated(book.package.to_bytes(), book.sheets[sheet].value(area[:2]))


def deliver(
    result: Grid | Calculated,
    output: Path | None,
    summary: Grid,
    remarks: list[str],
    warnings: Iterable[Notice],
) -> None:
    """Write a table or a workbook. Doubts come before it on standard error, and all else after it."""
    warnings = gravest_first(warnings)
    doubts = [warning for warning in warnings if warning.gravity is Gravity.DOUBT]
    for line in warning_lines(doubts):
        print(line, file=sys.stderr, flush=True)
    if isinstance(result, Calculated):
        assert output is not None
        write_atomic(output, result.data)
    elif output is None:
        sys.stdout.write(to_csv(result))
    else:
        write_atomic(output, _UTF8_MARK + to_csv(result).encode())
    lines = [
        f"{name}: {_shown(value)}"
        for name, value in summary
        if name not in _NOTE_ROWS and value not in ("none", "not given")
    ]
    lines += remarks
    lines += warning_lines(warnings[len(doubts) :])
    if isinstance(result, Calculated) and result.verdict != "OK":
        lines.append(f"Warning: the workbook's master check is not OK. {result.verdict}")
    if output is not None:
        lines.append(f"Wrote {output}")
    print(*lines, sep="\n", file=sys.stderr)


def warning_lines(warnings: Iterable[Notice]) -> list[str]:
    words = {Gravity.DOUBT: "Doubt", Gravity.NOTE: "Note"}
    return [f"{words.get(gravity, 'Warning')}: {as_flags(text)}" for gravity, text in warnings]


def _shown(value: Any) -> str:
    if isinstance(value, str):
        return value
    return f"{value:,.2f}".removesuffix(".00") if abs(value) >= 1 else f"{value:.6g}"
