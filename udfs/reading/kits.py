"""A kit that is handed to a function: quantities in the parts' order, or a table that is matched by part.

A table that one of our own functions returned is known by its headers, and means what it meant there.
"""

import math
from dataclasses import replace

import numpy as np

from cannibal_core import InputError
from cannibal_core.checks import Floats
from cannibal_core.kits import KitModel
from udfs.cells import Grid, is_blank
from udfs.reading.grids import trimmed
from udfs.reading.headers import Column, Kind
from udfs.reading.heading import find_heading
from udfs.reading.part_columns import PART
from udfs.reading.tables import HeadedTable
from udfs.reading.vectors import is_vector, read_vector

_QUANTITY = Column("quantity", Kind.NUMBER, "qty, kit, kit quantity, kit qty, units")
_COLUMNS = (
    PART,
    _QUANTITY,
    Column("peacetime_stock", Kind.NUMBER),  # WRS_JOINT: its kit holds only with these levels.
    Column("to_buy", Kind.NUMBER),  # WRS_ORDER, which leaves out the parts that are not stocked.
    Column("running_cost", Kind.MONEY),  # WRS_BUY_LIST, with a row for each purchase.
    Column("fill_rate", Kind.SHARE),  # Without a part rate, this is BASE_STOCK.
    Column("part_rate", Kind.SHARE),
)
_REQUIRED = ("part", "quantity")


def read_kit_with_model(grid: Grid, model: KitModel) -> tuple[Floats, KitModel]:
    """The quantities in the parts' order, and the model to judge them by.

    That is ``model`` itself, unless the kit's table brings peacetime levels of its own.
    """
    grid = trimmed(grid)
    if len(grid[0]) == 1:
        return _in_order(grid, model), model
    heading = find_heading(grid, _COLUMNS, _REQUIRED)
    if is_vector(grid) and not heading.has(_REQUIRED):  # An empty order list is one row too.
        return _in_order(grid, model), model
    table = HeadedTable.under(heading, grid, "kit", _COLUMNS, _REQUIRED)
    if "fill_rate" in table and "part_rate" not in table and "peacetime_stock" not in table:
        raise InputError(
            "kit is a table of peacetime levels from BASE_STOCK, and no kit. "
            "Put those levels in the parts table, as peacetime_stock."
        )
    parts = _parts_of_rows(table, model)
    if "running_cost" in table:
        return _purchases_added_up(table, parts, model), model
    quantities = np.zeros(model.table.size)
    quantities[parts] = table.values("quantity")
    if "to_buy" not in table:
        _refuse_absent(parts, model)
    return quantities, _with_own_stock(table, parts, model)


def _in_order(grid: Grid, model: KitModel) -> Floats:
    """One row or column. A blank in it may only stand where the parts table has no part either."""
    quantities, table = read_vector(grid, _QUANTITY)
    size = model.table.size
    steps = np.diff(table.rows)
    part_steps = np.diff(model.parts.rows or range(size))[: steps.size]
    if (steps > 1).any() and not np.array_equal(steps, part_steps):
        blank = table.rows[int(np.argmax(steps > 1))] + 1
        raise _blank_error(blank)
    ends_with_sum = quantities.size > 1 and 0 < quantities[-1] == math.fsum(quantities[:-1])
    if ends_with_sum and quantities.size == size + 1:
        raise InputError(
            f"kit has {size + 1:,} quantities for {size:,} parts, and the last is the sum of the others. "
            "Select the quantities without it."
        )
    above = table.rows[0] - 1
    if ends_with_sum and above >= 0 and is_blank(table.grid[above][0]):
        raise _blank_error(
            above
        )  # The first part's quantity may be that blank, with the sum making up the count.
    return quantities


def _blank_error(cell: int) -> InputError:
    return InputError(
        f"Cell {cell + 1} of kit is blank, so the quantities may not line up with the parts. "
        "Type 0 for none, and select only the quantities, without a sum."
    )


def _parts_of_rows(table: HeadedTable, model: KitModel) -> list[int]:
    """Each row's index in the parts table. Only a buy list may name a part twice."""
    indices = {name.casefold(): index for index, name in enumerate(model.table.names)}
    table.keep_totals_named(indices)
    find = indices.get if "running_cost" in table else indices.pop
    parts = []
    for row, name in enumerate(table.texts("part")):
        if (index := find(name.casefold(), None)) is None:
            fault = "is repeated, or is not in the parts table" if name else "has no part number"
            raise InputError(f"In kit, r{table.place(row)[1:]} {fault}. Correct or remove it.")
        parts.append(index)
    return parts


def _refuse_absent(parts: list[int], model: KitModel) -> None:
    if absent := set(range(model.table.size)).difference(parts):
        raise InputError(
            f"{model.table.place(min(absent))} of the parts table is not in kit. Add it, with 0 for none."
        )


def _purchases_added_up(table: HeadedTable, parts: list[int], model: KitModel) -> Floats:
    """A buy list's kit is the owned units that go along, and all of its purchases."""
    owned = np.minimum(model.table.owned, model.table.kit_max)
    if model.table.loads and owned.any():
        raise InputError(
            f"kit is a buy list, which does not say which owned units {model.table.load_settings} "
            "leaves behind. Use the table of WRS_KIT or WRS_ORDER."
        )
    bought = np.bincount(parts, table.filled("quantity"), minlength=model.table.size)
    return np.asarray(owned + bought, dtype=np.float64)


def _with_own_stock(table: HeadedTable, parts: list[int], model: KitModel) -> KitModel:
    if "peacetime_stock" not in table:
        return model
    given = table.values("peacetime_stock")
    levels = model.table.stock.astype(np.float64)
    levels[parts] = np.where(np.isnan(given), levels[parts], given)
    if np.array_equal(levels, model.table.stock):
        return model
    return KitModel(replace(model.parts, peacetime_stock=levels), model.scenario)
