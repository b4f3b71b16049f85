"""What a user can choose for a screen."""

from dataclasses import dataclass

from analytics.errors import InputError
from analytics.series.panel import Panel
from udfs.arguments import ANNUAL_RATE, LEVEL

# For each word of --rank-by, the column and whether more is better.
MEASURES = {
    "sharpe": ("sharpe", True),
    "sortino": ("sortino", True),
    "calmar": ("calmar", True),
    "return": ("annual return", True),
    "volatility": ("annual volatility", False),
    "drawdown": ("max drawdown", False),
    "var": ("var", False),
}


@dataclass(frozen=True)
class ScreenSettings:
    """``risk_free`` is an annual rate. A fund with fewer than ``min_periods`` returns gets no rank."""

    level: float = 0.95
    risk_free: float = 0.0
    rank_by: str = "sharpe"
    min_periods: int = 12
    jobs: int | None = None
    """How many processes share the work; ``None`` for one per core."""
    rates: Panel | None = None
    """A series of risk-free returns, in the place of ``risk_free``."""

    @property
    def rate_words(self) -> str:
        """The risk-free rate, for a sentence."""
        if self.rates:
            return f"the risk-free series '{self.rates.name}'"
        return f"a risk-free rate of {self.risk_free:.2%} a year"

    def __post_init__(self) -> None:
        LEVEL.read([[float(self.level)]], "--level")
        ANNUAL_RATE.read([[float(self.risk_free)]], "--risk-free")
        if self.rank_by not in MEASURES:
            raise InputError(f"--rank-by is '{self.rank_by}'. Use one of: {', '.join(MEASURES)}.")
        for flag, count in (("--min-periods", self.min_periods), ("--jobs", self.jobs)):
            if count is not None and count < 1:
                raise InputError(f"{flag} is {count}. It must be at least 1.")
