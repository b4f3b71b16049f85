"""One fund, picked from a list."""

from workbooks.sheets.styles import Style
from workbooks.templates.frame.blocks import Block, call, first_reason
from workbooks.templates.frame.model import Model
from workbooks.templates.pages.attribution import trailing_table
from workbooks.templates.pages.diligence import add_diligence
from workbooks.templates.pages.performance import AGAINST_BENCHMARK, MEASURES, calendar, drawdown_table
from workbooks.templates.pages.regimes import add_regimes
from workbooks.templates.pages.style import add_style
from workbooks.templates.pages.subject import Subject
from workbooks.templates.pages.tail_risk import add_letter_values, add_tail_risk


def lay_out(model: Model) -> Block:
    """Without factors there is no style."""
    name = model.chosen_fund()
    returns, reported = model.pick("fund", model.filled, name), model.pick("reported", model.returns, name)
    model.require("The fund is found", returns)
    # The first style factor is cash, and the next explains the funds best.
    benchmark = model.markets.benchmark(model.style_names[:2][-1] if model.has_factors else None)
    fund = Subject(model, returns, name, reported, benchmark)
    _add_fact_sheet(fund)
    page = model.page("Calendar", "Returns by month; a year is compounded from the months that it has.", name)
    calendar(page, fund)
    if model.has_factors:
        add_style(fund)
    add_letter_values(add_tail_risk(fund), fund)
    add_regimes(fund)
    add_diligence(model, name)
    _add_peers(model, name)
    return returns


def _add_fact_sheet(fund: Subject) -> None:
    model, performance = fund.model, fund.performance
    page = model.page(
        "Fact sheet",
        "Pick the fund on Settings. Autocorrelation above about 0.2 suggests smoothed prices, which make "
        "volatility look low and the Sharpe ratio high. VaR, ES and drawdowns are positive for a loss.",
        fund.name,
    )
    page.sheet.one_page = True
    fund.state_basis(page)
    workings = model.workings
    facts = workings.table("facts", "Return facts", call("RETURN_FACTS", fund.returns), 23, 2)
    true = workings.series(
        "unsmoothed",
        "Unsmoothed returns",
        call("UNSMOOTH_RETURNS", fund.returns, '"geltner"', '"keep"'),
        model.rows,
        2,
    )
    unsmoothed = workings.table(
        "unsmoothed_past",
        "Unsmoothed performance",
        call("PERF_STATS", true, model.rates),
        16,
        2,
    )
    trailing_table(page, fund, "Fund")
    page.charts(*fund.wealth_charts)

    top = page.row
    page.heading("Performance", performance, width=2)
    labels = {
        **MEASURES,
        "Adjusted Sharpe ratio": "adjusted sharpe",
        "Omega ratio": "omega",
        "Observations": "observations",
    }
    placed = page.facts(performance.statistics(labels))
    model.headlines += [
        ("Fund", model.book.names[fund.name]),
        *((title, placed[title]) for title in MEASURES),
    ]
    bottom, page.row = page.row, top
    page.heading("Shape and risk", fund.forecast, left=3, width=4)
    shape = {
        "Skewness": facts.statistic("skewness"),
        "Excess kurtosis": facts.statistic("excess kurtosis"),
        "Autocorrelation": facts.statistic("autocorrelation 1"),
        "Annual volatility, unsmoothed": unsmoothed.statistic("annual volatility"),
        "Sharpe ratio, unsmoothed": unsmoothed.statistic("sharpe"),
        f"Worst {model.period}": performance.statistic("worst period"),
        f"Next {model.period}'s VaR": fund.forecast.statistic("var"),
        f"Next {model.period}'s ES": fund.forecast.statistic("es"),
    }
    page.facts(shape, left=3, label_span=3)
    if fund.benchmark:
        page.row = top
        page.heading("Against the benchmark", left=8)
        page.sheet.formula(
            page.sheet.area(page.row, 8, 1, 3),
            first_reason([fund.benchmark], model.markets.benchmark_words),
            Style("note"),
        )
        page.row += 1
        page.facts(performance.statistics(AGAINST_BENCHMARK), left=8, label_span=2)
    page.row = bottom - 1
    page.line(f'"VaR and ES are at "&level*100&"% confidence. "&{performance.statistic("note").first}')
    page.line(model.markets.rate_words)
    page.row += 1
    page.heading("Deepest drawdowns", fund.drawdowns)
    drawdown_table(page, fund)


def _add_peers(model: Model, name: str) -> None:
    page = model.page(
        "Peers",
        "Every fund on Returns, each over its own history; rank 1 is the best. A young fund that missed a "
        "crisis ranks better than it may deserve: see the observations.",
        name,
    )
    formula = call("PEER_RANKS", model.filled, model.rates)
    ranks = model.workings.table("peers", "Peer ranks", formula, model.fund_room + 1, 16)
    page.heading("Ranks", ranks)
    columns = {
        "Overall rank": "overall rank",
        "Annual return": "annual return",
        "Rank by return": "return rank",
        "Annual volatility": "annual volatility",
        "Rank by volatility": "volatility rank",
        "Sharpe ratio": "sharpe",
        "Rank by Sharpe": "sharpe rank",
        "Maximum drawdown": "max drawdown",
        "Rank by drawdown": "drawdown rank",
        "Observations": "observations",
    }
    placed = page.table({"Fund": ranks.labels(), **ranks.columns(columns)}, model.fund_room)
    page.highlight(placed["Fund"].part(0, 0, width=len(placed)), name)
    page.line(model.markets.rate_words)
