"""What the package offers: its names, their help and types, the stub, and the manual's examples."""

import inspect
import re
import shutil
import subprocess
import sys
import typing

import pytest

import fofrisk
from fofrisk._stub import STUB, stub_text
from tests.support import ROOT
from udfs import REGISTRY

OTHERS = {"Portfolio", "read_returns", "read_workbook", "notes", "details", "__version__"}
ERRORS = {"RiskError", "InputError", "NumberError", "TooLittleData"}


def test_only_what_is_declared_is_public():
    assert set(fofrisk.__all__) == {name.lower() for name in REGISTRY} | OTHERS | ERRORS
    assert {name for name in dir(fofrisk) if not name.startswith("_")} == set(fofrisk.__all__) - {
        "__version__"
    }
    assert [path.name for path in STUB.parent.glob("[!_]*")] == ["py.typed"]


def test_every_function_has_its_formulas_arguments_help_and_types():
    for name, formula in REGISTRY.items():
        function = getattr(fofrisk, name.lower())
        parameters = inspect.signature(function).parameters
        hints = typing.get_type_hints(function)
        assert list(parameters) == [each.name for each in formula.parameters]
        assert hints.keys() == {*parameters, "return"}
        for each in formula.parameters:
            assert parameters[each.name].default == (
                inspect.Parameter.empty if each.required else each.default
            )
            assert f"\n    {each.name}: " in function.__doc__
            assert all(f"'{word}'" in str(hints[each.name]) for word in each.choices)


def test_the_stub_is_current():
    """Mend a failure with: python -m fofrisk._stub"""
    assert STUB.read_text(encoding="utf-8") == stub_text()


@pytest.mark.slow
def test_a_type_checker_sees_results_and_wrong_words(tmp_path):
    pytest.importorskip("mypy")
    (tmp_path / "user.py").write_text(
        "import fofrisk\n"
        "reveal_type(fofrisk.gh_var([0.01, 0.02]))\n"
        "reveal_type(fofrisk.read_workbook('a.xlsx').as_of('2024-11'))\n"
        "fofrisk.gh_fit([0.01], spread='wide')\n"
        "fofrisk.Portfolio('a.csv').forecast(level='high')\n"
    )
    command = [sys.executable, "-m", "mypy", tmp_path / "user.py"]
    said = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=False).stdout
    assert re.search(r'user.py:2: note: Revealed type is "(builtins.)?float"', said), said
    assert 'user.py:3: note: Revealed type is "fofrisk.Portfolio"' in said
    assert re.findall(r"user.py:(\d): error", said) == ["4", "5"]


@pytest.mark.slow
def test_the_manuals_examples_run(tmp_path, monkeypatch, capsys):
    shutil.copy(ROOT / "workbooks" / "templates" / "fund-of-funds.xlsx", tmp_path / "demo.xlsx")
    monkeypatch.chdir(tmp_path)
    page = (ROOT / "docs" / "python.md").read_text(encoding="utf-8")
    exec("\n".join(re.findall(r"```python\n(.*?)```", page, re.DOTALL)), {})
    assert "percent points" in capsys.readouterr().out
    assert {path.name for path in tmp_path.iterdir()} == {"demo.xlsx", "risk.xlsx", "risk.pdf", "june.pdf"}
