"""The portfolio's risk profile through time, each date from what was known then."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

import numpy as np

from analytics.arrays import FloatArray, IntArray
from analytics.errors import NumberError
from analytics.portfolio.history.peers import MIN_RECORD
from analytics.portfolio.holdings.outlooks import Outlook, outlooks
from analytics.portfolio.holdings.track_record import TrackRecord, realised_volatility
from analytics.portfolio.model.factor_model import Universe
from analytics.portfolio.model.fitted import FittedModel
from analytics.portfolio.model.shrunk_fit import cost_of
from analytics.portfolio.monte_carlo.past_draws import PERCENTILES as PERCENTILES
from analytics.portfolio.monte_carlo.past_draws import Draws, Holding
from analytics.portfolio.monte_carlo.past_draws import RiskProfile as RiskProfile
from analytics.portfolio.monte_carlo.past_models import past_models
from analytics.remembering import remembered

# Factor sets and shapes change slowly, and are renewed at every twelfth date.
_RENEWAL = 12
# A longer history, such as daily data, is sampled evenly at half this many dates.
_MAX_DATES = 480
# The most dates times funds. Beyond so many funds, their covariance costs more than their fits.
_MAX_FITS, _MANY_FUNDS = 120_000, 400
_MOST_COVARIANCES_KEPT = 12_000_000

# The past models do not depend on the weights, so their universe keeps them.
_kept_models = remembered(_MAX_DATES // _RENEWAL + 1)(past_models)


@dataclass(frozen=True)
class RiskHistory:
    """An entry for each of some ``rows`` of the track record. A date may lack a profile."""

    rows: IntArray
    profiles: list[RiskProfile | None]
    realised: list[float]
    """The pro forma volatility over the window up to the date."""
    next_returns: list[float]


def past_risk(fitted: FittedModel, track: TrackRecord, tail: float) -> RiskHistory:
    """The dates before today, from the first that has a model. ``tail`` is as in ``past_profiles``."""
    ahead = fitted.on_axis(np.vstack([track.positions.weights[1:], track.weights]))
    ever, universe = np.flatnonzero(track.schedule.weights.any(axis=0)), fitted.as_reported
    rows = history_rows(universe.only(ever), ahead, fitted.window) - (len(ahead) - len(track.cash))
    profiles: list[RiskProfile | None] = []
    realised, following = [], []
    for profile, view in past_profiles(universe, track, rows, fitted.seed, tail):
        if profile or profiles:
            profiles.append(profile)
            realised.append(realised_volatility(view.pro_forma[-fitted.window :]) if view else np.nan)
            following.append(view.next_return if view else np.nan)
    return RiskHistory(rows[len(rows) - len(profiles) :], profiles, realised, following)


def history_rows(universe: Universe, targets: FloatArray, window: int) -> IntArray:
    """The dates to profile, but for the last: from the first full window, or a year into a short history."""
    covered = ~np.isnan(universe.funds) & ~np.isnan(universe.factors).all(axis=1, keepdims=True)
    records = covered.cumsum(axis=0).max(axis=1)
    needed = window if records[-1] >= window + MIN_RECORD else MIN_RECORD
    rows = np.flatnonzero((records >= max(needed, MIN_RECORD)) & ~np.isnan(targets[:, 0]))
    step = 1 if len(rows) <= _MAX_DATES else -(-2 * len(rows) // _MAX_DATES)
    return rows[::step][rows[::step] < len(targets) - 1]


def past_profiles(
    universe: Universe, track: TrackRecord, rows: IntArray, seed: int, tail: float = 1
) -> Iterator[tuple[RiskProfile | None, Outlook | None]]:
    """A profile of the portfolio as it stood at each row, or ``None`` where no model can be fitted.

    The universe has the funds' returns as reported. It ends with the track record, and may start earlier,
    where the factors do. It is quicker with a ``tail``, the highest probability at which a figure is wanted.
    """
    funds = int(np.count_nonzero(np.nan_to_num(track.positions.weights), axis=1).max())
    shrunk = any(each.memory for each in universe.settings)
    cost = cost_of(universe.factors.shape[1]) if shrunk else 1
    if len(rows) * funds * max(funds / _MANY_FUNDS, cost, 1) > _MAX_FITS:
        raise NumberError(
            f"A model of {funds:,} funds at each of {len(rows):,} dates would take minutes. Give fewer funds "
            f"or factors, or a shorter history."
        )
    fit = _kept_models if len(rows) * funds**2 <= _MOST_COVARIANCES_KEPT else past_models
    lead = len(universe.funds) - len(track.cash)
    windows = np.array([settings.window for settings in universe.settings])
    views, fewest = outlooks(track, rows, windows), min(MIN_RECORD, windows.max())
    starts = range(0, len(rows), _RENEWAL)
    draws = _draws(universe, seed, shrunk, len(starts))
    for start in starts:
        dates = rows[start : start + _RENEWAL] + lead
        batch = list(islice(views, len(dates)))
        held = [(view.funds, view.to_fit) if view and len(view.rows) >= fewest else None for view in batch]
        models = fit(universe, dates, held)
        known = zip(dates.tolist(), models, batch, strict=True)
        profiles = draws.profiles(
            [Holding(row, past, view.weights) for row, past, view in known if past and view], tail
        )
        for past, view in zip(models, batch, strict=True):
            yield next(profiles) if past else None, view


@remembered(1)
def _draws(universe: Universe, seed: int, shrunk: bool, renewals: int) -> Draws:
    """A shrunk model uses every factor, and drawing them all at each date would be most of the work."""
    return Draws(universe.factors, seed, lasting=shrunk, renewals=renewals)
