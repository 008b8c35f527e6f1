import json

import numpy as np
import pytest

from slopecorridor import api
from slopecorridor.examples.synthetic_site import write_site
from support.qgis_app import refusal, rows, run
from support.qgis_sites import UTM, text_file

STRATA = """name,role,thickness,unit_weight,cohesion,friction_angle
fill,fill,,20,8,34
clay,,5,18,6,24
till,,,21,25,34
"""
SOILS = {"fill": (20, 8, 34), "clay": (18, 6, 24), "till": (21, 25, 34)}
# The natural ground is level at 100 m, with its water 3 m down. Each has a formation 10 m wide.
CUTTING = [[-40, 100], [-23, 100], [-5, 88], [5, 88], [23, 100], [40, 100]]
EMBANKMENT = [[-40, 100], [-17, 100], [-5, 108], [5, 108], [17, 100], [40, 100]]


def job(site, shape, **changes):
    """The design is a LandXML surface that ends at its crests or toes."""
    corners = [(5e6 + north, 5e5 + x, z) for x, z in shape[1:-1] for north in (-30, 30)]
    points = "".join(f'<P id="{i}">{north} {east} {z}</P>' for i, (north, east, z) in enumerate(corners))
    faces = "".join(f"<F>{i} {i + 1} {i + 2}</F>" for i in range(len(corners) - 2))
    surface = f'<LandXML><Surface name="FG"><Pnts>{points}</Pnts><Faces>{faces}</Faces></Surface></LandXML>'
    return {
        "ROAD": site.road(),
        "DEM": site.dem(lambda x, y: 100 + 0 * x, cell=2),
        "DESIGN": run("surfacetoraster", INPUT=text_file(site.folder, "design.xml", surface), CRS=UTM)["OUTPUT"],
        "STRATA": text_file(site.folder, "strata.csv", STRATA),
        **{"WATER_DEPTH": 3, "SPACING": 99, "HALF_WIDTH": 40, "SEARCH": "circular", "MIN_DEPTH": 1, "WORKERS": 1},
        **changes,
    }


def by_hand(site, ground, bottoms, water):
    keys = ("unit_weight", "cohesion", "friction_angle")
    layers = [{"material": name, "bottom": [[-40, level], [40, level]]} for name, level in bottoms.items()]
    section = {
        "format": 1,
        "ground": ground,
        "materials": {name: {"model": "mohr-coulomb", **dict(zip(keys, own))} for name, own in SOILS.items()},
        "layers": [*layers, {"material": "till"}],
        "water": {"table": water},
    }
    path = text_file(site.folder, "section.json", json.dumps(section))
    return api.solve(api.read_section(path), search="circular", min_depth=1).fs


@pytest.mark.parametrize(
    ("shape", "bottoms", "water"),
    [
        (CUTTING, {"clay": 95}, [[-40, 97], [-18.5, 97], [-5, 88], [5, 88], [18.5, 97], [40, 97]]),
        (EMBANKMENT, {"fill": 100, "clay": 95}, [[-40, 97], [40, 97]]),
    ],
)
def test_earthworks_match_sections_built_by_hand(site, shape, bottoms, water):
    (row,) = rows(run("analysecorridor", **job(site, shape))["OUTPUT"])
    assert row["fs"] == pytest.approx(by_hand(site, shape, bottoms, water), rel=0.01)
    assert row["warnings"] is None


def test_the_steps_carry_the_natural_ground(site):
    given = job(site, EMBANKMENT)
    layer = run("sectionsalongroad", ROAD=given["ROAD"], SPACING=99, HALF_WIDTH=40)["OUTPUT"]
    layer = run("extractprofiles", SECTIONS=layer, DEM=given["DEM"], DESIGN=given["DESIGN"])["OUTPUT"]
    (row,) = rows(run("assignstrata", SECTIONS=layer, STRATA=given["STRATA"], WATER_DEPTH=3)["OUTPUT"])
    assert row["model"] == rows(run("analysecorridor", **given)["OUTPUT"])[0]["model"]


def test_an_embankment_needs_its_fill_and_a_design_must_meet_the_ground(site):
    given = job(site, [[x, z + 2] for x, z in EMBANKMENT])
    text_file(site.folder, "strata.csv", STRATA.replace("fill,fill,,20,8,34\n", ""))
    (row,) = rows(run("analysecorridor", **given)["OUTPUT"])
    assert (row["fs"], "role fill" in row["status"], "design-stops" in row["flags"]) == (None, True, True)
    text_file(site.folder, "strata.csv", STRATA.replace("fill,fill,,", "fill,fill,2,"))
    assert "must be blank for fill" in refusal("analysecorridor", **given)


def test_a_design_keeps_its_own_unit_and_its_seams_are_bridged(site):
    def finished(east, north):
        return np.interp(east, *np.array(EMBANKMENT).T)

    given = job(site, EMBANKMENT)
    expected = by_hand(site, EMBANKMENT, {"fill": 100, "clay": 95}, [[-40, 97], [40, 97]])
    given["DEM"] = site.dem(lambda x, y: 10_000 + 0 * x, cell=2)
    seamed = site.dem(lambda x, y: np.where(abs(x - 10) < 0.5, np.nan, finished(x, y)), name="a.tif", UnitType="m")
    (row,) = rows(run("analysecorridor", **given | {"DESIGN": seamed, "Z_UNIT": "cm"})["OUTPUT"])
    assert (row["fs"], row["warnings"]) == (pytest.approx(expected, rel=0.01), None)


def test_a_design_in_another_unit_is_not_rated(site):
    design = site.dem(lambda x, y: 0.3048 * np.interp(x, *np.array(EMBANKMENT).T), name="design.tif")
    (row,) = rows(run("analysecorridor", **job(site, EMBANKMENT, DESIGN=design))["OUTPUT"])
    assert (row["fs"], "check its unit and datum" in row["status"]) == (None, True)


def test_a_weak_fill_between_sections_gets_a_section(site):
    given = job(site, EMBANKMENT, SPACING=20)
    header, *others = STRATA.splitlines()
    lines = [f"{header},from_chainage,to_chainage", *(f"{line},," for line in others), "ash,fill,,15,0,20,5,12"]
    text_file(site.folder, "strata.csv", "\n".join(lines))
    (row,) = (row for row in rows(run("analysecorridor", **given)["OUTPUT"]) if row["rating"] == "unstable")
    assert (row["ch_from"], row["ch_to"]) == (5, 12)


def test_the_examples_bypass_has_a_cutting_and_an_embankment(tmp_path):
    dem, bypass = str(write_site(tmp_path).dem), tmp_path / "synthetic_bypass"
    layer = run("sectionsalongroad", ROAD=f"{bypass}.gpkg", SPACING=25)["OUTPUT"]
    layer = run("extractprofiles", SECTIONS=layer, DEM=dem, DESIGN=f"{bypass}_design.tif")["OUTPUT"]
    found = rows(run("assignstrata", SECTIONS=layer, STRATA=f"{bypass}_strata.csv")["OUTPUT"])
    assert {(row["status"], "design-stops" in (row["flags"] or "")) for row in found} == {("ok", False)}
    assert ["Embankment" in found[i]["model"] for i in (1, -2)] == [False, True]
    assert np.array(json.loads(found[1]["natural"]))[:, 1].max() > 5
