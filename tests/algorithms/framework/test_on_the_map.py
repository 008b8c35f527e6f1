"""An output that replaces a layer of the open project."""

import pytest

from support.qgis_app import APPLICATION, Log, core, gdal, refusal, rows, run
from support.qgis_sites import CENTRE, surface_file


def test_a_layer_of_the_project_shows_the_results_that_replaced_it(site, project):
    path = run("analysecorridor", **site.job(SPACING=99, OUTPUT=str(site.folder / "road.gpkg")))["OUTPUT"]
    layer = project.addMapLayer(core.QgsVectorLayer(path))
    assert len(rows(layer)) == 1
    run("analysecorridor", **site.job(LOAD_CASES="dry", OUTPUT=path))
    assert rows(layer) == rows(path)
    assert layer.featureCount() == 3


def test_unsaved_edits_never_pass_to_the_rows_that_replace_them(site, project):
    package = str(site.folder / "road.gpkg")
    job = {"ROAD": site.road(), "OUTPUT": f"ogr:dbname='{package}' table=\"lines\" (geom)"}
    layer = project.addMapLayer(core.QgsVectorLayer(run("sectionsalongroad", **job)["OUTPUT"], "lines"))
    layer.startEditing()
    layer.changeAttributeValue(2, layer.fields().lookupField("road"), "edited")
    assert "'lines', which has edits that are not saved" in refusal("sectionsalongroad", **job, SPACING=5)
    run("sectionsalongroad", **job | {"OUTPUT": job["OUTPUT"].replace("lines", "others")})
    assert [row["road"] for row in rows(layer)] == ["Road 1", "edited", "Road 1"]

    layer.undoStack().undo()
    log = Log()
    log.progressChanged.connect(lambda _: layer.changeAttributeValue(2, layer.fields().lookupField("road"), "x"))
    run("sectionsalongroad", log, **job, SPACING=5)
    assert "during the run" in log.warnings
    assert [row["road"] for row in rows(layer)] == ["Road 1"] * 5


def test_a_new_raster_is_loaded_and_leaves_nothing_of_the_old(tmp_path, project):
    path = str(tmp_path / "surface.tif")

    def to_load(slope, cell):
        context = core.QgsProcessingContext()
        context.setProject(project)
        job = {"INPUT": surface_file(tmp_path, slope), "CELL_SIZE": cell}
        job["OUTPUT"] = core.QgsProcessingOutputLayerDefinition(path, project)
        tool = APPLICATION.processingRegistry().createAlgorithmById("slopecorridor:surfacetoraster")
        assert tool.run(job, context, Log())[1]
        return list(context.layersToLoadOnCompletion())

    assert to_load(0.2, 1) == [path]
    gdal.Open(path).BuildOverviews("NEAREST", [2, 4])
    layer = project.addMapLayer(core.QgsRasterLayer(path))
    place = core.QgsPointXY(CENTRE[0] + 20.25, CENTRE[1] + 20)
    assert layer.dataProvider().sample(place, 1)[0] == pytest.approx(100 + 0.2 * 20.5)
    assert to_load(0.7, 0.5) == []
    assert layer.dataProvider().sample(place, 1)[0] == pytest.approx(100 + 0.7 * 20.25)
    assert layer.rasterUnitsPerPixelX() == 0.5
    assert not (tmp_path / "surface.tif.ovr").exists()
