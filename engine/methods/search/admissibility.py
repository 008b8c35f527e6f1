"""Whether a solution in full equilibrium describes a slip that could happen.

A search that is free to shape the slip finds every flaw of the method, so each of these must hold:

- mα is at least 0.2 on every base that has friction (Whitman and Bailey 1967);
- the root is the proper one;
- no side between slices bears more tension than its cohesion, or than a tenth of the greatest thrust;
- the shear between slices resists their sliding past each other at the bends, and does not drive it;
- a base that a line load or a dipping element would slide, by leaning over φ from its normal, is no steeper than
  an active wedge's. On a steeper one, a sliver would carry a force that in truth spreads to the ground beside it.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...model.geometry import Geometry
from ...model.materials import Bedrock, MohrCoulomb
from ...model.piecewise import Piecewise
from ..equilibrium.parallel_forces import ParallelForces, Turning
from ..equilibrium.slices import Slices, differences, means

SMALLEST_M_ALPHA = 0.2
# The search keeps this far inside the rules, so that its slips still obey them when cut more finely.
MARGIN = 0.89
# A steeper base under a point force lowers the factor fast. Its usage must rise faster, or the search would end
# outside the rule, on a slip that is then thrown away.
_STEEPLY = 8
_TENSION = 0.1
# Of the vertical load. Rounding and the bumps of a floor leave a little.
_MOST_DRIVING_SHEAR = 1e-3


class Usage(NamedTuple):
    """For each surface, how much of what the rules allow is used: over 1 breaks them."""

    tension: np.ndarray
    other: np.ndarray
    # The slice on the toe side of the side that uses most of its tension.
    tightest: np.ndarray

    @property
    def worst(self) -> np.ndarray:
        return np.maximum(self.tension, self.other)


class Admissibility:
    def __init__(self, geometry: Geometry) -> None:
        self._tops = Piecewise.through(geometry.breakpoints, geometry.tops)
        self._materials = geometry.materials

    def usage(self, forces: ParallelForces, turning: Turning) -> Usage:
        slices = forces.slices
        load = np.abs(slices.vertical).sum(axis=0)
        push = forces.thrust * forces.cos
        greatest = np.maximum(push.max(axis=0), 1e-3 * load)
        tension = -push / np.maximum(_TENSION * greatest, self._side_cohesion(slices))
        m_alpha = np.where(slices.tan_phi > 0, forces.m_alpha, 1).min(axis=0)
        work = (forces.thrust * differences(np.arctan(slices.slope))).sum(axis=0) * forces.sin / load
        other = np.maximum(SMALLEST_M_ALPHA / np.maximum(m_alpha, 1e-3), 0.9 - 0.1 * work / _MOST_DRIVING_SHEAR)
        if slices.square_angle is not None:
            other = np.maximum(other, MARGIN * steepness(slices).max(axis=0) ** _STEEPLY)
        return Usage(tension.max(axis=0), np.where(turning.is_proper, other, np.inf), tension.argmax(axis=0))

    def _side_cohesion(self, slices: Slices) -> np.ndarray:
        """Cohesion times height, over each side between slices, or the slice that hangs from it if less."""
        surfaces = slices.surfaces
        levels = np.maximum(self._tops(surfaces.x[1:]), surfaces.z[1:])
        thickness = levels - np.concatenate([levels[1:], surfaces.z[None, 1:]])
        total = np.zeros_like(levels[0])
        for row, (material, part) in enumerate(zip(self._materials, thickness)):
            strength = material.strength
            if isinstance(strength, MohrCoulomb):
                cohesion = strength.cohesion if surfaces.strengths is None else surfaces.strengths[0, row]
                total += (cohesion + strength.cohesion_gradient * part / 2) * part
            elif not isinstance(strength, Bedrock):
                total += strength.tangent((levels[0] - surfaces.z[1:]) * material.unit_weight / 2)[0] * part
        return np.minimum(total[:-1], means(total))


def steepness(slices: Slices) -> np.ndarray:
    """The angle of each base that bears a point force, over the steepest that it may be; elsewhere 0."""
    share = np.zeros_like(slices.slope)
    if slices.square_angle is not None:
        at = np.nonzero(slices.square_angle < np.pi / 2)
        phi = np.arctan(slices.tan_phi[at])
        steepest = np.maximum(np.pi / 4 + phi / 2, slices.square_angle[at] + phi)
        share[at] = np.maximum(np.arctan(slices.slope[at]), 0) / steepest
    return share
