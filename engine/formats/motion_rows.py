"""An accelerogram written as a table: its times and accelerations, and the text above them."""

from __future__ import annotations

import csv
import re
import unicodedata
from typing import NamedTuple

from ..model.errors import InputError

NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eEdD][-+]?\d+)?"
_TIME = re.compile(r"(?:t|(?:elapsed )?time)(?:(?:\W|_|in)*(?:s|secs?|seconds))?\W*", re.I)
_ACCELERATION = re.compile(r"(?<![a-z])acc(?:el\w*|n)?(?![a-z])|^a[gxyz]?(?![a-z])", re.I)
# A spreadsheet's error, such as #N/A or #DIV/0!, is no comment.
_COMMENT = re.compile(r"\s*(?:```|#(?!N/A|[A-Z/0]+[!?]))")
_STARTS_WITH_NUMBER = re.compile(rf"[\s\",;|]*{NUMBER}(?:[\s\",;|]|$)")


class _Columns(NamedTuple):
    time: int = 0
    acceleration: int = 1
    width: int = 2
    delimiter: str = " "

    def cells(self, line: str) -> list[str]:
        return _cells(line) if self.width == 2 else _split(line, self.delimiter)

    def pair(self, line: str) -> list[str]:
        """Those of the time and the acceleration that are numbers."""
        cells = self.cells(line)
        # A number too many may be half of one with a decimal comma. Words too many are a remark.
        if len(cells) > self.width and (self.width == 2 or re.fullmatch(NUMBER, cells[self.width])):
            return []
        found = [cells[i] for i in (self.time, self.acceleration) if i < len(cells)]
        found = found if self.delimiter == "," else [cell.replace(",", ".") for cell in found]
        return [cell for cell in found if re.fullmatch(NUMBER, cell)]

    def starts_at(self, line: str) -> bool:
        """Whether a line under these headings is data, sound or not."""
        # What looked like a header may have been a title over two plain columns.
        if len(_Columns().pair(line)) == 2:
            return len(self.pair(line)) == 2
        cells = _split(line, self.delimiter) if self.delimiter != " " else self.pair(line)
        return bool(_STARTS_WITH_NUMBER.match(line)) or any(re.fullmatch(NUMBER, cell) for cell in cells)


def to_float(text: str) -> float:
    return float(text.lower().replace("d", "e"))


def read_rows(lines: list[str]) -> tuple[str, list[tuple[float, ...]]]:
    """The header, and the number of each line with its time and its acceleration."""
    lines = [unicodedata.normalize("NFKC", line).replace("−", "-") for line in lines]
    start, columns = _layout(lines)
    rows, faults = [], []
    for number, line in enumerate(lines[start:], start + 1):
        if len(pair := columns.pair(line)) == 2:
            rows.append((number, *map(to_float, pair)))
        elif not _is_skipped(line):
            faults.append(number)
    if faults:
        first = f"line {faults[0]} is not a time and an acceleration: {lines[faults[0] - 1][:40]!r}"
        if not rows:
            raise InputError(
                f"{first}, nor is any other. Give two columns of plain numbers, or a header that names the time "
                "and the acceleration"
            )
        raise InputError(first + f", nor are {len(faults) - 1:,} more" * (len(faults) > 1))
    return "\n".join(lines[:start]), rows


def _layout(lines: list[str]) -> tuple[int, _Columns]:
    """The index of the first line of data, sound or not, and its columns."""
    named = None
    for i, line in enumerate(lines):
        if named and not _is_skipped(line) and named.starts_at(line):
            return i, named
        if len(_Columns().pair(line)) == 2:
            break
        named = _named(line) or named
    else:
        i = len(lines)
    # Faulty rows just above the first sound one are not part of the header.
    while i and (_STARTS_WITH_NUMBER.match(lines[i - 1]) or (i == len(lines) and _is_skipped(lines[i - 1]))):
        i -= 1
    return i, _Columns()


def _named(line: str) -> _Columns | None:
    """The columns, if this line names the time and the acceleration."""
    delimiter = next((mark for mark in "\t;|," if mark in line), " ")
    line = line.lstrip("# ")
    # Between spaces, a unit in brackets belongs to the word before it.
    names = _split(re.sub(r"\s+(?=[(\[])", "", line) if delimiter == " " else line, delimiter)
    times = [i for i, name in enumerate(names) if _TIME.fullmatch(name)]
    accelerations = [i for i, name in enumerate(names) if _ACCELERATION.search(name)]
    if len(times) != 1 or not accelerations:
        return None
    if len(accelerations) > 1 and delimiter != " ":
        raise InputError(
            f"has several columns of acceleration ({', '.join(names[i] for i in accelerations)}); keep one"
        )
    # Words between spaces may be a title, such as "Acceleration time history".
    is_title = delimiter == " " and any(name.casefold() in ("history", "series", "record") for name in names)
    if is_title or len(accelerations) > 1:
        return None
    return _Columns(times[0], accelerations[0], len(names), delimiter)


def _is_skipped(line: str) -> bool:
    return not line.strip(' \t,;|"') or _COMMENT.match(line) is not None


def _split(line: str, delimiter: str) -> list[str]:
    if delimiter == " ":
        return line.replace('"', " ").split()
    try:
        cells = next(csv.reader([line.rstrip(delimiter + " ")], delimiter=delimiter, skipinitialspace=True), [])
    except csv.Error:
        return []
    return [cell.strip() for cell in cells]


def _cells(line: str) -> list[str]:
    line = line.replace('"', " ").strip(" \t,;")
    spaced = re.split(r"[\s;|]+", line)
    # Between semicolons, tabs or spaces, a comma is a decimal mark.
    if (
        len(spaced) == 2
        and all(re.fullmatch(NUMBER, cell.replace(",", ".")) for cell in spaced)
        and ", " not in line
    ):
        return [cell.replace(",", ".") for cell in spaced]
    return re.findall(r"[^\s,;|]+", line)
