"""The real xlwings DLL and cross-process COM, in the place of the simulated Excel's own."""

import os
import signal
import time

import pywintypes
from pyopenvba.exceptions import VBARuntimeError

from tests.simulated_excel import Dll, to_python
from udfs.cells.grid import COM_OFFSET, ERROR_NUMBERS
from udfs.failures import ErrorCell
from xl_addin.excel.dll import StartFailed, activate, invoke

_ERRORS = {number: ErrorCell(text) for text, number in ERROR_NUMBERS.items()}


def _sent(value):
    """An error cell goes as its whole number. pywin32 hands the server just that for VBA's error values, and
    cannot itself send one."""
    if isinstance(value, ErrorCell):
        return COM_OFFSET + ERROR_NUMBERS[value]
    return tuple(map(_sent, value)) if isinstance(value, tuple | list) else value


def _cell(value):
    return _ERRORS[value] if type(value) is int else value


class RealDll(Dll):
    """The DLL outlives each simulated Excel and remembers commands, so each adds a ``tag`` of its own."""

    def __init__(self, library, tag):
        super().__init__()
        self._library, self._tag, self.processes = str(library), tag, {}

    def activate(self, command):
        self.commands.append(command)
        try:
            self.server = activate(self._library, f"{command} {self._tag}")
        except StartFailed as error:
            raise VBARuntimeError(1000, str(error)) from error
        if command not in self.processes:
            self.processes[command] = int(self.evaluate("__import__('os').getpid()"))
        return self

    def _call(self, name, args):
        try:
            return invoke(self.server, name, *(_sent(to_python(each)) for each in args))
        except pywintypes.com_error as error:
            raise VBARuntimeError(1000, str((error.excepinfo or [None] * 3)[2] or error.strerror)) from error

    def evaluate(self, expression):
        """Within the server, as text."""
        return invoke(self.server, "Str", invoke(self.server, "Eval", expression))

    def call(self, function, operands):
        """What the VBA does for a formula, without the interpreter, which is slow over large ranges."""
        sent = _sent([*operands, *[None] * (len(function.parameters) + 1 - len(operands))])
        result = invoke(self.server, "CallUDF", "xl_addin.excel.functions", function.name, sent)
        if not isinstance(result, tuple):
            return _cell(result)
        return [list(map(_cell, row)) for row in (result if isinstance(result[0], tuple) else [result])]

    def end_servers(self):
        while self.processes:
            os.kill(self.processes.popitem()[1], signal.SIGTERM)
        time.sleep(1)
