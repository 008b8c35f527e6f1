"""A survey as its file gives it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

MAX_POINTS = 2_000_000
TOO_MANY = f"has more than the limit of {MAX_POINTS:,} points; clip it, or make a DEM of it"


@dataclass(frozen=True, eq=False)
class Survey:
    # Rows of easting, northing and height, in the file's units.
    points: np.ndarray
    names: Sequence[str]
    descriptions: Sequence[str]
    # Metres per unit, where the file says.
    plan_unit: float | None = None
    height_unit: float | None = None
    # As an EPSG code or well-known text, where the file says.
    crs: str | None = None
    # False where nothing says which coordinate is the easting. They are then in the file's order.
    is_order_known: bool = True
    # Whether only the heading X says so, which on some grids means the northing.
    is_easting_x: bool = False
    # The sides of the file's own triangles, as rows of two indices into the points.
    edges: np.ndarray = field(default_factory=lambda: np.empty((0, 2), np.intp))
    # The triangles themselves, as rows of three.
    triangles: np.ndarray = field(default_factory=lambda: np.empty((0, 3), np.intp))
    warnings: tuple[str, ...] = ()
