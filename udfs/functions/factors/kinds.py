"""What kind each factor is, factors as total returns, and the cash rate of each period."""

import numpy as np

from analytics.factors.kinds import KnownFactors, kinds_of
from analytics.series.companions import Companion, carried_rates
from udfs.arguments import Factors, Returns, RiskFree
from udfs.fits.factors import Kinds
from udfs.registry import Example, Section, worksheet_function
from udfs.results import Table, dated_table


@worksheet_function(Section.DATA, Example("FACTOR_KINDS(factors)", "cash", cell=(2, 2)))
def FACTOR_KINDS(factors: Factors, kinds: Kinds | None = None) -> Table:
    """What each factor is, judged by its name and its numbers: a total return, an excess return over cash, a
    long-short spread, cash, or a constant.

    A row per factor with its `kind` and `why`. Style analysis and the factor model judge their factors in the
    same way, and take this table, or rows of your own, as `kinds`.

    Args:
        kinds: Rows of factor and kind, for those that you know better.
    """
    judged = zip(factors.names, kinds_of(factors, kinds), strict=True)
    rows: Table = [[name, kind, why] for name, (kind, why) in judged]
    return [["factor", "kind", "why"], *rows]


@worksheet_function(Section.DATA, Example("FACTOR_RETURNS(factors)", 0.0556, cell=(2, 3)))
def FACTOR_RETURNS(factors: Factors, kinds: Kinds | None = None, risk_free: RiskFree = 0) -> Table:
    """Factors as the total returns of things that one could hold, for use as a benchmark or in the f- models.

    A row per period and a column per factor. Cash is added to an excess return and to a spread. A constant is
    left out, unless it has to stand in for cash.

    Args:
        risk_free: The cash to add if none is among the factors: one annual rate, or a range of returns.
    """
    known = KnownFactors.of(factors, kinds)
    cash = carried_rates(factors, risk_free) if known.cash is None else known.cash
    totals = known.panel.with_values(
        np.where(known.overlays, known.panel.values + cash[:, None], known.panel.values)
    )
    return dated_table(totals.select(np.flatnonzero(~known.idle).tolist()))


@worksheet_function(Section.DATA, Example("CASH_RETURNS(fund, 0.06)", 0.00486755, cell=(2, 2)))
def CASH_RETURNS(returns: Returns, risk_free: RiskFree = 0) -> Table:
    """The risk-free return of every period of some returns, so that a rate which is not out yet blanks
    nothing.

    A row per period, with the column `cash`. A period that the rate lacks gets its last earlier value, or its
    first one. Where there are any such, a column `carried` marks them with 1.
    """
    rates = carried_rates(returns, risk_free)
    lacking = np.isnan(Companion.risk_free(returns, risk_free).series.vector)
    carried = lacking & ~np.isnan(returns.values).all(axis=1)
    marks = {"carried": np.where(carried, 1.0, np.nan)} if carried.any() else {}
    return dated_table(returns.with_values(rates, ["cash"]), marks)
