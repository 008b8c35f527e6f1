"""The face that a remedy treats: the steep ground on one side of the road that a failing slip runs through.

Each site has its own axis u, which points into the hill, so that one design serves both directions.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...model.result import SIDES, Slip
from .lines import Line, between, facing, level_at, level_before

LOWEST_FACE = 0.5
# Ground beyond the slip belongs to the same face while it has this share of the face's gradient.
_SAME_FACE = 0.7
_ROUNDING, _ROUNDED_GRADIENT = 1.5, 0.3


@dataclass(frozen=True, eq=False)
class Site:
    # u = sign · x
    sign: int
    ground: Line
    toe: float
    crest: float
    # Whether the road lies at its foot. Otherwise the road lies on top, as on a fill.
    is_cut: bool
    # How far the slip reaches behind the crest.
    reach: float

    @property
    def foot(self) -> float:
        return float(level_before(self.ground, self.toe))

    @property
    def top(self) -> float:
        return float(level_at(self.ground, self.crest))

    @property
    def side(self) -> str:
        return SIDES[(self.sign > 0) == self.is_cut]

    @property
    def name(self) -> str:
        return f"{self.side} {'cut' if self.is_cut else 'fill'}"


def sign_of(slip: Slip) -> int:
    return 1 if slip.x_crest > slip.x_toe else -1


def meets(slip: Slip, sign: int, span: tuple[float, float]) -> bool:
    """Whether a slip slides the same way as a site faces, and takes in any of this span of its axis."""
    return sign_of(slip) == sign and sign * slip.x_toe <= span[1] + 0.01 and sign * slip.x_crest >= span[0] - 0.01


def site_of(ground: Line, slip: Slip, road_width: float) -> Site | None:
    """None where the slip takes in no slope outside the road. One that spans the road gives its higher face."""
    sign = sign_of(slip)
    ground = facing(ground, sign)
    edge, sites = road_width / 2, []
    sides = {True: (max(edge, ground[0, 0]), ground[-1, 0]), False: (ground[0, 0], min(-edge, ground[-1, 0]))}
    for is_cut, (first, last) in sides.items():
        # A slip may leave the ground part of the way up a vertical step, which then counts whole.
        start, end = max(first, sign * slip.x_toe - 1e-3), min(last, sign * slip.x_crest + 1e-3)
        face = _steep_part(between(ground, start, end)) if end > start else None
        if face is not None:
            toe, crest = _whole_face(between(ground, first, last), face, is_cut)
            sites.append(Site(sign, ground, toe, crest, is_cut, max(sign * slip.x_crest - crest, 0)))
    sites = [site for site in sites if site.top - site.foot >= LOWEST_FACE]
    return max(sites, key=lambda site: site.top - site.foot, default=None)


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
