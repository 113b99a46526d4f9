"""A supply system's log, one row a transaction, read into each part's monthly demand and latest entries."""

import datetime
from dataclasses import dataclass

import numpy as np

from cannibal_core import InputError
from cannibal_core.checks import Bools, Floats, Ints
from cannibal_core.history import History, demand_history
from cannibal_core.notices import Gravity
from udfs.cells import Cell, first_few, is_blank, quoted, text_of
from udfs.reading.table import keys
from udfs.reading.table.claims import by_cells
from udfs.reading.table.dated import dates_in, period_start
from udfs.reading.table.schema import Schema
from udfs.reading.table.settings import NONE
from udfs.reading.table.table import Table
from udfs.reading.tables import log_columns
from udfs.reading.tables.history import HISTORY_SETTINGS
from udfs.reading.tables.log_movements import (
    MOVEMENT_SETTINGS,
    choose_type,
    doubt_types_in_text,
    judge_signs,
    signed_quantities,
)
from udfs.reading.tables.part_columns import (
    PRICE_SETTINGS,
    drop_other_volumes,
    refuse_two_currencies,
    unit_prices,
    with_blank_price,
)
from udfs.reading.tables.parts import doubt_scale_in_title
from udfs.reading.values.dates import DateColumn
from udfs.reading.values.entries import Entries, unit_of_issue
from udfs.reading.values.numbers import NOT_GIVEN
from udfs.reading.values.periods import Span, parse_period

#: In a log of so many rows some part should come again, by whether its headers are sure.
_ROWS_WITH_A_REPEAT = {False: 4, True: 20}


@dataclass(frozen=True)
class Log:
    """``part_of`` gives each transaction's row in ``history``, or -1 for none.

    ``by_time`` lists the transactions, oldest first. ``prices`` has each one's, for one unit, or NaN.
    """

    history: History
    part_of: Ints
    by_time: Ints
    prices: Floats

    def latest(self, filled: Bools) -> Ints:
        """For each part, the latest of the transactions that are marked, or -1 where it has none."""
        marked = self.by_time[(filled & (self.part_of >= 0))[self.by_time]]
        rank = np.full(len(self.history.parts), -1)
        np.maximum.at(rank, self.part_of[marked], np.arange(len(marked)))
        latest: Ints = np.append(marked, -1)[rank]
        return latest

    def latest_values(self, values: Floats) -> Floats:
        """For each part, the latest that is not blank, or else NaN."""
        return np.append(values, np.nan)[self.latest(~np.isnan(values))]


def _build(table: Table) -> Log:
    if not table.rows:
        raise InputError("The log has no transactions. Put one a row under its headers.")
    units, counted = signed_quantities(table)
    if not counted.any():
        table.account.stop_at_error()
        raise InputError(
            "No row of the log counts as demand. Check its type and its signs, in READ_AS or cannibal read."
        )
    units, counted = _without_unplaced(table, units, counted)
    first, last = _bound(table, "history_from"), _bound(table, "history_to")
    parts, dates = table.account.both(
        lambda: keys.parts_in(table), lambda: dates_in(table, "date", range(len(table.rows)), first or last)
    )
    judge_signs(table, dates.days, parts, units)
    kept = np.flatnonzero(counted)
    history = demand_history(dates.days[kept], [parts[i] for i in kept.tolist()], units[kept], first, last)
    for gravity, text in history.warnings:
        if gravity is Gravity.GRAVE and not (first or last):  # Empty months, as a mistyped year leaves.
            remedy = table.settings.remedy("history_from", quoted(history.months[0]))
            table.account.doubt(
                f"{text} If the log is right, {remedy}. A later month leaves out those before it."
            )
        else:
            table.account.warn(gravity, text)

    row_of = {part: row for row, part in enumerate(history.parts)}
    part_of = np.array([row_of.get(part, -1) for part in parts], dtype=np.int64)
    log = Log(history, part_of, _oldest_first(dates), _without_free_lines(_prices(table), part_of))
    _refuse_mixed_units(table, log, counted)
    _totals(table, log, units, counted)
    return log


def _without_unplaced(table: Table, units: Floats, counted: Bools) -> tuple[Floats, Bools]:
    """A row that is no demand stays for its price. Without a part or a date it has none to give."""
    places = table.positions["part"], table.positions["date"]
    kept = np.ones(len(units), dtype=bool)
    for index in np.flatnonzero(~counted).tolist():
        kept[index] = not any(is_blank(table.grid[table.rows[index]][place]) for place in places)
    if not kept.all():
        table.rows = np.array(table.rows)[kept].tolist()
    for index in [i for i, cell in enumerate(table.cells(places[1])) if cell is None][:1]:
        raise table.blank_error(index, "date")
    return units[kept], counted[kept]


def _bound(table: Table, name: str) -> datetime.date | None:
    """The first or last month. A year or a quarter counts whole."""
    if name not in table.settings:
        return None
    start, period = period_start(table.settings.get(name), name), parse_period(table.settings.get(name))
    further = {Span.YEAR: 11, Span.QUARTER: 2}.get(period.span, 0) if period and name == "history_to" else 0
    return start.replace(month=start.month + further)


def _oldest_first(dates: DateColumn) -> Ints:
    """Transactions at the same moment are in the log's own direction, which may be newest first."""
    moments = dates.days.astype(np.int64) + dates.times
    rows = np.arange(len(moments))
    if moments[0] > moments[-1] and (np.diff(moments) <= 0).all():
        rows = rows[::-1]
    return rows[np.argsort(moments[rows], kind="stable")]


def _prices(table: Table) -> Floats:
    """A credit's minus sign makes no price. A line's total of 0 is that of a movement that was not valued."""
    prices = unit_prices(table)
    prices = np.where(prices >= 0, prices, np.nan)
    if not table.has("line_cost"):
        return prices
    moved = np.abs(np.nan_to_num([table.values(name) for name in ("quantity", "received", "returned")]))
    units = np.where(moved[0] > 0, moved[0], moved.max(axis=0))
    totals = np.abs(table.values("line_cost"))
    table.account.conversion(
        table.positions["line_cost"], f"{table.label('line_cost')} divided by {table.label('quantity')}"
    )
    of_line = np.divide(totals, units, out=np.full(len(units), np.nan), where=(units > 0) & (totals > 0))
    return np.where(np.isnan(prices), of_line, prices)


def _without_free_lines(prices: Floats, part_of: Ints) -> Floats:
    """A price of 0 is that of a line without charge, where another row of the part has a price."""
    free = prices == 0
    if not free.any():
        return prices
    return np.where(free & np.isin(part_of, part_of[prices > 0]), np.nan, prices)


def _refuse_mixed_units(table: Table, log: Log, counted: Bools) -> None:
    """Among the rows that count, and those that give the prices."""
    if not table.has("unit_of_issue"):
        return
    position = table.positions["unit_of_issue"]
    cells, priced = table.cells(position), log.latest(~np.isnan(log.prices))
    indices = np.append(np.flatnonzero(counted), priced[priced >= 0])
    units: dict[int, dict[str, str]] = {}
    for part, cell in dict.fromkeys(
        zip(log.part_of[indices].tolist(), map(cells.__getitem__, indices.tolist()), strict=True)
    ):
        if not is_blank(cell):
            units.setdefault(part, {}).setdefault(unit_of_issue(cell), text_of(cell).upper())
    if mixed := {log.history.parts[part]: list(own.values()) for part, own in units.items() if len(own) > 1}:
        part, (first, second, *_) = next(iter(mixed.items()))
        others = f", and {len(mixed) - 1:,} more likewise" if len(mixed) > 1 else ""
        table.account.refuse(
            f"The log counts {part} both in {first} and in {second}{others}. Convert it, or "
            f"{table.to_filter(table.positions['part'], part)}. If the quantities are in one unit already, "
            f"{table.settings.remedy('unit_of_issue_column', NONE)}.",
            position,
        )


def _doubt_repeats(table: Table) -> None:
    """Two issues may well be alike, but not in their document numbers too. Exports may have overlapped."""
    if not table.has("document") or table.is_chosen("document"):
        return
    position = table.positions["document"]
    first_row: dict[tuple[Cell, ...], int] = {}
    numbered = (row for row in table.rows if table.grid[row][position])
    if repeats := [row + 1 for row in numbered if first_row.setdefault(tuple(table.grid[row]), row) != row]:
        table.account.doubt(
            "These rows repeat earlier ones, document number and all, and count again: "
            f"{first_few(repeats)}. Remove them if they are the same transactions. If not, "
            f"{table.to_use('document', position)}.",
            position,
        )


def _doubt_list_of_parts(table: Table) -> None:
    """A parts table may have a date and a quantity too. The vaguer their headers, the fewer rows show it."""
    fewest = _ROWS_WITH_A_REPEAT[table.is_sure("date") and table.is_sure("quantity")]
    if len(table.rows) >= fewest and not (
        table.is_chosen("date") or table.entries(table.positions["part"]).repeat()
    ):
        position = table.positions["date"]
        table.account.doubt(
            "This is read as a log, but no part comes twice. If it is a log, "
            f"{table.to_use('date', position)}. If it is a parts table, name its demand in a setting such as "
            "demand_rate_column.",
            position,
        )


def _totals(table: Table, log: Log, units: Floats, counted: Bools) -> None:
    account, history = table.account, log.history
    issued, returned = units[units > 0].sum(), np.abs(units[units < 0].sum())
    account.total("Rows that count", int(counted.sum()), "Demands and returns.")
    account.total("Parts", len(history.parts), "Those with a demand or a return.")
    in_all = f"The whole log has {issued:,.10g} demanded and {returned:,.10g} returned."
    account.total("Units", round(float(history.demand.sum()), 9), f"In the period, net of returns. {in_all}")
    prices = log.latest_values(log.prices)
    if account.thorough:  # Only then is there no list that could have the prices.
        prices = with_blank_price(table, prices, history.parts)
    if np.isnan(prices).all():
        account.total("Money", NOT_GIVEN, f"A kit needs prices. {price_remedy(table)}")
    else:
        unpriced = f" {np.isnan(prices).sum():,} parts have none." if np.isnan(prices).any() else ""
        money = float(np.nansum(prices * history.demand.sum(axis=1)))
        account.total("Money", money, f"Those units, at each part's latest price.{unpriced}")
    account.total(
        "Period", f"{history.months[0]} to {history.months[-1]}", f"{len(history.months):,} months."
    )


def price_remedy(table: Table) -> str:
    """For a log or a list without prices."""
    offers = [(name, place) for name in ("line_cost", "unit_cost") for place in table.rivals[name]]
    if len(offers) == 1:
        name, place = offers[0]
        meaning = "a whole line" if name == "line_cost" else "one unit"
        return f"If {quoted(table.header(place))} is the price of {meaning}, {table.to_use(name, place)}."
    name = offers[0][0] if offers else "unit_cost"
    named = first_few([quoted(table.header(place)) for own, place in offers if own == name])
    if named:
        return f"They may be {named}: {table.settings.remedy(f'{name}_column', 'the right one')}."
    remedy = table.settings.remedy("unit_cost_column", "its header")
    return f"Join a parts list, or {remedy}, or to none for the fewest units."


LOG = Schema(
    "log",
    "The log",
    log_columns.COLUMNS,
    required=("date", "part", "quantity"),
    build=_build,
    keys=("date", "part"),
    evidence=(
        log_columns.choose_date,
        choose_type,
        by_cells("currency", Entries.are_currencies, "Its cells are currencies."),
        keys.choose_part,
        keys.choose_description,
        log_columns.choose_quantity,
        log_columns.choose_unit,
        log_columns.choose_price,
        log_columns.drop_line_figures,
        drop_other_volumes,
    ),
    checks=(
        keys.leave_out_no_part,
        keys.refuse_superseded,
        refuse_two_currencies,
        doubt_scale_in_title,
        doubt_types_in_text,
        log_columns.doubt_date_of_export,
        _doubt_repeats,
        _doubt_list_of_parts,
    ),
    gaps=log_columns.GAPS,
    own_settings={**MOVEMENT_SETTINGS, **HISTORY_SETTINGS, **PRICE_SETTINGS},
    summed_from=4,
)
