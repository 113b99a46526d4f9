"""The ``cannibal`` command. Bad input gets one clear line and exit 2."""

import importlib
import pkgutil
import sys
from typing import Annotated

import typer

from cannibal_cli import commands
from cannibal_core import CannibalError, __version__

app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False)


def _show_version(asked: bool) -> None:
    if asked:
        print(f"cannibal {__version__}")
        raise typer.Exit


@app.callback()
def options(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Cannibalization, readiness and war reserve kits in a spreadsheet."""


for _module in pkgutil.iter_modules(commands.__path__):
    for _command in importlib.import_module(f"{commands.__name__}.{_module.name}").COMMANDS:
        app.command()(_command)


def main() -> None:
    try:
        app(prog_name="cannibal")
    except (CannibalError, OSError) as error:
        print("cannibal: " + " ".join(str(error).splitlines()), file=sys.stderr)
        sys.exit(2)
