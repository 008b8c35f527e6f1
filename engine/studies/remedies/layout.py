"""Where a wall stands, and its outline.

On a cut, a wall stands at the toe, set into the hill until it raises the ground by no more than half a tier, and
the slope above is trimmed back to it. On a fill, it stands at the crest, and the slope in front is dug down to its
foot; where the road is too narrow for the grids, it moves outward. Neither comes nearer the road than its verge.

Each size of wall is longer, deeper in the ground and more widely benched than the one before.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from .design_criteria import DesignCriteria
from .lines import Line, between, level_at, level_before, lower, meeting, reaching, rounded_up, turned
from .sites import LOWEST_FACE, Site
from .wall_geometry import Tier, Wall
from .works import TooLargeError

LARGEST_SIZE = 12
SHORTEST_GRID = 2.5
# Length over height, for the smallest and the largest size.
_RATIOS = (0.7, 2.5)
_LEAST_EMBEDMENT, _INTO_BEDROCK = 0.5, 0.3
# The fall of the ground in front, and the least embedment over height (FHWA-NHI-10-024, Table 2-2), which is
# measured under a bench of this width.
_FALLS, _EMBEDMENTS, _FRONT_BENCH = (0, 1 / 3, 1 / 2, 2 / 3), (1 / 20, 1 / 10, 1 / 7, 1 / 5), 1.2
# Levels are set out to 0.1 m, and half of that is not worth another tier.
_OVER_HEIGHT = 0.05
# Slips under a wall can be searched only if the section goes on beyond it: by these shares of its height in
# front, and of its own height behind.
_IN_FRONT, _BEHIND = 1.0, 0.8
# A fall and a rise that mark the slope across the road, and how far short of each the digging stops: bare fill
# would not stand there.
_FAR_SIDE = ((-1.0, 3.0), (0.6, 1.0))
# The trimmed slope's share of the present face's gradient, for the smallest and the largest size.
_TRIMMED = (0.9, 0.45)


class Setting(NamedTuple):
    """What a wall's neighbours or its own checks ask of it."""

    # The face that is nearest the road stands at least this far from the centreline.
    setback: float = 0.0
    # No higher than this.
    base: float = math.inf
    # The least of each tier.
    lengths: tuple[float, ...] = ()


@dataclass(frozen=True, eq=False)
class Layout:
    site: Site
    criteria: DesignCriteria
    # No wall shows more than this.
    height: float
    size: int
    # The steepest at which fill is laid over a wall.
    gradient: float
    # On the site's axis.
    bedrock: Line

    def wall(self, setting: Setting) -> Wall:
        site = self.site
        foot, top, faces = self._at_toe(setting) if site.is_cut else self._at_crest(setting)
        if top - foot < LOWEST_FACE:
            raise TooLargeError(f"the bank on the {site.side} is too low or narrow to hold a wall")
        if faces[0] - site.ground[0, 0] < _IN_FRONT * (top - foot):
            raise TooLargeError(
                f"the section ends too near a wall on the {site.name} to search the slips under it"
            )
        tiers = self._tiers(foot, top, faces, setting)
        formation, is_shored = self._formation(tiers)
        steps = [(tier.face, level) for tier in tiers for level in (max(tier.base, foot), tier.top)]
        if site.is_cut:
            start, behind = min(site.toe, faces[0]), self._behind(tiers[-1], formation)
        else:
            start, end = min(self._falls_to(foot), faces[0]), max(site.crest, faces[-1])
            behind = [(end, float(level_at(site.ground, end)))]
        return Wall(site, np.array([(start, foot), *steps, *behind]), formation, foot, tiers, is_shored)

    @property
    def _growth(self) -> float:
        return self.size / LARGEST_SIZE

    def _at_toe(self, setting: Setting) -> tuple[float, float, list[float]]:
        """The levels of the ground in front and of the top, and the tiers' faces."""
        site, criteria = self.site, self.criteria
        # On a hillside, the grids reach under higher ground than the face's own crest.
        highest = max(site.top, float(level_at(site.ground, site.toe + 1.3 * self.height)))
        height = min(self.height, round(highest - site.foot, 1))
        count = self._count(height)
        bench, faces = self._bench(height / count), list[float]()
        for i in range(count):
            least = faces[-1] + bench if faces else max(site.toe, criteria.clearance, setting.setback)
            lowest = site.foot + height * (i + 1) / count - criteria.tier_height / 2
            faces.append(rounded_up(reaching(site.ground, least, lowest) or least, 0.1))
        return site.foot, site.foot + height, faces

    def _at_crest(self, setting: Setting) -> tuple[float, float, list[float]]:
        site, criteria = self.site, self.criteria
        foot, first = (
            max(site.top - self.height, site.foot),
            min(site.crest, -criteria.clearance, -setting.setback),
        )
        # A wall that moves out over falling ground is taller than the slope that it replaces.
        while True:
            height = site.top - foot
            count = self._count(height)
            bench = self._bench(max(site.crest - self._falls_to(foot), height) / count)
            faces = [first + bench * (i + 1 - count) for i in range(count)]
            lengths = self._lengths(faces, height, setting.lengths)
            short = max(face + length - self._limit(height) for face, length in zip(faces, lengths))
            faces = [face - rounded_up(max(short, 0), 0.5) for face in faces]
            foot = min(foot, float(level_before(site.ground, faces[0])))
            if site.top - foot > criteria.max_height + _OVER_HEIGHT:
                raise TooLargeError(
                    f"the {site.name} needs a wall {site.top - foot:.1f} m high, over the limit of "
                    f"{criteria.max_height:g} m"
                )
            if self._count(site.top - foot) == count:
                return foot, site.top, faces

    def _falls_to(self, level: float) -> float:
        """The first place outward from the crest where the ground is as low as this."""
        place = reaching(turned(self.site.ground), -self.site.crest, -level - 1e-9)
        return self.site.toe if place is None else -place

    def _count(self, height: float) -> int:
        return max(math.ceil((height - _OVER_HEIGHT) / self.criteria.tier_height), 1)

    def _bench(self, widest: float) -> float:
        narrowest = self.criteria.bench_width
        return rounded_up(narrowest + self._growth * max(widest - narrowest, 0), 0.5)

    def _tiers(self, foot: float, top: float, faces: Sequence[float], setting: Setting) -> tuple[Tier, ...]:
        height, count = top - foot, len(faces)
        base = min(top - rounded_up(height + self._embedment(faces[0], foot, height), 0.1), setting.base)
        levels = [base, *(top - round(height * (1 - i / count), 1) for i in range(1, count)), top]
        tiers = []
        for i, (face, length) in enumerate(zip(faces, self._lengths(faces, height, setting.lengths))):
            room = math.floor((self._limit(height) - face) * 10 + 1e-6) / 10
            if room < SHORTEST_GRID:
                raise TooLargeError(
                    f"the {self.site.name} has no room behind it for grids; a wider section may help"
                )
            tiers.append(Tier(face, levels[i], levels[i + 1], min(length, room)))
        return tuple(tiers)

    def _embedment(self, face: float, foot: float, height: float) -> float:
        """Deeper where the ground falls away in front, but only just into bedrock."""
        ahead = np.array([_FRONT_BENCH, _FRONT_BENCH + height / 2, _FRONT_BENCH + 1.5 * height])
        drops = np.maximum(foot - level_before(self.site.ground, face - ahead), 0)
        fall, limit = float((drops / ahead).max()), self.criteria.max_embedment
        shallowest = min(max(_LEAST_EMBEDMENT, height * np.interp(fall, _FALLS, _EMBEDMENTS)) + drops[0], limit)
        deepest = min(max(0.4 * height, 1.5, shallowest) + 6 * fall, limit)
        to_bedrock = max(foot - float(level_at(self.bedrock, face)), 0) + _INTO_BEDROCK
        return float(min(shallowest + self._growth * (deepest - shallowest), to_bedrock))

    def _lengths(self, faces: Sequence[float], height: float, least: Sequence[float]) -> list[float]:
        """Each tier reaches at least to the heel of the lowest, and under the face of the next."""
        heel = faces[0] + float(np.interp(self._growth, (0, 1), _RATIOS)) * max(height, SHORTEST_GRID)
        lengths = []
        for i, face in enumerate(faces):
            own = max(_RATIOS[0] * height * (1 - i / len(faces)), SHORTEST_GRID, *least[i : i + 1])
            length = max([own, heel - face, *(upper + 1 - face for upper in faces[i + 1 : i + 2])])
            lengths.append(min(rounded_up(length, 0.5), self.criteria.max_length))
        return lengths

    def _limit(self, height: float) -> float:
        """Digging stops short of the section's end and, under a road, of the slope on its far side."""
        site = self.site
        end = float(site.ground[-1, 0]) - max(_BEHIND * height, 1)
        if site.is_cut:
            return min(end, site.room[1])
        edges = [(meeting(site.ground, site.crest, site.top + step, 0), margin) for step, margin in _FAR_SIDE]
        return min([end, *(edge - margin for edge, margin in edges if edge is not None)])

    def _formation(self, tiers: Sequence[Tier]) -> tuple[Line, bool]:
        """Level under each tier, then up the temporary cut to the ground; and whether that must be shored."""
        ground, limit = self.site.ground, max(self._limit(0), *(tier.heel for tier in tiers))
        gradient = math.tan(math.radians(self.criteria.excavation_angle))
        # A tier that stands wholly on new fill needs no cut.
        ends = [
            tier.heel
            if level_at(ground, tier.heel) <= tier.base
            else meeting(ground, tier.heel, tier.base, gradient)
            for tier in tiers
        ]
        reach = max(math.inf if end is None else end for end in ends)
        formation = between(ground, tiers[0].face, min(reach, limit))
        for tier in tiers:
            cut = [(tier.face, tier.base + 1e3), (tier.face, tier.base), (tier.heel, tier.base)]
            formation = lower(formation, np.array([*cut, (tier.heel + 1e3, tier.base + gradient * 1e3)]))
        return formation, reach > limit

    def _behind(self, tier: Tier, formation: Line) -> list[tuple[float, float]]:
        """The finished ground from a cut's wall back to the natural ground."""
        ground, end = self.site.ground, float(formation[-1, 0])
        rise = float(level_at(ground, end)) - tier.top
        if rise <= self.gradient * (end - tier.face):
            end = reaching(ground, end, tier.top) or end
            return [(end, float(level_at(ground, end)))]
        u = meeting(formation, tier.heel, tier.top + self.gradient * tier.length, self.gradient) or end
        z = tier.top + self.gradient * (u - tier.face)
        # The trim ends near the face, or it would take the whole hillside away.
        farthest = min(max(end, min(self.site.crest, self.site.slip.head)) + 2 * self.height, self._limit(0))
        beyond = between(ground, end, max(farthest, end + 1e-3))
        needed = float(((beyond[:, 1] - z) / np.maximum(beyond[:, 0] - u, 1e-6)).min()) + 1e-6
        steepest = min(self.site.gradient, math.tan(math.radians(self.criteria.excavation_angle)))
        trim = max(steepest * float(np.interp(self._growth, (0, 1), _TRIMMED)), self.gradient, needed)
        daylight = meeting(ground, u, z, trim)
        if daylight is None or trim > max(steepest, 1):
            raise TooLargeError(f"the ground over a wall on the {self.site.name} is too steep to trim back")
        return [(u, z), (daylight, float(level_at(ground, daylight)))]
