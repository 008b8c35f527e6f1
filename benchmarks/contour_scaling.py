"""Time and peak memory of extractprofiles on contours, as their vertices grow tenfold.

Run: scripts/dev.sh python benchmarks/contour_scaling.py
Each case runs in a process of its own, so its peak is its own, and includes QGIS.
"""

import multiprocessing
import os
import resource
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np
from osgeo import ogr, osr

# Length of road and distance between a contour's vertices, in metres.
CASES = {"base": (500, 1.0), "ten times the road": (5000, 1.0), "ten times the detail": (500, 0.1)}
# Each 0.5 m in height, on a hillside at 1 in 2.
CONTOURS = 200
ORIGIN = (500_000, 5_000_000)


def write_lines(path: Path, lines: list[np.ndarray]) -> str:
    crs = osr.SpatialReference()
    crs.ImportFromEPSG(32632)
    file = ogr.GetDriverByName("GPKG").CreateDataSource(str(path))
    layer = file.CreateLayer("lines", crs, ogr.wkbLineString25D)
    for points in lines:
        line = ogr.Geometry(ogr.wkbLineString25D)
        for point in np.add(points, (*ORIGIN, 0)).tolist():
            line.AddPoint(*point)
        feature = ogr.Feature(layer.GetLayerDefn())
        feature.SetGeometry(line)
        layer.CreateFeature(feature)
    return str(path)


def write_site(folder: Path, length: float, step: float) -> tuple[str, str]:
    """A hillside with spurs and gullies, and a road along it."""
    north = np.arange(0, length, step)
    contours = [
        np.column_stack(
            [i - CONTOURS / 2 + 8 * np.sin(north / 25 + i / 60), north, np.full_like(north, 100 + i / 2)]
        )
        for i in range(CONTOURS)
    ]
    road = np.array([(0, 5, 0), (0, length - 5, 0)])
    return write_lines(folder / "road.gpkg", [road]), write_lines(folder / "contours.gpkg", contours)


def measure(road: str, contours: str) -> tuple[int, float, float]:
    """The number of profiles, the processor seconds and the peak in MB."""
    os.environ.update(QT_QPA_PLATFORM="offscreen", QGIS_CUSTOM_CONFIG_PATH=str(Path(road).parent))
    from qgis.core import QgsApplication, QgsProcessingContext, QgsProcessingFeedback

    application = QgsApplication([], False)
    application.initQgis()
    from slopecorridor.algorithms.tools.extract_profiles import ExtractProfiles
    from slopecorridor.algorithms.tools.sections_along_road import SectionsAlongRoad

    context, feedback = QgsProcessingContext(), QgsProcessingFeedback(False)
    lines = SectionsAlongRoad().create().run({"ROAD": road, "OUTPUT": "memory:"}, context, feedback)[0]["OUTPUT"]
    start = time.process_time()
    job = {"SECTIONS": lines, "CONTOURS": contours, "OUTPUT": "memory:"}
    profiles = context.getMapLayer(ExtractProfiles().create().run(job, context, feedback)[0]["OUTPUT"])
    seconds = time.process_time() - start
    count = sum(feature["status"] == "ok" for feature in profiles.getFeatures())
    return count, seconds, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024


if __name__ == "__main__":
    print("| Case | Vertices | Profiles | Processor time (s) | Peak memory (MB) |\n|---|---|---|---|---|")
    for name, (length, step) in CASES.items():
        with (
            tempfile.TemporaryDirectory() as folder,
            ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool,
        ):
            count, seconds, peak = pool.submit(measure, *write_site(Path(folder), length, step)).result()
        print(f"| {name} | {CONTOURS * length / step:,.0f} | {count} | {seconds:.1f} | {peak:.0f} |", flush=True)
