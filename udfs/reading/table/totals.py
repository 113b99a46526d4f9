"""The one rule for a row of totals. Its label suggests it, and its figures prove it, whatever the label.

A row *adds up* where each of its figures is the sum or the mean of the rows above, since the last total or
from the top, and at least one is a sum. The first row may also add up those below it. A row is a total if it

- lacks a name, and says "total" somewhere or, where each row needs a name, adds up;
- is named "Total" and little else, and is last, lacks a figure, or has a sum;
- has "total" in its name, as "Total air probe" has too, and adds up;
- has any other name, and adds up too many rows for chance. With fewer it stays, with a doubt.

One figure alone never proves that: it is a doubt in the last row, or under many.

A last row of means alone, in two figures or more, is a total if it lacks a name or says so, and else a doubt.
"""

import re
from collections.abc import Callable, Container
from typing import NamedTuple

import numpy as np

from cannibal_core.checks import Bools, Floats, Ints
from cannibal_core.notices import Gravity
from udfs.cells import Cell, is_blank, text_of
from udfs.reading.table.settings import NONE
from udfs.reading.table.table import Table
from udfs.reading.values.grids import is_number
from udfs.reading.values.identifiers import TOTAL_STEMS, TOTAL_WORDS, identity
from udfs.reading.values.numbers import plain_numbers, rough_number
from udfs.reading.values.periods import parse_period

_WORDS = "|".join([r"(grand ?|sub ?-?)totals?", *TOTAL_WORDS])
#: A cell that says "total" and little else.
_LABEL = re.compile(rf"\s*(({_WORDS})( ?\(.*\)|:.*| cost| parts| all)?|\*{{1,4}})\s*", re.IGNORECASE)
_MENTION = re.compile(rf"\b(sub)?totals?\b|^\s*({_WORDS})\b|^\s*\*+\s*$", re.IGNORECASE)
SUM_TOLERANCE, _MEAN_TOLERANCE = 1e-3, 1e-2  # A printed figure is rounded.
#: From so many rows, one figure that adds them up is a doubt: in the last row, and in any.
_FEW_ROWS, _MANY_ROWS = 3, 6
_PERIODS_TRIED = 12
_FIRST_WINDOW = 64  # The rows that are judged at once after a total. It doubles until another turns up.


def is_total_label(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(_LABEL.fullmatch(cell))


def mentions_total(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(_MENTION.search(cell))


class _Looks(NamedTuple):
    """What each row shows before any sum is done."""

    plainly_total: Bools
    unnamed: Bools
    labelled: Bools
    mentions: Bools
    lacks_figure: Bools
    comes_again: Bools

    @property
    def suggest_any(self) -> bool:
        return bool(np.any([self.plainly_total, self.unnamed, self.labelled, self.mentions]))


class _Match(NamedTuple):
    """Against the ``rows`` that each might add up. ``telling`` counts the figures that chance would miss."""

    adds_up: Bools
    first_is_sum: Bools
    sums: Ints
    telling: Ints
    rows: Ints


def leave_out_totals(table: Table, body: list[int], named: Container[str] = ()) -> None:
    """The sums are over the ``body``, before any filter. A row whose identity is ``named`` is no total."""
    records, table.rows = table.rows, body
    totals, by_chance = _find(table)
    key = next((table.positions[name] for name in reversed(table.schema.keys) if name in table), None)
    table.rows = records
    kept = set(records) if totals or by_chance else set()
    totals = [row for row in totals if row in kept]
    if key is not None:
        totals = [row for row in totals if identity(text_of(table.grid[row][key])) not in named]
    table.leave_out(totals, "totals", Gravity.NOTE)
    for row in kept.intersection(by_chance):
        position = _figure_positions(table)[0] if key is None else key
        table.account.doubt(
            f"{table.place(table.rows.index(row))} adds up other rows, but is read as one of them. If it is "
            f"a total, {table.to_filter(position, table.grid[row][position])}. If not, "
            f"{table.settings.remedy('totals', NONE)}."
        )


def _find(table: Table) -> tuple[list[int], list[int]]:
    """The rows that are totals, and those that may be."""
    summed_from = None if table.settings.word("totals", [NONE]) else table.schema.summed_from
    looks = _looks(table)
    if not table.rows or (summed_from is None and not looks.suggest_any):
        return [], []
    figures = _figures(table)
    totals: list[int] = []
    by_chance: list[int] = []
    if looks.suggest_any or _rows_like_sums(figures)[~looks.comes_again].any():
        totals, by_chance = _find_sums(table, looks, figures, summed_from)
    records = np.flatnonzero(~np.isin(table.rows, totals)) if totals else np.arange(len(figures))
    # A report's months are too much alike for a mean to prove anything.
    if summed_from and not table.schema.summed and len(records) > summed_from:
        last = records[-1]
        if not looks.comes_again[last] and _holds_means(figures[last], figures[records[:-1]]):
            (totals if looks.unnamed[last] or looks.mentions[last] else by_chance).append(table.rows[last])
    return totals, by_chance


def _holds_means(row: Floats, above: Floats) -> bool:
    """Whether each figure is its column's mean, as it is or to one decimal, and two of those columns vary."""
    given = ~np.isnan(row)
    row, above = row[given], above[:, given]
    means = np.nansum(above, axis=0) / np.maximum((~np.isnan(above)).sum(axis=0), 1)
    is_mean = np.isclose(row, means, _MEAN_TOLERANCE, 0) | np.isclose(row, means.round(1))
    return bool(is_mean.all() and ((np.fmax.reduce(above) > row) & (row != 0)).sum() > 1)


def _find_sums(
    table: Table, looks: _Looks, figures: Floats, summed_from: int | None
) -> tuple[list[int], list[int]]:
    totals: list[int] = []
    by_chance: list[int] = []
    earlier = np.zeros((3, figures.shape[1]))  # The running sums of the records before ``start``.
    start, window = 0, len(figures)
    while start < len(figures):
        rows = slice(start, start + window)
        running = _running(figures[rows])
        scopes = [running, running + earlier[:, None, :]]
        if not start:
            scopes.append(running.copy())
            scopes[-1][:, 0] = _running(np.vstack([figures[1:], figures[:1]]))[:, -1]
        is_last = np.arange(start, start + running.shape[1]) == len(figures) - 1
        own = _Looks(*(look[rows] for look in looks))
        verdicts = [_verdict(own, _match(figures[rows], scope), is_last, summed_from) for scope in scopes]
        is_total, may_be = np.any(verdicts, axis=0)
        if not is_total.any() and not is_last.any():
            window *= 2
            continue
        found = int(is_total.argmax()) if is_total.any() else len(is_total)
        by_chance += [table.rows[start + index] for index in np.flatnonzero(may_be[:found]).tolist()]
        if is_total.any():
            totals.append(table.rows[start + found])
            earlier += running[:, found]
        start, window = start + found + 1, _FIRST_WINDOW
    return totals, by_chance


def _rows_like_sums(figures: Floats) -> Bools:
    """A quick look that clears most tables. Up to a first total, a sum is of all rows above, or below."""
    plain = np.nan_to_num(figures)
    above = np.cumsum(plain, axis=0) - plain
    above[0], above[1:2] = plain[1:].sum(axis=0), np.nan
    like_sums: Bools = (plain != 0) & (np.abs(plain - above) <= SUM_TOLERANCE * np.abs(above))
    return like_sums


def _verdict(looks: _Looks, match: _Match, is_last: Bools, summed_from: int | None) -> tuple[Bools, Bools]:
    """Which rows are totals, and which may be, as the module's docstring has it."""
    adds_up, has_sum = match.adds_up & (match.rows > 1), match.sums > 0
    is_total = (
        looks.plainly_total
        | (looks.unnamed & (adds_up | (is_last & has_sum & (match.rows > 1))))
        | (looks.labelled & has_sum)
        | (looks.mentions & adds_up)
    )
    if summed_from is None:
        return is_total, np.zeros_like(is_total)
    many_sums = (match.telling > 1) & (match.rows >= summed_from) & (match.first_is_sum | is_last)
    beyond_chance = looks.lacks_figure | many_sums
    telling = (match.telling > 1) | (match.rows >= np.where(is_last, _FEW_ROWS, _MANY_ROWS))
    adds_up &= ~looks.comes_again
    return is_total | (adds_up & beyond_chance), adds_up & telling


def _running(figures: Floats) -> Floats:
    """Above each row: each column's sum, its sum weighted by the first column, and the count of rows."""
    plain = np.nan_to_num(figures)
    has_figures = np.broadcast_to(plain.any(axis=1, keepdims=True), plain.shape)
    terms = np.array([plain, plain * plain[:, :1], has_figures])
    above = np.zeros_like(terms)
    np.cumsum(terms[:, :-1], axis=1, out=above[:, 1:])
    return above


def _match(figures: Floats, running: Floats) -> _Match:
    sums, weighted, rows = running
    with np.errstate(all="ignore"):
        is_sum = np.isclose(figures, sums, SUM_TOLERANCE, 0)
        is_mean = np.isclose(figures, sums / rows, _MEAN_TOLERANCE, 0)
        is_mean[:, 0] &= rows[:, 0] > 2  # Of three prices, the last is too often halfway.
        is_mean[:, 1:] |= np.isclose(figures, weighted / sums[:, :1], _MEAN_TOLERANCE, 0)[:, 1:]
    true_sums = (is_sum & (figures != 0)).sum(axis=1)
    true_means = (is_mean & ~is_sum & (figures != np.roll(figures, 1, axis=0))).sum(axis=1)
    adds_up = (np.isnan(figures) | is_sum | is_mean).all(axis=1) & (true_sums > 0)
    return _Match(adds_up, is_sum[:, 0], true_sums, true_sums + true_means, rows[:, 0].astype(np.int64))


def _figure_positions(table: Table) -> list[int]:
    """The columns of numbers in the schema's order, and the first periods of any history."""
    schema = table.schema
    names = schema.summed or [column.name for column in schema.columns if column.kind.numeric]
    periods = [] if schema.summed else [p for p, label in enumerate(table.headers) if parse_period(label)]
    return [table.positions[name] for name in names if table.has(name)] + periods[:_PERIODS_TRIED]


def _figures(table: Table) -> Floats:
    columns = []
    for cells in map(table.cells, _figure_positions(table)):
        if (numbers := plain_numbers(cells)) is None:
            meanings = {cell: rough_number(cell) for cell in set(cells)}
            numbers = np.array(list(map(meanings.__getitem__, cells)))
        columns.append(numbers)
    return np.column_stack(columns) if columns else np.full((len(table.rows), 1), np.nan)


def _blank_rows(table: Table, position: int) -> Bools:
    entries = table.entries(position)
    if entries.counts.total() == len(entries.cells):
        return np.zeros(len(entries.cells), dtype=bool)
    return ~table.marked(position, entries.counts)


def _rows_that_say(table: Table, position: int, test: Callable[[Cell], bool]) -> Bools:
    """One look at all the texts together rules out most columns, which may have a million."""
    texts = [cell for cell in table.entries(position).counts if type(cell) is str]
    together = " ".join(texts).casefold()
    if not any(stem in together for stem in TOTAL_STEMS):
        return np.zeros(len(table.rows), dtype=bool)
    return table.marked(position, set(filter(test, texts)))


def _looks(table: Table) -> _Looks:
    nothing = np.zeros(len(table.rows), dtype=bool)
    schema = table.schema
    keys = [table.positions[name] for name in schema.keys if table.has(name)]
    if not keys:
        labels = [_rows_that_say(table, position, is_total_label) for position in range(len(table.headers))]
        return _Looks(np.any(labels, axis=0), nothing, nothing, nothing, nothing, nothing)

    blanks = np.array([_blank_rows(table, position) for position in keys])
    mentions = _rows_that_say(table, keys[0], mentions_total)
    labelled = _rows_that_say(table, keys[0], is_total_label) if mentions.any() else nothing
    for position in keys[1:]:
        mentions = mentions | _rows_that_say(table, position, is_total_label)
    needed = [
        table.positions[name] for name in schema.required if table.has(name) and name not in schema.keys
    ]
    lacks_figure = np.any([nothing, *(_blank_rows(table, position) for position in needed)], axis=0)

    plainly_total = labelled & lacks_figure
    for index in np.flatnonzero(blanks.any(axis=0) | labelled).tolist():
        cells = table.grid[table.rows[index]]
        stands_alone = sum(not is_blank(cell) for cell in cells) == 1
        ends_with_figure = 0 < index == len(table.rows) - 1 and any(map(is_number, cells))
        plainly_total[index] |= (
            any(map(mentions_total, cells)) if blanks[:, index].any() else stands_alone or ends_with_figure
        )
    unnamed = np.logical_and.reduce(blanks) & (schema.keys[0] in schema.required)
    comes_again = nothing
    if len(keys) > 1 and schema.summed_from:  # A log's part that has other rows too is no label.
        once = {cell for cell, rows in table.entries(keys[-1]).counts.items() if rows == 1}
        comes_again = ~table.marked(keys[-1], once)
    return _Looks(plainly_total, unnamed, labelled, mentions, lacks_figure, comes_again)
