"""The parts of the report that give results."""

from __future__ import annotations

import itertools
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from ...engine.model.codes import code_of
from ...engine.model.codes.stored import UNCODED
from ...engine.model.finding import ACT, NOTE, Finding, texts
from ...engine.studies.assessment import ADEQUATE, NOT_ANALYSED, RATINGS
from ...engine.studies.stretches import ranked
from ..charts.chainage import Station, chainage_chart
from ..charts.plan import plan_chart
from ..charts.profile import profile_chart
from ..factors import shown_factor
from ..ratings import STRUCTURE
from ..stretch_text import THREAT_TEXTS, stretch_line
from .contents import Contents, Entry, Stretch
from .markup import ROWS_SHOWN, Html, cell, chainage, folded, number, picture, table, tag

_MARKED = 10
_ROADS_CHARTED = 8
_STRETCHES_SHOWN = 40
_LISTED_RUNS = 25
_MEANINGS = {
    "unstable": "factor of safety under 1",
    "marginal": "under the required factor",
    "adequate": "at or over the required factor",
    "not analysed": "no result: may be unsafe",
    STRUCTURE: "not on the ground, and not rated",
}


def summary(contents: Contents) -> Iterator[Html]:
    if contents.shows_remedied:
        yield tag(
            "p",
            "Where a remedy was designed, the rating is of the slope with it built, not as it stands.",
            class_="alert",
        )
    whole_run = {
        item.code: item for entry in contents.entries for item in entry.findings if code_of(item).whole_run
    }
    for finding in whole_run.values():
        yield tag("p", finding.text, class_="alert")
    cards = []
    for rating in (*RATINGS, *{STRUCTURE} & {entry.rating for entry in contents.entries}):
        places = [entry.place for entry in contents.entries if entry.rating == rating]
        length = sum(p.ch_to - p.ch_from for p in places if p.ch_from is not None and p.ch_to is not None)
        detail = _MEANINGS[rating] + (f"; {length:,.0f} m of road" if length else "")
        count = tag("strong", f"{len(places):,}")
        cards.append(tag("div", count, f" {rating}", tag("small", detail), class_=f"card {_style(rating)}"))
    yield tag("div", *cards, class_="cards")
    for stretch in ranked(contents.weak_sides)[:1]:
        yield tag("p", f"The worst is {stretch_line(stretch)}.")


def plan(contents: Contents) -> Iterator[Html]:
    roads: dict[str, list[np.ndarray]] = defaultdict(list)
    sections: dict[str, list[np.ndarray]] = defaultdict(list)
    for entry in itertools.chain(*contents.by_road().values()):
        for lines, line in ((roads, entry.place.stretch), (sections, entry.place.line)):
            if line is not None:
                lines[entry.rating].append(line)
    if not sections:
        return
    worst = [stretch.worst.tag for stretch in ranked(contents.weak_sides)[:_MARKED]]
    drawn = [place.line if place.stretch is None else place.stretch for place in worst]
    marks = [np.full(2, np.nan) if line is None else line.mean(axis=0) for line in drawn]
    yield picture(plan_chart(roads, sections, marks, contents.scale, contents.crs), "Plan of the road, by rating")
    if marks:
        yield tag("p", "Each number marks the worst section of that stretch in the table above.", class_="note")


def under_target(contents: Contents) -> Iterator[Html]:
    rows = []
    for rank, stretch in enumerate(ranked(contents.weak_sides), 1):
        worst, slip = stretch.worst, stretch.worst.leading
        ends = (cell(chainage(end)) for end in stretch.span or (None, None))
        verdict = (_factor(slip.fs, slip.rating), cell(f"{slip.target:g}"), slip.load_case)
        size = (number(stretch.depth, 1), number(stretch.volume or None, 0))
        where = (cell(rank), worst.station.road, worst.side, *ends)
        lowest = _factor(stretch.lowest.fs, stretch.lowest.rating)
        rows.append([*where, THREAT_TEXTS[slip.threat], *verdict, cell(worst.station.section_id), *size, lowest])
    if not rows:
        yield tag("p", "No analysed section is under its target.")
        return
    headings = (
        "Rank",
        "Road",
        "Side",
        "From (m)",
        "To (m)",
        "Threat",
        "Factor",
        "Target",
        "Case",
        "Worst section",
    )
    yield table((*headings, "Depth (m)", "Volume (m³)", "Lowest of any slip"), rows, _STRETCHES_SHOWN)
    for width, angle in contents.roads:
        assumed = (
            f"The road is taken as {width:g} m wide, and debris as reaching it down a line of {angle:g}° or more."
        )
        yield tag("p", assumed, class_="note")


def not_analysed(contents: Contents) -> Iterator[Html]:
    for rating, text, style in (
        (NOT_ANALYSED, "Nothing is known of these, and they may be unsafe.", "alert"),
        (STRUCTURE, "These are structures. Their abutments and portals need a check of their own.", "note"),
    ):
        rows = [
            [*_extent(stretch), "; ".join(list(dict.fromkeys(entry.status for entry in stretch.entries))[:3])]
            for stretch in contents.stretches(rating)
        ]
        if rows:
            yield tag("p", text, class_=style)
            yield table((*_EXTENT, "Reason"), rows, _STRETCHES_SHOWN)


def along_the_road(contents: Contents) -> Iterator[Html]:
    targets = {case.name: case.target for case in contents.load_cases}
    roads = [
        (road, [entry for entry in entries if entry.place.chainage is not None])
        for road, entries in contents.by_road().items()
    ]
    roads = sorted((item for item in roads if item[1]), key=lambda item: min(entry.rank for entry in item[1]))
    for road, entries in roads[:_ROADS_CHARTED]:
        stations = [
            Station(
                entry.place.chainage or 0,
                {name: fs for name, (fs, _) in entry.cases.items()},
                entry.rating,
                entry.place.station.span,
            )
            for entry in entries
        ]
        yield picture(chainage_chart(stations, targets, road or "Road"), f"Factor of safety along {road}")
    if len(roads) > _ROADS_CHARTED:
        yield tag("p", f"These are the {_ROADS_CHARTED} worst of {len(roads):,} roads.", class_="note")


def worst_sections(contents: Contents) -> Iterator[Html]:
    for index, (entry, section, assessment) in enumerate(contents.worst()):
        if not index:
            yield tag("p", "The worst section of each stretch under target, and the next worst.", class_="note")
        yield picture(profile_chart(section, assessment, entry.place.title, entry.findings), entry.place.title)


def warnings(contents: Contents) -> Iterator[Html]:
    by_section = [(entry.place.section_id, entry.findings) for entry in contents.entries]
    yield finding_table(by_section, ACT) or tag("p", "No section has a warning.")
    if notes := finding_table(by_section, NOTE):
        yield folded("Notes, which do not change a rating", notes)


def finding_table(by_section: Iterable[tuple[int, Sequence[Finding]]], level: str) -> Html:
    """One row for each code. Empty if there are none."""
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
    cells = [[number(count, 0), *rest] for count, *rest in rows]
    return (
        table(("Sections", "Code", "Warning" if level == ACT else "Note", "Which"), cells, 100) if rows else Html()
    )


def every_section(contents: Contents) -> Iterator[Html]:
    cases = list(dict.fromkeys(case.name for case in contents.load_cases))
    headings = ("Section", "Road", "Chainage (m)", *cases, "Rating", "Warnings")
    entries = list(itertools.chain(*contents.by_road().values()))
    yield tag(
        "p", "The lowest factor in each load case, rounded down. Those under their target are bold.", class_="note"
    )
    for start in range(0, len(entries), ROWS_SHOWN):
        some = entries[start : start + ROWS_SHOWN]
        part = table(headings, [_row(entry, cases) for entry in some])
        yield (
            part
            if len(entries) <= ROWS_SHOWN
            else folded(f"{some[0].place.title} to {some[-1].place.title}", part)
        )


_EXTENT = ("Road", "From (m)", "To (m)", "Sections")


def _extent(stretch: Stretch) -> list[object]:
    ends = (cell(chainage(end)) for end in stretch.span or (None, None))
    ids = sorted(entry.place.section_id for entry in stretch.entries)
    return [stretch.worst.place.road, *ends, _as_runs(ids)]


def _row(entry: Entry, cases: Sequence[str]) -> list[object]:
    place = entry.place
    factors = (_factor(*entry.cases.get(name, (None, NOT_ANALYSED))) for name in cases)
    where = (cell(place.section_id), place.road, cell(chainage(place.chainage)))
    return [*where, *factors, entry.rating, cell(len(texts(entry.findings, ACT)) or None)]


def _factor(fs: float | None, rating: str) -> Html:
    text = shown_factor(fs) if fs is not None else "level" if rating == ADEQUATE else "none"
    return cell(text, f"number {_style(rating)}")


def _style(rating: str) -> str:
    return rating.replace(" ", "-")


def _as_runs(ids: Sequence[int]) -> str:
    groups = itertools.groupby(enumerate(ids), key=lambda pair: pair[1] - pair[0])
    runs = [[value for _, value in group] for _, group in groups]
    texts = [str(run[0]) if len(run) == 1 else f"{run[0]}–{run[-1]}" for run in runs[:_LISTED_RUNS]]
    more = sum(map(len, runs[_LISTED_RUNS:]))
    return ", ".join(texts) + (f" and {more:,} more" if more else "")
