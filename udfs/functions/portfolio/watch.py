"""What needs attention this period: funds to watch, and why the VaR has moved."""

from analytics.forecasts.models import DEFAULT_WINDOW, Model
from analytics.portfolio.monitoring.forecast import Forecaster
from analytics.portfolio.portfolio import Portfolio
from udfs.arguments import Date, Level
from udfs.fits.forecasts import Window
from udfs.notes import LONGEST_TEXT, joined
from udfs.portfolio.declaring import ForecastFactors, portfolio_function
from udfs.registry import Example
from udfs.results import Table, portfolio_table


@portfolio_function(
    "returns holdings | factors rebalance risk_free kinds",
    Example("FOF_WATCH(funds, holdings, factors)", "fund", cell=(1, 1)),
)
def FOF_WATCH(portfolio: Portfolio) -> Table:
    """The funds held that deserve a look this period, the largest first. With none, the header row alone.

    A row per such fund: `weight`, `return` (the latest, if reported), `reasons` and a `note` with the
    figures. The reasons are `late`; `outside forecast` and `outside factors`, for a return beyond the 1% or
    the 99% point of what was expected of it; `deepest drawdown`; and `style shift`, if the factors explain
    what its old betas have missed over the last 12 periods.
    """
    funds, statuses = portfolio.funds, portfolio.track.statuses
    rows: Table = [["fund", "weight", "return", "reasons", "note"]]
    for fund, signs in portfolio.watch().items():
        reasons = {}
        if statuses[fund] in ("late", "stopped"):
            life = funds.select([fund]).trimmed()
            reasons["late"] = f"No return since {life.when(-1)}." if len(life) else "No return yet."
        if band := signs.outside_forecast:
            reasons["outside forecast"] = f"Its record allowed {band.low:.1%} to {band.high:.1%}."
        if band := signs.outside_factors:
            reasons["outside factors"] = f"Its factors allowed {band.low:.1%} to {band.high:.1%}."
        if signs.deepest_drawdown:
            reasons["deepest drawdown"] = f"{signs.deepest_drawdown:.1%} below its peak, the most ever."
        if signs.shift:
            factor = portfolio.market.factor_names[signs.shift[0]]
            reasons["style shift"] = f"Lately {'more' if signs.shift[1] else 'less'} exposed to {factor}."
        if reasons:
            words = ", ".join(reasons), joined(reasons.values(), LONGEST_TEXT)
            rows.append([funds.names[fund], portfolio.weights[fund], funds.values[-1, fund], *words])
    return rows


@portfolio_function(
    "returns holdings | level model window factors rebalance risk_free style_factors since",
    Example("FOF_CHANGE(funds, holdings)", 0.0175271, cell=(2, 2)),
)
def FOF_CHANGE(
    portfolio: Portfolio,
    level: Level = 0.95,
    model: Model = "auto",
    window: Window = DEFAULT_WINDOW,
    style_factors: ForecastFactors | None = None,
    since: Date | None = None,
) -> Table:
    """Why the VaR of FOF_FORECAST has changed since an earlier date: through new returns, or through trades.

    A statistics table with the column `portfolio`. `var before` is the forecast at that date, on the data as
    it now stands. `new returns` is the change had nothing been traded, so it includes drift, and `trades` is
    the rest. They add up to `var`. Then come `since`, and `turnover`, the share of the book that was moved.
    `es before`, `value before`, `var amount before` and `es amount before` are of that date too; the money is
    empty if the holdings do not date it.

    Args:
        model: How to forecast.
        since: The earlier date. Left blank: the period before the latest.
    """
    change = portfolio.change(Forecaster(level, model, window, style_factors), since)
    figures = {
        "var before": change.before.var,
        "new returns": change.new_returns,
        "trades": change.trades,
        "var": change.now.var,
        "since": change.since,
        "turnover": change.turnover,
        "es before": change.before.es,
        "value before": change.value_before,
        "var amount before": change.before.var * change.value_before,
        "es amount before": change.before.es * change.value_before,
    }
    return portfolio_table(figures)
