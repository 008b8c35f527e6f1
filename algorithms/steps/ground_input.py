"""The ground of a run, from whichever parameters give it."""

from __future__ import annotations

from pathlib import Path

import numpy as np

from ...engine.model.errors import InputError
from ...engine.site.terrain.profiles import HeightsAt
from ..framework.crs import Crs
from ..framework.input_layer import InputLayer
from ..framework.parameters.site import GROUND_UNITS
from ..framework.run import Run, require
from ..reading.dem import Dem
from ..reading.design import Design
from ..reading.ground import Ground
from ..reading.height_layers import HeightLayer
from ..reading.overlap import check_overlap, corners
from ..reading.tiles import tile_mosaic, tiles_crs
from .stream import LineInput

_RASTERS, _SURVEYS = ("DEM", "DEM_TILES"), ("CONTOURS", "POINTS")
GROUND_NAMES = (*_RASTERS, *_SURVEYS, "ELEVATION_FIELD", "CAD_LAYERS", "Z_UNIT", "MAX_GAP")


def ground_crs(run: Run) -> Crs:
    name = _sources(run)[0]
    return tiles_crs(*_tiles(run)) if name == "DEM_TILES" else Crs.of(run.layer(name).crs())


def ground_of(run: Run, lines: LineInput) -> Ground:
    names, (z_unit,) = _sources(run), run.choices("Z_UNIT")
    if names[0] in _RASTERS:
        given = run.input("DEM") if names == ["DEM"] else _mosaic(run, lines, z_unit)
        return Dem(given, lines.map.crs, z_unit, run.log, run.cleanup)
    require("scipy", "to triangulate contours and points")
    from ..reading.surveyed import SurveyedGround

    # With contours and points together, the field need be in only one of them.
    field = str(run.value("ELEVATION_FIELD") or "")
    with_field = [name for name in names if run.layer(name).fields().lookupField(field) >= 0] or names
    layers = [
        HeightLayer(
            run.drawing(name),
            name == "POINTS",
            run.field("ELEVATION_FIELD", name) if name in with_field else None,
            run.log,
        )
        for name in names
    ]
    max_gap, cad_layers = run.optional_number("MAX_GAP"), str(run.value("CAD_LAYERS") or "")
    return SurveyedGround(layers, lines.map, lines.extent, z_unit, max_gap, cad_layers, run.log)


def design_of(run: Run, lines: LineInput, natural_at: HeightsAt) -> Design | None:
    if run.value("DESIGN") is None:
        return None
    given = run.input("DESIGN")
    (z_unit,) = run.choices("Z_UNIT")
    dem = Dem(given, lines.map.crs, z_unit, run.log, run.cleanup, is_ground=False, keeps_own_unit=True)
    try:
        check_overlap(lines.extent, lines.map, dem.extent, dem.crs)
    except InputError as error:
        raise InputError(f"{given.title}: {error}") from error
    return Design(dem, lines.map, natural_at)


def _mosaic(run: Run, lines: LineInput, z_unit: str) -> InputLayer:
    def road_in(crs: Crs) -> np.ndarray:
        return lines.map.transform_to(crs or lines.map.crs)(corners(lines.extent))

    return tile_mosaic(*_tiles(run), road_in, GROUND_UNITS.get(z_unit), run.log, run.cleanup)


def _tiles(run: Run) -> tuple[Path, str]:
    return Path(str(run.value("DEM_TILES"))), run.specs["DEM_TILES"].title


def _sources(run: Run) -> list[str]:
    given = [name for name in (*_RASTERS, *_SURVEYS) if run.value(name) is not None]
    if not given:
        raise InputError("The ground is required: give a DEM [DEM], contours [CONTOURS] or points [POINTS].")
    if given[:2] == list(_RASTERS):
        raise InputError("Give the ground either as a DEM [DEM], or as its tiles [DEM_TILES], not both.")
    if given[0] in _RASTERS and len(given) > 1:
        raise InputError(f"Give the ground either as a DEM [{given[0]}], or as [CONTOURS] or [POINTS], not both.")
    return given
