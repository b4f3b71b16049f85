"""How alike the funds move, in all periods and when the portfolio falls."""

from workbooks.sheets.styles import RATIO
from workbooks.templates.frame.blocks import call, first_reason
from workbooks.templates.frame.model import Model
from workbooks.templates.frame.page import PAGE_COLUMNS
from workbooks.templates.frame.phrases import number, say

_MOST_ACROSS = 23


def add_correlations(model: Model) -> None:
    """Two matrices, in the order of the holdings."""
    size, pro_forma = model.fund_room + 1, model.ledger.pro_forma
    page = model.page(
        "Correlations",
        "Each pair is measured over the periods that it shares. Orange funds move together, blue ones apart. "
        "Picking the losing periods changes correlations by itself, so compare pairs, not the two tables.",
        columns=min(max(size, PAGE_COLUMNS), _MOST_ACROSS + 1),
    )
    if size > page.columns:
        page.sheet.widths |= dict.fromkeys(range(page.columns, size), page.sheet.width(1))
        page.sheet.printed_columns, page.sheet.frozen = 0, (page.sheet.frozen[0], 1)
    losing = call("CORRELATION_TABLE", model.held, pro_forma).needing(pro_forma)
    means, blocks = [], []
    for name, title, formula in (
        ("correlations", "In all periods", call("CORRELATION_TABLE", model.held)),
        ("down_correlations", "When today's weights would have lost", losing),
    ):
        block = model.workings.table(name, f"Correlations {title.lower()}", formula, size, size, {"": RATIO})
        blocks.append(block)
        page.heading(title, block)
        square = block.area.part(0, 0, size, size)
        figures = page.matrix("Fund", square, range(1, size), RATIO, numbered=True)
        page.sheet.heat_maps.append(figures)
        # A fund's correlation with itself is no pair's.
        own = f"SUMPRODUCT(ISNUMBER({figures})*({figures}>1-1E-12))"
        means.append(number(f"(SUM({figures})-{own})/(COUNT({figures})-{own})", 2))
    words = "The average pair of funds has a correlation of {all}, and of {down} when the portfolio loses."
    page.lead(
        say(
            words,
            first_reason(blocks, '"There is no pair of funds to compare."'),
            all=means[0],
            down=means[1],
        )
    )
