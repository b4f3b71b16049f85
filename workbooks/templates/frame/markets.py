"""What the funds are measured against: the kinds of the factors, the risk-free rate and the benchmark."""

from functools import cached_property

import numpy as np

from analytics.factors.kinds import GivenKinds, KnownFactors, kinds_of
from analytics.series.alignment import align
from analytics.series.holidays import on_shared_days
from analytics.series.panel import Panel
from analytics.style.selection import choose_style_factors
from udfs.cells.grid import Cell
from udfs.cells.reading import read_panel
from udfs.tables.factor_kinds import KINDS, read_kinds
from workbooks.sheets.styles import PERCENT
from workbooks.templates.frame.blocks import OMITTED, Block, Call, call, either
from workbooks.templates.frame.draft import SPARE_FACTORS, Draft
from workbooks.templates.frame.input_sheets import Column, rows_under
from workbooks.templates.frame.settings import CASH_EARNS_THE_RATE, one_of

_KIND_COLUMNS = (
    Column("factor", validation=one_of("=factor_names"), names=True),
    Column("kind", validation=one_of(KINDS), names=True),
)
_KINDS_GUIDE = (
    "What each factor was taken for: correct any that is wrong. Cash is added to an excess return. A spread "
    "costs nothing to hold, so it stands outside the 100% of a style. A constant is left out."
)
# With no more assets than this, a style needs the spreads to say anything.
_FEW_ASSETS = 2
_SHEET = "Market series"


class Markets:
    """Places the Factor kinds and Benchmarks sheets, and the risk-free rate."""

    def __init__(self, draft: Draft) -> None:
        self._draft, self._workings = draft, draft.workings
        if draft.has_factors:
            self.kinds = self._place_kinds()
            """The kind of every factor, with the user's corrections."""
        cells = draft.given.benchmarks or [["date"], *([row[0]] for row in draft.given.returns[1:])]
        draft.place_series("Benchmarks", "benchmarks", "benchmark", cells, len(cells[0]) - 1 + SPARE_FACTORS)
        self.rates = self._place_rates()
        """The risk-free return of every period. Unless a rate was given, it is the factors' cash."""

    @cached_property
    def _factors(self) -> Panel:
        assert self._draft.given.factors
        return read_panel(self._draft.given.factors, "Factors")

    @cached_property
    def _known(self) -> KnownFactors:
        rows = self._draft.given.tables.get("chosen_kinds")
        given = read_kinds(rows, "Factor kinds") if rows else None
        return KnownFactors.of(self._factors, given and GivenKinds(given.kinds, complete=True))

    def _place_kinds(self) -> Block:
        draft = self._draft
        found = zip(self._factors.names, kinds_of(self._factors), strict=True)
        default = rows_under(_KIND_COLUMNS, [{"factor": name, "kind": kind} for name, (kind, _) in found])
        sheet = draft.inputs.sheet("Factor kinds", _KINDS_GUIDE)
        draft.inputs.table(sheet, "chosen_kinds", "Kinds", _KIND_COLUMNS, default, SPARE_FACTORS)
        formula = call("FACTOR_KINDS", "factors", "chosen_kinds")
        block = self._workings.table("kinds", "Kinds of factor", formula, draft.factor_room + 1, 3)
        draft.require("The factors can be read", block)
        others = [
            f"{name} ({kind})" for name, kind in self._known.given.kinds.items() if kind != "total return"
        ]
        if others:
            more = f" and {len(others) - 8} more" * (len(others) > 8)
            draft.book.summary.append(
                f"Not total returns: {', '.join(others[:8])}{more}. Correct them on Factor kinds."
            )
        return block

    def style_names(self, most: int) -> list[Cell]:
        """A few factors that explain the funds and are not collinear, cash first."""
        known = self._known
        columns = np.flatnonzero(~known.overlays & ~known.idle).tolist()
        chosen: list[int] = []
        if columns:
            funds, assets = align(*on_shared_days(self._draft.funds, known.panel.select(columns)))
            chosen = [columns[place] for place in choose_style_factors(funds.values, assets.values, most)]
        cash = np.flatnonzero(known.are("cash")).tolist()
        chosen = [*([c for c in chosen if c in cash] or cash)[:1], *(c for c in chosen if c not in cash)]
        if len(chosen) <= _FEW_ASSETS:
            chosen += np.flatnonzero(known.overlays).tolist()
        return [known.panel.names[column] for column in chosen[:most]]

    def totals_call(self, factors: object) -> Call:
        """Some factors as total returns."""
        return call("FACTOR_RETURNS", factors, self.kinds, self.rates)

    def _named(self, setting: str, factors: object) -> Call:
        """The series that a setting names, from Benchmarks or else from some form of the factors."""
        own = call("RISK_SELECT", "benchmarks", setting)
        count = f"SUMPRODUCT((benchmark_names={setting})*1)"
        if self._draft.has_factors:
            return either(f"{count}>0", own, call("RISK_SELECT", factors, setting))
        return own.unless(f"{count}=0", f'{setting}&" is not on Benchmarks. Add it, or change Settings."')

    def _height(self) -> int:
        return max(
            area.height for name, area in self._draft.book.names.items() if name in ("benchmarks", "factors")
        )

    def _place_rates(self) -> Block:
        draft, default = self._draft, None
        if draft.has_factors and "risk_free" not in draft.given.settings and self._known.cash is not None:
            columns = np.flatnonzero(self._known.are("cash")).tolist()
            default = self._factors.names[max(columns, key=self._factors.counts.__getitem__)]
        series, rate = draft.setting("risk_free_series", default), draft.setting("risk_free")
        named = self._named(series, "factors")
        by_name = call("CASH_RETURNS", draft.returns, named.formula)
        by_name = Call(
            by_name.function, by_name.formula, f'IF({named.reason}<>"",{named.reason},{by_name.reason})'
        )
        formula = either(f'{series}=""', call("CASH_RETURNS", draft.returns, rate), by_name)
        marked = self._workings.series(
            "cash_returns", "Risk-free returns", formula, draft.rows, 3, sheet=_SHEET
        )
        draft.require("The risk-free rate is found", marked)
        count = f"COUNT({marked.area.body.column(2)})"
        message = f'"Periods that the risk-free series lacks, and that take its nearest value: "&{count}&"."'
        draft.checks.add("The risk-free rate covers every period", f"{count}>0", message)
        draft.checks.add(
            "Only one risk-free rate is given",
            f'AND({series}<>"",{rate}<>0)',
            '"The risk-free series on Settings counts, not the rate a year. Clear the one that you do not '
            'mean."',
        )
        if name := draft.book.value(series):
            draft.book.summary.append(
                f"Risk-free rate: {name}. Choose another with --risk-free, or on Settings."
            )
        formula = call("RISK_SELECT", marked, '"cash"')
        return self._workings.series(
            "rates", "The risk-free rate", formula, draft.rows, 2, {"cash": PERCENT}, _SHEET
        )

    @property
    def yearly_rate(self) -> str:
        """A formula for the mean risk-free rate, a year."""
        cells = self.rates.area.body.column(1)
        return f"IFERROR(SUM({cells})/COUNT({cells})*{self._draft.funds.periods_per_year},0)"

    @property
    def rate_words(self) -> str:
        """A formula for a sentence on what the ratios are measured from."""
        rate = 'IF(risk_free_series="","a risk-free rate of "&risk_free*100&"% a year",risk_free_series)'
        return (
            f'"Sharpe ratios and alpha are over "&{rate}&". The Sortino and '
            f'Omega ratios count from a return of 0."'
        )

    @cached_property
    def book_cash(self) -> Block:
        """What the book's own cash earns. It earns the rate only if the user chose that rate."""
        draft = self._draft
        earns = draft.setting(
            "cash_earns", CASH_EARNS_THE_RATE if "risk_free" in draft.given.settings else None
        )
        formula = either(
            f'{earns}="{CASH_EARNS_THE_RATE}"',
            call("CASH_RETURNS", draft.returns, self.rates),
            call("CASH_RETURNS", draft.returns),
        )
        return self._workings.series(
            "book_cash", "What the book's cash earns", formula, draft.rows, 2, sheet=_SHEET
        )

    def benchmark(self, guess: Cell = None) -> Block:
        """The benchmark's total returns, blank while none is named. A ``guess`` is said to be one."""
        draft = self._draft
        guess = None if "benchmark" in draft.given.settings else guess
        name, guessed = draft.setting("benchmark", guess), draft.setting("guessed_benchmark", guess)
        words = (
            '"The benchmark, "&benchmark&", is a guess. Name yours on Settings, or clear the guess there."'
        )
        draft.checks.add("The benchmark is no guess", f'AND({name}<>"",{name}={guessed})', words)
        totals = self.totals_call("factors").formula if draft.has_factors else OMITTED
        formula = self._named(name, totals).unless(f'{name}=""', '""')
        return self._workings.series(
            "benchmark", "Benchmark returns", formula, self._height(), 2, sheet=_SHEET
        )

    @property
    def benchmark_words(self) -> str:
        """A formula for the benchmark's name. Needs ``benchmark``."""
        return 'IF(benchmark="","none",benchmark&IF(benchmark=guessed_benchmark," (a guess)",""))'
