"""Let the statements answer what would be asked about a name, even if they come later than the returns."""

from dataclasses import replace

import numpy as np

from analytics.errors import RiskError, listed
from udfs.cells.grid import fold
from udfs.cells.reading import read_panel
from workbooks.readers import Reading
from workbooks.readers.holdings import HoldingsReading
from workbooks.readers.merging import merger, near_name
from workbooks.templates.estimate_marks import marks_in, with_marks
from workbooks.templates.inputs import Inputs
from workbooks.templates.ledger_rows import rows_of
from workbooks.update.holdings import merged_holdings
from workbooks.update.kinship import Kinship
from workbooks.update.names import Names

__all__: list[str] = []

_ROUNDING = 1e-4


def foreseen(inputs: Inputs, reading: HoldingsReading | None) -> Kinship | None:
    """The ledger with the new holdings under the names that they give, if it can be read so."""
    if not (reading and inputs.holdings):
        return None
    grid = merged_holdings(inputs.holdings, rows_of(reading.grid), read_panel(inputs.returns, "Returns"), [])
    try:
        return Kinship.of(replace(inputs, holdings=grid))
    except RiskError:
        # An answer about a name may mend it. If not, the merger itself gives the refusal.
        return None


def ledger_names(names: Names, kin: Kinship, returns: Reading | None, notes: list[str]) -> Names:
    """The user's answers without those that the ledger gives too, and the questions to leave out."""
    unlisted = set(returns.panel.names) - set(kin.names) if returns else set()

    def unasked(name: str, near: str) -> bool:
        if kin.settles(name, near):
            return True
        if not (returns and name in unlisted and kin.will_settle(name, near, returns.panel)):
            return False
        notes.append(
            f"{listed([name])} is nearly {listed([near])}. It is kept apart until the next statement shows "
            "what it is."
        )
        return True

    return replace(names.without(kin.are_one), unasked=unasked)


def with_early_names(inputs: Inputs, before: Kinship, kin: Kinship, names: Names, notes: list[str]) -> Inputs:
    """Join a column of returns to a known fund's, if the user says that it is that fund's.

    One that came ahead of its statement is asked about now, if that statement has not settled it.
    """
    returns = read_panel(inputs.returns, "Returns")
    in_ledger = set(map(fold, kin.names))
    for name in (name for name in returns.names if fold(name) not in in_ledger):
        others = [other for other in returns.names if other != name]
        if not names.told(name):
            others = _left_in_doubt(inputs, name, before, kin)
        if others and (known := replace(names, unasked=None).settle([name], others)[0]) != name:
            inputs = _joined(inputs, name, known, notes)
            notes.append(f"The returns of {listed([name])} now stand under {listed([known])}.")
    return inputs


def _left_in_doubt(inputs: Inputs, name: str, before: Kinship, kin: Kinship) -> list[str]:
    """The fund held that a series is nearly named as, if its returns stop where the series' go on."""
    if not before.statements or max(kin.statements, default=None) in (None, max(before.statements)):
        return []
    if not near_name(name, before.names):
        return []
    returns = read_panel(inputs.returns, "Returns")
    later = returns.periods > returns.frequency.period_of(max(before.statements))
    own = later & ~np.isnan(returns.values[:, returns.find(name)])
    # A fund with another record in the same periods is another fund.
    differs = (np.abs(returns.values - returns.values[:, [returns.find(name)]]) > _ROUNDING).any(axis=0)
    silent = [
        other
        for other, column, apart in zip(returns.names, returns.values.T, np.asarray(differs), strict=True)
        if fold(other) in kin.held and np.isnan(column[own]).all() and not apart
    ]
    covered = own.any() and returns.periods[own][0] <= returns.frequency.period_of(max(kin.statements))
    return silent if covered else []


def _joined(inputs: Inputs, name: str, known: str, notes: list[str]) -> Inputs:
    returns = read_panel(inputs.returns, "Returns")
    marks, place = marks_in(inputs, returns), returns.find(name)
    rest = [column for column in range(len(returns.names)) if column != place]
    own = replace(returns.select([place]), names=(known,))
    both = merger(returns.select(rest), marks[:, rest], own, marks[:, [place]])
    notes += [f"Restated: {each}." for each in both.restated]
    inputs = with_marks(inputs, returns, np.zeros_like(marks))
    return with_marks(replace(inputs, returns=Reading(both.panel, "").grid), both.panel, both.estimated)
