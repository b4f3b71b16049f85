"""The function reference, from the registry: ``python -m workbooks.reference docs/reference.md``."""

import sys
from collections.abc import Iterator
from pathlib import Path

from udfs import REGISTRY
from udfs.cells.grid import Grid, label
from udfs.registry import Section, WorksheetFunction
from workbooks.atomic import atomic_output
from workbooks.examples import DESCRIPTIONS

_INTRODUCTION = """\
# Function reference

<!-- Generated from the registry by: python -m workbooks.reference docs/reference.md -->

[formulas.md](formulas.md) has the rules that every function follows. Arguments in brackets may be left out.
The examples use these ranges of the simulated sample data, which `fofrisk selftest` puts in a workbook.

| Range | What it holds |
|---|---|"""


def reference_page() -> str:
    """Markdown: an index, then each function with its arguments and its example."""
    sections = {
        section: [each for _, each in sorted(REGISTRY.items()) if each.section == section]
        for section in Section
    }
    lines = [
        _INTRODUCTION,
        *(f"| `{name}` | {words[0].upper()}{words[1:]} |" for name, words in DESCRIPTIONS.items()),
    ]
    lines += ["", "| Section | Functions |", "|---|---|"]
    for section, functions in sections.items():
        functions.sort(key=lambda function: function.name)
        lines.append(
            f"| {section} | {', '.join(f'[{each.name}](#{each.name.lower()})' for each in functions)} |"
        )
    for section, functions in sections.items():
        lines += ["", f"## {section}"]
        for function in functions:
            lines += _entry(function)
    return "\n".join(lines) + "\n"


def _entry(function: WorksheetFunction) -> Iterator[str]:
    yield from ("", f"### {function.name}", "", f"`{function.usage}`", "", function.summary)
    if function.details:
        yield from ("", function.details)
    if function.parameters:
        yield from ("", "| Argument | Meaning |", "|---|---|")
        yield from (f"| `{each.name}` | {each.help} |" for each in function.parameters)
    example = function.example
    gives = f'"{example.gives}"' if isinstance(example.gives, str) else f"{example.gives:.6g}"
    place = " in row {}, column {}".format(*example.cell) if example.cell else ""
    yield from ("", f"Example: `={example.call}` gives {gives}{place}.")
    for name, cells in example.tables.items():
        yield from ("", f"`{name}` is:", "", "```text", *_aligned(cells), "```")


def _aligned(cells: Grid) -> Iterator[str]:
    widths = [max(len(label(cell)) for cell in column) for column in zip(*cells, strict=True)]
    for row in cells:
        yield "  ".join(label(cell).ljust(width) for cell, width in zip(row, widths, strict=True)).rstrip()


if __name__ == "__main__":
    with atomic_output(Path(sys.argv[1]), force=True) as scratch:
        scratch.write_text(reference_page(), encoding="utf-8", newline="\n")
