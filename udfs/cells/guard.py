"""Refuse series that are plainly not decimal returns. Nothing is ever rescaled by guess."""

from typing import Literal, TypeAlias

import numpy as np

from analytics.arrays import FloatArray
from analytics.backfill.levels import DataKind
from analytics.errors import InputError, NumberError, RiskError
from analytics.quality.findings import impossible_values
from analytics.series.frequency import slower_stretch
from analytics.series.panel import Panel
from udfs.cells.dates import month_number

Misfit: TypeAlias = Literal["prices", "percent"]

# The typical size of a monthly return above which decimals are not credible. The wildest real series,
# lookback straddles and crypto funds, have a median move of up to a quarter over a year of months.
_TYPICAL_MOVE = 0.3
# It goes with the root of the period, down to this for a day.
_TYPICAL_DAILY_MOVE = 0.1
# Fewer than twelve returns may all be wild, and fewer than six say next to nothing.
_TYPICAL_MOVE_OF_FEW, _TYPICAL_MOVE_OF_VERY_FEW = 0.5, 1.0
# No cash rate pays this much a month, and no fund gains it steadily for two years.
_TYPICAL_RATE = 0.1
# A risk-free range that pays more than this a year holds annual rates.
_HIGHEST_RISK_FREE = 0.3
_LOWEST_PRICE = 0.5
# No return is larger, and no series' largest is smaller. Far outside these, fourth powers overflow or vanish.
_LARGEST_RETURN, _SMALLEST_RETURN = 1e6, 1e-30


def misfit(values: FloatArray, periods_per_year: int) -> Misfit | None:
    """What a series without gaps plainly holds instead of decimal returns, if anything."""
    if not len(values):
        return None
    if len(values) > 1 and values.min() > _LOWEST_PRICE:
        return "prices"
    # No median is above twice the mean, so most series need no sorting.
    if 2 * np.abs(values).sum() <= _TYPICAL_DAILY_MOVE * len(values):
        return None
    typical = float(np.median(np.abs(values)))
    limit = max(_TYPICAL_MOVE * np.sqrt(12 / max(periods_per_year, 1)), _TYPICAL_DAILY_MOVE)
    if len(values) < 12 or periods_per_year < 12:
        least = _TYPICAL_MOVE_OF_VERY_FEW if len(values) < 6 else _TYPICAL_MOVE_OF_FEW
        return "percent" if typical > max(limit, least) else None
    rises = values.min() >= 0 or (len(values) >= 24 and np.mean(values > 0) >= 0.85)
    if typical > limit or (rises and typical > _TYPICAL_RATE):
        steady = values.min() > 0 and np.median(np.abs(np.diff(np.log(values)))) < 0.1
        return "prices" if steady else "percent"
    return None


def require_returns(panel: Panel) -> Panel:
    """The panel, once every series has passed as decimal returns of one frequency."""
    _refuse_misread_table(panel)
    for column, name in enumerate(panel.names):
        known = ~np.isnan(panel.values[:, column])
        values = panel.values[known, column]
        subject = f"'{name}' in {panel.source.argument}"
        found = misfit(values, panel.periods_per_year)
        if found == "prices":
            raise InputError(
                f"{subject} looks like prices or percent points, not returns: it never falls below "
                f"{values.min():.4g}. Convert it with TO_RETURNS."
            )
        if found == "percent":
            raise InputError(
                f"{subject} looks like percent points: its typical move is {np.median(np.abs(values)):.3g}. "
                'Returns are decimals (0.012 for 1.2%): convert it with TO_RETURNS(data, "percent").'
            )
        if len(values) and values.min() < -1:
            when = panel.when(int(np.nanargmin(panel.values[:, column])))
            raise NumberError(
                f"{subject} is {values.min():.4g} in {when}, "
                'a loss beyond -100%. Correct it, or use TO_RETURNS(data, "percent") for percent points.'
            )
        if (size := np.abs(values).max(initial=0.0)) and not _SMALLEST_RETURN <= size <= _LARGEST_RETURN:
            raise NumberError(
                f"The largest value of {subject} is {size:.4g}, which is no credible return. "
                "Correct it, or check the units: returns are decimals (0.012 for 1.2%)."
            )
        if (
            panel.dates is not None
            and (start := slower_stretch(panel.dates[known], panel.frequency)) is not None
        ):
            raise InputError(
                f"{subject} mixes frequencies: from {panel.when(int(np.flatnonzero(known)[start]))} it is "
                f"less frequent than {panel.frequency.name}. Bring the data to one frequency with TO_RETURNS."
            )
    return panel


def require_period_rates(rates: Panel) -> Panel:
    """A risk-free series, unless its dates show that it holds annual rates, as central banks publish them."""
    known = rates.vector[~np.isnan(rates.vector)]
    if rates.dates is None or len(known) < 12:
        return rates
    if (typical := np.median(known)) * rates.periods_per_year > _HIGHEST_RISK_FREE:
        raise InputError(
            f"{rates.source.argument} is typically {typical:.2%} a period, which looks like an annual rate. "
            f"A range holds returns per period: divide it by {rates.periods_per_year}, "
            "or give one annual rate."
        )
    return rates


def _refuse_misread_table(panel: Panel) -> None:
    """Tables whose every series would pass, though they are not series of returns."""
    argument, first = panel.source.argument, panel.values[0]
    if len(set(filter(None, map(month_number, panel.names)))) == 12:
        raise InputError(
            f"{argument} is a table of years by months. Give a row per month: the ribbon's import and "
            "'fofrisk convert' turn such a table into one."
        )
    bare = panel.dates is None and not panel.source.has_header and len(panel) > 1
    if (
        bare
        and first.min() >= 1
        and first.max() > 1
        and not (first % 1).any()
        and (panel.values[1] < 0.5).any()
    ):
        raise InputError(
            f"{argument} starts with {first[0]:.15g}, which looks like the number of a fund and not a "
            "return. Leave that header out, or include the dates."
        )


def require_kind(data: Panel, kind: DataKind) -> None:
    """Refuse data that cannot be of its kind."""
    if kind == "returns":
        try:
            require_returns(data)
        except RiskError as error:
            raise type(error)(f"{error} For other data, set kind to changes, levels or prices.") from None
    elif (impossible := impossible_values(data.values, kind)).any():
        row, column = np.argwhere(impossible)[0]
        raise NumberError(
            f"'{data.names[column]}' is {data.values[row, column]:.6g} in {data.when(row)}, and a price must "
            'be above zero. Correct it, let DATA_CLEAN replace it, or use the kind "levels".'
        )
