"""The roads and the works on the map, in ground metres, and what stands in a section's way."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from ..remedies.sites import Obstacle, Use
from ..stretches import Station

# In metres: the spacing of the points that stand for an area, and half the widest strip about a section.
_GRAIN, _WIDEST_STRIP = 0.5, 4.5
# Within this much chainage of a section's own length of road, a bend is no obstacle; nor are works.
_OWN_ROAD, _OWN_WORKS = 20.0, 2.0


class RoadPiece(NamedTuple):
    """The road that one section stands for."""

    station: Station
    points: np.ndarray


class Crossing(NamedTuple):
    """A section's line: where its offset is 0, and the way that its offsets grow."""

    centre: np.ndarray
    right: np.ndarray
    is_square: bool = True

    def at(self, offsets: Sequence[float] | np.ndarray) -> np.ndarray:
        return self.centre + np.outer(offsets, self.right)


class Area(NamedTuple):
    name: str
    road: str | None
    # Rows of x, y and the chainage that each point belongs to.
    points: np.ndarray
    use: Use

    @property
    def is_works(self) -> bool:
        return self.use is not Use.ROAD


class Centreline:
    """An unbroken length of road, with its chainage."""

    def __init__(self, pieces: Sequence[RoadPiece]) -> None:
        lines, chainages = [], []
        for i, (station, points) in enumerate(pieces):
            # A road may be drawn against its chainage.
            if len(pieces) > 1:
                other = pieces[i + 1 if i + 1 < len(pieces) else i - 1].points[[0, -1]]
                first, last = np.linalg.norm(points[[0, -1], None] - other, axis=-1).min(axis=1)
                is_reversed = (first < last) == (i + 1 < len(pieces))
            else:
                is_reversed = (station.ch_from or 0) > (station.ch_to or 0)
            points = points[::-1] if is_reversed else points
            along = np.append(0, np.hypot(*np.diff(points, axis=0).T).cumsum())
            lines.append(points)
            chainages.append(np.interp(along, (0, along[-1]), station.span or (0, 0)))
        self.road = pieces[0].station.road
        self._points, self._chainage = np.vstack(lines), np.concatenate(chainages)
        self.start, self.end = float(self._chainage[0]), float(self._chainage[-1])

    def at(self, chainage: np.ndarray) -> np.ndarray:
        return np.column_stack([np.interp(chainage, self._chainage, axis) for axis in self._points.T])

    def right_at(self, chainage: np.ndarray) -> np.ndarray:
        """Facing up-chainage. It is taken over a few metres, to round the corners of a drawn road."""
        east, north = (self.at(chainage + 2.5) - self.at(chainage - 2.5)).T
        return np.column_stack([north, -east]) / np.maximum(np.hypot(east, north), 1e-9)[:, None]

    def beside(self, chainage: np.ndarray, offsets: np.ndarray) -> np.ndarray:
        """Inside a tight bend the line would loop, and those points are left out."""
        from scipy.spatial import cKDTree

        points = self.at(chainage) + self.right_at(chainage) * offsets[:, None]
        road = self.at(steps(chainage[0], chainage[-1], _GRAIN))
        is_clear = cKDTree(road).query(points)[0] > 0.97 * np.abs(offsets) - 0.1
        return points[is_clear] if is_clear.sum() > 1 else points[[0, -1]]

    def covered(self, chainage: np.ndarray, low: np.ndarray, high: np.ndarray) -> np.ndarray:
        """`Area.points` between two offsets at each chainage."""
        shares = np.linspace(0, 1, int((high - low).max() / _GRAIN) + 2)[:, None]
        points = self.at(chainage) + self.right_at(chainage) * (low + shares * (high - low))[..., None]
        return np.column_stack([points.reshape(-1, 2), np.tile(chainage, len(shares))])


def steps(start: float, end: float, longest: float) -> np.ndarray:
    return np.linspace(start, end, int((end - start) / longest) + 2)


@dataclass
class Plan:
    centrelines: list[Centreline]
    areas: list[Area] = field(default_factory=list)

    @classmethod
    def of(cls, roads: Sequence[RoadPiece], width: float) -> Plan:
        unbroken: list[list[RoadPiece]] = []
        for piece in sorted(roads, key=lambda item: item.station.order):
            if unbroken and piece.station.follows(unbroken[-1][-1].station):
                unbroken[-1].append(piece)
            elif piece.station.length:
                unbroken.append([piece])
        plan = cls(list(map(Centreline, unbroken)))
        for line in plan.centrelines:
            chainage = steps(line.start, line.end, _GRAIN)
            half = np.full(len(chainage), width / 2)
            points = line.covered(chainage, -half, half)
            plan.areas.append(Area(line.road or "a road", line.road, points, Use.ROAD))
        return plan

    def centreline_of(self, station: Station) -> Centreline | None:
        middle = sum(station.span) / 2 if station.span and station.length else np.nan
        own = (line for line in self.centrelines if line.road == station.road and line.start <= middle <= line.end)
        return next(own, None)

    def roads_across(self, station: Station, line: Crossing) -> tuple[Obstacle, ...]:
        return tuple(self._obstacles(station, line, False, _OWN_ROAD))

    def works_across(self, station: Station, line: Crossing) -> tuple[Obstacle, ...]:
        return tuple(self._obstacles(station, line, True, _OWN_WORKS))

    def works_of_other_legs(self, station: Station, line: Crossing) -> tuple[Obstacle, ...]:
        return tuple(self._obstacles(station, line, True, _OWN_ROAD))

    def _obstacles(self, station: Station, line: Crossing, is_works: bool, beyond: float) -> Iterator[Obstacle]:
        """The roads, or the works, in the strip of ground that a section stands for."""
        half = float(np.clip(station.length / 2 - _GRAIN, _GRAIN, _WIDEST_STRIP)) if line.is_square else _GRAIN
        own = station.length / 2 + beyond
        for area in self.areas:
            if area.is_works != is_works:
                continue
            points = area.points[:, :2] - line.centre
            is_in = np.abs(points @ (-line.right[1], line.right[0])) <= half
            if area.road == station.road:
                is_in &= np.abs(area.points[:, 2] - sum(station.span or (0, 0)) / 2) > own
            offsets = np.sort(points[is_in] @ line.right)
            for run in (
                np.split(offsets, np.flatnonzero(np.diff(offsets) > 4 * _GRAIN) + 1) if len(offsets) else ()
            ):
                is_own = area.road == station.road and not is_works
                yield Obstacle(
                    float(run[0]), float(run[-1]), "another leg of the road" if is_own else area.name, area.use
                )

    def is_free(self, wanted: Area, own: Sequence[Area]) -> bool:
        """Of other works, and of every road but the length of its own that it lies along."""
        from scipy.spatial import cKDTree

        tree, chainage = cKDTree(wanted.points[:, :2]), wanted.points[:, 2].mean()
        for area in self.areas:
            if area.use is Use.ANCHORING and wanted.use is not Use.DUG:
                continue
            # Inside a bend, a taper closes up on the piece that it ends.
            is_along = any(area is item for item in own) or (area.road == wanted.road and not area.is_works)
            is_own = is_along & (np.abs(area.points[:, 2] - chainage) < _OWN_ROAD)
            if np.isfinite(tree.query(area.points[~is_own, :2], distance_upper_bound=0.8 * _GRAIN)[0]).any():
                return False
        return True
