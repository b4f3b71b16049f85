"""A fund's returns as an investor in another currency earns them."""

from analytics.arrays import FloatArray


def unhedged(returns: FloatArray, currency_returns: FloatArray) -> FloatArray:
    """(1 + return) (1 + the return of the fund's currency against the investor's) - 1."""
    return (1 + returns) * (1 + currency_returns[:, None]) - 1


def hedged(returns: FloatArray, local_cash: FloatArray, base_cash: FloatArray) -> FloatArray:
    """By covered interest parity, with the whole closing value hedged: a forward pays the gap in cash
    rates."""
    return (1 + returns) * ((1 + base_cash) / (1 + local_cash))[:, None] - 1
