"""Read Markov-switching models: their parameters, or the moments that they are to match."""

import math

import numpy as np

from analytics.distributions.markov_switching.model import PARAMETER_NAMES, MarkovSwitching
from analytics.distributions.markov_switching.moment_matching import MomentMethod
from analytics.distributions.moments import MOMENT_NAMES, Moments
from analytics.errors import InputError, NumberError
from analytics.series.panel import Panel
from udfs.cells.grid import Grid
from udfs.cells.statistics import read_statistics

_UNMATCHED = {"leverage": "autocorrelation 2", "lag2": "leverage"}
_LARGEST = 1e50


def read_regime_parameters(grid: Grid, argument: str) -> Panel:
    """A row per parameter and a column per model. A parameter that a failed fit lacks is NaN."""
    wanted = f"Give an MSM_FIT table with its labels, or the seven numbers {', '.join(PARAMETER_NAMES)}."
    return read_statistics(grid, argument, PARAMETER_NAMES, wanted)


def as_model(parameters: Panel) -> MarkovSwitching:
    """The model in a panel of one column."""
    values = parameters.single().vector
    if np.isnan(values).any():
        raise InputError(
            f"The {PARAMETER_NAMES[np.isnan(values).argmax()]} of {parameters.source.argument} is blank or "
            "an error. If it comes from MSM_FIT, see that table's note."
        )
    return MarkovSwitching(*values.tolist())


def read_moments(grid: Grid, argument: str) -> Panel:
    """A row per moment and a column per series."""
    wanted = "Give the eight rows of MSM_MOMENTS or RETURN_FACTS, from mean to leverage."
    return read_statistics(grid, argument, MOMENT_NAMES, wanted, tuple(_UNMATCHED.values()))


def as_moments(column: Panel, method: MomentMethod) -> Moments[float]:
    """Those in a panel of one column. The one that the method does not match may be missing."""
    given = dict(zip(MOMENT_NAMES, column.vector.tolist(), strict=True)) | {_UNMATCHED[method]: 0.0}
    for name, value in given.items():
        if math.isnan(value):
            raise InputError(f"The {name} of {column.source.argument} is blank or an error. Type it in.")
        if abs(value) >= (1 if name in MOMENT_NAMES[4:] else _LARGEST):
            cure = "It is a correlation, between -1 and 1." if name in MOMENT_NAMES[4:] else "Check it."
            raise NumberError(f"The {name} is {value:.6g}. {cure}")
    return Moments(*given.values())
