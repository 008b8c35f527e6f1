"""A layer of geology polygons, as the zones that each section crosses."""

from __future__ import annotations

import difflib
from collections.abc import Collection
from functools import lru_cache
from typing import Any

import numpy as np
from qgis.core import QgsFeatureRequest, QgsGeometry, QgsSpatialIndex

from ...engine.model.errors import InputError
from ...engine.site.geology.strata import name_key
from ...engine.site.geology.zones import SLIVER, zone_spans
from ...engine.site.road.axis import Axis
from ..framework.compat import ANY_GEOMETRY, plain
from ..framework.geometry import from_wkb, line_parts, line_wkb
from ..framework.input_layer import InputLayer
from ..framework.log import Log
from .ground_map import GroundMap
from .transforms import assumed_crs

_PREPARED_KEPT = 64
_SHOWN = 10
# Less of a zone than this, in m², only touches a stretch.
_LEAST_AREA = 1.0


class Zones:
    def __init__(self, given: InputLayer, field: str, lines_map: GroundMap, in_table: set[str], log: Log) -> None:
        source, title = given.source, given.title
        if source.fields().lookupField(field) < 0:
            raise InputError(
                f"{title}: choose the field that names the zones (ZONE_FIELD). "
                f"Its fields are: {', '.join(source.fields().names()) or 'none'}."
            )
        self._to_zones = lines_map.transform_to(assumed_crs(title, given.crs, lines_map.crs, log))
        self._index = QgsSpatialIndex()
        self._polygons: dict[int, tuple[str, QgsGeometry]] = {}
        for feature in source.getFeatures(QgsFeatureRequest(), ANY_GEOMETRY):
            name, shape = plain(feature[field]), feature.geometry()
            if name is not None and str(name).strip() and not shape.isNull() and shape.constGet().dimension() == 2:
                self._polygons[feature.id()] = name_key(str(name)), shape
                self._index.addFeature(feature)
        if not self._polygons:
            raise InputError(f"{title}: has no polygon with a name in the field {field!r}.")
        self._prepared = lru_cache(_PREPARED_KEPT)(self._prepare)
        _compare(in_table, {name for name, _ in self._polygons.values()}, log)

    def spans(self, axis: Axis) -> list[tuple[float, str | None]]:
        ends = self._to_zones(axis.to_map(np.array([axis.start, axis.end])))
        line, span = from_wkb(line_wkb(ends)), ends[1] - ends[0]
        crossings = []
        for key in self._index.intersects(line.boundingBox()):
            name, (shape, engine) = self._polygons[key][0], self._prepared(key)
            if engine.contains(line.constGet()):
                crossings.append((axis.start, axis.end, name))
            elif engine.intersects(line.constGet()):
                for part in line_parts(shape.intersection(line)):
                    offsets = axis.start + axis.length * (part[:, :2] - ends[0]) @ span / (span @ span)
                    crossings.append((offsets.min(), offsets.max(), name))
        return zone_spans(axis.start, axis.end, crossings)

    def beside(self, axis: Axis, stretch: np.ndarray, known: Collection[str | None]) -> list[str | None]:
        """The zones, other than those known, that the section would meet if it slid along its stretch of road."""
        road = axis.frame.to_ground(stretch)
        swept = np.vstack([road + offset * axis.direction for offset in (axis.start, axis.end)])
        band = from_wkb(line_wkb(self._to_zones(axis.frame.to_map(swept)))).convexHull()
        area = from_wkb(line_wkb(swept)).convexHull().area()
        if area < _LEAST_AREA:
            return []
        areas: dict[str | None, float] = {}
        for key in self._index.intersects(band.boundingBox()):
            name, (shape, engine) = self._polygons[key][0], self._prepared(key)
            if engine.contains(band.constGet()):
                areas[name] = area
            elif engine.intersects(band.constGet()):
                areas[name] = areas.get(name, 0.0) + area * shape.intersection(band).area() / band.area()
        # A sliver between polygons may run the band's whole length or width.
        areas[None] = area - sum(areas.values()) - SLIVER * max(axis.length, area / axis.length)
        return [name for name, size in areas.items() if size > _LEAST_AREA and name not in known]

    def _prepare(self, key: int) -> tuple[QgsGeometry, Any]:
        """The engine points into its geometry, so the two are kept together."""
        shape = self._polygons[key][1].makeValid()
        shape.convertToStraightSegment()
        if shape.isMultipart():
            # Mending may leave stray lines among the polygons.
            shape = QgsGeometry.collectGeometry([part for part in shape.asGeometryCollection() if part.area() > 0])
        engine = QgsGeometry.createGeometryEngine(shape.constGet())
        engine.prepareGeometry()
        return shape, engine


def _compare(in_table: set[str], on_map: set[str], log: Log) -> None:
    unused, unlisted = sorted(in_table - on_map), sorted(on_map - in_table)
    for name in unused:
        # Its layers would be missing from the sections, with nothing to show for it.
        for alike in difflib.get_close_matches(name, unlisted, n=1, cutoff=0.8):
            raise InputError(
                f"The strata table has a zone {name!r}, and the polygons have {alike!r}. Spell them alike."
            )
    if not in_table & on_map:
        raise InputError(
            f"No zone of the strata table is among the polygons', which are: {', '.join(unlisted[:_SHOWN])}."
        )
    if unused:
        log.warn(f"Zones of the strata table that no polygon has: {', '.join(unused[:_SHOWN])}.")
    if unlisted:
        log.warn(f"Zones with no rows of their own in the strata table: {', '.join(unlisted[:_SHOWN])}.")
