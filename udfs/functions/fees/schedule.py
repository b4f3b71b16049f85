"""Fees as funds charge them: on a history, and over the years to come."""

from typing import Annotated, TypeAlias

import numpy as np

from analytics.arrays import DEFAULT_SEED, FloatArray
from analytics.errors import NumberError
from analytics.fees.lognormal import yearly_returns
from analytics.fees.option_value import expected_fees
from analytics.fees.projection import Recipient, project_fees
from analytics.fees.schedule import Crystallization, FeeTerms, Mark, charge_fees
from analytics.series.companions import Companion
from udfs.arguments import (
    Numbers,
    OneSeries,
    PeriodsPerYear,
    Seed,
    number,
    table,
    whole,
)
from udfs.registry import Example, Section, worksheet_function
from udfs.results import Table, column_table, dated_table
from udfs.tables.fee_terms import (
    MONEY,
    STARTING_VALUE,
    Hurdle,
    Management,
    Performance,
    ResetYears,
    fee_calendar,
    read_recipients,
)

_MAX_VOLATILITIES = 50
_VOLATILITY = number(0, 2, hint="Write 10% or 0.1, not 10.")

Years: TypeAlias = Annotated[int, whole(1, 60)]
GrossReturn: TypeAlias = Annotated[
    float,
    number(
        above=-1, below=1, hint="Write 8% or 0.08, not 8.", help="The expected yearly return before fees."
    ),
]


@worksheet_function(Section.FEES, Example("FEE_SCHEDULE(fund, 0.02, 0.2)", 230.889, cell=(217, 5)))
def FEE_SCHEDULE(
    gross_returns: OneSeries,
    management: Management = 0.02,
    performance: Performance = 0.2,
    hurdle: Hurdle = 0,
    mark: Mark = "high-water",
    crystallize: Crystallization = "yearly",
    reset_years: ResetYears | None = None,
    benchmark: OneSeries | None = None,
    periods_per_year: PeriodsPerYear | None = None,
) -> Table:
    """From gross returns to net: the fees, the high-water mark and the value of 100, period by period.

    A row per period: `management fee`, `performance fee`, `high-water mark`, `net value`, `net return`, then
    `gross value` (with no fees at all), `accrued fee` (owed and not yet paid) and `performance fee paid`.
    All but `net return` are money, at the end of the period.

    The management fee is charged on the opening assets. The performance fee is charged on what then lies
    above the mark, and accrues every period: it is negative when a loss takes back what was accrued. It is
    paid at the end of each calendar period of `crystallize`, and the mark rises to the value after the fee.

    The mark grows with the hurdle and the benchmark, so a shortfall against them has to be made good too.

    Args:
        mark: With none, losses are forgiven at each crystallisation.
        crystallize: How often the accrued performance fee is paid. Undated returns start with a year.
        benchmark: Returns that the fund must beat, on top of the hurdle. A fund that falls by less than its
            benchmark earns a fee.
    """
    gross = gross_returns.unbroken()
    terms = FeeTerms(management, performance, hurdle, mark, crystallize, reset_years)
    index = None if benchmark is None else Companion.beside(gross_returns, benchmark).throughout(gross)
    book = charge_fees(gross.values, terms, fee_calendar(gross, periods_per_year), index)
    with np.errstate(over="ignore"):
        gross_value = np.cumprod(1 + gross.values, axis=0)
    columns = {
        "management fee": STARTING_VALUE * book.management,
        "performance fee": STARTING_VALUE * book.performance,
        "high-water mark": STARTING_VALUE * book.mark,
        "net value": STARTING_VALUE * book.net_value,
        "net return": book.net_return,
        "gross value": STARTING_VALUE * gross_value,
        "accrued fee": STARTING_VALUE * book.accrued,
        "performance fee paid": STARTING_VALUE * book.paid,
    }
    return dated_table(gross.select([]), {title: values[:, 0] for title, values in columns.items()})


@worksheet_function(Section.FEES, Example("FEE_PROJECTION(1000000, 0.08, 10)", 398755.0, cell=(12, 4)))
def FEE_PROJECTION(
    amount: Annotated[float, MONEY],
    gross_return: GrossReturn,
    years: Years = 10,
    terms: Annotated[list[Recipient], table(read_recipients)] | None = None,
    volatility: Annotated[float, _VOLATILITY] = 0,
    seed: Seed = DEFAULT_SEED,
) -> Table:
    """Fees in money, year by year and by recipient, and what they take from the final value.

    A row per `year` and `total`: `opening value`, `gross gain`, `total fees`, `closing value`,
    `value without fees`, `lost to fees` (the fees and the growth that they would have earned), and then a
    column per recipient. With a volatility, each figure is a mean over 20,000 lognormal paths.

    Fees are charged once a year. Each recipient charges on the return that those above it have left, so
    list the manager first, then the fund of funds, then the adviser. Initial fees count in the first year.

    Args:
        amount: The money invested at the start.
        years: How many years to project.
        terms: Columns recipient, management, performance and, optionally, hurdle, flat (money a year),
            initial (money once), mark, reset years. Left blank: a manager on 2% and 20%.
        volatility: The standard deviation of the yearly gross return. It raises performance fees.
    """
    recipients = terms or [Recipient("manager", FeeTerms(0.02, 0.2))]
    found = project_fees(amount, yearly_returns(gross_return, volatility, years, seed), recipients)
    lost = found.value_without_fees - found.closing_value
    columns: list[tuple[str, FloatArray, float]] = [
        ("opening value", found.opening_value, amount),
        ("gross gain", found.gross_gain, found.gross_gain.sum()),
        ("total fees", found.fees.sum(axis=1), found.fees.sum()),
        ("closing value", found.closing_value, found.closing_value[-1]),
        ("value without fees", found.value_without_fees, found.value_without_fees[-1]),
        ("lost to fees", lost, lost[-1]),
        *((each.name, fees, fees.sum()) for each, fees in zip(recipients, found.fees.T, strict=True)),
    ]
    titles, yearly, totals = zip(*columns, strict=True)
    return [["year", *titles], *map(list, zip(range(1, years + 1), *yearly, strict=True)), ["total", *totals]]


@worksheet_function(Section.FEES, Example("FEE_VALUE(0.02, 0.2)", 0.0420982, cell=(6, 2)))
def FEE_VALUE(
    management: Management = 0.02,
    performance: Performance = 0.2,
    hurdle: Hurdle = 0,
    gross_return: GrossReturn = 0.08,
    volatilities: Numbers | None = None,
    years: Years = 5,
    reset_years: ResetYears | None = None,
    cap: Annotated[float, number(0, below=1, hint="Write 2% or 0.02, not 2.")] | None = None,
    seed: Seed = DEFAULT_SEED,
) -> Table:
    """The expected yearly fee as volatility rises: option-style, which pays for risk, beside fulcrum.

    A row per `volatility`, each fee a share of the year's opening value with the management fee included:
    `option-style fee` (a share of each year's gain), `with high-water mark` (the same once losses must be
    made good, averaged over `years`), `fulcrum fee` (the same share of gains and of shortfalls) and
    `option value` (the first less the fulcrum fee: what it is worth not to share in losses).

    Yearly returns are lognormal with the same expected return in every row. For a fee against a benchmark,
    give the expected excess return and tracking errors.

    Args:
        volatilities: Standard deviations of the yearly return, up to 50. Left blank: 0% to 40% by 5%.
        years: The years over which the high-water mark is followed.
        cap: The most by which the fulcrum fee may move either way, as a share of value. Left blank: no cap.
    """
    given = np.arange(9) / 20 if volatilities is None else volatilities[~np.isnan(volatilities)]
    if len(given) > _MAX_VOLATILITIES:
        raise NumberError(f"volatilities has {len(given):,} values and the limit is {_MAX_VOLATILITIES}.")
    terms = FeeTerms(management, performance, hurdle, reset_years=reset_years)
    levels = [_VOLATILITY.read([[volatility]], "A volatility") for volatility in given.tolist()]
    fees = [expected_fees(terms, gross_return, volatility, years, cap, seed) for volatility in levels]
    return column_table(
        {
            "volatility": levels,
            "option-style fee": [fee.option_style for fee in fees],
            "with high-water mark": [fee.with_mark for fee in fees],
            "fulcrum fee": [fee.fulcrum for fee in fees],
            "option value": [fee.option_style - fee.fulcrum for fee in fees],
        }
    )
