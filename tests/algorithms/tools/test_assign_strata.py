import json

import pytest

from support.qgis_app import core, gdal, refusal, rows, run
from support.qgis_sites import plane

TABLE = "name,thickness,unit_weight,cohesion,friction_angle\nमिट्टी,1.125,18.5,0,32.5\nclay,,19,12,22\n"
MESSY = "Soils of the north road\n\n" + TABLE.replace(",", ";").replace(".", ",")
MATERIALS = {
    "मिट्टी": {"model": "mohr-coulomb", "unit_weight": 18.5, "cohesion": 0, "friction_angle": 32.5},
    "clay": {"model": "mohr-coulomb", "unit_weight": 19, "cohesion": 12, "friction_angle": 22},
}


@pytest.fixture
def profiles(site):
    lines = run("sectionsalongroad", HALF_WIDTH=40, ROAD=site.road(), SPACING=99)["OUTPUT"]
    return run("extractprofiles", SECTIONS=lines, DEM=site.dem(plane))["OUTPUT"]


def text_file(folder, text=MESSY, name="soils.csv", encoding="utf-8"):
    (folder / name).write_text(text, encoding=encoding)
    return str(folder / name)


def converted(folder, suffix, text=TABLE, **options):
    source = gdal.OpenEx(text_file(folder, text), open_options=["AUTODETECT_TYPE=YES"])
    gdal.VectorTranslate(str(folder / f"soils.{suffix}"), source, **options)
    return str(folder / f"soils.{suffix}")


TITLED = "Soils,of,the,north,road\n" + TABLE
SOURCES = {
    "a messy file": text_file,
    "utf-16 text": lambda folder: text_file(folder, TABLE.replace(",", "\t"), "soils.txt", "utf-16"),
    "a layer of a messy file": lambda folder: core.QgsVectorLayer(text_file(folder)),
    "a delimited text layer": lambda folder: core.QgsVectorLayer(
        f"file://{text_file(folder)}?type=csv&geomType=none", "soils", "delimitedtext"
    ),
    "geopackage": lambda folder: converted(folder, "gpkg"),
    "xlsx": lambda folder: converted(folder, "xlsx"),
    "ods": lambda folder: converted(folder, "ods"),
    "a layer of a workbook with a title": lambda folder: core.QgsVectorLayer(converted(folder, "xlsx", TITLED)),
}


@pytest.mark.parametrize("source", SOURCES)
def test_every_source_of_strata_gives_the_same_model(site, profiles, source):
    (row,) = rows(run("assignstrata", SECTIONS=profiles, STRATA=SOURCES[source](site.folder))["OUTPUT"])
    model = json.loads(row["model"])
    assert model["materials"] == MATERIALS
    assert (model["ground"][0], model["layers"][0]["bottom"][0]) == ([-40, 480], [-40, 478.875])


def test_typed_rows_may_have_null_cells_and_empty_rows(profiles):
    cells = [
        "मिट्टी",
        "1,5",
        "18.5",
        "0",
        "32.5",
        core.NULL,
        None,
        "clay",
        core.NULL,
        19,
        12,
        22.0,
        "",
        "",
        *[None] * 7,
    ]
    (row,) = rows(run("assignstrata", SECTIONS=profiles, STRATA_ROWS=cells)["OUTPUT"])
    assert json.loads(row["model"])["materials"] == MATERIALS


def test_an_error_in_a_workbook_gives_its_sheet_row_and_column(site, profiles):
    workbook = converted(site.folder, "xlsx", TITLED.replace(",22", ",95"))
    message = refusal("assignstrata", SECTIONS=profiles, STRATA=workbook)
    assert "soils.xlsx, sheet 'soils', row 4, column 'friction_angle'" in message


def test_a_workbook_with_two_tables_needs_the_sheet_named(site, profiles):
    converted(site.folder, "xlsx", TABLE.replace("clay", "silt"), layerName="north")
    workbook = converted(site.folder, "xlsx", layerName="south", accessMode="update")
    assert "'north' and 'south' could each be" in refusal("assignstrata", SECTIONS=profiles, STRATA=workbook)
    (row,) = rows(run("assignstrata", SECTIONS=profiles, STRATA=f"{workbook}|layername=south")["OUTPUT"])
    assert json.loads(row["model"])["materials"] == MATERIALS


def test_a_filter_on_a_text_layer_is_not_silently_dropped(site, profiles):
    layer = core.QgsVectorLayer(text_file(site.folder, TABLE))
    layer.setSubsetString("name = 'clay'")
    assert "clear the filter" in refusal("assignstrata", SECTIONS=profiles, STRATA=layer)


def test_lines_with_no_heights_are_refused(site):
    assert "Run step 2" in refusal("assignstrata", SECTIONS=site.road(), STRATA=text_file(site.folder))
