"""From a file of any kind to the grid that holds one table."""

from pathlib import Path

from cannibal_core import CannibalError, InputError
from cannibal_core.notices import Gravity, Notice
from cannibal_hosts.files.xlsx.package import read_file
from cannibal_hosts.intake.opening import open_file
from cannibal_hosts.intake.sheet_choice import choose_sheet
from cannibal_hosts.intake.text_layout import choose_layout
from cannibal_hosts.intake.wanted import Wanted
from udfs.cells import Grid


def read_table_file(
    path: Path, wanted: Wanted, sheet: str | None, encoding: str | None, or_refuse: bool = True
) -> tuple[Grid, list[Notice]]:
    """The grid, and notices of where it was found and of what was hidden or had to be guessed.

    With ``or_refuse``, a grid without the required headers is an error, unless the table's reader can do
    without.
    """
    data = read_file(path)
    try:
        return find_table(data, wanted, sheet, encoding, or_refuse)
    except CannibalError as error:
        raise InputError(f"{path.name}: {error}") from error


def find_table(
    data: bytes, wanted: Wanted, sheet: str | None = None, encoding: str | None = None, or_refuse: bool = True
) -> tuple[Grid, list[Notice]]:
    opened = open_file(data, encoding)
    if opened.text is None:
        grid, notices = choose_sheet(opened.sheets, wanted, sheet)
    else:
        grid, notices = choose_layout(opened.text, wanted)
        if sheet is not None:
            notices.append(
                Notice(Gravity.NOTE, f"A text file has no sheets, so {wanted.sheet_option} is not used.")
            )
    if guess := opened.guessed_encoding:
        note = f"The file is not UTF-8 and was read as {guess}. If names look wrong, give --encoding."
        notices.append(Notice(Gravity.NOTE, note))
    if or_refuse and not wanted.fit(grid).preference:
        _refuse(grid, wanted, notices)
    return grid, notices


def _refuse(grid: Grid, wanted: Wanted, notices: list[Notice]) -> None:
    """Let the table's reader say which header is missing, and add which sheet it was looking at."""
    try:
        wanted.read(grid)
    except CannibalError as error:
        raise InputError(" ".join([str(error), *(notice.text for notice in notices)])) from error
