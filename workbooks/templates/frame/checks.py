"""Whether the workbook can be trusted, and why a table is blank.

Every check is on a working sheet, and the Checks sheet lists those that need attention.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from udfs.failures import UNEXPECTED
from udfs.functions.tables import NO_ROOM
from udfs.version import __version__
from workbooks.sheets.area import Area
from workbooks.sheets.parser import quoted
from workbooks.sheets.styles import WHOLE, Role, Style
from workbooks.templates.frame.blocks import ON_PURPOSE, Call, Field
from workbooks.templates.frame.input_sheets import InputTable
from workbooks.templates.frame.masthead import BODY_ROW, Masthead
from workbooks.templates.frame.page import Page, widen
from workbooks.templates.frame.phrases import counted, only_if, say

OK, NOTE, PROBLEM = "OK", "Note", "PROBLEM"
NOT_LOADED = (
    "The fofrisk add-in is not loaded, so figures that need calculating anew are blank. "
    "Run fofrisk install, or close without saving."
)
UNEXPLAINED = (
    "A call to fofrisk failed for no lasting reason. Press Ctrl+Alt+F9 (in LibreOffice, Ctrl+Shift+F9)."
)
UNREACHABLE = "fofrisk cannot reach Python."
"""How the add-in's answer starts while Python is down."""
_FAULT = f"{UNEXPECTED}, so figures are missing. The Checks sheet says where. Please report this."
_REBUILD = "Press Rebuild on the fofrisk ribbon, or run fofrisk rebuild."
# The checks stand above the list of tables, which is placed first.
_MAX_CHECKS = 40
_LISTED = 16
# Whatever RISK_VERSION says at more length than this is an excuse.
_LONGEST_VERSION = 24
_TITLE, _VERDICT, _MESSAGE, _SO_FAR, _ANSWER = range(5)


def is_fault(status: Area) -> str:
    """A formula for whether a table is blank through a fault of ours."""
    return f"LEFT({status},{len(UNEXPECTED)})={quoted(UNEXPECTED)}"


@dataclass(frozen=True)
class Check:
    """``message`` is a formula that gives empty text when all is well. A serious one turns red."""

    title: str
    message: str
    serious: bool


class Checks:
    """Serious findings also stand in red at the top of every sheet."""

    def __init__(self, masthead: Masthead) -> None:
        self._masthead, self._book = masthead, masthead.book
        self._sheet = self._book.add_sheet("All checks", "working")
        self._sheet.widths = {_TITLE: 38, _VERDICT: 18, _MESSAGE: 80}
        self._checks: list[Check] = []
        self._watched = self._sheet.area(BODY_ROW + _MAX_CHECKS + 5, 0, 0, 5)
        masthead.add(self._sheet, "Every check, and every table with the reason if it is blank.", 3)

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
        asked = f'IF({first}="",{call.reason}&"",IF({first}={quoted(NO_ROOM)},{first},"{ON_PURPOSE}"))'
        answer = self._sheet.formula(row.cell(0, _ANSWER), f"IFERROR({asked},{quoted(NOT_LOADED)})", Style())
        reason = f'IF({answer}="{ON_PURPOSE}","",IF({answer}="",{quoted(UNEXPLAINED)},{answer}))'
        return self._sheet.formula(row.cell(0, _MESSAGE), reason, Style("note"))

    def write(self, tables: Sequence[InputTable]) -> None:
        """Place the checks, and define ``alert``, ``notes``, ``check_results`` and ``check_messages``."""
        statuses = self._watched.column(_MESSAGE)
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
        down = (
            f"(LEFT({statuses},{len(UNREACHABLE)})={quoted(UNREACHABLE)})+({statuses}={quoted(NOT_LOADED)})"
        )
        cure = quoted(f"{UNREACHABLE} Press Ctrl+Alt+F9, or run fofrisk doctor.")
        silent = f'IF(SUMPRODUCT({down})>0,{cure},"")'
        answer = f"IF(LEN(RISK_VERSION())>{_LONGEST_VERSION},RISK_VERSION(),{silent})"
        lost = f"SUMPRODUCT(({statuses}={quoted(UNEXPLAINED)})*1)>0"
        failed = f"SUMPRODUCT(({is_fault(statuses)})*1)>0"
        checks = [
            Check("The add-in answers", f"IFERROR({answer},{quoted(NOT_LOADED)})", True),
            Check("Every call is answered", f'IF({lost},{quoted(UNEXPLAINED)},"")', True),
            Check("No calculation has failed", f'IF({failed},{quoted(_FAULT)},"")', True),
            Check("The inputs fit their room", overflow, True),
            Check(
                "The results fit their room",
                f'IF({crowded},"A table has outgrown its room. {_REBUILD}","")',
                True,
            ),
            *sorted(self._checks, key=lambda check: not check.serious),
            Check(
                "Every table has a result",
                f'IF({blank}>0,"Blank tables: "&{blank}&". The Checks sheet says why.","")',
                False,
            ),
        ]
        self._write_checks(checks)
        self._write_header(self._watched.part(-1, 0, 1), ("Table", "Function", "Why it is blank"))
        self._list(self._number(len(checks)))

    def _number(self, checks: int) -> Area:
        """Count the things that need attention down the sheet, a table's reason only where it is new."""
        whole = self._sheet.area(BODY_ROW + 1, 0, self._watched.corners[2] - BODY_ROW, _SO_FAR + 1)
        before = "0"
        for row in (*range(checks), *range(whole.height - self._watched.height, whole.height)):
            message = whole.cell(row, _MESSAGE)
            repeats = f"SUMPRODUCT(({whole.part(0, _MESSAGE, row, 1)}={message})*1)" if row > 1 else "0"
            formula = f'{before}+IF({message}="",0,IF({repeats}>0,0,1))'
            before = str(self._sheet.formula(whole.cell(row, _SO_FAR), formula, Style("figure", WHOLE)))
        return whole

    def _list(self, whole: Area) -> None:
        sheet = self._book.add_sheet("Checks", "checks")
        page, total = Page(sheet, widen(sheet)), f"MAX({whole.column(_SO_FAR)})"
        self._masthead.add(sheet, "", page.columns)
        problems = f'SUMPRODUCT((check_results="{PROBLEM}")*1)'
        found = say(
            "{problems}. {notes} for the reader to know.",
            problems=(
                f'IF({problems}=0,"Nothing is '
                f'wrong",{counted(problems, "problem makes", "problems make")}&" figures wrong or '
                f'incomplete")'
            ),
            notes=counted(f"MAX({total}-{problems},0)", "note is", "notes are"),
        )
        more = only_if(f"{total}>{_LISTED}", f'" The first {_LISTED} are here, and the rest on All checks."')
        page.lead(f'IF({total}=0,"Nothing needs attention.",{found})', more)
        page.guide(f"This workbook was written by fofrisk {__version__}.")

        def picked(column: int) -> Field:
            cells, places = whole.column(column), whole.column(_SO_FAR)
            return Field(
                lambda row: f'IFERROR(INDEX({cells},MATCH({row + 1},{places},0)),"")', Style("label")
            )

        def verdict(row: int) -> str:
            own = picked(_VERDICT).formula(row)
            return f'IF(OR({own}="",{own}="{NOTE}",{own}="{PROBLEM}"),{own},"Blank")'

        fields = {
            "What was checked": picked(_TITLE),
            "Result": Field(verdict, Style("word")),
            "What to know or do": picked(_MESSAGE).as_text("message", page.columns - 4),
        }
        results = page.table(fields, _LISTED, label_span=3)["Result"]
        sheet.least_heights |= {row: 28 for row, _ in results.positions()}
        page.mark_words(results, {NOTE: "caution", PROBLEM: "bad"})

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
