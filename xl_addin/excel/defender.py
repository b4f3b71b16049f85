"""Whether Microsoft Defender would keep Excel from starting Python."""

import sys
from collections.abc import Callable, Mapping
from contextlib import suppress
from fnmatch import fnmatchcase
from ntpath import expandvars

RULE = "D4F940AB-401B-4EFC-AADC-AD5F3C50688A"
"""Block all Office applications from creating child processes."""

_BLOCKING = ("1", "6")
_GUARD = r"Windows Defender\Windows Defender Exploit Guard\ASR"
# By group policy, and on the PC itself; Intune keeps its own lists.
_PLACES = (rf"SOFTWARE\Policies\Microsoft\{_GUARD}", rf"SOFTWARE\Microsoft\{_GUARD}")
_INTUNE = r"SOFTWARE\Policies\Microsoft\Windows Defender\Policy Manager"


def registry_values(key: str, of_user: bool = False) -> dict[str, str]:
    """The values of a key by their names in lower case: none if it is missing or may not be read."""
    found: dict[str, str] = {}
    if sys.platform == "win32":
        import winreg

        root = winreg.HKEY_CURRENT_USER if of_user else winreg.HKEY_LOCAL_MACHINE
        with suppress(OSError), winreg.OpenKey(root, key) as opened:
            for place in range(winreg.QueryInfoKey(opened)[1]):
                name, value, _ = winreg.EnumValue(opened, place)
                found[name.lower()] = str(value)
    return found


def blocks(interpreter: str, read: Callable[[str], Mapping[str, str]] = registry_values) -> bool:
    """Whether the rule is on, and no exclusion covers the interpreter. Policy outranks the PC's own
    choice."""
    intune = read(_INTUNE)
    listed = {
        name: state
        for name, _, state in (each.partition("=") for each in intune.get("asrrules", "").lower().split("|"))
    }
    policy, local = (read(rf"{place}\Rules") for place in _PLACES)
    if {**local, **listed, **policy}.get(RULE.lower()) not in _BLOCKING:
        return False
    excluded = [
        *intune.get("asronlyexclusions", "").split("|"),
        *(path for place in _PLACES for path in read(rf"{place}\ASROnlyExclusions")),
    ]
    patterns = (expandvars(path).lower().rstrip("\\") for path in excluded if path)
    return not any(
        fnmatchcase(interpreter.lower(), each) or fnmatchcase(interpreter.lower(), each + "\\*")
        for each in patterns
    )
