"""Released names that now live in ``udfs.tables.limits``."""

from udfs.tables.limits import Bounds, NamedLimit, apply_limits, read_bounds, read_limits

__all__ = ["Bounds", "NamedLimit", "apply_limits", "read_bounds", "read_limits"]
