"""Judge several models' forecasts on the same periods."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from analytics.arrays import FloatArray, require_observations, require_variation
from analytics.backtests.berkowitz import MIN_OBSERVATIONS, Berkowitz, tail_test
from analytics.backtests.confidence_set import confidence_set_p
from analytics.backtests.coverage import Christoffersen, Kupiec, christoffersen_test, kupiec_on_hits
from analytics.backtests.diebold_mariano import DieboldMariano, diebold_mariano
from analytics.backtests.du_escanciano import ShortfallTest, shortfall_test
from analytics.backtests.exceptions import counted, exceptions_of
from analytics.backtests.losses import VARIANCE_LOSSES, quantile_loss, variance_losses
from analytics.forecasts.forecast import Forecast, var_and_pit
from analytics.forecasts.models import Model

Runs = Mapping[Model, Sequence[Forecast | None]]


@dataclass(frozen=True)
class VarVerdict:
    """One model's backtests. ``relative_loss`` is its mean quantile loss over the first model's."""

    kupiec: Kupiec
    christoffersen: Christoffersen
    berkowitz: Berkowitz
    shortfall: ShortfallTest
    quantile_loss: float
    relative_loss: float
    confidence_set_p: float
    fallbacks: int


@dataclass(frozen=True)
class VolatilityVerdict:
    """One model's mean losses, and for each its test against the best or a benchmark, which has none."""

    losses: dict[str, float]
    against_best: dict[str, DieboldMariano]
    observations: int
    fallbacks: int


def compare_var(runs: Runs, returns: FloatArray, level: float) -> dict[Model, VarVerdict]:
    """The verdicts on the periods that count and that every model forecast."""
    shared = _judged(returns, [[each is not None for each in run] for run in runs.values()])
    tracks = [var_and_pit(run, shared, level) for run in runs.values()]
    losses = np.column_stack([counted(quantile_loss(shared, var, level)) for var, _ in tracks])
    means, verdicts = losses.mean(axis=0), {}
    for model, (var, pit), mean, p in zip(runs, tracks, means, confidence_set_p(losses), strict=True):
        hits = exceptions_of(shared, var)
        verdicts[model] = VarVerdict(
            kupiec_on_hits(hits, level),
            christoffersen_test(hits, level),
            tail_test(pit, level),
            shortfall_test(pit, level),
            float(mean),
            float(mean / means[0]) if means[0] else np.nan,
            float(p),
            _fallbacks(runs[model], shared),
        )
    return verdicts


def compare_volatility(
    runs: Runs, returns: FloatArray, benchmark: Model | None = None
) -> dict[Model, VolatilityVerdict]:
    """The verdicts on the periods that count and for which every model forecast some variance."""
    variances = np.array(
        [[each.distribution.volatility**2 if each else 0.0 for each in run] for run in runs.values()]
    )
    shared = _judged(returns, (variances > 0).tolist())
    losses = [variance_losses(shared, np.where(each > 0, each, np.nan)) for each in variances]
    means = [{name: float(counted(each[name]).mean()) for name in VARIANCE_LOSSES} for each in losses]
    best = {name: losses[int(np.argmin([each[name] for each in means]))][name] for name in VARIANCE_LOSSES}
    if benchmark:
        best = losses[list(runs).index(benchmark)]
    verdicts = {}
    for model, own, mean in zip(runs, losses, means, strict=True):
        tests = {name: diebold_mariano(own[name], best[name]) for name in own if own[name] is not best[name]}
        verdicts[model] = VolatilityVerdict(
            mean, tests, len(counted(shared)), _fallbacks(runs[model], shared)
        )
    return verdicts


def _judged(returns: FloatArray, available: list[list[bool]]) -> FloatArray:
    shared = np.where(np.all(available, axis=0), returns, np.nan)
    purpose = "a comparison, in periods after the first window that all the models forecast,"
    require_observations(len(counted(shared)), MIN_OBSERVATIONS, purpose)
    require_variation(counted(shared), "a comparison of forecasts")
    return shared


def _fallbacks(run: Sequence[Forecast | None], returns: FloatArray) -> int:
    return sum(
        bool(each and each.fallback) for each, known in zip(run, ~np.isnan(returns), strict=True) if known
    )
