"""Sections at 0, 25, 50, 75 and 100 m rate the road up to 12.5, 37.5, 62.5, 87.5 and 100 m."""

import pytest

from support.qgis_app import rows, run
from support.qgis_sites import UTM, feature_layer, plane, text_file

HEADER = "name,thickness,unit_weight,cohesion,friction_angle,from_chainage,to_chainage,zone\n"
CLAY = "clay,,20,30,35,,,\n"


@pytest.fixture
def flagged(site, log):
    """The warning of each section whose stretch has ground that it does not show, by chainage."""

    def flagged(table, **parameters):
        lines = run("sectionsalongroad", HALF_WIDTH=40, ROAD=site.road([(0, -50), (0, 50)]), SPACING=25)["OUTPUT"]
        flat = site.dem(lambda east, north: plane(east, 0), cell=4)
        profiles = run("extractprofiles", SECTIONS=lines, DEM=flat)["OUTPUT"]
        strata = text_file(site.folder, "s.csv", HEADER + table)
        found = rows(run("assignstrata", log, SECTIONS=profiles, STRATA=strata, **parameters)["OUTPUT"])
        return {row["chainage"]: row["warnings"] for row in found if "does not show" in (row["warnings"] or "")}

    return flagged


def bog(site, west, east, south, north, crs=UTM):
    """`south` and `north` are chainages."""
    south, north = south - 50, north - 50
    ring = [(west, south), (east, south), (east, north), (west, north), (west, south)]
    return feature_layer("Polygon", crs, [site.to_map(ring, crs)], zone=["bog"])


@pytest.mark.parametrize(
    ("start", "end", "chainages", "cause"),
    [
        (30, 45, [25, 50], "lie between sections"),
        (0.03, 0.08, [0], "look like kilometres"),
        (1030, 1045, [], "cover only chainage 0 to 100 m"),
    ],
)
def test_a_range_that_no_section_uses_is_named_with_its_cause(flagged, log, start, end, chainages, cause):
    found, name = (
        flagged(f"peat,4,12,2,10,{start},{end},\n{CLAY}"),
        f"peat (row 2, chainage from {start} to {end} m)",
    )
    assert list(found) == chainages
    assert all(name in text for text in (*found.values(), log.warnings))
    assert cause in log.warnings


def test_a_layer_that_ends_within_a_stretch_is_flagged_there(flagged, log):
    found = flagged(f"crust,4,20,50,40,12.5,55,\n{CLAY}")
    assert list(found) == [50]
    assert "ground without crust" in found[50]
    assert log.warnings == ""


def test_kilometres_from_zero_are_noticed_though_the_first_section_uses_them(flagged, log):
    assert list(flagged(f"peat,4,12,2,10,0,0.08,\n{CLAY}")) == [0]
    assert "look like kilometres" in log.warnings


def test_the_same_ground_in_two_ranges_is_not_flagged(flagged, log):
    assert (flagged("clay,,20,30,35,0,30,\nclay,,20,30,35,30,100,\n"), log.warnings) == ({}, "")


@pytest.mark.parametrize("crs", [UTM, "EPSG:4326"])
@pytest.mark.parametrize(
    ("box", "chainages", "cause"),
    [
        ((-60, 60, 30, 45), [25, 50], "lie between sections"),
        ((10, 30, 30, 37.5), [25], "lie between sections"),
        ((50, 60, 30, 45), [], "No section with a model crosses that zone"),
    ],
)
def test_a_zone_that_no_section_crosses_is_named(site, flagged, log, crs, box, chainages, cause):
    found = flagged(f"peat,4,12,2,10,,,bog\n{CLAY}", ZONES=bog(site, *box, crs))
    assert list(found) == chainages
    assert all("peat (row 2, zone 'bog')" in text for text in (*found.values(), log.warnings))
    assert cause in log.warnings


def test_a_zone_that_ends_within_a_stretch_is_flagged_there(site, flagged, log):
    found = flagged(f"crust,4,20,50,40,,,bog\n{CLAY}", ZONES=bog(site, -60, 60, -9, 55))
    assert list(found) == [50]
    assert "No section uses" not in log.warnings


def test_the_main_job_adds_the_section_that_is_missing(site, log):
    strata = text_file(site.folder, "s.csv", f"{HEADER}peat,4,12,2,10,3,8,\n{CLAY}")
    job = site.job(STRATA_ROWS=None, STRATA=strata, SPACING=20, ROAD_RATING="TEMPORARY_OUTPUT")
    stretches = rows(run("analysecorridor", log, **job)["ROAD_RATING"])
    assert [(row["ch_from"], row["ch_to"], row["warnings"]) for row in stretches] == [
        (0, 3, None),
        (3, 8, None),
        (8, 20, None),
    ]
    assert "No section uses these strata" not in log.warnings
