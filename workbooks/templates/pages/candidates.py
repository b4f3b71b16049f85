"""What each fund that is not held would do to the portfolio."""

from workbooks.sheets.styles import RATIO, Style
from workbooks.templates.frame.blocks import Field
from workbooks.templates.frame.holdings import state_basis
from workbooks.templates.frame.model import Model

_CHANGE = "+0.00%;-0.00%;0.00%"


def add_candidates(model: Model) -> None:
    """The page."""
    page = model.page(
        "Candidates",
        f"Each fund that is not held, bought pro rata from the rest. The changes are pro forma, per "
        f"{model.period}, and all over the same periods: a young fund's earlier returns are estimates. Less "
        f"risk is negative.",
        columns=12,
    )
    state_basis(page, model.ledger.pro_forma_basis)
    weight, room = model.setting("candidate_weight"), model.fund_room
    formula = model.ledger.forecast_call("FOF_CANDIDATES", (weight, "level"))
    numbers = {"correlation": RATIO, "closest correlation": RATIO}
    block = model.workings.table("candidates", "Candidates", formula, room + 1, 9, numbers)
    page.heading("If it were bought", block)
    page.line(
        f'IF({block.labels().first}="","Every fund on Returns is held.","Each at "&{weight}*100&"% of the '
        f'book.")'
    )
    changes = {"Volatility": "volatility change", "ES": "es change", "Mean return": "return change"}
    fields = {
        "Fund": block.labels(),
        "Correlation with the book": block.column("correlation"),
        **{title: field.shown(_CHANGE) for title, field in block.columns(changes).items()},
        "Closest holding": Field(block.column("closest holding").formula, Style("figure")),
        **block.columns(
            {"Correlation with it": "closest correlation", "Own returns": "observations", "Note": "note"}
        ),
    }
    page.sheet.widths[5] = model.name_width
    page.table(fields, room)
