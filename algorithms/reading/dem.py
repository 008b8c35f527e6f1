"""A raster layer as a source of ground heights."""

from __future__ import annotations

from contextlib import ExitStack, suppress

import numpy as np
from osgeo import gdal
from qgis.core import QgsRasterLayer

from ...engine.formats.tables.units import unit_factor
from ...engine.model.codes import ground as codes
from ...engine.model.errors import InputError
from ...engine.model.finding import Finding
from ...engine.site.terrain.grid import Cells, GridSampler
from ...engine.site.terrain.grid_checks import Blocks, sample_windows, unit_fault
from ..framework.crs import Crs
from ..framework.input_layer import InputLayer
from ..framework.log import Log
from .ground import metres_per_height_unit, unit_name
from .raster_cells import open_cells
from .transforms import assumed_crs
from .vertical_crs import declared_height_unit

# Larger cells, in metres, round off a road's cuts and fills.
COARSE_CELL = 2.0
METRES_PER_DEGREE = 111_000.0


class Dem:
    def __init__(
        self,
        given: InputLayer,
        lines_crs: Crs,
        z_unit: str,
        log: Log,
        cleanup: ExitStack,
        is_ground: bool = True,
        is_depth: bool = False,
        keeps_own_unit: bool = False,
    ) -> None:
        """`cleanup` closes the file. A raster that is not the ground is of something under it, or of a design.

        With `keeps_own_unit`, a unit that the raster states holds over `z_unit`.
        """
        layer = given.layer
        subject = "The DEM" if is_ground else f"The raster {layer.name()!r}"
        _check_holds_heights(layer, given.title, subject, log)
        self.crs = assumed_crs(subject, given.crs, lines_crs, log)
        self.extent = layer.extent()
        dataset = _file_of(layer)
        band_unit = dataset.GetRasterBand(1).GetUnitType() if dataset else ""
        of_band = unit_factor(band_unit, "m")
        if band_unit and not of_band:
            log.warn(f"{subject} gives its unit as {band_unit[:40]!r}, which is not a known unit of height.")
        declared = declared_height_unit(layer) or of_band
        z_unit = "auto" if declared and keeps_own_unit else z_unit
        cells: Cells = _WithUserNoData(open_cells(layer, dataset, cleanup), layer)
        unit = metres_per_height_unit(z_unit, self.crs, declared, "The ground" if is_ground else subject, log)
        if is_ground:
            cells = self._as_ground(cells, None if z_unit != "auto" else unit, given.title, log)
        self._sampler = GridSampler(cells, unit, is_depth)

    def _as_ground(self, cells: Cells, assumed_unit: float | None, title: str, log: Log) -> Cells:
        try:
            windows = sample_windows(cells)
        except InputError:
            # The sections on the damaged part will say so.
            return cells
        if blocks := Blocks.of(cells, windows):
            log.warn(
                f"{title}: repeats each height over {blocks.sizes[0]} by {blocks.sizes[1]} cells, as a resampled "
                "grid does. The coarser grid is used, so that its slopes are not read as stairs."
            )
        cell = np.hypot(cells.geotransform[1:3], cells.geotransform[4:6]).max() * (
            self.crs.plan_unit or METRES_PER_DEGREE
        )
        cell *= max(blocks.sizes) if blocks else 1
        if assumed_unit and (fault := unit_fault([values * assumed_unit for _, values in windows], cell)):
            raise InputError(
                f"{title}: cannot be ground in {unit_name(assumed_unit)}, as {fault}. Its heights may be in "
                "centimetres or decimetres: choose their unit (Z_UNIT)."
            )
        return blocks or cells

    def load(self) -> None:
        """Cells are read as they are needed."""

    def heights(self, points: np.ndarray) -> np.ndarray:
        return self._sampler.heights(points)

    def resolution(self, metre_steps: np.ndarray) -> float:
        """The longer side of a cell."""
        (a, b), (c, d) = self._sampler.in_cells(metre_steps) - self._sampler.in_cells(np.zeros(2))
        # Inverted by hand: LAPACK would wake its threads for each section, and slow the workers.
        return float(max(np.hypot(a, c), np.hypot(b, d)) / abs(a * d - b * c))

    def findings(self, resolution: float, points: np.ndarray) -> tuple[Finding, ...]:
        if resolution < 1.02 * COARSE_CELL:
            return ()
        return (codes.COARSE_DEM(size=round(resolution, 0 if resolution >= 10 else 1)),)


class _WithUserNoData:
    """Adds the no-data values that were set in the layer's properties, which its file knows nothing of."""

    def __init__(self, cells: Cells, layer: QgsRasterLayer) -> None:
        self._cells = cells
        self._ranges = [(item.min(), item.max()) for item in layer.dataProvider().userNoDataValues(1)]
        self.shape, self.geotransform = cells.shape, cells.geotransform
        self.scale, self.offset = cells.scale, cells.offset

    def read(self, rows: range, columns: range, shape: tuple[int, int]) -> np.ndarray:
        values = self._cells.read(rows, columns, shape)
        for low, high in self._ranges:
            # An open end is NaN, which no comparison holds for. The margin is single precision's.
            values[~((values < low - 1e-7 * abs(low)) | (values > high + 1e-7 * abs(high)))] = np.nan
        return values


def _file_of(layer: QgsRasterLayer) -> gdal.Dataset | None:
    # GDAL raises or returns None, as whoever last set it up chose.
    with suppress(RuntimeError):
        return gdal.Open(layer.source()) if layer.providerType() == "gdal" else None
    return None


def _check_holds_heights(layer: QgsRasterLayer, title: str, subject: str, log: Log) -> None:
    provider = layer.dataProvider()
    is_bytes = int(provider.sourceDataType(1)) == gdal.GDT_Byte
    if provider.xSize() < 2 or provider.ySize() < 2 or (is_bytes and layer.bandCount() >= 3):
        raise InputError(f"{title}: {layer.name()!r} is a picture or a web map, not a grid of heights.")
    if is_bytes:
        log.warn(
            f"{subject} holds only whole numbers from 0 to 255. Check that it is heights, and not a hillshade."
        )
    if layer.bandCount() > 1:
        log.info(f"{subject} has several bands; the first is used.")
