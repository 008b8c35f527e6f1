import sys

import numpy as np
import pytest

from support.qgis_app import Log, gdal, rows, run
from support.qgis_sites import CENTRE, UTM, reference

LENGTH = 40_000


@pytest.mark.parametrize("has_rasterio", [True, False])
def test_a_long_dem_is_read_truly_and_is_not_kept_in_memory(site, tmp_path, monkeypatch, has_rasterio):
    path = str(tmp_path / "long.tif")
    dem = gdal.GetDriverByName("GTiff").Create(path, LENGTH, 200, 1, gdal.GDT_Float32, ["TILED=YES"])
    dem.SetGeoTransform((CENTRE[0], 1, 0, CENTRE[1] + 100, 0, -1))
    dem.SetSpatialRef(reference(UTM))
    heights = np.tile(500 + 0.01 * (np.arange(LENGTH) + 0.5), (200, 1)).astype(np.float32)
    dem.GetRasterBand(1).WriteRaster(0, 0, LENGTH, 200, heights.tobytes())
    del dem
    if not has_rasterio:
        monkeypatch.setitem(sys.modules, "rasterio", None)

    log, cached = Log(), []
    log.progressChanged.connect(lambda _: cached.append(gdal.GetCacheUsed()))
    lines = run("sectionsalongroad", ROAD=site.road([(50, 0), (LENGTH - 50, 0)]), SPACING=200)["OUTPUT"]
    profiles = rows(run("extractprofiles", log, SECTIONS=lines, DEM=path)["OUTPUT"])
    east, _, z = np.array([row["points"][0] for row in profiles]).T
    assert z == pytest.approx(500 + 0.01 * (east - CENTRE[0]), abs=0.001)
    assert 0 < max(cached) - min(cached) < 0.75 * heights.nbytes
