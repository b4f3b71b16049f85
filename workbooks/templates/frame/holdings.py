"""The book in a workbook: the positions, history and returns that follow from its holdings."""

from functools import cached_property

from workbooks.sheets.area import Area
from workbooks.sheets.native import rows_of
from workbooks.sheets.parser import quoted
from workbooks.sheets.styles import AMOUNT, COUNT, DATE, GENERAL, MONEY, SHARE, WHOLE
from workbooks.templates.frame.blocks import OMITTED, Block, Call, call, either
from workbooks.templates.frame.draft import Draft
from workbooks.templates.frame.page import Page
from workbooks.templates.frame.phrases import counted, number, only_if, say
from workbooks.templates.frame.sentences import Sentences
from workbooks.templates.frame.statements import FUND_COLUMN as FUND_COLUMN
from workbooks.templates.frame.statements import Holders, Statements
from workbooks.templates.frame.top import Choice, Top

BEFORE_FEES = "before the fund's own fees"
HAS_NAV = "nav_in_use"
"""The name of the cell that says whether the NAV gives any return, so that the headline is official."""
BREAK = "Break: "
"""How the red check on the statements starts."""
_SPARE_BREAKS = 60
# An actual record shorter than this gives way to the pro forma one, where that is longer.
_SHORT_RECORD = 12
# A book worth less than this is kept in thousands or millions, and its VaR needs decimals.
_LEAST_WHOLE_MONEY = 10_000
_STATUS_NUMBERS = {
    **dict.fromkeys(("funds held", "actual periods", "pro forma periods"), COUNT),
    **dict.fromkeys(("actual from", "pro forma from"), DATE),
    "value": AMOUNT,
    "profit": AMOUNT,
    "cash": SHARE,
    "other": SHARE,
    "positions": GENERAL,
}


class Ledger:
    """``terms`` are the arguments after the holdings that most of the book's functions take."""

    def __init__(self, draft: Draft, cash: Block, statements: Statements | None = None) -> None:
        self._draft, self._workings = draft, draft.workings
        self.statements = statements or Statements(draft, Holders(draft.given))
        self.holdings = self.statements.holdings
        self.rebalancing, self.cash = draft.setting("rebalancing"), cash
        self.factors = "factors" if draft.has_factors else OMITTED
        self.terms = self.rebalancing, self.cash, self.factors
        self.weights = self._workings.table(
            "weights",
            "Today's positions",
            self.call("FOF_WEIGHTS"),
            draft.fund_room + 3,
            9,
            {"value": AMOUNT},
        )
        self.status = self._workings.table(
            "status", "The book", self.call("FOF_STATUS"), 22, 2, _STATUS_NUMBERS
        )
        self._add_checks()
        self.official = self._place_official()
        """The latest headline return, and what it rests on."""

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
        for title, topic in (
            ("No manager's estimate is in use", "estimates"),
            ("Every class is in the book's currency", "currency"),
            ("Every latest return is the manager's", "statement"),
        ):
            note = self.statements.note(f"{topic} note")
            draft.checks.add(title, f'{note}<>""', note)
        unheld = f'SUMPRODUCT((present_names<>"")*1)-COUNT({self.weights.cells("observations")})'
        message = f'"Funds on Returns that are not on Holdings, and so are candidates: "&({unheld})&"."'
        draft.checks.add(
            "Every fund is in the holdings", f'AND({self.weights.status}="",{unheld}>0)', message
        )

    @cached_property
    def breaks(self) -> Block:
        """Where the statements disagree with themselves, with the managers' returns or with the NAV."""
        given = self.statements.reported, self.holdings, "nav", "exchange_rates"
        formula = call("FOF_RECONCILE", *given, self._draft.setting("tolerance"), "return_estimates")
        rows = self._workings.room(formula, _SPARE_BREAKS + 4 * self._draft.fund_room)
        numbers = {**dict.fromkeys(("statement", "expected", "amount"), MONEY), "check": GENERAL}
        return self._workings.series("breaks", "Breaks", formula, rows, 7, numbers)

    @cached_property
    def break_words(self) -> Sentences:
        """The latest breaks."""
        return Sentences.of(self._workings, self.breaks, "breaks")

    @cached_property
    def agreement(self) -> str:
        """A formula for what it means that there is no break."""
        flows = "+".join(f"COUNT({self.holdings.cells(title)})" for title in ("profit", "opening value"))
        nothing = (
            '"The holdings give no profits or opening values, so the returns cannot be checked against them."'
        )
        sound = f'"The statements have no break. "&{self.figure("positions")}&"."'
        return str(self._workings.line("If there is no break", f"IF({flows}>0,{sound},{nothing})"))

    def check_breaks(self) -> None:
        """Add the red check. It comes last, so that a standing break hides no other problem."""
        breaks = self.breaks
        self._draft.require("The statements can be reconciled", breaks)
        more = only_if(f"{breaks.count}>1", f'" Breaks in all: "&{breaks.count}&"."')
        words = f'"{BREAK}"&{self.break_words.first}&{more}'
        self._draft.checks.add("The statements have no break", f"{breaks.count}>0", words, serious=True)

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
            "by_weight", self.weights, self._draft.fund_room + 2, Choice("weight", "absolute"), 1
        )

    @property
    def official_note(self) -> str:
        """A formula for a sentence, after a space, on the official returns that are estimates."""
        note = self.official.statistic("note").first
        return f'IF({note}="",""," "&{note})'

    def contributions(self, by: str) -> Block:
        """What each fund or strategy added to the holdings' return."""
        formula = self.call("FOF_CONTRIBUTION", (quoted(by),)).unless(
            f"{self.figure('actual periods')}=0", '""'
        )
        return self._workings.table(
            f"by_{by}", f"Contribution by {by}", formula, self._draft.fund_room + 3, 8
        )

    @cached_property
    def by_fund(self) -> Block:
        """Those of the funds."""
        return self.contributions("fund")

    @cached_property
    def movers(self) -> str:
        """A formula for a sentence on the funds that made and lost the most."""
        return Sentences.of(self._workings, self.by_fund, "contributions", 1).first

    def in_money(self, figure: object) -> str:
        """A formula for an amount within a sentence."""
        return number(figure, 2 * (self.money == MONEY))

    def place_history(self) -> Block:
        """The completed history, on a sheet of its own."""
        guide = (
            "What each fund returned, or would have. Amber cells are best estimates from the funds held, the "
            "factors and any proxy, whose errors are on Estimates, or the managers' own estimates. Period "
            "has the source of every other return."
        )
        area = self._draft.own_sheet("History", guide)
        day, title = area.body.anchor(fixed_column=True), area.cell(0, 1).anchor(fixed_row=True)
        source = self._draft.looked_up(self.statements.sources, day, title)
        sheet = self._draft.book.sheets[area.sheet]
        sheet.mark(area.part(1, 1), f'IFERROR({source}="estimate",FALSE)', "caution")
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
        """A formula for whether there are official returns, or enough actual ones, to describe."""
        enough = f"{self.figure('actual periods')}>=MIN({_SHORT_RECORD},{self.figure('pro forma periods')})"
        return f"OR({HAS_NAV},{enough})"

    def _official(self, view: str) -> Call:
        return call("FOF_OFFICIAL", self._draft.returns, self.holdings, "nav", *self.terms, quoted(view))

    def _unless_unborn(self, formula: Call) -> Call:
        return formula.unless(f"AND(COUNT(nav)=0,{self.figure('actual periods')}=0)", '""')

    @cached_property
    def _headline_call(self) -> Call:
        # The NAV may begin before the start date.
        own = self._official("returns")
        return call("RISK_PERIOD", own.formula, "start_date").after(own)

    @cached_property
    def headline(self) -> Block:
        """The official returns, or without a NAV the unbroken actual ones."""
        return self._series("headline", "Headline returns", self._unless_unborn(self._headline_call))

    def _place_official(self) -> Block:
        formula, numbers = self._unless_unborn(self._official("status")), {"estimated periods": WHOLE}
        block = self._workings.table("official", "The headline return", formula, 6, 2, numbers)
        basis, note = (block.statistic(label).first for label in ("basis", "note"))
        in_use = self._workings.line("The NAV is in use", f'OR({basis}="official",{basis}="estimated")')
        self._draft.book.define(HAS_NAV, in_use)
        checks, failing = self._draft.checks, f'AND(COUNT(nav)>0,{block.status}<>"")'
        checks.add("The NAV can be read", failing, str(block.status), serious=True)
        checks.add("Every return is official", f'{note}<>""', note)
        # A month may be dated on any of its days.
        latest, slack = self._draft.book.names["nav"].column(0), 27 * bool(self._draft.funds.frequency.months)
        ahead = f'AND(end_date="",MAX({latest})>{self.figure("as of")}+{slack})'
        words = '"The latest NAV is not used yet: its period needs a statement or the funds\' returns."'
        checks.add("The latest NAV is used", ahead, words)
        return block

    @cached_property
    def basis(self) -> Area:
        """The cell that says what the latest headline return is: official, estimated or actual."""
        guessed = f"OR({self.figure('late share')}>0,{self.statements.note('estimated funds')}>0)"
        own = f'IF({self.figure("from statement")}=TRUE,"actual",IF({guessed},"estimated","actual"))'
        formula = f"IF({HAS_NAV},{self.official.statistic('basis').first},{own})"
        return self._workings.line("The latest return is", formula)

    @cached_property
    def last_return(self) -> str:
        """A formula for the latest headline return."""
        formula = f"IF({HAS_NAV},{self.official.statistic('last return').first},{self.figure('last return')})"
        return str(self._workings.line("The latest return", formula))

    @cached_property
    def record(self) -> Block:
        """The headline returns; or the pro forma ones, while the holdings go back less than a year."""
        second = self.call("FOF_PRO_FORMA", after=('"all"',))
        formula = either(f"IFERROR({self.has_record},TRUE)", self._headline_call, second)
        return self._series("record", "The record shown", formula)

    @cached_property
    def _kind(self) -> Area:
        formula = f'IF({HAS_NAV},"official",IF(IFERROR({self.has_record},TRUE),"actual","pro forma"))'
        return self._workings.line("The record shown is", formula)

    def record_word(
        self, actual: str = "Actual", pro_forma: str = "Pro forma", official: str = "Official"
    ) -> str:
        """A formula for what to call the record."""
        others = f'IF({self._kind}="actual",{quoted(actual)},{quoted(pro_forma)})'
        return f'IF({self._kind}="official",{quoted(official)},{others})'

    @cached_property
    def fee_words(self) -> str:
        """A formula for a sentence on which fees the record is after."""
        count, period = self.official.statistic("estimated periods").first, self._draft.period
        some = only_if(
            f"{count}>0", say(", with an estimate for {n}", n=counted(count, period, f"{period}s"))
        )
        formula = (
            f'IF({HAS_NAV},"Returns are official, after all fees"&{some}&".","Returns are {BEFORE_FEES}.")'
        )
        return str(self._workings.line("Which fees the returns are after", formula))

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
        words = f'"Actual: the positions as they were held, {BEFORE_FEES}. Cash earns "&cash_earns&"."&'
        return words + self.notes("holdings", "left out", "late", "actual")

    @property
    def pro_forma_basis(self) -> str:
        """The same for today's weights."""
        words = (
            f'"Pro forma: today\'s weights in every period, {BEFORE_FEES}. "&{self.figure("positions")}&"."&'
        )
        return words + self.notes("holdings", "left out", "late", "pro forma")

    @cached_property
    def record_basis(self) -> str:
        """The same for the record shown."""
        short = f'"The holdings go back less than a year. "&{self.pro_forma_basis}'
        counts = self.figure("actual periods"), self.figure("pro forma periods")
        bridged = self.bridged(self.record, f'IF({self._kind}="actual",{counts[0]},{counts[1]})')
        note, notes = (
            self.official_note,
            self.notes("holdings", "left out", "late", "actual"),
        )
        official = f'"The record is official: by the NAV, after all fees."&{note}&{notes}'
        own = f'IF({self._kind}="actual",{self.actual_basis},{short})&{bridged}'
        return str(self._workings.line("The record rests on", f"IF({HAS_NAV},{official},{own})"))


def state_basis(page: Page, formula: str) -> None:
    """Open a page with what its figures rest on."""
    page.footnote(formula)
