"""Text files in the encodings that Windows and spreadsheets write."""

from __future__ import annotations

import codecs
from pathlib import Path

from .errors import InputError

MAX_BYTES = 200_000_000

# UTF-32 comes first: its little-endian mark begins with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_BINARY = {
    b"PK\x03\x04": "a workbook or a ZIP archive",
    b"\xd0\xcf\x11\xe0": "an old Excel or Word file",
    b"%PDF": "a PDF document",
    b"SQLite format 3": "a GeoPackage or a database",
    b"LASF": "a lidar point cloud",
    b"\x1f\x8b": "a compressed file",
}


def read_text(path: Path) -> str:
    return read_text_and_encoding(path)[0]


def read_text_and_encoding(path: Path) -> tuple[str, str]:
    """Messages leave out the file's name, which the caller knows how to present."""
    try:
        if path.stat().st_size > MAX_BYTES:
            raise InputError(f"the file is over the limit of {MAX_BYTES // 10**6} MB")
        data = path.read_bytes()
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}") from error
    for start, kind in _BINARY.items():
        if data.startswith(start):
            raise InputError(f"is {kind}, not text; give it its proper extension, or save it as CSV or text")
    for encoding in _likely_encodings(data):
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError:
            continue
        # Some loggers pad the end of a file with NULs.
        text = text.lstrip("\ufeff").rstrip("\x1a\0")
        if "\0" not in text:
            return text, encoding
    if b"\0" in data:
        raise InputError("holds NUL bytes, so it is a binary or damaged file, not text; save it again as UTF-8")
    raise InputError("not a text file that can be decoded; save it as UTF-8")


def _likely_encodings(data: bytes) -> tuple[str, ...]:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return (encoding,)
    # In UTF-16 with no mark, the digits and separators put a NUL in every other byte.
    head = data.rstrip(b"\0")[:2000]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > max(len(head) / 8, 10 * min(even, odd)):
        return ("utf-16-le",) if odd > even else ("utf-16-be",)
    return ("utf-8", "cp1252")
