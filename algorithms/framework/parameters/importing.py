"""The parameters that the importers of surveys and boreholes share."""

from __future__ import annotations

from ..parameter_kinds import Choice, Crs, Parameter
from .site import HEIGHT_UNITS

IMPORT_GROUP = "Prepare data"
IMPORT_PARAMETERS: tuple[Parameter, ...] = (
    Crs(
        "CRS",
        "Coordinate system of the file",
        "Leave it blank for a site grid, or where the file names its own.",
        optional=True,
    ),
    Choice(
        "XY_UNIT",
        "Unit of eastings and northings",
        "auto follows the file, or else the coordinate system. A site grid is in metres unless this says "
        "otherwise.",
        options=("auto", *HEIGHT_UNITS),
        default="auto",
    ),
    Choice(
        "Z_UNIT",
        "Unit of heights and depths",
        "auto follows the file, or else the vertical coordinate system, or else the unit of the eastings. "
        "Where only some columns of boreholes give a unit, this is the unit of the rest.",
        options=("auto", *HEIGHT_UNITS),
        default="auto",
    ),
)
