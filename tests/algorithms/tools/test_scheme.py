import itertools
import json
import math

import numpy as np
import pytest

from support.qgis_app import core, refusal, rows, run

SOIL = ["soil", "", 20, 10, 30, "", ""]


def line_of(row):
    return core.QgsGeometry.fromPolylineXY([core.QgsPointXY(*point[:2]) for point in row["points"]])


def cutting(depths):
    """On the right of a road that runs north, with a section every 10 m."""

    def heights(east, north):
        depth = np.array(depths)[np.clip(np.rint(north / 10).astype(int), 0, len(depths) - 1)]
        return 100 + 0.04 * north + np.clip((east - 5) * 2, 0, depth)

    return heights


@pytest.fixture
def analysed(site):
    def analysed(depths, **changes):
        road = site.road([(0, 0), (0, 10 * len(depths) - 10)])
        job = site.job(ROAD=road, DEM=site.dem(cutting(depths), name="cut.tif"), STRATA_ROWS=SOIL, SPACING=10)
        return run("analysecorridor", **job | {"HALF_WIDTH": 40} | changes)["OUTPUT"]

    return analysed


def test_one_piece_runs_over_a_short_gap_and_tapers(analysed, tmp_path, log):
    outputs = {name: str(tmp_path / f"{name}.gpkg") for name in ("OUTPUT", "TREATED", "BILL")}
    sections = analysed([0, 6, 6, 2, 6, 0, 0])
    done = run("designscheme", log, SECTIONS=sections, CHARTS=str(tmp_path / "sheets"), WORKERS=1, **outputs)
    (piece,) = rows(done["OUTPUT"])
    assert [piece[name] for name in ("kind", "side", "ch_from", "ch_to", "status")] == [
        "regrading",
        "right",
        0,
        50,
        "ok",
    ]
    assert piece["fs_before"] < 1.5 <= piece["fs_after"]
    assert line_of(piece).length() == pytest.approx(50, abs=0.5)

    treated = sorted(rows(done["TREATED"]), key=lambda row: row["chainage"])
    assert [row["status"] for row in treated] == ["no remedy needed", *["ok"] * 4, *["no remedy needed"] * 2]
    # The wedge between the two faces, in three whole sections, one of 2 m, and two tapers.
    angle = float(piece["remedy"].split(" to ")[1][:2])
    wedge = (1 / math.tan(math.radians(angle)) - 0.5) / 2
    assert piece["excavation_m3"] == pytest.approx(wedge * (36 * 35 + 4 * 10), rel=0.2)
    # The first two sections are alike, and the first has a taper of 5 m besides its own 10.
    assert treated[1]["excavation_m3"] == pytest.approx(1.25 * treated[2]["excavation_m3"], rel=0.01)
    assert sum(row["cost"] for row in treated) == pytest.approx(piece["cost"], abs=0.05)
    assert (
        piece["cost"]
        == rows(done["BILL"])[-1]["cost"]
        == pytest.approx(piece["excavation_m3"] * 90 * 1.65, abs=0.01)
    )
    assert [path.name[:26] for path in (tmp_path / "sheets").iterdir()] == ["Road-1_ch0-50_right_regrad"]
    assert "could not be drawn" not in log.warnings
    again = rows(run("analysesections", SECTIONS=done["TREATED"], WORKERS=1)["OUTPUT"])
    assert {row["rating"] for row in again} == {"adequate"}


def test_a_wall_has_one_line_one_length_of_grid_and_a_base_in_steps(analysed, tmp_path):
    done = run(
        "designscheme",
        SECTIONS=analysed([4, 6, 5]),
        KINDS="wall",
        TREATED="memory:",
        CHARTS=str(tmp_path / "sheets"),
        WORKERS=1,
    )
    (piece,) = rows(done["OUTPUT"])
    walls = [json.loads(row["model"]) for row in sorted(rows(done["TREATED"]), key=lambda row: row["chainage"])]
    faces = [wall["reinforcement"][0]["head"][0] for wall in walls]
    lengths = {round(grid["tail"][0] - grid["head"][0], 3) for wall in walls for grid in wall["reinforcement"]}
    bases = np.array([min(z for _, z in wall["layers"][0]["bottom"]) for wall in walls])
    assert (piece["kind"], piece["status"], len(lengths)) == ("wall", "ok", 1)
    assert np.abs(np.diff(faces)).max() <= 1
    assert bases / 0.3 == pytest.approx(np.rint(bases / 0.3), abs=1e-3)
    assert np.abs(np.diff(bases) - 0.4).max() <= 1.3
    assert len(list((tmp_path / "sheets").iterdir())) == 1


def test_a_run_is_split_where_nothing_works_and_says_why(analysed):
    done = run(
        "designscheme", SECTIONS=analysed([6, 200, 6]), KINDS="regrading,berm", TREATED="memory:", WORKERS=1
    )
    first, stopped, last = rows(done["OUTPUT"])
    assert [row["kind"] for row in (first, stopped, last)] == ["regrading", "none", "regrading"]
    assert (stopped["ch_from"], stopped["ch_to"], stopped["cost"], stopped["fs_after"]) == (5, 15, None, None)
    assert "Regrading: no flatter right cut meets the ground" in stopped["status"]
    (row,) = (row for row in rows(done["TREATED"]) if row["chainage"] == 10)
    # The panel lists the warnings.
    assert "no flatter right cut" in row["warnings"]


def test_the_bank_between_the_legs_of_a_hairpin_is_treated_and_billed_once(site):
    # The upper leg is the lower one's cut, and the lower leg is at the foot of the upper one's fill.
    dem = site.dem(lambda east, north: 100 + np.clip((east - 6) * 1.2, 0, 6), name="bank.tif")
    road = site.road([(0, 0), (0, 60), (22, 60), (22, 0)])
    job = site.job(ROAD=road, DEM=dem, STRATA_ROWS=["soil", "", 20, 5, 30, "", ""], SPACING=20, HALF_WIDTH=40)
    sections = run("analysecorridor", **job)["OUTPUT"]
    alone, shared_out = (
        run("designscheme", SECTIONS=sections, KINDS="regrading,berm", TREAT="all", BILL="memory:", WORKERS=n)
        for n in (1, 2)
    )
    pieces = rows(alone["OUTPUT"])
    assert pieces == rows(shared_out["OUTPUT"])
    built = [row for row in pieces if row["kind"] != "none"]
    clashes = [row for row in pieces if row["status"].startswith("clash: it would run into the regrading")]
    assert built
    assert clashes
    assert {row["cost"] for row in clashes} == {None}
    assert sum(row["length"] for row in built) <= 70
    assert rows(alone["BILL"])[-1]["cost"] == pytest.approx(sum(row["cost"] for row in built), abs=0.1)
    centreline = line_of(rows(road)[0])
    assert min(line_of(row).distance(centreline) for row in built) >= 3.4
    assert not any(line_of(a).intersects(line_of(b)) for a, b in itertools.combinations(built, 2))


@pytest.mark.parametrize(("traffic", "status"), [(0, "ok"), (20, "unproven: a road lies on top of this slope")])
def test_works_under_another_road_are_not_ok_without_its_traffic(site, traffic, status):
    dem = site.dem(lambda east, north: 100 + np.clip((east - 6) * 1.2, 0, 6), name="bank.tif")
    roads = site.road([(0, 0), (0, 10)], [(15, 0), (15, 10)])
    job = site.job(ROAD=roads, DEM=dem, STRATA_ROWS=["soil", "", 20, 5, 30, "", ""], SPACING=20, HALF_WIDTH=40)
    sections = run("analysecorridor", **job, TRAFFIC_LOAD=traffic)["OUTPUT"]
    done = run("designscheme", SECTIONS=sections, KINDS="nails", TREATED="memory:", WORKERS=1)
    (piece,) = (row for row in rows(done["OUTPUT"]) if row["kind"] == "nails")
    assert piece["status"].startswith(status)
    treated = rows(done["TREATED"])
    assert all(row["status"].startswith(status) for row in treated if row["road"] == piece["road"])
    assert not any(row["status"].startswith("ok") for row in treated if row["road"] != piece["road"])


def area_under(row):
    x, z = np.array(json.loads(row["model"])["ground"]).T
    return np.diff(x) @ (z[1:] + z[:-1]) / 2


def test_works_on_the_outside_of_a_bend_are_longer_than_the_road(site):
    angles = np.linspace(0, 1.5, 46)
    road = site.road([(20 * math.cos(angle), 20 * math.sin(angle)) for angle in angles])
    dem = site.dem(lambda east, north: 100 + np.clip((np.hypot(east, north) - 25) * 2, 0, 6), name="bowl.tif")
    job = site.job(ROAD=road, DEM=dem, STRATA_ROWS=SOIL, SPACING=10, HALF_WIDTH=19)
    sections = run("analysecorridor", **job)["OUTPUT"]
    done = run("designscheme", SECTIONS=sections, TREATED="memory:", WORKERS=1)
    (piece,) = rows(done["OUTPUT"])
    # By Pappus, from the middle of the wedge that is dug away.
    angle = float(piece["remedy"].split(" to ")[1][:2])
    radius = 25 + 3 / math.tan(math.radians(angle))
    along_the_road = sum(area_under(row) * row["length"] for row in rows(done["TREATED"]))
    lengths = {row["section_id"]: row["length"] for row in rows(done["TREATED"])}
    along_the_road = sum(area_under(row) * lengths[row["section_id"]] for row in rows(sections)) - along_the_road
    assert piece["excavation_m3"] / along_the_road == pytest.approx(radius / 20, rel=0.06)
    assert sum(row["cost"] for row in rows(done["TREATED"])) == pytest.approx(piece["cost"], abs=0.05)


def test_a_sound_road_gets_no_works_and_works_are_not_taken_for_sections(analysed, tmp_path, log):
    path = str(tmp_path / "works.gpkg")
    assert rows(run("designscheme", log, SECTIONS=analysed([0, 1]), OUTPUT=path, WORKERS=1)["OUTPUT"]) == []
    assert "Pieces of works: 0," in log.infos
    assert "pieces of works" in refusal("designscheme", SECTIONS=path)


def test_drawn_sections_with_no_chainage_are_billed_by_the_metre_and_say_so(site, log):
    drawn = site.road([(-30, 0), (30, 0)])
    profiles = run("extractprofiles", SECTIONS=drawn, DEM=site.dem(cutting([6]), name="cut.tif"))["OUTPUT"]
    models = run("assignstrata", SECTIONS=profiles, STRATA_ROWS=SOIL)["OUTPUT"]
    sections = run("analysesections", SECTIONS=models, WORKERS=1)["OUTPUT"]
    done = run("designscheme", log, SECTIONS=sections, KINDS="regrading", BILL="memory:", WORKERS=1)
    assert "counted as one metre" in rows(done["BILL"])[-1]["note"]
    assert "counted as one metre" in log.warnings
