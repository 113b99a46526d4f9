"""The templates command."""

from pathlib import Path
from typing import Annotated

import typer

from templates import FIELD, NAMES, SHARED, shipped, write


def templates(folder: Annotated[Path, typer.Argument(help="Where to write them.")]) -> None:
    """Write the prefilled workbooks, and in no-add-in their editions that need nothing installed.

    A changed copy that is already there is kept as "NAME (kept 1)".
    """
    for name in NAMES:
        print(f"Wrote {write(folder, name, shipped(name))}")
    for name in (*NAMES, FIELD):
        print(f"Wrote {write(folder / SHARED, name, shipped(name, shared=True))}")


COMMANDS = [templates]
