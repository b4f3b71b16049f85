"""This month beside last, and the record of each update that it draws on."""

from workbooks.sheets.area import Area
from workbooks.sheets.parser import quoted
from workbooks.sheets.styles import COUNT, DATE, GENERAL, PERCENT, RATIO, SHARE, WHOLE, Style
from workbooks.templates.frame.blocks import Block, Field, single
from workbooks.templates.frame.input_sheets import Column, rows_under
from workbooks.templates.frame.model import Model
from workbooks.templates.frame.page import Page
from workbooks.templates.pages.book_subject import Today
from workbooks.templates.pages.factor_model import FactorModel

_FIGURES = (Column("as of", DATE), Column("figure", names=True), Column("name", names=True), Column("value"))
_NOTES = (Column("note", names=True),)
_FAMILIES = 6


class _Record:
    """The figures that Update has kept. ``last`` is their latest date before today's, or 0."""

    def __init__(self, model: Model) -> None:
        guide = (
            "Update keeps each outgoing period's headline figures here, as values, and its latest findings."
        )
        sheet, self._model = model.inputs.sheet("Record", guide, "data"), model
        self._rows = model.inputs.table(
            sheet, "past_figures", "Past figures", _FIGURES, rows_under(_FIGURES), 2
        ).body
        self.notes = model.inputs.table(
            sheet, "update_notes", "The latest update", _NOTES, rows_under(_NOTES), 1
        ).body
        sheet.widths[self.notes.left] = 100
        days = self._rows.column(0)
        self.last = model.workings.cell("Last update", f"IFERROR(MAX(({days}<as_of)*{days}),0)", DATE)

    def then(self, figure: str, name: str | None = None, absent: str = '""') -> str:
        """A formula for a figure as it was last time. ``name`` is a formula, and so is ``absent``."""
        days, figures, names, values = map(self._rows.column, range(4))
        match = f"({days}={self.last})*({figures}={quoted(figure)})" + (f"*({names}={name})" if name else "")
        return f'IF({self.last}=0,"",IF(SUMPRODUCT({match})=0,{absent},SUMPRODUCT({match},{values})))'

    def table(
        self, page: Page, titles: tuple[str, str], names: Field, now: Field, rows: int, left: int = 0
    ) -> None:
        """Figures by name beside last time's, kept under the second title."""
        figure, absent = titles[1], "0" if titles[1] == "weight" else '""'

        def before(row: int) -> str:
            return f'IF({names.formula(row)}="","",{self.then(figure, names.formula(row), absent)})'

        fields = {
            titles[0]: names,
            "Now": now,
            "Last": Field(before, now.style),
            "Change": Field(lambda row: f'IFERROR({now.formula(row)}-{before(row)},"")', now.style),
        }
        placed = page.table(fields, rows, left, 2 if left else 1)
        self._model.kept += [
            (figure, placed[titles[0]].cell(row, 0), placed["Now"].cell(row, 0)) for row in range(rows)
        ]


def add_changes(today: Today, factors: FactorModel | None, limits: Block) -> None:
    """Return, risk, weights, exposures and breaches, and why the VaR moved."""
    model, forecast, status = today.model, today.forecast, today.model.ledger.status
    record = _Record(model)
    page = model.page(
        "What changed",
        "Today's figures beside those that this workbook showed before its last update to a new period.",
    )
    today.state_basis(page)
    page.line(f'IF({record.last}=0,"No earlier period is on record yet: Update keeps one each time.","")')
    top = page.row
    page.heading("Headlines", forecast, width=4)
    figures = {
        "return": (f"Actual return, last {model.period}", status.statistic("last return")),
        "value": ("Value of the book", status.statistic("value")),
        "var": ("VaR", forecast.statistic("var")),
        "es": ("ES", forecast.statistic("es")),
        "var amount": ("VaR in money", forecast.statistic("var amount").shown(COUNT)),
        "breaches": (
            "Limits breached",
            single(f'IFERROR(SUMPRODUCT(({limits.cells("status")}="breach")*1),"")', WHOLE),
        ),
    }
    rows = {"As of": [single("as_of", DATE), single(f'IF({record.last}=0,"",{record.last})', DATE)]}
    for figure, (title, now) in figures.items():
        before = record.then(figure)
        rows[title] = [
            now,
            *(single(each, now.style.number) for each in (before, f'IFERROR({now.first}-{before},"")')),
        ]
    placed = page.facts(rows, ("Now", "Last", "Change"))
    model.kept += [(figure, None, placed[title].cell(0, 0)) for figure, (title, _) in figures.items()]
    bottom, page.row = page.row, top
    _var_bridge(page, today, record)

    page.row = top = max(page.row, bottom)
    page.heading("Weights", width=4)
    record.table(
        page,
        ("Fund", "weight"),
        model.weights.labels(),
        model.weights.column("weight").shown(SHARE),
        model.fund_room,
    )
    bottom, page.row = page.row, top
    if factors:
        page.heading("Exposures by family of factors", left=5)
        exposure = factors.families.column("exposure").shown(RATIO)
        record.table(page, ("Family", "exposure"), factors.families.labels(), exposure, _FAMILIES, 5)
        names, betas = (factors.families.area.body.column(column) for column in (0, 1))
        model.kept += [
            ("exposure", names.cell(row, 0), betas.cell(row, 0)) for row in range(_FAMILIES, names.height)
        ]
    _breaches(page, model, limits, record)
    page.row = max(page.row, bottom)
    page.heading("What the latest update found")
    for row in range(record.notes.height):
        page.line(f'{record.notes.cell(row, 0)}&""', Style("message"))


def _var_bridge(page: Page, today: Today, record: _Record) -> None:
    since = f'IF({record.last}=0,"",{record.last})'
    block = today.model.workings.table(
        "var_change", "Why the VaR changed", today.calls.call("FOF_CHANGE", since), 7, 2, {"since": DATE}
    )
    page.heading("Why the VaR changed", block, left=5)
    before, reported = block.statistic("var before"), record.then("var")
    steps = {
        "Since": block.statistic("since"),
        "VaR as it was shown then": single(reported, PERCENT),
        "Late or restated figures, and settings": single(f'IFERROR({before.first}-{reported},"")'),
        "VaR then, on today's data": before,
        "New returns and drift": block.statistic("new returns"),
        "Trades": block.statistic("trades"),
        "VaR now": block.statistic("var"),
    }
    page.facts(steps, left=5, label_span=3)


def _breaches(page: Page, model: Model, limits: Block, record: _Record) -> None:
    names, status = limits.labels(), limits.column("status")
    rows: int = model.book.names["weight_limits"].height - 1
    flags = Field(
        lambda row: f'IF({status.formula(row)}="","",({status.formula(row)}="breach")*1)',
        Style("figure", GENERAL),
    )
    kept: Area = model.workings.derived("Breaches", rows, {"limit": names, "breached": flags}).body
    model.kept += [("breach", kept.cell(row, 0), kept.cell(row, 1)) for row in range(rows)]
    page.heading("Breaches", left=5)
    for title, now, before in (("New", 1, 0), ("Continuing", 1, 1), ("Ended", 0, 1)):
        parts = []
        for name, flag in ((kept.cell(row, 0), kept.cell(row, 1)) for row in range(rows)):
            was = record.then("breach", str(name))
            parts.append(f'IF(AND({flag}={now},({was}=1)*1={before}),{name},"")')
        found = model.workings.listing(f"{title} breaches", parts)
        word = f'IF({record.last}=0,"Now","New")' if title == "New" else quoted(title)
        page.line(f'{word}&": "&IF({found}="","none",{found})&"."', Style("label"), left=5)
    page.row += 1
