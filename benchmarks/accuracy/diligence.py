"""How often the red flags, the test of skill and the watch list fire, on real funds and on honest simulated
ones."""

from collections import Counter

import numpy as np
import pandas as pd
from scipy import signal, stats

import udfs
from analytics.diligence.red_flags import TESTS, red_flags
from benchmarks.harness import shared_frame

RUNS = 1000


def verdicts(factors: pd.DataFrame) -> None:
    frauds = shared_frame("frauds_blowups.csv")
    sets = {name: shared_frame(name) for name in ("funds_cta.csv", "funds_hfr_modified.csv")}
    sets |= {name: frauds[[name]] for name in ("Fairfield Sentry", "Gateway")}
    sets["Fairfield Sentry to 1999"] = frauds.loc[:"1999", ["Fairfield Sentry"]]
    for name, funds in sets.items():
        for own in (None, factors):
            table = udfs.RED_FLAGS(funds.loc[:, funds.count() >= 60], own)
            found = Counter(next(row for row in table if row[0] == "verdict")[1:])
            print(f"{name}, {'without' if own is None else 'with'} factors: {dict(found)}")


def sizes() -> None:
    """The share of honest funds that each test flags at 5%."""
    print(f"\n| Months, law, rounding | {' | '.join(TESTS)} |\n|---{'|---' * len(TESTS)}|")
    random = np.random.default_rng(0)
    for months, degrees, decimals in ((60, 1000, 4), (120, 5, 4), (120, 5, 3), (120, 1000, 2)):
        market = random.normal(0, 0.04, (RUNS, months))
        funds = 0.005 + 0.25 * market + 0.02 * random.standard_t(degrees, (RUNS, months))
        pairs = zip(funds.round(decimals), market[..., None], strict=True)
        found = [red_flags(fund, np.zeros(months), own, 12).flags for fund, own in pairs]
        cells = " | ".join(f"{np.mean([test in each for each in found]):.1%}" for test in TESTS)
        print(f"| {months}, t({degrees}), {10.0**-decimals:.2%} | {cells} |")


def skill(factors: pd.DataFrame) -> None:
    """Sets of 200 smoothed, fat-tailed funds of 120 months, of which none or 20 have an alpha of 12%."""
    factors, results = factors.iloc[-120:][["tbill", "us_equity", "smb"]], []
    for seed in range(20):
        random = np.random.default_rng(seed)
        noise = signal.lfilter([1], [1, -0.25], 0.012 * random.standard_t(5, (120, 200)), axis=0)
        plain = pd.DataFrame(noise, factors.index).add(
            0.6 * factors["tbill"] + 0.4 * factors["us_equity"], axis=0
        )
        tables = (
            udfs.SKILL_TEST((plain + extra).add_prefix("fund "), factors, seed=seed)
            for extra in (0, 0.01 * (np.arange(200) < 20))
        )
        results.append([[table[2][1:], table[3][1:]] for table in tables])
    (p, null), (_, q) = np.transpose(np.array(results), (1, 2, 0, 3))
    print(f"\nWithout skill: p below 5% for {(p < 0.05).mean():.1%}; ", end="")
    print(f"Kolmogorov's distance from uniform {stats.kstest(p.ravel(), 'uniform').statistic:.3f}; ", end="")
    print(f"any q below 10% in {(null < 0.1).any(axis=1).mean():.0%} of the sets.")
    false = (q[:, 20:] < 0.1).sum(axis=1) / np.maximum((q < 0.1).sum(axis=1), 1)
    print(
        f"With it: q below 10% for {(q[:, :20] < 0.1).mean():.0%} of the skilled; {false.mean():.1%} of "
        f"those found are false."
    )


def watch_list(factors: pd.DataFrame) -> None:
    funds, reasons = shared_frame("funds_hfr_modified.csv"), Counter[str]()
    for months in range(37, 61):
        for row in udfs.FOF_WATCH(funds.iloc[:months], dict.fromkeys(funds, 0.01), factors)[1:]:
            reasons.update(row[3].split(", "))
    print(
        "\nOf 2,400 months of hedge funds:",
        ", ".join(f"{name} {n / 2400:.1%}" for name, n in reasons.items()),
    )


def main() -> None:
    factors = shared_frame("factors.csv")
    verdicts(factors)
    sizes()
    skill(factors)
    watch_list(factors)
