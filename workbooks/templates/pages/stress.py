"""Past crises and factor shocks, put through today's exposures."""

from analytics.portfolio.model.stress import CRISES
from workbooks.sheets.charts import Axis, Chart, Series
from workbooks.sheets.styles import AMBER, BLUE, DATE, MID_BLUE, PERCENT, SHARE, WHOLE_PERCENT, Style
from workbooks.templates.frame.blocks import Block, Field, call, first_reason
from workbooks.templates.frame.input_sheets import Column, rows_under
from workbooks.templates.frame.model import Model
from workbooks.templates.frame.phrases import percent, say
from workbooks.templates.frame.settings import between, one_of
from workbooks.templates.frame.top import Choice
from workbooks.templates.pages.factor_model import FactorModel

_CRISES = (Column("scenario", names=True), Column("start", DATE), Column("end", DATE))
_SHOCKS = (
    Column("factor", validation=one_of("=factor_names"), names=True),
    Column("move", PERCENT, between(-1, 10)),
    Column("scenario", names=True),
)
_SPARE_CRISES, _SPARE_SHOCKS = 3, 10
_PRINTED = 8


def add_stress(factors: FactorModel) -> Block:
    """The page and its inputs. Gives the replayed crises, the worst first."""
    model = factors.model
    page = model.page(
        "Stress",
        "What today's exposures would return: a loss is negative here. Carry is the interest of the time and "
        "the funds' alpha. Pro forma is what today's weights would have returned then, and actual is what "
        "the book then held did.",
        hint="Type your own crises and shocks on Scenarios.",
    )
    page.footnote(model.ledger.pro_forma_basis)
    guide = (
        "Crises to replay, and factor shocks; shocks that share a scenario happen together. With no shocks "
        "given, each factor's worst period is used."
    )
    sheet = model.inputs.sheet("Scenarios", guide)
    default = rows_under(
        _CRISES, [{"scenario": each.name, "start": each.start, "end": each.end} for each in CRISES]
    )
    crises = model.inputs.table(sheet, "crises", "Crises", _CRISES, default, _SPARE_CRISES).height - 1
    shocks = (
        model.inputs.table(sheet, "shocks", "Shocks", _SHOCKS, rows_under(_SHOCKS), _SPARE_SHOCKS).height - 1
    )
    crises, shocks, width = max(crises, len(CRISES)), max(shocks, model.factor_room), model.fund_room + 10
    replay = model.workings.table(
        "replay", "Crises", factors.call("STRESS_REPLAY", "crises"), crises + 1, width
    )
    formula = call("CRISIS_RETURNS", model.portfolio, "crises")
    model.workings.table("actual_crises", "Actual returns in crises", formula, crises + 1, 2)
    shocked = model.workings.table(
        "shocks", "Shocks", factors.call("STRESS_SHOCK", "shocks"), shocks + 1, width
    )

    worst = model.workings.top("worst_crises", replay, crises, Choice("with carry", "smallest", "count"))
    hardest = model.workings.top("worst_shocks", shocked, shocks, Choice("portfolio", "smallest", "count"), 2)
    page.lead(
        crisis_sentence(worst.block),
        say(
            " Of the shocks, {name} is the worst, at {loss}.",
            name=hardest.labels().first,
            loss=percent(hardest.column("portfolio").first, 1),
        ),
    )
    caption = '"Low and high mark a band that should hold the outcome nine times in ten."'
    page.heading("Past crises, replayed", replay, caption=caption)
    columns = {
        "Markets": "portfolio",
        "Carry": "cash and carry",
        "Replayed": "with carry",
        "Low": "low",
        "High": "high",
    }
    figures = worst.columns({**columns, "Pro forma": "realised"}) | {
        "Actual": actual_in_crises(model, worst.block)
    }
    fields = {"Crisis": worst.labels(), **worst.columns({"From": "start", "To": "end"})}
    fields |= {title: field.shown(SHARE) for title, field in figures.items()}
    placed = page.table({**fields, "Note": worst.column("note")}, worst.listed, most=_PRINTED)
    covered = max(sum(cell != "" for [cell] in model.book.calculation.rows(placed["Replayed"])), 1)
    drawn = {title: cells.part(0, 0, covered) for title, cells in placed.items()}
    colours = {"Replayed": AMBER, "Pro forma": MID_BLUE, "Actual": BLUE}
    series = tuple(Series(title, drawn[title], colour=colour) for title, colour in colours.items())
    axes = Axis("Crisis"), Axis("Return", WHOLE_PERCENT)
    page.charts(Chart("column", "The portfolio in the worst crises", drawn["Crisis"], series, *axes), rows=11)

    page.heading(
        "Shocks to one market",
        shocked,
        caption='"Like markets follow the one that is shocked. There is no carry."',
    )
    columns = {"Its move": "move", "Portfolio": "portfolio", "If it moved alone": "direct"}
    figures = {title: field.shown(SHARE) for title, field in hardest.columns(columns).items()}
    page.table(
        {"Scenario": hardest.labels(), **figures, "Note": hardest.column("note")},
        hardest.listed,
        most=_PRINTED,
    )
    return worst.block


def crisis_sentence(worst: Block) -> str:
    """A formula for a sentence on the first of some crises."""
    return say(
        "In a replay of the worst crisis, {name}, the portfolio returns {loss}, probably between {low} and "
        "{high}.",
        first_reason([worst], '"The factors cover none of the crises."'),
        name=worst.labels().first,
        **{
            key: percent(worst.column(label).first, 1)
            for key, label in (("loss", "with carry"), ("low", "low"), ("high", "high"))
        },
    )


def actual_in_crises(model: Model, crises: Block) -> Field:
    """The actual return beside each crisis that a block lists. Needs the page."""
    table = model.book.names["w_actual_crises"].body

    def formula(row: int) -> str:
        found = f"INDEX({table.column(1)},MATCH({crises.labels().formula(row)},{table.column(0)},0))"
        return f'IFERROR({found},"")'

    return Field(formula, Style("figure", PERCENT))
