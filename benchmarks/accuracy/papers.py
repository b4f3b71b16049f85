"""Our figures beside those of the papers, where their data is printed or can be simulated."""

from typing import Any

import numpy as np
import pandas as pd

import udfs
from analytics.distributions.letter_values import letter_values
from analytics.distributions.markov_switching.comparison import profile, simulated_distribution
from analytics.distributions.markov_switching.model import MarkovSwitching
from benchmarks.accuracy.distributions import MANDL_TABLE_1
from benchmarks.backfill_data import synthetic_design
from benchmarks.harness import shared_frame

# Höcht and others: tables 1 and 2 in percent, and table 4's VaR and CVaR when fitting leverage.
_ASIAN_INDICES = (
    ((0.872, 1.707, -0.131, -0.639, 0.152, 0.126, 0.159, 0.255), 1.74, 2.33),
    ((1.326, 1.552, 1.164, 4.839, 0.464, 0.075, 0.521, 0.426), 1.00, 2.02),
    ((0.923, 1.434, -0.955, 1.995, 0.106, -0.011, 0.014, -0.056), 1.79, 2.45),
    ((0.570, 1.400, 1.346, 5.070, 0.179, -0.011, -0.005, 0.068), 1.81, 3.03),
    ((0.849, 1.921, -0.246, -0.527, 0.135, 0.086, 0.100, 0.255), 2.17, 2.81),
    ((0.783, 8.745, -0.551, 3.216, -0.041, 0.001, 0.284, -0.321), 12.9, 18.6),
    ((0.751, 2.046, -0.003, 1.460, 0.084, 0.087, 0.313, -0.100), 2.54, 3.76),
    ((0.820, 1.554, 0.980, 3.987, 0.146, 0.246, -0.018, 0.033), 1.89, 3.20),
)
# Mandl's Jarque-Bera and Anderson-Darling p, in the order of MANDL_TABLE_1.
_MANDL_P = (
    *((0.74, 0.71), (0.20, 0.10), (0.25, 0.36), (0.92, 0.86), (0.34, 0.38)),
    *((0.58, 0.40), (0.84, 0.84), (0.87, 0.73), (0.46, 0.60)),
)


def _frame(table: Any) -> pd.DataFrame:
    return pd.DataFrame(table[1:], columns=table[0])


def _hoecht() -> None:
    print("\n| Index | Objective | 95% VaR | 95% ES |\n|---|---|---|---|")
    for place, ((mean, volatility, *shape), var, es) in enumerate(_ASIAN_INDICES, 1):
        fit = dict(udfs.MSM_CALIBRATE([[mean / 100, volatility / 100, *shape]])[1:])
        draws = simulated_distribution(MarkovSwitching(*list(fit.values())[:7]), 1).ordered
        ours = profile(draws, 0.95, 0.0)
        losses = f"{ours.var:.2%} ({var:.2f}%) | {ours.es:.2%} ({es:.2f}%)"
        print(f"| HFI {place} | {fit['objective']:.3f} | {losses} |")


def _thesis() -> None:
    table, _ = synthetic_design(seed=1, noise=0.2)
    print("\n| Method | Mean squared error | Mean absolute error | Components |\n|---|---|---|---|")
    for groups in ({}, {"group_size": 10}, {"group_size": 10, "passes": 5}, {"min_correlation": 0.2}):
        runs = _frame(udfs.BACKFILL_TEST(table, "changes", 0.04, 1, 10, view="runs", units="data", **groups))
        for method in ("pca",) if groups else ("pca", "pcr", "regression"):
            mse, mae, count = (
                pd.to_numeric(runs[runs.method == method][each]).mean()
                for each in ("mse", "mean error", "components")
            )
            print(f"| {method} {groups or ''} | {mse:.4f} | {mae:.4f} | {count:.1f} |")


def _mandl() -> None:
    frame = shared_frame("credit_suisse_1994_2005.csv")
    print("\n| Index | Jarque-Bera p | Anderson-Darling p |\n|---|---|---|")
    for (name, law), (first, second) in zip(MANDL_TABLE_1.items(), _MANDL_P, strict=True):
        tests = dict(udfs.GH_TEST(frame[name], law.a, law.b, law.g0, law.h0, law.g1)[1:])
        ours = tests["jarque-bera p"], tests["anderson-darling p"]
        print(f"| {name} | {ours[0]:.2f} ({first:.2f}) | {ours[1]:.2f} ({second:.2f}) |")
    letters = letter_values(frame["Event Driven Distressed"].to_numpy())
    squares = letters.scores**2
    print("\n| Distressed: spreads corrected by | b | h, by least squares |\n|---|---|---|")
    for words, g1 in (("his g0 and g1", -0.106), ("his g0 alone", 0.0)):
        spreads = np.log(letters.corrected_spreads("full", 0.119 + g1 * squares))
        h, log_b = np.polyfit(squares / 2, spreads, 1)
        print(f"| {words} | {np.exp(log_b):.4f} | {h:.3f} |")


def main() -> None:
    _hoecht()
    _thesis()
    _mandl()
