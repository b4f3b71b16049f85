"""What a class's currency returned against the book's, from a table of exchange rates."""

import re

import numpy as np

from analytics.arrays import FloatArray
from analytics.errors import InputError, NumberError
from analytics.series.panel import Panel

__all__: list[str] = []

_TITLE = re.compile(r"([A-Z]{3})(?:[ /_.-]?([A-Z]{3}))?(=X| CURNCY)?")
# A rate serves for the close of a period if it is at most so many days older.
_STALE_DAYS = 7


def currency_returns(rates: Panel, currency: str, base: str, axis: Panel) -> FloatArray | None:
    """On the periods of an axis, NaN where a rate is missing; ``None`` if the rates do not link the two.

    A title such as USD has units per euro, and EURUSD has dollars per euro.
    """
    if rates.dates is None or axis.dates is None:
        raise InputError("Exchange rates are matched by date. Include the dates of rates and of returns.")
    if (rates.values <= 0).any():
        raise NumberError(
            "rates has a figure of 0 or less. Give the levels of the exchange rates, not their changes."
        )
    prices: dict[tuple[str, str], FloatArray] = {}
    for title, values in zip(rates.names, rates.values.T, strict=True):
        if found := _TITLE.fullmatch(title.strip().upper()):
            one, other = (found[1], found[2]) if found[2] else ("EUR", found[1])
            prices[one, other], prices[other, one] = values, 1 / values
    crosses = (
        price * prices[via, base]
        for (one, via), price in prices.items()
        if one == currency and (via, base) in prices
    )
    if (price := prices.get((currency, base), next(crosses, None))) is None:
        return None
    days, price = rates.dates[~np.isnan(price)], price[~np.isnan(price)]
    if rates.frequency.months and (days == days.astype("datetime64[M]")).all():
        days = rates.frequency.period_ends(rates.frequency.periods(days))
    closes = axis.frequency.period_ends(np.append(axis.periods[0] - 1, axis.periods))
    places = np.searchsorted(days, closes, "right") - 1
    if not len(days):
        return None
    levels = np.where(
        (places >= 0) & ((closes - days[places]).astype(int) <= _STALE_DAYS), price[places], np.nan
    )
    return np.asarray(levels[1:] / levels[:-1] - 1)
