"""The server's start, death and restart, under the add-in's own VBA."""

import time

import udfs
from tests.simulated_excel import Excel
from tests.windows.real_dll import RealDll
from xl_addin.excel import defender
from xl_addin.excel.warming import HEAVY

LOADED = f"all(name in __import__('sys').modules for name in {HEAVY})"


def test_it_starts_light_and_then_loads_the_heavy_libraries_by_itself(excel):
    excel.dll.activate(excel.model.run("XLPyCommand"))
    time.sleep(1)
    assert excel.dll.evaluate("{'scipy.stats', 'pandas'} & __import__('sys').modules.keys()") == "set()"
    assert excel.model.run("RISK_VERSION") == udfs.__version__
    for _ in range(240):
        if excel.dll.evaluate(LOADED) == "True":
            break
        time.sleep(0.5)
    assert excel.dll.evaluate(LOADED) == "True"
    assert len(excel.dll.processes) == 1


def test_after_it_is_killed_the_next_formula_starts_another(excel):
    for _ in range(2):
        assert excel.model.run("RISK_VERSION") == udfs.__version__
        before = set(excel.dll.processes.values())
        excel.dll.end_servers()
        assert excel.model.run("RISK_VERSION") == udfs.__version__
        assert len(excel.dll.processes) == 1 and before.isdisjoint(excel.dll.processes.values())


def test_it_starts_when_temp_is_in_another_script(excel, installed, monkeypatch):
    (temp := installed.home / "Временные 一時").mkdir()
    for name in ("TEMP", "TMP"):
        monkeypatch.setenv(name, str(temp))
    excel.model.run("RISK_VERSION")
    excel.dll.end_servers()
    assert excel.model.run("RISK_VERSION") == udfs.__version__
    assert excel.dll.evaluate("__import__('os').path.isdir(__import__('win32api').GetTempPath())") == "True"


def test_a_python_that_cannot_start_is_tried_once_and_named(installed, library, monkeypatch):
    host = Excel(installed.addin, monkeypatch)
    host.dll = RealDll(library, "gone")
    host.addin.vba_get("Worksheets", [1]).vba_get("Range", ["B1"]).vba_set(
        "Value", str(installed.home / "gone.exe")
    )
    [answer] = {host.model.run("RISK_VERSION") for _ in range(5)}
    assert answer.startswith("fofrisk cannot reach Python. Could not create Python process")
    assert len(host.dll.commands) == 1


def test_the_registry_is_read_for_defenders_rule(installed):
    assert (
        defender.registry_values(r"Software\Microsoft\Windows\CurrentVersion\Uninstall\fofrisk", True)[
            "displayname"
        ]
        == "fofrisk"
    )
    assert defender.registry_values(r"SOFTWARE\No such key") == {}
