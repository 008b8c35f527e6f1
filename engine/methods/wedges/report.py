"""One solved wedge mechanism as rows and findings."""

from __future__ import annotations

import numpy as np

from ...model.codes.slips import WEDGE_TENSION
from ...model.finding import Finding
from .equilibrium import Wedges, WedgeSolution


def wedge_rows(
    wedges: Wedges, solution: WedgeSolution, points: np.ndarray, weight: np.ndarray
) -> tuple[dict[str, float], ...]:
    """In the columns of the slice table. `points` are the base's vertices, of shape (2, vertices)."""
    bases, sides, fs = solution.bases, solution.sides, solution.fs[0]
    length = np.abs(wedges.bases.span)
    x, z = (points[:, 1:, None] + points[:, :-1, None]) / 2
    columns = {
        "slice": np.arange(1, len(length) + 1)[:, None],
        "x": x,
        "z": z,
        "width": wedges.bases.span.real,
        "base_angle": np.angle(wedges.bases.span, deg=True),
        "base_length": length,
        "weight": weight,
        "vertical": -wedges.load.imag,
        "horizontal": -wedges.load.real,
        "pore_pressure": wedges.bases.water / length,
        "cohesion": bases.cohesion,
        "friction_angle": np.degrees(np.arctan(bases.tan_phi)),
        "normal": bases.normal,
        "strength": bases.strength,
        "shear": bases.strength / fs,
        "thrust": sides.normal + wedges.sides.water,
        "side_shear": sides.strength / fs * wedges.slip_sense,
        "side_angle": 90 - np.angle(wedges.sides.span, deg=True),
        "side_water": wedges.sides.water,
    }
    return tuple(
        {name: values[row, 0].item() for name, values in columns.items() if row < len(values)}
        for row in range(len(length))
    )


def tension_findings(solution: WedgeSolution) -> tuple[Finding, ...]:
    least = -1e-6 * np.abs(solution.bases.normal).max()
    return tuple(
        WEDGE_TENSION(face=face, wedges=", ".join(map(str, np.nonzero(pulled)[0] + 1)))
        for face, pulled in (
            ("The base", solution.bases.normal < least),
            ("The head side", solution.sides.normal < least),
        )
        if pulled.any()
    )
