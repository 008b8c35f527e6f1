"""A table of direct-shear readings: one row for each specimen, at failure."""

from __future__ import annotations

import numpy as np

from ...model.limits import RANGES
from ...site.geology.strata import name_key
from .cells import Cells
from .columns import Layout
from .table import Table

MAX_SOILS = 60
# The column that each choice of strength reads.
STRENGTHS = {"peak": "shear_stress", "residual": "residual_stress"}
READINGS = Layout(
    texts=("stratum", "sample", "borehole", "sample_depth"),
    quantities=dict.fromkeys(("normal_stress", *STRENGTHS.values()), RANGES["pressure"]),
    aliases={
        "stratum": "name, layer, soil, material, soil type",
        "sample": "sample id, sample no",
        "sample_depth": "depth",
        "normal_stress": "σ, σn, σv, sigma, sigma n, normal, effective normal stress, vertical stress, "
        "normal pressure, shbt norm",
        "shear_stress": "τ, τf, τp, τmax, tau, shear, peak, shear strength, peak shear stress, peak strength, "
        "peak shear strength, peak stress, maximum shear stress, max shear stress, shear stress at failure, "
        "shbt peak",
        "residual_stress": "τr, τres, residual, residual shear stress, residual strength, "
        "residual shear strength, shbt res",
    },
)
# With no unit, stresses that are all under this are likely in kg/cm², MPa or tsf.
_LEAST_PLAIN_STRESS = 10


def read_readings(table: Table, strength: str) -> tuple[dict[str, np.ndarray], list[str]]:
    """Each soil's rows of normal and shear stress, and warnings."""
    cells, keys = Cells(table, READINGS), ("normal_stress", STRENGTHS[strength])
    if not cells.rows:
        raise table.error("has no readings under its header")
    for key in keys:
        if key not in cells.columns:
            cells.require(cells.rows[0], key)
    units = [cells.unit(key) for key in keys]
    if units.count(None) == 1 and set(units) != {None, 1.0}:
        raise table.error("gives the unit of one stress and not of the other; put it in both headings")
    soils: dict[str, tuple[str, list[list[float]]]] = {}
    naming = [key for key in ("stratum", "sample") if any(cells.text(row, key) for row in cells.rows)][:1]
    for row in cells.rows:
        if empty := [key for key in (*naming, *keys) if not cells.text(row, key)]:
            cells.warn(row, empty[0], "is empty, so the row was left out.")
            continue
        name, values = cells.text(row, naming[0]) if naming else "Soil", cells.quantities(row, keys)
        soils.setdefault(name_key(name), (name, []))[1].append([values[key] for key in keys])
    if not soils:
        raise table.error(f"no row has both a {keys[0]} and a {keys[1]}")
    if len(soils) > MAX_SOILS:
        raise table.error(f"names {len(soils):,} soils, and the limit is {MAX_SOILS}")
    found = {name: np.array(rows) for name, rows in soils.values()}
    if units[0] is None and max(rows.max() for rows in found.values()) < _LEAST_PLAIN_STRESS:
        raise table.error("the stresses are too small for kPa; put their unit in the headings, such as (kg/cm2)")
    return found, cells.warnings
