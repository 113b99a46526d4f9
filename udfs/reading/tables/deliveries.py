"""When the parts on order are due, and the day by which they count: both dates, or both days from today."""

import datetime
import re

import numpy as np

from cannibal_core import InputError
from cannibal_core.checks import at_least
from cannibal_core.notices import Gravity
from udfs.cells import Cell, Grid, first_few, quoted, text_of
from udfs.reading.headers.columns import Column, Kind
from udfs.reading.headers.words import parse_header, squash
from udfs.reading.table.dated import dates_in, period_start, stated_order
from udfs.reading.table.table import Table
from udfs.reading.values.date_spellings import Style
from udfs.reading.values.dates import read_dates
from udfs.reading.values.numbers import read_number, rough_number

DUE = Column(
    "due",
    Kind.TEXT,
    "When the part on order arrives, as a date or in days from today. Unknown if blank.",
    "due date, date due, due in days, due days, eta, eta days, edd, estimated delivery date, delivery date, "
    "days to delivery, est delivery, est delivery date, estimated delivery",
    loose="due in, delivery, arrival, arrives, expected",
)
FIRST_DATE = 1_000  # A smaller number counts days. From here it may be a Julian date.
FIRST_SERIAL = 40_000  # From here it is a spreadsheet's own number for a date.
_DAY_ZERO = datetime.date(1970, 1, 1)
TODAY_SETTING = {
    "today": "Today's date. It shows what is overdue, and lets a wait in days go with due dates."
}
_NEVER = re.compile(r"(?<!\d)(9999|99991231|2958465)(?!\d)")
_DAYS = re.compile(r"^in | ?(days?|d)$", re.IGNORECASE)
_LONG_BEFORE = 60  # Without today's date, a part due so long before the day to wait until seems overdue.


def names_a_day(cell: Cell) -> bool:
    """A word such as TBD does not. Nor does 31 December 9999, which a system writes for "unknown"."""
    text = text_of(cell)
    return any(map(str.isdigit, text)) and not _NEVER.search(text)


def _without_unit(cell: Cell) -> Cell:
    return _DAYS.sub("", cell) if isinstance(cell, str) else cell


def _is_days(cell: Cell) -> bool:
    return bool(abs(rough_number(_without_unit(cell))) < FIRST_DATE)


def _days_ahead(by: Cell) -> float:
    return float(at_least("by", read_number(_without_unit(by), "by")))


def doubt_due_in(table: Table) -> None:
    """In supply, "due in" is the quantity on order."""
    if table.has("due") and not table.is_chosen("due") and squash(table.label("due")) == "duein":
        position = table.positions["due"]
        if table.entries(position).are_counts() and table.entries(position).are(_is_days):
            table.account.doubt(
                f"{quoted(table.header(position))} is read as days, but may be the units on order. If it is "
                f"days, {table.to_use('due', position)}. If not, {table.to_ignore(position)}.",
                position,
            )


def warn_of_words(table: Table) -> None:
    """Such as "TBD" under ``due``."""
    cells = table.entries(table.positions["due"]).counts if table.has("due") else {}
    if words := [quoted(cell) for cell in cells if not names_a_day(cell)]:
        table.account.warn(Gravity.NOTE, f"No delivery is counted on where due is {first_few(words)}.")


def deliveries(table: Table, by: Grid | None) -> tuple[float, list[float | None]]:
    """``by``, and each hole's day, on one scale. Without ``by``, ``due`` is not read."""
    due: list[float | None] = [None] * len(table.rows)
    if by is not None and (len(by) > 1 or len(by[0]) > 1):
        raise InputError("by must be one date or one number of days, not a range. Select one cell.")
    if by is None or rough_number(_without_unit(by[0][0])) == 0 or not table.rows:
        return 0, due
    if "due" not in table:
        remedy = table.settings.remedy("due_column", "its header")
        raise InputError(
            f"There is a day to wait until, but holes has no due column. Clear that day, or {remedy}."
        )

    last, cells = by[0][0], table.cells(table.positions["due"])
    known = [index for index, text in enumerate(table.texts("due")) if names_a_day(text)]
    today = period_start(table.settings.get("today"), "today") if "today" in table.settings else None
    if today and _is_days(last) and not any(_is_days(cells[index]) for index in known):
        last = (today + datetime.timedelta(_days_ahead(last))).isoformat()
    for index in [index for index in known if _is_days(cells[index]) != _is_days(last)][:1]:
        raise InputError(
            f"{table.place(index)}: due is {quoted(cells[index])}, and the day to wait until is "
            f"{quoted(last)}. Give both as dates, or both as days from today."
        )
    if _is_days(last):
        unit = next((time.days for time in parse_header(table.label("due")).times), 1)
        days = [
            unit * read_number(_without_unit(cells[index]), f"{table.place(index)}: due") for index in known
        ]
        last_day = _days_ahead(last)
    else:
        dates = dates_in(table, "due", known, or_else="clear the cell: blank is unknown") if known else None
        days = dates.days.astype(np.int64).tolist() if dates else []
        order = stated_order(table) or (dates.order if dates else None)
        if order is Style.JULIAN and rough_number(last) >= FIRST_SERIAL:  # A date that was typed into a cell.
            order = None
        near = dates.days[0].item() if dates else None
        last_day = float(read_dates([last], lambda _: "by", near=near, stated=order).days.astype(np.int64)[0])
    for index, day in zip(known, days, strict=True):
        due[index] = day
    if _is_days(last):
        _warn_of_range(table, days, last_day, first_day=0)
    else:
        _warn_of_range(table, days, last_day, (today - _DAY_ZERO).days if today else last_day - _LONG_BEFORE)
    return last_day, due


def _warn_of_range(table: Table, days: list[float], last_day: float, first_day: float) -> None:
    """A part that was due before the ``first_day`` is overdue."""
    counted = [day for day in days if day <= last_day]
    if last_day < first_day:
        table.account.warn(Gravity.GRAVE, "The day to wait until has passed. Type a later one, or clear it.")
    elif not counted:
        table.account.warn(
            Gravity.CHECK, "No part is due by the day to wait until, so waiting gains nothing."
        )
    if overdue := sum(day < first_day for day in counted):
        table.account.warn(
            Gravity.GRAVE,
            f"Waiting counts on deliveries that are overdue already ({overdue} of {len(counted)}). Clear "
            "the date of any that you doubt.",
        )


def as_typed(by: float) -> float | datetime.date:
    """What ``deliveries`` made of ``by``, as days from today or as a date."""
    return by if by < FIRST_DATE else _DAY_ZERO + datetime.timedelta(by)
