"""What the fees cost, layer by layer, and what they reward. Net returns are first worked back to gross."""

from functools import partial

from workbooks.templates.frame.blocks import Block
from workbooks.templates.frame.model import Model
from workbooks.templates.pages.fee_design import add_contract, add_fulcrum
from workbooks.templates.pages.fee_history import add_gross_to_net, add_layers, add_projection

_UNSAID = (
    '"It is not said whether the returns are net or gross of fees, so they are '
    'taken as net. Say which on Settings."'
)


def lay_out(model: Model) -> Block:
    """The terms on Settings apply to every fund that has none of its own."""
    name = model.chosen_fund()
    model.checks.add(
        "The returns are known to be net or gross", f'{model.setting("returns_are")}=""', _UNSAID
    )
    given = model.pick("fund", model.filled, name)
    model.require("The fund is found", given)
    model.date_by(model.filled)
    model.add_pages(
        lambda: add_gross_to_net(model, given, name),
        *(partial(add, model) for add in (add_layers, add_projection, add_fulcrum, add_contract)),
    )
    return model.filled
