"""The slices behind a result, so that it can be checked by hand."""

from __future__ import annotations

import numpy as np

from ..model.errors import InputError
from ..model.geometry import Geometry
from ..model.result import Result
from ..model.section import Section
from .equilibrium.slicer import Slicer
from .equilibrium.slices import means
from .equilibrium.tangents import solve_with_tangents
from .registry import METHODS
from .search.slips import surface_of

# Forces are in kN per metre of road, and the slices run from the toe to the head.
COLUMNS = {
    "slice": "number, from the toe",
    "x": "middle of the base (m)",
    "z": "middle of the base (m)",
    "width": "b (m)",
    "base_angle": "α, positive where the base rises toward the head (degrees)",
    "base_length": "l (m)",
    "weight": "of the ground",
    "vertical": "V: all known forces, downward, the weight and the supports among them",
    "horizontal": "H: all known forces, toward the toe",
    "moment": "M: their moment about the middle of the base, tipping the slice toward the toe (kN m)",
    "pore_pressure": "u (kPa)",
    "cohesion": "c (kPa), averaged where the base crosses layers; the tangent's, on a curved envelope",
    "friction_angle": "φ (degrees), likewise from tan φ",
    "m_alpha": "in methods that use it",
    "normal": "N′: effective normal force on the base",
    "strength": "c l + N′ tan φ",
    "shear": "the part of it in use: strength over the factor, before any correction",
    "thrust": "E: normal force on the head side, in methods that solve for it",
    "side_shear": "X: shear force on that side",
    "side_angle": "of a wedge's head side, from the vertical toward the head (degrees)",
    "side_water": "the part of E on a wedge's side that is water",
}


def slice_table(section: Section, result: Result) -> list[dict[str, float | None]]:
    """`section` is as it was analysed, with its load case applied."""
    solver = METHODS[result.solved_by or result.method].solver
    if result.slip is None or result.fs is None:
        raise InputError(f"there is no slip to list: {result.status}")
    if result.table:
        return [{name: row.get(name) for name in COLUMNS} for row in result.table]
    if solver is None:
        raise InputError(f"{result.method} has no slices")
    geometry = Geometry(section.without_variable_loads() if result.unloaded else section)
    slices, solution = solve_with_tangents(solver, Slicer(geometry).cut(surface_of(geometry, result.slip)))
    forces = solution.forces()
    length = slices.width * slices.secant
    fs = result.fs / result.extras.get("correction", 1)
    slices = slices.as_cut or slices
    known = np.array([slices.vertical, slices.horizontal, slices.moment])
    if slices.passive:
        known += np.array(slices.passive) / fs
    strength = slices.cohesion * length + forces.normal * slices.tan_phi
    columns = [
        np.arange(1, len(length) + 1)[:, None],
        means(slices.surfaces.x) + geometry.origin[0],
        slices.z + geometry.origin[1],
        slices.width,
        np.degrees(np.arctan(slices.slope)),
        length,
        slices.weight,
        *known,
        slices.uplift / slices.width,
        slices.cohesion,
        np.degrees(np.arctan(slices.tan_phi)),
        forces.m_alpha,
        forces.normal,
        strength,
        strength / result.fs * result.extras.get("correction", 1),
        *(None if side is None else side[1:] for side in (forces.thrust, forces.shear, None, None)),
    ]
    return [
        {name: None if column is None else column[row, 0].item() for name, column in zip(COLUMNS, columns)}
        for row in range(len(length))
    ]
