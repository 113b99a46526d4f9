"""The templates command."""

from pathlib import Path
from typing import Annotated

import typer

from templates import NAMES, shipped, write


def templates(folder: Annotated[Path, typer.Argument(help="Where to write them.")]) -> None:
    """Write the prefilled workbooks. A changed copy that is already there is kept as "NAME (kept 1)"."""
    for name in NAMES:
        print(f"Wrote {write(folder, name, shipped(name))}")


COMMANDS = [templates]
