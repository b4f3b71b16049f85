"""Add a family of flags to a command, which gets them as one value."""

import functools
import inspect
from collections.abc import Callable, Sequence
from typing import Any


def with_flags(
    command: Callable[..., None],
    parameter: str,
    flags: Sequence[inspect.Parameter],
    gather: Callable[[dict[str, Any]], object],
) -> Callable[..., None]:
    """The command with ``flags`` in the place of one parameter, whose value ``gather`` makes from theirs."""

    @functools.wraps(command)
    def run(*arguments: Any, **given: Any) -> None:
        values = {flag.name: given.pop(flag.name, flag.default) for flag in flags}
        command(*arguments, **{parameter: gather(values), **given})

    own = [each for each in inspect.signature(command).parameters.values() if each.name != parameter]
    run.__signature__ = inspect.Signature([*own, *flags])  # type: ignore[attr-defined]
    run.__annotations__ = {each.name: each.annotation for each in (*own, *flags)}
    return run
