"""Today's weights beside the user's alternative and an optimised portfolio."""

from collections.abc import Mapping

from workbooks.sheets.charts import Axis, Chart, Series
from workbooks.sheets.styles import GENERAL, GREEN, GREY, PERCENT, SHARE, Style
from workbooks.templates.frame.blocks import OMITTED, Block, Field, call, single
from workbooks.templates.frame.draft import SPARE_FUNDS
from workbooks.templates.frame.input_sheets import Column, rows_under
from workbooks.templates.frame.model import Model
from workbooks.templates.frame.page import Page
from workbooks.templates.frame.phrases import percent, say
from workbooks.templates.frame.settings import between, one_of
from workbooks.templates.frame.top import Choice
from workbooks.templates.pages.book_subject import BookForecasts
from workbooks.templates.pages.factor_model import FactorModel
from workbooks.templates.pages.performance import MEASURES

_FUND = Column("fund", validation={**one_of("=present_names"), "error_type": "warning"}, names=True)
_TRIAL = (_FUND, Column("what-if weight", PERCENT, between(0, 1)))
FRONTIER_POINTS = 12


def add_what_if(model: Model, factors: FactorModel | None) -> None:
    """The page, and its inputs on the Trial sheet."""
    page = model.page(
        "What-if",
        "The optimised weights are fully invested and chosen with hindsight, so their past flatters them.",
        hint="Type other weights on Trial. Set the objective and the bounds on Settings.",
    )
    ledger = model.ledger
    page.footnote(ledger.pro_forma_basis)
    guide = (
        "A what-if weight replaces a fund's current one, and the difference is cash; a blank leaves it. Any "
        "fund on Returns may be tried. The optimiser chooses among the funds on Holdings, candidates at 0 "
        "included, and obeys the Mandate sheet's limits on weights."
    )
    sheet = model.inputs.sheet("Trial", guide)
    default = rows_under(_TRIAL, [{"fund": name} for name in model.fund_list])
    model.inputs.table(sheet, "trial_weights", "What-if weights", _TRIAL, default, SPARE_FUNDS)
    formula = ledger.call("FOF_WHAT_IF", ("trial_weights",))
    trial = model.workings.table("trial", "What-if weights", formula, model.fund_room + 1, 7)
    model.checks.add(
        "The what-if weights can be used",
        f'AND({ledger.weights.status}="",{trial.status}<>"")',
        str(trial.status),
    )

    statuses = model.book.calculation.rows(ledger.weights.area)
    count = sum(not {"held", "late"}.isdisjoint(row[1:]) for row in statuses)
    bounds = model.setting("least_weight"), model.setting("most_weight", min(1, max(0.25, 2 / max(count, 1))))
    rate = {"name": single('"risk free"', GENERAL), "value": single(model.markets.yearly_rate)}
    search = model.workings.derived("Settings of the optimiser", 1, rate)
    rest = (
        model.setting("level"),
        ledger.holdings,
        "weight_limits",
        search,
        ledger.factors,
        ledger.rebalancing,
    )
    formula = call(
        "FOF_OPTIMIZE",
        model.returns,
        model.setting("objective"),
        *bounds,
        model.setting("target_return"),
        *rest,
    )
    best = model.workings.table("optimised", "Optimised weights", formula, model.fund_room + 1, 9)
    portfolios = {
        "Current": (OMITTED, trial, "current weight"),
        "What-if": ("trial_weights", trial, "weight"),
        "Optimised": (best, best, "weight"),
    }

    top = page.row + 2
    _comparison(page, model, portfolios, factors)
    formula = call("FOF_FRONTIER", model.returns, '"min-variance"', *bounds, FRONTIER_POINTS, *rest)
    frontier = model.workings.table("frontier", "Frontier", formula, FRONTIER_POINTS + 1, model.fund_room + 5)
    page.chart_beside(_frontier_chart(model, frontier, best), top, left=5)

    every = model.workings.top(
        "largest_trials", trial, model.fund_room, Choice("weight", "absolute"), SPARE_FUNDS
    )
    names = every.labels()
    optimised = Field(
        lambda row: f'IFERROR({best.of(names.formula(row), "weight")},"")', Style("figure", SHARE)
    )
    page.heading("Weights", trial, best, caption=best.column("note").first)
    fields = {
        "Fund": names,
        **every.columns({"Current": "current weight", "What-if": "weight"}),
        "Optimised": every.if_own(optimised),
        **({"What-if trade": every.column("trade").shown(ledger.money)} if ledger.money else {}),
        "Note": every.column("note"),
    }
    page.table(fields, every.listed)


def _comparison(
    page: Page, model: Model, portfolios: Mapping[str, tuple[object, Block, str]], factors: FactorModel | None
) -> None:
    """Each portfolio is the argument that tries its weights, and the block and column that list them."""
    rows: dict[str, list[Field]] = {}
    watched, workings, forecasts = [], model.workings, BookForecasts(model)
    for title, (weights, listed, column) in portfolios.items():
        name = title.lower().replace("-", "_")
        counted, unbroken = (
            model.ledger.call("FOF_PRO_FORMA", after=(word, weights)).needing(listed)
            for word in ('"counted"', '"all"')
        )
        returns = workings.series(f"{name}_returns", f"{title} weights: returns", unbroken, model.rows, 2)
        formula = call("PERF_STATS", returns, model.rates)
        past = workings.table(f"{name}_past", f"{title} weights: performance", formula, 16, 2)
        figures = {"Invested": single(f'IFERROR(SUM({listed.cells(column)}),"")', SHARE)}
        figures |= past.statistics(MEASURES)
        for caption, function in (("VaR", "RISK_VAR"), ("ES", "RISK_ES")):
            formula = call(function, counted.formula, "level").needing(returns)
            block = workings.table(f"{name}_{caption.lower()}", f"{title} weights: {caption}", formula, 1, 1)
            figures[f"Historical {caption} a {model.period}"] = single(str(block.area.cell(0, 0)))
        formula = forecasts.call("FOF_FORECAST", weights).needing(listed)
        ahead = workings.table(f"{name}_forecast", f"{title} weights: forecast", formula, 11, 2)
        figures |= ahead.statistics({f"Next {model.period}'s {word}": word.lower() for word in ("VaR", "ES")})
        if factors:
            risk = factors.risk_of(f"{name}_risk", f"{title} weights: model risk", weights)
            labels = {"volatility": "volatility", "VaR": "var", "ES": "es"}
            figures |= {f"Factor model {word}": risk.statistic(label) for word, label in labels.items()}
        for caption, figure in figures.items():
            rows.setdefault(caption, []).append(figure)
        watched += [listed, returns]
    current, tried, best = (percent(each.first) for each in rows[f"Next {model.period}'s ES"])
    page.lead(
        say(f"Next {model.period}'s ES is {{es}} at today's weights", es=current),
        say(", {es} at the what-if weights", es=tried),
        say(" and {es} at the optimised ones", es=best),
        '"."',
    )
    page.heading("Pro forma: had each set of weights been held throughout", *watched)
    page.facts(rows, tuple(portfolios))


def _frontier_chart(model: Model, frontier: Block, best: Block) -> Chart:
    feed = model.workings.feed(frontier, 1)
    risk, reward = (feed.column(label) for label in ("volatility", "mean return"))
    totals = {
        label: single(f'IFERROR(SUM({best.cells(label)}),"")')
        for label in ("volatility contribution", "mean contribution")
    }
    point = model.workings.derived("Optimised portfolio", 1, totals).body
    series = (
        Series("Frontier", reward, colour=GREY),
        Series("Optimised", point.column(1), "points", GREEN, point.column(0)),
    )
    axes = Axis(f"Volatility a {model.period}", PERCENT), Axis(f"Mean return a {model.period}", PERCENT)
    return Chart("curve", "The least volatility for each return, within the limits", risk, series, *axes)
