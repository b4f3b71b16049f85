"""Settings of a model or a search, for the whole portfolio or for one fund or strategy."""

from dataclasses import dataclass
from typing import Any

from analytics.series.names import fold

__all__ = ["Setting", "Settings"]


@dataclass(frozen=True)
class Setting:
    """One row. An empty ``scope`` is the whole portfolio."""

    name: str
    value: Any
    scope: str


@dataclass(frozen=True)
class Settings:
    """The rows that have a value."""

    rows: tuple[Setting, ...] = ()

    def values(self, name: str, scope: str = "") -> list[Any]:
        """The values of the rows with this name and exactly this scope."""
        return [row.value for row in self.rows if row.name == name and fold(row.scope) == fold(scope)]

    def get(self, name: str, default: Any, *scopes: str) -> Any:
        """The value for the first of the scopes that has one, else for the portfolio, else the default."""
        found = [value for scope in (*filter(None, scopes), "") for value in self.values(name, scope)]
        return found[0] if found else default
