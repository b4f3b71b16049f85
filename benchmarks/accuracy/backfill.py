"""How well PCA_BACKFILL fills hidden cells, and how well DATA_CHECK tells errors from real moves."""

import numpy as np

from analytics.arrays import FloatArray
from analytics.backfill.contest import METHODS
from analytics.backfill.fill import Recipe, backfill
from analytics.backfill.levels import DataKind
from analytics.quality.findings import check_values
from benchmarks.backfill_data import best_possible, hide, iterative_imputer, synthetic_design
from benchmarks.harness import shared_frame

_CHECKED: dict[str, DataKind] = {
    "edhec_gaps.csv": "returns",
    "managers.csv": "returns",
    "credit_suisse_1994_2005.csv": "returns",
    "factors_ragged.csv": "returns",
    "us_treasury_curve.csv": "levels",
    "ecb_curve.csv": "levels",
}


def _rmse(filled: FloatArray, truth: FloatArray, gapped: FloatArray, unit: FloatArray | float = 1.0) -> float:
    return float(np.sqrt(np.mean(((filled - truth) / unit)[np.isnan(gapped)] ** 2)))


def _synthetic(runs: int = 20) -> None:
    recipes = {method: Recipe(method) for method in METHODS} | {
        "pca, groups of 10": Recipe("pca", group_size=10)
    }
    errors = []
    for seed in range(runs):
        truth, covariance = synthetic_design(seed)
        gapped = hide(truth, 0.04, seed)
        fills = [
            best_possible(gapped, covariance),
            *(backfill(gapped, "changes", r) for r in recipes.values()),
        ]
        errors.append([_rmse(filled, truth, gapped) ** 2 for filled in fills])
    means = np.mean(errors, axis=0)
    print(f"| The paper's design, {runs} runs | Mean squared error | Over the best possible |\n|---|---|---|")
    for name, error in zip(["best possible", *recipes], means, strict=True):
        print(f"| {name} | {error:.4f} | {error / means[0]:.3f} |")


def _against_peer() -> None:
    print("\n| 5% hidden | Runs | In standard deviations | Worst run | In the data's units | Worst run |")
    print("|---|---|---|---|---|---|")
    for name, truth, runs in (
        ("EDHEC indices", shared_frame("edhec.csv").to_numpy(), 30),
        ("Treasury curve, daily changes", np.diff(shared_frame("us_treasury_curve.csv"), axis=0), 8),
        (
            "ECB curve, every fourth tenor, daily changes",
            np.diff(shared_frame("ecb_curve.csv"), axis=0)[:, ::4],
            40,
        ),
    ):
        ratios = []
        for seed in range(runs):
            gapped = hide(truth, 0.05, seed)
            ours, peer = backfill(gapped, "changes", Recipe()), iterative_imputer(gapped)
            units = (truth.std(axis=0), 1.0)
            ratios.append([_rmse(ours, truth, gapped, u) / _rmse(peer, truth, gapped, u) for u in units])
        figures = " | ".join(
            f"{np.mean(each):.3f} | {np.max(each):.3f}" for each in zip(*ratios, strict=True)
        )
        print(f"| {name} | {runs} | {figures} |")


def _holes() -> None:
    curve = shared_frame("us_treasury_curve.csv")
    truth, errors = curve.to_numpy(), []
    for start in range(100, len(curve) - 100, 400):
        gapped = curve.copy()
        gapped.iloc[start : start + 50, [3, 5, 7]] = np.nan
        fills = backfill(gapped.to_numpy(), "levels", Recipe()), gapped.interpolate().to_numpy()
        errors.append([100 * _rmse(filled, truth, gapped.to_numpy()) for filled in fills])
    ours, line = np.transpose(errors)
    print(
        f"\n50-day holes in three Treasury tenors: RMSE {ours.mean():.1f} basis points against "
        f"{line.mean():.1f} for a straight line; better in {(ours < line).sum()} of {len(ours)}."
    )


def _checks(trials: int = 60, sizes: tuple[int, ...] = (6, 8, 15)) -> None:
    print("\n| Data | Values | False alarms |", *(f"Error of {size} sd |" for size in sizes), "Run of 10 |")
    print("|---" * (4 + len(sizes)) + "|")
    random = np.random.default_rng(1)
    for name, kind in _CHECKED.items():
        values = shared_frame(name).to_numpy()
        spread = np.nanstd(np.diff(values, axis=0) if kind == "levels" else values, axis=0)
        cells = random.permutation(np.argwhere(~np.isnan(values[:-9] + values[9:])))[:trials]
        found = np.zeros(len(sizes) + 1)
        for row, column in cells:
            for index, size in enumerate((*sizes, 0)):
                spoilt = values.copy()
                if size:
                    spoilt[row + 1, column] += size * spread[column] * random.choice([-1, 1])
                else:
                    spoilt[row : row + 10, column] = values[row, column]
                found[index] += any(
                    (f.row, f.column) == (row + 1, column) for f in check_values(spoilt, kind)
                )
        alarms = sum(finding.problem != "missing" for finding in check_values(values, kind))
        print(
            f"| {name} | {(~np.isnan(values)).sum():,} | {alarms} |", *(f"{n / trials:.0%} |" for n in found)
        )


def main() -> None:
    """Print the tables of docs/methods/cleaning.md."""
    _synthetic()
    _against_peer()
    _holes()
    _checks()
