"""A road layer as named routes, each with one continuous chainage."""

from __future__ import annotations

from collections import Counter, defaultdict
from dataclasses import dataclass

import numpy as np

from ...engine.model.errors import InputError
from ...engine.site.road.alignment import Alignment
from ...engine.site.road.frames import Frame, distances_along
from ..framework.compat import plain
from ..framework.crs import NO_CRS, Crs
from ..framework.geometry import line_parts
from ..framework.run import Run, require
from .stream import LineInput

# A shorter line, in metres, is a slip of the mouse and has no direction to be square to.
MIN_LENGTH = 0.1


@dataclass(frozen=True, eq=False)
class Route:
    name: str
    # In the frame's metres, counted from the route's start.
    alignment: Alignment
    frame: Frame


class Roads(LineInput):
    PARAMETER_NAMES: tuple[str, ...] = ("ROAD_FIELD", "START_CHAINAGE")

    def __init__(self, run: Run, ground_crs: Crs = NO_CRS) -> None:
        require("scipy", "to follow a road")
        super().__init__(run, "ROAD", ground_crs)
        self._name_field = run.field("ROAD_FIELD", "ROAD")
        self._start = run.number("START_CHAINAGE")

    def chainage(self, distance: float) -> float:
        """At a distance from a route's start."""
        return round(self._start + distance, 3)

    def distance(self, chainage: float) -> float:
        """From a route's start."""
        return chainage - self._start

    def routes(self) -> list[Route]:
        """Longest first."""
        try:
            found = sorted(self._joined(), key=lambda route: (-round(route.alignment.length, 3), route.name))
        except InputError as error:
            raise InputError(f"{self._title}: {error}.") from error
        seen: Counter[str] = Counter()
        routes = []
        for route in found:
            seen[route.name] += 1
            number = seen[route.name]
            name = (route.name + f" ({number})" * (number > 1)) if route.name else f"Road {number}"
            routes.append(Route(name, route.alignment, route.frame))
        length = sum(route.alignment.length for route in routes)
        self._run.info(f"The road is {length:,.1f} m long, in {len(routes)} route{'s' * (len(routes) > 1)}.")
        if self._start and len(routes) > 1:
            self._run.warn(
                f"Every route starts at chainage {self._start:.10g} m. Select one if that is not meant."
            )
        return routes

    def _joined(self) -> list[Route]:
        from ...engine.site.road.routes import join_routes

        features = []
        pieces_by_name: dict[str, list[np.ndarray]] = defaultdict(list)
        for feature in self._features():
            name = plain(feature[self._name_field]) if self._name_field else None
            features.append([part[:, :2] for part in line_parts(feature.geometry())])
            pieces_by_name["" if name is None else str(name).strip()] += features[-1]
        if not any(features):
            raise InputError("no feature has a line")
        # Rough metres are enough to join pieces. Each route is then measured in a frame of its own.
        scale = self.map.metres_per_unit(np.concatenate([piece for parts in features for piece in parts]))
        skipped = sum(
            all(distances_along(piece * scale)[-1] < MIN_LENGTH for piece in parts) for parts in features
        )
        if skipped:
            self._run.warn(
                f"Road features with no line, or one under {MIN_LENGTH:g} m long, were skipped: {skipped}."
            )
        routes = []
        for name, pieces in pieces_by_name.items():
            for rough in join_routes([piece * scale for piece in pieces]):
                self._run.stop_if_cancelled()
                if distances_along(rough)[-1] >= MIN_LENGTH:
                    frame = self.map.frame_for(rough / scale)
                    routes.append(Route(name, Alignment(frame.to_ground(rough / scale)), frame))
        if not routes:
            raise InputError(
                f"no line is over {MIN_LENGTH:g} m long; if it is in degrees, set its coordinate system"
            )
        return routes
