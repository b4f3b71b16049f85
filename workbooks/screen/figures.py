"""One fund's figures. They come from the worksheet functions, called on series that are already read."""

import math
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any, cast

from analytics.errors import NumberError, RiskError, TooLittleData
from udfs import REGISTRY
from udfs.cells.panel import Panel
from workbooks.screen.settings import ScreenSettings

PERFORMANCE = (
    "annual return",
    "annual volatility",
    "sharpe",
    "adjusted sharpe",
    "sortino",
    "omega",
    "calmar",
    "max drawdown",
    "worst period",
    "positive share",
)
MAIN_FACTORS = 3


@dataclass
class Figures:
    """Cells by column title. A figure that cannot be had is absent, and a note says why."""

    cells: dict[str, object] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)

    def take(self, statistics: dict[str, Any], titles: tuple[str, ...]) -> None:
        """Keep the finite figures under these titles, and the note that came with them."""
        for title in titles:
            if isinstance(value := statistics[title], float) and math.isfinite(value):
                self.cells[title] = float(value)
        if statistics.get("note"):
            self.notes.append(statistics["note"])


def call(function: str, *arguments: object, **named: object) -> list[list[Any]]:
    """A worksheet function's table, with its own defaults for what is not given."""
    return cast(list[list[Any]], REGISTRY[function].declaration(*arguments, **named))


def measure_funds(funds: Panel, factors: Panel | None, settings: ScreenSettings) -> list[Figures]:
    """The figures of each fund, over its own history."""
    return [_measure(fund, factors, settings) for fund in funds.series()]


def _measure(fund: Panel, factors: Panel | None, settings: ScreenSettings) -> Figures:
    figures = Figures()
    life = fund.trimmed()
    if not len(life):
        return figures
    days = life.labels()
    figures.cells = {"start": days[0], "end": days[-1], "observations": len(life.observed())}
    try:
        figures.take(_statistics(call("PERF_STATS", life, settings.rates or settings.risk_free)), PERFORMANCE)
    except RiskError as error:
        figures.notes.append(_reason(error, fund))
        return figures
    try:
        figures.take(_statistics(call("VAR_FORECAST", life, settings.level)), ("var", "es"))
    except RiskError as error:
        figures.notes.append(f"No forecast. {_reason(error, fund)}")
    with suppress(TooLittleData, NumberError):
        _add_diligence(figures, life, factors, settings)
    try:
        if factors is not None:
            _add_exposures(figures, life, factors)
    except RiskError as error:
        figures.notes.append(f"No exposures. {_reason(error, fund)}")
    return figures


def _add_diligence(figures: Figures, fund: Panel, factors: Panel | None, settings: ScreenSettings) -> None:
    """A record under 24 periods has none. Those among all the funds, q and the shrunk alpha, come later."""
    rate = settings.rates or settings.risk_free
    flags = _statistics(call("RED_FLAGS", fund, factors, rate))
    figures.cells |= {"red flags": flags["flags"], "verdict": flags["verdict"]}
    figures.cells |= {"red flag note": flags["note"]} if flags["flags"] else {}
    skill = _statistics(call("SKILL_TEST", fund, factors, rate or None))
    figures.take({**skill, "note": ""}, ("alpha", "p", "probabilistic sharpe", "periods needed", "std error"))


def _add_exposures(figures: Figures, fund: Panel, factors: Panel) -> None:
    header, *rows = call("FACTOR_SCREEN", fund, factors, MAIN_FACTORS, method="stepwise")
    places = {row[header.index("order")]: column for column, row in enumerate(rows)}
    chosen = factors.select([places[order] for order in range(1, MAIN_FACTORS + 1) if order in places])
    if not chosen.names:
        figures.notes.append("No factor explains it.")
        return
    rows = call("FACTOR_BETAS", fund, chosen)[1:]
    for order, (name, beta, *_) in enumerate(rows[: len(chosen.names)], 1):
        figures.cells[f"factor {order}"] = name
        figures.take({f"beta {order}": beta}, (f"beta {order}",))
    figures.take({row[0]: row[1] for row in rows[len(chosen.names) :]}, ("r squared",))


def _statistics(table: list[list[Any]]) -> dict[str, Any]:
    return dict(table[1:])


def _reason(error: RiskError, fund: Panel) -> str:
    return str(error).removeprefix(f"'{fund.name}': ")
