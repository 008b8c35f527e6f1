"""The horizontal alignments of a LandXML file, as points with their stations, in the file's units."""

from __future__ import annotations

import math
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from ...model.errors import InputError
from ...model.limits import COORDINATE
from .curves import TRANSITIONS, turning
from .landxml import Document, Node, opened
from .survey import MAX_POINTS

# Figures that should agree may differ by this many metres, since files round them.
_TOLERANCE = 0.05


@dataclass(frozen=True, eq=False)
class StationedLine:
    name: str
    description: str
    # Rows of easting, northing and station. A station equation is a point given twice, back and ahead.
    points: np.ndarray
    length: float


@dataclass(frozen=True)
class Alignments:
    lines: list[StationedLine]
    unit: float | None
    crs: str | None
    warnings: list[str]


def read_alignments(path: Path) -> Alignments:
    with opened(path) as document:
        lines: list[StationedLine] = []
        warnings = []
        for number, node in enumerate(document.alignments, 1):
            reader = _Reader(document, node, node.attributes.get("name") or f"Alignment {number}")
            if line := reader.line(MAX_POINTS - sum(len(other.points) for other in lines)):
                lines.append(line)
            warnings += [f"The alignment {reader.name!r} {text}." for text in dict.fromkeys(reader.warnings)]
        if not lines:
            raise InputError("has no alignment with lines or curves; export it again with its alignments")
        return Alignments(lines, document.plan_unit, document.crs, warnings)


class _Reader:
    def __init__(self, document: Document, node: Node, name: str) -> None:
        self._named, self._node, self.name = document.named, node, name
        self._tolerance = _TOLERANCE / (document.plan_unit or 1.0)
        self.warnings: list[str] = []

    def line(self, room: int) -> StationedLine | None:
        """`room` is how many points it may have."""
        node = self._node
        elements = [item for geometry in node.all("CoordGeom") for item in geometry.children]
        places: list[complex] = []
        distances: list[float] = []
        for number, element in enumerate((item for item in elements if item.tag != "Feature"), 1):
            try:
                points, along = self._element(element)
                if places and abs(points[0] - places[-1]) > self._tolerance:
                    raise InputError(f"starts {abs(points[0] - places[-1]):.2f} from the end of the one before")
                if len(places) + len(points) > room:
                    raise InputError(f"takes the file over the limit of {MAX_POINTS:,} points")
            except InputError as error:
                raise InputError(f"alignment {self.name!r}, element {number} ({element.tag}): {error}") from error
            skip = 1 if places else 0
            distances += list(along[skip:] + (distances[-1] if distances else 0.0))
            places += list(points[skip:])
        if not distances or not distances[-1]:
            self.warnings.append("has no lines or curves, and was left out")
            return None
        length, stated = distances[-1], _number(node, "length", distances[-1])
        if abs(stated - length) > self._tolerance:
            self.warnings.append(f"is said to be {stated:.2f} long, but its elements add up to {length:.2f}")
        stationed = self._stationed(np.array(places), np.array(distances) + _number(node, "staStart", 0.0))
        return StationedLine(self.name, node.attributes.get("desc", ""), stationed, length)

    def _element(self, element: Node) -> tuple[np.ndarray, np.ndarray]:
        """Its points, and the distance along it of each."""
        if element.tag in ("Curve", "Spiral"):
            start, end = self._point(element, "Start"), self._point(element, "End")
            if element.attributes.get("rot") not in ("cw", "ccw"):
                raise InputError("does not say which way it turns (rot)")
            sign = 1 if element.attributes["rot"] == "ccw" else -1
            length, curvatures = (
                self._arc(element, start, end, sign) if element.tag == "Curve" else _spiral(element)
            )
            points = turning(start, end, length, (sign * curvatures[0], sign * curvatures[1]), self._kind(element))
            if (miss := abs(points[-1] - end)) > self._tolerance + length / 1000:
                raise InputError(f"misses its end by {miss:.2f}, so its length, radius and points disagree")
            shares = np.linspace(0, 1, len(points))
            return points + (end - points[-1]) * shares, length * shares
        if element.tag == "Chain":
            points = np.array([_place(self._named.get(name, [])) for name in element.words])
        elif element.tag in ("Line", "IrregularLine"):
            inner = [
                _place(item.words[i : i + 2])
                for item in element.all("PntList2D", "PntList3D")
                for i in range(0, len(item.words), int(item.tag[-2]))
            ]
            points = np.array([self._point(element, "Start"), *inner, self._point(element, "End")])
        else:
            raise InputError("is not a kind of element that is known")
        if not len(points):
            raise InputError("has no points")
        return points, np.append(0.0, np.cumsum(np.abs(np.diff(points))))

    def _arc(self, element: Node, start: complex, end: complex, sign: int) -> tuple[float, tuple[float, float]]:
        if element.all("Center"):
            centre = self._point(element, "Center")
            radius = abs(start - centre)
            length = radius * (sign * float(np.angle(end - centre) - np.angle(start - centre)) % (2 * math.pi))
        else:
            radius, length = abs(_number(element, "radius")), _number(element, "length")
        if not radius:
            raise InputError("has a radius of 0")
        return length, (1 / radius, 1 / radius)

    def _kind(self, element: Node) -> str:
        kind = element.attributes.get("spiType", "clothoid")
        if kind not in TRANSITIONS:
            self.warnings.append(f"has spirals of the type {kind[:40]!r}, which were drawn as clothoids")
        return kind if kind in TRANSITIONS else "clothoid"

    def _point(self, element: Node, tag: str) -> complex:
        for node in element.all(tag):
            return _place(node.words or self._named.get(node.attributes.get("pntRef", ""), []))
        raise InputError(f"has no {tag}")

    def _stationed(self, places: np.ndarray, internal: np.ndarray) -> np.ndarray:
        """`internal` is the station that each place would have with no equations."""
        equations = self._node.all("StaEquation")
        if all("staInternal" in item.attributes for item in equations):
            equations.sort(key=lambda item: _number(item, "staInternal"))
        # Each run's internal start, its station there, and whether its stations rise or fall.
        runs = [(float(internal[0]), float(internal[0]), 1)]
        for item in equations:
            begins, station, sign = runs[-1]
            if "staInternal" in item.attributes:
                at = _number(item, "staInternal")
            else:
                at = begins + sign * (_number(item, "staBack") - station)
            if not begins - self._tolerance <= at <= internal[-1] + self._tolerance:
                raise InputError(f"alignment {self.name!r}: a station equation at {at:.10g} lies beyond its ends")
            is_falling = item.attributes.get("staIncrement") == "decreasing"
            runs.append((at, _number(item, "staAhead"), -1 if is_falling else 1))
        parts = []
        for (begins, station, sign), ends in zip(runs, [*(run[0] for run in runs[1:]), internal[-1]]):
            if ends > begins:
                along = np.concatenate([[begins], internal[(internal > begins) & (internal < ends)], [ends]])
                plan = np.interp(along, internal, places)
                parts.append(np.column_stack([plan.real, plan.imag, station + sign * (along - begins)]))
        return np.concatenate(parts)


def _spiral(element: Node) -> tuple[float, tuple[float, float]]:
    """A straight end has a radius of INF, of 0, or none."""
    start, end = (abs(_number(element, name, math.inf)) or math.inf for name in ("radiusStart", "radiusEnd"))
    return _number(element, "length"), (1 / start, 1 / end)


def _number(node: Node, name: str, default: float | None = None) -> float:
    text = node.attributes.get(name, "")
    if not text and default is not None:
        return default
    try:
        value = float(text)
    except ValueError:
        value = math.nan
    if COORDINATE.fault(value) and not (default == math.inf and abs(value) > 0):
        raise InputError(f"the {name} of a {node.tag} is {text[:40]!r}, which is not a usable number")
    return value


def _place(words: list[str]) -> complex:
    try:
        north, east = map(float, words[:2])
    except ValueError:
        north = east = math.nan
    if COORDINATE.fault(north) or COORDINATE.fault(east):
        raise InputError(f"{' '.join(words)[:60]!r} is not a northing and an easting")
    return complex(east, north)
