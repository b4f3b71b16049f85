"""Released names that now live in ``udfs.tables.fee_terms``."""

from udfs.tables.fee_terms import (
    HURDLE,
    MANAGEMENT,
    MAX_RECIPIENTS,
    MONEY,
    PERFORMANCE,
    RESET_YEARS,
    STARTING_VALUE,
    Hurdle,
    Management,
    Performance,
    ResetYears,
    TermsTable,
    fee_calendar,
    read_fund_terms,
    read_recipients,
)

__all__ = [
    "HURDLE",
    "MANAGEMENT",
    "MAX_RECIPIENTS",
    "MONEY",
    "PERFORMANCE",
    "RESET_YEARS",
    "STARTING_VALUE",
    "Hurdle",
    "Management",
    "Performance",
    "ResetYears",
    "TermsTable",
    "fee_calendar",
    "read_fund_terms",
    "read_recipients",
]
