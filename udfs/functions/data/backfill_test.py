"""Trying the ways of filling gaps on cells whose truth is known."""

from collections.abc import Iterable
from typing import Annotated, Literal

import numpy as np

from analytics.arrays import DEFAULT_SEED, FloatArray
from analytics.backfill.contest import METHODS, Contest, root_mean_square, run_contest
from analytics.backfill.fill import Recipe
from analytics.backfill.levels import DataKind
from analytics.series.panel import Panel
from udfs.arguments import Data, Seed, number, table, whole
from udfs.cells.guard import require_kind
from udfs.registry import Example, Section, worksheet_function
from udfs.results import Table, column_table
from udfs.tables.holes import Hole, cells_of, read_holes


@worksheet_function(
    Section.DATA,
    Example('BACKFILL_TEST(funds, "returns", 0.05, 1, 4)', 0.745215, cell=(2, 3), tolerance=0.02),
)
def BACKFILL_TEST(
    data: Data,
    kind: DataKind = "returns",
    share: Annotated[float, number(above=0, maximum=0.5, hint="Write 5% or 0.05, not 5.")] = 0.05,
    block: Annotated[int, whole(1, 10_000)] = 1,
    runs: Annotated[int, whole(1, 200)] = 10,
    seed: Seed = DEFAULT_SEED,
    group_size: Annotated[int, whole(0, 1000)] | None = None,
    min_correlation: Annotated[float, number(0, below=1)] | None = None,
    passes: Annotated[int, whole(0, 20)] = 1,
    hole: Annotated[tuple[Hole, ...], table(read_holes)] | None = None,
    view: Literal["methods", "series", "runs", "cells"] = "methods",
    units: Literal["sd", "data"] = "sd",
) -> Table:
    """Hides known cells, fills them by each method of PCA_BACKFILL, and ranks the methods by their errors.

    A row per `method`, best first: `rank`, `rmse`, `mean error`, `max error`, `90% error`, `95% error` and
    `99% error`, all absolute and in standard deviations of each series' returns or changes. `raw rmse` is
    in the data's units. `rmse over naive` is below 1 if the method beats the series' mean, or a straight
    line for levels and prices.

    The tests rank the mean squared errors of all runs: `mean rank` (lower is better), the
    `kruskal-wallis statistic` and `kruskal-wallis p` that all methods are alike (the same in every row), and
    Tukey's `p against auto`, `p against pca` and so on for each pair. They need about ten runs or more. Last,
    `components` is the mean number that pca and pcr chose.

    The view `series` has the same six errors for each `series` and `method`, then `cells`, and the `relative
    mean error` and `relative max error`: over the size of the mean hidden value, which suits levels and
    prices. `runs` has them for each `run` and `method`, then `mse` and `components`. `cells` lists what the
    first run hid: `series`, `date`, `true`, and each method's fill.

    Args:
        kind: Returns are decimals, changes have any units, levels may be negative, and prices may not.
        share: The share of the known cells to hide in each run.
        block: How many periods in a row are hidden together. Give the length of your real gaps.
        runs: How often to hide and fill.
        group_size: For pca, pcr and regression, as in PCA_BACKFILL. Auto and em always use all the series.
        min_correlation: For those three too.
        passes: For those three too.
        hole: Rows of series, start and end, as dates or period numbers. Just those cells are hidden, in one
            run, whatever share, block and runs say.
        view: Which table to give.
        units: Of the errors: each series' standard deviation, or the data's own. Ranks stay the same.
    """
    require_kind(data, kind)
    groups = Recipe(
        group_size=group_size or None, min_correlation=min_correlation or None, passes=passes or 1
    )
    hidden = cells_of(hole, data, kind) if hole else None
    contest = run_contest(data.values, kind, share, block, runs, seed, groups, hidden)
    errors = contest.errors if units == "sd" else contest.raw_errors
    if view == "series":
        return _by_series(contest, errors, data)
    if view == "runs":
        return _by_run(contest, errors)
    return _by_method(contest, errors) if view == "methods" else _by_cell(contest, data)


def _sizes(errors: FloatArray) -> dict[str, FloatArray]:
    return {
        "rmse": root_mean_square(errors),
        "mean error": errors.mean(axis=1),
        "max error": errors.max(axis=1),
        **{f"{p}% error": np.percentile(errors, p, axis=1) for p in (90, 95, 99)},
    }


def _by_method(contest: Contest, errors: FloatArray) -> Table:
    ranks, rmse, naive = contest.ranks, root_mean_square(contest.errors), root_mean_square(contest.naive)
    header, *rows = column_table(
        {
            "method": METHODS,
            "rank": (places := 1 + (rmse.round(9)[:, None] > rmse.round(9)).sum(axis=1)),
            **_sizes(errors),
            "raw rmse": root_mean_square(contest.raw_errors),
            "rmse over naive": rmse / (naive or np.nan),
            "mean rank": ranks.mean_ranks,
            "kruskal-wallis statistic": [ranks.statistic] * len(METHODS),
            "kruskal-wallis p": [ranks.p] * len(METHODS),
            **{f"p against {method}": p for method, p in zip(METHODS, ranks.pairwise_p, strict=True)},
            "components": np.mean([run.components for run in contest.runs], axis=0),
        }
    )
    return [header, *(rows[index] for index in np.argsort(places, kind="stable"))]


def _by_series(contest: Contest, errors: FloatArray, data: Panel) -> Table:
    columns = np.hstack([run.columns for run in contest.runs])
    truth, tables = np.hstack([run.truth for run in contest.runs]), []
    for column in np.unique(columns):
        own = columns == column
        relative = contest.raw_errors[:, own] / (abs(truth[own].mean()) or np.nan)
        names = {"series": [data.names[column]] * len(METHODS), "method": METHODS}
        more: dict[str, Iterable[object]] = {
            "cells": [own.sum()] * len(METHODS),
            "relative mean error": relative.mean(axis=1),
            "relative max error": relative.max(axis=1),
        }
        tables.append(column_table({**names, **_sizes(errors[:, own]), **more}))
    return _stacked(tables)


def _by_run(contest: Contest, errors: FloatArray) -> Table:
    parts, tables = np.split(errors, np.cumsum([len(run.truth) for run in contest.runs])[:-1], axis=1), []
    for place, (run, own) in enumerate(zip(contest.runs, parts, strict=True), 1):
        with np.errstate(over="ignore"):
            more = {"mse": root_mean_square(own) ** 2, "components": run.components}
        tables.append(column_table({"run": [place] * len(METHODS), "method": METHODS, **_sizes(own), **more}))
    return _stacked(tables)


def _by_cell(contest: Contest, data: Panel) -> Table:
    run, labels = contest.runs[0], data.labels()
    order = np.argsort(run.columns, kind="stable")
    return column_table(
        {
            "series": [data.names[column] for column in run.columns[order]],
            "period" if data.dates is None else "date": [labels[row] for row in run.rows[order]],
            "true": run.truth[order],
            **dict(zip(METHODS, run.fills[:-1, order], strict=True)),
        }
    )


def _stacked(tables: list[Table]) -> Table:
    return [tables[0][0], *(row for each in tables for row in each[1:])]
