"""The face that a remedy treats: the steep ground on one side of the road that a failing slip runs through.

Each site has its own axis u, which points into the hill, so that one design serves both directions.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from typing import NamedTuple

import numpy as np

from ...model.result import SIDES, Slip
from .lines import Line, between, facing, level_at, level_before

Span = tuple[float, float]
LOWEST_FACE = 0.5
# Ground beyond the slip belongs to the same face while it has this share of the face's gradient.
_SAME_FACE = 0.7
_ROUNDING, _ROUNDED_GRADIENT = 1.5, 0.3


class Use(Enum):
    ROAD = auto()
    # Works that take ground away, and those that only cover it.
    DUG = auto()
    COVERED = auto()
    # Nails hold on to the ground under it, so it may be covered but not dug.
    ANCHORING = auto()


class Obstacle(NamedTuple):
    """Ground between two offsets that is already in use."""

    start: float
    end: float
    name: str
    use: Use = Use.ROAD


class Sliding(NamedTuple):
    """The ground that a slip takes in, on the axis that points into its hill."""

    sign: int
    toe: float
    head: float
    depth: float

    @classmethod
    def of(cls, slip: Slip) -> Sliding:
        sign = 1 if slip.x_crest > slip.x_toe else -1
        return cls(sign, sign * slip.x_toe, sign * slip.x_crest, slip.depth)

    def meets(self, sign: int, span: Span) -> bool:
        return self.sign == sign and self.toe <= span[1] + 0.01 and self.head >= span[0] - 0.01


@dataclass(frozen=True, eq=False)
class Site:
    ground: Line
    toe: float
    crest: float
    # Whether the road lies at its foot. Otherwise the road lies on top, as on a fill.
    is_cut: bool
    # The slip that is to be cured.
    slip: Sliding
    # Where the ground's surface may be changed: as far as a road, or the section's end.
    room: Span = (-np.inf, np.inf)

    @property
    def sign(self) -> int:
        """u = sign · x"""
        return self.slip.sign

    @property
    def reach(self) -> float:
        """How far the slip reaches behind the crest."""
        return max(self.slip.head - self.crest, 0)

    @property
    def foot(self) -> float:
        return float(level_before(self.ground, self.toe))

    @property
    def top(self) -> float:
        return float(level_at(self.ground, self.crest))

    @property
    def height(self) -> float:
        return self.top - self.foot

    @property
    def gradient(self) -> float:
        return self.height / max(self.crest - self.toe, 1e-6)

    @property
    def sliding(self) -> Span:
        """The part of the face that the slip takes in."""
        return max(self.toe, min(self.slip.toe, self.crest)), min(self.crest, max(self.slip.head, self.toe))

    @property
    def is_over_a_road(self) -> bool:
        """Its own, or one that lies within its height of a fill's toe, as at a hairpin."""
        return self.is_cut or bool(self.room[0] > max(self.ground[0, 0], self.toe - self.height))

    @property
    def side(self) -> str:
        return SIDES[(self.sign > 0) == self.is_cut]

    @property
    def name(self) -> str:
        return f"{self.side} {'cut' if self.is_cut else 'fill'}"


def site_of(ground: Line, slip: Sliding, road_width: float, roads: Sequence[Obstacle] = ()) -> Site | None:
    """None where the slip takes in no slope outside the roads. One that spans a road gives its higher face."""
    ground = facing(ground, slip.sign)
    taken = [(-road_width / 2, road_width / 2), *(sorted(slip.sign * x for x in item[:2]) for item in roads)]
    sites = []
    for first, last in _free(ground[0, 0], ground[-1, 0], taken):
        # A slip may leave the ground part of the way up a vertical step, which then counts whole.
        start, end = max(first, slip.toe - 1e-3), min(last, slip.head + 1e-3)
        face = _steep_part(between(ground, start, end)) if end > start else None
        if face is not None:
            toe, crest = _whole_face(between(ground, first, last), face, first > 0)
            sites.append(Site(ground, toe, crest, bool(first > 0), slip, (float(first), float(last))))
    sites = [site for site in sites if site.height >= LOWEST_FACE]
    return max(sites, key=lambda site: np.ptp(level_at(ground, np.add(site.sliding, (-1e-3, 0)))), default=None)


def _free(start: float, end: float, taken: Sequence[Sequence[float]]) -> Iterator[Span]:
    for low, high in sorted(map(tuple, taken)):
        yield start, min(low, end)
        start = max(start, high)
    yield start, end


def _steep_part(line: Line) -> Line | None:
    """The two ends of the stretch that rises most against the line's own mean gradient."""
    (run, rise), (u, z) = line[-1] - line[0], line.T
    gain = z - 0.9 * max(rise / run, 0.05) * u
    crest = int((gain - np.minimum.accumulate(gain)).argmax())
    toe = int(gain[: crest + 1].argmin())
    return line[[toe, crest]] if z[crest] > z[toe] else None


def _whole_face(line: Line, face: Line, is_cut: bool) -> tuple[float, float]:
    (run, rise), (u, z) = face[1] - face[0], line.T
    gain = z - _SAME_FACE * rise / max(run, rise / 10) * u
    under, over = u <= face[0, 0], u >= face[1, 0]
    toe, crest = u[under][gain[under].argmin()], u[over][gain[over].argmax()]
    # A DEM rounds off the corner beside the road, and the works should start from the road's own level.
    gain = z - min(_ROUNDED_GRADIENT, _SAME_FACE * rise / max(run, 1e-9)) * u
    if is_cut:
        near = (u <= toe) & (u >= toe - _ROUNDING)
        return float(u[near][gain[near].argmin()]), float(crest)
    near = (u >= crest) & (u <= crest + _ROUNDING)
    return float(toe), float(u[near][gain[near].argmax()])
