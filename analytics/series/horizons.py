"""The latest periods that a horizon such as 3m or ytd spans."""

import numpy as np

from analytics.series.frequency import WEEKLY
from analytics.series.panel import Panel

MONTHS = {"1m": 1, "3m": 3, "6m": 6, "1y": 12, "3y": 36, "5y": 60, "10y": 120}


def periods_in(record: Panel, horizon: str) -> int | None:
    """How many of a record's last periods make up a horizon; ``None`` unless they cover it exactly."""
    if horizon == "all":
        return len(record)
    step = record.frequency.months if record.dates is not None else 1
    if record.dates is None and horizon == "ytd":
        return None
    last = record.dates[-1].astype("datetime64[M]") if record.dates is not None else np.datetime64("2000-12")
    months = MONTHS.get(horizon) or int(last.astype(np.int64) % 12) + 1
    if step:
        return months // step if not months % step and months // step <= len(record) else None
    assert record.dates is not None
    weeks = round(months * 52 / 12)
    if horizon != "ytd" and record.frequency == WEEKLY:
        return weeks if weeks <= len(record) else None
    # From a month's last trading day a horizon goes back to a month's end, and else to the same day.
    cut = (last - months + 1).astype("datetime64[D]") - 1
    if horizon != "ytd" and not record.periods_per_year % 26:
        # Dates that repeat every week or fortnight go back by whole weeks.
        cut = record.dates[-1] - np.timedelta64(weeks, "W")
    elif horizon != "ytd" and np.busday_count(record.dates[-1] + 1, (last + 1).astype("datetime64[D]")):
        cut = min(
            cut, (last - months).astype("datetime64[D]") + (record.dates[-1] - last.astype("datetime64[D]"))
        )
    reach = np.timedelta64(max(round(365 / record.periods_per_year), 4), "D")
    return int((record.dates > cut).sum()) if record.dates[0] <= cut + reach else None
