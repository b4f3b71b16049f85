"""The built add-in in pyOpenVBA's VBA interpreter and its model of Excel, joined to the real xlwings.

A formula in a cell runs the add-in's own VBA, which reaches xlwings' ``XLPython`` and ``call_udf``; a macro
drives the model through xlwings' Windows classes. Written here, and so only as right as our reading of the
documentation, are COM's conversions, the DLL, and the members that the model lacks, such as charts.
"""

from datetime import date, datetime
from decimal import Decimal
from pathlib import Path
from unittest.mock import MagicMock

import pytest
import xlwings
from pyopenvba import ExcelFile
from pyopenvba.apps.excel import Application, ExcelApplication, Range, Workbook, Worksheet
from pyopenvba.apps.excel._engine_book import model_value, scalar
from pyopenvba.exceptions import VBARuntimeError
from pyopenvba.formula._calc import nodes, registry, values
from pyopenvba.interpreter._objects import MemberSpec, VBAObject, method
from pyopenvba.interpreter._values import (
    EMPTY,
    MISSING,
    NOTHING,
    VBAArray,
    VBACurrency,
    VBADate,
    VBAErrorValue,
    VBAInt,
)
from xlsxwriter.utility import xl_range

from tests.pywin32_stand_ins import ComError
from udfs import REGISTRY

COM_ERROR_OFFSET = -2146828288
MAX_FORMULA_ARRAY = 255
# The VBA that calls into libraries.
_OUTSIDE = """
Function XLPy()
    Set XLPy = Application.FofriskDll(XLPyCommand())
End Function
Function FofriskActiveWindowClass() As String
    FofriskActiveWindowClass = Application.FofriskWindow
End Function
"""


def to_python(value):
    """A VBA value as pywin32 hands it over."""
    if value is EMPTY or value is NOTHING:
        return None
    if isinstance(value, VBAErrorValue):
        return COM_ERROR_OFFSET + value.number
    if isinstance(value, VBADate):
        return value.to_datetime()
    if isinstance(value, VBAArray):
        if value.dimensions == 1:
            return tuple(map(to_python, value.elements()))
        rows, columns = (range(low, high + 1) for low, high in value.bounds)
        return tuple(tuple(to_python(value.get([r, c])) for c in columns) for r in rows)
    if isinstance(value, Held):
        return value.inner
    if isinstance(value, VBAObject):
        return Com(value)
    if isinstance(value, VBACurrency):
        return Decimal(value)
    return int(value) if isinstance(value, VBAInt) else value


def to_vba(value):
    """A Python value as pywin32 hands it to VBA."""
    if isinstance(value, Com):
        return value.inner
    if type(value) is date:
        value = datetime(value.year, value.month, value.day)
    if isinstance(value, datetime):
        return VBADate.from_datetime(value.replace(tzinfo=None))
    if isinstance(value, list | tuple):
        if not isinstance(value[0], list | tuple):
            return VBAArray([(0, len(value) - 1)], items=[to_vba(item) for item in value])
        items = [to_vba(item) for column in zip(*value, strict=True) for item in column]
        return VBAArray([(0, len(value) - 1), (0, len(value[0]) - 1)], items=items)
    return VBAInt(value, "Long") if type(value) is int else EMPTY if value is None else value


def _as_com(action):
    try:
        return to_python(action())
    except VBARuntimeError as error:
        raise ComError(-2147352567, "Exception occurred.", (0, "Excel", str(error)), None) from error


class Com:
    """An object of the model, used as pywin32's are."""

    def __init__(self, inner):
        vars(self)["inner"] = inner

    def __getattr__(self, name):
        if (member := self.inner.vba_member(name)) is None:
            raise AttributeError(name)
        if member.kind == "method" or name in ("Range", "Item", "End"):
            return lambda *args, **named: self._call(name, args, named)
        return _as_com(lambda: self.inner.vba_get(name))

    def __setattr__(self, name, value):
        too_long = name == "FormulaArray" and len(value) > MAX_FORMULA_ARRAY
        if too_long or (name.startswith("Formula") and self.Worksheet.ProtectContents):
            raise ComError(-2147352567, f"Unable to set the {name} property", None, None)
        _as_com(lambda: self.inner.vba_set(name, to_vba(value)))

    def __call__(self, *args):
        return self._call("Item", args, {})

    def __iter__(self):
        return map(to_python, self.inner.vba_iterate())

    def _call(self, name, args, named):
        while args and args[-1] is None:
            args = args[:-1]
        args = [MISSING if each is None else to_vba(each) for each in args]
        return _as_com(lambda: self.inner.vba_get(name, args, {k: to_vba(v) for k, v in named.items()}))


class Held(VBAObject):
    """A Python object that passes through VBA untouched."""

    def __init__(self, inner):
        self.inner = inner


class Dll(VBAObject):
    """What ``XLPy`` gives: xlwings' real server object. ``commands`` are those that it was started with.

    With no ``server`` it cannot start. ``faults`` is how many of the next calls are cut off.
    """

    def __init__(self):
        self.server = xlwings.com_server.XLPython()
        self.calls, self.commands, self.dead, self.faults = [], [], set(), 0

    def activate(self, command):
        self.commands.append(command)
        if self.server is None:
            raise VBARuntimeError(1000, "Could not create Python process.\nCommand: ...")
        if command in self.dead:
            raise VBARuntimeError(1000, "Could not activate Python COM server, hr = -2147023174")
        return self

    @method
    def CallUDF(self, *args):
        return to_vba(self._call("CallUDF", args))

    @method
    def Module(self, *args):
        return Held(self._call("Module", args))

    @method
    def Tuple(self, *args):
        return Held(self._call("Tuple", args))

    @method
    def Call(self, *args):
        return Held(self._call("Call", args))

    @method
    def Str(self, *args):
        return self._call("Str", args)

    def _call(self, name, args):
        self.calls.append(name)
        if self.faults:
            self.faults -= 1
            raise VBARuntimeError(
                1000, "Unexpected Python Error: Traceback:\n  File x\nMemoryError: no room\n"
            )
        return getattr(self.server, name)(*map(to_python, args))


class Commands(VBAObject):
    """A command bar, and any of its controls."""

    def __init__(self, excel):
        self.excel = excel

    @method
    def Controls(self, *_):
        return self

    @method
    def Enabled(self):
        return self.excel.commands_enabled


class Excel:
    """Excel with the add-in loaded. ``answers`` and ``files`` are what the next dialogs give."""

    def __init__(self, addin: Path, patch: pytest.MonkeyPatch):
        self.model = ExcelApplication()
        self.addin = self.model.open_workbook(addin)
        self.dll = Dll()
        self.files, self.picked, self.charts, self.described, self.timers = [], [], [], {}, []
        self.links, self.dates_from_1904 = {}, False
        self.window, self.commands_enabled = "XLMAIN", True
        self.caller = VBAErrorValue(2023)
        self.patch = patch
        self._add_members()
        with ExcelFile(addin) as file:
            for name in file.module_names():
                if name.startswith("Fofrisk") and name != "FofriskWindows":
                    self.model.add_module(file.get_module(name), name=name)
            connection = file.get_module("xlwings")
        self.model.add_module(connection[connection.index("Function GetConfig") :] + _OUTSIDE, name="xlwings")
        for name in REGISTRY:
            entry = registry.Function(name, self._worksheet_function(name), (registry.LAZY,), 0, 30)
            patch.setitem(registry.FUNCTIONS, name, entry)
        self.model.add_workbook()

    @property
    def book(self):
        """The active workbook, as an xlwings book."""
        return xlwings.Book(impl=xlwings._xlwindows.Book(xl=Com(self.model.workbook)))

    def press(self, tag, *answers):
        """Run a button's macro from the VBA on. Gives the message that it shows."""
        self.model.interpreter.answers[:] = answers
        self.model.dialogs.clear()
        self.model.run("FofriskForgetFailure")
        self.model.run("FofriskRun", tag, self.model.workbook)
        assert not self.model.interpreter.answers, "a question was never asked"
        return "".join(prompt for kind, prompt, *_ in self.model.dialogs if kind == "MsgBox")

    @property
    def questions(self):
        """What the last macro asked."""
        return [prompt for kind, prompt, *_ in self.model.dialogs if kind == "InputBox"]

    def add_member(self, owner, name, getter, kind="method", parameters=()):
        """Give a class of the model a member, until the test ends."""
        varargs = kind == "method" and not parameters
        spec = MemberSpec(name, kind, getter, parameters=parameters, varargs=varargs)
        self.patch.setitem(owner._vba_members, name.lower(), spec)

    def _add_members(self):
        add = self.add_member

        def next_file(*_):
            return str(self.files.pop(0) or "") or False

        def describe(_, macro, description, category, helps):
            self.described[macro] = (description, category, () if helps is MISSING else to_python(helps))

        def change_link(book, old, new, _):
            self.links[book] = [new if link == old else link for link in self.links[book]]

        def save_copy(book, path):
            name, folder = book.name, book.path
            self.model.save(path, workbook=book)
            book.name, book.path = name, folder

        def add_chart(*place):
            self.charts.append(chart := MagicMock(name="chart"))
            lines = chart.lines = []
            chart.SeriesCollection().Count = 0
            chart.SeriesCollection().NewSeries = lambda: lines.append(MagicMock()) or lines[-1]
            return MagicMock(Chart=chart)

        add(Application, "FofriskDll", lambda _, command: self.dll.activate(command))
        add(Application, "FofriskWindow", lambda _: self.window, "property")
        add(Application, "CommandBars", lambda *_: Commands(self))
        add(Application, "ThisWorkbook", lambda _: self.addin, "property")
        add(Application, "Caller", lambda _: self.caller, "property")
        add(Application, "Hwnd", lambda _: 1, "property")
        add(Application, "Run", lambda _, name, *args: self.model.interpreter.run(name.split("!")[1], args))
        add(Application, "OnTime", lambda _, when, name: self.timers.append(name.split("!")[1]))
        add(
            Application,
            "InputBox",
            lambda *_: to_vba(self.picked.pop(0)),
            parameters=("Prompt", "Title", "Type"),
        )
        add(Application, "GetOpenFilename", next_file)
        add(Application, "GetSaveAsFilename", next_file)
        options = ("Macro", "Description", "Category", "ArgumentDescriptions")
        add(Application, "MacroOptions", describe, parameters=options)
        add(Range, "Find", lambda *_: NOTHING)
        add(Workbook, "IsAddin", lambda book: book is self.addin, "property")
        add(Workbook, "Date1904", lambda _: self.dates_from_1904, "property")
        add(Workbook, "LinkSources", lambda book, _: to_vba(self.links.get(book)))
        add(Workbook, "ChangeLink", change_link)
        add(Workbook, "SaveCopyAs", save_copy)
        add(Worksheet, "ChartObjects", lambda _: Held(MagicMock(Add=add_chart)))

    def _worksheet_function(self, name):
        def call(context, *parts):
            arguments = [_argument(context, part) for part in parts]
            cell = _range(context, values.Area(context.sheet, *[context.row, context.column] * 2))
            self.caller = cell.vba_get("CurrentArray") if cell.vba_get("HasArray") else cell
            result = self.model.interpreter.run(name, arguments)
            if not isinstance(result, VBAArray):
                return scalar(result)
            rows = to_python(result) if result.dimensions == 2 else [to_python(result)]
            return values.Array([[scalar(_error_or_value(cell)) for cell in row] for row in rows])

        return call


def _error_or_value(cell):
    return VBAErrorValue(cell - COM_ERROR_OFFSET) if type(cell) is int else cell


def _range(context, *areas):
    addresses = (xl_range(a.top - 1, a.left - 1, a.bottom - 1, a.right - 1) for a in areas)
    return context.book._sheet(areas[0].sheet).vba_get("Range", [",".join(addresses)])


def _argument(context, part):
    """What Excel gives a VBA function: a range for a reference, and otherwise values."""
    if isinstance(part, nodes.Missing):
        return MISSING
    value = context.evaluate(part)
    if isinstance(value, values.Reference):
        return _range(context, *value.areas)
    if isinstance(value, values.Array):
        rows = [[model_value(cell) for cell in row] for row in value.rows]
        return to_vba(rows if len(rows) > 1 else rows[0])
    return model_value(value)


def fill(sheet, rows, corner="A1"):
    """Type cells into an xlwings sheet, text as text. Gives their range."""
    area = sheet.range(corner).resize(len(rows), len(rows[0]))
    area.api.Value = [[f"'{cell}" if isinstance(cell, str) else cell for cell in row] for row in rows]
    return area


def shown(area):
    """A range's values as rows. An error value is its number in VBA, such as 2042 for #N/A."""
    rows = area.api.Value2 if area.count > 1 else [[area.api.Value2]]
    return [[cell - COM_ERROR_OFFSET if type(cell) is int else cell for cell in row] for row in rows]
