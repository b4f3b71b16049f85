"""Keeps released names importable from their old places, by the table ``fofrisk/_released/moves.toml``.

The table is read only when an import would otherwise fail, so code that uses today's names pays nothing.
"""

import sys
from functools import cache
from importlib import import_module
from importlib.machinery import ModuleSpec
from importlib.util import find_spec
from pathlib import Path
from types import ModuleType
from typing import Any


@cache
def moves() -> dict[str, dict[str, Any]]:
    """The table, by old module. It is found without importing ``fofrisk``, which imports everything."""
    import tomllib

    spec = find_spec("fofrisk")
    assert spec and spec.origin
    return tomllib.loads((Path(spec.origin).parent / "_released" / "moves.toml").read_text(encoding="utf-8"))


def keep_moved_names(module: str) -> None:
    """Let a module answer for the names that have moved out of it."""

    def moved(name: str) -> Any:
        if not name.startswith("_"):
            new = moves()[module].get(name, name)
            for home in map(import_module, moves()[module]["to"]):
                if new in vars(home):
                    return getattr(home, new)
        raise AttributeError(f"module '{module}' has no attribute '{name}'")

    vars(sys.modules[module])["__getattr__"] = moved


class OldModules:
    """The last of Python's finders. It stands an empty module in for one that has moved."""

    def find_spec(self, name: str, *_: Any) -> ModuleSpec | None:
        ours = name.startswith(("analytics.", "udfs.", "workbooks.", "xl_addin."))
        return ModuleSpec(name, self) if ours and name in moves() else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        keep_moved_names(module.__name__)
        homes = map(import_module, moves()[module.__name__]["to"])
        names = {name for home in homes for name in vars(home)} | moves()[module.__name__].keys() - {"to"}
        vars(module)["__all__"] = sorted(name for name in names if not name.startswith("_"))
