"""For those who have Python: the one line of the manual, from a folder of wheels."""

import os
import sys
import zipfile
from pathlib import Path

from tests.windows.installed import run
from xl_addin.excel.build import read_settings


def test_uv_tool_install_finds_the_dll(tmp_path):
    wheels = Path(os.environ["FOFRISK_WHEELS"])
    with zipfile.ZipFile(next(wheels.glob("uv-*.whl"))) as wheel:
        uv = wheel.extract(next(name for name in wheel.namelist() if name.endswith("/uv.exe")), tmp_path)
    places = {"UV_TOOL_DIR": "tools", "UV_TOOL_BIN_DIR": "bin", "UV_CACHE_DIR": "cache", "APPDATA": "Roaming"}
    env = os.environ | {name: str(tmp_path / place) for name, place in places.items()}
    only_here = "--offline", "--no-index", "--find-links", wheels, "--python", sys.executable
    code, said = run([uv, "tool", "install", next(wheels.glob("fofrisk-*.whl")), *only_here], env)
    assert code == 0, said
    code, said = run([tmp_path / "bin" / "fofrisk.exe", "install"], env)
    assert code == 0, said
    addin = tmp_path / "Roaming" / "Microsoft" / "Excel" / "XLSTART" / "fofrisk.xlam"
    assert Path(read_settings(addin).interpreter).is_relative_to(tmp_path / "tools")
