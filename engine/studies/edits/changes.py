"""The kinds of change. Each is made on one section, and says what it means on another whose ground differs."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from typing import Any, ClassVar

import numpy as np

from ...model.errors import InputError
from ...model.section import DrawnSlip, Layer, Point, Polyline, Section
from ..what_if import editable_values, level_across, under_ground, with_material_value, with_water_table
from . import parts
from .parts import Values
from .polylines import blended, differing_parts, levels, spliced, top_at

# How many levels of a line are kept, to tell later whether it has changed.
_SAMPLES = 25


class Change:
    # What it does to other sections, for the user.
    MEANING: ClassVar[str]
    # How far a figure of `basis` may move before the change no longer fits.
    TOLERANCE: ClassVar[float] = 0.05

    @property
    def subject(self) -> str:
        raise NotImplementedError

    def made_on(self, section: Section) -> Section | None:
        """None where the section lacks the thing to change."""
        raise NotImplementedError

    def basis(self, section: Section) -> list[float]:
        """Figures of what it replaces."""
        raise NotImplementedError

    def stretched(self, scale: float) -> Change:
        """For a line whose offsets are this many times as long, since it crosses the road at another angle."""
        return self


@dataclass(frozen=True)
class SoilValue(Change):
    soil: str
    key: str
    value: float
    MEANING = "A soil takes the same value, in each section that has a soil of that name."
    TOLERANCE = 1e-6

    @property
    def subject(self) -> str:
        return f"{self.key.replace('_', ' ')} of {self.soil}"

    def made_on(self, section: Section) -> Section | None:
        return with_material_value(section, self.soil, self.key, self.value) if self.basis(section) else None

    def basis(self, section: Section) -> list[float]:
        soils = (editable_values(item) for item in section.materials if item.name == self.soil)
        return [values[self.key] for values in soils if self.key in values]


@dataclass(frozen=True)
class SplitSoil(Change):
    """The part of a soil that lies deeper than `depth` becomes a soil of its own, at first just like it."""

    soil: str
    lower: str
    depth: float
    MEANING = "A soil is split at the same depth under each section's own ground."

    @property
    def subject(self) -> str:
        return f"{self.soil} split at {self.depth:g} m"

    def made_on(self, section: Section) -> Section | None:
        if any(item.name == self.lower for item in section.materials):
            raise InputError(f"there is a soil named {self.lower} already")
        line, layers = under_ground(section.ground, self.depth), []
        for layer in section.layers:
            if layer.material.name == self.soil:
                # The lower part would start afresh from the strength at the top.
                if layer.material.gradient_datum is None and _grows(layer):
                    raise InputError(f"the strength of {self.soil} grows from its top, so it cannot be split")
                layers.append(Layer(layer.material, blended(np.maximum, line, layer.bottom or line)))
                layer = Layer(replace(layer.material, name=self.lower), layer.bottom)
            layers.append(layer)
        return replace(section, layers=tuple(layers)) if self.basis(section) else None

    def basis(self, section: Section) -> list[float]:
        return [1.0] * any(layer.material.name == self.soil for layer in section.layers)


def _grows(layer: Layer) -> bool:
    return bool(layer.material.undrained_gradient or getattr(layer.material.strength, "cohesion_gradient", 0))


@dataclass(frozen=True)
class NewWater(Change):
    """With neither figure, there is no water table."""

    depth: float | None = None
    level: float | None = None
    MEANING = "The water table is replaced: at the same depth under each section's ground, or at the same level."

    @property
    def subject(self) -> str:
        return "water table"

    def made_on(self, section: Section) -> Section:
        if self.depth is not None:
            return with_water_table(section, under_ground(section.ground, self.depth))
        return with_water_table(section, None if self.level is None else level_across(section.ground, self.level))

    def basis(self, section: Section) -> list[float]:
        return _sampled(section.water.table, -20, 20)


@dataclass(frozen=True)
class MovedLine(Change):
    """`was` and `now` are the part of the line that moved."""

    line: str
    was: Polyline
    now: Polyline
    # Whether the water was drawn over the ground.
    is_pond: bool = False
    MEANING = (
        "A line is raised or lowered by as much as here, at the same offset from the centreline. Each section "
        "keeps its own bumps, so a face that is drawn straight here is not straight there. Water rises no higher "
        "than their ground."
    )

    @classmethod
    def to(cls, section: Section, name: str, line: Polyline) -> MovedLine:
        old = parts.lines_of(section)[name]
        if len(line) < 2 or (line[0][0], line[-1][0]) != (old[0][0], old[-1][0]):
            raise InputError("a line's two ends keep their offsets, and can only go up or down")
        if any(after[0] < before[0] for before, after in zip(line, line[1:])):
            raise InputError("the offsets of a line must run from left to right, with no overhang")
        return cls(
            name, *differing_parts(old, line), name == parts.WATER_TABLE and _dry(line, old, section) != line
        )

    @property
    def subject(self) -> str:
        return self.line[0].lower() + self.line[1:]

    def made_on(self, section: Section) -> Section | None:
        old = parts.lines_of(section).get(self.line)
        if old is None:
            return None
        exact = spliced(old, self.was, self.now)
        new = exact or blended(lambda own, was, now: own + now - was, old, self.was, self.now)
        if self.line == parts.WATER_TABLE and not (exact and self.is_pond):
            new = _dry(new, old, section)
        return parts.with_line(section, self.line, new)

    def basis(self, section: Section) -> list[float]:
        line = parts.lines_of(section).get(self.line)
        return _sampled(line, self.was[0][0], self.was[-1][0])

    def stretched(self, scale: float) -> MovedLine:
        was, now = (tuple((round(x * scale, 3), z) for x, z in line) for line in (self.was, self.now))
        return replace(self, was=was, now=now)


def _dry(table: Polyline, old: Polyline, section: Section) -> Polyline:
    """With no more standing water than there was."""
    return blended(lambda new, was, ground: np.minimum(new, np.maximum(was, ground)), table, old, section.ground)


def _sampled(line: Polyline | None, start: float, end: float) -> list[float]:
    return levels(line, np.linspace(start, end, _SAMPLES)).round(3).tolist() if line else []


@dataclass(frozen=True)
class ChangedRow(Change):
    """A load or a support that was added (no `old`), removed (no `new`) or changed."""

    kind: str
    old: Values | None
    new: Values | None
    # The old one's place among those like it.
    rank: int = 0
    # The ground's level at the new one, less that at the old one.
    rise: float = 0.0
    MEANING = (
        "A new load or support stands at the same offset, and as deep under each section's own ground. "
        "Changing or removing one does the same to its like, in the same row on the same side, and to no other."
    )

    @classmethod
    def at(cls, section: Section, kind: str, index: int | None, new: Values | None) -> ChangedRow:
        rows = parts.rows_of(section, kind)
        old = None if index is None else rows[index]
        rank = 0 if old is None else len(_like(rows[:index], old, kind))
        return cls(kind, old, new, rank, _ground_at(section, new, kind) - _ground_at(section, old, kind))

    @property
    def subject(self) -> str:
        verb = "changed" if self.old and self.new else "added" if self.new else "removed"
        return f"{parts.KIND_NAMES[self.kind]} {verb}"

    def made_on(self, section: Section) -> Section | None:
        rows = parts.rows_of(section, self.kind)
        index = self._place_in(rows)
        if index is None:
            return None
        placed = [self._placed(section, rows[index] if self.old else None)] if self.new else []
        x = [row[key] for row in placed for key in parts.OFFSETS[self.kind]]
        if x and (min(x) > section.ground[-1][0] or max(x) < section.ground[0][0]):
            return None
        return parts.with_rows(section, self.kind, [*rows[:index], *placed, *rows[index + 1 :]])

    def _place_in(self, rows: list[Any]) -> int | None:
        if self.old is None:
            return len(rows)
        like, key = _like(rows, self.old, self.kind), parts.OFFSETS[self.kind][0]
        ranked = like[self.rank : self.rank + 1]
        # One that an earlier change added is at the same offset, whatever its rank.
        at_offset = [i for i in (*ranked, *like[::-1]) if abs(rows[i][key] - self.old[key]) < 1e-4]
        return next(iter([*at_offset, *ranked]), None)

    def _placed(self, section: Section, own: Any) -> dict[str, Any]:
        old: Any = self.old
        row: dict[str, Any] = dict(self.new or {})
        for key in (*parts.OFFSETS[self.kind], *parts.LEVELS[self.kind]) if own else ():
            row[key] = round(row[key] + own[key] - old[key], 6)
        lift = _ground_at(section, row, self.kind) - _ground_at(section, own, self.kind) - self.rise
        return row | {key: round(row[key] + lift, 6) for key in parts.LEVELS[self.kind]}

    def basis(self, section: Section) -> list[float]:
        count = [float(len(_like(parts.rows_of(section, self.kind), self.old, self.kind)))] if self.old else []
        return count + [round(_ground_at(section, self.new, self.kind), 3)] * bool(parts.LEVELS[self.kind])

    def stretched(self, scale: float) -> ChangedRow:
        def moved(row: Any) -> Any:
            keys = parts.OFFSETS[self.kind]
            # A nail keeps its length.
            pivots = [keys[0]] * len(keys) if self.kind == parts.ELEMENTS else keys
            return row and row | {key: row[key] + row[pivot] * (scale - 1) for key, pivot in zip(keys, pivots)}

        return replace(self, old=moved(self.old), new=moved(self.new))


def _ground_at(section: Section, row: Any, kind: str) -> float:
    return top_at(section.ground, row[parts.OFFSETS[kind][0]]) if row else 0.0


def _like(rows: list[Values], model: Any, kind: str) -> list[int]:
    """Those on the same side that have the same capacities."""
    placing = (*parts.OFFSETS[kind], *parts.LEVELS[kind])

    def is_like(row: Any) -> bool:
        figures = [(row[key] or 0, model[key] or 0) for key in model if key not in placing]
        is_alike = all(math.isclose(*pair, rel_tol=0.01) for pair in figures)
        return is_alike and (row[placing[0]] < 0) == (model[placing[0]] < 0)

    return [index for index, row in enumerate(rows) if is_like(row)]


@dataclass(frozen=True)
class AddedSlip(Change):
    """A slip for the search to try. It replaces nothing, so it always fits."""

    circle: tuple[float, float, float] | None
    polyline: Polyline | None
    # The ground over its two ends, from the left, where it was drawn.
    ends: tuple[Point, Point]
    MEANING = (
        "A drawn slip is tried between the same offsets, with its ends on each section's own ground. It counts "
        "only where it is real and the lowest."
    )

    @classmethod
    def on(cls, section: Section, slip: DrawnSlip, start: float, end: float) -> AddedSlip:
        left, right = ((x, top_at(section.ground, x)) for x in sorted((start, end)))
        return cls(slip.circle, slip.polyline, (left, right))

    @property
    def subject(self) -> str:
        return "drawn slip"

    def made_on(self, section: Section) -> Section:
        left, right = ((x, top_at(section.ground, x)) for x, _ in self.ends)
        moved = self._between(left, right)
        return replace(
            section, slips=tuple(dict.fromkeys((*section.slips, DrawnSlip(moved.circle, moved.polyline))))
        )

    def basis(self, section: Section) -> list[float]:
        return []

    def stretched(self, scale: float) -> AddedSlip:
        return self._between(*((x * scale, z) for x, z in self.ends))

    def _between(self, left: Point, right: Point) -> AddedSlip:
        """A circle keeps its shape, and a polyline its depths under the line between its ends."""
        if (left, right) == self.ends:
            return self
        was, now = np.array(self.ends), np.array([left, right])
        if self.circle:
            (start, end), (new_start, new_end) = was @ (1, 1j), now @ (1, 1j)
            turn = (new_end - new_start) / (end - start)
            centre = new_start + turn * (complex(*self.circle[:2]) - start)
            x, z, radius = np.round([centre.real, centre.imag, abs(turn) * self.circle[2]], 6).tolist()
            return AddedSlip((x, z, radius), None, (left, right))
        points = np.array(self.polyline)
        share = (points[:, :1] - was[0, 0]) / (was[1, 0] - was[0, 0])
        points = points + (1 - share) * (now - was)[0] + share * (now - was)[1]
        return AddedSlip(None, tuple((x, z) for x, z in points.round(6).tolist()), (left, right))


CHANGES: dict[str, Any] = {
    "soil": SoilValue,
    "split": SplitSoil,
    "water": NewWater,
    "line": MovedLine,
    "row": ChangedRow,
    "slip": AddedSlip,
}
