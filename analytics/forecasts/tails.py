"""The tails of the -t models as Weng and Trück have them: with fixed degrees of freedom, and unscaled."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import cast

from analytics.distributions.student import Student
from analytics.errors import InputError
from analytics.forecasts.forecast import Forecast
from analytics.forecasts.models import Model
from analytics.forecasts.student_errors import with_student_errors


@dataclass(frozen=True)
class Tails:
    """Without ``degrees`` they are estimated. Unless ``scaled``, a plain t multiplies the forecast
    volatility, and so the distribution is wider than that."""

    degrees: float | None = None
    scaled: bool = True

    def require_student(self, model: Model) -> None:
        """Refuse what would be passed over."""
        if self != Tails() and not model.endswith("-t"):
            raise InputError(
                f"degrees and scaling are for the models that end in -t, not {model}. Use one such as "
                "h-ewma-t, or leave them out."
            )

    def fitted(self, model: Model) -> Model:
        """The model to run first. With fixed degrees it is the normal one, for GARCH too."""
        return cast(Model, model[:-1] + "n") if self.degrees and model.endswith("-t") else model

    def apply(self, model: Model, run: Sequence[Forecast | None]) -> list[Forecast | None]:
        """The forecasts of ``model``, from those of ``fitted(model)``."""
        if self.degrees and model.endswith("-t"):
            run = with_student_errors(run, [self.degrees] * len(run))
        return [each if self.scaled or not each else _unscaled(each) for each in run]


def _unscaled(forecast: Forecast) -> Forecast:
    if not isinstance(law := forecast.distribution, Student):
        return forecast
    return replace(forecast, distribution=replace(law, scale=law.scale * math.sqrt(law.nu / (law.nu - 2))))
