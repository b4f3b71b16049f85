"""Rolling GARCH-t forecasts against arch in a loop."""

import numpy as np
from arch import arch_model
from numpy.lib.stride_tricks import sliding_window_view

import udfs
from analytics.volatility.garch_windows import fit_garch_windows
from benchmarks.harness import Race, as_cells
from benchmarks.stand_ins import indices_and_factors

WINDOW = 72
# Log likelihoods this close belong to the same optimum.
_SAME = 0.01


def race() -> Race:
    """221 windows of the long/short index."""
    fund = indices_and_factors()[0]["Long/Short Equity"]
    cells, windows = as_cells(fund), 100 * sliding_window_view(fund.to_numpy()[:-1], WINDOW)

    def peer() -> np.ndarray:
        rows = []
        for window in windows:
            fit = arch_model(window, dist="t", rescale=False).fit(disp="off", show_warning=False)
            _, omega, alpha, beta, _ = fit.params
            variance = omega + alpha * fit.resid[-1] ** 2 + beta * fit.conditional_volatility[-1] ** 2
            rows.append((fit.loglikelihood, np.sqrt(variance) / 100))
        return np.array(rows)

    def check(table: list[list[object]], theirs: np.ndarray) -> tuple[bool, str]:
        lead = fit_garch_windows(windows, student=True).log_likelihood - theirs[:, 0]
        volatility = np.array([row[table[0].index("volatility")] for row in table[1:]])
        gap = np.median(np.abs(volatility / theirs[:, 1] - 1)[np.abs(lead) <= _SAME])
        better, worse = (lead > _SAME).sum(), (lead < -_SAME).sum()
        words = f"likelihood higher in {better} windows, lower in {worse}; "
        words += f"elsewhere volatility typically within {gap:.0e}"
        return bool(not worse and gap < 0.01), words

    return Race(
        "VAR_ROLLING with h-garch-t, 221 windows",
        "arch in a loop",
        lambda: udfs.VAR_ROLLING(cells, 0.99, "h-garch-t", WINDOW),
        peer,
        check,
        target=50,
        repeats=3,
    )
