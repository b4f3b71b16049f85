"""The book as it stood at each past date, from nothing later: what a backtest may use."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from analytics.arrays import FloatArray, IntArray
from analytics.errors import NumberError
from analytics.portfolio.book import Book, book_as_of
from analytics.portfolio.positions import spread_weights, weighted_sum

# Dates times funds with missing returns. Each is a regression, and beyond this they would take minutes.
MAX_REFITS = 30_000
# A fit on a longer history counts for more.
_USUAL_PERIODS = 500
# A return that is estimated for more of the book than this is no test of a forecast.
MOST_ESTIMATED = 0.05


@dataclass(frozen=True)
class Outlook:
    """At the close of one period: the funds then held, their weights, and their history as then known."""

    row: int
    funds: IntArray
    weights: FloatArray
    rows: IntArray
    """The periods of ``pro_forma``: the latest window of those in which half of that book reported."""
    pro_forma: FloatArray
    to_fit: FloatArray
    """Those funds' returns up to the date, as ``Book.to_fit`` has them."""
    next_return: float
    """Of those weights; NaN if too much of it is an estimate."""


def outlooks(book: Book, rows: IntArray, windows: IntArray) -> Iterator[Outlook | None]:
    """One for each of some periods before the last; ``None`` where nothing was held, or too little reported.

    ``windows`` has the periods that a forecast will look back over, for each fund.
    """
    reported, window = ~book.history.estimated, int(windows.max())
    sets = book.schedule.in_force(len(reported))
    steady = [_is_steady(book, sets, row, window) for row in rows.tolist()]
    incomplete = int((~reported[:, book.schedule.weights.any(axis=0)]).any(axis=0).sum())
    length = max(len(reported) / _USUAL_PERIODS, 1) ** 0.5
    if (refits := round((len(rows) - sum(steady)) * incomplete * length)) > MAX_REFITS:
        raise NumberError(
            f"{incomplete:,} funds lack some returns, and estimating them anew at each past date takes "
            f"{refits:,} fits. The limit is {MAX_REFITS:,}. Give fewer funds or a shorter history."
        )
    for row, plain in zip(rows.tolist(), steady, strict=True):
        yield _as_reported(book, row, window) if plain else _as_then_estimated(book, sets, row, windows)


def _is_steady(book: Book, sets: IntArray, row: int, window: int) -> bool:
    """Whether no estimate, launch or closure bears on a date, so that hindsight changes nothing."""
    if sets[row + 1] < 0 or not book.positions.weights[row + 1].any():
        return False
    schedule, estimated = book.schedule, book.history.sources
    drifting = schedule.statements[sets[row + 1]] or schedule.spells[row] == schedule.spells[row + 1]
    since = min(row + 1 - window, row - schedule.late_periods)
    if drifting:
        spell = (
            0
            if schedule.statements[sets[row + 1]]
            else np.searchsorted(schedule.spells, schedule.spells[row])
        )
        since = min(since, max(int(spell), int(schedule.starts[sets[row + 1]])))
    lacking = estimated[max(since, 0) : row + 2, schedule.weights[sets[row + 1]] != 0] != 0
    absent = book.positions.weights[row + 1, schedule.weights[sets[row + 1]] != 0] == 0
    if absent.any() and schedule.starts[sets[row + 1]] > row:
        return False
    return bool((lacking == absent).all() and book.counted[row] | (sets[row] < 0))


def _as_reported(book: Book, row: int, window: int) -> Outlook:
    funds = np.flatnonzero(book.positions.weights[row + 1])
    weights, returns = book.positions.weights[row + 1, funds], book.records.returns[: row + 1, funds]
    rows = np.arange(max(row + 1 - window, 0), row + 1)
    pro_forma = np.maximum(returns[rows] @ weights + (1 - weights.sum()) * book.cash[rows], -1)
    return Outlook(row, funds, weights, rows, pro_forma, returns, _next_return(book, row, funds, weights))


def _as_then_estimated(book: Book, sets: IntArray, row: int, windows: IntArray) -> Outlook | None:
    if sets[row + 1] < 0:
        return None
    schedule = book.schedule.only(np.isin(np.arange(len(book.schedule.starts)), sets[row : row + 2]))
    # A standing target in a fund that was yet to start was shared out, and today's money says nothing of
    # then.
    standing = ~schedule.statements & (schedule.starts <= row)
    launched = ~book.history.estimated[: row + 1].all(axis=0)
    weights = spread_weights(schedule.weights, launched | ~standing[:, None])
    if np.isnan(weights[-1]).any():
        return None
    schedule = replace(schedule, weights=np.nan_to_num(weights), totals=schedule.totals * np.nan)
    columns = np.flatnonzero(schedule.weights.any(axis=0))
    if book.history.estimated[row, columns].all():
        return None
    schedule = replace(schedule, weights=schedule.weights[:, columns])
    then = book_as_of(book.records.part(slice(row + 1), columns), schedule, book.cash, row)
    if not then.weights.any() or np.isnan(then.weights).any() or not then.supported[-1]:
        return None
    held, rows = then.weights != 0, np.flatnonzero(then.supported)[-int(windows.max()) :]
    to_fit = np.pad(then.to_fit(windows[columns])[:, held], ((then.first, 0), (0, 0)), constant_values=np.nan)
    funds, weights = columns[held], then.weights[held]
    following = _next_return(book, row, funds, weights)
    return Outlook(row, funds, weights, rows + then.first, then.pro_forma()[rows], to_fit, following)


def _next_return(book: Book, row: int, funds: IntArray, weights: FloatArray) -> float:
    if np.abs(weights) @ book.history.estimated[row + 1, funds] > MOST_ESTIMATED:
        return np.nan
    [earned] = weighted_sum(weights[None], book.history.returns[None, row + 1, funds])
    return max(float(earned + (1 - weights.sum()) * book.cash[row + 1]), -1.0)
