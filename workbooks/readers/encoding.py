"""Bytes to text: by the file's mark, as Unicode if it is, or in a code page that the user is told."""

import codecs
import re
import unicodedata
from itertools import pairwise

from analytics.errors import InputError
from workbooks.readers.options import ReadOptions

# The UTF-32 marks come first because the little-endian one begins as UTF-16's does.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_WESTERN = "cp1252"
_OTHER_PAGES = (
    "cp1250",
    "cp1251",
    "mac_roman",
    "cp850",
    "cp932",
    "cp936",
    "cp949",
    "cp950",
    "cp1253",
    "cp1255",
)
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1b]")
_WORD = re.compile(rb"[A-Za-z\x80-\xff]+")
# What Western text has inside a word beside letters: apostrophes, dashes and the no-break space.
_JOINERS = "\u2019\u00b4\u2013\u2014\u00a0\u00ad\u00b7"
# Č, ě, ů, ý, ő and Ś come out as these, in places where Western languages all but never have them.
_CENTRAL_EUROPEAN = re.compile(r"^È[a-z]|[ìù][a-z]|ý|õ(?!e)|Œ[^uiU]")
_WIDE_JAPANESE = re.compile("[\u3041-\u30ff\uff21-\uff5a]{2}|\u65e5\u4ed8|\u57fa\u6e96")
_FIELD = re.compile(rb"[^,;\t\r\n\"]+")
_SAMPLE_FIELDS = 200


def decode(data: bytes, name: str, options: ReadOptions) -> tuple[str, tuple[str, ...]]:
    """The text of a file, and a note if its code page had to be inferred."""
    known = next((encoding for mark, encoding in _MARKS if data.startswith(mark)), None)
    known = known or options.encoding or _unmarked_utf16(data)
    if known:
        return _require_text(_decode_as(data, known, name, options), name), ()
    try:
        return _require_text(data.decode("utf-8"), name), ()
    except UnicodeDecodeError:
        _require_text(data.decode("latin-1"), name)
    lines = [line for line in data.splitlines() if not line.isascii()]
    words = list(dict.fromkeys(w for line in lines for w in _WORD.findall(line) if not w.isascii()))
    if odd := next((word for word in words if not _is_western(word)), None):
        raise InputError(_which_page(odd, lines, name, options))
    example = max(words, key=len).decode(_WESTERN)
    note = f"Read as Western European text; if '{example}' is misspelt, give {options.flag('encoding')}."
    return _decode_as(data, _WESTERN, name, options), (note,)


def _unmarked_utf16(data: bytes) -> str | None:
    """Digits and Latin letters in UTF-16 leave every other byte zero."""
    even, odd = data[0:2000:2].count(0), data[1:2000:2].count(0)
    if max(even, odd) > len(data[:2000]) / 4 > 10 * min(even, odd):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _decode_as(data: bytes, encoding: str, name: str, options: ReadOptions) -> str:
    flag = options.flag("encoding")
    try:
        return data.decode(encoding)
    except LookupError:
        raise InputError(f"{flag} is '{encoding}'. Use a name such as utf-8, cp1252 or cp1250.") from None
    except UnicodeError:
        raise InputError(
            f"{name} is not valid {encoding} text. Save it as CSV UTF-8, or name its encoding with {flag}."
        ) from None


def _require_text(text: str, name: str) -> str:
    # Old exports end with a DOS end-of-file mark or are padded with zeros.
    text = text.rstrip("\x00\x1a")
    if control := _CONTROL.search(text):
        if len(_CONTROL.findall(text[:2000])) < len(text[:2000]) / 50:
            row = text.count("\n", 0, control.start()) + 1
            raise InputError(f"Row {row} of {name} holds the control character {control[0]!r}. Remove it.")
        raise InputError(
            f"{name} is neither text nor a workbook. Give a CSV, TSV, xlsx, xlsm, xls or ods file."
        )
    return text.replace("\ufeff", "")


def _is_western(word: bytes) -> bool:
    """Other code pages, read as Western, give runs of accents, symbols inside words or stray capitals."""
    text = word.decode(_WESTERN, errors="replace")
    if "\ufffd" in text or re.search(r"[^\x00-\x7f\xa0]{3}|[a-z][ÃÂ]|ƒ", text):
        return False
    if _CENTRAL_EUROPEAN.search(text):
        return False
    inside = (c for c in text[1:-1] if not c.isascii() and c not in _JOINERS)
    symbol_inside = any(not unicodedata.category(c).startswith("L") for c in inside)
    stray_capital = any(a.islower() and b.isupper() and not b.isascii() for a, b in pairwise(text))
    return not (symbol_inside and re.search("[A-Za-z][^A-Za-z]+[A-Za-z]", text)) and not stray_capital


def _is_japanese(text: bytes) -> bool:
    """Whether Shift JIS gives wide kana or letters. Other code pages, read as it, give narrow ones."""
    decoded = text.decode("cp932", errors="replace")
    return bool(_WIDE_JAPANESE.search(decoded)) and not re.search("[\uff61-\uff9f\ufffd]", decoded)


def _which_page(odd: bytes, lines: list[bytes], name: str, options: ReadOptions) -> str:
    from charset_normalizer import from_bytes

    # Whole fields, because the second byte of an East Asian letter can look like punctuation.
    fields = list(dict.fromkeys(f for line in lines for f in _FIELD.findall(line) if not f.isascii()))
    odd = next(field for field in fields if odd in field)
    matches = from_bytes(b" ".join(fields[:_SAMPLE_FIELDS]), cp_isolation=list(_OTHER_PAGES))
    text = b"\n".join(lines)
    likely = [*["cp932"] * _is_japanese(text), *(match.encoding for match in matches)] or _OTHER_PAGES
    pages = [page for page in dict.fromkeys(likely) if "\ufffd" not in text.decode(page, errors="replace")][
        :3
    ]
    pages = pages or ["mac_roman"]
    spellings = ", ".join(f"'{odd.decode(page, errors='replace')[:30]}' in {page}" for page in pages)
    return (
        f"{name} is not Unicode and its code page is unclear: a name in it reads {spellings}. "
        f"Name the right one, as in {options.flag('encoding')} {pages[0]}, or save it as CSV UTF-8."
    )
