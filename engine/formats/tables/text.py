"""The one reader of tables in text files: any usual encoding, separated by commas, tabs, spaces and more."""

from __future__ import annotations

import csv
import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from pathlib import Path

from ...model.errors import InputError
from ...model.text_files import read_text_and_encoding
from .table import HEADER_WITHIN, IsHeading, NoHeaderError, Row, Table, find_header, is_comment

MAX_LINES = 2_000_000
DELIMITERS = (",", ";", "\t", "|")
# Cells with two or more spaces between them, and cells that are single words or in quotes.
_SPACED_CELLS = (re.compile(r"\S+(?: \S+)*"), re.compile(r'"[^"]*"|\S+'))


def read_lines(path: Path) -> tuple[list[str], tuple[str, ...]]:
    """The lines, and what was assumed in decoding them."""
    try:
        text, encoding = read_text_and_encoding(path)
    except InputError as error:
        raise InputError(f"{path.name}: {error}") from error
    if max(text.count("\n"), text.count("\r")) > MAX_LINES:
        raise InputError(f"{path.name}: has more than the limit of {MAX_LINES:,} lines; clip it, or thin it")
    notes = (f"{path.name} is not UTF-8, and was read as Western European text.",) if encoding == "cp1252" else ()
    return re.split(r"\r*\n|\r", text), notes


def split_lines(source: str, lines: list[str], delimiter: str, strict: bool = True) -> Iterator[Row]:
    """A space stands for any run of white space."""
    if delimiter == " ":
        return (Row(number, _words(_SPACED_CELLS[1], line)) for number, line in enumerate(lines, 1))
    return _delimited(source, lines, delimiter, strict)


def read_text_table(path: Path, is_heading: IsHeading) -> Table:
    lines, notes = read_lines(path)

    # The right way to split is the one that shows the most known headings.
    def headings(way: str | re.Pattern[str]) -> int:
        head = lines[:HEADER_WITHIN]
        if isinstance(way, str):
            cells = [row.cells for row in _delimited(path.name, head, way, strict=False)]
        else:
            cells = [_words(way, line) for line in head]
        return find_header(cells, is_heading)[1]

    delimiter, spaced = max(DELIMITERS, key=headings), max(_SPACED_CELLS, key=headings)
    # Headings of several words split into more known words than there are columns.
    if headings(_SPACED_CELLS[0]) > 2:
        spaced = _SPACED_CELLS[0]
    if not (headings(delimiter) or headings(spaced)):
        delimiter = _commonest_delimiter(lines)
        rows = split_lines(path.name, lines, delimiter, strict=False)
    elif headings(delimiter) > 1 or headings(delimiter) >= headings(spaced):
        rows = _delimited(path.name, lines, delimiter)
    else:
        rows, delimiter = _spaced(path.name, lines, spaced, is_heading), " "
    try:
        return replace(Table.from_rows(path.name, rows, is_heading), expects_commas=delimiter == ";", notes=notes)
    except NoHeaderError as error:
        error.expects_commas = delimiter == ";"
        raise


def _commonest_delimiter(lines: list[str]) -> str:
    """Commas are tried last, since they may be decimal marks."""
    filled = [line for line in lines[:HEADER_WITHIN] if line.strip()]
    return next((mark for mark in DELIMITERS[::-1] if 2 * sum(mark in line for line in filled) > len(filled)), " ")


def _delimited(source: str, lines: list[str], delimiter: str, strict: bool = True) -> Iterator[Row]:
    reader = csv.reader((f"{line}\n" for line in lines), delimiter=delimiter, skipinitialspace=True)
    number = 1
    try:
        for cells in reader:
            # A quote that is never closed swallows the rows after it, and their layers with them.
            if strict and any(cell.count(delimiter) > 2 and "\n" in cell for cell in cells):
                raise csv.Error("a quote is not closed")
            yield Row(number, cells)
            number = reader.line_num + 1
    except csv.Error as error:
        if strict:
            raise InputError(f"{source}, row {number}: {error}") from error


def _words(pattern: re.Pattern[str], line: str) -> list[str]:
    return [word.strip('"') for word in pattern.findall(line)]


def _spaced(source: str, lines: list[str], pattern: re.Pattern[str], is_heading: IsHeading) -> Iterator[Row]:
    """Spaces cannot show an empty cell, so a short row is placed by what stands above its cells."""
    first, _ = find_header([_words(pattern, line) for line in lines[:HEADER_WITHIN]], is_heading)
    columns = [match.span() for match in pattern.finditer(lines[first])]
    for number, line in islice(enumerate(lines, 1), first, None):
        cells = _words(pattern, line)
        if not line.strip(" -=+") or is_comment(line.lstrip()):
            continue
        if len(cells) < len(columns):
            cells = _singly_spaced(line, lines[first], len(columns)) or _aligned(pattern, line, columns)
        if not cells:
            raise InputError(f"{source}, row {number}: has too few cells; write - in a cell that is empty")
        yield Row(number, cells)


def _singly_spaced(line: str, header: str, count: int) -> list[str]:
    """A program that separates cells by one space leaves two around an empty cell."""
    cells = next(csv.reader([line], delimiter=" "))
    return cells if "  " not in header and len(cells) == count else []


def _aligned(pattern: re.Pattern[str], line: str, columns: list[tuple[int, int]]) -> list[str]:
    cells = [""] * len(columns)
    for match in pattern.finditer(line):
        under = [i for i, (start, end) in enumerate(columns) if match.start() == start or match.end() == end]
        if len(under) != 1 or cells[under[0]]:
            return []
        cells[under[0]] = match.group().strip('"')
    return cells
