"""The portfolio as the subject of a page: its record, and today's weights."""

from functools import cached_property

from analytics.forecasts.models import DEFAULT_WINDOW
from udfs.functions.portfolio.published import KEPT_PERIODS
from workbooks.sheets.parser import quoted
from workbooks.sheets.styles import PERCENT
from workbooks.templates.frame.blocks import OMITTED, Block, Call, call, either, first_reason
from workbooks.templates.frame.holdings import BEFORE_FEES, HAS_NAV
from workbooks.templates.frame.model import Model
from workbooks.templates.frame.phrases import number, only_if, percent, say
from workbooks.templates.frame.record import Record
from workbooks.templates.frame.sentences import Sentences
from workbooks.templates.pages.subject import Subject

BACKTEST_BASIS = (
    '"Each forecast is for the weights then held, and is set against their next return. A period is not '
    'counted if over 5% of the book has not reported."'
)


def record_of(model: Model) -> Subject:
    """What the portfolio has returned."""
    ledger = model.ledger
    name = '"the portfolio, "&' + ledger.record_word(BEFORE_FEES, f"pro forma, {BEFORE_FEES}", "official")
    return Subject(model, ledger.record, name, ledger.record, model.markets.benchmark(), ledger.record_basis)


def unbroken_pro_forma(model: Model) -> Subject:
    """Today's weights, for a page that needs every period."""
    ledger, returns = model.ledger, model.ledger.unbroken_pro_forma
    basis = f"{ledger.pro_forma_basis}&{ledger.bridged(returns, ledger.figure('pro forma periods'))}"
    return Subject(model, returns, '"the portfolio, pro forma"', returns, basis=basis)


class BookForecasts:
    """The calls that forecast for the weights held: today's, and those of each past date."""

    def __init__(self, model: Model) -> None:
        self._ledger, self._level = model.ledger, model.setting("level")
        self._model = model.setting("var_model")
        self._window = model.setting("var_window", float(max(DEFAULT_WINDOW, model.funds.periods_per_year)))
        self._style = model.forecast_factors if model.has_factors else OMITTED

    @property
    def choices(self) -> tuple[object, ...]:
        """The model, the window and the style factors."""
        return self._model, self._window, self._style

    def call(self, function: str, *after: object) -> Call:
        """FOF_FORECAST, or a function with its arguments."""
        return self._ledger.forecast_call(
            function, (self._level, self._model, self._window), self._style, *after
        )

    def league(self, view: str) -> Call:
        """FOF_COMPARE."""
        return self._ledger.forecast_call(
            "FOF_COMPARE", (self._level, self._window), self._style, quoted(view)
        )


class Today(Subject):
    """Today's weights: their pro forma returns, their forecast and its record. Places the Record sheet."""

    def __init__(self, model: Model) -> None:
        returns = model.ledger.pro_forma
        super().__init__(
            model, returns, '"the portfolio, pro forma"', returns, basis=model.ledger.pro_forma_basis
        )
        self.calls, self.past = BookForecasts(model), Record(model, model.ledger.holdings)

    @cached_property
    def forecast(self) -> Block:
        """The next period's VaR and ES, in percent and in money."""
        formula = self.calls.call("FOF_FORECAST")
        return self.model.workings.table("forecast", "Forecast for today's weights", formula, 11, 2)

    @cached_property
    def change(self) -> Block:
        """The forecast at the last update, or else a period ago, and why it has moved."""
        formula = self.calls.call("FOF_CHANGE", f'IF({self.past.last}=0,"",{self.past.last})')
        return self.model.workings.table("var_change", "Why the VaR changed", formula, 11, 2)

    def before(self, figure: str) -> str:
        """A formula for a headline figure at that date: as it was shown then, if that is on record."""
        worked_out = self.change.statistic(f"{figure} before").first
        return f"IF({self.past.last}=0,{worked_out},{self.past.then(figure, absent=worked_out)})"

    @property
    def var_sentence(self) -> str:
        """A formula for the VaR in words."""
        amount = say(
            ", or {amount}", amount=self.model.ledger.in_money(self.forecast.statistic("var amount").first)
        )
        return say(
            f"One {self.model.period} in {{odds}}, today's holdings may lose more than {{var}}{{amount}}.",
            odds=number("1/(1-level)"),
            var=percent(self.forecast.statistic("var").first),
            amount=amount,
        )

    def _on_limits(self, function: str) -> Call:
        model, ledger = self.model, self.model.ledger
        factor_model = ("model_settings", model.markets.kinds) if model.has_factors else ()
        rest = ledger.factors, "level", ledger.rebalancing, ledger.cash, *self.calls.choices, *factor_model
        real, placeholders = (
            call(function, model.returns, ledger.holdings, "weight_limits", terms, *rest)
            for terms in ("liquidity_terms", OMITTED)
        )
        return either(f'{model.setting("terms_confirmed")}="yes"', real, placeholders)

    @cached_property
    def limits(self) -> Block:
        """Each limit beside today's figure. Needs the Mandate and Terms sheets."""
        rows = self.model.book.names["weight_limits"].height
        return self.model.workings.table("limits", "Limits", self._on_limits("FOF_LIMITS"), rows, 9)

    @cached_property
    def breaches(self) -> Block:
        """Each breach's first date and its cause."""
        formula = self._on_limits("FOF_BREACHES").unless(f'{self.limits.status}<>""', '""')
        rows = self.model.book.names["weight_limits"].height
        return self.model.workings.table("breaches", "Breaches", formula, rows, 4)

    def published(self, view: str, *after: object) -> Call:
        """A view of what is on record, beside today's headline returns."""
        headline = self.model.ledger.headline
        formula = call("RISK_PUBLISHED", "past_figures", "as_of", quoted(view), headline, *after)
        return formula.unless(f'{headline.area.cell(0, 0)}=""', '""')

    @cached_property
    def restated(self) -> Block:
        """The published returns that have changed since."""
        formula, numbers = self.published("restated"), {"change": PERCENT}
        return self.model.workings.table("restated", "Restatements", formula, KEPT_PERIODS + 1, 5, numbers)

    @cached_property
    def restated_words(self) -> str:
        """A formula for what has been restated since the last pack."""
        words = Sentences.of(self.model.workings, self.restated, "restated")
        was_official = self.past.then("official", absent="0")
        basis = only_if(
            f"AND({HAS_NAV},{was_official}=0)", f'" The last pack\'s returns were {BEFORE_FEES}."'
        )
        found = f'IF({words.first}="","No published return has changed.",{words.all}&{basis})'
        return first_reason([self.restated], found)

    @property
    def unmeasured_limits(self) -> str:
        """A formula for whether any limit could not be measured."""
        lacking = f'SUMPRODUCT(({self.limits.area.body.column(0)}<>"")*({self.limits.cells("status")}=""))>0'
        return f'IF({self.limits.status}<>"",TRUE,{lacking})'

    @cached_property
    def watch(self) -> Block:
        """The funds to watch."""
        model = self.model
        formula = model.ledger.forecast_call(
            "FOF_WATCH", (), *([model.markets.kinds] if model.has_factors else [])
        )
        return model.workings.table("watch", "Watch list", formula, model.fund_room + 1, 5)

    def rolling_call(self) -> Call:
        """That forecast as it was made before each past period."""
        return self.calls.call("FOF_BACKTEST")
