"""The ready-made workbooks. ``frame`` is what they all stand on, and ``pages`` holds their output sheets."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from analytics.errors import InputError
from workbooks.sheets.book import Book
from workbooks.sheets.styles import DATE, Style
from workbooks.templates import data_repair, fees, fund_of_funds, manager, var_backtest
from workbooks.templates.frame.blocks import Block
from workbooks.templates.frame.model import Model
from workbooks.templates.frame.saved_format import FORMAT, record_fingerprints
from workbooks.templates.frame.summary import summarise
from workbooks.templates.frame.workings import Progress
from workbooks.templates.inputs import Inputs


@dataclass(frozen=True)
class Template:
    """``lay_out`` adds the pages, and gives the dated block that the workbook is about."""

    description: str
    lay_out: Callable[[Model], Block]
    uses_factors: bool = True
    has_period: bool = True


TEMPLATES = {
    "fund-of-funds": Template(
        "A portfolio's risk, its causes, stresses and alternatives", fund_of_funds.lay_out
    ),
    "manager": Template("One fund: fact sheet, style, tails, regimes and peers", manager.lay_out),
    "var-backtest": Template("Which VaR model to trust", var_backtest.lay_out),
    "data-repair": Template(
        "What is wrong with the data, and the data repaired", data_repair.lay_out, False, False
    ),
    "fees": Template("What the fees cost, layer by layer, and what they reward", fees.lay_out, False),
}


def laid_out(name: str, inputs: Inputs) -> Model:
    """A template on some data. A cell is calculated only when it is asked for."""
    if name not in TEMPLATES:
        raise InputError(f"There is no template '{name}'. Choose from: {', '.join(TEMPLATES)}.")
    model = Model(
        inputs if TEMPLATES[name].uses_factors else replace(inputs, factors=None), TEMPLATES[name].has_period
    )
    subject = TEMPLATES[name].lay_out(model)
    dates = subject.area.body.column(0)
    as_of = f"IF(COUNT({dates})>0,MAX({dates}),MAX({model.book.names['returns'].column(0)}))"
    model.inputs.derived("as_of", "As of", as_of, Style("label", DATE), "The date of the latest return.")
    model.inputs.fact("fofrisk_template", "Template", name, "Which workbook this is.")
    model.inputs.fact("fofrisk_format", "Format version", FORMAT, "Rebuild reads the inputs by it.")
    model.checks.write(model.inputs.tables)
    model.masthead.write()
    return model


def build(name: str, inputs: Inputs, progress: Progress | None = None) -> Book:
    """A template on some data, calculated and ready to save."""
    model = laid_out(name, inputs)
    model.workings.calculate(progress)
    record_fingerprints(model)
    summarise(model)
    return model.book
