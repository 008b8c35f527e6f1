"""The workflow of Khandelwal and others' highway study, from survey points to its tables of section by case.

The soils' strengths and weights are the study's. Its geometry is lost, so the site, the stiffnesses and the
accelerogram are made up, and the factors are not the study's. It needs QGIS's Python.

    scripts/dev.sh python3 examples/highway_study.py FOLDER
        [--spacing METRES] [--elements-at CHAINAGE ... | --elements-everywhere] [--motion RECORD] [--workers N]
"""

from __future__ import annotations

import argparse
import csv
import json
import os
from collections.abc import Callable, Container, Iterator
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
from qgis.core import QgsApplication, QgsProcessingContext, QgsProcessingFeedback, QgsVectorLayer

import slopecorridor
from slopecorridor import api

EPSG, EAST, NORTH, LEVEL = 32643, 627_000.0, 3_498_000.0, 600.0
LENGTH, SPACING = 30, 3
STRATA = """\
name,thickness (m),unit_weight,unit_weight_sat,cohesion,friction_angle,shear_wave_velocity,damping,poisson
Top,0.4,18.08,19.08,0,32.5,150,0.05,0.3
Middle,5,18.08,19.08,18.61,21.8,220,0.05,0.3
Bottom,,18.08,19.08,20.8,20.5,350,0.03,0.3
"""
FILL = {"FILL_VELOCITY": 250, "FILL_DAMPING": 0.05}
# The wall is designed for all five cases. Those that are brief or extreme have lower targets than I, `dry`.
DESIGN_CASES = """\
name,water,crack,cohesion_factor,kh,target
II,site,yes,,,1.3
III,saturated,,,,1.2
IV,site,,0,,1.1
V,dry,,,{kh:.3f},1.1
"""
# A slope may slide a little at the record's peak, so it is designed for this share of it.
DESIGN_SHARE = 0.5
# The study's cases I to IV. Case V is the first under an accelerogram.
LOAD_CASES = ("dry", "crack", "saturated", "no-cohesion")
HEADINGS = ("chainage", "I", "II", "III", "IV", "V")
Row = list[Any]


def write_site(folder: Path) -> None:
    """The road runs north, under a cutting that is highest and steepest half way along."""
    lines = ["point,easting,northing,elevation"]
    for north in range(-SPACING, LENGTH + 2 * SPACING, SPACING):
        swell = np.exp(-(((north - 14) / 11) ** 2))
        height, gradient = 7 + 3 * swell, 0.75 + 0.2 * swell
        crest = 5 + height / gradient
        for east, rise in (
            (-45, 0),
            (-5, 0),
            (5, 0),
            ((5 + crest) / 2, height / 2),
            (crest, height),
            (45, height),
        ):
            lines.append(f"{len(lines)},{EAST + east:.3f},{NORTH + north:.3f},{LEVEL + rise:.3f}")
    (folder / "survey.csv").write_text("\n".join(lines))
    (folder / "strata.csv").write_text(STRATA)
    road = {"type": "LineString", "coordinates": [[EAST, NORTH], [EAST, NORTH + LENGTH]]}
    crs = {"type": "name", "properties": {"name": f"EPSG:{EPSG}"}}
    features = [{"type": "Feature", "properties": {}, "geometry": road}]
    (folder / "road.geojson").write_text(
        json.dumps({"type": "FeatureCollection", "crs": crs, "features": features})
    )


def write_record(path: Path) -> Path:
    """Twelve seconds of waves from 0.7 to 9 Hz that swell and fade, with a peak of 0.24 g."""
    time, hertz = np.arange(0, 12, 0.01), np.geomspace(0.7, 9, 40)
    waves = (
        np.sin(2 * np.pi * np.outer(time, hertz) + np.arange(40) ** 2).sum(axis=1) * time**2 * np.exp(-0.8 * time)
    )
    columns = np.column_stack([time, 0.24 * waves / np.abs(waves).max()])
    np.savetxt(path, columns, "%.5f", ",", header="time (s),acceleration (g)", comments="")
    return path


def run(name: str, **parameters: Any) -> Any:
    algorithm = QgsApplication.processingRegistry().createAlgorithmById(f"slopecorridor:{name}")
    plain = {key: str(value) if isinstance(value, Path) else value for key, value in parameters.items()}
    return algorithm.run(plain, QgsProcessingContext(), QgsProcessingFeedback(), {}, False)[0]["OUTPUT"]


def section_files(layer: str, folder: Path) -> dict[int, Path]:
    """By chainage."""
    folder.mkdir(exist_ok=True)
    files = {}
    for feature in QgsVectorLayer(layer).getFeatures():
        chainage = round(feature["chainage"])
        if feature["status"] != "ok":
            print(f"{folder.name}, chainage {chainage}: {feature['status']}")
        if not feature["status"].startswith("ok"):
            continue
        files[chainage] = folder / f"{chainage:02}.json"
        files[chainage].write_text(feature["model"])
    return files


def weakest_chainage(layer: str) -> int:
    return round(min(QgsVectorLayer(layer).getFeatures(), key=lambda feature: feature["fs_dry"])["chainage"])


def rows_of(file: Path, motion: Any, by_elements: bool) -> Iterator[tuple[str, Row]]:
    section = api.read_section(file)
    shaken = api.earthquake(section, min_depth=1, load_case="dry", motion=motion, response="finite-element")
    yield "bishop", [*(api.solve(section, min_depth=1, load_case=case).fs for case in LOAD_CASES), shaken.fs_min]
    if by_elements:
        api.save_chart(shaken, file.with_suffix(".png"), f"Chainage {int(file.stem)}, {file.parent.name}")
        at_peak = file.with_name(f"{file.stem}-at-peak.json")
        at_peak.write_text(json.dumps(json.loads(file.read_text()) | {"seismic": {"kh": shaken.kmax}}))
        cases = [*((section, case) for case in LOAD_CASES), (api.read_section(at_peak), "dry")]
        yield (
            "elements",
            [api.solve(own, "strength-reduction", min_depth=1, load_case=case).fs for own, case in cases],
        )


def write_tables(files: dict[int, Path], rows_at: Callable[[Path], list[tuple[str, Row]]], stem: Path) -> None:
    tables: dict[str, list[Row]] = {}
    for chainage, file in files.items():
        for method, factors in rows_at(file):
            tables.setdefault(method, []).append([chainage, *(f"{fs:.2f}" if fs else "none" for fs in factors)])
    for method, rows in tables.items():
        path = stem.with_name(f"{stem.name}-{method}.csv")
        with path.open("w", newline="") as table:
            csv.writer(table).writerows([HEADINGS, *rows])
        print(
            f"\n{path}",
            *("".join(f"{cell:>9}" for cell in row) for row in (HEADINGS, *rows)),
            sep="\n",
            flush=True,
        )


def study(
    folder: Path, record: Path | None, elements_at: Container[int] | None, spacing: int = SPACING, workers: int = 0
) -> None:
    """Strength reduction is slow, so unless `elements_at` says otherwise only the weakest section gets it."""
    folder.mkdir(parents=True, exist_ok=True)
    write_site(folder)
    motion = api.read_motion(record or write_record(folder / "record.csv"), log=print)
    points = run("importsurvey", INPUT=folder / "survey.csv", CRS=f"EPSG:{EPSG}", OUTPUT=folder / "points.gpkg")
    site = {"ROAD": folder / "road.geojson", "POINTS": points, "STRATA": folder / "strata.csv", "HALF_WIDTH": 40}
    (folder / "cases.csv").write_text(DESIGN_CASES.format(kh=DESIGN_SHARE * motion.peak))
    cases = {"LOAD_CASES": "dry", "LOAD_CASE_TABLE": folder / "cases.csv"}
    settings = {"SPACING": spacing, "SEARCH": "circular", "MIN_DEPTH": 1, "WORKERS": workers, **cases}
    sections = run("analysecorridor", **site, **settings, OUTPUT=folder / "sections.gpkg")
    outputs = {"OUTPUT": folder / "walls.gpkg", "BILL": folder / "bill.csv"}
    walls = run("designwalls", SECTIONS=sections, WORKERS=workers, **FILL, **outputs)
    chosen = [weakest_chainage(sections)] if elements_at is None else elements_at

    @cache
    def rows_at(file: Path) -> list[tuple[str, Row]]:
        return list(rows_of(file, motion, int(file.stem) in chosen))

    before = section_files(sections, folder / "before")
    write_tables(before, rows_at, folder / "before")
    # A section that gets no wall stays as it is.
    write_tables(before | section_files(walls, folder / "after"), rows_at, folder / "after")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description="Repeats the highway study on a synthetic site.")
    parser.add_argument("folder", type=Path)
    parser.add_argument("--spacing", type=int, default=SPACING, help="between sections, in metres")
    where = parser.add_mutually_exclusive_group().add_argument
    where("--elements-at", type=int, nargs="*", help="chainages for strength reduction (default: the weakest)")
    where("--elements-everywhere", dest="elements_at", action="store_const", const=range(LENGTH + 1))
    parser.add_argument("--workers", type=int, default=0, help="processes for the design (default: one a core)")
    parser.add_argument("--motion", type=Path, help="an accelerogram, in place of the synthetic one")
    given = parser.parse_args()
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    application = QgsApplication([], False)
    application.initQgis()
    plugin = slopecorridor.classFactory(None)
    plugin.initProcessing()
    study(given.folder.resolve(), given.motion, given.elements_at, given.spacing, given.workers)
    application.exitQgis()
