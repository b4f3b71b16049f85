"""The ready-made workbooks. ``frame`` is what they all stand on, and ``pages`` holds their output sheets."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace

from analytics.errors import InputError
from udfs.version import __version__
from workbooks.sheets.book import Book
from workbooks.templates import data_repair, fees, fund_of_funds, manager, var_backtest
from workbooks.templates.frame.blocks import Block
from workbooks.templates.frame.model import EVERY_PART, Model, Part
from workbooks.templates.frame.saved_format import FORMAT, record_fingerprints
from workbooks.templates.frame.staleness import stale_rule
from workbooks.templates.frame.summary import summarise
from workbooks.templates.frame.workings import Progress
from workbooks.templates.inputs import Inputs


@dataclass(frozen=True)
class Template:
    """``lay_out`` adds the pages to a model with these ``parts``, and gives the block that dates the
    workbook.

    ``sections`` are those of its pack, each with its sheets. Without any, each page is one.
    """

    description: str
    lay_out: Callable[[Model], Block]
    uses_factors: bool = True
    has_period: bool = True
    parts: tuple[Part, ...] = EVERY_PART
    sections: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    pack_title: str = "Risk report"


TEMPLATES = {
    "fund-of-funds": Template(
        "A portfolio's risk, its causes, stresses and alternatives",
        fund_of_funds.lay_out,
        parts=("markets", "book", "style", "findings"),
        sections=fund_of_funds.SECTIONS,
        pack_title="Fund of funds: performance and risk",
    ),
    "manager": Template(
        "One fund: fact sheet, style, tails, regimes and peers",
        manager.lay_out,
        parts=("markets", "style", "filled"),
        pack_title="Manager review",
    ),
    "var-backtest": Template(
        "Which VaR model to trust",
        var_backtest.lay_out,
        parts=("markets", "book", "style", "filled"),
        pack_title="Which VaR model to trust",
    ),
    "data-repair": Template(
        "What is wrong with the data, and the data repaired",
        data_repair.lay_out,
        False,
        False,
        ("findings",),
        pack_title="Data review",
    ),
    "fees": Template(
        "What the fees cost, layer by layer, and what they reward",
        fees.lay_out,
        False,
        parts=("markets", "book", "filled"),
        pack_title="What the fees cost",
    ),
}


def laid_out(name: str, inputs: Inputs, progress: Progress | None = None) -> Model:
    """A template on some data. A cell is calculated only when the layout or a caller asks for it."""
    if name not in TEMPLATES:
        raise InputError(f"There is no template '{name}'. Choose from: {', '.join(TEMPLATES)}.")
    template = TEMPLATES[name]
    given = inputs if template.uses_factors else replace(inputs, factors=None)
    model = Model(given, template.has_period, template.parts)
    model.progress = progress
    template.lay_out(model)
    if "book" in template.parts:
        model.ledger.check_breaks()
    model.inputs.fact("fofrisk_template", "Template", name, "Which workbook this is.")
    model.inputs.fact("fofrisk_format", "Format version", FORMAT, "Rebuild reads the inputs by it.")
    model.checks.write(model.inputs.tables)
    model.masthead.write(stale_rule(model))
    return model


def build(name: str, inputs: Inputs, progress: Progress | None = None) -> Book:
    """A template on some data, calculated and ready to save."""
    model = laid_out(name, inputs, progress)
    model.workings.calculate(None)
    record_fingerprints(model)
    model.book.properties["fofrisk version"] = __version__
    summarise(model)
    return model.book
