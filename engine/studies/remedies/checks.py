"""The grids of a wall, and its checks in every load case. The formulas are in block.py."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from ...model.load_cases import LoadCase
from ...model.section import Section
from .block import Block
from .design_criteria import DesignCriteria
from .earthworks import buoyancy
from .lines import Line, facing, meeting
from .loading import Loading
from .wall_geometry import Check, Grid, Tier, Wall

SLIDING, OVERTURNING, BEARING, ECCENTRICITY = "Sliding", "Overturning", "Base pressure", "Eccentricity"
TENSION, PULLOUT, ANCHORAGE = "Grid tension", "Wedge pullout", "Anchorage length"
CLOSEST_SPACING = 0.2
# The share of each required factor that holds in an earthquake, and the least that it may then be.
_SHAKEN, _LEAST_SHAKEN = 0.75, 1.1
_WEDGE_ANGLES = np.radians(np.arange(15, 61, 2.5))
_LEAST_COVER = 0.05


def checked(wall: Wall, built: Section, cases: Sequence[LoadCase], criteria: DesignCriteria) -> Wall:
    """With grids chosen if it has none, and each tier's checks in the load case where they are worst."""
    loadings = [Loading(built, wall, case, criteria) for case in cases]
    afloat = max(buoyancy(built, case, criteria) for case in cases)
    ground = facing(np.array(built.ground), wall.site.sign)
    tiers = []
    worst: dict[tuple[int, str], Check] = {}
    for number, bare in enumerate(wall.tiers, 1):
        blocks = [loading.block(bare) for loading in loadings]
        tier = replace(bare, grids=bare.grids or tuple(_grids(bare, blocks, criteria, ground, afloat)))
        tiers.append(tier)
        found = [
            check
            for loading, block in zip(loadings, blocks)
            for check in (
                *_external(tier, number, loading, block, criteria),
                *_internal(tier, number, loading, block, criteria),
            )
        ]
        for check in found:
            worst[number, check.name] = min(
                worst.get((number, check.name), check), check, key=lambda item: item.margin
            )
    return replace(wall, tiers=tuple(tiers), checks=tuple(worst.values()))


def _grids(
    tier: Tier, blocks: Sequence[Block], criteria: DesignCriteria, ground: Line, afloat: float
) -> Iterator[Grid]:
    """From the top down, each in the middle of the tallest band of face that it can hold, in steps of 0.1 m."""

    def tension(depth: float, band: float) -> float:
        return max(block.face_pressure(depth + band) for block in blocks) * band

    depth, band = 0.0, math.floor(criteria.max_spacing * 10 + 1e-6) / 10
    while (left := round(tier.height - depth, 6)) > 0:
        while band > CLOSEST_SPACING and tension(depth, min(band, left)) > criteria.grid_strength:
            band = round(band - 0.1, 1)
        # The last two bands share what is left, so that neither is a sliver.
        own = left if left <= band else round(left / 2 + 0.01, 1) if left < band + CLOSEST_SPACING else band
        middle = depth + own / 2
        # Where the ground falls away behind, a high grid stops before it would come out.
        bare = meeting(ground, tier.face + 1e-3, tier.top - middle + min(_LEAST_COVER, own / 4), 0)
        length = (
            tier.length if bare is None else min(tier.length, max(math.floor((bare - tier.face) * 10) / 10, 0.1))
        )
        grip = min(block.grip(middle, criteria.grid_interaction) for block in blocks) * (1 - afloat)
        pullout = math.floor(grip / criteria.pullout_factor * 100) / 100
        yield Grid(tier.top - middle, length, own, tension(depth, own), pullout)
        depth += own


def _required(factor: float, block: Block) -> float:
    return max(_SHAKEN * factor, min(factor, _LEAST_SHAKEN)) if block.seismic.kh else factor


def _external(
    tier: Tier, number: int, loading: Loading, block: Block, criteria: DesignCriteria
) -> Iterator[Check]:
    case = loading.case.name
    yield Check(SLIDING, number, case, loading.sliding(tier, block), _required(criteria.sliding_factor, block))
    yield Check(OVERTURNING, number, case, block.overturning, _required(criteria.overturning_factor, block))
    # Within the middle third, the heel does not lift.
    yield Check(ECCENTRICITY, number, case, block.eccentricity, tier.length / 6, "m", True)
    if number == 1:
        allowed = criteria.allowable_bearing or loading.bearing_capacity(tier, block) / _required(
            criteria.bearing_factor, block
        )
        if math.isfinite(allowed):
            yield Check(BEARING, number, case, block.base_pressures[0], allowed, "kPa", True)


def _internal(
    tier: Tier, number: int, loading: Loading, block: Block, criteria: DesignCriteria
) -> Iterator[Check]:
    case = loading.case.name
    depth, length, spacing = np.array(
        [(tier.top - grid.level, grid.length, grid.spacing) for grid in tier.grids]
    ).T
    bottom = depth + spacing / 2
    tension = block.face_pressure(bottom) * spacing
    yield Check(TENSION, number, case, float(tension.max()), criteria.grid_strength, "kN/m", True)

    # Wedges from the foot of every band, at every angle: axes are angle, wedge and grid.
    grip = block.grip(depth, criteria.grid_interaction) / _required(criteria.pullout_factor, block)
    over = bottom[:, None] - depth
    beyond = np.maximum(length - over * np.tan(_WEDGE_ANGLES)[:, None, None], 0)
    held = (np.minimum(grip * beyond, criteria.grid_strength) * (over > 0)).sum(axis=2)
    force = block.wedge_force(bottom, _WEDGE_ANGLES[:, None])
    at = np.unravel_index((force / np.maximum(held, 1e-9)).argmax(), force.shape)
    yield Check(PULLOUT, number, case, float(held[at]), float(force[at]), "kN/m")

    # The paper's wedge has β = 45° − φb/2, whose tangent is √Kab. The fill's own counts where it is wider.
    spread = max(math.sqrt(block.back.coefficient), math.hypot(1, block.tan_phi) - block.tan_phi)
    anchored, needed = np.maximum(length - (tier.height - depth) * spread, 0), tension / grip
    least = int((anchored / needed).argmin())
    yield Check(ANCHORAGE, number, case, float(anchored[least]), float(needed[least]), "m")
