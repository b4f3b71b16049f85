"""Two statements and their NAV, for the examples of the ledger's functions."""

from udfs.cells.grid import Grid

__all__: list[str] = []

LEDGER_TABLES: dict[str, Grid] = {
    "ledger": [
        ["date", "fund", "opening value", "subscriptions", "redemptions", "profit", "value"],
        ["2024-11-30", "Sim Long/Short", None, None, None, None, 6e6],
        ["2024-11-30", "Sim Distressed", None, None, None, None, 3e6],
        ["2024-11-30", "Cash", None, None, None, None, 1e6],
        ["2024-12-31", "Sim Long/Short", 6e6, 5e5, 0.0, 65e3, 6.565e6],
        ["2024-12-31", "Sim Distressed", 3e6, 0.0, 0.0, -6e5, 2.4e6],
        ["2024-12-31", "Cash", None, None, None, None, 4.9e5],
    ],
    "nav": [["date", "nav"], ["2024-11-30", 100.0], ["2024-12-31", 94.55]],
}
