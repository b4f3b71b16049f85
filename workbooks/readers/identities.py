"""What the numbers alone show of how a file's columns belong together. Columns are 1-D, with NaN for
blanks."""

from collections.abc import Iterator, Mapping
from itertools import combinations, permutations

import numpy as np

from analytics.arrays import BoolArray, FloatArray

_FEWEST_ROWS = 5
# An identity holds if it does in this share of the rows: files have slips.
_NEARLY_ALL = 0.9
# A total return matches the change of its price except on the days of distributions.
_BETWEEN_PAYOUTS = 0.6
_TICKS = np.array([10.0**-digits for digits in range(9)])

Columns = Mapping[int, FloatArray]


def is_level(values: FloatArray) -> bool:
    """Whether a column stays above zero, and is too large throughout to be decimal returns."""
    known = values[~np.isnan(values)]
    return bool(len(known) and known.min() > 0 and known.max() > 0.2)


def _tick(values: FloatArray) -> float:
    """The unit of the last digit that the numbers are written to."""
    known = values[~np.isnan(values)]
    steps = known / _TICKS[:, None]
    whole = (np.abs(steps - steps.round()) <= 1e-4).all(axis=1)
    return float(_TICKS[whole.argmax()]) if whole.any() else 0.0


def _share(matches: BoolArray, known: FloatArray) -> float:
    usable = ~np.isnan(known)
    return float(matches[usable].mean()) if usable.sum() >= _FEWEST_ROWS else 0.0


def _previous(values: FloatArray) -> FloatArray:
    """Each row's last earlier value."""
    rows = np.maximum.accumulate(np.where(np.isnan(values), 0, np.arange(len(values))))
    return np.append(np.nan, values[rows][:-1])


def change_of(change: FloatArray, price: FloatArray) -> str:
    """ "change" if a column is a price's change, in money, decimals or percent; "total" if it adds
    payouts."""
    before, own, rounding = _previous(price), _tick(change), _tick(price)
    steps = price - before
    for expected, slack in (
        (steps / before, rounding / before),
        (100 * steps / before, 100 * rounding / before),
        (steps, rounding),
    ):
        misses = change - expected
        near = np.abs(misses) <= 1.5 * slack + 0.6 * own + 1e-9 * np.abs(expected)
        # Coarse rounding must not let anything match.
        if not np.nansum(np.where(near, misses, np.nan) ** 2) < 0.1 * np.nansum(
            np.where(near, expected, np.nan) ** 2
        ):
            continue
        share, more = _share(near, misses), misses[~near & ~np.isnan(misses)] > 0
        if expected is not steps and share >= _BETWEEN_PAYOUTS and len(more) and more.all():
            return "total"
        if share >= _NEARLY_ALL:
            return "change"
    return ""


def is_running_total(total: FloatArray, returns: FloatArray, years: FloatArray) -> bool:
    """Whether a column compounds another, since the start or since each year's start, in the same unit."""
    before = _previous(total)
    openings = before, np.where(np.diff(years, prepend=years[0]) > 0, 0, before)
    for unit in (1, 100):
        for opening in openings:
            misses = total - ((unit + opening) * (1 + returns / unit) - unit)
            if not np.nansum(misses**2) < 0.01 * np.nansum(opening**2):
                continue
            slack = 2 * (_tick(total) + _tick(returns) * (1 + np.abs(opening) / unit)) + 1e-9
            if _share(np.abs(misses) <= slack, misses) >= _NEARLY_ALL and np.nanstd(
                returns
            ) > 4 * np.nanmedian(slack):
                return True
    return False


def ranges(levels: Columns) -> Iterator[tuple[int, int, list[int]]]:
    """Each high and low, with the columns that wander between them as an open and a close do.

    Share classes may also keep their order, but the one in the middle then keeps its place.
    """
    for high, low in permutations(levels, 2):
        width = levels[high] - levels[low]
        if _share((width >= 0) & (width < levels[low]), width) < 0.97:
            continue
        inside = []
        for column in sorted(levels.keys() - {high, low}):
            place = (levels[column] - levels[low]) / np.where(width > 0, width, np.nan)
            within = _share((place > -0.01) & (place < 1.01), place) >= 0.97
            if within and np.median(np.abs(np.diff(place[~np.isnan(place)]))) > 0.1:
                inside.append(column)
        if inside:
            yield high, low, inside


def opens_at(first: FloatArray, second: FloatArray) -> bool:
    """Whether the first starts each period nearer to where the second ended than the other way round."""
    return bool(np.nanmean(np.abs(first - _previous(second))) < np.nanmean(np.abs(second - _previous(first))))


def is_adjusted(adjusted: FloatArray, price: FloatArray) -> bool:
    """Whether a column is a price again, but for steps up at its distributions."""
    steps = np.log(adjusted / price) - _previous(np.log(adjusted / price))
    slack = 1.5 * (_tick(adjusted) / adjusted + _tick(price) / price) + 1e-6
    return (
        _share(np.abs(steps) <= slack, steps) >= _BETWEEN_PAYOUTS and _share(steps >= -slack, steps) >= 0.97
    )


def products(levels: Columns) -> Iterator[tuple[int, int, int]]:
    """Each column that is two others multiplied, in ones, thousands or millions: assets, then its factors."""
    logs = {column: np.log10(values) for column, values in levels.items()}
    for whole in levels:
        for first, second in combinations(sorted(levels.keys() - {whole}), 2):
            misses = logs[whole] - logs[first] - logs[second]
            if np.count_nonzero(~np.isnan(misses)) < _FEWEST_ROWS:
                continue
            slack = 1e-4 + sum(0.3 * _tick(levels[c]) / levels[c] for c in (whole, first, second))
            exact = _share(np.abs(misses - np.round(np.nanmedian(misses))) <= slack, misses) >= _NEARLY_ALL
            if exact and np.nanstd(logs[whole]) > 3 * np.nanmedian(slack):
                yield whole, first, second


def looks_paid_out(values: FloatArray, price: FloatArray) -> bool:
    """Whether a column is mostly blank or zero, and otherwise a small part of a price, at more than one
    time."""
    rows = np.flatnonzero(np.nan_to_num(values))
    if len(rows) < 2 or len(rows) > 0.4 * np.count_nonzero(~np.isnan(price)) or np.median(np.diff(rows)) < 2:
        return False
    return bool(((values[rows] > 0) & ~(values[rows] > 0.25 * price[rows])).all())


def reinvested(price: FloatArray, payouts: FloatArray) -> FloatArray:
    """The price with each distribution put back on its ex-date, or on the next date that has a price."""
    rows = np.flatnonzero(~np.isnan(price))
    paid = np.diff(np.nancumsum(payouts)[rows], prepend=0.0)
    adjusted = price.copy()
    adjusted[rows] *= np.cumprod(1 + paid / np.where(price[rows] > 0, price[rows], np.inf))
    return adjusted
