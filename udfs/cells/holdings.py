"""Released names that now live in ``udfs.tables.holdings``."""

from udfs.tables.holdings import MAX_TOTAL, Holdings, read_holdings

__all__ = ["MAX_TOTAL", "Holdings", "read_holdings"]
