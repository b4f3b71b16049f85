"""What each fund that is not held would do to the portfolio."""

from workbooks.sheets.styles import CHANGE, RATIO
from workbooks.templates.frame.blocks import first_reason
from workbooks.templates.frame.draft import SPARE_FUNDS
from workbooks.templates.frame.model import Model
from workbooks.templates.frame.phrases import percent, say
from workbooks.templates.frame.top import Choice


def add_candidates(model: Model) -> None:
    """The page."""
    page = model.page(
        "Candidates",
        f"Each fund that is not held, bought pro rata from the rest. The changes are pro forma, per "
        f"{model.period}, and all over the same periods: a young fund's earlier returns are estimates. Less "
        f"risk is negative. 'Moves with' is a correlation.",
        hint="Set the weight to try on Settings.",
    )
    page.footnote(model.ledger.pro_forma_basis)
    weight, room = model.setting("candidate_weight"), model.fund_room
    formula = model.ledger.forecast_call("FOF_CANDIDATES", (weight, "level"))
    numbers = {"correlation": RATIO, "closest correlation": RATIO}
    block = model.workings.table("candidates", "Candidates", formula, room + 1, 9, numbers)
    every = model.workings.top(
        "best_candidates", block, room, Choice("es change", "smallest", "count"), SPARE_FUNDS
    )
    best = say(
        "Of the funds not held, {fund} would do most for the tail: bought at {weight}, it would move the ES "
        "by {change}.",
        '"No fund that is not held can be tried."',
        fund=every.labels().first,
        weight=percent(weight, 1),
        change=percent(every.column("es change").first),
    )
    page.lead(first_reason([block], best))
    page.heading("If it were bought", block)
    changes = {"Volatility": "volatility change", "ES": "es change", "Mean return": "return change"}
    fields = {
        "Fund": every.labels(),
        **{title: field.shown(CHANGE) for title, field in every.columns(changes).items()},
        "Moves with the book": every.column("correlation"),
        "Closest holding": every.column("closest holding").as_text("message", 3),
        **every.columns(
            {"Moves with it": "closest correlation", "Own returns": "observations", "Note": "note"}
        ),
    }
    page.table(fields, every.listed)
