"""Released names that now live in ``udfs.tables.liquidity_terms``."""

from udfs.tables.liquidity_terms import COLUMNS, read_liquidity_terms

__all__ = ["COLUMNS", "read_liquidity_terms"]
