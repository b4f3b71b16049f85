"""When each breach began, and whether a trade caused it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from typing import TYPE_CHECKING

import numpy as np

from analytics.construction.liquidity import Terms
from analytics.errors import RiskError
from analytics.portfolio.holdings.stated import Trial
from analytics.portfolio.monitoring.forecast import Forecaster, untraded_weights
from analytics.portfolio.monitoring.limits import LimitCheck
from analytics.portfolio.monitoring.mandate import NamedLimit

if TYPE_CHECKING:
    from analytics.portfolio.portfolio import Portfolio

__all__ = ["Breach"]

# A breach is followed back over at most so many periods.
_FARTHEST = 24


@dataclass(frozen=True)
class Breach:
    """``active`` is whether it would not have begun without that period's trades; ``None`` if its start is
    not known."""

    check: LimitCheck
    since: datetime | int
    active: bool | None


def breaches(
    portfolio: "Portfolio", limits: Sequence[NamedLimit], terms: Sequence[Terms], forecaster: Forecaster
) -> list[Breach]:
    """Each of today's breaches, followed back under today's limits to the first period of its unbroken
    run."""
    past, found = [portfolio], []

    def breached(one: "Portfolio", check: LimitCheck) -> bool:
        checks = one.limits([check.given], terms, forecaster)
        return any(each.status == "breach" for each in checks if each.subject == check.subject)

    for check in (each for each in portfolio.limits(limits, terms, forecaster) if each.status == "breach"):
        active, step = None, 0
        # Holdings without dates say nothing of the past.
        while (
            active is None
            and step < _FARTHEST
            and portfolio.holdings.dates is not None
            and len(past[step].funds) > 1
        ):
            try:
                if len(past) == step + 1:
                    past.append(replace(portfolio, trial=None).until(past[step].funds.periods[-2]))
                if breached(past[step + 1], check):
                    step += 1
                else:
                    active = not breached(_untraded(past[step], past[step + 1]), check)
            except RiskError:
                break
        found.append(Breach(check, past[step].funds.labels()[-1], active))
    return found


def _untraded(now: "Portfolio", then: "Portfolio") -> "Portfolio":
    """Without the period's trades, but with what investors put in or took out: their flows are not ours."""
    weights, growth = untraded_weights(now, then)
    scale = np.nan_to_num(growth * then.value / (now.value or np.nan), nan=1.0)
    return replace(now, trial=Trial(now.funds.names, tuple(weights * scale), np.inf))
