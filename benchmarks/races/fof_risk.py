"""The whole of FOF_RISK, from cells through the fits to 100,000 draws, against drawing normals alone."""

import numpy as np
import pandas as pd

import udfs
from benchmarks.harness import Race, as_cells

FUNDS, FACTORS, MONTHS = 30, 20, 240


def race() -> Race:
    """Each fund has three true factors, so that all twenty are drawn and the true volatility is known."""
    random = np.random.default_rng(7)
    dates = pd.date_range("2005-01-31", periods=MONTHS, freq="ME")
    covariance = 0.03**2 * (0.3 + 0.7 * np.eye(FACTORS))
    factors = random.multivariate_normal(np.zeros(FACTORS), covariance, MONTHS)
    betas = np.zeros((FUNDS, FACTORS))
    for fund, row in enumerate(betas):
        row[(fund + np.array([0, 7, 13])) % FACTORS] = random.uniform(0.2, 0.5, 3)
    funds = pd.DataFrame(factors @ betas.T + random.normal(0, 0.01, (MONTHS, FUNDS)), dates).add_prefix(
        "fund "
    )
    cells = as_cells(funds), as_cells(pd.DataFrame(factors, dates).add_prefix("factor "))
    holdings = [[name, 1 / FUNDS] for name in funds]
    exposures = betas.mean(axis=0)
    truth = np.sqrt(exposures @ covariance @ exposures + 0.01**2 / FUNDS)

    def check(table: list[list[object]], normals: np.ndarray) -> tuple[bool, str]:
        figures = dict(table)
        normal_var = -(figures["mean"] + figures["volatility"] * np.quantile(normals, 0.05))
        gaps = figures["var"] / normal_var - 1, figures["volatility"] / truth - 1
        words = f"VaR {gaps[0]:+.1%} from that of the normals, volatility {gaps[1]:+.1%} from the true one"
        return abs(gaps[0]) < 0.03 and abs(gaps[1]) < 0.2, words

    return Race(
        job="FOF_RISK, 30 funds, 20 factors, 100,000 draws",
        peer_name="Drawing 5 million normals with numpy",
        ours=lambda: udfs.FOF_RISK(*cells, holdings),
        peer=lambda: np.random.default_rng(1).standard_normal(5_000_000),
        check=check,
        target=1 / 5,
    )
