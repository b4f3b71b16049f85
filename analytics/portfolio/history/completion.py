"""Estimates for the missing cells of a table of returns, from one joint model of all its series.

The series are taken longest record first, and each is fitted on those before it (``peer_regression``). The
lines together are a covariance matrix in Cholesky form, so any missing cells of a period follow from any
reported ones: an old fund that is late is informed by a young one that is not.

Series come in ranks. One of a later rank is estimated from the earlier ranks and never changes them.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby

import numpy as np

from analytics.arrays import BoolArray, FloatArray, IntArray, is_constant
from analytics.errors import InputError
from analytics.portfolio.history.peer_regression import Line, Predictors, fit_line

MAX_INCOMPLETE = 5000
# What a period weighs against the one a year later.
_YEARLY_DECAY = 0.8
# Residuals are wider when the reported series move much: this share of their variance follows that.
_TURBULENT_SHARE = 0.3
# A line holds less well the farther it is carried from the record: its error grows by up to this share.
_FAR = 0.8
# So many incomplete series inform one another, and so many of the longest serve the rest as predictors.
_BLOCK, _POOL = 150, 300
_FEWEST_RESIDUALS, _FEWEST_DRAWS = 6, 12


@dataclass(frozen=True)
class JointSeries:
    """Returns with NaN where there are none, and what is known of each column."""

    values: FloatArray
    ranks: IntArray
    funds: BoolArray
    strategies: tuple[str, ...]
    periods_per_year: int = 12


@dataclass(frozen=True)
class JointErrors:
    """How the errors of some columns' estimates go together in some periods: ``root`` is a Cholesky
    factor."""

    rows: IntArray
    columns: IntArray
    root: FloatArray


@dataclass(frozen=True)
class Completion:
    """Each table is laid out as the returns. ``errors`` and ``residuals`` are 0 where a cell is reported."""

    values: FloatArray
    errors: FloatArray
    residuals: FloatArray
    """What to add to the estimates for them to vary, and to vary together, as real returns do."""
    twins: IntArray
    """For each column, the earlier one of which it is a share class, or -1."""
    doubts: list[JointErrors]


def complete(series: JointSeries) -> Completion:
    """The same for any order of the columns."""
    values, missing = series.values, np.isnan(series.values)
    filled, twins = np.where(missing, 0.0, values), np.full(values.shape[1], -1)
    result = Completion(filled, np.zeros_like(filled), np.zeros_like(filled), twins, [])
    if (count := int(missing[:, series.funds].any(axis=0).sum())) > MAX_INCOMPLETE:
        raise InputError(
            f"{count:,} funds lack some returns, and the limit is {MAX_INCOMPLETE:,}. Give fewer."
        )
    if not missing.any():
        return result
    # Ties are broken by content, since neither position nor name may matter.
    order = np.lexsort(((result.values**2).sum(axis=0), series.funds, missing.sum(axis=0), series.ranks))
    model = _Model(series, order, _turbulence(values[:, order[series.ranks[order] == series.ranks.min()]]))
    for block, own in _blocks(order, series.ranks, np.asarray(missing.any(axis=0))):
        model.condition(block, own, result)
    np.multiply(result.errors, 1 + _FAR * _remoteness(missing), out=result.errors)
    np.maximum(result.values, -1, out=result.values)
    for column, (used, line) in model.lines.items():
        if line.twin:
            result.twins[column] = used[np.flatnonzero(line.slopes)[0]]
    return result


def _turbulence(values: FloatArray) -> FloatArray:
    """The size of each period's residuals against the usual."""
    known = ~np.isnan(values)
    counts = np.maximum(known.sum(axis=0), 1)
    squares = np.where(known, values - np.nansum(values, axis=0) / counts, 0.0) ** 2
    variances = squares.sum(axis=0) / counts
    varied = variances > 1e-20
    moves = ((squares[:, varied] / variances[varied]).sum(axis=1) + 1) / (known[:, varied].sum(axis=1) + 1)
    scales: FloatArray = np.sqrt(1 - _TURBULENT_SHARE + _TURBULENT_SHARE * moves)
    return scales


def _remoteness(missing: BoolArray) -> FloatArray:
    """From 0 beside a series' record to 1 far from it, measured against the length of that record."""
    rows = np.arange(len(missing))[:, None]
    behind = rows - np.maximum.accumulate(np.where(missing, -len(rows), rows))
    ahead = np.minimum.accumulate(np.where(missing, 2 * len(rows), rows)[::-1])[::-1] - rows
    distance = np.maximum(np.minimum(behind, ahead) - 1, 0)
    shares: FloatArray = distance / np.maximum(distance + (~missing).sum(axis=0), 1)
    return shares


def _blocks(order: IntArray, ranks: IntArray, incomplete: BoolArray) -> Iterator[tuple[IntArray, int]]:
    """Runs of columns that are conditioned together, and the place in each of the first whose result counts.

    A later rank is conditioned with the one before it where there is room, to share in its errors.
    """
    start = int(incomplete[order].argmax())
    for _, run in groupby(range(start, len(order)), key=lambda place: ranks[order[place]]):
        places = list(run)
        for own in places[::_BLOCK]:
            stop = min(own + _BLOCK, places[-1] + 1)
            start = start if stop - start <= _BLOCK else own
            if incomplete[order[own:stop]].any():
                yield order[start:stop], own - start


class _Model:
    """The line of each series, with the columns that it uses. It is fitted when it is first needed."""

    def __init__(self, series: JointSeries, order: IntArray, scales: FloatArray) -> None:
        self.lines: dict[int, tuple[IntArray, Line]] = {}
        self._series, self._order, self._places, self._scales = series, order, order.argsort(), scales
        self._strategies = np.array(series.strategies)
        self._missing = np.isnan(series.values)
        self._forward, self._draws = series.values.copy(), np.zeros_like(series.values)
        records = (column[~np.isnan(column)] for column in series.values.T)
        self._useful = np.array([len(record) > 1 and not is_constant(record) for record in records])

    def _fit(self, column: int) -> None:
        series, earlier = self._series, self._order[: self._places[column]]
        used, gaps = earlier[self._useful[earlier]][:_POOL], self._missing[:, column]
        peers = series.funds[used] & series.funds[column]
        alike = peers & (self._strategies[used] == self._strategies[column])
        predictors = Predictors(
            self._forward[:, used], ~self._missing[:, used], alike if alike.any() else peers
        )
        decay = _YEARLY_DECAY ** (1 / series.periods_per_year)
        line = fit_line(series.values[:, column], predictors, self._scales, decay)
        self.lines[column] = used, line
        # A second share class tells nothing new, and must not count twice among the peers.
        self._useful[column] &= not line.twin
        if gaps.any():
            known = predictors.values[gaps]
            self._forward[gaps, column] = line.intercept + known @ line.slopes
            unrelated = np.column_stack(
                [np.ones(len(known)), known @ line.slopes, known @ series.funds[used]]
            )
            self._draws[gaps, column] = line.widening * _draws(
                line.residuals, gaps, unrelated * self._scales[gaps, None]
            )

    def condition(self, block: IntArray, own: int, result: Completion) -> None:
        """Write the estimates of a block's columns from ``own`` on, given those of the columns before it."""
        for column in block.tolist():
            if column not in self.lines:
                self._fit(column)
        lines = [self.lines[column] for column in block.tolist()]
        slopes = np.zeros((len(block), len(self._order)))
        for row, (used, line) in zip(slopes, lines, strict=True):
            row[used] = line.slopes
        before = self._order[: self._places[block[0]]]
        before = before[slopes[:, before].any(axis=0)]
        # In each period, system @ block - outside @ before - intercepts is a vector of standard residuals.
        spreads = np.sqrt([[line.variance] for _, line in lines])
        system, outside = (np.eye(len(block)) - slopes[:, block]) / spreads, slopes[:, before] / spreads
        misses = np.array([line.intercept for _, line in lines]) / spreads.T
        misses = misses + result.values[:, before] @ outside.T
        misses -= np.nan_to_num(self._series.values[:, block]) @ system.T
        missing = self._missing[:, block]
        for rows in _patterns(missing, own):
            places = np.flatnonzero(missing[rows[0]])
            root, solver = _solve(system[:, places])
            result.doubts.append(JointErrors(rows, block[places], root))
            root, solver, scales = root[places >= own], solver[places >= own], self._scales[rows, None]
            passed, given = (solver @ outside).T, np.ix_(rows, before)
            cells = np.ix_(rows, block[places[places >= own]])
            draws = self._draws[np.ix_(rows, block[places])]
            result.values[cells] = misses[rows] @ solver.T
            result.errors[cells] = np.sqrt(
                scales**2 * (root**2).sum(axis=1) + result.errors[given] ** 2 @ passed**2
            )
            result.residuals[cells] = scales * draws @ root.T + result.residuals[given] @ passed


def _solve(design: FloatArray) -> tuple[FloatArray, FloatArray]:
    """The lower Cholesky factor of a least-squares problem's covariance, and the matrix that solves it.

    A QR decomposition of the columns in reverse gives both without squaring the condition number.
    """
    basis, triangle = np.linalg.qr(design[:, ::-1])
    signs = np.sign(np.diag(triangle))
    root = np.asarray(np.linalg.inv(triangle * signs[:, None]))[::-1, ::-1]
    return root, root @ (basis * signs)[:, ::-1].T


def _patterns(missing: BoolArray, own: int) -> list[IntArray]:
    """The rows that lack a cell from column ``own`` on, grouped by the cells that they lack."""
    groups: dict[bytes, list[int]] = {}
    for row in np.flatnonzero(missing[:, own:].any(axis=1)).tolist():
        groups.setdefault(missing[row].tobytes(), []).append(row)
    return [np.array(rows) for rows in groups.values()]


def _draws(residuals: FloatArray, gaps: BoolArray, unrelated: FloatArray) -> FloatArray:
    """Standard residuals for the gaps: the series' own, in turn, outwards from its first return.

    Chance must not make a fund a hedge or a double of the others, so many draws are cleared of ``unrelated``.
    """
    if len(residuals) < _FEWEST_RESIDUALS or not residuals.any():
        residuals = np.random.RandomState(len(residuals)).standard_normal(max(len(gaps), _FEWEST_DRAWS))
    draws = residuals[(np.abs(np.flatnonzero(gaps) - gaps.argmin()) - 1) % len(residuals)]
    if len(draws) < _FEWEST_DRAWS:
        return np.asarray(draws / np.sqrt(np.mean(residuals**2)))
    draws = draws - unrelated @ np.linalg.lstsq(unrelated, draws, rcond=1e-9)[0]
    return np.asarray(draws / (draws.std() or 1))
