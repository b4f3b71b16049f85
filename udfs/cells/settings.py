"""Released names that now live in ``udfs.tables.settings``."""

from udfs.tables.settings import ALIASES, COLUMNS, Rule, Setting, Settings, read_settings, read_share

__all__ = ["ALIASES", "COLUMNS", "Rule", "Setting", "Settings", "read_settings", "read_share"]
