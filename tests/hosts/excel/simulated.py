"""The built add-in's VBA, run by pyopenvba's interpreter on its model of Excel. This is not Excel.

Stand-ins take the place of what the interpreter lacks: DLLs, the settings file, links, and events.
"""

import dataclasses
import datetime
import functools
import re

import pyopenvba
from pyopenvba.apps.excel import Application, ExcelApplication, Range, Workbook
from pyopenvba.interpreter import (
    EMPTY,
    MISSING,
    VBAArray,
    VBAErrorValue,
    VBAInt,
    VBAObject,
    member,
    method,
    setter,
)

import udfs
from udfs.cells import ERROR_NUMBERS

ERROR_TEXTS = {number: text for text, number in ERROR_NUMBERS.items()}
#: These answer for the add-in's Declare statements, and for its one procedure that reads a file.
STAND_INS = """
Public Outside As Object

Public Function LoadLibrary(ByVal path As String) As Long
    LoadLibrary = Outside.Load(path)
End Function

Public Function XLPyDLLActivateAuto(result As Variant, ByVal command As String, ByVal mode As Long) As Long
    If Outside.Starts(command) Then
        Set result = Outside
    Else
        result = "Python process exited"
        XLPyDLLActivateAuto = 1
    End If
End Function

Public Function GetConfigFilePath() As String
End Function

Public Function GetConfigFromFile(path As String, key As String, found As String) As Boolean
    found = Outside.Interpreter
    GetConfigFromFile = True
End Function
"""


@functools.cache
def modules_of(xlam):
    """Less the comments after directives, which the interpreter cannot read."""
    with pyopenvba.ExcelFile(xlam) as file:
        return {
            name: re.sub(r"(?m)^(#Const [^'\r]*)'[^\r]*", r"\1", code)
            for name, code in file.vba_modules().items()
        }


def plain(value):
    """A VBA value as Python's: an array as its rows, and an error as its text."""
    if isinstance(value, VBAArray) and value.dimensions == 2:
        rows, columns = (range(low, high + 1) for low, high in value.bounds)
        return [[plain(value.get([row, column])) for column in columns] for row in rows]
    if isinstance(value, VBAArray):
        return [plain(item) for item in value.items]
    if isinstance(value, VBAErrorValue):
        return ERROR_TEXTS[value.number]
    return None if value is EMPTY else value


def in_vba(value):
    """What COM makes of a Python value: nested sequences are arrays that count from 0."""
    if not isinstance(value, list | tuple):
        return EMPTY if value is None else float(value) if type(value) is int else value
    if not isinstance(value[0], list | tuple):
        return VBAArray([(0, len(value) - 1)], items=list(map(in_vba, value)))
    by_columns = [in_vba(cell) for column in zip(*value, strict=True) for cell in column]
    return VBAArray([(0, len(value) - 1), (0, len(value[0]) - 1)], items=by_columns)


def as_served(value):
    """xlwings' server unwraps a single cell, and a single row."""
    if isinstance(value, list) and len(value) == 1:
        return value[0] if len(value[0]) > 1 else value[0][0]
    return value


class Outside(VBAObject):
    """xlwings' DLL and server, as the VBA meets them. This one calls ``udfs`` in the test's own process."""

    def __init__(self, python=r"C:\My files\.venv\Scripts\pythonw.exe"):
        self.python, self.sound = python, True
        self.commands, self.calls = [], []

    def load(self, path):
        return "Scripts" not in path

    def start(self, command):
        return self.sound

    def answer(self, name, arguments):
        return as_served(getattr(udfs, name)(*arguments))

    @member
    def Interpreter(self):
        return str(self.python)

    @method
    def Load(self, path):
        return VBAInt(int(self.load(path)), "Long")

    @method
    def Starts(self, command):
        self.commands.append(command)
        return self.start(command)

    @method
    def CallUDF(self, module, name, given):
        assert module == "udfs"
        self.calls.append((name, plain(given)))
        return in_vba(self.answer(*self.calls[-1]))


class Window(VBAObject):
    @setter("Visible")
    def _set_visible(self, value):
        assert value


class Book(Workbook):
    """A workbook with the members that pyopenvba's lacks."""

    is_add_in, links, from_1904 = False, (), False

    @member
    def Date1904(self):
        return self.from_1904

    @member
    def IsAddin(self):
        return self.is_add_in

    @setter("IsAddin")
    def _set_is_add_in(self, value):
        self.is_add_in = value

    @member
    def Windows(self, Index):
        return Window()

    @method
    def LinkSources(self, Type=MISSING):
        return in_vba(self.links) if self.links else EMPTY

    @method
    def ChangeLink(self, Name, NewName, Type):
        self.links = [NewName if link == Name else link for link in self.links]


class Toolbar(VBAObject):
    """It also stands for its own first control."""

    def __init__(self, enabled):
        self.enabled = enabled

    @member
    def Controls(self, Index):
        return self

    @member
    def Enabled(self):
        return self.enabled


class Program(Application):
    """The application, with the members that pyopenvba's lacks."""

    toolbar_enabled, calling = True, VBAErrorValue(2023)

    @member
    def CommandBars(self, Index):
        return Toolbar(self.toolbar_enabled)

    @member
    def Caller(self):
        return self.calling

    @setter("EnableCancelKey")
    def _set_cancel_key(self, value):
        self.cancel_key = value

    @method
    def MacroOptions(self, Macro, Description, Category, ArgumentDescriptions):
        assert not self.ThisWorkbook().is_add_in, "Excel refuses this for a hidden workbook."
        self.help[Macro] = Description, plain(ArgumentDescriptions)


class Excel:
    """Excel with the add-in loaded. ``done`` lists each change that the VBA then makes, in order.

    ``caught`` lists the errors that its handlers took, which would otherwise hide a fault.
    """

    def __init__(self, xlam, outside=None):
        self.model, self.outside, self.done = ExcelApplication(), outside or Outside(), []
        self.application = self.model.application
        self.application.__class__, self.application.help = Program, {}
        self.add_in = self.application._this_workbook = self.new_book("cannibal.xlam")
        self.add_in.is_add_in, self.add_in.path = True, str(xlam.parent)
        self.caught, err = [], self.model.interpreter.err
        err.capture = lambda error: (self.caught.append(str(error)), type(err).capture(err, error))
        self.clock = datetime.datetime(2030, 1, 1, 23, 59, 30)
        self.wait(0)
        sources = modules_of(xlam)
        # The interpreter delivers no events, so ``event`` calls the handlers that Excel would.
        (self.listener,) = re.findall(r"WithEvents (\w+) As Application", sources["ThisWorkbook"])
        self.model.add_module(
            sources["ThisWorkbook"].replace("WithEvents ", ""), name="ThisWorkbook", kind="document"
        )
        for name in ("xlwings", "CannibalFunctions", "CannibalBinding"):
            self.model.add_module(sources[name], name=name)
        bridge = self.model.interpreter.module("xlwings")
        bridge.parsed.declares.clear()
        del bridge.procedures["getconfigfilepath"], bridge.procedures["getconfigfromfile"]
        stand_ins = self.model.add_module(STAND_INS, name="StandIns")
        stand_ins.initialise()
        stand_ins.variables["outside"].value = self.outside

    def run(self, procedure, *arguments):
        return self.model.interpreter.run(procedure, arguments)

    def call(self, name, *arguments):
        """A worksheet function's answer. Ranges stay ranges, as when a cell calls it."""
        return plain(self.run(name, *(a if isinstance(a, Range) else in_vba(a) for a in arguments)))

    def wait(self, seconds):
        self.clock += datetime.timedelta(seconds=seconds)
        self.model.freeze_clock(self.clock)

    def new_book(self, name="book.xlsx"):
        book = self.model.add_workbook()
        book.__class__, book.name = Book, name
        return book

    def read_book(self, path):
        book = self.model.open_workbook(path)
        book.__class__ = Book
        return book

    def event(self, name, book):
        self.run(f"ThisWorkbook.{self.listener}_Workbook{name}", book)

    def open(self, book):
        """The events of opening a workbook, and what the add-in did in them."""
        self.done.clear()
        self.event("Open", book)
        self.event("Activate", book)
        return list(self.done)

    def watch(self, monkeypatch, owner, name, how="setter"):
        """Note in ``done`` each use of a member that succeeds, with its cells or else its new value."""
        found = owner._vba_members[name.lower()]

        def noted(target, *arguments):
            result = getattr(found, how)(target, *arguments)
            self.done.append(
                (name, target.vba_get("Address", [False, False]) if owner is Range else arguments[0])
            )
            return result

        # The interpreter lays out a setter's arguments by its signature.
        change = {how: (lambda target, value: noted(target, value)) if how == "setter" else noted}
        stand_in(monkeypatch, owner, name, **change)


def stand_in(monkeypatch, owner, name, **change):
    """Give a member of the model another getter or setter."""
    members = owner._vba_members
    monkeypatch.setitem(members, name.lower(), dataclasses.replace(members[name.lower()], **change))


def put(sheet, top, value):
    """Write an argument into cells from row ``top``, and give its range."""
    grid = value if isinstance(value, list) else [[value]]
    grid = grid if isinstance(grid[0], list) else [grid]
    cells = sheet.vba_get("Cells", [top, 1]).vba_get("Resize", [len(grid), len(grid[0])])
    # The apostrophe keeps a text such as 00123 a text.
    cells.vba_set(
        "Value2", in_vba([[f"'{c}" if isinstance(c, str) and c else c for c in row] for row in grid])
    )
    return cells


def example_through(excel, function):
    """A function's example, with each argument in cells of a new workbook, through its wrapper."""
    sheet, ranges, top = excel.new_book().sheets_[0], [], 1
    for value in function.example:
        ranges.append(put(sheet, top, value))
        top += ranges[-1].first.rows
    return excel.call(function.name, *ranges)
