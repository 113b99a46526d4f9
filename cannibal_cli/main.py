"""The ``cannibal`` command. Bad input gets one clear line and exit 2."""

import atexit
import gc
import importlib
import io
import pkgutil
import signal
import sys
from typing import Annotated

import typer

from cannibal_cli import commands
from cannibal_core import CannibalError, __version__
from udfs.reading.table.settings import as_flags

#: A workbook is millions of objects that all live to the end. Python's 700 has them searched over and over.
_OBJECTS_BETWEEN_COLLECTIONS = 200_000
gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
atexit.register(gc.freeze)  # Nor need they be searched once more on leaving.

app = typer.Typer(add_completion=False, pretty_exceptions_enable=False)


def _show_version(asked: bool) -> None:
    if asked:
        print(f"cannibal {__version__}")
        raise typer.Exit


@app.callback(invoke_without_command=True)
def options(
    context: typer.Context,
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Cannibalization, readiness and war reserve kits in a spreadsheet."""
    if context.invoked_subcommand is None:
        print(context.get_help())


# Each module lists its COMMANDS, and may give an EPILOG to end their help with.
for _found in pkgutil.iter_modules(commands.__path__):
    _module = importlib.import_module(f"{commands.__name__}.{_found.name}")
    for _command in _module.COMMANDS:
        app.command(epilog=getattr(_module, "EPILOG", None))(_command)


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(143))  # So that what was started gets cleaned up.
    try:
        sys.exit(app(prog_name="cannibal", standalone_mode=False))
    except typer.Abort:
        sys.exit(130)
    except (CannibalError, OSError) as error:
        message = as_flags(str(error))
    except MemoryError:
        message = "The computer has too little memory for this. Use a smaller file."
    except typer.TyperException as error:
        message = f"{error.format_message()} See: cannibal --help"
    print("cannibal: " + " ".join(message.split()), file=sys.stderr)
    sys.exit(2)
