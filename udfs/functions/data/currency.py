"""Bring returns into the portfolio's own currency."""

import re
from typing import Literal

import numpy as np

from analytics.conversion.currency import hedged, look_annual, unhedged
from analytics.errors import InputError, NumberError, listed
from analytics.series.alignment import on_rows_of
from analytics.series.companions import Companion
from analytics.series.names import CURRENCIES
from analytics.series.panel import Panel
from udfs.arguments import Data, Returns
from udfs.cells.conversion import to_returns
from udfs.cells.grid import fold
from udfs.cells.guard import require_returns
from udfs.registry import Example, Section, worksheet_function
from udfs.results import Table, same_layout

_BASE = re.compile(r"\b(base|home|domestic|investor|reporting)\b")
_LOCAL = re.compile(r"\b(local|foreign|fund)\b")
# As in "UK base rate" and "Fed fund rate", where the words name a rate and not its role.
_NAMED_RATE = re.compile(r"(?<=\w)\W+base\W+(\w+ )?rate|fed(eral)?\W+fund")
_NEUTRAL = f"{CURRENCIES}|currency|ccy|cash|interest|rate|return|per period"
_PLAIN = re.compile(rf"{_BASE.pattern}|{_LOCAL.pattern}|\b({_NEUTRAL})?s?\b")
_ANNUAL = re.compile(r"\b(annual|yearly|p\.a\b|(per|a) (year|annum))")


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
        cash = [Companion.beside(returns, each).series.vector for each in require_returns(rates).series()]
        _require_per_period(rates, returns.periods_per_year)
        local, base = cash[::-1] if _base_is_first(rates) else cash
        return same_layout(returns.with_values(hedged(returns.values, local, base)))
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
    return same_layout(
        returns.with_values(unhedged(returns.values, Companion.beside(returns, moves).series.vector))
    )


def _base_is_first(rates: Panel) -> bool:
    """Whether the titles reverse the order. One that may only be the name of a rate is not enough."""
    first, second = (_NAMED_RATE.sub(" ", fold(name).replace("_", " ")) for name in rates.names)
    telling = [title for title, role in ((first, _BASE), (second, _LOCAL)) if role.search(title)]
    if not telling:
        return False
    plain = len(telling) == 2 or not ("base rate" in first or re.search(r"\w", _PLAIN.sub("", telling[0])))
    if not plain or _LOCAL.search(first) or _BASE.search(second):
        raise InputError(
            f"The titles of rates, {listed(rates.names)}, leave in doubt which is the base currency's. "
            "Title the fund's currency's rate local, and the other base."
        )
    return True


def _require_per_period(rates: Panel, per_year: int) -> None:
    """Refuse annual rates, as central banks publish them. A title overrules their size."""
    titles = fold(" ".join(rates.names)).replace("_", " ")
    if (
        per_year > 1
        and "per period" not in titles
        and (_ANNUAL.search(titles) or look_annual(rates.values, per_year))
    ):
        raise InputError(
            f"The rates {listed(rates.names)} look like annual rates, and a hedge takes returns per period. "
            f"Divide them by {per_year}, or add 'per period' to a title if that is what they are."
        )
