"""Choices that a build made from the data, and that the user has left alone, follow the new data."""

from dataclasses import replace

from udfs.cells.grid import label
from workbooks.sheets.book import Book
from workbooks.templates.frame.model import STYLE_FACTORS, Model
from workbooks.templates.frame.settings import SETTINGS
from workbooks.templates.inputs import Inputs

_FROM_THE_DATA = ("var_window", "style_window", "rolling_window", "most_weight")


def without_automatic(before: Model, inputs: Inputs) -> Inputs:
    """The inputs without those that are just what the outgoing data would choose."""
    defaults, tables = before.inputs.defaults, dict(inputs.tables)
    settings = {
        name: value
        for name, value in inputs.settings.items()
        if name not in _FROM_THE_DATA or value != defaults.get(name)
    }
    if "style_factors" in tables and before.style_names == before.markets.style_names(STYLE_FACTORS):
        del tables["style_factors"]
    return replace(inputs, settings=settings, tables=tables)


def chosen_anew(old: Inputs, book: Book) -> list[str]:
    """A sentence for each such choice that has come out otherwise."""
    notes = [
        f"Chosen anew: {SETTINGS[name].label}, {label(old.settings[name])} to {book.value(name):g}."
        for name in _FROM_THE_DATA
        if name in book.names and old.settings.get(name) not in (None, book.value(name))
    ]
    if rows := old.tables.get("style_factors"):
        was = ", ".join(label(row[0]) for row in rows[1:])
        now = ", ".join(
            str(cell) for [cell] in book.calculation.rows(book.names["style_factors"].body) if cell
        )
        notes += [f"Chosen anew: the style factors, which were {was}."] * (was != now)
    return notes
