"""A portfolio at the cell boundary: opened from ranges, and described in notes."""

__all__: list[str] = []
