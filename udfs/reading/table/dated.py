"""A table's column of dates, under the settings that say how they are written."""

import datetime
from collections.abc import Sequence

from cannibal_core import InputError
from cannibal_core.notices import Gravity
from udfs.cells import Cell, quoted, text_of
from udfs.reading.table.table import Table
from udfs.reading.values.date_spellings import Style
from udfs.reading.values.dates import DATE_ORDERS, DateColumn, NoDateError, read_dates
from udfs.reading.values.periods import parse_period

#: A Julian date is read in the year that is nearest to a given one. An export looks back: from ``as_of``,
#: this many years make that reach from eight years before it to one after.
_YEARS_BACK = 3
_DATES_NAMED = 8


def stated_order(table: Table) -> Style | None:
    word = table.settings.word("date_order", DATE_ORDERS)
    return DATE_ORDERS[word] if word else None


def dates_in(
    table: Table, name: str, indices: Sequence[int], near: datetime.date | None = None, or_else: str = ""
) -> DateColumn:
    """The dates of these records. ``near`` gives a Julian date its decade, where ``as_of`` does not.

    ``or_else`` is the remedy for a cell that is no date, where its row must not be dropped.
    """
    position, order = table.positions[name], stated_order(table)
    label, cells = table.label(name), table.cells(position)
    if "as_of" in table.settings:
        near = datetime.date(period_start(table.settings.get("as_of"), "as_of").year - _YEARS_BACK, 1, 1)
        if order is None and len(text_of(cells[indices[0]])) == len("5031"):
            order = Style.JULIAN
    own = cells if len(indices) == len(cells) else [cells[index] for index in indices]
    try:
        dates = read_dates(
            own, lambda i: f"{table.row_word} {table.row_number(indices[i])}: {label}", label, near, order
        )
    except NoDateError as error:
        remedy = or_else or table.to_filter(position, "; ".join(map(text_of, error.cells[:_DATES_NAMED])))
        raise InputError(f"{str(error).removesuffix('.')}, or {remedy}.") from None
    if dates.swapped_back:
        warning = (
            "A spreadsheet had swapped day and month in the dates up to the 12th. They are swapped back."
        )
        table.account.warn(Gravity.CHECK, warning, position)
    if dates.order:
        table.account.note(position, f"The dates are read {dates.order.value}.")
    return dates


def period_start(cell: Cell, setting: str) -> datetime.date:
    """A setting that is a date, a month or a year."""
    if period := parse_period(cell):
        return period.start
    raise InputError(f"{setting} is {quoted(cell)}, which is no date. Type one such as 2025 or 2025-01.")
