"""A supply system's log as a parts table."""

from udfs.cells import Grid
from udfs.declare import Range, Returns, worksheet_function
from udfs.evaluate import WideTable
from udfs.functions.read_as import SETTINGS, unless_skipped
from udfs.on_first_use import log_reader


@worksheet_function(
    "War reserve kits",
    "A parts table from a log of issues or requisitions: each part's latest price, and then one column of "
    "demand for each calendar month.",
    [
        Range(
            "log",
            "The log with its headers, one row a transaction: date, part and quantity, and if it has them "
            "unit_cost and description.",
        ),
        Range("first", "A date in the first month; blank or 0 for the log's own.", required=False),
        Range("last", "A date in the last month; blank or 0 for the log's own.", required=False),
        Range(
            "parts",
            "A list of the parts with its headers. It gives their prices, descriptions and further columns "
            "such as owned, and a row of zeros to each part that the log never saw.",
            required=False,
        ),
        SETTINGS,
    ],
    example=[
        [
            ["date", "part", "quantity", "unit_cost"],
            ["2025-01-02", "Pump", 2, 1500],
            ["2025-01-20", "Radar", 1, 9000],
            ["2025-03-31", "Pump", 1, 1550],
        ]
    ],
    returns=Returns.TABLE,
    columns=("Part", "Description", "Unit cost"),
)
def demand_history(
    log: Grid, first: Grid | None, last: Grid | None, parts: Grid | None, settings: Grid | None
) -> WideTable:
    header, *rows = log_reader.history_table(log, first, last, unless_skipped(parts), settings)
    return WideTable(header[len(log_reader.HEADERS) :], rows)
