"""The workings that many pages share: the returns with their gaps filled, the book and the style factors."""

from collections.abc import Collection
from functools import cached_property
from typing import Literal, TypeAlias, get_args

from udfs.cells.grid import Cell, label
from workbooks.sheets.styles import PERCENT
from workbooks.templates.frame.blocks import OMITTED, Block, Call, call
from workbooks.templates.frame.draft import Draft
from workbooks.templates.frame.holdings import FUND_COLUMN as FUND_COLUMN
from workbooks.templates.frame.holdings import Ledger
from workbooks.templates.frame.input_sheets import Column, rows_under
from workbooks.templates.frame.markets import Markets
from workbooks.templates.frame.masthead import BODY_ROW
from workbooks.templates.frame.settings import one_of
from workbooks.templates.frame.statements import Holders, Statements, keep_estimates
from workbooks.templates.inputs import Inputs

STYLE_FACTORS = 8


Part: TypeAlias = Literal["markets", "book", "style", "filled", "findings"]
EVERY_PART: tuple[Part, ...] = get_args(Part)


class Model(Draft):
    """Places the ``parts`` that a template needs, each with its inputs and checks, before any page."""

    def __init__(self, inputs: Inputs, has_period: bool = True, parts: Collection[Part] = EVERY_PART) -> None:
        holders = Holders(inputs) if "book" in parts else None
        super().__init__(holders.followed(inputs) if holders else inputs, has_period and not holders, holders)
        statements = Statements(self, holders) if holders else None
        if statements:
            self.returns = statements.returns
        else:
            keep_estimates(self)
        self.book.define("present_names", self.book.names[str(self.returns)].part(0, 1, 1, self.fund_room))
        if "markets" in parts:
            self.markets = Markets(self)
            """What the funds are measured against."""
        if "book" in parts:
            self.ledger = Ledger(self, self.markets.book_cash, statements)
            """The book's inputs and workings."""
        if "style" in parts and self.has_factors:
            _ = self.style_factors
        if "filled" in parts:
            _ = self.filled
        if "findings" in parts:
            _ = self.findings

    @cached_property
    def filled(self) -> Block:
        """The returns with their inner gaps filled, which is what a single fund's figures come from."""
        guide = (
            "The returns that a single fund's figures use. Amber cells are gaps, estimated from the other "
            "series; no backtest counts them. Nothing is added before a fund starts or after it ends."
        )
        formula = call("FILL_GAPS", self.returns, "factors" if self.has_factors else OMITTED)
        block = self.workings.place(
            "filled", "Returns with gaps filled", formula, self.own_sheet("Filled", guide)
        )
        self.require("The returns can be read", block)
        count = f"COUNT({block.area.part(1, 1)})-COUNT({self.book.names[str(self.returns)].part(1, 1)})"
        message = f'"Returns that are estimates: "&({count})&". They are amber on Filled."'
        self.checks.add("No return is estimated", f"{count}>0", message)
        return block

    @cached_property
    def findings(self) -> Block:
        """What DATA_CHECK finds in the returns in use."""
        # Every gap may be a finding, and so may any period yet to come.
        rows = int(self.funds.gaps().sum()) + self.funds.values.size // 50 + 100
        sheet = self.book.add_sheet("Data findings", "working")
        self.masthead.add(
            sheet,
            "Every missing, impossible, stale or spiking value in the returns in use, which are on Period.",
            5,
        )
        sheet.widths, sheet.frozen = {0: self.name_width, 4: 70}, (BODY_ROW + 2, 0)
        area = sheet.area(BODY_ROW + 1, 0, rows, 7)
        block = self.workings.place(
            "findings", "Data findings", call("DATA_CHECK", self.returns), area, {"value": PERCENT}
        )
        count = self.finding_count(block)
        self.checks.add(
            "The data looks sound",
            f"{count}>0",
            f'"Missing or suspect values: "&{count}&". See Data findings."',
        )
        return block

    @staticmethod
    def finding_count(findings: Block) -> str:
        """A formula for the number of findings."""
        return findings.count

    @property
    def rates(self) -> Block:
        """The risk-free return of every period."""
        return self.markets.rates

    @property
    def holdings(self) -> str:
        """The name of the holdings in use."""
        return str(self.ledger.holdings)

    @property
    def weights(self) -> Block:
        """Today's positions."""
        return self.ledger.weights

    @property
    def portfolio(self) -> Block:
        """The portfolio's actual returns."""
        return self.ledger.actual

    def portfolio_call(self, holdings: object) -> Call:
        """The actual returns of any holdings."""
        return call("FOF_RETURNS", self.returns, holdings, *self.ledger.terms)

    def pick(self, name: str, table: Block | str, series: str) -> Block:
        """The series of a table that a setting names."""
        rows = self.book.names[str(table)].height
        return self.workings.series(
            name, f"{name.capitalize()} returns", call("RISK_SELECT", table, series), rows, 2
        )

    @cached_property
    def held(self) -> Block:
        """The records of the funds in the holdings, with their gaps filled."""
        formula = self.ledger.history_call("life")
        return self.workings.series("held", "Each fund's own record", formula, self.rows, self.fund_room + 1)

    @cached_property
    def held_as_reported(self) -> Block:
        """The returns of the funds in the holdings, gaps and all."""
        formula, size = call("FOF_FUNDS", self.returns, self.holdings), (self.rows, self.fund_room + 1)
        return self.workings.series("reported", "Funds held, as reported", formula, *size)

    @cached_property
    def style_names(self) -> list[Cell]:
        """The factors for style analysis: the user's, else a few that are not collinear, cash first."""
        if chosen := self.given.tables.get("style_factors"):
            return [row[0] for row in chosen[1:]]
        return self.markets.style_names(STYLE_FACTORS)

    @property
    def style_room(self) -> int:
        """How many style factors there is room for."""
        return max(len(self.style_names), STYLE_FACTORS)

    @cached_property
    def style_factors(self) -> Block:
        """The returns of the factors picked for style analysis."""
        guide = "The factors for style analysis. Keep cash among them, and avoid factors that move alike."
        columns = (Column("factor", validation=one_of("=factor_names"), names=True),)
        default = rows_under(columns, [{"factor": name} for name in self.style_names])
        spare = self.style_room - len(self.style_names)
        sheet = self.inputs.sheet("Style factors", guide)
        names = self.inputs.table(sheet, "style_factors", "Factors", columns, default, spare)
        self.book.summary.append(
            f"Style factors: {', '.join(map(label, self.style_names))}. "
            "Choose others on the Style factors sheet, or with report --style-factors."
        )
        rows = self.book.names["factors"].height
        formula = call("RISK_SELECT", "factors", names.body)
        block = self.workings.series(
            "style_factors", "Style factors", formula, rows, self.style_room + 1, sheet="Market series"
        )
        self.checks.add(
            "The factors are up to date",
            self.factors_are_behind,
            '"The factors end before the funds do: add their latest periods."',
        )
        return block

    @property
    def factors_are_behind(self) -> str:
        """A formula for whether the factors end before the funds do."""
        latest = f"MAX({self.book.names['factors'].column(0)})"
        # A month may be dated on any of its days.
        return f"{_month('as_of')}>{_month(latest)}" if self.funds.frequency.months else f"as_of>{latest}"

    @cached_property
    def forecast_factors(self) -> Block:
        """The style factors as the f- models take them: all as total returns."""
        formula, rows = self.markets.totals_call(self.style_factors), self.book.names["factors"].height
        return self.workings.series(
            "style_totals",
            "Style factors as total returns",
            formula,
            rows,
            self.style_room + 1,
            sheet="Market series",
        )


def _month(day: str) -> str:
    return f"YEAR({day})*12+MONTH({day})"
