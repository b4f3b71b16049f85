"""The portfolio as the subject of a page: its record, and today's weights."""

from functools import cached_property

from analytics.forecasts.models import DEFAULT_WINDOW
from workbooks.sheets.parser import quoted
from workbooks.templates.frame.blocks import OMITTED, Block, Call
from workbooks.templates.frame.model import Model
from workbooks.templates.pages.subject import Subject

BACKTEST_BASIS = (
    '"Each forecast is for the weights then held, and is set against their next return. A period is not '
    'counted if over 5% of the book has not reported."'
)


def record_of(model: Model) -> Subject:
    """What the portfolio has returned."""
    ledger = model.ledger
    name = '"the portfolio, "&' + ledger.record_word("actual", "pro forma")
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
    """Today's weights: their pro forma returns, their forecast, and the record of that forecast."""

    def __init__(self, model: Model) -> None:
        returns = model.ledger.pro_forma
        super().__init__(
            model, returns, '"the portfolio, pro forma"', returns, basis=model.ledger.pro_forma_basis
        )
        self.calls = BookForecasts(model)

    @cached_property
    def forecast(self) -> Block:
        """The next period's VaR and ES, in percent and in money."""
        formula = self.calls.call("FOF_FORECAST")
        return self.model.workings.table("forecast", "Forecast for today's weights", formula, 11, 2)

    def rolling_call(self) -> Call:
        """That forecast as it was made before each past period."""
        return self.calls.call("FOF_BACKTEST")
