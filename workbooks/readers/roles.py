"""Settle which columns are series, and tell the funds from a benchmark, a cash rate and the portfolio."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Literal, TypeAlias

import numpy as np

from analytics.errors import InputError, listed
from analytics.factors.cash import is_interest_rate, is_quiet
from analytics.factors.kinds import says_cash
from analytics.series.panel import Panel
from udfs.cells.grid import fold
from workbooks.readers.fields import Fields, find_fields
from workbooks.readers.headings import field_of, is_generic, says_benchmark, says_index, says_own_record
from workbooks.readers.identities import reinvested
from workbooks.readers.options import ReadOptions
from workbooks.readers.table import RawTable
from workbooks.readers.values import Values, read_values

Role: TypeAlias = Literal["fund", "benchmark", "risk-free rate", "portfolio"]
_ROLE_WORDS = {
    "benchmark": "a benchmark",
    "risk-free rate": "the risk-free rate",
    "portfolio": "the fund of funds' own record",
}
_MOST_NAMED = 12


def series_of(table: RawTable, options: ReadOptions) -> tuple[Values, list[str]]:
    """The values of the columns that are series, with distributions reinvested, and notes on the others."""
    names = [each.name for each in table.series]
    skipped = options.named("skip-columns", names, table.others, table.sheet.name)
    chosen = options.named("columns", names, table.others, table.sheet.name)
    wanted = chosen | {
        place for place, name in enumerate(names) if chosen and fold(name) in map(fold, options.also)
    }
    # Distributions still count for a price that is chosen.
    kept = [
        p for p in range(len(names)) if p not in skipped and (not chosen or p in wanted or _may_pay(names[p]))
    ]
    if not kept:
        raise InputError(
            f"{options.flag('skip-columns')} leaves no series in {table.sheet.name}. Skip fewer."
        )
    values, kept, unread = _values(table, kept, options)
    fields = find_fields(values)
    if wanted:
        fields = _only(fields, {place for place, column in enumerate(kept) if column in wanted}, len(kept))
    _ask(fields, values.panel, options)
    described = {
        **unread,
        **{values.panel.names[column]: role for column, role in sorted(fields.roles.items()) if role},
    }
    notes = [_describe(described)] * bool(described)
    if left := [
        name for place, name in enumerate(names) if place in skipped or (chosen and place not in kept)
    ]:
        notes.append(f"Left out as asked: {listed(left, _MOST_NAMED)}.")
    numbers = values.panel.values.copy()
    for column, price in fields.payouts.items():
        if column in values.faults:
            raise InputError(values.faults[column])
        if np.nansum(numbers[:, column]):
            numbers[:, price] = reinvested(numbers[:, price], values.panel.values[:, column])
            notes.append(f"{listed([values.panel.names[price]])} has its distributions reinvested.")
    series = [column for column in range(len(kept)) if column not in fields.roles]
    return replace(values, panel=values.panel.with_values(numbers)).only(series), notes


def _may_pay(name: str) -> bool:
    return field_of(name) == "distribution"


def _values(
    table: RawTable, kept: list[int], options: ReadOptions
) -> tuple[Values, list[int], dict[str, str]]:
    """The numbers of some columns; without those headed as amounts, if their thousands would cast a doubt."""

    def read(columns: list[int]) -> Values:
        return read_values(replace(table, series=[table.series[column] for column in columns]), options)

    try:
        return read(kept), kept, {}
    except InputError:
        amounts = {
            c: word for c in kept if (word := field_of(table.series[c].name)) in ("volume", "units", "assets")
        }
        if options.columns or not 0 < len(amounts) < len(kept):
            raise
    rest = [column for column in kept if column not in amounts]
    return read(rest), rest, {table.series[column].name: word for column, word in amounts.items()}


def _only(fields: Fields, wanted: set[int], count: int) -> Fields:
    """The user's choice in the place of what was found."""
    roles = {column: fields.roles.get(column, "") for column in range(count) if column not in wanted}
    return Fields(roles, {c: price for c, price in fields.payouts.items() if c in roles and price in wanted})


def _ask(fields: Fields, panel: Panel, options: ReadOptions) -> None:
    for columns, doubt in fields.doubts.items():
        flag = options.flag("columns" if len(columns) > 1 else "skip-columns")
        cure = "Name the series" if len(columns) > 1 else "Give each price a file of its own, or leave it out"
        raise InputError(
            f'In {panel.source.argument}, {doubt}. {cure}, as in {flag} "{panel.names[columns[0]]}".'
        )


def _describe(fields: dict[str, str]) -> str:
    parts = [f"{listed([name])} ({role})" for name, role in fields.items()]
    more = f" and {len(parts) - _MOST_NAMED:,} more" * (len(parts) > _MOST_NAMED)
    return f"Left out as no series: {', '.join(parts[:_MOST_NAMED])}{more}."


def roles_of(returns: Panel, funds: Sequence[str] = ()) -> tuple[Role, ...]:
    """The role of each series of returns. Those named as ``funds`` are funds, and one series always is.

    A rate without such a heading must be the only one of its kind, since some credit funds are as smooth.
    """
    names, chosen = returns.names, set(map(fold, funds))
    records = [column[~np.isnan(column)] for column in returns.values.T]
    smooth = [is_interest_rate(record, returns.periods_per_year) for record in records]
    indices = list(map(says_index, names))
    # Beside funds that bear their names, a column headed only NAV is that of whoever keeps the file.
    unnamed = [name for name in names if is_generic(name)]
    own = unnamed if len(unnamed) == 1 and len(names) > 2 and "nav" in fold(unnamed[0]) else []
    roles: list[Role] = []
    for name, record, rate, index in zip(names, records, smooth, indices, strict=True):
        if fold(name) in chosen:
            roles.append("fund")
        elif name in own or says_own_record(name):
            roles.append("portfolio")
        elif (says_cash(name) and is_quiet(record, returns.periods_per_year)) or (rate and sum(smooth) == 1):
            roles.append("risk-free rate")
        else:
            roles.append(
                "benchmark" if says_benchmark(name) or (index and 2 * sum(indices) <= len(names)) else "fund"
            )
    if "fund" not in roles:
        others = [place for place, role in enumerate(roles) if role == "benchmark"] or range(len(roles))
        roles = ["fund" if place in others else role for place, role in enumerate(roles)]
    return tuple(roles)


def role_notes(names: Sequence[str], roles: Sequence[Role]) -> list[str]:
    """A sentence for each role other than fund."""
    notes = []
    for role, words in _ROLE_WORDS.items():
        if own := [name for name, each in zip(names, roles, strict=True) if each == role]:
            notes.append(f"Taken as {words}, not as a fund: {listed(own, 6)}.")
    return notes
