"""The topics under which the main dialog folds all that a first run does not need."""

from __future__ import annotations

TOPICS = {
    "Ground from contours, points, tiles or a design": (
        *("CONTOURS", "POINTS", "ELEVATION_FIELD", "CAD_LAYERS", "MAX_GAP", "DEM_TILES", "DESIGN", "Z_UNIT"),
    ),
    "Sections and chainage": (
        *("SPACING", "HALF_WIDTH", "FROM_CHAINAGE", "TO_CHAINAGE", "START_CHAINAGE", "CHAINAGE", "ROAD_FIELD"),
        *("STRUCTURES", "ONTO_BENCH", "FALL_LINE", "SECTIONS", "EDITS"),
    ),
    "Boreholes, geology, groundwater and supports": (
        *("BOREHOLES", "BOREHOLE_USE", "BOREHOLE_JOIN", "BOREHOLE_REACH", "ZONES", "ZONE_FIELD"),
        *("STRATA_RASTERS", "WATER_LEVEL", "WATER_RASTER", "SEEPAGE", "SUPPORTS"),
    ),
    "Load cases, traffic and required factors": (
        *("LOAD_CASES", "TARGET", "CASE_TARGETS", "TRAFFIC_LOAD", "ROAD_WIDTH", "KH", "KV", "SEISMIC_TARGET"),
        *("CRACK_DEPTH", "LOAD_CASE_TABLE", "DESIGN_APPROACH", "DESIGN_FACTORS"),
    ),
    "Methods and search": (
        *("METHODS", "SEARCH", "MIN_DEPTH", "MAX_DISTANCE", "REACH_ANGLE", "PARTIAL_FACTORS"),
        *("CIRCLE", "POLYLINE", "SIDES", "WORKERS", "SCHEDULER"),
    ),
    "Report": ("REPORT", "REPORT_TITLE", "PROJECT", "PREPARED_BY", "CHECKED_BY", "SLICE_TABLES"),
    "Where to save the layers and charts": (
        *("OUTPUT", "SURFACES", "ROAD_RATING", "STRETCHES", "FOOTPRINTS", "CHARTS", "CHECKPOINT"),
    ),
}
