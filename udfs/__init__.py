"""The worksheet functions, callable from Python: ``udfs.GH_VAR(cells, 0.99)``."""

import importlib
import pkgutil

from udfs import functions as _functions
from udfs.registry import REGISTRY, WorksheetFunction
from udfs.version import __version__ as __version__

for _module in pkgutil.walk_packages(_functions.__path__, f"{_functions.__name__}."):
    importlib.import_module(_module.name)

__all__ = ["REGISTRY"]
__all__ += sorted(REGISTRY)


def __getattr__(name: str) -> WorksheetFunction:
    if name not in REGISTRY:
        raise AttributeError(f"There is no worksheet function {name}")
    return REGISTRY[name]


def __dir__() -> list[str]:
    return __all__
