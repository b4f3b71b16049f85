"""Turn prices and percent points into the decimal returns that the other functions take."""

from udfs.arguments import Cells
from udfs.cells.conversion import FrequencyName, SeriesKind, read_for_conversion, to_returns
from udfs.registry import Example, Section, worksheet_function
from udfs.results import Table, same_layout


@worksheet_function(
    Section.DATA, Example('TO_RETURNS(prices, "prices", "quarterly")', 0.0342773, cell=(2, 2))
)
def TO_RETURNS(data: Cells, kind: SeriesKind = "prices", frequency: FrequencyName | None = None) -> Table:
    """Decimal returns from prices or percent points, compounded to a lower frequency on request.

    The result is laid out as `data` is, with a header and dates if it has them, oldest first. It runs from
    the first period with a return to the last, so prices give one row fewer.

    A missing price leaves its own period and the next without a return. In daily prices a gap of up to six
    working days counts as holidays, and the next return spans it.

    With a `frequency`, rows are dated at the ends of calendar periods. A period that the data does not cover
    whole, such as the month under way or a quarter with a missing month, has no return.

    Args:
        data: A column per series, with an optional header and date column.
        kind: What data holds: prices or NAVs, percent points (1.2 for 1.2%), or decimal returns to compound.
        frequency: A lower frequency to compound to; data needs dates. Left blank: that of data.
    """
    return same_layout(to_returns(read_for_conversion(data, "data", frequency), kind, frequency))
