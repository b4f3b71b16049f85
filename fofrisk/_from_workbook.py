"""A portfolio's basis from a saved workbook."""

from datetime import date
from pathlib import Path
from typing import Any

from analytics.errors import InputError
from fofrisk._basis import LEDGER_INPUTS, Basis
from fofrisk._workings import TEMPLATE, Workings
from udfs import REGISTRY
from udfs.cells.dates import readings
from workbooks.saved_workbook import SavedWorkbook
from workbooks.templates.frame.saved_format import FORMAT
from workbooks.templates.inputs import Inputs
from workbooks.templates.pages.what_if import FRONTIER_POINTS

# The workbook's name for each argument of the questions.
_SETTINGS = {
    "level": "level",
    "model": "var_model",
    "window": "var_window",
    "lower": "least_weight",
    "upper": "most_weight",
    "target_return": "target_return",
    "FOF_RECONCILE tolerance": "tolerance",
    "FOF_OPTIMIZE objective": "objective",
    "FOF_CANDIDATES weight": "candidate_weight",
}
_TABLES = {
    "limits": "weight_limits",
    "scenarios": "crises",
    "shocks": "shocks",
    "FOF_WHAT_IF weights": "trial_weights",
}


def basis_of_workbook(path: Path) -> Basis:
    """The inputs as they were saved. The figures are calculated afresh, as Rebuild would."""
    saved = SavedWorkbook(path)
    if saved.template != TEMPLATE:
        raise InputError(
            f"{path.name} is a {saved.template} workbook, and a portfolio is read from a {TEMPLATE} one. For "
            f'its returns alone, use read_returns with sheet="Returns".'
        )
    inputs = saved.inputs()
    workings = Workings(inputs)
    cells = {
        # As reported: the portfolio settles them with the statements, and can say where the two differ.
        "returns": REGISTRY["RISK_PERIOD"](
            workings.table("as_given", "returns"), inputs.settings.get("start_date")
        ),
        "holdings": workings.table("holdings"),
        "factors": inputs.factors,
        "rebalance": inputs.settings.get("rebalancing"),
        "risk_free": workings.cash,
        "settings": inputs.tables.get("model_settings"),
        "kinds": workings.table("kinds"),
        **{argument: inputs.tables.get(name) for argument, name in LEDGER_INPUTS.items()},
    }
    defaults: dict[str, Any] = {
        **{argument: inputs.settings.get(name) for argument, name in _SETTINGS.items()},
        **{argument: inputs.tables.get(name) for argument, name in _TABLES.items()},
        "FOF_FRONTIER points": FRONTIER_POINTS,
    }
    remarks = []
    if str(inputs.settings.get("terms_confirmed")).casefold() == "yes":
        defaults["terms"] = inputs.tables.get("liquidity_terms")
    else:
        remarks.append("The liquidity terms are not confirmed on Settings, so no limit is measured on them.")
    if reason := workings.reason("style_factors", "style_totals"):
        remarks.append(f"The style factors are not used: {reason}")
    else:
        defaults["style_factors"] = workings.table("style_totals")
    if saved.cell("fofrisk_format") != FORMAT:
        remarks.append("It has an older layout. The figures are those that Rebuild would give.")
    notes = {path.name: " ".join(remarks)} if remarks else {}
    until = readings(inputs.settings.get("end_date"))[0]
    return Basis(
        cells, defaults, inputs, workings.rates, {}, notes, (path,), until, _published(inputs), saved
    )


def _published(inputs: Inputs) -> tuple[date, ...]:
    days = (readings(row[0])[0] for row in inputs.tables.get("past_figures", [])[1:])
    return tuple(sorted(set(filter(None, days))))
