"""Where a wall stands, and its outline.

On a cut, the lowest face stands at the toe and the tiers step back into the hill. On a fill, the highest face
stands at the crest, the tiers step outward, and the slope in front is taken away; where the road is too narrow
for the grids, the whole wall moves outward. Neither comes nearer the road than its verge.

Each size of wall is longer, deeper in the ground and more widely benched than the one before.
"""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from .design_criteria import DesignCriteria
from .lines import Line, between, level_at, level_before, lower, meeting
from .sites import LOWEST_FACE, Site
from .wall_geometry import Tier, Wall
from .works import NoRemedyError

LARGEST_SIZE = 12
SHORTEST_GRID = 2.5
# Length over height, for the smallest and the largest size.
_RATIOS = (0.7, 2.5)
_LEAST_EMBEDMENT = 0.5
# Levels are set out to 0.1 m, and half of that is not worth another tier.
_OVER_HEIGHT = 0.05
# Slips under a wall can be searched only if the section goes on beyond it: by these shares of its height in
# front, and of the ground's height over its foot behind.
_IN_FRONT, _BEHIND = 1.0, 0.8
# A fall and a rise that mark the slope across the road, and how far short of each the digging stops: bare fill
# would not stand there.
_FAR_SIDE = ((-1.0, 3.0), (0.6, 1.0))


def lay_out(site: Site, criteria: DesignCriteria, size: int, gradient: float, least: Sequence[float] = ()) -> Wall:
    """The fill above a cut's wall rises no faster than `gradient`. `least` gives lengths that tiers need."""
    top, count = site.top, 1
    # On a hillside, a longer wall digs further back and so must be taller.
    for attempt in range(12):
        # Later attempts never drop a tier, or they might go to and fro.
        count = max(count if attempt > 2 else 1, _tiers_for(top - site.foot, criteria))
        foot, tiers = _tiers(site, criteria, size / LARGEST_SIZE, top, count, least)
        # A wall that moves out over falling ground is taller than the slope that it replaces.
        while count < _tiers_for(top - foot, criteria):
            count += 1
            foot, tiers = _tiers(site, criteria, size / LARGEST_SIZE, top, count, least)
        formation, is_shored = _formation(site, tiers, criteria, _limit(site, top))
        end = max(formation[-1, 0], site.crest) if site.is_cut else max(site.crest, tiers[-1].face)
        needed = _top_of_cut(site, tiers[-1].face, end, gradient) if site.is_cut else top
        if top - 0.15 < needed <= top + 1e-6:
            break
        top = foot + _rounded_up(needed - foot, 0.1)
    start = min(site.toe, tiers[0].face)
    steps = [(tier.face, level) for tier in tiers for level in (max(tier.base, foot), tier.top)]
    surface = np.array([(start, foot), *steps, (end, level_at(site.ground, end))])
    return Wall(site, surface, formation, foot, tiers, is_shored)


def _tiers_for(height: float, criteria: DesignCriteria) -> int:
    return max(math.ceil((height - _OVER_HEIGHT) / criteria.tier_height), 1)


def _tiers(
    site: Site, criteria: DesignCriteria, growth: float, top: float, count: int, least: Sequence[float]
) -> tuple[float, tuple[Tier, ...]]:
    """The level of the ground in front, and the tiers."""
    widest = max(criteria.bench_width, (site.crest - site.toe) / count, (top - site.foot) / count)
    bench = _rounded_up(criteria.bench_width + growth * (widest - criteria.bench_width), 0.5)
    first = max(site.toe, criteria.clearance) if site.is_cut else min(site.crest, -criteria.clearance)
    faces = [first + bench * (i if site.is_cut else i + 1 - count) for i in range(count)]
    limit = min(_limit(site, top), float(site.ground[-1, 0] - _BEHIND * (site.ground[-1, 1] - site.foot)))
    ratio = _RATIOS[0] + growth * (_RATIOS[1] - _RATIOS[0])
    if not site.is_cut:
        lengths = _lengths(faces, ratio, top - site.foot, least)
        short = max(face + min(length, criteria.max_length) - limit for face, length in zip(faces, lengths))
        faces = [face - _rounded_up(max(short, 0), 0.5) for face in faces]
    foot = min(site.foot, float(level_before(site.ground, faces[0])))
    height = top - foot
    if height > criteria.max_height + 0.05:
        raise NoRemedyError(
            f"the {site.name} needs a wall {height:.1f} m high, over the limit of {criteria.max_height:g} m"
        )
    if height < LOWEST_FACE:
        raise NoRemedyError(f"the bank on the {site.side} is too low or narrow to hold a wall")

    if faces[0] - site.ground[0, 0] < _IN_FRONT * height:
        raise NoRemedyError(f"the section ends too near a wall on the {site.name} to search the slips under it")

    shallowest = min(max(_LEAST_EMBEDMENT, height / 20), criteria.max_embedment)
    deepest = min(max(0.4 * height, 1.5), criteria.max_embedment)
    depth = _rounded_up(height + shallowest + growth * (deepest - shallowest), 0.1)
    levels = [top - depth, *(top - round(height * (1 - i / count), 1) for i in range(1, count)), top]
    tiers = []
    for i, (face, length) in enumerate(zip(faces, _lengths(faces, ratio, height, least))):
        room = min(math.floor((limit - face) * 10 + 1e-6) / 10, criteria.max_length)
        if room < SHORTEST_GRID:
            raise NoRemedyError(f"the {site.name} has no room behind it for grids; a wider section may help")
        tiers.append(Tier(face, levels[i], levels[i + 1], min(length, room)))
    return foot, tuple(tiers)


def _lengths(faces: Sequence[float], ratio: float, height: float, least: Sequence[float]) -> list[float]:
    """Each tier reaches at least to the heel of the lowest, and under the face of the next."""
    heel = faces[0] + ratio * max(height, SHORTEST_GRID)
    lengths = []
    for i, face in enumerate(faces):
        own = max(_RATIOS[0] * height * (1 - i / len(faces)), SHORTEST_GRID, *least[i : i + 1])
        lengths.append(
            _rounded_up(max([own, heel - face, *(upper + 1 - face for upper in faces[i + 1 : i + 2])]), 0.5)
        )
    return lengths


def _limit(site: Site, top: float) -> float:
    """Digging stops short of the section's end and, under a road, of the slope on its far side."""
    end = float(site.ground[-1, 0]) - 1
    if site.is_cut:
        return end
    edges = [(meeting(site.ground, site.crest, top + step, 0), margin) for step, margin in _FAR_SIDE]
    return min([end, *(edge - margin for edge, margin in edges if edge is not None)])


def _formation(site: Site, tiers: Sequence[Tier], criteria: DesignCriteria, limit: float) -> tuple[Line, bool]:
    """Level under each tier, then up the temporary cut to the ground."""
    gradient = math.tan(math.radians(criteria.excavation_angle))
    ends = [meeting(site.ground, tier.heel, tier.base, gradient) for tier in tiers]
    # A tier that stands wholly on new fill needs no cut.
    ends = [tier.heel if level_at(site.ground, tier.heel) <= tier.base else end for tier, end in zip(tiers, ends)]
    reach = max(math.inf if end is None else end for end in ends)
    start, end = tiers[0].face, min(reach, limit)
    formation = between(site.ground, start, end)
    for tier in tiers:
        far = tier.heel + 1e3
        cut = [(tier.face, tier.base + 1e3), (tier.face, tier.base), (tier.heel, tier.base)]
        formation = lower(formation, np.array([*cut, (far, tier.base + gradient * 1e3)]))
    return formation, reach > limit


def _top_of_cut(site: Site, face: float, end: float, gradient: float) -> float:
    """The fill on top carries the hillside's own gradient forward to the face, where it can stand at that."""
    behind = max(end, site.crest + 2)
    natural = (level_at(site.ground, behind) - site.top) / (behind - site.crest)
    return float(level_at(site.ground, end) - np.clip(natural, 0, gradient) * (end - face))


def _rounded_up(value: float, step: float) -> float:
    return round(math.ceil(value / step - 1e-6) * step, 6)
