"""Files of returns as DataFrames."""

from collections.abc import Sequence
from os import PathLike
from pathlib import Path
from typing import Any

import pandas as pd

from analytics.errors import InputError
from fofrisk._flags import as_keywords, read_options, refusals_in_keywords
from fofrisk._remarks import Remarks
from fofrisk._types import DataFrame, File
from udfs.cells.conversion import FrequencyName, SeriesKind
from udfs.cells.dates import DateOrder
from workbooks.readers import data_files, read_files
from workbooks.readers.options import DecimalMark


def paths_of(value: Any) -> list[Path]:
    """The files that an argument names; none if it holds data."""
    named = value if isinstance(value, list | tuple) else [value]
    return list(map(Path, named)) if all(isinstance(each, str | PathLike) for each in named) else []


def read_returns(
    path: File | Sequence[File],
    *,
    kind: SeriesKind | None = None,
    frequency: FrequencyName | None = None,
    sheet: str | None = None,
    dates: DateOrder | None = None,
    decimal: DecimalMark | None = None,
    encoding: str | None = None,
    columns: str | Sequence[str] | None = None,
    skip_columns: str | Sequence[str] | None = None,
) -> DataFrame:
    """Decimal returns by date, a column per series, read as the commands read them.

    What the file leaves in doubt is refused, with the keyword that settles it. `fofrisk.notes` gives the
    reader's account: the span, the gaps, any change of units, and what was left out.

    Args:
        path: A CSV, TSV, xlsx, xls or ods file; or several, or a folder, to be merged by date and name.
        kind: What the numbers are: decimal returns (0.012), percent points (1.2) or prices.
        frequency: Compound the returns to this frequency.
        sheet: The sheet to read, when several hold data.
        dates: Whether 01/02/2020 is 1 February (day-first) or 2 January (month-first).
        decimal: The decimal mark: point for 1.5, comma for 1,5.
        encoding: The encoding of a text file that is not Unicode, such as cp1250.
        columns: Read only the columns with these headings.
        skip_columns: Leave these columns out.
    """
    if not (paths := paths_of(path)):
        raise InputError("path names no file. Give a file, a list of files or a folder.")
    flags = {"kind": kind, "frequency": frequency, "sheet": sheet, "dates": dates, "decimal": decimal}
    options = read_options({**flags, "encoding": encoding, "columns": columns, "skip_columns": skip_columns})
    with refusals_in_keywords():
        reading = read_files(data_files(paths), options)
    panel = reading.panel
    frame = pd.DataFrame(
        panel.values.copy(), pd.DatetimeIndex(panel.labels(), name="date"), list(panel.names)
    )
    return Remarks({panel.source.argument: as_keywords(reading.account)}).on(frame)
