"""A fund's returns as an investor in another currency earns them."""

import numpy as np

from analytics.arrays import FloatArray

# What cash earns in a year. Few currencies ever pay the most, and few pairs both pay over a tenth for long.
_LEAST, _MOST, _MOST_OF_BOTH = -0.03, 0.3, 0.1


def unhedged(returns: FloatArray, currency_returns: FloatArray) -> FloatArray:
    """(1 + return) (1 + the return of the fund's currency against the investor's) - 1."""
    return (1 + returns) * (1 + currency_returns[:, None]) - 1


def hedged(returns: FloatArray, local_cash: FloatArray, base_cash: FloatArray) -> FloatArray:
    """By covered interest parity, with the whole closing value hedged: a forward pays the gap in cash
    rates."""
    return (1 + returns) * ((1 + base_cash) / (1 + local_cash))[:, None] - 1


def look_annual(cash: FloatArray, periods_per_year: int) -> bool:
    """Whether two cash rates are too large to be returns per period, in any quarter or throughout."""
    typical = []
    for rates in (
        column[~np.isnan(column)] * periods_per_year for column in cash.T if not np.isnan(column).all()
    ):
        quarter = min(max(periods_per_year // 4, 1), len(rates))
        means = np.convolve(rates, np.full(quarter, 1 / quarter), "valid")
        if means.min() < _LEAST or means.max() > _MOST:
            return True
        typical.append(np.median(rates))
    return bool(min(typical) > _MOST_OF_BOTH)
