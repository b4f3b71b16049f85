"""What earlier packs said, beside today's figures for the same dates."""

from dataclasses import dataclass
from datetime import date
from typing import Annotated, Literal

import numpy as np

from analytics.errors import InputError
from analytics.series.panel import Panel
from udfs.arguments import Cells, Date, HoldingsTable, Level, OneSeries, table
from udfs.cells.dates import parse_dates
from udfs.cells.grid import Grid, fold
from udfs.cells.records import read_records
from udfs.registry import Example, Section, worksheet_function
from udfs.results import Table

__all__: list[str] = []

KEPT_PERIODS = 24
PAST_RETURN = "past return"
"""The figure under which a pack's latest returns are on record, each named for its period."""
_COLUMNS = ("as of", "figure", "name", "value")
# A smaller change does not show in a percentage with two decimals.
_LEAST_CHANGE = 0.00005


@dataclass(frozen=True)
class _Entry:
    day: date
    figure: str
    name: str
    value: float


def _read_record(grid: Grid, argument: str) -> tuple[_Entry, ...]:
    entries = (
        _Entry(each.date("as of"), fold(each.text("figure")), each.text("name"), each.number("value"))
        for each in read_records(grid, argument, _COLUMNS)
    )
    return tuple(sorted(entries, key=lambda entry: entry.day))


@worksheet_function(
    Section.FUND_OF_FUNDS,
    Example(
        'RISK_PUBLISHED(record, "2024-12-31", "last")',
        0.02,
        cell=(2, 3),
        tables={"record": [list(_COLUMNS), ["2024-11-30", "var", None, 0.02]]},
    ),
)
def RISK_PUBLISHED(
    record: Annotated[tuple[_Entry, ...], table(_read_record)],
    as_of: Date,
    view: Literal["last", "restated", "forecasts", "keep"] = "last",
    returns: OneSeries | None = None,
    holdings: HoldingsTable | None = None,
    backtest: Cells | None = None,
    level: Level = 0.95,
) -> Table:
    """What earlier packs said, from a workbook's Record sheet, beside today's figures for the same dates.

    `last` has the `figure`, `name` and `value` of the latest pack before the as-of date, with each fund
    under its present name. `restated` has a row for each of the last 24 periods whose return is not what was
    published, the latest first: `period`, `first published`, `last published`, `now` and `change` (since the
    last). `forecasts` has a row per published VaR, the latest first: the `date` that it was for, `published`,
    `recalculated`, `return`, `exception` (against the published one) and `note`. `keep` has the `period` and
    `return` that the next update puts on record.

    Args:
        record: Columns as of, figure, name and value.
        as_of: The date of today's pack.
        view: Which table to give.
        returns: Today's headline returns. Every view but last needs them.
        holdings: For the present names of the funds.
        backtest: The table of FOF_BACKTEST, for the view forecasts.
    """
    earlier = [entry for entry in record if entry.day < as_of]
    if view == "last":
        return _last(earlier, holdings.earlier_names if holdings else {})
    if returns is None or returns.dates is None:
        raise InputError(f"The view {view} needs returns with their dates. Give those of FOF_OFFICIAL.")
    if view == "forecasts":
        return _forecasts(earlier, returns, backtest or [[]], level)
    rows = range(len(returns) - 1, max(len(returns) - KEPT_PERIODS, 0) - 1, -1)
    if view == "keep":
        return [["period", "return"], *([returns.when(row), returns.vector[row]] for row in rows)]
    # A pack of today's date may have gone out before the latest figures came.
    own = [entry for entry in record if entry.day == as_of and entry.figure == "return"]
    return _restated([*earlier, *own], returns, rows)


def _period(returns: Panel, day: date) -> int:
    return int(returns.frequency.periods(np.array([day], dtype="datetime64[D]"))[0])


def _last(earlier: list[_Entry], present: dict[str, str]) -> Table:
    figures: dict[tuple[str, str], float] = {}
    for entry in (each for each in earlier if each.day == earlier[-1].day and each.figure != PAST_RETURN):
        name = present.get(fold(entry.name), entry.name)
        if entry.figure == "weight":
            figures["weight", name] = figures.get(("weight", name), 0) + entry.value
        else:
            # A limit on a renamed fund may stand under either name.
            for each in (entry.name, name) if entry.figure == "breach" else (entry.name,):
                figures[entry.figure, each] = max(entry.value, figures.get((entry.figure, each), -np.inf))
    return [["figure", "name", "value"], *([*key, value] for key, value in figures.items())]


def _restated(entries: list[_Entry], returns: Panel, rows: range) -> Table:
    names = {int(returns.periods[row]): returns.when(row) for row in rows}
    said: dict[str | None, list[float]] = {}
    for entry in entries:
        if entry.figure in ("return", PAST_RETURN):
            period = entry.name or names.get(_period(returns, entry.day))
            said.setdefault(period, []).append(entry.value)
    found: Table = [["period", "first published", "last published", "now", "change"]]
    for row in rows:
        now, published = returns.vector[row], said.get(returns.when(row), [])
        if published and max(abs(now - published[0]), abs(now - published[-1])) >= _LEAST_CHANGE:
            change = now - published[-1]
            shown = change if abs(change) >= _LEAST_CHANGE else None
            found.append([returns.when(row), published[0], published[-1], now, shown])
    return found


def _forecasts(earlier: list[_Entry], returns: Panel, backtest: Grid, level: float) -> Table:
    header, *rows = backtest
    tested = {
        _period(returns, parse_dates([row[0]], "backtest")[0]): dict(zip(header, row, strict=True))
        for row in rows
        if row[0] is not None
    }
    levels = {entry.day: entry.value for entry in earlier if entry.figure == "level"}
    found: Table = [["date", "published", "recalculated", "return", "exception", "note"]]
    for entry in reversed([each for each in earlier if each.figure == "var"]):
        made_in = _period(returns, entry.day)
        row = int(np.searchsorted(returns.periods, made_in, "right"))
        if row == len(returns) or made_in < returns.periods[0] - 1:
            continue
        today = tested.get(int(returns.periods[row]), {})
        earned, then = today.get("return"), levels.get(entry.day, level)
        exception = ("yes" if earned < -entry.value else "no") if isinstance(earned, float) else None
        notes = [f"It was published at {100 * then:g}% confidence."] * (abs(then - level) > 1e-9)
        notes += ["The backtest does not count this period."] * (exception is None)
        found.append(
            [returns.labels()[row], entry.value, today.get("var"), earned, exception, " ".join(notes)]
        )
    return found
