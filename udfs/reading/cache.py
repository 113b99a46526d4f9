"""The last few parts tables that were read, by content: the cells of a sheet ask about the same one."""

import hashlib
import io
import pickle
import threading

from udfs.cells import Grid
from udfs.reading.parts import PartsInput, read_parts

MOST_TABLES = 8
MOST_NUMBERS = 30_000_000

_tables: dict[bytes, PartsInput] = {}
_lock = threading.Lock()


def cached_parts(parts: Grid, scenario: Grid | None) -> PartsInput:
    buffer = io.BytesIO()
    pickler = pickle.Pickler(buffer)
    pickler.fast = True  # Equal cells then give equal bytes, whether or not they are one object.
    pickler.dump((parts, scenario))
    key = hashlib.sha256(buffer.getbuffer()).digest()
    with _lock:
        found = _tables.pop(key, None) or read_parts(parts, scenario)
        while _tables and (len(_tables) >= MOST_TABLES or sum(map(_size, _tables.values())) > MOST_NUMBERS):
            del _tables[next(iter(_tables))]
        _tables[key] = found
    return found


def _size(read: PartsInput) -> int:
    return read.model.size + 4 * len(read.table.grid) * len(read.table.headers)


def forget() -> None:
    with _lock:
        _tables.clear()
