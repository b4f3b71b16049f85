"""Hand the pack's data to Typst."""

import json
import re
import tempfile
from importlib import resources
from pathlib import Path
from typing import Any

from analytics.errors import InputError
from workbooks.pack.plots import LEAST_SCALE

# How far charts and the rows of tables may be stretched to fill the pages, in the order in which it is tried.
_SCALES = (1.0, 1.15, 0.85, 1.3, 1.45, LEAST_SCALE, 1.6, 1.8)
_WELL_FILLED = 0.55
# Each trial holds on to its memory, and no one scale fills all of many pages.
_MOST_TO_FIT = 12
_FONT_PACKAGES = ("font_source_sans_pro", "noto_cjk_sans_jp_regular")
_NO_FONT = re.compile(r"the text `?\"(.*?)\"`? could not be displayed")


def typeset(document: dict[str, Any], logo: tuple[str, bytes] | None) -> tuple[bytes, list[str]]:
    """The PDF, and a warning if some letters are in no font on this computer."""
    import typst

    fonts = typst.Fonts(font_paths=[str(resources.files(package)) for package in _FONT_PACKAGES])
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        source = folder / "pack.typ"
        source.write_bytes(resources.files(__package__).joinpath(source.name).read_bytes())
        if logo:
            (folder / f"logo.{logo[0]}").write_bytes(logo[1])
        data = {**document, "logo": logo and f"logo.{logo[0]}", "least_scale": LEAST_SCALE}
        (folder / "pack.json").write_bytes(json.dumps(data, ensure_ascii=False).encode("utf-8", "replace"))

        def compiler(scale: float, trial: bool = False) -> Any:
            inputs = {"scale": str(scale), "trial": str(trial).lower()}
            return typst.Compiler(source, font_paths=fonts, sys_inputs=inputs)

        try:
            fills = {}
            for scale in _SCALES:
                pages = _fills(json.loads(compiler(scale, True).query("<reached>", field="value")))
                fills[scale] = min(pages, default=1.0)
                if fills[scale] >= _WELL_FILLED or len(pages) > _MOST_TO_FIT:
                    break
            return _compile(compiler(max(fills, key=fills.__getitem__)))
        except RuntimeError as error:
            if logo and re.search("image|SVG|decode", str(error)):
                raise InputError(
                    f"The logo cannot be read ({error}). Save it again as a PNG file."
                ) from error
            raise


def _fills(reached: list[tuple[int, float]]) -> list[float]:
    """The share of each page that is used, from how far down its page each part ends."""
    return list(dict(sorted(reached)).values())


def _compile(compiler: Any) -> tuple[bytes, list[str]]:
    """As PDF/A, which keeps well, and which refuses a letter that would print as an empty box."""
    try:
        return compiler.compile(pdf_standards="a-2b"), []
    except RuntimeError as error:
        lacking = _NO_FONT.search(str(error))
        words = (
            f"No font on this computer has letters such as '{lacking and lacking[1]}', so they print as "
            f"boxes. Install one for that script, such as a Noto font, and write the pack again."
        )
        return compiler.compile(), [words] * bool(lacking)
