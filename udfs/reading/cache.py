"""The last few parts tables that were read, by content: the cells of a sheet ask about the same one.

Tables and models are kept apart, so a new setting builds a new model from a table that is already read.
"""

import hashlib
import io
import pickle
import threading
from dataclasses import fields, replace

import numpy as np
from cachetools import LRUCache

from cannibal_core.kits import Parts, forget_fits
from udfs.cells import Grid
from udfs.reading.kit_input import (
    CallSettings,
    PartsInput,
    ReadParts,
    read_parts_table,
    share_scenario,
    with_settings,
)
from udfs.reading.values.grids import trimmed

MOST_TABLES = 8
MOST_NUMBERS = 30_000_000  # Of 8 bytes each.
_NUMBERS_A_CELL = 4  # A cell is a pointer and a Python float.


def _share(numbers: int) -> int:
    """An entry's part of the cache. The floor limits their count, and the ceiling admits any one entry."""
    return min(max(numbers, MOST_NUMBERS // MOST_TABLES), MOST_NUMBERS)


def _table_size(read: ReadParts) -> int:
    return sum(
        _NUMBERS_A_CELL * len(table.grid) * len(table.headers) for table in {read.table, *read.sources}
    )


_tables: LRUCache[tuple[bytes, bytes], ReadParts] = LRUCache(
    MOST_NUMBERS, lambda read: _share(_table_size(read))
)
_models: LRUCache[tuple[bytes, bytes, bytes], PartsInput] = LRUCache(
    MOST_NUMBERS, lambda read: _share(_table_size(read.read) + read.model.size)
)
_lock = threading.Lock()


def cached_call(
    parts: Grid, scenario: Grid | None, flying: Grid | None = None, kit: Grid | None = None
) -> tuple[PartsInput, CallSettings]:
    """``read_parts``, remembered, and each further table's share of the settings.

    Blank rows and columns, and blank settings, make no difference.
    """
    grid = trimmed(parts)
    settings = share_scenario(scenario, grid, flying, kit)
    table_key = _digest(grid), _digest(settings.of_parts.given)
    model_key = *table_key, _digest(sorted(settings.of_model.items()))
    with _lock:
        found = _models.pop(model_key, None)
        if found is None:
            if table_key not in _tables:
                _tables[table_key] = read_parts_table(grid, settings.schema, settings.of_parts)
            found = _sharing_a_model(with_settings(_tables[table_key], settings.of_model))
        _models[model_key] = found  # A model grows as it is asked, so it is weighed each time.
    return found, settings


def _sharing_a_model(read: PartsInput) -> PartsInput:
    """Other cells may come to the same figures, as a file and the workbook made from it do."""
    for known in list(_models.values()):
        if known.model.scenario == read.model.scenario and _same_parts(known.model.parts, read.model.parts):
            return replace(read, model=known.model)
    return read


def _same_parts(one: Parts, other: Parts) -> bool:
    for field in fields(Parts):
        own, others = _unless_blank(getattr(one, field.name)), _unless_blank(getattr(other, field.name))
        if isinstance(own, np.ndarray) and isinstance(others, np.ndarray):
            if not np.array_equal(own, others, equal_nan=True):
                return False
        elif type(own) is not type(others) or own != others:
            return False
    return True


def _unless_blank(column: object) -> object:
    """A column of blanks means what an absent one does. A history of blanks does not: it is no demand."""
    return None if isinstance(column, np.ndarray) and column.ndim == 1 and np.isnan(column).all() else column


def _digest(cells: object) -> bytes:
    buffer = io.BytesIO()
    pickler = pickle.Pickler(buffer)
    pickler.fast = True  # Equal cells then give equal bytes, whether or not they are one object.
    pickler.dump(cells)
    return hashlib.sha256(buffer.getbuffer()).digest()


def forget() -> None:
    with _lock:
        _tables.clear()
        _models.clear()
    forget_fits()
