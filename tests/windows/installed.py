"""The installer and the installed commands, run as a user runs them."""

import os
import subprocess
import winreg
from pathlib import Path

from xl_addin.excel.build import read_settings

APPS = r"Software\Microsoft\Windows\CurrentVersion\Uninstall\fofrisk"


def run(command, env, cwd=None):
    """Gives the exit code and the output, which must be UTF-8."""
    done = subprocess.run(
        command,
        input=b"",
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        env=env,
        cwd=cwd,
        timeout=600,
        check=False,
    )
    return done.returncode, done.stdout.decode("utf-8")


def listed():
    """What Windows' list of apps has of fofrisk."""
    try:
        with winreg.OpenKey(winreg.HKEY_CURRENT_USER, APPS) as key:
            return dict(winreg.EnumValue(key, place)[:2] for place in range(winreg.QueryInfoKey(key)[1]))
    except FileNotFoundError:
        return {}


class Installed:
    """Under a user's folder of its own, with no Python on the PATH."""

    def __init__(self, home, setup):
        self.home, self.setup, self.folder = home, setup, home / "Programs" / "fofrisk"
        self.addin = home / "Roaming" / "Microsoft" / "Excel" / "XLSTART" / "fofrisk.xlam"
        (home / "Temp").mkdir(parents=True)
        self.env = {
            **{name: value for name, value in os.environ.items() if not name.startswith("PYTHON")},
            **{"APPDATA": str(home / "Roaming"), "TEMP": str(home / "Temp"), "TMP": str(home / "Temp")},
            "PATH": os.path.expandvars(r"%SystemRoot%\system32"),
        }

    @property
    def python(self):
        """The interpreter that the add-in starts."""
        return Path(read_settings(self.addin).interpreter)

    def set_up(self, choose_folder=True):
        # NSIS takes the folder last, and without quotes.
        return run(f'"{self.setup}" /S' + f" /D={self.folder}" * choose_folder, self.env)[0]

    def complaint(self):
        log = self.home / "Temp" / "fofrisk-setup.txt"
        return log.read_text(encoding="utf-16") if log.exists() else ""

    def fofrisk(self, *arguments, cwd=None, **env):
        command = [self.python.with_name("python.exe"), "-m", "xl_addin", *arguments]
        return run(command, self.env | env, cwd)
