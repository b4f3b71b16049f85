"""The annotations for a command that declares each reading flag by itself, and not through ``reads``."""

from xl_addin.cli.reading_options import SERIES, TABLE, _flag

__all__ = [
    "Dates",
    "Decimal",
    "Encoding",
    "FactorsDates",
    "FactorsDecimal",
    "FactorsEncoding",
    "FactorsFrequency",
    "FactorsKind",
    "FactorsSheet",
    "Frequency",
    "HoldingsDates",
    "HoldingsDecimal",
    "HoldingsEncoding",
    "HoldingsSheet",
    "Kind",
    "Sheet",
]

Kind, Frequency, Sheet, Dates, Decimal, Encoding = map(_flag, SERIES[:6])
FactorsKind, FactorsFrequency, FactorsSheet, FactorsDates, FactorsDecimal, FactorsEncoding = (
    _flag(name, "factors") for name in SERIES[:6]
)
HoldingsSheet, HoldingsDates, HoldingsDecimal, HoldingsEncoding = (
    _flag(name, "holdings") for name in TABLE[:4]
)
