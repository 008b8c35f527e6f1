"""Contours and survey points as a source of ground heights."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property

import numpy as np
from qgis.core import QgsRectangle

from ...engine.model.codes import ground as codes
from ...engine.model.errors import InputError
from ...engine.model.finding import Finding
from ...engine.site.road.frames import Frame
from ...engine.site.terrain import cad_layers as cad
from ...engine.site.terrain.cleaning import clean, has_height
from ...engine.site.terrain.linework import Linework
from ...engine.site.terrain.surface import WIDEST_GAP, Surface
from ..framework.log import Log
from .ground import metres_per_height_unit
from .ground_map import GroundMap
from .height_layers import HeightLayer
from .overlap import corners
from .transforms import assumed_crs

# Contours further apart than this in height, in metres, miss a road's cuts and fills.
COARSE_INTERVAL = 2.0
# A profile is flagged where no survey point is within this many metres.
FAR_FROM_POINTS = 10.0
# Triangles have no cell size. Their profiles are sampled as finely as those of cells of this size.
_RESOLUTION = 0.5
_SHOWN = 10


class SurveyedGround:
    def __init__(
        self,
        layers: list[HeightLayer],
        lines_map: GroundMap,
        lines_extent: QgsRectangle,
        z_unit: str,
        max_gap: float | None,
        cad_layers: str,
        log: Log,
    ) -> None:
        self._log, self._layers, self._max_gap = log, layers, max_gap
        self._cad_layers = cad_layers
        self._title = " and ".join(layer.title for layer in layers)
        self.crs = assumed_crs(self._title, layers[0].crs, lines_map.crs, log)
        self._map = lines_map.in_crs(self.crs)
        self._maps = [lines_map.in_crs(layer.crs or self.crs) for layer in layers]
        boxes = [own.transform_to(self.crs)(corners(layer.extent)) for layer, own in zip(self._layers, self._maps)]
        self.extent = QgsRectangle(*np.min(boxes, axis=(0, 1)), *np.max(boxes, axis=(0, 1)))
        names = [f"The {'points' if layer.is_points else 'contours'} layer" for layer in layers]
        subjects = names if len(names) > 1 else ["The ground"]
        self._units = [
            metres_per_height_unit(z_unit, own.crs, layer.height_unit, subject, log)
            for layer, own, subject in zip(self._layers, self._maps, subjects)
        ]
        self._lines_map, self._lines = lines_map, corners(lines_extent)

    def load(self) -> None:
        try:
            cleaned = clean(self._linework())
            self._surface = Surface(cleaned.linework, self._max_gap)
        except InputError as error:
            raise InputError(f"{self._title}: {error}.") from error
        self._blunders = cleaned.blunders
        if cleaned.duplicates:
            self._log.info(f"Duplicate points were merged: {cleaned.duplicates:,}.")
        self._list("Places with two heights, of which the middle was taken", cleaned.conflicts, "{:.2f} m apart")
        self._list("Points left out as blunders", cleaned.blunders, "{:+.1f} m from the ground around it")
        if self._surface.interval:
            self._log.info(f"The contour interval is {self._surface.interval:g} m.")
        self._log.info(
            f"The ground data is about {round(self._surface.spacing, 1):g} m apart in plan. "
            f"Gaps over {self._surface.max_gap:g} m are taken as not surveyed (MAX_GAP)."
        )

    def heights(self, points: np.ndarray) -> np.ndarray:
        return self._surface.heights(self._frame.to_ground(points))

    def resolution(self, metre_steps: np.ndarray) -> float:
        return _RESOLUTION

    def findings(self, resolution: float, points: np.ndarray) -> tuple[Finding, ...]:
        surface, places, found = self._surface, self._frame.to_ground(points), []
        distances = surface.distances(places)
        if surface.interval and surface.interval > 1.02 * COARSE_INTERVAL:
            found.append(codes.COARSE_CONTOURS(interval=surface.interval))
        elif not surface.interval:
            far = np.flatnonzero(distances > FAR_FROM_POINTS)
            if len(far := far[np.isnan(surface.faces.heights(places[far]))]):
                found.append(codes.FAR_FROM_SURVEY(distance=distances[far].max()))
        nearby = self._blunders[np.hypot(*(self._blunders[:, :2] - places[0]).T) < 2 * WIDEST_GAP]
        if any((np.hypot(*(places - blunder[:2]).T) < distances + surface.spacing).any() for blunder in nearby):
            found.append(codes.BLUNDER_LEFT_OUT())
        return tuple(found)

    @cached_property
    def _frame(self) -> Frame:
        return self._map.frame_for(self._lines_map.transform_to(self.crs)(self._lines))

    def _linework(self) -> Linework:
        found = [layer.read(self._surroundings(own)) for layer, own in zip(self._layers, self._maps)]
        present = {name for _, names in found for name in names}
        chosen = cad.chosen_layers(self._cad_layers, present) | {""} if self._cad_layers else present
        by_name: dict[str, list[Linework]] = defaultdict(list)
        for layer, own, unit, (parts, names) in zip(self._layers, self._maps, self._units, found):
            kept = [(part, name) for part, name in zip(parts, names) if name in chosen]
            if not kept:
                raise InputError(f"has no {'points' if layer.is_points else 'lines'} near the sections")
            if not (with_heights := list(self._with_heights(layer.title, own, unit, kept))):
                raise InputError(layer.no_heights())
            for name, linework in with_heights:
                by_name[name].append(linework)
        joined = {name: Linework.joined(items) for name, items in by_name.items()}
        if drawn := {name: linework for name, linework in joined.items() if name}:
            self._log.info(f"The CAD layers taken as ground (CAD_LAYERS) are: {cad.describe(drawn)}.")
        if len(drawn) > 1 and not self._cad_layers:
            cad.check_agree(drawn)
        return Linework.joined(list(joined.values()))

    def _with_heights(
        self, title: str, own: GroundMap, unit: float, named_parts: list[tuple[np.ndarray, str]]
    ) -> Iterator[tuple[str, Linework]]:
        """In metres, by CAD layer."""
        parts, names = zip(*named_parts)
        read, counts = Linework.from_parts(parts), [len(part) for part in parts]
        read.vertices[:, :2] = self._frame.to_ground(own.transform_to(self.crs)(read.vertices[:, :2]))
        read.vertices[:, 2] *= unit
        known = has_height(read, unit)
        lacking = int(np.logical_or.reduceat(~known, np.cumsum([0, *counts[:-1]])).sum())
        if lacking and known.any():
            self._log.warn(
                f"{title}: {lacking:,} of {len(parts):,} were left out, wholly or in part, for having "
                "no height, or a height of exactly 0 that does not fit the rest."
            )
        distinct, numbers = np.unique(names, return_inverse=True)
        of_vertices = np.repeat(numbers, counts)
        for number in np.unique(of_vertices[known]):
            yield str(distinct[number]), read.keeping(known & (of_vertices == number))

    def _surroundings(self, own: GroundMap) -> QgsRectangle:
        """All that any section can reach, so that a layer of a whole country is not read."""
        box = self._lines_map.transform_to(own.crs)(self._lines)
        margin = 2 * WIDEST_GAP / own.metres_per_unit(box) + np.ptp(box, axis=0).max() / 4
        return QgsRectangle(*(box.min(axis=0) - margin), *(box.max(axis=0) + margin))

    def _list(self, title: str, rows: np.ndarray, value: str) -> None:
        if len(rows):
            worst = rows[np.argsort(-np.abs(rows[:, 2]))[:_SHOWN]]
            places = self._frame.to_map(worst[:, :2]).round(7 if self.crs.is_geographic else 2)
            items = (f"x {x:.12g}, y {y:.12g} ({value.format(z)})" for (x, y), z in zip(places, worst[:, 2]))
            self._log.warn(f"{title}: {len(rows):,}. At {'; '.join(items)}.")
