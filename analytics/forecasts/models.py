"""The forecast models by name, for the next period and through history."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Literal, TypeAlias, cast, get_args

import numpy as np

from analytics.arrays import FloatArray, as_sample, is_constant, require_observations
from analytics.distributions.normal import Normal
from analytics.errors import InputError, NumberError, TooLittleData
from analytics.forecasts.auto import auto_forecasts
from analytics.forecasts.auto_index import index_forecasts
from analytics.forecasts.factor_models import Covariance, factor_forecasts
from analytics.forecasts.forecast import Forecast
from analytics.forecasts.own_history import (
    ewma_forecasts,
    garch_forecasts,
    markov_forecasts,
    sample_forecasts,
)
from analytics.forecasts.student_errors import window_degrees, with_student_errors
from analytics.risk.methods import FITS
from analytics.windows import window_batches

Model: TypeAlias = Literal[
    "historical", "normal", "cornish-fisher", "gh", "msm", "auto",
    "h-ewma-n", "h-ewma-t", "h-garch-n", "h-garch-t",
    "f-ma-n", "f-ma-t", "f-ewma-n", "f-ewma-t", "f-bekk-n", "f-bekk-t", "auto-index",
]  # fmt: skip
MODELS: tuple[Model, ...] = get_args(Model)
ORDER_FREE = frozenset({"historical", "normal", "cornish-fisher", "gh"})

DEFAULT_WINDOW = 72
# A year of months for any forecast, and two for the models that fit dynamics.
MIN_WINDOW, MIN_FITTED_WINDOW = 12, 24
MAX_FORECASTS = 20_000
# Forecasts times window. Beyond these a formula would take minutes.
MAX_WORK, MAX_BEKK_WORK = 10_000_000, 500_000

# A GARCH search holds several starts for each window.
_GARCH_COST = 4
_FITTED = frozenset({"msm", "h-garch-n", "h-garch-t"})
_OWN_HISTORY: dict[Model, Callable[[FloatArray], list[Forecast]]] = {
    "historical": partial(sample_forecasts, FITS["historical"]),
    "normal": partial(sample_forecasts, FITS["normal"]),
    "cornish-fisher": partial(sample_forecasts, FITS["cornish-fisher"]),
    "gh": partial(sample_forecasts, FITS["gh"]),
    "msm": markov_forecasts,
    "auto-index": index_forecasts,
    "h-ewma-n": ewma_forecasts,
    "h-garch-n": partial(garch_forecasts, False),
    "h-garch-t": partial(garch_forecasts, True),
}
_COVARIANCES: dict[Model, Covariance] = {"f-ma-n": "ma", "f-ewma-n": "ewma", "f-bekk-n": "bekk"}


@dataclass(frozen=True)
class FactorHistory:
    """A column per factor, ending in the same period as the fund. NaN before they start or after they end."""

    values: FloatArray
    names: tuple[str, ...]


def needs_factors(model: Model) -> bool:
    """Whether the model forecasts through the fund's style."""
    return model.startswith("f-")


def normal_twin(model: Model) -> Model | None:
    """The model of which this one only changes the tails. GARCH has none: t errors change its whole fit."""
    return cast(Model, model[:-1] + "n") if model.endswith("-t") and model not in _OWN_HISTORY else None


def next_forecast(
    returns: FloatArray,
    model: Model = "auto",
    window: int = DEFAULT_WINDOW,
    factors: FactorHistory | None = None,
    periods_per_year: float = 12,
) -> Forecast:
    """The forecast from the last ``window`` returns, or from all if there are fewer.

    The factors' covariance comes from their own last ``window`` periods, however young the fund is.
    They have no missing value.
    """
    sample = as_sample(returns[-window:], 0, f"the {model} forecast")
    _require_window(model, len(sample))
    if not needs_factors(model):
        forecast = _from_own_history(normal_twin(model) or model, sample[None], periods_per_year)[0]
    else:
        factors = _required(factors)
        recent = factors.values[-window:]
        if len(recent) < MIN_WINDOW:
            raise TooLittleData(
                f"The factors cover only the fund's last {len(recent)} periods, and {model} needs at least "
                f"{MIN_WINDOW}. Extend the factors, or use auto."
            )
        sample = sample[-len(recent) :]
        covariance = _COVARIANCES[normal_twin(model) or model]
        forecast = factor_forecasts(covariance, sample[None], recent.T[None].copy(), factors.names)[0]
    if normal_twin(model):
        return with_student_errors([forecast], window_degrees(sample, len(sample)))[0] or forecast
    return forecast


def rolling_forecasts(
    returns: FloatArray,
    model: Model,
    window: int,
    factors: FactorHistory | None = None,
    periods_per_year: float = 12,
) -> list[Forecast | None]:
    """A forecast of each return after the first ``window``, from the ``window`` periods before it.

    It is ``None`` where the factors do not cover those periods. For a model that has a normal twin, run the
    twin and apply ``with_student_errors``: the two then share one fit.
    """
    require_rolling(len(returns), model, window)
    past = as_sample(returns[:-1], window, "a rolling forecast")
    if not needs_factors(model):
        batches = window_batches(past, window, _GARCH_COST if "garch" in model else 1)
        return [each for batch in batches for each in _from_own_history(model, batch, periods_per_year)]
    factors = _required(factors)
    values = factors.values[-len(returns) : -1]
    covered = np.flatnonzero(np.isfinite(values).all(axis=1))
    if len(covered) < window:
        raise TooLittleData(
            f"window is {window}, and the factors cover only {len(covered)} of the fund's periods before its "
            "last. Shorten the window or extend the factors."
        )
    joined = as_sample(np.column_stack([values, past])[covered[0] : covered[-1] + 1], window, model)
    forecasts: list[Forecast | None] = [None] * int(covered[0])
    for batch in window_batches(joined, window):
        forecasts += factor_forecasts(_COVARIANCES[model], batch[:, -1], batch[:, :-1], factors.names)
    return forecasts + [None] * (len(past) - 1 - int(covered[-1]))


def window_forecasts(
    windows: FloatArray, model: Model, factors: FactorHistory | None = None, periods_per_year: float = 12
) -> list[Forecast]:
    """A forecast from each row of returns. The factors are by window, factor and period.

    For a model that has a normal twin, run the twin, as with ``rolling_forecasts``.
    """
    _require_window(model, windows.shape[1])
    if not needs_factors(model):
        return _from_own_history(model, windows, periods_per_year)
    factors = _required(factors)
    return factor_forecasts(_COVARIANCES[model], windows, factors.values, factors.names)


def require_rolling(periods: int, model: Model, window: int) -> None:
    """Refuse a history that leaves nothing to forecast, or too much."""
    if periods <= window:
        cure = (
            f"Use a window of {MIN_WINDOW} to {periods - 1}" if periods > MIN_WINDOW else "Give more history"
        )
        raise TooLittleData(
            f"window is {window} and the history has {periods} periods, so none is left to forecast. {cure}."
        )
    _require_window(model, window)
    count, limit = periods - window, MAX_BEKK_WORK if "bekk" in model else MAX_WORK
    if count > MAX_FORECASTS or count * window > limit:
        raise NumberError(
            f"This is {count:,} forecasts from windows of {window:,}. The limits are {MAX_FORECASTS:,} "
            f"forecasts, and {limit:,} in forecasts times window. Shorten the history or the window."
        )


def _require_window(model: Model, periods: int) -> None:
    if model in _FITTED and MIN_WINDOW <= periods < MIN_FITTED_WINDOW:
        raise TooLittleData(
            f"Too little data: {model} needs a window of at least {MIN_FITTED_WINDOW} periods and has "
            f"{periods}. Use auto or an f- model for a short record."
        )
    require_observations(
        periods, MIN_FITTED_WINDOW if model in _FITTED else MIN_WINDOW, f"the {model} forecast"
    )


def _required(factors: FactorHistory | None) -> FactorHistory:
    if factors is None:
        raise InputError("The f- models need factors. Give their range, or use auto or an h- model.")
    return factors


def _from_own_history(model: Model, windows: FloatArray, periods_per_year: float) -> list[Forecast]:
    """No model can be fitted to a constant window, whose forecast is that constant."""
    varied = np.array([not is_constant(window) for window in windows])
    fit = (
        partial(auto_forecasts, periods_per_year=periods_per_year) if model == "auto" else _OWN_HISTORY[model]
    )
    fitted = iter(fit(windows[varied]) if varied.any() else ())
    stale = "The returns do not vary, so no risk shows. Check for a stale series."
    return [
        next(fitted) if varies else Forecast(Normal(float(window[-1]), 0.0), stale)
        for window, varies in zip(windows, varied, strict=True)
    ]
