"""Part the funds from the benchmark and the risk-free rate that come with them."""

from dataclasses import dataclass

from analytics.errors import InputError, listed
from analytics.series.holidays import over_holidays
from analytics.series.panel import Panel
from udfs.arguments import ANNUAL_RATE
from udfs.cells.grid import find_name, fold
from udfs.cells.guard import require_period_rates
from workbooks.readers import Reading
from workbooks.readers.headings import says_benchmark
from workbooks.readers.merging import merged


@dataclass(frozen=True)
class Parted:
    """``others`` has the series that are no funds. ``rate`` is a name, a rate a year, or ``None`` if not
    known."""

    funds: Reading
    others: Panel | None
    rate: str | float | None
    benchmark: str | None
    guessed: bool
    """Whether the benchmark was only taken for one."""

    def series(self, name: str, factors: Reading | None) -> Panel:
        """One of the others, or else of the factors."""
        table = self.others if self.others and name in self.others.names else factors and factors.panel
        assert table
        return table.select([table.find(name)])


def rate_or_name(text: str | float | None) -> str | float | None:
    """What --risk-free was given: a rate a year, with or without a percent sign, or a column's name."""
    if text is None:
        return None
    try:
        rate = float(str(text).removesuffix("%")) / (100 if str(text).endswith("%") else 1)
    except ValueError:
        return text
    return float(ANNUAL_RATE.read([[rate]], "--risk-free"))


def part(
    returns: Reading,
    factors: Reading | None,
    rate: str | float | None,
    benchmark: str | Reading | None,
    held: frozenset[str] = frozenset(),
    proxies: frozenset[str] = frozenset(),
) -> Parted:
    """``held`` has the folded names that the user calls funds, whatever they were taken for.

    ``proxies`` are needed among the funds as well as in their own role.
    """
    names = returns.panel.names
    roles = [
        "fund" if fold(name) in held else role
        for name, role in zip(names, returns.roles or ["fund"] * len(names), strict=True)
    ]
    known = list({fold(name): name for name in (*(factors.panel.names if factors else ()), *names)}.values())
    chosen: dict[str, str] = {}
    for flag, role, given in (
        ("--risk-free", "risk-free rate", rate),
        ("--benchmark", "benchmark", benchmark),
    ):
        if isinstance(given, str):
            name = chosen[role] = known[find_name(given, known, f"the returns or the factors, for {flag}")]
            if fold(name) in held:
                raise InputError(
                    f"'{name}' is the {role}, and is also given as a fund. Take it out of the holdings, or "
                    f"change {flag}."
                )
            roles = [role if each == name else own for each, own in zip(names, roles, strict=True)]
    if "fund" not in roles:
        raise InputError(
            f"{returns.panel.source.argument} has no fund beside {listed(names)}. Give the funds' returns "
            f"too."
        )
    places = [place for place, role in enumerate(roles) if role != "fund"]
    others = returns.only(places).panel if places else None
    found = {role: name for name, role in reversed([*zip(names, roles, strict=True)])}
    if isinstance(benchmark, Reading):
        others, chosen["benchmark"] = _with_file(others, benchmark.panel, returns.panel), benchmark.panel.name
    index = chosen.get("benchmark") or found.get("benchmark")
    if others and index in others.names:
        # Beside a rate, the benchmark would be blank on its holidays, and they would be taken for gaps.
        alone = benchmark if isinstance(benchmark, Reading) else returns.only([names.index(index)])
        others = over_holidays(others, alone.panel)
    funds = [place for place, role in enumerate(roles) if role == "fund" or fold(names[place]) in proxies]
    parted = Parted(
        returns.only(funds) if places else returns,
        others,
        chosen.get("risk-free rate") or (found.get("risk-free rate") if rate is None else rate),
        index,
        index is not None and "benchmark" not in chosen and not says_benchmark(index),
    )
    if isinstance(parted.rate, str):
        require_period_rates(parted.series(parted.rate, factors))
    return parted


def _with_file(others: Panel | None, benchmark: Panel, funds: Panel) -> Panel:
    file = benchmark.source.argument
    if len(benchmark.names) > 1:
        raise InputError(
            f"{file} has {len(benchmark.names)} series, and a benchmark is one. Pick it, as in "
            f'--benchmark-columns "{benchmark.name}".'
        )
    if benchmark.frequency.name != funds.frequency.name:
        finer = benchmark.periods_per_year > funds.periods_per_year
        cure = (
            f"--benchmark-frequency {funds.frequency.name}"
            if finer
            else f"--frequency {benchmark.frequency.name}"
        )
        raise InputError(
            f"The returns are {funds.frequency.name} and {file} is {benchmark.frequency.name}. Add {cure}."
        )
    return merged(others, benchmark)[0] if others else benchmark
