"""A slice table as free bodies: the forces on each slice, and the line of thrust.

With u toward the head, a slice's head side bears E toward the toe and X downward, and its toe side the opposite.
Moments about the middle of its base, at level z, carry the thrust's level h from one side to the next:

    E₁ (h₁ − z) = E₀ (h₀ − z) + (X₀ + X₁) b / 2 − M
"""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple, Optional, cast

import numpy as np

from ..model.result import Slip
from ..model.section import Point

Row = Mapping[str, Optional[float]]
WEIGHT, OTHER, NORMAL, WATER, SHEAR, TOE_SIDE, HEAD_SIDE, BOTH_SIDES = (
    *("Weight W", "Other loads", "Normal N′", "Water U", "Shear S"),
    *("Toe side", "Head side", "Sides, net"),
)
# Of the greatest thrust. Under this, its level is the quotient of two roundings.
_SLIGHT = 0.02


class Force(NamedTuple):
    """In kN per metre of road, along the section's x and upward."""

    name: str
    x: float
    z: float

    @property
    def size(self) -> float:
        return math.hypot(self.x, self.z)


def has_vertical_sides(rows: Sequence[Row], slip: Slip) -> bool:
    return bool(rows) and not slip.sides and all(row["side_angle"] is None for row in rows)


def base_of(row: Row, slip: Slip) -> tuple[Point, Point]:
    """Its toe end, then its head end."""
    x, z, width, angle = _values(row, "x", "z", "width", "base_angle")
    run, rise = _headward(slip) * width / 2, math.tan(math.radians(angle)) * width / 2
    return (x - run, z - rise), (x + run, z + rise)


def forces_on(rows: Sequence[Row], index: int, slip: Slip) -> list[Force]:
    """Where the method does not solve for the sides' forces, their sum is whatever balances the rest."""
    row, way = rows[index], _headward(slip)
    weight, vertical, horizontal, normal, shear = _values(
        row, "weight", "vertical", "horizontal", "normal", "shear"
    )
    angle, pressure, length = _values(row, "base_angle", "pore_pressure", "base_length")
    cos, sin = math.cos(math.radians(angle)), math.sin(math.radians(angle))
    forces = [
        Force(WEIGHT, 0.0, -weight),
        Force(OTHER, -way * horizontal, weight - vertical),
        Force(WATER, -way * pressure * length * sin, pressure * length * cos),
        Force(NORMAL, -way * normal * sin, normal * cos),
        Force(SHEAR, way * shear * cos, shear * sin),
    ]
    if row["thrust"] is None:
        return [*forces, Force(BOTH_SIDES, -sum(item.x for item in forces), -sum(item.z for item in forces))]
    toe = _values(rows[index - 1], "thrust", "side_shear") if index else [0.0, 0.0]
    head = _values(row, "thrust", "side_shear")
    return [*forces, Force(TOE_SIDE, way * toe[0], toe[1]), Force(HEAD_SIDE, -way * head[0], -head[1])]


def line_of_thrust(rows: Sequence[Row], slip: Slip) -> np.ndarray | None:
    """A point on each slice's head side, with NaN for its level where there is next to no thrust, or a pull."""
    if not has_vertical_sides(rows, slip) or rows[0]["thrust"] is None:
        return None
    names = ("x", "z", "width", "moment", "thrust", "side_shear")
    x, z, width, moment, thrust, shear = np.array([_values(row, *names) for row in rows]).T
    # About the toe's level, so that a height above the sea does not multiply what is left over at the head.
    steps = (z - z[0]) * np.diff(thrust, prepend=0) + (shear + np.append(0, shear[:-1])) * width / 2 - moment
    pushes = thrust > _SLIGHT * np.abs(thrust).max()
    level = np.divide(steps.cumsum(), thrust, out=np.full(len(rows), np.nan), where=pushes)
    # It runs off without bound as the thrust dies away.
    level[np.abs(level + z[0] - z - slip.depth / 2) > slip.depth] = np.nan
    return np.column_stack([x + _headward(slip) * width / 2, level + z[0]])


def _headward(slip: Slip) -> float:
    return math.copysign(1, slip.x_crest - slip.x_toe)


def _values(row: Row, *names: str) -> list[float]:
    return [cast(float, row[name]) for name in names]
