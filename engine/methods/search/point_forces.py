"""Slips that turn steeply upward just before a line load, a heavy surcharge's edge, or an element that dips.

A downward force drives the more, the steeper the base that it acts on. So the factor drops as a bend passes the
force, and small steps from other slips do not find that ledge. These families are laid out from the force itself.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ...model.crack import crack_depths
from ...model.geometry import Geometry
from ...model.result import THINNEST_COVER
from .chains import Chains
from .evolution import Family
from .facing import face_first, nearest_ground
from .problem import ANYWHERE
from .trial_polylines import REVERSE_BEND, STEEPEST_HEAD, Kinds

# Degrees: the range of the base that bears a load, which the rules cut off at an active wedge's; and an element.
_UNDER_LOAD, _AT_ELEMENT = (35, 70), (35, STEEPEST_HEAD - 1)
# Of the slip's depth: the least reach of that base to either side of the force.
_SEAT = 0.01
# Degrees. Flatter elements press too little to matter, except on a seam, where pressing gains no friction.
_DIP, _DIP_AT_SEAM = 20, 5
# Metres. A surcharge is heavy if it outweighs this depth of ground, or a depth of its own width. Its wedges are
# laid out from this far inside each edge.
_HEAVY, _INSET = 3.0, 0.25
# How much deeper than the least depth a slip may be, in multiples of it. At a surcharge, the other proposals find
# the deep slips, which would only draw evolution away from the small ones.
_GROWTH, _GROWTH_AT_EDGE = 5, 1
_ALONG = np.linspace(0, 1, 201)[:, None]


def families(chains: Chains) -> Iterator[Family]:
    geometry = chains.problem.geometry
    if len(loads := _heavy_loads(geometry)):
        yield _punching(chains, loads)
    if geometry.section.reinforcement and (family := _bent_at_elements(chains)).islands:
        yield family


def _heavy_loads(geometry: Geometry) -> np.ndarray:
    """Rows of the x at which a wedge may bear a load, the way along x from its toe to its head, and its growth."""
    section = geometry.section
    places = [(geometry.on_top(load.x), way, _GROWTH) for load in section.line_loads for way in (1, -1)]
    unit_weight = min(material.unit_weight for material in geometry.materials)
    for load in section.loads:
        width = load.end - load.start
        if max(load.start_pressure, load.end_pressure) > unit_weight * min(width, _HEAVY):
            inset = min(width / 2, _INSET)
            edges = (load.start, 1), (load.end, -1)
            places += [(geometry.on_top(x + way * inset), way, _GROWTH_AT_EDGE) for x, way in edges]
    return np.array([place for place in dict.fromkeys(places) if 0 <= place[0] <= geometry.x[-1]])


def _punching(chains: Chains, loads: np.ndarray) -> Family:
    """A wedge carries the load, or its edge, and pushes a body of ground ahead of it."""
    problem, geometry = chains.problem, chains.problem.geometry
    cracks = crack_depths(geometry)
    islands = np.array([(*load, cracked) for load in loads for cracked in range(1 + cracks.any())]).T

    def shapes(genes: np.ndarray, island: np.ndarray) -> tuple[np.ndarray, Kinds]:
        load, way, growth, cracked = islands[:, island]
        size, ahead, length, seat, front, back, wedge, steeper, toe_sag, heel_sag = genes
        crack = np.interp(load, geometry.x, cracks) * cracked
        depth = np.maximum(problem.min_depth.at(load), THINNEST_COVER + crack) * (1 + growth * size**3)
        angle = np.interp(wedge, (0, 1), _UNDER_LOAD)
        bearing = np.array([load, geometry.ground_at(load) - crack - (depth - crack) * (3 * _SEAT + seat**2)])
        heading = np.array([way, np.tan(np.radians(angle))]) * depth
        foot = bearing - heading * (_SEAT + 0.3 * front**2)
        top = bearing + heading * (_SEAT + 0.3 * (seat * back) ** 2)
        deepest = _under_ground(geometry, foot[0] - way * depth * (0.05 + 3 * ahead**2), depth)
        toe = _under_ground(geometry, deepest[0] - way * depth * (0.5 + 4 * length**2), 0)
        head = _head(geometry, top, way, angle + (STEEPEST_HEAD - 1 - angle) * steeper**2, cracks, cracked)
        points = toe, _sagged(toe, deepest, toe_sag), deepest, _sagged(deepest, foot, heel_sag), foot, top, head
        return _as_shapes(geometry, points, cracked > 0, np.zeros_like(island))

    return Family(10, islands.shape[1], shapes)


def _bent_at_elements(chains: Chains) -> Family:
    """Each element is tried over the bedrock, and over each seam that it passes through."""
    geometry, floors = chains.problem.geometry, chains.problem.floors
    heads, tails = face_first(geometry)[0].transpose(1, 2, 0)
    spans, cracks = tails - heads, crack_depths(geometry)
    dips = np.degrees(np.arctan2(-spans[1], np.abs(spans[0])))
    x, z = heads[:, None] + spans[:, None] * _ALONG
    # For each floor and element, the share of its length that lies over that floor.
    over = np.array(
        [np.cumprod(z > floor.level(x.clip(0, geometry.x[-1])), axis=0).mean(axis=0) for floor in floors]
    )
    is_tried = np.array([[floor.is_seam] for floor in floors]) & (over < 1) & (dips > _DIP_AT_SEAM)
    is_tried[0] |= dips > _DIP
    floor_of, element_of = np.nonzero(is_tried & (over > 0) & (spans[0] != 0))
    faces = nearest_ground(geometry, heads.T)[1]
    is_beside = np.sign(spans[0]) == np.sign(spans[0])[:, None]
    below = (np.sign(spans[0])[:, None] * (faces[:, None] - faces) * is_beside).max(axis=1)

    def shapes(genes: np.ndarray, island: np.ndarray) -> tuple[np.ndarray, Kinds]:
        element, floor = element_of[island], floor_of[island]
        along, out, front, back, steep, steeper, first, second, toe_sag, heel_sag = genes
        way, cracked = np.sign(spans[0, element]), np.full(len(island), cracks.any())
        bearing = heads[:, element] + spans[:, element] * over[floor, element] * np.minimum(0.05 + 1.25 * along, 1)
        depth = np.maximum(geometry.ground_at(bearing[0]) - bearing[1], THINNEST_COVER)
        angle = np.interp(steep, (0, 1), _AT_ELEMENT)
        heading = np.array([way / np.tan(np.radians(angle)), np.ones(len(way))]) * depth
        foot, top = bearing - heading * (_SEAT + 0.5 * front**3), bearing + heading * (_SEAT + 0.7 * back)
        foot[1] = np.maximum(foot[1], chains.floor_at(foot[0].clip(0, geometry.x[-1]), floor))
        distance = faces[element] - way * out * (below[element] + 2 * depth)
        toe = _under_ground(geometry, np.interp(distance, geometry.distance, geometry.x), 0)
        heel = _sagged(toe, foot, heel_sag, 0.1 + 0.8 * second)
        least = angle - 0.9 * REVERSE_BEND
        head = _head(geometry, top, way, least + (STEEPEST_HEAD - 1 - least) * steeper**2, cracks, cracked)
        points = (
            toe,
            _sagged(toe, heel, toe_sag, 0.2 + 0.6 * first),
            heel,
            _sagged(heel, foot, toe_sag),
            foot,
            top,
            head,
        )
        return _as_shapes(geometry, points, cracked, floor)

    return Family(10, len(floor_of), shapes)


def _under_ground(geometry: Geometry, x: np.ndarray, depth: np.ndarray | float) -> np.ndarray:
    return np.array([x, geometry.ground_at(x) - depth])


def _head(
    geometry: Geometry,
    start: np.ndarray,
    way: np.ndarray,
    angle: np.ndarray,
    cracks: np.ndarray,
    cracked: np.ndarray,
) -> np.ndarray:
    """About where a line at this angle comes to the ground, or to the foot of a crack."""
    x, run = start[0], way / np.tan(np.radians(angle))
    for _ in range(4):
        x = start[0] + run * (geometry.ground_at(x) - np.interp(x, geometry.x, cracks) * cracked - start[1])
    return _under_ground(geometry, x, 0)


def _sagged(start: np.ndarray, end: np.ndarray, gene: np.ndarray, share: np.ndarray | float = 0.5) -> np.ndarray:
    point = start + share * (end - start)
    point[1] -= gene**2 * share * (1 - share) * np.abs(end[0] - start[0])
    return point


def _as_shapes(
    geometry: Geometry, points: tuple[np.ndarray, ...], cracked: np.ndarray, floor: np.ndarray
) -> tuple[np.ndarray, Kinds]:
    shape = np.stack(points, axis=1)
    shape[0] = shape[0].clip(0, geometry.x[-1])
    shape[0, [0, -1]], shape[1, [0, -1]] = np.interp(shape[0, [0, -1]], geometry.x, geometry.distance), 0
    return shape, Kinds(np.full(len(floor), ANYWHERE), cracked, floor)
