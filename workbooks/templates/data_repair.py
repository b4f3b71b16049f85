"""What is wrong with the data, the data repaired, and how far the repair can be trusted."""

from workbooks.sheets.charts import Axis, Chart, Series
from workbooks.sheets.styles import COUNT, RATIO, Style
from workbooks.templates.frame.blocks import OMITTED, Block, Field, call, either, single
from workbooks.templates.frame.model import Model

_PROBLEMS = {
    "Missing inside a fund's life": "missing",
    "Impossible": "impossible",
    "Stale": "stale",
    "Spikes that no other fund shares": "spike",
    "Typed in percent": "units",
    "Shifted by a period": "shift",
    "Sign lost": "sign",
}
_METHODS = 5


def lay_out(model: Model) -> Block:
    """Findings, the repaired table and the accuracy test."""
    _add_findings(model)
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
        "repaired", "Repaired returns", formula, model.own_sheet("Repaired", guide, "output")
    )
    model.require("The returns can be repaired", repaired)
    _add_accuracy(model)
    return repaired


def _add_findings(model: Model) -> None:
    findings = model.findings
    page = model.page(
        "Findings",
        "Values to take up with the manager or the vendor. A crash that other funds share is no finding; a "
        "real loss of one fund alone may be listed as a spike.",
    )
    page.heading("Count", findings)
    counts = {
        title: single(f'IFERROR(SUMPRODUCT(({findings.cells("problem")}="{problem}")*1),"")', COUNT)
        for title, problem in _PROBLEMS.items()
    }
    placed = page.facts({**counts, "All findings": single(model.finding_count(findings), COUNT)})
    model.headlines += placed.items()
    page.heading("Each finding")
    fields = {
        "Fund": findings.labels(),
        "Date": findings.column("date"),
        "Value": findings.column("value"),
        "Problem": Field(findings.column("problem").formula, Style("figure")),
        "Why": findings.column("note"),
    }
    page.table(fields, findings.area.height - 1)


def _add_accuracy(model: Model) -> None:
    page = model.page(
        "Accuracy",
        "Known returns were hidden and filled again. Errors are in standard deviations of each fund's "
        "returns: near 1, filling is no better than the fund's mean. The repair uses the method on "
        "Settings.",
    )
    formula = call(
        "BACKFILL_TEST", "returns", '"returns"', model.setting("hidden_share"), model.setting("hidden_block")
    )
    test = model.workings.table("accuracy", "Accuracy of filling", formula, _METHODS + 1, 18)
    page.heading("Methods, best first", test)
    columns = {
        "Typical error (RMSE)": "rmse",
        "As a return": "raw rmse",
        "Against the fund's mean": "rmse over naive",
        "Mean error": "mean error",
        "90% of errors below": "90% error",
        "95% of errors below": "95% error",
        "Largest error": "max error",
        "p against auto": "p against auto",
        "p that all are alike": "kruskal-wallis p",
    }
    placed = page.table({"Method": test.labels(), **test.columns(columns)}, _METHODS)
    page.highlight(placed["Method"], "fill_method")
    series = (Series("RMSE", placed["Typical error (RMSE)"]),)
    axes = Axis("Method"), Axis("Standard deviations", RATIO, 0)
    page.charts(Chart("column", "Typical error of a filled return", placed["Method"], series, *axes))
