"""The .xlam: xlwings' add-in, cut down to its link to Python, plus VBA from the declarations."""

import importlib.metadata
import re
import sys
import tempfile
import textwrap
from pathlib import Path

from cannibal_core import InputError
from cannibal_hosts.excel.preflight import FILE_NAME
from cannibal_hosts.files.xlsx.dates import DAYS_1900_TO_1904
from cannibal_hosts.findings import CALL_SECONDS
from cannibal_hosts.macros import argument_names, fill, literal
from udfs.cells import ERROR_NUMBERS
from udfs.declare import FUNCTIONS, Function

_HERE = str(__package__)
SERVER = f"{_HERE}.server"
# -E and -P keep PYTHONPATH and the current folder off Python's path. xlwings' DLL fills in $(CLSID).
_SERVER_ARGUMENTS = f"-B -E -P -m {SERVER} $(CLSID)"
# A cell can call any public function of an add-in. So RunPython and all else that is not needed must go.
_KEPT = (
    "XLPyLoadDLL",
    "XLPy",
    "GetConfigFilePath",
    "GetConfigFromFile",
    "FileExists",
    "FileExistsOnWindows",
    "FileOrFolderExistsOnMac",
    "ParentFolder",
)
_ON_NEW_LINE = ", _\n        "
_NAMES_WIDTH = 200  # A statement's 25 lines then hold some 400 functions' names.


def xlwings_version() -> str:
    return importlib.metadata.version("xlwings")


def interpreter() -> Path:
    """This environment's Python, without a console window where it has one."""
    quiet = Path(sys.executable).with_name("pythonw.exe")
    return quiet if quiet.is_file() else Path(sys.executable)


def server_command(python: Path) -> str:
    """What the add-in has xlwings' DLL run."""
    return f'"{python}" {_SERVER_ARGUMENTS}'


def own_sources() -> dict[str, str]:
    """The VBA that is Cannibal's, by the module that it goes into. It is the same on every PC."""
    return {
        "xlwings": fill(_HERE, "bridge.bas", arguments=_SERVER_ARGUMENTS),
        "ThisWorkbook": workbook_source(),
        "CannibalFunctions": functions_source(),
        "CannibalBinding": binding_source(),
    }


def functions_source() -> str:
    errors = [f'        Case "{code}": TrueError = CVErr({number})' for code, number in ERROR_NUMBERS.items()]
    return fill(
        _HERE,
        "module.bas",
        errors="\n".join(errors),
        functions="".join(map(_wrapper, FUNCTIONS.values())),
        seconds=str(CALL_SECONDS),
        days_to_1904=str(DAYS_1900_TO_1904),
    )


def workbook_source() -> str:
    described = []
    for function in FUNCTIONS.values():
        hints = _wrapped([literal(argument.description) for argument in function.arguments], 2)
        described.append(
            f'    Describe "{function.name}", {literal(function.help)}{_ON_NEW_LINE}Array({hints})'
        )
    return fill(_HERE, "workbook.cls", descriptions="\n".join(described))


def binding_source() -> str:
    lines = [f'"{line} "' for line in textwrap.wrap(" ".join(FUNCTIONS), _NAMES_WIDTH)]
    return fill(_HERE, "binding.bas", file=FILE_NAME, names=" & _\n        ".join(['" "', *lines]))


def build_xlam() -> bytes:
    import pyopenvba  # Here, since every command loads this module and that takes a tenth of a second.

    stock = Path(str(importlib.metadata.distribution("xlwings").locate_file("xlwings/quickstart_addin.xlam")))
    own = {name: _windows_text(source) for name, source in own_sources().items()}
    with tempfile.TemporaryDirectory() as folder, pyopenvba.ExcelFile(stock) as book:
        project = book.vba_project()
        book.set_module("xlwings", _windows_text(_cut_down(book.get_module("xlwings"))) + own.pop("xlwings"))
        book.set_module("ThisWorkbook", book.get_module("ThisWorkbook") + own.pop("ThisWorkbook"))
        for unused in ("Module1", "Dictionary"):
            project.delete_module(unused)
        for name, source in own.items():
            project.add_module(name, source)
        book.save(Path(folder, FILE_NAME))
        return Path(folder, FILE_NAME).read_bytes()


def _wrapper(function: Function) -> str:
    names = argument_names(function)
    parameters = [
        f"{'Optional ' * a.optional}{n} As Variant" for a, n in zip(function.arguments, names, strict=True)
    ]
    cells = _wrapped([f"CellsOf({name})" for name in names], 5)
    slow = str(function.ordinary is None)  # All but the closed forms.
    return fill(
        _HERE, "function.bas", name=function.name, slow=slow, parameters=_wrapped(parameters, 4), cells=cells
    )


def _wrapped(items: list[str], each: int) -> str:
    """VBA allows a line 1,023 characters, and a statement 25 lines."""
    return _ON_NEW_LINE.join(", ".join(items[i : i + each]) for i in range(0, len(items), each))


def _cut_down(stock: str) -> str:
    """xlwings' licence and declarations, its procedures that load its DLL, and the Python to fall back on."""
    source = stock.replace("\r\n", "\n")
    pieces = [source[: source.index("Public Function RunPython")].replace('"myaddin"', '"cannibal"')]
    for name in _KEPT:
        found = re.search(rf"^(?:Private |Public )?((Sub|Function) {name}\(.*?^End \2)", source, re.M | re.S)
        if not found:
            raise InputError(
                f"The add-in of xlwings {xlwings_version()} has no {name}. Install xlwings 0.37."
            )
        pieces.append(f"{'Public' if name == 'XLPy' else 'Private'} {found[1]}\n\n")
    kept = re.sub(r"^( *)Declare ", r"\1Private Declare ", "".join(pieces), flags=re.M)
    python = literal(str(interpreter()))
    return f"{kept}Private Function BuiltWith() As String\n    BuiltWith = {python}\nEnd Function\n"


def _windows_text(source: str) -> str:
    return source.replace("\n", "\r\n")
