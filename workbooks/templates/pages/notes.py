"""What the figures rest on, and how they are made."""

from workbooks.sheets.parser import quoted
from workbooks.templates.frame.blocks import first_reason, remark
from workbooks.templates.frame.holdings import BEFORE_FEES
from workbooks.templates.frame.phrases import counted, only_if, percent, say
from workbooks.templates.frame.top import Choice
from workbooks.templates.pages.book_subject import Today

_FINDINGS = 6


def add_notes(today: Today) -> None:
    """The page."""
    model, ledger, findings = today.model, today.model.ledger, today.model.findings
    page, period = model.page("Notes", ""), model.period
    page.lead(
        say(
            "Every figure comes from the funds' returns and your holdings, not from the funds' positions. "
            "The risk figures rest on {periods} of {funds}.",
            periods=counted(ledger.figure("pro forma periods"), period, f"{period}s"),
            funds=counted(ledger.figure("funds held"), "fund", "funds"),
        )
    )
    estimates = ledger.notes("left out", "late", "actual", "pro forma")
    lacking = f"COUNT({model.book.names['w_cash_returns'].body.column(2)})"
    some = say(
        "A missing return is estimated, and 'within' is a band that holds nine times in ten.{all}",
        all=estimates,
    )
    data = {
        "Holdings": f'{ledger.figure("positions")}&"."&{ledger.notes("holdings")}',
        "Returns": f"{ledger.fee_words}&{ledger.official_note}",
        "Names": ledger.statements.note("names note"),
        "Currencies": ledger.statements.note("currency note"),
        "Managers' estimates": ledger.statements.note("estimates note"),
        "Period": only_if('OR(start_date<>"",end_date<>"")', '"Cut to chosen dates. "')
        + "&"
        + say("Actual returns start in {start}. ", start=model.when(ledger.figure("actual from")))
        + "&"
        + say("Pro forma returns start in {start}.", start=model.when(ledger.figure("pro forma from"))),
        "Estimates": first_reason([ledger.status], f'IF({estimates}="","No return is estimated.",{some})'),
        "Benchmark": f'{model.markets.benchmark_words}&"."',
        "Cash": f'{model.markets.rate_words}&" The book\'s cash earns "&cash_earns&"."&'
        + only_if(
            f"{lacking}>0",
            say(" The rate's nearest value stands in for {n}.", n=counted(lacking, period, f"{period}s")),
        ),
        "Factors": (
            f'"Market returns as '
            f'given."&{only_if(model.factors_are_behind, quoted(" They end before the funds do."))}'
        )
        if model.has_factors
        else quoted("None were given, so there are no exposures and no stress tests."),
    }
    page.heading("Data")
    page.facts({title: remark(formula) for title, formula in data.items()})
    methods = {
        "Actual and pro forma": quoted(
            "Actual returns are of the funds as they were held. Pro forma returns apply today's weights to "
            f"the past, and give the risk. Both are {BEFORE_FEES}."
        ),
        "VaR and ES": say(
            f"One {period} ahead at {{level}} confidence, by the model '{{model}}' on up to {{window}} "
            f"{period}s.",
            level=percent("level", 1),
            model=today.model_name,
            window="var_window",
        ),
        "Share of risk": quoted(
            "By a model of each fund's betas on the factors and of its own noise, in which recent returns "
            "count more."
            if model.has_factors
            else "From how the funds have moved together."
        ),
        "What returns cannot show": quoted(
            "A risk that has not yet struck, or a change that a manager has only just made. A few years say "
            "little about the rarest losses."
        ),
    }
    page.heading("Methods")
    page.facts({title: remark(formula) for title, formula in methods.items()})
    few = model.workings.top("first_findings", findings, _FINDINGS, Choice(rest="count"))
    none = '"None: no gap, stale run or spike was found."'
    page.heading(
        "Returns to query",
        findings,
        caption=f'IF({findings.count}=0,{none},"A gap is estimated. Any other is used as it stands.")',
    )
    fields = {
        "Fund": few.labels(),
        "Date": few.column("date"),
        "Return": few.column("value"),
        "Why": few.column("note"),
    }
    page.table(fields, few.listed)
