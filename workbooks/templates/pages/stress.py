"""Past crises and factor shocks, put through today's exposures."""

from analytics.portfolio.stress import CRISES
from workbooks.sheets.charts import Axis, Chart, Series
from workbooks.sheets.styles import AMBER, DATE, GREY, PERCENT, SHARE, Style
from workbooks.templates.frame.blocks import Block, Field, call
from workbooks.templates.frame.holdings import state_basis
from workbooks.templates.frame.input_sheets import Column, rows_under
from workbooks.templates.frame.model import Model
from workbooks.templates.frame.settings import between, one_of
from workbooks.templates.pages.factor_model import FactorModel

_CRISES = (Column("scenario", names=True), Column("start", DATE), Column("end", DATE))
_SHOCKS = (
    Column("factor", validation=one_of("=factor_names"), names=True),
    Column("move", PERCENT, between(-1, 10)),
    Column("scenario", names=True),
)
_SPARE_CRISES, _SPARE_SHOCKS = 3, 10


def add_stress(factors: FactorModel) -> Block:
    """The page and its inputs. Gives the replayed crises."""
    model = factors.model
    page = model.page(
        "Stress",
        "What today's exposures would return: a loss is negative here. Cash and carry is the interest of the "
        "time, and the funds' alpha; shocks have neither. Pro forma is what today's weights would have "
        "returned then, and actual is what the book then held did.",
        columns=14,
    )
    state_basis(page, model.ledger.pro_forma_basis)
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

    page.heading("Past crises", replay)
    columns = {
        "From": "start",
        "To": "end",
        "The factors' effect": "portfolio",
        "Cash and carry": "cash and carry",
        "Replayed": "with carry",
        "90% band, from": "low",
        "90% band, to": "high",
        "Pro forma": "realised",
    }
    fields = {"Crisis": replay.labels(), **replay.columns(columns), "Actual": actual_in_crises(model, replay)}
    placed = page.table({**fields, "Note": replay.column("note")}, crises)
    series = (
        Series("Replayed", placed["Replayed"]),
        Series("Pro forma", placed["Pro forma"], colour=GREY),
        Series("Actual", placed["Actual"], colour=AMBER),
    )
    axes = Axis("Crisis"), Axis("Return", SHARE)
    page.charts(Chart("column", "The portfolio in past crises", placed["Crisis"], series, *axes))

    page.heading("Factor shocks", shocked)
    columns = {
        "Factor's move": "move",
        "Portfolio": "portfolio",
        "If nothing else moved": "direct",
        "Note": "note",
    }
    page.table({"Scenario": shocked.labels(), **shocked.columns(columns)}, shocks)
    return replay


def actual_in_crises(model: Model, crises: Block) -> Field:
    """The actual return beside each crisis that a block lists. Needs the page."""
    table = model.book.names["w_actual_crises"].body

    def formula(row: int) -> str:
        found = f"INDEX({table.column(1)},MATCH({crises.labels().formula(row)},{table.column(0)},0))"
        return f'IFERROR({found},"")'

    return Field(formula, Style("figure", PERCENT))
