"""The factor model as a forecast of real funds and of portfolios of them, and in past crises."""

import numpy as np
import pandas as pd

import udfs
from analytics.factors.kinds import KnownFactors
from analytics.portfolio.model.factor_model import Universe, regress
from analytics.portfolio.model.factor_sets import Basis, FundSettings
from analytics.portfolio.model.shrunk_fit import Memory
from benchmarks.harness import shared_frame
from benchmarks.single_funds import random_portfolios
from udfs.cells.reading import read_panel

PORTFOLIOS = 30


def fund_sets() -> dict[str, pd.DataFrame]:
    ctas = shared_frame("funds_cta.csv").loc["2000":]
    return {
        "100 hedge funds": shared_frame("funds_hfr_modified.csv"),
        "CTAs with 100 months from 2000": ctas.loc[:, ctas.count() >= 100],
        "13 EDHEC indices": shared_frame("edhec.csv"),
    }


def r_squared(
    fund: pd.Series, factors: pd.DataFrame, known: KnownFactors, memory: Memory | None
) -> list[float]:
    """Fit at every sixth month from the 36th, predict six from their factors, and compare with the 36-month
    mean. The first figure puts the summed betas on each month's own factors; the second uses the lag."""
    y, x = fund.reindex(factors.index).to_numpy(), factors.to_numpy()
    settings, cash, rows = FundSettings(memory=memory), known.are("cash"), np.flatnonzero(~np.isnan(y))
    whole = Universe(
        y[:, None],
        x,
        list(factors),
        [settings],
        cash=cash,
        rate=known.rate,
        financed=known.are("total return"),
    )
    squares = np.zeros(3)
    for place in range(36, len(rows), 6):
        past, ahead = whole.until(rows[place - 1]), rows[place : place + 6]
        chosen = past.choose_factors(0, cash)
        assert chosen.basis is not Basis.PEERS
        fit = regress(past, 0, chosen, rows[[place - 1]])[0]
        lagged = (x[ahead] + fit.doubt.lag * x[ahead - 1]) / (1 + fit.doubt.lag)
        guesses = (
            *(fit.alpha + each @ fit.betas for each in (x[ahead], lagged)),
            y[rows[place - 36 : place]].mean(),
        )
        squares += [((y[ahead] - guess) ** 2).sum() for guess in guesses]
    return list(1 - squares[:2] / squares[2])


def prediction(factors: pd.DataFrame) -> None:
    known = KnownFactors.of(read_panel([list(factors), *factors.to_numpy().tolist()], "factors"))
    print("| Median out-of-sample R² | Stepwise | Shrunk | Shrunk, with its lag |\n|---|---|---|---|")
    for name, funds in fund_sets().items():
        old, new = (
            np.median([r_squared(funds[each], factors, known, memory) for each in funds], axis=0)
            for memory in (None, Memory())
        )
        print(f"| {name} | {old[0]:.3f} | {new[0]:.3f} | {new[1]:.3f} |", flush=True)


def _frame(table: list[list[object]]) -> pd.DataFrame:
    return pd.DataFrame(table[1:], columns=table[0]).rename(columns={"next return": "return"})


def portfolios(factors: pd.DataFrame) -> None:
    """One-month forecasts, each from earlier data only."""
    print(
        "| Portfolios of | Model | Forecasts | Next return over volatility | Beyond 95% VaR | Beyond 99% VaR "
        "|"
    )
    print("|---|---|---|---|---|---|")
    edhec = shared_frame("edhec.csv")
    sets = {
        "Hedge funds": list(random_portfolios(shared_frame("funds_hfr_modified.csv"), PORTFOLIOS, 1)),
        "CTAs": list(random_portfolios(shared_frame("funds_cta.csv").loc["1994-02":], PORTFOLIOS, 1)),
        "The EDHEC indices": [(edhec, np.full(13, 1 / 13))],
    }
    models = {
        "`FOF_RISK`": lambda funds, held, level: udfs.FOF_RISK_HISTORY(funds, factors, held, None, level)[
            :-1
        ],
        "`FOF_FORECAST`": lambda funds, held, level: udfs.FOF_BACKTEST(funds, held, level, window=36),
    }
    for name, books in sets.items():
        for title, model in models.items():
            runs = [
                [
                    _frame(model(funds, dict(zip(funds, weights, strict=True)), level))
                    for level in (0.95, 0.99)
                ]
                for funds, weights in books
            ]
            near, far = (
                pd.concat(each)[["return", "volatility", "var"]].astype(float)
                for each in zip(*runs, strict=True)
            )
            rates = " | ".join(f"{(each['return'] < -each['var']).mean():.1%}" for each in (near, far))
            ratio = (near["return"] / near["volatility"]).std()
            print(f"| {name} | {title} | {len(near):,} | {ratio:.2f} | {rates} |", flush=True)


def crises(factors: pd.DataFrame) -> None:
    """The exposures of May 2021 against what the same weights returned, and how often a band holds that."""
    funds = shared_frame("edhec.csv")
    print(
        "| Crisis | The factors' effect | With cash and carry | 90% band | Realised |\n|---|---|---|---|---|"
    )
    for name, effect, _, _, realised, *_, total, low, high in udfs.STRESS_REPLAY(
        funds, factors, dict.fromkeys(funds, 1 / 13)
    )[1:]:
        print(f"| {name} | {effect:.1%} | {total:.1%} | {low:.1%} to {high:.1%} | {realised:.1%} |")
    sets = {
        "hedge funds": random_portfolios(shared_frame("funds_hfr_modified.csv"), PORTFOLIOS, 2),
        "CTAs": random_portfolios(shared_frame("funds_cta.csv").loc["1994-02":], PORTFOLIOS, 2),
        "single indices": ((funds[[name]], np.ones(1)) for name in funds),
    }
    for name, books in sets.items():
        rows = [
            row
            for own, weights in books
            for row in udfs.STRESS_REPLAY(own, factors, dict(zip(own, weights, strict=True)))[1:]
        ]
        held = [row[-2] <= row[4] <= row[-1] for row in rows if isinstance(row[4], float)]
        print(f"The band holds {np.mean(held):.0%} of {len(held)} crisis returns of {name}.")


def main() -> None:
    """Print the three studies."""
    for study in (prediction, portfolios, crises):
        study(shared_frame("factors.csv"))
        print()
