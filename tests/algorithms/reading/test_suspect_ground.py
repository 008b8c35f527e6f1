import re

import numpy as np
import pytest

from support.qgis_app import gdal, refusal, rows, run
from support.qgis_sites import UTM, acads, feature_layer, plane, text_file


def profile(site, log=None, road=None, **ground):
    """The first section's row, with its offsets east of the site's centre, and its heights."""
    lines = run("sectionsalongroad", ROAD=road or site.road(), SPACING=99, HALF_WIDTH=40)["OUTPUT"]
    row = rows(run("extractprofiles", log, SECTIONS=lines, **ground)["OUTPUT"])[0]
    east, _, heights = np.array(row["points"]).T
    return row, east - site.centre[0], heights


def bench(east, north):
    return 100 + 0.5 * (east - east.clip(-4, 4))


def drawing(site, *entities):
    text = f"0 SECTION 2 ENTITIES {' '.join(entities)} 0 ENDSEC 0 EOF "
    return text_file(site.folder, "ground.dxf", text.replace(" ", "\n"))


def contour(layer, east, height):
    ends = " ".join(f"10 {500_000 + east} 20 {5_000_000 + north}" for north in (-50, 50))
    return f"0 LWPOLYLINE 8 {layer} 90 2 70 0 38 {height} {ends}"


def face(west, east):
    corners = [(west, -50), (east, -50), (east, 50), (west, 50)]
    places = (f"1{i} {5e5 + x} 2{i} {5e6 + y} 3{i} {acads(x, y)}" for i, (x, y) in enumerate(corners))
    return f"0 3DFACE 8 TIN {' '.join(places)}"


@pytest.mark.parametrize(("cells", "is_bridged"), [(1, True), (2, True), (3, False)])
def test_a_seam_of_up_to_two_cells_is_bridged(site, cells, is_bridged):
    dem = site.dem(lambda x, y: np.where((x > 20) & (x < 20 + cells), np.nan, plane(x, y)), cell=1)
    row, east, heights = profile(site, DEM=dem)
    assert (east[-1] == 40, row["flags"]) == (is_bridged, "seam-bridged" if is_bridged else "cut-short")
    assert heights == pytest.approx(plane(east, 0), abs=0.002)


@pytest.mark.parametrize("turn", [0, 10, 35, 60])
def test_a_seam_is_bridged_however_a_section_meets_it_and_the_section_widens_past_it(site, turn):
    right = np.array([np.cos(np.radians(turn)), np.sin(np.radians(turn))])

    def hillside(east, north):
        return 500 + np.clip(0.5 * (east * right[0] + north * right[1]), 0, 20)

    dem = site.dem(lambda x, y: np.where(abs(y - turn // 2) < 1, np.nan, hillside(x, y)), cell=1)
    lines = run("sectionsalongroad", ROAD=site.road([(0, 0), right[::-1] * (-1, 1)]))["OUTPUT"]
    (row,) = rows(run("extractprofiles", SECTIONS=lines, DEM=dem)["OUTPUT"])
    east, north, heights = (row["points"] - np.append(site.centre, 0)).T
    assert (row["flags"], np.hypot(east[-1], north[-1])) == ("seam-bridged", pytest.approx(60))
    assert heights == pytest.approx(hillside(east, north), abs=0.15)


@pytest.mark.parametrize(("height", "radius", "kind"), [(15, 3, "spike of 1"), (-30, 1, "pit of 30")])
def test_a_tree_or_a_pit_is_levelled_and_named(site, height, radius, kind):
    dem = site.dem(lambda x, y: plane(x, y) + height * (np.hypot(x - 20, y) < radius), cell=1)
    row, east, heights = profile(site, DEM=dem)
    assert heights == pytest.approx(plane(east, 0), abs=0.002)
    assert kind in row["warnings"]


def test_a_trench_is_ground(site):
    row, east, heights = profile(site, DEM=site.dem(lambda x, y: plane(x, y) - 5 * (abs(x - 20) < 1)))
    assert (row["flags"], heights[east == 20]) == (None, 505)


@pytest.mark.parametrize("share", [0.02, 0.5, 0.95])
def test_an_edge_blurred_into_zero_is_left_out(site, share):
    dem = site.dem(lambda x, y: plane(x, y) * np.select([x < 25, x < 26], [1, share], 0), cell=1)
    row, east, heights = profile(site, DEM=dem)
    assert heights == pytest.approx(plane(east, 0), abs=0.002)
    assert "blurred-edge" in row["flags"]


def test_cells_that_were_copied_from_coarser_ones_make_no_stairs(site, log):
    dem = site.dem(lambda x, y: plane((x - 3) // 10 * 10 + 8, y // 10 * 10 + 5), cell=1)
    row, east, heights = profile(site, log, DEM=dem)
    assert heights == pytest.approx(plane(east, 0), abs=0.002)
    assert "10 m across" in row["notes"]
    assert "over 10 by 10 cells" in log.warnings


@pytest.mark.parametrize(("unit", "factor", "cause"), [("dm", 10, "steeper than"), ("cm", 100, "would run from")])
def test_heights_in_small_units_are_honoured_or_asked_about(site, unit, factor, cause):
    def ground(east, north):
        return factor * plane(east, north)

    labelled, bare = site.dem(ground, UnitType=unit), site.dem(ground, name="bare.tif")
    assert profile(site, DEM=labelled)[2][0] == profile(site, DEM=bare, Z_UNIT=unit)[2][0] == 480
    message = refusal("analysecorridor", **{**site.job(), "DEM": bare})
    assert cause in message
    assert "Z_UNIT" in message


def test_a_centreline_off_its_bench_is_noticed_and_can_be_moved(site):
    dem, road = site.dem(bench), site.road([(9, 0), (9, 20)])
    assert profile(site, DEM=dem)[0]["flags"] is None
    assert "9 m from a level strip on the left" in profile(site, road=road, DEM=dem)[0]["warnings"]
    job = {**site.job(SPACING=99, HALF_WIDTH=40, TRAFFIC_LOAD=20, SEARCH="circular"), "DEM": site.dem(bench)}
    true, moved = (
        rows(run("analysecorridor", **job | more)["OUTPUT"])[0]
        for more in ({}, {"ROAD": road, "ONTO_BENCH": True})
    )
    assert (moved["model"], moved["fs"]) == (true["model"], true["fs"])
    assert "moved-onto-bench" in moved["flags"]


def test_a_centreline_moves_to_the_middle_of_a_bench_between_unlike_slopes(site):
    dem = site.dem(lambda x, y: 100 + 0.25 * (x - 4).clip(0) + 0.75 * (x + 4).clip(max=0), cell=1)
    row, east, _ = profile(site, road=site.road([(9, 0), (9, 20)]), DEM=dem, ONTO_BENCH=True)
    assert east[0] - row["x_start"] == pytest.approx(0, abs=0.15)


def test_a_counter_or_a_length_is_not_taken_for_heights(site):
    lines = [site.to_map([(x, -50), (x, 50)], UTM) for x in (-45, 0, 45)]
    contours = feature_layer(
        "LineString", UTM, lines, ID=[1, 2, 3], Shape_Leng=[99.5, 99.7, 99.9], step=[1, 1, 1], ELEV=[101, 102, 103]
    )
    for field in ("ID", "Shape_Leng", "step"):
        message = refusal("analysecorridor", **site.job(DEM=None, CONTOURS=contours, ELEVATION_FIELD=field))
        assert "probably in 'ELEV'" in message
    assert profile(site, CONTOURS=contours, ELEVATION_FIELD="ELEV")[0]["status"] == "ok"


def test_cad_layers_that_disagree_are_listed_to_choose_from(site):
    contours = [contour("C-MINOR" if x % 20 else "C-MAJOR", x, 100 + x / 5) for x in range(-50, 51, 5)]
    assert profile(site, CONTOURS=drawing(site, *contours))[2][0] == 92
    path = drawing(site, *contours, contour("WIRE", 22, 113))
    message = refusal("analysecorridor", **site.job(DEM=None, CONTOURS=path))
    assert "WIRE lies up to 9 m above C-MINOR" in message
    assert "C-MAJOR (92.0 to 108.0 m)" in message
    _, east, heights = profile(site, CONTOURS=path, CAD_LAYERS="c-*")
    assert heights == pytest.approx(100 + east / 5, abs=0.002)
    assert "no CAD layer 'x'" in refusal("analysecorridor", **site.job(DEM=None, CONTOURS=path, CAD_LAYERS="x"))


def test_a_cad_layer_that_is_only_partly_off_the_ground_is_noticed(site):
    existing = [contour("EG", x, 100 + x / 4) for x in range(-48, 49, 2)]
    proposed = [contour("FG", x + 0.7, 100) for x in range(-20, 21, 4)]
    job = site.job(DEM=None, CONTOURS=drawing(site, *existing, *proposed))
    assert "FG lies up to 5 m under EG" in refusal("analysecorridor", **job)


def test_a_polyface_mesh_is_ground(site):
    corners = [(x, y) for x in (-50, 5, 25, 50) for y in (-50, 50)]
    vertices = [f"0 VERTEX 8 TIN 10 {5e5 + x} 20 {5e6 + y} 30 {acads(x, y)} 70 192" for x, y in corners]
    faces = [f"0 VERTEX 8 TIN 10 0 20 0 30 0 70 128 71 {i} 72 {i + 1} 73 {i + 2}" for i in range(1, 7)]
    mesh = drawing(site, "0 POLYLINE 8 TIN 66 1 70 64", *vertices, *faces, "0 SEQEND", contour("FRAME", 60, 0))
    _, east, heights = profile(site, CONTOURS=mesh)
    assert heights == pytest.approx(acads(east, 0), abs=0.002)


def test_faces_are_ground_as_they_are_or_as_a_raster(site):
    path = drawing(
        site, "0 POINT 8 PEGS 10 0 20 0", face(-50, 5), face(5, 25), face(25, 50), contour("FRAME", 60, 0)
    )
    raster = run("surfacetoraster", INPUT=path, CRS=UTM, CELL_SIZE=0.5)["OUTPUT"]
    for ground, rounding in (({"CONTOURS": path}, 0.002), ({"DEM": raster}, 0.07)):
        row, east, heights = profile(site, **ground)
        assert (row["flags"], heights) == (None, pytest.approx(acads(east, 0), abs=rounding))


def test_a_folder_of_tiles_is_one_dem(site):
    whole, folder = site.dem(lambda x, y: 500 + np.round(x / 2), cell=2), site.folder / "tiles"
    (folder / "east").mkdir(parents=True)
    gdal.Translate(str(folder / "a.TIF"), whole, format="GTiff", srcWin=(0, 0, 40, 70))
    gdal.Translate(str(folder / "east" / "b.asc"), whole, srcWin=(40, 0, 30, 70), outputType=gdal.GDT_Int32)
    assert profile(site, DEM_TILES=str(folder))[0] == profile(site, DEM=whole)[0]
    job = site.job(DEM=str(folder))
    assert "as DEM_TILES" in refusal("analysecorridor", **job)
    job |= {"DEM": None, "DEM_TILES": str(folder)}
    gdal.Translate(str(folder / "c.tif"), whole, outputSRS="EPSG:32633")
    assert "c.tif is in EPSG:32633" in refusal("analysecorridor", **job)
    text_file(folder, "c.tif", "half a download")
    assert "c.tif is damaged" in refusal("analysecorridor", **job)


@pytest.mark.parametrize(
    ("other", "window", "apart"),
    [
        (lambda x, y: plane(x, y) + 12 * (x > 20), (0, 0, 70, 70), 10),
        (lambda x, y: plane(x, y) / 0.3048, (40, 0, 30, 70), 1150),
    ],
    ids=["a surface model with a wood", "a neighbour in feet"],
)
def test_tiles_that_are_not_the_same_ground_are_named(site, other, window, apart):
    folder = site.folder / "tiles"
    folder.mkdir()
    width = window[0] or 70
    gdal.Translate(str(folder / "a.tif"), site.dem(plane, cell=2), srcWin=(0, 0, width, 70))
    gdal.Translate(str(folder / "b.tif"), site.dem(other, cell=2), srcWin=window)
    message = refusal("analysecorridor", **site.job(DEM=None, DEM_TILES=str(folder)))
    found = re.search("a.tif and b.tif differ by about ([0-9,]+) m", message)
    assert float(found[1].replace(",", "")) == pytest.approx(apart, rel=0.3)


def test_tiles_may_run_from_the_south_and_only_some_need_name_their_unit(site):
    folder = site.folder / "tiles"
    folder.mkdir()
    gdal.Translate(str(folder / "a.tif"), site.dem(plane, cell=2, UnitType="metre"), srcWin=(0, 0, 40, 70))
    lines = (f"{5e5 + x} {5e6 + y} {plane(x, y):.2f}\n" for y in range(-69, 70, 2) for x in range(11, 70, 2))
    text_file(folder, "b.xyz", "".join(lines))
    row, east, heights = profile(site, DEM_TILES=str(folder))
    assert (east[-1], row["flags"], heights) == (40, None, pytest.approx(plane(east, 0), abs=0.002))


def test_a_point_cloud_is_sent_to_the_tool_that_grids_it(site):
    cloud = text_file(site.folder, "cloud.las", "LASF")
    assert "Export to raster (using triangulation)" in refusal("analysecorridor", **site.job(DEM=cloud))
