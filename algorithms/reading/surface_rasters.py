"""Rasters of what lies under the ground: the bottoms of layers, and the water table."""

from __future__ import annotations

import numpy as np
from qgis.core import QgsRasterLayer

from ...engine.model.errors import InputError
from ...engine.site.geology.strata import Strata, name_key
from ..framework.addresses import Address
from ..framework.run import Run
from .dem import Dem
from .ground_map import GroundMap


class SurfaceRaster:
    def __init__(
        self, run: Run, layer: QgsRasterLayer, lines_map: GroundMap, name: str, is_depth: bool = False
    ) -> None:
        self._dem = Dem(run, layer, lines_map.crs, name, is_depth)
        self._to_raster = lines_map.transform_to(self._dem.crs)

    def __call__(self, points: np.ndarray) -> np.ndarray:
        """In metres, at points of the sections' map; NaN where it has no data."""
        return self._dem.heights(self._to_raster(points))


def strata_rasters(run: Run, lines_map: GroundMap, strata: Strata) -> dict[str, SurfaceRaster]:
    """By the names that the table gives them, which may be a layer's or its file's."""
    layers, title = run.rasters("STRATA_RASTERS"), run.specs["STRATA_RASTERS"].title
    found, used = {}, set()
    for row in strata.rows:
        if row.raster and row.raster not in found:
            matching = [layer for layer in layers if name_key(row.raster) in _names(layer)]
            if len(matching) != 1:
                raise InputError(
                    f"{title}: needs one raster named {row.raster!r}, for row {row.row} of the strata table. "
                    f"It has: {', '.join(layer.name() for layer in layers) or 'none'}."
                )
            is_depth = all(other.bottom_raster != row.raster for other in strata.rows)
            found[row.raster] = SurfaceRaster(run, matching[0], lines_map, "STRATA_RASTERS", is_depth)
            if is_depth:
                run.info(f"A depth of 0 in {row.raster!r} means no such layer, unless 0 is its no-data value.")
            used.add(matching[0].id())
    for layer in layers:
        if layer.id() not in used:
            raise InputError(
                f"{title}: no row of the strata table names {layer.name()!r} as its bottom_raster or depth_raster."
            )
    return found


def _names(layer: QgsRasterLayer) -> set[str]:
    path = Address.parse(layer.source()).path
    return {name_key(name) for name in (layer.name(), path.name, path.stem)}
