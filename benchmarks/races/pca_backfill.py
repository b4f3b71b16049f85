"""PCA_BACKFILL by auto on the paper's design, against scikit-learn's IterativeImputer."""

import numpy as np

import udfs
from benchmarks.backfill_data import hide, iterative_imputer, synthetic_design
from benchmarks.harness import Race
from udfs.cells.grid import to_grid


def race() -> Race:
    """500 periods of 30 series with 4% of the cells hidden."""
    truth, _ = synthetic_design(seed=1)
    gapped = hide(truth, 0.04, seed=1)
    cells = to_grid(gapped, "data")

    def check(ours: list[list[float]], peer: np.ndarray) -> tuple[bool, str]:
        errors = [np.sqrt(np.mean((np.array(each) - truth)[np.isnan(gapped)] ** 2)) for each in (ours, peer)]
        return errors[0] <= 1.02 * errors[1], f"RMSE {errors[0]:.4f} against {errors[1]:.4f}"

    return Race(
        "PCA_BACKFILL by auto, 500 x 30",
        "scikit-learn's IterativeImputer",
        lambda: udfs.PCA_BACKFILL(cells, "changes"),
        lambda: iterative_imputer(gapped),
        check,
        target=3,
        repeats=15,
    )
