"""Whichever write fails, the earlier results are whole."""

import errno
import itertools
import resource
import sqlite3
from contextlib import closing, contextmanager
from pathlib import Path

import numpy as np
import pytest

from support.qgis_app import Log, core, gdal, ogr, refusal, rows, run
from support.qgis_sites import surface_file

from slopecorridor.algorithms.framework import parameter_kinds as kinds  # isort: skip
from slopecorridor.algorithms.framework.base import Algorithm  # isort: skip
from slopecorridor.algorithms.framework.outputs import publishing, spool  # isort: skip

FILES = {
    "OUTPUT": "shared.gpkg",
    "SECOND": "shared.gpkg",
    "ALONE": "alone.gpkg",
    "SHAPES": "shapes.shp",
    "BOOK": "book.xlsx",
    "TEXT": "text.csv",
}
OTHERS = {"REPORT": "report.html", "CHARTS": "charts"}


class Stamp(Algorithm):
    """Writes one word to every kind of output, as the tools do."""

    NAME = TITLE = "stamp"
    HELP = ("",)
    OWN_PARAMETERS = (kinds.Text("WORD", "Word", ""), *(kinds.OutputLines(n, n, "", optional=True) for n in FILES))
    PARAMETER_NAMES = ("WORD", *FILES, *OTHERS)

    def plan(self, run, outputs):
        design, word = publishing.LayerDesign("Words", {"word": str, "number": int}), run.value("WORD")
        layers = [outputs.layer(name, design) for name in FILES]
        report, charts = outputs.file("REPORT", (".html",)), outputs.folder("CHARTS")

        def work():
            for layer, _ in itertools.product(layers, range(2)):
                layer.add(np.eye(2), {"word": word, "number": 1})
            for path in (report, charts / "a.png", charts / "b.png") if report else ():
                path.write_text(word)

        return work


def stamp(folder, word, outputs=FILES | OTHERS):
    parameters = {"WORD": word, **{name: str(folder / file) for name, file in outputs.items()}}
    context = core.QgsProcessingContext()
    return Stamp().create().run(parameters, context, Log(), {}, False)[0]


def contents(folder):
    """A database by its rows, since a transaction that is rolled back may leave other bytes."""
    found = {}
    for path in folder.rglob("*"):
        if path.is_file() and "unfinished-" not in str(path):
            found[path] = path.read_bytes()
            if path.suffix == ".gpkg":
                with closing(sqlite3.connect(path)) as database:
                    found[path] = list(database.iterdump())
    return found


def words(results):
    return {row["word"] for name in FILES for row in rows(results[name])}


@pytest.fixture
def gdal_exceptions():
    """As newer QGIS and many plugins set GDAL."""
    was_on = gdal.GetUseExceptions()
    gdal.UseExceptions()
    yield
    if not was_on:
        gdal.DontUseExceptions()


@contextmanager
def full_disk(size):
    before = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, before[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, before)


@pytest.mark.parametrize(
    ("owner", "step", "least"),
    [
        (Path, "write_text", 3),
        (spool.Spool, "features", 6),
        (Path, "replace", 16),
        (gdal.Dataset, "DeleteLayer", 3),
        (gdal.Dataset, "CreateLayer", 3),
        (ogr.Layer, "CreateFeature", 6),
    ],
)
def test_a_failure_at_each_write_leaves_the_earlier_files(tmp_path, monkeypatch, owner, step, least):
    stamp(tmp_path, "old")
    before, real = contents(tmp_path), getattr(owner, step)
    for failing in itertools.count():
        calls = itertools.count()

        def write(*arguments, calls=calls, failing=failing, **options):
            if next(calls) == failing:
                raise OSError(errno.EIO, "injected") if owner in (Path, spool.Spool) else RuntimeError("injected")
            return real(*arguments, **options)

        monkeypatch.setattr(owner, step, write)
        try:
            results = stamp(tmp_path, "new")
            break
        except core.QgsProcessingException as error:
            message = str(error)
        assert "injected" in message
        assert "Traceback" not in message
        assert contents(tmp_path) == before
    assert failing >= least
    assert words(results) == {"new"}
    assert not list(tmp_path.rglob("earlier-*"))


@pytest.mark.parametrize("share", [0.02, 0.7, 0.99])
@pytest.mark.parametrize("kind", ["gpkg", "shp", "xlsx", "ods", "csv", "geojson", "kml", "gml", "fgb", "tab"])
def test_a_disk_that_fills_as_a_layer_is_written(tmp_path, monkeypatch, kind, share):
    stamp(tmp_path, "old" * 60, {"OUTPUT": f"a.{kind}"})
    before, real = contents(tmp_path), publishing.write_layer
    room = int(share * max(path.stat().st_size for path in before))

    def write(run, name, destination, features, *others):
        list(features.features(False))
        with full_disk(room):
            return real(run, name, destination, features, *others)

    monkeypatch.setattr(publishing, "write_layer", write)
    with pytest.raises(core.QgsProcessingException):
        stamp(tmp_path, "new" * 60, {"OUTPUT": f"a.{kind}"})
    assert contents(tmp_path) == before


@pytest.mark.parametrize("share", [0.02, 0.7, 0.99])
def test_a_disk_that_fills_as_a_raster_is_written(tmp_path, share):
    job = {"INPUT": surface_file(tmp_path, 0.2), "OUTPUT": str(tmp_path / "surface.tif")}
    run("surfacetoraster", **job)
    before = contents(tmp_path)
    with full_disk(int(share * len(before[tmp_path / "surface.tif"]))):
        refusal("surfacetoraster", **job)
    assert contents(tmp_path) == before


def test_a_block_of_a_raster_that_is_lost(tmp_path, monkeypatch):
    monkeypatch.setattr(gdal.Dataset, "WriteRaster", lambda *_: 0)
    assert "incomplete" in refusal("surfacetoraster", INPUT=surface_file(tmp_path, 0.2))


@pytest.mark.parametrize("tool", ["analysesections", "importalignment", "surfacetoraster"])
def test_a_failure_at_each_move_of_a_tool_s_own_outputs(site, monkeypatch, tool):
    out = site.folder / "out"
    if tool == "analysesections":
        job = {"SECTIONS": run("analysecorridor", **site.job(SPACING=99, SEARCH="circular"))["OUTPUT"]}
        job |= {"CIRCLE": "5 128 28.5", "WORKERS": 1}
        files = {"OUTPUT": "a.gpkg", "SURFACES": "a.gpkg", "ROAD_RATING": "a.gpkg"}
        files |= {"STRETCHES": "stretches.xlsx", "FOOTPRINTS": "footprints.geojson"}
    else:
        job = {"INPUT": surface_file(site.folder, 0.2), "CELL_SIZE": 5}
        files = {"OUTPUT": "a.tif" if tool == "surfacetoraster" else "a.shp"}
    job |= {name: str(out / file) for name, file in files.items()}
    run(tool, **job)
    surface_file(site.folder, 0.7)
    before, real = contents(out), Path.replace
    for failing in itertools.count():
        calls = itertools.count()

        def move(path, target, calls=calls, failing=failing):
            if next(calls) == failing:
                raise OSError(errno.EIO, "injected")
            return real(path, target)

        monkeypatch.setattr(Path, "replace", move)
        try:
            run(tool, **job, TARGET=2)
            break
        except core.QgsProcessingException as error:
            message = str(error)
        assert "injected" in message
        assert contents(out) == before
    assert failing >= 2
    assert contents(out) != before


@pytest.mark.parametrize("file", ["strata.xlsx", "strata.ods", "strata.csv"])
def test_a_disk_that_fills_as_a_workbook_is_written(tmp_path, file):
    run("stratatemplate", OUTPUT=str(tmp_path / file))
    before = contents(tmp_path)
    with full_disk(200):
        refusal("stratatemplate", OUTPUT=str(tmp_path / file))
    assert contents(tmp_path) == before


def test_a_disk_that_fills_as_a_drawing_is_written(site, tmp_path):
    job = {"SECTIONS": run("analysecorridor", **site.job(SPACING=99))["OUTPUT"], "FORMATS": "dxf"}
    run("exportsections", **job, OUTPUT=str(tmp_path / "cad"))
    before = contents(tmp_path / "cad")
    with full_disk(len(*before.values()) - 100):
        refusal("exportsections", **job, OUTPUT=str(tmp_path / "cad"))
    assert contents(tmp_path / "cad") == before


def test_a_geopackage_that_another_program_is_reading(tmp_path, gdal_exceptions):
    one = {"OUTPUT": "shared.gpkg", "TEXT": "text.csv"}
    stamp(tmp_path, "old", one)
    before = contents(tmp_path)
    with closing(sqlite3.connect(tmp_path / "shared.gpkg")) as other:
        other.executescript("BEGIN; SELECT * FROM shared;")
        with pytest.raises(core.QgsProcessingException, match=r"shared.gpkg could not be replaced .*locked"):
            stamp(tmp_path, "new", one)
    assert contents(tmp_path) == before


@pytest.mark.parametrize("is_open_at_the_start", [True, False])
def test_a_report_that_is_open_elsewhere(site, log, monkeypatch, is_open_at_the_start):
    out = site.folder / "out"
    job = site.job(SPACING=99, OUTPUT=str(out / "road.gpkg"), REPORT=str(out / "report.html"))
    run("analysecorridor", **job)
    before, step = contents(out), "rename" if is_open_at_the_start else "replace"
    real = getattr(Path, step)

    def as_on_windows(path, target):
        if path == out / "report.html":
            raise PermissionError(errno.EACCES, "in use", str(path))
        return real(path, target)

    monkeypatch.setattr(Path, step, as_on_windows)
    message = refusal("analysecorridor", log, **job, WATER_DEPTH=0)
    assert "report.html" in message
    assert contents(out) == before
    if is_open_at_the_start:
        assert log.progress() == 0
    else:
        (kept,) = out.glob("unfinished-*/road.gpkg")
        assert str(kept.parent) in message
        assert rows(kept)[0]["fs"] < rows(out / "road.gpkg")[0]["fs"]


def test_a_raster_in_the_geopackage_is_kept(site):
    package = str(site.folder / "site.gpkg")
    gdal.Translate(package, site.job()["DEM"], creationOptions=["RASTER_TABLE=ground"])
    for _ in range(2):
        assert len(rows(run("sectionsalongroad", ROAD=site.road(), OUTPUT=package)["OUTPUT"])) == 3
    assert core.QgsRasterLayer(f"GPKG:{package}:ground").isValid()
