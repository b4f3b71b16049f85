"""Yearly VaR from a short monthly record against the truth."""

from collections.abc import Callable

import numpy as np
from scipy import signal

from analytics.arrays import FloatArray
from analytics.distributions.markov_switching.model import MarkovSwitching
from analytics.distributions.markov_switching.simulation import simulate_returns
from analytics.risk.horizon import horizon_distribution

MONTHS, RECORDS, TRUE_YEARS, LEVEL = 120, 200, 200_000, 0.95
_WARM_UP = 24
Process = Callable[[int, int], FloatArray]


def _filtered(numerator: list[float], denominator: list[float]) -> Process:
    def draw(paths: int, months: int) -> FloatArray:
        shocks = 0.02 * np.random.default_rng(paths).standard_t(5, (paths, months + _WARM_UP))
        return 0.003 + signal.lfilter(numerator, denominator, shocks)[:, _WARM_UP:]

    return draw


def _two_regimes(paths: int, months: int) -> FloatArray:
    model = MarkovSwitching(0.007, -0.015, 0.012, 0.035, 0.3, 0.04, 0.25)
    return np.column_stack(list(simulate_returns(model, months, paths, seed=paths)))


PROCESSES = {
    "Independent t(5)": _filtered([1], [1]),
    "Autoregression of 0.4": _filtered([1], [1, -0.4]),
    "Average of three months": _filtered([0.6, 0.3, 0.1], [1]),
    "Two regimes": _two_regimes,
}


def _loss(returns: FloatArray) -> float:
    return -float(np.quantile(returns, 1 - LEVEL))


def _yearly_estimates(record: FloatArray) -> list[float]:
    years = np.prod(1 + np.lib.stride_tricks.sliding_window_view(record, 12), axis=1) - 1
    root_of_time = 12**0.5 * _loss(record - record.mean()) - 12 * record.mean()
    return [
        horizon_distribution(record, "historical", 12, 1).value_at_risk(LEVEL),
        _loss(years),
        root_of_time,
    ]


def main() -> None:
    print(f"\n{RECORDS} records of {MONTHS} months. Yearly 95% VaR: bias (root mean squared error).")
    print("| Process | Truth | RISK_VAR | Rolling years | Root of time |")
    print("|---|---|---|---|---|")
    for name, process in PROCESSES.items():
        years, records = process(TRUE_YEARS, 12), process(RECORDS, MONTHS)
        yearly = _loss(np.prod(1 + years, axis=1) - 1)
        errors = np.array([_yearly_estimates(record) for record in records]) - yearly
        cells = [f"{column.mean():+.1%} ({np.sqrt(np.mean(column**2)):.1%})" for column in errors.T]
        print(f"| {name} | {yearly:.1%} | {' | '.join(cells)} |", flush=True)
