"""Who made or lost the money: trailing returns, and contributions by strategy and by fund."""

from workbooks.sheets.parser import quoted
from workbooks.sheets.styles import PERCENT
from workbooks.templates.frame.page import Page
from workbooks.templates.frame.phrases import only_if, percent, say
from workbooks.templates.frame.top import Choice, Top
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
    funds, horizon = _contributions(page, record, "fund")
    figures = funds.source.cells(horizon)
    names = funds.source.area.body.column(0)
    own = f'({names}<>"total")*({names}<>"cash")*ISNUMBER({figures})'
    best, worst = (
        model.workings.cell(title, f'IFERROR({pick}(IF({own},{figures},"")),"")', PERCENT)
        for title, pick in (("Best contribution", "MAX"), ("Worst contribution", "MIN"))
    )

    def named(words: str, figure: object, sign: str) -> str:
        fund = f"INDEX({names},MATCH({figure},{figures},0))"
        return only_if(f"{figure}{sign}0", say(words, fund=fund, figure=percent(f"ABS({figure})")))

    span = "year to date" if horizon == "ytd" else "last month"
    page.lead(
        say(
            "{word} return for the year to date: {own}{index}.",
            word=model.ledger.record_word(),
            own=percent(record.trailing.statistic("ytd").first),
            index=say(", against {index} for the benchmark", index=percent(record.benchmark_return("ytd"))),
        ),
        named(f" {{fund}} added most in the {span}, {{figure}}.", best, ">"),
        named(f" {{fund}} cost most in the {span}, {{figure}}.", worst, "<"),
    )


def _contributions(page: Page, record: Subject, by: str) -> tuple[Top, str]:
    model, ledger = record.model, record.model.ledger
    formula = ledger.call("FOF_CONTRIBUTION", (quoted(by),))
    formula = formula.unless(f"{ledger.figure('actual periods')}=0", '""')
    block = model.workings.table(f"by_{by}", f"Contribution by {by}", formula, model.fund_room + 3, 8)
    horizon = "1m" if model.funds.periods_per_year >= 12 else "ytd"
    few = model.workings.top(f"{by}_contributions", block, _MOST[by], Choice(horizon, "signed"))
    caption = (
        f'IF({ledger.figure("actual periods")}=0,"There is none yet: no {model.period} has passed since the '
        'first holdings.","Actual, and not a rate a year: the parts add up to the portfolio\'s compounded '
        'return.")'
    )
    page.heading(f"Contribution by {by}", block, caption=f'IFERROR({caption},"")')
    columns = {title: label for title, label in horizons(record).items() if label in _HORIZONS}
    labels = few.labels().worded({"cash": "Cash"})
    _, first, *_ = page.table({by.title(): labels, **few.columns(columns)}, few.listed + 1).values()
    page.losses(first.part(0, 0, width=len(columns)))
    return few, horizon
