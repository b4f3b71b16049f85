"""Families of factors that move alike. A family's exposure is well known even where its members' are not."""

from dataclasses import dataclass

import numpy as np

from analytics.arrays import BoolArray, FloatArray, IntArray
from analytics.memory import shared
from analytics.portfolio.model.covariance import decayed_moments

# The members of a family have at least this mean correlation.
_ALIKE = 0.6


@dataclass(frozen=True)
class Family:
    """Columns of factors. The first is the most typical, and gives the family its name and its unit."""

    members: IntArray
    slopes: FloatArray
    """How far each member moves with the first."""

    def exposure(self, betas: FloatArray) -> FloatArray:
        """Per row of betas, the move through this family when its first member moves by 1."""
        return np.asarray(betas[..., self.members] @ self.slopes)


@shared
def families_of(factors: FloatArray, risky: BoolArray) -> list[Family]:
    """The risky factors, joined by average linkage on their correlations over the whole history."""
    from scipy.cluster.hierarchy import fcluster, linkage

    moments = decayed_moments(factors, 1.0)
    columns = np.flatnonzero(risky & (moments.volatilities > 0))
    alike, groups = moments.correlations[np.ix_(columns, columns)], np.ones(len(columns))
    if len(columns) > 1:
        distances = np.maximum(1 - alike[np.triu_indices(len(columns), 1)], 0)
        groups = fcluster(linkage(distances, "average"), 1 - _ALIKE, "distance")
    found = []
    for group in dict.fromkeys(groups.tolist()):
        inside = np.flatnonzero(groups == group)
        typical = alike[np.ix_(inside, inside)].sum(axis=1).round(9)
        members = columns[inside[np.argsort(-typical, kind="stable")]]
        sizes = moments.volatilities[members]
        found.append(Family(members, moments.correlations[members[0], members] * sizes / sizes[0]))
    return found
