"""One fund, picked from a list."""

from workbooks.templates.frame.blocks import Block, call
from workbooks.templates.frame.draft import SPARE_FUNDS
from workbooks.templates.frame.model import Model
from workbooks.templates.frame.phrases import counted, number, percent, say
from workbooks.templates.frame.top import Choice
from workbooks.templates.pages.diligence import add_diligence
from workbooks.templates.pages.fact_sheet import add_fact_sheet
from workbooks.templates.pages.fund_factors import add_fund_factors
from workbooks.templates.pages.performance import MEASURES, calendar
from workbooks.templates.pages.regimes import add_fits_compared, add_regimes
from workbooks.templates.pages.style import add_style
from workbooks.templates.pages.subject import Subject
from workbooks.templates.pages.tail_risk import add_letter_values, add_tail_risk


def lay_out(model: Model) -> Block:
    """Without factors there is no style and no screen of them."""
    name = model.chosen_fund()
    returns, reported = model.pick("fund", model.filled, name), model.pick("reported", model.returns, name)
    model.require("The fund is found", returns)
    # The first style factor is cash, and the next explains the funds best.
    benchmark = model.markets.benchmark(model.style_names[:2][-1] if model.has_factors else None)
    fund = Subject(model, returns, name, reported, benchmark)
    model.date_by(returns)
    model.add_pages(
        lambda: _add_headlines(fund),
        lambda: _add_calendar(fund),
        *[lambda: add_style(fund), lambda: add_fund_factors(fund)] * model.has_factors,
        lambda: add_letter_values(add_tail_risk(fund), fund),
        lambda: add_fits_compared(add_regimes(fund), fund),
        lambda: add_diligence(model, name),
        lambda: _add_peers(model, name),
    )
    return returns


def _add_headlines(fund: Subject) -> None:
    placed = add_fact_sheet(fund)
    fund.model.headlines += [
        ("Fund", fund.model.book.names[fund.name]),
        *((title, placed[title]) for title in MEASURES),
    ]


def _add_calendar(fund: Subject) -> None:
    page, totals = (
        fund.page("Calendar", "A year is compounded from the months that it has."),
        fund.calendar.cells("total"),
    )
    page.lead(
        say(
            "The fund gained in {gains} of {years}. Its best returned {best} and its worst {worst}.",
            gains=number(f"SUMPRODUCT(ISNUMBER({totals})*({totals}>0))"),
            years=counted(f"COUNT({totals})", "year", "years"),
            best=percent(f"MAX({totals})"),
            worst=percent(f"MIN({totals})"),
        )
    )
    calendar(page, fund)


def _add_peers(model: Model, name: str) -> None:
    page = model.page(
        "Peers",
        "Every fund on Returns, each over its own history; rank 1 is the best. A young fund that missed a "
        "crisis ranks better than it may deserve: see how long its record is.",
        name,
    )
    formula = call("PEER_RANKS", model.filled, model.rates)
    ranks = model.workings.table("peers", "Peer ranks", formula, model.fund_room + 1, 16)
    page.lead(
        say(
            "The fund ranks {rank} of {all} overall: {gain} by return, and {risk} by volatility.",
            all=number(f"COUNT({ranks.cells('overall rank')})"),
            **{
                key: number(f"1/(1/{ranks.of(name, f'{label} rank')})")
                for key, label in (("rank", "overall"), ("gain", "return"), ("risk", "volatility"))
            },
        )
    )
    every = model.workings.top(
        "ranked_peers", ranks, model.fund_room, Choice("overall rank", "smallest", "count"), SPARE_FUNDS
    )
    page.heading("Ranks", ranks, caption=model.markets.rate_words)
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
        f"{model.period.title()}s": "observations",
    }
    placed = page.table({"Fund": every.labels(), **every.columns(columns)}, every.listed)
    page.highlight(placed["Fund"].part(0, 0, width=len(placed)), name)
