"""The .oxt, from the declarations."""

import io
import json
import sys
import zipfile
from importlib import resources

from cannibal_core import __version__
from cannibal_hosts.findings import CALL_SECONDS
from cannibal_hosts.macros import argument_names, fill
from udfs.cells import ERROR_NUMBERS
from udfs.declare import FUNCTIONS, Function

IDENTIFIER = "org.cannibal.functions"
FILE_NAME = "cannibal.oxt"
#: Python's arguments for the worker. -E and -P keep other code out of it.
WORKER_ARGUMENTS = ["-E", "-P", "-m", f"{__package__}.worker"]
_SOURCES = f"{__package__}.extension"


def basic_source() -> str:
    return fill(_SOURCES, "module.bas", functions="".join(map(_wrapper, FUNCTIONS.values())))


def _wrapper(function: Function) -> str:
    """Every argument is optional to Basic, which would otherwise stop with a dialog."""
    names = [f"p_{name}".rstrip("_") for name in argument_names(function)]
    return fill(
        _SOURCES,
        "function.bas",
        name=function.name,
        parameters=", ".join(f"Optional {name}" for name in names),
        last=str(len(names) - 1),
        copies="\n".join(
            f"    If Not IsMissing({name}) Then given({i}) = {name}" for i, name in enumerate(names)
        ),
    )


def extension_files(command: list[str] | None = None) -> dict[str, str]:
    """By their names in the .oxt. ``command`` starts the worker."""
    command = command or [sys.executable, *WORKER_ARGUMENTS]
    folder = resources.files(_SOURCES)
    settings = {
        "command": command,
        "seconds": CALL_SECONDS,
        "errors": list(ERROR_NUMBERS),
        "functions": list(FUNCTIONS),
    }
    return {
        "META-INF/manifest.xml": folder.joinpath("manifest.xml").read_text("utf-8"),
        "description.xml": fill(_SOURCES, "description.xml", identifier=IDENTIFIER, version=__version__),
        "Jobs.xcu": folder.joinpath("Jobs.xcu").read_text("utf-8"),
        "component.py": folder.joinpath("component.py").read_text("utf-8"),
        "pythonpath/cannibal_client.py": folder.joinpath("cannibal_client.py").read_text("utf-8"),
        "pythonpath/Cannibal.bas": basic_source(),
        "pythonpath/settings.json": json.dumps(settings),
    }


def build_oxt(command: list[str] | None = None) -> bytes:
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, text in extension_files(command).items():
            entry = zipfile.ZipInfo(name)
            entry.external_attr = 0o644 << 16
            archive.writestr(entry, text, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()
