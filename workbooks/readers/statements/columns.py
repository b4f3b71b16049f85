"""Choose among the columns of a table of holdings, where several could serve for one thing."""

from collections.abc import Callable
from dataclasses import replace

from analytics.errors import InputError
from udfs.cells.grid import Grid, fold, is_blank, label
from workbooks.readers.axis import as_date
from workbooks.readers.money import currency_in
from workbooks.readers.options import ReadOptions
from workbooks.readers.statements.captions import days_of
from workbooks.readers.statements.table import Columns
from workbooks.readers.statements.titles import DATES, FLOWS, PRICE_RANK, PROFITS, Heading

__all__: list[str] = []

_DESCRIBING = ("strategy", "proxy", "currency", "book currency", "status", "continues", "type")


def choose_columns(
    headings: list[Heading],
    rows: Grid,
    captions: list[str],
    name: str,
    options: ReadOptions,
    notes: list[str],
) -> Columns:
    """The column for each role. A doubt about the money is refused unless there are weights to go by."""

    def having(*roles: str) -> list[Heading]:
        return sorted((each for each in headings if each.role in roles), key=lambda each: each.rank)

    single = {role: found[0] for role in (*_DESCRIBING, "weight") if (found := having(role))}
    single["fund"] = _funds(having("fund"), rows)
    for role in DATES:
        dated = (h for h in having(role) if h.rank < 2 or any(as_date(row[h.place]) for row in rows))
        if found_date := next(dated, None):
            single[role] = found_date
    stated = next(filter(None, map(currency_in, captions)), None)
    columns = Columns(single)
    money = _in_book_currency(having("value", "opening value", *FLOWS), stated, "currency" in single)
    columns.flows = sorted((each for each in money if each.role in FLOWS), key=lambda each: each.place)
    try:
        _choose_values(columns, money, bool(having("units")), captions, name, options)
    except InputError as doubt:
        if "weight" not in single or columns.flows:
            raise
        notes.append(f"Only the weights are used, so there are no figures in money: {doubt}")
    if "weight" in single and not single.keys() & {"value", "opening value"}:
        columns.flows = [
            each for each in columns.flows if each.role not in PROFITS and single.keys() & set(DATES)
        ]
    if not columns.money and "weight" not in single and (targets := having("target")):
        single["weight"] = targets[0]
    if not columns.figures:
        raise InputError(f"{name} has no closing values. Title their column 'value'.")
    if "value" in single and "weight" in single and is_blank(row[columns.place("weight")] for row in rows):
        del single["weight"]
    return columns


def _funds(candidates: list[Heading], rows: Grid) -> Heading:
    """A manager may run several of the funds, and a column 'Fund' may only name the fund of funds itself."""
    first, *others = candidates
    counts = (
        {h: len({fold(label(row[h.place])) for row in rows} - {""}) for h in candidates} if others else {}
    )
    for other in others:
        named_once = counts[first] <= 1 and other.rank < 3
        if counts[other] > counts[first] and (
            named_once or ("manager" in fold(first.text) and other.rank < 3)
        ):
            return other
    return first


def _in_book_currency(money: list[Heading], stated: str | None, has_classes: bool) -> list[Heading]:
    """The columns of money, without those that are in the funds' own currencies beside the book's."""
    values = [each for each in money if each.role == "value"]
    tests: list[Callable[[Heading], bool]] = [
        lambda each: each.side == "base",
        lambda each: each.side != "local",
        lambda each: stated is not None and each.currency == stated,
        lambda each: has_classes and each.currency is not None,
    ]
    for test in tests:
        surest = [each for each in values if each.rank == values[0].rank]
        # Where the closing value comes both ways, a flow that is marked as the other one is local too.
        twins = [each for each in surest if not test(each)] if any(map(test, surest)) else []
        local = {(each.side, each.currency) for each in twins}
        kept = {each.role for each in money if test(each)}
        money = [
            each
            for each in money
            if test(each)
            or not (
                (each.side, each.currency) in local or (each.role in kept and _has_twin(each, money, test))
            )
        ]
        values = [each for each in money if each.role == "value"]
    return money


def _has_twin(heading: Heading, money: list[Heading], test: Callable[[Heading], bool]) -> bool:
    return any(
        test(each) and each.role == heading.role and (each.rank <= heading.rank or heading.side == "local")
        for each in money
    )


def _choose_values(
    columns: Columns,
    money: list[Heading],
    has_units: bool,
    captions: list[str],
    name: str,
    options: ReadOptions,
) -> None:
    """The closing value, and the opening value or the values of earlier dates."""
    closing, opening = ([each for each in money if each.role == role] for role in ("value", "opening value"))
    closing = [each for each in closing if each.rank == closing[0].rank]
    if closing and closing[0].rank == PRICE_RANK and has_units:
        raise InputError(
            f"'{closing[0].text}' in {name} stands beside units, so it looks like the price of one. Add a "
            "column 'value' with units times price."
        )
    opening = sorted(
        (h for h in opening if h.rank != PRICE_RANK or not has_units), key=lambda h: (h.months or 0, h.rank)
    )
    if len(closing) > 1 and len({each.day for each in closing} - {""}) == len(closing):
        days = dict(
            zip(closing, days_of([each.day for each in closing], captions, name, options), strict=True)
        )
        *earlier, last = sorted(closing, key=days.__getitem__)
        closing = [last]
        if columns.flows:
            opening = [replace(earlier[-1], role="opening value"), *opening]
        else:
            columns.earlier, opening = earlier, []
    if len(closing) > 1:
        raise InputError(
            f"{name} has two columns of money, '{closing[0].text}' and '{closing[1].text}'. Keep the one in "
            "the "
            f'book\'s currency, as with {options.flag("skip-columns")} "{closing[0].text}".'
        )
    if closing or columns.flows:
        ends = (("value", closing), ("opening value", opening))
        columns.single |= {role: found[0] for role, found in ends if found}
