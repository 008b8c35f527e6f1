"""The facing and the plates that hold the ground about the heads of reinforcement.

A section does not describe them, and with none the soil would flow out between the heads. The ground there is
lent the cohesion that lets it arch from head to head. As with the minimum depth, the mechanism that results is
judged without the loan.
"""

from __future__ import annotations

import numpy as np

from ...model.geometry import Geometry
from ..search.facing import WIDEST_SPACING, face_first, nearest_ground

# In metres: an end this near the ground is a head. It is also the least spacing that counts.
_HEAD_REACH = 0.5
_LONE_SPACING = 2.0
# The facing's thickness over the spacing, and its cohesion over the pressure that it bears.
_THICKNESS, _COHESION = 0.6, 0.6


def faced(ends: np.ndarray, gaps: np.ndarray) -> np.ndarray:
    """Which outer ends are heads: those at the ground, and those that follow them down a wall's buried foot."""
    is_close = np.linalg.norm(ends[:, None] - ends, axis=-1) <= 2 * _HEAD_REACH
    is_head = gaps <= _HEAD_REACH
    while ((grown := is_close[:, is_head].any(axis=1)) != is_head).any():
        is_head = grown
    return is_head


def facing_cohesion(geometry: Geometry, points: np.ndarray, fs: float) -> np.ndarray:
    """The least cohesion at each point, before it is divided by a factor near `fs`."""
    cohesion, section = np.zeros(len(points)), geometry.section
    if not section.reinforcement:
        return cohesion
    ends, gaps = face_first(geometry)
    is_faced = faced(ends[:, 0], gaps)
    elements = [element for element, kept in zip(section.reinforcement, is_faced) if kept]
    heads = ends[is_faced, 0]
    weight = max(material.saturated_weight for material in section.materials if not material.is_bedrock)
    surcharge = max((max(load.start_pressure, load.end_pressure) for load in section.loads), default=0.0)
    for element, head in zip(elements, heads):
        apart = np.sort(np.linalg.norm(heads - head, axis=1))
        # The wider of the gaps to its two neighbours, where it has one on each side.
        apart = apart[(apart > 1e3 * geometry.tolerance) & (apart <= WIDEST_SPACING)][:2]
        spacing = (
            max(apart[-1] if apart[-1] < 1.9 * apart[0] else apart[0], _HEAD_REACH)
            if len(apart)
            else _LONE_SPACING
        )
        near = np.nonzero(np.linalg.norm(points - head, axis=1) < 1.5 * spacing)[0]
        toe = geometry.ground_at(head[0] + np.linspace(-1.5, 1.5, 13) * spacing).min()
        is_at_face = (nearest_ground(geometry, points[near])[0] < _THICKNESS * spacing) & (points[near, 1] > toe)
        is_buried = (np.linalg.norm(points[near] - head, axis=1) < _THICKNESS * spacing) & (head[1] < toe)
        near = near[is_at_face | is_buried]
        pressure = element.tensile_capacity / spacing / (fs if element.passive else 1)
        pressure = min(pressure, weight * (geometry.ground.max() - head[1] + spacing) + surcharge)
        cohesion[near] = np.maximum(cohesion[near], _COHESION * fs * pressure)
    return cohesion
