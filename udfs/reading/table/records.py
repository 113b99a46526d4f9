"""The rows that are no records: a report's page furniture, and what the settings leave out."""

import re
from collections.abc import Sequence

from cannibal_core.notices import Gravity
from udfs.cells import Cell, all_blank, is_blank, quoted, text_of
from udfs.reading.table.claims import named_places
from udfs.reading.table.settings import FILTERS, split_values
from udfs.reading.table.table import Table
from udfs.reading.table.totals import mentions_total
from udfs.reading.values.entries import Entries
from udfs.reading.values.grids import filled_rows, is_number
from udfs.reading.values.identifiers import is_ditto

_RULE_MARKS = "-=_+|:\u2500\u2550\u253c \t\f"
_SHORTEST_RULE = 3  # One dash or two may be a figure of 0.
_PAGE_NUMBER = re.compile(r"-? ?(page|seite):? \d+( ?(of|von|/) ?\d+)? ?-?", re.IGNORECASE)
#: The last line of a database's or a mainframe's listing.
_CLOSING_LINE = re.compile(
    r"[-*=( ]*(end of (report|list|data)|[\d,]+ (rows?|row\(s\)|records?)"
    r"( selected| affected| in set \([\d.]+ sec)?)[-*=). ]*",
    re.IGNORECASE,
)
_DIGITS = re.compile(r"\d+")
_LEAST_FORM_WIDTH = 4  # A line number, and a date, a part and a quantity.
_ROWS_TO_FIND_FIGURES = 20


def take_body(table: Table) -> None:
    """The filled rows under the heading, but for rule lines, page numbers, and what each page repeats."""
    grid, end = table.grid, max(table.heading.rows, default=-1)
    filled = list(filled_rows(grid))
    headers = [grid[row] for row in table.heading.rows]
    table.rows = [row for row in filled if row > end]
    furniture = [row for row in table.rows if grid[row] in headers]

    position = _column_of_figures(table)
    if position is None:
        edge = table.heading.edge
        ruled = {cell for cell in set(table.cells(edge)) if text_of(cell)[:1] in _RULE_MARKS}
        furniture += [row for row in table.rows_with(edge, ruled) if _is_rule(grid[row])]
    else:
        top_of_page = {_outline(grid[row]) for row in filled[: end + 1] if row <= end}
        no_figures = {cell for cell in set(table.cells(position)) if not is_number(cell)}
        furniture += [
            row for row in table.rows_with(position, no_figures) if _is_furniture(grid[row], top_of_page)
        ]
    table.leave_out(set(furniture), "rules, page numbers or repeated headers", gravity=None)
    _leave_out_unused_lines(table)


def _leave_out_unused_lines(table: Table) -> None:
    """A form may number its lines ahead. One of those with nothing else on it is empty."""
    edge = table.heading.edge
    if not table.rows or edge in table.heading.known or len(table.headers) - edge < _LEAST_FORM_WIDTH:
        return
    if all_blank(table.grid[table.rows[-1]][edge + 1 :]):
        unused = [row for row in table.rows if all_blank(table.grid[row][edge + 1 :])]
        if Entries([table.grid[row][edge] for row in unused]).number_lines():
            table.leave_out(unused, "empty but for their line numbers", Gravity.NOTE)


def _column_of_figures(table: Table) -> int | None:
    """The column that has a number most often near the top. A row with one there is no furniture."""
    top = [table.grid[row] for row in table.rows[:_ROWS_TO_FIND_FIGURES]]
    counts = [sum(map(is_number, cells)) for cells in zip(*top, strict=True)]
    return counts.index(max(counts)) if any(counts) and table.heading.rows else None


def _line(cells: Sequence[Cell]) -> str:
    return " ".join(" ".join(map(text_of, cells)).split())


def _outline(cells: Sequence[Cell]) -> str:
    """A row's text without its digits, which change from page to page."""
    return _DIGITS.sub("0", _line(cells))


def _is_rule(cells: Sequence[Cell]) -> bool:
    longest = max(len(text_of(cell)) for cell in cells)
    return longest >= _SHORTEST_RULE and not _line(cells).strip(_RULE_MARKS)


def _is_furniture(cells: Sequence[Cell], top_of_page: set[str]) -> bool:
    if _PAGE_NUMBER.fullmatch(line := _line(cells)) or _CLOSING_LINE.fullmatch(line):
        return True
    return _is_rule(cells) or _outline(cells) in top_of_page


def fill_down(table: Table) -> None:
    """The setting of that name. A total keeps its blanks, by which it is known."""
    for setting in table.settings.all("fill_down"):
        for position in named_places(table, setting.header or "", setting.name):
            above: Cell = None
            filled = {}
            for row, cell in zip(table.rows, table.cells(position), strict=True):
                if not (is_blank(cell) or is_ditto(text_of(cell))):
                    above = cell
                elif not any(map(mentions_total, table.grid[row])):
                    filled[row] = above
            table.put(position, filled)
            table.account.note(position, f"Filled down into {len(filled):,} of its cells.")


def apply_filters(table: Table) -> None:
    """``only`` and ``leave_out``. Two of ``only`` on one header add their values up."""
    values: dict[tuple[str, int], list[str]] = {}
    for setting in table.settings.all(*FILTERS):
        for position in named_places(table, setting.header or "", setting.name)[:1]:
            values.setdefault((setting.name, position), []).extend(
                split_values(text_of(setting.value).partition("=")[2])
            )
    matched = {key: table.cells_named(key[1], key[0], wanted) for key, wanted in values.items()}
    for (name, position), cells in matched.items():
        dropped = cells if name == "leave_out" else set(table.cells(position)) - cells
        cause = f"set in {name} for {quoted(table.header(position))}"
        table.leave_out(table.rows_with(position, dropped), cause, Gravity.NOTE)
        if dropped and not table.rows:
            table.account.refuse(f"No row is left, as {cause}. Check the values there.", position)
