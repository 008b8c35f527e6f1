"""Windows of a raster's first band, from whichever library can give its cells untouched."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import ExitStack, suppress
from functools import partial
from itertools import count

import numpy as np
from osgeo import gdal
from qgis.core import QgsRasterDataProvider, QgsRasterLayer, QgsRectangle
from qgis.PyQt import sip

from ...engine.model.errors import InputError
from ...engine.site.terrain.grid import Cells

_UNREADABLE = "the DEM could not be read here; its file may be damaged or missing a tile"
# By the number of QGIS's data type.
_NUMPY_TYPES = {1: "u1", 2: "u2", 3: "i2", 4: "u4", 5: "i4", 6: "f4", 7: "f8", 14: "i1"}
# GDAL keeps each block that it reads, up to a twentieth of the machine's memory, until the file is closed.
_READS_BEFORE_RELEASE = 64


def open_cells(layer: QgsRasterLayer, dataset: gdal.Dataset | None, cleanup: ExitStack) -> Cells:
    """`dataset` is the layer's file, if it has one."""
    if dataset is None or dataset.GetGeoTransform(can_return_null=True) is None:
        return ProviderCells(layer, cleanup)
    # rasterio may be missing, or carry a GDAL of its own that lacks the format.
    with suppress(ImportError, OSError):
        return RasterioCells(layer.source(), cleanup)
    # QGIS resamples a grid that is not north-up, and leaves a mask band unapplied.
    _, x_by_column, x_by_row, _, y_by_column, y_by_row = dataset.GetGeoTransform()
    is_north_up = x_by_row == y_by_column == 0 and x_by_column > 0 > y_by_row
    if is_north_up and not dataset.GetRasterBand(1).GetMaskFlags() & gdal.GMF_PER_DATASET:
        return ProviderCells(layer, cleanup)
    return GdalCells(dataset, cleanup)


class RasterioCells:
    def __init__(self, path: str, cleanup: ExitStack) -> None:
        import rasterio

        self._open = partial(rasterio.open, path)
        self._dataset, self._reads = self._open(), count(1)
        cleanup.callback(lambda: self._dataset.close())
        self.shape: tuple[int, int] = self._dataset.shape
        self.geotransform: Sequence[float] = self._dataset.transform.to_gdal()
        self.scale: float = self._dataset.scales[0]
        self.offset: float = self._dataset.offsets[0]

    def read(self, rows: range, columns: range, shape: tuple[int, int]) -> np.ndarray:
        window = ((rows.start, rows.stop), (columns.start, columns.stop))
        try:
            if not next(self._reads) % _READS_BEFORE_RELEASE:
                self._dataset.close()
                self._dataset = self._open()
            stored = self._dataset.read(1, window=window, out_shape=shape, masked=True)
        except OSError as error:
            raise InputError(_UNREADABLE) from error
        return stored.astype(float).filled(np.nan) * self.scale + self.offset


class ProviderCells:
    def __init__(self, layer: QgsRasterLayer, cleanup: ExitStack) -> None:
        # A clone may be read off the main thread.
        self._provider = provider = _untouched(layer.dataProvider().clone())
        # Python does not own a clone, which would keep the file open until QGIS ends.
        cleanup.callback(sip.delete, provider)
        self._reads = count(1)
        box = provider.extent()
        self.shape: tuple[int, int] = (provider.ySize(), provider.xSize())
        self._cell = (box.width() / provider.xSize(), -box.height() / provider.ySize())
        self.geotransform: Sequence[float] = (box.xMinimum(), self._cell[0], 0, box.yMaximum(), 0, self._cell[1])
        self.scale: float = provider.bandScale(1)
        self.offset: float = provider.bandOffset(1)

    def read(self, rows: range, columns: range, shape: tuple[int, int]) -> np.ndarray:
        if not next(self._reads) % _READS_BEFORE_RELEASE:
            self._provider.reloadData()
            _untouched(self._provider)
        x, width, _, y, _, height = self.geotransform
        box = QgsRectangle(
            x + columns.start * width, y + rows.stop * height, x + columns.stop * width, y + rows.start * height
        )
        block = self._provider.block(1, box, shape[1], shape[0])
        if block is None or not block.isValid() or int(block.dataType()) not in _NUMPY_TYPES:
            raise InputError(_UNREADABLE)
        # The provider has applied the scale and offset already.
        stored = np.frombuffer(bytes(block.data()), _NUMPY_TYPES[int(block.dataType())]).reshape(shape)
        values = stored.astype(float)
        if block.hasNoDataValue():
            values[np.isclose(values, block.noDataValue(), rtol=1e-7, atol=0)] = np.nan
        elif block.hasNoData():
            values.flat[[i for i in range(values.size) if block.isNoData(i)]] = np.nan
        return values


def _untouched(provider: QgsRasterDataProvider) -> QgsRasterDataProvider:
    provider.enableProviderResampling(False)
    provider.setUseSourceNoDataValue(1, True)
    provider.setUserNoDataValue(1, [])
    return provider


class GdalCells:
    def __init__(self, dataset: gdal.Dataset, cleanup: ExitStack) -> None:
        self._dataset, self._reads = dataset, count(1)
        # The file closes with its last reference.
        cleanup.callback(delattr, self, "_dataset")
        self.shape: tuple[int, int] = (dataset.RasterYSize, dataset.RasterXSize)
        self.geotransform: Sequence[float] = dataset.GetGeoTransform()
        self.scale: float = dataset.GetRasterBand(1).GetScale() or 1.0
        self.offset: float = dataset.GetRasterBand(1).GetOffset() or 0.0

    def read(self, rows: range, columns: range, shape: tuple[int, int]) -> np.ndarray:
        if not next(self._reads) % _READS_BEFORE_RELEASE:
            self._dataset.FlushCache()
        band = self._dataset.GetRasterBand(1)
        window = (columns.start, rows.start, len(columns), len(rows), shape[1], shape[0])
        try:
            stored, mask = (part.ReadRaster(*window, gdal.GDT_Float64) for part in (band, band.GetMaskBand()))
        except RuntimeError as error:
            raise InputError(_UNREADABLE) from error
        if stored is None or mask is None:
            raise InputError(_UNREADABLE)
        values = np.where(np.frombuffer(mask) > 0, np.frombuffer(stored), np.nan)
        return values.reshape(shape) * self.scale + self.offset
