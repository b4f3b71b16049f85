"""The notes that stand beside figures, within the length that a cell allows."""

from collections.abc import Iterable

import numpy as np

from analytics.arrays import IntArray
from analytics.series.panel import Panel

__all__: list[str] = []

# Excel spoils an array that holds a text of more than 255 characters.
MAX_NOTE, LONGEST_TEXT = 199, 250


def joined(sentences: Iterable[str], most: int = MAX_NOTE) -> str:
    """As many of the sentences, in order, as fit in a note."""
    note = ""
    for sentence in filter(None, sentences):
        if len(longer := f"{note} {sentence}".strip()) <= most:
            note = longer
    return note


def periods(panel: Panel, rows: IntArray) -> str:
    """Some rows as dates and spans: the latest three, and how many periods more."""
    runs = np.split(rows, np.flatnonzero(np.diff(rows) > 1) + 1)
    words = [panel.when(run[0]) + f" to {panel.when(run[-1])}" * (len(run) > 1) for run in runs[-3:]]
    more = sum(map(len, runs[:-3]))
    return ", ".join(words) + f" and {more} earlier" * bool(more)
