"""A section's ground, layer tops and water table, on one shared set of breakpoints."""

from __future__ import annotations

import copy
from dataclasses import replace
from functools import cached_property

import numpy as np

from .codes.slips import LINE_CONTINUED, POND_ON_DRAINED
from .finding import Finding
from .materials import Material, MohrCoulomb
from .piecewise import Breakpoints, Piecewise
from .regions import Edge, edges_of, overlay
from .section import Polyline, Section

# A vertical step becomes a ramp of this share of the section's width, so that z is a function of x.
_RAMP = 1e-7
NO_FLOOR = -1e9
# A block of bedrock that lies in soil cannot be cut, but a slip may pass under it and carry it away.
_UNBREAKABLE = MohrCoulomb(1e5, 0.0)


class Geometry:
    """Coordinates count from `origin`, which keeps precision when the input is UTM-sized.

    Regions are redrawn as layers, so the rows of `tops` belong to `materials`, not to the section's own layers.
    """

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
        owners = {item.water_table: f"The water table of {item.name}" for item in section.materials}
        tables = {}
        for table, name in {**owners, section.water.table: "The water table"}.items():
            if table:
                self._note_if_short(table, name)
                tables[table] = self._local(table)
        edges = edges_of([np.array(region.polygon) - self.origin for region in section.regions])
        lines += [*tables.values(), *(edge.points for edge in edges)]

        load_ends = [x - self.origin[0] for load in section.loads for x in (load.start, load.end)]
        x = np.unique(np.concatenate([*(line[:, 0] for line in lines), load_ends]).clip(0, ground[-1, 0]))
        x = np.union1d(x, self._crossings(x, _sample(lines, x)))
        self.x = x
        self.tops = np.minimum.accumulate(_sample(lines[: len(section.layers)], x), axis=0)
        # The tops of the section's own layers, and which of its layers, or then of its regions, each row is from.
        self.layer_tops, self.sources = self.tops, list(range(len(section.layers)))
        self.given_materials = self.materials = [layer.material for layer in section.layers]
        if edges:
            self._lay_regions(edges)
        self.breakpoints = Breakpoints(self.x)
        self.ground = self.tops[0]
        # The level of the section's water table and of each material's own, by the line that gives it.
        self.tables = {table: self._held_under_ground(line) for table, line in tables.items()}
        self.table = self.tables[section.water.table] if section.water.table else None
        if self.is_sealed.any():
            self.findings.append(POND_ON_DRAINED())

    def ground_at(self, x: np.ndarray) -> np.ndarray:
        return np.interp(x, self.x, self.ground)

    def on_top(self, x: float) -> float:
        """The place of something that stands on the ground at the section's x. At a step, it is on the top."""
        x -= self.origin[0]
        beside = x + np.array([-3, 3]) * self.tolerance
        rise = np.diff(self.ground_at(beside))[0]
        return float(beside[int(rise > 0)]) if abs(rise) > 1e3 * self.tolerance else x

    def level_on_top(self, x: float) -> float:
        """In the section's own coordinates."""
        return float(np.interp(self.on_top(x), self.x, self.ground) + self.origin[1])

    def datum(self, row: int) -> np.ndarray | None:
        """The level from which a row's strength grows, if not its own top, which regions may have moved."""
        if (level := self.materials[row].gradient_datum) is not None:
            return np.full_like(self.x, level - self.origin[1])
        source = self.sources[row]
        return self.layer_tops[source] if self.section.regions and source < len(self.layer_tops) else None

    def saturated_to(self, x: np.ndarray, level: np.ndarray) -> Geometry:
        """The same ground and ponds, with the table at these levels wherever there is no pond."""
        wet = copy.copy(self)
        for name in ("floor", "presence", "pond_depth", "is_sealed", "distance"):
            vars(wet).pop(name, None)
        is_new = self.x.searchsorted(x - 10 * self.tolerance) == self.x.searchsorted(x + 10 * self.tolerance)
        wet.x = np.union1d(self.x, x[is_new])
        wet.breakpoints = Breakpoints(wet.x)
        wet.tops, wet.layer_tops = (_resampled(tops, self.x, wet.x) for tops in (self.tops, self.layer_tops))
        wet.tables = {table: np.interp(wet.x, self.x, levels) for table, levels in self.tables.items()}
        wet.ground = wet.tops[0]
        pond = np.interp(wet.x, self.x, self.pond_depth)
        wet.table = np.where(pond > 0, wet.ground + pond, np.minimum(np.interp(wet.x, x, level), wet.ground))
        return wet

    @cached_property
    def floor(self) -> Piecewise | None:
        """The top of the highest bedrock, which no slip goes under."""
        rock = [i for i, material in enumerate(self.materials) if material.is_bedrock]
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
    def is_sealed(self) -> np.ndarray:
        """The segments where a pond lies on ground that is said to have no pore pressure."""
        is_drained = np.array([material.relies_on_drains for material in self.materials])
        if not is_drained.any():
            return np.zeros(len(self.x) - 1, dtype=bool)
        return is_drained[self.presence.argmax(axis=0)] & (self.pond_depth[:-1] + self.pond_depth[1:] > 0)

    @cached_property
    def distance(self) -> np.ndarray:
        """Length along the ground to each breakpoint. Unlike x, it can name a point on a vertical face."""
        return np.append(0.0, np.cumsum(np.hypot(np.diff(self.x), np.diff(self.ground))))

    def _lay_regions(self, edges: list[Edge]) -> None:
        x, given = self.x, self.materials + [region.material for region in self.section.regions]
        self.x, self.tops, self.sources = overlay(x, self.layer_tops, edges, self.tolerance)
        self.layer_tops = _resampled(self.layer_tops, x, self.x)
        self.given_materials = [given[source] for source in self.sources]
        loose = self._loose_blocks(self.given_materials)
        self.materials = [
            replace(given[source], strength=_UNBREAKABLE, undrained_strength=None)
            if source in loose
            else given[source]
            for source in self.sources
        ]

    def _loose_blocks(self, materials: list[Material]) -> set[int]:
        """The regions of bedrock that nowhere stand on a layer of it."""
        sources, layers = np.array(self.sources), len(self.layer_tops)
        is_rock = np.array([material.is_bedrock for material in materials])
        loose = set(sources[is_rock & (sources >= layers)].tolist())
        is_wide = np.diff(self.x) > 2 * self.tolerance
        for row in reversed(range(len(sources) - 1)):
            under = row + 1 + self.presence[row + 1 :, self.presence[row] & is_wide].argmax(axis=0)
            if set(sources[under[is_rock[under]]].tolist()) - loose:
                loose.discard(self.sources[row])
        return loose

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

    def _held_under_ground(self, given: np.ndarray) -> np.ndarray:
        """Continuing a table level must not invent a pond, whose weight would hold the slope up."""
        table = np.interp(self.x, given[:, 0], given[:, 1])
        for (x, z), beyond in ((given[0], self.x < given[0, 0]), (given[-1], self.x > given[-1, 0])):
            if z <= self.ground_at(x) + self.tolerance:
                table = np.where(beyond, np.minimum(table, self.ground), table)
        return table


def _resampled(levels: np.ndarray, x: np.ndarray, new_x: np.ndarray) -> np.ndarray:
    return np.array([np.interp(new_x, x, row) for row in levels])


def _sample(lines: list[np.ndarray], x: np.ndarray) -> np.ndarray:
    return np.array([np.interp(x, line[:, 0], line[:, 1]) for line in lines])
