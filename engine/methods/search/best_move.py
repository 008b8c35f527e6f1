"""The best way to move all of a chain's vertices at once, by dynamic programming.

Hold F, θ and the multiplier of moments at their present values. What the slip then lacks for equilibrium is a sum
over its links, and the more it lacks the lower its true factor is. So the best choice among a few places for each
vertex is a longest path, and costs one cutting of slices with no solving (after Baker 1980).
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..equilibrium.parallel_forces import ParallelForces
from ..equilibrium.passive import mobilised
from .admissibility import SMALLEST_M_ALPHA, steepness
from .chains import Chains, Verdict
from .trial_polylines import REVERSE_BEND, SHARPEST_BEND, STEEPEST_HEAD, STEEPEST_TOE, Kinds

# A vertex stays, or takes a step either way along the slip or across it.
_ALONG, _ACROSS = np.array([[0.0, 1, -1, 0, 0], [0, 0, 0, 1, -1]])[..., None]
_PLACES = len(_ALONG)
_FORBIDDEN = 1e30
# Of the slip's whole load.
_STEEPNESS_PRICE = 10


def best_move(
    chains: Chains, shape: np.ndarray, kinds: Kinds, verdict: Verdict, step: np.ndarray, relief: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """The moved shapes, and which of each vertex's two steps was taken. `step` is laid out like a shape.

    `relief` is, for each slice, the further worth of its thrust in relieving tension on its toe side.
    """
    vertices, count = shape.shape[1:]
    places = _places(chains, shape, kinds, step)
    copies = kinds.pick(np.arange(_PLACES * count) % count)
    points = chains.vertices(places.reshape(2, vertices, -1), copies).reshape(places.shape)
    with np.errstate(all="ignore"):
        gains = _gains(chains, points, kinds, verdict, relief)
        gains[-1] -= (chains.handicap(points, kinds) - 1) * verdict.fs * verdict.stiffness
    floor = chains.floor_at(points[0], kinds.floor)
    chosen = _longest_path(points, gains, points[1] <= floor + chains.problem.geometry.tolerance)
    moved = np.take_along_axis(places, chosen[None, :, None], axis=2)[:, :, 0]
    return moved, np.array([_ALONG[chosen, 0] != 0, _ACROSS[chosen, 0] != 0])


def _places(chains: Chains, shape: np.ndarray, kinds: Kinds, step: np.ndarray) -> np.ndarray:
    """Shapes of (2, vertices, places, chains)."""
    geometry, points = chains.problem.geometry, chains.vertices(shape, kinds)
    along, across = step[0, :, None] * _ALONG, step[1, :, None] * _ACROSS
    places = np.repeat(shape[:, :, None], _PLACES, axis=2)
    tangent = points[:, 2:] - points[:, :-2]
    run, rise = (tangent / np.hypot(*tangent))[:, :, None]
    x, z = points[:, 1:-1, None]
    rides = z <= chains.floor_at(x, kinds.floor) + geometry.tolerance
    new_x = (x + along[1:-1] * run - across[1:-1] * rise * np.sign(run)).clip(0, geometry.x[-1])
    new_z = z + along[1:-1] * rise + across[1:-1] * np.abs(run)
    floor = chains.floor_at(new_x, kinds.floor)
    # The deepest vertex keeps the slip at the minimum depth.
    spare = chains.spare_depth(x, z)
    is_deepest = spare == spare.max(axis=0)
    new_z += is_deepest * np.minimum(chains.spare_depth(new_x, new_z) - np.minimum(spare, 0), 0)
    places[:, 1:-1] = new_x, np.where(rides & (_ACROSS <= 0), floor, np.maximum(new_z, floor))
    # An end has only the ground to move along, unless it is the foot of a crack that can deepen.
    is_open = shape[1, -1] > 0
    places[0, 0] += along[0] + across[0]
    places[0, -1] += along[-1] + across[-1] * ~is_open
    places[1, -1] = np.maximum(places[1, -1] + across[-1] * is_open, places[1, -1] / 2)
    return places


def _gains(chains: Chains, points: np.ndarray, kinds: Kinds, verdict: Verdict, relief: np.ndarray) -> np.ndarray:
    """Of shape (links, places of the toe end, places of the head end, chains)."""
    vertices, count = points.shape[1], points.shape[-1]
    parts = len(relief) // (vertices - 1)
    # In surface (a, b) the even vertices take place a and the odd ones b, so every link meets every pair.
    trials = np.empty((2, vertices, _PLACES, _PLACES, count))
    trials[:, ::2], trials[:, 1::2] = points[:, ::2, :, None], points[:, 1::2, None]
    owner = np.arange(_PLACES**2 * count) % count
    surfaces = chains.linked(trials.reshape(2, vertices, -1), kinds.pick(owner), parts)
    slices, held = chains.problem.slicer.cut(surfaces), verdict.pick(owner)
    if slices.curved:
        cohesion, tan_phi = slices.curved.at(held.stress)
        slices = replace(slices, cohesion=cohesion, tan_phi=tan_phi)
    slices = mobilised(slices, held.fs)
    forces = ParallelForces(slices, held.fs, held.angle)
    gains = forces.net * (1 + relief[:, owner] + held.multiplier * (forces.arm - held.pivot))
    gains -= held.multiplier * slices.moment
    geometry = chains.problem.geometry
    is_buried = geometry.ground_at(surfaces.x[1:]) - surfaces.z[1:] > -geometry.tolerance
    is_sound = forces.m_alpha > np.where(slices.tan_phi > 0, 1.1 * SMALLEST_M_ALPHA, 0.05)
    if slices.square_angle is not None:
        # A price, not a ban, so that a slip which starts too steep is led back.
        gains -= np.maximum(steepness(slices) - 1, 0) * _STEEPNESS_PRICE * np.abs(slices.vertical).sum(axis=0)
    gains = np.where(is_buried & is_sound & np.isfinite(gains), gains, -_FORBIDDEN)
    gains = gains.reshape(vertices - 1, parts, _PLACES, _PLACES, count).sum(axis=1)
    gains[1::2] = gains[1::2].swapaxes(1, 2)
    return gains


def _longest_path(points: np.ndarray, gains: np.ndarray, rides: np.ndarray) -> np.ndarray:
    """The place of each vertex of each chain, among those that leave the slip able to move."""
    run, rise = points[:, 1:, None] - points[:, :-1, :, None]
    span = points[0, -1, 0] - points[0, 0, 0]
    run = run * np.sign(span)
    angle = np.degrees(np.arctan2(rise, run))
    is_possible = (run > 1e-3 * np.abs(span)) & (angle > -STEEPEST_TOE) & (angle < STEEPEST_HEAD)
    gains = np.where(is_possible, gains, -_FORBIDDEN)
    bend = angle[1:, None] - angle[:-1, :, :, None]
    locks = (bend >= SHARPEST_BEND) | ((bend <= -REVERSE_BEND) & ~rides[1:-1, None, :, None])
    penalties = locks * _FORBIDDEN
    best, came_from = gains[0], []
    for gain, penalty in zip(gains[1:], penalties):
        totals = best[:, :, None] - penalty
        came_from.append(totals.argmax(axis=0))
        best = totals.max(axis=0) + gain
    each = np.arange(best.shape[-1])
    before, last = np.divmod(best.reshape(_PLACES**2, -1).argmax(axis=0), _PLACES)
    path = [last, before]
    for origin in reversed(came_from):
        path.append(origin[path[-1], path[-2], each])
    return np.array(path[::-1])
