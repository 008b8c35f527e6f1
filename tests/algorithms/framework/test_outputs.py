import time

import pytest

from slopecorridor.ui.palette import RATING_COLOURS
from support.qgis_app import Log, core, processing, refusal, rows, run

LAYERS = ("OUTPUT", "SURFACES", "ROAD_RATING")


def colour_of(layer, rating):
    feature = core.QgsFeature(layer.fields())
    for name in {"rating", "left_rating", "right_rating"} & set(layer.fields().names()):
        feature[name] = rating
    renderer, context = layer.renderer().clone(), core.QgsRenderContext()
    context.expressionContext().setFeature(feature)
    renderer.startRender(context, layer.fields())
    symbols = renderer.symbolsForFeature(feature, context)
    (colour,) = {symbol.symbolLayer(symbol.symbolLayerCount() - 1).color().name().upper() for symbol in symbols}
    renderer.stopRender(context)
    return colour


def assert_is_styled(layer):
    assert {rating: colour_of(layer, rating) for rating in RATING_COLOURS} == RATING_COLOURS
    assert colour_of(layer, None) == colour_of(layer, "anything else") == RATING_COLOURS["not analysed"]


@pytest.mark.parametrize("file", [None, "km 8.5.gpkg"])
def test_layers_load_named_and_styled(site, project, file):
    job = site.job(SPACING=99, **dict.fromkeys(LAYERS, str(site.folder / file) if file else "TEMPORARY_OUTPUT"))
    processing.runAndLoadResults("slopecorridor:analysecorridor", job, feedback=Log())
    layers = {layer.name(): layer for layer in project.mapLayers().values()}
    assert set(layers) == {"Sections", "Slip surfaces", "Road rating"}
    for layer in layers.values():
        assert_is_styled(layer)


@pytest.mark.parametrize("file", ["the road's results.gpkg", "km 8.5 v1.2.gpkg"])
def test_outputs_share_a_geopackage_with_their_styles_run_after_run(site, file):
    package = str(site.folder / file)
    for spacing, count in ((99, 1), (10, 3)):
        results = run("analysecorridor", **site.job(SPACING=spacing, **dict.fromkeys(LAYERS, package)))
        assert results["SURFACES"] == f"{package}|layername=surfaces"
        assert len(rows(results["OUTPUT"])) == len(rows(results["ROAD_RATING"])) == count
        for name in LAYERS:
            assert_is_styled(core.QgsVectorLayer(results[name]))


def test_an_output_never_replaces_an_input(site):
    package = run("native:savefeatures", INPUT=site.road(), OUTPUT=str(site.folder / "road.gpkg"))["OUTPUT"]
    for destination in (package, f"{site.folder}/./road", f"ogr:dbname='{package}' table=\"ROAD\" (geom)"):
        assert "would overwrite the input" in refusal("sectionsalongroad", ROAD=package, OUTPUT=destination)
    beside = run("sectionsalongroad", ROAD=package, OUTPUT=f"ogr:dbname='{package}' table=\"lines\" (geom)")[
        "OUTPUT"
    ]
    assert (len(rows(beside)), len(rows(f"{package}|layername=road"))) == (3, 1)

    table = site.folder / "soils.csv"
    table.write_text("name,unit_weight,cohesion,friction_angle\nfill,20,3,19.6")
    job = site.job(STRATA_ROWS=None, STRATA=str(table), SURFACES=str(table))
    assert "would overwrite the input Strata table" in refusal("analysecorridor", **job)


@pytest.mark.parametrize(
    ("outputs", "message"),
    [
        ({"OUTPUT": "dem.tif/out.gpkg"}, "cannot write in the folder"),
        ({"CHARTS": "dem.tif"}, "cannot write in the folder"),
        ({"OUTPUT": "out.docx"}, "writes no layers of the type .docx"),
        ({"OUTPUT": "out.geojson", "SURFACES": "out.geojson"}, "would replace Sections"),
    ],
)
def test_a_bad_destination_is_refused_before_any_work(site, log, outputs, message):
    job = site.job(**{name: str(site.folder / path) for name, path in outputs.items()})
    assert message in refusal("analysecorridor", log, **job)
    assert log.progress() == 0


@pytest.mark.parametrize("workers", [1, 2])
def test_cancelling_is_quick_and_leaves_nothing(site, log, workers):
    cancelled_at = []

    def cancel(progress):
        if progress > 1 and not cancelled_at:
            cancelled_at.append(time.monotonic())
            log.cancel()

    log.progressChanged.connect(cancel)
    out = site.folder / "out"
    job = site.job(SPACING=0.1, WORKERS=workers, OUTPUT=str(out / "sections.gpkg"), CHARTS=str(out / "charts"))
    assert "Cancelled" in refusal("analysecorridor", log, **job)
    assert time.monotonic() - cancelled_at[0] < 2
    assert list(out.rglob("*")) == [out / "charts"]


def test_a_failure_while_writing_takes_back_what_was_written(site):
    out = site.folder / "out"
    job = site.job(SPACING=99, OUTPUT=str(out / "sections.gpkg"), CHARTS=str(out / "charts"))
    job["SURFACES"] = f"ogr:dbname='{out / 'shared.gpkg'}' table=\"slips\" (geom)"
    # No such provider exists, which shows only when the last layer is created.
    refusal("analysecorridor", **job, ROAD_RATING="nosuchprovider:table=rating")
    assert not (out / "sections.gpkg").exists()
    assert not core.QgsVectorLayer(f"{out / 'shared.gpkg'}|layername=slips").isValid()
    assert not list((out / "charts").iterdir())


def test_one_output_into_a_geopackage_of_several_layers_keeps_the_others(site, tmp_path, log):
    path = str(tmp_path / "project.gpkg")
    run("analysecorridor", **site.job(), OUTPUT=path, SURFACES=path)
    again = run("analysecorridor", log, **site.job(), SPACING=20, OUTPUT=path)["OUTPUT"]
    assert (len(rows(again)), len(rows(f"{path}|layername=surfaces"))) == (2, 3)
    assert "keeps its other layers" in log.warnings
