"""Every registered function as an xlwings UDF of the same name. Importing this needs pywin32."""

import inspect
from collections.abc import Callable
from typing import Any

from xlwings.udfs import xlarg, xlfunc

from udfs import REGISTRY
from udfs.registry import WorksheetFunction
from xl_addin.excel.cells import answer
from xl_addin.excel.warming import in_turn


def _as_udf(function: WorksheetFunction) -> Callable[..., object]:
    count = len(function.parameters)

    def udf(*arguments: Any) -> object:
        return in_turn(lambda: answer(function, arguments[:count], *arguments[count:]))

    names = [*(parameter.name for parameter in function.parameters), "place"]
    kind = inspect.Parameter.POSITIONAL_OR_KEYWORD
    signature = inspect.Signature([inspect.Parameter(name, kind, default=None) for name in names])
    udf.__signature__ = signature  # type: ignore[attr-defined]
    # xlwings would take type hints for converters.
    udf.__name__, udf.__doc__, udf.__annotations__ = function.name, function.summary, {}
    xlfunc(udf, category="fofrisk")
    for parameter in function.parameters:
        # Without these a row, a column and a block differ in shape, and an error cell reads as blank.
        xlarg(parameter.name, ndim=2, err_to_str=True, doc=parameter.help)(udf)
    xlarg("place", ndim=2, vba="FofriskPlace()")(udf)
    return udf


globals().update({name: _as_udf(function) for name, function in REGISTRY.items()})
