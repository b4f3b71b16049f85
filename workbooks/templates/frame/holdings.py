"""The book in a workbook: the Holdings sheet, and the positions, history and returns that follow from it."""

from functools import cached_property

from workbooks.sheets.native import rows_of
from workbooks.sheets.parser import quoted
from workbooks.sheets.styles import AMOUNT, COUNT, DATE, GENERAL, MONEY, PERCENT, SHARE
from workbooks.templates.frame.blocks import OMITTED, Block, Call, call, either
from workbooks.templates.frame.draft import SPARE_FUNDS, Draft
from workbooks.templates.frame.input_sheets import Column, rows_under
from workbooks.templates.frame.page import Page
from workbooks.templates.frame.phrases import number
from workbooks.templates.frame.settings import between, one_of
from workbooks.templates.frame.top import Choice, Top

FUND_COLUMN = Column("fund", validation={**one_of("=fund_names"), "error_type": "warning"}, names=True)
_COLUMNS = (
    FUND_COLUMN,
    Column("weight", PERCENT, between(-5, 5)),
    Column("strategy"),
    Column("date", DATE),
    Column("value", COUNT),
    Column("as of", DATE),
    Column("proxy", names=True),
    Column("currency"),
)
_GUIDE = (
    "A row per fund, with its weight or its value in money, and a row Cash. A date repeats the whole book: "
    "values, or weights under as of, are statements at that day's close, and weights under date are targets "
    "from that period on. A fund at 0 is a candidate. A proxy stands in before a fund's launch."
)
_SPARE_SETS = 4
# An actual record shorter than this gives way to the pro forma one, where that is longer.
_SHORT_RECORD = 12
# A book worth less than this is kept in thousands or millions, and its VaR needs decimals.
_LEAST_WHOLE_MONEY = 10_000
_STATUS_NUMBERS = {
    **dict.fromkeys(("funds held", "actual periods", "pro forma periods"), COUNT),
    **dict.fromkeys(("actual from", "pro forma from"), DATE),
    "value": AMOUNT,
    "cash": SHARE,
    "positions": GENERAL,
}


class Ledger:
    """``terms`` are the arguments after the holdings that most of the book's functions take."""

    def __init__(self, draft: Draft, cash: Block) -> None:
        self._draft, self._workings = draft, draft.workings
        self._place_holdings()
        self.holdings = self._in_period()
        self.rebalancing, self.cash = draft.setting("rebalancing"), cash
        self.factors = "factors" if draft.has_factors else OMITTED
        self.terms = self.rebalancing, self.cash, self.factors
        self.weights = self._workings.table(
            "weights",
            "Today's positions",
            self.call("FOF_WEIGHTS"),
            draft.fund_room + 2,
            9,
            {"value": AMOUNT},
        )
        self.status = self._workings.table(
            "status", "The book", self.call("FOF_STATUS"), 19, 2, _STATUS_NUMBERS
        )
        self._add_checks()

    def _place_holdings(self) -> None:
        draft, names = self._draft, self._draft.funds.names
        equal = rows_under(_COLUMNS, [{"fund": name, "weight": 1 / len(names)} for name in names])
        header, *rows = given = draft.given.holdings or equal
        dated = any(
            row[place] for row in rows for place, title in enumerate(header) if title in ("date", "as of")
        )
        spare = _SPARE_SETS * draft.fund_room if dated else max(SPARE_FUNDS, draft.fund_room - len(rows))
        draft.inputs.table(
            draft.inputs.sheet("Holdings", _GUIDE), "holdings", "Holdings", _COLUMNS, given, spare
        )

    def _in_period(self) -> Block:
        """The holdings as they were known at the as-of date."""
        draft, area = self._draft, self._draft.book.names["holdings"]
        days = draft.book.names[str(draft.returns)].column(0)
        end = f'IF(end_date="","",MAX(end_date,{days}))'
        formula = call("RISK_PERIOD", "holdings", OMITTED, end, '"holdings"')
        numbers = {column.title: column.number for column in _COLUMNS}
        return self._workings.series(
            "holdings", "Holdings to the as-of date", formula, area.height, area.width, numbers, "Period"
        )

    def _add_checks(self) -> None:
        draft = self._draft
        draft.require("The returns and holdings can be read", self.weights)
        for title, label in (
            ("The holdings are used as given", "holdings note"),
            ("Every period counts", "left out note"),
            ("Every fund held is up to date", "late note"),
            ("No earlier actual return is estimated", "actual note"),
        ):
            draft.checks.add(title, f'{self.figure(label)}<>""', self.figure(label))
        unheld = f'SUMPRODUCT((fund_names<>"")*1)-COUNT({self.weights.cells("observations")})'
        message = f'"Funds on Returns that are not on Holdings, and so are candidates: "&({unheld})&"."'
        draft.checks.add(
            "Every fund is in the holdings", f'AND({self.weights.status}="",{unheld}>0)', message
        )

    def call(self, function: str, before: tuple[object, ...] = (), after: tuple[object, ...] = ()) -> Call:
        """A function of the book, with arguments of its own on either side of the terms."""
        return call(function, self._draft.returns, self.holdings, *before, *self.terms, *after)

    def forecast_call(self, function: str, before: tuple[object, ...], *after: object) -> Call:
        """The same for the functions that take the factors first."""
        return call(
            function,
            self._draft.returns,
            self.holdings,
            *before,
            self.factors,
            self.rebalancing,
            self.cash,
            *after,
        )

    def history_call(self, view: str) -> Call:
        """A view of the completed history."""
        return call(
            "FOF_HISTORY",
            self._draft.returns,
            self.holdings,
            self.factors,
            quoted(view),
            self.rebalancing,
            self.cash,
        )

    def figure(self, label: str) -> str:
        """A formula for a row of the book's status."""
        return self.status.statistic(label).first

    @cached_property
    def money(self) -> str | None:
        """The number format of the book's money, if the holdings give any."""
        value = self._draft.book.calculation.evaluate(self.figure("value"))
        return None if not isinstance(value, float) else AMOUNT if abs(value) >= _LEAST_WHOLE_MONEY else MONEY

    @cached_property
    def has_strategies(self) -> bool:
        """Whether the funds fall into more than one."""
        cells = self._draft.book.calculation.evaluate(f'IFERROR({self.weights.cells("strategy")},"")')
        return len({cell for [cell] in rows_of(cells)} - {""}) > 1

    @cached_property
    def by_weight(self) -> Top:
        """Every fund in the holdings, the largest first."""
        return self._workings.top(
            "by_weight", self.weights, self._draft.fund_room + 1, Choice("weight", "absolute"), 1
        )

    def in_money(self, figure: object) -> str:
        """A formula for an amount within a sentence."""
        return number(figure, 2 * (self.money == MONEY))

    def place_history(self) -> Block:
        """The completed history, on a sheet of its own."""
        guide = (
            "What each fund returned, or would have. Amber cells are best estimates from the funds held, the "
            "factors and any proxy; Estimates gives their errors. Risk figures add their residuals."
        )
        area = self._draft.own_sheet("History", guide)
        return self._workings.place("history", "Completed history", self.history_call("returns"), area)

    def _series(self, name: str, title: str, formula: Call) -> Block:
        return self._workings.series(name, title, formula, self._draft.rows, 2)

    @cached_property
    def actual(self) -> Block:
        """The returns of the positions as held. A period that is left out is blank."""
        return self._series("portfolio", "Actual returns", self.call("FOF_RETURNS"))

    @cached_property
    def pro_forma(self) -> Block:
        """The same for today's weights in every period."""
        return self._series("pro_forma", "Pro forma returns", self.call("FOF_PRO_FORMA"))

    @cached_property
    def unbroken_pro_forma(self) -> Block:
        """With an estimate in a period that is left out, for a figure that needs every period."""
        return self._series(
            "unbroken", "Pro forma returns, unbroken", self.call("FOF_PRO_FORMA", after=('"all"',))
        )

    @property
    def has_record(self) -> str:
        """A formula for whether there are enough actual returns to describe."""
        return f"{self.figure('actual periods')}>=MIN({_SHORT_RECORD},{self.figure('pro forma periods')})"

    @cached_property
    def record(self) -> Block:
        """The unbroken actual returns; or the pro forma ones, while the holdings go back less than a year."""
        first, second = (self.call(name, after=('"all"',)) for name in ("FOF_RETURNS", "FOF_PRO_FORMA"))
        formula = either(f"IFERROR({self.has_record},TRUE)", first, second)
        return self._series("record", "The record shown", formula)

    def record_word(self, actual: str = "Actual", pro_forma: str = "Pro forma") -> str:
        """A formula for what to call the record."""
        return f"IF(IFERROR({self.has_record},TRUE),{quoted(actual)},{quoted(pro_forma)})"

    def notes(self, *labels: str) -> str:
        """A formula for some of the status's sentences, one after another."""
        return "&".join(
            f'IF({self.figure(f"{label} note")}="",""," "&{self.figure(f"{label} note")})' for label in labels
        )

    def bridged(self, series: Block, periods: str) -> str:
        """A formula for a sentence if an unbroken series has more periods than count."""
        words = " Figures that need every period use an estimate for what is left out between others."
        return f'IFERROR(IF(COUNT({series.area.body.column(1)})>{periods},"{words}",""),"")'

    @property
    def actual_basis(self) -> str:
        """A formula for what the actual returns are, and what they rest on."""
        return '"Actual: the positions as they were held. Cash earns "&cash_earns&"."&' + self.notes(
            "holdings", "left out", "late", "actual"
        )

    @property
    def pro_forma_basis(self) -> str:
        """The same for today's weights."""
        words = f'"Pro forma: today\'s weights in every period. "&{self.figure("positions")}&"."&'
        return words + self.notes("holdings", "left out", "late", "pro forma")

    @property
    def record_basis(self) -> str:
        """The same for the record shown."""
        short = f'"The holdings go back less than a year. "&{self.pro_forma_basis}'
        counts = self.figure("actual periods"), self.figure("pro forma periods")
        bridged = self.bridged(self.record, f"IF({self.has_record},{counts[0]},{counts[1]})")
        return f"IF(IFERROR({self.has_record},TRUE),{self.actual_basis},{short})&{bridged}"


def state_basis(page: Page, formula: str) -> None:
    """Open a page with what its figures rest on."""
    page.footnote(formula)
