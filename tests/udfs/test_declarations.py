"""What must hold for every registered function."""

from datetime import datetime

import pytest

from udfs import REGISTRY
from udfs.cache import CACHE
from udfs.declaration import parse_docstring
from udfs.failures import ErrorCell
from workbooks.examples import example_arguments

each_function = pytest.mark.parametrize("function", REGISTRY.values(), ids=REGISTRY)


@each_function
def test_the_example_gives_its_stated_value_in_plain_cells(function):
    example = function.example
    assert example.call.startswith(f"{function.name}(")
    result = function(*example_arguments(example))
    rows = result if isinstance(result, list) else [[result]]
    assert len({len(row) for row in rows}) == 1
    assert {type(cell) for row in rows for cell in row} <= {float, int, str, bool, datetime, ErrorCell}
    assert isinstance(result, list) == (example.cell is not None)
    value = result[example.cell[0] - 1][example.cell[1] - 1] if example.cell else result
    expected = example.gives
    assert value == (
        expected if isinstance(expected, str) else pytest.approx(expected, rel=example.tolerance)
    )


@each_function
def test_help_is_complete_and_fits_the_function_wizard(function):
    assert 0 < len(function.summary) <= 255
    described = parse_docstring(function.declaration).arguments
    assert set(described) <= {parameter.name for parameter in function.parameters}
    for parameter in function.parameters:
        assert parameter.name in described or parameter.kind.help, parameter.name
        assert len(parameter.help) <= 255, parameter.name


@pytest.mark.slow
@each_function
def test_the_same_inputs_give_the_same_cells(function):
    arguments = example_arguments(function.example)
    first = function(*arguments)
    CACHE.clear()
    assert function(*arguments) == first


@each_function
def test_risk_reason_has_room_for_every_argument(function):
    assert function.name == "RISK_REASON" or len(function.parameters) < len(
        REGISTRY["RISK_REASON"].parameters
    )
