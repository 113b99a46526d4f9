"""The commands that take a workbook: calc, check and freeze."""

import contextlib
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Annotated, TextIO

import typer

from cannibal_cli.progress import progress
from cannibal_core import CannibalError, InputError, __version__
from cannibal_hosts.files.atomic import refuse_overwrite, write_atomic
from cannibal_hosts.files.xlsx.book import Book
from cannibal_hosts.files.xlsx.compare import Change, changes
from cannibal_hosts.files.xlsx.package import read_file
from cannibal_hosts.files.xlsx.results import Calculation, Where, label
from cannibal_hosts.files.xlsx.version import built_by, is_earlier
from cannibal_hosts.formulas.names import Names
from cannibal_hosts.frozen import frozen_copy
from cannibal_hosts.mailing.hidden import hidden_data
from cannibal_hosts.recalculate import Engine, calculate_book
from cannibal_hosts.storing import store_results

_MOST_LINES = 200
_MOST_CHANGES = 5
_UPGRADE_NOTE = (
    f"In {__version__}, values that rest on the calibrated forecast or on a mended fault may move. "
    "cannibal calc brings them up to date."
)

BookArgument = Annotated[Path, typer.Argument(help="An .xlsx or .xlsm workbook. It is never changed.")]
Output = Annotated[Path, typer.Option("--output", "-o", help="The workbook to write.")]
EngineOption = Annotated[
    Engine,
    typer.Option(help="LibreOffice also calculates the formulas that the embedded engine does not trust."),
]


def calc(book: BookArgument, output: Output, engine: EngineOption = Engine.EMBEDDED) -> None:
    """Recalculate a workbook, keeping all else in it, and list its error cells."""
    refuse_overwrite(output, [book])
    with _working_on(book) as opened:
        calculation, found = _recalculate(opened, engine)
    write_atomic(output, opened.package.to_bytes())
    errors = _report(calculation, found, engine)
    _report_changes(opened, found)
    calculated = f"{calculation.calculated:,} formulas"
    print(f"Wrote {output}: {calculated} calculated, {errors:,} with errors.{_not_calculated(calculation)}")


def check(
    books: Annotated[list[Path], typer.Argument(help="Workbooks with stored values.")],
    engine: EngineOption = Engine.EMBEDDED,
) -> None:
    """Recalculate and compare with the stored values. Exit 1 on a difference or a stale value."""
    wrong = False
    for book in books:
        with _working_on(book) as opened:
            calculation = calculate_book(opened, engine)
            found = changes(opened, calculation)
        _report(calculation, found, engine)
        _print_some(list(map(str, found)), _MOST_LINES)
        if (version := built_by(opened)) and is_earlier(version):
            print(f"{book} comes from an earlier version, Cannibal {version}. {_UPGRADE_NOTE}")
        print(f"{book}: {_verdict(calculation, len(found))}.")
        wrong = wrong or bool(found or calculation.stale)
    raise typer.Exit(int(wrong))


def freeze(book: BookArgument, output: Output, engine: EngineOption = Engine.EMBEDDED) -> None:
    """Write a copy with fresh values in place of Cannibal's functions, for someone without the add-in."""
    refuse_overwrite(output, [book])
    with _working_on(book) as opened:
        calculation, found = _recalculate(opened, engine)
        copy, count = frozen_copy(opened.package.to_bytes(), calculation)
    write_atomic(output, copy)
    _report(calculation, found, engine)
    _print_some([f"Warning: {line}" for line in hidden_data(Book(copy))], _MOST_LINES, sys.stderr)
    _report_changes(opened, found)
    frozen = f"{count:,} formulas are now values, and no longer follow their inputs."
    print(f"Wrote {output}: {frozen}{_not_calculated(calculation)}")


@contextlib.contextmanager
def _working_on(book: Path) -> Iterator[Book]:
    data = read_file(book)
    try:
        with progress(f"Calculating {book.name}"):
            yield Book(data)
    except CannibalError as error:
        raise InputError(f"{book}: {error}") from error


def _recalculate(book: Book, engine: Engine) -> tuple[Calculation, list[Change]]:
    """Store fresh values in the book, and say which cells that changes."""
    calculation = calculate_book(book, engine)
    found = changes(book, calculation)
    store_results(book, calculation)
    return calculation, found


def _report(calculation: Calculation, found: list[Change], engine: Engine) -> int:
    """Print the error cells and the warnings, and count the first."""
    errors, kept = calculation.errors(), calculation.kept
    _print_some(errors, _MOST_LINES)

    def urgency(where: Where) -> tuple[bool, bool]:
        return (not kept[where].stale, kept[where].inherited) if where in kept else (False, False)

    ordered = sorted(calculation.warnings, key=urgency)
    _print_some([f"Warning: {label(w)}: {calculation.warnings[w]}" for w in ordered], _MOST_LINES, sys.stderr)
    if kept and engine is Engine.EMBEDDED:
        # A file does not say which inputs were edited, but a value that changed shows that some were.
        edited = any(change.old is not None for change in found)
        doubt = (
            "other values changed, so any kept one may be stale" if edited else "kept values were not checked"
        )
        print(f"Warning: {doubt}. To calculate them too, use --engine libreoffice.", file=sys.stderr)
    return len(errors)


def _report_changes(book: Book, found: list[Change]) -> None:
    """The user's own cells are those whose formulas call none of our functions."""
    names = Names(book)
    own = [change for change in found if not names.calls_ours(change.formula.text, change.where[0])]
    print(f"{len(own):,} of your own cells changed{':' if own else '.'}")
    replaced_first = sorted(own, key=lambda change: change.old is None)
    _print_some([f"  {change}" for change in replaced_first], _MOST_CHANGES)


def _not_calculated(calculation: Calculation) -> str:
    if not calculation.kept:
        return ""
    return f" {_count(len(calculation.kept), 'formula')} kept as stored{_stale(calculation)}."


def _verdict(calculation: Calculation, differing: int) -> str:
    agreeing = f"{calculation.calculated:,} formulas agree"
    checked = f"{differing:,} cells differ" if differing else agreeing
    if not calculation.kept:
        return checked if differing else f"OK, {agreeing}"
    unchecked = f"{_count(len(calculation.kept), 'formula')} could not be checked{_stale(calculation)}"
    return f"{unchecked}; of the rest, {checked}" if differing or calculation.calculated else unchecked


def _stale(calculation: Calculation) -> str:
    return f", {len(calculation.stale):,} of them stale" if calculation.stale else ""


def _count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'s' * (number != 1)}"


def _print_some(lines: list[str], most: int, file: TextIO | None = None) -> None:
    for line in lines[:most]:
        print(line, file=file)
    if len(lines) > most:
        print(f"... and {len(lines) - most:,} more.", file=file)


COMMANDS = [calc, check, freeze]
