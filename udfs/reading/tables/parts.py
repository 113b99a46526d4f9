"""The parts table: one row a part, with its price and demand. Without a demand it is a list for a log."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from cannibal_core import InputError
from cannibal_core.checks import Floats
from cannibal_core.kits import Parts
from cannibal_core.limits import MAX_PARTS, MAX_PERIODS, within
from cannibal_core.notices import Gravity
from udfs.cells import first_few, is_blank, quoted, text_of
from udfs.reading.headers.columns import Kind
from udfs.reading.headers.vocabulary import OTHER_MATTERS, words
from udfs.reading.headers.words import parse_header, squash
from udfs.reading.scenario import MODEL_SETTINGS
from udfs.reading.table import keys
from udfs.reading.table.account import Certainty
from udfs.reading.table.claims import by_cells, take_by_cells
from udfs.reading.table.schema import Schema
from udfs.reading.table.statuses import NO_STOCK, doubt_words
from udfs.reading.table.table import Table
from udfs.reading.tables import part_columns
from udfs.reading.tables.history import HISTORY_SETTINGS, History, find_history, mark_periods
from udfs.reading.tables.part_columns import (
    COLUMNS,
    FIGURES,
    GAPS,
    PRICE_SETTINGS,
    shows_money,
    unit_prices,
    with_blank_price,
)
from udfs.reading.values.entries import Entries
from udfs.reading.values.grids import is_word
from udfs.reading.values.identifiers import as_seen, identity, lists_of_names, names_nothing
from udfs.reading.values.numbers import NOT_GIVEN

_SETTINGS_AS_WORDS = words("vmr seed runs times maintenance")  # These may head a column of something else.
_UNIT_WORDS = words("unit units uom")
_MONEY_WORDS = words("price cost pricing")
_WHOLE_LINE = words("total value amount extended ext stock inventory")


@dataclass(frozen=True)
class PartsTable:
    parts: Parts
    history: History


def _find_price(table: Table) -> None:
    """Under an unknown header, only a currency shows that figures are prices. Others can but be offered."""
    if "unit_cost" in table or table.is_chosen("unit_cost"):
        return
    amounts = table.free_that(Entries.are_amounts)
    headers = {position: parse_header(table.header(position)) for position in amounts}
    plain = [
        p
        for p in amounts
        if not (
            headers[p].has_unit or headers[p].remarks or (_WHOLE_LINE | OTHER_MATTERS) & set(headers[p].name)
        )
    ]
    priced = [p for p in plain if shows_money(table, p) and not any(c.doubts(headers[p]) for c in COLUMNS)]
    take_by_cells(table, "unit_cost", priced, "It is the one column of money.")
    table.rivals["unit_cost"] = (priced or amounts) if "part" in table else []


def _drop_owned_words(table: Table) -> None:
    """A column under this header may say who owns a part, or whether, and not how many."""
    entries = list(table.entries(table.positions["owned"]).counts) if table.has("owned") else []
    if entries and all(isinstance(cell, bool) or is_word(cell) for cell in entries):
        warning = (
            f"The column {quoted(table.label('owned'))} holds words, such as {quoted(entries[0])}, so it is "
            "ignored. For units that are already held, give their number."
        )
        table.account.warn(Gravity.CHECK, warning, table.release("owned", "It holds no counts."))


def _check_size(table: Table) -> None:
    within(len(table.rows), MAX_PARTS, "parts", "Split the list.")


def _leave_out_repeats(table: Table) -> None:
    if table.settings.word("repeated_parts", ["first"]):
        first_row: dict[str, int] = {}
        rows = zip(table.rows, map(identity, table.texts("part")), strict=True)
        table.leave_out(
            [row for row, part in rows if part and first_row.setdefault(part, row) != row],
            "repeats of a part",
        )


def _refuse_buy_list(table: Table) -> None:
    """Its Cost is that of a whole purchase, and would pass for a price."""
    if (
        "unit_cost" in table
        and squash(table.label("unit_cost")) == "cost"
        and "runningcost" in map(squash, table.unused)
    ):
        raise InputError(
            "The parts table is a buy list, whose Cost is not the price of one unit. Select the parts table "
            "that it came from."
        )


def _refuse_settings_as_columns(table: Table) -> None:
    settings = {squash(name) for name in (*MODEL_SETTINGS, *HISTORY_SETTINGS)} - _SETTINGS_AS_WORDS
    for position in table.free:
        if squash(table.header(position)) in settings:
            table.account.refuse(
                f"{quoted(table.header(position))} is a setting for all the parts, not a column. Move it to "
                f"scenario, or {table.to_ignore(position)}.",
                position,
            )


def _refuse_own_units(table: Table) -> None:
    """A column such as "Lead time unit" gives each row's unit of a time or a rate."""
    timed = [c for c in FIGURES if c.kind in (Kind.DAYS, Kind.PER_DAY) and table.has(c.name)]
    for position in table.free:
        *subject, last = parse_header(table.header(position)).name or ("",)
        for column in timed if last in _UNIT_WORDS else []:
            if not column.rank(parse_header(" ".join(subject))) or f"{column.name}_scale" in table.settings:
                continue
            used = column.factor(parse_header(table.label(column.name)))
            for entry in table.entries(position).counts:
                own = parse_header(f"{' '.join(subject)} ({text_of(entry)})")
                if not column.takes(own) or column.unknown_remarks(own) or column.factor(own) != used:
                    remedy = table.settings.remedy(f"{column.name}_scale", "the days in it")
                    raise InputError(
                        f"The column {quoted(table.header(position))} gives {column.name} the unit "
                        f"{quoted(text_of(entry).upper())}. Convert the figures to one unit, and {remedy}."
                    )


def _warn_of_unheaded(table: Table) -> None:
    """The summary lists the ignored columns by their headers, and so would miss these."""
    if unheaded := [position + 1 for position in table.free if is_blank(table.headers[position])]:
        table.account.warn(Gravity.CHECK, f"Ignored, for want of a header: column {first_few(unheaded)}.")


def doubt_scale_in_title(table: Table) -> None:
    """A title such as "Prices in $000" may belong to another table, so it is reported and not applied."""
    if "unit_cost" not in table or "unit_cost_scale" in table.settings:
        return
    price = table.label("unit_cost")
    above = table.grid[: min(table.heading.rows, default=0)] if parse_header(price).scale == 1 else []
    for title in (cell for row in above for cell in row if isinstance(cell, str)):
        said = parse_header(title)
        about_money = said.money or not _MONEY_WORDS.isdisjoint(said.stems)
        is_amount = any(not word.isalpha() for word in said.remarks)  # "Budget: $2 million"
        if about_money and said.scale != 1 and not is_amount:
            table.account.doubt(
                f"The title {quoted(title)} gives a scale, but {quoted(price)} is read as it stands. If that "
                f"is the prices' scale, {table.settings.remedy('unit_cost_scale', f'{said.scale:.10g}')}. If "
                "not, set it to 1.",
                table.positions["unit_cost"],
            )


def _doubt_yes_and_blanks(table: Table) -> None:
    answers = table.values("cannibalizable")
    if (answers == 1).any() and np.isnan(answers).any() and not (answers == 0).any():
        position = table.positions["cannibalizable"]
        if not table.is_chosen("cannibalizable") and NOT_GIVEN not in table.entries(position).counts:
            table.account.doubt(
                f"The column {quoted(table.header(position))} has only yes and blanks, and a blank is yes "
                "too. Type no where a part cannot be cannibalized, or if all can, "
                f"{table.to_use('cannibalizable', position)}.",
                position,
            )


def _build(table: Table) -> PartsTable:
    history = find_history(table)
    descriptions = keys.descriptions_in(table)
    names = _names(table, descriptions)
    figures: dict[str, Any] = {
        column.name: table.values(column.name) for column in FIGURES if column.name in table
    }
    prices = unit_prices(table)
    if "unit_cost" in table.schema.required:
        prices = with_blank_price(table, prices, names)
        for index in np.flatnonzero(np.isnan(prices))[:1].tolist():
            remedy = table.settings.remedy("blank_price", "a price for such parts")
            raise InputError(
                f"{table.place(index)}: unit_cost is blank. Type the price, or 0 for a free part, or "
                f"{remedy}."
            )
    parts = Parts(
        part=names,
        unit_cost=prices,
        description=descriptions,
        rows=list(map(table.row_number, range(len(names)))),
        history=_history_figures(table, history),
        **figures,
    )
    _totals(table, parts, history)
    return PartsTable(parts, history)


def _names(table: Table, descriptions: list[str] | None) -> list[str]:
    names = table.texts("part")
    unnamed = [
        i for i, text in enumerate(descriptions or ()) if text and (not names[i] or names_nothing(names[i]))
    ]
    if descriptions and unnamed:
        rows = first_few(list(map(table.row_number, unnamed)))
        table.account.warn(
            Gravity.CHECK, f"With no part number, the description names the part in row {rows}."
        )
        for index in unnamed:
            names[index] = descriptions[index]
    for index in [index for index, name in enumerate(names) if not name][:1]:
        remedy = table.to_filter(table.positions["part"], None)
        raise InputError(f"Row {table.row_number(index)} has no part number. Type one, or {remedy}.")
    for name in [] if table.is_chosen("part") else filter(names_nothing, names):
        position = table.positions["part"]
        table.account.doubt(
            f"{quoted(name)} is read as a part. If it is none, {table.to_filter(position, name)}. If it is "
            f"one, {table.to_use('part', position)}.",
            position,
        )
    _doubt_lists(table, names)
    keys.check_distinct_parts(table, names)
    first_index: dict[str, int] = {}
    for index, name in enumerate(names):
        if (first := first_index.setdefault(as_seen(name), index)) != index:
            raise InputError(
                f"{table.place(index)}: this part is already in row {table.row_number(first)}. Merge the two "
                "rows, or to read only the first of each part, "
                f"{table.settings.remedy('repeated_parts', 'first')}."
            )
    return names


def _doubt_lists(table: Table, names: list[str]) -> None:
    """With a price of its own, it may as well be a set."""
    position = table.positions["part"]
    for name in [] if table.is_chosen("part") else lists_of_names(names, all_listed=True)[:1]:
        table.account.doubt(
            f"{quoted(name)} is read as one part, but names several of the others. If it is none, "
            f"{table.to_filter(position, name)}. If it is one, {table.to_use('part', position)}.",
            position,
        )


def _history_figures(table: Table, history: History) -> Floats | None:
    if not history.positions:
        return None
    within(len(history.positions), MAX_PERIODS, "periods", "Add them up into longer ones.")
    return np.column_stack(
        [table.numbers(place, f"period {quoted(table.headers[place])}") for place in history.positions]
    )


def _totals(table: Table, parts: Parts, history: History) -> None:
    account = table.account
    account.total("Parts", len(parts.part), "One a row.")
    counted = next((name for name in ("war_demand", "demands") if table.has(name)), None)
    if parts.history is not None:
        account.total(
            "Units", float(np.nansum(parts.history)), "The sum of the history, with any returns taken off."
        )
    elif counted:
        account.total("Units", float(np.nansum(table.values(counted))), f"The sum of {counted}.")
    if table.has("owned"):
        account.total("Units owned", float(np.nansum(table.values("owned"))), "The sum of owned.")
    if table.has("unit_cost"):
        account.total(
            "Money", float(np.nansum(parts.unit_cost)), "The sum of the prices, one unit of each part."
        )
    if history.positions:
        account.total("Period", history.span, f"{len(history.positions):,} periods.")


PARTS = Schema(
    "parts",
    "The parts table",
    COLUMNS,
    required=("part", "unit_cost"),
    build=_build,
    keys=("part",),
    evidence=(
        _check_size,
        mark_periods,
        by_cells("currency", Entries.are_currencies, "Its cells are currencies."),
        keys.choose_part,
        keys.choose_description,
        _find_price,
        _drop_owned_words,
        part_columns.skip_position_numbers,
        part_columns.drop_other_volumes,
    ),
    checks=(
        _refuse_buy_list,
        _leave_out_repeats,
        _refuse_settings_as_columns,
        _refuse_own_units,
        part_columns.refuse_two_currencies,
        keys.refuse_superseded,
        lambda table: doubt_words(table, NO_STOCK),
        _warn_of_unheaded,
        doubt_scale_in_title,
        _doubt_yes_and_blanks,
    ),
    gaps=GAPS,
    lookalike=Certainty.ERROR,
    own_settings={
        **HISTORY_SETTINGS,
        **PRICE_SETTINGS,
        "repeated_parts": "first, to read only the first row of a part that has several.",
    },
    summed_from=4,
    may_be_none=("unit_cost",),
)
#: Beside a log, which may have the prices.
PARTS_LIST = replace(PARTS, what="The parts list", required=("part",))
