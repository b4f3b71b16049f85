"""Look inside a zipped workbook before it is loaded: for its true size, and for what loading loses."""

import io
import posixpath
import re
import zipfile
import zlib
from collections import Counter
from dataclasses import dataclass, field
from xml.etree import ElementTree

from analytics.errors import InputError, listed
from workbooks.readers.sheet import MAX_FILE_BYTES, MAX_UNPACKED_BYTES, MEGABYTE, require_size

# An xlsx cell that has content, with its attributes and its value if it has one.
_XLSX_CELL = re.compile(
    rb"<(?:\w+:)?c\b([^>]*)(?<!/)>(<(?:\w+:)?f\b[^>]*>(?:[^<]*</[^>]*>)?)?(?:<[\w:]*v>([^<]*))?"
)
_REFERENCE = re.compile(rb"""\br=["']([A-Z]+)(\d+)""")
_STYLE = re.compile(rb"""\bs=["'](\d+)""")
_BUILT_IN_PERCENT_FORMATS = ("9", "10")
_ODS_TAG = re.compile(rb"<table:(table|table-row|table-cell|covered-table-cell)(\s[^>]*)?/?>")
_ODS_TEXT = re.compile(rb"\s*<text:p>([^<]+)")
# What a system or a publisher packs beside the data.
_INCIDENTAL = re.compile(r"^__MACOSX/|(^|/)(\.|thumbs\.db$|(read ?me|licen[cs]e)(\.\w+)?$)", re.I)
_REPEATED = re.compile(rb"""-repeated=["'](\d+)""")


@dataclass(frozen=True)
class Survey:
    """What loading a sheet loses. ``errors`` gives error values by row and column, counted from 0."""

    percent_formatted: bool = False
    errors: dict[tuple[int, int], str] = field(default_factory=dict)
    notes: tuple[str, ...] = ()


class Archive:
    """An xlsx, xlsm or ods file."""

    def __init__(self, data: bytes, name: str) -> None:
        self._zip = zipfile.ZipFile(io.BytesIO(data))
        self._name = name
        unpacked = sum(part.file_size for part in self._zip.infolist())
        if unpacked > MAX_UNPACKED_BYTES:
            raise InputError(
                f"{name} unpacks to {unpacked / MEGABYTE:,.0f} MB and the limit is "
                f"{MAX_UNPACKED_BYTES // MEGABYTE} MB. Save the sheet with the data as a file of its own."
            )
        parts = self._zip.namelist()
        self._is_ods = "content.xml" in parts
        if self._is_ods and b"encryption-data" in self._zip.read("META-INF/manifest.xml"):
            raise protected(name)
        if "encrypted-package" in parts:
            raise protected(name)
        if not self._is_ods and "xl/workbook.xml" not in parts:
            raise InputError(
                f"{name} is a zip archive but no xlsx, xlsm or ods workbook. Unpack it, or save it as xlsx."
            )
        # A part that is longer than it claims to be fails its checksum here.
        if self._zip.testzip() is not None:
            raise zipfile.BadZipFile
        self._ods_surveys = self._survey_ods() if self._is_ods else []

    def survey(self, index: int) -> Survey:
        """The sheet at this position. One that spans too many cells is refused."""
        return self._ods_surveys[index] if self._is_ods else self._survey_xlsx(self._sheet_part(index))

    def _tree(self, part: str) -> ElementTree.Element:
        return ElementTree.fromstring(self._zip.read(part))

    def _sheet_part(self, index: int) -> str:
        sheet = self._tree("xl/workbook.xml").findall("{*}sheets/{*}sheet")[index]
        link = next((value for key, value in sheet.attrib.items() if key.endswith("}id")), None)
        targets = {
            each.get("Id"): each.get("Target", "") for each in self._tree("xl/_rels/workbook.xml.rels")
        }
        return posixpath.normpath(posixpath.join("/xl", targets[link])).lstrip("/")

    def _percent_styles(self) -> set[int]:
        if "xl/styles.xml" not in self._zip.namelist():
            return set()
        styles = self._tree("xl/styles.xml")
        percent = {*_BUILT_IN_PERCENT_FORMATS}
        for custom in styles.findall("{*}numFmts/{*}numFmt"):
            if is_percent_format(custom.get("formatCode", "")):
                percent.add(custom.get("numFmtId", ""))
        return {i for i, xf in enumerate(styles.findall("{*}cellXfs/{*}xf")) if xf.get("numFmtId") in percent}

    def _survey_xlsx(self, part: str) -> Survey:
        height, letters, uncalculated = 0, set(), 0
        fractions: Counter[int] = Counter()
        errors = {}
        for cell in _XLSX_CELL.finditer(self._zip.read(part)):
            attributes, formula, value = cell.groups()
            if reference := _REFERENCE.search(attributes):
                height = max(height, int(reference[2]))
                letters.add(reference[1])
                if value and b't="e"' in attributes:
                    errors[int(reference[2]) - 1, _column_number(reference[1]) - 1] = value.decode()
            if value and b"." in value:
                style = _STYLE.search(attributes)
                fractions[int(style[1]) if style else 0] += 1
            uncalculated += bool(formula) and not value and b't="str"' not in attributes
        require_size(height, max(map(_column_number, letters), default=0), self._name)
        percent = sum(fractions[style] for style in self._percent_styles())
        note = f"{uncalculated:,} formulas have no saved value: recalculate and save the workbook."
        return Survey(2 * percent > fractions.total(), errors, (note,) * bool(uncalculated))

    def _survey_ods(self) -> list[Survey]:
        """Every sheet at once, since they all load when the file is opened."""
        counts: list[Counter[bool]] = []
        errors: list[dict[tuple[int, int], str]] = []
        row = column = width = 0
        content = self._zip.read("content.xml")
        for tag in _ODS_TAG.finditer(content):
            attributes = tag[2] or b""
            repeated = _REPEATED.search(attributes)
            count = int(repeated[1]) if repeated else 1
            if tag[1] == b"table":
                counts.append(Counter())
                errors.append({})
                row = width = 0
            elif tag[1] == b"table-row":
                row, column = row + count, 0
            else:
                column += count
                if b"office:value" in attributes:
                    width = max(width, column)
                    require_size(row, width, self._name)
                    if b"." in attributes:
                        counts[-1][b'"percentage"' in attributes] += count
                    if b'value-type="error"' in attributes and (shown := _ODS_TEXT.match(content, tag.end())):
                        errors[-1][row - 1, column - count] = shown[1].decode()
        return [Survey(count[True] > count[False], own) for count, own in zip(counts, errors, strict=True)]


def only_member(data: bytes, name: str) -> bytes | None:
    """The one file in a zip archive. ``None`` for a workbook, and for whatever ``Archive`` is to refuse."""
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
        if {"[Content_Types].xml", "mimetype", "content.xml", "xl/workbook.xml"} & set(archive.namelist()):
            return None
        members = [
            each for each in archive.infolist() if not each.is_dir() and not _INCIDENTAL.search(each.filename)
        ]
        if len(members) > 1:
            raise InputError(
                f"{name} is a zip archive of {len(members):,} files: "
                f"{listed([each.filename for each in members])}. Unpack it, and name the one to read."
            )
        if not members or members[0].filename.endswith(".xml"):
            return None
        if members[0].flag_bits & 1:
            raise protected(name)
        if members[0].file_size > MAX_FILE_BYTES:
            raise InputError(
                f"{name} unpacks to more than the limit of {MAX_FILE_BYTES // MEGABYTE} MB. Split it."
            )
        with archive.open(members[0]) as member:
            return member.read(MAX_FILE_BYTES) or b" "
    except InputError:
        raise
    except (zipfile.BadZipFile, zlib.error, NotImplementedError, EOFError, OSError, ValueError):
        return None


def is_percent_format(code: str) -> bool:
    """Whether a number format shows 0.01 as 1%. A quoted or escaped percent sign is only a label."""
    return "%" in re.sub(r'"[^"]*"|[\\_*].', "", code)


def protected(name: str) -> InputError:
    """The refusal of an encrypted workbook."""
    return InputError(f"{name} is protected by a password. Save a copy without one.")


def _column_number(letters: bytes) -> int:
    return sum((letter - ord("A") + 1) * 26**place for place, letter in enumerate(reversed(letters)))
