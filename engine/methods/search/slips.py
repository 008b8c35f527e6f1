"""One surface of a batch as a Slip in the section's own coordinates, and back."""

from __future__ import annotations

import numpy as np

from ...model.geometry import Geometry
from ...model.result import Slip
from ..equilibrium.surfaces import Surfaces


def slip_of(geometry: Geometry, surface: Surfaces) -> Slip:
    x, cover = thickness(geometry, surface)
    points = np.column_stack([surface.x[:, 0], surface.z[:, 0]])
    ground = float(geometry.ground_at(points[-1, 0]))
    crack_depth = ground - points[-1, 1]
    if crack_depth > 1e3 * geometry.tolerance:
        points = np.vstack([points, [points[-1, 0], ground]])
    else:
        crack_depth = 0.0
    circle = None
    if surface.circle is not None:
        centre_x, centre_z = (surface.circle[:2, 0] + geometry.origin).tolist()
        circle = (centre_x, centre_z, float(surface.circle[2, 0]))
    return Slip(
        points=tuple((x, z) for x, z in (points + geometry.origin).tolist()),
        depth=float(cover.max()),
        area=float((np.diff(x) * (cover[1:] + cover[:-1])).sum() / 2),
        circle=circle,
        crack_depth=float(crack_depth),
        behind_crest=_behind_crest(geometry, x, points[0], points[-1]),
    )


def surface_of(geometry: Geometry, slip: Slip) -> Surfaces:
    x, z = (np.array(slip.points[: -1 if slip.crack_depth else None]) - geometry.origin).T
    circle = None if slip.circle is None else (slip.circle - np.append(geometry.origin, 0))[:, None]
    return Surfaces(x[:, None], z[:, None], circle)


def slip_depth(geometry: Geometry, surface: Surfaces) -> float:
    return float(thickness(geometry, surface)[1].max())


def thickness(geometry: Geometry, surface: Surfaces) -> tuple[np.ndarray, np.ndarray]:
    order = slice(None, None, int(surface.direction[0]))
    edges, z = surface.x[order, 0], surface.z[order, 0]
    x = np.union1d(edges, geometry.x.clip(edges[0], edges[-1]))
    return x, np.maximum(geometry.ground_at(x) - np.interp(x, edges, z), 0)


def _behind_crest(geometry: Geometry, x: np.ndarray, toe: np.ndarray, head: np.ndarray) -> float:
    """The crest is where the ground stands highest over the line from toe to head; with none, this is zero."""
    run, rise = head - toe
    over_chord = geometry.ground_at(x) - toe[1] - (x - toe[0]) * rise / run
    return float(abs(head[0] - x[over_chord.argmax()])) if over_chord.max() > 1e-3 * abs(run) else 0.0
