"""What a saved workbook records about itself, so that Rebuild can read it and tell what it would lose."""

import zlib
from collections.abc import Iterable, Sequence

from workbooks.sheets.area import Area
from workbooks.sheets.sheet import Position
from workbooks.templates.frame.model import Model

FORMAT = 3
"""Inputs are found by their defined names. Raise this, with a migration, if a name changes its meaning."""

SERIES = ("returns", "factors", "benchmarks", "exchange_rates")
INPUT_TABLES = (
    *SERIES,
    "holdings",
    "nav",
    "return_estimates",
    "fund_register",
    "style_factors",
    "model_settings",
    "crises",
    "shocks",
    "trial_weights",
    "weight_limits",
    "liquidity_terms",
    "fund_terms",
    "chosen_kinds",
    "past_figures",
    "update_notes",
)
LEDGER_TABLES = ("nav", "exchange_rates", "return_estimates", "fund_register")
"""The tables that format 3 added. One that is empty is no input, so earlier formats need no migration."""
RETIRED = {
    "fill_method": "one model now estimates every missing return, and only data-repair keeps the choice."
}
"""Settings of an earlier format that a template may no longer have, and why."""
FORMAT_1_SETTINGS = {"returns_are": "gross"}
"""What format 1 took for granted, and a later one asks."""
PROPERTY_PREFIX = "fofrisk sheet "


def fingerprint(constants: Iterable[Position], inputs: Sequence[Area]) -> str:
    """A checksum of where a sheet's constants lie, outside its inputs. Typing anywhere else changes it."""
    others = sorted(cell for cell in constants if not any(area.holds(*cell) for area in inputs))
    return f"crc {zlib.crc32(repr(others).encode()):08x}"


def record_fingerprints(model: Model) -> None:
    """Keep each sheet's fingerprint in the document's properties."""
    inputs = [*model.inputs.settings.values(), *(table.surroundings for table in model.inputs.tables)]
    for name, sheet in model.book.sheets.items():
        constants = (position for position, value in sheet.constants.items() if value is not None)
        own = [area for area in inputs if area.sheet == name]
        model.book.properties[PROPERTY_PREFIX + name] = fingerprint(constants, own)
