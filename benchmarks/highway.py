"""Whole roads through qgis_process: workers, length, memory and a real network. It takes about three hours.

Name parts to run only those: short, costs and cluster (a minute each), workers, length, network.
"""

import sys
import tempfile
from collections import Counter
from pathlib import Path

from corridor_runs import Measured, column, run
from long_road import write_long_road
from osgeo import gdal
from section_costs import cluster_costs, pool_costs
from timing import SHARED

from slopecorridor.examples.synthetic_site import STRATA, Site, write_site


def analyse(folder: Path, length: float, name: str, **changes: object) -> tuple[Measured, Path]:
    place, output = folder / f"{length:.0f}", folder / f"{name}.gpkg"
    site = Site.within(place) if place.exists() else write_long_road(place, length)
    job = {"ROAD": site.road, "DEM": site.dem, "STRATA": site.strata, "WATER_DEPTH": 6, "SPACING": 3}
    outputs = dict.fromkeys(("OUTPUT", "SURFACES", "ROAD_RATING", "STRETCHES", "FOOTPRINTS"), output)
    return show(name, run("analysecorridor", **(job | outputs | changes)), output), output


def show(name: str, measured: Measured, output: Path) -> Measured:
    ratings = Counter(column(output, "rating"))
    cost = (
        f"{measured.seconds:6.1f} s, {measured.cpu_seconds:6.1f} s of processor, {measured.peak_megabytes:4.0f} MB"
    )
    print(f"{name:22} {sum(ratings.values()):6,} sections, {cost}; {dict(ratings)}", flush=True)
    return measured


def short(folder: Path) -> None:
    analyse(folder, 850, "850 m")


def costs(folder: Path) -> None:
    pool_costs(folder / "costs")


def cluster(folder: Path) -> None:
    cluster_costs(folder / "cluster")


def widening(folder: Path) -> None:
    site = write_site(folder / "example")
    job = {"ROAD": site.road, "DEM": site.dem, "STRATA": site.strata, "WATER_DEPTH": 6, "WORKERS": 1}
    fixed, default = (
        run("analysecorridor", **job, **width, OUTPUT=folder / "example.gpkg")
        for width in ({"HALF_WIDTH": 40}, {})
    )
    print(f"On the example, widening takes {default.cpu_seconds:.1f} s of processor,")
    print(f"{default.cpu_seconds / fixed.cpu_seconds:.2f} times the fixed 40 m run's {fixed.cpu_seconds:.1f} s.")


def memory(folder: Path) -> None:
    """In one weak soil, with circles: quick to solve, and with many stretches to hold."""
    strata = folder / "one-soil.csv"
    strata.write_text("name,unit_weight,cohesion,friction_angle\nsoil,19,10,28\n")
    job = {"STRATA": strata, "SEARCH": "circular", "SPACING": 10, "WORKERS": 1}
    tenth, long = (analyse(folder, metres, f"{metres} m, one soil", **job)[0] for metres in (8500, 85_000))
    print(f"Ten times the road takes {long.peak_megabytes / tenth.peak_megabytes:.2f} times the memory.")


def workers(folder: Path) -> None:
    (one, first), (two, second) = (analyse(folder, 8500, f"{count} workers", WORKERS=count) for count in (1, 2))
    is_same = all(column(first, name) == column(second, name) for name in ("model", "result"))
    print(f"Two workers are {one.seconds / two.seconds:.2f} times as fast; identical results: {is_same}")


def length(folder: Path) -> None:
    checkpoints = [folder / f"{name}.checkpoint" for name in ("short", "long")]
    tenth, _ = analyse(folder, 8500, "8.5 km", CHECKPOINT=checkpoints[0])
    long, output = analyse(folder, 85_000, "85 km", CHECKPOINT=checkpoints[1])
    print(f"Ten times the road takes {long.seconds / tenth.seconds:.1f} times as long,")
    print(f"and {long.peak_megabytes / tenth.peak_megabytes:.2f} times the memory.")
    print(f"QGIS's own process takes {long.own_cpu_seconds / long.cpu_seconds:.1%} of the processor.", flush=True)
    again, _ = analyse(folder, 85_000, "85 km, no search", CHECKPOINT=checkpoints[1])
    print(f"With every result in the checkpoint, a run takes {again.seconds / long.seconds:.1%} of the time.")
    report = folder / "report.html"
    written = run("report", SECTIONS=f"{output}|layername=sections", REPORT=report)
    megabytes = report.stat().st_size / 1e6
    print(f"Its report: {written.seconds:.0f} s, {written.peak_megabytes:.0f} MB, a file of {megabytes:.1f} MB.")


def network(folder: Path) -> None:
    data, strata, output = SHARED / "data/andorra_4326", folder / "strata.csv", folder / "andorra.gpkg"
    if not data.exists():
        print(f"The network is left out: there is no {data}.")
        return
    strata.write_text(STRATA, encoding="utf-8")
    job = {"ROAD": data / "roads.gpkg", "DEM": data / "srtm_andorra.tif", "STRATA": strata, "OUTPUT": output}
    show("Andorra", run("analysecorridor", **job), output)
    print(f"Noted as coarse: {sum('coarse-dem' in (text or '') for text in column(output, 'flags')):,}")


def main() -> None:
    gdal.UseExceptions()
    with tempfile.TemporaryDirectory() as folder:
        for part in (short, costs, cluster, widening, memory, workers, length, network):
            if part.__name__ in sys.argv[1:] or not sys.argv[1:]:
                part(Path(folder))


if __name__ == "__main__":
    main()
