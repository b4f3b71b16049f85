"""Bring returns into the portfolio's own currency."""

import re
from typing import Literal

import numpy as np

from analytics.conversion.currency import hedged, unhedged
from analytics.errors import InputError, NumberError, listed
from analytics.series.alignment import on_rows_of
from udfs.arguments import Data, Returns
from udfs.cells.conversion import to_returns
from udfs.cells.guard import require_period_rates, require_returns
from udfs.registry import Example, Section, worksheet_function
from udfs.results import Table, same_layout

_BASE = re.compile(r"\b(base|home|domestic|investor|reporting)\b", re.IGNORECASE)
_LOCAL = re.compile(r"\b(local|foreign|fund)\b", re.IGNORECASE)


@worksheet_function(Section.DATA, Example("TO_CURRENCY(benchmark, prices)", -0.00917865, cell=(123, 2)))
def TO_CURRENCY(returns: Returns, rates: Data, kind: Literal["unhedged", "hedged"] = "unhedged") -> Table:
    """Returns in the base currency, from returns in a fund's own.

    The result is laid out as `returns` is. A period is empty if it lacks a rate, so start the exchange rates
    one period before the returns.

    Unhedged, the return is compounded with the change in the exchange rate. Hedged, it gains the base
    currency's cash rate and pays the fund's currency's, as a forward does; the hedge is taken to be exact and
    free of cost.

    Args:
        rates: Unhedged: the price of one unit of the fund's currency in the base currency, at each period's
            end. Hedged: two columns of cash returns per period, the fund's currency first, or titled local
            and base.
        kind: Whether the currency risk is borne or hedged.
    """
    count = 2 if kind == "hedged" else 1
    if len(rates.names) != count:
        wanted = (
            "two cash rates, the fund's currency's and the base currency's"
            if count > 1
            else "one exchange rate"
        )
        raise InputError(
            f"{kind} takes {wanted}, and rates has {listed(rates.names)}. Select those, or change kind."
        )
    if kind == "hedged":
        swapped = _BASE.search(rates.names[0]) or _LOCAL.search(rates.names[1])
        cash = [
            on_rows_of(returns, require_period_rates(each))[:, 0] for each in require_returns(rates).series()
        ]
        return same_layout(returns.with_values(hedged(returns.values, *(cash[::-1] if swapped else cash))))
    if (lowest := np.nanmin(rates.vector)) <= 0:
        raise NumberError(
            f"rates includes {lowest:.6g}, and an exchange rate is above zero. Give the rates themselves, "
            f"such as 1.08, not their changes; WEALTH_CURVE turns changes into levels."
        )
    if rates.dates is None:
        # Undated rates follow the rows of the returns, after an opening rate if they are one longer.
        opening = len(rates) == len(returns) + 1
        levels = rates.vector if opening else np.append(np.nan, on_rows_of(returns, rates))
        moves = returns.with_values(levels[1:] / levels[:-1] - 1, rates.names)
    else:
        finer = returns.dates is not None and rates.periods_per_year > returns.periods_per_year
        moves = to_returns(rates, "prices", returns.frequency.name if finer else None)
    return same_layout(returns.with_values(unhedged(returns.values, on_rows_of(returns, moves)[:, 0])))
