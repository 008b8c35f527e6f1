"""Where the body of a slip ends.

A search that may shape a slip can trail a skin of no thickness from a distant bank to the road, at no cost in its
factor. Ground beyond such a neck would not move with the rest.
"""

from __future__ import annotations

import numpy as np

from ...model.geometry import Geometry
from ..equilibrium.surfaces import Surfaces

# A neck is thinner than this share of a straight taper from the slip's thickest place to its end.
_NECK = 0.5


def body_ends(geometry: Geometry, surfaces: Surfaces) -> np.ndarray:
    """The x of each toe and head, or of the neck that is nearest to the thickest place on the way there."""
    x, thickness = surfaces.x, geometry.ground_at(surfaces.x) - surfaces.z
    edges, each = np.arange(len(x))[:, None], np.arange(x.shape[1])
    thickest = thickness.argmax(axis=0)
    end = np.where(edges < thickest, x[0], x[-1])
    is_neck = thickness * np.abs(x[thickest, each] - end) < _NECK * thickness[thickest, each] * np.abs(x - end)
    toe = np.where(is_neck & (edges < thickest), edges, 0).max(axis=0)
    head = np.where(is_neck & (edges > thickest), edges, len(x) - 1).min(axis=0)
    return x[[toe, head], each]
