"""A section's ground, layer tops and water table, on one shared set of breakpoints."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from .codes.slips import LINE_CONTINUED
from .finding import Finding
from .piecewise import Breakpoints, Piecewise
from .section import Polyline, Section

# A vertical step becomes a ramp of this share of the section's width, so that z is a function of x.
_RAMP = 1e-7
NO_FLOOR = -1e9


class Geometry:
    """Coordinates count from `origin`, which keeps precision when the input is UTM-sized."""

    def __init__(self, section: Section) -> None:
        self.section = section
        self.origin = np.array(section.ground[0])
        self.tolerance = _RAMP * section.width
        self.findings: list[Finding] = []
        ground = self._local(section.ground)
        lines = [ground]
        for layer in section.layers:
            if layer.bottom:
                self._note_if_short(layer.bottom, f"The bottom of {layer.material.name}")
                lines.append(self._local(layer.bottom))
        if section.water.table:
            self._note_if_short(section.water.table, "The water table")
            lines.append(self._local(section.water.table))

        load_ends = [x - self.origin[0] for load in section.loads for x in (load.start, load.end)]
        x = np.unique(np.concatenate([*(line[:, 0] for line in lines), load_ends]).clip(0, ground[-1, 0]))
        x = np.union1d(x, self._crossings(x, _sample(lines, x)))
        levels = _sample(lines, x)
        self.breakpoints = Breakpoints(x)
        self.x = x
        self.tops = np.minimum.accumulate(levels[: len(section.layers)], axis=0)
        self.ground = self.tops[0]
        self.table = self._held_under_ground(levels[-1], lines[-1]) if section.water.table else None

    def ground_at(self, x: np.ndarray) -> np.ndarray:
        return np.interp(x, self.x, self.ground)

    def saturated_to(self, x: np.ndarray, level: np.ndarray) -> Geometry:
        """The same ground and ponds, with the table at these levels wherever there is no pond."""
        wet = Geometry(self.section)
        is_new = self.x.searchsorted(x - 10 * self.tolerance) == self.x.searchsorted(x + 10 * self.tolerance)
        wet.x = np.union1d(self.x, x[is_new])
        wet.breakpoints = Breakpoints(wet.x)
        wet.tops = np.array([np.interp(wet.x, self.x, top) for top in self.tops])
        wet.ground = wet.tops[0]
        pond = np.interp(wet.x, self.x, self.pond_depth)
        wet.table = np.where(pond > 0, wet.ground + pond, np.minimum(np.interp(wet.x, x, level), wet.ground))
        return wet

    @cached_property
    def floor(self) -> Piecewise | None:
        """The top of the highest bedrock, which no slip goes under."""
        rock = [i for i, layer in enumerate(self.section.layers) if layer.material.is_bedrock]
        if not rock:
            return None
        start, end = np.full((2, len(self.x) - 1), NO_FLOOR)
        for i in reversed(rock):
            present = self.presence[i]
            start = np.where(present, self.tops[i, :-1], start)
            end = np.where(present, self.tops[i, 1:], end)
        return Piecewise.linear(self.breakpoints, start, end)

    @cached_property
    def presence(self) -> np.ndarray:
        """Whether each layer has any thickness in each segment."""
        thickness = np.vstack([-np.diff(self.tops, axis=0), np.full_like(self.x, np.inf)])
        return thickness[:, :-1] + thickness[:, 1:] > self.tolerance

    @cached_property
    def pond_depth(self) -> np.ndarray:
        if self.table is None:
            return np.zeros_like(self.x)
        depth = self.table - self.ground
        return np.where(depth > self.tolerance, depth, 0.0)

    @cached_property
    def distance(self) -> np.ndarray:
        """Length along the ground to each breakpoint. Unlike x, it can name a point on a vertical face."""
        return np.append(0.0, np.cumsum(np.hypot(np.diff(self.x), np.diff(self.ground))))

    def _local(self, line: Polyline) -> np.ndarray:
        points = np.array(line) - self.origin
        steps = np.arange(len(points)) * self.tolerance
        spread = np.maximum.accumulate(points[:, 0] - steps) + steps
        points[:, 0] = np.where(spread - points[:, 0] > self.tolerance / 2, spread, points[:, 0])
        return points

    def _crossings(self, x: np.ndarray, levels: np.ndarray) -> np.ndarray:
        found = [np.empty(0)]
        for i in range(len(levels) - 1):
            gap = levels[i + 1 :] - levels[i]
            gap[np.abs(gap) < self.tolerance] = 0
            line, segment = np.nonzero(gap[:, :-1] * gap[:, 1:] < 0)
            share = gap[line, segment] / (gap[line, segment] - gap[line, segment + 1])
            found.append(x[segment] + share * (x[segment + 1] - x[segment]))
        return np.concatenate(found)

    def _note_if_short(self, line: Polyline, name: str) -> None:
        ground = self.section.ground
        if line[0][0] > ground[0][0] + self.tolerance or line[-1][0] < ground[-1][0] - self.tolerance:
            self.findings.append(LINE_CONTINUED(line=name))

    def _held_under_ground(self, table: np.ndarray, given: np.ndarray) -> np.ndarray:
        """Continuing a table level must not invent a pond, whose weight would hold the slope up."""
        for (x, z), beyond in ((given[0], self.x < given[0, 0]), (given[-1], self.x > given[-1, 0])):
            if z <= self.ground_at(x) + self.tolerance:
                table = np.where(beyond, np.minimum(table, self.ground), table)
        return table


def _sample(lines: list[np.ndarray], x: np.ndarray) -> np.ndarray:
    return np.array([np.interp(x, line[:, 0], line[:, 1]) for line in lines])
