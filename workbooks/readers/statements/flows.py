"""A statement's subscriptions, redemptions and profit, each from the columns that make it up."""

import re

from analytics.errors import InputError
from udfs.cells.grid import Cell, fold
from workbooks.readers.money import is_amount
from workbooks.readers.numbers import rough
from workbooks.readers.statements.table import Line, Table
from workbooks.readers.statements.titles import INFLOWS, NET_FLOWS, OTHER_MEASURE, OUTFLOWS, PROFITS, Heading

__all__: list[str] = []

_NO_FLOW = re.compile(
    r"%|\b(returns?|ror|perf\w*|rendite|nav|rate|fx|change|id|no|number|code|isin|days|notice|lock\w*|gate"
    r"|date)\b"
)
# Lines add up to within this share of their size, however they are rounded.
_NEARLY = 2e-3


def choose_flows(table: Table) -> None:
    """Keep the columns that are the period's flows, and of those that overlap the ones that add up."""
    columns = table.columns
    rolled = "opening value" in columns.single
    trades = [each for each in columns.flows if each.role not in PROFITS]
    gains = [each for each in columns.flows if each.role in PROFITS]
    if not rolled and "value" in columns.single:
        gains = [] if _is_since_purchase(table, gains) else gains
    gross = [each for each in trades if each.role != NET_FLOWS]
    net = [each for each in trades if each.role == NET_FLOWS]
    transfers = [each for each in net if re.search("transfer|switch", fold(each.text))]
    whole = sorted((each for each in gains if each.role == "profit"), key=lambda each: each.rank)
    parts = [each for each in gains if each.role != "profit"]
    income = [each for each in parts if each.role == "income"]
    if not whole and not {"realised", "unrealised"} & {each.role for each in parts}:
        parts = income = []
    trade_choices = (
        [gross + transfers, trades, gross, net]
        if len({each.role for each in gross}) > 1
        else [trades, net, gross]
    )
    gain_choices = (
        [whole[:1], whole[:1] + income, *([each] for each in whole[1:]), parts, gains]
        if whole
        else [parts, [h for h in parts if h not in income]]
    )
    choices = [a + b for a in trade_choices if a or not trades for b in gain_choices]
    columns.flows = (
        max(choices, key=lambda each: _lines_that_add_up(table, each))
        if len(columns.flows) > 1
        else choices[0]
    )
    if rolled and "value" in columns.single and not whole and columns.flows:
        _settle_partial_profit(table)


def fill_money(table: Table) -> None:
    """Each line's money under the tidy titles."""
    columns = table.columns
    _refuse_local_values(table)
    ends = {name: columns.place(name) for name in ("value", "opening value") if name in columns.single}
    by_role = {
        role: [h.place for h in columns.flows if h.role == role] for role in (INFLOWS, OUTFLOWS, NET_FLOWS)
    }
    gains = [each.place for each in columns.flows if each.role in PROFITS]
    # A column that is blank throughout says that there were no such flows, not that they are unknown.
    quiet = [
        role
        for role in (INFLOWS, OUTFLOWS)
        if (own := by_role[role] + by_role[NET_FLOWS])
        and not any(_figures(line, own) for line in table.lines)
    ]
    for line in table.lines:
        line.cells |= {name: line.row[place] for name, place in ends.items()}
        if not columns.flows:
            continue
        bought, sold, net = (_figures(line, places) for places in by_role.values())
        bought += [max(0.0, each) for each in net]
        sold = [*map(abs, sold), *(max(0.0, -each) for each in net)]
        line.cells |= {INFLOWS: _sum(bought), OUTFLOWS: _sum(sold), "profit": _sum(_figures(line, gains))}
        if line.cells.get("opening value") is not None or line.cells["profit"] is not None:
            line.cells |= dict.fromkeys(quiet, 0.0)


def implied_closing(table: Table, line: Line, flows: list[Heading] | None = None) -> float:
    """The closing value that a complete line's other figures lead to; else the one that it states."""
    single, flows = table.columns.single, table.columns.flows if flows is None else flows
    complete = "opening value" in single and any(
        h.role in PROFITS and line.row[h.place] is not None for h in flows
    )
    if not complete:
        return line.figure(single["value"].place) if "value" in single else 0.0
    moves = (-abs(line.figure(h.place)) if h.role == OUTFLOWS else line.figure(h.place) for h in flows)
    return line.figure(single["opening value"].place) + sum(moves)


def _figures(line: Line, places: list[int]) -> list[float]:
    return [cell for place in places if type(cell := line.row[place]) is float]


def _sum(figures: list[float]) -> Cell:
    return None if not figures else figures[0] + 0.0 if len(figures) == 1 else round(sum(figures), 6)


def _lines_that_add_up(table: Table, flows: list[Heading]) -> int:
    if not {"value", "opening value"} <= table.columns.single.keys():
        return 0
    place = table.columns.place("value")
    slack = table.scales[place] * (len(flows) + 2) / 2
    return sum(
        abs(implied_closing(table, line, flows) - line.figure(place)) <= slack for line in table.lines[:500]
    ) * any(h.role in PROFITS for h in flows)


def _is_since_purchase(table: Table, gains: list[Heading]) -> bool:
    """Whether a gain runs from the purchase, as one does that is only unrealised or is value less cost."""
    if not any(each.role == "profit" for each in gains):
        return not {"realised", "unrealised"} <= {each.role for each in gains} or any(
            h.role == "cost" for h in table.headings
        )
    cost = next((each for each in table.headings if each.role == "cost"), None)
    if cost is None:
        return False
    if all(re.search(r"mtd|month|period", fold(each.text)) for each in gains if each.role == "profit"):
        return False
    value, gain = table.columns.place("value"), next(each.place for each in gains if each.role == "profit")
    costs = [(line, rough(line.row[cost.place])) for line in table.lines]
    gaps = [
        abs(line.figure(value) - line.figure(gain) - paid * table.scales[value])
        <= _NEARLY * line.figure(value)
        for line, paid in costs
        if isinstance(paid, float)
    ]
    return 2 * sum(gaps) >= len(gaps) or not any(each.role not in PROFITS for each in table.columns.flows)


def _settle_partial_profit(table: Table) -> None:
    """The profit follows from the other columns only if none of them is left unread."""
    columns = table.columns
    gains = [each for each in columns.flows if each.role in PROFITS]
    if gains and 2 * _lines_that_add_up(table, columns.flows) >= len(table.lines[:500]):
        return
    if {"realised", "unrealised"} <= {each.role for each in gains} and not any(
        h.role == "cost" for h in table.headings
    ):
        return
    columns.flows = [each for each in columns.flows if each not in gains]
    low, high = sorted((columns.place("opening value"), columns.place("value")))
    for each in table.headings[low + 1 : high] if columns.flows else ():
        words = fold(each.text)
        if each.role or not words or _NO_FLOW.search(words) or OTHER_MEASURE.search(words):
            continue
        if any(is_amount(line.row[each.place]) and rough(line.row[each.place]) for line in table.lines):
            raise InputError(
                f"The column '{each.text}' of {table.sheet.name} stands between the opening "
                "and the closing "
                "value, "
                "and is not understood. Title it 'subscriptions', 'redemptions' or 'profit', or leave it out "
                f'with {table.options.flag("skip-columns")} "{each.text}".'
            )


def _refuse_local_values(table: Table) -> None:
    columns = table.columns
    local = [each for each in columns.money if each.side == "local"]
    if not local:
        return
    place = columns.single["currency"].place if "currency" in columns.single else None
    if place is None or len({line.row[place] for line in table.lines} - {None}) > 1:
        raise InputError(
            f"'{local[0].text}' in {table.sheet.name} is in the funds' own currencies, "
            "which cannot be added up. "
            "Add that column in the book's currency, titled as in 'Base value'; or retitle it if it already "
            "is."
        )
