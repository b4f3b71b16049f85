"""The command that builds the installer."""

import argparse
import runpy
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from installer.payload import BuildError, assemble, released_python

_HERE = Path(__file__).resolve().parent
_VERSION: str = runpy.run_path(str(_HERE.parent / "udfs" / "version.py"))["__version__"]


def build(output: Path, python: Path | None, quick: bool, force: bool) -> None:
    """Write the one file that a user needs."""
    if not (makensis := shutil.which("makensis")):
        raise BuildError("makensis was not found. Install Debian's or Ubuntu's package nsis.")
    if output.exists() and not force:
        raise BuildError(f"{output} already exists. Add --force to replace it.")
    interpreter = python.read_bytes() if python else released_python()
    with tempfile.TemporaryDirectory(dir=output.resolve().parent) as scratch:
        payload, built = Path(scratch) / "payload", Path(scratch) / "built.exe"
        assemble(payload, interpreter, _HERE.parent)
        size = sum(path.stat().st_size for path in payload.rglob("*")) // 1024
        defined = {"VERSION": _VERSION, "PAYLOAD": payload, "OUTPUT": built, "KILOBYTES": size}
        options = [f"-D{name}={value}" for name, value in defined.items()] + ["-DQUICK"] * quick
        if subprocess.run([makensis, "-V2", *options, str(_HERE / "setup.nsi")], check=False).returncode:
            raise BuildError("makensis failed, as it says above.")
        built.replace(output)


def main() -> None:
    """Read the command line."""
    parser = argparse.ArgumentParser(prog="python -m installer", description="Build the Windows installer.")
    parser.add_argument("-o", "--output", type=Path, default=Path(f"fofrisk-{_VERSION}-setup.exe"))
    parser.add_argument(
        "--python", type=Path, metavar="ZIP", help="another interpreter than python.org's, unchecked"
    )
    parser.add_argument("--quick", action="store_true", help="do not compress it")
    parser.add_argument("--force", action="store_true", help="replace the output if it exists")
    asked = parser.parse_args()
    try:
        build(asked.output, asked.python, asked.quick, asked.force)
    except (BuildError, OSError) as error:
        sys.exit(f"installer: {error}")
    print(f"Wrote {asked.output}.")


if __name__ == "__main__":
    main()
