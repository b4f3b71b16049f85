"""The data of the speed races: the vendors' where it is at hand, and else a simulation of the same size."""

import sys
from functools import cache

import numpy as np
import pandas as pd

from benchmarks.harness import DATA, shared_frame

STYLE_FACTORS = [
    "tbill", "us_large_growth", "us_large_value", "us_small_growth", "us_small_value", "europe_equity",
    "japan_equity", "asia_pacific_ex_japan_equity", "emerging_equity", "us_gov_long", "us_corp_ig",
    "us_high_yield", "commodities",
]  # fmt: skip
_FUNDS, _FACTORS, _FUND_MONTHS, _FACTOR_MONTHS = 13, 27, 293, 335
_SINGLE_FUNDS = 30


@cache
def indices_and_factors() -> tuple[pd.DataFrame, pd.DataFrame]:
    """13 hedge fund indices of 293 months, and 27 factors."""
    if (DATA / "edhec.csv").exists() and (DATA / "factors.csv").exists():
        return shared_frame("edhec.csv"), shared_frame("factors.csv")
    print("There is no vendor data, so simulated series stand in for it.", file=sys.stderr)
    random = np.random.default_rng(5)
    months = pd.date_range("1994-02-28", periods=_FACTOR_MONTHS, freq="ME", name="date")
    # One half-year in five is turbulent.
    storm = np.where(random.random(_FACTOR_MONTHS // 6 + 1) < 0.2, 2.0, 0.8).repeat(6)[:_FACTOR_MONTHS, None]
    common = random.standard_normal((_FACTOR_MONTHS, 3)) @ random.normal(0.01, 0.012, (3, _FACTORS))
    markets = 0.005 + storm * (common + random.normal(0, 0.02, common.shape))
    markets[:, 0] = 0.002 + 0.0015 * np.sin(np.arange(_FACTOR_MONTHS) / 20)
    names = [*STYLE_FACTORS, *(f"factor {place}" for place in range(len(STYLE_FACTORS), _FACTORS))]
    betas = random.normal(0.1, 0.1, (_FACTORS, _FUNDS)) * (random.random((_FACTORS, _FUNDS)) < 0.15)
    returns = 0.003 + markets @ betas + storm * random.normal(0, 0.008, (_FACTOR_MONTHS, _FUNDS))
    titles = ["Long/Short Equity", "Funds of Funds", *(f"index {place}" for place in range(2, _FUNDS))]
    funds = pd.DataFrame(returns, months, titles)["1997":].iloc[:_FUND_MONTHS]
    return funds.round(4), pd.DataFrame(markets, months, names).round(4)


def funds_and_factors() -> tuple[pd.DataFrame, pd.DataFrame]:
    """The first 30 managed futures programs with over 30 months up to 2014, and the same factors."""
    indices, factors = indices_and_factors()
    if (DATA / "funds_cta.csv").exists():
        funds = shared_frame("funds_cta.csv")["2002":"2014"]
        return funds.loc[:, funds.iloc[-1].notna() & (funds.count() > 30)].iloc[:, :_SINGLE_FUNDS], factors
    random, span = np.random.default_rng(6), indices["2002":"2014"]
    returns = span.to_numpy()[:, random.integers(_FUNDS, size=_SINGLE_FUNDS)]
    returns = returns + random.normal(0, 0.03, returns.shape)
    launches = random.integers(-20, len(span) - 30, _SINGLE_FUNDS)
    returns[np.arange(len(span))[:, None] < launches] = np.nan
    return pd.DataFrame(returns, span.index).add_prefix("fund ").round(4), factors
