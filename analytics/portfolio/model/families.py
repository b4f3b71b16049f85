"""Families of factors that move alike. A family's exposure is well known even where its members' are not."""

from dataclasses import dataclass

import numpy as np

from analytics.arrays import BoolArray, FloatArray, IntArray
from analytics.portfolio.model.covariance import decayed_moments
from analytics.portfolio.model.factor_model import FactorModel
from analytics.portfolio.model.risk_split import RiskSplit

# The members of a family have at least this mean correlation.
_ALIKE = 0.6
# A family matters to a fund if it carries this share of its variance.
_MATTERS = 0.05


@dataclass(frozen=True)
class Family:
    """Columns of factors. The first is the most typical, and gives the family its name and its unit."""

    members: IntArray
    slopes: FloatArray
    """How far each member moves with the first."""

    def exposure(self, betas: FloatArray) -> FloatArray:
        """Per row of betas, the move through this family when its first member moves by 1."""
        return np.asarray(betas[..., self.members] @ self.slopes)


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


@dataclass(frozen=True)
class FamilyExposures:
    """Families in the order of their share of a portfolio's volatility, each a column.

    The tables have a row per fund, and a last for the portfolio.
    """

    families: list[Family]
    contributions: FloatArray
    """To the portfolio's volatility."""
    exposures: FloatArray
    main: list[list[int]]
    """Up to three families that matter to each row, the weightiest first."""


def family_exposures(families: list[Family], model: FactorModel, risk: RiskSplit) -> FamilyExposures:
    """The funds' and the portfolio's betas and risk, added up by family."""
    parts, betas = risk.factor_contributions, np.vstack([model.betas, risk.exposures])
    families = sorted(families, key=lambda family: -abs(parts[family.members].sum()))
    variances = betas * (betas @ model.factor_covariance)
    totals = variances.sum(axis=1) + np.append(np.diag(model.specific_covariance), risk.specific_variance)
    sizes = np.reshape([variances[:, family.members].sum(axis=1) for family in families], (-1, len(betas)))
    explained = [*(fit.doubt.explained for fit in model.fits), True]
    shares = np.abs(sizes / np.where(totals == 0, 1, totals)) * explained
    return FamilyExposures(
        families,
        np.array([parts[family.members].sum() for family in families]),
        np.reshape([family.exposure(betas) for family in families], (-1, len(betas))).T,
        [[i for i in np.argsort(-own)[:3].tolist() if own[i] >= _MATTERS] for own in shares.T],
    )
