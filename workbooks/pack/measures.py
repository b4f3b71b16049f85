"""Sizes on paper, in points. ``pack.typ`` has the same type size and margins."""

from workbooks.sheets.geometry import ems

SMALL = 8.5
"""The type of tables and charts."""
GAP = 16
TEXT_WIDTHS = {"a4": 515.0, "letter": 532.0}


def width_of(text: str) -> float:
    """A little more than a line of small type takes, bold or not."""
    return SMALL * 1.08 * ems(text)
