"""The prefilled workbooks.

Each module or folder of these names builds one, with ``workbook(shared=False)``, and names the inputs that
its shared edition varies, as ``VARIED``. ``python -m templates`` stores both editions of each here.
The workbook ``FIELD`` has only the edition that needs no add-in.
"""

import importlib
from importlib import resources
from itertools import count
from pathlib import Path

from cannibal_hosts.files.atomic import write_atomic
from cannibal_hosts.recalculate import recalculate
from cannibal_hosts.share import share

NAMES = ("squadron", "deployment", "quick_start", "readiness", "inventory", "survival", "kit")
FIELD = "field"
#: The folder of the editions that calculate with nothing installed.
SHARED = "no-add-in"


def shipped(name: str, *, shared: bool = False) -> bytes:
    """The built workbook that comes with the package."""
    folder = resources.files(__name__)
    return (folder / SHARED if shared else folder).joinpath(f"{name}.xlsx").read_bytes()


def build(name: str) -> bytes:
    """A workbook made afresh, with its values stored."""
    return recalculate(importlib.import_module(f"{__name__}.{name}").workbook())[0]


def build_shared(name: str) -> bytes:
    """Its edition that needs no add-in, made afresh."""
    builder = importlib.import_module(f"{__name__}.{name}")
    copy = share(builder.workbook(shared=True), vary=builder.VARIED)
    if copy.warnings:
        raise RuntimeError(f"{name}.xlsx does not share cleanly: {' '.join(copy.warnings)}")
    return copy.data


def build_field() -> bytes:
    """The field workbook, made afresh. The engine works out only what is known to agree with Excel."""
    data, calculation = recalculate(importlib.import_module(f"{__name__}.{FIELD}").workbook())
    if calculation.warnings or calculation.errors():
        faults = [*calculation.warnings.items(), *calculation.errors()]
        raise RuntimeError(f"{FIELD}.xlsx does not calculate cleanly: {faults[0]}")
    return data


def write(folder: Path, name: str, data: bytes) -> Path:
    """A planner may have filled in the copy that is already there, so one that differs is kept."""
    path = folder / f"{name}.xlsx"
    if path.is_file() and (old := path.read_bytes()) != data:
        kept = (path.with_stem(f"{name} (kept {number})") for number in count(1))
        write_atomic(next(spare for spare in kept if not spare.exists()), old)
    write_atomic(path, data)
    return path
