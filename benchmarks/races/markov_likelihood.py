"""Maximum likelihood for the Markov-switching model on the 13 EDHEC indices, 293 months each."""

import math
import warnings

from statsmodels.tsa.regime_switching.markov_autoregression import MarkovAutoregression

import udfs
from benchmarks.harness import Race, as_cells
from benchmarks.stand_ins import indices_and_factors


def race() -> Race:
    frame = indices_and_factors()[0]
    ranges = [as_cells(series) for _, series in frame.items()]

    def ours() -> list[float]:
        return [dict(udfs.MSM_FIT(cells, "ml"))["log likelihood"] for cells in ranges]

    def peer() -> list[float]:
        """In percent, where its default starting values work best; the likelihood is converted back."""
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            fits = [
                MarkovAutoregression(100 * returns, 2, 1, switching_ar=False, switching_variance=True).fit()
                for returns in frame.to_numpy().T
            ]
        return [fit.llf + (len(frame) - 1) * math.log(100) for fit in fits]

    def check(found: list[float], expected: list[float]) -> tuple[bool, str]:
        worst = min(own - other for own, other in zip(found, expected, strict=True))
        return worst > -1e-4, f"our log likelihood less the peer's is at least {worst:.1e}"

    return Race("MSM_FIT by ml, 13 series of 293 months", "statsmodels' default fit", ours, peer, check, 6, 3)
