"""Released names that now live in ``udfs.tables.holdings_layout``."""

from udfs.tables.holdings_layout import ALIASES, COLUMNS, as_rows

__all__ = ["ALIASES", "COLUMNS", "as_rows"]
