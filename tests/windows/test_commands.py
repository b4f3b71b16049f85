"""The installed commands, under a path with spaces and accents."""

import pytest

import udfs
from tests.windows.installed import listed, run

ROWS = "".join(
    f"2020-{month:02}-28,{month % 5 / 100 - 0.015},{month % 3 / 100 - 0.01}\n" for month in range(1, 13)
)


@pytest.fixture
def folder(installed, request):
    (path := installed.home / f"Relatórios {request.node.name[-12:]}").mkdir()
    return path


def test_it_is_in_the_list_of_apps_and_the_doctor_reaches_it_through_the_dll(installed):
    assert (listed()["DisplayVersion"], listed()["InstallLocation"]) == (
        udfs.__version__,
        str(installed.folder),
    )
    code, said = run([installed.folder / "fofrisk.cmd", "doctor"], installed.env)
    assert code == 0 and f"gives {udfs.__version__}, through the DLL" in said, said
    assert list(installed.python.parent.glob("Lib/site-packages/cvxpy/__pycache__/*.pyc"))


def test_brackets_are_part_of_a_name_and_a_pipe_gets_every_script(installed, folder):
    (folder / "returns[1].csv").write_text(f"date,日本株,Фонд\n{ROWS}", encoding="utf-8")
    (folder / "returns1.csv").write_text(f"date,wrong,file\n{ROWS}", encoding="utf-8")
    (folder / "out1.csv").write_text("mine")
    assert installed.fofrisk("convert", "returns[1].csv", "-o", "out[1].csv", "--force", cwd=folder)[0] == 0
    assert (folder / "out1.csv").read_text() == "mine"
    assert "日本株" in (folder / "out[1].csv").read_text(encoding="utf-8")
    code, said = installed.fofrisk("convert", "ret*[1].csv", "-o", "x.csv", "--columns", "Фонт", cwd=folder)
    assert code == 1 and "'Фонд'" in said, said


def test_a_report_and_its_pack(installed, folder):
    (folder / "données.csv").write_text(f"date,日本株,Фонд\n{ROWS}", encoding="utf-8")
    code, said = installed.fofrisk("report", "données.csv", "-o", "risque é.xlsx", "--pdf", cwd=folder)
    assert code == 0 and "No font" not in said, said
    assert (folder / "risque é.pdf").read_bytes().startswith(b"%PDF") and (folder / "risque é.xlsx").exists()


def test_the_python_package_is_carried_with_its_types_and_its_table_of_moves(installed):
    package = installed.python.parent / "Lib" / "site-packages" / "fofrisk"
    assert all((package / name).is_file() for name in ("__init__.pyi", "py.typed", "_released/moves.toml"))
    script = "import fofrisk; print(fofrisk.max_drawdown([0.1, -0.05, 0.02]))"
    code, said = run([installed.python.with_name("python.exe"), "-c", script], installed.env)
    assert code == 0 and float(said) == pytest.approx(0.05), said
