"""A portfolio's basis from frames, mappings and files, by the rules of the command ``report``."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from analytics.errors import InputError
from fofrisk._arguments import cells_of
from fofrisk._basis import LEDGER_INPUTS, Basis
from fofrisk._flags import as_keywords
from fofrisk._forms import Takes
from fofrisk._given import Given
from fofrisk._series_in import text_of
from fofrisk._sheet_tables import crises_table, estimates_table, settings_table, shocks_table
from fofrisk._tables_in import refuse_reserved_names
from fofrisk._workings import Workings
from udfs import REGISTRY
from udfs.arguments import RISK_FREE, read_number
from udfs.cells.grid import Grid, to_grid
from udfs.cells.reading import read_panel
from udfs.tables.holdings import read_holdings
from workbooks.readers import Reading
from workbooks.readers.merging import merged
from workbooks.templates.choices import Choices, checked_inputs
from workbooks.templates.companions import rate_or_name
from workbooks.templates.currencies import currency_code
from workbooks.templates.frame.settings import CASH_EARNS_THE_RATE
from workbooks.templates.given_tables import term_tables
from workbooks.templates.inputs import Inputs

# The workbook's name for each option that is one word or number.
_OPTIONS = {"level": "level", "model": "var_model", "window": "var_window", "rebalance": "rebalancing"}
_NEED_FACTORS = ("settings", "kinds", "style_factors", "scenarios", "shocks")
_NEED_HOLDINGS = ("rates", "currency", "estimates")


def basis_of_arguments(given: Given) -> Basis:
    """Whatever can be seen to be wrong is refused here, and not at the first question."""
    values = given.values
    for name in _NEED_FACTORS:
        if name in values and "factors" not in values:
            raise InputError(f"{name} has no use without factors. Give the factors too, or leave it out.")
    options = {name: _option(name, values[name]) for name in _OPTIONS if name in values}
    tables = {name: given.table(name) for name in ("settings", "kinds", "scenarios", "shocks")}
    rate = rate_or_name(_single(given, "risk_free"))
    index = given.reading("benchmark") or _single(given, "benchmark")
    funds = given.reading("returns", tuple(name for name in (rate, index) if isinstance(name, str)))
    assert funds
    factors, rates = given.reading("factors"), given.reading("risk_free")
    holdings, own_terms = given.holdings()
    for name in _NEED_HOLDINGS:
        if name in values and not holdings:
            raise InputError(f"{name} has no use without holdings. Give the holdings too, or leave it out.")
    choices = Choices(
        _source(given, funds),
        _names(values.get("style_factors", ())),
        level=options.get("level", Choices.level),
        risk_free=rate,
        benchmark=index,
        terms=[grid for grid in (own_terms, given.terms()) if grid],
        limits=given.limits(),
        currency=currency_code(given.currency),
        nav=given.nav(),
        rates=given.rates(daily=not funds.panel.frequency.months),
    )
    cells: dict[str, Any] = {
        "holdings": holdings,
        "factors": given.series["factors"].cells if "factors" in given.series else factors and factors.grid,
        "rebalance": options.get("rebalance"),
        "risk_free": given.series["risk_free"].cells if rates else rate,
        "settings": tables["settings"],
        "kinds": tables["kinds"],
    }
    defaults = {
        **options,
        "limits": choices.limits,
        "scenarios": tables["scenarios"],
        "shocks": tables["shocks"],
    }
    inputs = None
    if all(
        each.panel.dates is not None for each in (funds, factors, rates, index) if isinstance(each, Reading)
    ):
        remarks: list[str] = []
        inputs = checked_inputs(funds, factors, given.sheet_holdings(holdings), choices, remarks)
        inputs = _with_estimates(inputs, given.table("estimates"))
        given.notes |= {"ledger": as_keywords(" ".join(remarks))} if remarks else {}
        cells |= {argument: inputs.tables.get(name) for argument, name in LEDGER_INPUTS.items()}
        inputs = _with_rates(_with_choices(inputs, options, tables), rates)
        given.note_roles(funds, inputs.returns)
        cells["returns"], terms = inputs.returns, inputs.tables
        if inputs.settings.get("cash_earns") and not rates:
            cells["risk_free"] = Workings(inputs).cash
        if choices.style_factors:
            defaults["style_factors"] = Workings(inputs).table("style_totals", "cash_returns", "kinds")
    else:
        for name in values.keys() & {"nav", *_NEED_HOLDINGS}:
            raise InputError(f"{name} needs every series to have dates. Give them a DatetimeIndex.")
        cells["returns"] = given.series["returns"].cells if "returns" in given.series else funds.grid
        terms = _undated_terms(choices, funds, holdings)
    if "fund_terms" in terms:
        given.notes["fees"] = "A portfolio does not use the fee terms: fee_layers does."
    cells["holdings"] = holdings or _equal_weights(cells["returns"])
    refuse_reserved_names(cells["holdings"], "holdings", funds.panel.names)
    if choices.currency:
        cells["holdings"] = REGISTRY["LEDGER_TABLE"](holdings, None, None, choices.currency)
    defaults["terms"] = terms.get("liquidity_terms")
    return Basis(cells, defaults, inputs, cells["risk_free"], given.series, given.notes, given.files)


def _option(name: str, value: Any) -> Any:
    [parameter] = (each for each in REGISTRY["FOF_FORECAST"].parameters if each.name == name)
    return parameter.kind.read(to_grid(cells_of(value, Takes.WORD, name, set()), name), name)


def _single(given: Given, name: str) -> Any:
    """A rate or a name, if that is what an argument is."""
    if name not in given.values or not given.is_single(name):
        return None
    value = cells_of(given.values[name], Takes.WORD, name, set())
    if name == "benchmark":
        return text_of(value)
    return value if isinstance(value, str) else read_number(to_grid(value, name), name)


def _names(value: Any) -> list[str]:
    if hasattr(value, "iloc"):
        raise InputError("style_factors takes the names of some of the factors. Give a list of them.")
    return [value] if isinstance(value, str) else list(map(text_of, value))


def _source(given: Given, funds: Reading) -> str:
    """What the top of every sheet calls the data."""
    return "" if "returns" in given.series else funds.panel.source.argument


def _equal_weights(returns: Grid) -> Grid:
    names = read_panel(returns, "returns").names
    rows: Grid = [[name, 1 / len(names)] for name in names]
    return [["fund", "weight"], *rows]


def _with_choices(inputs: Inputs, options: Mapping[str, Any], given: Mapping[str, Grid | None]) -> Inputs:
    """With what the command leaves to be typed into the workbook."""
    settings = {_OPTIONS[name]: float(own) if name == "window" else own for name, own in options.items()}
    tables = {
        title: lay_out(grid)
        for name, title, lay_out in (
            ("settings", "model_settings", settings_table),
            ("scenarios", "crises", crises_table),
            ("shocks", "shocks", shocks_table),
        )
        if (grid := given[name])
    }
    if given["kinds"]:
        kinds = to_grid(REGISTRY["FACTOR_KINDS"](inputs.factors, given["kinds"]), "kinds")
        tables["chosen_kinds"] = [row[:2] for row in kinds]
    return replace(inputs, settings={**inputs.settings, **settings}, tables={**inputs.tables, **tables})


def _with_estimates(inputs: Inputs, estimates: Grid | None) -> Inputs:
    """With these marks beside those that a file of returns has."""
    if not estimates:
        return inputs
    table = estimates_table(inputs.tables.get("return_estimates"), estimates)
    return replace(inputs, tables={**inputs.tables, "return_estimates": table})


def _with_rates(inputs: Inputs, rates: Reading | None) -> Inputs:
    """A series of risk-free returns joins the benchmarks, and the cash earns it."""
    if not rates:
        return inputs
    RISK_FREE.read(rates.grid, "risk_free")
    others = read_panel(inputs.benchmarks, "benchmark") if inputs.benchmarks else None
    taken = {str(name).casefold() for name in (inputs.benchmarks or [[]])[0]}
    name = rates.panel.name if rates.panel.name.casefold() not in taken else "risk-free rate as given"
    panel = replace(rates.panel, names=(name,))
    benchmarks = replace(rates, panel=merged(others, panel)[0] if others else panel).grid
    settings = {**inputs.settings, "risk_free_series": name, "cash_earns": CASH_EARNS_THE_RATE}
    return replace(inputs, settings=settings, benchmarks=benchmarks)


def _undated_terms(choices: Choices, funds: Reading, holdings: Grid | None) -> Mapping[str, Grid]:
    """The terms by fund. What only a workbook's rules give a meaning to is refused without dates."""
    named = {
        "benchmark": choices.benchmark,
        "style_factors": choices.style_factors,
        "risk_free as a name": isinstance(choices.risk_free, str),
    }
    for name in (name for name, value in named.items() if value):
        raise InputError(f"{name} needs every series to have dates. Give them a DatetimeIndex.")
    return term_tables(choices.terms, funds.panel, read_holdings(holdings, "holdings") if holdings else None)
