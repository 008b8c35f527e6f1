"""Lists of survey points, such as PNEZD, PENZ and XYZ, with or without a header."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import chain, islice, takewhile
from pathlib import Path

import numpy as np

from ...model.errors import InputError
from ...model.limits import COORDINATE
from ..tables.columns import Column, Layout, find_columns, is_headed_x, is_unit_row
from ..tables.numbers import NumberReader, is_blank
from ..tables.table import Row, Table, clean_cell, find_header, is_comment
from ..tables.text import DELIMITERS, read_lines, split_lines
from ..tables.units import unit_factor
from .survey import MAX_POINTS, TOO_MANY, Survey

# P is the point's name, N the northing, E the easting, Z the height and D a description, which may be missing.
ORDERS = ("PNEZD", "PENZD", "NEZD", "ENZD")
_KEYS = {"P": "point", "N": "northing", "E": "easting", "Z": "elevation", "D": "code"}
_AXES = ("easting", "northing", "elevation")
_LAYOUT = Layout(
    texts=("point", "code"),
    quantities=dict.fromkeys(_AXES, COORDINATE),
    aliases={
        "point": "p, pt, point id, point no, point number, point name, pt no, pt id",
        "code": "d, desc, feature code, point code, raw description",
        "easting": "e, x, east, eastings, x coordinate",
        "northing": "n, y, north, northings, y coordinate",
        "elevation": "z, h, elev, height, level, rl, reduced level, altitude, z coordinate",
        "longitude": "lon, long",
        "latitude": "lat",
    },
    stand_ins={"longitude": "easting", "latitude": "northing"},
    fallbacks={"name": "point", "id": "point", "no": "point", "description": "code"},
)
_NUMBER = re.compile(
    r"'?[+−-]?(?:[0-9]{1,3}(?: [0-9]{3})+(?:[.,][0-9]+)?|[0-9][0-9.,]*[0-9]|\.?[0-9]+)\.?(?:[eE][+-]?[0-9]+)?"
)
# The layout is judged by this many rows.
_SAMPLE = 500


def read_point_file(path: Path, order: str | None = None) -> Survey:
    lines, notes = read_lines(path)
    if lines[0].lower().startswith("ncols"):
        raise InputError(f"{path.name}: is a grid of heights. It needs no import: give it as the DEM")

    def point_rows(delimiter: str) -> int:
        return sum(map(_holds_point, split_lines(path.name, lines[:_SAMPLE], delimiter, strict=False)))

    # The comma comes late, as it may be the decimal mark.
    delimiter = max((*DELIMITERS[::-1], " "), key=point_rows)
    # "1 120,125 340,250 66,914" splits both ways, but only spaces leave no space in any number.
    if delimiter == "," and point_rows(" ") == point_rows(",") and "." not in lines[len(lines[:_SAMPLE]) // 2]:
        delimiter = " "
    if delimiter == " ":
        lines = [re.sub(r"\s+(?=[(\[])", "", line) for line in lines[:_SAMPLE]] + lines[_SAMPLE:]
    rows = split_lines(path.name, lines, delimiter)
    if delimiter == " ":
        rows = chain(_with_whole_headings(path.name, list(islice(rows, _SAMPLE)), lines, order), rows)
    survey = read_point_rows(path.name, rows, order)
    return replace(survey, warnings=notes + survey.warnings)


def read_point_rows(source: str, rows: Iterable[Row], order: str | None = None) -> Survey:
    """An order, from ORDERS, holds over any header."""
    cleaned = (Row(number, tuple(map(clean_cell, cells))) for number, cells in rows)
    filled: Iterator[Row] = (row for row in cleaned if any(row.cells))
    head = list(islice(filled, _SAMPLE))
    sample = [row for row in head if _holds_point(row) and not is_comment(row.cells[0])]
    if not sample:
        raise InputError(f"{source}: no row has three numbers for an easting, a northing and a height")
    named, header_end = _named_columns(source, head[: head.index(sample[0])], is_needed=order is None)
    header = head[max(header_end - 1, 0)].cells if named else ()
    columns = named
    if order or not named:
        letters = order or _plain_order(source, sample)
        units = {column.position: column.factor for column in named.values()}
        columns = {_KEYS[letter]: Column(i, units.get(i)) for i, letter in enumerate(letters)}
    if columns["easting"].factor != columns["northing"].factor:
        raise InputError(f"{source}: the easting and the northing are not in the same unit")
    survey = _points(source, chain(head[header_end:], filled), columns, sample, len(header))
    is_x = "easting" in named and is_headed_x(header, named["easting"])
    stated = ("elevation",) if is_x else _AXES
    if any(key in named and named[key].position != columns[key].position for key in stated):
        note = f"{source} was read as {order}, as chosen, though its header says otherwise."
        survey = replace(survey, warnings=(*survey.warnings, note))
    return replace(survey, is_order_known=bool(order or named), is_easting_x=is_x and not order)


def _holds_point(row: Row) -> bool:
    return sum(bool(_NUMBER.fullmatch(clean_cell(cell))) for cell in row.cells) >= 3


def _with_whole_headings(source: str, head: list[Row], lines: list[str], order: str | None) -> list[Row]:
    """Spaces part the words of a heading such as Point ID too, which would shift every column after it."""
    first = next((i for i, row in enumerate(head) if _holds_point(row)), 0)
    knows = _LAYOUT.vocabulary.knows
    index, known = find_header([row.cells for row in head[:first]], knows)
    if known < 2:
        return head
    number, words = head[index]
    headings = re.split(r"\s{2,}|\t", lines[number - 1].strip())
    if sum(map(knows, headings)) < 3:
        headings = []
        for word in words:
            if headings and _LAYOUT.vocabulary.is_one_name(f"{headings[-1]} {word}"):
                word = f"{headings.pop()} {word}"
            headings.append(word)
        leading = [
            text for text in takewhile(lambda text: not _is_axis(text), headings) if text not in ("#", "//")
        ]
        if len(leading) > 1 and len(headings) > max(len(row.cells) for row in head[first:]) and not order:
            raise InputError(
                f"{source}, row {number}: has more headings than the rows have cells. Write each heading as one "
                "word, or choose the order of columns (COLUMNS)"
            )
    return [*head[:index], Row(number, headings), *head[index + 1 :]]


def _is_axis(text: str) -> bool:
    heading = _LAYOUT.vocabulary.match(text)
    return heading is not None and heading.key in (*_AXES, *_LAYOUT.stand_ins)


def _named_columns(source: str, above: list[Row], is_needed: bool) -> tuple[dict[str, Column], int]:
    """The columns of any header among the rows above the first point, and how many rows it takes up."""
    cells = [row.cells[row.cells[0] in ("#", "//") and len(row.cells) == 4 :] for row in above]
    index, known = find_header(cells, _LAYOUT.vocabulary.knows)
    if known < 2:
        return {}, 0
    header = tuple(cells[index])
    units = [row for row in above[index + 1 : index + 2] if is_unit_row(row) and len(row.cells) == len(header)]
    columns = find_columns(Table(source, header, tuple(units)), _LAYOUT)[0]
    for key in _AXES:
        if key not in columns and is_needed:
            raise InputError(
                f"{source}: has no column for the {key}, among: {', '.join(header)}. "
                "Rename it, or choose the order of columns (COLUMNS)"
            )
    return columns, index + 1 + len(units)


def _plain_order(source: str, sample: list[Row]) -> str:
    """With the easting first. The first column names the points if it is text, or whole numbers that differ."""
    if all(len(row.cells) >= 6 and all(map(str.isdigit, row.cells[1:6])) for row in sample):
        raise InputError(f"{source}: commas seem to be both its separator and its decimal mark; save it again")
    firsts = [row.cells[0] for row in sample]
    is_text = sum(not _NUMBER.fullmatch(cell) for cell in firsts) > len(firsts) / 2
    is_counted = (
        not any(re.search(r"[0-9][.,][0-9]", cell) for cell in firsts) and len(set(firsts)) > len(firsts) / 2
    )
    has_four = (
        sum(len(row.cells) > 3 and bool(_NUMBER.fullmatch(row.cells[3])) for row in sample) > len(sample) / 2
    )
    return "PENZD" if is_text or (is_counted and has_four) else "ENZD"


def _points(source: str, rows: Iterable[Row], columns: dict[str, Column], sample: list[Row], width: int) -> Survey:
    positions = [columns[key].position for key in _AXES]
    numbers = NumberReader(_cell(row, i) for row in sample for i in positions)
    points, names, descriptions = [], [], []
    skipped: dict[str, list[int]] = {"with no point": [], "with no height": []}
    for row in rows:
        cells = [_cell(row, i) for i in positions]
        is_title = not width and row.number < sample[0].number
        if is_title or is_comment(row.cells[0]) or not any(_NUMBER.match(cell) for cell in cells):
            skipped["with no point"].append(row.number)
        elif is_blank(cells[2]):
            skipped["with no height"].append(row.number)
        else:
            if width and any(row.cells[width:]) and columns.get("code", (0,))[0] != width - 1:
                raise InputError(f"{source}, row {row.number}: has more cells than the header has columns")
            points.append([_coordinate(source, row, key, columns[key], numbers) for key in _AXES])
            names.append(_cell(row, columns["point"].position) if "point" in columns else "")
            descriptions.append(_description(row, columns, width))
            if len(points) > MAX_POINTS:
                raise InputError(f"{source}: {TOO_MANY}")
    if not points:
        raise InputError(
            f"{source}: no point has a height in column {positions[2] + 1}; check the order of columns"
        )
    warnings = tuple(
        f"{source}: rows {why} were left out: {len(found):,}, such as row {found[0]}."
        for why, found in skipped.items()
        if found
    )
    plan_unit, height_unit = columns["easting"].factor, columns["elevation"].factor
    return Survey(np.array(points), names, descriptions, plan_unit, height_unit, warnings=warnings)


def _cell(row: Row, position: int) -> str:
    return row.cells[position] if position < len(row.cells) else ""


def _description(row: Row, columns: dict[str, Column], width: int) -> str:
    """In the last column, it may run over several cells."""
    if "code" not in columns:
        return ""
    start = columns["code"].position
    return " ".join(filter(None, row.cells[start : start + 1 if start < width - 1 else None]))


def _coordinate(source: str, row: Row, key: str, column: Column, numbers: NumberReader) -> float:
    cell = _cell(row, column.position)
    try:
        value, unit = numbers.read(cell)
        if unit and (column.factor is None or unit_factor(unit, "m") != column.factor):
            raise InputError(f"{cell[:40]!r} is not a plain number; a unit belongs in the heading")
        if fault := COORDINATE.fault(value):
            raise InputError(fault)
    except InputError as error:
        raise InputError(f"{source}, row {row.number}, column {column.position + 1} ({key}): {error}") from error
    return value
