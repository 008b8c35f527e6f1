"""Makes the synthetic site and analyses it through qgis_process. Run it with `make demo`."""

from __future__ import annotations

import shutil
import sys
from pathlib import Path

from osgeo import gdal, ogr
from qgis_process import qgis_process

from slopecorridor.examples.synthetic_site import write_site
from slopecorridor.ui.factors import shown_factor

FOLDER = Path(__file__).resolve().parent.parent / "build" / "demo"
SHOWN = 8


def main() -> int:
    gdal.UseExceptions()
    shutil.rmtree(FOLDER, ignore_errors=True)
    print("Making the synthetic example site: a hill road of about 1 km, which is not a real place.", flush=True)
    site = write_site(FOLDER / "site")
    results, charts = FOLDER / "results.gpkg", FOLDER / "charts"
    parameters = {
        "ROAD": site.road,
        "DEM": site.dem,
        "STRATA": site.strata,
        "WATER_DEPTH": 6,
        "LOAD_CASES": "site,saturated,seismic",
        "KH": 0.12,
        **dict.fromkeys(("OUTPUT", "SURFACES", "ROAD_RATING", "STRETCHES", "FOOTPRINTS"), results),
        "CHARTS": charts,
        "REPORT": FOLDER / "report.html",
    }
    arguments = [f"{name}={value}" for name, value in parameters.items()]
    status = qgis_process("run", "slopecorridor:analysecorridor", "--", *arguments)
    if status == 0:
        print_worst(results)
        print(f"\nMap layers: {results}  (drag it into QGIS; the layers come styled)")
        print(f"Report:     {parameters['REPORT']}")
        print(f"Charts:     {charts}")
        print(f"Inputs:     {site.road.parent}")
    return status


def print_worst(results: Path) -> None:
    package = ogr.Open(str(results))
    solved = [section for section in package.GetLayerByName("sections") if section["fs"] is not None]
    print("\nThe worst sections\n\n  section  chainage (m)  factor  target  side   load case  rating")
    for row in sorted(solved, key=lambda row: row["fs"] / row["target"])[:SHOWN]:
        print(
            f"  {row['section_id']:7}  {row['chainage']:12.0f}  {shown_factor(row['fs']):>6}  {row['target']:6.2f}"
            f"  {row['side']:5}  {row['load_case']:9}  {row['rating']}"
        )


if __name__ == "__main__":
    sys.exit(main())
