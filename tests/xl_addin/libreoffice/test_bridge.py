"""The functions in real LibreOffice, and the profile that holds them."""

import json
import shutil
import sys

import pytest
import xlsxwriter

import udfs
from tests.office import recalculate
from xl_addin.libreoffice import install as profile
from xl_addin.libreoffice.worker import answer

pytestmark = pytest.mark.slow

OWN_MODULE = """<?xml version="1.0" encoding="UTF-8"?>
<script:module xmlns:script="http://openoffice.org/2000/script"
 script:name="Mine" script:language="StarBasic">
Function DOUBLE_IT(x)
    DOUBLE_IT = 2 * x
End Function
</script:module>"""


def calculate(folder, libreoffice, data, formulas):
    with xlsxwriter.Workbook(folder / "book.xlsx", {"default_date_format": "yyyy-mm-dd"}) as book:
        sheet, cells = book.add_worksheet("S"), book.add_worksheet("D")
        for r, row in enumerate(data):
            cells.write_row(r, 0, row)
        for address, formula in formulas.items():
            if ":" in address:
                sheet.write_array_formula(address, f"{{{formula}}}")
            else:
                sheet.write_formula(address, formula)
    values = recalculate(folder / "book.xlsx", libreoffice)
    return {address: value for (name, address), value in values.items() if name == "S"}


def test_arguments_and_errors_cross_the_bridge(tmp_path, libreoffice, sample):
    fund = sample["fund"]
    data = [[*row, cell] for row, cell in zip(fund, ["young", *[None] * 214, 0.01, 0.02], strict=True)]
    factors = [
        [*row, *other[1:]]
        for row, other in zip(data, [sample["factors"][0], *sample["factors"][-216:]], strict=True)
    ]
    got = calculate(
        tmp_path,
        libreoffice,
        factors,
        {
            "A1": "=GH_VAR(D!A1:B300,0.99)",
            "A2": '=GH_VAR(D!A1:B300,,"lower")',
            "A3": "=GH_VAR(D!A1:B300,Z9)",
            "A4": "=GH_VAR(D!A1:B300,95)",
            "A5": "=GH_VAR(D!A1:B3)",
            "A6": '=GH_VAR(D!A1:B300,0.99,"wide")',
            "A7": '=INDEX(STYLE_WEIGHTS(D!A1:B300,D!D1:K300,"long-short",0),2,2)',
            "A8:B8": "=GH_VAR(D!A1:C300,0.99)",
            "A9:C10": '=RISK_PAD(2,3,IFERROR(GH_VAR(D!A1:C300,0.99),""))',
        },
    )
    assert got == {
        "A1": pytest.approx(udfs.GH_VAR(fund, 0.99)),
        "A2": pytest.approx(udfs.GH_VAR(fund, None, "lower")),
        "A3": pytest.approx(udfs.GH_VAR(fund)),
        "A4": "#NUM!",
        "A5": "#N/A",
        "A6": "#VALUE!",
        # The omitted bounds must not arrive as the 0 that stands before them.
        "A7": pytest.approx(udfs.STYLE_WEIGHTS(fund, sample["factors"])[1][1]),
        "A8": got["A1"],
        "B8": "#N/A",
        "A9": got["A1"],
    }


def test_install_and_uninstall_keep_the_users_macros(tmp_path, libreoffice):
    own = shutil.copytree(libreoffice, tmp_path / "profile")
    library = own / "user" / "basic" / "Standard"
    assert profile.uninstall(own)
    (library / "Mine.xba").write_text(OWN_MODULE)
    index = library / "script.xlb"
    entry = '<library:element library:name="Mine"/>'
    index.write_text(index.read_text().replace("</library:library>", f"{entry}</library:library>"))

    profile.install(own)
    profile.install(own)
    assert profile.is_current(own)
    assert index.read_text().count(profile.MODULE) == 1
    got = calculate(tmp_path, own, [], {"A1": "=DOUBLE_IT(21)", "A2": "=RISK_VERSION()"})
    assert got == {"A1": 42, "A2": udfs.__version__}

    assert profile.uninstall(own)
    assert not profile.uninstall(own)
    assert entry in index.read_text()
    assert profile.MODULE not in index.read_text()
    assert (library / "Mine.xba").read_text() == OWN_MODULE


def test_a_worker_that_cannot_start_gives_errors_and_the_cure(tmp_path, libreoffice):
    moved = shutil.copytree(libreoffice, tmp_path / "profile")
    settings = moved / "user" / "Scripts" / "python" / "fofrisk_bridge.json"
    settings.write_text(json.dumps({"command": [str(tmp_path / "gone")], "folder": str(tmp_path)}))
    got = calculate(tmp_path, moved, [[0.01]] * 30, {"A1": "=RISK_VAR(D!A1:A30)", "A2": "=RISK_VERSION()"})
    assert got["A1"] == "#VALUE!"
    assert "fofrisk install --libreoffice" in got["A2"]
    assert not profile.is_current(moved)


@pytest.mark.parametrize(
    ("mishap", "result"),
    [
        ("os.closerange(1, 20), time.sleep(30)", "#VALUE!"),  # It dies in mid-call, and slowly.
        ("os.write(1, b'a solver speaks\\n') and 7.0", 7),
    ],
)
def test_a_mishap_in_one_call_leaves_the_next_ones_right(tmp_path, libreoffice, mishap, result):
    own = shutil.copytree(libreoffice, tmp_path / "profile")
    settings = own / "user" / "Scripts" / "python" / "fofrisk_bridge.json"
    worker = (
        "import os, time, udfs; from xl_addin.libreoffice import worker; "
        f"udfs.GH_VAR.in_sheet = lambda *cells: ({mishap}); worker.main()"
    )
    command = [sys.executable, "-E", "-c", worker]
    settings.write_text(json.dumps({**json.loads(settings.read_text()), "command": command}))
    formulas = {"A1": "=GH_VAR(1)", "A2": "=MAX_DRAWDOWN(IFERROR(A1*0,0)-0.1)", "A3": "=MAX_DRAWDOWN(-2*A2)"}
    expected = {"A1": result, "A2": pytest.approx(0.1), "A3": pytest.approx(0.2)}
    assert calculate(tmp_path, own, [], formulas) == expected


def test_a_zero_that_an_argument_can_take_is_kept():
    returns = [[value] for value in (-0.04, 0.02, 0.03, 0.03)]
    reply = answer(json.dumps(["SORTINO_RATIO", [returns, 0, "period", 0]]))
    assert json.loads(reply) == pytest.approx(0.5)
