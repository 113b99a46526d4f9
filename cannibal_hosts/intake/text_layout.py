"""Choosing how a text file's lines are cut into cells: by the layout that shows the most known headers."""

from contextlib import suppress
from itertools import islice

from cannibal_core import InputError
from cannibal_core.notices import Gravity, Notice
from cannibal_hosts.files.formats.cells import check_extent
from cannibal_hosts.files.text_layouts import Layout, layouts
from cannibal_hosts.intake.wanted import Fit, Wanted
from udfs.cells import Grid, all_blank, to_grid
from udfs.reading.headers.heading import MAX_TITLE_ROWS

#: Enough filled rows to pass the titles and see the table begin.
_SAMPLE_ROWS = MAX_TITLE_ROWS + 20


def choose_layout(text: str, wanted: Wanted) -> tuple[Grid, list[Notice]]:
    if not text.strip():
        raise InputError(f"The file is empty. Put {wanted.name} in it.")
    layout = max(layouts(text), key=lambda layout: _fit(layout, wanted))
    rows: Grid = []
    width = 0
    for row in layout.rows():
        rows.append(row)
        width = max(width, len(row))
        check_extent(len(rows), width)
    grid = to_grid(rows or [[None]])
    heading = wanted.heading_of(grid)
    if not (heading.rows and (heading.found or heading.looks_like_headers)):
        return grid, []  # The table's reader says what it lacks.

    header_width = max(len(rows[row]) for row in heading.rows)
    body = [(number, row) for number, row in enumerate(rows, 1) if number > heading.rows[-1] + 1 and any(row)]
    for number, row in body:
        layout.check_width(number, row, header_width)
    return grid, _cut_short(text, body, header_width)


def _fit(layout: Layout, wanted: Wanted) -> Fit:
    sample: Grid = []
    # The rows before a fault still show whether this is the layout. If it is, the fault is reported later.
    with suppress(InputError):
        sample.extend(islice((row for row in layout.rows() if not all_blank(row)), _SAMPLE_ROWS))
    return wanted.fit(to_grid(sample)) if sample else Fit(0, 0, 0)


def _cut_short(text: str, body: list[tuple[int, list[str | None]]], header_width: int) -> list[Notice]:
    """Some programs leave out a row's last blank cells. Here the line end is missing too."""
    if not body or text.endswith(("\n", "\r")):
        return []
    number, last = body[-1]
    if not 1 < len(last) < header_width:
        return []
    warning = (
        f"The last row, {number}, has only {len(last)} of {header_width} fields, and the rest are blank. "
        "Check that the file was not cut short."
    )
    return [Notice(Gravity.GRAVE, warning)]
