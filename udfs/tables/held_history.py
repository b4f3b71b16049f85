"""A portfolio's past as plain arrays: its funds' returns, their weights, and what its cash earned."""

from dataclasses import dataclass

import numpy as np

from analytics.arrays import FloatArray
from analytics.series.panel import Panel
from udfs.fits.book import opened
from udfs.tables.holdings import Holdings


@dataclass(frozen=True)
class HeldHistory:
    """``funds``, ``targets`` and ``cash`` have a row per period of the book."""

    holdings: Holdings
    funds: Panel
    targets: FloatArray
    cash: FloatArray

    @classmethod
    def of(cls, returns: Panel, holdings: Holdings, risk_free: float | Panel) -> "HeldHistory":
        """From the ranges of a formula."""
        held = opened(returns, holdings, "monthly", risk_free, None)
        return cls(held.holdings, held.funds, held.book.positions.weights, held.book.cash)

    def require_no_gaps(self) -> None:
        """Refuse a gap in any fund that ever has a weight."""
        self.funds.select(np.flatnonzero((self.targets > 0).any(axis=0)).tolist()).require_no_gaps()
