"""Formula text to a tree, for the part of the spreadsheet language that our workbooks use."""

import re
from dataclasses import dataclass
from functools import lru_cache
from typing import TypeAlias

from xlsxwriter.utility import xl_cell_to_rowcol

from workbooks.sheets.area import Area


@dataclass(frozen=True)
class Name:
    """A defined name."""

    name: str


@dataclass(frozen=True)
class Call:
    """A function, or an operator under its symbol."""

    function: str
    arguments: tuple["Node", ...]


Node: TypeAlias = float | str | bool | Area | Name | Call

_TOKEN = re.compile(
    r"""\s*(?:
    (?P<area>@?(?:'(?P<quoted>[^']+)'|(?P<sheet>\w+))!(?P<first>\$[A-Z]+\$\d+)(?::(?P<last>\$[A-Z]+\$\d+))?)
    |(?P<number>\d+(?:\.\d+)?(?:[eE][-+]?\d+)?)
    |"(?P<text>(?:[^"]|"")*)"
    |(?P<word>[A-Za-z_]\w*)
    |(?P<symbol><>|<=|>=|[-+*/&=<>(),])
    )""",
    re.VERBOSE,
)
_EACH_ROW = re.compile(r""""[^"]*"|@((?:'[^']+'|\w+)!)(\$[A-Z]+)\$(\d+)(?::(\$[A-Z]+)\$\d+)?""")
_PRECEDENCE = {
    symbol: level
    for level, symbols in enumerate((("=", "<>", "<", ">", "<=", ">="), ("&",), ("+", "-"), ("*", "/")))
    for symbol in symbols
}


def quoted(text: str) -> str:
    """Text of ours as a constant in a formula. A user's text goes in a cell, never in a formula."""
    return '"' + text.replace('"', '""') + '"'


def each_row(area: Area) -> str:
    """In a formula that is filled down, the row of an area that goes with each of its cells."""
    return f"@{area}"


def row_by_row(formula: str, rows: int) -> list[str]:
    """Such a formula as each of its cells has it."""
    tops: list[int] = []

    def with_gaps(found: re.Match[str]) -> str:
        sheet, first, top, last = found.groups()
        if not sheet:
            return found[0]
        tops.append(int(top))
        row = f"{{{len(tops) - 1}}}"
        return f"{sheet}{first}{row}" + (f":{last}{row}" if last not in (None, first) else "")

    if "@" not in formula:
        return [formula] * rows
    pattern = _EACH_ROW.sub(with_gaps, formula.replace("{", "{{").replace("}", "}}"))
    return [pattern.format(*(top + row for top in tops)) for row in range(rows)]


def parse(formula: str) -> Node:
    """The tree of a formula without its equals sign. Addresses must be absolute and name their sheet."""
    parser = _Parser(formula)
    tree = parser.expression()
    if parser.token:
        raise SyntaxError(f"Unexpected '{parser.token[0]}' in {formula}")
    return tree


@lru_cache(maxsize=4096)
def _area(sheet: str, first: str, last: str) -> Area:
    (top, left), (bottom, right) = xl_cell_to_rowcol(first), xl_cell_to_rowcol(last)
    return Area(sheet, top, left, bottom - top + 1, right - left + 1)


class _Parser:
    def __init__(self, formula: str) -> None:
        self.formula = formula
        self.token: re.Match[str] | None = _TOKEN.match(formula)

    def take(self) -> re.Match[str]:
        if (token := self.token) is None:
            raise SyntaxError(f"Cannot read {self.formula}")
        self.token = _TOKEN.match(self.formula, token.end())
        if self.token is None and token.end() < len(self.formula):
            raise SyntaxError(f"Cannot read '{self.formula[token.end() :]}' in {self.formula}")
        return token

    def accept(self, *symbols: str) -> str | None:
        return self.take()["symbol"] if self.token and self.token["symbol"] in symbols else None

    def expect(self, symbol: str) -> None:
        if not self.accept(symbol):
            raise SyntaxError(f"Missing '{symbol}' in {self.formula}")

    def expression(self, level: int = 0) -> Node:
        tree = self.term()
        while self.token and _PRECEDENCE.get(symbol := self.token["symbol"], -1) >= level:
            self.take()
            tree = Call(symbol, (tree, self.expression(_PRECEDENCE[symbol] + 1)))
        return tree

    def term(self) -> Node:
        if self.accept("-"):
            return Call("-", (0.0, self.term()))
        if self.accept("("):
            tree = self.expression()
            self.expect(")")
            return tree
        token = self.take()
        if token["area"]:
            return _area(token["quoted"] or token["sheet"], token["first"], token["last"] or token["first"])
        if token["number"]:
            return float(token["number"])
        if token["text"] is not None:
            return token["text"].replace('""', '"')
        if not token["word"]:
            raise SyntaxError(f"Unexpected '{token[0]}' in {self.formula}")
        if self.accept("("):
            return Call(token["word"], self.arguments())
        return {"TRUE": True, "FALSE": False}.get(token["word"], Name(token["word"]))

    def arguments(self) -> tuple[Node, ...]:
        if self.accept(")"):
            return ()
        found = [self.expression()]
        while self.accept(","):
            found.append(self.expression())
        self.expect(")")
        return tuple(found)
