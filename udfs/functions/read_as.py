"""READ_AS: how a table is read, and the argument with which a planner corrects that."""

import textwrap
from collections.abc import Iterator

from cannibal_core import InputError
from udfs.cells import Grid, text_of
from udfs.declare import Range, Returns, worksheet_function
from udfs.evaluate import MAX_TABLE_TEXT
from udfs.on_first_use import any_reader

SETTINGS = Range(
    "settings",
    "Two columns of names and values that say how to read a table, such as part_column and Material. READ_AS "
    "shows which are needed.",
    required=False,
)


def unless_skipped(grid: Grid | None) -> Grid | None:
    """A live host passes 0 for an argument that is skipped, as in ``CANN_OPTIONS(holes,,3)``."""
    return None if grid == [[0]] else grid


@worksheet_function(
    "Help",
    "How a table is read: what each column and value is taken for, how sure that is, the rows left out, and "
    "totals to check against the source.",
    [
        Range("table", "Any table that a function takes, with its headers."),
        Range(
            "kind",
            "parts, log, report, holes, status, flying, shortages, kit, bill or repairs. Blank finds it.",
            required=False,
        ),
        SETTINGS,
    ],
    example=[
        [["Date", "Item", "Qty", "Price"], ["2025-01-02", "Pump", 2, 1500], ["2025-02-28", "Pump", 1, 1550]]
    ],
    returns=Returns.TABLE,
    columns=("Item", "Read as", "Certainty", "Note"),
)
def read_as(
    table: Grid, kind: Grid | None, settings: Grid | None
) -> Iterator[tuple[str, str | float, str, str]]:
    if kind is not None and len(kind) * len(kind[0]) > 1:
        raise InputError("kind must be one word, such as log, and not a range. The settings come third.")
    named = text_of(kind[0][0]) if (kind := unless_skipped(kind)) else ""
    for line in any_reader.account_of(table, named, settings):
        # A note that is too long for a cell goes on in the next row, so that no remedy is cut off.
        for note in textwrap.wrap(line.note, MAX_TABLE_TEXT, break_on_hyphens=False):
            yield line.item, line.read_as, line.certainty.value, note
