"""The parts of the report that list the results of every section."""

from __future__ import annotations

import itertools
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from ...engine.model.codes import code_of
from ...engine.model.codes.stored import UNCODED
from ...engine.model.finding import ACT, LEVELS, Finding, has_warning, texts
from ...engine.studies.assessment import ADEQUATE, MARGINAL, NOT_ANALYSED, UNSTABLE
from ..charts.chainage import Station, chainage_chart
from ..ratings import STRUCTURE
from .blocks import ALERT, NOTE, Block, Cell, Picture, Text, cell, chainage, factor, number, table
from .contents import Contents, Entry, Place, Row

PLACE = ("Section", "Road", "Chainage (m)")
_ROADS_CHARTED = 8
_LISTED_RUNS = 25
_MOST_SECTIONS, _MOST_STATIONS = 2500, 600
_WORST_FIRST = (UNSTABLE, NOT_ANALYSED, MARGINAL, ADEQUATE, STRUCTURE)


def place_cells(place: Place) -> list[object]:
    return [cell(place.section_id), place.road, cell(chainage(place.chainage))]


def not_analysed(contents: Contents) -> Iterator[Block]:
    for rating, text, style in (
        (NOT_ANALYSED, "Nothing is known of these, and they may be unsafe.", ALERT),
        (STRUCTURE, "These are structures. Their abutments and portals need a check of their own.", NOTE),
    ):
        if rows := list(map(_run_row, contents.runs_rated(rating))):
            yield Text(text, style)
            yield from table(("Road", "From (m)", "To (m)", "Which sections", "Reason"), rows)


def _run_row(entries: Sequence[Entry]) -> list[object]:
    first, last = entries[0].place.station.span, entries[-1].place.station.span
    ends = (first[0], last[1]) if first and last else (None, None)
    ids = _as_runs(sorted(entry.place.section_id for entry in entries))
    reasons = "; ".join(list(dict.fromkeys(entry.status for entry in entries))[:3])
    return [entries[0].place.road, *(cell(chainage(end)) for end in ends), ids, reasons]


def along_the_road(contents: Contents) -> Iterator[Block]:
    # Where sections differ in their targets, the chart shows the highest.
    targets = {case.name: case.target for case in contents.load_cases}
    targets |= {case.name: case.target for case in sorted(contents.load_cases, key=lambda case: case.target)}
    roads = [
        (road, [entry for entry in entries if entry.place.chainage is not None])
        for road, entries in contents.by_road.items()
    ]
    roads = sorted((item for item in roads if item[1]), key=lambda item: min(entry.rank for entry in item[1]))
    for road, entries in roads[:_ROADS_CHARTED]:
        size = -(-len(entries) // _MOST_STATIONS)
        stations = [_worst_of(entries[start : start + size]) for start in range(0, len(entries), size)]
        yield Picture(chainage_chart(stations, targets, road or "Road"), f"Factor of safety along {road}")
        if size > 1:
            yield Text(f"Each point is the worst of {size:,} sections in a row.", NOTE)
    if len(roads) > _ROADS_CHARTED:
        yield Text(f"These are the {_ROADS_CHARTED} worst of {len(roads):,} roads.", NOTE)


def _worst_of(entries: Sequence[Entry]) -> Station:
    factors: dict[str, float | None] = {}
    for name, (fs, _) in itertools.chain(*(entry.cases.items() for entry in entries)):
        factors[name] = min(filter(None, (fs, factors.get(name))), default=None)
    worst = min(entries, key=lambda entry: (_WORST_FIRST.index(entry.rating), entry.rank))
    first, last = entries[0].place.station.span, entries[-1].place.station.span
    return Station(worst.place.chainage or 0, factors, worst.rating, first and last and (first[0], last[1]))


def warnings(contents: Contents) -> Iterator[Block]:
    if not any(has_warning(entry.findings) for entry in contents.entries):
        yield Text("No section has a warning.")
    yield from finding_tables([(entry.place.section_id, entry.findings) for entry in contents.entries])


def finding_tables(by_section: Sequence[tuple[int, Sequence[Finding]]]) -> Iterator[Block]:
    for level in LEVELS:
        said = "Warning" if level == ACT else "Note, which calls for no action"
        yield from table(("Sections", "Code", said, "Which"), _finding_rows(by_section, level))


def _finding_rows(by_section: Iterable[tuple[int, Sequence[Finding]]], level: str) -> list[list[object]]:
    """One for each code."""
    kinds: dict[tuple[str, str], dict[Finding, list[int]]] = defaultdict(lambda: defaultdict(list))
    for section_id, found in by_section:
        for item in found:
            if item.level == level:
                kinds[item.code, item.text * (code_of(item) is UNCODED)][item].append(section_id)
    rows = []
    for (name, _), alike in kinds.items():
        ids, first = sorted(set(itertools.chain(*alike.values()))), next(iter(alike))
        text = first.text if len(alike) == 1 else f"{code_of(first).meaning} {code_of(first).advice}".strip()
        rows.append((len(ids), name, text, _as_runs(ids)))
    rows.sort(key=lambda row: (-row[0], row[1]))
    return [[number(count, 0), *rest] for count, *rest in rows]


def every_section(contents: Contents) -> Iterator[Block]:
    cases = list(dict.fromkeys(case.name for case in contents.load_cases))
    entries = list(itertools.chain(*contents.by_road.values()))
    yield Text("The lowest factor in each load case, rounded down. Those under their target are bold.", NOTE)
    if len(entries) > _MOST_SECTIONS:
        yield Text(
            f"Only the {_MOST_SECTIONS:,} worst of {len(entries):,} sections are listed here. The Sections layer "
            "has them all, and can be exported to a spreadsheet.",
            ALERT,
        )
        worst = set(map(id, sorted(entries, key=lambda entry: entry.rank)[:_MOST_SECTIONS]))
        entries = [entry for entry in entries if id(entry) in worst]
    rows = [_row(entry, cases) for entry in entries]
    yield from table((*PLACE, *cases, "Rating", "Warnings"), rows, shown=200, most=_MOST_SECTIONS)


def _row(entry: Entry, cases: Sequence[str]) -> list[object]:
    factors = (_factor(*entry.cases.get(name, (None, NOT_ANALYSED))) for name in cases)
    return [*place_cells(entry.place), *factors, entry.rating, cell(len(texts(entry.findings, ACT)) or None)]


def _factor(fs: float | None, rating: str) -> Cell:
    return factor(fs, rating) if fs is not None else cell("level" if rating == ADEQUATE else "none", rating)


def _as_runs(ids: Sequence[int]) -> str:
    groups = itertools.groupby(enumerate(ids), key=lambda pair: pair[1] - pair[0])
    runs = [[value for _, value in group] for _, group in groups]
    texts = [str(run[0]) if len(run) == 1 else f"{run[0]}–{run[-1]}" for run in runs[:_LISTED_RUNS]]
    more = sum(map(len, runs[_LISTED_RUNS:]))
    return ", ".join(texts) + (f" and {more:,} more" if more else "")


def unstudied(contents: Contents, rows: Sequence[Row], key: str) -> str:
    """So that the worst of a few sections is not read as the road's. Blank if every slope has a figure `key`."""
    known = {(place.road, place.section_id) for place, fields in rows if isinstance(fields.get(key), float)}
    slopes = [entry.place for entry in contents.entries if entry.fs]
    if missed := sum((place.road, place.section_id) not in known for place in slopes):
        return f"This leaves out {missed:,} of the {len(slopes):,} sections with a slope, which may be worse."
    return ""
