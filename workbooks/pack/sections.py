"""Which pages a pack prints, and in what order."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from analytics.errors import InputError, listed
from udfs.cells.grid import find_name
from workbooks.pack.options import PackOptions
from workbooks.sheets.contents import Contents
from workbooks.sheets.sheet import Sheet
from workbooks.templates import TEMPLATES
from workbooks.templates.pages.fact_sheet import FACT_SHEET
from workbooks.templates.pages.reconciliation import RECONCILIATION

_EVERYTHING = "all"


@dataclass(frozen=True)
class Section:
    """A sheet of a book. One that only ``adds`` to the last is left out if it has no table."""

    book: Contents
    sheet: Sheet
    title: str | None = None
    adds: bool = False


def sections_of(book: Contents, options: PackOptions) -> Iterator[Section]:
    """The sections chosen, in the order given, and then any fact sheets."""
    usual = TEMPLATES[str(book.value("fofrisk_template"))].sections
    pages = [sheet.name for sheet in book.in_order() if sheet.outline]
    offered = {name: sheets for name, sheets in usual.items() if sheets[0] in pages}
    default = list(offered) or [_as_word(name) for name in pages if book.sheets[name].purpose == "output"]
    for name in pages:
        if not any(name in sheets for sheets in usual.values()):
            offered["funds" if _as_word(name) in offered else _as_word(name)] = (name,)
    words = [_as_word(word) for text in options.sections for word in text.split(",") if word.strip()]
    if lacking := [word for word in words if word in usual and word not in offered]:
        raise InputError(f"This workbook has no factors, and so no {listed(lacking)}. Leave that out.")
    known = [*offered, _EVERYTHING]
    chosen = [known[find_name(word, known, f"the sections ({', '.join(known)})")] for word in words]
    chosen = list(offered) if _EVERYTHING in chosen else chosen or default
    funds = _funds(book) if options.fact_sheets else []
    for word in dict.fromkeys(chosen):
        for place, name in enumerate(offered[word]):
            if not (funds and name == FACT_SHEET):
                title = word.capitalize() if _as_word(name) != word and not place else None
                yield Section(
                    book, book.sheets[name], title, adds=bool(place) or (name == RECONCILIATION and not words)
                )
    for fund in funds:
        own = _with_fund(book, fund)
        yield Section(own, own.sheets[FACT_SHEET])


def _as_word(name: str) -> str:
    return "-".join(name.lower().split())


def _funds(book: Contents) -> list[str]:
    """Those held, the largest first; or in a workbook with no holdings, all."""
    if FACT_SHEET not in book.sheets:
        raise InputError("Only fund-of-funds and manager workbooks have fact sheets. Leave that option out.")
    names = [str(name) for name in book.calculation.rows(book.names["present_names"])[0] if name]
    if "w_weights" not in book.names:
        return names
    rows = book.calculation.rows(book.names["w_weights"].body)
    weights = {str(name): abs(weight) for name, weight, *_ in rows if isinstance(weight, float) and weight}
    return sorted((name for name in weights if name in names), key=lambda name: -weights[name])


def _with_fund(book: Contents, fund: str) -> Contents:
    """The workbook as it would be with another fund picked on Settings."""
    cell = book.names["chosen_fund"]
    settings = book.sheets[cell.sheet]
    changed = replace(settings, constants={**settings.constants, (cell.top, cell.left): fund})
    other = Contents({**book.sheets, cell.sheet: changed}, book.names)
    other.calculation.faults = book.calculation.faults
    return other
