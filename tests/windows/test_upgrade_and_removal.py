"""These come last, and in this order."""

from tests.windows.installed import listed, run


def pythons(installed):
    return sorted(path.name for path in installed.folder.glob("python-*"))


def test_a_failed_upgrade_leaves_the_old_install_working(installed):
    before = installed.addin.read_bytes(), listed()
    with installed.addin.open("rb"):  # As Excel holds it.
        assert installed.set_up(choose_folder=False) == 1
    assert "Excel holds" in installed.complaint()
    assert (installed.addin.read_bytes(), listed(), pythons(installed)) == (*before, ["python-1"])
    code, said = installed.fofrisk("doctor")
    assert code == 0, said


def test_an_upgrade_finds_the_folder_and_replaces_the_python(installed):
    assert installed.set_up(choose_folder=False) == 0, installed.complaint()
    assert pythons(installed) == ["python-2"] and installed.python.parent == installed.folder / "python-2"
    assert run([installed.folder / "fofrisk.cmd", "--version"], installed.env)[1].startswith("fofrisk ")


def test_removal_takes_all_that_is_ours_and_nothing_else(installed):
    (installed.folder / "mine.xlsx").write_text("mine")
    (installed.addin.parent / "PERSONAL.XLSB").write_text("mine")
    # With _?= it runs in place, so that it can be waited for, and cannot delete itself.
    assert run(f"{listed()['QuietUninstallString']} _?={installed.folder}", installed.env)[0] == 0
    assert {path.name for path in installed.folder.iterdir()} <= {"mine.xlsx", "uninstall.exe"}
    assert [path.name for path in installed.addin.parent.iterdir()] == ["PERSONAL.XLSB"]
    assert (installed.folder / "mine.xlsx").exists() and listed() == {}
