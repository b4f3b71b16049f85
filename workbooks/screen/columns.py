"""The columns of a ranking: their order, meaning and look."""

from dataclasses import dataclass

from workbooks.screen.figures import MAIN_FACTORS
from workbooks.screen.ranking import Ranking
from workbooks.screen.settings import MEASURES
from workbooks.sheets.styles import COUNT, DATE, FINE, PERCENT, RATIO, SHARE, WHOLE, WHOLE_PERCENT

TEXT = "@"


@dataclass(frozen=True)
class Column:
    """``width`` is in characters, and a workbook shows ``unit`` under the title."""

    title: str
    meaning: str
    number_format: str = TEXT
    width: int = 9
    unit: str = ""


_DILIGENCE = (
    Column("red flags", "How many of the ten tests of RED_FLAGS fire. It needs 24 returns.", WHOLE, 6),
    Column(
        "verdict", "Ordinary, look closer or alarming: a reason to ask, never a finding of fraud.", width=12
    ),
    Column("alpha", "A year, over cash and any factors. From here to periods needed: SKILL_TEST.", SHARE),
    Column("p", "The chance of as good an alpha without skill.", FINE),
    Column("q", "The share of lucky funds among those screened that do at least as well.", FINE),
    Column("shrunk alpha", "The best guess of the true alpha, a year.", SHARE),
    Column("probabilistic sharpe", "The confidence that the Sharpe ratio is above 0.", WHOLE_PERCENT, 13),
    Column("periods needed", "The length of record at which that reaches 95%.", COUNT),
    Column("red flag note", "What to ask about.", width=70),
)


def columns_of(ranking: Ranking) -> list[Column]:
    """The columns, with those of the exposures only if there are factors."""
    settings, frequency = ranking.settings, ranking.returns.panel.frequency
    day = "yyyy-mm" if frequency.months else DATE
    forecast = (
        f"at {settings.level * 100:g}% for the {frequency.name} return after the fund's last, positive for a "
        "loss. VAR_FORECAST, model auto."
    )
    tail = f"{settings.level * 100:g}%, {frequency.name}, loss > 0"
    return [
        Column(
            "rank",
            f"By {MEASURES[settings.rank_by][0]}, 1 for the best, each fund over its own history. Ties share "
            f"a rank. A fund with fewer than {settings.min_periods} returns has none.",
            WHOLE,
            6,
        ),
        Column("fund", "The name in the file.", width=40),
        Column("start", "The first period with a return.", day),
        Column("end", "The last period with a return.", day),
        Column("observations", "The number of returns.", COUNT, 13),
        Column("annual return", "Compounded, per year. From here to positive share: PERF_STATS.", SHARE),
        Column("annual volatility", "The standard deviation, per year.", SHARE),
        Column("sharpe", f"Annual, over {settings.rate_words}.", RATIO),
        Column("adjusted sharpe", "Marked down for negative skewness and heavy tails.", RATIO),
        Column("sortino", "Annual, with a threshold of 0. Empty for a fund without a loss.", RATIO),
        Column("omega", "The sum of the gains over the sum of the losses.", RATIO),
        Column("calmar", "The annual return over the maximum drawdown.", RATIO),
        Column(
            "max drawdown",
            "The deepest fall from a peak, positive. Empty if there is a gap.",
            SHARE,
            11,
            "loss > 0",
        ),
        Column("worst period", "The lowest return, negative for a loss.", SHARE),
        Column("positive share", "The share of periods with a gain.", WHOLE_PERCENT),
        Column("var", f"Value at risk {forecast}", PERCENT, unit=tail),
        Column("es", f"Expected shortfall {forecast}", PERCENT, unit=tail),
        *(_exposures() if ranking.factors else ()),
        Column(
            "flags",
            "From DATA_CHECK on all funds together: missing, stale, spike, constant, empty. Also ends "
            "(before most others), short, from prices (among returns), name repeated and unreadable. "
            "Flagged values are not removed.",
            width=40,
        ),
        Column("note", "Why a figure is absent or needs care. From here on, not printed.", width=70),
        *_DILIGENCE,
    ]


def _exposures() -> list[Column]:
    columns = []
    for order in range(1, MAIN_FACTORS + 1):
        columns += [
            Column(
                f"factor {order}",
                f"Choice {order} of a stepwise FACTOR_SCREEN on the whole history.",
                width=18,
            ),
            Column(
                f"beta {order}", "FACTOR_BETAS on the chosen factors together: the recent exposure.", RATIO, 7
            ),
        ]
    return [
        *columns,
        Column("r squared", "The share of recent variance that those factors explain.", WHOLE_PERCENT),
    ]
