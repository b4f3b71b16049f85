"""Released names that now live in ``udfs.tables.scenarios``."""

from udfs.tables.scenarios import Shock, read_crises, read_shocks

__all__ = ["Shock", "read_crises", "read_shocks"]
