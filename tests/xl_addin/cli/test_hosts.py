"""install, uninstall, doctor, build-addin and selftest. Windows is a folder and a name of a system here."""

import platform
import shutil
import sys
from dataclasses import replace
from pathlib import Path

import pytest

from tests.support import ROOT, assert_refused, fofrisk
from udfs import __version__
from xl_addin import diagnosis
from xl_addin.cli import main
from xl_addin.excel import build, defender, setup
from xl_addin.excel.install import addin_path

PYTHON = sys.executable


@pytest.fixture
def run(monkeypatch, capsys):
    """The command in this process. Gives whether it succeeded, and all that it said."""

    def command(*arguments):
        monkeypatch.setattr(sys, "argv", ["fofrisk", *map(str, arguments)])
        with pytest.raises(SystemExit) as stop:
            main()
        code = stop.value.code
        return not code, capsys.readouterr().out + (code if isinstance(code, str) else "")

    return command


@pytest.fixture
def windows(tmp_path, monkeypatch):
    """A sound environment, laid out as on Windows. Gives its folder."""
    environment = tmp_path / "env"
    (environment / "Scripts").mkdir(parents=True)
    version = build.current_settings().xlwings_version
    for name in (
        "Scripts/python.exe",
        "Scripts/pythonw.exe",
        *(f"xlwings{n}-{version}.dll" for n in (32, 64)),
    ):
        (environment / name).touch()
    monkeypatch.setattr(platform, "system", lambda: "Windows")
    monkeypatch.setattr(sys, "executable", str(environment / "Scripts" / "python.exe"))
    monkeypatch.setattr(diagnosis, "_try_server", lambda python: "")
    monkeypatch.setattr(diagnosis, "_try_formula", lambda settings: "")
    monkeypatch.setenv("APPDATA", str(tmp_path / "Roaming"))
    return environment


def test_install_upgrades_in_place_and_uninstall_takes_only_the_add_in(run, windows, tmp_path):
    folder = tmp_path / "Roaming" / "Microsoft" / "Excel" / "XLSTART"
    assert run("install")[0]
    (folder / "PERSONAL.XLSB").write_text("mine")
    (folder / "fofrisk.xlam").write_text("an older one")
    assert run("install")[0]
    assert build.read_settings(folder / "fofrisk.xlam").interpreter == str(
        windows / "Scripts" / "pythonw.exe"
    )
    healthy, report = run("doctor")
    assert healthy and [line.split()[0] for line in report.splitlines()] == ["ok"] * 5
    assert "Removed" in run("uninstall")[1]
    assert run("uninstall") == (True, f"fofrisk is not installed in {folder}.\n")
    assert [path.name for path in folder.iterdir()] == ["PERSONAL.XLSB"]


@pytest.mark.parametrize(("command", "method"), [("install", "replace"), ("uninstall", "unlink")])
def test_a_file_that_excel_holds_is_named_and_kept(run, windows, monkeypatch, command, method):
    addin_path().parent.mkdir(parents=True)
    addin_path().write_text("in use")
    free = getattr(Path, method)

    def held(*paths, **options):
        if addin_path() in paths:
            raise PermissionError(13, "Access is denied")
        return free(*paths, **options)

    monkeypatch.setattr(Path, method, held)
    succeeded, said = run(command)
    assert not succeeded and "Excel holds" in said
    assert [path.read_text() for path in addin_path().parent.iterdir()] == ["in use"]


def _built_with(**changes):
    def rebuild(environment, patch):
        settings = replace(build.current_settings(), **changes)
        with patch.context() as during:
            during.setattr(build, "current_settings", lambda interpreter: settings)
            build.build_addin(addin_path(), force=True)

    return rebuild


def _second_copy(environment, patch):
    (folder := addin_path().parents[2] / "AddIns").mkdir()
    shutil.copy(addin_path(), folder)


def _odd_folder(environment, patch):
    moved = environment.rename(environment.with_name("$(env)"))
    patch.setattr(sys, "executable", str(moved / "Scripts" / "python.exe"))
    build.build_addin(addin_path(), force=True)


FAULTS = {
    "is missing": lambda *_: addin_path().unlink(),
    "is damaged": lambda *_: addin_path().write_text("x"),
    "second copy": _second_copy,
    "downloaded": lambda *_: Path(f"{addin_path()}:Zone.Identifier").touch(),
    "is gone": lambda environment, _: (environment / "Scripts" / "pythonw.exe").unlink(),
    "another environment": _built_with(interpreter=sys.executable),
    "cannot start a program": _odd_folder,
    "(no pywin32)": lambda _, patch: patch.setattr(diagnosis, "_try_server", lambda python: "no pywin32"),
    "=RISK_VERSION() fails (it died)": lambda _, patch: patch.setattr(
        diagnosis, "_try_formula", lambda _: "it died"
    ),
    defender.RULE: lambda _, patch: patch.setattr(defender, "blocks", lambda python: True),
    "is in neither": lambda environment, _: next(environment.glob("xlwings64*")).unlink(),
    "for fofrisk 0.0.1": _built_with(version="0.0.1"),
    "and xlwings 0.30.0": _built_with(xlwings_version="0.30.0"),
    "changed after": _built_with(fingerprint="other"),
}


@pytest.mark.parametrize("words", FAULTS)
def test_the_doctor_names_each_fault_and_its_cure(run, windows, monkeypatch, words):
    run("install")
    FAULTS[words](windows, monkeypatch)
    healthy, report = run("doctor")
    lines = report.splitlines()
    (fault,) = [number for number, line in enumerate(lines) if line.startswith("FAIL") and words in line]
    assert not healthy and lines[fault + 1].startswith("     ")


def test_a_slow_start_is_no_reason_to_reinstall(run, windows, monkeypatch):
    run("install")
    monkeypatch.setattr(diagnosis, "_START_SECONDS", 0.2)
    monkeypatch.setattr(
        diagnosis, "_try_server", lambda _: diagnosis._problem([PYTHON, "-c", "import time; time.sleep(30)"])
    )
    healthy, report = run("doctor")
    assert not healthy and "Try again." in report and "reinstall" not in report


def test_the_installer_keeps_the_old_add_in_unless_the_new_python_answers(windows, monkeypatch, capsys):
    addin_path().parent.mkdir(parents=True)
    addin_path().write_text("the old one")
    with monkeypatch.context() as patch:
        patch.setattr(diagnosis, "_try_formula", lambda _: "it died")
        assert (setup.main(), addin_path().read_text()) == (1, "the old one")
    assert "it died" in capsys.readouterr().out
    assert setup.main() == 0 and build.read_settings(addin_path())
    monkeypatch.setattr(defender, "blocks", lambda python: True)
    assert setup.main() == setup.NEEDS_ATTENTION
    assert f"NEEDS_ATTENTION {setup.NEEDS_ATTENTION}\n" in (ROOT / "installer" / "setup.nsi").read_text()


GUARD = r"SOFTWARE\Policies\Microsoft\Windows Defender\Windows Defender Exploit Guard\ASR"
INTUNE = r"SOFTWARE\Policies\Microsoft\Windows Defender\Policy Manager"
RULE = defender.RULE.lower()


@pytest.mark.parametrize(
    ("registry", "blocked"),
    [
        ({}, False),
        ({GUARD + r"\Rules": {RULE: "1"}}, True),
        ({GUARD + r"\Rules": {RULE: "2"}}, False),
        ({GUARD.replace("Policies\\", "") + r"\Rules": {RULE: "6"}}, True),
        ({INTUNE: {"asrrules": f"other=0|{defender.RULE}=1"}}, True),
        ({INTUNE: {"asrrules": f"{RULE}=1", "asronlyexclusions": r"D:\x|C:\Users\*\fofrisk"}}, False),
        ({GUARD + r"\Rules": {RULE: "1"}, GUARD + r"\ASROnlyExclusions": {r"c:\users\me\fof": "0"}}, True),
    ],
)
def test_defenders_rule_counts_where_it_blocks_and_nothing_excludes_us(registry, blocked):
    assert (
        defender.blocks(r"C:\Users\me\fofrisk\python-1\pythonw.exe", lambda key: registry.get(key, {}))
        is blocked
    )


def test_the_server_is_tried_apart_from_the_working_folder(tmp_path, monkeypatch):
    (tmp_path / "udfs.py").write_text("raise SystemExit('imported from the folder of a workbook')")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    expected = "" if sys.platform == "win32" else "ModuleNotFoundError: No module named 'pythoncom'"
    assert diagnosis._try_server(sys.executable) == expected


@pytest.mark.parametrize(
    ("system", "words"), [("Darwin", ["Mac", "--libreoffice", "--values"]), ("Linux", ["--libreoffice"])]
)
def test_other_systems_are_told_what_works(run, monkeypatch, system, words):
    monkeypatch.setattr(platform, "system", lambda: system)
    succeeded, said = run("install")
    assert not succeeded and all(word in said for word in words)


@pytest.mark.slow
def test_libreoffice_from_install_to_uninstall(run, libreoffice, tmp_path):
    profile = ("--libreoffice", "--profile", shutil.copytree(libreoffice, tmp_path / "profile"))
    assert "Removed" in run("uninstall", *profile)[1]
    healthy, report = run("doctor", *profile)
    assert not healthy and "fofrisk install --libreoffice" in report
    assert run("install", *profile)[0]
    healthy, report = run("doctor", *profile)
    assert healthy and f"=RISK_VERSION() gives {__version__}" in report
    assert "Add --libreoffice" in run("doctor", *profile[1:])[1]


@pytest.mark.slow
@pytest.mark.parametrize(("command", "name"), [("build-addin", "a.xlam"), ("selftest", "a.xlsx")])
def test_outputs_are_never_replaced_unasked(run, tmp_path, command, name):
    (tmp_path / name).write_text("mine")
    assert_refused(fofrisk(command, "-o", tmp_path / name), "--force")
    assert "ends in" in run(command, "-o", tmp_path / "a.txt")[1]
    assert (tmp_path / name).read_text() == "mine"
    assert run(command, "-o", tmp_path / name, "--force")[0]
    assert (tmp_path / name).read_bytes().startswith(b"PK")
