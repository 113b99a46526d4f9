"""The kit engine and the readers of tables, for the declarations. Each is imported on its first use.

They take as long to import as all the rest, and a sheet that only asks for ``CANN`` should not wait for them.
"""

import importlib
from typing import TYPE_CHECKING, Any

__all__ = [
    "any_reader",
    "bill_reader",
    "flying_reader",
    "holes_reader",
    "kit_reader",
    "kits",
    "log_reader",
    "parts_cache",
    "repairs_reader",
    "report_reader",
]


class _Module:
    def __init__(self, name: str) -> None:
        self._name = name

    def __getattr__(self, attribute: str) -> Any:
        return getattr(importlib.import_module(self._name), attribute)


if TYPE_CHECKING:
    from cannibal_core import kits
    from udfs.reading import cache as parts_cache
    from udfs.reading import read_as as any_reader
    from udfs.reading.tables import bill as bill_reader
    from udfs.reading.tables import flying as flying_reader
    from udfs.reading.tables import holes as holes_reader
    from udfs.reading.tables import joined as log_reader
    from udfs.reading.tables import kit as kit_reader
    from udfs.reading.tables import repairs as repairs_reader
    from udfs.reading.tables import report as report_reader
else:
    kits = _Module("cannibal_core.kits")
    parts_cache = _Module("udfs.reading.cache")
    any_reader = _Module("udfs.reading.read_as")
    bill_reader = _Module("udfs.reading.tables.bill")
    repairs_reader = _Module("udfs.reading.tables.repairs")
    flying_reader = _Module("udfs.reading.tables.flying")
    holes_reader = _Module("udfs.reading.tables.holes")
    log_reader = _Module("udfs.reading.tables.joined")
    kit_reader = _Module("udfs.reading.tables.kit")
    report_reader = _Module("udfs.reading.tables.report")
