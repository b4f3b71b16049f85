"""A fund of funds through its factor model: exposures, risk, contributions and distribution."""

import numpy as np

from analytics.distributions.moments import excess_kurtosis, skewness
from analytics.performance.ratios import omega_ratio, or_nan, sortino_ratio
from analytics.portfolio.model.risk_split import fund_volatilities, with_total
from analytics.portfolio.monte_carlo.density import compare_densities
from analytics.portfolio.monte_carlo.simulation import monte_carlo_errors
from analytics.portfolio.portfolio import Portfolio
from udfs.arguments import Level
from udfs.portfolio.declaring import portfolio_function
from udfs.portfolio.model_notes import fund_notes, portfolio_note
from udfs.registry import Example
from udfs.results import Table, column_table, portfolio_table

# With fewer draws beyond the VaR than this, its standard error is itself unreliable.
_TAIL_DRAWS = 20


@portfolio_function(
    "returns factors holdings | settings rebalance risk_free kinds",
    Example("FOF_EXPOSURES(funds, factors, holdings)", 0.101748, cell=(10, 7)),
)
def FOF_EXPOSURES(portfolio: Portfolio) -> Table:
    """Each fund's betas on the factors that describe it, and the portfolio's: their sum by weight.

    A row per fund in the order of the holdings, then `portfolio`. A column per factor given, with 0 where
    the factor is not one of the fund's, then `alpha` (over cash, if cash is among the factors) and
    `specific volatility` (per period), `r squared` (for the portfolio, the factors' share of variance),
    `observations`, `weight` and `note`.

    A fund is regressed on the factors that the settings name for it, its strategy or the portfolio. With
    none named it has betas on all, shrunk towards 0 and summed over any lag; FOF_FAMILIES groups them. The
    setting method = stepwise picks a few instead, as FACTOR_SCREEN does. Cash is never a factor.
    Returns that a fund lacks in its window come from the completed history of FOF_HISTORY, and do not count
    among its observations. The note says so.
    """
    fitted, risk = portfolio.fitted, portfolio.risk
    extras = ["alpha", "specific volatility", "r squared", "observations", "weight", "note"]
    rows: Table = [["fund", *portfolio.market.factor_names, *extras]]
    for place, (fund, note) in enumerate(zip(fitted.funds.series(), fund_notes(portfolio), strict=True)):
        fit = fitted.model.fits[place]
        figures = fitted.alphas[place], np.sqrt(fit.specific_variance), fit.r_squared
        rows.append(
            [fund.name, *fit.betas, *figures, fund.take(fit.rows).counts[0], risk.weights[place], note]
        )
    figures = risk.weights @ fitted.alphas, np.sqrt(risk.specific_variance), risk.factor_share
    return [
        *rows,
        ["portfolio", *risk.exposures, *figures, None, risk.weights.sum(), portfolio_note(portfolio)],
    ]


@portfolio_function(
    "returns factors holdings | settings level rebalance risk_free weights kinds",
    Example("FOF_RISK(funds, factors, holdings)", 0.010487, cell=(2, 2)),
)
def FOF_RISK(portfolio: Portfolio, level: Level = 0.95) -> Table:
    """The risk of a fund of funds in the next period, from its factor model and a Monte Carlo simulation that
    keeps each factor's own fat tails.

    A statistics table with the column `portfolio`. All figures are per period, and losses are positive:
    `volatility`, `factor volatility`, `specific volatility`, `factor share` (of variance), `var`, `es`,
    `sortino` and `omega` (from a threshold of 0), `mean`, `skewness` and `excess kurtosis`.

    To judge them: `realised volatility` is the pro forma volatility of today's weights over the window, and
    `long-run volatility` over the whole history. `var std error` and `es std error` are the Monte Carlo
    errors of `draws` draws. Then come `as of` and `note`, and
    `var amount` and `es amount` where the holdings give money.
    """
    fitted, risk, draws = portfolio.fitted, portfolio.risk, portfolio.simulation.distribution
    realised, (var_error, es_error) = (
        portfolio.realised_volatility(fitted.window),
        monte_carlo_errors(draws, level),
    )
    few = (
        "Too few draws for this level: raise draws in settings."
        if fitted.draws * (1 - level) < _TAIL_DRAWS
        else ""
    )
    figures = {
        "volatility": risk.volatility,
        "factor volatility": np.sqrt(risk.factor_variance),
        "specific volatility": np.sqrt(risk.specific_variance),
        "factor share": risk.factor_share,
        "var": draws.value_at_risk(level),
        "es": draws.expected_shortfall(level),
        "sortino": or_nan(lambda: sortino_ratio(draws.ordered)),
        "omega": or_nan(lambda: omega_ratio(draws.ordered)),
        "mean": risk.mean,
        "skewness": float(skewness(draws.ordered)),
        "excess kurtosis": float(excess_kurtosis(draws.ordered)) if risk.volatility else None,
        "realised volatility": realised,
        "long-run volatility": portfolio.realised_volatility(),
        "var std error": var_error,
        "es std error": es_error,
        "draws": fitted.draws,
        "as of": portfolio.funds.labels()[-1],
        "note": portfolio_note(portfolio, realised, few),
        "var amount": draws.value_at_risk(level) * portfolio.value,
        "es amount": draws.expected_shortfall(level) * portfolio.value,
    }
    return portfolio_table(figures)


@portfolio_function(
    "returns factors holdings | settings level rebalance risk_free kinds",
    Example("FOF_FUND_RISK(funds, factors, holdings)", 0.00293914, cell=(2, 4)),
)
def FOF_FUND_RISK(portfolio: Portfolio, level: Level = 0.95) -> Table:
    """Which funds the portfolio's risk comes from. Contributions add up to the volatility and the expected
    shortfall of FOF_RISK, and a negative one diversifies.

    A row per fund in the order of the holdings, then `total`, with `weight`, `marginal volatility` (the
    change in volatility per unit of weight added from cash), `volatility contribution`, `es contribution`,
    `share of factor risk`, `share of volatility`, `own volatility` (of the fund alone), `strategy` and
    `note`. Volatilities and losses are per period.
    """
    model, risk = portfolio.fitted.model, portfolio.risk
    return column_table(
        {
            "fund": [*portfolio.funds.names, "total"],
            "weight": with_total(risk.weights),
            "marginal volatility": [*risk.fund_marginals, None],
            "volatility contribution": with_total(risk.fund_contributions),
            "es contribution": with_total(portfolio.shortfalls(level)),
            "share of factor risk": with_total(risk.fund_shares),
            "share of volatility": with_total(risk.fund_contributions / (risk.volatility or np.nan)),
            "own volatility": [*fund_volatilities(model), risk.volatility],
            "strategy": [*portfolio.holdings.strategies, None],
            "note": [*fund_notes(portfolio), portfolio_note(portfolio)],
        }
    )


@portfolio_function(
    "returns factors holdings | settings rebalance risk_free kinds",
    Example("FOF_FACTOR_RISK(funds, factors, holdings)", 0.000948917, cell=(7, 3)),
)
def FOF_FACTOR_RISK(portfolio: Portfolio) -> Table:
    """Which factors the portfolio's risk comes from. With specific risk, the contributions add up to the
    volatility of FOF_RISK, and a negative one diversifies.

    A row per factor given, then `specific` and `total`, with `exposure`, `volatility contribution`, `share of
    factor risk`, `share of volatility`, `marginal volatility` (the change in volatility per unit of
    exposure) and `own volatility` (of the factor alone). Volatilities are per period.
    """
    risk, own = portfolio.risk, np.sqrt(np.diag(portfolio.fitted.model.factor_covariance))
    return column_table(
        {
            "factor": [*portfolio.market.factor_names, "specific", "total"],
            "exposure": [*risk.exposures, None, None],
            "volatility contribution": with_total(risk.factor_contributions),
            "share of factor risk": [*risk.factor_shares, None, risk.factor_shares.sum()],
            "share of volatility": with_total(risk.factor_contributions / (risk.volatility or np.nan)),
            "marginal volatility": [*risk.factor_marginals, None, None],
            "own volatility": [*own, np.sqrt(risk.specific_variance), risk.volatility],
        }
    )


@portfolio_function(
    "returns factors holdings | settings rebalance risk_free kinds",
    Example("FOF_DENSITY(funds, factors, holdings)", 32.4573, cell=(32, 2), tolerance=1e-3),
)
def FOF_DENSITY(portfolio: Portfolio) -> Table:
    """The distribution of the portfolio's next return as the model implies it, beside the pro forma history
    of today's weights and a normal fitted to that history.

    61 rows at even steps of `return`, with the densities `implied`, `historical` and `normal` (probability
    per unit of return), then `implied cumulative`, `historical cumulative` and `normal cumulative`.
    """
    curves = compare_densities(portfolio.simulation.distribution, portfolio.funds_pro_forma)
    names = ("implied", "historical", "normal")
    return column_table(
        {
            "return": curves.centres,
            **dict(zip(names, curves.densities, strict=True)),
            **{f"{name} cumulative": values for name, values in zip(names, curves.cumulative, strict=True)},
        }
    )
