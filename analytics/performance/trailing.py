"""Returns over the latest months, and their parts."""

import numpy as np

from analytics.arrays import FloatArray


def trailing_return(returns: FloatArray, years: float) -> float:
    """The compounded return, as a rate a year if it took more than one."""
    return float((1 + returns).prod() ** (1 / max(years, 1)) - 1)


def linked(parts: FloatArray) -> FloatArray:
    """Each column's gain on a starting value of 1, where a row adds up to a period's return.

    Every period's parts are earned on the value at its start, so they add up to the compounded return.
    """
    return np.asarray(np.cumprod(np.append(1, 1 + parts.sum(axis=1)[:-1])) @ parts)
