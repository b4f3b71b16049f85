"""What a portfolio's figures rest on, in words: its positions, its estimates, and the periods left out."""

import numpy as np

from analytics.arrays import BoolArray, FloatArray, IntArray
from analytics.errors import listed
from analytics.portfolio.history.records import BAND, Origin
from analytics.portfolio.holdings.positions import look_like_statements
from analytics.portfolio.portfolio import Portfolio
from udfs.notes import joined, periods

__all__: list[str] = []


def named(portfolio: Portfolio, funds: BoolArray, weights: FloatArray, letters: int = 70) -> str:
    """The largest of some funds, as many as fit in so many letters."""
    names = [
        portfolio.funds.names[fund] for fund in np.argsort(-np.abs(weights), kind="stable") if funds[fund]
    ]
    lists = (listed(names, count) for count in range(min(len(names), 8), 1, -1))
    return next((text for text in lists if len(text) <= letters), listed(names, 1))


def fund_notes(portfolio: Portfolio, rows: IntArray, weights: FloatArray | None = None) -> list[str]:
    """For each fund, why it has no weight, and how many of some periods are estimates."""
    history, notes = portfolio.track.history, []
    for fund, status in enumerate(portfolio.track.statuses):
        own, sources = np.flatnonzero(~history.estimated[:, fund]), history.sources[rows, fund]
        count, last = int(np.count_nonzero(sources)), portfolio.funds.when(own[-1]) if len(own) else ""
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


def positions_in_words(portfolio: Portfolio) -> str:
    """Where today's weights come from."""
    schedule = portfolio.track.schedule
    if schedule.dates is None:
        return (
            "Target weights"
            if np.isnan(schedule.totals[0])
            else "Today's values, taken as the target in the past"
        )
    day = schedule.dates[-1]
    if not schedule.statements[-1]:
        return f"Target weights of {day}"
    return f"Statement of {day}" + ", drifted since" * bool(schedule.starts[-1] < len(portfolio.funds))


def holdings_notes(portfolio: Portfolio) -> list[str]:
    """What is doubtful or unused in the holdings."""
    holdings, track = portfolio.holdings, portfolio.track
    schedule, notes = track.schedule, list(holdings.notes)
    if holdings.dates is not None and schedule.dates is not None and schedule.dated_in is not None:
        if len(later := holdings.dates[holdings.dates > schedule.dates.max()]):
            more, end = f" and {len(later) - 1} later" if len(later) > 1 else "", portfolio.funds.when(-1)
            notes.append(f"Holdings dated {later[0]}{more} are left out: the returns end in {end}.")
        if look_like_statements(schedule, track.history.returns):
            notes.append(
                "The dated weights look like statements at each period's close: title their dates 'as of'."
            )
        first = schedule.in_force(1)[0]
        if (
            first >= 0
            and schedule.statements[first]
            and schedule.dated_in[first] < -1
            and portfolio.funds.frequency.months
        ):
            notes.append(
                f"The statement of {schedule.dates[first]} is older than the returns, and lacks its drift."
            )
    closed = (track.weights == 0) & (schedule.weights[-1] != 0)
    if closed.any():
        notes.append(
            f"Ended, weight spread over the others: {named(portfolio, closed, schedule.weights[-1], 40)}."
        )
    unused = (np.array(holdings.proxies) != "") & np.isnan(track.records.proxies).all(axis=0)
    if unused.any():
        funds = named(portfolio, unused, track.weights, 40)
        notes.append(f"The proxy of {funds} is not in the returns or factors given.")
    return notes


def left_out_note(portfolio: Portfolio, rows: IntArray | None = None) -> str:
    """The periods for which too little has reported: those of the actual series, or those not among
    ``rows``."""
    track = portfolio.track
    if rows is None:
        inner = np.flatnonzero(~track.counted & ~np.isnan(track.positions.returns))
    else:
        inner = np.setdiff1d(np.arange(rows[0] if len(rows) else 0, len(track.cash)), rows)
    found = np.append(inner, track.unfinished) + track.first
    return (
        f"Left out, with under half of the book reported: {periods(portfolio.timeline.axis, found)}."
        if len(found)
        else ""
    )


def late_note(portfolio: Portfolio, weights: FloatArray, letters: int = 70) -> str:
    """The funds whose latest return is an estimate, their weight, and the error that they leave."""
    history = portfolio.track.history
    late = (weights != 0) & np.isin(history.sources[-1], (Origin.LATE, Origin.AFTER_CLOSE))
    if not late.any():
        return ""
    return (
        f"{portfolio.funds.when(-1)} is estimated for {named(portfolio, late, weights, letters)}, "
        f"{np.abs(weights[late]).sum():.1%} of the book, within "
        f"{BAND * history.error_of(len(portfolio.funds) - 1, weights * late):.2%}."
    )


def history_note(portfolio: Portfolio, weights: FloatArray, rows: IntArray, letters: int = 70) -> str:
    """The same for the earlier estimates in some periods."""
    history = portfolio.track.history
    cells = history.estimated[rows] & (history.sources[rows] != Origin.LATE) & (weights != 0)
    if not cells.any():
        return ""
    funds, dates = cells.any(axis=0), rows[cells.any(axis=1)]
    sample = dates[:: -(-len(dates) // 24)]
    error = np.sqrt(np.mean([history.error_of(row, weights * funds) ** 2 for row in sample.tolist()]))
    return (
        f"{len(dates)} of {len(rows)} periods are estimated for {named(portfolio, funds, weights, letters)}, "
        f"{np.abs(weights[funds]).sum():.1%} of the book, within {BAND * error:.2%}."
    )


def thin_note(portfolio: Portfolio, rows: IntArray) -> str:
    """Whether some periods are used only because the book is young."""
    return "Most of the book is estimated in the earliest periods." * (
        not portfolio.track.supported[rows].all()
    )


def risk_sentences(portfolio: Portfolio, weights: FloatArray, rows: IntArray) -> list[str]:
    """What a figure on some pro forma periods rests on, the weightiest first."""
    estimates = late_note(portfolio, weights, 62), history_note(portfolio, weights, rows, 30)
    return [
        *holdings_notes(portfolio),
        left_out_note(portfolio, rows),
        *estimates,
        thin_note(portfolio, rows),
    ]


def earlier_note(portfolio: Portfolio) -> str:
    """The estimates in the actual returns before the last."""
    track = portfolio.track
    cells = (track.history.estimated & (track.positions.weights != 0) & track.counted[:, None])[:-1]
    if not cells.any():
        return ""
    rows, sizes = np.flatnonzero(cells.any(axis=1)), np.nan_to_num(track.positions.weights[:-1] * cells)
    error = max(track.history.error_of(row, sizes[row]) for row in rows[-60:].tolist())
    funds = named(portfolio, cells.any(axis=0), sizes.max(axis=0), 40)
    return (
        f"Estimated in {periods(portfolio.funds, rows)}: {funds}, "
        f"up to {sizes.sum(axis=1).max():.1%} of the book, within {BAND * error:.2%}."
    )


def actual_sentences(portfolio: Portfolio) -> list[str]:
    """What the actual returns rest on."""
    late = late_note(portfolio, portfolio.track.positions.weights[-1]) if portfolio.track.counted[-1] else ""
    return [*holdings_notes(portfolio), left_out_note(portfolio), late, earlier_note(portfolio)]
