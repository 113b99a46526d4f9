"""Choosing the sheet that holds a table, and saying what was read."""

from openpyxl.utils import get_column_letter

from cannibal_core import InputError
from cannibal_core.notices import Gravity, Notice
from cannibal_hosts.files.formats.cells import ListedSheet, SheetCells
from cannibal_hosts.intake.opening import faults_as_damage
from cannibal_hosts.intake.wanted import Wanted
from udfs.cells import Grid, all_blank, first_few, is_blank, quoted, to_grid


def choose_sheet(sheets: list[ListedSheet], wanted: Wanted, named: str | None) -> tuple[Grid, list[Notice]]:
    """A hidden sheet is read only if it is ``named``. Hidden rows and columns are read, with a warning."""
    candidates = [sheet for sheet in sheets if not sheet.hidden] if named is None else [_named(sheets, named)]
    with faults_as_damage():
        cells = {sheet.name: sheet.read() for sheet in candidates}
    grids = {name: to_grid(read.rows) for name, read in cells.items() if not all(map(all_blank, read.rows))}
    hidden = [quoted(sheet.name) for sheet in sheets if sheet.hidden and sheet.name not in cells]
    unread = (
        f"Hidden, and read only if {wanted.sheet_option} names it: {first_few(hidden)}." if hidden else ""
    )
    if not grids:
        what = (
            "The workbook has no visible sheet with anything"
            if named is None
            else f"{quoted(named)} has nothing"
        )
        raise InputError(f"{what} in it: it is empty. Put {wanted.name} there. {unread}".strip())

    name = _best(grids, wanted)
    notices = [Notice(Gravity.NOTE, f"Read {wanted.name} from the sheet {quoted(name)}. {unread}".strip())]
    notices += _hidden_cells(name, cells[name], grids[name])
    return grids[name], notices + _merged_cells(cells[name], grids[name], wanted)


def _named(sheets: list[ListedSheet], name: str) -> ListedSheet:
    for sheet in sorted(sheets, key=lambda sheet: sheet.name != name):
        if sheet.name.strip().casefold() == name.strip().casefold():
            return sheet
    names = ", ".join(sheet.name for sheet in sheets)
    raise InputError(f"There is no sheet {quoted(name)}. Choose from: {names}.")


def _best(grids: dict[str, Grid], wanted: Wanted) -> str:
    """Where no sheet has the required headers, the nearest: the table's reader then says what it lacks."""
    if len(grids) == 1:
        return next(iter(grids))
    fits = {name: wanted.fit(grid) for name, grid in grids.items()}
    best = max(fits.values()).preference
    headed = [name for name, fit in fits.items() if fit.preference == best > 0]
    rivals = [name for name in headed if len(headed) == 1 or wanted.is_whole(grids[name])]
    if len(rivals) > 1:
        both = " and ".join(map(quoted, rivals[:2]))
        raise InputError(f"The sheets {both} could both be {wanted.name}. Choose with {wanted.sheet_option}.")
    return rivals[0] if rivals else max(fits, key=fits.__getitem__)


def _hidden_cells(name: str, cells: SheetCells, grid: Grid) -> list[Notice]:
    rows = [row + 1 for row in sorted(cells.hidden_rows) if 0 <= row < len(grid) and not all_blank(grid[row])]
    columns = [
        get_column_letter(column + 1)
        for column in sorted(cells.hidden_columns)
        if 0 <= column < len(grid[0]) and not all_blank(row[column] for row in grid)
    ]
    return [
        Notice(
            Gravity.CHECK,
            f"{what} of the sheet {quoted(name)} are read like the rest: {first_few(places)}. "
            f"To leave them out, use {setting}, or copy only the visible cells to a new sheet.",
        )
        for what, places, setting in (
            ("Hidden or filtered-out rows", rows, "--set only"),
            ("Hidden columns", columns, "--set ignore_columns"),
        )
        if places
    ]


def _merged_cells(cells: SheetCells, grid: Grid, wanted: Wanted) -> list[Notice]:
    """An entry that is merged over several rows may be for each or for all together, so it is not spread."""
    if not cells.merged_down:
        return []
    heading = wanted.heading_of(grid)
    read = {position for positions in heading.found.values() for position in positions}
    places = [
        f"{get_column_letter(column + 1)}{row + 1}"
        for row, column in sorted(cells.merged_down)
        if max(heading.rows, default=-1) < row < len(grid)
        and column in read
        and not is_blank(grid[row][column])
    ]
    warning = (
        f"These cells are merged over several rows, and count for the first alone: {first_few(places)}. "
        "The other rows are read as blank there. Unmerge them, and fill in each row."
    )
    return [Notice(Gravity.GRAVE, warning)] if places else []
