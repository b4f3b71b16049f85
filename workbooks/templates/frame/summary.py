"""A few lines on what a built workbook shows."""

from udfs import REGISTRY
from udfs.cells.grid import to_grid
from workbooks.sheets.area import Area
from workbooks.sheets.book import Book
from workbooks.sheets.display import formatted
from workbooks.templates.frame.checks import PROBLEM
from workbooks.templates.frame.model import Model

_MOST_BREAKS = 1000


def summarise(model: Model) -> None:
    """Add the headline figures and what the checks say to the book's summary."""
    book = model.book
    figures = {
        str(book.value(caption)) if isinstance(caption, Area) else caption: _shown(book, cell)
        for caption, cell in model.headlines
    }
    width = max(map(len, figures), default=0)
    book.summary += [f"  {caption:<{width}}  {figure}" for caption, figure in figures.items()]
    book.summary += findings(book)


def findings(book: Book) -> list[str]:
    """A line for each check that has something to say."""
    results, messages = (
        book.calculation.rows(book.names[name]) for name in ("check_results", "check_messages")
    )
    lines = [f"{result}: {message}" for [result], [message] in zip(results, messages, strict=True) if message]
    # The check gives the latest break, and the others follow it.
    place = sum(line.startswith(PROBLEM) for line in lines)
    lines[place:place] = [f"  {each}" for each in _breaks(book)[1:]]
    return lines


def _breaks(book: Book) -> list[str]:
    """Each break in words. A page has room for only the latest few."""
    if "w_breaks" not in book.names or not book.value(book.names["w_breaks"].cell(1, 0)):
        return []
    rows = to_grid(book.calculation.rows(book.names["w_breaks"]), "the breaks")
    return [
        str(row[0])
        for row in to_grid(REGISTRY["RISK_SENTENCES"](rows, "breaks", _MOST_BREAKS), "the breaks")[1:]
    ]


def _shown(book: Book, cell: Area) -> str:
    value = book.value(cell)
    if not isinstance(value, float):
        return str(value or "not available")
    return formatted(value, book.sheets[cell.sheet].styles[cell.top, cell.left].number)
