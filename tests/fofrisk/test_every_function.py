"""Every Python function gives what its formula gives."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import fofrisk
from tests.fofrisk.comparing import assert_as_the_formula, frame_of, is_dated, table_of
from udfs import REGISTRY
from udfs.failures import clear_failures
from workbooks.examples import example_arguments

# Each is a label that a result, or the reader of ranges, has a use of its own for.
NAMES = ("Sim Distressed", "note", "date", "total", "period", "1001", "2.5", "2020")
# The examples' window for comparing models, which must shrink with the history.
LONG_WINDOW = 180
VIEWS = ("view", "by", "notes", "periods", "measure", "basis", "edges")


def varied(cells, name, periods, scale):
    """An example's range, shorter and calmer and with one fund under another name."""
    if cells == LONG_WINDOW:
        return periods - 12
    if not isinstance(cells, list):
        return name if isinstance(cells, str) and cells.casefold() == NAMES[0].casefold() else cells
    if is_dated(cells):
        rows = cells[1:][-periods:]
        cells = [cells[0], *([day, *(cell and cell * scale for cell in row)] for day, *row in rows)]
    return [[name if cell == NAMES[0] else cell for cell in row] for row in cells]


def in_pandas(cells):
    if is_dated(cells):
        frame = frame_of(cells)
        return frame.iloc[:, 0] if frame.shape[1] == 1 else frame
    if isinstance(cells, list) and cells[0][0] in ("fund", "name", "factor", "scenario"):
        return table_of(cells).set_index(cells[0][0])
    return cells


@pytest.mark.slow
@pytest.mark.parametrize("formula", list(REGISTRY))
@settings(max_examples=3)
@given(data=st.data(), name=st.sampled_from(NAMES), periods=st.integers(110, 130), scale=st.floats(0.8, 1))
def test_a_function_is_its_formula(formula, data, name, periods, scale):
    function = REGISTRY[formula]
    arguments = [varied(each, name, periods, scale) for each in example_arguments(function.example)]
    views = {
        each.name: data.draw(st.sampled_from(each.choices))
        for each in function.parameters[len(arguments) :]
        if each.choices and each.name in VIEWS
    }
    if name == "total" and any(
        isinstance(each, list) and "fund" in each[0] and name in (row[each[0].index("fund")] for row in each)
        for each in arguments
    ):
        # A formula reads a row of that name as a sum, and Python refuses such a holding.
        arguments = [varied(each, "Totality", periods, scale) for each in example_arguments(function.example)]
    clear_failures()
    try:
        cells = function(*arguments, **views)
    except fofrisk.RiskError as refusal:
        assert name != NAMES[0], refusal
        with pytest.raises(type(refusal)):
            getattr(fofrisk, formula.lower())(*map(in_pandas, arguments), **views)
        return
    result = getattr(fofrisk, formula.lower())(*map(in_pandas, arguments), **views)
    if formula == "RISK_PAD":
        result = result.iloc[:8, :2]
        cells = [row[:3] for row in cells[:9]]
    assert_as_the_formula(result, cells)
