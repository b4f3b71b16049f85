"""The weights of a table of holdings, and what they say about the values beside them."""

import math
import re

from analytics.portfolio.holdings.stated import MAX_TOTAL
from analytics.series.names import is_cash
from udfs.cells.grid import fold
from workbooks.readers.money import is_dash
from workbooks.readers.numbers import read_numbers
from workbooks.readers.statements.line_names import is_strategy, is_total
from workbooks.readers.statements.sections import kind_of
from workbooks.readers.statements.table import OTHER_NET_ASSETS, Line, Table
from workbooks.readers.statements.totals import last_digit

__all__: list[str] = []

# Weights that add up to less than this are shares of something larger, such as a whole pension plan.
_LEAST_WHOLE = 0.5
# Bare weights that add up to more than this are not decimals.
_MOST_DECIMALS = 5


def read_weights(table: Table) -> None:
    """Weights as decimals. Bare ones are percent if they add up to 100, or to over 5 under a % heading."""
    if (heading := table.columns.single.get("weight")) is None:
        return
    place = heading.place
    numbers = read_numbers([[line.row[place] for line in table.lines]], table.sheet, table.options)
    bare, signed = [], 0.0
    for line in table.lines:
        cell = line.row[place]
        value = 0.0 if is_dash(cell) else numbers.values.get(cell, cell) if isinstance(cell, str) else cell
        line.row[place] = None if isinstance(value, float) and math.isnan(value) else value
        if type(line.row[place]) is float and cell not in numbers.percentages:
            bare.append(line)
        elif line.figure(place) > 0 and not is_total(line.name):
            signed += line.figure(place)
    totals: dict[object, float] = {}
    for line in (each for each in bare if each.name and not is_total(each.name)):
        totals[line.day] = totals.get(line.day, 0.0) + line.figure(place)
    # Strategies that stand above their funds with their own sums make it 200.
    wholes = (1, 2) if any(is_strategy(line.name) for line in bare) else (1,)
    whole = any(
        abs(total / 100 + signed / len(totals) - each) < MAX_TOTAL - 1 and total > _MOST_DECIMALS
        for total in totals.values()
        for each in wholes
    )
    marked = re.search(r"%|pct|percent", heading.text, re.I) and not table.sheet.percent_formatted
    if whole or (marked and max(totals.values(), default=0) > _MOST_DECIMALS):
        for line in bare:
            line.row[place] = line.figure(place) / 100


def fill_weights(table: Table, whole: bool) -> None:
    """Keep the weights unless the values say more. ``whole`` values are known to be the net assets."""
    if (heading := table.columns.single.get("weight")) is None:
        return
    valued = "value" in table.columns.single and all(
        type(line.cells.get("value")) is float or (table.columns.flows and line.cells.get("value") is None)
        for line in table.lines
        if line.figure(heading.place)
    )
    if valued and any(line.cells.get("value") for line in table.lines):
        plain = [_compare(table, lines, whole) for lines in table.by_day().values()]
        if not all(plain) or len(table.columns.money) > 1:
            table.notes = list(dict.fromkeys(table.notes))
            return
    elif "opening value" in table.columns.single and table.columns.flows:
        return
    for line in table.lines:
        line.cells["weight"] = line.row[heading.place] if len(line.row) > heading.place else None


def _compare(table: Table, lines: list[Line], whole: bool) -> bool:
    """Whether one date's weights can stand beside its values. Net assets that they show are added."""
    heading = table.columns.single["weight"]
    weighed = [line for line in lines if type(line.row[heading.place]) is float]
    weights = [line.figure(heading.place) for line in weighed]
    values = [_value(line) for line in weighed]
    funds = [fold(line.name) for line in lines if not is_cash(line.name)]
    simple = len(set(funds)) == len(funds) and not any(map(kind_of, funds)) and not whole
    simple = simple and not any(
        _value(line) and not line.figure(heading.place) and heading.of_net_assets for line in lines
    )
    share, held = sum(weights), sum(map(_value, lines))
    if whole or share <= 0 or sum(values) <= 0:
        return simple and share > 0
    total, unit = sum(values) / share, last_digit(weights, 0.01)
    slack = unit * len(weights) / 2
    agree = all(
        abs(v / total - w) <= unit + (w * slack / share + share / 1000)
        for v, w in zip(values, weights, strict=True)
    )
    if share < _LEAST_WHOLE and agree and held / total < _LEAST_WHOLE:
        table.notes.append(
            f"The figures under '{heading.text}' add up to {share:.2%}, so they are shares of something "
            "larger, and "
            "only the values are used. If the rest is cash, add a line Cash."
        )
        return False
    if not agree:
        if heading.of_net_assets or not simple or table.columns.flows:
            table.notes.append(
                f"The figures under '{heading.text}' do not match the values, and are not used."
            )
        return simple and not heading.of_net_assets
    # Whole percents that are exact show the rest as surely as fine ones do.
    exact = (
        all(abs(v / total - w) < 1e-9 for v, w in zip(values, weights, strict=True)) and len(set(weights)) > 1
    )
    if abs(held / total - 1) <= (1e-9 if exact else slack):
        return simple
    if simple and not heading.of_net_assets and share <= MAX_TOTAL and len(table.columns.money) == 1:
        return True
    rest = round(total - held, 2 if exact else -math.floor(math.log10(total * unit)))
    if rest and share <= _MOST_DECIMALS:
        table.add(OTHER_NET_ASSETS, lines[-1], value=rest).cells |= {
            title: lines[-1].cells[title] for title in ("date", "as of") if title in lines[-1].cells
        }
        table.notes.append(
            f"By '{heading.text}', its lines are {held / total:.1%} of the net assets, so a line "
            f"'{OTHER_NET_ASSETS}' of {'' if exact else 'about '}{rest:,.0f} is added."
        )
    return False


def _value(line: Line) -> float:
    cell = line.cells.get("value")
    return cell if type(cell) is float else 0.0
