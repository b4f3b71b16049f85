"""The names in the package's annotations, and functions whose annotations resolve among them."""

import inspect
from collections.abc import Callable, Mapping, Sequence
from datetime import date
from os import PathLike
from typing import TYPE_CHECKING, Any, TypeAlias
from typing import Literal as Literal

import pandas as pd
from numpy.typing import NDArray

if TYPE_CHECKING:
    Series: TypeAlias = pd.Series[Any]
else:
    Series = pd.Series
DataFrame: TypeAlias = pd.DataFrame

Column: TypeAlias = Series | Sequence[float | None]
"""One series."""
Data: TypeAlias = DataFrame | Series | NDArray[Any] | Sequence[Any] | Mapping[Any, Any]
"""Series, or a table such as holdings or limits."""
Day: TypeAlias = date | str | pd.Period
File: TypeAlias = str | PathLike[str]


def with_signature(
    body: Callable[[dict[str, Any]], object], name: str, signature: inspect.Signature, words: str
) -> Callable[..., Any]:
    """A function that hands ``body`` the arguments that it was given, by name. ``words`` are its help."""

    def function(*args: object, **kwargs: object) -> object:
        try:
            given = signature.bind(*args, **kwargs).arguments
        except TypeError as error:
            raise TypeError(f"{name}(): {error}") from None
        return body(given)

    function.__name__, function.__qualname__ = name.rpartition(".")[2], name
    function.__module__, function.__doc__ = "fofrisk", words
    function.__annotations__ = {
        **{p.name: p.annotation for p in signature.parameters.values() if p.annotation is not p.empty},
        "return": signature.return_annotation,
    }
    vars(function)["__signature__"] = signature
    return function
