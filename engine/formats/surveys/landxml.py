"""The points and triangles of a LandXML surface, or else the file's survey points (CgPoint).

A point's text is its northing, easting and height. A face marked i="1" is invisible: it is no ground.
"""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from xml.parsers import expat

import numpy as np

from ...model.errors import InputError
from ...model.text_files import read_text
from ..tables.units import FOOT, US_FOOT
from .survey import MAX_POINTS, TOO_MANY, Survey

_UNITS = {"millimeter": 0.001, "centimeter": 0.01, "meter": 1.0, "kilometer": 1000.0}
_UNITS |= {"foot": FOOT, "feet": FOOT, "internationalfoot": FOOT, "ussurveyfoot": US_FOOT, "inch": FOOT / 12}


@dataclass
class _Points:
    name: str
    points: list[tuple[float, float, float]] = field(default_factory=list)
    names: list[str] = field(default_factory=list)
    descriptions: list[str] = field(default_factory=list)
    faces: list[list[str]] = field(default_factory=list)
    without_height: int = 0


@dataclass
class Node:
    tag: str
    attributes: dict[str, str]
    # Only alignments are kept whole, as a surface may have millions of elements.
    is_kept: bool
    words: list[str] = field(default_factory=list)
    children: list[Node] = field(default_factory=list)

    def all(self, *tags: str) -> list[Node]:
        return [child for child in self.children if child.tag in tags]


def is_xml(path: Path) -> bool:
    with path.open("rb") as file:
        return re.match(rb"[\xef\xbb\xbf\xff\xfe\0\s]*<\0*[?!L]", file.read(200)) is not None


def read_landxml(path: Path, surface: str | None = None) -> Survey:
    """`surface` is needed only where the file has several."""
    with opened(path) as document:
        return _survey(document, _chosen(document, surface))


@contextmanager
def opened(path: Path) -> Iterator[Document]:
    """Errors in reading it, or in using it, name the file."""
    try:
        yield Document(read_text(path))
    except expat.ExpatError as error:
        raise InputError(f"{path.name}: is not well-formed XML, and may be cut short ({error})") from error
    except InputError as error:
        raise InputError(f"{path.name}: {error}") from error


class Document:
    def __init__(self, text: str) -> None:
        self.surfaces: list[_Points] = []
        self.survey_points = _Points("")
        self.alignments: list[Node] = []
        # The text of each named CgPoint, which an alignment may refer to.
        self.named: dict[str, list[str]] = {}
        self.units: dict[str, str] = {}
        self.crs: str | None = None
        self._open: list[Node] = []
        self._text: list[str] = []
        self._parser = parser = expat.ParserCreate()
        # Entities can swell a small file to gigabytes, or read other files. LandXML has no use for them.
        parser.EntityDeclHandler = self._refuse_entity
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.CharacterDataHandler = self._text.append
        parser.Parse(text.lstrip(), True)

    @property
    def plan_unit(self) -> float | None:
        return _unit(self.units.get("linearUnit"))

    def _refuse_entity(self, *declaration: object) -> None:
        raise InputError("declares XML entities, which are refused as unsafe; export it again as plain LandXML")

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        tag = tag.rpartition(":")[2]
        if not self._open and tag != "LandXML":
            raise InputError(f"is XML, but not LandXML: it starts with <{tag[:40]}>")
        node = Node(tag, attributes, is_kept=tag == "Alignment" or bool(self._open and self._open[-1].is_kept))
        if node.is_kept:
            (self.alignments if tag == "Alignment" else self._open[-1].children).append(node)
        self._open.append(node)
        self._text.clear()
        if tag == "Surface":
            self.surfaces.append(_Points(attributes.get("name", "")))
        elif tag in ("Metric", "Imperial"):
            self.units = attributes
        elif tag == "CoordinateSystem":
            code = attributes.get("epsgCode", "")
            self.crs = f"EPSG:{code}" if code.isdigit() and int(code) else attributes.get("ogcWktCode")

    def _end(self, _: str) -> None:
        node = self._open.pop()
        node.words = "".join(self._text).split()
        tag, attributes, words = node.tag, node.attributes, node.words
        self._text.clear()
        if tag == "P" and self.surfaces:
            self._add(self.surfaces[-1], words, attributes.get("id", ""), attributes)
        elif tag == "F" and self.surfaces:
            # An invisible face is kept as an empty one, to show that the surface has faces.
            self.surfaces[-1].faces.append([] if attributes.get("i") == "1" else words)
        elif tag == "CgPoint" and words:
            self.named[attributes.get("name", "")] = words
            self._add(self.survey_points, words, attributes.get("name", ""), attributes)

    def _add(self, group: _Points, words: list[str], name: str, attributes: dict[str, str]) -> None:
        try:
            values = [float(word) for word in words]
        except ValueError:
            values = []
        if len(values) == 2 and group is self.survey_points:
            group.without_height += 1
            return
        if len(values) != 3 or not all(map(math.isfinite, values)):
            raise InputError(
                f"line {self._parser.CurrentLineNumber}: {' '.join(words)[:60]!r} is not a northing, "
                "an easting and a height"
            )
        if len(group.points) == MAX_POINTS:
            raise InputError(TOO_MANY)
        group.points.append((values[1], values[0], values[2]))
        group.names.append(name)
        group.descriptions.append(attributes.get("code") or attributes.get("desc") or group.name)


def _chosen(document: Document, wanted: str | None) -> _Points:
    surfaces = [surface for surface in document.surfaces if surface.points]
    matching = [surface for surface in surfaces if wanted is None or surface.name.casefold() == wanted.casefold()]
    if len(matching) == 1:
        return matching[0]
    if surfaces:
        names = ", ".join(repr(surface.name) for surface in surfaces)
        raise InputError(f"give the name of the one surface that is the ground (SURFACE). It has: {names}")
    if wanted or not document.survey_points.points:
        advice = "; its alignments are read by Import alignments" * bool(document.alignments)
        raise InputError(f"has no surface with points{advice or '; export it again with its points and faces'}")
    return document.survey_points


def _survey(document: Document, group: _Points) -> Survey:
    index = {name: i for i, name in enumerate(group.names)}
    try:
        sides = [(index[face[i - 1]], index[name]) for face in group.faces for i, name in enumerate(face)]
    except KeyError as error:
        raise InputError(f"a face refers to the point {error}, which the surface lacks") from None
    edges = np.sort(np.array(sides, np.intp).reshape(-1, 2), axis=1)
    kept = np.unique(edges) if group.faces else np.arange(len(group.points))
    if not len(kept):
        raise InputError(f"every face of the surface {group.name!r} is invisible")
    left_out = {"no visible face": len(group.points) - len(kept), "no height": group.without_height}
    plan_unit = document.plan_unit
    fans = [[index[name] for name in (face[0], *pair)] for face in group.faces for pair in zip(face[1:], face[2:])]
    return Survey(
        np.array(group.points)[kept],
        [group.names[i] for i in kept],
        [group.descriptions[i] for i in kept],
        plan_unit,
        _unit(document.units.get("elevationUnit")) or plan_unit,
        document.crs,
        edges=np.searchsorted(kept, np.unique(edges, axis=0) if len(edges) else edges),
        triangles=np.searchsorted(kept, np.array(fans, np.intp).reshape(-1, 3)),
        warnings=tuple(f"Points with {why} were left out: {count:,}." for why, count in left_out.items() if count),
    )


def _unit(name: str | None) -> float | None:
    if name and name.lower() not in _UNITS:
        raise InputError(f"its unit of length, {name[:40]!r}, is not known")
    return _UNITS[name.lower()] if name else None
