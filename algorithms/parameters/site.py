"""The parameters that describe the road, the ground and the strata."""

from __future__ import annotations

from ...engine.section.limits import RANGES, Range
from ...engine.tables.units import FOOT, US_FOOT
from ..parameter_kinds import (
    Choice,
    Lines,
    Number,
    Parameter,
    Raster,
    Rows,
    TableSource,
)

HEIGHT_UNITS = {"m": 1.0, "ft": FOOT, "us-ft": US_FOOT}
# The columns of typed rows: each one's key, and its heading in the dialog, whose columns are narrow.
TYPED_COLUMNS = {
    "name": "Name",
    "thickness": "Thickness\n(m)",
    "unit_weight": "Unit weight\n(kN/m³)",
    "cohesion": "Cohesion\n(kPa)",
    "friction_angle": "Friction angle\n(°)",
    "unit_weight_sat": "Sat. weight\n(kN/m³)",
    "model": "Model (blank,\nor bedrock)",
}


SITE_PARAMETERS: tuple[Parameter, ...] = (
    Lines(
        "ROAD",
        "Road centreline",
        "Pieces are joined into routes, and each route's chainage starts at 0 and runs the way it was drawn. "
        "Leave out tunnels and bridges.",
    ),
    Lines("SECTIONS", "Sections", "The layer that the step before this one wrote, or any later one."),
    Raster(
        "DEM",
        "Ground (DEM)",
        "Bare-earth heights, in the first band. It must show the road's cuts and fills, "
        "so cells of 2 m or less are best. It may be in another coordinate system than the road.",
    ),
    Choice(
        "Z_UNIT",
        "Unit of the ground's heights",
        "auto follows the DEM's vertical coordinate system, or else its plan unit, and the log says which.",
        advanced=True,
        options=("auto", *HEIGHT_UNITS),
        default="auto",
    ),
    TableSource(
        "STRATA",
        "Strata table",
        "A layer, text file or workbook with one row per layer, top down: name, thickness (blank for the last), "
        "unit_weight, cohesion and friction_angle, in m, kN/m³, kPa and degrees unless a heading gives another "
        "unit. It may also have unit_weight_sat, ru, model, bottom_depth, bottom_elevation, from_chainage, "
        "to_chainage and the other material keys of a section file.",
        optional=True,
    ),
    Rows(
        "STRATA_ROWS",
        "Or type the strata",
        f"In place of a table: one row per layer, top down, with the cells {', '.join(TYPED_COLUMNS)}. "
        "Leave the last thickness blank. The saturated weight may be blank. "
        "The model is blank for soil, or bedrock for ground that no slip can cut.",
        optional=True,
        headers=tuple(TYPED_COLUMNS.values()),
    ),
    Number(
        "SPACING",
        "Spacing of sections (m)",
        "In metres along the road. The end of a route gets a section too if over half a spacing is left.",
        allowed=Range(0.1, 10_000, "m"),
        default=10,
    ),
    Number(
        "HALF_WIDTH",
        "Width on each side of the road (m)",
        "Reach well past the crest and the toe: no slip is found beyond the ends of a section.",
        allowed=Range(1, 2000, "m"),
        default=40,
    ),
    Number(
        "WATER_DEPTH",
        "Depth of the water table (m)",
        "Vertically under the ground, all along each section. With no depth and no level there is no water table.",
        allowed=RANGES["depth"],
    ),
    Number(
        "WATER_LEVEL",
        "Water level (m)",
        "A level water table, in metres whatever the DEM's unit. Above the ground it is standing water. "
        "With a depth as well, the higher of the two holds at each point.",
        advanced=True,
    ),
)
