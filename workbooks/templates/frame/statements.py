"""The ledger's input sheets, and the holdings and the returns that every other formula is given."""

from dataclasses import replace
from datetime import date

import numpy as np

from analytics.errors import RiskError
from analytics.ledger.identity import STATUSES
from analytics.series.names import line_kind
from analytics.series.panel import Panel
from udfs import REGISTRY
from udfs.cells.grid import Cell, Grid, fold, is_blank, label, to_grid
from udfs.tables.holdings import read_holdings
from workbooks.sheets.area import Area
from workbooks.sheets.parser import quoted
from workbooks.sheets.styles import COUNT, DATE, GENERAL, PERCENT, WHOLE, Style
from workbooks.templates.frame.blocks import OMITTED, Block, Call, call, picked
from workbooks.templates.frame.draft import SPARE_FUNDS, Draft
from workbooks.templates.frame.input_sheets import Column, rows_under
from workbooks.templates.frame.settings import between, one_of
from workbooks.templates.inputs import Inputs

__all__: list[str] = []

FUND_COLUMN = Column("fund", validation={**one_of("=fund_names"), "error_type": "warning"}, names=True)
_PRICE = "#,##0.0000"
_STATUS = Column("status", validation={**one_of(STATUSES), "error_type": "warning"})
_HOLDINGS = (
    FUND_COLUMN,
    Column("weight", PERCENT, between(-5, 5)),
    Column("strategy"),
    Column("date", DATE),
    Column("value", COUNT),
    Column("as of", DATE),
    Column("proxy", names=True),
    Column("currency"),
    *(Column(title, COUNT) for title in ("opening value", "subscriptions", "redemptions", "profit")),
    _STATUS,
    Column("continues", names=True),
)
_REGISTER = (
    Column("fund", names=True),
    Column("earlier names", names=True),
    Column("code"),
    Column("strategy"),
    Column("continues", names=True),
    _STATUS,
)
_ESTIMATES = (Column("date", DATE), FUND_COLUMN, Column("return", PERCENT))
_NAV = (
    Column("date", DATE),
    Column("nav", _PRICE),
    Column("return", PERCENT),
    *(Column(title, COUNT) for title in ("net assets", "subscriptions", "redemptions")),
)
_GUIDES = {
    "Holdings": (
        "A row per fund, with its weight or its closing value in money, and rows for cash, other assets and "
        "liabilities. A date repeats the whole book: values, or weights under as of, are statements at that "
        "day's close, and weights under date are targets. A statement may add opening values, flows and "
        "profit. A fund at 0 is a candidate. A proxy stands in before a fund's launch."
    ),
    "Funds": (
        "A row per holding. Fill in only what the statements do not show, or to overrule them: the columns "
        "to the right show what is in use. Separate earlier names with semicolons. A return that is listed "
        "on the far right is the manager's estimate, until another figure is typed over it on Returns."
    ),
    "NAV and rates": (
        "The fund of funds' official NAV per share or its return, with its net assets and its investors' "
        "flows if you have them. Exchange rates convert a class in another currency: title a column with a "
        "pair such as EURUSD, or with a code for units of that currency per euro."
    ),
}
_SPARE_SETS, _SPARE_CURRENCIES = 4, 2
# The lines of a statement that are no funds, for which each further statement needs room.
_OTHER_LINES = 3


class Holders:
    """The funds of some inputs under their present names, as far as the holdings can be read.

    A sheet says why they cannot be, so nothing is refused here.
    """

    def __init__(self, inputs: Inputs) -> None:
        self.names: list[str] = []
        self._present: dict[str, str] = {}
        self.table: Grid = inputs.holdings or [[]]
        """The holdings with the register and the investors' flows joined in."""
        tables = (inputs.tables.get(name) for name in ("fund_register", "nav"))
        try:
            if inputs.holdings:
                self.table = to_grid(REGISTRY["LEDGER_TABLE"](inputs.holdings, *tables), "Holdings")
                holdings = read_holdings(self.table, "Holdings")
                self.names = [n for n in holdings.names if not line_kind(n) and fold(n) != "total"]
                self._present = holdings.earlier_names
        except RiskError:
            pass

    def present(self, name: Cell) -> Cell:
        """The name that a fund has now."""
        return self._present.get(fold(label(name)), name)

    def among(self, returns: Panel) -> list[str]:
        """The funds of the returns, and then those that are only in the holdings."""
        found: dict[str, str] = {}
        for name in map(label, map(self.present, (*returns.names, *self.names))):
            found.setdefault(fold(name), name)
        return list(found.values())

    def followed(self, inputs: Inputs) -> Inputs:
        """With the funds that were picked on Settings and on Trial under their present names."""
        if inputs.settings.get("end_date"):
            # At an earlier date a fund still has its earlier name.
            return inputs
        picks = ("chosen_fund", "tested_fund")
        settings = {
            key: self.present(cell) if key in picks else cell for key, cell in inputs.settings.items()
        }
        tables = dict(inputs.tables)
        if trial := tables.get("trial_weights"):
            # A fund may have a row under each of its names, and one without a weight says nothing.
            known = [name for name, *_ in trial]
            tables["trial_weights"] = [
                [self.present(name), *rest]
                for name, *rest in trial
                if not (is_blank(rest) and self.present(name) != name and self.present(name) in known)
            ]
        return replace(inputs, settings=settings, tables=tables)

    def further_periods(self, returns: Panel, nav: Grid | None) -> int:
        """How many periods the statements and the NAV reach beyond the returns, at either end."""
        rows = (*self.table, *(nav or ()))
        days = [cell for row in rows for cell in row if isinstance(cell, date)]
        if not days or returns.dates is None or not (nav or _filled(self.table, "profit", "opening value")):
            return 0
        periods = returns.frequency.periods(np.array(days, dtype="datetime64[D]"))
        return int(max(returns.periods[0] - periods.min(), 0) + max(periods.max() - returns.periods[-1], 0))


def _filled(table: Grid, *titles: str) -> int:
    """How many rows have something under any of some titles."""
    places = [place for place, title in enumerate(table[0]) if title in titles]
    return sum(not is_blank(row[place] for place in places) for row in table[1:])


def keep_estimates(draft: Draft) -> None:
    """A template without a portfolio still says which returns are estimates, and keeps that for an update."""
    if not draft.given.tables.get("return_estimates"):
        return
    guide = "Each of these is its manager's estimate. If you type the final figure on Returns, clear its row."
    sheet = draft.inputs.sheet("Estimated returns", guide)
    area = draft.inputs.table(
        sheet, "return_estimates", "Managers' estimates", _ESTIMATES, rows_under(_ESTIMATES), draft.fund_room
    )
    count = f"COUNT({area.body.column(0)})"
    words = f'"Returns that are estimates, as listed on Estimated returns: "&{count}&"."'
    draft.checks.add("Every return is final", f"{count}>0", words)


class Statements:
    """Places the sheets Holdings, Funds, and NAV and rates.

    ``reported`` has the returns as they were given, up to the as-of date. ``returns`` has them settled with
    the statements, from the start date on.
    """

    def __init__(self, draft: Draft, holders: Holders) -> None:
        self._draft, self._workings = draft, draft.workings
        self._sentences: dict[str, Area] = {}
        given = self._place_holdings()
        register = self._place_register(holders)
        self._place_nav_and_rates()
        _, end = draft.setting("start_date"), draft.setting("end_date")
        self.reported = self._by_fund(
            "as_given", "Returns as given", call("RISK_PERIOD", "returns", OMITTED, end)
        )
        last = f'IF({end}="","",MAX({end},{self.reported.area.column(0)}))'
        formula = call("LEDGER_TABLE", "holdings", "fund_register", "nav", draft.setting("currency"), last)
        # The register and the NAV each add rows, and so may what is typed into their spare cells.
        added = (
            max(len(holders.table) - len(draft.given.holdings or ()), 0) + register.height + draft.spare_rows
        )
        numbers = {column.title: column.number for column in _HOLDINGS}
        self.holdings = self._workings.series(
            "holdings",
            "Holdings to the as-of date",
            formula,
            given.height + added,
            given.width,
            numbers,
            "Period",
        )
        self.returns = draft.in_period(self._settled("returns"))
        self.sources = self._by_fund("sources", "Where each return comes from", self._settled("source"))
        self._notes = self._workings.table(
            "settled", "How the returns were settled", self._settled("notes"), 6, 2, {"": WHOLE}
        )
        self._show_register(register)
        self._place_estimates()

    def note(self, label: str) -> str:
        """A formula for a row of the notes on how the returns were settled."""
        return self._notes.statistic(label).first

    def notes(self, *topics: str) -> str:
        """A formula for the sentences on some topics, each after a space."""
        for topic in topics:
            if topic not in self._sentences:
                note = self.note(f"{topic} note")
                self._sentences[topic] = self._workings.line(f"On {topic}", f'IF({note}="",""," "&{note})')
        return "&".join(str(self._sentences[topic]) for topic in topics)

    def _settled(self, view: str) -> Call:
        given = self.reported, self.holdings, "exchange_rates", "return_estimates"
        return call("SETTLED_RETURNS", *given, quoted(view))

    def _by_fund(self, name: str, title: str, formula: Call) -> Block:
        draft = self._draft
        return self._workings.series(name, title, formula, draft.rows, draft.fund_room + 1, sheet="Period")

    def _table(
        self, sheet: str, name: str, title: str, columns: tuple[Column, ...], rows: Grid, spare: int
    ) -> Area:
        inputs = self._draft.inputs
        return inputs.table(inputs.sheet(sheet, _GUIDES[sheet]), name, title, columns, rows, spare)

    def _place_holdings(self) -> Area:
        draft, names = self._draft, self._draft.funds.names
        equal = rows_under(_HOLDINGS, [{"fund": name, "weight": 1 / len(names)} for name in names])
        given = draft.given.holdings or equal
        if _filled(given, "date", "as of"):
            spare = _SPARE_SETS * (draft.fund_room + _OTHER_LINES)
        else:
            spare = max(SPARE_FUNDS, draft.fund_room - len(given) + 1)
        return self._table("Holdings", "holdings", "Holdings", _HOLDINGS, given, spare)

    def _place_register(self, holders: Holders) -> Area:
        """The user's rows, and then the bare name of each other holding."""
        draft = self._draft
        said = draft.given.tables.get("fund_register") or rows_under(_REGISTER)
        known = {fold(label(holders.present(row[0]))) for row in said[1:]}
        others = [name for name in holders.names or draft.funds.names if fold(name) not in known]
        area = self._table(
            "Funds", "fund_register", "What you say", _REGISTER, said, len(others) + SPARE_FUNDS
        )
        draft.book.sheets[area.sheet].write_rows(area.part(len(said), 0), [[name] for name in others])
        return area

    def _show_register(self, register: Area) -> None:
        draft, sheet = self._draft, self._draft.book.sheets[register.sheet]
        formula = call("LEDGER_FUNDS", self.holdings, register.body.column(0))
        block = self._workings.table("register", "The funds", formula, register.height, 5, {"": GENERAL})
        titles = ("present name", "earlier names", "strategy", "continues", "status")
        area = draft.inputs.beside(sheet, "What is in use", register.height, len(titles))
        for place, title in enumerate(titles):
            sheet.write(area.cell(0, place), title, Style("label header"))
            sheet.widths[area.left + place] = 18 if title in ("strategy", "status") else draft.name_width
            for row in range(1, area.height):
                sheet.formula(area.cell(row, place), picked(block.area.cell(row, place)), Style("label"))

    def _place_estimates(self) -> None:
        spare = self._draft.fund_room
        self._table(
            "Funds", "return_estimates", "Managers' estimates", _ESTIMATES, rows_under(_ESTIMATES), spare
        )

    def _place_nav_and_rates(self) -> None:
        draft = self._draft
        nav = self._table("NAV and rates", "nav", "Official NAV", _NAV, rows_under(_NAV), draft.spare_rows)
        rates = draft.given.tables.get("exchange_rates") or [["date"]]
        size = len(rates) + draft.spare_rows, len(rates[0]) + _SPARE_CURRENCIES
        draft.inputs.series(
            draft.book.sheets[nav.sheet], "exchange_rates", "Exchange rates", rates, *size, _PRICE
        )
