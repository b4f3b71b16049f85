"""Who made or lost the money: trailing returns, and contributions by strategy and by fund."""

from workbooks.templates.frame.holdings import BEFORE_FEES, HAS_NAV
from workbooks.templates.frame.page import Page
from workbooks.templates.frame.phrases import only_if, percent, say
from workbooks.templates.frame.top import Choice
from workbooks.templates.pages.names import LINES
from workbooks.templates.pages.performance import MEASURES, calendar, horizons, trailing_table
from workbooks.templates.pages.subject import Subject

_HORIZONS = ("1m", "3m", "ytd", "1y", "3y", "all")
_MOST = {"strategy": 8, "fund": 20}
_YEARS = 6


def add_performance(record: Subject) -> None:
    """The page, for the portfolio's record."""
    model, past = record.model, record.performance
    page = record.page("Performance", "")
    trailing_table(page, record)
    top = page.row
    page.heading("The whole record", past, width=4)
    page.facts(
        past.statistics(
            {**MEASURES, f"Worst {model.period}": "worst period", "Share of gains": "positive share"}
        )
    )
    page.chart_beside(record.wealth_charts[1], top, left=4)
    calendar(page, record, _YEARS)
    if model.ledger.has_strategies:
        _contributions(page, record, "strategy")
    _contributions(page, record, "fund")
    ledger = model.ledger
    page.lead(
        say(
            "{word} return for the year to date{basis}: {own}{index}.",
            word=ledger.record_word(),
            basis=f'IF({HAS_NAV},"",", {BEFORE_FEES}")&'
            + only_if(f'{ledger.basis}="estimated"', '", partly an estimate"'),
            own=percent(record.trailing.statistic("ytd").first),
            index=say(", against {index} for the benchmark", index=percent(record.benchmark_return("ytd"))),
        ),
        only_if(f'{ledger.movers}<>""', f'" "&{ledger.movers}'),
    )


def _contributions(page: Page, record: Subject, by: str) -> None:
    model, ledger = record.model, record.model.ledger
    block = ledger.by_fund if by == "fund" else ledger.contributions(by)
    horizon = "1m" if model.funds.periods_per_year >= 12 else "ytd"
    few = model.workings.top(f"{by}_contributions", block, _MOST[by], Choice(horizon, "signed"))
    caption = (
        f'IF({ledger.figure("actual periods")}=0,"There is none yet: no {model.period} has passed since the '
        'first holdings.","From the money where a statement gives it, and not a rate a year. The parts add '
        f"up to the holdings' return, which is {BEFORE_FEES}.\")"
    )
    page.heading(f"Contribution by {by}", block, caption=f'IFERROR({caption},"")')
    columns = {title: label for title, label in horizons(record).items() if label in _HORIZONS}
    labels = few.labels().worded(LINES)
    _, first, *_ = page.table({by.title(): labels, **few.columns(columns)}, few.listed + 1).values()
    page.losses(first.part(0, 0, width=len(columns)))
