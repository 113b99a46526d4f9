"""A log's columns, and what their cells say of which is which."""

from dataclasses import replace

import numpy as np

from cannibal_core.checks import Bools, Floats, Ints
from udfs.cells import quoted
from udfs.reading.headers.columns import Column, Kind
from udfs.reading.headers.words import parse_header
from udfs.reading.table.account import Certainty
from udfs.reading.table.claims import doubt_guess, take_by_cells
from udfs.reading.table.schema import Gap, header_says
from udfs.reading.table.statuses import STATUS, says_circumstance
from udfs.reading.table.table import Table
from udfs.reading.tables import part_columns
from udfs.reading.tables.part_columns import (
    CURRENCY,
    DESCRIPTION,
    FIGURES,
    PART,
    PRICE_UNIT,
    UNIT_COST,
    shows_money,
)
from udfs.reading.tables.tails import AIRCRAFT
from udfs.reading.values.entries import NEARLY_ALL, Entries

_COUNTING = "qty quantity units total"
COLUMNS = (
    Column(
        "date",
        Kind.TEXT,
        "The day of the transaction. Required.",
        "transaction date, trans date, txn date, tran date, date of transaction, demand date, "
        "requisition date, req date, request date, date requested, order date, date ordered, document date, "
        "doc date, issue date, date issued, date of issue, posting date, entry date, julian date, julian, "
        "timestamp, date time, dtg",
        loose="created, created on, issued on, datum, day, month, period",
    ),
    PART,
    Column(
        "quantity",
        Kind.NUMBER,
        "The units that were asked for, or else issued. Required.",
        "qty, menge",
        loose="units, demand, requested, ordered, demanded, requisitioned",
        harmless=f"{_COUNTING} requested request req rqstd ordered order demanded demand requisition "
        "required transaction trans txn action",
        exact=True,
    ),
    replace(UNIT_COST, synonyms=UNIT_COST.synonyms.removesuffix(", price"), loose="price, cost"),
    Column(
        "line_cost",
        Kind.MONEY,
        "In place of unit_cost: the price of the row's whole quantity.",
        "line total, total cost, total price, total value, total amount, extended cost, extended price",
        loose="amount, value, total",
        harmless="lc loc cur",
    ),
    PRICE_UNIT,
    CURRENCY,
    DESCRIPTION,
    Column(
        "transaction_type",
        Kind.TEXT,
        "Says whether a row is an issue, a return, or neither.",
        "trans type, txn type, tran type, trx type, transaction code, trans code, movement type, mvt type, "
        "mvt, document identifier, doc id code, dic, tric",
        # A "Type" may as well say whether the part is repairable.
        loose="document type, doc type, record type, entry type, type, action, activity, event, movement, "
        "direction, transaction",
    ),
    STATUS,
    Column(
        "cancelled",
        Kind.FLAG,
        "yes where a row is void.",
        "canceled, void, voided, deleted, deletion indicator",
    ),
    Column(
        "issued",
        Kind.NUMBER,
        "The quantity, where the log has no other.",
        "issue, iss, qty out, quantity out, usage, consumed, consumption",
        loose="used, out",
        harmless=_COUNTING,
        exact=True,
    ),
    Column(
        "returned",
        Kind.NUMBER,
        "Units that came back, which are taken off the demand.",
        "returns, return qty, return quantity",
        harmless="qty quantity units",
        exact=True,
    ),
    Column(
        "received",
        Kind.NUMBER,
        "Units that came into stock, which are no demand.",
        loose="receipts",
        harmless=_COUNTING,
    ),
    Column(
        "unit_of_issue",
        Kind.TEXT,
        "EA, BX and so on. Each part may have only one.",
        "ui, uoi, unit of measure, uom, um",
    ),
    Column(
        "document",
        Kind.TEXT,
        "The document number, which shows a row that was exported twice.",
        "document number, document no, doc number, doc no, requisition number",
    ),
    *FIGURES,
)

_SAYS_DATE = header_says(
    r"date\b|\bdate|\bdt\b", unless=r"price|cost|updat|valid|expir|due|requir|deliver|receiv|last|effective"
)
_SAYS_OUT = header_says(r"issued|consum|\bused\b|usage|demanded|requested", unless="receiv")
#: Two prices agree within this ratio, as its logarithm. Two quantities tell something from twice that.
_SAME_PRICE = 0.1
_ROUNDING = 0.01  # Of a line's total, as a share.


def choose_date(table: Table) -> None:
    """A header that says "date", or else the one column of dates."""
    if table.is_chosen("date") or (table.has("date") and table.is_sure("date")):
        return
    if table.has("date") and table.entries(table.positions["date"]).may_be_dates():
        return
    dated = [place for place in table.free if table.entries(place).may_be_dates()]
    filled = [place for place in dated if table.entries(place).fill_the_rows()]
    said = [place for place in table.free if _SAYS_DATE(table, place)]
    places = (
        [place for place in said if place in filled]
        or [place for place in filled if table.entries(place).are_dates()]
        or said
        or [place for place in filled if not table.is_elsewhere(place)]
    )
    table.rivals["date"] = [place for place in dated if table.entries(place).are_dates()]
    distinct = {tuple(table.entries(place).sample): place for place in reversed(places)}
    if places and (len(distinct) == 1 or "date" not in table):
        take_by_cells(table, "date", sorted(distinct.values()), "It is the one column of dates.")


def doubt_date_of_export(table: Table) -> None:
    """One date on every row, beside others that differ."""
    own = table.positions["date"]
    if table.is_chosen("date") or len(table.entries(own).counts) != 1:
        return
    dated = [p for p in table.free if len(table.entries(p).counts) > 1 and table.entries(p).may_be_dates()]
    for other in dated[:1]:
        table.account.doubt(
            f"{quoted(table.header(own))} is the same on every row, and may be the day of the export. If so, "
            f"{table.to_use('date', other)} or the like. If not, {table.to_use('date', own)}.",
            own,
        )


def choose_unit(table: Table) -> None:
    """By its cells. Of several, the one that follows the quantity is that quantity's."""
    if not table.lacks("unit_of_issue"):
        return
    places = [place for place in table.free if table.entries(place).are_units_of_issue()]
    beside = [place for place in places if place - 1 == table.positions.get("quantity")]
    for place in (beside or places)[:1]:
        table.take("unit_of_issue", place, "Its cells are units of issue.")


def choose_quantity(table: Table) -> None:
    """What was asked for, or else what was issued, or else the one column that could be either."""
    if table.tied.get("quantity"):
        places = [table.positions["quantity"], *table.rivals["quantity"]]
        column = table.schema.by_name["quantity"]
        if len(sure := [p for p in places if column.is_sure_of(table.header(p))]) == 1:
            table.take("quantity", sure[0], "By its header, though another fits too.")
    for name in ("issued", "demands"):
        if table.has(name) and (
            table.lacks("quantity") or (table.is_chosen(name) and not table.is_chosen("quantity"))
        ):
            table.rename(name, "quantity")
        elif name in table:
            if table.has(name) and table.has("quantity") and not table.is_chosen("quantity"):
                _doubt_stock_card(table, table.positions[name])
            table.release(name, "The log's quantity is another column.")
    if "quantity" not in table and not table.is_chosen("quantity"):
        _find_quantity(table)
    if table.has("quantity"):
        _pair_with_receipts(table)


def _doubt_stock_card(table: Table, position: int) -> None:
    """Beside the units issued, a "Qty" may be the balance, or the units that moved either way."""
    units, issued = np.abs(np.nan_to_num([_sample(table, "quantity"), table.entries(position).figures]))
    received = np.abs(np.nan_to_num(_sample(table, "received"))) if table.has("received") else 0 * issued
    in_or_out = received.any() and issued.any() and not (received * issued).any()
    counts_receipts = in_or_out and units[received > 0].any() and not table.has("transaction_type")
    moved = received + issued
    before, after = neighbours(table, moved > 0)
    is_balance = before.size > 1 and follows(units[after] - units[before], moved[before], moved[after])
    if counts_receipts or (is_balance and (units > issued).any()):
        own = table.positions["quantity"]
        table.account.doubt(
            f"{quoted(table.header(own))} is read as the demand, but may be a balance, or count receipts "
            f"too. If so, {table.to_use('quantity', position)}. If not, {table.to_use('quantity', own)}.",
            own,
        )


def follows(change: Floats, earlier: Floats, later: Floats) -> bool:
    """Whether a figure changes by the units of each row, as a balance does. The newest may be on top."""
    rows = max(np.isclose(np.abs(change), units).sum() for units in (earlier, later))
    return bool(rows >= NEARLY_ALL * change.size)


def _find_quantity(table: Table) -> None:
    if table.has("line_cost") and not table.is_sure("line_cost"):
        table.release("line_cost")  # An "Amount" may be the quantity.
    amounts = [p for p in table.free_that(Entries.are_amounts, "quantity") if not _may_be_money(table, p)]
    amounts = [
        p for p in amounts if len(table.entries(p).counts) > 1 or abs(table.entries(p).figures[0]) == 1
    ]
    alike = [place for place in amounts if table.resembles(place, "quantity")]
    places = [p for p in amounts if not (is_steady(table, p) and len(table.entries(p).counts) > 1)]
    whole = [place for place in places if not (np.nan_to_num(table.entries(place).figures) % 1).any()]
    after = [place + 1 for place in places if place + 1 < len(table.headers)]
    before_unit = [place - 1 for place in after if table.entries(place).are_units_of_issue()]
    take_by_cells(
        table, "quantity", alike or before_unit or whole or places, "No other column could be the quantity."
    )
    if "quantity" in table and not (alike or before_unit):
        doubt_guess(table, "quantity", "by its cells alone")


def _may_be_money(table: Table, position: int) -> bool:
    return shows_money(table, position) or table.resembles(position, "unit_cost")


def _pair_with_receipts(table: Table) -> None:
    """Two columns of quantities that are never both filled are in and out, or issued and returned."""
    position = table.positions["quantity"]
    has_quantity = np.nan_to_num(table.entries(position).figures) != 0

    def fills_the_rest(place: int) -> bool:
        filled = np.nan_to_num(table.entries(place).figures) != 0
        return bool(
            filled.any()
            and not (filled & has_quantity).any()
            and (filled | has_quantity).mean() >= NEARLY_ALL
        )

    if (
        table.has("received")
        and not table.is_chosen("received")
        and not table.entries(table.positions["received"]).are_amounts()
    ):
        table.release("received")
    if not table.lacks("received") or table.has("returned") or has_quantity.all():
        return
    others = [place for place in table.free_that(Entries.are_amounts) if fills_the_rest(place)]
    others = sorted(
        (place for place in others if not shows_money(table, place)), key=lambda place: abs(place - position)
    )
    for other in others[:1]:
        table.take("received", other, f"It is filled only where {quoted(table.header(position))} is not.")
        if not table.is_chosen("quantity"):
            table.account.doubt(
                f"{quoted(table.header(other))} is read as stock coming in, and no demand. If it is, "
                f"{table.to_use('received', other)}. If not, name it in returned_column or quantity_column.",
                other,
            )


def choose_price(table: Table) -> None:
    """A price that goes up and down with the quantity, within a part, is that of the whole line."""
    if not (table.has("quantity") and table.has("part")):
        return
    if table.has("unit_cost") and not table.is_chosen("unit_cost"):
        _confirm_unit_cost(table)
    if table.has("line_cost") and not table.is_chosen("line_cost"):
        _confirm_line_cost(table)
    if table.lacks("unit_cost") and table.lacks("line_cost"):
        _find_price(table)


def _confirm_unit_cost(table: Table) -> None:
    position = table.positions["unit_cost"]
    if table.is_chosen("line_cost") and table.has("line_cost"):
        table.release("unit_cost", "line_cost_column names the prices.")
        return
    places = [position, *table.rivals["unit_cost"]]
    for_one = [place for place in places if not goes_with_quantity(table, place)]
    if len(places) > 1 and len(for_one) == 1:
        table.take("unit_cost", for_one[0], "By its header. The other price goes with the quantity.")
        for place in set(places) - set(for_one):
            table.set_aside(place, "It goes with the quantity, so it is the whole line's.")
    elif not for_one and not table.is_sure("unit_cost") and table.lacks("line_cost"):
        table.take(
            "line_cost", table.release("unit_cost"), "It goes with the quantity, so it is the whole line's."
        )
    elif position not in for_one:
        _doubt_price(table, "unit_cost", "goes with the quantity")
    elif parse_header(table.header(position)).core == "cost" and not is_steady(table, position):
        _doubt_price(table, "unit_cost", "may be the whole line's")


def _confirm_line_cost(table: Table) -> None:
    position = table.positions["line_cost"]
    if table.has("unit_cost"):
        table.release("line_cost", "The log has the price of one unit.")
    elif goes_with_quantity(table, position) or table.is_sure("line_cost"):
        return
    elif is_steady(table, position) and not table.is_chosen("unit_cost"):
        table.take("unit_cost", table.release("line_cost"), "It stays the same where the quantity does not.")
        _doubt_price(table, "unit_cost", "has a header that need not mean a price")
    else:
        _doubt_price(table, "line_cost", "may be that of one unit")


def _doubt_price(table: Table, name: str, fault: str) -> None:
    position = table.positions[name]
    other = "line_cost" if name == "unit_cost" else "unit_cost"
    if (np.abs(np.nan_to_num(_sample(table, "quantity"), nan=1)) != 1).any():
        table.account.doubt(
            f"{quoted(table.header(position))} is read as {name}, but {fault}. If that is right, "
            f"{table.to_use(name, position)}. If not, {table.to_use(other, position)}.",
            position,
        )


def _find_price(table: Table) -> None:
    """By a total that is the quantity times a price, or by a currency. Other figures can but be offered."""
    amounts = table.free_that(Entries.are_amounts)
    units = np.abs(_sample(table, "quantity"))
    figures = {place: np.abs(table.entries(place).figures) for place in amounts}
    amounts = [place for place in amounts if not np.array_equal(figures[place], units, equal_nan=True)]
    telling = (units != 1) & (units > 0)

    def is_total(total: int, price: int) -> bool:
        agrees = np.isclose(units * figures[price], figures[total], _ROUNDING) & (figures[total] > 0)
        return bool(telling.sum() > 1 and agrees[telling].mean() >= NEARLY_ALL)

    varying = [place for place in amounts if len(table.entries(place).counts) > 1]
    factors = [price for price in varying if any(is_total(total, price) for total in amounts)]
    for_one = [place for place in amounts if is_steady(table, place)]
    for_line = [place for place in amounts if goes_with_quantity(table, place)]
    currency = table.positions.get("currency")
    money = [place for place in amounts if shows_money(table, place) or place + 1 == currency]
    if priced := [place for place in for_one if place in money]:
        take_by_cells(table, "unit_cost", priced, "It is money, and the same for any quantity of a part.")
    elif priced := [place for place in for_line if place in money]:
        take_by_cells(table, "line_cost", priced, "It is money, and goes with the quantity.")
    elif len(factors) == 1:  # A weight for one and for all would look the same.
        table.take("unit_cost", factors[0], "Another column is this one times the quantity.")
        doubt_guess(table, "unit_cost", "by its cells alone")
    table.rivals |= {"unit_cost": for_one, "line_cost": for_line}


def _sample(table: Table, name: str) -> Floats:
    return table.entries(table.positions[name]).figures


def neighbours(table: Table, usable: Bools) -> tuple[Ints, Ints]:
    """In the sample, each usable row that has an earlier one of the same part: that one, and itself."""
    numbers: dict[object, int] = {}
    cells = table.entries(table.positions["part"]).sample if "part" in table else []
    parts = np.array([numbers.setdefault(cell, len(numbers)) for cell in cells], dtype=np.int64)
    rows = np.flatnonzero(usable[: len(parts)])
    rows = rows[np.argsort(parts[rows], kind="stable")]
    same_part = parts[rows[:-1]] == parts[rows[1:]]
    return rows[:-1][same_part], rows[1:][same_part]


def _price_changes(table: Table, position: int) -> tuple[Floats, Floats]:
    """From one row of a part to its next, where the quantity changes: the logarithms of both changes."""
    prices = np.abs(table.entries(position).figures)
    units = np.abs(_sample(table, "quantity")) if table.has("quantity") else None
    before, after = neighbours(table, (prices > 0) & (True if units is None else units > 0))
    of_price = np.log(prices[after] / prices[before])
    if units is None:
        return of_price, np.zeros_like(of_price)
    of_quantity = np.log(units[after] / units[before])
    telling = np.abs(of_quantity) >= 2 * _SAME_PRICE
    return of_price[telling], of_quantity[telling]


def goes_with_quantity(table: Table, position: int) -> bool:
    of_price, of_quantity = _price_changes(table, position)
    return bool(2 * (np.abs(of_price - of_quantity) < _SAME_PRICE).sum() > of_price.size)


def is_steady(table: Table, position: int) -> bool:
    """Whether a part's figure mostly stays the same between rows. Without a quantity yet, nearly always."""
    of_price, _ = _price_changes(table, position)
    share = 1 / 2 if table.has("quantity") else NEARLY_ALL
    return bool((np.abs(of_price) < _SAME_PRICE).sum() > share * of_price.size)


def belongs_to_part(table: Table, position: int) -> bool:
    return "part" in table and table.entries(table.positions["part"]).determine(table.entries(position))


def drop_line_figures(table: Table) -> None:
    """Under a loose header such as "Stock level", a figure that changes from row to row is not the part's."""
    for name in [
        column.name for column in FIGURES if table.has(column.name) and not table.is_sure(column.name)
    ]:
        if not belongs_to_part(table, table.positions[name]):
            table.release(name, "It changes between the rows of one part.")


def _varies_within_part(table: Table, position: int) -> bool:
    """A few values, of which one part has several."""
    entries = table.entries(position)
    if not entries.are_few() or "part" not in table or entries.may_be_dates() or is_no_type(table, position):
        return False
    if entries.are_units_of_issue() or entries.are_currencies():
        return False
    if len(table.rows) > 2 and not entries.repeat() and entries.are_numbers():
        return False
    is_figure = entries.are_numbers() and (
        entries.are_money() or bool((np.nan_to_num(entries.figures) % 1).any())
    )
    parts = table.entries(table.positions["part"])
    return not is_figure and len(set(zip(parts.cells, entries.cells, strict=True))) > len(set(parts.cells))


def is_no_type(table: Table, position: int) -> bool:
    return says_circumstance(table, position) or bool(AIRCRAFT.rank(parse_header(table.header(position))))


def says_nothing_of_direction(table: Table) -> bool:
    """Neither a setting, nor a column of receipts, nor the quantity's header."""
    says_out = "quantity" in table and _SAYS_OUT(table, table.positions["quantity"])
    return not ("demand_sign" in table.settings or table.has("received") or says_out)


GAPS = (
    Gap(
        "cancelled",
        cells=lambda table, position: (
            table.entries(position).are_ticks() and _varies_within_part(table, position)
        ),
    ),
    Gap(
        "transaction_type",
        cells=_varies_within_part,
        why="so that some rows are no demand",
        matters=says_nothing_of_direction,
    ),
    *(
        replace(
            gap,
            cells=None,
            among=belongs_to_part,
            hinted=min(gap.hinted, Certainty.DOUBT, key=list(Certainty).index),
        )
        for gap in part_columns.GAPS
        if gap.column != "demands"
    ),
)
