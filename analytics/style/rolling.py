"""Style through time: one fit per window, and how far the weights move between windows."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from analytics.arrays import BoolArray, FloatArray, require_variation
from analytics.errors import NumberError, TooLittleData
from analytics.style.overlays import fit_with_overlays
from analytics.style.sharpe import Moments, Rules, require_room
from analytics.windows import window_batches

# Windows times the cube of the factors, and times the refits that pruning may take. More would take minutes.
_MAX_WORK = 2e9


@dataclass(frozen=True)
class RollingStyle:
    """A row per window end.

    ``drift`` is ``sum(|w_t - w_(t-1)|) / 2``, the share of the mix that was moved; NaN for the first window.
    """

    weights: FloatArray
    adjusted_r_squared: FloatArray
    drift: FloatArray


def rolling_style(
    fund: FloatArray,
    factors: FloatArray,
    names: Sequence[str],
    window: int,
    rules: Rules,
    overlays: BoolArray | None = None,
) -> RollingStyle:
    """The style over each run of ``window`` periods."""
    require_room(window, names)
    if len(fund) < window:
        raise TooLittleData(
            f"window is {window}, and the fund and its factors share only {len(fund)} periods. "
            "Shorten the window or give a longer history."
        )
    require_variation(fund, "style analysis")
    _require_size(len(fund) - window + 1, len(names), rules)
    batches = window_batches(np.column_stack([factors, fund]), window)
    overlays = np.zeros(len(names), dtype=bool) if overlays is None else overlays
    fits = [fit_with_overlays(Moments.of(batch), names, rules, overlays) for batch in batches]
    weights = np.concatenate([fit.weights for fit in fits])
    drift = np.r_[np.nan, np.abs(np.diff(weights, axis=0)).sum(axis=1) / 2]
    return RollingStyle(weights, np.concatenate([fit.adjusted_r_squared for fit in fits]), drift)


def _require_size(windows: int, factors: int, rules: Rules) -> None:
    if windows * factors**3 * (factors / 4 if rules.significance else 1) > _MAX_WORK:
        raise NumberError(
            f"{windows:,} windows on {factors} factors{', each pruned,' * bool(rules.significance)} would "
            f"take minutes. Give fewer factors or "
            f"periods{', or a significance of 0' * bool(rules.significance)}."
        )
