"""STYLE_DYNAMIC against rolling windows: on simulated shifts of style, and on real indices' next month."""

import numpy as np
import pandas as pd

import udfs
from benchmarks.harness import shared_frame

FACTORS = ["tbill", "us_equity", "emerging_equity", "us_gov_long", "us_high_yield", "commodities"]
WINDOWS, START, RUNS = (24, 36, 72), 72, 40


def weights(fund: pd.Series, factors: pd.DataFrame, positions: str) -> list[np.ndarray]:
    """Each method's weights, from period ``START`` on."""
    tables = [udfs.STYLE_DYNAMIC(fund, factors, positions)]
    tables += [udfs.STYLE_ROLLING(fund, factors, window, positions) for window in WINDOWS]
    return [
        np.array([row[1 : len(FACTORS) + 1] for row in table[START - len(fund) - 1 :]]) for table in tables
    ]


def _paths(random: np.random.Generator, periods: int) -> dict[str, np.ndarray]:
    mixes, time = random.dirichlet(np.ones(len(FACTORS)), 5), np.arange(periods)
    share = np.linspace(0, 1, periods)[:, None]
    return {
        "One shift": mixes[(time > periods // 2) * 1],
        "A shift every five years": mixes[time // 60],
        "Steady drift": mixes[0] * (1 - share) + mixes[1] * share,
    }


def tracking(factors: pd.DataFrame) -> None:
    """The root mean squared error of the weights."""
    errors: dict[str, list[list[float]]] = {}
    for seed in range(RUNS):
        random = np.random.default_rng(seed)
        for name, truth in _paths(random, len(factors)).items():
            fund = (factors * truth).sum(axis=1) + random.normal(0, 0.008, len(factors))
            found = weights(fund, factors, "long-short")
            errors.setdefault(name, []).append([np.mean((each - truth[START - 1 :]) ** 2) for each in found])
    for name, squares in errors.items():
        print(
            f"| {name}: error in a weight | {' | '.join(f'{e:.3f}' for e in np.sqrt(np.mean(squares, 0)))} |"
        )


def prediction(funds: pd.DataFrame, factors: pd.DataFrame) -> None:
    """The mean share of the next month's variance that last month's weights explain."""
    for positions in ("long-short", "long-only"):
        shares = []
        for name in funds:
            returns, moves = funds[name].to_numpy()[START:], factors.to_numpy()[START:]
            found = weights(funds[name], factors, positions)
            shares.append(
                [1 - np.var(returns - (each[:-1] * moves).sum(axis=1)) / returns.var() for each in found]
            )
        cells = " | ".join(f"{share:.3f}" for share in np.mean(shares, axis=0))
        print(f"| EDHEC, {positions}: next month's R² | {cells} |")


def main() -> None:
    funds = shared_frame("edhec.csv")
    factors = shared_frame("factors.csv").loc[funds.index, FACTORS]
    print(f"| | Dynamic | {' | '.join(f'Window of {each}' for each in WINDOWS)} |\n|---|---|---|---|---|")
    tracking(factors)
    prediction(funds, factors)
