"""What is wrong with the data, the data repaired, and how far the repair can be trusted."""

import numpy as np

from workbooks.sheets.charts import Axis, Chart, Series
from workbooks.sheets.styles import COUNT, GENERAL, RATIO
from workbooks.templates.frame.blocks import OMITTED, Block, call, either, first_reason, single
from workbooks.templates.frame.model import Model
from workbooks.templates.frame.phrases import counted, only_if, percent, say
from workbooks.templates.frame.top import Choice
from workbooks.templates.pages.names import FILLING

_PROBLEMS = {
    "Missing inside a fund's life": "missing",
    "Impossible": "impossible",
    "Stale": "stale",
    "Spikes that no other fund shares": "spike",
    "Typed in percent": "units",
    "Shifted by a period": "shift",
    "Sign lost": "sign",
}
_METHODS, _MOST_LISTED, _SPARE = 5, 500, 10


def lay_out(model: Model) -> Block:
    """Findings, the repaired table and the accuracy test."""
    guide = (
        "The returns after repair. Amber cells are estimates from the other funds, and vary less than real "
        "returns do. Settings chooses what is repaired, and how."
    )
    gaps_only, edges = f'{model.setting("repair")}="gaps"', model.setting("edges")
    formula = either(
        gaps_only,
        call("PCA_BACKFILL", "returns", '"returns"', model.setting("fill_method"), OMITTED, edges),
        call("DATA_CLEAN", "returns", '"returns"', edges),
    )
    repaired = model.workings.place(
        "repaired", "Repaired returns", formula, model.own_sheet("Repaired", guide)
    )
    model.require("The returns can be repaired", repaired)
    model.date_by(repaired)
    model.add_pages(
        lambda: _add_findings(model), lambda: _add_repairs(model, repaired), lambda: _add_accuracy(model)
    )
    return repaired


def _add_repairs(model: Model, repaired: Block) -> None:
    page = model.page(
        "Repairs",
        "Each new value is an estimate from the other funds.",
        hint="Choose what is repaired, and how, on Settings. The Repaired sheet has the whole table.",
    )
    # Any empty cell may be filled, should the funds be extended.
    rows = int(np.isnan(model.funds.values).sum()) + model.findings.area.height
    formula, numbers = call("DATA_CHANGES", "returns", repaired), {"change": GENERAL}
    changes = model.workings.series("repairs", "Repairs", formula, rows, 5, numbers, "Repair list")
    filled, replaced, extended = (
        f'SUMPRODUCT(({changes.cells("change")}="{word}")*1)' for word in ("filled", "replaced", "extended")
    )
    page.lead(
        say(
            "{gaps} filled, and {values} replaced.",
            gaps=counted(filled, "gap is", "gaps are"),
            values=counted(replaced, "suspect value is", "suspect values are"),
        ),
        only_if(
            f"{extended}>0",
            say(" {n} added before or after a fund's life.", n=counted(extended, "value is", "values are")),
        ),
    )
    every = model.workings.top("listed_repairs", changes, _MOST_LISTED, Choice(rest="count"), _SPARE)
    page.heading("Each repair", changes)
    fields = {
        "Fund": every.labels(),
        **every.columns({"Date": "date", "As given": "before", "Repaired": "after"}),
    }
    page.table({**fields, "What was done": every.column("change").as_text(span=2)}, every.listed)


def _add_findings(model: Model) -> None:
    findings = model.findings
    page = model.page(
        "Findings",
        "Values to take up with the manager or the vendor. A crash that other funds share is no finding; a "
        "real loss of one fund alone may be listed as a spike.",
    )
    some = say("{n} missing or suspect.", n=counted(findings.count, "value is", "values are"))
    page.lead(first_reason([findings], f'IF({findings.count}=0,"No value is missing or suspect.",{some})'))
    page.heading("By kind", findings)
    counts = {
        title: single(f'IFERROR(SUMPRODUCT(({findings.cells("problem")}="{problem}")*1),"")', COUNT)
        for title, problem in _PROBLEMS.items()
    }
    placed = page.facts({**counts, "All findings": single(model.finding_count(findings), COUNT)})
    model.headlines += placed.items()
    every = model.workings.top("listed_findings", findings, _MOST_LISTED, Choice(rest="count"), _SPARE)
    page.heading("Each finding")
    fields = {
        "Fund": every.labels(),
        **every.columns({"Date": "date", "Value": "value"}),
        "Problem": every.column("problem").as_text(),
        "Why": every.column("note"),
    }
    page.table(fields, every.listed)


def _add_accuracy(model: Model) -> None:
    page = model.page(
        "Accuracy",
        "Known returns were hidden and filled again. Errors are in standard deviations of each fund's "
        "returns: near 1, filling is no better than the fund's mean. A p below 0.05 says that a gap between "
        "methods is no chance.",
        hint="The repair uses the method on Settings, which is picked out here.",
    )
    formula = call(
        "BACKFILL_TEST", "returns", '"returns"', model.setting("hidden_share"), model.setting("hidden_block")
    )
    test = model.workings.table("accuracy", "Accuracy of filling", formula, _METHODS + 1, 19)
    page.heading("Methods, best first", test)
    columns = {
        "Typical error": "rmse",
        "As a return": "raw rmse",
        "Against the fund's mean": "rmse over naive",
        "Mean error": "mean error",
        "90% of errors below": "90% error",
        "95% of errors below": "95% error",
        "Largest error": "max error",
        "p against the blend": "p against auto",
        "p that all are alike": "kruskal-wallis p",
    }
    fields = {
        "Method": test.labels().worded(FILLING),
        **test.columns(columns),
        "Setting": test.labels().as_text(),
    }
    placed = page.table(fields, _METHODS, for_operator="Setting")
    page.highlight(placed["Method"], "fill_method", placed["Setting"])
    page.lead(
        say(
            "The method in use misses a hidden return by {miss}, which is {share} of the miss of the fund's "
            "mean.",
            miss=percent(f"1/(1/{test.of('fill_method', 'raw rmse')})"),
            share=percent(test.of("fill_method", "rmse over naive"), 0),
        )
    )
    series = (Series("Typical error", placed["Typical error"]),)
    axes = Axis("Method"), Axis("Standard deviations", RATIO, 0)
    page.charts(Chart("bar", "Typical error of a filled return", placed["Method"], series, *axes))
