"""One line on what was read."""

from collections.abc import Sequence

import numpy as np

from analytics.errors import listed
from analytics.series.frequency import DAILY
from analytics.series.panel import Panel


def describe(panel: Panel, notes: Sequence[str]) -> str:
    """The series, their span, frequency and gaps, and then the notes."""
    count = len(panel.names)
    series = f"{count:,} series" + (f" ({listed(panel.names)})" if count <= 3 else "")
    periods = f"{len(panel):,} {panel.frequency.name} return{'s' * (len(panel) != 1)}"
    if panel.frequency.name == "daily" and panel.periods_per_year < DAILY.periods_per_year:
        periods = f"{len(panel):,} returns, {panel.periods_per_year} a year,"
    span = f"from {panel.when(0)} to {panel.when(-1)}"
    summary = f"{panel.source.argument}: {series}, {periods} {span}, {_gaps(panel)}."
    return " ".join(" ".join((summary, *notes)).split())


def _gaps(panel: Panel) -> str:
    gaps = np.argwhere(panel.gaps())
    if not len(gaps):
        return "no gaps"
    row, column = gaps[0]
    first = f"{listed([panel.names[column]])} in {panel.when(row)}"
    return f"1 gap ({first})" if len(gaps) == 1 else f"{len(gaps):,} gaps (the first: {first})"
