"""The rules that every formula keeps, tried on each function's example with its ranges changed."""

import ast
import contextlib
from datetime import datetime

import pytest

from analytics.errors import RiskError
from udfs import REGISTRY
from udfs.cells.dates import to_serial
from udfs.cells.grid import transpose
from workbooks.examples import example_ranges, example_terms

RETURNS = {"fund", "funds", "mature", "factors", "benchmark", "faulty"}
SERIES = RETURNS | {"prices", "forecast_var", "forecast_pit"}
# These pass cells on, or report what is wrong with them.
UNGUARDED = {"DATA_CHANGES", "RISK_REASON", "RISK_SELECT", "RISK_PERIOD", "DATA_CHECK"}
RANGES = example_ranges()
MONTHS = [row[0] for row in RANGES["funds"][1:]]


def arguments_of(function):
    ranges = {**RANGES, **function.example.tables}
    return [
        ranges[term.id] if isinstance(term, ast.Name) else term for term in example_terms(function.example)
    ]


def places(function, names=SERIES):
    terms = example_terms(function.example)
    return [i for i, term in enumerate(terms) if isinstance(term, ast.Name) and term.id in names]


def each_function(test):
    chosen = {name: f for name, f in REGISTRY.items() if test(f) and name != "RISK_REASON"}
    return pytest.mark.parametrize("function", chosen.values(), ids=chosen)


def call(function, change, where, **more):
    arguments = arguments_of(function)
    return function(*(change(cells) if i in where else cells for i, cells in enumerate(arguments)), **more)


def figures(result):
    """The numbers in any order, since some results are laid out as their input is."""
    rows = result if isinstance(result, list) else [[result]]
    return sorted(cell for row in rows for cell in row if type(cell) is float)


def newest_first(cells):
    return [cells[0], *cells[:0:-1]]


def on_the_funds_months(cells):
    rows = {row[0]: row for row in cells[1:]}
    return [cells[0], *(rows.get(month, [month] + [None] * (len(cells[0]) - 1)) for month in MONTHS)]


def with_cell(cell):
    return lambda cells: [*cells[:-9], [cells[-9][0], cell, *cells[-9][2:]], *cells[-8:]]


def with_values(change):
    return lambda cells: [[change(c) if type(c) is float else c for c in row] for row in cells]


@pytest.mark.slow
@each_function(places)
def test_serial_dates_newest_first_across_in_an_oversized_range_change_nothing(function):
    def untidy(cells):
        rows = [[to_serial(c) if isinstance(c, datetime) else c for c in row] for row in newest_first(cells)]
        return transpose([*([*row, ""] for row in rows), *[[""] * (len(rows[0]) + 1)] * 3])

    assert figures(call(function, untidy, places(function))) == figures(call(function, untidy, []))


@each_function(lambda f: len(places(f)) > 1 and f.name != "STRESS_REPLAY")
def test_an_undated_range_follows_the_rows_of_a_newest_first_one(function):
    arguments = arguments_of(function)
    for i in places(function):
        arguments[i] = newest_first(on_the_funds_months(arguments[i]))
    dated = function(*arguments)
    for i in places(function)[1:]:
        arguments[i] = [row[1:] for row in arguments[i]]
    assert figures(function(*arguments)) == pytest.approx(figures(dated))


@each_function(lambda f: "risk_free" in f.__signature__.parameters)
def test_so_does_an_undated_risk_free_range(function):
    arguments = dict(zip(function.__signature__.parameters, arguments_of(function), strict=False))
    first = next(iter(arguments))
    arguments[first] = newest_first(arguments[first])
    rates = newest_first(on_the_funds_months([row[:2] for row in RANGES["factors"]]))
    dated, undated = (function(**arguments | {"risk_free": r}) for r in (rates, [row[1:] for row in rates]))
    assert undated == dated


@each_function(lambda f: places(f, RETURNS) and f.name not in UNGUARDED)
def test_percent_points_and_prices_are_refused(function):
    for place in places(function, RETURNS):
        for change in (lambda value: 100 * value, lambda value: 100 + value):
            with pytest.raises(RiskError, match="TO_RETURNS"):
                call(function, with_values(change), [place])


@each_function(places)
def test_stray_cells_and_repeated_dates_are_refused(function):
    spoilers = {"#DIV/0!": with_cell("#DIV/0!"), "column 2": with_cell("x"), "repeated": lambda c: c + c[-1:]}
    for place in places(function):
        for words, spoil in spoilers.items():
            with pytest.raises(RiskError, match=words):
                call(function, spoil, [place])


@each_function(lambda f: "level" in f.__signature__.parameters)
def test_a_level_as_a_tail_or_a_percentage_gets_a_hint(function):
    arguments = dict(zip(function.__signature__.parameters, arguments_of(function), strict=False))
    for level in (0.05, 95):
        with pytest.raises(RiskError, match=r"try 0\.95"):
            function(**arguments | {"level": level})


@each_function(places)
def test_degenerate_series_get_a_result_or_a_reason(function):
    for change in (lambda cells: [cells[0], *cells[-2:]], with_values(lambda _: 0.0)):
        with contextlib.suppress(RiskError):
            assert call(function, change, places(function)[:1]) is not None
