"""A finite-element mechanism in the terms of a Result: the slip under the moving mass, and the band of shear."""

from __future__ import annotations

import numpy as np

from ...fields.verticals import Verticals
from ...model.geometry import Geometry
from ...model.result import Band, Slip
from ..equilibrium.surfaces import Surfaces
from ..search.slips import slip_of
from .adaptive import Solved, most_sheared

# Ground counts as moving from this share of the speed in the band.
_MOVING = 0.3
_SLIP_POINTS = 41
# A head within this share of the slip's length of the crack is the crack.
_AT_CRACK = 0.08
_BAND_SHARE = 0.95
_BAND_POINTS = 160


def slip_under(geometry: Geometry, solved: Solved) -> Slip:
    mesh = solved.elements.mesh
    movement = solved.elements.movement(solved.collapse.displacement)
    speed = np.linalg.norm(movement, axis=1)
    in_band = np.average(speed[mesh.triangles].max(axis=1), weights=solved.shear)
    field = Verticals(mesh, speed / in_band)
    is_moving = field.values > min(_MOVING, field.values.max() / 2)
    lowest = np.where(is_moving, field.z, field.ground[:, None]).min(axis=1)
    # Of separate masses, the one that moves most.
    mass = np.cumsum(~is_moving.any(axis=1))
    moved = np.bincount(mass, field.values.max(axis=1) * is_moving.any(axis=1) * np.gradient(field.x))
    lines = np.nonzero(mass == moved.argmax())[0]
    x = np.linspace(field.x[lines[0]], field.x[min(lines[-1] + 1, len(mass) - 1)], _SLIP_POINTS)
    z = np.minimum(np.interp(x, field.x, lowest), geometry.ground_at(x))
    z[[0, -1]] = geometry.ground_at(x[[0, -1]])
    toe_first = slice(None, None, -1 if mesh.areas @ movement[mesh.triangles, 0].sum(axis=1) > 0 else 1)
    x, z, crack = x[toe_first], z[toe_first], mesh.outline.crack
    if crack and abs(x[-1] - crack.x) < _AT_CRACK * abs(x[-1] - x[0]):
        in_front = (x - crack.x) * (x[0] - crack.x) > _AT_CRACK**2 * (x[0] - crack.x) ** 2
        x, z = np.append(x[in_front], crack.x), np.append(z[in_front], crack.foot)
    return slip_of(geometry, Surfaces(x[:, None], z[:, None]))


def band_of(geometry: Geometry, solved: Solved) -> Band:
    from scipy.spatial import cKDTree

    elements, shown = solved.elements, most_sheared(solved.shear, _BAND_SHARE)
    corners = elements.mesh.corners[shown].reshape(-1, 2)
    spacing = np.ptp(corners, axis=0).max() / _BAND_POINTS
    x, z = (np.arange(low, high + spacing, spacing) for low, high in zip(corners.min(axis=0), corners.max(axis=0)))
    grid = np.stack(np.meshgrid(x, z, indexing="ij"), axis=-1)
    nearest = cKDTree(elements.points).query(grid, k=3)[1]
    strain = solved.collapse.shear[nearest].sum(axis=-1) / elements.weights[nearest].sum(axis=-1)
    floor = np.full_like(x, -np.inf) if geometry.floor is None else geometry.floor(x.clip(0, geometry.x[-1]))
    strain *= (z <= geometry.ground_at(x)[:, None]) & (z >= floor[:, None])
    # A few points at a corner strain far more than the rest, and would set the scale.
    scale = np.quantile((solved.shear / elements.mesh.areas)[shown], 0.8)
    digits = (9 * np.sqrt(np.minimum(strain / scale, 1))).astype(int)
    digits[digits < 2] = 0
    columns = ["".join(map(str, column)).rstrip("0") for column in digits]
    start = (grid[0, 0] + geometry.origin).tolist()
    packed = tuple((len(column) - len(column.lstrip("0")), column.lstrip("0")) for column in columns)
    return Band(start[0], start[1], float(spacing), packed)
