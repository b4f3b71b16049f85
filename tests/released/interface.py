"""What the product offers to programs, as plain data.

To pin a release, run this on its checkout: python -m tests.released.interface tests/released/COMMIT.json
"""

import ast
import dataclasses
import importlib
import inspect
import json
import re
import sys
from pathlib import Path

import typer

import tests.pywin32_stand_ins  # noqa: F401 - the add-in's modules import pywin32
from tests.support import ROOT
from udfs import REGISTRY, __version__
from workbooks.examples import example_arguments
from xl_addin.cli.app import app

PACKAGES = ("analytics", "udfs", "workbooks", "xl_addin", "fofrisk")
# Only a host can import these: Python on Windows, and LibreOffice.
_HOSTED = ("xl_addin.excel.dll", "xl_addin.libreoffice.fofrisk_bridge")
# Arguments that choose another table from the same function.
_VIEWS = ("view",)


def signatures():
    """{function: [[argument, required, default, option words]]}"""
    return {
        name: [[each.name, each.required, each.default, list(each.choices)] for each in function.parameters]
        for name, function in sorted(REGISTRY.items())
    }


def labels(name, view=None):
    """The header and the first column of a function's example, with None for what is not a label."""
    function = REGISTRY[name]
    given = dict(zip(function.__signature__.parameters, example_arguments(function.example), strict=False))
    result = function(*given.values()) if view is None else function(**given | {"view": view})
    if not isinstance(result, list):
        return None
    header, side = (
        [c if type(c) is str and c else None for c in cells] for cells in (result[0], [r[0] for r in result])
    )
    return {"header": header, "side": side if any(side[1:]) else []}


def all_labels():
    """{"function" or "function view": its labels}"""
    found = {}
    for name, function in sorted(REGISTRY.items()):
        views = [word for each in function.parameters if each.name in _VIEWS for word in each.choices]
        if name != "RISK_ERRORS":
            found |= {f"{name} {view or ''}".strip(): labels(name, view) for view in views or [None]}
    return found


def commands():
    """{command: its arguments in order, and its flags}"""
    group = typer.main.get_command(app)
    return {
        name: {
            "arguments": [each.name for each in command.params if each.param_type_name == "argument"],
            "flags": {
                flag: _words(command.callback, each.name)
                for each in command.params
                if each.param_type_name == "option"
                for flag in (*each.opts, *each.secondary_opts)
            },
        }
        for name, command in {"": group, **group.commands}.items()
    }


def _words(callback, parameter):
    """The words of an option that is declared as a Literal."""
    annotation = str(inspect.signature(callback).parameters[parameter].annotation)
    return sorted(re.findall(r"'([^']*)'", "".join(re.findall(r"Literal\[(.*?)\]", annotation))))


def shape(value):
    """A function's parameters and how many are required, or a class's fields and its members' shapes."""
    if inspect.isclass(value):
        fields = [f.name for f in dataclasses.fields(value)] if dataclasses.is_dataclass(value) else []
        members = (n for n in dir(value) if _own(value, n) and n not in fields)
        return {"fields": fields, "members": {name: _call(getattr(value, name, None)) for name in members}}
    return _call(value)


def _call(value):
    if not (inspect.isfunction(value) or inspect.ismethod(value)):
        return {}
    parameters = inspect.signature(value).parameters.values()
    return {
        "parameters": [each.name for each in parameters],
        "required": [each.name for each in parameters if each.default is each.empty],
    }


def _own(cls, name):
    ours = (base for base in cls.__mro__ if base.__module__.partition(".")[0] in PACKAGES)
    return (name == "__init__" or not name.startswith("_")) and any(name in vars(base) for base in ours)


def modules():
    """{module: its file}, without those that are private or that only a host can import."""
    paths = sorted(path for package in PACKAGES for path in (ROOT / package).rglob("*.py"))
    names = (".".join(p.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__") for p in paths)
    return {
        name: path
        for name, path in zip(names, paths, strict=True)
        if "._" not in name and not name.startswith(_HOSTED)
    }


def public_names():
    """{module: {name: shape}} of what each module declares in ``__all__``.

    Version 0.1.0 declared next to nothing, so there every name without an underscore counts.
    """
    found = {}
    for name, path in modules().items():
        module = importlib.import_module(name)
        offered = [*getattr(module, "__all__", ())]
        if __version__ == "0.1.0":
            offered += _defined(ast.parse(path.read_text(encoding="utf-8")))
        found[name] = {each: shape(getattr(module, each)) for each in offered}
    return found


def _defined(tree):
    for node in tree.body:
        targets = [*getattr(node, "targets", ()), *filter(None, [getattr(node, "target", None)])]
        names = [n.id for target in targets for n in ast.walk(target) if isinstance(n, ast.Name)]
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            names = [node.name]
        if isinstance(node, ast.ImportFrom):
            names = [each.name for each in node.names if each.asname == each.name]
        if not isinstance(node, ast.For):
            yield from (name for name in names if not name.startswith("_"))


if __name__ == "__main__":
    parts = {
        "signatures": signatures(),
        "labels": all_labels(),
        "commands": commands(),
        "names": public_names(),
    }
    sections = (
        f'"{title}": {{\n' + ",\n".join(f"{json.dumps(k)}: {json.dumps(v)}" for k, v in part.items()) + "\n}"
        for title, part in parts.items()
    )
    Path(sys.argv[1]).write_text("{\n" + ",\n".join(sections) + "\n}\n", encoding="utf-8")
