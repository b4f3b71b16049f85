"""The workbooks of each released format, as they were saved, still recalculate and rebuild."""

import re
import shutil
from datetime import datetime
from pathlib import Path

import openpyxl
import pytest

from tests.built import blank_tables, error_cells
from tests.office import differences, recalculate, saved_values
from udfs.cells.grid import ERROR_NUMBERS
from workbooks.rebuild import rebuild
from workbooks.templates.frame.saved_format import FORMAT

pytestmark = pytest.mark.slow

FOLDER = Path(__file__).parent
each_workbook = pytest.mark.parametrize(
    "path", sorted(FOLDER.glob("format-*/*.xlsx")), ids=lambda path: f"{path.parent.name} {path.stem}"
)
# Sheets with figures that have been corrected since; docs/upgrading.md says which and why.
CORRECTED = {
    "format-1/fund-of-funds": (
        "Dashboard", "Factor model", "Contributions", "Distribution", "Stress", "What-if",
        "Backtest", "Regimes", "Tail risk",
        "Workings", "Lookups", "Series", "Chart data",
    ),
    "format-1/manager": ("Tail risk", "Workings"),
    "format-1/var-backtest": ("League", "Backtest", "Workings"),
}  # fmt: skip
EXTRAPOLATED = re.compile(r"Levels above [\d.]+% are extrapolated from \d+ observations\.$")
# An input that a template no longer has. Rebuild names it if it was changed.
RETIRED = {"fill_method"}


def inputs_of(path):
    """{defined name: its filled cells, a table's under their titles} for the names that hold inputs."""
    book, found = openpyxl.load_workbook(path), {}
    for name, defined in book.defined_names.items():
        [(sheet, address)] = defined.destinations
        cells = book[sheet][address]
        rows = cells if isinstance(cells, tuple) else ((None,), (cells,))
        if rows[-1][0].font.color and rows[-1][0].font.color.rgb == "FF0000FF":
            found[name] = {
                (number, title and title.value): cell.value
                for number, row in enumerate(rows[1:])
                for title, cell in zip(rows[0], row, strict=True)
                if cell.value is not None
            }
    return found


@each_workbook
def test_it_recalculates_whole_in_libreoffice(path, tmp_path, libreoffice):
    saved = saved_values(path)
    # Under today's auto other months are exceptions, so a chart would rightly lose a marker.
    model = openpyxl.load_workbook(path, read_only=True).defined_names.get("var_model")
    cells = model.destinations if model and path.parent.name == "format-1" else ()
    typed = {(sheet, cell.replace("$", "")): "auto-index" for sheet, cell in cells}
    calculated = recalculate(Path(shutil.copy(path, tmp_path)), libreoffice, typed)
    assert not set(calculated.values()) & ERROR_NUMBERS.keys()
    # They were saved on another processor, on which a numerical search ends a rounding error away.
    changes = differences(calculated, saved, within=1e-6)
    # A caption shows the note of its fit, which now names the levels that are extrapolated.
    changes = [(cell, now, was) for cell, now, was in changes if EXTRAPOLATED.sub("", str(now)) != was]
    # A result that has gained a row or a column fills cells of Workings that were empty.
    moved = {
        cell[0] for cell, _, was in changes if cell not in typed and (cell[0], was) != ("Workings", None)
    }
    # Format 1 continues a working sheet on others, such as Series 2.
    corrected = CORRECTED.get(f"{path.parent.name}/{path.stem}", ())
    assert {sheet.rstrip(" 0123456789") for sheet in moved} <= set(corrected)
    # A corrected figure may move, and a result may gain columns, but no figure may vanish.
    assert [c for c in changes if isinstance(c[2], int | float) and not isinstance(c[1], int | float)] == []


@each_workbook
def test_it_rebuilds_with_every_input(path, tmp_path):
    book, losses = rebuild(path)
    assert (losses, error_cells(book), blank_tables(book), book.value("alert")) == ([], [], [], "")
    assert book.value("fofrisk_format") == FORMAT
    book.save(tmp_path / "new.xlsx")
    old, new = inputs_of(path), inputs_of(tmp_path / "new.xlsx")
    assert len(old["returns"]) > 1000
    assert old.keys() - new.keys() <= RETIRED
    assert {name: new[name] for name in old if name in new} == {n: old[n] for n in old if n in new}


def test_changed_inputs_of_format_1_are_carried_over_or_named(tmp_path):
    book = openpyxl.load_workbook(FOLDER / "format-1" / "fund-of-funds.xlsx")

    def cells(name):
        [(sheet, address)] = book.defined_names[name].destinations
        return book[sheet][address]

    cells("level").value, cells("rebalancing").value, cells("fill_method").value = 0.99, "never", "pca"
    cells("trial_weights")[1][1].value = 0.05
    for row in cells("holdings")[1:9]:
        row[3].value = datetime(2015, 1, 31)
    book.save(tmp_path / "old.xlsx")
    rebuilt, losses = rebuild(tmp_path / "old.xlsx")
    rebuilt.save(tmp_path / "new.xlsx")
    old, new = inputs_of(tmp_path / "old.xlsx"), inputs_of(tmp_path / "new.xlsx")
    assert {name: new[name] for name in old.keys() - RETIRED} == {
        name: old[name] for name in old.keys() - RETIRED
    }
    assert len(losses) == 1 and "Filling method, 'pca'" in losses[0]
