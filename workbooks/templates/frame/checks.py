"""The Checks sheet: whether the workbook can be trusted, and why a table is blank."""

from collections.abc import Sequence
from dataclasses import dataclass

from udfs.functions.tables import NO_ROOM
from workbooks.sheets.area import Area
from workbooks.sheets.parser import quoted
from workbooks.sheets.styles import Role, Style
from workbooks.templates.frame.blocks import Call
from workbooks.templates.frame.input_sheets import InputTable
from workbooks.templates.frame.masthead import BODY_ROW, Masthead

OK, NOTE, PROBLEM = "OK", "Note", "PROBLEM"
NOT_LOADED = "The fofrisk add-in is not loaded. Run fofrisk install, or ask for a values-only copy."
_REBUILD = "Press Rebuild on the fofrisk ribbon, or run fofrisk rebuild."
# The checks stand above the list of tables, which is placed first.
_MAX_CHECKS = 30


@dataclass(frozen=True)
class Check:
    """``message`` is a formula that gives empty text when all is well. A serious one turns red."""

    title: str
    message: str
    serious: bool


class Checks:
    """Serious findings also stand in red at the top of every sheet."""

    def __init__(self, masthead: Masthead) -> None:
        self._book = masthead.book
        self._sheet = self._book.add_sheet("Checks", "checks")
        self._sheet.widths = {0: 38, 1: 18, 2: 80}
        self._sheet.one_page = True
        self._checks: list[Check] = []
        self._watched = self._sheet.area(BODY_ROW + _MAX_CHECKS + 5, 0, 0, 3)
        guide = (
            "A problem makes figures wrong or incomplete: mend it first. A note is for the reader to know."
        )
        masthead.add(self._sheet, guide, 3)

    def add(self, title: str, failing: str, message: str, serious: bool = False) -> None:
        """A check from two formulas: when it fails, and what to say then."""
        self._checks.append(Check(title, f'IFERROR(IF({failing},{message},""),"")', serious))

    def watch(self, title: str, call: Call, area: Area) -> Area:
        """The cell that says why a result is blank, and is empty while it is not."""
        row = self._watched.part(self._watched.height, 0, 1)
        self._watched = self._watched.part(0, 0, self._watched.height + 1)
        self._sheet.write(row.cell(0, 0), title, Style("label"))
        self._sheet.write(row.cell(0, 1), call.function, Style("note"))
        first = area.cell(0, 0)
        reason = f'IF({first}="",{call.reason},IF({first}={quoted(NO_ROOM)},{first},""))'
        return self._sheet.formula(row.cell(0, 2), f"IFERROR({reason},{quoted(NOT_LOADED)})", Style("note"))

    def write(self, tables: Sequence[InputTable]) -> None:
        """Place the checks, and define ``alert``, ``notes``, ``check_results`` and ``check_messages``."""
        statuses = self._watched.column(2)
        blank = f'SUMPRODUCT(({statuses}<>"")*1)'
        overflow = '""'
        for table in reversed(tables):
            if table.beside:
                message = quoted(
                    f"The formulas do not read what stands beside {table.title}. Use its own columns."
                )
                overflow = f"IF(COUNTA({table.beside})>COUNTA({table.name}),{message},{overflow})"
            message = quoted(f"There is more on {table.title} than the formulas read. {_REBUILD}")
            overflow = f"IF(COUNTA({table.surroundings})>COUNTA({table.name}),{message},{overflow})"
        crowded = f"SUMPRODUCT(({statuses}={quoted(NO_ROOM)})*1)>0"
        checks = [
            Check("The add-in answers", f'IF(ISERROR(RISK_VERSION()),{quoted(NOT_LOADED)},"")', True),
            Check("The inputs fit their room", overflow, True),
            Check(
                "The results fit their room",
                f'IF({crowded},"A table has outgrown its room. {_REBUILD}","")',
                True,
            ),
            *self._checks,
            Check(
                "Every table has a result",
                f'IF({blank}>0,"Blank tables: "&{blank}&". The Checks sheet says why.","")',
                False,
            ),
        ]
        self._write_checks(checks)
        self._write_header(self._watched.part(-1, 0, 1), ("Table", "Function", "Why it is blank"))

    def _write_checks(self, checks: list[Check]) -> None:
        sheet = self._sheet
        if len(checks) > _MAX_CHECKS:
            raise ValueError(f"There is room for {_MAX_CHECKS} checks")
        area = sheet.area(BODY_ROW + 1, 0, len(checks), 3)
        self._write_header(area.part(-1, 0, 1), ("Check", "Result", "What to do"))
        for row, check in enumerate(checks):
            sheet.write(area.cell(row, 0), check.title, Style("label"))
            message = sheet.formula(area.cell(row, 2), check.message, Style("message"))
            verdict = f'IF({message}="","{OK}","{PROBLEM if check.serious else NOTE}")'
            sheet.formula(area.cell(row, 1), verdict, Style("label"))
        results = area.column(1)
        sheet.mark(results, f'{results.anchor()}="{OK}"', "good")
        sheet.mark(results, f'{results.anchor()}="{NOTE}"', "caution")
        sheet.mark(results, f'{results.anchor()}="{PROBLEM}"', "bad")
        notes = [
            f'IF({area.cell(n, 2)}="","",{area.cell(n, 2)}&" ")'
            for n, c in enumerate(checks)
            if not c.serious
        ]
        self._book.define("check_results", results)
        self._book.define("check_messages", area.column(2))
        alert = f'IFERROR(INDEX(check_messages,MATCH("{PROBLEM}",check_results,0)),"")'
        digests: tuple[tuple[str, str, str, Role], ...] = (
            ("alert", "The first problem", alert, "alert"),
            ("notes", "All the notes", "&".join(notes), "note"),
        )
        for offset, (name, title, formula, role) in enumerate(digests):
            line = area.part(area.height + offset, 0, 1)
            sheet.write(line.cell(0, 0), title, Style("label"))
            self._book.define(name, sheet.formula(line.part(0, 1), formula, Style(role)))

    def _write_header(self, row: Area, titles: Sequence[str]) -> None:
        for column, title in enumerate(titles):
            self._sheet.write(row.cell(0, column), title, Style("label header"))
