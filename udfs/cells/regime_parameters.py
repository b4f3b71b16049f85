"""Released names that now live in ``udfs.tables.regime_parameters``."""

from udfs.tables.regime_parameters import as_model, read_regime_parameters

__all__ = ["as_model", "read_regime_parameters"]
