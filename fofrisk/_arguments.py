"""The arguments of a call as cells, with the labels that its result is to get back."""

import math
from collections.abc import Hashable, KeysView, Mapping, ValuesView
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from analytics.errors import InputError
from fofrisk._forms import LAID_OUT_AS_GIVEN, Takes, takes
from fofrisk._series_in import GivenSeries, on_one_index, series_in, text_of, with_periods
from fofrisk._tables_in import table_in
from udfs import REGISTRY
from udfs.cells.grid import fold, to_grid
from udfs.registry import WorksheetFunction


@dataclass(frozen=True)
class Arguments:
    """``cells`` are by argument. The rest is what the user's objects say beyond their cells."""

    cells: dict[str, Any]
    series: dict[str, GivenSeries] = field(default_factory=dict)
    like: Any = None
    """Of the arguments whose numbers each stand alone, the one whose labels the result takes."""

    @property
    def names(self) -> dict[str, Hashable]:
        """Every series' own label, by the text that a formula knows it by."""
        return {text: name for each in self.series.values() for text, name in each.names.items()}

    @property
    def index(self) -> Any:
        """The labels of the first undated series' rows, if there is one."""
        return next((each.index for each in self.series.values() if each.index is not None), None)


def arguments_in(
    function: WorksheetFunction, given: Mapping[str, Any], series: Mapping[str, GivenSeries] | None = None
) -> Arguments:
    """``series`` are those of a portfolio, which the arguments go with."""
    if function.name == "RISK_REASON":
        return _forwarded(given)
    given = {name: _listed(value) for name, value in given.items() if value is not None}
    forms = takes(function)
    if function.name == "RISK_PERIOD" and fold(str(given.get("what"))) == "holdings":
        dates = {name: _single(value, name) for name, value in given.items() if name != "data"}
        return Arguments({**dates, "data": table_in(given.get("data"), "holdings")})
    own = {
        name: series_in(value, name)
        for name, value in given.items()
        if forms[name] is Takes.SERIES or (forms[name] is Takes.NUMBER_OR_SERIES and not np.isscalar(value))
    }
    if function.name in LAID_OUT_AS_GIVEN and (first := function.parameters[0].name) in own:
        own[first] = with_periods(own[first])
    matched = on_one_index({**(series or {}), **own})
    funds = {text for each in matched.values() for text in each.names}
    cells = {
        name: matched[name].cells if name in own else cells_of(value, forms[name], name, funds)
        for name, value in given.items()
    }
    numbers = {name: value for name, value in given.items() if forms[name] is Takes.NUMBERS}
    return Arguments(cells, matched, _shared_labels(numbers))


def cells_of(value: Any, form: Takes, argument: str, funds: set[str]) -> Any:
    """An argument that is no series."""
    if form is Takes.ANYTHING:
        return value
    if form is Takes.NUMBERS:
        is_pandas = isinstance(value, pd.Series | pd.DataFrame)
        return to_grid(value.to_numpy(dtype=object, na_value=None) if is_pandas else value, argument)
    if form is Takes.NAMES:
        flat = isinstance(value, pd.Series) or (isinstance(value, list | tuple) and np.ndim(value[:1]) == 1)
        return [text_of(each) for each in value if not pd.isna(each)] if flat else value
    if form in (Takes.TABLE, Takes.BOUNDS) and not np.isscalar(value):
        return table_in(value, argument, funds)
    return _single(value, argument)


def _single(value: Any, argument: str) -> Any:
    """A formula takes a blank for its default, which a missing number in Python does not mean."""
    if isinstance(value, pd.Series | pd.DataFrame | np.ndarray) and value.size == 1:
        value = np.asarray(value, dtype=object).ravel()[0]
    if value is pd.NaT or value is pd.NA or (isinstance(value, float | np.floating) and math.isnan(value)):
        raise InputError(f"{argument} is {value}. Give a value, or leave it out for its default.")
    return value.end_time if isinstance(value, pd.Period) else value


def _listed(value: Any) -> Any:
    return list(value) if isinstance(value, pd.Index | range | KeysView | ValuesView) else value


def _shared_labels(numbers: Mapping[str, Any]) -> Any:
    """The numbers are matched by their places, so any labels that they have must agree."""
    labelled = {name: own for name, own in numbers.items() if isinstance(own, pd.Series | pd.DataFrame)}
    if not labelled:
        return next((own for own in numbers.values() if not np.isscalar(own)), None)
    lead = max(labelled, key=lambda name: labelled[name].size)
    for name, own in labelled.items():
        if own.size > 1 and not all(map(pd.Index.equals, own.axes, labelled[lead].axes)):
            raise InputError(f"{lead} and {name} have different labels. Give them the same, in one order.")
    return labelled[lead]


def _forwarded(given: Mapping[str, Any]) -> Arguments:
    """The arguments of RISK_REASON are those of the function that it names."""
    function = REGISTRY.get(str(given["function_name"]).strip().upper())
    if function is None or function.name == "RISK_REASON":
        return Arguments(dict(given))
    slots = {each.name: f"arg{number}" for number, each in enumerate(function.parameters, 1)}
    cells = arguments_in(function, {name: given.get(slot) for name, slot in slots.items()}).cells
    return Arguments({**given, **{slots[name]: value for name, value in cells.items()}})
