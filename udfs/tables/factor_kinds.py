"""Reads the table in which the user says what kind each factor is."""

from typing import get_args

from analytics._moves import keep_moved_names
from analytics.errors import InputError
from analytics.factors.cash import FactorKind
from analytics.factors.kinds import GivenKinds
from udfs.cells.grid import Grid, fold
from udfs.cells.records import read_records

KINDS: tuple[FactorKind, ...] = get_args(FactorKind)
_SYNONYMS: dict[str, FactorKind] = {
    "total": "total return",
    "excess": "excess return",
    **dict.fromkeys(("long-short", "long-short spread", "long short"), "spread"),
    **dict.fromkeys(("risk-free", "risk-free rate", "rate"), "cash"),
}


def read_kinds(grid: Grid, argument: str) -> GivenKinds | None:
    """Rows of factor and kind. A blank kind is left to be recognised."""
    kinds: dict[str, FactorKind] = {}
    records = read_records(
        grid, argument, ("factor", "kind", "why"), {"name": "factor", "type": "kind"}, strict=True
    )
    for record in (record for record in records if record.has("kind")):
        word = fold(record.text("kind"))
        if (kind := _SYNONYMS.get(word) or next((each for each in KINDS if each == word), None)) is None:
            raise InputError(f"The kind in {record.where} is '{word[:40]}'. Use one of: {', '.join(KINDS)}.")
        kinds[record.text("factor")] = kind
    return GivenKinds(kinds, "why" in records[0].cells) if kinds else None


keep_moved_names(__name__)
