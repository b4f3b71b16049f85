"""How alike the funds move, in all periods and when the portfolio falls."""

from workbooks.sheets.styles import RATIO
from workbooks.templates.frame.blocks import call
from workbooks.templates.frame.model import Model


def add_correlations(model: Model) -> None:
    """Two matrices, in the order of the holdings."""
    page = model.page(
        "Correlations",
        "Each pair is measured over the periods that it shares. Orange funds move together, blue ones apart. "
        "Picking the losing periods changes correlations by itself, so compare pairs, not the two tables.",
    )
    size, pro_forma = model.fund_room + 1, model.ledger.pro_forma
    losing = call("CORRELATION_TABLE", model.held, pro_forma).needing(pro_forma)
    for name, title, formula in (
        ("correlations", "In all periods", call("CORRELATION_TABLE", model.held)),
        ("down_correlations", "When today's weights would have lost", losing),
    ):
        block = model.workings.table(name, f"Correlations {title.lower()}", formula, size, size, {"": RATIO})
        page.heading(title, block)
        page.sheet.heat_maps.append(page.matrix("Fund", block.area.part(0, 0, size), range(1, size), RATIO))
