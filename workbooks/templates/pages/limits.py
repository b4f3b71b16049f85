"""The mandate's limits, and the funds to watch."""

from workbooks.sheets.area import Area
from workbooks.sheets.styles import PERCENT, WHOLE_PERCENT
from workbooks.templates.frame.input_sheets import Column, rows_under
from workbooks.templates.frame.model import Model
from workbooks.templates.frame.page import Page
from workbooks.templates.frame.phrases import counted, number, only_if, percent, say
from workbooks.templates.frame.top import Choice
from workbooks.templates.pages.book_subject import Today
from workbooks.templates.pages.names import LIMITS

_COLUMNS = (Column("name", names=True), Column("lower", PERCENT), Column("upper", PERCENT))
_GUIDE = (
    "A row per limit. Name a fund, a strategy, cash or any fund to limit a weight; a factor to limit its "
    "beta; or var, es, volatility (a year), drawdown or liquid in 3 months. The optimiser obeys the limits "
    "on weights."
)
_SPARE = 8
# The rows of the pack's table, and the funds that the summary names.
_PRINTED, _NAMED = 12, 8


def place_mandate(model: Model) -> None:
    """The input sheet."""
    sheet = model.inputs.sheet("Mandate", _GUIDE)
    model.inputs.table(sheet, "weight_limits", "Limits", _COLUMNS, rows_under(_COLUMNS), _SPARE)


def limit_lists(today: Today) -> tuple[Area, Area]:
    """The cells that list the limits breached and those that are near. Adds their checks."""
    model, limits = today.model, today.limits
    names = limits.labels().worded(LIMITS)

    def entry(row: int, status: str) -> str:
        figure, lower, upper = (limits.column(label).formula(row) for label in ("actual", "lower", "upper"))
        nearer = f"IF({figure}-{lower}<{upper}-{figure},{lower},{upper})"
        side = f'IF({lower}="",{upper},IF({upper}="",{lower},{nearer}))'
        words = "{name} at {figure} (limit {side})"
        shown = (
            say(words, name=names.formula(row), figure=form(figure, 2), side=form(side, 2))
            for form in (number, percent)
        )
        is_beta = f'{limits.column("unit").formula(row)}="beta"'
        return only_if(
            f'{limits.column("status").formula(row)}="{status}"', f"IF({is_beta},{','.join(shown)})"
        )

    rows = range(model.book.names["weight_limits"].height - 1)
    breached, near = (
        model.workings.listing(title, [entry(row, status) for row in rows], "; ")
        for title, status in (("Limits breached", "breach"), ("Limits that are near", "near"))
    )
    model.checks.add("No limit is breached", f'{breached}<>""', f'"Limits breached: "&{breached}&"."')
    words = f'"Not every limit could be measured: see Limits. "&{limits.status}'
    model.checks.add("Every limit is measured", today.unmeasured_limits, words)
    return breached, near


def add_limits(today: Today) -> None:
    """The page."""
    model, limits = today.model, today.limits
    page = model.page("Limits", "", hint="Type the limits on Mandate.")
    today.state_basis(page)
    breaches, near = (f'SUMPRODUCT(({limits.cells("status")}="{word}")*1)' for word in ("breach", "near"))
    standing = say(
        "Of {all}, {breaches} breached and {near} near.",
        all=counted(limits.count, "limit", "limits"),
        breaches=counted(breaches, "is", "are"),
        near=counted(near, "is", "are"),
    )
    page.lead(f'IF(AND({limits.status}="",{limits.count}=0),"No limit is set.",{standing})')
    room = model.book.names["weight_limits"].height - 1
    every = model.workings.top("limits_by_use", limits, room, Choice("used", rest="count"), _SPARE)
    caption = (
        '"Near means within a tenth of the limit. Headroom is the distance '
        'to it, and is negative in a breach."'
    )
    page.heading("Use and headroom", limits, caption=only_if(f"{limits.count}>0", caption))
    fields = {
        "Limit": every.labels().worded(LIMITS),
        "Status": every.column("status").as_text(),
        **{
            title.replace("Actual", "Today"): every.column(title.lower())
            for title in ("Actual", "Lower", "Upper", "Headroom")
        },
        "Used": every.column("used").shown(WHOLE_PERCENT),
        "Note": every.column("note"),
    }
    # A breach of a limit of 0 has no use to be sorted by, and must be printed all the same.
    rows = model.book.calculation.rows(every.block.area.body)
    last = max(place if "breach" in row else 0 for place, row in enumerate(rows, 1))
    placed = page.table(fields, every.listed, most=max(_PRINTED, last))
    page.mark_words(placed["Status"], {"breach": "bad", "near": "caution", "ok": "good"})
    beta = f'LEFT({placed["Note"].anchor(fixed_column=True)},17)="With like factors"'
    page.sheet.mark(placed["Today"].part(0, 0, width=4), beta, "ratio")
    _beginnings(page, today)


def _beginnings(page: Page, today: Today) -> None:
    """Each breach's first date and its cause."""
    block = today.breaches
    words = '"A breach is active if a trade caused it, and passive if prices or investors\' flows did."'
    page.heading("How each breach began", block, caption=only_if(f"{block.count}>0", words))
    fields = {
        "Limit": block.labels().worded(LIMITS),
        "Since": block.column("since"),
        "Cause": block.column("cause").as_text(),
        "Note": block.column("note"),
    }
    rows = today.model.book.names["weight_limits"].height - 1
    page.mark_words(page.table(fields, rows)["Cause"], {"active": "bad", "passive": "caution"})


def watch_list(today: Today) -> str:
    """A formula that lists the largest funds to watch, and counts the rest."""
    watch = today.watch
    names, reasons = watch.labels(), watch.column("reasons")
    parts = [
        only_if(f'{names.formula(row)}<>""', f'{names.formula(row)}&" ("&{reasons.formula(row)}&")"')
        for row in range(min(_NAMED, watch.area.height - 1))
    ]
    more = only_if(f"{watch.count}>{_NAMED}", say("; and {n} smaller", n=f"({watch.count}-{_NAMED})"))
    return f"{today.model.workings.listing('Funds to watch', parts, '; ')}&{more}"


def add_watch_list(today: Today) -> None:
    """The page."""
    model, watch = today.model, today.watch
    page = model.page(
        "Watch list",
        "Funds held that are late, that returned something which their record or their factors made "
        "unlikely, that are in their deepest drawdown, or whose style has shifted. Each is a reason to ask, "
        "no more.",
    )
    found = say(
        "{funds} a question, with {weight} of the book.",
        funds=counted(watch.count, "fund deserves", "funds deserve"),
        weight=percent(f"SUM({watch.cells('weight')})", 1),
    )
    page.lead(f'IF(AND({watch.status}="",{watch.count}=0),"No fund held is out of the ordinary.",{found})')
    every = model.workings.top("watched", watch, model.fund_room, Choice(rest="count"), 12)
    page.heading("Funds to ask about", watch)
    fields = {
        "Fund": every.labels(),
        **every.columns({"Weight": "weight", "Latest return": "return"}),
        "Why": every.column("reasons").as_text("message", 4),
        "Note": every.column("note"),
    }
    page.table(fields, every.listed)
