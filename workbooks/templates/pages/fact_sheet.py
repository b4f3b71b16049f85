"""One fund on one page."""

from analytics.series.names import line_kind
from workbooks.sheets.area import Area
from workbooks.templates.frame.blocks import Block, call
from workbooks.templates.frame.phrases import only_if, percent, say
from workbooks.templates.pages.performance import (
    AGAINST_BENCHMARK,
    MEASURES,
    benchmark_caption,
    calendar,
    drawdown_table,
    record_sentence,
    trailing_table,
)
from workbooks.templates.pages.subject import Subject

FACT_SHEET = "Fact sheet"
_YEARS = 5
_SMOOTHED = 0.2


def add_held_fund(record: Subject, fund_risk: Block) -> None:
    """The fact sheet of a fund in the book, with its place there."""
    model = record.model
    holdings = model.book.calculation.rows(model.ledger.by_weight.block.area.body.column(0))
    name = model.chosen_fund(next((each for [each] in holdings if each and not line_kind(str(each))), None))
    returns, reported = model.pick("fund", model.held, name), model.pick("reported", model.returns, name)
    fund = Subject(model, returns, name, reported, record.benchmark, prefix="fund")
    weight = model.weights.of(name, "weight")
    place = say(
        " It is {weight} of the money and {risk} of the risk.",
        weight=percent(weight, 1),
        risk=percent(fund_risk.of(name, "share of volatility"), 1),
    )
    add_fact_sheet(fund, only_if(f"{weight}<>0", place))


def add_fact_sheet(fund: Subject, more: str = '""') -> dict[str, Area]:
    """``more`` is a formula for a second sentence. Gives the cells of the main figures."""
    model, performance = fund.model, fund.performance
    page = fund.page(FACT_SHEET, "", hint="Pick the fund on Settings.")
    page.sheet.one_page = True
    facts = fund.table("facts", "Return facts", call("RETURN_FACTS", fund.returns), 27, 2)
    formula = call("UNSMOOTH_RETURNS", fund.returns, '"geltner"', '"keep"')
    true = fund.series("unsmoothed", "Unsmoothed returns", formula, 2)
    unsmoothed = fund.table(
        "unsmoothed_past", "Unsmoothed performance", call("PERF_STATS", true, model.rates), 16, 2
    )
    autocorrelation = facts.statistic("autocorrelation 1")
    page.lead(
        record_sentence(fund, "The fund has"),
        more,
        only_if(
            f"1*{autocorrelation.first}>{_SMOOTHED}",
            '" Its prices look smoothed, which flatters its volatility."',
        ),
    )
    trailing_table(page, fund)
    page.charts(*fund.wealth_charts)

    top, half = page.row, page.middle
    page.heading("Performance", performance, width=half)
    labels = {
        "Adjusted Sharpe ratio": "adjusted sharpe",
        "Omega ratio": "omega",
        f"{model.period.title()}s": "observations",
    }
    placed = page.facts(performance.statistics(MEASURES | labels))
    with page.beside(top):
        page.heading("Shape and risk", fund.forecast, left=half)
        shape = {
            "Skewness": facts.statistic("skewness"),
            "Excess kurtosis": facts.statistic("excess kurtosis"),
            "Autocorrelation": autocorrelation,
            "Annual volatility, unsmoothed": unsmoothed.statistic("annual volatility"),
            "Sharpe ratio, unsmoothed": unsmoothed.statistic("sharpe"),
            f"Worst {model.period}": performance.statistic("worst period"),
            f"Next {model.period}'s VaR": fund.forecast.statistic("var"),
            f"Next {model.period}'s ES": fund.forecast.statistic("es"),
        }
        page.facts(shape, left=half)
    top = page.row
    page.heading("Against the benchmark", width=half, caption=benchmark_caption(fund))
    page.facts(performance.statistics(AGAINST_BENCHMARK))
    with page.beside(top):
        drawdown_table(page, fund, half)
    calendar(page, fund, _YEARS)
    words = '"VaR and ES are losses at "&level*100&"% confidence. "'
    page.line(f'{words}&{model.markets.rate_words}&" "&{performance.statistic("note").first}')
    return placed
