"""The folder that the installer carries: Python for Windows, with fofrisk and all that it needs."""

import hashlib
import io
import shutil
import subprocess
import sys
import urllib.request
import zipfile
from pathlib import Path

PYTHON = "3.12.10"
ADDRESS = f"https://www.python.org/ftp/python/{PYTHON}/python-{PYTHON}-embed-amd64.zip"
SHA256 = "4acbed6dd1c744b0376e3b1cf57ce906f9dc9e95e68824584c8099a63025a3c3"

_MINOR = PYTHON.rpartition(".")[0]
_STEM = f"python{_MINOR.replace('.', '')}"
# With this file beside it, Python takes no path from the environment, the registry or the working folder.
_SEARCH_PATH = (f"{_STEM}.zip", ".", "DLLs", "Lib", r"Lib\site-packages", "import site")
# The solvers need Microsoft's C++ library, which Windows itself does not bring.
_ALSO = ("msvc-runtime>=14.44,<15",)
_WITH_TESTS = ("arch", "cvxpy", "joblib", "numpy", "pandas", "patsy", "scipy", "statsmodels")
# Only compilers and type checkers read these.
_SOURCES = (".c", ".cpp", ".h", ".hpp", ".lib", ".a", ".pxd", ".pyx", ".pyi")


class BuildError(Exception):
    """With the cause and the cure."""


def released_python() -> bytes:
    """python.org's embeddable package, if it is the very one that we know."""
    try:
        with urllib.request.urlopen(ADDRESS, timeout=120) as response:
            data: bytes = response.read()
    except OSError as error:
        raise BuildError(f"{ADDRESS} cannot be fetched ({error}). Give a copy with --python.") from error
    if (found := hashlib.sha256(data).hexdigest()) != SHA256:
        raise BuildError(f"{ADDRESS} has the SHA-256 {found}, not {SHA256}. Do not use it.")
    return data


def assemble(folder: Path, python: bytes, project: Path) -> None:
    """Fill a new folder. The packages are those for Windows, whatever this system is."""
    if not zipfile.is_zipfile(io.BytesIO(python)):
        raise BuildError("The interpreter must be a zip file.")
    with zipfile.ZipFile(io.BytesIO(python)) as package:
        if not {"python.exe", "pythonw.exe", f"{_STEM}.dll"} <= set(package.namelist()):
            raise BuildError(f"The zip file must have Python {_MINOR} for Windows at its top level.")
        package.extractall(folder)
    (folder / f"{_STEM}._pth").write_text("\n".join([*_SEARCH_PATH, ""]), encoding="ascii")
    packages, wheels = folder / "Lib" / "site-packages", folder.with_name("wheels")
    _uv("build", "--wheel", "--out-dir", wheels, project)
    windows = "--python-platform", "x86_64-pc-windows-msvc", "--python-version", _MINOR
    _uv(
        "pip",
        "install",
        "--target",
        packages,
        *windows,
        "--only-binary",
        ":all:",
        *wheels.glob("*.whl"),
        *_ALSO,
    )
    # Wheels put these in the root of an environment, where the add-in and Windows look for them.
    for library in [*packages.glob("*.dll"), *packages.glob("Scripts/*.dll")]:
        library.replace(folder / library.name)
    unused = [packages / "bin", packages / "Scripts"]
    for path in unused + [path for name in _WITH_TESTS for path in (packages / name).rglob("tests")]:
        shutil.rmtree(path, ignore_errors=True)
    # The first names the folder of the build.
    spare = [*packages.glob("fofrisk-*.dist-info/direct_url.json")]
    spare += [
        path for name in _WITH_TESTS for path in (packages / name).rglob("*") if path.suffix in _SOURCES
    ]
    for path in spare:
        path.unlink()


def _uv(*arguments: object) -> None:
    if subprocess.run([sys.executable, "-m", "uv", "-q", *map(str, arguments)], check=False).returncode:
        raise BuildError("uv failed, as it says above. If it is missing: pip install '.[installer]'")
