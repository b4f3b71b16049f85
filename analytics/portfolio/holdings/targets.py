"""The volatility that a portfolio's returns have shown."""

import numpy as np

from analytics.arrays import FloatArray, mean_and_spread


def realised_volatility(returns: FloatArray) -> float:
    """The standard deviation of the periods that have a return; NaN for fewer than two."""
    known = returns[~np.isnan(returns)]
    return float(mean_and_spread(known, ddof=1)[1]) if len(known) > 1 else np.nan
