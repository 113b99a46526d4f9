"""When the parts on order are due, and the day by which they count: both dates, or both days from today."""

import datetime

import numpy as np

from cannibal_core import InputError
from cannibal_core.notices import Gravity
from udfs.cells import Cell, Grid, first_few, quoted, text_of
from udfs.reading.headers.columns import Column, Kind
from udfs.reading.headers.words import parse_header
from udfs.reading.table.dated import dates_in, stated_order
from udfs.reading.table.table import Table
from udfs.reading.values.date_spellings import Style
from udfs.reading.values.dates import read_dates
from udfs.reading.values.numbers import read_number, rough_number

DUE = Column(
    "due",
    Kind.TEXT,
    "When the part on order arrives, as a date or in days from today. Unknown if blank.",
    "due date, date due, due in, due days, eta, eta days, edd, estimated delivery date, delivery date, "
    "days to delivery",
    loose="delivery, arrival, arrives",
)
FIRST_DATE = 1_000  # A smaller number counts days. From here it may be a Julian date.
FIRST_SERIAL = 40_000  # From here it is a spreadsheet's own number for a date.


def _is_days(cell: Cell) -> bool:
    return bool(abs(rough_number(cell)) < FIRST_DATE)


def warn_of_words(table: Table) -> None:
    """Such as "TBD" under ``due``."""
    cells = table.entries(table.positions["due"]).counts if table.has("due") else {}
    if words := [quoted(cell) for cell in cells if not any(map(str.isdigit, text_of(cell)))]:
        table.account.warn(Gravity.NOTE, f"No delivery is counted on where due is {first_few(words)}.")


def deliveries(table: Table, by: Grid | None) -> tuple[float, list[float | None]]:
    """``by``, and each hole's day, on one scale. Without ``by``, ``due`` is not read."""
    due: list[float | None] = [None] * len(table.rows)
    if by is not None and (len(by) > 1 or len(by[0]) > 1):
        raise InputError("by must be one date or one number of days, not a range. Select one cell.")
    if by is None or rough_number(by[0][0]) == 0 or not table.rows:
        return 0, due
    if "due" not in table:
        remedy = table.settings.remedy("due_column", "its header")
        raise InputError(
            f"There is a day to wait until, but holes has no due column. Clear that day, or {remedy}."
        )

    last, cells = by[0][0], table.cells(table.positions["due"])
    known = [index for index, text in enumerate(table.texts("due")) if any(map(str.isdigit, text))]
    for index in [index for index in known if _is_days(cells[index]) != _is_days(last)][:1]:
        raise InputError(
            f"{table.place(index)}: due is {quoted(cells[index])}, and the day to wait until is "
            f"{quoted(last)}. Give both as dates, or both as days from today."
        )
    if _is_days(last):
        unit = next((time.days for time in parse_header(table.label("due")).times), 1)
        days = [unit * read_number(cells[index], f"{table.place(index)}: due") for index in known]
        last_day = read_number(last, "by")
    else:
        dates = dates_in(table, "due", known) if known else None
        days = dates.days.astype(np.int64).tolist() if dates else []
        order = stated_order(table) or (dates.order if dates else None)
        if order is Style.JULIAN and rough_number(last) >= FIRST_SERIAL:  # A date that was typed into a cell.
            order = None
        near = dates.days[0].item() if dates else None
        last_day = float(read_dates([last], lambda _: "by", near=near, stated=order).days.astype(np.int64)[0])
    for index, day in zip(known, days, strict=True):
        due[index] = day
    return last_day, due


def as_typed(by: float) -> float | datetime.date:
    """What ``deliveries`` made of ``by``, as days from today or as a date."""
    return by if by < FIRST_DATE else datetime.date(1970, 1, 1) + datetime.timedelta(by)
