# This file is generated from the registry of worksheet functions by: python -m fofrisk._stub
# Where pandas has no stubs, a Series and a DataFrame are both Any, and their overloads look alike.
# mypy: disable-error-code="overload-cannot-match"

from collections.abc import Mapping, Sequence
from typing import Any, Literal, overload

from numpy.typing import NDArray

from analytics.errors import InputError, NumberError, RiskError, TooLittleData
from fofrisk._files import read_returns
from fofrisk._portfolio import Portfolio as _Portfolio
from fofrisk._remarks import details, notes
from fofrisk._types import Column, Data, DataFrame, Day, File, Series
from udfs.version import __version__

__all__ = [
    "InputError",
    "NumberError",
    "Portfolio",
    "RiskError",
    "TooLittleData",
    "__version__",
    "adjusted_sharpe",
    "backfill_test",
    "bekk_fit",
    "berkowitz_test",
    "calendar_returns",
    "cash_returns",
    "christoffersen_test",
    "correlation_table",
    "cov_forecast",
    "crisis_returns",
    "data_changes",
    "data_check",
    "data_clean",
    "details",
    "dm_test",
    "drawdown_table",
    "duration_test",
    "es_test",
    "factor_betas",
    "factor_kinds",
    "factor_returns",
    "factor_rolling",
    "factor_screen",
    "factor_timing",
    "factor_window",
    "fee_contract",
    "fee_contract_grid",
    "fee_flows",
    "fee_fulcrum",
    "fee_layers",
    "fee_projection",
    "fee_schedule",
    "fee_value",
    "fill_gaps",
    "fof_attribution",
    "fof_backtest",
    "fof_breaches",
    "fof_bridge",
    "fof_candidates",
    "fof_change",
    "fof_compare",
    "fof_contribution",
    "fof_density",
    "fof_estimates",
    "fof_exposure_history",
    "fof_exposures",
    "fof_factor_risk",
    "fof_families",
    "fof_forecast",
    "fof_frontier",
    "fof_fund_risk",
    "fof_funds",
    "fof_groups",
    "fof_history",
    "fof_limits",
    "fof_liquidity",
    "fof_official",
    "fof_optimize",
    "fof_past_risk",
    "fof_pro_forma",
    "fof_reconcile",
    "fof_returns",
    "fof_risk",
    "fof_risk_history",
    "fof_status",
    "fof_trades",
    "fof_watch",
    "fof_weights",
    "fof_what_if",
    "garch_fit",
    "gh_cdf",
    "gh_es",
    "gh_fit",
    "gh_qq",
    "gh_quantile",
    "gh_test",
    "gh_var",
    "gross_returns",
    "kupiec_test",
    "ledger_funds",
    "ledger_table",
    "letter_values",
    "liquidity_ladder",
    "max_drawdown",
    "msm_calibrate",
    "msm_compare",
    "msm_fit",
    "msm_moments",
    "msm_regimes",
    "msm_simulate",
    "notes",
    "omega_ratio",
    "pca_backfill",
    "peer_ranks",
    "perf_stats",
    "read_returns",
    "read_workbook",
    "red_flags",
    "return_facts",
    "risk_curve",
    "risk_errors",
    "risk_es",
    "risk_pad",
    "risk_period",
    "risk_published",
    "risk_reason",
    "risk_select",
    "risk_sentences",
    "risk_sort",
    "risk_table",
    "risk_top",
    "risk_var",
    "risk_version",
    "rolling_stats",
    "settled_returns",
    "sharpe_omega",
    "sharpe_ratio",
    "skill_test",
    "sortino_ratio",
    "stress_replay",
    "stress_shock",
    "style_dynamic",
    "style_rolling",
    "style_stats",
    "style_weights",
    "to_currency",
    "to_returns",
    "trailing_returns",
    "unsmooth_returns",
    "var_compare",
    "var_forecast",
    "var_rolling",
    "vol_compare",
    "wealth_curve",
]

class Portfolio(_Portfolio):
    """A fund of funds: its funds' returns, its holdings, and the settings of its figures.

    Each formula FOF_NAME is its method `name`, without the arguments that the portfolio holds. It never
    changes: `as_of` and `with_weights` give another. `fofrisk.notes` says how its inputs were read.
    """

    def attribution(
        self,
        view: Literal["summary", "dates"] = "summary",
    ) -> DataFrame:
        """The portfolio's actual return split into what each factor gave, timing, alpha and the residual.

        The summary has a row per factor given, then `timing`, `alpha`, `residual` and `total`, with
        `mean return` (per period, over the whole history), `cumulative return` (compounded) and `last
        year` (per period). By dates, it is a row per period, with those sources as columns and the
        portfolio's return as `total`.

        A factor gives the previous period's exposure times its return, and timing is what the change in
        the funds' betas added. The cash factor has what the funds and the book earn on cash; without
        one, alpha includes that. In a period that the factors do not cover, the sources are empty by
        dates, and all residual in the summary, whose `note` says so.

        Args:
            view: The totals, or each period. One of: summary, dates. Default: summary.

        Returns:
            A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
            gives the statistics that are words or dates.

        In a sheet, this is FOF_ATTRIBUTION.
        """

    def backtest(
        self,
        level: float | None = None,
        model: Literal[
            "historical",
            "normal",
            "cornish-fisher",
            "gh",
            "msm",
            "auto",
            "h-ewma-n",
            "h-ewma-t",
            "h-garch-n",
            "h-garch-t",
            "f-ma-n",
            "f-ma-t",
            "f-ewma-n",
            "f-ewma-t",
            "f-bekk-n",
            "f-bekk-t",
            "auto-index",
        ]
        | None = None,
        window: int | None = None,
        style_factors: Data | None = None,
    ) -> DataFrame:
        """fof_forecast as it would have been made before each past period, for the weights then held,
        beside those weights' return in that period.

        The table is that of var_rolling, and the backtests take it whole. Each forecast knows only
        earlier data, its estimates of missing returns included. Forecasts start with a full window, or
        with 24 periods if that would leave fewer than 24 to test. `return` and `pit` are empty where
        over 5% of the book has not reported.

        Args:
            level: The confidence, from 0.5 to below 1, such as 0.99. Default: 0.95. The portfolio's
                own, if it has any, comes first.
            model: How to forecast. One of: historical, normal, cornish-fisher, gh, msm, auto, h-ewma-n,
                h-ewma-t, h-garch-n, h-garch-t, f-ma-n, f-ma-t, f-ewma-n, f-ewma-t, f-bekk-n, f-bekk-t,
                auto-index. Default: auto. The portfolio's own, if it has any, comes first.
            window: The number of past periods behind each forecast. Default: 72. The portfolio's own,
                if it has any, comes first.
            style_factors: For the f- models, a few factors' returns in the place of all the factors.
                The portfolio's own, if it has any, comes first.

        Returns:
            A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
            gives the statistics that are words or dates.

        In a sheet, this is FOF_BACKTEST.
        """

    def breaches(
        self,
        limits: Data | None = None,
        terms: Data | None = None,
        level: float | None = None,
        model: Literal[
            "historical",
            "normal",
            "cornish-fisher",
            "gh",
            "msm",
            "auto",
            "h-ewma-n",
            "h-ewma-t",
            "h-garch-n",
            "h-garch-t",
            "f-ma-n",
            "f-ma-t",
            "f-ewma-n",
            "f-ewma-t",
            "f-bekk-n",
            "f-bekk-t",
            "auto-index",
        ]
        | None = None,
        window: int | None = None,
        style_factors: Data | None = None,
    ) -> DataFrame:
        """When each breach of fof_limits began, and whether a trade caused it. With none, the header row
        alone.

        A row per limit that is breached today: `since`, the first period of its unbroken run under
        today's limits; `cause`, which is `active` if it would not have begun without that period's
        trades, and `passive` if prices or investors' flows brought it about; and `note`. A breach is
        followed back for 24 periods at most.

        Args:
            limits: Rows of name, lower and upper. A blank side is no limit. The portfolio's own, if it
                has any, comes first.
            terms: The columns of liquidity_ladder, with no need of weights. A row may name a strategy,
                or default. The portfolio's own, if it has any, comes first.
            level: The confidence, from 0.5 to below 1, such as 0.99. Default: 0.95. The portfolio's
                own, if it has any, comes first.
            model: How to forecast. One of: historical, normal, cornish-fisher, gh, msm, auto, h-ewma-n,
                h-ewma-t, h-garch-n, h-garch-t, f-ma-n, f-ma-t, f-ewma-n, f-ewma-t, f-bekk-n, f-bekk-t,
                auto-index. Default: auto. The portfolio's own, if it has any, comes first.
            window: The number of past periods behind each forecast. Default: 72. The portfolio's own,
                if it has any, comes first.
            style_factors: For the f- models, a few factors' returns in the place of all the factors.
                The portfolio's own, if it has any, comes first.

        Returns:
            A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
            gives the statistics that are words or dates.

        In a sheet, this is FOF_BREACHES.
        """

    def bridge(
        self,
    ) -> DataFrame:
        """From each period's opening net assets to its closing ones, and from the holdings' return to the
        official one.

        A row per period from the first statement, in money: `opening` plus `investors in`, less
        `investors out`, plus the funds' `profit`, less the fund of funds' own `costs`, is `closing`.
        Costs are what the other figures leave unexplained. Then come `holdings return`, `official
        return` and `note`. Holdings without dated money give the header row alone.

        Investors' flows are the holdings' rows of the fund `investors`, or else those of `nav`. Without
        either, a change in net assets of over 0.5% that the profit does not explain is taken for them,
        and the note says so.

        Returns:
            A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
            gives the statistics that are words or dates.

        In a sheet, this is FOF_BRIDGE.
        """

    def candidates(
        self,
        weight: float | None = None,
        level: float | None = None,
    ) -> DataFrame:
        """What buying each fund that is not held would do to the portfolio, and which holding it is most
        like.

        A row per such fund: `correlation` with the portfolio, `volatility change`, `es change` and
        `return change` (pro forma, per period), `closest holding`, `observations`, `note` and `closest
        correlation`.

        All are tried on the same periods, those of fof_past_risk. A young fund gets its earlier returns
        from the completed history, so that it gains nothing by having missed a crisis. Correlations use
        reported returns only. A fund that has stopped reporting, or has fewer than 12 returns, has no
        figures.

        Args:
            weight: The share of the book that is bought, pro rata from the rest. Default: 0.05. The
                portfolio's own, if it has any, comes first.
            level: The confidence, from 0.5 to below 1, such as 0.99. Default: 0.95. The portfolio's
                own, if it has any, comes first.

        Returns:
            A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
            gives the statistics that are words or dates.

        In a sheet, this is FOF_CANDIDATES.
        """

    def change(
        self,
        level: float | None = None,
        model: Literal[
            "historical",
            "normal",
            "cornish-fisher",
            "gh",
            "msm",
            "auto",
            "h-ewma-n",
            "h-ewma-t",
            "h-garch-n",
            "h-garch-t",
            "f-ma-n",
            "f-ma-t",
            "f-ewma-n",
            "f-ewma-t",
            "f-bekk-n",
            "f-bekk-t",
            "auto-index",
        ]
        | None = None,
        window: int | None = None,
        style_factors: Data | None = None,
        since: Day | None = None,
    ) -> Series:
        """Why the VaR of fof_forecast has changed since an earlier date: through new returns, or through
        trades.

        A statistics table with the column `portfolio`. `var before` is the forecast at that date, on
        the data as it now stands. `new returns` is the change had nothing been traded, so it includes
        drift, and `trades` is the rest. They add up to `var`. Then come `since`, and `turnover`, the
        share of the book that was moved. `es before`, `value before`, `var amount before` and `es
        amount before` are of that date too; the money is empty if the holdings do not date it.

        Args:
            level: The confidence, from 0.5 to below 1, such as 0.99. Default: 0.95. The portfolio's
                own, if it has any, comes first.
            model: How to forecast. One of: historical, normal, cornish-fisher, gh, msm, auto, h-ewma-n,
                h-ewma-t, h-garch-n, h-garch-t, f-ma-n, f-ma-t, f-ewma-n, f-ewma-t, f-bekk-n, f-bekk-t,
                auto-index. Default: auto. The portfolio's own, if it has any, comes first.
            window: The number of past periods behind each forecast. Default: 72. The portfolio's own,
                if it has any, comes first.
            style_factors: For the f- models, a few factors' returns in the place of all the factors.
                The portfolio's own, if it has any, comes first.
            since: The earlier date. Left out: the period before the latest. The portfolio's own, if it
                has any, comes first.

        Returns:
            A Series of numbers. `fofrisk.notes` gives its notes, and the reason for a NaN.
            `fofrisk.details` gives the statistics that are words or dates.

        In a sheet, this is FOF_CHANGE.
        """

    def compare(
        self,
        level: float | None = None,
        window: int | None = None,
        style_factors: Data | None = None,
        view: Literal["var", "volatility"] = "var",
    ) -> DataFrame:
        """Every forecast model side by side on a portfolio, each tested as in fof_backtest.

        The table is that of var_compare, or of vol_compare. The f- models run only with
        `style_factors`.

        Args:
            level: The confidence, from 0.5 to below 1, such as 0.99. Default: 0.95. The portfolio's
                own, if it has any, comes first.
            window: The number of past periods behind each forecast. Default: 72. The portfolio's own,
                if it has any, comes first.
            style_factors: For the f- models, a few factors' returns in the place of all the factors.
                The portfolio's own, if it has any, comes first.
            view: Whether to compare forecasts of VaR or of volatility. One of: var, volatility.
                Default: var.

        Returns:
            A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
            gives the statistics that are words or dates.

        In a sheet, this is FOF_COMPARE.
        """

    def contribution(
        self,
        by: Literal["fund", "strategy"] = "fund",
    ) -> DataFrame:
        """What each fund or strategy added to the portfolio's actual return. The parts add up to the
        compounded return, because each period's are earned on the value at its start.

        A row per fund in the order of the holdings, or per strategy, then `cash` and `total`. The
        columns are `1m`, `3m`, `ytd`, `1y`, `3y` and `all`, none annualised and each empty if the
        record is too short, and `note`, which marks a latest return that is an estimate. A period left
        out between others counts with its estimate.

        Args:
            by: A row per fund, or per strategy. One of: fund, strategy. Default: fund.

        Returns:
            A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
            gives the statistics that are words or dates.

        In a sheet, this is FOF_CONTRIBUTION.
        """

    def density(
        self,
    ) -> DataFrame:
        """The distribution of the portfolio's next return as the model implies it, beside the pro forma
        history of today's weights and a normal fitted to that history.

        61 rows at even steps of `return`, with the densities `implied`, `historical` and `normal`
        (probability per unit of return), then `implied cumulative`, `historical cumulative` and `normal
        cumulative`.

        Returns:
            A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
            gives the statistics that are words or dates.

        In a sheet, this is FOF_DENSITY.
        """

    def estimates(
        self,
        view: Literal["funds", "dates"] = "funds",
    ) -> DataFrame:
        """The estimates in a portfolio's figures, with their errors: fund by fund, or in each actual
        return.

        `funds` has a row per fund held that lacks a return in the pro forma periods, late funds first:
        `weight`, `source`, the `periods` estimated, their `typical error` (a standard error), and, if
        the latest period is one of them, its `estimate` with the 90% band `low` and `high`.

        `dates` has a row per actual return: `return`, `estimated share` (of the book), `std error`,
        `low`, `high` and the `funds` estimated. A period that is left out has no return.

        Args:
            view: Which table to give. One of: funds, dates. Default: funds.

        Returns:
            A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
            gives the statistics that are words or dates.

        In a sheet, this is FOF_ESTIMATES.
        """

    def exposures(
        self,
    ) -> DataFrame:
        """Each fund's betas on the factors that describe it, and the portfolio's: their sum by weight.

        A row per fund in the order of the holdings, then `portfolio`. A column per factor given, with 0
        where the factor is not one of the fund's, then `alpha` (over cash, if cash is among the
        factors) and `specific volatility` (per period), `r squared` (for the portfolio, the factors'
        share of variance), `observations`, `weight` and `note`.

        A fund is regressed on the factors that the settings name for it, its strategy or the portfolio.
        With none named it has betas on all, shrunk towards 0 and summed over any lag; fof_families
        groups them. The setting method = stepwise picks a few instead, as factor_screen does. Cash is
        never a factor. Returns that a fund lacks in its window come from the completed history of
        fof_history, and do not count among its observations. The note says so.

        Returns:
            A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
            gives the statistics that are words or dates.

        In a sheet, this is FOF_EXPOSURES.
        """

    def exposure_history(
        self,
    ) -> DataFrame:
        """The portfolio's beta on each factor through time, from the data and the weights of each date
        alone.

        A row for each date of fof_risk_history, and a column per factor given. A beta is the sum of the
        funds' betas by the weights held into the next period, so it moves both with trades and with the
        funds' styles. The last row is the portfolio's in fof_exposures.

        Returns:
            A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
            gives the statistics that are words or dates.

        In a sheet, this is FOF_EXPOSURE_HISTORY.
        """

    def factor_risk(
        self,
    ) -> DataFrame:
        """Which factors the portfolio's risk comes from. With specific risk, the contributions add up to
        the volatility of fof_risk, and a negative one diversifies.

        A row per factor given, then `specific` and `total`, with `exposure`, `volatility contribution`,
        `share of factor risk`, `share of volatility`, `marginal volatility` (the change in volatility
        per unit of exposure) and `own volatility` (of the factor alone). Volatilities are per period.

        Returns:
            A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
            gives the statistics that are words or dates.

        In a sheet, this is FOF_FACTOR_RISK.
        """

    def families(
        self,
        view: Literal["portfolio", "funds", "main"] = "portfolio",
    ) -> DataFrame:
        """Exposures by families of factors that move alike, such as all the equity indices. The data tells
        a family's exposure far better than how it divides among the members.

        A family is named after its most typical member, with the number of others, as in `sp500 +7`.
        Its `exposure` is the move through the whole family when that member moves by 1. Families come
        in the order of their share of the portfolio's volatility.

        The view `portfolio` has a row per family, with `exposure`, `share of volatility`, `volatility
        contribution` and `members`. `funds` has a row per fund, then `portfolio`, and a column of
        exposures per family. `main` has those rows with `main exposures`: in words, up to three
        families that each carry 5% of the fund's variance.

        Args:
            view: The portfolio by family, every fund by family, or each fund's main exposures. One of:
                portfolio, funds, main. Default: portfolio.

        Returns:
            A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
            gives the statistics that are words or dates.

        In a sheet, this is FOF_FAMILIES.
        """

    def forecast(
        self,
        level: float | None = None,
        model: Literal[
            "historical",
            "normal",
            "cornish-fisher",
            "gh",
            "msm",
            "auto",
            "h-ewma-n",
            "h-ewma-t",
            "h-garch-n",
            "h-garch-t",
            "f-ma-n",
            "f-ma-t",
            "f-ewma-n",
            "f-ewma-t",
            "f-bekk-n",
            "f-bekk-t",
            "auto-index",
        ]
        | None = None,
        window: int | None = None,
        style_factors: Data | None = None,
        weights: Data | None = None,
    ) -> Series:
        """The next period's VaR and expected shortfall for today's weights, in percent and in money.

        It is var_forecast of the pro forma returns. A statistics table with the column `portfolio`:
        `var` and `es` (positive for a loss), `volatility`, `mean`, `var amount` and `es amount` (where
        the holdings give money), `estimated share`, `as of`, `note` and the `observations` used.

        `estimated share` is the weight whose returns are estimates: in the latest period, or on average
        over the window if that is more. The note names the funds, and the 90% band that they leave on a
        period's return.

        Args:
            level: The confidence, from 0.5 to below 1, such as 0.99. Default: 0.95. The portfolio's
                own, if it has any, comes first.
            model: How to forecast. One of: historical, normal, cornish-fisher, gh, msm, auto, h-ewma-n,
                h-ewma-t, h-garch-n, h-garch-t, f-ma-n, f-ma-t, f-ewma-n, f-ewma-t, f-bekk-n, f-bekk-t,
                auto-index. Default: auto. The portfolio's own, if it has any, comes first.
            window: The number of past periods behind each forecast. Default: 72. The portfolio's own,
                if it has any, comes first.
            style_factors: For the f- models, a few factors' returns in the place of all the factors.
                The portfolio's own, if it has any, comes first.
            weights: Rows of fund and weight to try in the place of today's. Other funds keep theirs.
                The portfolio's own, if it has any, comes first.

        Returns:
            A Series of numbers. `fofrisk.notes` gives its notes, and the reason for a NaN.
            `fofrisk.details` gives the statistics that are words or dates.

        In a sheet, this is FOF_FORECAST.
        """

    def frontier(
        self,
        objective: Literal["min-variance", "min-es", "min-drawdown"] | None = None,
        lower: float | Data | None = None,
        upper: float | Data | None = None,
        points: int | None = None,
        level: float | None = None,
        limits: Data | None = None,
        settings: Data | None = None,
    ) -> DataFrame:
        """The efficient frontier: the least risky weights for each mean return that the limits allow.

        A row per `point`, at even steps of return from the least risky portfolio to the most rewarding,
        with `mean return`, `volatility` and `es` (per period, on past returns), `note`, then each
        fund's weight. Funds of different ages are treated as in fof_optimize.

        Args:
            objective: The risk to keep least. One of: min-variance, min-es, min-drawdown. Default:
                min-variance. The portfolio's own, if it has any, comes first.
            lower: The least weight of a fund: one for all, one per fund in the order of the result, or
                rows of fund and value. Default: 0. The portfolio's own, if it has any, comes first.
            upper: The greatest weight of a fund: one for all, one per fund in the order of the result,
                or rows of fund and value. Default: 1. The portfolio's own, if it has any, comes first.
            points: How many portfolios to give. Default: 15. The portfolio's own, if it has any, comes
                first.
            level: The confidence, from 0.5 to below 1, such as 0.99. Default: 0.95. The portfolio's
                own, if it has any, comes first.
            limits: Rows of name, lower and upper, where the name is a strategy in holdings, a fund, or
                any fund. The portfolio's own, if it has any, comes first.
            settings: Rows of name and value: shrinkage (auto, or 0 to 1, of correlations towards their
                mean) and risk free (0, the annual rate that max-sharpe and max-omega measure from).

        Returns:
            A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
            gives the statistics that are words or dates.

        In a sheet, this is FOF_FRONTIER.
        """

    def funds(
        self,
    ) -> DataFrame:
        """The returns of the funds in the holdings, as reported, out of a larger table.

        A row per period and a column per fund, in the order of the holdings.

        Returns:
            A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
            gives the statistics that are words or dates.

        In a sheet, this is FOF_FUNDS.
        """

    def fund_risk(
        self,
        level: float | None = None,
    ) -> DataFrame:
        """Which funds the portfolio's risk comes from. Contributions add up to the volatility and the
        expected shortfall of fof_risk, and a negative one diversifies.

        A row per fund in the order of the holdings, then `total`, with `weight`, `marginal volatility`
        (the change in volatility per unit of weight added from cash), `volatility contribution`, `es
        contribution`, `share of factor risk`, `share of volatility`, `own volatility` (of the fund
        alone), `strategy` and `note`. Volatilities and losses are per period.

        Args:
            level: The confidence, from 0.5 to below 1, such as 0.99. Default: 0.95. The portfolio's
                own, if it has any, comes first.

        Returns:
            A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
            gives the statistics that are words or dates.

        In a sheet, this is FOF_FUND_RISK.
        """

    def groups(
        self,
        level: float | None = None,
    ) -> DataFrame:
        """Today's money and risk by strategy.

        A row per strategy held and for any `other assets and liabilities`, then `cash` and `total`:
        `weight`, `value` (where the holdings give money), `funds`, `share of volatility`, `es
        contribution` (per period) and `note`. The risk is that of fof_fund_risk, added up; or without
        factors that of fof_past_risk.

        Args:
            level: The confidence, from 0.5 to below 1, such as 0.99. Default: 0.95. The portfolio's
                own, if it has any, comes first.

        Returns:
            A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
            gives the statistics that are words or dates.

        In a sheet, this is FOF_GROUPS.
        """

    def history(
        self,
        view: Literal["returns", "source", "error", "risk", "life"] = "returns",
    ) -> DataFrame:
        """What each fund of a portfolio returned, or would have: the one history behind all its figures.

        A row per period up to the as-of date, and a column per fund in the holdings. Reported returns
        are unchanged. Every other cell is estimated from the funds held today, the factors and the
        fund's proxy.

        `returns` has the best estimates, and `error` their standard errors, 0 where a return is
        reported. `source` says of each cell `reported`, `gap`, `late`, `before launch`, `after close`
        or `proxy`. Best estimates vary less than real returns, so `risk` adds their residuals: risk
        figures stand on that. `life` has only the reported returns and the gaps between them.

        Args:
            view: Which table to give. One of: returns, source, error, risk, life. Default: returns.

        Returns:
            A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
            gives the statistics that are words or dates.

        In a sheet, this is FOF_HISTORY.
        """

    def limits(
        self,
        limits: Data | None = None,
        terms: Data | None = None,
        level: float | None = None,
        model: Literal[
            "historical",
            "normal",
            "cornish-fisher",
            "gh",
            "msm",
            "auto",
            "h-ewma-n",
            "h-ewma-t",
            "h-garch-n",
            "h-garch-t",
            "f-ma-n",
            "f-ma-t",
            "f-ewma-n",
            "f-ewma-t",
            "f-bekk-n",
            "f-bekk-t",
            "auto-index",
        ]
        | None = None,
        window: int | None = None,
        style_factors: Data | None = None,
    ) -> DataFrame:
        """Each limit of a mandate beside today's figure: ok, near (within a tenth of the limit) or breach.

        A row per limit, under its name: `actual`, `lower`, `upper`, `status`, `headroom` (to the nearer
        side, negative in a breach), `note`, `used` (the figure over its cap, or its floor over the
        figure) and `unit`. A limit that cannot be measured has no status, and its note says why.

        A fund, a strategy, `cash` and `any fund` limit weights, a fund's with its classes and its side
        pocket. `var` and `es` are those of fof_forecast, and `volatility` is its volatility for a year.
        `drawdown` is today's fall from the last peak. `liquid in N months` is the share that notice
        today brings back by then. A factor's beta is the portfolio's move when that factor moves by 1
        and like factors follow it. A limit on a loss may be typed with either sign.

        A name may mean several things, as `volatility` does beside a strategy of that name. Each
        further meaning then gets a row at the end. To pick one, add (strategy), (fund), (portfolio) or
        (factor) to the name.

        Args:
            limits: Rows of name, lower and upper. A blank side is no limit. The portfolio's own, if it
                has any, comes first.
            terms: The columns of liquidity_ladder, with no need of weights. A row may name a strategy,
                or default. The portfolio's own, if it has any, comes first.
            level: The confidence, from 0.5 to below 1, such as 0.99. Default: 0.95. The portfolio's
                own, if it has any, comes first.
            model: How to forecast. One of: historical, normal, cornish-fisher, gh, msm, auto, h-ewma-n,
                h-ewma-t, h-garch-n, h-garch-t, f-ma-n, f-ma-t, f-ewma-n, f-ewma-t, f-bekk-n, f-bekk-t,
                auto-index. Default: auto. The portfolio's own, if it has any, comes first.
            window: The number of past periods behind each forecast. Default: 72. The portfolio's own,
                if it has any, comes first.
            style_factors: For the f- models, a few factors' returns in the place of all the factors.
                The portfolio's own, if it has any, comes first.

        Returns:
            A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
            gives the statistics that are words or dates.

        In a sheet, this is FOF_LIMITS.
        """

    def liquidity(
        self,
        terms: Data | None = None,
        months: int = 36,
        view: Literal["ladder", "terms"] = "ladder",
    ) -> DataFrame:
        """The share of today's portfolio that can be had back by each month end, if notice is given at the
        as-of date.

        The `ladder` is the table of liquidity_ladder. A holding has the terms of its own name, of an
        earlier one, of the fund that it continues, of its strategy, or the default. A suspended fund is
        locked, and so is a side pocket without terms of its own. Cash counts at once. Receivables and
        liabilities settle within a month, and a holdback at the end of June of the next year.

        The view `terms` has a row per fund held: `weight`, `terms from`, `dealing`, `notice`,
        `lock-up`, `gate`, `payment` and `status`.

        Args:
            terms: The columns of liquidity_ladder, with no need of weights. A row may name a strategy,
                or default. The portfolio's own, if it has any, comes first.
            months: How many month ends to show. Default: 36.
            view: Which table to give. One of: ladder, terms. Default: ladder.

        Returns:
            A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
            gives the statistics that are words or dates.

        In a sheet, this is FOF_LIQUIDITY.
        """

    def official(
        self,
        view: Literal["returns", "status"] = "returns",
    ) -> Series:
        """The headline return: what the fund of funds' investors earned, by its official NAV.

        A row per period up to the as-of date, with the column `portfolio`. A period that the NAV lacks
        gets the holdings' return less the usual costs, which are the median gap between the two over
        the last 12 periods that have both. Without a NAV it is the holdings' return, before the fund's
        own fees.

        The `status` is a statistics table: `last return`, its `basis` (`official`, `estimated` or
        `before the fund's own fees`), the `usual costs` per period, the count of `estimated periods`,
        and a `note` that names them.

        Args:
            view: The returns, or what they rest on. One of: returns, status. Default: returns.

        Returns:
            A Series of numbers. `fofrisk.notes` gives its notes, and the reason for a NaN.
            `fofrisk.details` gives the statistics that are words or dates.

        In a sheet, this is FOF_OFFICIAL.
        """

    def optimize(
        self,
        objective: Literal[
            "min-es",
            "min-variance",
            "max-sharpe",
            "max-omega",
            "min-drawdown",
            "risk-parity",
        ]
        | None = None,
        lower: float | Data | None = None,
        upper: float | Data | None = None,
        target_return: float | None = None,
        level: float | None = None,
        limits: Data | None = None,
        settings: Data | None = None,
    ) -> DataFrame:
        """The fully invested, long-only weights that best meet an objective on past returns, within limits
        per fund and per strategy. Limits that cannot all be met are named.

        A row per fund with `weight`, `current weight`, `change`, `strategy`, then `mean contribution`,
        `volatility contribution` and `es contribution`, which are per period and add up to the
        portfolio's figures, and `note`. The result can serve as the holdings of another formula.

        The first note gives the periods used. Missing returns are estimated as in fof_history, and a
        period in which under half of the funds reported is left out. A fund with fewer than 12 returns,
        or one that is more than three months behind, stays at its floor.

        Args:
            objective: What to seek. max-sharpe and max-omega need a mean return above the risk-free
                rate. One of: min-es, min-variance, max-sharpe, max-omega, min-drawdown, risk-parity.
                Default: min-es. The portfolio's own, if it has any, comes first.
            lower: The least weight of a fund: one for all, one per fund in the order of the result, or
                rows of fund and value. Default: 0. The portfolio's own, if it has any, comes first.
            upper: The greatest weight of a fund: one for all, one per fund in the order of the result,
                or rows of fund and value. Default: 1. The portfolio's own, if it has any, comes first.
            target_return: The least mean return, per period. The portfolio's own, if it has any, comes
                first.
            level: The confidence, from 0.5 to below 1, such as 0.99. Default: 0.95. The portfolio's
                own, if it has any, comes first.
            limits: Rows of name, lower and upper, where the name is a strategy in holdings, a fund, or
                any fund. The portfolio's own, if it has any, comes first.
            settings: Rows of name and value: shrinkage (auto, or 0 to 1, of correlations towards their
                mean) and risk free (0, the annual rate that max-sharpe and max-omega measure from).

        Returns:
            A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
            gives the statistics that are words or dates.

        In a sheet, this is FOF_OPTIMIZE.
        """

    def past_risk(
        self,
        level: float | None = None,
    ) -> DataFrame:
        """Each fund's part in the pro forma risk: that which today's weights would have had in the past.
        It needs no factors.

        A row per fund in the order of the holdings, then `total`: `weight`, `volatility contribution`
        and `es contribution` (per period, adding up to the total), `share of volatility` and `note`.
        The periods and the estimates are those of fof_pro_forma. The last period of the tail counts in
        part, so the total can differ a little from risk_es.

        Args:
            level: The confidence, from 0.5 to below 1, such as 0.99. Default: 0.95. The portfolio's
                own, if it has any, comes first.

        Returns:
            A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
            gives the statistics that are words or dates.

        In a sheet, this is FOF_PAST_RISK.
        """

    def pro_forma(
        self,
        periods: Literal["counted", "all"] = "counted",
        weights: Data | None = None,
    ) -> Series:
        """The pro forma return of a portfolio: what today's weights would have returned in each past
        period.

        A row per period in which half of today's book reported, with the column `pro forma`. Missing
        returns are those of fof_history's risk view, so a young fund is no calmer than its record
        shows. Other weights are tried on the same periods and the same estimates.

        Args:
            periods: all also estimates a later period in which under half of the book reported. One of:
                counted, all. Default: counted.
            weights: Rows of fund and weight to try in the place of today's. Other funds keep theirs.
                The portfolio's own, if it has any, comes first.

        Returns:
            A Series of numbers. `fofrisk.notes` gives its notes, and the reason for a NaN.
            `fofrisk.details` gives the statistics that are words or dates.

        In a sheet, this is FOF_PRO_FORMA.
        """

    def reconcile(
        self,
        tolerance: float | None = None,
    ) -> DataFrame:
        """The breaks: where the statements disagree with themselves, with the managers' returns or with
        the official net assets. With none, the header row alone.

        A row per break, the latest first: `date`, `fund`, `check`, and in money the figure on the
        `statement`, the one `expected` and the `amount` between them. The `note` names a likely cause
        where one is plain.

        The checks are `adds up`, for a line's own figures; `opening value`, against the last closing
        value; `return`, for the profit against the manager's final figure; `trades`, for the flows
        against a list of trades; and `net assets`. Sums must hold to within the statement's rounding. A
        manager's estimate is never a break, nor is a class in another currency that agrees once it is
        converted or for which there are no rates.

        Args:
            tolerance: By what share of a line's capital a return may miss. Default: 0.001. The
                portfolio's own, if it has any, comes first.

        Returns:
            A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
            gives the statistics that are words or dates.

        In a sheet, this is FOF_RECONCILE.
        """

    def returns(
        self,
        periods: Literal["counted", "all", "reported"] = "counted",
    ) -> Series:
        """The actual return of a portfolio of funds: that of its positions as they were held.

        A row per period, from the first in which a fund is held to the last for which half of the book
        has reported, with the column `portfolio`. A statement drifts with the returns until the next
        one, and a target until it is rebalanced. A target in a fund that has not started, or has
        closed, is shared among the others.

        A return that a fund held has not reported is estimated as in fof_history. fof_estimates gives
        the error.

        Args:
            periods: counted leaves a period blank if under half of the book reported, all estimates
                that too, and reported leaves it blank if over 5% is estimated. One of: counted, all,
                reported. Default: counted.

        Returns:
            A Series of numbers. `fofrisk.notes` gives its notes, and the reason for a NaN.
            `fofrisk.details` gives the statistics that are words or dates.

        In a sheet, this is FOF_RETURNS.
        """

    def risk(
        self,
        level: float | None = None,
        weights: Data | None = None,
    ) -> Series:
        """The risk of a fund of funds in the next period, from its factor model and a Monte Carlo
        simulation that keeps each factor's own fat tails.

        A statistics table with the column `portfolio`. All figures are per period, and losses are
        positive: `volatility`, `factor volatility`, `specific volatility`, `factor share` (of
        variance), `var`, `es`, `sortino` and `omega` (from a threshold of 0), `mean`, `skewness` and
        `excess kurtosis`.

        To judge them: `realised volatility` is the pro forma volatility of today's weights over the
        window, and `long-run volatility` over the whole history. `var std error` and `es std error` are
        the Monte Carlo errors of `draws` draws. Then come `as of` and `note`, and `var amount` and `es
        amount` where the holdings give money.

        Args:
            level: The confidence, from 0.5 to below 1, such as 0.99. Default: 0.95. The portfolio's
                own, if it has any, comes first.
            weights: Rows of fund and weight to try in the place of today's. Other funds keep theirs.
                The portfolio's own, if it has any, comes first.

        Returns:
            A Series of numbers. `fofrisk.notes` gives its notes, and the reason for a NaN.
            `fofrisk.details` gives the statistics that are words or dates.

        In a sheet, this is FOF_RISK.
        """

    def risk_history(
        self,
        level: float | None = None,
        view: Literal["risk", "distribution"] = "risk",
    ) -> DataFrame:
        """The portfolio's risk through time: at each date, the forecast for the next period from the data
        and the weights of that date alone.

        A row per date from the first full window, with `volatility`, `factor volatility`, `specific
        volatility`, `factor share`, `var`, `es`, `realised volatility` (over the window up to the date)
        and `next return`, all for the weights held into the next period. `next return` is empty where
        over 5% of it is an estimate. The last row is fof_risk. Earlier ones take 8,192 draws and choose
        their factors anew at every twelfth date. More than 480 dates are thinned to 240 or fewer.

        Args:
            level: The confidence, from 0.5 to below 1, such as 0.99. Default: 0.95. The portfolio's
                own, if it has any, comes first.
            view: With distribution, the columns are percentiles of the forecast return, `return 1%` to
                `return 99%`, and then `next return`. One of: risk, distribution. Default: risk.

        Returns:
            A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
            gives the statistics that are words or dates.

        In a sheet, this is FOF_RISK_HISTORY.
        """

    def status(
        self,
    ) -> Series:
        """The state of a portfolio's book: its date, its money, its latest return, and what is estimated.

        A statistics table with the column `portfolio`: `as of`, `value`, `cash` (a weight), `funds
        held`, `positions` (where the weights come from), `last return` (actual) with its 90% band `last
        return low` and `last return high`, `late share` (the weight that it estimates), `actual
        periods`, `actual from`, `pro forma periods` and `pro forma from`.

        Then sentences, empty when there is nothing to say: `holdings note`, `left out note`, `late
        note`, `actual note` (earlier estimates in the actual returns) and `pro forma note`. In them,
        "within" is a 90% band on the portfolio's return in one period.

        Last come `other`, the weight of other assets less liabilities; `profit`, the latest period's in
        money; and `from statement`, which is TRUE if that and the last return are the statement's.

        Returns:
            A Series of numbers. `fofrisk.notes` gives its notes, and the reason for a NaN.
            `fofrisk.details` gives the statistics that are words or dates.

        In a sheet, this is FOF_STATUS.
        """

    def trades(
        self,
        start: Day | None = None,
    ) -> DataFrame:
        """What was bought, sold and transferred, by the statements and any list of trades. With none, the
        header row alone.

        A row per trade, the oldest first: `date`, `fund`, `type` (`subscription`, `redemption` or
        `transfer`), `amount` (positive) and `note`. A subscription or a transfer stands on the first
        day of its period, and a redemption on the last. A transfer is under the holding that it goes
        to. Where a statement has closing values alone, a move that the fund's return does not explain
        is listed as an implied trade.

        Args:
            start: The first date to list. Left out: all.

        Returns:
            A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
            gives the statistics that are words or dates.

        In a sheet, this is FOF_TRADES.
        """

    def watch(
        self,
    ) -> DataFrame:
        """The funds held that deserve a look this period, the largest first. With none, the header row
        alone.

        A row per such fund: `weight`, `return` (the latest, if reported), `reasons` and a `note` with
        the figures. The reasons are `late`; `outside forecast` and `outside factors`, for a return
        beyond the 1% or the 99% point of what was expected of it; `deepest drawdown`; and `style
        shift`, if the factors explain what its old betas have missed over the last 12 periods.

        Returns:
            A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
            gives the statistics that are words or dates.

        In a sheet, this is FOF_WATCH.
        """

    def weights(
        self,
    ) -> DataFrame:
        """Today's positions: each fund's weight at the as-of date, drift included, and its value in money.

        A row per fund in the order of the holdings: `weight`, `strategy`, `first` and `last` (the dates
        of its returns), `observations`, `value` (where the holdings give money), `status` and `note`. A
        book that has `other assets and liabilities` has a row for them, and one that borrows a last row
        `cash`. The result can serve as the holdings of another formula.

        `status` is `held`; `late`, if the fund lacks up to three months of returns; `stopped`, if it
        lacks more and a statement still has it; `closed`, if it lacks more and its target is shared
        among the others; `redeemed`; or `candidate`.

        Returns:
            A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
            gives the statistics that are words or dates.

        In a sheet, this is FOF_WEIGHTS.
        """

    def what_if(
        self,
        weights: Data | None = None,
    ) -> DataFrame:
        """Weights to try beside today's, and the trades between them.

        A row per fund in the order of the holdings, then any that only the trial names: `weight` (as
        tried), `current weight`, `change`, `trade` (in money, where the holdings give it), `strategy`
        and `note`. Give the same weights to fof_pro_forma, fof_forecast and fof_risk for their risk.

        Args:
            weights: Rows of fund and weight to try in the place of today's. Other funds keep theirs.
                The portfolio's own, if it has any, comes first.

        Returns:
            A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
            gives the statistics that are words or dates.

        In a sheet, this is FOF_WHAT_IF.
        """

    def stress_replay(
        self,
        scenarios: Data | None = None,
    ) -> DataFrame:
        """What today's exposures would return if the factors repeated a past crisis. A loss is negative.

        A row per scenario, with `portfolio`, `start`, `end`, `realised`, `note`, and then each fund's
        own return, in the order of the holdings. Returns are compounded over the crisis, without alpha
        or specific risk, and the portfolio's is their sum by weight. `realised` is pro forma: what
        today's weights, bought and held, would have returned then, if half of the book had reported.
        For the actual return see crisis_returns.

        After the funds come `cash and carry`, which is the interest of the time on what the funds'
        betas leave in cash, plus their alpha; `with carry`, the sum of that and `portfolio`, which is
        the figure to set beside `realised`; and `low` and `high`, its 90% band.

        A crisis that the factor data does not cover has empty results, and its note says so.

        Args:
            scenarios: Rows of scenario, start and end, both months included. Left out: 1998, 2000-02,
                2008, 2011 and 2020. The portfolio's own, if it has any, comes first.

        Returns:
            A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
            gives the statistics that are words or dates.

        In a sheet, this is STRESS_REPLAY.
        """

    def stress_shock(
        self,
        shocks: Data | None = None,
    ) -> DataFrame:
        """What today's exposures would return if a factor moved and the others followed as their
        covariance with it suggests. A loss is negative.

        A row per scenario, with `portfolio`, `move` (of the factor, if only one is named), `direct`
        (the portfolio's return if no other factor moved), `note`, and then each fund's own return, in
        the order of the holdings. There is no alpha or specific risk in them.

        Args:
            shocks: Rows of factor, move (-0.2 for a fall of 20%) and, optionally, scenario; rows that
                share a scenario happen together. Left out: a row per factor, with its worst period. The
                portfolio's own, if it has any, comes first.

        Returns:
            A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
            gives the statistics that are words or dates.

        In a sheet, this is STRESS_SHOCK.
        """

def read_workbook(path: File) -> Portfolio:
    """The portfolio of a fund-of-funds workbook, with all its inputs and settings.

    A method that is given no argument gives the figures of the workbook, and `report` writes it anew.
    """

@overload
def adjusted_sharpe(
    returns: NDArray[Any] | Sequence[Sequence[Any]] | Mapping[Any, Any],
    risk_free: float | Data = 0,
    basis: Literal["annual", "period"] = "annual",
    periods_per_year: float | None = None,
) -> Any:
    """The Sharpe ratio, marked down for negative skewness and heavy tails.

    A value; for several series, a row of values. It is `SR * (1 + skewness / 6 * SR - excess
    kurtosis / 24 * SR^2)`, with all three taken per period from the excess returns. That is an
    approximation, and gives #NUM! where its two corrections come to over half of SR, or where a
    higher mean return would lower it.

    Args:
        returns: Decimal returns, a column per series, with an optional header and date column.
        risk_free: One annual rate, or a range of returns per period. Default: 0.
        basis: The annual figure is that of a period times the root of the periods per year. One of:
            annual, period. Default: annual.
        periods_per_year: Periods in a year. Left out: from the dates, or 12 without them.

    Returns:
        A float for one series, or a Series by fund. `fofrisk.notes` gives its notes, and the reason
        for a NaN.

    In a sheet, this is ADJUSTED_SHARPE.
    """

@overload
def adjusted_sharpe(
    returns: Column,
    risk_free: float | Data = 0,
    basis: Literal["annual", "period"] = "annual",
    periods_per_year: float | None = None,
) -> float:
    """The Sharpe ratio, marked down for negative skewness and heavy tails.

    A value; for several series, a row of values. It is `SR * (1 + skewness / 6 * SR - excess
    kurtosis / 24 * SR^2)`, with all three taken per period from the excess returns. That is an
    approximation, and gives #NUM! where its two corrections come to over half of SR, or where a
    higher mean return would lower it.

    Args:
        returns: Decimal returns, a column per series, with an optional header and date column.
        risk_free: One annual rate, or a range of returns per period. Default: 0.
        basis: The annual figure is that of a period times the root of the periods per year. One of:
            annual, period. Default: annual.
        periods_per_year: Periods in a year. Left out: from the dates, or 12 without them.

    Returns:
        A float for one series, or a Series by fund. `fofrisk.notes` gives its notes, and the reason
        for a NaN.

    In a sheet, this is ADJUSTED_SHARPE.
    """

@overload
def adjusted_sharpe(
    returns: DataFrame,
    risk_free: float | Data = 0,
    basis: Literal["annual", "period"] = "annual",
    periods_per_year: float | None = None,
) -> Series:
    """The Sharpe ratio, marked down for negative skewness and heavy tails.

    A value; for several series, a row of values. It is `SR * (1 + skewness / 6 * SR - excess
    kurtosis / 24 * SR^2)`, with all three taken per period from the excess returns. That is an
    approximation, and gives #NUM! where its two corrections come to over half of SR, or where a
    higher mean return would lower it.

    Args:
        returns: Decimal returns, a column per series, with an optional header and date column.
        risk_free: One annual rate, or a range of returns per period. Default: 0.
        basis: The annual figure is that of a period times the root of the periods per year. One of:
            annual, period. Default: annual.
        periods_per_year: Periods in a year. Left out: from the dates, or 12 without them.

    Returns:
        A float for one series, or a Series by fund. `fofrisk.notes` gives its notes, and the reason
        for a NaN.

    In a sheet, this is ADJUSTED_SHARPE.
    """

def backfill_test(
    data: Data,
    kind: Literal["returns", "changes", "levels", "prices"] = "returns",
    share: float = 0.05,
    block: int = 1,
    runs: int = 10,
    seed: int = 1,
    group_size: int | None = None,
    min_correlation: float | None = None,
    passes: int = 1,
    hole: Data | None = None,
    view: Literal["methods", "series", "runs", "cells"] = "methods",
    units: Literal["sd", "data"] = "sd",
) -> DataFrame:
    """Hides known cells, fills them by each method of pca_backfill, and ranks the methods by their
    errors.

    A row per `method`, best first: `rank`, `rmse`, `mean error`, `max error`, `90% error`, `95%
    error` and `99% error`, all absolute and in standard deviations of each series' returns or
    changes. `raw rmse` is in the data's units. `rmse over naive` is below 1 if the method beats the
    series' mean, or a straight line for levels and prices.

    The tests rank the mean squared errors of all runs: `mean rank` (lower is better), the
    `kruskal-wallis statistic` and `kruskal-wallis p` that all methods are alike (the same in every
    row), and Tukey's `p against auto`, `p against pca` and so on for each pair. They need about ten
    runs or more. Last, `components` is the mean number that pca and pcr chose.

    The view `series` has the same six errors for each `series` and `method`, then `cells`, and the
    `relative mean error` and `relative max error`: over the size of the mean hidden value, which
    suits levels and prices. `runs` has them for each `run` and `method`, then `mse` and
    `components`. `cells` lists what the first run hid: `series`, `date`, `true`, and each method's
    fill.

    Args:
        data: A column per series, with an optional header and date column.
        kind: Returns are decimals, changes have any units, levels may be negative, and prices may
            not. One of: returns, changes, levels, prices. Default: returns.
        share: The share of the known cells to hide in each run. Default: 0.05.
        block: How many periods in a row are hidden together. Give the length of your real gaps.
            Default: 1.
        runs: How often to hide and fill. Default: 10.
        seed: Fixes the random draws: the same seed, the same cells. Default: 1.
        group_size: For pca, pcr and regression, as in pca_backfill. Auto and em always use all the
            series.
        min_correlation: For those three too.
        passes: For those three too. Default: 1.
        hole: Rows of series, start and end, as dates or period numbers. Just those cells are
            hidden, in one run, whatever share, block and runs say.
        view: Which table to give. One of: methods, series, runs, cells. Default: methods.
        units: Of the errors: each series' standard deviation, or the data's own. Ranks stay the
            same. One of: sd, data. Default: sd.

    Returns:
        A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
        gives the statistics that are words or dates.

    In a sheet, this is BACKFILL_TEST.
    """

def bekk_fit(
    returns: Data,
) -> DataFrame:
    """A diagonal BEKK model of how the covariances of several series change, by maximum likelihood.

    The model is H = CC' + A e e' A + G H G, for the demeaned decimal returns e of the periods that
    all series share. A column per series: `mean`, `a`, `g`, `persistence` (a² + g²) and `next
    volatility`; in the first column `log likelihood`, `observations` and a `note`; then `c1`, `c2`
    and so on, the columns of the lower triangular C. It takes up to 15 series.

    Args:
        returns: Decimal returns, a column per series, with an optional header and date column.

    Returns:
        A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
        gives the statistics that are words or dates.

    In a sheet, this is BEKK_FIT.
    """

def berkowitz_test(
    pit: Data,
    level: float,
) -> DataFrame:
    """Berkowitz's tests of whether losses beyond the VaR, and all returns, were distributed as
    forecast.

    A column per series: `statistic` and `p` for the tail; `density statistic` and `density p` for
    the whole distribution; then the law fitted to the normal scores, whose means are 0,
    volatilities 1 and autocorrelation 0 under a right model: `tail mean`, `tail volatility`,
    `density mean`, `density volatility`, `density autocorrelation`; and a `note`. Empty periods are
    left out.

    Args:
        pit: The probability that each forecast gave to its return or less, or the var_rolling
            table.
        level: The confidence, from 0.5 to below 1, such as 0.99.

    Returns:
        A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
        gives the statistics that are words or dates.

    In a sheet, this is BERKOWITZ_TEST.
    """

def calendar_returns(
    returns: Data,
) -> DataFrame:
    """The returns of one dated series by month and year, as a fact sheet shows them.

    A row per `year`, with `jan` to `dec` and the compounded `total`. The first and last totals
    cover the months shown. Daily and weekly returns are compounded into the month of their date. A
    missing value leaves its month and its year's total empty, since it is not a return of zero. So
    do daily dates that skip over three weeks.

    Args:
        returns: Decimal returns of one series, with an optional header and date column.

    Returns:
        A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
        gives the statistics that are words or dates.

    In a sheet, this is CALENDAR_RETURNS.
    """

def cash_returns(
    returns: Data,
    risk_free: float | Data = 0,
) -> DataFrame:
    """The risk-free return of every period of some returns, so that a rate which is not out yet blanks
    nothing.

    A row per period, with the column `cash`. A period that the rate lacks gets its last earlier
    value, or its first one. Where there are any such, a column `carried` marks them with 1.

    Args:
        returns: Decimal returns, a column per series, with an optional header and date column.
        risk_free: One annual rate, or a range of returns per period. Default: 0.

    Returns:
        A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
        gives the statistics that are words or dates.

    In a sheet, this is CASH_RETURNS.
    """

def christoffersen_test(
    returns: float | Data,
    var: float | Data,
    level: float,
) -> DataFrame:
    """Christoffersen's tests of whether VaR exceptions come in runs, and of that together with their
    number.

    A column per series: `independence statistic`, `independence p`, `coverage statistic` (that plus
    Kupiec's), `coverage p`, the `pairs` of adjacent periods, the `repeats` in which both were
    exceptions, and a `note`. A period without a return or a VaR is part of no pair.

    Args:
        returns: Decimal returns, a column per series, or the whole var_rolling table.
        var: The VaR for each period, positive for a loss; one number for all; or the var_rolling
            table.
        level: The confidence, from 0.5 to below 1, such as 0.99.

    Returns:
        A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
        gives the statistics that are words or dates.

    In a sheet, this is CHRISTOFFERSEN_TEST.
    """

def correlation_table(
    returns: Data,
    benchmark: Data | None = None,
) -> DataFrame:
    """The correlation of each pair of series; with a benchmark, over the periods in which it lost.

    A square table with the names along the top and down the side. Each pair uses the periods in
    which both have a return, so a young fund does not shorten the others' history. A pair with
    fewer than 3 such periods, or with a constant series, is empty.

    Args:
        returns: Decimal returns, a column per series, with an optional header and date column.
        benchmark: Decimal returns of one benchmark. Only the periods in which it is below 0 count.

    Returns:
        A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
        gives the statistics that are words or dates.

    In a sheet, this is CORRELATION_TABLE.
    """

def cov_forecast(
    returns: Data,
    method: Literal["ma", "ewma", "bekk"] = "ewma",
    decay: float = 0.97,
) -> DataFrame:
    """The covariance matrix of next period's returns.

    A row and a column per series, per period, from the periods that all series share. The averages
    are of demeaned returns, with weights that add up to one, so ma divides by n as COVARIANCE.P
    does. Only ma skips gaps.

    Args:
        returns: Decimal returns, a column per series, with an optional header and date column.
        method: A moving average, an exponentially weighted one, or the model of bekk_fit. One of:
            ma, ewma, bekk. Default: ewma.
        decay: For ewma, the weight of each period relative to the next. Default: 0.97.

    Returns:
        A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
        gives the statistics that are words or dates.

    In a sheet, this is COV_FORECAST.
    """

def crisis_returns(
    returns: Data,
    scenarios: Data | None = None,
) -> DataFrame:
    """What each series returned over each crisis, compounded. A loss is negative.

    A row per scenario and a column per series, empty where the series lacks a period of the crisis.

    Args:
        returns: Decimal returns, a column per series, with an optional header and date column.
        scenarios: As in stress_replay.

    Returns:
        A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
        gives the statistics that are words or dates.

    In a sheet, this is CRISIS_RETURNS.
    """

def data_changes(
    before: Data,
    after: Data,
) -> DataFrame:
    """A row for each value that differs between two tables, such as the data and data_clean's repair
    of it.

    The columns are `series`, `date` (`period` without dates), `before`, `after` and `change`, by
    series and then by date. The change is `filled` for a gap inside a series' life, `extended`
    outside it, `replaced` or `removed`. Series are matched by name, and each of the first table
    must be in the second.

    Args:
        before: The table as it was.
        after: The table as it is now.

    Returns:
        A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
        gives the statistics that are words or dates.

    In a sheet, this is DATA_CHANGES.
    """

def data_check(
    data: Data,
    kind: Literal["returns", "changes", "levels", "prices"] = "returns",
) -> DataFrame:
    """A row for each missing, impossible, stale or spiking value. Clean data gives the header row
    alone.

    The columns are `series`, `date` (`period` without dates), `problem`, `value` and `note`, by
    series and then by date. The problems are `missing` (inside a series' life), `impossible` (a
    loss beyond -100%, a price of zero or less), `stale` (repeats that chance does not explain),
    `spike` (an extreme move that the other series do not share) and, for levels and prices, `jump`
    (such a move that lasts). In returns, `units` is a run typed in percent; and where close peers
    make it clear, `sign` is a flipped sign and `shift` the start of a stretch that lies one period
    off.

    A row without a date is about a whole series: `empty`, `constant`, or `units` for one that
    plainly holds prices or percent points instead of returns.

    A crash that the other series share is no spike, nor is a loss of up to 21 standard deviations
    in a known crash such as October 2008. Include the dates, and check funds together or beside
    their markets.

    Args:
        data: A column per series, with an optional header and date column.
        kind: Returns are decimals, changes have any units, levels may be negative, and prices may
            not. One of: returns, changes, levels, prices. Default: returns.

    Returns:
        A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
        gives the statistics that are words or dates.

    In a sheet, this is DATA_CHECK.
    """

@overload
def data_clean(
    data: NDArray[Any] | Sequence[Sequence[Any]] | Mapping[Any, Any],
    kind: Literal["returns", "changes", "levels", "prices"] = "returns",
    edges: Literal["fill", "keep"] = "keep",
) -> Any:
    """The same table with the values that data_check lists removed and refilled by pca_backfill's
    auto.

    Every other cell is unchanged, and so is a `jump`, since nothing tells which side of it is
    wrong. Read data_check first: a real loss that no other series shares looks like an error, and
    cleaning it away understates risk.

    Args:
        data: A column per series, with an optional header and date column.
        kind: Returns are decimals, changes have any units, levels may be negative, and prices may
            not. One of: returns, changes, levels, prices. Default: returns.
        edges: Keep leaves the time before a series starts and after it ends blank; fill extends
            each series over the whole table. One of: fill, keep. Default: keep.

    Returns:
        A Series for one series, or else a DataFrame. `fofrisk.notes` gives its notes, and the
        reason for a NaN.

    In a sheet, this is DATA_CLEAN.
    """

@overload
def data_clean(
    data: Column,
    kind: Literal["returns", "changes", "levels", "prices"] = "returns",
    edges: Literal["fill", "keep"] = "keep",
) -> Series:
    """The same table with the values that data_check lists removed and refilled by pca_backfill's
    auto.

    Every other cell is unchanged, and so is a `jump`, since nothing tells which side of it is
    wrong. Read data_check first: a real loss that no other series shares looks like an error, and
    cleaning it away understates risk.

    Args:
        data: A column per series, with an optional header and date column.
        kind: Returns are decimals, changes have any units, levels may be negative, and prices may
            not. One of: returns, changes, levels, prices. Default: returns.
        edges: Keep leaves the time before a series starts and after it ends blank; fill extends
            each series over the whole table. One of: fill, keep. Default: keep.

    Returns:
        A Series for one series, or else a DataFrame. `fofrisk.notes` gives its notes, and the
        reason for a NaN.

    In a sheet, this is DATA_CLEAN.
    """

@overload
def data_clean(
    data: DataFrame,
    kind: Literal["returns", "changes", "levels", "prices"] = "returns",
    edges: Literal["fill", "keep"] = "keep",
) -> DataFrame:
    """The same table with the values that data_check lists removed and refilled by pca_backfill's
    auto.

    Every other cell is unchanged, and so is a `jump`, since nothing tells which side of it is
    wrong. Read data_check first: a real loss that no other series shares looks like an error, and
    cleaning it away understates risk.

    Args:
        data: A column per series, with an optional header and date column.
        kind: Returns are decimals, changes have any units, levels may be negative, and prices may
            not. One of: returns, changes, levels, prices. Default: returns.
        edges: Keep leaves the time before a series starts and after it ends blank; fill extends
            each series over the whole table. One of: fill, keep. Default: keep.

    Returns:
        A Series for one series, or else a DataFrame. `fofrisk.notes` gives its notes, and the
        reason for a NaN.

    In a sheet, this is DATA_CLEAN.
    """

def dm_test(
    loss_a: Data,
    loss_b: Data,
    horizon: int = 1,
) -> DataFrame:
    """Diebold and Mariano's test of whether two forecasts are equally accurate, corrected for small
    samples.

    A column per pair: `statistic` (negative: the first is better), two-sided `p`, `mean
    difference`, `observations` and a `note`. Periods in which either loss is empty are left out.

    Args:
        loss_a: The first forecast's loss in each period, such as its squared error.
        loss_b: The second forecast's loss in the same periods.
        horizon: How many periods ahead the forecasts look. Default: 1.

    Returns:
        A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
        gives the statistics that are words or dates.

    In a sheet, this is DM_TEST.
    """

def drawdown_table(
    returns: Data,
    count: int = 5,
) -> DataFrame:
    """The deepest drawdowns of one series, with their dates and how long they lasted.

    A row per drawdown, deepest first, and empty rows if there are fewer than asked for: `rank`,
    `depth` (positive), `start` (the first losing period), `trough` and `end` (when the peak was
    regained). Then, in periods, `length` from start to end, `to trough` and `recovery`. A drawdown
    that is still open has no end and no recovery, and its length runs to the last return.

    Args:
        returns: Decimal returns of one series, with an optional header and date column.
        count: How many drawdowns to list. Default: 5.

    Returns:
        A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
        gives the statistics that are words or dates.

    In a sheet, this is DRAWDOWN_TABLE.
    """

def duration_test(
    returns: float | Data,
    var: float | Data,
    level: float,
) -> DataFrame:
    """A test of whether VaR exceptions cluster, from the waits between them.

    A column per series: the likelihood ratio `statistic`, its chi-squared `p`, an `exact p` from
    placing the same exceptions at random, the Weibull `shape` (below 1: clustering), `exceptions`,
    the `expected wait` at this level and a `note`. Base the verdict on `exact p`.

    With fewer than two exceptions the figures are empty. Waits are measured in the periods that
    have both a return and a VaR.

    Args:
        returns: Decimal returns, a column per series, or the whole var_rolling table.
        var: The VaR for each period, positive for a loss; one number for all; or the var_rolling
            table.
        level: The confidence, from 0.5 to below 1, such as 0.99.

    Returns:
        A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
        gives the statistics that are words or dates.

    In a sheet, this is DURATION_TEST.
    """

def es_test(
    pit: Data,
    level: float,
) -> DataFrame:
    """Du and Escanciano's test of expected shortfall: did losses go as deep into the tail as forecast?

    A column per series: `statistic` (positive: the risk was understated), its two-sided normal `p`,
    an `exact p` that holds in short samples too, `observations`, `exceptions` and a `note`. Empty
    periods are left out.

    Args:
        pit: The probability that each forecast gave to its return or less, or the var_rolling
            table.
        level: The confidence, from 0.5 to below 1, such as 0.99.

    Returns:
        A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
        gives the statistics that are words or dates.

    In a sheet, this is ES_TEST.
    """

def factor_betas(
    fund: Data,
    factors: Data,
    window: int = 36,
    decay: float = 0.97,
    lags: int = 0,
) -> DataFrame:
    """A fund's betas on all the given factors, by least squares on its latest periods with weights
    that decay with age.

    A row per factor and `alpha` (per period), with `beta`, `std error`, `t`, `p` and `discounted
    std error`. The last allows for the data that the decay discards: prefer it when the window is
    much longer than 1 / (1 - decay). With lags, a beta is the sum over its lags, and columns `lag
    0`, `lag 1`, ... follow.

    Then, in the `beta` column, come `r squared`, `adjusted r squared`, `residual volatility` (per
    period), `observations`, `residual normality p` (Lilliefors) and `note`. Missing periods are
    skipped.

    Args:
        fund: Decimal returns of one series, with an optional header and date column.
        factors: Factor returns, a column per factor, with an optional header and date column.
        window: The number of periods in each regression. Default: 36.
        decay: The weight of each period relative to the next; 1 weights all alike. Default: 0.97.
        lags: Earlier periods of each factor to add, for a fund whose returns are smoothed. Default:
            0.

    Returns:
        A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
        gives the statistics that are words or dates.

    In a sheet, this is FACTOR_BETAS.
    """

def factor_kinds(
    factors: Data,
    kinds: Data | None = None,
) -> DataFrame:
    """What each factor is, judged by its name and its numbers: a total return, an excess return over
    cash, a long-short spread, cash, or a constant.

    A row per factor with its `kind` and `why`. Style analysis and the factor model judge their
    factors in the same way, and take this table, or rows of your own, as `kinds`.

    Args:
        factors: Factor returns, a column per factor, with an optional header and date column.
        kinds: Rows of factor and kind, for those that you know better.

    Returns:
        A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
        gives the statistics that are words or dates.

    In a sheet, this is FACTOR_KINDS.
    """

@overload
def factor_returns(
    factors: NDArray[Any] | Sequence[Sequence[Any]] | Mapping[Any, Any],
    kinds: Data | None = None,
    risk_free: float | Data = 0,
) -> Any:
    """Factors as the total returns of things that one could hold, for use as a benchmark or in the f-
    models.

    A row per period and a column per factor. Cash is added to an excess return and to a spread. A
    constant is left out, unless it has to stand in for cash.

    Args:
        factors: Factor returns, a column per factor, with an optional header and date column.
        kinds: Rows of factor and kind: total return, excess return, spread, cash or constant. Left
            out: as factor_kinds recognises them.
        risk_free: The cash to add if none is among the factors: one annual rate, or a range of
            returns. Default: 0.

    Returns:
        A Series for one series, or else a DataFrame. `fofrisk.notes` gives its notes, and the
        reason for a NaN.

    In a sheet, this is FACTOR_RETURNS.
    """

@overload
def factor_returns(
    factors: Column,
    kinds: Data | None = None,
    risk_free: float | Data = 0,
) -> Series:
    """Factors as the total returns of things that one could hold, for use as a benchmark or in the f-
    models.

    A row per period and a column per factor. Cash is added to an excess return and to a spread. A
    constant is left out, unless it has to stand in for cash.

    Args:
        factors: Factor returns, a column per factor, with an optional header and date column.
        kinds: Rows of factor and kind: total return, excess return, spread, cash or constant. Left
            out: as factor_kinds recognises them.
        risk_free: The cash to add if none is among the factors: one annual rate, or a range of
            returns. Default: 0.

    Returns:
        A Series for one series, or else a DataFrame. `fofrisk.notes` gives its notes, and the
        reason for a NaN.

    In a sheet, this is FACTOR_RETURNS.
    """

@overload
def factor_returns(
    factors: DataFrame,
    kinds: Data | None = None,
    risk_free: float | Data = 0,
) -> DataFrame:
    """Factors as the total returns of things that one could hold, for use as a benchmark or in the f-
    models.

    A row per period and a column per factor. Cash is added to an excess return and to a spread. A
    constant is left out, unless it has to stand in for cash.

    Args:
        factors: Factor returns, a column per factor, with an optional header and date column.
        kinds: Rows of factor and kind: total return, excess return, spread, cash or constant. Left
            out: as factor_kinds recognises them.
        risk_free: The cash to add if none is among the factors: one annual rate, or a range of
            returns. Default: 0.

    Returns:
        A Series for one series, or else a DataFrame. `fofrisk.notes` gives its notes, and the
        reason for a NaN.

    In a sheet, this is FACTOR_RETURNS.
    """

def factor_rolling(
    fund: Data,
    factors: Data,
    window: int = 36,
    decay: float = 0.97,
) -> DataFrame:
    """A fund's betas through time: those of factor_betas on each rolling window.

    A row per window end, with a column per factor, then `alpha` (per period) and `r squared`. A
    beta is blank where its factor is constant in the window, and a row where the factors repeat one
    another.

    Args:
        fund: Decimal returns of one series, with an optional header and date column.
        factors: Factor returns, a column per factor, with an optional header and date column.
        window: The number of periods in each regression. Default: 36.
        decay: The weight of each period relative to the next; 1 weights all alike. Default: 0.97.

    Returns:
        A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
        gives the statistics that are words or dates.

    In a sheet, this is FACTOR_ROLLING.
    """

def factor_screen(
    fund: Data,
    factors: Data,
    max_factors: int = 8,
    max_correlation: float = 0.8,
    min_r2: float = 0.05,
    significance: float = 0.05,
    method: Literal["thresholds", "stepwise"] = "thresholds",
) -> DataFrame:
    """Which factors describe a fund, and why each of the others does not.

    A row per factor with its `correlation` with the fund, the `p` of that, `selected` (TRUE or
    FALSE), `reason`, `r squared`, `observations` and `order`. Each factor is judged on all the
    periods that it shares with the fund. Those that pass are taken in the order of what they add,
    at most one per five periods. Cash is never selected.

    The stepwise method also drops a factor that adds nothing significant to those before it, and
    admits one that is weak alone but adds strongly. The fund-of-funds model screens that way.

    Args:
        fund: Decimal returns of one series, with an optional header and date column.
        factors: Factor returns, a column per factor, with an optional header and date column.
        max_factors: The most factors to select. Default: 8.
        max_correlation: No two selected factors are correlated more than this. Default: 0.8.
        min_r2: A factor must explain more than this share of the fund's variance. Default: 0.05.
        significance: A factor's correlation must have a p below this. Default: 0.05.
        method: How to select. One of: thresholds, stepwise. Default: thresholds.

    Returns:
        A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
        gives the statistics that are words or dates.

    In a sheet, this is FACTOR_SCREEN.
    """

def factor_timing(
    fund: Data,
    factors: Data,
    window: int = 36,
    decay: float = 0.97,
) -> DataFrame:
    """The return that a fund earned by changing its betas: each period's change in beta times the
    factor's return.

    A row per window end after the first, with a column per factor, their sum `timing`, and its
    running sum `cumulative timing`. Betas are estimates, so single periods are noisy: read the
    trend of the running sum.

    Args:
        fund: Decimal returns of one series, with an optional header and date column.
        factors: Factor returns, a column per factor, with an optional header and date column.
        window: The number of periods in each regression. Default: 36.
        decay: The weight of each period relative to the next; 1 weights all alike. Default: 0.97.

    Returns:
        A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
        gives the statistics that are words or dates.

    In a sheet, this is FACTOR_TIMING.
    """

def factor_window(
    fund: Data,
    factors: Data,
    decay: float = 0.97,
) -> DataFrame:
    """How well rolling regressions fit for each length of window, with the elbow beyond which a longer
    window changes little.

    A row per `window`, from 6 to 72 periods in steps of 3 as far as the data allows (at most 23),
    with the mean `r squared` and `adjusted r squared`, `forecast r squared`, and `elbow` (TRUE in
    one row). A short window fits well by chance, so also read the forecast figure: the fit in the
    period after each window.

    Args:
        fund: Decimal returns of one series, with an optional header and date column.
        factors: Factor returns, a column per factor, with an optional header and date column.
        decay: The weight of each period relative to the next; 1 weights all alike. Default: 0.97.

    Returns:
        A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
        gives the statistics that are words or dates.

    In a sheet, this is FACTOR_WINDOW.
    """

def fee_contract(
    portfolio_return: float | Data,
    benchmark_return: float | Data,
    wealth: float,
    investor_floor: float,
    manager_floor: float,
    lambda_r: float,
    lambda_e: float,
    effort: float,
    log_rate: float = 0,
) -> DataFrame:
    """The optimal fee when both sides have wealth to protect: a flat part, an asset fee and a fulcrum
    fee.

    Rows, in money: `cushion` (what is managed actively once safe assets cover both floors), `flat
    fee`, `asset fee`, `fulcrum fee`, `total fee`, `investor wealth`, `first-best fee` (were effort
    observable), and a `note`. There is one column, `value`, or one per cell if the returns are
    ranges.

    Priced over all outcomes, fee and investor wealth add up to `wealth`. In one outcome they need
    not add up to the portfolio, because the fulcrum fee is a swap of the portfolio against the
    benchmark.

    Args:
        portfolio_return: The active portfolio's simple return: 0.1 is 10%.
        benchmark_return: The simple return of the passive benchmark.
        wealth: The investor's money at the start.
        investor_floor: The money that the investor must have at the end, whatever happens.
        manager_floor: The money that the manager must have at the end: the flat fee.
        lambda_r: The shadow price of keeping the manager: their stake over the investor's.
        lambda_e: The shadow price of the incentive to work; 0 if effort can be observed.
        effort: The manager's effort: the chance that their signal is informed, up to 1.
        log_rate: The continuous safe rate for the period. Default: 0.

    Returns:
        A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
        gives the statistics that are words or dates.

    In a sheet, this is FEE_CONTRACT.
    """

def fee_contract_grid(
    wealth: float = 100,
    investor_floor: float = 5,
    manager_floor: float = 5,
    lambda_r: float = 0.1,
    lambda_e: float = 0.05,
    effort: float = 0.5,
    log_rate: float = 0.05,
    market: Data | None = None,
    view: Literal[
        "difference",
        "fee",
        "first-best",
        "investor",
        "portfolio",
        "benchmark",
    ] = "difference",
) -> DataFrame:
    """The optimal fee less the first-best fee, over the manager's signal and the state of the market.

    A row per signal and a column per market state, both as distances from their means: by default 9
    by 9, from -2 to 2 standard deviations. The difference is the fulcrum fee, in money. It rewards
    the manager when signal and market agree, which is what makes effort pay.

    Args:
        wealth: The investor's money at the start. Default: 100.
        investor_floor: The money that the investor must have at the end, whatever happens. Default:
            5.
        manager_floor: The money that the manager must have at the end: the flat fee. Default: 5.
        lambda_r: The shadow price of keeping the manager: their stake over the investor's. Default:
            0.1.
        lambda_e: The shadow price of the incentive to work; 0 if effort can be observed. Default:
            0.05.
        effort: The manager's effort: the chance that their signal is informed, up to 1. Default:
            0.5.
        log_rate: The continuous safe rate for the period. Default: 0.05.
        market: Rows of name and value: the market's mean (0.1) and volatility (0.2), its
            correlation (0.5) with an informed signal, the grid's points (9) a side and its width
            (2) in standard deviations.
        view: The difference, the whole fee, the first-best fee, the investor's wealth, or the
            simple return of the portfolio or the benchmark. One of: difference, fee, first-best,
            investor, portfolio, benchmark. Default: difference.

    Returns:
        A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
        gives the statistics that are words or dates.

    In a sheet, this is FEE_CONTRACT_GRID.
    """

def fee_flows(
    assets: float,
    payments: Data,
    view: Literal["parties", "payments"] = "parties",
) -> DataFrame:
    """Who ends up with an investor's fees, once commissions and rebates have been passed along.

    A row per `party` with what it keeps, negative for a net payer: `once`, `per year`, and that as
    a `share of assets`. Each column adds up to 0. The view `payments` has a row per `payment`
    instead, with `from`, `to` and the same three columns.

    Args:
        assets: The money invested.
        payments: Columns payment, from and to, and its size: a rate of the assets, an amount, or a
            share with, under of, the name of an earlier payment. A column when says once or yearly;
            a share follows its payment.
        view: Which table to give. One of: parties, payments. Default: parties.

    Returns:
        A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
        gives the statistics that are words or dates.

    In a sheet, this is FEE_FLOWS.
    """

@overload
def fee_fulcrum(
    portfolio_return: float,
    benchmark_return: float,
    assets: float,
    base_rate: float,
    slope: float,
    flat: float = 0,
    cap: float | None = None,
) -> float:
    """A symmetric fee in money: as much less for trailing the benchmark as more for beating it.

    The fee is `flat + assets * (base_rate + slope * (portfolio_return - benchmark_return))`. It is
    negative when the manager owes the investor. Given ranges of returns or assets, it gives a fee
    per cell.

    Args:
        portfolio_return: The portfolio's return over the fee period, as a decimal.
        benchmark_return: The benchmark's return over the same period.
        assets: The money on which the fee is charged.
        base_rate: The fee for matching the benchmark, as a share of assets for the period.
        slope: The manager's share of each point above or below the benchmark.
        flat: Money that is due whatever happens. Default: 0.
        cap: The most by which the rate may move from the base rate, either way. Left out: no cap.

    Returns:
        A float for single numbers, or else a Series or a DataFrame of the same shape.
        `fofrisk.notes` gives its notes, and the reason for a NaN.

    In a sheet, this is FEE_FULCRUM.
    """

@overload
def fee_fulcrum(
    portfolio_return: float | Data,
    benchmark_return: float | Data,
    assets: float | Data,
    base_rate: float,
    slope: float,
    flat: float = 0,
    cap: float | None = None,
) -> Any:
    """A symmetric fee in money: as much less for trailing the benchmark as more for beating it.

    The fee is `flat + assets * (base_rate + slope * (portfolio_return - benchmark_return))`. It is
    negative when the manager owes the investor. Given ranges of returns or assets, it gives a fee
    per cell.

    Args:
        portfolio_return: The portfolio's return over the fee period, as a decimal.
        benchmark_return: The benchmark's return over the same period.
        assets: The money on which the fee is charged.
        base_rate: The fee for matching the benchmark, as a share of assets for the period.
        slope: The manager's share of each point above or below the benchmark.
        flat: Money that is due whatever happens. Default: 0.
        cap: The most by which the rate may move from the base rate, either way. Left out: no cap.

    Returns:
        A float for single numbers, or else a Series or a DataFrame of the same shape.
        `fofrisk.notes` gives its notes, and the reason for a NaN.

    In a sheet, this is FEE_FULCRUM.
    """

def fee_layers(
    gross_returns: Data,
    holdings: Data,
    terms: Data,
    management: float = 0.01,
    performance: float = 0.1,
    hurdle: float = 0,
    view: Literal["summary", "funds", "dates"] = "summary",
    crystallize: Literal["monthly", "quarterly", "half-yearly", "yearly", "never"] = "yearly",
    risk_free: float | Data = 0,
    rebalance: Literal["monthly", "quarterly", "yearly", "never"] = "monthly",
    factors: Data | None = None,
) -> DataFrame:
    """The two layers of fees in a fund of funds, and the cost of paying winners while others lose.

    The `summary` has the columns `per year` (a share of the investor's value), `amount` (money,
    from 100 invested) and `share of gross gain`. Its rows `gross gain`, `fund management fees`,
    `fund performance fees`, `gain after fund fees`, `fof management fee`, `fof performance fee`,
    `net gain` and `total fees` add up. `netting cost` is the part of the funds' performance fees
    that would not be due had each fund earned their joint return. `gross return`, `return after
    fund fees` and `net return` are compound annual rates.

    `funds` has a row per fund and `total`, in money: `gross gain`, `management fee`, `performance
    fee` and `net gain`, then `fees per year` as a share of the money in that fund. `dates` has the
    three returns per period, then the money of `fund fees` and `fof fees`, and the `net value`.

    The positions, and the estimates of missing returns, are those of fof_returns; the summary's
    `note` names the estimates. Each holding is charged as in fee_schedule. New money adds to its
    mark, and a redemption pays its part of the accrued fee.

    Args:
        gross_returns: The funds' returns before their fees, a column per fund.
        holdings: Columns fund and weight or value; optionally strategy, date (of a target) or as of
            (of a statement), proxy and currency. The rest of 100%, or a row Cash, is cash.
        terms: Columns fund, management, performance and, optionally, hurdle, mark, crystallize,
            reset years. A row names a fund, a strategy or default; blanks are taken from the next
            of those, and are otherwise 0, high-water and yearly.
        management: The fund of funds' own yearly fee on assets. Default: 0.01.
        performance: The fund of funds' own share of gains, over a high-water mark. Default: 0.1.
        hurdle: The yearly return that is free of the fund of funds' performance fee. Default: 0.
        view: Which table to give. One of: summary, funds, dates. Default: summary.
        crystallize: How often the fund of funds' performance fee is paid. One of: monthly,
            quarterly, half-yearly, yearly, never. Default: yearly.
        risk_free: What the book's cash earns: one annual rate, or a range of returns per period.
            Default: 0.
        rebalance: How often target weights are gone back to. Statements always drift. One of:
            monthly, quarterly, yearly, never. Default: monthly.
        factors: Factor returns, to sharpen the estimates of missing returns and for proxies.

    Returns:
        A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
        gives the statistics that are words or dates.

    In a sheet, this is FEE_LAYERS.
    """

def fee_projection(
    amount: float,
    gross_return: float,
    years: int = 10,
    terms: Data | None = None,
    volatility: float = 0,
    seed: int = 1,
) -> DataFrame:
    """Fees in money, year by year and by recipient, and what they take from the final value.

    A row per `year` and `total`: `opening value`, `gross gain`, `total fees`, `closing value`,
    `value without fees`, `lost to fees` (the fees and the growth that they would have earned), and
    then a column per recipient. With a volatility, each figure is a mean over 20,000 lognormal
    paths.

    Fees are charged once a year. Each recipient charges on the return that those above it have
    left, so list the manager first, then the fund of funds, then the adviser. Initial fees count in
    the first year.

    Args:
        amount: The money invested at the start.
        gross_return: The expected yearly return before fees.
        years: How many years to project. Default: 10.
        terms: Columns recipient, management, performance and, optionally, hurdle, flat (money a
            year), initial (money once), mark, reset years. Left out: a manager on 2% and 20%.
        volatility: The standard deviation of the yearly gross return. It raises performance fees.
            Default: 0.
        seed: Fixes the random draws: the same seed, the same cells. Default: 1.

    Returns:
        A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
        gives the statistics that are words or dates.

    In a sheet, this is FEE_PROJECTION.
    """

def fee_schedule(
    gross_returns: Data,
    management: float = 0.02,
    performance: float = 0.2,
    hurdle: float = 0,
    mark: Literal["high-water", "none"] = "high-water",
    crystallize: Literal["monthly", "quarterly", "half-yearly", "yearly", "never"] = "yearly",
    reset_years: float | None = None,
    benchmark: Data | None = None,
    periods_per_year: float | None = None,
) -> DataFrame:
    """From gross returns to net: the fees, the high-water mark and the value of 100, period by period.

    A row per period: `management fee`, `performance fee`, `high-water mark`, `net value`, `net
    return`, then `gross value` (with no fees at all), `accrued fee` (owed and not yet paid) and
    `performance fee paid`. All but `net return` are money, at the end of the period.

    The management fee is charged on the opening assets. The performance fee is charged on what then
    lies above the mark, and accrues every period: it is negative when a loss takes back what was
    accrued. It is paid at the end of each calendar period of `crystallize`, and the mark rises to
    the value after the fee.

    The mark grows with the hurdle and the benchmark, so a shortfall against them has to be made
    good too.

    Args:
        gross_returns: Decimal returns of one series, with an optional header and date column.
        management: The yearly fee on assets. Default: 0.02.
        performance: The manager's share of gains. Default: 0.2.
        hurdle: The yearly return that is free of performance fee. Default: 0.
        mark: With none, losses are forgiven at each crystallisation. One of: high-water, none.
            Default: high-water.
        crystallize: How often the accrued performance fee is paid. Undated returns start with a
            year. One of: monthly, quarterly, half-yearly, yearly, never. Default: yearly.
        reset_years: Cancel the high-water mark every so many years from the start. Left blank or 0:
            never.
        benchmark: Returns that the fund must beat, on top of the hurdle. A fund that falls by less
            than its benchmark earns a fee.
        periods_per_year: Periods in a year. Left out: from the dates, or 12 without them.

    Returns:
        A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
        gives the statistics that are words or dates.

    In a sheet, this is FEE_SCHEDULE.
    """

def fee_value(
    management: float = 0.02,
    performance: float = 0.2,
    hurdle: float = 0,
    gross_return: float = 0.08,
    volatilities: float | Data | None = None,
    years: int = 5,
    reset_years: float | None = None,
    cap: float | None = None,
    seed: int = 1,
) -> DataFrame:
    """The expected yearly fee as volatility rises: option-style, which pays for risk, beside fulcrum.

    A row per `volatility`, each fee a share of the year's opening value with the management fee
    included: `option-style fee` (a share of each year's gain), `with high-water mark` (the same
    once losses must be made good, averaged over `years`), `fulcrum fee` (the same share of gains
    and of shortfalls) and `option value` (the first less the fulcrum fee: what it is worth not to
    share in losses).

    Yearly returns are lognormal with the same expected return in every row. For a fee against a
    benchmark, give the expected excess return and tracking errors.

    Args:
        management: The yearly fee on assets. Default: 0.02.
        performance: The manager's share of gains. Default: 0.2.
        hurdle: The yearly return that is free of performance fee. Default: 0.
        gross_return: The expected yearly return before fees. Default: 0.08.
        volatilities: Standard deviations of the yearly return, up to 50. Left out: 0% to 40% by 5%.
        years: The years over which the high-water mark is followed. Default: 5.
        reset_years: Cancel the high-water mark every so many years from the start. Left blank or 0:
            never.
        cap: The most by which the fulcrum fee may move either way, as a share of value. Left out:
            no cap.
        seed: Fixes the random draws: the same seed, the same cells. Default: 1.

    Returns:
        A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
        gives the statistics that are words or dates.

    In a sheet, this is FEE_VALUE.
    """

@overload
def fill_gaps(
    returns: NDArray[Any] | Sequence[Sequence[Any]] | Mapping[Any, Any],
    factors: Data | None = None,
) -> Any:
    """Returns with the gaps inside each fund's life estimated as fof_history does, from the other
    series.

    The result is laid out as `returns` is. Nothing is added before a fund starts or after it ends.

    Args:
        returns: Decimal returns, a column per series, with an optional header and date column.
        factors: Factor returns, to sharpen the estimates.

    Returns:
        A Series for one series, or else a DataFrame. `fofrisk.notes` gives its notes, and the
        reason for a NaN.

    In a sheet, this is FILL_GAPS.
    """

@overload
def fill_gaps(
    returns: Column,
    factors: Data | None = None,
) -> Series:
    """Returns with the gaps inside each fund's life estimated as fof_history does, from the other
    series.

    The result is laid out as `returns` is. Nothing is added before a fund starts or after it ends.

    Args:
        returns: Decimal returns, a column per series, with an optional header and date column.
        factors: Factor returns, to sharpen the estimates.

    Returns:
        A Series for one series, or else a DataFrame. `fofrisk.notes` gives its notes, and the
        reason for a NaN.

    In a sheet, this is FILL_GAPS.
    """

@overload
def fill_gaps(
    returns: DataFrame,
    factors: Data | None = None,
) -> DataFrame:
    """Returns with the gaps inside each fund's life estimated as fof_history does, from the other
    series.

    The result is laid out as `returns` is. Nothing is added before a fund starts or after it ends.

    Args:
        returns: Decimal returns, a column per series, with an optional header and date column.
        factors: Factor returns, to sharpen the estimates.

    Returns:
        A Series for one series, or else a DataFrame. `fofrisk.notes` gives its notes, and the
        reason for a NaN.

    In a sheet, this is FILL_GAPS.
    """

def fof_attribution(
    returns: Data,
    factors: Data,
    holdings: Data,
    settings: Data | None = None,
    view: Literal["summary", "dates"] = "summary",
    rebalance: Literal["monthly", "quarterly", "yearly", "never"] = "monthly",
    risk_free: float | Data = 0,
    kinds: Data | None = None,
) -> DataFrame:
    """The portfolio's actual return split into what each factor gave, timing, alpha and the residual.

    The summary has a row per factor given, then `timing`, `alpha`, `residual` and `total`, with
    `mean return` (per period, over the whole history), `cumulative return` (compounded) and `last
    year` (per period). By dates, it is a row per period, with those sources as columns and the
    portfolio's return as `total`.

    A factor gives the previous period's exposure times its return, and timing is what the change in
    the funds' betas added. The cash factor has what the funds and the book earn on cash; without
    one, alpha includes that. In a period that the factors do not cover, the sources are empty by
    dates, and all residual in the summary, whose `note` says so.

    Args:
        returns: Decimal returns, a column per series, with an optional header and date column.
        factors: Factor returns, a column per factor, with an optional header and date column.
        holdings: Columns fund and weight or value; optionally strategy, date (of a target) or as of
            (of a statement), proxy and currency. The rest of 100%, or a row Cash, is cash.
        settings: Rows of name, value and, optionally, a fund or strategy: method (shrunk or
            stepwise), window, decay, lags, residual correlation (shrunk, none or sample), draws,
            seed, and factor, once per factor.
        view: The totals, or each period. One of: summary, dates. Default: summary.
        rebalance: How often target weights are gone back to. Statements always drift. One of:
            monthly, quarterly, yearly, never. Default: monthly.
        risk_free: What the book's cash earns: one annual rate, or a range of returns per period.
            Default: 0.
        kinds: Rows of factor and kind: total return, excess return, spread, cash or constant. Left
            out: as factor_kinds recognises them.

    Returns:
        A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
        gives the statistics that are words or dates.

    In a sheet, this is FOF_ATTRIBUTION.
    """

def fof_backtest(
    returns: Data,
    holdings: Data,
    level: float = 0.95,
    model: Literal[
        "historical",
        "normal",
        "cornish-fisher",
        "gh",
        "msm",
        "auto",
        "h-ewma-n",
        "h-ewma-t",
        "h-garch-n",
        "h-garch-t",
        "f-ma-n",
        "f-ma-t",
        "f-ewma-n",
        "f-ewma-t",
        "f-bekk-n",
        "f-bekk-t",
        "auto-index",
    ] = "auto",
    window: int = 72,
    factors: Data | None = None,
    rebalance: Literal["monthly", "quarterly", "yearly", "never"] = "monthly",
    risk_free: float | Data = 0,
    style_factors: Data | None = None,
) -> DataFrame:
    """fof_forecast as it would have been made before each past period, for the weights then held,
    beside those weights' return in that period.

    The table is that of var_rolling, and the backtests take it whole. Each forecast knows only
    earlier data, its estimates of missing returns included. Forecasts start with a full window, or
    with 24 periods if that would leave fewer than 24 to test. `return` and `pit` are empty where
    over 5% of the book has not reported.

    Args:
        returns: Decimal returns, a column per series, with an optional header and date column.
        holdings: Columns fund and weight or value; optionally strategy, date (of a target) or as of
            (of a statement), proxy and currency. The rest of 100%, or a row Cash, is cash.
        level: The confidence, from 0.5 to below 1, such as 0.99. Default: 0.95.
        model: How to forecast. One of: historical, normal, cornish-fisher, gh, msm, auto, h-ewma-n,
            h-ewma-t, h-garch-n, h-garch-t, f-ma-n, f-ma-t, f-ewma-n, f-ewma-t, f-bekk-n, f-bekk-t,
            auto-index. Default: auto.
        window: The number of past periods behind each forecast. Default: 72.
        factors: Factor returns, to sharpen the estimates of missing returns and for proxies.
        rebalance: How often target weights are gone back to. Statements always drift. One of:
            monthly, quarterly, yearly, never. Default: monthly.
        risk_free: What the book's cash earns: one annual rate, or a range of returns per period.
            Default: 0.
        style_factors: For the f- models, a few factors' returns in the place of all the factors.

    Returns:
        A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
        gives the statistics that are words or dates.

    In a sheet, this is FOF_BACKTEST.
    """

def fof_breaches(
    returns: Data,
    holdings: Data,
    limits: Data | None = None,
    terms: Data | None = None,
    factors: Data | None = None,
    level: float = 0.95,
    rebalance: Literal["monthly", "quarterly", "yearly", "never"] = "monthly",
    risk_free: float | Data = 0,
    model: Literal[
        "historical",
        "normal",
        "cornish-fisher",
        "gh",
        "msm",
        "auto",
        "h-ewma-n",
        "h-ewma-t",
        "h-garch-n",
        "h-garch-t",
        "f-ma-n",
        "f-ma-t",
        "f-ewma-n",
        "f-ewma-t",
        "f-bekk-n",
        "f-bekk-t",
        "auto-index",
    ] = "auto",
    window: int = 72,
    style_factors: Data | None = None,
    settings: Data | None = None,
    kinds: Data | None = None,
) -> DataFrame:
    """When each breach of fof_limits began, and whether a trade caused it. With none, the header row
    alone.

    A row per limit that is breached today: `since`, the first period of its unbroken run under
    today's limits; `cause`, which is `active` if it would not have begun without that period's
    trades, and `passive` if prices or investors' flows brought it about; and `note`. A breach is
    followed back for 24 periods at most.

    Args:
        returns: Decimal returns, a column per series, with an optional header and date column.
        holdings: Columns fund and weight or value; optionally strategy, date (of a target) or as of
            (of a statement), proxy and currency. The rest of 100%, or a row Cash, is cash.
        limits: Rows of name, lower and upper. A blank side is no limit.
        terms: The columns of liquidity_ladder, with no need of weights. A row may name a strategy,
            or default.
        factors: Factor returns, to sharpen the estimates of missing returns and for proxies.
        level: The confidence, from 0.5 to below 1, such as 0.99. Default: 0.95.
        rebalance: How often target weights are gone back to. Statements always drift. One of:
            monthly, quarterly, yearly, never. Default: monthly.
        risk_free: What the book's cash earns: one annual rate, or a range of returns per period.
            Default: 0.
        model: How to forecast. One of: historical, normal, cornish-fisher, gh, msm, auto, h-ewma-n,
            h-ewma-t, h-garch-n, h-garch-t, f-ma-n, f-ma-t, f-ewma-n, f-ewma-t, f-bekk-n, f-bekk-t,
            auto-index. Default: auto.
        window: The number of past periods behind each forecast. Default: 72.
        style_factors: For the f- models, a few factors' returns in the place of all the factors.
        settings: Rows of name, value and, optionally, a fund or strategy: method (shrunk or
            stepwise), window, decay, lags, residual correlation (shrunk, none or sample), draws,
            seed, and factor, once per factor.
        kinds: Rows of factor and kind: total return, excess return, spread, cash or constant. Left
            out: as factor_kinds recognises them.

    Returns:
        A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
        gives the statistics that are words or dates.

    In a sheet, this is FOF_BREACHES.
    """

def fof_bridge(
    returns: Data,
    holdings: Data,
    nav: Data | None = None,
    rebalance: Literal["monthly", "quarterly", "yearly", "never"] = "monthly",
    risk_free: float | Data = 0,
    factors: Data | None = None,
) -> DataFrame:
    """From each period's opening net assets to its closing ones, and from the holdings' return to the
    official one.

    A row per period from the first statement, in money: `opening` plus `investors in`, less
    `investors out`, plus the funds' `profit`, less the fund of funds' own `costs`, is `closing`.
    Costs are what the other figures leave unexplained. Then come `holdings return`, `official
    return` and `note`. Holdings without dated money give the header row alone.

    Investors' flows are the holdings' rows of the fund `investors`, or else those of `nav`. Without
    either, a change in net assets of over 0.5% that the profit does not explain is taken for them,
    and the note says so.

    Args:
        returns: Decimal returns, a column per series, with an optional header and date column.
        holdings: Columns fund and weight or value; optionally strategy, date (of a target) or as of
            (of a statement), proxy and currency. The rest of 100%, or a row Cash, is cash.
        nav: The fund of funds' own record: columns date and nav (per share) or return; optionally
            net assets, and its investors' subscriptions and redemptions.
        rebalance: How often target weights are gone back to. Statements always drift. One of:
            monthly, quarterly, yearly, never. Default: monthly.
        risk_free: What the book's cash earns: one annual rate, or a range of returns per period.
            Default: 0.
        factors: Factor returns, to sharpen the estimates of missing returns and for proxies.

    Returns:
        A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
        gives the statistics that are words or dates.

    In a sheet, this is FOF_BRIDGE.
    """

def fof_candidates(
    returns: Data,
    holdings: Data,
    weight: float = 0.05,
    level: float = 0.95,
    factors: Data | None = None,
    rebalance: Literal["monthly", "quarterly", "yearly", "never"] = "monthly",
    risk_free: float | Data = 0,
) -> DataFrame:
    """What buying each fund that is not held would do to the portfolio, and which holding it is most
    like.

    A row per such fund: `correlation` with the portfolio, `volatility change`, `es change` and
    `return change` (pro forma, per period), `closest holding`, `observations`, `note` and `closest
    correlation`.

    All are tried on the same periods, those of fof_past_risk. A young fund gets its earlier returns
    from the completed history, so that it gains nothing by having missed a crisis. Correlations use
    reported returns only. A fund that has stopped reporting, or has fewer than 12 returns, has no
    figures.

    Args:
        returns: Decimal returns, a column per series, with an optional header and date column.
        holdings: Columns fund and weight or value; optionally strategy, date (of a target) or as of
            (of a statement), proxy and currency. The rest of 100%, or a row Cash, is cash.
        weight: The share of the book that is bought, pro rata from the rest. Default: 0.05.
        level: The confidence, from 0.5 to below 1, such as 0.99. Default: 0.95.
        factors: Factor returns, to sharpen the estimates of missing returns and for proxies.
        rebalance: How often target weights are gone back to. Statements always drift. One of:
            monthly, quarterly, yearly, never. Default: monthly.
        risk_free: What the book's cash earns: one annual rate, or a range of returns per period.
            Default: 0.

    Returns:
        A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
        gives the statistics that are words or dates.

    In a sheet, this is FOF_CANDIDATES.
    """

def fof_change(
    returns: Data,
    holdings: Data,
    level: float = 0.95,
    model: Literal[
        "historical",
        "normal",
        "cornish-fisher",
        "gh",
        "msm",
        "auto",
        "h-ewma-n",
        "h-ewma-t",
        "h-garch-n",
        "h-garch-t",
        "f-ma-n",
        "f-ma-t",
        "f-ewma-n",
        "f-ewma-t",
        "f-bekk-n",
        "f-bekk-t",
        "auto-index",
    ] = "auto",
    window: int = 72,
    factors: Data | None = None,
    rebalance: Literal["monthly", "quarterly", "yearly", "never"] = "monthly",
    risk_free: float | Data = 0,
    style_factors: Data | None = None,
    since: Day | None = None,
) -> Series:
    """Why the VaR of fof_forecast has changed since an earlier date: through new returns, or through
    trades.

    A statistics table with the column `portfolio`. `var before` is the forecast at that date, on
    the data as it now stands. `new returns` is the change had nothing been traded, so it includes
    drift, and `trades` is the rest. They add up to `var`. Then come `since`, and `turnover`, the
    share of the book that was moved. `es before`, `value before`, `var amount before` and `es
    amount before` are of that date too; the money is empty if the holdings do not date it.

    Args:
        returns: Decimal returns, a column per series, with an optional header and date column.
        holdings: Columns fund and weight or value; optionally strategy, date (of a target) or as of
            (of a statement), proxy and currency. The rest of 100%, or a row Cash, is cash.
        level: The confidence, from 0.5 to below 1, such as 0.99. Default: 0.95.
        model: How to forecast. One of: historical, normal, cornish-fisher, gh, msm, auto, h-ewma-n,
            h-ewma-t, h-garch-n, h-garch-t, f-ma-n, f-ma-t, f-ewma-n, f-ewma-t, f-bekk-n, f-bekk-t,
            auto-index. Default: auto.
        window: The number of past periods behind each forecast. Default: 72.
        factors: Factor returns, to sharpen the estimates of missing returns and for proxies.
        rebalance: How often target weights are gone back to. Statements always drift. One of:
            monthly, quarterly, yearly, never. Default: monthly.
        risk_free: What the book's cash earns: one annual rate, or a range of returns per period.
            Default: 0.
        style_factors: For the f- models, a few factors' returns in the place of all the factors.
        since: The earlier date. Left out: the period before the latest.

    Returns:
        A Series of numbers. `fofrisk.notes` gives its notes, and the reason for a NaN.
        `fofrisk.details` gives the statistics that are words or dates.

    In a sheet, this is FOF_CHANGE.
    """

def fof_compare(
    returns: Data,
    holdings: Data,
    level: float = 0.95,
    window: int = 72,
    factors: Data | None = None,
    rebalance: Literal["monthly", "quarterly", "yearly", "never"] = "monthly",
    risk_free: float | Data = 0,
    style_factors: Data | None = None,
    view: Literal["var", "volatility"] = "var",
) -> DataFrame:
    """Every forecast model side by side on a portfolio, each tested as in fof_backtest.

    The table is that of var_compare, or of vol_compare. The f- models run only with
    `style_factors`.

    Args:
        returns: Decimal returns, a column per series, with an optional header and date column.
        holdings: Columns fund and weight or value; optionally strategy, date (of a target) or as of
            (of a statement), proxy and currency. The rest of 100%, or a row Cash, is cash.
        level: The confidence, from 0.5 to below 1, such as 0.99. Default: 0.95.
        window: The number of past periods behind each forecast. Default: 72.
        factors: Factor returns, to sharpen the estimates of missing returns and for proxies.
        rebalance: How often target weights are gone back to. Statements always drift. One of:
            monthly, quarterly, yearly, never. Default: monthly.
        risk_free: What the book's cash earns: one annual rate, or a range of returns per period.
            Default: 0.
        style_factors: For the f- models, a few factors' returns in the place of all the factors.
        view: Whether to compare forecasts of VaR or of volatility. One of: var, volatility.
            Default: var.

    Returns:
        A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
        gives the statistics that are words or dates.

    In a sheet, this is FOF_COMPARE.
    """

def fof_contribution(
    returns: Data,
    holdings: Data,
    by: Literal["fund", "strategy"] = "fund",
    rebalance: Literal["monthly", "quarterly", "yearly", "never"] = "monthly",
    risk_free: float | Data = 0,
    factors: Data | None = None,
) -> DataFrame:
    """What each fund or strategy added to the portfolio's actual return. The parts add up to the
    compounded return, because each period's are earned on the value at its start.

    A row per fund in the order of the holdings, or per strategy, then `cash` and `total`. The
    columns are `1m`, `3m`, `ytd`, `1y`, `3y` and `all`, none annualised and each empty if the
    record is too short, and `note`, which marks a latest return that is an estimate. A period left
    out between others counts with its estimate.

    Args:
        returns: Decimal returns, a column per series, with an optional header and date column.
        holdings: Columns fund and weight or value; optionally strategy, date (of a target) or as of
            (of a statement), proxy and currency. The rest of 100%, or a row Cash, is cash.
        by: A row per fund, or per strategy. One of: fund, strategy. Default: fund.
        rebalance: How often target weights are gone back to. Statements always drift. One of:
            monthly, quarterly, yearly, never. Default: monthly.
        risk_free: What the book's cash earns: one annual rate, or a range of returns per period.
            Default: 0.
        factors: Factor returns, to sharpen the estimates of missing returns and for proxies.

    Returns:
        A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
        gives the statistics that are words or dates.

    In a sheet, this is FOF_CONTRIBUTION.
    """

def fof_density(
    returns: Data,
    factors: Data,
    holdings: Data,
    settings: Data | None = None,
    rebalance: Literal["monthly", "quarterly", "yearly", "never"] = "monthly",
    risk_free: float | Data = 0,
    kinds: Data | None = None,
) -> DataFrame:
    """The distribution of the portfolio's next return as the model implies it, beside the pro forma
    history of today's weights and a normal fitted to that history.

    61 rows at even steps of `return`, with the densities `implied`, `historical` and `normal`
    (probability per unit of return), then `implied cumulative`, `historical cumulative` and `normal
    cumulative`.

    Args:
        returns: Decimal returns, a column per series, with an optional header and date column.
        factors: Factor returns, a column per factor, with an optional header and date column.
        holdings: Columns fund and weight or value; optionally strategy, date (of a target) or as of
            (of a statement), proxy and currency. The rest of 100%, or a row Cash, is cash.
        settings: Rows of name, value and, optionally, a fund or strategy: method (shrunk or
            stepwise), window, decay, lags, residual correlation (shrunk, none or sample), draws,
            seed, and factor, once per factor.
        rebalance: How often target weights are gone back to. Statements always drift. One of:
            monthly, quarterly, yearly, never. Default: monthly.
        risk_free: What the book's cash earns: one annual rate, or a range of returns per period.
            Default: 0.
        kinds: Rows of factor and kind: total return, excess return, spread, cash or constant. Left
            out: as factor_kinds recognises them.

    Returns:
        A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
        gives the statistics that are words or dates.

    In a sheet, this is FOF_DENSITY.
    """

def fof_estimates(
    returns: Data,
    holdings: Data,
    view: Literal["funds", "dates"] = "funds",
    rebalance: Literal["monthly", "quarterly", "yearly", "never"] = "monthly",
    risk_free: float | Data = 0,
    factors: Data | None = None,
) -> DataFrame:
    """The estimates in a portfolio's figures, with their errors: fund by fund, or in each actual
    return.

    `funds` has a row per fund held that lacks a return in the pro forma periods, late funds first:
    `weight`, `source`, the `periods` estimated, their `typical error` (a standard error), and, if
    the latest period is one of them, its `estimate` with the 90% band `low` and `high`.

    `dates` has a row per actual return: `return`, `estimated share` (of the book), `std error`,
    `low`, `high` and the `funds` estimated. A period that is left out has no return.

    Args:
        returns: Decimal returns, a column per series, with an optional header and date column.
        holdings: Columns fund and weight or value; optionally strategy, date (of a target) or as of
            (of a statement), proxy and currency. The rest of 100%, or a row Cash, is cash.
        view: Which table to give. One of: funds, dates. Default: funds.
        rebalance: How often target weights are gone back to. Statements always drift. One of:
            monthly, quarterly, yearly, never. Default: monthly.
        risk_free: What the book's cash earns: one annual rate, or a range of returns per period.
            Default: 0.
        factors: Factor returns, to sharpen the estimates of missing returns and for proxies.

    Returns:
        A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
        gives the statistics that are words or dates.

    In a sheet, this is FOF_ESTIMATES.
    """

def fof_exposures(
    returns: Data,
    factors: Data,
    holdings: Data,
    settings: Data | None = None,
    rebalance: Literal["monthly", "quarterly", "yearly", "never"] = "monthly",
    risk_free: float | Data = 0,
    kinds: Data | None = None,
) -> DataFrame:
    """Each fund's betas on the factors that describe it, and the portfolio's: their sum by weight.

    A row per fund in the order of the holdings, then `portfolio`. A column per factor given, with 0
    where the factor is not one of the fund's, then `alpha` (over cash, if cash is among the
    factors) and `specific volatility` (per period), `r squared` (for the portfolio, the factors'
    share of variance), `observations`, `weight` and `note`.

    A fund is regressed on the factors that the settings name for it, its strategy or the portfolio.
    With none named it has betas on all, shrunk towards 0 and summed over any lag; fof_families
    groups them. The setting method = stepwise picks a few instead, as factor_screen does. Cash is
    never a factor. Returns that a fund lacks in its window come from the completed history of
    fof_history, and do not count among its observations. The note says so.

    Args:
        returns: Decimal returns, a column per series, with an optional header and date column.
        factors: Factor returns, a column per factor, with an optional header and date column.
        holdings: Columns fund and weight or value; optionally strategy, date (of a target) or as of
            (of a statement), proxy and currency. The rest of 100%, or a row Cash, is cash.
        settings: Rows of name, value and, optionally, a fund or strategy: method (shrunk or
            stepwise), window, decay, lags, residual correlation (shrunk, none or sample), draws,
            seed, and factor, once per factor.
        rebalance: How often target weights are gone back to. Statements always drift. One of:
            monthly, quarterly, yearly, never. Default: monthly.
        risk_free: What the book's cash earns: one annual rate, or a range of returns per period.
            Default: 0.
        kinds: Rows of factor and kind: total return, excess return, spread, cash or constant. Left
            out: as factor_kinds recognises them.

    Returns:
        A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
        gives the statistics that are words or dates.

    In a sheet, this is FOF_EXPOSURES.
    """

def fof_exposure_history(
    returns: Data,
    factors: Data,
    holdings: Data,
    settings: Data | None = None,
    rebalance: Literal["monthly", "quarterly", "yearly", "never"] = "monthly",
    risk_free: float | Data = 0,
    kinds: Data | None = None,
) -> DataFrame:
    """The portfolio's beta on each factor through time, from the data and the weights of each date
    alone.

    A row for each date of fof_risk_history, and a column per factor given. A beta is the sum of the
    funds' betas by the weights held into the next period, so it moves both with trades and with the
    funds' styles. The last row is the portfolio's in fof_exposures.

    Args:
        returns: Decimal returns, a column per series, with an optional header and date column.
        factors: Factor returns, a column per factor, with an optional header and date column.
        holdings: Columns fund and weight or value; optionally strategy, date (of a target) or as of
            (of a statement), proxy and currency. The rest of 100%, or a row Cash, is cash.
        settings: Rows of name, value and, optionally, a fund or strategy: method (shrunk or
            stepwise), window, decay, lags, residual correlation (shrunk, none or sample), draws,
            seed, and factor, once per factor.
        rebalance: How often target weights are gone back to. Statements always drift. One of:
            monthly, quarterly, yearly, never. Default: monthly.
        risk_free: What the book's cash earns: one annual rate, or a range of returns per period.
            Default: 0.
        kinds: Rows of factor and kind: total return, excess return, spread, cash or constant. Left
            out: as factor_kinds recognises them.

    Returns:
        A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
        gives the statistics that are words or dates.

    In a sheet, this is FOF_EXPOSURE_HISTORY.
    """

def fof_factor_risk(
    returns: Data,
    factors: Data,
    holdings: Data,
    settings: Data | None = None,
    rebalance: Literal["monthly", "quarterly", "yearly", "never"] = "monthly",
    risk_free: float | Data = 0,
    kinds: Data | None = None,
) -> DataFrame:
    """Which factors the portfolio's risk comes from. With specific risk, the contributions add up to
    the volatility of fof_risk, and a negative one diversifies.

    A row per factor given, then `specific` and `total`, with `exposure`, `volatility contribution`,
    `share of factor risk`, `share of volatility`, `marginal volatility` (the change in volatility
    per unit of exposure) and `own volatility` (of the factor alone). Volatilities are per period.

    Args:
        returns: Decimal returns, a column per series, with an optional header and date column.
        factors: Factor returns, a column per factor, with an optional header and date column.
        holdings: Columns fund and weight or value; optionally strategy, date (of a target) or as of
            (of a statement), proxy and currency. The rest of 100%, or a row Cash, is cash.
        settings: Rows of name, value and, optionally, a fund or strategy: method (shrunk or
            stepwise), window, decay, lags, residual correlation (shrunk, none or sample), draws,
            seed, and factor, once per factor.
        rebalance: How often target weights are gone back to. Statements always drift. One of:
            monthly, quarterly, yearly, never. Default: monthly.
        risk_free: What the book's cash earns: one annual rate, or a range of returns per period.
            Default: 0.
        kinds: Rows of factor and kind: total return, excess return, spread, cash or constant. Left
            out: as factor_kinds recognises them.

    Returns:
        A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
        gives the statistics that are words or dates.

    In a sheet, this is FOF_FACTOR_RISK.
    """

def fof_families(
    returns: Data,
    factors: Data,
    holdings: Data,
    settings: Data | None = None,
    view: Literal["portfolio", "funds", "main"] = "portfolio",
    rebalance: Literal["monthly", "quarterly", "yearly", "never"] = "monthly",
    risk_free: float | Data = 0,
    kinds: Data | None = None,
) -> DataFrame:
    """Exposures by families of factors that move alike, such as all the equity indices. The data tells
    a family's exposure far better than how it divides among the members.

    A family is named after its most typical member, with the number of others, as in `sp500 +7`.
    Its `exposure` is the move through the whole family when that member moves by 1. Families come
    in the order of their share of the portfolio's volatility.

    The view `portfolio` has a row per family, with `exposure`, `share of volatility`, `volatility
    contribution` and `members`. `funds` has a row per fund, then `portfolio`, and a column of
    exposures per family. `main` has those rows with `main exposures`: in words, up to three
    families that each carry 5% of the fund's variance.

    Args:
        returns: Decimal returns, a column per series, with an optional header and date column.
        factors: Factor returns, a column per factor, with an optional header and date column.
        holdings: Columns fund and weight or value; optionally strategy, date (of a target) or as of
            (of a statement), proxy and currency. The rest of 100%, or a row Cash, is cash.
        settings: Rows of name, value and, optionally, a fund or strategy: method (shrunk or
            stepwise), window, decay, lags, residual correlation (shrunk, none or sample), draws,
            seed, and factor, once per factor.
        view: The portfolio by family, every fund by family, or each fund's main exposures. One of:
            portfolio, funds, main. Default: portfolio.
        rebalance: How often target weights are gone back to. Statements always drift. One of:
            monthly, quarterly, yearly, never. Default: monthly.
        risk_free: What the book's cash earns: one annual rate, or a range of returns per period.
            Default: 0.
        kinds: Rows of factor and kind: total return, excess return, spread, cash or constant. Left
            out: as factor_kinds recognises them.

    Returns:
        A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
        gives the statistics that are words or dates.

    In a sheet, this is FOF_FAMILIES.
    """

def fof_forecast(
    returns: Data,
    holdings: Data,
    level: float = 0.95,
    model: Literal[
        "historical",
        "normal",
        "cornish-fisher",
        "gh",
        "msm",
        "auto",
        "h-ewma-n",
        "h-ewma-t",
        "h-garch-n",
        "h-garch-t",
        "f-ma-n",
        "f-ma-t",
        "f-ewma-n",
        "f-ewma-t",
        "f-bekk-n",
        "f-bekk-t",
        "auto-index",
    ] = "auto",
    window: int = 72,
    factors: Data | None = None,
    rebalance: Literal["monthly", "quarterly", "yearly", "never"] = "monthly",
    risk_free: float | Data = 0,
    style_factors: Data | None = None,
    weights: Data | None = None,
) -> Series:
    """The next period's VaR and expected shortfall for today's weights, in percent and in money.

    It is var_forecast of the pro forma returns. A statistics table with the column `portfolio`:
    `var` and `es` (positive for a loss), `volatility`, `mean`, `var amount` and `es amount` (where
    the holdings give money), `estimated share`, `as of`, `note` and the `observations` used.

    `estimated share` is the weight whose returns are estimates: in the latest period, or on average
    over the window if that is more. The note names the funds, and the 90% band that they leave on a
    period's return.

    Args:
        returns: Decimal returns, a column per series, with an optional header and date column.
        holdings: Columns fund and weight or value; optionally strategy, date (of a target) or as of
            (of a statement), proxy and currency. The rest of 100%, or a row Cash, is cash.
        level: The confidence, from 0.5 to below 1, such as 0.99. Default: 0.95.
        model: How to forecast. One of: historical, normal, cornish-fisher, gh, msm, auto, h-ewma-n,
            h-ewma-t, h-garch-n, h-garch-t, f-ma-n, f-ma-t, f-ewma-n, f-ewma-t, f-bekk-n, f-bekk-t,
            auto-index. Default: auto.
        window: The number of past periods behind each forecast. Default: 72.
        factors: Factor returns, to sharpen the estimates of missing returns and for proxies.
        rebalance: How often target weights are gone back to. Statements always drift. One of:
            monthly, quarterly, yearly, never. Default: monthly.
        risk_free: What the book's cash earns: one annual rate, or a range of returns per period.
            Default: 0.
        style_factors: For the f- models, a few factors' returns in the place of all the factors.
        weights: Rows of fund and weight to try in the place of today's. Other funds keep theirs.

    Returns:
        A Series of numbers. `fofrisk.notes` gives its notes, and the reason for a NaN.
        `fofrisk.details` gives the statistics that are words or dates.

    In a sheet, this is FOF_FORECAST.
    """

def fof_frontier(
    returns: Data,
    objective: Literal["min-variance", "min-es", "min-drawdown"] = "min-variance",
    lower: float | Data = 0,
    upper: float | Data = 1,
    points: int = 15,
    level: float = 0.95,
    holdings: Data | None = None,
    limits: Data | None = None,
    settings: Data | None = None,
    factors: Data | None = None,
    rebalance: Literal["monthly", "quarterly", "yearly", "never"] = "monthly",
) -> DataFrame:
    """The efficient frontier: the least risky weights for each mean return that the limits allow.

    A row per `point`, at even steps of return from the least risky portfolio to the most rewarding,
    with `mean return`, `volatility` and `es` (per period, on past returns), `note`, then each
    fund's weight. Funds of different ages are treated as in fof_optimize.

    Args:
        returns: Decimal returns, a column per series, with an optional header and date column.
        objective: The risk to keep least. One of: min-variance, min-es, min-drawdown. Default:
            min-variance.
        lower: The least weight of a fund: one for all, one per fund in the order of the result, or
            rows of fund and value. Default: 0.
        upper: The greatest weight of a fund: one for all, one per fund in the order of the result,
            or rows of fund and value. Default: 1.
        points: How many portfolios to give. Default: 15.
        level: The confidence, from 0.5 to below 1, such as 0.99. Default: 0.95.
        holdings: The funds to choose among and their strategies. Left out: every series in returns.
        limits: Rows of name, lower and upper, where the name is a strategy in holdings, a fund, or
            any fund.
        settings: Rows of name and value: shrinkage (auto, or 0 to 1, of correlations towards their
            mean) and risk free (0, the annual rate that max-sharpe and max-omega measure from).
        factors: Factor returns, to sharpen the estimates of missing returns and for proxies.
        rebalance: How often target weights are gone back to. Statements always drift. One of:
            monthly, quarterly, yearly, never. Default: monthly.

    Returns:
        A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
        gives the statistics that are words or dates.

    In a sheet, this is FOF_FRONTIER.
    """

def fof_funds(
    returns: Data,
    holdings: Data,
) -> DataFrame:
    """The returns of the funds in the holdings, as reported, out of a larger table.

    A row per period and a column per fund, in the order of the holdings.

    Args:
        returns: Decimal returns, a column per series, with an optional header and date column.
        holdings: Columns fund and weight or value; optionally strategy, date (of a target) or as of
            (of a statement), proxy and currency. The rest of 100%, or a row Cash, is cash.

    Returns:
        A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
        gives the statistics that are words or dates.

    In a sheet, this is FOF_FUNDS.
    """

def fof_fund_risk(
    returns: Data,
    factors: Data,
    holdings: Data,
    settings: Data | None = None,
    level: float = 0.95,
    rebalance: Literal["monthly", "quarterly", "yearly", "never"] = "monthly",
    risk_free: float | Data = 0,
    kinds: Data | None = None,
) -> DataFrame:
    """Which funds the portfolio's risk comes from. Contributions add up to the volatility and the
    expected shortfall of fof_risk, and a negative one diversifies.

    A row per fund in the order of the holdings, then `total`, with `weight`, `marginal volatility`
    (the change in volatility per unit of weight added from cash), `volatility contribution`, `es
    contribution`, `share of factor risk`, `share of volatility`, `own volatility` (of the fund
    alone), `strategy` and `note`. Volatilities and losses are per period.

    Args:
        returns: Decimal returns, a column per series, with an optional header and date column.
        factors: Factor returns, a column per factor, with an optional header and date column.
        holdings: Columns fund and weight or value; optionally strategy, date (of a target) or as of
            (of a statement), proxy and currency. The rest of 100%, or a row Cash, is cash.
        settings: Rows of name, value and, optionally, a fund or strategy: method (shrunk or
            stepwise), window, decay, lags, residual correlation (shrunk, none or sample), draws,
            seed, and factor, once per factor.
        level: The confidence, from 0.5 to below 1, such as 0.99. Default: 0.95.
        rebalance: How often target weights are gone back to. Statements always drift. One of:
            monthly, quarterly, yearly, never. Default: monthly.
        risk_free: What the book's cash earns: one annual rate, or a range of returns per period.
            Default: 0.
        kinds: Rows of factor and kind: total return, excess return, spread, cash or constant. Left
            out: as factor_kinds recognises them.

    Returns:
        A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
        gives the statistics that are words or dates.

    In a sheet, this is FOF_FUND_RISK.
    """

def fof_groups(
    returns: Data,
    holdings: Data,
    level: float = 0.95,
    factors: Data | None = None,
    rebalance: Literal["monthly", "quarterly", "yearly", "never"] = "monthly",
    risk_free: float | Data = 0,
    settings: Data | None = None,
    kinds: Data | None = None,
) -> DataFrame:
    """Today's money and risk by strategy.

    A row per strategy held and for any `other assets and liabilities`, then `cash` and `total`:
    `weight`, `value` (where the holdings give money), `funds`, `share of volatility`, `es
    contribution` (per period) and `note`. The risk is that of fof_fund_risk, added up; or without
    factors that of fof_past_risk.

    Args:
        returns: Decimal returns, a column per series, with an optional header and date column.
        holdings: Columns fund and weight or value; optionally strategy, date (of a target) or as of
            (of a statement), proxy and currency. The rest of 100%, or a row Cash, is cash.
        level: The confidence, from 0.5 to below 1, such as 0.99. Default: 0.95.
        factors: Factor returns, to sharpen the estimates of missing returns and for proxies.
        rebalance: How often target weights are gone back to. Statements always drift. One of:
            monthly, quarterly, yearly, never. Default: monthly.
        risk_free: What the book's cash earns: one annual rate, or a range of returns per period.
            Default: 0.
        settings: Rows of name, value and, optionally, a fund or strategy: method (shrunk or
            stepwise), window, decay, lags, residual correlation (shrunk, none or sample), draws,
            seed, and factor, once per factor.
        kinds: Rows of factor and kind: total return, excess return, spread, cash or constant. Left
            out: as factor_kinds recognises them.

    Returns:
        A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
        gives the statistics that are words or dates.

    In a sheet, this is FOF_GROUPS.
    """

def fof_history(
    returns: Data,
    holdings: Data,
    factors: Data | None = None,
    view: Literal["returns", "source", "error", "risk", "life"] = "returns",
    rebalance: Literal["monthly", "quarterly", "yearly", "never"] = "monthly",
    risk_free: float | Data = 0,
) -> DataFrame:
    """What each fund of a portfolio returned, or would have: the one history behind all its figures.

    A row per period up to the as-of date, and a column per fund in the holdings. Reported returns
    are unchanged. Every other cell is estimated from the funds held today, the factors and the
    fund's proxy.

    `returns` has the best estimates, and `error` their standard errors, 0 where a return is
    reported. `source` says of each cell `reported`, `gap`, `late`, `before launch`, `after close`
    or `proxy`. Best estimates vary less than real returns, so `risk` adds their residuals: risk
    figures stand on that. `life` has only the reported returns and the gaps between them.

    Args:
        returns: Decimal returns, a column per series, with an optional header and date column.
        holdings: Columns fund and weight or value; optionally strategy, date (of a target) or as of
            (of a statement), proxy and currency. The rest of 100%, or a row Cash, is cash.
        factors: Factor returns, to sharpen the estimates of missing returns and for proxies.
        view: Which table to give. One of: returns, source, error, risk, life. Default: returns.
        rebalance: How often target weights are gone back to. Statements always drift. One of:
            monthly, quarterly, yearly, never. Default: monthly.
        risk_free: What the book's cash earns: one annual rate, or a range of returns per period.
            Default: 0.

    Returns:
        A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
        gives the statistics that are words or dates.

    In a sheet, this is FOF_HISTORY.
    """

def fof_limits(
    returns: Data,
    holdings: Data,
    limits: Data | None = None,
    terms: Data | None = None,
    factors: Data | None = None,
    level: float = 0.95,
    rebalance: Literal["monthly", "quarterly", "yearly", "never"] = "monthly",
    risk_free: float | Data = 0,
    model: Literal[
        "historical",
        "normal",
        "cornish-fisher",
        "gh",
        "msm",
        "auto",
        "h-ewma-n",
        "h-ewma-t",
        "h-garch-n",
        "h-garch-t",
        "f-ma-n",
        "f-ma-t",
        "f-ewma-n",
        "f-ewma-t",
        "f-bekk-n",
        "f-bekk-t",
        "auto-index",
    ] = "auto",
    window: int = 72,
    style_factors: Data | None = None,
    settings: Data | None = None,
    kinds: Data | None = None,
) -> DataFrame:
    """Each limit of a mandate beside today's figure: ok, near (within a tenth of the limit) or breach.

    A row per limit, under its name: `actual`, `lower`, `upper`, `status`, `headroom` (to the nearer
    side, negative in a breach), `note`, `used` (the figure over its cap, or its floor over the
    figure) and `unit`. A limit that cannot be measured has no status, and its note says why.

    A fund, a strategy, `cash` and `any fund` limit weights, a fund's with its classes and its side
    pocket. `var` and `es` are those of fof_forecast, and `volatility` is its volatility for a year.
    `drawdown` is today's fall from the last peak. `liquid in N months` is the share that notice
    today brings back by then. A factor's beta is the portfolio's move when that factor moves by 1
    and like factors follow it. A limit on a loss may be typed with either sign.

    A name may mean several things, as `volatility` does beside a strategy of that name. Each
    further meaning then gets a row at the end. To pick one, add (strategy), (fund), (portfolio) or
    (factor) to the name.

    Args:
        returns: Decimal returns, a column per series, with an optional header and date column.
        holdings: Columns fund and weight or value; optionally strategy, date (of a target) or as of
            (of a statement), proxy and currency. The rest of 100%, or a row Cash, is cash.
        limits: Rows of name, lower and upper. A blank side is no limit.
        terms: The columns of liquidity_ladder, with no need of weights. A row may name a strategy,
            or default.
        factors: Factor returns, to sharpen the estimates of missing returns and for proxies.
        level: The confidence, from 0.5 to below 1, such as 0.99. Default: 0.95.
        rebalance: How often target weights are gone back to. Statements always drift. One of:
            monthly, quarterly, yearly, never. Default: monthly.
        risk_free: What the book's cash earns: one annual rate, or a range of returns per period.
            Default: 0.
        model: How to forecast. One of: historical, normal, cornish-fisher, gh, msm, auto, h-ewma-n,
            h-ewma-t, h-garch-n, h-garch-t, f-ma-n, f-ma-t, f-ewma-n, f-ewma-t, f-bekk-n, f-bekk-t,
            auto-index. Default: auto.
        window: The number of past periods behind each forecast. Default: 72.
        style_factors: For the f- models, a few factors' returns in the place of all the factors.
        settings: Rows of name, value and, optionally, a fund or strategy: method (shrunk or
            stepwise), window, decay, lags, residual correlation (shrunk, none or sample), draws,
            seed, and factor, once per factor.
        kinds: Rows of factor and kind: total return, excess return, spread, cash or constant. Left
            out: as factor_kinds recognises them.

    Returns:
        A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
        gives the statistics that are words or dates.

    In a sheet, this is FOF_LIMITS.
    """

def fof_liquidity(
    returns: Data,
    holdings: Data,
    terms: Data,
    months: int = 36,
    view: Literal["ladder", "terms"] = "ladder",
    rebalance: Literal["monthly", "quarterly", "yearly", "never"] = "monthly",
    risk_free: float | Data = 0,
    factors: Data | None = None,
) -> DataFrame:
    """The share of today's portfolio that can be had back by each month end, if notice is given at the
    as-of date.

    The `ladder` is the table of liquidity_ladder. A holding has the terms of its own name, of an
    earlier one, of the fund that it continues, of its strategy, or the default. A suspended fund is
    locked, and so is a side pocket without terms of its own. Cash counts at once. Receivables and
    liabilities settle within a month, and a holdback at the end of June of the next year.

    The view `terms` has a row per fund held: `weight`, `terms from`, `dealing`, `notice`,
    `lock-up`, `gate`, `payment` and `status`.

    Args:
        returns: Decimal returns, a column per series, with an optional header and date column.
        holdings: Columns fund and weight or value; optionally strategy, date (of a target) or as of
            (of a statement), proxy and currency. The rest of 100%, or a row Cash, is cash.
        terms: The columns of liquidity_ladder, with no need of weights. A row may name a strategy,
            or default.
        months: How many month ends to show. Default: 36.
        view: Which table to give. One of: ladder, terms. Default: ladder.
        rebalance: How often target weights are gone back to. Statements always drift. One of:
            monthly, quarterly, yearly, never. Default: monthly.
        risk_free: What the book's cash earns: one annual rate, or a range of returns per period.
            Default: 0.
        factors: Factor returns, to sharpen the estimates of missing returns and for proxies.

    Returns:
        A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
        gives the statistics that are words or dates.

    In a sheet, this is FOF_LIQUIDITY.
    """

def fof_official(
    returns: Data,
    holdings: Data,
    nav: Data | None = None,
    rebalance: Literal["monthly", "quarterly", "yearly", "never"] = "monthly",
    risk_free: float | Data = 0,
    factors: Data | None = None,
    view: Literal["returns", "status"] = "returns",
) -> Series:
    """The headline return: what the fund of funds' investors earned, by its official NAV.

    A row per period up to the as-of date, with the column `portfolio`. A period that the NAV lacks
    gets the holdings' return less the usual costs, which are the median gap between the two over
    the last 12 periods that have both. Without a NAV it is the holdings' return, before the fund's
    own fees.

    The `status` is a statistics table: `last return`, its `basis` (`official`, `estimated` or
    `before the fund's own fees`), the `usual costs` per period, the count of `estimated periods`,
    and a `note` that names them.

    Args:
        returns: Decimal returns, a column per series, with an optional header and date column.
        holdings: Columns fund and weight or value; optionally strategy, date (of a target) or as of
            (of a statement), proxy and currency. The rest of 100%, or a row Cash, is cash.
        nav: The fund of funds' own record: columns date and nav (per share) or return; optionally
            net assets, and its investors' subscriptions and redemptions.
        rebalance: How often target weights are gone back to. Statements always drift. One of:
            monthly, quarterly, yearly, never. Default: monthly.
        risk_free: What the book's cash earns: one annual rate, or a range of returns per period.
            Default: 0.
        factors: Factor returns, to sharpen the estimates of missing returns and for proxies.
        view: The returns, or what they rest on. One of: returns, status. Default: returns.

    Returns:
        A Series of numbers. `fofrisk.notes` gives its notes, and the reason for a NaN.
        `fofrisk.details` gives the statistics that are words or dates.

    In a sheet, this is FOF_OFFICIAL.
    """

def fof_optimize(
    returns: Data,
    objective: Literal[
        "min-es",
        "min-variance",
        "max-sharpe",
        "max-omega",
        "min-drawdown",
        "risk-parity",
    ] = "min-es",
    lower: float | Data = 0,
    upper: float | Data = 1,
    target_return: float | None = None,
    level: float = 0.95,
    holdings: Data | None = None,
    limits: Data | None = None,
    settings: Data | None = None,
    factors: Data | None = None,
    rebalance: Literal["monthly", "quarterly", "yearly", "never"] = "monthly",
) -> DataFrame:
    """The fully invested, long-only weights that best meet an objective on past returns, within limits
    per fund and per strategy. Limits that cannot all be met are named.

    A row per fund with `weight`, `current weight`, `change`, `strategy`, then `mean contribution`,
    `volatility contribution` and `es contribution`, which are per period and add up to the
    portfolio's figures, and `note`. The result can serve as the holdings of another formula.

    The first note gives the periods used. Missing returns are estimated as in fof_history, and a
    period in which under half of the funds reported is left out. A fund with fewer than 12 returns,
    or one that is more than three months behind, stays at its floor.

    Args:
        returns: Decimal returns, a column per series, with an optional header and date column.
        objective: What to seek. max-sharpe and max-omega need a mean return above the risk-free
            rate. One of: min-es, min-variance, max-sharpe, max-omega, min-drawdown, risk-parity.
            Default: min-es.
        lower: The least weight of a fund: one for all, one per fund in the order of the result, or
            rows of fund and value. Default: 0.
        upper: The greatest weight of a fund: one for all, one per fund in the order of the result,
            or rows of fund and value. Default: 1.
        target_return: The least mean return, per period.
        level: The confidence, from 0.5 to below 1, such as 0.99. Default: 0.95.
        holdings: The funds to choose among, their strategies and their current weights. Left out:
            every series in returns.
        limits: Rows of name, lower and upper, where the name is a strategy in holdings, a fund, or
            any fund.
        settings: Rows of name and value: shrinkage (auto, or 0 to 1, of correlations towards their
            mean) and risk free (0, the annual rate that max-sharpe and max-omega measure from).
        factors: Factor returns, to sharpen the estimates of missing returns and for proxies.
        rebalance: How often target weights are gone back to. Statements always drift. One of:
            monthly, quarterly, yearly, never. Default: monthly.

    Returns:
        A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
        gives the statistics that are words or dates.

    In a sheet, this is FOF_OPTIMIZE.
    """

def fof_past_risk(
    returns: Data,
    holdings: Data,
    level: float = 0.95,
    rebalance: Literal["monthly", "quarterly", "yearly", "never"] = "monthly",
    risk_free: float | Data = 0,
    factors: Data | None = None,
) -> DataFrame:
    """Each fund's part in the pro forma risk: that which today's weights would have had in the past.
    It needs no factors.

    A row per fund in the order of the holdings, then `total`: `weight`, `volatility contribution`
    and `es contribution` (per period, adding up to the total), `share of volatility` and `note`.
    The periods and the estimates are those of fof_pro_forma. The last period of the tail counts in
    part, so the total can differ a little from risk_es.

    Args:
        returns: Decimal returns, a column per series, with an optional header and date column.
        holdings: Columns fund and weight or value; optionally strategy, date (of a target) or as of
            (of a statement), proxy and currency. The rest of 100%, or a row Cash, is cash.
        level: The confidence, from 0.5 to below 1, such as 0.99. Default: 0.95.
        rebalance: How often target weights are gone back to. Statements always drift. One of:
            monthly, quarterly, yearly, never. Default: monthly.
        risk_free: What the book's cash earns: one annual rate, or a range of returns per period.
            Default: 0.
        factors: Factor returns, to sharpen the estimates of missing returns and for proxies.

    Returns:
        A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
        gives the statistics that are words or dates.

    In a sheet, this is FOF_PAST_RISK.
    """

def fof_pro_forma(
    returns: Data,
    holdings: Data,
    rebalance: Literal["monthly", "quarterly", "yearly", "never"] = "monthly",
    risk_free: float | Data = 0,
    factors: Data | None = None,
    periods: Literal["counted", "all"] = "counted",
    weights: Data | None = None,
) -> Series:
    """The pro forma return of a portfolio: what today's weights would have returned in each past
    period.

    A row per period in which half of today's book reported, with the column `pro forma`. Missing
    returns are those of fof_history's risk view, so a young fund is no calmer than its record
    shows. Other weights are tried on the same periods and the same estimates.

    Args:
        returns: Decimal returns, a column per series, with an optional header and date column.
        holdings: Columns fund and weight or value; optionally strategy, date (of a target) or as of
            (of a statement), proxy and currency. The rest of 100%, or a row Cash, is cash.
        rebalance: How often target weights are gone back to. Statements always drift. One of:
            monthly, quarterly, yearly, never. Default: monthly.
        risk_free: What the book's cash earns: one annual rate, or a range of returns per period.
            Default: 0.
        factors: Factor returns, to sharpen the estimates of missing returns and for proxies.
        periods: all also estimates a later period in which under half of the book reported. One of:
            counted, all. Default: counted.
        weights: Rows of fund and weight to try in the place of today's. Other funds keep theirs.

    Returns:
        A Series of numbers. `fofrisk.notes` gives its notes, and the reason for a NaN.
        `fofrisk.details` gives the statistics that are words or dates.

    In a sheet, this is FOF_PRO_FORMA.
    """

def fof_reconcile(
    returns: Data,
    holdings: Data,
    nav: Data | None = None,
    rates: Data | None = None,
    tolerance: float = 0.001,
    estimates: Data | None = None,
) -> DataFrame:
    """The breaks: where the statements disagree with themselves, with the managers' returns or with
    the official net assets. With none, the header row alone.

    A row per break, the latest first: `date`, `fund`, `check`, and in money the figure on the
    `statement`, the one `expected` and the `amount` between them. The `note` names a likely cause
    where one is plain.

    The checks are `adds up`, for a line's own figures; `opening value`, against the last closing
    value; `return`, for the profit against the manager's final figure; `trades`, for the flows
    against a list of trades; and `net assets`. Sums must hold to within the statement's rounding. A
    manager's estimate is never a break, nor is a class in another currency that agrees once it is
    converted or for which there are no rates.

    Args:
        returns: The funds' returns as they were reported, a column per fund, with their dates.
        holdings: Columns fund and weight or value; optionally strategy, date (of a target) or as of
            (of a statement), proxy and currency. The rest of 100%, or a row Cash, is cash.
        nav: The fund of funds' own record: columns date and nav (per share) or return; optionally
            net assets, and its investors' subscriptions and redemptions.
        rates: Exchange rates by date, titled as pairs (EURUSD is dollars per euro) or as currencies
            (units per euro).
        tolerance: By what share of a line's capital a return may miss. Default: 0.001.
        estimates: Rows of date, fund and return: those among the returns that are managers'
            estimates.

    Returns:
        A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
        gives the statistics that are words or dates.

    In a sheet, this is FOF_RECONCILE.
    """

def fof_returns(
    returns: Data,
    holdings: Data,
    rebalance: Literal["monthly", "quarterly", "yearly", "never"] = "monthly",
    risk_free: float | Data = 0,
    factors: Data | None = None,
    periods: Literal["counted", "all", "reported"] = "counted",
) -> Series:
    """The actual return of a portfolio of funds: that of its positions as they were held.

    A row per period, from the first in which a fund is held to the last for which half of the book
    has reported, with the column `portfolio`. A statement drifts with the returns until the next
    one, and a target until it is rebalanced. A target in a fund that has not started, or has
    closed, is shared among the others.

    A return that a fund held has not reported is estimated as in fof_history. fof_estimates gives
    the error.

    Args:
        returns: Decimal returns, a column per series, with an optional header and date column.
        holdings: Columns fund and weight or value; optionally strategy, date (of a target) or as of
            (of a statement), proxy and currency. The rest of 100%, or a row Cash, is cash.
        rebalance: How often target weights are gone back to. Statements always drift. One of:
            monthly, quarterly, yearly, never. Default: monthly.
        risk_free: What the book's cash earns: one annual rate, or a range of returns per period.
            Default: 0.
        factors: Factor returns, to sharpen the estimates of missing returns and for proxies.
        periods: counted leaves a period blank if under half of the book reported, all estimates
            that too, and reported leaves it blank if over 5% is estimated. One of: counted, all,
            reported. Default: counted.

    Returns:
        A Series of numbers. `fofrisk.notes` gives its notes, and the reason for a NaN.
        `fofrisk.details` gives the statistics that are words or dates.

    In a sheet, this is FOF_RETURNS.
    """

def fof_risk(
    returns: Data,
    factors: Data,
    holdings: Data,
    settings: Data | None = None,
    level: float = 0.95,
    rebalance: Literal["monthly", "quarterly", "yearly", "never"] = "monthly",
    risk_free: float | Data = 0,
    weights: Data | None = None,
    kinds: Data | None = None,
) -> Series:
    """The risk of a fund of funds in the next period, from its factor model and a Monte Carlo
    simulation that keeps each factor's own fat tails.

    A statistics table with the column `portfolio`. All figures are per period, and losses are
    positive: `volatility`, `factor volatility`, `specific volatility`, `factor share` (of
    variance), `var`, `es`, `sortino` and `omega` (from a threshold of 0), `mean`, `skewness` and
    `excess kurtosis`.

    To judge them: `realised volatility` is the pro forma volatility of today's weights over the
    window, and `long-run volatility` over the whole history. `var std error` and `es std error` are
    the Monte Carlo errors of `draws` draws. Then come `as of` and `note`, and `var amount` and `es
    amount` where the holdings give money.

    Args:
        returns: Decimal returns, a column per series, with an optional header and date column.
        factors: Factor returns, a column per factor, with an optional header and date column.
        holdings: Columns fund and weight or value; optionally strategy, date (of a target) or as of
            (of a statement), proxy and currency. The rest of 100%, or a row Cash, is cash.
        settings: Rows of name, value and, optionally, a fund or strategy: method (shrunk or
            stepwise), window, decay, lags, residual correlation (shrunk, none or sample), draws,
            seed, and factor, once per factor.
        level: The confidence, from 0.5 to below 1, such as 0.99. Default: 0.95.
        rebalance: How often target weights are gone back to. Statements always drift. One of:
            monthly, quarterly, yearly, never. Default: monthly.
        risk_free: What the book's cash earns: one annual rate, or a range of returns per period.
            Default: 0.
        weights: Rows of fund and weight to try in the place of today's. Other funds keep theirs.
        kinds: Rows of factor and kind: total return, excess return, spread, cash or constant. Left
            out: as factor_kinds recognises them.

    Returns:
        A Series of numbers. `fofrisk.notes` gives its notes, and the reason for a NaN.
        `fofrisk.details` gives the statistics that are words or dates.

    In a sheet, this is FOF_RISK.
    """

def fof_risk_history(
    returns: Data,
    factors: Data,
    holdings: Data,
    settings: Data | None = None,
    level: float = 0.95,
    rebalance: Literal["monthly", "quarterly", "yearly", "never"] = "monthly",
    risk_free: float | Data = 0,
    kinds: Data | None = None,
    view: Literal["risk", "distribution"] = "risk",
) -> DataFrame:
    """The portfolio's risk through time: at each date, the forecast for the next period from the data
    and the weights of that date alone.

    A row per date from the first full window, with `volatility`, `factor volatility`, `specific
    volatility`, `factor share`, `var`, `es`, `realised volatility` (over the window up to the date)
    and `next return`, all for the weights held into the next period. `next return` is empty where
    over 5% of it is an estimate. The last row is fof_risk. Earlier ones take 8,192 draws and choose
    their factors anew at every twelfth date. More than 480 dates are thinned to 240 or fewer.

    Args:
        returns: Decimal returns, a column per series, with an optional header and date column.
        factors: Factor returns, a column per factor, with an optional header and date column.
        holdings: Columns fund and weight or value; optionally strategy, date (of a target) or as of
            (of a statement), proxy and currency. The rest of 100%, or a row Cash, is cash.
        settings: Rows of name, value and, optionally, a fund or strategy: method (shrunk or
            stepwise), window, decay, lags, residual correlation (shrunk, none or sample), draws,
            seed, and factor, once per factor.
        level: The confidence, from 0.5 to below 1, such as 0.99. Default: 0.95.
        rebalance: How often target weights are gone back to. Statements always drift. One of:
            monthly, quarterly, yearly, never. Default: monthly.
        risk_free: What the book's cash earns: one annual rate, or a range of returns per period.
            Default: 0.
        kinds: Rows of factor and kind: total return, excess return, spread, cash or constant. Left
            out: as factor_kinds recognises them.
        view: With distribution, the columns are percentiles of the forecast return, `return 1%` to
            `return 99%`, and then `next return`. One of: risk, distribution. Default: risk.

    Returns:
        A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
        gives the statistics that are words or dates.

    In a sheet, this is FOF_RISK_HISTORY.
    """

def fof_status(
    returns: Data,
    holdings: Data,
    rebalance: Literal["monthly", "quarterly", "yearly", "never"] = "monthly",
    risk_free: float | Data = 0,
    factors: Data | None = None,
) -> Series:
    """The state of a portfolio's book: its date, its money, its latest return, and what is estimated.

    A statistics table with the column `portfolio`: `as of`, `value`, `cash` (a weight), `funds
    held`, `positions` (where the weights come from), `last return` (actual) with its 90% band `last
    return low` and `last return high`, `late share` (the weight that it estimates), `actual
    periods`, `actual from`, `pro forma periods` and `pro forma from`.

    Then sentences, empty when there is nothing to say: `holdings note`, `left out note`, `late
    note`, `actual note` (earlier estimates in the actual returns) and `pro forma note`. In them,
    "within" is a 90% band on the portfolio's return in one period.

    Last come `other`, the weight of other assets less liabilities; `profit`, the latest period's in
    money; and `from statement`, which is TRUE if that and the last return are the statement's.

    Args:
        returns: Decimal returns, a column per series, with an optional header and date column.
        holdings: Columns fund and weight or value; optionally strategy, date (of a target) or as of
            (of a statement), proxy and currency. The rest of 100%, or a row Cash, is cash.
        rebalance: How often target weights are gone back to. Statements always drift. One of:
            monthly, quarterly, yearly, never. Default: monthly.
        risk_free: What the book's cash earns: one annual rate, or a range of returns per period.
            Default: 0.
        factors: Factor returns, to sharpen the estimates of missing returns and for proxies.

    Returns:
        A Series of numbers. `fofrisk.notes` gives its notes, and the reason for a NaN.
        `fofrisk.details` gives the statistics that are words or dates.

    In a sheet, this is FOF_STATUS.
    """

def fof_trades(
    returns: Data,
    holdings: Data,
    start: Day | None = None,
    rebalance: Literal["monthly", "quarterly", "yearly", "never"] = "monthly",
    risk_free: float | Data = 0,
    factors: Data | None = None,
) -> DataFrame:
    """What was bought, sold and transferred, by the statements and any list of trades. With none, the
    header row alone.

    A row per trade, the oldest first: `date`, `fund`, `type` (`subscription`, `redemption` or
    `transfer`), `amount` (positive) and `note`. A subscription or a transfer stands on the first
    day of its period, and a redemption on the last. A transfer is under the holding that it goes
    to. Where a statement has closing values alone, a move that the fund's return does not explain
    is listed as an implied trade.

    Args:
        returns: Decimal returns, a column per series, with an optional header and date column.
        holdings: Columns fund and weight or value; optionally strategy, date (of a target) or as of
            (of a statement), proxy and currency. The rest of 100%, or a row Cash, is cash.
        start: The first date to list. Left out: all.
        rebalance: How often target weights are gone back to. Statements always drift. One of:
            monthly, quarterly, yearly, never. Default: monthly.
        risk_free: What the book's cash earns: one annual rate, or a range of returns per period.
            Default: 0.
        factors: Factor returns, to sharpen the estimates of missing returns and for proxies.

    Returns:
        A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
        gives the statistics that are words or dates.

    In a sheet, this is FOF_TRADES.
    """

def fof_watch(
    returns: Data,
    holdings: Data,
    factors: Data | None = None,
    rebalance: Literal["monthly", "quarterly", "yearly", "never"] = "monthly",
    risk_free: float | Data = 0,
    kinds: Data | None = None,
) -> DataFrame:
    """The funds held that deserve a look this period, the largest first. With none, the header row
    alone.

    A row per such fund: `weight`, `return` (the latest, if reported), `reasons` and a `note` with
    the figures. The reasons are `late`; `outside forecast` and `outside factors`, for a return
    beyond the 1% or the 99% point of what was expected of it; `deepest drawdown`; and `style
    shift`, if the factors explain what its old betas have missed over the last 12 periods.

    Args:
        returns: Decimal returns, a column per series, with an optional header and date column.
        holdings: Columns fund and weight or value; optionally strategy, date (of a target) or as of
            (of a statement), proxy and currency. The rest of 100%, or a row Cash, is cash.
        factors: Factor returns, to sharpen the estimates of missing returns and for proxies.
        rebalance: How often target weights are gone back to. Statements always drift. One of:
            monthly, quarterly, yearly, never. Default: monthly.
        risk_free: What the book's cash earns: one annual rate, or a range of returns per period.
            Default: 0.
        kinds: Rows of factor and kind: total return, excess return, spread, cash or constant. Left
            out: as factor_kinds recognises them.

    Returns:
        A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
        gives the statistics that are words or dates.

    In a sheet, this is FOF_WATCH.
    """

def fof_weights(
    returns: Data,
    holdings: Data,
    rebalance: Literal["monthly", "quarterly", "yearly", "never"] = "monthly",
    risk_free: float | Data = 0,
    factors: Data | None = None,
) -> DataFrame:
    """Today's positions: each fund's weight at the as-of date, drift included, and its value in money.

    A row per fund in the order of the holdings: `weight`, `strategy`, `first` and `last` (the dates
    of its returns), `observations`, `value` (where the holdings give money), `status` and `note`. A
    book that has `other assets and liabilities` has a row for them, and one that borrows a last row
    `cash`. The result can serve as the holdings of another formula.

    `status` is `held`; `late`, if the fund lacks up to three months of returns; `stopped`, if it
    lacks more and a statement still has it; `closed`, if it lacks more and its target is shared
    among the others; `redeemed`; or `candidate`.

    Args:
        returns: Decimal returns, a column per series, with an optional header and date column.
        holdings: Columns fund and weight or value; optionally strategy, date (of a target) or as of
            (of a statement), proxy and currency. The rest of 100%, or a row Cash, is cash.
        rebalance: How often target weights are gone back to. Statements always drift. One of:
            monthly, quarterly, yearly, never. Default: monthly.
        risk_free: What the book's cash earns: one annual rate, or a range of returns per period.
            Default: 0.
        factors: Factor returns, to sharpen the estimates of missing returns and for proxies.

    Returns:
        A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
        gives the statistics that are words or dates.

    In a sheet, this is FOF_WEIGHTS.
    """

def fof_what_if(
    returns: Data,
    holdings: Data,
    weights: Data | None = None,
    rebalance: Literal["monthly", "quarterly", "yearly", "never"] = "monthly",
    risk_free: float | Data = 0,
    factors: Data | None = None,
) -> DataFrame:
    """Weights to try beside today's, and the trades between them.

    A row per fund in the order of the holdings, then any that only the trial names: `weight` (as
    tried), `current weight`, `change`, `trade` (in money, where the holdings give it), `strategy`
    and `note`. Give the same weights to fof_pro_forma, fof_forecast and fof_risk for their risk.

    Args:
        returns: Decimal returns, a column per series, with an optional header and date column.
        holdings: Columns fund and weight or value; optionally strategy, date (of a target) or as of
            (of a statement), proxy and currency. The rest of 100%, or a row Cash, is cash.
        weights: Rows of fund and weight to try in the place of today's. Other funds keep theirs.
        rebalance: How often target weights are gone back to. Statements always drift. One of:
            monthly, quarterly, yearly, never. Default: monthly.
        risk_free: What the book's cash earns: one annual rate, or a range of returns per period.
            Default: 0.
        factors: Factor returns, to sharpen the estimates of missing returns and for proxies.

    Returns:
        A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
        gives the statistics that are words or dates.

    In a sheet, this is FOF_WHAT_IF.
    """

def garch_fit(
    returns: Data,
    distribution: Literal["normal", "t", "skew-t"] = "normal",
    model: Literal["garch", "gjr"] = "garch",
) -> DataFrame:
    """A GARCH(1,1) model of how a fund's volatility changes, fitted by maximum likelihood.

    A column per series, per period and for decimal returns: `mu`, `omega`, `alpha`, `beta`, `nu`,
    `log likelihood`, `next volatility`, `gamma`, `skew`, `persistence`, `long-run volatility` and a
    `note` on bounds. A parameter that the chosen model lacks is empty. It needs at least 24 periods
    without a gap.

    Args:
        returns: Decimal returns, a column per series, with an optional header and date column.
        distribution: The law of the shocks. One of: normal, t, skew-t. Default: normal.
        model: With gjr, losses raise the variance by gamma more than gains do. One of: garch, gjr.
            Default: garch.

    Returns:
        A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
        gives the statistics that are words or dates.

    In a sheet, this is GARCH_FIT.
    """

@overload
def gh_cdf(
    x: float,
    a: float,
    b: float,
    g: float,
    h: float,
    g1: float = 0,
    h1: float = 0,
) -> float:
    """The probability of a return of x or less under a g-and-h distribution with the given parameters.

    For a range of returns, one probability per cell. A return beyond a point where the distribution
    turns back gives #NUM!.

    Args:
        x: A return, or a range of them.
        a: The median.
        b: The scale, above 0.
        g: The skewness; negative for a long tail of losses.
        h: The weight of both tails; 0 with g = 0 is the normal distribution.
        g1: The change in g per squared normal score. Default: 0.
        h1: The change in h per squared normal score. Default: 0.

    Returns:
        A float for single numbers, or else a Series or a DataFrame of the same shape.
        `fofrisk.notes` gives its notes, and the reason for a NaN.

    In a sheet, this is GH_CDF.
    """

@overload
def gh_cdf(
    x: float | Data,
    a: float,
    b: float,
    g: float,
    h: float,
    g1: float = 0,
    h1: float = 0,
) -> Any:
    """The probability of a return of x or less under a g-and-h distribution with the given parameters.

    For a range of returns, one probability per cell. A return beyond a point where the distribution
    turns back gives #NUM!.

    Args:
        x: A return, or a range of them.
        a: The median.
        b: The scale, above 0.
        g: The skewness; negative for a long tail of losses.
        h: The weight of both tails; 0 with g = 0 is the normal distribution.
        g1: The change in g per squared normal score. Default: 0.
        h1: The change in h per squared normal score. Default: 0.

    Returns:
        A float for single numbers, or else a Series or a DataFrame of the same shape.
        `fofrisk.notes` gives its notes, and the reason for a NaN.

    In a sheet, this is GH_CDF.
    """

@overload
def gh_es(
    returns: NDArray[Any] | Sequence[Sequence[Any]] | Mapping[Any, Any],
    level: float = 0.95,
    spread: Literal["full", "lower", "upper"] = "full",
    g_degree: int = 0,
    h_degree: int = 0,
    negative_h: Literal["refit", "keep"] = "refit",
) -> Any:
    """Expected shortfall over one period from a g-and-h distribution: the mean loss beyond gh_var.

    A decimal, positive for a loss; for several series, a row of values. No loss counts as more than
    100%, which keeps the result finite for very heavy tails. The note of gh_fit says when that
    floor carries much of it, and above which level the figure is extrapolated.

    Args:
        returns: Decimal returns, a column per series, with an optional header and date column.
        level: The confidence, from 0.5 to below 1, such as 0.99. Default: 0.95.
        spread: Which half of the data sets the scale and the tail weight; lower follows the losses
            alone. One of: full, lower, upper. Default: full.
        g_degree: 0 for a constant g; 1 lets skewness change in the tails. Default: 0.
        h_degree: 0 for a constant h; 1 lets it change, and overfits easily. Default: 0.
        negative_h: Whether a constant h below 0 is refitted at 0, or kept with the limited range it
            implies. One of: refit, keep. Default: refit.

    Returns:
        A float for one series, or a Series by fund. `fofrisk.notes` gives its notes, and the reason
        for a NaN.

    In a sheet, this is GH_ES.
    """

@overload
def gh_es(
    returns: Column,
    level: float = 0.95,
    spread: Literal["full", "lower", "upper"] = "full",
    g_degree: int = 0,
    h_degree: int = 0,
    negative_h: Literal["refit", "keep"] = "refit",
) -> float:
    """Expected shortfall over one period from a g-and-h distribution: the mean loss beyond gh_var.

    A decimal, positive for a loss; for several series, a row of values. No loss counts as more than
    100%, which keeps the result finite for very heavy tails. The note of gh_fit says when that
    floor carries much of it, and above which level the figure is extrapolated.

    Args:
        returns: Decimal returns, a column per series, with an optional header and date column.
        level: The confidence, from 0.5 to below 1, such as 0.99. Default: 0.95.
        spread: Which half of the data sets the scale and the tail weight; lower follows the losses
            alone. One of: full, lower, upper. Default: full.
        g_degree: 0 for a constant g; 1 lets skewness change in the tails. Default: 0.
        h_degree: 0 for a constant h; 1 lets it change, and overfits easily. Default: 0.
        negative_h: Whether a constant h below 0 is refitted at 0, or kept with the limited range it
            implies. One of: refit, keep. Default: refit.

    Returns:
        A float for one series, or a Series by fund. `fofrisk.notes` gives its notes, and the reason
        for a NaN.

    In a sheet, this is GH_ES.
    """

@overload
def gh_es(
    returns: DataFrame,
    level: float = 0.95,
    spread: Literal["full", "lower", "upper"] = "full",
    g_degree: int = 0,
    h_degree: int = 0,
    negative_h: Literal["refit", "keep"] = "refit",
) -> Series:
    """Expected shortfall over one period from a g-and-h distribution: the mean loss beyond gh_var.

    A decimal, positive for a loss; for several series, a row of values. No loss counts as more than
    100%, which keeps the result finite for very heavy tails. The note of gh_fit says when that
    floor carries much of it, and above which level the figure is extrapolated.

    Args:
        returns: Decimal returns, a column per series, with an optional header and date column.
        level: The confidence, from 0.5 to below 1, such as 0.99. Default: 0.95.
        spread: Which half of the data sets the scale and the tail weight; lower follows the losses
            alone. One of: full, lower, upper. Default: full.
        g_degree: 0 for a constant g; 1 lets skewness change in the tails. Default: 0.
        h_degree: 0 for a constant h; 1 lets it change, and overfits easily. Default: 0.
        negative_h: Whether a constant h below 0 is refitted at 0, or kept with the limited range it
            implies. One of: refit, keep. Default: refit.

    Returns:
        A float for one series, or a Series by fund. `fofrisk.notes` gives its notes, and the reason
        for a NaN.

    In a sheet, this is GH_ES.
    """

def gh_fit(
    returns: Data,
    spread: Literal["full", "lower", "upper"] = "full",
    g_degree: int = 0,
    h_degree: int = 0,
    negative_h: Literal["refit", "keep"] = "refit",
) -> DataFrame:
    """Fits a g-and-h distribution to each series from its quantiles, and tests the fit.

    A statistics table. `a` is the median and `b` the scale, per period. The skewness is `g0` plus
    `g1` times the squared normal score, and the tail weight is made of `h0` and `h1` in the same
    way. A small `jarque-bera p` or `anderson-darling p` rejects the fit. It gives quantiles only
    for the probabilities between `monotone from` and `monotone to`. Last come `observations` and
    `note`.

    Args:
        returns: Decimal returns, a column per series, with an optional header and date column.
        spread: Which half of the data sets the scale and the tail weight; lower follows the losses
            alone. One of: full, lower, upper. Default: full.
        g_degree: 0 for a constant g; 1 lets skewness change in the tails. Default: 0.
        h_degree: 0 for a constant h; 1 lets it change, and overfits easily. Default: 0.
        negative_h: Whether a constant h below 0 is refitted at 0, or kept with the limited range it
            implies. One of: refit, keep. Default: refit.

    Returns:
        A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
        gives the statistics that are words or dates.

    In a sheet, this is GH_FIT.
    """

def gh_qq(
    returns: Data,
    spread: Literal["full", "lower", "upper"] = "full",
    g_degree: int = 0,
    h_degree: int = 0,
    negative_h: Literal["refit", "keep"] = "refit",
) -> DataFrame:
    """The points of a quantile-quantile plot: each return beside what a g-and-h and a normal fit
    expect.

    A row per return, lowest first: `probability`, `sample`, `g-and-h` and `normal`. Where a fit is
    good, its column is close to `sample`. The g-and-h quantile is empty outside the monotone range.

    Args:
        returns: Decimal returns of one series, with an optional header and date column.
        spread: Which half of the data sets the scale and the tail weight; lower follows the losses
            alone. One of: full, lower, upper. Default: full.
        g_degree: 0 for a constant g; 1 lets skewness change in the tails. Default: 0.
        h_degree: 0 for a constant h; 1 lets it change, and overfits easily. Default: 0.
        negative_h: Whether a constant h below 0 is refitted at 0, or kept with the limited range it
            implies. One of: refit, keep. Default: refit.

    Returns:
        A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
        gives the statistics that are words or dates.

    In a sheet, this is GH_QQ.
    """

@overload
def gh_quantile(
    p: float,
    a: float,
    b: float,
    g: float,
    h: float,
    g1: float = 0,
    h1: float = 0,
) -> float:
    """The return that is undercut with probability p, in a g-and-h distribution with given parameters.

    A return, so negative for a loss, and not floored at -100%; for a range of probabilities, one
    per cell. A probability outside the range where the distribution is monotone gives #NUM!.

    Args:
        p: A probability between 0 and 1, or a range of them.
        a: The median.
        b: The scale, above 0.
        g: The skewness; negative for a long tail of losses.
        h: The weight of both tails; 0 with g = 0 is the normal distribution.
        g1: The change in g per squared normal score. Default: 0.
        h1: The change in h per squared normal score. Default: 0.

    Returns:
        A float for single numbers, or else a Series or a DataFrame of the same shape.
        `fofrisk.notes` gives its notes, and the reason for a NaN.

    In a sheet, this is GH_QUANTILE.
    """

@overload
def gh_quantile(
    p: float | Data,
    a: float,
    b: float,
    g: float,
    h: float,
    g1: float = 0,
    h1: float = 0,
) -> Any:
    """The return that is undercut with probability p, in a g-and-h distribution with given parameters.

    A return, so negative for a loss, and not floored at -100%; for a range of probabilities, one
    per cell. A probability outside the range where the distribution is monotone gives #NUM!.

    Args:
        p: A probability between 0 and 1, or a range of them.
        a: The median.
        b: The scale, above 0.
        g: The skewness; negative for a long tail of losses.
        h: The weight of both tails; 0 with g = 0 is the normal distribution.
        g1: The change in g per squared normal score. Default: 0.
        h1: The change in h per squared normal score. Default: 0.

    Returns:
        A float for single numbers, or else a Series or a DataFrame of the same shape.
        `fofrisk.notes` gives its notes, and the reason for a NaN.

    In a sheet, this is GH_QUANTILE.
    """

def gh_test(
    returns: Data,
    a: float,
    b: float,
    g: float,
    h: float,
    g1: float = 0,
    h1: float = 0,
) -> DataFrame:
    """Tests a g-and-h distribution with given parameters, such as a published fit, on each series.

    A statistics table with the `jarque-bera p` and `anderson-darling p` of gh_fit, and
    `observations`. A small p rejects the shape. Neither test looks at the mean or the volatility of
    the returns' normal scores, so those follow: `score mean` should be near 0 and `score
    volatility` near 1. Last comes `note`.

    Args:
        returns: Decimal returns, a column per series, with an optional header and date column.
        a: The median.
        b: The scale, above 0.
        g: The skewness; negative for a long tail of losses.
        h: The weight of both tails; 0 with g = 0 is the normal distribution.
        g1: The change in g per squared normal score. Default: 0.
        h1: The change in h per squared normal score. Default: 0.

    Returns:
        A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
        gives the statistics that are words or dates.

    In a sheet, this is GH_TEST.
    """

@overload
def gh_var(
    returns: NDArray[Any] | Sequence[Sequence[Any]] | Mapping[Any, Any],
    level: float = 0.95,
    spread: Literal["full", "lower", "upper"] = "full",
    g_degree: int = 0,
    h_degree: int = 0,
    negative_h: Literal["refit", "keep"] = "refit",
) -> Any:
    """Value at risk over one period from a g-and-h distribution, which follows skewness and heavy
    tails.

    A decimal, positive for a loss and at most 1; for several series, a row of values. It needs 12
    returns, or 23 with a polynomial. A level outside the range where the fit is monotone is
    refused. gh_fit shows the fit, and its note gives the level above which the figure is
    extrapolated: 91.7% for 12 returns.

    Args:
        returns: Decimal returns, a column per series, with an optional header and date column.
        level: The confidence, from 0.5 to below 1, such as 0.99. Default: 0.95.
        spread: Which half of the data sets the scale and the tail weight; lower follows the losses
            alone. One of: full, lower, upper. Default: full.
        g_degree: 0 for a constant g; 1 lets skewness change in the tails. Default: 0.
        h_degree: 0 for a constant h; 1 lets it change, and overfits easily. Default: 0.
        negative_h: Whether a constant h below 0 is refitted at 0, or kept with the limited range it
            implies. One of: refit, keep. Default: refit.

    Returns:
        A float for one series, or a Series by fund. `fofrisk.notes` gives its notes, and the reason
        for a NaN.

    In a sheet, this is GH_VAR.
    """

@overload
def gh_var(
    returns: Column,
    level: float = 0.95,
    spread: Literal["full", "lower", "upper"] = "full",
    g_degree: int = 0,
    h_degree: int = 0,
    negative_h: Literal["refit", "keep"] = "refit",
) -> float:
    """Value at risk over one period from a g-and-h distribution, which follows skewness and heavy
    tails.

    A decimal, positive for a loss and at most 1; for several series, a row of values. It needs 12
    returns, or 23 with a polynomial. A level outside the range where the fit is monotone is
    refused. gh_fit shows the fit, and its note gives the level above which the figure is
    extrapolated: 91.7% for 12 returns.

    Args:
        returns: Decimal returns, a column per series, with an optional header and date column.
        level: The confidence, from 0.5 to below 1, such as 0.99. Default: 0.95.
        spread: Which half of the data sets the scale and the tail weight; lower follows the losses
            alone. One of: full, lower, upper. Default: full.
        g_degree: 0 for a constant g; 1 lets skewness change in the tails. Default: 0.
        h_degree: 0 for a constant h; 1 lets it change, and overfits easily. Default: 0.
        negative_h: Whether a constant h below 0 is refitted at 0, or kept with the limited range it
            implies. One of: refit, keep. Default: refit.

    Returns:
        A float for one series, or a Series by fund. `fofrisk.notes` gives its notes, and the reason
        for a NaN.

    In a sheet, this is GH_VAR.
    """

@overload
def gh_var(
    returns: DataFrame,
    level: float = 0.95,
    spread: Literal["full", "lower", "upper"] = "full",
    g_degree: int = 0,
    h_degree: int = 0,
    negative_h: Literal["refit", "keep"] = "refit",
) -> Series:
    """Value at risk over one period from a g-and-h distribution, which follows skewness and heavy
    tails.

    A decimal, positive for a loss and at most 1; for several series, a row of values. It needs 12
    returns, or 23 with a polynomial. A level outside the range where the fit is monotone is
    refused. gh_fit shows the fit, and its note gives the level above which the figure is
    extrapolated: 91.7% for 12 returns.

    Args:
        returns: Decimal returns, a column per series, with an optional header and date column.
        level: The confidence, from 0.5 to below 1, such as 0.99. Default: 0.95.
        spread: Which half of the data sets the scale and the tail weight; lower follows the losses
            alone. One of: full, lower, upper. Default: full.
        g_degree: 0 for a constant g; 1 lets skewness change in the tails. Default: 0.
        h_degree: 0 for a constant h; 1 lets it change, and overfits easily. Default: 0.
        negative_h: Whether a constant h below 0 is refitted at 0, or kept with the limited range it
            implies. One of: refit, keep. Default: refit.

    Returns:
        A float for one series, or a Series by fund. `fofrisk.notes` gives its notes, and the reason
        for a NaN.

    In a sheet, this is GH_VAR.
    """

@overload
def gross_returns(
    net_returns: NDArray[Any] | Sequence[Sequence[Any]] | Mapping[Any, Any],
    terms: Data,
    holdings: Data | None = None,
) -> Any:
    """From net returns back to gross: what each fund must have earned for its investors to get what it
    reported.

    A row per period and a column per fund. fee_schedule with the same terms gives the net returns
    again. Each investor is taken to have come in at the fund's first return, at its high-water
    mark.

    Args:
        net_returns: The funds' returns after their fees, as funds and databases report them.
        terms: As in fee_layers.
        holdings: For the strategies that terms names. A series that it does not list is left as it
            is.

    Returns:
        A Series for one series, or else a DataFrame. `fofrisk.notes` gives its notes, and the
        reason for a NaN.

    In a sheet, this is GROSS_RETURNS.
    """

@overload
def gross_returns(
    net_returns: Column,
    terms: Data,
    holdings: Data | None = None,
) -> Series:
    """From net returns back to gross: what each fund must have earned for its investors to get what it
    reported.

    A row per period and a column per fund. fee_schedule with the same terms gives the net returns
    again. Each investor is taken to have come in at the fund's first return, at its high-water
    mark.

    Args:
        net_returns: The funds' returns after their fees, as funds and databases report them.
        terms: As in fee_layers.
        holdings: For the strategies that terms names. A series that it does not list is left as it
            is.

    Returns:
        A Series for one series, or else a DataFrame. `fofrisk.notes` gives its notes, and the
        reason for a NaN.

    In a sheet, this is GROSS_RETURNS.
    """

@overload
def gross_returns(
    net_returns: DataFrame,
    terms: Data,
    holdings: Data | None = None,
) -> DataFrame:
    """From net returns back to gross: what each fund must have earned for its investors to get what it
    reported.

    A row per period and a column per fund. fee_schedule with the same terms gives the net returns
    again. Each investor is taken to have come in at the fund's first return, at its high-water
    mark.

    Args:
        net_returns: The funds' returns after their fees, as funds and databases report them.
        terms: As in fee_layers.
        holdings: For the strategies that terms names. A series that it does not list is left as it
            is.

    Returns:
        A Series for one series, or else a DataFrame. `fofrisk.notes` gives its notes, and the
        reason for a NaN.

    In a sheet, this is GROSS_RETURNS.
    """

def kupiec_test(
    returns: float | Data,
    var: float | Data,
    level: float,
) -> DataFrame:
    """Kupiec's test of whether losses exceed the VaR as often as its level says.

    A column per series: `observations`, `exceptions`, `expected`, the likelihood ratio `statistic`,
    its chi-squared `p`, the two-sided binomial `exact p`, the Basel `traffic light` (green, yellow
    or red), `exception rate`, `one-sided p` for too many exceptions, and a `note`. Base the verdict
    on `exact p`.

    Periods without a return or a VaR are left out. Two single numbers are read as exceptions and
    observations.

    Args:
        returns: Decimal returns, a column per series, or the whole var_rolling table.
        var: The VaR for each period, positive for a loss; one number for all; or the var_rolling
            table.
        level: The confidence, from 0.5 to below 1, such as 0.99.

    Returns:
        A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
        gives the statistics that are words or dates.

    In a sheet, this is KUPIEC_TEST.
    """

def ledger_funds(
    holdings: Data,
    names: str | Data | None = None,
) -> DataFrame:
    """Each holding under its present name, as it was found in the statements or given in the register.

    A row per holding: `fund`, `earlier names`, `strategy`, `continues` and `status`. Where no
    status is known, it is `held`, `redeemed` or `candidate`.

    Args:
        holdings: Columns fund and weight or value; optionally strategy, date (of a target) or as of
            (of a statement), proxy and currency. The rest of 100%, or a row Cash, is cash.
        names: A column of present or earlier names, whose rows come first and in that order.

    Returns:
        A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
        gives the statistics that are words or dates.

    In a sheet, this is LEDGER_FUNDS.
    """

def ledger_table(
    holdings: Data,
    funds: Data | None = None,
    nav: Data | None = None,
    book_currency: str | None = None,
    as_of: Day | None = None,
) -> DataFrame:
    """The holdings with all that belongs to the ledger in one table, as they were known at a date.
    Give the result as the holdings of the other formulas.

    The holdings keep their rows, under all the columns that holdings may have, and lose those dated
    after `as_of`. Rows for the funds' names and statuses and for the investors' flows follow.

    Args:
        holdings: Statements, trades or weights, with a row per fund and date.
        funds: Columns fund, earlier names (between semicolons), code, strategy, continues and
            status.
        nav: The fund of funds' own record: columns date and nav (per share) or return; optionally
            net assets, and its investors' subscriptions and redemptions.
        book_currency: The currency of the statements, such as USD.
        as_of: The last date. Left out: the latest.

    Returns:
        A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
        gives the statistics that are words or dates.

    In a sheet, this is LEDGER_TABLE.
    """

def letter_values(
    returns: Data,
) -> DataFrame:
    """Pairs of quantiles ever further into the tails, and what each pair says about skewness and tail
    weight.

    A row per `tail probability`, from 1/4 down to about one over the number of returns. `lower` and
    `upper` are the two quantiles. A `midsummary` that drifts shows skewness, as does `g`; a
    `pseudosigma` that rises shows heavy tails. `full spread`, `lower spread` and `upper spread` are
    corrected for the median g, so they are level when h is 0. `g` is empty where a quantile is tied
    with the median.

    Args:
        returns: Decimal returns of one series, with an optional header and date column.

    Returns:
        A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
        gives the statistics that are words or dates.

    In a sheet, this is LETTER_VALUES.
    """

def liquidity_ladder(
    terms: Data,
    as_of: Day,
    months: int = 36,
) -> DataFrame:
    """The share of the portfolio that can be had back by each month end if notice is given now, under
    each fund's lock-up, notice period, dealing frequency and gate.

    A row for the as-of date and one per month end after it, with `cumulative`, the share back by
    then, `in period`, the share since the row above, `locked`, the rest, and then each fund's part
    of `cumulative`. Weight that is in no fund is cash and counts from the first row.

    Funds deal on the last day of a calendar month, quarter, half or year, on Fridays, or on
    weekdays. A gate of 25% returns a quarter of today's holding on each dealing day. A lock-up runs
    from `invested`, or from the as-of date if that is blank. Lengths may be text, such as 3 months
    or 10 business days, and of a range such as 60-90 days the longer counts. A fund whose dealing
    is `locked` pays nothing back.

    Args:
        terms: Columns fund, weight (or amount), dealing (such as quarterly), notice (days), lock-up
            (months, or its end date), gate (a share), invested (a date) and payment (days after
            dealing). The first three are required.
        as_of: The day on which notice is given.
        months: How many month ends to show. Default: 36.

    Returns:
        A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
        gives the statistics that are words or dates.

    In a sheet, this is LIQUIDITY_LADDER.
    """

@overload
def max_drawdown(
    returns: NDArray[Any] | Sequence[Sequence[Any]] | Mapping[Any, Any],
) -> Any:
    """The deepest fall of the compounded value from a peak. The starting value counts as a peak.

    A decimal, positive for a loss; for several series, a row of values.

    Args:
        returns: Decimal returns, a column per series, with an optional header and date column.

    Returns:
        A float for one series, or a Series by fund. `fofrisk.notes` gives its notes, and the reason
        for a NaN.

    In a sheet, this is MAX_DRAWDOWN.
    """

@overload
def max_drawdown(
    returns: Column,
) -> float:
    """The deepest fall of the compounded value from a peak. The starting value counts as a peak.

    A decimal, positive for a loss; for several series, a row of values.

    Args:
        returns: Decimal returns, a column per series, with an optional header and date column.

    Returns:
        A float for one series, or a Series by fund. `fofrisk.notes` gives its notes, and the reason
        for a NaN.

    In a sheet, this is MAX_DRAWDOWN.
    """

@overload
def max_drawdown(
    returns: DataFrame,
) -> Series:
    """The deepest fall of the compounded value from a peak. The starting value counts as a peak.

    A decimal, positive for a loss; for several series, a row of values.

    Args:
        returns: Decimal returns, a column per series, with an optional header and date column.

    Returns:
        A float for one series, or a Series by fund. `fofrisk.notes` gives its notes, and the reason
        for a NaN.

    In a sheet, this is MAX_DRAWDOWN.
    """

def msm_calibrate(
    moments: Data,
    method: Literal["leverage", "lag2"] = "leverage",
) -> DataFrame:
    """Fits the Markov-switching model to given moments, such as a paper's, where the returns are not
    at hand.

    The table is that of msm_fit, in the units of the moments. `log likelihood`, `turbulent now` and
    `observations` need the returns, and are empty. So does msm_fit's floor under `sigma1`; here
    that is only a tenth of the volatility, and the two fits may differ. msm_moments of the result
    shows how near it comes.

    Args:
        moments: The eight rows of msm_moments or return_facts, with their labels or as bare
            numbers, a column per series.
        method: Whether the seventh moment to match is leverage or the lag-2 autocorrelation. One
            of: leverage, lag2. Default: leverage.

    Returns:
        A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
        gives the statistics that are words or dates.

    In a sheet, this is MSM_CALIBRATE.
    """

def msm_compare(
    returns: Data,
    level: float = 0.95,
    risk_free: float | Data = 0,
    seed: int = 1,
) -> DataFrame:
    """Sets the risk and performance of a series beside those simulated from each way of fitting its
    regimes.

    The columns are `sample`, `leverage`, `lag2` and `ml`. The rows, all per period, are `var` and
    `es` (positive for a loss), `sharpe`, `adjusted sharpe`, `omega` and `sharpe-omega` (with the
    risk-free return as the threshold). The method with the lowest `chi-squared` fits the whole
    distribution best, and the one with the lowest `tail chi-squared` its worst fifth; `chi-squared
    p` and `tail chi-squared p` are approximate. The larger the sample's `leverage to lag-2 ratio`,
    the more it pays to fit leverage. The last row is `note`.

    Args:
        returns: Decimal returns of one series, with an optional header and date column.
        level: The confidence, from 0.5 to below 1, such as 0.99. Default: 0.95.
        risk_free: One annual rate, or a range of returns per period. Default: 0.
        seed: Fixes the random draws: the same seed, the same cells. Default: 1.

    Returns:
        A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
        gives the statistics that are words or dates.

    In a sheet, this is MSM_COMPARE.
    """

def msm_fit(
    returns: Data,
    method: Literal["leverage", "lag2", "ml"] = "leverage",
) -> DataFrame:
    """Fits a calm and a turbulent regime with autocorrelation, and the chances of switching between
    them.

    A statistics table, per period. `mu1`, `mu2`, `sigma1` and `sigma2` are each regime's mean and
    the volatility of its shocks; regime 1 is the calmer. `phi` is the autoregression, `p12` the
    chance of leaving regime 1 and `p21` that of leaving regime 2. `objective` is the sum of squared
    gaps between the model's moments and the sample's (for ml, those of leverage). `log likelihood`
    is of the decimal returns after the first. `note` names any parameter at a bound. Then
    `turbulent share`, the long-run share of regime 2, `turbulent now`, its probability in the last
    period, and `observations`. It needs 24 consecutive returns.

    Args:
        returns: Decimal returns, a column per series, with an optional header and date column.
        method: Match seven moments, the last being leverage or the lag-2 autocorrelation, or
            maximise the likelihood, which dates the regimes best. One of: leverage, lag2, ml.
            Default: leverage.

    Returns:
        A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
        gives the statistics that are words or dates.

    In a sheet, this is MSM_FIT.
    """

def msm_moments(
    parameters: Data,
) -> DataFrame:
    """The moments and autocorrelations that a Markov-switching model implies, to set beside
    return_facts.

    A statistics table with a column per model, per period and in the units of the parameters:
    `mean`, `volatility`, `skewness`, `excess kurtosis`, `autocorrelation 1`, `autocorrelation 2`,
    `volatility clustering` (the autocorrelation of squared returns) and `leverage` (the correlation
    of a squared return with the return before it).

    Args:
        parameters: An msm_fit table, or the seven numbers mu1, mu2, sigma1, sigma2, phi, p12, p21.

    Returns:
        A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
        gives the statistics that are words or dates.

    In a sheet, this is MSM_MOMENTS.
    """

def msm_regimes(
    returns: Data,
    parameters: Data | None = None,
) -> DataFrame:
    """The probability that each period belonged to the turbulent regime.

    A row per date. `filtered` uses the returns up to that date, and `smoothed` all of them. The
    first return only starts the autoregression, so its filtered value is the regime's long-run
    share. Parameters from `msm_fit(returns, "ml")` date the regimes best.

    Args:
        returns: Decimal returns of one series, with an optional header and date column.
        parameters: An msm_fit table of one series, or its seven numbers. Left out: msm_fit's
            default fit.

    Returns:
        A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
        gives the statistics that are words or dates.

    In a sheet, this is MSM_REGIMES.
    """

def msm_simulate(
    parameters: Data,
    periods: int = 60,
    paths: int = 5000,
    seed: int = 1,
) -> DataFrame:
    """Simulates a Markov-switching model and gives the range of cumulative returns and drawdowns over
    time.

    A row per `period`. `return 1%`, `return 5%`, `return 25%`, `return 50%`, `return 75%`, `return
    95%` and `return 99%` are percentiles of the return compounded since the start. `drawdown 50%`,
    `drawdown 75%`, `drawdown 95%` and `drawdown 99%` are those of the deepest drawdown so far,
    positive for a loss. Paths start from the model's long-run state, not from today's regime.

    Args:
        parameters: An msm_fit table, or the seven numbers mu1, mu2, sigma1, sigma2, phi, p12, p21.
        periods: How far ahead to simulate. Default: 60.
        paths: How many paths. Periods times paths may be 10 million at most. Default: 5000.
        seed: Fixes the random draws: the same seed, the same cells. Default: 1.

    Returns:
        A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
        gives the statistics that are words or dates.

    In a sheet, this is MSM_SIMULATE.
    """

@overload
def omega_ratio(
    returns: NDArray[Any] | Sequence[Sequence[Any]] | Mapping[Any, Any],
    threshold: float = 0,
) -> Any:
    """The sum of the gains above a threshold over the sum of the losses below it. Above 1, gains
    prevail.

    A value, not annualised; for several series, a row of values. A series that never falls below
    the threshold gives #NUM!.

    Args:
        returns: Decimal returns, a column per series, with an optional header and date column.
        threshold: The least acceptable return, per period. Default: 0.

    Returns:
        A float for one series, or a Series by fund. `fofrisk.notes` gives its notes, and the reason
        for a NaN.

    In a sheet, this is OMEGA_RATIO.
    """

@overload
def omega_ratio(
    returns: Column,
    threshold: float = 0,
) -> float:
    """The sum of the gains above a threshold over the sum of the losses below it. Above 1, gains
    prevail.

    A value, not annualised; for several series, a row of values. A series that never falls below
    the threshold gives #NUM!.

    Args:
        returns: Decimal returns, a column per series, with an optional header and date column.
        threshold: The least acceptable return, per period. Default: 0.

    Returns:
        A float for one series, or a Series by fund. `fofrisk.notes` gives its notes, and the reason
        for a NaN.

    In a sheet, this is OMEGA_RATIO.
    """

@overload
def omega_ratio(
    returns: DataFrame,
    threshold: float = 0,
) -> Series:
    """The sum of the gains above a threshold over the sum of the losses below it. Above 1, gains
    prevail.

    A value, not annualised; for several series, a row of values. A series that never falls below
    the threshold gives #NUM!.

    Args:
        returns: Decimal returns, a column per series, with an optional header and date column.
        threshold: The least acceptable return, per period. Default: 0.

    Returns:
        A float for one series, or a Series by fund. `fofrisk.notes` gives its notes, and the reason
        for a NaN.

    In a sheet, this is OMEGA_RATIO.
    """

@overload
def pca_backfill(
    data: NDArray[Any] | Sequence[Sequence[Any]] | Mapping[Any, Any],
    kind: Literal["returns", "changes", "levels", "prices"] = "returns",
    method: Literal["auto", "pca", "em", "pcr", "regression"] = "auto",
    components: int | None = None,
    edges: Literal["fill", "keep"] = "fill",
    group_size: int | None = None,
    min_correlation: float | None = None,
    passes: int = 1,
    noise_seed: int | None = None,
) -> Any:
    """The same table with its gaps filled from what the other series did in those periods.

    The result is laid out as `data` is, oldest first, and observed cells never change. Levels and
    prices meet the next observation exactly. A period with no value in any series gets about each
    series' mean, a constant series gets its constant, and a series of fewer than two values is left
    as it is.

    `auto` weighs PCA, EM and a covariance that drifts with time by how well each predicts periods
    that it has not seen, and uses a series' own neighbouring periods too. `pca` is regularised
    iterative PCA, `em` a normal model of all series, `pcr` a regression on the peers' principal
    components, and `regression` one on the closest peer. backfill_test shows which does best on
    your data.

    Filled values are expectations, so they are calmer than real ones and understate risk. Give a
    `noise_seed` when much is filled and the result feeds a risk figure.

    Args:
        data: A column per series, with an optional header and date column.
        kind: Returns are decimals and changes have any units. Levels are filled by their
            differences and prices by their log differences. One of: returns, changes, levels,
            prices. Default: returns.
        method: How the gaps are estimated. One of: auto, pca, em, pcr, regression. Default: auto.
        components: Principal components for auto, pca and pcr, at most one fewer than the series.
            Left blank or 0: chosen by generalised cross-validation.
        edges: Fill extends each series over the whole table; keep leaves the time before it starts
            and after it ends blank. One of: fill, keep. Default: fill.
        group_size: Fill each series from this many of its most correlated peers. Left blank or 0:
            from all.
        min_correlation: Fill each series only from peers whose absolute correlation with it is
            above this.
        passes: With groups, pcr or regression, how often to fill, each time from the peers as last
            filled. Default: 1.
        noise_seed: From 1 up, adds a random residual to each filled value; the same seed gives the
            same cells. Left blank or 0: no noise.

    Returns:
        A Series for one series, or else a DataFrame. `fofrisk.notes` gives its notes, and the
        reason for a NaN.

    In a sheet, this is PCA_BACKFILL.
    """

@overload
def pca_backfill(
    data: Column,
    kind: Literal["returns", "changes", "levels", "prices"] = "returns",
    method: Literal["auto", "pca", "em", "pcr", "regression"] = "auto",
    components: int | None = None,
    edges: Literal["fill", "keep"] = "fill",
    group_size: int | None = None,
    min_correlation: float | None = None,
    passes: int = 1,
    noise_seed: int | None = None,
) -> Series:
    """The same table with its gaps filled from what the other series did in those periods.

    The result is laid out as `data` is, oldest first, and observed cells never change. Levels and
    prices meet the next observation exactly. A period with no value in any series gets about each
    series' mean, a constant series gets its constant, and a series of fewer than two values is left
    as it is.

    `auto` weighs PCA, EM and a covariance that drifts with time by how well each predicts periods
    that it has not seen, and uses a series' own neighbouring periods too. `pca` is regularised
    iterative PCA, `em` a normal model of all series, `pcr` a regression on the peers' principal
    components, and `regression` one on the closest peer. backfill_test shows which does best on
    your data.

    Filled values are expectations, so they are calmer than real ones and understate risk. Give a
    `noise_seed` when much is filled and the result feeds a risk figure.

    Args:
        data: A column per series, with an optional header and date column.
        kind: Returns are decimals and changes have any units. Levels are filled by their
            differences and prices by their log differences. One of: returns, changes, levels,
            prices. Default: returns.
        method: How the gaps are estimated. One of: auto, pca, em, pcr, regression. Default: auto.
        components: Principal components for auto, pca and pcr, at most one fewer than the series.
            Left blank or 0: chosen by generalised cross-validation.
        edges: Fill extends each series over the whole table; keep leaves the time before it starts
            and after it ends blank. One of: fill, keep. Default: fill.
        group_size: Fill each series from this many of its most correlated peers. Left blank or 0:
            from all.
        min_correlation: Fill each series only from peers whose absolute correlation with it is
            above this.
        passes: With groups, pcr or regression, how often to fill, each time from the peers as last
            filled. Default: 1.
        noise_seed: From 1 up, adds a random residual to each filled value; the same seed gives the
            same cells. Left blank or 0: no noise.

    Returns:
        A Series for one series, or else a DataFrame. `fofrisk.notes` gives its notes, and the
        reason for a NaN.

    In a sheet, this is PCA_BACKFILL.
    """

@overload
def pca_backfill(
    data: DataFrame,
    kind: Literal["returns", "changes", "levels", "prices"] = "returns",
    method: Literal["auto", "pca", "em", "pcr", "regression"] = "auto",
    components: int | None = None,
    edges: Literal["fill", "keep"] = "fill",
    group_size: int | None = None,
    min_correlation: float | None = None,
    passes: int = 1,
    noise_seed: int | None = None,
) -> DataFrame:
    """The same table with its gaps filled from what the other series did in those periods.

    The result is laid out as `data` is, oldest first, and observed cells never change. Levels and
    prices meet the next observation exactly. A period with no value in any series gets about each
    series' mean, a constant series gets its constant, and a series of fewer than two values is left
    as it is.

    `auto` weighs PCA, EM and a covariance that drifts with time by how well each predicts periods
    that it has not seen, and uses a series' own neighbouring periods too. `pca` is regularised
    iterative PCA, `em` a normal model of all series, `pcr` a regression on the peers' principal
    components, and `regression` one on the closest peer. backfill_test shows which does best on
    your data.

    Filled values are expectations, so they are calmer than real ones and understate risk. Give a
    `noise_seed` when much is filled and the result feeds a risk figure.

    Args:
        data: A column per series, with an optional header and date column.
        kind: Returns are decimals and changes have any units. Levels are filled by their
            differences and prices by their log differences. One of: returns, changes, levels,
            prices. Default: returns.
        method: How the gaps are estimated. One of: auto, pca, em, pcr, regression. Default: auto.
        components: Principal components for auto, pca and pcr, at most one fewer than the series.
            Left blank or 0: chosen by generalised cross-validation.
        edges: Fill extends each series over the whole table; keep leaves the time before it starts
            and after it ends blank. One of: fill, keep. Default: fill.
        group_size: Fill each series from this many of its most correlated peers. Left blank or 0:
            from all.
        min_correlation: Fill each series only from peers whose absolute correlation with it is
            above this.
        passes: With groups, pcr or regression, how often to fill, each time from the peers as last
            filled. Default: 1.
        noise_seed: From 1 up, adds a random residual to each filled value; the same seed gives the
            same cells. Left blank or 0: no noise.

    Returns:
        A Series for one series, or else a DataFrame. `fofrisk.notes` gives its notes, and the
        reason for a NaN.

    In a sheet, this is PCA_BACKFILL.
    """

def peer_ranks(
    returns: Data,
    risk_free: float | Data = 0,
    span: Literal["own", "common"] = "own",
    periods_per_year: float | None = None,
) -> DataFrame:
    """Ranks funds against each other by return, volatility, three ratios and drawdown. Rank 1 is the
    best.

    A row per fund, in the order given: `annual return`, `annual volatility`, `sharpe`, `sortino`,
    `omega` and `max drawdown` as in perf_stats; `return rank`, `volatility rank`, `sharpe rank`,
    `sortino rank`, `omega rank` and `drawdown rank`; `overall rank`, by the mean of those six;
    `observations` and `note`. Ties share the better rank.

    Args:
        returns: Decimal returns, a column per series, with an optional header and date column.
        risk_free: One annual rate, or a range of returns per period. Default: 0.
        span: Each fund's own history, or the periods common to all, so that no fund gains by having
            missed a crisis. One of: own, common. Default: own.
        periods_per_year: Periods in a year. Left out: from the dates, or 12 without them.

    Returns:
        A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
        gives the statistics that are words or dates.

    In a sheet, this is PEER_RANKS.
    """

def perf_stats(
    returns: Data,
    risk_free: float | Data = 0,
    benchmark: Data | None = None,
    periods_per_year: float | None = None,
) -> DataFrame:
    """A fact sheet for each fund: return, volatility, ratios and drawdown, and figures against a
    benchmark.

    A statistics table, each fund over its own history: `annual return` (compounded), `annual
    volatility`, `sharpe`, `adjusted sharpe`, `sortino`, `omega`, `sharpe-omega`, `calmar`, `max
    drawdown` (positive), `downside deviation`, `best period`, `worst period` and `positive share`.
    The Sharpe and Sortino ratios and the downside deviation are annualised. Sortino and the Omegas
    have a threshold of 0.

    A benchmark adds `alpha` (per period, times the periods per year), `beta`, `tracking error` and
    `information ratio` (annual), `up capture`, `down capture`, `up beta` and `down beta`, over the
    periods that it shares with the fund. Last come `observations` and `note`. A ratio with nothing
    to divide by is empty.

    Args:
        returns: Decimal returns, a column per series, with an optional header and date column.
        risk_free: One annual rate, or a range of returns per period. Default: 0.
        benchmark: Decimal returns of one benchmark, matched by date.
        periods_per_year: Periods in a year. Left out: from the dates, or 12 without them.

    Returns:
        A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
        gives the statistics that are words or dates.

    In a sheet, this is PERF_STATS.
    """

def red_flags(
    returns: Data,
    factors: Data | None = None,
    risk_free: float | Data = 0,
    kinds: Data | None = None,
) -> DataFrame:
    """Patterns that managed or invented returns tend to have. A flag is a reason to ask questions, not
    a finding of fraud: honest funds raise some too.

    A statistics table with each test's figure and then its p, as in `kink` and `kink p`. A p below
    0.05 is a flag. The tests are `kink` (returns just below 0 over those around them), `bias
    ratio`, `losing share`, `sharpe` (annual), `highest correlation` (with a factor or another
    series), `autocorrelation`, `conditional autocorrelation` (the extra after a poor period),
    `zeros`, `repeats` and `last digits`. Then come `flags`, `verdict` (`ordinary`, `look closer` or
    `alarming`), `note` and `observations`.

    It needs 24 returns, as reported. Give a fund that mostly earns interest its own currency's cash
    rate.

    Args:
        returns: Decimal returns, a column per series, with an optional header and date column.
        factors: Factor returns, a column per factor, with an optional header and date column.
        risk_free: One annual rate, or a range of returns per period. Default: 0.
        kinds: Rows of factor and kind: total return, excess return, spread, cash or constant. Left
            out: as factor_kinds recognises them.

    Returns:
        A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
        gives the statistics that are words or dates.

    In a sheet, this is RED_FLAGS.
    """

def return_facts(
    returns: Data,
) -> DataFrame:
    """How far each series is from normal and independent returns: moments, autocorrelations and tests.

    A statistics table, per period. First the rows of msm_moments: `mean`, `volatility`, `skewness`,
    `excess kurtosis`, `autocorrelation 1`, `autocorrelation 2`, `volatility clustering` and
    `leverage`. Then `median`, `minimum` and `maximum`.

    Three tests follow. A small `jarque-bera p` rejects normality, a small `ljung-box p` shows
    autocorrelation, and a small `unit root p` (augmented Dickey-Fuller) shows a stable mean, as
    returns should have. Their statistics are `jarque-bera`, `ljung-box` and `unit root`; `lags` is
    how far back the last two look. Then come `sample skewness` and `sample excess kurtosis`, which
    equal SKEW and KURT, `observations` and `note`.

    Last, a small `clustering p` or `leverage p` shows that effect at lag 1. Their statistics are
    `clustering ljung-box` and `leverage ljung-box`. A gap spoils only the rows that depend on
    order.

    Args:
        returns: Decimal returns, a column per series, with an optional header and date column.

    Returns:
        A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
        gives the statistics that are words or dates.

    In a sheet, this is RETURN_FACTS.
    """

def risk_curve(
    returns: Data,
    measure: Literal["var", "es"] = "var",
    levels: float | Data | None = None,
) -> DataFrame:
    """How the loss of one period grows with the confidence level, by each of the six methods.

    A row per `level`, and a column per method of risk_table, with the figures of risk_var or
    risk_es. The `note` marks the levels that the sample does not reach: there the methods part, and
    only their own shapes say how far.

    Args:
        returns: Decimal returns of one series, with an optional header and date column.
        measure: Value at risk or expected shortfall. One of: var, es. Default: var.
        levels: A range of confidence levels. Left out: 13 from 90% to 99.9%.

    Returns:
        A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
        gives the statistics that are words or dates.

    In a sheet, this is RISK_CURVE.
    """

def risk_errors(
    trigger: object = None,
) -> DataFrame:
    """The latest failures of fofrisk formulas, newest first, each with its function and reason.

    Up to 20 rows of `function`, `reason` and `error`, the last being the error value's name.

    Args:
        trigger: Any cells. The list is refreshed when they are recalculated.

    Returns:
        A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
        gives the statistics that are words or dates.

    In a sheet, this is RISK_ERRORS.
    """

@overload
def risk_es(
    returns: NDArray[Any] | Sequence[Sequence[Any]] | Mapping[Any, Any],
    level: float = 0.95,
    method: Literal[
        "historical",
        "normal",
        "student",
        "cornish-fisher",
        "gh",
        "msm",
    ] = "historical",
    horizon: int = 1,
    seed: int = 1,
    notes: Literal["hide", "show"] = "hide",
) -> Any:
    """Expected shortfall: the mean loss when the value at risk is exceeded, over one period or
    several.

    A decimal, positive for a loss and at most 1; for several series, a row of values. It comes from
    the same distribution as risk_var with the same arguments, and is never below it. risk_table
    gives each method's interval and caveats.

    Args:
        returns: Decimal returns, a column per series, with an optional header and date column.
        level: The confidence, from 0.5 to below 1, such as 0.99. Default: 0.95.
        method: The distribution of the returns; gh is g-and-h and msm is Markov switching. One of:
            historical, normal, student, cornish-fisher, gh, msm. Default: historical.
        horizon: The periods over which the loss compounds: 12 for a year of months. Default: 1.
        seed: Fixes the random draws: the same seed, the same cells. Default: 1.
        notes: With show, a second row holds each series' caveats. One of: hide, show. Default:
            hide.

    Returns:
        A float for one series, or a Series by fund. `fofrisk.notes` gives its notes, and the reason
        for a NaN.

    In a sheet, this is RISK_ES.
    """

@overload
def risk_es(
    returns: Column,
    level: float = 0.95,
    method: Literal[
        "historical",
        "normal",
        "student",
        "cornish-fisher",
        "gh",
        "msm",
    ] = "historical",
    horizon: int = 1,
    seed: int = 1,
    notes: Literal["hide", "show"] = "hide",
) -> float:
    """Expected shortfall: the mean loss when the value at risk is exceeded, over one period or
    several.

    A decimal, positive for a loss and at most 1; for several series, a row of values. It comes from
    the same distribution as risk_var with the same arguments, and is never below it. risk_table
    gives each method's interval and caveats.

    Args:
        returns: Decimal returns, a column per series, with an optional header and date column.
        level: The confidence, from 0.5 to below 1, such as 0.99. Default: 0.95.
        method: The distribution of the returns; gh is g-and-h and msm is Markov switching. One of:
            historical, normal, student, cornish-fisher, gh, msm. Default: historical.
        horizon: The periods over which the loss compounds: 12 for a year of months. Default: 1.
        seed: Fixes the random draws: the same seed, the same cells. Default: 1.
        notes: With show, a second row holds each series' caveats. One of: hide, show. Default:
            hide.

    Returns:
        A float for one series, or a Series by fund. `fofrisk.notes` gives its notes, and the reason
        for a NaN.

    In a sheet, this is RISK_ES.
    """

@overload
def risk_es(
    returns: DataFrame,
    level: float = 0.95,
    method: Literal[
        "historical",
        "normal",
        "student",
        "cornish-fisher",
        "gh",
        "msm",
    ] = "historical",
    horizon: int = 1,
    seed: int = 1,
    notes: Literal["hide", "show"] = "hide",
) -> Series:
    """Expected shortfall: the mean loss when the value at risk is exceeded, over one period or
    several.

    A decimal, positive for a loss and at most 1; for several series, a row of values. It comes from
    the same distribution as risk_var with the same arguments, and is never below it. risk_table
    gives each method's interval and caveats.

    Args:
        returns: Decimal returns, a column per series, with an optional header and date column.
        level: The confidence, from 0.5 to below 1, such as 0.99. Default: 0.95.
        method: The distribution of the returns; gh is g-and-h and msm is Markov switching. One of:
            historical, normal, student, cornish-fisher, gh, msm. Default: historical.
        horizon: The periods over which the loss compounds: 12 for a year of months. Default: 1.
        seed: Fixes the random draws: the same seed, the same cells. Default: 1.
        notes: With show, a second row holds each series' caveats. One of: hide, show. Default:
            hide.

    Returns:
        A float for one series, or a Series by fund. `fofrisk.notes` gives its notes, and the reason
        for a NaN.

    In a sheet, this is RISK_ES.
    """

def risk_pad(
    row_count: int,
    column_count: int,
    result: Data | None = None,
) -> DataFrame:
    """A result padded with empty text to the size of its array range. One that would not fit is never
    cut.

    The templates wrap their tables in it, so that spare rows show blank where LibreOffice would
    show #N/A. A result that is too large gives way to a message in the first cell.

    Args:
        row_count: The rows of the array range.
        column_count: The columns of the array range.
        result: A formula or a range.

    Returns:
        A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
        gives the statistics that are words or dates.

    In a sheet, this is RISK_PAD.
    """

@overload
def risk_period(
    data: NDArray[Any] | Sequence[Sequence[Any]] | Mapping[Any, Any],
    start: Day | None = None,
    as_of: Day | None = None,
    what: Literal["series", "holdings"] = "series",
) -> Any:
    """Dated series within a period, or the holdings as they were known at its end.

    For series, a row per period from the start to the end, both included; a month counts whichever
    of its days is given. Holdings keep their layout and their earlier dates, and lose the rows
    dated after the end.

    Args:
        data: Series with their dates, or holdings with a row per fund and date.
        start: The first date. Left out: the beginning.
        as_of: The last date. Left out: the latest.
        what: Which of the two the data is. One of: series, holdings. Default: series.

    Returns:
        A Series for one series, or else a DataFrame. `fofrisk.notes` gives its notes, and the
        reason for a NaN.

    In a sheet, this is RISK_PERIOD.
    """

@overload
def risk_period(
    data: Column,
    start: Day | None = None,
    as_of: Day | None = None,
    what: Literal["series", "holdings"] = "series",
) -> Series:
    """Dated series within a period, or the holdings as they were known at its end.

    For series, a row per period from the start to the end, both included; a month counts whichever
    of its days is given. Holdings keep their layout and their earlier dates, and lose the rows
    dated after the end.

    Args:
        data: Series with their dates, or holdings with a row per fund and date.
        start: The first date. Left out: the beginning.
        as_of: The last date. Left out: the latest.
        what: Which of the two the data is. One of: series, holdings. Default: series.

    Returns:
        A Series for one series, or else a DataFrame. `fofrisk.notes` gives its notes, and the
        reason for a NaN.

    In a sheet, this is RISK_PERIOD.
    """

@overload
def risk_period(
    data: DataFrame,
    start: Day | None = None,
    as_of: Day | None = None,
    what: Literal["series", "holdings"] = "series",
) -> DataFrame:
    """Dated series within a period, or the holdings as they were known at its end.

    For series, a row per period from the start to the end, both included; a month counts whichever
    of its days is given. Holdings keep their layout and their earlier dates, and lose the rows
    dated after the end.

    Args:
        data: Series with their dates, or holdings with a row per fund and date.
        start: The first date. Left out: the beginning.
        as_of: The last date. Left out: the latest.
        what: Which of the two the data is. One of: series, holdings. Default: series.

    Returns:
        A Series for one series, or else a DataFrame. `fofrisk.notes` gives its notes, and the
        reason for a NaN.

    In a sheet, this is RISK_PERIOD.
    """

def risk_published(
    record: Data,
    as_of: Day,
    view: Literal["last", "restated", "forecasts", "keep"] = "last",
    returns: Data | None = None,
    holdings: Data | None = None,
    backtest: Data | None = None,
    level: float = 0.95,
) -> DataFrame:
    """What earlier packs said, from a workbook's Record sheet, beside today's figures for the same
    dates.

    `last` has the `figure`, `name` and `value` of the latest pack before the as-of date, with each
    fund under its present name. `restated` has a row for each of the last 24 periods whose return
    is not what was published, the latest first: `period`, `first published`, `last published`,
    `now` and `change` (since the last). `forecasts` has a row per published VaR, the latest first:
    the `date` that it was for, `published`, `recalculated`, `return`, `exception` (against the
    published one) and `note`. `keep` has the `period` and `return` that the next update puts on
    record.

    Args:
        record: Columns as of, figure, name and value.
        as_of: The date of today's pack.
        view: Which table to give. One of: last, restated, forecasts, keep. Default: last.
        returns: Today's headline returns. Every view but last needs them.
        holdings: For the present names of the funds.
        backtest: The table of fof_backtest, for the view forecasts.
        level: The confidence, from 0.5 to below 1, such as 0.99. Default: 0.95.

    Returns:
        A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
        gives the statistics that are words or dates.

    In a sheet, this is RISK_PUBLISHED.
    """

def risk_reason(
    function_name: str,
    arg1: object = None,
    arg2: object = None,
    arg3: object = None,
    arg4: object = None,
    arg5: object = None,
    arg6: object = None,
    arg7: object = None,
    arg8: object = None,
    arg9: object = None,
    arg10: object = None,
    arg11: object = None,
    arg12: object = None,
    arg13: object = None,
    arg14: object = None,
) -> str:
    """Why a fofrisk function fails on the given arguments, or empty text if it does not.

    Put it beside a formula wrapped in IFERROR, as the templates do, to show a reason in place of
    errors. When only some series fail, it gives the first one's reason and counts the others.

    Args:
        function_name: The function, as text, such as "gh_var".
        arg1: The function's next argument.
        arg2: The function's next argument.
        arg3: The function's next argument.
        arg4: The function's next argument.
        arg5: The function's next argument.
        arg6: The function's next argument.
        arg7: The function's next argument.
        arg8: The function's next argument.
        arg9: The function's next argument.
        arg10: The function's next argument.
        arg11: The function's next argument.
        arg12: The function's next argument.
        arg13: The function's next argument.
        arg14: The function's next argument.

    Returns:
        Text.

    In a sheet, this is RISK_REASON.
    """

def risk_select(
    data: Data,
    names: str | Data,
) -> DataFrame:
    """The named series of a table, with their dates: one fund of many, or a few factors.

    A row per period and a column per name, in the order of the names. Case and spacing do not
    matter.

    Args:
        data: A column per series, with an optional header and date column.
        names: One name, or a range of them. Blank cells are passed over.

    Returns:
        A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
        gives the statistics that are words or dates.

    In a sheet, this is RISK_SELECT.
    """

def risk_sentences(
    result: Data,
    topic: Literal["breaks", "contributions", "breaches", "restated", "terms"] = "breaks",
    count: int = 3,
) -> DataFrame:
    """A result in words for a committee, a sentence to a row under the title `sentence`.

    If there are more sentences than are asked for, one further row says how many.

    Args:
        result: The table of fof_reconcile, fof_contribution or fof_breaches, or the view restated
            of risk_published or terms of fof_liquidity.
        topic: Which of those it is. One of: breaks, contributions, breaches, restated, terms.
            Default: breaks.
        count: The most sentences to give. Default: 3.

    Returns:
        A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
        gives the statistics that are words or dates.

    In a sheet, this is RISK_SENTENCES.
    """

def risk_sort(
    result: Data,
    by: str,
    order: Literal["largest", "smallest", "absolute"] = "largest",
) -> DataFrame:
    """A table's rows in the order of one column, without its total and the rows that have no number
    there.

    Args:
        result: A table with a header row.
        by: The title of the column to sort by.
        order: What comes first; absolute puts the largest of either sign first. One of: largest,
            smallest, absolute. Default: largest.

    Returns:
        A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
        gives the statistics that are words or dates.

    In a sheet, this is RISK_SORT.
    """

def risk_table(
    returns: Data,
    level: float = 0.95,
    resamples: int = 250,
    seed: int = 1,
) -> DataFrame:
    """Value at risk and expected shortfall of one series by all six methods, with intervals and
    caveats.

    A row per `method`: historical, normal, student, cornish-fisher, gh and msm. `var` and `es` are
    those of risk_var and risk_es for one period, positive for a loss. `var low` to `var high`, and
    `es low` to `es high`, are 90% intervals from a stationary bootstrap. They show sampling error,
    not that of a wrong model, and are too narrow for a record that has seen no crisis. `note` flags
    a level too high for the sample, a repair and a fit at a bound, and gives the reason when a
    method fails.

    Args:
        returns: Decimal returns of one series, with an optional header and date column.
        level: The confidence, from 0.5 to below 1, such as 0.99. Default: 0.95.
        resamples: How many bootstrap samples; 0 leaves the intervals empty and is much faster.
            Default: 250.
        seed: Fixes the random draws: the same seed, the same cells. Default: 1.

    Returns:
        A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
        gives the statistics that are words or dates.

    In a sheet, this is RISK_TABLE.
    """

def risk_top(
    result: Data,
    count: int,
    by: str | None = None,
    order: Literal["largest", "smallest", "absolute", "signed"] = "largest",
    rest: Literal["sum", "count", "drop"] = "sum",
    zeros: Literal["keep", "drop"] = "keep",
) -> DataFrame:
    """The few rows of a table that matter, and one row for the rest.

    The header, then at most `count` rows. If the table has more, the last of them is named "7
    others" and stands for the rest. A closing `total` or `portfolio` row is left out. The added
    column `row` is each row's place in the table, and is empty for the rest.

    Args:
        result: A table with a header row.
        count: The most rows to give, that of the rest included.
        by: The title of the column to sort by. Rows with no number there come last. Left out: no
            sorting.
        order: What comes first. Absolute and signed pick the largest of either sign; signed then
            lists them from the highest to the lowest. One of: largest, smallest, absolute, signed.
            Default: largest.
        rest: Whether the last row adds up the rest, only counts them, or is one more of the few.
            One of: sum, count, drop. Default: sum.
        zeros: Whether rows with 0 under `by` are listed. One of: keep, drop. Default: keep.

    Returns:
        A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
        gives the statistics that are words or dates.

    In a sheet, this is RISK_TOP.
    """

@overload
def risk_var(
    returns: NDArray[Any] | Sequence[Sequence[Any]] | Mapping[Any, Any],
    level: float = 0.95,
    method: Literal[
        "historical",
        "normal",
        "student",
        "cornish-fisher",
        "gh",
        "msm",
    ] = "historical",
    horizon: int = 1,
    seed: int = 1,
    notes: Literal["hide", "show"] = "hide",
) -> Any:
    """Value at risk: the loss that is exceeded with probability 1 - level, over one period or several.

    A decimal, positive for a loss and at most 1; for several series, a row of values. It describes
    a typical period of the sample; var_forecast describes the next one. Beyond one period, returns
    are drawn from the same distribution with their autocorrelation, and compounded.

    A level needs 1 / (1 - level) returns: historical 99% from 24 months understates the loss. The
    notes flag that, a Cornish-Fisher expansion that had to be repaired by rearrangement, and a fit
    at a bound. risk_table gives them for every method, with intervals.

    Args:
        returns: Decimal returns, a column per series, with an optional header and date column.
        level: The confidence, from 0.5 to below 1, such as 0.99. Default: 0.95.
        method: The distribution of the returns; gh is g-and-h and msm is Markov switching. One of:
            historical, normal, student, cornish-fisher, gh, msm. Default: historical.
        horizon: The periods over which the loss compounds: 12 for a year of months. Default: 1.
        seed: Fixes the random draws: the same seed, the same cells. Default: 1.
        notes: With show, a second row holds each series' caveats. One of: hide, show. Default:
            hide.

    Returns:
        A float for one series, or a Series by fund. `fofrisk.notes` gives its notes, and the reason
        for a NaN.

    In a sheet, this is RISK_VAR.
    """

@overload
def risk_var(
    returns: Column,
    level: float = 0.95,
    method: Literal[
        "historical",
        "normal",
        "student",
        "cornish-fisher",
        "gh",
        "msm",
    ] = "historical",
    horizon: int = 1,
    seed: int = 1,
    notes: Literal["hide", "show"] = "hide",
) -> float:
    """Value at risk: the loss that is exceeded with probability 1 - level, over one period or several.

    A decimal, positive for a loss and at most 1; for several series, a row of values. It describes
    a typical period of the sample; var_forecast describes the next one. Beyond one period, returns
    are drawn from the same distribution with their autocorrelation, and compounded.

    A level needs 1 / (1 - level) returns: historical 99% from 24 months understates the loss. The
    notes flag that, a Cornish-Fisher expansion that had to be repaired by rearrangement, and a fit
    at a bound. risk_table gives them for every method, with intervals.

    Args:
        returns: Decimal returns, a column per series, with an optional header and date column.
        level: The confidence, from 0.5 to below 1, such as 0.99. Default: 0.95.
        method: The distribution of the returns; gh is g-and-h and msm is Markov switching. One of:
            historical, normal, student, cornish-fisher, gh, msm. Default: historical.
        horizon: The periods over which the loss compounds: 12 for a year of months. Default: 1.
        seed: Fixes the random draws: the same seed, the same cells. Default: 1.
        notes: With show, a second row holds each series' caveats. One of: hide, show. Default:
            hide.

    Returns:
        A float for one series, or a Series by fund. `fofrisk.notes` gives its notes, and the reason
        for a NaN.

    In a sheet, this is RISK_VAR.
    """

@overload
def risk_var(
    returns: DataFrame,
    level: float = 0.95,
    method: Literal[
        "historical",
        "normal",
        "student",
        "cornish-fisher",
        "gh",
        "msm",
    ] = "historical",
    horizon: int = 1,
    seed: int = 1,
    notes: Literal["hide", "show"] = "hide",
) -> Series:
    """Value at risk: the loss that is exceeded with probability 1 - level, over one period or several.

    A decimal, positive for a loss and at most 1; for several series, a row of values. It describes
    a typical period of the sample; var_forecast describes the next one. Beyond one period, returns
    are drawn from the same distribution with their autocorrelation, and compounded.

    A level needs 1 / (1 - level) returns: historical 99% from 24 months understates the loss. The
    notes flag that, a Cornish-Fisher expansion that had to be repaired by rearrangement, and a fit
    at a bound. risk_table gives them for every method, with intervals.

    Args:
        returns: Decimal returns, a column per series, with an optional header and date column.
        level: The confidence, from 0.5 to below 1, such as 0.99. Default: 0.95.
        method: The distribution of the returns; gh is g-and-h and msm is Markov switching. One of:
            historical, normal, student, cornish-fisher, gh, msm. Default: historical.
        horizon: The periods over which the loss compounds: 12 for a year of months. Default: 1.
        seed: Fixes the random draws: the same seed, the same cells. Default: 1.
        notes: With show, a second row holds each series' caveats. One of: hide, show. Default:
            hide.

    Returns:
        A float for one series, or a Series by fund. `fofrisk.notes` gives its notes, and the reason
        for a NaN.

    In a sheet, this is RISK_VAR.
    """

def risk_version() -> str:
    """The version of fofrisk that answers the formulas.

    Returns:
        Text.

    In a sheet, this is RISK_VERSION.
    """

@overload
def rolling_stats(
    returns: NDArray[Any] | Sequence[Sequence[Any]] | Mapping[Any, Any],
    statistic: str,
    window: int = 36,
    risk_free: float | Data = 0,
    benchmark: Data | None = None,
) -> Any:
    """One figure of perf_stats through time, or the correlation with a benchmark.

    A row per window end, from the first with a figure to the last, and a column per series. A
    window is empty unless the series, and any benchmark that the figure needs, have all of its
    periods. It is also empty where perf_stats gives no figure, as for an adjusted Sharpe ratio
    outside its range.

    Args:
        returns: Decimal returns, a column per series, with an optional header and date column.
        statistic: A row of perf_stats, such as sharpe or beta, or correlation.
        window: The number of periods behind each figure. Default: 36.
        risk_free: One annual rate, or a range of returns per period. Default: 0.
        benchmark: Decimal returns of one benchmark, matched by date.

    Returns:
        A Series for one series, or else a DataFrame. `fofrisk.notes` gives its notes, and the
        reason for a NaN.

    In a sheet, this is ROLLING_STATS.
    """

@overload
def rolling_stats(
    returns: Column,
    statistic: str,
    window: int = 36,
    risk_free: float | Data = 0,
    benchmark: Data | None = None,
) -> Series:
    """One figure of perf_stats through time, or the correlation with a benchmark.

    A row per window end, from the first with a figure to the last, and a column per series. A
    window is empty unless the series, and any benchmark that the figure needs, have all of its
    periods. It is also empty where perf_stats gives no figure, as for an adjusted Sharpe ratio
    outside its range.

    Args:
        returns: Decimal returns, a column per series, with an optional header and date column.
        statistic: A row of perf_stats, such as sharpe or beta, or correlation.
        window: The number of periods behind each figure. Default: 36.
        risk_free: One annual rate, or a range of returns per period. Default: 0.
        benchmark: Decimal returns of one benchmark, matched by date.

    Returns:
        A Series for one series, or else a DataFrame. `fofrisk.notes` gives its notes, and the
        reason for a NaN.

    In a sheet, this is ROLLING_STATS.
    """

@overload
def rolling_stats(
    returns: DataFrame,
    statistic: str,
    window: int = 36,
    risk_free: float | Data = 0,
    benchmark: Data | None = None,
) -> DataFrame:
    """One figure of perf_stats through time, or the correlation with a benchmark.

    A row per window end, from the first with a figure to the last, and a column per series. A
    window is empty unless the series, and any benchmark that the figure needs, have all of its
    periods. It is also empty where perf_stats gives no figure, as for an adjusted Sharpe ratio
    outside its range.

    Args:
        returns: Decimal returns, a column per series, with an optional header and date column.
        statistic: A row of perf_stats, such as sharpe or beta, or correlation.
        window: The number of periods behind each figure. Default: 36.
        risk_free: One annual rate, or a range of returns per period. Default: 0.
        benchmark: Decimal returns of one benchmark, matched by date.

    Returns:
        A Series for one series, or else a DataFrame. `fofrisk.notes` gives its notes, and the
        reason for a NaN.

    In a sheet, this is ROLLING_STATS.
    """

@overload
def settled_returns(
    returns: NDArray[Any] | Sequence[Sequence[Any]] | Mapping[Any, Any],
    holdings: Data,
    rates: Data | None = None,
    estimates: Data | None = None,
    view: Literal["returns", "source", "notes"] = "returns",
) -> Any:
    """The funds' returns as they count once currencies, names, estimates and the statements are
    settled. Give the result as the returns of the other formulas.

    A row per period and a column per series. A manager's final figure counts unless the statement
    contradicts it by over 0.1%; then the statement's; then the manager's estimate. A class in
    another currency is converted, unless it agrees with the statement as it is. A renamed fund has
    one column. A fund or a period that is only on the statements is added.

    `source` says of each cell `final`, `estimate`, `statement`, or `continued` for a return that a
    class or a side pocket has from the fund before it. `notes` is a statistics table of `estimates
    note`, `estimated funds` (those held whose latest return is a manager's estimate), `currency
    note`, `statement note` and `names note`.

    Args:
        returns: The funds' returns as they were reported, a column per fund, with their dates.
        holdings: Columns fund and weight or value; optionally strategy, date (of a target) or as of
            (of a statement), proxy and currency. The rest of 100%, or a row Cash, is cash.
        rates: Exchange rates by date, titled as pairs (EURUSD is dollars per euro) or as currencies
            (units per euro).
        estimates: Rows of date, fund and return: those among the returns that are managers'
            estimates.
        view: Which table to give. One of: returns, source, notes. Default: returns.

    Returns:
        A Series for one series, or else a DataFrame. `fofrisk.notes` gives its notes, and the
        reason for a NaN.

    In a sheet, this is SETTLED_RETURNS.
    """

@overload
def settled_returns(
    returns: Column,
    holdings: Data,
    rates: Data | None = None,
    estimates: Data | None = None,
    view: Literal["returns", "source", "notes"] = "returns",
) -> Series:
    """The funds' returns as they count once currencies, names, estimates and the statements are
    settled. Give the result as the returns of the other formulas.

    A row per period and a column per series. A manager's final figure counts unless the statement
    contradicts it by over 0.1%; then the statement's; then the manager's estimate. A class in
    another currency is converted, unless it agrees with the statement as it is. A renamed fund has
    one column. A fund or a period that is only on the statements is added.

    `source` says of each cell `final`, `estimate`, `statement`, or `continued` for a return that a
    class or a side pocket has from the fund before it. `notes` is a statistics table of `estimates
    note`, `estimated funds` (those held whose latest return is a manager's estimate), `currency
    note`, `statement note` and `names note`.

    Args:
        returns: The funds' returns as they were reported, a column per fund, with their dates.
        holdings: Columns fund and weight or value; optionally strategy, date (of a target) or as of
            (of a statement), proxy and currency. The rest of 100%, or a row Cash, is cash.
        rates: Exchange rates by date, titled as pairs (EURUSD is dollars per euro) or as currencies
            (units per euro).
        estimates: Rows of date, fund and return: those among the returns that are managers'
            estimates.
        view: Which table to give. One of: returns, source, notes. Default: returns.

    Returns:
        A Series for one series, or else a DataFrame. `fofrisk.notes` gives its notes, and the
        reason for a NaN.

    In a sheet, this is SETTLED_RETURNS.
    """

@overload
def settled_returns(
    returns: DataFrame,
    holdings: Data,
    rates: Data | None = None,
    estimates: Data | None = None,
    view: Literal["returns", "source", "notes"] = "returns",
) -> DataFrame:
    """The funds' returns as they count once currencies, names, estimates and the statements are
    settled. Give the result as the returns of the other formulas.

    A row per period and a column per series. A manager's final figure counts unless the statement
    contradicts it by over 0.1%; then the statement's; then the manager's estimate. A class in
    another currency is converted, unless it agrees with the statement as it is. A renamed fund has
    one column. A fund or a period that is only on the statements is added.

    `source` says of each cell `final`, `estimate`, `statement`, or `continued` for a return that a
    class or a side pocket has from the fund before it. `notes` is a statistics table of `estimates
    note`, `estimated funds` (those held whose latest return is a manager's estimate), `currency
    note`, `statement note` and `names note`.

    Args:
        returns: The funds' returns as they were reported, a column per fund, with their dates.
        holdings: Columns fund and weight or value; optionally strategy, date (of a target) or as of
            (of a statement), proxy and currency. The rest of 100%, or a row Cash, is cash.
        rates: Exchange rates by date, titled as pairs (EURUSD is dollars per euro) or as currencies
            (units per euro).
        estimates: Rows of date, fund and return: those among the returns that are managers'
            estimates.
        view: Which table to give. One of: returns, source, notes. Default: returns.

    Returns:
        A Series for one series, or else a DataFrame. `fofrisk.notes` gives its notes, and the
        reason for a NaN.

    In a sheet, this is SETTLED_RETURNS.
    """

@overload
def sharpe_omega(
    returns: NDArray[Any] | Sequence[Sequence[Any]] | Mapping[Any, Any],
    threshold: float = 0,
) -> Any:
    """The mean return above a threshold over the mean shortfall below it, which is Omega less 1.

    A value, not annualised; for several series, a row of values. A series that never falls below
    the threshold gives #NUM!.

    Args:
        returns: Decimal returns, a column per series, with an optional header and date column.
        threshold: The least acceptable return, per period. Default: 0.

    Returns:
        A float for one series, or a Series by fund. `fofrisk.notes` gives its notes, and the reason
        for a NaN.

    In a sheet, this is SHARPE_OMEGA.
    """

@overload
def sharpe_omega(
    returns: Column,
    threshold: float = 0,
) -> float:
    """The mean return above a threshold over the mean shortfall below it, which is Omega less 1.

    A value, not annualised; for several series, a row of values. A series that never falls below
    the threshold gives #NUM!.

    Args:
        returns: Decimal returns, a column per series, with an optional header and date column.
        threshold: The least acceptable return, per period. Default: 0.

    Returns:
        A float for one series, or a Series by fund. `fofrisk.notes` gives its notes, and the reason
        for a NaN.

    In a sheet, this is SHARPE_OMEGA.
    """

@overload
def sharpe_omega(
    returns: DataFrame,
    threshold: float = 0,
) -> Series:
    """The mean return above a threshold over the mean shortfall below it, which is Omega less 1.

    A value, not annualised; for several series, a row of values. A series that never falls below
    the threshold gives #NUM!.

    Args:
        returns: Decimal returns, a column per series, with an optional header and date column.
        threshold: The least acceptable return, per period. Default: 0.

    Returns:
        A float for one series, or a Series by fund. `fofrisk.notes` gives its notes, and the reason
        for a NaN.

    In a sheet, this is SHARPE_OMEGA.
    """

@overload
def sharpe_ratio(
    returns: NDArray[Any] | Sequence[Sequence[Any]] | Mapping[Any, Any],
    risk_free: float | Data = 0,
    basis: Literal["annual", "period"] = "annual",
    periods_per_year: float | None = None,
) -> Any:
    """The mean excess return over the standard deviation of the excess returns.

    A value; for several series, a row of values. Smoothed returns flatter it: see unsmooth_returns.

    Args:
        returns: Decimal returns, a column per series, with an optional header and date column.
        risk_free: One annual rate, or a range of returns per period. Default: 0.
        basis: The annual figure is that of a period times the root of the periods per year. One of:
            annual, period. Default: annual.
        periods_per_year: Periods in a year. Left out: from the dates, or 12 without them.

    Returns:
        A float for one series, or a Series by fund. `fofrisk.notes` gives its notes, and the reason
        for a NaN.

    In a sheet, this is SHARPE_RATIO.
    """

@overload
def sharpe_ratio(
    returns: Column,
    risk_free: float | Data = 0,
    basis: Literal["annual", "period"] = "annual",
    periods_per_year: float | None = None,
) -> float:
    """The mean excess return over the standard deviation of the excess returns.

    A value; for several series, a row of values. Smoothed returns flatter it: see unsmooth_returns.

    Args:
        returns: Decimal returns, a column per series, with an optional header and date column.
        risk_free: One annual rate, or a range of returns per period. Default: 0.
        basis: The annual figure is that of a period times the root of the periods per year. One of:
            annual, period. Default: annual.
        periods_per_year: Periods in a year. Left out: from the dates, or 12 without them.

    Returns:
        A float for one series, or a Series by fund. `fofrisk.notes` gives its notes, and the reason
        for a NaN.

    In a sheet, this is SHARPE_RATIO.
    """

@overload
def sharpe_ratio(
    returns: DataFrame,
    risk_free: float | Data = 0,
    basis: Literal["annual", "period"] = "annual",
    periods_per_year: float | None = None,
) -> Series:
    """The mean excess return over the standard deviation of the excess returns.

    A value; for several series, a row of values. Smoothed returns flatter it: see unsmooth_returns.

    Args:
        returns: Decimal returns, a column per series, with an optional header and date column.
        risk_free: One annual rate, or a range of returns per period. Default: 0.
        basis: The annual figure is that of a period times the root of the periods per year. One of:
            annual, period. Default: annual.
        periods_per_year: Periods in a year. Left out: from the dates, or 12 without them.

    Returns:
        A float for one series, or a Series by fund. `fofrisk.notes` gives its notes, and the reason
        for a NaN.

    In a sheet, this is SHARPE_RATIO.
    """

def skill_test(
    returns: Data,
    factors: Data | None = None,
    risk_free: float | Data | None = None,
    seed: int = 1,
    kinds: Data | None = None,
) -> DataFrame:
    """Skill or luck: each fund's alpha over cash and the factors, against what chance gives a fund
    without any.

    A statistics table. `alpha` is a rate a year, and `p` the bootstrap chance of as good a result
    without skill. `q` is the share of lucky ones among the funds given that do at least as well.
    `shrunk alpha` is the best guess of the true one. `probabilistic sharpe` is the confidence that
    the Sharpe ratio is above 0, and `periods needed` the length of record at which it reaches 95%.
    Then come `std error` (of the alpha), `observations` and `note`. All allow for smoothed returns.
    It needs 24 returns.

    Args:
        returns: Decimal returns, a column per series, with an optional header and date column.
        factors: Factor returns, a column per factor, with an optional header and date column.
        risk_free: One annual rate, or a range of returns per period. Left out: the factors' cash,
            or else 0.
        seed: Fixes the random draws: the same seed, the same cells. Default: 1.
        kinds: Rows of factor and kind: total return, excess return, spread, cash or constant. Left
            out: as factor_kinds recognises them.

    Returns:
        A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
        gives the statistics that are words or dates.

    In a sheet, this is SKILL_TEST.
    """

@overload
def sortino_ratio(
    returns: NDArray[Any] | Sequence[Sequence[Any]] | Mapping[Any, Any],
    threshold: float = 0,
    basis: Literal["annual", "period"] = "annual",
    periods_per_year: float | None = None,
) -> Any:
    """The mean return above a threshold over the downside deviation below it.

    A value; for several series, a row of values. The downside deviation divides by all periods, not
    only the losing ones. A series that never falls below the threshold gives #NUM!.

    Args:
        returns: Decimal returns, a column per series, with an optional header and date column.
        threshold: The least acceptable return, per period. Default: 0.
        basis: The annual figure is that of a period times the root of the periods per year. One of:
            annual, period. Default: annual.
        periods_per_year: Periods in a year. Left out: from the dates, or 12 without them.

    Returns:
        A float for one series, or a Series by fund. `fofrisk.notes` gives its notes, and the reason
        for a NaN.

    In a sheet, this is SORTINO_RATIO.
    """

@overload
def sortino_ratio(
    returns: Column,
    threshold: float = 0,
    basis: Literal["annual", "period"] = "annual",
    periods_per_year: float | None = None,
) -> float:
    """The mean return above a threshold over the downside deviation below it.

    A value; for several series, a row of values. The downside deviation divides by all periods, not
    only the losing ones. A series that never falls below the threshold gives #NUM!.

    Args:
        returns: Decimal returns, a column per series, with an optional header and date column.
        threshold: The least acceptable return, per period. Default: 0.
        basis: The annual figure is that of a period times the root of the periods per year. One of:
            annual, period. Default: annual.
        periods_per_year: Periods in a year. Left out: from the dates, or 12 without them.

    Returns:
        A float for one series, or a Series by fund. `fofrisk.notes` gives its notes, and the reason
        for a NaN.

    In a sheet, this is SORTINO_RATIO.
    """

@overload
def sortino_ratio(
    returns: DataFrame,
    threshold: float = 0,
    basis: Literal["annual", "period"] = "annual",
    periods_per_year: float | None = None,
) -> Series:
    """The mean return above a threshold over the downside deviation below it.

    A value; for several series, a row of values. The downside deviation divides by all periods, not
    only the losing ones. A series that never falls below the threshold gives #NUM!.

    Args:
        returns: Decimal returns, a column per series, with an optional header and date column.
        threshold: The least acceptable return, per period. Default: 0.
        basis: The annual figure is that of a period times the root of the periods per year. One of:
            annual, period. Default: annual.
        periods_per_year: Periods in a year. Left out: from the dates, or 12 without them.

    Returns:
        A float for one series, or a Series by fund. `fofrisk.notes` gives its notes, and the reason
        for a NaN.

    In a sheet, this is SORTINO_RATIO.
    """

def stress_replay(
    returns: Data,
    factors: Data,
    holdings: Data,
    settings: Data | None = None,
    scenarios: Data | None = None,
    rebalance: Literal["monthly", "quarterly", "yearly", "never"] = "monthly",
    risk_free: float | Data = 0,
    kinds: Data | None = None,
) -> DataFrame:
    """What today's exposures would return if the factors repeated a past crisis. A loss is negative.

    A row per scenario, with `portfolio`, `start`, `end`, `realised`, `note`, and then each fund's
    own return, in the order of the holdings. Returns are compounded over the crisis, without alpha
    or specific risk, and the portfolio's is their sum by weight. `realised` is pro forma: what
    today's weights, bought and held, would have returned then, if half of the book had reported.
    For the actual return see crisis_returns.

    After the funds come `cash and carry`, which is the interest of the time on what the funds'
    betas leave in cash, plus their alpha; `with carry`, the sum of that and `portfolio`, which is
    the figure to set beside `realised`; and `low` and `high`, its 90% band.

    A crisis that the factor data does not cover has empty results, and its note says so.

    Args:
        returns: Decimal returns, a column per series, with an optional header and date column.
        factors: Factor returns, a column per factor, with an optional header and date column.
        holdings: Columns fund and weight or value; optionally strategy, date (of a target) or as of
            (of a statement), proxy and currency. The rest of 100%, or a row Cash, is cash.
        settings: Rows of name, value and, optionally, a fund or strategy: method (shrunk or
            stepwise), window, decay, lags, residual correlation (shrunk, none or sample), draws,
            seed, and factor, once per factor.
        scenarios: Rows of scenario, start and end, both months included. Left out: 1998, 2000-02,
            2008, 2011 and 2020.
        rebalance: How often target weights are gone back to. Statements always drift. One of:
            monthly, quarterly, yearly, never. Default: monthly.
        risk_free: What the book's cash earns: one annual rate, or a range of returns per period.
            Default: 0.
        kinds: Rows of factor and kind: total return, excess return, spread, cash or constant. Left
            out: as factor_kinds recognises them.

    Returns:
        A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
        gives the statistics that are words or dates.

    In a sheet, this is STRESS_REPLAY.
    """

def stress_shock(
    returns: Data,
    factors: Data,
    holdings: Data,
    settings: Data | None = None,
    shocks: Data | None = None,
    rebalance: Literal["monthly", "quarterly", "yearly", "never"] = "monthly",
    risk_free: float | Data = 0,
    kinds: Data | None = None,
) -> DataFrame:
    """What today's exposures would return if a factor moved and the others followed as their
    covariance with it suggests. A loss is negative.

    A row per scenario, with `portfolio`, `move` (of the factor, if only one is named), `direct`
    (the portfolio's return if no other factor moved), `note`, and then each fund's own return, in
    the order of the holdings. There is no alpha or specific risk in them.

    Args:
        returns: Decimal returns, a column per series, with an optional header and date column.
        factors: Factor returns, a column per factor, with an optional header and date column.
        holdings: Columns fund and weight or value; optionally strategy, date (of a target) or as of
            (of a statement), proxy and currency. The rest of 100%, or a row Cash, is cash.
        settings: Rows of name, value and, optionally, a fund or strategy: method (shrunk or
            stepwise), window, decay, lags, residual correlation (shrunk, none or sample), draws,
            seed, and factor, once per factor.
        shocks: Rows of factor, move (-0.2 for a fall of 20%) and, optionally, scenario; rows that
            share a scenario happen together. Left out: a row per factor, with its worst period.
        rebalance: How often target weights are gone back to. Statements always drift. One of:
            monthly, quarterly, yearly, never. Default: monthly.
        risk_free: What the book's cash earns: one annual rate, or a range of returns per period.
            Default: 0.
        kinds: Rows of factor and kind: total return, excess return, spread, cash or constant. Left
            out: as factor_kinds recognises them.

    Returns:
        A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
        gives the statistics that are words or dates.

    In a sheet, this is STRESS_SHOCK.
    """

def style_dynamic(
    fund: Data,
    factors: Data,
    positions: Literal["long-short", "long-only"] = "long-short",
    view: Literal["filtered", "smoothed"] = "filtered",
    kinds: Data | None = None,
) -> DataFrame:
    """A fund's style weights through time, with no window to choose: they move as fast as the fund's
    record shows that they do.

    A row per period from the twelfth, with the columns of style_rolling. Here `adjusted r squared`
    is the share of recent variance that the weights predicted a period ahead.

    Args:
        fund: Decimal returns of one series, with an optional header and date column.
        factors: Factor returns, a column per factor, with an optional header and date column.
        positions: Whether weights may be negative. One of: long-short, long-only. Default:
            long-short.
        view: Filtered weights use nothing after their date. Smoothed ones use the whole history.
            One of: filtered, smoothed. Default: filtered.
        kinds: Rows of factor and kind: total return, excess return, spread, cash or constant. Left
            out: as factor_kinds recognises them.

    Returns:
        A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
        gives the statistics that are words or dates.

    In a sheet, this is STYLE_DYNAMIC.
    """

def style_rolling(
    fund: Data,
    factors: Data,
    window: int = 72,
    positions: Literal["long-short", "long-only"] = "long-short",
    significance: float = 0,
    kinds: Data | None = None,
) -> DataFrame:
    """A fund's style weights through time, each set from the window that ends at its date.

    A row per window end: a column of weights per factor, `adjusted r squared`, and `drift`, the
    share of the mix that moved since the row before (half the sum of the absolute changes; empty in
    the first row).

    Args:
        fund: Decimal returns of one series, with an optional header and date column.
        factors: Factor returns, a column per factor, with an optional header and date column.
        window: The number of periods in each fit. Default: 72.
        positions: Whether weights may be negative. One of: long-short, long-only. Default:
            long-short.
        significance: Drop the weakest factor and refit until every p is at most this, such as 0.05;
            0 keeps all. Default: 0.
        kinds: Rows of factor and kind: total return, excess return, spread, cash or constant. Left
            out: as factor_kinds recognises them.

    Returns:
        A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
        gives the statistics that are words or dates.

    In a sheet, this is STYLE_ROLLING.
    """

def style_stats(
    fund: Data,
    factors: Data,
    positions: Literal["long-short", "long-only"] = "long-short",
    significance: float = 0,
    lower: float | Data | None = None,
    upper: float | Data | None = None,
    kinds: Data | None = None,
) -> DataFrame:
    """How well the mix of style_weights tracks a fund, and what the fund earns beyond it.

    A column per fund: `observations`, `r squared`, `adjusted r squared`, `alpha` and `residual
    volatility` (both per period), the number of `factors` that were not dropped, and a `note`.

    Args:
        fund: Decimal returns, a column per series, with an optional header and date column.
        factors: Factor returns, a column per factor, with an optional header and date column.
        positions: Whether weights may be negative. One of: long-short, long-only. Default:
            long-short.
        significance: Drop the weakest factor and refit until every p is at most this, such as 0.05;
            0 keeps all. Default: 0.
        lower: The least weight: one number, one per factor, or rows of factor and number. Blank: no
            limit.
        upper: The greatest weight: one number, one per factor, or rows of factor and number. Blank:
            no limit.
        kinds: Rows of factor and kind: total return, excess return, spread, cash or constant. Left
            out: as factor_kinds recognises them.

    Returns:
        A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
        gives the statistics that are words or dates.

    In a sheet, this is STYLE_STATS.
    """

def style_weights(
    fund: Data,
    factors: Data,
    positions: Literal["long-short", "long-only"] = "long-short",
    significance: float = 0,
    lower: float | Data | None = None,
    upper: float | Data | None = None,
    kinds: Data | None = None,
) -> DataFrame:
    """The mix of factors, with weights that sum to one, that tracks a fund most closely.

    A row per factor: `weight`, `std error`, `t`, two-sided `p`, and a `note` that names the factors
    which nearly repeat it, or says that it was dropped or is held at a bound. A dropped factor has
    weight 0. The note of the largest weight also says when the mix is distorted because no factor
    is cash.

    Keep cash among the factors. It is added to an excess return, such as Mkt-RF. A long-short
    spread, such as SMB, costs nothing, so its weight stands outside the sum and has no bounds. A
    constant beside cash gets 0. Periods in which a series has no value are left out.

    Args:
        fund: Decimal returns of one series, with an optional header and date column.
        factors: Factor returns, a column per factor, with an optional header and date column.
        positions: Whether weights may be negative. One of: long-short, long-only. Default:
            long-short.
        significance: Drop the weakest factor and refit until every p is at most this, such as 0.05;
            0 keeps all. Default: 0.
        lower: The least weight: one number, one per factor, or rows of factor and number. Blank: no
            limit.
        upper: The greatest weight: one number, one per factor, or rows of factor and number. Blank:
            no limit.
        kinds: Rows of factor and kind: total return, excess return, spread, cash or constant. Left
            out: as factor_kinds recognises them.

    Returns:
        A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
        gives the statistics that are words or dates.

    In a sheet, this is STYLE_WEIGHTS.
    """

@overload
def to_currency(
    returns: NDArray[Any] | Sequence[Sequence[Any]] | Mapping[Any, Any],
    rates: Data,
    kind: Literal["unhedged", "hedged"] = "unhedged",
) -> Any:
    """Returns in the base currency, from returns in a fund's own.

    The result is laid out as `returns` is. A period is empty if it lacks a rate, so start the
    exchange rates one period before the returns.

    Unhedged, the return is compounded with the change in the exchange rate. Hedged, it gains the
    base currency's cash rate and pays the fund's currency's, as a forward does; the hedge is taken
    to be exact and free of cost.

    Args:
        returns: Decimal returns, a column per series, with an optional header and date column.
        rates: Unhedged: the price of one unit of the fund's currency in the base currency, at each
            period's end. Hedged: two columns of cash returns per period, the fund's currency first,
            or titled local and base.
        kind: Whether the currency risk is borne or hedged. One of: unhedged, hedged. Default:
            unhedged.

    Returns:
        A Series for one series, or else a DataFrame. `fofrisk.notes` gives its notes, and the
        reason for a NaN.

    In a sheet, this is TO_CURRENCY.
    """

@overload
def to_currency(
    returns: Column,
    rates: Data,
    kind: Literal["unhedged", "hedged"] = "unhedged",
) -> Series:
    """Returns in the base currency, from returns in a fund's own.

    The result is laid out as `returns` is. A period is empty if it lacks a rate, so start the
    exchange rates one period before the returns.

    Unhedged, the return is compounded with the change in the exchange rate. Hedged, it gains the
    base currency's cash rate and pays the fund's currency's, as a forward does; the hedge is taken
    to be exact and free of cost.

    Args:
        returns: Decimal returns, a column per series, with an optional header and date column.
        rates: Unhedged: the price of one unit of the fund's currency in the base currency, at each
            period's end. Hedged: two columns of cash returns per period, the fund's currency first,
            or titled local and base.
        kind: Whether the currency risk is borne or hedged. One of: unhedged, hedged. Default:
            unhedged.

    Returns:
        A Series for one series, or else a DataFrame. `fofrisk.notes` gives its notes, and the
        reason for a NaN.

    In a sheet, this is TO_CURRENCY.
    """

@overload
def to_currency(
    returns: DataFrame,
    rates: Data,
    kind: Literal["unhedged", "hedged"] = "unhedged",
) -> DataFrame:
    """Returns in the base currency, from returns in a fund's own.

    The result is laid out as `returns` is. A period is empty if it lacks a rate, so start the
    exchange rates one period before the returns.

    Unhedged, the return is compounded with the change in the exchange rate. Hedged, it gains the
    base currency's cash rate and pays the fund's currency's, as a forward does; the hedge is taken
    to be exact and free of cost.

    Args:
        returns: Decimal returns, a column per series, with an optional header and date column.
        rates: Unhedged: the price of one unit of the fund's currency in the base currency, at each
            period's end. Hedged: two columns of cash returns per period, the fund's currency first,
            or titled local and base.
        kind: Whether the currency risk is borne or hedged. One of: unhedged, hedged. Default:
            unhedged.

    Returns:
        A Series for one series, or else a DataFrame. `fofrisk.notes` gives its notes, and the
        reason for a NaN.

    In a sheet, this is TO_CURRENCY.
    """

@overload
def to_returns(
    data: NDArray[Any] | Sequence[Sequence[Any]] | Mapping[Any, Any],
    kind: Literal["returns", "percent", "prices"] = "prices",
    frequency: Literal[
        "daily",
        "weekly",
        "monthly",
        "quarterly",
        "half-yearly",
        "yearly",
    ]
    | None = None,
) -> Any:
    """Decimal returns from prices or percent points, compounded to a lower frequency on request.

    The result is laid out as `data` is, with a header and dates if it has them, oldest first. It
    runs from the first period with a return to the last, so prices give one row fewer.

    A missing price leaves its own period and the next without a return. In daily prices a gap of up
    to six working days counts as holidays, and the next return spans it.

    With a `frequency`, rows are dated at the ends of calendar periods. A period that the data does
    not cover whole, such as the month under way or a quarter with a missing month, has no return.

    Args:
        data: A column per series, with an optional header and date column.
        kind: What data holds: prices or NAVs, percent points (1.2 for 1.2%), or decimal returns to
            compound. One of: returns, percent, prices. Default: prices.
        frequency: A lower frequency to compound to; data needs dates. Left out: that of data. One
            of: daily, weekly, monthly, quarterly, half-yearly, yearly.

    Returns:
        A Series for one series, or else a DataFrame. `fofrisk.notes` gives its notes, and the
        reason for a NaN.

    In a sheet, this is TO_RETURNS.
    """

@overload
def to_returns(
    data: Column,
    kind: Literal["returns", "percent", "prices"] = "prices",
    frequency: Literal[
        "daily",
        "weekly",
        "monthly",
        "quarterly",
        "half-yearly",
        "yearly",
    ]
    | None = None,
) -> Series:
    """Decimal returns from prices or percent points, compounded to a lower frequency on request.

    The result is laid out as `data` is, with a header and dates if it has them, oldest first. It
    runs from the first period with a return to the last, so prices give one row fewer.

    A missing price leaves its own period and the next without a return. In daily prices a gap of up
    to six working days counts as holidays, and the next return spans it.

    With a `frequency`, rows are dated at the ends of calendar periods. A period that the data does
    not cover whole, such as the month under way or a quarter with a missing month, has no return.

    Args:
        data: A column per series, with an optional header and date column.
        kind: What data holds: prices or NAVs, percent points (1.2 for 1.2%), or decimal returns to
            compound. One of: returns, percent, prices. Default: prices.
        frequency: A lower frequency to compound to; data needs dates. Left out: that of data. One
            of: daily, weekly, monthly, quarterly, half-yearly, yearly.

    Returns:
        A Series for one series, or else a DataFrame. `fofrisk.notes` gives its notes, and the
        reason for a NaN.

    In a sheet, this is TO_RETURNS.
    """

@overload
def to_returns(
    data: DataFrame,
    kind: Literal["returns", "percent", "prices"] = "prices",
    frequency: Literal[
        "daily",
        "weekly",
        "monthly",
        "quarterly",
        "half-yearly",
        "yearly",
    ]
    | None = None,
) -> DataFrame:
    """Decimal returns from prices or percent points, compounded to a lower frequency on request.

    The result is laid out as `data` is, with a header and dates if it has them, oldest first. It
    runs from the first period with a return to the last, so prices give one row fewer.

    A missing price leaves its own period and the next without a return. In daily prices a gap of up
    to six working days counts as holidays, and the next return spans it.

    With a `frequency`, rows are dated at the ends of calendar periods. A period that the data does
    not cover whole, such as the month under way or a quarter with a missing month, has no return.

    Args:
        data: A column per series, with an optional header and date column.
        kind: What data holds: prices or NAVs, percent points (1.2 for 1.2%), or decimal returns to
            compound. One of: returns, percent, prices. Default: prices.
        frequency: A lower frequency to compound to; data needs dates. Left out: that of data. One
            of: daily, weekly, monthly, quarterly, half-yearly, yearly.

    Returns:
        A Series for one series, or else a DataFrame. `fofrisk.notes` gives its notes, and the
        reason for a NaN.

    In a sheet, this is TO_RETURNS.
    """

def trailing_returns(
    returns: Data,
) -> DataFrame:
    """The compounded return over the latest months and years, as a rate a year beyond one year.

    A statistics table: `1m`, `3m`, `6m`, `ytd`, `1y`, `3y`, `5y`, `10y` and `all`, then `as of` and
    `note`. Each series is measured up to its own last return, and the note says if that is earlier
    than the others'. A figure is empty where the record is too short or has a gap.

    Args:
        returns: Decimal returns, a column per series, with an optional header and date column.

    Returns:
        A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
        gives the statistics that are words or dates.

    In a sheet, this is TRAILING_RETURNS.
    """

@overload
def unsmooth_returns(
    returns: NDArray[Any] | Sequence[Sequence[Any]] | Mapping[Any, Any],
    method: Literal["geltner", "getmansky"] = "geltner",
    first: Literal["empty", "keep"] = "empty",
) -> Any:
    """The returns without the smoothing of appraised or stale prices, which hides volatility.

    The range as it was laid out, ready to be the input of another function. Geltner's method
    removes the lag-1 autocorrelation and leaves each series' first period empty. Getmansky's takes
    each reported return as an average of three true ones, keeps every period, and needs 12.

    Args:
        returns: Decimal returns, a column per series, with an optional header and date column.
        method: How the reported returns were smoothed. One of: geltner, getmansky. Default:
            geltner.
        first: With keep, Geltner's method takes the return before the first to have been the mean,
            so that the result covers the same periods. One of: empty, keep. Default: empty.

    Returns:
        A Series for one series, or else a DataFrame. `fofrisk.notes` gives its notes, and the
        reason for a NaN.

    In a sheet, this is UNSMOOTH_RETURNS.
    """

@overload
def unsmooth_returns(
    returns: Column,
    method: Literal["geltner", "getmansky"] = "geltner",
    first: Literal["empty", "keep"] = "empty",
) -> Series:
    """The returns without the smoothing of appraised or stale prices, which hides volatility.

    The range as it was laid out, ready to be the input of another function. Geltner's method
    removes the lag-1 autocorrelation and leaves each series' first period empty. Getmansky's takes
    each reported return as an average of three true ones, keeps every period, and needs 12.

    Args:
        returns: Decimal returns, a column per series, with an optional header and date column.
        method: How the reported returns were smoothed. One of: geltner, getmansky. Default:
            geltner.
        first: With keep, Geltner's method takes the return before the first to have been the mean,
            so that the result covers the same periods. One of: empty, keep. Default: empty.

    Returns:
        A Series for one series, or else a DataFrame. `fofrisk.notes` gives its notes, and the
        reason for a NaN.

    In a sheet, this is UNSMOOTH_RETURNS.
    """

@overload
def unsmooth_returns(
    returns: DataFrame,
    method: Literal["geltner", "getmansky"] = "geltner",
    first: Literal["empty", "keep"] = "empty",
) -> DataFrame:
    """The returns without the smoothing of appraised or stale prices, which hides volatility.

    The range as it was laid out, ready to be the input of another function. Geltner's method
    removes the lag-1 autocorrelation and leaves each series' first period empty. Getmansky's takes
    each reported return as an average of three true ones, keeps every period, and needs 12.

    Args:
        returns: Decimal returns, a column per series, with an optional header and date column.
        method: How the reported returns were smoothed. One of: geltner, getmansky. Default:
            geltner.
        first: With keep, Geltner's method takes the return before the first to have been the mean,
            so that the result covers the same periods. One of: empty, keep. Default: empty.

    Returns:
        A Series for one series, or else a DataFrame. `fofrisk.notes` gives its notes, and the
        reason for a NaN.

    In a sheet, this is UNSMOOTH_RETURNS.
    """

def var_compare(
    returns: Data,
    level: float = 0.95,
    window: int = 72,
    factors: Data | None = None,
    reported: Data | None = None,
    degrees: float | None = None,
    scaling: Literal["scaled", "unscaled"] = "scaled",
) -> DataFrame:
    """Backtests of every VaR model on one fund's history, to show which would have served best.

    A row per model, ten without factors and sixteen with them, all on the same periods:
    `observations`, `exceptions`, `expected`, `exception rate`; the tests `kupiec p`, `exact p`,
    `traffic light`, `independence p`, `coverage p`, `berkowitz p` (tail) and `es p` (exact); the
    mean `quantile loss` (lower is better) and its `relative loss` to historical; `confidence set p`
    and `in confidence set` (yes or no, at 90%); the windows with `fallbacks`; and a `note`.

    A model that cannot run on these inputs has an empty row with the reason in its note.

    Args:
        returns: Decimal returns of one series, with an optional header and date column.
        level: The confidence, from 0.5 to below 1, such as 0.99. Default: 0.95.
        window: The number of past periods behind each forecast. Default: 72.
        factors: Factor returns, a column per factor. They add the f- models.
        reported: If returns holds filled-in values: the series behind it as reported, gaps and all.
            A period in which one is missing inside its life, or none has a value, does not count.
        degrees: The degrees of freedom of the -t models. Left out: estimated.
        scaling: Unscaled multiplies the volatility by a plain t, as Weng and Trück do. That widens
            it. One of: scaled, unscaled. Default: scaled.

    Returns:
        A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
        gives the statistics that are words or dates.

    In a sheet, this is VAR_COMPARE.
    """

def var_forecast(
    returns: Data,
    level: float = 0.95,
    model: Literal[
        "historical",
        "normal",
        "cornish-fisher",
        "gh",
        "msm",
        "auto",
        "h-ewma-n",
        "h-ewma-t",
        "h-garch-n",
        "h-garch-t",
        "f-ma-n",
        "f-ma-t",
        "f-ewma-n",
        "f-ewma-t",
        "f-bekk-n",
        "f-bekk-t",
        "auto-index",
    ] = "auto",
    window: int = 72,
    factors: Data | None = None,
    degrees: float | None = None,
    scaling: Literal["scaled", "unscaled"] = "scaled",
) -> DataFrame:
    """The forecast of each fund's risk in the period after its last return.

    A column per fund, per period: `mean`, `volatility`, `var` and `es` (positive for a loss), the
    `observations` used and a `note`. A fund younger than the window is forecast from what it has:
    at least 12 periods, or 24 for msm and h-garch. Only historical, normal, cornish-fisher and gh
    skip a gap within the window.

    The default, auto, allows for smoothed returns, reacts quickly to volatility and has a heavy
    left tail. The h- models use the fund's own history and the f- models its style; the ending -n
    or -t chooses normal or Student errors.

    Args:
        returns: Decimal returns, a column per series, with an optional header and date column.
        level: The confidence, from 0.5 to below 1, such as 0.99. Default: 0.95.
        model: How to forecast. One of: historical, normal, cornish-fisher, gh, msm, auto, h-ewma-n,
            h-ewma-t, h-garch-n, h-garch-t, f-ma-n, f-ma-t, f-ewma-n, f-ewma-t, f-bekk-n, f-bekk-t,
            auto-index. Default: auto.
        window: The number of past periods behind each forecast. Default: 72.
        factors: For the f- models: factor returns, a column per factor, up to the fund's last
            period.
        degrees: The degrees of freedom of the -t models. Left out: estimated.
        scaling: Unscaled multiplies the volatility by a plain t, as Weng and Trück do. That widens
            it. One of: scaled, unscaled. Default: scaled.

    Returns:
        A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
        gives the statistics that are words or dates.

    In a sheet, this is VAR_FORECAST.
    """

def var_rolling(
    returns: Data,
    level: float = 0.95,
    model: Literal[
        "historical",
        "normal",
        "cornish-fisher",
        "gh",
        "msm",
        "auto",
        "h-ewma-n",
        "h-ewma-t",
        "h-garch-n",
        "h-garch-t",
        "f-ma-n",
        "f-ma-t",
        "f-ewma-n",
        "f-ewma-t",
        "f-bekk-n",
        "f-bekk-t",
        "auto-index",
    ] = "auto",
    window: int = 72,
    factors: Data | None = None,
    reported: Data | None = None,
    degrees: float | None = None,
    scaling: Literal["scaled", "unscaled"] = "scaled",
) -> DataFrame:
    """Each past period's risk forecast, made from earlier data only, beside the return that followed.

    A row for each period after the first window: `return`, `mean`, `volatility`, `var` and `es`
    (positive for a loss), `pit` (the probability that the forecast gave to that return or less) and
    `fallback` (1 where the model's fit failed and a simpler one stood in). The backtests take the
    whole table.

    A history no longer than the window leaves nothing to forecast and gives #N/A: shorten the
    window. Where the factors do not cover a window, the forecast is empty; in a period that does
    not count, `return` and `pit` are.

    Args:
        returns: Decimal returns of one series, with an optional header and date column.
        level: The confidence, from 0.5 to below 1, such as 0.99. Default: 0.95.
        model: How to forecast. One of: historical, normal, cornish-fisher, gh, msm, auto, h-ewma-n,
            h-ewma-t, h-garch-n, h-garch-t, f-ma-n, f-ma-t, f-ewma-n, f-ewma-t, f-bekk-n, f-bekk-t,
            auto-index. Default: auto.
        window: The number of past periods behind each forecast. Default: 72.
        factors: For the f- models: factor returns, a column per factor.
        reported: If returns holds filled-in values: the series behind it as reported, gaps and all.
            A period in which one is missing inside its life, or none has a value, does not count.
        degrees: The degrees of freedom of the -t models. Left out: estimated.
        scaling: Unscaled multiplies the volatility by a plain t, as Weng and Trück do. That widens
            it. One of: scaled, unscaled. Default: scaled.

    Returns:
        A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
        gives the statistics that are words or dates.

    In a sheet, this is VAR_ROLLING.
    """

def vol_compare(
    returns: Data,
    window: int = 72,
    factors: Data | None = None,
    reported: Data | None = None,
    benchmark: Literal["best", "h-ewma", "h-garch", "f-ma", "f-ewma", "f-bekk"] = "best",
) -> DataFrame:
    """How well each volatility model forecast one fund's squared returns, by seven measures.

    A row each for h-ewma and h-garch and, with factors, f-ma, f-ewma and f-bekk. First the mean
    losses of decimal returns, lower being better: `mse1`, `mse2`, `mae1`, `mae2` (1: of volatility,
    2: of variance), `gmle`, `ll`, `hmse`. Then for each, as in `mse1 dm` and `mse1 p`, the
    Diebold-Mariano statistic (positive: worse) and p against the benchmark, whose own are empty.
    Last `observations`, `fallbacks` and a `note`.

    Args:
        returns: Decimal returns of one series, with an optional header and date column.
        window: The number of past periods behind each forecast. Default: 72.
        factors: Factor returns, a column per factor. They add the f- models.
        reported: If returns holds filled-in values: the series behind it as reported, gaps and all.
            A period in which one is missing inside its life, or none has a value, does not count.
        benchmark: The model that the others are tested against. Best takes the best by each loss.
            One of: best, h-ewma, h-garch, f-ma, f-ewma, f-bekk. Default: best.

    Returns:
        A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
        gives the statistics that are words or dates.

    In a sheet, this is VOL_COMPARE.
    """

def wealth_curve(
    returns: Data,
    benchmark: Data | None = None,
) -> DataFrame:
    """The value of 100 invested in one series, and its drawdown, date by date.

    A row per return: `value` at the end of the period, and `drawdown`, the share lost since the
    highest value so far, positive for a loss. The 100 invested before the first period counts as a
    peak.

    Args:
        returns: Decimal returns of one series, with an optional header and date column.
        benchmark: Adds the column `benchmark`. It starts level with the series, in the first period
            that they share, and ends at the first that it lacks.

    Returns:
        A DataFrame. `fofrisk.notes` gives its notes, and the reason for a NaN. `fofrisk.details`
        gives the statistics that are words or dates.

    In a sheet, this is WEALTH_CURVE.
    """
