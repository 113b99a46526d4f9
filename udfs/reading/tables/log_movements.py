"""What a log's row adds to demand: an issue its quantity, a return the opposite, and a receipt nothing."""

import enum
import re

import numpy as np

from cannibal_core import InputError
from cannibal_core.checks import Bools, Floats
from cannibal_core.history import Dates, unmatched_returns
from cannibal_core.notices import Gravity
from udfs.cells import Cell, first_few, quoted, text_of
from udfs.reading.headers.words import parse_header, squash
from udfs.reading.table.account import NOT_KNOWN, Certainty
from udfs.reading.table.schema import header_says
from udfs.reading.table.settings import NONE
from udfs.reading.table.statuses import DOUBTFUL, void_rows
from udfs.reading.table.table import MOST_VALUES, Table
from udfs.reading.tables.log_columns import follows, is_no_type, neighbours, says_nothing_of_direction
from udfs.reading.values import flags
from udfs.reading.values.entries import Entries
from udfs.reading.values.identifiers import identity

MOVEMENT_SETTINGS = {
    "demand_values": "The types that are demand, with ; between them. Any other counts as nothing.",
    "return_values": "The values of the type column that take a demand back.",
    "demand_sign": "negative or positive: only those rows count. both: a negative figure is a return.",
}
_TYPE = "transaction_type"
_VALUE_SETTINGS = "demand_values", "return_values"


class Effect(enum.Enum):
    """The value is how the account says it."""

    ISSUE = "demand"
    REQUEST = "demand, as a request"
    RETURN = "return"
    NONE = "nothing"


_WORDS = {
    squash(word): effect
    for effect, words in {
        Effect.ISSUE: "issue, issued, i, iss, isu, msi, goods issue, stock issue, consumption, usage, out, "
        "outbound, outgoing",
        Effect.REQUEST: "requisition, reqn, req, rqn, demand, request, backorder, due-out, duo",
        Effect.RETURN: "return, returned, ret, rtn, return to stock, customer return, serviceable return, "
        "serviceable turn-in, credit, reversal, issue reversal, cancellation",
        Effect.NONE: "receipt, received, rec, rcpt, goods receipt, replenishment, purchase order, in, "
        "inbound, "
        "incoming, adjustment, adjust, adj, inventory adjustment, inventory, stock count, cycle count, "
        "stocktake, transfer, stock transfer, opening balance, balance, disposal, unserviceable turn-in, "
        "unserviceable return",
    }.items()
    for word in words.split(",")
}
_REQUISITION_CODE = re.compile("a0[1-7a-e]")  # The document identifiers of MILSTRIP requisitions.
#: SAP's movement types. An even one reverses the odd one before it. 201 to 291 are issues for use, 601 is one
#: to a customer, and the 650s come back from one. The 100s are receipts; the 300s, 400s and 640s transfers;
#: the 700s stock counts; and the 500s here other receipts, scrapping and opening balances. Any other may be
#: anything.
_MOVEMENTS = {
    Effect.ISSUE: re.compile(r"2\d1|601"),
    Effect.RETURN: re.compile(r"2\d2|602|65[1357]"),
    Effect.NONE: re.compile(r"1[0-6]\d|3[0-5]\d|4[1-5]\d|5[0-3][12]|5[56][1-6]|64[1-8]|7[01][1-8]"),
}
#: Under any header, one of these among other entries shows that the column tells transactions apart.
_TELLING = frozenset({"issue", "iss", "isu", "goodsissue", "turnin", "tin"})
_VAGUE = frozenset({"in", "out", "i", "r"})
_SAYS_TYPE = header_says(r"mov|mvm?t|trans|bwart|bewegung|\bout\b")
_FIRST_WORD, _MOST_FIRST_WORDS = re.compile(r"[^\W\d]{2,}"), 8
_SOME_KNOWN = 0.1  # Of the rows. A site may have codes of its own for the rest.
#: Up to this share of the rows may be returns that no type calls so.
_STRAY_RETURNS = 1 / 3


def _by_word(cell: Cell) -> Effect | None:
    word = squash(text_of(cell))
    if _REQUISITION_CODE.fullmatch(word):
        return Effect.REQUEST
    return _WORDS.get(word) or (_WORDS.get(word[:-1]) if len(word) > 3 and word.endswith("s") else None)


def _by_code(cell: Cell) -> Effect | None:
    return next((effect for effect, codes in _MOVEMENTS.items() if codes.fullmatch(text_of(cell))), None)


def _known(cell: Cell) -> Effect | None:
    return _by_code(cell) or _by_word(cell)


def choose_type(table: Table) -> None:
    """The column that says what each transaction is. The vaguer its header, the plainer its cells must be."""
    if table.is_chosen(_TYPE):
        return
    by_header = [table.positions[_TYPE], *table.rivals[_TYPE]] if table.has(_TYPE) else []
    status = [table.positions["status"]] if table.has("status") and not table.is_chosen("status") else []
    named = {identity(value) for name in _VALUE_SETTINGS for value in table.settings.listed(name)}
    candidates = dict.fromkeys([*by_header, *status, *table.free])
    places = [place for place in candidates if len(table.entries(place).counts) <= MOST_VALUES]
    if named:
        held = {
            place: len(named & {identity(text_of(cell)) for cell in table.entries(place).counts})
            for place in places
        }
        found = sorted((place for place in places if held[place]), key=lambda place: -held[place])
        why = "It holds the values that the settings name."
    elif by_header and table.schema.by_name[_TYPE].is_sure_of(table.label(_TYPE)):
        return
    else:
        found = [
            p for p in places if _tells_types(table, p, loosely_headed=p in by_header, is_status=p in status)
        ]
        why = "Its cells are kinds of transaction."
    if found[:1] == by_header[:1] or (named and by_header and not found):
        table.tied.pop(_TYPE, None)
        return
    if by_header:
        table.release(_TYPE)
    if found:
        if found[0] in status:
            table.release("status")
        table.take(_TYPE, found[0], why)


def _tells_types(table: Table, position: int, loosely_headed: bool, is_status: bool) -> bool:
    entries = table.entries(position)
    effects = set(map(_by_word, entries.counts)) - {None}
    if is_status:  # A requisition that is "Received" is a demand still.
        return Effect.RETURN in effects
    if (loosely_headed and effects) or Effect.RETURN in effects or effects >= {Effect.ISSUE, Effect.NONE}:
        return True
    words = {squash(text_of(entry)) for entry in entries.counts} - {""}
    if words == {"i", "r"} or (len(words) > 1 and not words.isdisjoint(_TELLING)):
        return True
    if not entries.are(lambda cell: len(text_of(cell)) == len("261")):
        return False
    if table.is_elsewhere(position) or is_no_type(table, position):  # Side numbers look the same.
        return False
    if loosely_headed or _SAYS_TYPE(table, position):
        return entries.share(_by_code) > _SOME_KNOWN
    return entries.share(_by_code) > 1 / 2 and Effect.ISSUE in map(_by_code, entries.counts)


def signed_quantities(table: Table) -> tuple[Floats, Bools]:
    """Each row's demand, and whether the row is a demand or a return at all."""
    units, returned = table.values("quantity"), np.abs(np.nan_to_num(table.values("returned")))
    is_return, counted = _by_type(table, units)
    counted &= ~_leave(table, _cancelled(table, units) & counted, "cancelled", Gravity.CHECK)
    came_in = (np.nan_to_num(table.values("received")) != 0) & (np.nan_to_num(units) == 0) & (returned == 0)
    counted &= ~_leave(table, came_in & counted, "receipts", Gravity.NOTE)
    for index in np.flatnonzero(counted & np.isnan(units) & np.isnan(table.values("returned")))[:1].tolist():
        raise table.blank_error(index, "quantity")
    units = np.nan_to_num(units)

    demands = units[counted & ~is_return]
    mostly_negative = np.count_nonzero(demands < 0) > np.count_nonzero(demands > 0)
    sign = table.settings.word("demand_sign", ("negative", "positive", "both"))
    if sign in ("negative", "positive"):
        units = -units if sign == "negative" else units
        other_sign = counted & ~is_return & (units <= 0) & (returned == 0)
        counted &= ~_leave(table, other_sign, f"not {sign}", Gravity.NOTE)
    elif not sign and mostly_negative:
        if not table.has(_TYPE):
            raise InputError(
                f"Most of {quoted(table.label('quantity'))} is negative, so the log may count stock going "
                f"out as minus. If it does, {table.settings.remedy('demand_sign', 'negative')}."
            )
        note = "The log's issues are negative, as stock going out, and count as demand."
        table.account.warn(Gravity.NOTE, note, table.positions["quantity"])
        units = -units
    if not sign and table.has(_TYPE):
        _doubt_issues_of_both_signs(table, units[counted & ~is_return])
    if mostly_negative:
        _doubt_outgoing_returns(table, is_return & counted)
    taken_back = np.maximum(np.abs(units), returned)  # A return may stand in both columns.
    net: Floats = np.where(is_return | (units < 0), -taken_back, units - returned)
    return np.where(counted, net, 0.0), counted


def _doubt_issues_of_both_signs(table: Table, issues: Floats) -> None:
    """Two exports that were put together may count stock going out in two ways."""
    returns = np.count_nonzero(issues < 0)
    if returns > max(1, _STRAY_RETURNS * issues.size):
        position = table.positions["quantity"]
        table.account.doubt(
            f"The issues have both signs, and the {returns:,} with the rarer one are read as returns. If "
            "all are demand, give them one sign. If minus is a return, "
            f"{table.settings.remedy('demand_sign', 'both')}.",
            position,
        )


def _doubt_outgoing_returns(table: Table, is_return: Bools) -> None:
    """Where issues are negative, so is a return to the supplier, or the reversal of a receipt."""
    outgoing = np.flatnonzero(is_return & (table.values("quantity") < 0))
    if outgoing.size and "return_values" not in table.settings:
        position = table.positions[_TYPE]
        cells = table.cells(position)
        types, returns = (
            "; ".join(dict.fromkeys(text_of(cells[index]) for index in indices.tolist()))
            for indices in (outgoing, np.flatnonzero(is_return))
        )
        to_keep = table.settings.remedy("return_values", f'"{returns}"')
        table.account.doubt(
            f"{table.place(int(outgoing[0]))} takes back a demand, but is negative, as stock going out is. "
            f"If it undoes a receipt, {table.to_filter(position, types)}. If not, {to_keep}.",
            position,
        )


def _leave(table: Table, marked: Bools, cause: str, gravity: Gravity, which: str = "") -> Bools:
    table.report_left_out(
        [table.rows[index] for index in np.flatnonzero(marked).tolist()], cause, gravity, which
    )
    return marked


def _by_type(table: Table, units: Floats) -> tuple[Bools, Bools]:
    """Which rows are returns, and which count at all."""
    if not table.has(_TYPE):
        for setting in table.settings.all(*_VALUE_SETTINGS):
            raise InputError(
                f"No column holds {quoted(setting.value)}, which {setting.name} names. Check it, or "
                f"{table.settings.remedy('transaction_type_column', 'its header')}."
            )
        return np.zeros(len(units), bool), np.ones(len(units), bool)
    position = table.positions[_TYPE]
    effects = _effects(table, position, units)
    nothing = [cell for cell, effect in effects.items() if effect in (Effect.NONE, None)]
    gravity = Gravity.NOTE if "demand_values" in table.settings else Gravity.CHECK
    which = f"every {first_few(list(map(quoted, nothing)))}"
    left_out = _leave(table, table.marked(position, set(nothing)), "no demand", gravity, which)
    returns = {cell for cell, effect in effects.items() if effect is Effect.RETURN}
    return table.marked(position, returns), ~left_out


def _effects(table: Table, position: int, units: Floats) -> dict[Cell, Effect | None]:
    """What each value of the type does. One that is not known is refused."""
    settings, header = table.settings, table.header(position)
    demands, returns = (table.cells_named(position, name, settings.listed(name)) for name in _VALUE_SETTINGS)
    for cell in demands & returns:
        raise InputError(f"{quoted(cell)} is in both demand_values and return_values. Keep it in one.")
    said = dict.fromkeys(demands, Effect.ISSUE) | dict.fromkeys(returns, Effect.RETURN)
    effects = {
        cell: said.get(cell) or (Effect.NONE if "demand_values" in settings else _known(cell))
        for cell in dict.fromkeys(table.cells(position))
    }
    all_sure = "demand_values" in settings or table.is_sure(_TYPE)
    meanings = dict.fromkeys(effects, (NOT_KNOWN, Certainty.ERROR))
    for cell, effect in effects.items():
        if effect:
            meanings[cell] = effect.value, Certainty.SURE if all_sure or cell in said else Certainty.GUESS
    table.tell_values(position, meanings, units)

    known = {
        effect: "; ".join(text_of(cell) for cell in effects if _known(cell) is effect) for effect in Effect
    }
    to_name = settings.remedy(
        "demand_values", f'"{known[Effect.ISSUE]}"' if known[Effect.ISSUE] else "those that are"
    )
    to_return = settings.remedy("return_values", f'"{known[Effect.RETURN]}"')
    if unknown := [cell for cell, effect in effects.items() if effect is None]:
        others = f" Nor for {first_few(list(map(quoted, unknown[1:])))}." if unknown[1:] else ""
        and_returns = f", and {to_return}" if known[Effect.RETURN] else ""
        added = ", with any of these added" if known[Effect.ISSUE] else ""
        if_returns = "" if known[Effect.RETURN] else " Any that take a demand back go in return_values."
        if_no_type = "" if table.is_sure(_TYPE) else f" If this is no type, {table.to_ignore(position)}."
        table.account.refuse(
            f"{table.place_of(position, unknown[0])}: {header} is {quoted(unknown[0])}, and it is not known "
            f"whether that is demand.{others} Say which are: {to_name}{and_returns}{added}."
            f"{if_returns}{if_no_type}",
            position,
        )
    if known[Effect.RETURN] and "demand_values" in settings and "return_values" not in settings:
        warning = f"With demand_values, returns count as nothing too. To take them off, {to_return}."
        table.account.warn(Gravity.CHECK, warning, position)
    if {Effect.ISSUE, Effect.REQUEST} <= set(effects.values()):
        table.account.doubt(
            "The log has both requisitions and issues, and each counts as a demand. If the issues fill "
            f"those requisitions, {to_name}. If not, name both there.",
            position,
        )
    if not (said or (units < 0).any() or set(effects.values()) == {Effect.ISSUE}):
        _doubt_vague_types(table, position)
    return effects


def _doubt_vague_types(table: Table, position: int) -> None:
    """Under an unknown header, 101 and 201 may be any numbers, and In and Out may be positions."""
    vague = table.entries(position).are(lambda cell: _by_code(cell) or squash(text_of(cell)) in _VAGUE)
    by_header = table.schema.by_name[_TYPE].rank(parse_header(table.header(position)))
    if vague and not (table.is_sure(_TYPE) or by_header or _SAYS_TYPE(table, position)):
        table.account.doubt(
            f"{quoted(table.header(position))} is read as the type, by its cells alone, so that some rows "
            f"are no demand. If it is, {table.to_use(_TYPE, position)}. If not, {table.to_ignore(position)}.",
            position,
        )


def doubt_types_in_text(table: Table) -> None:
    """Without a type, the first word of a remark or a reference may be one: GRN-4001 beside ISS-101."""
    for position in table.free if table.lacks(_TYPE) and says_nothing_of_direction(table) else []:
        entries = table.entries(position)
        if entries.are_few() or table.is_filtered(position) or is_no_type(table, position):
            continue
        starts = Entries(
            [start and start[0] for start in map(_FIRST_WORD.match, map(text_of, entries.sample))]
        )
        varies = 1 < len(starts.counts) <= _MOST_FIRST_WORDS and starts.fill_the_rows()
        if varies and not table.entries(table.positions["part"]).determine(starts):
            words = [text_of(word) for word, _ in starts.counts.most_common()]
            likeliest = next((word for word in words if _by_word(word) is Effect.ISSUE), words[0])
            table.account.doubt(
                f"{quoted(table.header(position))} starts with {first_few(list(map(quoted, words)))}. If "
                f"only some of those are demand, {table.to_filter(position, f'{likeliest}*', 'only')} or the "
                f"like. If all are, {table.to_ignore(position)}.",
                position,
            )


def _cancelled(table: Table, units: Floats) -> Bools:
    """The rows that say so, by a yes under "Cancelled" or by their status."""
    cancelled: Bools = table.values("cancelled") == 1
    for position, void in void_rows(table, units).items():
        cancelled |= table.marked(position, void)
    for position in table.free:
        if DOUBTFUL.search(table.header(position)) and not table.is_filtered(position):
            _refuse_marks(table, position)
    return cancelled


def _refuse_marks(table: Table, position: int) -> None:
    """Under "Qty cancelled" or "Reversed", a row with anything but a no or 0."""
    entries = table.entries(position).counts
    in_part = table.entries(position).are_amounts() and table.lacks("returned")
    to_take_off = f"To take that many off, {table.to_use('returned', position)}. " if in_part else ""
    for cell in [cell for cell in entries if not flags.is_no(cell)][:1]:
        table.account.refuse(
            f"{table.place_of(position, cell)}: {table.header(position)} is {quoted(cell)}, which may take "
            f"back its demand. {to_take_off}To drop such rows, {table.to_drop_marked(position)}. If "
            f"not, {table.to_ignore(position)}.",
            position,
        )


def judge_signs(table: Table, days: Dates, parts: list[str], units: Floats) -> None:
    """Without a type, both signs or a running balance may show a stock ledger, with its receipts."""
    if table.has(_TYPE) or "demand_sign" in table.settings:
        return
    minus = table.values("quantity") < 0
    position = table.positions["quantity"]
    balance = None if table.has("received") else _running_balance(table)
    if balance is not None:
        table.set_aside(balance, "It is a running balance.")
    stray = not minus.any() or (
        minus.mean() <= _STRAY_RETURNS and not unmatched_returns(days, parts, units).any()
    )
    remedy = f"{table.settings.remedy('demand_sign', 'negative')} or positive, as its issues are"
    if balance is not None and minus.any() and not stray:
        table.account.refuse(
            f"{quoted(table.header(balance))} is a running balance, so the log is a stock ledger, and its "
            f"receipts are no demand. To say which rows are, {remedy}.",
            position,
        )
    elif minus.any() and (balance is not None or not stray):
        table.account.doubt(
            f"{quoted(table.header(position))} has both signs, and minus is read as a return. If that is "
            f"right, {table.settings.remedy('demand_sign', 'both')}. If the log is a stock ledger, {remedy}.",
            position,
        )
    elif balance is not None and not table.is_chosen(_TYPE):
        table.account.doubt(
            f"{quoted(table.header(balance))} is a running balance that rises and falls, so some rows may be "
            "receipts. Name the column that says which in transaction_type_column, or export the issues "
            f"alone. If every row is a demand, {table.settings.remedy('transaction_type_column', NONE)}.",
            balance,
        )


def _running_balance(table: Table) -> int | None:
    """A column that moves up and down by each row's quantity, within a part."""
    units = np.abs(table.entries(table.positions["quantity"]).figures)
    for position in table.free_that(Entries.are_numbers):
        balance = table.entries(position).figures
        before, after = neighbours(table, (units > 0) & ~np.isnan(balance))
        change = balance[after] - balance[before]
        if (change > 0).any() and (change < 0).any() and follows(change, units[before], units[after]):
            return position
    return None
