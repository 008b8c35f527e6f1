"""A wall of given size on firm, level ground, under a surcharge: the highway study's own problem."""

from __future__ import annotations

import numpy as np

from ...model.load_cases import LoadCase
from ...model.materials import Bedrock, Material, MohrCoulomb
from ...model.section import Layer, Section, Surcharge
from .block import Block
from .checks import checked
from .design_criteria import DesignCriteria
from .earthworks import Earthworks
from .loading import Loading
from .sites import Site, Sliding
from .wall_geometry import Tier, Wall

AS_GIVEN = LoadCase("as given")


def given_wall(
    height: float, length: float, surcharge: float, backfill: Material, criteria: DesignCriteria
) -> tuple[Wall, Block]:
    """The wall with its grids and checks, and the forces on it. Its base has the friction and bearing given."""
    far = length + 20 * height
    ground = ((-far, 0.0), (0.0, 0.0), (0.0, height), (far, height))
    firm = Material("Firm ground", Bedrock(), backfill.unit_weight)
    layers = (Layer(backfill, ((-far, 0.0), (far, 0.0))), Layer(firm))
    section = Section(ground, layers, loads=(Surcharge(0.0, far, surcharge, surcharge),))
    site = Site(np.array(ground), 0.0, 0.0, True, Sliding(1, 0.0, 0.0, 0.0))
    face, base = (
        np.array([(0, 0), (0, height), (length, height)]),
        np.array([(0, 0), (length, 0), (length, height)]),
    )
    wall = Wall(site, face, base, 0.0, (Tier(0.0, 0.0, height, length),))
    built = Earthworks.of(section, [wall]).section(criteria)
    return checked(wall, built, [AS_GIVEN], criteria), Loading(built, wall, AS_GIVEN, criteria).block(
        wall.tiers[0]
    )


def backfill_of(unit_weight: float, friction_angle: float) -> Material:
    return Material("Backfill", MohrCoulomb(0.0, friction_angle), unit_weight)
