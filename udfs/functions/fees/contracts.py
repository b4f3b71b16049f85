"""Fees as agency theory would have them: the fulcrum fee and the optimal contract."""

from dataclasses import dataclass
from typing import Annotated, Literal, TypeAlias

import numpy as np

from analytics.arrays import FloatArray
from analytics.errors import InputError, NumberError, TooLittleData
from analytics.fees.fulcrum import fulcrum_fee
from analytics.fees.optimal_contract import Contract, Market
from udfs.arguments import Numbers, number, table, whole
from udfs.cells.grid import Grid, find_name
from udfs.cells.records import read_records
from udfs.registry import Example, Section, worksheet_function
from udfs.results import Table
from udfs.tables.fee_terms import MANAGEMENT, MONEY

# A return beyond this is a price or a number of percent points. The contract's model goes further.
_HIGHEST_RETURN, _HIGHEST_MODEL_RETURN = 3.0, 100.0
_MARKET_SETTINGS = {
    "mean": number(-1, 1),
    "volatility": number(0.001, 2),
    "correlation": number(above=-1, below=1),
    "points": whole(2, 101),
    "width": number(above=0, maximum=10),
}
_BELOW_FLOOR = (
    "The fee is below the manager's floor: the contract cannot be optimal for a shortfall this large."
)

Money: TypeAlias = Annotated[float, MONEY]
Wealth: TypeAlias = Annotated[float, number(above=0, maximum=1e18, help="The investor's money at the start.")]
InvestorFloor: TypeAlias = Annotated[
    float, number(0, 1e18, help="The money that the investor must have at the end, whatever happens.")
]
ManagerFloor: TypeAlias = Annotated[
    float, number(0, 1e18, help="The money that the manager must have at the end: the flat fee.")
]
LambdaR: TypeAlias = Annotated[
    float, number(0, 1e6, help="The shadow price of keeping the manager: their stake over the investor's.")
]
LambdaE: TypeAlias = Annotated[
    float, number(0, 1e6, help="The shadow price of the incentive to work; 0 if effort can be observed.")
]
Effort: TypeAlias = Annotated[
    float, number(1e-6, 1, help="The manager's effort: the chance that their signal is informed, up to 1.")
]
LogRate: TypeAlias = Annotated[
    float,
    number(
        above=-1, below=1, hint="Write 5% or 0.05, not 5.", help="The continuous safe rate for the period."
    ),
]


@dataclass(frozen=True)
class MarketGrid:
    """A market, and ``points`` values that reach ``width`` standard deviations either side of zero."""

    market: Market
    points: int = 9
    width: float = 2.0


def _read_market(grid: Grid, argument: str) -> MarketGrid:
    names = list(_MARKET_SETTINGS)
    given = {}
    for record in read_records(grid, argument, ("name", "value"), {"setting": "name"}, usual=("value",)):
        name = names[find_name(record.text("name"), names, f"the settings of {argument}")]
        if record.has("value"):
            given[name] = _MARKET_SETTINGS[name].read([[record.number("value")]], f"The {name} in {argument}")
    extent = {name: given.pop(name) for name in ("points", "width") if name in given}
    return MarketGrid(Market(**given), **extent)


@worksheet_function(Section.FEES, Example("FEE_FULCRUM(0.12, 0.08, 1000000, 0.01, 0.1)", 14000.0))
def FEE_FULCRUM(
    portfolio_return: Numbers,
    benchmark_return: Numbers,
    assets: Numbers,
    base_rate: Annotated[float, MANAGEMENT],
    slope: Annotated[float, number(0, 1, hint="Write 20% or 0.2, not 20.")],
    flat: Money = 0,
    cap: Annotated[float, number(0, below=1, hint="Write 0.5% or 0.005, not a sum of money.")] | None = None,
) -> float | Table:
    """A symmetric fee in money: as much less for trailing the benchmark as more for beating it.

    The fee is `flat + assets * (base_rate + slope * (portfolio_return - benchmark_return))`. It is negative
    when the manager owes the investor. Given ranges of returns or assets, it gives a fee per cell.

    Args:
        portfolio_return: The portfolio's return over the fee period, as a decimal.
        benchmark_return: The benchmark's return over the same period.
        assets: The money on which the fee is charged.
        base_rate: The fee for matching the benchmark, as a share of assets for the period.
        slope: The manager's share of each point above or below the benchmark.
        flat: Money that is due whatever happens.
        cap: The most by which the rate may move from the base rate, either way. Left blank: no cap.
    """
    _require_return_cells(
        _HIGHEST_RETURN, portfolio_return=portfolio_return, benchmark_return=benchmark_return
    )
    MONEY.read([[float(np.nan_to_num(assets).min())]], "assets")
    MONEY.read([[float(np.nan_to_num(assets).max())]], "assets")
    portfolio, benchmark, money = _cell_by_cell(portfolio_return, benchmark_return, assets)
    fees = fulcrum_fee(portfolio - benchmark, money, base_rate, slope, flat, cap)
    return float(fees[0, 0]) if fees.size == 1 else fees.tolist()


@worksheet_function(
    Section.FEES,
    Example("FEE_CONTRACT(0.818538, 0.392708, 100, 5, 5, 0.1, 0.05, 0.5, 0.05)", 23.4625, cell=(6, 2)),
)
def FEE_CONTRACT(
    portfolio_return: Numbers,
    benchmark_return: Numbers,
    wealth: Wealth,
    investor_floor: InvestorFloor,
    manager_floor: ManagerFloor,
    lambda_r: LambdaR,
    lambda_e: LambdaE,
    effort: Effort,
    log_rate: LogRate = 0,
) -> Table:
    """The optimal fee when both sides have wealth to protect: a flat part, an asset fee and a fulcrum fee.

    Rows, in money: `cushion` (what is managed actively once safe assets cover both floors), `flat fee`,
    `asset fee`, `fulcrum fee`, `total fee`, `investor wealth`, `first-best fee` (were effort observable),
    and a `note`. There is one column, `value`, or one per cell if the returns are ranges.

    Priced over all outcomes, fee and investor wealth add up to `wealth`. In one outcome they need not add
    up to the portfolio, because the fulcrum fee is a swap of the portfolio against the benchmark.

    Args:
        portfolio_return: The active portfolio's simple return: 0.1 is 10%.
        benchmark_return: The simple return of the passive benchmark.
    """
    _require_return_cells(
        _HIGHEST_MODEL_RETURN, portfolio_return=portfolio_return, benchmark_return=benchmark_return
    )
    portfolio, benchmark = (cells.ravel() for cells in _cell_by_cell(portfolio_return, benchmark_return))
    contract = Contract(wealth, investor_floor, manager_floor, lambda_r, lambda_e, effort, log_rate)
    payoff = contract.payoff(1 + portfolio, 1 + benchmark)
    count = len(portfolio)
    return [
        ["statistic", *(["value"] if count == 1 else (f"case {case + 1}" for case in range(count)))],
        ["cushion", *[contract.cushion] * count],
        ["flat fee", *[payoff.flat_fee] * count],
        ["asset fee", *payoff.asset_fee],
        ["fulcrum fee", *payoff.fulcrum_fee],
        ["total fee", *payoff.total_fee],
        ["investor wealth", *payoff.investor_wealth],
        ["first-best fee", *payoff.first_best_fee],
        ["note", *(_BELOW_FLOOR if fee < manager_floor else "" for fee in payoff.total_fee)],
    ]


@worksheet_function(
    Section.FEES, Example("FEE_CONTRACT_GRID(100, 5, 5, 0.1, 0.05, 0.5, 0.05)", 3.50295, cell=(8, 8))
)
def FEE_CONTRACT_GRID(
    wealth: Wealth = 100,
    investor_floor: InvestorFloor = 5,
    manager_floor: ManagerFloor = 5,
    lambda_r: LambdaR = 0.1,
    lambda_e: LambdaE = 0.05,
    effort: Effort = 0.5,
    log_rate: LogRate = 0.05,
    market: Annotated[MarketGrid, table(_read_market)] | None = None,
    view: Literal["difference", "fee", "first-best", "investor", "portfolio", "benchmark"] = "difference",
) -> Table:
    """The optimal fee less the first-best fee, over the manager's signal and the state of the market.

    A row per signal and a column per market state, both as distances from their means: by default 9 by 9,
    from -2 to 2 standard deviations. The difference is the fulcrum fee, in money. It rewards the manager
    when signal and market agree, which is what makes effort pay.

    Args:
        market: Rows of name and value: the market's mean (0.1) and volatility (0.2), its correlation (0.5)
            with an informed signal, the grid's points (9) a side and its width (2) in standard deviations.
        view: The difference, the whole fee, the first-best fee, the investor's wealth, or the simple return
            of the portfolio or the benchmark.
    """
    grid = market or MarketGrid(Market())
    axis = np.round(np.linspace(-grid.width, grid.width, grid.points) * grid.market.volatility, 12) + 0.0
    portfolio, benchmark = grid.market.gross_returns(axis[:, None], axis[None, :], effort, log_rate)
    contract = Contract(wealth, investor_floor, manager_floor, lambda_r, lambda_e, effort, log_rate)
    payoff = contract.payoff(portfolio, benchmark)
    shown = {
        "difference": payoff.fulcrum_fee,
        "fee": payoff.total_fee,
        "first-best": payoff.first_best_fee,
        "investor": payoff.investor_wealth,
        "portfolio": portfolio - 1,
        "benchmark": benchmark - 1,
    }[view]
    return [["signal \\ market", *axis], *np.column_stack([axis, shown]).tolist()]


def _require_return_cells(highest: float, **arguments: FloatArray) -> None:
    for name, returns in arguments.items():
        if np.isnan(returns).all():
            raise TooLittleData(f"{name} holds no number. Give a return as a decimal: 0.1 for 10%.")
        if len(wrong := returns[(returns < -1) | (returns > highest)]):
            raise NumberError(f"{name} is {wrong[0]:.6g}. Give a simple return as a decimal: 0.1 for 10%.")


def _cell_by_cell(*ranges: FloatArray) -> tuple[FloatArray, ...]:
    """Single numbers repeated to the shape that the other ranges share."""
    shapes = sorted({cells.shape for cells in ranges} - {(1, 1)})
    if len(shapes) > 1:
        sizes = " and ".join(f"{rows} by {columns}" for rows, columns in shapes)
        raise InputError(f"The ranges are {sizes} cells. Give ranges of one shape, or single numbers.")
    return np.broadcast_arrays(*ranges)
