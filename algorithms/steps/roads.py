"""A road layer as named routes, each with one continuous chainage."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...engine.formats.tables.units import FOOT, US_FOOT
from ...engine.model.codes.site import ON_STRUCTURE
from ...engine.model.errors import InputError
from ...engine.site.road.alignment import Alignment
from ...engine.site.road.frames import Frame, distances_along
from ...engine.site.road.measures import has_measures, measure_unit, measured_routes, measured_spans
from ...engine.site.road.structures import (
    GAP,
    STATUSES,
    WIDEST_GAP,
    WIDEST_NAMED_GAP,
    Span,
    gap_pieces,
    kind_at,
    spans_of,
)
from ..framework.crs import NO_CRS, Crs
from ..framework.run import Run, require
from ..reading.records import Record
from ..reading.road_pieces import Piece, PieceReader
from .stream import LineInput

# A shorter line, in metres, is a slip of the mouse and has no direction to be square to.
MIN_LENGTH = 0.1
_MEASURE_UNITS = {"metres": 1.0, "kilometres": 1000.0, "feet": FOOT, "miles": 5280 * FOOT}
_SHOWN = 10


@dataclass(frozen=True, eq=False)
class Route:
    name: str
    # In the frame's metres, counted from the route's start.
    alignment: Alignment
    frame: Frame
    start_chainage: float
    # The parts that are not on the ground.
    spans: Sequence[Span]
    # In metres, where M values give the chainage.
    measure_unit: float | None = None

    def require_unit(self, whose: str, has_bare_chainages: bool) -> None:
        is_metric = self.measure_unit in (None, _MEASURE_UNITS["metres"], _MEASURE_UNITS["kilometres"])
        if has_bare_chainages and not is_metric:
            raise InputError(
                f"The road's M values are in feet or miles, but the {whose} chainages have no unit. Put "
                "it in their headings or cells, such as from_chainage (ft) or 250 m."
            )

    def chainage(self, distance: float) -> float:
        """At a distance from its start."""
        return round(self.start_chainage + distance, 3)

    def distance(self, chainage: float) -> float:
        """From its start."""
        return chainage - self.start_chainage

    def marked(self, record: Record, distance: float) -> Record:
        """A section there, with no rating to come if the road is not on the ground."""
        if (kind := kind_at(self.spans, distance)) is None:
            return record
        return record.refused(STATUSES[kind]).with_findings(ON_STRUCTURE(place=STATUSES[kind]))


class Roads(LineInput):
    PARAMETER_NAMES: tuple[str, ...] = ("ROAD_FIELD", "CHAINAGE", "START_CHAINAGE", "STRUCTURES")

    def __init__(self, run: Run, ground_crs: Crs = NO_CRS) -> None:
        require("scipy", "to follow a road")
        super().__init__(run, "ROAD", ground_crs)
        structures = None if run.value("STRUCTURES") is None else str(run.value("STRUCTURES"))
        name_field, title = run.field("ROAD_FIELD", "ROAD"), run.specs["STRUCTURES"].title
        self._reader = PieceReader(self._source.fields(), name_field, structures, title)
        self._start = run.number("START_CHAINAGE")
        self._is_measured = run.choices("CHAINAGE") == ["measures"]
        if self._start and self._is_measured:
            run.warn(f"{run.specs['START_CHAINAGE'].title} has no effect, because the M values give the chainage.")

    def routes(self) -> list[Route]:
        """Longest first, or else by name and chainage where that is measured."""
        try:
            found = sorted(self._joined(), key=lambda route: (-round(route.alignment.length, 3), route.name))
        except InputError as error:
            raise InputError(f"{self._title}: {error}.") from error
        if self._is_measured:
            found.sort(key=lambda route: (route.name, route.start_chainage))
        routes = list(_named(found))
        length = sum(route.alignment.length for route in routes)
        self._run.info(f"The road is {length:,.1f} m long, in {len(routes)} route{'s' * (len(routes) > 1)}.")
        if self._start and len(routes) > 1 and not self._is_measured:
            self._run.warn(
                f"Every route starts at chainage {self._start:.10g} m. Select one if that is not meant."
            )
        spans = [(route, span) for route in routes for span in route.spans]
        for route, (start, end, kind) in spans[:_SHOWN]:
            extent = f"from chainage {route.chainage(start):.1f} to {route.chainage(end):.1f} m"
            taken = "is taken as straight, and " * (kind == GAP)
            self._run.info(f"{route.name} is {STATUSES[kind]} {extent}, which {taken}is not rated.")
        if len(spans) > _SHOWN:
            self._run.info(f"Other structures and gaps: {len(spans) - _SHOWN:,}.")
        return routes

    def _joined(self) -> list[Route]:
        features = [self._reader.pieces(feature) for feature in self._features()]
        if not any(features):
            raise InputError("no feature has a line")
        # Rough metres are enough to join pieces. Each route is then measured in a frame of its own.
        scale = self.map.metres_per_unit(
            np.concatenate([piece.points[:, :2] for own in features for piece in own])
        )
        by_name: dict[str, list[Piece]] = defaultdict(list)
        skipped = 0
        for pieces in features:
            rough = [np.column_stack([piece.points[:, :2] * scale, piece.points[:, 2:]]) for piece in pieces]
            skipped += all(_is_tiny(points) for points in rough)
            for piece, points in zip(pieces, rough):
                by_name[piece.name].append(piece._replace(points=points))
        if skipped:
            self._run.warn(
                f"Road features with no line, or one under {MIN_LENGTH:g} m long, were skipped: {skipped}."
            )
        unit = self._measure_unit([piece.points for own in by_name.values() for piece in own])
        routes = [route for name, own in by_name.items() for route in self._routes_of(name, own, scale, unit)]
        if not routes:
            raise InputError(
                f"no line is over {MIN_LENGTH:g} m long; if it is in degrees, set its coordinate system"
            )
        return routes

    def _measure_unit(self, lines: list[np.ndarray]) -> float | None:
        """None where the chainage is the length."""
        lines = [line for line in lines if not _is_tiny(line)]
        measured = sum(map(has_measures, lines))
        if not self._is_measured or not lines:
            if measured:
                self._run.warn("The road's M values are not used. To take the chainage from them, set CHAINAGE.")
            return None
        if measured < len(lines):
            raise InputError(
                f"{len(lines) - measured:,} of its {len(lines):,} lines have no M values. Leave those out, "
                "or take the chainage from the length (CHAINAGE)"
            )
        name = measure_unit(lines, _MEASURE_UNITS)
        self._run.info(f"The M values are taken as {name}, to fit the lengths. Chainages are in metres.")
        return (
            US_FOOT
            if name == "feet" and abs((self.map.crs.plan_unit or 0) - US_FOOT) < 1e-9
            else _MEASURE_UNITS[name]
        )

    def _routes_of(self, name: str, pieces: list[Piece], scale: np.ndarray, unit: float | None) -> Iterator[Route]:
        if unit:
            return self._measured_routes(name, pieces, scale, unit)
        return self._routes_by_length(name, pieces, scale)

    def _measured_routes(self, name: str, pieces: list[Piece], scale: np.ndarray, unit: float) -> Iterator[Route]:
        known = [(piece.points * (1, 1, unit), piece.structure) for piece in pieces if has_measures(piece.points)]
        lines = [line for line in measured_routes([points for points, _ in known]) if not _is_tiny(line)]
        for line, spans in zip(lines, measured_spans(lines, [(points, kind) for points, kind in known if kind])):
            self._run.stop_if_cancelled()
            plan, start = line[:, :2] / scale, float(line[0, 2])
            frame = self.map.frame_for(plan)
            yield Route(name, Alignment(frame.to_ground(plan), line[:, 2] - start), frame, start, spans, unit)

    def _routes_by_length(self, name: str, pieces: list[Piece], scale: np.ndarray) -> Iterator[Route]:
        from ...engine.site.road.routes import join_routes

        plans = [piece.points[:, :2] for piece in pieces]
        off_ground = [(plan, piece.structure) for plan, piece in zip(plans, pieces) if piece.structure]
        lines = join_routes(plans)
        if gaps := gap_pieces(lines, WIDEST_NAMED_GAP if name else WIDEST_GAP):
            # Both ways, so that a gap has no say in which way its route runs.
            lines = join_routes([*plans, *gaps, *(gap[::-1] for gap in gaps)])
            off_ground += [(gap, GAP) for gap in gaps]
        for line in lines:
            self._run.stop_if_cancelled()
            if not _is_tiny(line):
                frame = self.map.frame_for(line / scale)
                alignment = Alignment(frame.to_ground(line / scale))
                yield Route(name, alignment, frame, self._start, spans_of(line, alignment.chainages, off_ground))


def _is_tiny(points: np.ndarray) -> bool:
    return bool(distances_along(points[:, :2])[-1] < MIN_LENGTH)


def _named(routes: list[Route]) -> Iterator[Route]:
    """Routes share a name where one's chainage starts after the other's ends, as past a station equation."""
    reached: dict[str, list[float]] = defaultdict(list)
    for route in routes:
        ends = reached[route.name]
        index = next((i for i, end in enumerate(ends) if end <= route.chainage(0)), len(ends))
        ends[index : index + 1] = [route.chainage(route.alignment.length)]
        name = (route.name + f" ({index + 1})" * (index > 0)) if route.name else f"Road {index + 1}"
        yield replace(route, name=name)
