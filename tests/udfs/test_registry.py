import pickle
import weakref

import numpy as np
import pytest

import udfs
from analytics.errors import NumberError
from analytics.series.panel import Panel
from tests.support import column, monthly
from udfs.cache import CACHE, Cache, shared, shared_sealed
from udfs.failures import ErrorCell, clear_failures
from udfs.functions.tables import NO_ROOM

RETURNS = column([0.01 * (i % 7 - 3) for i in range(40)])
MIXED = monthly(old=[row[0] for row in RETURNS], young=[None] * 39 + [0.01])


@pytest.mark.parametrize("blank", [None, "", [[None]], " "])
def test_a_blank_optional_argument_means_its_default(blank):
    assert udfs.RISK_VAR(RETURNS, blank, blank) == udfs.RISK_VAR(RETURNS, 0.95, "historical")


def test_option_words_ignore_case_and_outer_spaces():
    assert udfs.RISK_VAR(RETURNS, method=" Normal ") == udfs.RISK_VAR(RETURNS, 0.95, "normal")
    assert udfs.RISK_VAR(RETURNS, 0.95, 0) == udfs.RISK_VAR(RETURNS)
    with pytest.raises(ValueError, match=r"'gauss'.*historical, normal"):
        udfs.RISK_VAR(RETURNS, 0.95, "gauss")


@pytest.mark.parametrize(("level", "hint"), [(0.05, "try 0.95"), (99, "try 0.99"), (1, "below 1")])
def test_a_wrong_level_gets_a_hint(level, hint):
    with pytest.raises(NumberError, match=hint):
        udfs.RISK_VAR(RETURNS, level)


@pytest.mark.parametrize(
    "arguments", [(), (None,), (RETURNS, [[0.9, 0.95]]), (RETURNS, True), (object(),), ([lambda: 1],)]
)
def test_malformed_calls_are_value_errors(arguments):
    with pytest.raises(ValueError, match=r"\w"):
        udfs.RISK_VAR(*arguments)


def test_one_failed_series_leaves_the_others_alone():
    [[old, young]] = udfs.GH_VAR(MIXED)
    assert old == udfs.GH_VAR(RETURNS)
    assert isinstance(young, ErrorCell)
    assert young == "#N/A"
    assert "'young'" in pickle.loads(pickle.dumps(young)).reason


def test_values_keep_their_positions_across_an_empty_column():
    value = udfs.RISK_VAR(RETURNS)
    assert udfs.RISK_VAR([[cell, None, cell] for [cell] in RETURNS]) == [[value, "", value]]


@pytest.mark.parametrize(
    ("arguments", "code"),
    [((RETURNS, 95), "#NUM!"), (([["a"], [0.1], ["b"]],), "#VALUE!"), ((RETURNS[:2],), "#N/A")],
)
def test_in_a_sheet_a_failure_is_an_error_value_with_its_reason(arguments, code):
    clear_failures()
    cell = udfs.GH_VAR.in_sheet(*arguments)
    assert cell == code
    assert udfs.RISK_ERRORS() == [["function", "reason", "error"], ["GH_VAR", cell.reason, code.strip("#!")]]
    assert udfs.RISK_REASON("gh_var", *arguments) == cell.reason


def test_the_reason_covers_single_series_and_is_empty_on_success():
    assert "'young'" in udfs.RISK_REASON("GH_VAR", MIXED)
    assert udfs.RISK_REASON("GH_VAR", RETURNS, 0.99) == ""


def test_padding_fills_and_never_cuts():
    assert udfs.RISK_PAD(2, 3, [["a", 1]]) == [["a", 1, ""], ["", "", ""]]
    assert udfs.RISK_PAD(1, 2, "") == [["", ""]]
    assert udfs.RISK_PAD(1, 2, [["a", 1], ["b", 2]]) == [[NO_ROOM, ""]]
    assert udfs.RISK_PAD(1, 2, [["a", 1], ["", ""]]) == [["a", 1]]


def test_the_cache_goes_by_content_and_cannot_be_spoilt():
    cells = [list(row) for row in RETURNS]
    udfs.GH_FIT(cells)[1][1] = "spoilt"
    assert udfs.GH_FIT(cells)[1][1] != "spoilt"
    before = udfs.RISK_VAR(cells, 0.99)
    cells[0][0] = -0.5
    assert udfs.RISK_VAR(cells, 0.99) > before


def test_a_shared_step_runs_once_for_equal_inputs():
    calls = []
    step = shared(lambda values: calls.append(values) or sum(values))
    CACHE.clear()
    assert [step([1, 2]), step([1, 2]), step([2, 2])] == [3, 3, 4]
    assert len(calls) == 2


def test_a_sealed_result_is_one_object_that_nobody_can_spoil():
    values = np.ones((4, 2))
    step = shared_sealed(lambda _: (Panel(values[1:], ("a", "b"), np.arange(3)),))
    CACHE.clear()
    [first], [again] = step(1), step(1)
    assert first is again
    values[:] = 2
    with pytest.raises(ValueError, match="read-only"):
        first.values[0] = 3
    assert again.values.tolist() == [[1, 1]] * 3


def test_a_sealed_argument_goes_by_its_content_too():
    calls = []
    step = shared(lambda values: calls.append(values) or values.sum())
    CACHE.clear()
    found = [step(values) for size in (2, 3) for values in (CACHE.sealed(np.ones(size)), np.ones(size))]
    assert (found, len(calls)) == ([2, 2, 3, 3], 2)


def test_sealed_arrays_count_towards_the_bound_and_are_let_go():
    cache = Cache(max_bytes=100_000)
    first = weakref.ref(cache.sealed(np.zeros(4000)))
    assert first() is not None
    for number in range(1, 5):
        cache.sealed(np.full(4000, number))
    assert 96_000 < cache.size <= 100_000
    assert first() is None


def test_the_cache_stays_within_its_bound_and_drops_the_least_used():
    cache = Cache(max_bytes=10_000)
    cache.get(b"used", lambda: "kept")
    for number in range(100):
        cache.get(bytes([number]), lambda: "x" * 1000)
        assert cache.get(b"used", lambda: "lost") == "kept"
        assert cache.size <= 10_000
    assert cache.get(bytes([0]), lambda: "again") == "again"
