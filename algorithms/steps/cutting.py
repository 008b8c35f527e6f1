"""Step 1: a road layer to section lines."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import count

import numpy as np
from qgis.core import QgsCoordinateReferenceSystem

from ...engine.corridor.alignment import Alignment
from ...engine.corridor.frames import Frame, distances_along
from ...engine.errors import InputError
from ..layers.geometry import line_parts
from ..layers.records import Record, stretch_text
from ..run import Run, require
from .stream import LineInput, Stream

MAX_SECTIONS = 1_000_000
# A shorter line, in metres, is a slip of the mouse and has no direction to be square to.
MIN_LENGTH = 0.1


class RoadSections(LineInput):
    PARAMETER_NAMES = ("SPACING", "HALF_WIDTH")

    def __init__(self, run: Run, ground_crs: QgsCoordinateReferenceSystem | None = None) -> None:
        require("scipy", "to cut sections along a road")
        super().__init__(run, "ROAD", ground_crs)
        self._spacing = run.number("SPACING")
        self._half_width = run.number("HALF_WIDTH")

    def read(self) -> Stream:
        from ...engine.corridor.stations import station_chainages

        try:
            routes = self._routes()
        except InputError as error:
            raise InputError(f"{self._title}: {error}.") from error
        length = sum(route.length for route, _ in routes)
        if length / self._spacing > MAX_SECTIONS:
            raise InputError(
                f"{length / 1000:,.1f} km of road at a spacing of {self._spacing:g} m is over the limit of "
                f"{MAX_SECTIONS:,} sections. Widen the spacing, or select part of the road."
            )
        self._run.info(f"The road is {length:,.1f} m long, in {len(routes)} route{'s' * (len(routes) > 1)}.")
        return Stream(sum(len(station_chainages(route, self._spacing)) for route, _ in routes), self._cut(routes))

    def _routes(self) -> list[tuple[Alignment, Frame]]:
        from ...engine.corridor.routes import join_routes

        features = [[part[:, :2] for part in line_parts(feature.geometry())] for feature in self._features()]
        pieces = [piece for parts in features for piece in parts]
        if not pieces:
            raise InputError("no feature has a line")
        # Rough metres are enough to join pieces. Each route is then measured in a frame of its own.
        scale = self.map.metres_per_unit(np.concatenate(pieces))
        skipped = sum(
            all(distances_along(piece * scale)[-1] < MIN_LENGTH for piece in parts) for parts in features
        )
        if skipped:
            self._run.warn(
                f"Road features with no line, or one under {MIN_LENGTH:g} m long, were skipped: {skipped}."
            )
        routes = []
        for rough in join_routes([piece * scale for piece in pieces]):
            self._run.stop_if_cancelled()
            if distances_along(rough)[-1] >= MIN_LENGTH:
                frame = self.map.frame_for(rough / scale)
                routes.append((Alignment(frame.to_ground(rough / scale)), frame))
        if not routes:
            raise InputError(
                f"no line is over {MIN_LENGTH:g} m long; if it is in degrees, set its coordinate system"
            )
        return routes

    def _cut(self, routes: list[tuple[Alignment, Frame]]) -> Iterator[Record]:
        from ...engine.corridor.stations import section_lines

        ids = count(1)
        for number, (route, frame) in enumerate(routes, 1):
            for line in section_lines(route, self._spacing, self._half_width):
                yield Record(
                    section_id=next(ids),
                    points=frame.to_map(line.ends),
                    road=f"Road {number}",
                    chainage=line.chainage,
                    x_start=-self._half_width,
                    stretch=stretch_text(frame.to_map(line.stretch), self.map),
                    ch_from=line.from_chainage,
                    ch_to=line.to_chainage,
                    warnings=line.warnings,
                )
