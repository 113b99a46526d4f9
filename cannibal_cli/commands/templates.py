"""The templates command."""

from itertools import count
from pathlib import Path
from typing import Annotated

import typer

from templates import NAMES, shipped
from udfs.atomic import write_atomic


def templates(folder: Annotated[Path, typer.Argument(help="Where to write them.")]) -> None:
    """Write the prefilled workbooks. A changed copy that is already there is kept under another name."""
    for name in NAMES:
        path, data = folder / f"{name}.xlsx", shipped(name)
        if path.is_file() and (old := path.read_bytes()) != data:
            spare = next(p for n in count(1) if not (p := path.with_stem(f"{name} (kept {n})")).exists())
            write_atomic(spare, old)
            print(f"Kept your {path.name} as {spare.name}")
        write_atomic(path, data)
        print(f"Wrote {path}")


COMMANDS = [templates]
