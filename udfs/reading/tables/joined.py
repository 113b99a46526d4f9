"""A log as a parts table, joined with any list of the parts: for DEMAND_HISTORY, and for a kit from a log."""

from dataclasses import dataclass

import numpy as np

from cannibal_core import InputError
from cannibal_core.checks import Floats
from cannibal_core.notices import Gravity
from udfs.cells import Cell, Grid, first_few, is_blank, is_error, quoted, text_of
from udfs.reading.headers.columns import Column, Kind
from udfs.reading.scenario import MODEL_SETTINGS
from udfs.reading.table.keys import NO_DESCRIPTION
from udfs.reading.table.pipeline import read
from udfs.reading.table.settings import NONE, Setting, Settings, read_settings, share_out
from udfs.reading.table.table import Table
from udfs.reading.tables.log import LOG, Log, price_remedy
from udfs.reading.tables.part_columns import DEMANDS, FIGURES, currency_of, with_blank_price
from udfs.reading.tables.parts import PARTS_LIST, PartsTable
from udfs.reading.values.dates import read_dates
from udfs.reading.values.entries import unit_of_issue
from udfs.reading.values.identifiers import identity, spellings_of
from udfs.reading.values.numbers import NOT_GIVEN, currencies_differ

HEADERS = ("Part", "Description", "Unit cost")


@dataclass(frozen=True)
class Joined:
    """The ``grid`` has ``HEADERS``, the months, and any further columns under our names and in our units.

    ``latest_rows`` gives each of its rows the part's latest in the log, or else in the list. ``tables`` are
    the log and any list.
    """

    grid: Grid
    latest_rows: list[int]
    tables: list[Table]

    def require_prices(self) -> None:
        """A kit needs them."""
        log = self.tables[0]
        unpriced = [row[0] for row in self.grid[1:] if row[2] is None]
        if len(unpriced) == len(self.grid) - 1:
            table = self.tables[-1]
            raise InputError(
                f"{table.schema.what} has no unit_cost column, and a kit needs prices. {price_remedy(table)}"
            )
        if unpriced:
            raise InputError(
                f"The log has no price for {first_few(unpriced)}. Give one in a parts list or on any row of "
                f"the part, or {log.settings.remedy('blank_price', 'a price for such parts')}."
            )


def history_table(
    log: Grid, first: Grid | None, last: Grid | None, parts: Grid | None, settings: Grid | None
) -> Grid:
    """What DEMAND_HISTORY shows, with its header. Without a list, the months end it."""
    given = read_settings(settings, [LOG, PARTS_LIST], MODEL_SETTINGS)
    bounds = [
        bound
        for bound in (_bound(first, "first", "history_from"), _bound(last, "last", "history_to"))
        if bound
    ]
    given = [s for s in given if s.name not in (*MODEL_SETTINGS, *(bound.name for bound in bounds))] + bounds
    of_log, of_list = share_out(given, (LOG, log), (PARTS_LIST, parts))
    header, *rows = join(log, of_log, parts, of_list, with_further=parts is not None).grid
    shown = (
        [part, text or NO_DESCRIPTION, *(NOT_GIVEN if c is None else c for c in rest)]
        for part, text, *rest in rows
    )
    return [header, *shown]


def _bound(grid: Grid | None, name: str, setting: str) -> Setting | None:
    """``first`` or ``last``. A live host can only pass 0 for one that is skipped."""
    if grid is not None and (len(grid) > 1 or len(grid[0]) > 1):
        raise InputError(f"{name} must be one date, not a range. Select one cell.")
    if grid is None or text_of(grid[0][0]) == "0":
        return None
    return Setting(setting, str(read_dates(grid[0], lambda _: name).days[0]), LOG.kind)


def join(
    log_grid: Grid,
    of_log: Settings,
    list_grid: Grid | None = None,
    of_list: Settings | None = None,
    with_further: bool = True,
) -> Joined:
    """The log's parts, and then the listed ones that it never saw. A figure in the list wins."""
    log, table = read(log_grid, LOG, of_log)
    names, tables = list(log.history.parts), [table]
    columns = _of_log(log, table, FIGURES if with_further else ())
    descriptions = _descriptions(log, table)
    cited = [table.rows[index] for index in log.latest(np.ones(len(table.rows), dtype=bool)).tolist()]
    if list_grid is not None:
        listed, list_table = read(list_grid, PARTS_LIST, of_list or Settings())
        tables.append(list_table)
        rows = _match(names, table, listed, list_table)
        descriptions += [""] * (len(names) - len(descriptions))
        for row, text in zip(rows, listed.parts.description or (), strict=False):
            descriptions[row] = text or descriptions[row]
        _refuse_other_units(log, table, list_table, rows)
        _compare_prices(columns["unit_cost"], table, listed, list_table, rows)
        _doubt_listed_demand(list_table)
        columns = _with_listed(columns, listed, rows, len(names))
        cited += [
            own for row, own in zip(rows, list_table.rows, strict=True) if row >= len(log.history.parts)
        ]
    columns["unit_cost"] = with_blank_price(table, columns["unit_cost"], names)

    unseen = len(names) - len(log.history.parts)
    demand = np.pad(log.history.demand, ((0, unseen), (0, 0))).tolist()
    further = [column for column in FIGURES if column.name in columns]
    prices = _cells(columns["unit_cost"])
    others = [_cells(columns[column.name], column) for column in further]
    grid: Grid = [[*HEADERS, *log.history.months, *(column.name for column in further)]]
    for row, name in enumerate(names):
        grid.append(
            [name, descriptions[row] or None, prices[row], *demand[row], *(cells[row] for cells in others)]
        )
    return Joined(grid, [0, *cited], tables)


def _of_log(log: Log, table: Table, further: tuple[Column, ...]) -> dict[str, Floats]:
    """Each part's latest price, and its latest entry in the other columns that belong to a part."""
    columns = {"unit_cost": log.latest_values(log.prices)}
    for name in [column.name for column in further if table.has(column.name)]:
        values = table.values(name)
        columns[name] = log.latest_values(values)
        differs = (log.part_of >= 0) & ~np.isnan(values) & (values != columns[name][log.part_of])
        if varying := [log.history.parts[part] for part in np.unique(log.part_of[differs])]:
            warning = (
                f"The log's {quoted(table.label(name))} differs between the rows of {first_few(varying)}."
            )
            table.account.warn(Gravity.CHECK, f"{warning} The latest is used.", table.positions[name])
    return columns


def _descriptions(log: Log, table: Table) -> list[str]:
    """No figure rests on a description, so one that a failed lookup left is none, and no error."""
    if not table.has("description") or table.positions["description"] == table.positions["part"]:
        return [""] * len(log.history.parts)
    cells = table.cells(table.positions["description"])
    nothing = {cell for cell in set(cells) if is_blank(cell) or is_error(cell)}
    latest = log.latest(np.array([cell not in nothing for cell in cells], dtype=bool))
    return ["" if index < 0 else text_of(cells[index]) for index in latest.tolist()]


def _match(names: list[str], log_table: Table, listed: PartsTable, list_table: Table) -> list[int]:
    """Each listed part's row. One that the log never saw is added to ``names``."""
    list_cells = list_table.cells(list_table.positions["part"])
    typed = {
        text_of(cell): cell
        for table in (log_table, list_table)
        for cell in table.entries(table.positions["part"]).counts
    }
    log_cells = [typed.get(name, name) for name in names]
    own = [
        cell if text_of(cell) == name else name
        for cell, name in zip(list_cells, listed.parts.part, strict=True)
    ]
    spelt = spellings_of([*own, *log_cells])
    row_of = {identity(spelt[cell]): row for row, cell in enumerate(log_cells)}
    logged, rows = len(names), []
    first_listed: dict[int, int] = {}
    for index, cell in enumerate(own):
        row = row_of.setdefault(identity(spelt[cell]), len(names))
        names[row : row + 1] = [spelt[cell]]
        if first_listed.setdefault(row, index) != index:
            raise InputError(
                f"In parts: {list_table.place(index)} repeats row "
                f"{list_table.row_number(first_listed[row])}. Merge them, or "
                f"{list_table.settings.remedy('repeated_parts', 'first')}."
            )
        rows.append(row)
    unlisted = [names[row] for row in range(logged) if row not in first_listed]
    if len(unlisted) == logged and not log_table.is_chosen("part"):
        position = log_table.positions["part"]
        log_table.account.doubt(
            f"No part of the log is in the parts list: it has {quoted(unlisted[0])} where the list has "
            f"{quoted(listed.parts.part[0] if rows else '')}. Name the columns that match, in "
            "log.part_column and parts.part_column.",
            position,
        )
    elif unlisted:
        log_table.account.warn(
            Gravity.CHECK, f"In the log but not in the parts list, and kept: {first_few(unlisted)}."
        )
    return rows


def _refuse_other_units(log: Log, log_table: Table, list_table: Table, rows: list[int]) -> None:
    """The log's 50 each are not 50 at the list's price for a hundred."""
    if not log_table.has("unit_of_issue"):
        return
    cells = log_table.cells(log_table.positions["unit_of_issue"])
    latest = log.latest(np.array([not is_blank(cell) for cell in cells], dtype=bool)).tolist()
    logged = {row: cells[index] for row, index in enumerate(latest) if index >= 0}
    for position in [p for p in list_table.free if list_table.entries(p).are_units_of_issue()][:1]:
        for index, (row, cell) in enumerate(zip(rows, list_table.cells(position), strict=True)):
            if row in logged and not is_blank(cell) and unit_of_issue(cell) != unit_of_issue(logged[row]):
                raise InputError(
                    f"The log counts {list_table.name_of(index)} in {text_of(logged[row])}, and the parts "
                    f"list in {text_of(cell)}. Convert one. If they are one unit already, "
                    f"{list_table.to_ignore(position)}."
                )


def _compare_prices(
    logged: Floats, log_table: Table, listed: PartsTable, list_table: Table, rows: list[int]
) -> None:
    """The list's prices win, so a scale for the log's may do nothing, and their currencies may be mixed."""
    if not list_table.has("unit_cost"):
        return
    position = list_table.positions["unit_cost"]
    if "unit_cost_scale" in log_table.settings and "unit_cost_scale" not in list_table.settings:
        remedy = list_table.settings.remedy(
            "unit_cost_scale", text_of(log_table.settings.get("unit_cost_scale"))
        )
        list_table.account.doubt(
            "unit_cost_scale went to the log, and the list's prices win. For those too, "
            f"{remedy}. If not, set it to 1.",
            position,
        )
    priced = {rows[index] for index in np.flatnonzero(~np.isnan(listed.parts.unit_cost)).tolist()}
    both_count = not priced.issuperset(np.flatnonzero(~np.isnan(logged)).tolist())
    own, other = currency_of(log_table), currency_of(list_table)
    may_mix = both_count and "unit_cost_scale" not in log_table.settings
    if may_mix and own and other and currencies_differ(own, other):
        raise InputError(
            f"Some prices come from the log, in {own.upper()}, and the others from the parts list, in "
            f"{other.upper()}. Price every part in the list, or set log.unit_cost_scale to the rate of "
            "exchange."
        )


def _doubt_listed_demand(list_table: Table) -> None:
    for name in [c.name for c in DEMANDS if list_table.has(c.name) and not list_table.is_chosen(c.name)]:
        position = list_table.positions[name]
        list_table.account.doubt(
            f"{quoted(list_table.header(position))} is used in place of the log, for the parts that have it. "
            f"If it should be, {list_table.to_use(name, position)}. To go by the log, "
            f"{list_table.settings.remedy(f'{name}_column', NONE)}.",
            position,
        )


def _with_listed(
    columns: dict[str, Floats], listed: PartsTable, rows: list[int], size: int
) -> dict[str, Floats]:
    joined = {
        name: np.pad(values, (0, size - len(values)), constant_values=np.nan)
        for name, values in columns.items()
    }
    for name in ["unit_cost", *(column.name for column in FIGURES)]:
        own = getattr(listed.parts, name)
        if own is not None and not np.isnan(own).all():
            values = joined.setdefault(name, np.full(size, np.nan))
            values[rows] = np.where(np.isnan(own), values[rows], own)
    return joined


def _cells(values: Floats, column: Column | None = None) -> list[Cell]:
    if column and column.kind is Kind.FLAG:
        return [{1: "yes", 0: "no"}.get(value) for value in values.tolist()]
    return [None if np.isnan(value) else value for value in values.tolist()]
