"""Calculation sheets: all that a checker needs to repeat the factor of each of the worst slips."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from ...engine.methods.equilibrium.side_water import crack_level
from ...engine.methods.registry import METHODS
from ...engine.methods.slice_table import slice_table
from ...engine.model.codes.edits import EDITED
from ...engine.model.errors import InputError
from ...engine.model.finding import ACT
from ...engine.model.geometry import Geometry
from ...engine.model.result import Slip
from ...engine.model.section import Point, Section
from ...engine.studies.assessment import Assessment, CaseResult
from ...engine.studies.stretches import leading_slips
from ..charts.profile import profile_chart
from ..factors import shown_factor
from ..stretch_text import THREAT_TEXTS
from .basis import describe_case, describe_method
from .blocks import ALERT, NOTE, Block, Heading, Picture, Text, cell, table
from .contents import Contents, Entry, Line, line_of
from .section_data import points_table, section_data

_LEAST, _MOST = 3, 12
# In metres: how much ground is listed beyond each end of a slip, and how far a slip may be from its circle.
_BEYOND, _OFF_CIRCLE = 3.0, 0.005
# Each column of the slice table, with its heading and its decimals.
_SLICE_COLUMNS = {
    "slice": ("Slice", 0),
    "x": ("x (m)", 2),
    "z": ("z (m)", 2),
    "width": ("b (m)", 3),
    "base_angle": ("α (°)", 2),
    "weight": ("W", 2),
    "vertical": ("V", 2),
    "horizontal": ("H", 2),
    "moment": ("M", 2),
    "pore_pressure": ("u (kPa)", 2),
    "cohesion": ("c (kPa)", 2),
    "friction_angle": ("φ (°)", 2),
    "m_alpha": ("mα", 3),
    "normal": ("N′", 2),
    "strength": ("S", 2),
    "thrust": ("E", 1),
    "side_shear": ("X", 1),
}
_SLICE_KEY = (
    "Slices run from the toe, and forces are in kN per metre of road. x and z are the middle of the base, b the "
    "width and α the base's angle. W is the weight; V and H are all the known forces, down and toward the toe, "
    "and M their moment about the base's middle, in kN m. N′ is the effective normal force, and S = c b sec α + "
    "N′ tan φ. E and X are the normal and shear forces on the side toward the head."
)


def sheets(contents: Contents) -> Iterator[Block]:
    if not (chosen := _chosen(contents)):
        return
    yield Text(
        f"One for the worst section of each of the first {_MOST} stretches, and for the lowest sections. "
        "Offsets are from the centreline, and negative on the left. Points run along each row. For "
        "a sheet of any other section, select it and write a report of the selected features.",
        NOTE,
    )
    for offset, (entry, ranks) in chosen.items():
        lines, assessment = contents.solved(offset)
        yield Heading(entry.place.title, starts_page=True)
        yield Picture(profile_chart(lines[0].section, assessment, "", entry.findings), entry.place.title)
        yield from (Text(item.text) for item in entry.findings if item.code == EDITED.name)
        slips = [(ranks[side], item) for side, _, item in leading_slips(assessment) if side in ranks]
        if (governing := assessment.governing) and governing not in (item for _, item in slips):
            slips.append((0, governing))
        for rank, item in sorted(slips, key=lambda pair: pair[0] or np.inf):
            yield Heading(f"Section {entry.place.section_id}, {item.result.side}: " + _role(rank))
            line = line_of(item, assessment, lines)
            yield from _slip_sheet(item, line, lines[0], assessment, contents.has_slice_tables)


def _chosen(contents: Contents) -> dict[int, tuple[Entry, dict[str, int]]]:
    """By place in the scratch file: each section, with the rank of the stretch that it leads on each side."""
    entries: dict[int | None, Entry] = {}
    ranks: dict[int | None, dict[str, int]] = defaultdict(dict)
    for rank, stretch in enumerate(contents.stretches[:_MOST], 1):
        entry = stretch.worst.tag.entry
        entries[entry.offset], ranks[entry.offset][stretch.worst.side] = entry, rank
    wanted = len(contents.entries) if len(contents.entries) <= _MOST and contents.is_selection else _LEAST
    lowest = sorted(contents.entries, key=lambda entry: (entry.rank, entry.place.section_id))
    for entry in lowest:
        if len(entries) < wanted or entry is lowest[0]:
            entries.setdefault(entry.offset, entry)
    return {offset: (entry, ranks[offset]) for offset, entry in entries.items() if offset is not None}


def _role(rank: int) -> str:
    return f"the slip that ranks stretch {rank}" if rank else "the slip that rates the section"


def _slip_sheet(
    item: CaseResult, line: Line | None, own: Line, assessment: Assessment, has_slices: bool
) -> Iterator[Block]:
    result, slip = item.result, item.result.slip
    if line is None or slip is None:
        yield Text(
            f"Its factor is {shown_factor(result.fs or 0)}, and the layer does not hold its geometry.", ALERT
        )
        return
    if line is not own:
        alone = replace(assessment, results=(item,), nearer=(), other_line=(), doubts=())
        yield Picture(profile_chart(line.section, alone, ""), "The line at another angle")
    section = item.load_case.apply(line.section)
    yield from table((), [*_verdict(item), *_place(line), *_surface(slip, section), *_findings(item)])
    if slip.circle is None:
        yield from points_table("Slip, from the toe", _corners(slip.points[: -1 if slip.crack_depth else None]))
    for number, side in enumerate(slip.sides, 1):
        yield from points_table(f"Side {number} between wedges", side)
    low, high = sorted((slip.x_toe, slip.x_crest))
    is_local = METHODS[result.solved_by or result.method].is_of_slices and not section.water.needs_solving
    span = (low - _BEYOND, high + _BEYOND) if is_local else (-np.inf, np.inf)
    yield from section_data(section.without_variable_loads() if result.unloaded else section, span)
    if has_slices:
        yield from _slices(section, item)


def _verdict(item: CaseResult) -> Iterator[tuple[str, str]]:
    result, case = item.result, item.load_case
    yield (
        "Factor of safety",
        f"{shown_factor(result.fs or 0, 3)} against a required {case.target:g}: {item.rating}",
    )
    if result.threat:
        yield "Threat", THREAT_TEXTS[result.threat].capitalize()
    unloaded = " Here it does not, and is left off." * result.unloaded
    yield "Load case", f"{case.name}. {describe_case(case)}.{unloaded}"
    name = result.solved_by or result.method
    extras = (("λ", result.extras.get("lambda")), ("correction", result.extras.get("correction")))
    figures = "".join(f", {key} {x:.3f}" for key, x in extras if x)
    instead = f". It stands in for {result.method} on this slip" * (name != result.method)
    yield "Method", f"{describe_method(name)} ({name}){figures}{instead}"


def _findings(item: CaseResult) -> Iterator[tuple[str, str]]:
    return (("Warning" if found.level == ACT else "Note", found.text) for found in item.result.findings)


def _place(line: Line) -> Iterator[tuple[str, str]]:
    decimals = 2 if np.ptp(line.ends, axis=0).max() > 0.1 else 7
    ends = " to ".join(f"({x:.{decimals}f}, {y:.{decimals}f})" for x, y in line.ends)
    turned = f", turned {line.skew:.0f}° from square to the road" * bool(line.skew)
    yield "Line on the map", f"{ends}, from offset {line.section.ground[0][0]:g} m{turned}"


def _surface(slip: Slip, section: Section) -> Iterator[tuple[str, str]]:
    if slip.circle:
        x, z, radius = slip.circle
        arc = np.array(slip.points[: -1 if slip.crack_depth else None])
        is_cut = np.abs(np.hypot(*(arc - (x, z)).T) - radius).max() > _OFF_CIRCLE
        along = ". It follows the top of the bedrock where it would cut that" * bool(is_cut)
        yield "Circle", f"Centre at {_point((x, z))}; radius {radius:.3f} m{along}"
    yield "Ends", f"Toe at {_point(slip.points[0])}; head at {_point(slip.points[-1])}"
    if slip.crack_depth:
        geometry = Geometry(section)
        (x, foot), (_, top) = np.array(slip.points[-2:]) - geometry.origin
        water = np.clip(crack_level(geometry, x, foot, top) - foot, 0, slip.crack_depth)
        yield "Tension crack", f"{slip.crack_depth:.3f} m deep at the head, with {water:.3f} m of water in it"
    yield "Size", f"{slip.depth:.1f} m deep, {slip.area:,.1f} m² in section"


def _corners(points: Sequence[Point]) -> list[Point]:
    """Without the points that only part one slice from the next."""
    steps = np.diff(points, axis=0)
    turns = np.abs(np.diff(np.arctan2(steps[:, 1], np.abs(steps[:, 0]))))
    return [point for point, turn in zip(points, (1, *turns, 1)) if turn > 1e-6]


def _point(point: Sequence[float]) -> str:
    return f"offset {point[0]:.3f} m, level {point[1]:.3f} m"


def _slices(section: Section, item: CaseResult) -> Iterator[Block]:
    try:
        slices = slice_table(section, item.result)
    except InputError as error:
        yield Text(f"There is no slice table: {error}.", NOTE)
        return
    rows = [
        [
            cell(None if row[key] is None else _fixed(row[key], decimals))
            for key, (_, decimals) in _SLICE_COLUMNS.items()
        ]
        for row in slices
    ]
    yield from table([heading for heading, _ in _SLICE_COLUMNS.values()], rows, "Slices", shown=len(rows))
    yield Text(_SLICE_KEY, NOTE)


def _fixed(value: float | None, decimals: int) -> str:
    # Adding zero takes the sign from a negative zero.
    return f"{round(value or 0, decimals) + 0.0:.{decimals}f}"
