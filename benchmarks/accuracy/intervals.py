"""How often the 90% intervals of RISK_TABLE hold the true VaR and ES, and how often one regime is called
so."""

import numpy as np

from analytics.distributions.empirical import fit_empirical
from analytics.distributions.markov_switching.fit import ONE_REGIME, fit_markov_switching
from analytics.risk.intervals import estimate_risk, stationary_resamples
from analytics.risk.methods import Method
from benchmarks.accuracy.risk_horizon import PROCESSES

RECORDS = 200
CASES: tuple[tuple[Method, int, float], ...] = (
    ("historical", 120, 0.95),
    ("historical", 36, 0.95),
    ("historical", 120, 0.99),
    ("normal", 120, 0.95),
    ("cornish-fisher", 60, 0.99),
)


def coverage() -> None:
    print(f"| Method, months, level | {' | '.join(PROCESSES)} |\n|---{'|---' * len(PROCESSES)}|")
    truths = [fit_empirical(process(100_000, 12).ravel()) for process in PROCESSES.values()]
    for method, months, level in CASES:
        cells = []
        for process, truth in zip(PROCESSES.values(), truths, strict=True):
            var, es = truth.value_at_risk(level), truth.expected_shortfall(level)
            records = process(RECORDS, months)
            found = [estimate_risk(r, method, level, stationary_resamples(r, 100, 1)) for r in records]
            held = np.mean(
                [(f.var_low <= var <= f.var_high, f.es_low <= es <= f.es_high) for f in found], axis=0
            )
            cells.append(f"{held[0]:.0%}, {held[1]:.0%}")
        print(f"| {method}, {months}, {level:.0%} | {' | '.join(cells)} |", flush=True)


def one_regime() -> None:
    sets = {
        "normal": np.random.default_rng(0).normal(size=(RECORDS, 120)),
        "two regimes": PROCESSES["Two regimes"](RECORDS, 120),
    }
    for name, records in sets.items():
        said = np.mean([ONE_REGIME in fit_markov_switching(record, "ml").notes for record in records])
        print(f"Called one regime, of 120 months of {name}: {said:.0%}")


def main() -> None:
    coverage()
    one_regime()
