"""Released names that now live in ``udfs.tables.held_history``."""

from udfs.tables.held_history import HeldHistory

__all__ = ["HeldHistory"]
