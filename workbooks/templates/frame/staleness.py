"""A warning for figures that were calculated from other inputs than those now in the workbook.

That happens in manual calculation, or when another program changes the file. No formula can notice, since
none runs; but a conditional format is worked out whenever its cell is drawn.
"""

from workbooks.sheets.styles import GENERAL, Style
from workbooks.templates.frame.blocks import Field
from workbooks.templates.frame.draft import Draft
from workbooks.templates.frame.saved_format import SERIES

# NPV weighs each number by its place, so two that swap are noticed too. This rate, 2^-17, is exact in binary.
_RATE = "1/131072"
# Hosts add up in their own order.
_ROUNDING = "4E-12"


def stale_rule(draft: Draft) -> str:
    """Keep checksums of the inputs in ``inputs_seen``. Gives the condition that the inputs differ from
    them."""
    inputs = draft.inputs
    sums = [
        f"NPV({_RATE},{table.name},0)"
        + (f"+SUMPRODUCT(LEN({table.name})*ISTEXT({table.name}))" if table.name not in SERIES else "")
        for table in inputs.tables
    ]
    sums.append(f"NPV(1/64,{','.join(inputs.settings)},0)")
    words = "&".join(f'T({name})&"|"' for name in inputs.settings)
    field = Field([*sums, words].__getitem__, Style("figure", GENERAL))
    seen = draft.workings.derived("The inputs as last calculated", len(sums) + 1, {"checksum": field})
    draft.book.define("inputs_seen", seen.body)
    differ = [
        f"ABS({each}-INDEX(inputs_seen,{row}))>{_ROUNDING}*(1+ABS(INDEX(inputs_seen,{row})))"
        for row, each in enumerate(sums, 1)
    ]
    return f"OR({','.join(differ)},{words}<>INDEX(inputs_seen,{len(sums) + 1}))"
