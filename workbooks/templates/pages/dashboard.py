"""The fund of funds on one page: the summary that opens the pack."""

from workbooks.sheets.styles import PERCENT
from workbooks.templates.frame.blocks import Block, Field, first_reason, remark, single
from workbooks.templates.frame.holdings import BEFORE_FEES, HAS_NAV
from workbooks.templates.frame.model import Model
from workbooks.templates.frame.page import Page
from workbooks.templates.frame.phrases import counted, only_if, percent, say
from workbooks.templates.frame.sentences import Sentences
from workbooks.templates.pages.backtest import backtest_sentence
from workbooks.templates.pages.book_subject import Today
from workbooks.templates.pages.causes import Causes
from workbooks.templates.pages.factor_model import FactorModel
from workbooks.templates.pages.limits import limit_lists, watch_list
from workbooks.templates.pages.performance import trailing_table
from workbooks.templates.pages.stress import crisis_sentence
from workbooks.templates.pages.subject import Subject

DASHBOARD = "Dashboard"
_COLUMNS, _WIDTH, _TILE = 12, 13.4, 2
_CHART_ROWS, _BREACHES = 11, 4


def open_dashboard(model: Model) -> Page:
    """The empty page, which comes first although it draws on the others."""
    page = model.page(DASHBOARD, "", columns=_COLUMNS, hint="Type your comment on Settings.")
    page.sheet.widths, page.sheet.one_page = dict.fromkeys(range(_COLUMNS), _WIDTH), True
    return page


def fill_dashboard(
    page: Page,
    subject: Subject,
    fund_risk: Block,
    factors: FactorModel | None,
    replay: Block | None,
    today: Today | None = None,
    causes: Causes | None = None,
) -> None:
    """``subject`` is the portfolio's record, and ``today`` has the risk of today's weights."""
    model, ledger = subject.model, subject.model.ledger
    today, causes = today or Today(model), causes or Causes(model, fund_risk)
    breaches = f'SUMPRODUCT(({today.limits.cells("status")}="breach")*1)'
    guess = f'IF({HAS_NAV}," (an estimate, until the NAV is known)"," (partly an estimate)")'
    guess = only_if(f'{ledger.basis}="estimated"', guess)
    page.lead(
        say(
            "{who} returned {own} in {period}{basis}{index}. ",
            who=f'IF({HAS_NAV},"The fund","{BEFORE_FEES.capitalize()}, the portfolio")',
            own=percent(ledger.last_return),
            period=model.when("as_of"),
            basis=f'IF({ledger.basis}="official"," by its official NAV",{guess})',
            index=say(", against {index} for the benchmark", index=percent(subject.benchmark_return("last"))),
        ),
        only_if(f'{ledger.movers}<>""', f'{ledger.movers}&" "'),
        today.var_sentence,
        only_if(f"{breaches}>0", say(" They breach {limits}.", limits=counted(breaches, "limit", "limits"))),
    )
    model.headlines += page.tiles(*_tiles(subject, today))
    _attention(page, today, causes, factors, replay)
    trailing_table(page, subject)
    page.charts(subject.wealth_charts[0], causes.brief_chart, rows=_CHART_ROWS)
    short = (
        f'IF(IFERROR({ledger.has_record},TRUE),"","The holdings go back less than a '
        f'year, so the returns shown are pro forma. ")'
    )
    words = (
        "\"Risk is for today's weights. VaR is a loss that should be exceeded only "
        'rarely, and ES the mean loss when it is."'
    )
    official = ledger.official_note
    page.footnote(
        f"{short}&{words}&{official}&{ledger.notes('holdings', 'left out', 'late', 'actual', 'pro forma')}"
    )


def _tiles(record: Subject, today: Today) -> tuple[dict[str, Field], int, list[str]]:
    model, ledger, forecast = record.model, record.model.ledger, today.forecast
    word, then = ledger.record_word(), model.when(today.change.statistic("since").first)
    ahead = f'"Next {model.period}\'s "&level*100&"% '

    def returned(own: Field, horizon: str) -> tuple[Field, str]:
        return own, say("Benchmark: {index}", index=percent(record.benchmark_return(horizon)))

    def moved(now: Field, label: str, money: bool = False) -> tuple[Field, str]:
        before = (ledger.in_money if money else percent)(today.before(label))
        return now.shown(ledger.money or PERCENT if money else PERCENT), say(
            "{then}: {was}", then=then, was=before
        )

    estimated = only_if(f'{ledger.basis}="estimated"', '", estimated"')
    fees = f'IF({HAS_NAV},"",", {BEFORE_FEES}")'
    latest = f'IF({ledger.basis}="official","Official return in ","Return in ")&{model.when("as_of")}'
    tiles = {
        f"{latest}&{estimated}&{fees}": returned(single(ledger.last_return), "last"),
        f'{word}&" year to date"&{estimated}&{fees}': returned(record.trailing.statistic("ytd"), "ytd"),
    }
    if ledger.money:
        tiles['"Value of the book"'] = moved(ledger.status.statistic("value"), "value", True)
    else:
        tiles[f'{word}&" last twelve months"'] = returned(record.trailing.statistic("1y"), "1y")
        years = f"COUNT({record.returns.area.body.column(1)})>{model.funds.periods_per_year}"
        tiles[f'{word}&" since start"&IF({years},", a year","")'] = returned(
            record.trailing.statistic("all"), "all"
        )
    tiles[ahead + 'VaR"'] = moved(forecast.statistic("var"), "var")
    if ledger.money:
        tiles['"VaR in money"'] = moved(forecast.statistic("var amount"), "var amount", True)
    tiles[ahead + 'ES"'] = moved(forecast.statistic("es"), "es")
    return (
        {caption: figure for caption, (figure, _) in tiles.items()},
        _TILE,
        [each for _, each in tiles.values()],
    )


def _attention(
    page: Page, today: Today, causes: Causes, factors: FactorModel | None, replay: Block | None
) -> None:
    model, limits = today.model, today.limits
    breached, near = limit_lists(today)
    unmeasured = only_if(today.unmeasured_limits, '" Not every limit could be measured."')
    measured = f'IF(COUNT({limits.area.column(1)})=0,"","None that is measured is breached.")'
    quiet = first_reason([limits], f'IF({limits.count}=0,"None is set.",{measured})')
    late = model.ledger.figure("late note")
    risks = [causes.strategy_sentence] * model.ledger.has_strategies + [causes.fund_sentence]
    ledger = model.ledger
    began = Sentences.of(model.workings, today.breaches, "breaches", _BREACHES)
    settled = ledger.statements.notes("statement", "estimates")
    sound = f'IF({settled}="","Every fund held is up to date.","")'
    breaks = f"IF({ledger.breaks.count}>0,{ledger.break_words.all},{ledger.agreement})"
    rows = {
        "Statements": first_reason([ledger.breaks], breaks),
        **({"Restated": today.restated_words} if today.past.exists else {}),
        "Limits": f'IF({breached}="",{quiet},"Breached: "&{breached}&".")&'
        + only_if(f'{near}<>""', f'" Near: "&{near}&"."')
        + f"&{unmeasured}",
        "Breaches began": first_reason([today.breaches], began.all),
        "Watch list": first_reason(
            [today.watch], f'IF({today.watch.count}=0,"No fund.",{watch_list(today)}&".")'
        ),
        "Largest risks": '&" "&'.join(risks + ([factors.largest_sentence] if factors else [])),
        **({"Worst crisis": crisis_sentence(replay)} if replay else {}),
        "Backtest": backtest_sentence(today),
        "Data": only_if(
            f"{model.findings.count}>0",
            say("{n} missing or suspect. ", n=counted(model.findings.count, "return is", "returns are")),
        )
        + "&"
        + first_reason([model.findings, model.ledger.status], f'IF({late}="",{sound},{late})')
        + f"&{settled}",
    }
    page.heading("Needs attention")
    placed = page.facts({title: remark(formula) for title, formula in rows.items()})
    for title in ("Statements", "Limits", "Watch list"):
        page.sheet.least_heights[placed[title].top] = 28
    cell = placed["Limits"].cell(0, 0)
    page.sheet.mark(cell, f'LEFT({cell.anchor()},9)="Breached:"', "warning")
    cell = placed["Statements"].cell(0, 0)
    page.sheet.mark(cell, f"COUNT(INDEX({ledger.breaks},0,1))>0", "warning")
    comment = model.setting("comment")
    page.row -= 1
    page.sheet.least_heights[page.row] = 28
    page.facts({"The analyst's comment": remark(f'{comment}&""')})
