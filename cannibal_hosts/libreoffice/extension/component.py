"""The extension's jobs. An exception that left one would hang LibreOffice for good."""

from __future__ import annotations

import contextlib
import json
import os
import struct
from pathlib import Path
from typing import Any

import cannibal_client
import unohelper
from com.sun.star.task import XJob
from com.sun.star.util import XModifyListener

_MODULE = "Cannibal"
_FOLDER = Path(cannibal_client.__file__).parent
_SETTINGS = json.loads((_FOLDER / "settings.json").read_text("utf-8"))
# Calc carries an error as a NaN with its code in the low bits. It has none for Excel's newer errors.
_CODES = {"#NULL!": 521, "#DIV/0!": 532, "#REF!": 524, "#NAME?": 525, "#NUM!": 503, "#N/A": 0x7FFF}
_ERRORS = {
    text: struct.unpack("<d", struct.pack("<Q", 0x7FF8000000000000 | _CODES.get(text, 519)))[0]
    for text in _SETTINGS["errors"]
}
# Calc hands a function bare numbers, and does not say which workbook calls it.
_FROM_1904 = (
    "This workbook counts days from 1904, so here Cannibal reads its date cells four years early. "
    "Type the dates as text, such as '2025-01-31, or use cannibal calc."
)
_NOT_AUTOMATIC = (
    "With AutoCalculate off, Calc can keep old numbers after F9, and after it is switched on again. "
    "Press Ctrl+Shift+F9 before you read the answer."
)
_WARNING = 2  # Of com.sun.star.frame.InfobarType.
_client = cannibal_client.Client(_SETTINGS["command"], _SETTINGS["seconds"])
with contextlib.suppress(KeyError, ValueError):
    _client.seconds = float(os.environ["CANNIBAL_TIMEOUT"])


class Start(unohelper.Base, XJob):  # type: ignore[misc]
    """Puts the Basic functions into the Standard library, the only one in which Calc finds them."""

    def __init__(self, context: Any) -> None:
        self.context = context

    def execute(self, _arguments: Any) -> None:
        with contextlib.suppress(Exception):
            libraries = self.context.ServiceManager.createInstanceWithContext(
                "com.sun.star.script.ApplicationScriptLibraryContainer", self.context
            )
            libraries.loadLibrary("Standard")
            standard, source = libraries.getByName("Standard"), (_FOLDER / "Cannibal.bas").read_text("utf-8")
            if not standard.hasByName(_MODULE):
                standard.insertByName(_MODULE, source)
            elif standard.getByName(_MODULE) != source:
                standard.replaceByName(_MODULE, source)


class Open(unohelper.Base, XJob):  # type: ignore[misc]
    """Recalculates a workbook that uses our functions, when a user opens it.

    Until then Calc does not pass a change on from the stored cells of an array, so a cell that reads one
    would keep its old number.
    """

    def __init__(self, _context: Any) -> None:
        pass

    def execute(self, arguments: Any) -> None:
        with contextlib.suppress(Exception):
            book = _named(_named(arguments)["Environment"])["Model"]
            if not _named(book.getArgs()).get("Hidden") and any(map(_uses_cannibal, book.Sheets)):
                modified = book.isModified()
                book.calculateAll()
                book.setModified(modified)
                if book.NullDate.Year == 1904:
                    _warn(book, "dates", _FROM_1904)
                book.addModifyListener(_Edits())


class _Edits(unohelper.Base, XModifyListener):  # type: ignore[misc]
    """Calc 7.4 does not pass an edit on through every array formula unless it calculates at once."""

    def modified(self, event: Any) -> None:
        with contextlib.suppress(Exception):
            if not event.Source.isAutomaticCalculationEnabled():
                _warn(event.Source, "calculation", _NOT_AUTOMATIC)

    def disposing(self, _event: Any) -> None:
        pass


def _warn(book: Any, about: str, text: str) -> None:
    """A bar above the sheet, which stays until the user closes it."""
    window, name = book.getCurrentController(), f"{_MODULE} {about}"
    if not window.hasInfobar(name):
        window.appendInfobar(name, _MODULE, text, _WARNING, (), True)


def _named(values: Any) -> dict[str, Any]:
    return {value.Name: value.Value for value in values}


def _uses_cannibal(sheet: Any) -> bool:
    search = sheet.createSearchDescriptor()
    search.SearchType, search.SearchRegularExpression = 0, True  # Type 0 searches formulas.
    search.SearchString = rf"\b({'|'.join(_SETTINGS['functions'])})\("
    return sheet.findFirst(search) is not None


class Call(unohelper.Base, XJob):  # type: ignore[misc]
    """Gets one named value: a function's name, and its arguments."""

    def __init__(self, _context: Any) -> None:
        pass

    def execute(self, arguments: Any) -> Any:
        name = ""
        try:
            name = arguments[0].Name
            value = _client.call(name, [_trimmed(argument) for argument in arguments[0].Value])
            if isinstance(value, list):
                return tuple(tuple(map(_to_calc, row)) for row in value)
            return _to_calc(value)
        except Exception as error:
            return str(error) if name == "EXPLAIN" else _ERRORS["#VALUE!"]


def _trimmed(argument: Any) -> Any:
    """A whole column, without the empty rows at its end."""
    if not isinstance(argument, tuple) or len(argument) < 1_048_576:
        return argument
    end, empty = len(argument), (None,) * len(argument[0])
    while end > 1 and argument[end - 1] == empty:
        end -= 1
    return argument[:end]


def _to_calc(cell: float | str) -> float | str:
    return _ERRORS.get(cell, cell) if isinstance(cell, str) else float(cell)


g_ImplementationHelper = unohelper.ImplementationHelper()
for _job in (Start, Open, Call):
    _name = f"org.cannibal.{_job.__name__}"
    g_ImplementationHelper.addImplementation(_job, _name, (_name,))
