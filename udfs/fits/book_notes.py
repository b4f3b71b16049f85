"""What a book's figures rest on, in words: its positions, its estimates, and the periods left out."""

from collections.abc import Iterable

import numpy as np

from analytics.arrays import BoolArray, FloatArray, IntArray
from analytics.errors import listed
from analytics.portfolio.history.records import BAND, Origin
from analytics.portfolio.holdings.positions import look_like_statements
from analytics.series.panel import Panel
from udfs.fits.book import Opened

# Excel spoils an array that holds a text of more than 255 characters.
MAX_NOTE, LONGEST_TEXT = 199, 250
# A statement dated this early in a month may be meant as the close of the month before.
_EARLY_DAYS = 5


def joined(sentences: Iterable[str], most: int = MAX_NOTE) -> str:
    """As many of the sentences, in order, as fit in a note."""
    note = ""
    for sentence in filter(None, sentences):
        if len(longer := f"{note} {sentence}".strip()) <= most:
            note = longer
    return note


def named(held: Opened, funds: BoolArray, weights: FloatArray, letters: int = 70) -> str:
    """The largest of some funds, as many as fit in so many letters."""
    names = [held.funds.names[fund] for fund in np.argsort(-np.abs(weights), kind="stable") if funds[fund]]
    lists = (listed(names, count) for count in range(min(len(names), 8), 1, -1))
    return next((text for text in lists if len(text) <= letters), listed(names, 1))


def periods(panel: Panel, rows: IntArray) -> str:
    """Some rows as dates and spans: the latest three, and how many periods more."""
    runs = np.split(rows, np.flatnonzero(np.diff(rows) > 1) + 1)
    words = [panel.when(run[0]) + f" to {panel.when(run[-1])}" * (len(run) > 1) for run in runs[-3:]]
    more = sum(map(len, runs[:-3]))
    return ", ".join(words) + f" and {more} earlier" * bool(more)


def statuses(held: Opened) -> list[str]:
    """A word for each fund."""
    book = held.book
    source, ever = book.history.sources[-1], book.schedule.weights.any(axis=0)
    cases = {
        "late": (book.weights != 0) & (source == Origin.LATE),
        "stopped": (book.weights != 0) & (source == Origin.AFTER_CLOSE),
        "held": book.weights != 0,
        "closed": book.schedule.weights[-1] != 0,
        "redeemed": ever,
    }
    return list(np.select(list(cases.values()), list(cases), "candidate").tolist())


def fund_notes(held: Opened, rows: IntArray, weights: FloatArray | None = None) -> list[str]:
    """For each fund, why it has no weight, and how many of some periods are estimates."""
    history, notes = held.book.history, []
    for fund, status in enumerate(statuses(held)):
        own, sources = np.flatnonzero(~history.estimated[:, fund]), history.sources[rows, fund]
        count, last = int(np.count_nonzero(sources)), held.funds.when(own[-1]) if len(own) else ""
        words = {
            "closed": f"Ended {last}: its weight is spread over the others.",
            "stopped": f"No returns after {last}, yet the holdings still have it.",
            "late": f"No returns after {last}.",
        }
        source = "its proxy" if (sources == Origin.PROXY).any() else "its peers"
        error = np.sqrt((history.errors[rows, fund] ** 2).sum() / max(count, 1))
        estimated = f"{count} period{'s' * (count != 1)} estimated from {source}, within {BAND * error:.1%}."
        shown = count and (status not in ("closed", "redeemed") or (weights is not None and weights[fund]))
        notes.append(joined([words.get(status, "") if len(own) else "No returns.", estimated * bool(shown)]))
    return notes


def positions_in_words(held: Opened) -> str:
    """Where today's weights come from."""
    schedule, dates = held.book.schedule, held.holdings.dates
    if dates is None:
        return (
            "Target weights"
            if np.isnan(schedule.totals[0])
            else "Today's values, taken as the target in the past"
        )
    day = dates[len(schedule.starts) - 1]
    if not schedule.statements[-1]:
        return f"Target weights of {day}"
    return f"Statement of {day}" + ", drifted since" * bool(schedule.starts[-1] < len(held.funds))


def holdings_notes(held: Opened) -> list[str]:
    """What is doubtful or unused in the holdings."""
    holdings, book = held.holdings, held.book
    schedule, notes = book.schedule, list(holdings.notes)
    if holdings.dates is not None and schedule.dated_in is not None:
        if len(later := holdings.dates[len(schedule.starts) :]):
            more = f" and {len(later) - 1} later" * (len(later) > 1)
            notes.append(
                f"Holdings dated {later[0]}{more} are left out: the returns end in {held.funds.when(-1)}."
            )
        if look_like_statements(schedule, book.history.returns):
            notes.append(
                "The dated weights look like statements at each period's close: title their dates 'as of'."
            )
        first = schedule.in_force(1)[0]
        if (
            first >= 0
            and schedule.statements[first]
            and schedule.dated_in[first] < -1
            and held.funds.frequency.months
        ):
            notes.append(
                f"The statement of {holdings.dates[first]} is older than the returns, and lacks its drift."
            )
        if _early_in_the_month(held):
            notes.append(
                "A statement counts from the month after its date: date an opening one a day earlier."
            )
    closed = (book.weights == 0) & (schedule.weights[-1] != 0)
    if closed.any():
        notes.append(
            f"Ended, weight spread over the others: {named(held, closed, schedule.weights[-1], 40)}."
        )
    unused = (np.array(holdings.proxies) != "") & np.isnan(book.records.proxies).all(axis=0)
    if unused.any():
        notes.append(
            f"The proxy of {named(held, unused, book.weights, 40)} is not in the returns or factors given."
        )
    return notes


def _early_in_the_month(held: Opened) -> bool:
    dates, own = held.holdings.dates, held.funds.dates
    if dates is None or own is None or held.holdings.statements is None or not held.funds.frequency.months:
        return False
    stated, returns = (
        (each - each.astype("datetime64[M]")).astype(int) for each in (dates[held.holdings.statements], own)
    )
    return bool(len(stated) and stated.max() < _EARLY_DAYS <= returns.min())


def left_out_note(held: Opened, rows: IntArray | None = None) -> str:
    """The periods for which too little has reported: those of the actual series, or those not among
    ``rows``."""
    book = held.book
    if rows is None:
        inner = np.flatnonzero(~book.counted & ~np.isnan(book.positions.returns))
    else:
        inner = np.setdiff1d(np.arange(rows[0] if len(rows) else 0, len(book.cash)), rows)
    found = np.append(inner, book.unfinished) + book.first
    return (
        f"Left out, with under half of the book reported: {periods(held.axis, found)}." if len(found) else ""
    )


def late_note(held: Opened, weights: FloatArray, letters: int = 70) -> str:
    """The funds whose latest return is an estimate, their weight, and the error that they leave."""
    history = held.book.history
    late = (weights != 0) & np.isin(history.sources[-1], (Origin.LATE, Origin.AFTER_CLOSE))
    if not late.any():
        return ""
    return (
        f"{held.funds.when(-1)} is estimated for {named(held, late, weights, letters)}, "
        f"{np.abs(weights[late]).sum():.1%} of the book, within "
        f"{BAND * history.error_of(len(held.funds) - 1, weights * late):.2%}."
    )


def history_note(held: Opened, weights: FloatArray, rows: IntArray, letters: int = 70) -> str:
    """The same for the earlier estimates in some periods."""
    history = held.book.history
    cells = history.estimated[rows] & (history.sources[rows] != Origin.LATE) & (weights != 0)
    if not cells.any():
        return ""
    funds, dates = cells.any(axis=0), rows[cells.any(axis=1)]
    sample = dates[:: -(-len(dates) // 24)]
    error = np.sqrt(np.mean([history.error_of(row, weights * funds) ** 2 for row in sample.tolist()]))
    return (
        f"{len(dates)} of {len(rows)} periods are estimated for {named(held, funds, weights, letters)}, "
        f"{np.abs(weights[funds]).sum():.1%} of the book, within {BAND * error:.2%}."
    )


def thin_note(held: Opened, rows: IntArray) -> str:
    """Whether some periods are used only because the book is young."""
    return "Most of the book is estimated in the earliest periods." * (not held.book.supported[rows].all())


def risk_sentences(held: Opened, weights: FloatArray, rows: IntArray) -> list[str]:
    """What a figure on some pro forma periods rests on, the weightiest first."""
    estimates = late_note(held, weights, 62), history_note(held, weights, rows, 30)
    return [*holdings_notes(held), left_out_note(held, rows), *estimates, thin_note(held, rows)]


def earlier_note(held: Opened) -> str:
    """The estimates in the actual returns before the last."""
    book = held.book
    cells = (book.history.estimated & (book.positions.weights != 0) & book.counted[:, None])[:-1]
    if not cells.any():
        return ""
    rows, sizes = np.flatnonzero(cells.any(axis=1)), np.nan_to_num(book.positions.weights[:-1] * cells)
    error = max(book.history.error_of(row, sizes[row]) for row in rows[-60:].tolist())
    return (
        f"Estimated in {periods(held.funds, rows)}: {named(held, cells.any(axis=0), sizes.max(axis=0), 40)}, "
        f"up to {sizes.sum(axis=1).max():.1%} of the book, within {BAND * error:.2%}."
    )


def actual_sentences(held: Opened) -> list[str]:
    """What the actual returns rest on."""
    late = late_note(held, held.book.positions.weights[-1]) if held.book.counted[-1] else ""
    return [*holdings_notes(held), left_out_note(held), late, earlier_note(held)]
