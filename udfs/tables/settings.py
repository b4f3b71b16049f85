"""Tables of settings: rows of name, value and, optionally, the fund or strategy that a row applies to."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from analytics.errors import InputError
from analytics.portfolio.settings import Setting, Settings
from udfs.cells.grid import Grid, find_name, fold, label
from udfs.cells.records import Record, read_records

COLUMNS = ("name", "value", "applies to")
ALIASES = {
    **dict.fromkeys(("setting", "settings", "parameter", "option", "key"), "name"),
    **dict.fromkeys(
        ("fund", "strategy", "fund or strategy", "fund/strategy", "strategy or fund"), "applies to"
    ),
    **dict.fromkeys(
        ("scope", "manager", "fund name", "for", "target", "applies", "apply to", "who"), "applies to"
    ),
}


@dataclass(frozen=True)
class Rule:
    """How a setting's value is read. A ``scoped`` one may apply to one fund or strategy."""

    read: Callable[[Grid, str], Any]
    scoped: bool = False
    repeats: bool = False


def read_settings(grid: Grid, argument: str, rules: Mapping[str, Rule]) -> Settings | None:
    """The settings that ``rules`` names. A blank value is the default; a table of them is ``None``."""
    names = list(rules)
    rows: list[Setting] = []
    for record in read_records(grid, argument, COLUMNS, ALIASES, usual=("value",), strict=True):
        if not record.has("name") and not record.has("value"):
            continue
        name = _name(record, names, argument)
        if not record.has("value"):
            continue
        rule, scope = rules[name], record.text("applies to")
        if scope and not rule.scoped:
            raise InputError(f"{name} holds for the whole portfolio. Clear '{scope}' in {record.where}.")
        value = rule.read(
            [[_typed(record) if not rule.repeats else record.text("value")]], f"{name} in {record.where}"
        )
        if not rule.repeats and Settings(tuple(rows)).values(name, scope) not in ([], [value]):
            raise InputError(f"{name} is set a second time in {record.where}. Keep one row.")
        if (setting := Setting(name, value, scope)) not in rows:
            rows.append(setting)
    return Settings(tuple(rows)) if rows else None


def _name(record: Record, names: list[str], argument: str) -> str:
    """Checked even without a value: a level typed in the place of the settings must not pass for none."""
    if isinstance(record.cells.get("name"), float):
        raise InputError(
            f"{argument} takes rows of name and value, and got the number {record.text('name')}. If that is "
            f"meant for the next argument, leave {argument} blank before it."
        )
    if not record.has("name"):
        raise InputError(f"The name is missing in {record.where}. Use one of: {', '.join(names)}.")
    where = f"the {argument} ({', '.join(names)})"
    return names[find_name(record.text("name").replace("_", " "), names, where)]


def _typed(record: Record) -> float | str:
    """A number, even if typed as text; else the words."""
    try:
        return record.number("value")
    except InputError:
        return label(record.cells["value"])


def read_share(grid: Grid, argument: str, words: Mapping[str, float | None]) -> float | None:
    """A number from 0 to 1, or a word that stands for one or for ``None``."""
    cell = grid[0][0]
    if isinstance(cell, float) and 0 <= cell <= 1:
        return cell
    if (word := fold(label(cell))) not in words:
        raise InputError(
            f"{argument} is '{label(cell)[:40]}'. Use {', '.join(list(words)[:3])} or a number from 0 to 1."
        )
    return words[word]
