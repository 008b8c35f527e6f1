"""Rasters of what lies under the ground: the bottoms of layers, and the water table."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from qgis.core import QgsRasterLayer

from ...engine.model.errors import InputError
from ...engine.site.geology.strata import Strata, name_key
from ..framework.addresses import Address
from ..framework.input_layer import InputLayer
from ..framework.log import Log
from .dem import Dem
from .ground_map import GroundMap


class SurfaceRaster:
    def __init__(self, dem: Dem, lines_map: GroundMap) -> None:
        self._dem = dem
        self._to_raster = lines_map.transform_to(self._dem.crs)

    def __call__(self, points: np.ndarray) -> np.ndarray:
        """In metres, at points of the sections' map; NaN where it has no data."""
        return self._dem.heights(self._to_raster(points))


def strata_rasters(
    layers: list[InputLayer],
    title: str,
    strata: Strata,
    open_raster: Callable[[InputLayer, bool], SurfaceRaster],
    log: Log,
) -> dict[str, SurfaceRaster]:
    """By the names that the table gives them, which may be a layer's or its file's.

    `open_raster` is told whether the raster holds depths.
    """
    found, used = {}, set()
    for row in strata.rows:
        if row.raster and row.raster not in found:
            matching = [given for given in layers if name_key(row.raster) in _names(given.layer)]
            if len(matching) != 1:
                raise InputError(
                    f"{title}: needs one raster named {row.raster!r}, for row {row.row} of the strata table. "
                    f"It has: {', '.join(given.layer.name() for given in layers) or 'none'}."
                )
            is_depth = all(other.bottom_raster != row.raster for other in strata.rows)
            found[row.raster] = open_raster(matching[0], is_depth)
            if is_depth:
                log.info(f"A depth of 0 in {row.raster!r} means no such layer, unless 0 is its no-data value.")
            used.add(matching[0].layer.id())
    for layer in (given.layer for given in layers):
        if layer.id() not in used:
            raise InputError(
                f"{title}: no row of the strata table names {layer.name()!r} as its bottom_raster or depth_raster."
            )
    return found


def _names(layer: QgsRasterLayer) -> set[str]:
    path = Address.parse(layer.source()).path
    return {name_key(name) for name in (layer.name(), path.name, path.stem)}
