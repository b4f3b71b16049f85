"""The installed product, on Windows or under Wine. These tests change the user's list of apps, so they run
only through .ci/windows or the GitHub workflow, which name the installer in FOFRISK_SETUP. None may skip."""

import os
import shutil

import pytest

from tests.simulated_excel import Excel
from tests.windows.installed import Installed
from tests.windows.real_dll import RealDll


@pytest.fixture(scope="session")
def installed(tmp_path_factory):
    product = Installed(
        tmp_path_factory.mktemp("home") / "Zoë's Área de trabalho", os.environ["FOFRISK_SETUP"]
    )
    assert product.set_up() == 0, product.complaint()
    return product


@pytest.fixture(scope="session")
def library(installed, tmp_path_factory):
    """A copy of the installed DLL: this process could never let go of the original, for it to be removed."""
    return shutil.copy(next(installed.python.parent.glob("xlwings64-*.dll")), tmp_path_factory.mktemp("dll"))


@pytest.fixture(scope="module")
def excel(installed, library, request):
    """The installed add-in's own VBA, in an interpreter, on the real DLL and with a server of its own."""
    with pytest.MonkeyPatch.context() as patch:
        host = Excel(installed.addin, patch)
        host.dll = RealDll(library, request.module.__name__)
        yield host
        host.dll.end_servers()


def pytest_sessionfinish(session):
    if session.config.pluginmanager.get_plugin("terminalreporter").stats.get("skipped"):
        session.exitstatus = pytest.ExitCode.TESTS_FAILED
