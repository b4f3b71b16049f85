"""A mandate's limits, each beside what the portfolio has today."""

from typing import Annotated, Literal, TypeAlias

import numpy as np

from analytics.construction.liquidity import Span, Terms
from analytics.forecasts.models import DEFAULT_WINDOW, Model
from analytics.portfolio.monitoring.forecast import Forecaster
from analytics.portfolio.monitoring.limits import LimitCheck
from analytics.portfolio.monitoring.mandate import NamedLimit
from analytics.portfolio.portfolio import Portfolio
from udfs.arguments import Level, table, whole
from udfs.cells.grid import Grid
from udfs.fits.forecasts import Window
from udfs.notes import LONGEST_TEXT, joined
from udfs.portfolio import notes
from udfs.portfolio.declaring import ForecastFactors, portfolio_function
from udfs.registry import Example
from udfs.results import Table
from udfs.tables.limits import read_limits
from udfs.tables.liquidity_terms import DEALING_WORDS, read_fund_liquidity

_ORDER = (
    "returns holdings | limits terms factors level rebalance risk_free model window style_factors "
    "settings kinds"
)
_Limits: TypeAlias = Annotated[
    tuple[NamedLimit, ...], table(read_limits, "Rows of name, lower and upper. A blank side is no limit.")
]
_Terms: TypeAlias = Annotated[
    tuple[Terms, ...],
    table(
        read_fund_liquidity,
        "The columns of LIQUIDITY_LADDER, with no need of weights. A row may name a strategy, or default.",
    ),
]
_CAUSES = {
    True: ("active", "A trade caused it."),
    False: ("passive", "Prices or investors' flows caused it."),
    None: (None, "It may have begun earlier: the holdings are not followed back further."),
}
_EXAMPLE: dict[str, Grid] = {
    "limits": [["name", "lower", "upper"], ["any fund", None, 0.15], ["var", None, 0.03]],
    "terms": [["fund", "dealing", "notice"], ["default", "monthly", 30.0], ["Credit", "quarterly", 90.0]],
}


@portfolio_function(
    _ORDER,
    Example("FOF_LIMITS(funds, holdings, limits)", "breach", cell=(2, 5), tables=_EXAMPLE),
)
def FOF_LIMITS(
    portfolio: Portfolio,
    limits: _Limits | None = None,
    terms: _Terms | None = None,
    level: Level = 0.95,
    model: Model = "auto",
    window: Window = DEFAULT_WINDOW,
    style_factors: ForecastFactors | None = None,
) -> Table:
    """Each limit of a mandate beside today's figure: ok, near (within a tenth of the limit) or breach.

    A row per limit, under its name: `actual`, `lower`, `upper`, `status`, `headroom` (to the nearer side,
    negative in a breach), `note`, `used` (the figure over its cap, or its floor over the figure) and `unit`.
    A limit that cannot be measured has no status, and its note says why.

    A fund, a strategy, `cash` and `any fund` limit weights, a fund's with its classes and its side pocket.
    `var` and `es` are those of FOF_FORECAST, and
    `volatility` is its volatility for a year. `drawdown` is today's fall from the last peak. `liquid in N
    months` is the share that notice today brings back by then. A factor's beta is the portfolio's move when
    that factor moves by 1 and like factors follow it. A limit on a loss may be typed with either sign.

    A name may mean several things, as `volatility` does beside a strategy of that name. Each further meaning
    then gets a row at the end. To pick one, add (strategy), (fund), (portfolio) or (factor) to the name.

    Args:
        model: How to forecast.
    """
    rows: Table = [["name", "actual", "lower", "upper", "status", "headroom", "note", "used", "unit"]]
    for check in portfolio.limits(limits or (), terms or (), Forecaster(level, model, window, style_factors)):
        sides = [side if np.isfinite(side) else None for side in (check.limit.lower, check.limit.upper)]
        standing = check.status, check.headroom, _note(portfolio, check), check.used
        rows.append(
            [_name(check), check.actual, *sides, *standing, "beta" if check.subject == "factor" else "share"]
        )
    return rows


def _note(portfolio: Portfolio, check: LimitCheck) -> str:
    sentences = [each[:LONGEST_TEXT] for each in check.basis]
    if check.subject == "portfolio" and check.limit.name in ("var", "es", "volatility") and check.status:
        sentences.append(notes.late_note(portfolio, portfolio.weights))
    if check.limit.upper != check.given.upper:
        sentences.insert(1, "The negative limit is taken as a loss.")
    if check.is_ambiguous:
        write = f"{check.given.name} ({check.subject})"
        sentences.insert(
            1, f"The name has several meanings, each with a row: for this one alone, write {write}."
        )
    return joined(sentences, LONGEST_TEXT)


def _name(check: LimitCheck) -> str:
    return f"{check.given.name} ({check.subject})" if check.is_further else check.given.name


@portfolio_function(
    _ORDER, Example("FOF_BREACHES(funds, holdings, limits)", "any fund", cell=(2, 1), tables=_EXAMPLE)
)
def FOF_BREACHES(
    portfolio: Portfolio,
    limits: _Limits | None = None,
    terms: _Terms | None = None,
    level: Level = 0.95,
    model: Model = "auto",
    window: Window = DEFAULT_WINDOW,
    style_factors: ForecastFactors | None = None,
) -> Table:
    """When each breach of FOF_LIMITS began, and whether a trade caused it. With none, the header row alone.

    A row per limit that is breached today: `since`, the first period of its unbroken run under today's
    limits; `cause`, which is `active` if it would not have begun without that period's trades, and `passive`
    if prices or investors' flows brought it about; and `note`. A breach is followed back for 24 periods at
    most.

    Args:
        model: How to forecast.
    """
    rows: Table = [["name", "since", "cause", "note"]]
    for each in portfolio.breaches(
        limits or (), terms or (), Forecaster(level, model, window, style_factors)
    ):
        rows.append([_name(each.check), each.since, *_CAUSES[each.active]])
    return rows


@portfolio_function(
    "returns holdings terms | months view rebalance risk_free factors",
    Example("FOF_LIQUIDITY(funds, holdings, terms)", 0.05, cell=(2, 2), tables=_EXAMPLE),
)
def FOF_LIQUIDITY(
    portfolio: Portfolio,
    terms: _Terms,
    months: Annotated[int, whole(1, 600)] = 36,
    view: Literal["ladder", "terms"] = "ladder",
) -> Table:
    """The share of today's portfolio that can be had back by each month end, if notice is given at the as-of
    date.

    The `ladder` is the table of LIQUIDITY_LADDER. A holding has the terms of its own name, of an earlier one,
    of the fund that it continues, of its strategy, or the default. A suspended fund is locked, and so is a
    side pocket without terms of its own. Cash counts at once. Receivables and liabilities settle within a
    month, and a holdback at the end of June of the next year.

    The view `terms` has a row per fund held: `weight`, `terms from`, `dealing`, `notice`, `lock-up`, `gate`,
    `payment` and `status`.

    Args:
        months: How many month ends to show.
        view: Which table to give.
    """
    found = portfolio.liquidity(terms, months)
    if view == "ladder":
        shares = found.total, np.diff(found.total, prepend=0), 1 - found.total
        rows = zip(found.dates, *shares, *found.paid.T, strict=True)
        return [
            ["date", "cumulative", "in period", "locked", *(each.fund for each in found.funds)],
            *map(list, rows),
        ]
    table: Table = [
        ["fund", "weight", "terms from", "dealing", "notice", "lock-up", "gate", "payment", "status"]
    ]
    for each in found.funds:
        own: list[object] = [None, "locked", None, None, None, None]
        if given := each.terms:
            spans = map(_in_words, (given.notice, given.lock_up))
            own = [
                given.name,
                DEALING_WORDS.get(given.dealing) or f"every {_in_words(given.dealing)}",
                *spans,
                given.gate if given.gate < 1 else None,
                _in_words(given.payment),
            ]
        table.append([each.fund, each.weight, *own, each.status])
    return table


def _in_words(span: Span) -> str:
    parts = ((span.months, "month"), (span.days, "day"))
    return " and ".join(f"{count} {unit}{'' if count == 1 else 's'}" for count, unit in parts if count)
