"""Functions whose parameters have had other names."""

import functools
import inspect
from collections.abc import Callable
from typing import Any


def with_old_names(function: Callable[..., Any], **old_names: str) -> Callable[..., Any]:
    """The function as it was released. Each keyword is a parameter of today, and its value the old name."""
    today = inspect.signature(function)
    then = today.replace(
        parameters=[each.replace(name=old_names.get(name, name)) for name, each in today.parameters.items()]
    )

    @functools.wraps(function)
    def released(*args: Any, **kwargs: Any) -> Any:
        given = then.bind(*args, **kwargs)
        return function(*given.args, **given.kwargs)

    vars(released)["__signature__"] = then
    return released
