"""A kit that is handed to a function: quantities in the parts' order, or a table that is matched by part.

A table that one of our own functions returned is known by its headers, and means what it meant there.
"""

import math
from dataclasses import replace
from functools import partial

import numpy as np

from cannibal_core import InputError
from cannibal_core.checks import Floats
from cannibal_core.kits import KitModel
from udfs.cells import Grid, is_blank
from udfs.reading.headers.columns import Column, Kind
from udfs.reading.table.bare import is_vector, vector
from udfs.reading.table.layout import locate
from udfs.reading.table.pipeline import read
from udfs.reading.table.schema import Schema
from udfs.reading.table.settings import Settings
from udfs.reading.table.statuses import NO_STOCK, doubt_words
from udfs.reading.table.table import Table
from udfs.reading.tables.part_columns import PART
from udfs.reading.values.grids import trimmed
from udfs.reading.values.identifiers import identity, spellings_of

_QUANTITY = Column(
    "quantity", Kind.NUMBER, "The units in the kit.", "qty, kit, kit quantity, kit qty", loose="units"
)
_OURS = Settings(kind="kit")


def _quantities(table: Table) -> Floats:
    table.account.total("Units", float(np.nansum(table.values("quantity"))), "The sum of the quantities.")
    return table.values("quantity")


KIT = Schema(
    "kit",
    "kit",
    (
        PART,
        _QUANTITY,
        Column("peacetime_stock", Kind.NUMBER, "From WRS_JOINT, whose kit holds only with these levels."),
        Column(
            "to_buy", Kind.NUMBER, "Shows an order list, which leaves out the parts that are not stocked."
        ),
        Column("running_cost", Kind.MONEY, "Shows a buy list, which has a row for each purchase."),
        Column("fill_rate", Kind.SHARE, "Without part_rate, shows BASE_STOCK's table, which is no kit."),
        Column("part_rate", Kind.SHARE, "Shows a kit's table."),
    ),
    required=("part", "quantity"),
    build=_quantities,
    keys=("part",),
    checks=(lambda table: doubt_words(table, NO_STOCK),),
)
_IN_ORDER = Schema("kit", "kit", (_QUANTITY,), ("quantity",), _quantities, bare=partial(vector, "quantity"))


def kit_schema(grid: Grid, settings: Settings) -> Schema[Floats]:
    grid = trimmed(grid)
    if len(grid[0]) == 1:
        return _IN_ORDER
    # An empty order list is one row too.
    is_bare = is_vector(grid) and not locate(grid, KIT, settings.chosen).heading.has(KIT.required)
    return _IN_ORDER if is_bare else KIT


def read_kit_with_model(grid: Grid, model: KitModel, settings: Settings = _OURS) -> tuple[Floats, KitModel]:
    """The quantities in the parts' order, and the model to judge them by.

    That is ``model`` itself, unless the kit's table brings peacetime levels of its own.
    """
    schema = kit_schema(grid, settings)
    given, table = read(
        grid, schema, settings, named=set(map(identity, model.table.names)) if schema is KIT else ()
    )
    if schema is _IN_ORDER:
        return _in_order(given, table, model), model
    if "fill_rate" in table and "part_rate" not in table and "peacetime_stock" not in table:
        raise InputError(
            "kit is a table of peacetime levels from BASE_STOCK, and no kit. "
            "Put those levels in the parts table, as peacetime_stock."
        )
    parts = _parts_of_rows(table, model)
    if "running_cost" in table:
        return _purchases_added_up(table, parts, model), model
    quantities = np.zeros(model.table.size)
    quantities[parts] = given
    if "to_buy" not in table:
        _refuse_absent(parts, model)
    return quantities, _with_own_stock(table, parts, model)


def _in_order(quantities: Floats, table: Table, model: KitModel) -> Floats:
    """One row or column. A blank in it may only stand where the parts table has no part either."""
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
        # The first part's quantity may be that blank, with the sum making up the count.
        raise _blank_error(above)
    return quantities


def _blank_error(cell: int) -> InputError:
    return InputError(
        f"Cell {cell + 1} of kit is blank, so the quantities may not line up with the parts. "
        "Type 0 for none, and select only the quantities, without a sum."
    )


def _parts_of_rows(table: Table, model: KitModel) -> list[int]:
    """Each row's index in the parts table. Only a buy list may name a part twice."""
    names, cells = model.table.names, table.cells(table.positions["part"])
    spelt = spellings_of([*names, *cells])
    by_identity = {identity(name): index for index, name in enumerate(names)}
    # The table may have a number in two spellings.
    exactly = {name: index for index, name in enumerate(names)}
    parts: list[int] = []
    seen: set[int] = set()
    for row, (cell, text) in enumerate(zip(cells, table.texts("part"), strict=True)):
        index = exactly.get(text, by_identity.get(identity(spelt[cell])))
        if index is None or (index in seen and "running_cost" not in table):
            fault = "is repeated, or is not in the parts table" if text else "has no part number"
            cited = table.place(row)
            raise InputError(f"In kit, {cited[0].lower()}{cited[1:]} {fault}. Correct or remove it.")
        parts.append(index)
        seen.add(index)
    return parts


def _refuse_absent(parts: list[int], model: KitModel) -> None:
    if absent := set(range(model.table.size)).difference(parts):
        raise InputError(
            f"{model.table.place(min(absent))} of the parts table is not in kit. Add it, with 0 for none."
        )


def _purchases_added_up(table: Table, parts: list[int], model: KitModel) -> Floats:
    """A buy list's kit is the owned units that go along, and all of its purchases."""
    owned = np.minimum(model.table.owned, model.table.kit_max)
    if model.table.loads and owned.any():
        raise InputError(
            f"kit is a buy list, which does not say which owned units {model.table.load_settings} "
            "leaves behind. Use the table of WRS_KIT or WRS_ORDER."
        )
    bought = np.bincount(parts, table.filled("quantity"), minlength=model.table.size)
    return np.asarray(owned + bought, dtype=np.float64)


def _with_own_stock(table: Table, parts: list[int], model: KitModel) -> KitModel:
    if "peacetime_stock" not in table:
        return model
    given = table.values("peacetime_stock")
    levels = model.table.stock.astype(np.float64)
    levels[parts] = np.where(np.isnan(given), levels[parts], given)
    if np.array_equal(levels, model.table.stock):
        return model
    return KitModel(replace(model.parts, peacetime_stock=levels), model.scenario)
