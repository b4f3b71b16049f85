"""Lean on a fund's peers where its own record is too short."""

import numpy as np

from analytics.arrays import FloatArray

# Fewer returns than this say little about a fund on their own.
MIN_RECORD = 12
# How far a fund's sensitivity to its peers is thought to lie from 1 before its returns are seen.
_PRIOR_SPREAD = 0.5
# The peers' specific variance counts as this many of the fund's own periods.
_PRIOR_PERIODS = 6


def lean_on_peers(fund: FloatArray, peers: FloatArray, peer_variance: float) -> tuple[float, float]:
    """The fund's slope on a series of its peers, and its variance around that line.

    Both are posterior means: with no returns they are 1 and ``peer_variance``, and they move to the
    least-squares figures as the record grows.
    """
    known = ~np.isnan(fund + peers)
    own = fund[~np.isnan(fund)]
    if len(own) < 2:
        return 1.0, peer_variance
    x, y = (peers[known], fund[known]) if known.sum() > 1 else (np.zeros(len(own)), own)
    x, y = x - x.mean(), y - y.mean()
    slope, variance = 1.0, peer_variance
    for _ in range(2):
        errors = y - slope * x
        variance = float(_PRIOR_PERIODS * peer_variance + errors @ errors) / (_PRIOR_PERIODS + len(y) - 1)
        prior = variance / _PRIOR_SPREAD**2
        slope = float((x @ y + prior) / (x @ x + prior)) if x @ x + prior > 0 else 1.0
    return float(slope), float(variance)
