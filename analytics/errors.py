"""The refusals. Each message names the cause and the cure in an analyst's words."""

from collections.abc import Iterable, Sequence


class RiskError(ValueError):
    """Input that fofrisk refuses."""


class InputError(RiskError):
    """The wrong kind of input: stray text, an unknown option, ranges that do not match."""


class NumberError(RiskError):
    """An impossible number, or a problem with no solution."""


class TooLittleData(RiskError):
    """Too few observations for the method."""


def listed(names: Iterable[str], limit: int = 3) -> str:
    """The first few names for a message or a note, and how many more there are."""
    shown = [f"'{' '.join(name.split())[:60]}'" for name in names]
    return ", ".join(shown[:limit]) + (f" and {len(shown) - limit:,} more" if len(shown) > limit else "")


def also(places: Sequence[str], limit: int = 9) -> str:
    """The other faults after a refusal's first, so that one run shows up to ten; empty if there are none."""
    more = f"; and {len(places) - limit:,} more" * (len(places) > limit)
    return f" Also: {'; '.join(places[:limit])}{more}." if places else ""
