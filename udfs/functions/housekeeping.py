"""Functions about fofrisk itself: its version and why a formula failed."""

from udfs.arguments import Cells, Forwarded, Text
from udfs.cells.grid import find_name
from udfs.failures import ErrorCell, latest_failures
from udfs.registry import REGISTRY, Example, Section, worksheet_function
from udfs.results import Table
from udfs.version import __version__


@worksheet_function(Section.HOUSEKEEPING, Example("RISK_VERSION()", __version__))
def RISK_VERSION() -> str:
    """The version of fofrisk that answers the formulas."""
    return __version__


@worksheet_function(Section.HOUSEKEEPING, Example("RISK_ERRORS()", "reason", cell=(1, 2)), cached=False)
def RISK_ERRORS(trigger: Cells | None = None) -> Table:
    """The latest failures of fofrisk formulas, newest first, each with its function and reason.

    Up to 20 rows of `function`, `reason` and `error`, the last being the error value's name.

    Args:
        trigger: Any cells. The list is refreshed when they are recalculated.
    """
    rows: Table = [[each.function, each.reason, each.error.strip("#!")] for each in latest_failures()]
    return [["function", "reason", "error"], *rows]


@worksheet_function(
    Section.HOUSEKEEPING,
    Example(
        'RISK_REASON("GH_VAR", fund, 95)',
        "level is 95. It is the confidence, from 0.5 to below 1: try 0.95.",
    ),
    cached=False,
)
def RISK_REASON(
    function_name: Text,
    arg1: Forwarded | None = None,
    arg2: Forwarded | None = None,
    arg3: Forwarded | None = None,
    arg4: Forwarded | None = None,
    arg5: Forwarded | None = None,
    arg6: Forwarded | None = None,
    arg7: Forwarded | None = None,
    arg8: Forwarded | None = None,
    arg9: Forwarded | None = None,
    arg10: Forwarded | None = None,
    arg11: Forwarded | None = None,
    arg12: Forwarded | None = None,
    arg13: Forwarded | None = None,
    arg14: Forwarded | None = None,
) -> str:
    """Why a fofrisk function fails on the given arguments, or empty text if it does not.

    Put it beside a formula wrapped in IFERROR, as the templates do, to show a reason in place of errors.
    When only some series fail, it gives the first one's reason and counts the others.

    Args:
        function_name: The function, as text, such as "GH_VAR".
    """
    names = list(REGISTRY)
    function = REGISTRY[names[find_name(function_name, names, "the fofrisk functions")]]
    arguments = [arg1, arg2, arg3, arg4, arg5, arg6, arg7, arg8, arg9, arg10, arg11, arg12, arg13, arg14]
    while arguments and arguments[-1] is None:
        arguments.pop()
    try:
        _, errors = function.evaluate(*arguments)
    except Exception as error:  # noqa: BLE001 - a fault of ours is a reason too
        return ErrorCell.of(error).reason
    if len(errors) > 1:
        return f"{errors[0].reason} ({len(errors) - 1} more like this.)"
    return errors[0].reason if errors else ""
