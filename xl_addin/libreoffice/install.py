"""Add the functions to a LibreOffice profile, or take them out, leaving the user's own macros as they are."""

import json
import sys
from importlib import resources
from pathlib import Path
from xml.dom import minidom
from xml.parsers.expat import ExpatError
from xml.sax.saxutils import escape

import udfs
from analytics.errors import InputError
from workbooks.atomic import atomic_output
from xl_addin.libreoffice.office import run_soffice

MODULE = "FofriskFunctions"
_FILES = resources.files(__package__)
_ON_OPENING = f"{MODULE}.FofriskOpened"
_BINDINGS = "/org.openoffice.Office.Events/ApplicationEvents/Bindings"
_OPENING_EVENTS = ("OnLoadFinished", "OnViewCreated", "OnLoad")
_SETUP_COMPLETED = (
    '<item oor:path="/org.openoffice.Setup/Office">'
    '<prop oor:name="ooSetupInstCompleted" oor:op="fuse"><value>true</value></prop></item>'
)


def basic_module() -> str:
    """The Basic source: the relay, then a wrapper for each registered function."""
    parts = [_FILES.joinpath("bridge.bas").read_text(encoding="utf-8")]
    wrapper = _FILES.joinpath("wrapper.bas").read_text(encoding="utf-8")
    for name, function in sorted(udfs.REGISTRY.items()):
        # Numbered, because Basic reserves other words than VBA and Calc shows no argument names.
        arguments = [f"a{number}" for number in range(1, len(function.parameters) + 1)]
        parts.append(
            wrapper.format(
                name=name,
                parameters=", ".join(f"Optional {each}" for each in arguments),
                arguments=", ".join(f"FofriskGiven({each})" for each in arguments),
            )
        )
    return "\n".join(parts)


def profile_files(profile: Path) -> dict[Path, str]:
    """The files that an install from this environment puts in a profile, with their text."""
    scripts = profile / "user" / "Scripts" / "python"
    # -E ignores the paths that LibreOffice sets for its own Python. The folder is ours, never a workbook's.
    settings = {
        "command": [sys.executable, "-E", "-m", "xl_addin.libreoffice.worker"],
        "folder": str(Path(udfs.__file__).resolve().parents[1]),
    }
    module = _FILES.joinpath("module.xml").read_text(encoding="utf-8")
    return {
        scripts / "fofrisk_bridge.py": _FILES.joinpath("fofrisk_bridge.py").read_text(encoding="utf-8"),
        scripts / "fofrisk_bridge.json": json.dumps(settings, indent=2),
        _index(profile).with_name(f"{MODULE}.xba"): module.format(name=MODULE, source=escape(basic_module())),
    }


def install(profile: Path) -> None:
    """Install or upgrade, making the profile first if LibreOffice has never run."""
    if not _index(profile).exists():
        run_soffice(profile, "--terminate_after_init")
    index = _with_module(profile, listed=True)
    # Until its first run in a window is over, LibreOffice restores the Standard library at each start.
    add_setting(profile, _SETUP_COMPLETED)
    _bind_opening(profile, bound=True)
    for path, text in {**profile_files(profile), _index(profile): index}.items():
        _write(path, text)


def uninstall(profile: Path) -> bool:
    """Remove what ``install`` added. Gives whether there was anything."""
    present = [path for path in profile_files(profile) if path.exists()]
    if present and _index(profile).exists():
        _write(_index(profile), _with_module(profile, listed=False))
        _bind_opening(profile, bound=False)
    for path in present:
        path.unlink()
    return bool(present)


def is_current(profile: Path) -> bool:
    """Whether the profile holds exactly what an install from this environment would put there."""
    files = profile_files(profile).items()
    written = all(path.exists() and path.read_text(encoding="utf-8") == text for path, text in files)
    return written and f'"{MODULE}"' in _index(profile).read_text(encoding="utf-8")


def is_running(profile: Path) -> bool:
    """Whether LibreOffice holds the profile, and so must be restarted to see a change."""
    return (profile / ".lock").exists()


def add_setting(profile: Path, item: str) -> None:
    """Append an ``<item>`` to the profile's settings, unless it is there."""
    path = profile / "user" / "registrymodifications.xcu"
    text = path.read_text(encoding="utf-8")
    if item not in text:
        _write(path, text.replace("</oor:items>", f"{item}\n</oor:items>"))


def _bind_opening(profile: Path, bound: bool) -> None:
    """Have a workbook of ours recalculated when it opens, on the first such event that is not in use."""
    path = profile / "user" / "registrymodifications.xcu"
    lines = [
        line for line in path.read_text(encoding="utf-8").splitlines(keepends=True) if _ON_OPENING not in line
    ]
    _write(path, "".join(lines))
    taken = "".join(line for line in lines if _BINDINGS in line)
    if bound and (event := next((each for each in _OPENING_EVENTS if f'"{each}"' not in taken), None)):
        url = f"vnd.sun.star.script:Standard.{_ON_OPENING}?language=Basic&amp;location=application"
        binding = f'<prop oor:name="BindingURL" oor:op="fuse"><value>{url}</value></prop>'
        add_setting(
            profile,
            f'<item oor:path="{_BINDINGS}"><node oor:name="{event}" oor:op="replace">{binding}</node></item>',
        )


def _index(profile: Path) -> Path:
    return profile / "user" / "basic" / "Standard" / "script.xlb"


def _with_module(profile: Path, listed: bool) -> str:
    """The Standard library's list of modules, with ours in it or not."""
    try:
        document = minidom.parse(str(_index(profile)))
    except ExpatError as error:
        raise InputError(
            f"{_index(profile)} is damaged. Restore it, or reset LibreOffice's profile."
        ) from error
    library = document.getElementsByTagName("library:library")[0]
    for element in library.getElementsByTagName("library:element"):
        if element.getAttribute("library:name") == MODULE:
            library.removeChild(element)
    if listed:
        element = document.createElement("library:element")
        element.setAttribute("library:name", MODULE)
        library.appendChild(element)
    return document.toxml()


def _write(path: Path, text: str) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    with atomic_output(path, force=True) as scratch:
        scratch.write_text(text, encoding="utf-8")
