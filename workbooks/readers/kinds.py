"""Tell decimal returns, percent points and prices apart, or say that the numbers do not tell."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, auto

import numpy as np

from analytics.arrays import FloatArray
from analytics.series.panel import Panel
from udfs.cells.conversion import SeriesKind
from udfs.cells.guard import misfit
from workbooks.readers.options import ReadOptions

_PERCENT_WORDS = re.compile(
    r"(?<![\d ])\s?%|^\s*%|\bin %|\b(percent|percentages?|per cent|pct|prozent)\b", re.I
)
_PRICE_WORDS = re.compile(r"(?<![a-z])(prices?|navs?|close|levels?|vami|px_last|kurs|cours)(?![a-z])", re.I)
_RATE_WORDS = re.compile(r"\b(yields?|rates?|spreads?|returns?)\b", re.I)
_BASIS_POINTS = re.compile(r"\b(bps?|basis points)\b", re.I)

# All sizes are for a month, and a typical move is the median absolute value.
# Up to this typical move decimals are plain: in percent it would be a volatility of 0.5% a year.
_PLAIN_MOVE = 0.1
# Below this typical move a series with losses cannot be in percent, even among others that are.
_TINY_MOVE = 0.04
# No fund earns this month after month, so a steady series with such a mean may be in percent.
_STEADY_GAIN = 0.04
# Beyond this typical move even percent points are not credible.
_WILDEST_PERCENT = 25.0
# Steady returns in percent, and yields, stay below this level.
_PLAIN_PRICE = 20.0
_START_PRICES = (1.0, 10.0, 100.0)
# A smooth series that was once above this, far beyond any month's interest in percent, may be a fallen price.
_ONCE_A_PRICE = 3.0
# Two stretches of at least this many values, whose usual sizes differ by this factor, are in two units.
_SHORTEST_STRETCH, _UNIT_STEP = 5, 35


class Look(Enum):
    """What a series looks like by itself."""

    NEUTRAL = auto()
    """Empty, or so small and even that it may follow the others; decimals if alone."""
    DECIMALS = auto()
    WILD = auto()
    """Very volatile decimals, or calm percent points."""
    RICH = auto()
    """Too profitable or too volatile for decimals, but with no loss that proves it."""
    PERCENT = auto()
    LEVEL = auto()
    """Always well above zero: prices, yields or steady percent points."""
    PRICES = auto()
    HUGE = auto()
    BASIS_POINTS = auto()


@dataclass(frozen=True)
class Doubt:
    """Why the kind of a series cannot be told, with the cure."""

    message: str


def decide_kinds(panel: Panel, caption: str, options: ReadOptions) -> list[SeriesKind | Doubt]:
    """The kind of each series, from its own numbers, the other series and the words above it.

    Where decimals and percent points are both plain, the fewer are in doubt.
    """
    samples = [column[~np.isnan(column)] for column in panel.values.T]
    months = 12 / panel.periods_per_year
    looks = [_look(x, months, name, caption) for x, name in zip(samples, panel.names, strict=True)]
    percent = looks.count(Look.PERCENT) > looks.count(Look.DECIMALS)
    returns: SeriesKind = "percent" if percent else "returns"
    settled: dict[Look, SeriesKind] = {Look.PRICES: "prices", Look.NEUTRAL: returns}
    if percent:
        settled |= dict.fromkeys((Look.PERCENT, Look.WILD, Look.RICH), returns)
    else:
        settled |= dict.fromkeys((Look.DECIMALS, *[Look.WILD] * (Look.DECIMALS in looks)), returns)
    kinds: list[SeriesKind | Doubt] = []
    for column, (name, values, look) in enumerate(zip(panel.names, samples, looks, strict=True)):
        kind = settled.get(look)
        if look is Look.LEVEL and not _RATE_WORDS.search(name):
            if Look.PRICES in looks and not percent and _moves_little(values, months):
                kind = "prices"
            elif percent and Look.PRICES not in looks and np.median(values) < 3 * months:
                # Interest in percent, unless it moves as gently as a NAV near 1 does.
                kind = None if _moves_little(values, months / 16) else "percent"
        subject = f"'{name}' in {panel.source.argument}"
        if kind != "prices" and (change := _unit_change(values)):
            row = int(np.flatnonzero(~np.isnan(panel.values[:, column]))[change])
            kinds.append(
                Doubt(
                    f"{subject} seems to change between decimals and percent points near {panel.when(row)}. "
                    f"Write it all one way, or say what it all is with {options.flag('kind')}."
                )
            )
        else:
            kinds.append(kind or _doubt(subject, values, look, looks, options))
    return kinds


def _unit_change(values: FloatArray) -> int | None:
    """Where gains and losses become about a hundred times larger or smaller, as in a spliced history."""
    places = np.flatnonzero(values)
    count = len(places)
    if count < 2 * _SHORTEST_STRETCH or np.abs(values).max() <= 2 * _PLAIN_MOVE:
        return None
    sums = np.cumsum(np.log(np.abs(values[places])))
    cuts = np.arange(_SHORTEST_STRETCH, count - _SHORTEST_STRETCH + 1)
    steps = sums[cuts - 1] / cuts - (sums[-1] - sums[cuts - 1]) / (count - cuts)
    cut = cuts[np.argmax(np.abs(steps) * np.sqrt(cuts * (count - cuts)))]
    if abs(steps[cut - _SHORTEST_STRETCH]) < np.log(_UNIT_STEP):
        return None
    calm, wild = sorted(np.split(values[places], [cut]), key=lambda part: np.median(np.abs(part)))
    # Interest rates do fall a hundredfold, but they do not change sign from month to month.
    swings = calm.min() < 0 < calm.max() and wild.min() < 0
    return int(places[cut]) if swings and np.median(np.abs(wild)) > 2 * _PLAIN_MOVE else None


def _look(values: FloatArray, months: float, name: str, caption: str) -> Look:
    if not values.any():
        return Look.NEUTRAL
    words = f"{name} | {caption}"
    said_percent = bool(_PERCENT_WORDS.search(name) or _PERCENT_WORDS.search(caption))
    typical = float(np.median(np.abs(values[values != 0]))) / max(months, 1 / 16) ** 0.5
    level = _level_look(values, months, words) if values.min() > 0 else None
    if level and (not said_percent or np.median(values) > _PLAIN_PRICE):
        return level
    spans_prices = values.min() <= 0 and values.max() > _PLAIN_PRICE
    if spans_prices and np.quantile(values, 0.1) > _PLAIN_PRICE and _moves_little(values[values > 0], months):
        # A zero among prices is then refused by its date.
        return Look.PRICES
    if typical > 1 and _BASIS_POINTS.search(words):
        return Look.BASIS_POINTS
    if typical > _WILDEST_PERCENT:
        return Look.LEVEL if values.min() > 0 else Look.HUGE
    if values.min() < -1 and typical > 2 * _PLAIN_MOVE:
        return Look.PERCENT
    look = _size_look(values, months, typical)
    if said_percent and (look in (Look.WILD, Look.RICH) or _is_coarse(values)):
        return Look.PERCENT
    return Look.WILD if said_percent and typical > _TINY_MOVE and look is Look.NEUTRAL else look


def _level_look(values: FloatArray, months: float, words: str) -> Look | None:
    smooth = len(values) > 1 and _moves_little(values, months)
    if smooth and np.median(values) > _PLAIN_PRICE:
        return Look.PRICES
    if smooth and values.min() > 0.2 and not _RATE_WORDS.search(words):
        rebased = values[0] in _START_PRICES and len(values) >= 6 and _moves_little(values, months / 16)
        if rebased or _PRICE_WORDS.search(words):
            return Look.PRICES
    level = values.min() > 0.5 or (
        smooth
        and (
            np.median(values) > 0.5
            or values.max() > _ONCE_A_PRICE * max(months, 1 / 3)
            or _PRICE_WORDS.search(words)
        )
    )
    return Look.LEVEL if level else None


def _size_look(values: FloatArray, months: float, typical: float) -> Look:
    mean = values.mean()
    steady = len(values) >= 6 and mean > 0.5 * values.std()
    if misfit(values, round(12 / months)) or (steady and mean > 2 * _STEADY_GAIN * months):
        return Look.RICH
    if typical > _PLAIN_MOVE:
        return Look.DECIMALS if _is_lopsided(values) else Look.WILD
    if steady and mean > _STEADY_GAIN * months:
        return Look.WILD
    if _is_low_interest(values, months):
        return Look.WILD
    if _is_coarse(values):
        return Look.WILD if typical > _TINY_MOVE and len(values) >= 12 else Look.NEUTRAL
    return Look.DECIMALS if typical <= _TINY_MOVE else Look.NEUTRAL


def _is_low_interest(values: FloatArray, months: float) -> bool:
    """Cash in percent when rates are near zero: years of 0.00, 0.01 and 0.02, and never a loss."""
    if len(values) < 24 or values.min() < 0 or values.min() == values.max():
        return False
    return bool(values.mean() > _STEADY_GAIN / 2 * months or (_is_coarse(values) and values.min() == 0))


def _moves_little(values: FloatArray, months: float) -> bool:
    return len(values) < 2 or bool(
        np.median(np.abs(np.diff(np.log(values)))) < 0.2 * max(months, 0.05) ** 0.5
    )


def _is_coarse(values: FloatArray) -> bool:
    """Whether every value has two decimals at most, as is usual in percent and rare in decimals."""
    return bool((np.abs(values * 100 - (values * 100).round()) <= 1e-9).all())


def _is_lopsided(values: FloatArray) -> bool:
    """Large decimals show their floor of -100%: gains reach far beyond losses, around a mean of zero."""
    low, high = np.quantile(values, (0.01, 0.99))
    centred = abs(values.mean()) < 0.25 * values.std() and np.median(values) <= 0
    return len(values) >= 60 and bool(centred and high > 1.5 * -low) and not _is_coarse(values)


def _doubt(
    subject: str, values: FloatArray, look: Look, looks: Sequence[Look], options: ReadOptions
) -> Doubt:
    flag = options.flag("kind")
    typical = float(np.median(np.abs(values[values != 0])))
    if look is Look.LEVEL:
        return Doubt(
            f"{subject} stays between {values.min():.4g} and {values.max():.4g}, so it could be prices or "
            f"percent points. Add {flag} prices or {flag} percent. Yields are neither."
        )
    if look is Look.BASIS_POINTS:
        return Doubt(f"{subject} is headed as basis points. Divide it by 10,000 and change the heading.")
    if look is Look.HUGE:
        return Doubt(
            f"{subject} runs from {values.min():.6g} to {values.max():.6g}, which is neither returns nor "
            f"prices above zero. Correct it or remove it; if it is in percent, add {flag} percent."
        )
    if look is Look.DECIMALS or (look is Look.PERCENT and Look.DECIMALS in looks):
        own, other = (
            ("percent points", "decimals") if look is Look.PERCENT else ("decimals", "percent points")
        )
        return Doubt(
            f"{subject} looks like {own} (its typical move is {typical:.3g}) and other series like {other}. "
            f"Write them all one way, or add {flag} percent if all are in percent."
        )
    return Doubt(
        f"{subject} could be percent points or decimal returns: its typical move of {typical:.3g} is "
        f"{typical:.3g}% or {typical:.1%}. Add {flag} percent or {flag} returns"
        + (f", or {flag} prices if it is a price below 1." if values.min() > 0 else ".")
    )
