"""The parameters that describe the road, the ground and the strata."""

from __future__ import annotations

from ....engine.formats.tables.units import FOOT, US_FOOT
from ....engine.model.limits import RANGES, Range
from ..layer_kinds import WITH_MODELS
from ..parameter_kinds import (
    Areas,
    Choice,
    Expression,
    Field,
    Flag,
    InputFolder,
    Lines,
    Number,
    Parameter,
    Points,
    Raster,
    Rasters,
    Rows,
    TableSource,
    Text,
)

HEIGHT_UNITS = {"m": 1.0, "ft": FOOT, "us-ft": US_FOOT}
GROUND_UNITS = {**HEIGHT_UNITS, "dm": 0.1, "cm": 0.01, "mm": 0.001}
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
        "Pieces are joined into routes, and each route's chainage runs the way it was drawn. "
        "Pieces whose field bridge or tunnel is set keep their chainage, and are not rated.",
    ),
    Lines("SECTIONS", "Sections", "The layer that the step before this one wrote, or any later one."),
    Raster(
        "DEM",
        "Ground (DEM)",
        "Bare-earth heights, in the first band. It must show the road's cuts and fills, "
        "so cells of 2 m or less are best. It may be in another coordinate system than the road. "
        "Leave it blank if the ground is contours, survey points or tiles.",
        optional=True,
    ),
    InputFolder(
        "DEM_TILES",
        "Ground (folder of DEM tiles)",
        "In place of a DEM: every raster in this folder and its subfolders is read as one.",
        optional=True,
        advanced=True,
    ),
    Raster(
        "DESIGN",
        "Finished ground, for a road not yet built",
        "It takes the place of the natural ground wherever it has data. Strata and water hang from the natural "
        "ground, and fill is the row of the strata table whose role is fill. Surface to raster makes it from "
        "LandXML or DXF.",
        optional=True,
        advanced=True,
    ),
    Text(
        "CAD_LAYERS",
        "CAD layers that are the ground",
        "For a DXF drawing: their names, with commas between, and * for any letters. If blank, all that have "
        "heights are used, unless they disagree; the log lists them.",
        optional=True,
        advanced=True,
    ),
    Flag(
        "ONTO_BENCH",
        "Move the centreline onto the bench",
        "Where the centreline lies on a slope, within 20 m of a level strip, the middle of that strip is taken "
        "as the road. For a line from a small-scale map or a GPS track.",
        advanced=True,
    ),
    Lines(
        "CONTOURS",
        "Ground (contours)",
        "In place of a DEM: contours, 3D break lines or faces, from GIS or a DXF drawing. "
        "Lines with no height are left out and counted.",
        optional=True,
    ),
    Points(
        "POINTS",
        "Ground (survey points)",
        "In place of a DEM, alone or with contours: points on the ground. Import survey makes them from a text "
        "or LandXML file. Duplicates are merged, and lone blunders are left out and listed in the log.",
        optional=True,
    ),
    Text(
        "ELEVATION_FIELD",
        "Height field of contours or points (blank for Z)",
        "The field that holds the heights of the contours or points. If blank, their Z values are used.",
        optional=True,
    ),
    Number(
        "MAX_GAP",
        "Widest gap to bridge in contours or points (m)",
        "A triangle with a longer side is taken as ground that was not surveyed. "
        "If blank, it follows from the spacing of the data, and the log gives it.",
        advanced=True,
        allowed=Range(0.5, 2000, "m"),
    ),
    Flag(
        "FALL_LINE",
        "Turn sections to the fall line",
        "Turns each section about the centreline to the steepest direction of its ground, for a road that climbs "
        "across a hillside. Without it, both directions are tried and the lower is kept.",
        advanced=True,
    ),
    Choice(
        "Z_UNIT",
        "Unit of the ground's heights",
        "For the ground and for rasters of strata and water. auto follows each one's vertical coordinate system, "
        "or else its plan unit, and the log says which.",
        advanced=True,
        options=("auto", *GROUND_UNITS),
        default="auto",
    ),
    TableSource(
        "STRATA",
        "Strata table",
        "A layer, text file or workbook with one row per layer, top down: name, thickness (blank for the last), "
        "unit_weight, cohesion and friction_angle, in m, kN/m³, kPa and degrees unless a heading gives another "
        "unit. It may also have unit_weight_sat, ru, model, bottom_depth, bottom_elevation, from_chainage, "
        "to_chainage, zone, bottom_raster, depth_raster and the other material keys of a section file.",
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
    Areas(
        "ZONES",
        "Geology zones",
        "Polygons whose names match the strata table's zone column. Each part of a section gets the rows of its "
        "zone, and those with no zone.",
        optional=True,
        advanced=True,
    ),
    Field(
        "ZONE_FIELD",
        "Field with the zone's name",
        "If blank, the polygons need a field that is named zone.",
        optional=True,
        advanced=True,
        layer="ZONES",
    ),
    Rasters(
        "STRATA_RASTERS",
        "Rasters of layer bottoms",
        "The strata table names each one: under bottom_raster if it holds levels, or under depth_raster if "
        "it holds "
        "depths. A section that one does not cover is not analysed.",
        optional=True,
        advanced=True,
    ),
    Points(
        "BOREHOLES",
        "Boreholes",
        "The layer that Import boreholes wrote. The layers are interpolated between the logs, and the strata "
        "table "
        "gives only the properties of each stratum, by name.",
        optional=True,
        advanced=True,
    ),
    Choice(
        "BOREHOLE_USE",
        "Take from the boreholes",
        "Both the strata and the water table, or only one of them.",
        advanced=True,
        options=("both", "strata", "water"),
        default="both",
    ),
    Choice(
        "BOREHOLE_JOIN",
        "Join the boreholes by",
        "depth makes the layers and the water follow the ground, as on a natural hillside. level joins their "
        "levels, "
        "as for flat-lying beds, or where cuts and fills were made after the drilling.",
        advanced=True,
        options=("depth", "level"),
        default="depth",
    ),
    Number(
        "BOREHOLE_REACH",
        "Furthest from a borehole (m)",
        "A section whose line is further than this from every borehole is not analysed.",
        advanced=True,
        allowed=Range(1, 100_000, "m"),
        default=200,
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
        "Reach well past the crest and the toe: no slip is found beyond the ends of a section. Blank is 40 m, "
        "and wider where the slope goes on, to 160 m.",
        allowed=Range(1, 2000, "m"),
    ),
    Field(
        "ROAD_FIELD",
        "Field with the road's name",
        "Only pieces with the same name are joined, and their route takes that name.",
        optional=True,
        advanced=True,
        layer="ROAD",
    ),
    Choice(
        "CHAINAGE",
        "Take the chainage from",
        "length counts from each route's start. measures follows the M values of the lines, in either direction "
        "and in metres, kilometres, feet or miles; the results give it in metres.",
        advanced=True,
        options=("length", "measures"),
        default="length",
    ),
    Expression(
        "STRUCTURES",
        "Pieces that are not on the ground",
        "True for a bridge, a tunnel or the like, which keeps its chainage and is not rated. If blank, the fields "
        "bridge and tunnel say. Write false to rate every piece.",
        optional=True,
        advanced=True,
        layer="ROAD",
    ),
    Number(
        "START_CHAINAGE",
        "Chainage at the road's start (m)",
        "Every other chainage, in the dialog and in the strata table, counts from this one.",
        advanced=True,
        default=0,
    ),
    Number(
        "FROM_CHAINAGE", "Only from chainage (m)", "Sections before this chainage are left out.", advanced=True
    ),
    Number("TO_CHAINAGE", "Only up to chainage (m)", "Sections past this chainage are left out.", advanced=True),
    Number(
        "WATER_DEPTH",
        "Depth of the water table (m)",
        "Vertically under the ground, all along each section. With no groundwater of any kind there is no "
        "water table.",
        allowed=RANGES["depth"],
    ),
    Number(
        "WATER_LEVEL",
        "Water level (m)",
        "A level water table, in metres whatever the DEM's unit. Above the ground it is standing water. "
        "Where groundwater is given in several ways, the highest holds at each point.",
        advanced=True,
    ),
    Raster(
        "WATER_RASTER",
        "Raster of water levels",
        "Levels of the water table, not depths. It is cut off at the ground. "
        "A section that it does not cover is not analysed.",
        optional=True,
        advanced=True,
    ),
    TableSource(
        "SUPPORTS",
        "Existing nails, anchors and piles",
        "A table with one row for each set: kind, side, from_chainage, to_chainage, length, and spacing along the "
        "road. Nails and anchors have height (of the lowest row, over the road), rows, row_spacing, inclination, "
        "tensile_capacity, pullout, and plate_capacity or bond_length. Piles have offset and shear_capacity. "
        "Capacities are in kN for one of them, and pullout in kN for each metre of its length.",
        optional=True,
        advanced=True,
    ),
    Lines(
        "EDITS",
        "Keep the edits of these sections",
        "An earlier layer of sections, some of which were edited in the section panel. Each edit is made again in "
        "this run. One that no longer fits is left out with a warning, and its sections are not rated adequate.",
        optional=True,
        advanced=True,
        takes=WITH_MODELS,
    ),
)
