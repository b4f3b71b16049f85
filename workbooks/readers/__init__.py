"""Files as vendors and people save them, read into the clean cells that the worksheet functions take.

``files`` turns bytes into a sheet of cells; ``year_grid`` and ``dated_table`` find the series in it;
``values`` reads their numbers; ``roles`` leaves out what is no series;
``returns`` makes decimal returns of them; ``series`` runs these steps.
"""

from workbooks.readers.holdings import read_book, read_books, read_holdings_file
from workbooks.readers.merging import data_files, read_files
from workbooks.readers.nav_file import read_nav_file
from workbooks.readers.options import ReadOptions
from workbooks.readers.rates_file import read_rates_file
from workbooks.readers.series import Reading, read_database, read_selection, read_series

__all__ = [
    "ReadOptions",
    "Reading",
    "data_files",
    "read_book",
    "read_books",
    "read_database",
    "read_files",
    "read_holdings_file",
    "read_nav_file",
    "read_rates_file",
    "read_selection",
    "read_series",
]
