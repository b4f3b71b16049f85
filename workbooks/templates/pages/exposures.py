"""What markets the portfolio is exposed to, in brief."""

from workbooks.sheets.charts import Axis, Chart, Series
from workbooks.sheets.styles import AMBER, WHOLE_PERCENT
from workbooks.templates.frame.phrases import percent, say
from workbooks.templates.frame.top import Choice
from workbooks.templates.pages.factor_model import FAMILY_MEANS, FactorModel

_FAMILIES, _FUNDS = 6, 10


def add_main_exposures(factors: FactorModel) -> None:
    """The page."""
    model, by_factor = factors.model, factors.factor_risk
    page = model.page("Exposures", FAMILY_MEANS)
    page.footnote(model.ledger.pro_forma_basis)
    specific = by_factor.figure("specific", "share of volatility").first
    page.lead(
        say(
            "Markets cause {share} of the risk, and the rest is the funds' own. ",
            share=percent(f"1-{specific}", 0),
        ),
        factors.largest_sentence,
    )
    few = model.workings.top(
        "largest_families", factors.families, _FAMILIES, Choice("share of volatility", "signed")
    )
    top = page.row
    page.heading("The markets that matter", factors.families, width=page.middle)
    fields = {
        "Family": few.labels(),
        "Beta": few.own("exposure"),
        "Share of risk": few.column("share of volatility"),
    }
    placed = page.table(fields, few.listed)
    series = (Series("Share of risk", placed["Share of risk"], colour=AMBER),)
    axes = Axis("Family"), Axis("Share of risk", WHOLE_PERCENT)
    page.chart_beside(Chart("bar", "Risk by family of factors", placed["Family"], series, *axes), top)

    funds = model.workings.top(
        "largest_exposed", factors.exposures, _FUNDS, Choice("weight", "absolute", without_zeros=True)
    )
    page.heading(
        "The largest holdings",
        factors.exposures,
        factors.main,
        caption='"Explained: the share of a fund\'s variance that markets account for."',
    )
    fields = {
        "Fund": funds.labels(),
        "Weight": funds.column("weight"),
        "Explained": funds.own("r squared").shown(WHOLE_PERCENT),
        "Its main families, and its beta on each": funds.own("main exposures", factors.main).as_text("note"),
    }
    page.table(fields, funds.listed)
