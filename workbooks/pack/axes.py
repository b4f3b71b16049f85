"""Where an axis has its labels."""

import math
from datetime import datetime, timedelta

from udfs.cells.dates import EPOCH, month_end, to_serial
from workbooks.sheets.charts import Axis
from workbooks.sheets.display import formatted

Ticks = list[tuple[float, str]]


def figure_ticks(low: float, high: float, axis: Axis, most: int = 6) -> Ticks:
    """Round figures that span the values, with the decimals that it takes to tell them apart."""
    low, high = (
        (low if axis.minimum is None else axis.minimum),
        (high if axis.maximum is None else axis.maximum),
    )
    if high - low <= 1e-9 * max(abs(low), abs(high), 1e-3):
        room = abs(high) / 10 or 0.01
        low, high = (
            low - room * (axis.minimum is None),
            high + room * (axis.maximum is None or axis.minimum is not None),
        )
    power = 10.0 ** math.floor(math.log10((high - low) / most))
    step = next(power * size for size in (1, 2, 5, 10) if (high - low) / (power * size) <= most)
    is_share = axis.number.endswith("%")
    decimals = max(0, -math.floor(math.log10(step * (100 if is_share else 1)) + 1e-9))
    number = ("#,##0." + "0" * decimals).rstrip(".") + "%" * is_share
    steps = range(math.floor(low / step + 1e-9), math.ceil(high / step - 1e-9) + 1)
    return [(n * step, formatted(n * step, number)) for n in steps]


def date_ticks(first: float, last: float, most: int, by_month: bool) -> Ticks:
    """The starts of years, or of months in a short span. Figures ``by_month`` stand at a month's end."""
    start, end = (EPOCH + timedelta(day) for day in (first, last))
    months = range(start.year * 12 + start.month - (start.day == 1), end.year * 12 + end.month)
    steps = (1, 2, 3, 6, 12, 24, 60, 120, 240, 600, 12_000)
    step = next(step for step in steps if len(months) / step <= most / (1.3 if step < 12 else 1))
    days = [to_serial(datetime(month // 12, month % 12 + 1, 1)) for month in months if month % step == 0]
    if by_month and step < 12:
        days = [
            to_serial(month_end(month // 12, month % 12 + 1))
            for month in range(months.start - 1, months.stop)
            if month % step == 0
        ]
    if not days:
        return [(day, formatted(day, "yyyy-mm-dd")) for day in {first, last}]
    return [(day, formatted(day, "mmm yy" if step < 12 else "yyyy")) for day in days]
