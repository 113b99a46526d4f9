"""Where a table lies in its range: down the rows or across the columns, and under which headers."""

from typing import Any, NamedTuple

from udfs.cells import Grid
from udfs.reading.headers.heading import Chosen, Heading, find_heading
from udfs.reading.table.schema import Schema
from udfs.reading.values.grids import trimmed

_MOST_ROWS_TO_TURN = 5_000  # A table that lies across has a row for each header, and few others.


class Layout(NamedTuple):
    """A table that lies ``across`` has been turned, so that each record is a row of ``grid``."""

    grid: Grid
    heading: Heading
    across: bool = False


def locate(grid: Grid, schema: Schema[Any], chosen: Chosen) -> Layout:
    grid = trimmed(grid)
    chosen = {name: header for name, header in chosen.items() if name in schema.by_name}
    if schema.bare and not chosen:
        return Layout(*schema.bare(grid))
    layouts = [Layout(grid, find_heading(grid, schema.columns, schema.required, chosen))]
    if schema.may_lie_across and len(grid) <= _MOST_ROWS_TO_TURN:
        turned = [list(cells) for cells in zip(*grid, strict=True)]
        layouts.append(Layout(turned, find_heading(turned, schema.columns, schema.required, chosen), True))
    return max(layouts, key=lambda layout: len(layout.heading.found))
