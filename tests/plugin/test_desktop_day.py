"""A QGIS window that stays open gives the answers of a fresh process."""

import json
import os

import pytest

from support.desktop import needs_desktop, run_in_desktop
from support.qgis_app import rows, run
from support.qgis_sites import ACADS_BISHOP, ACADS_SOIL, UTM, acads

SETTINGS = {"STRATA_ROWS": ACADS_SOIL, "SPACING": 15, "SEARCH": "circular", "LOAD_CASES": "dry", "WORKERS": 1}


@needs_desktop
def test_the_same_factors_all_day_in_any_crs(site):
    fresh, dem = {}, site.dem(acads)
    for crs in (UTM, "EPSG:3857", "EPSG:4326"):
        road = site.folder / f"road {crs[5:]}.gpkg"
        run("native:savefeatures", INPUT=site.road(crs=crs), OUTPUT=str(road))
        sections = rows(run("analysecorridor", ROAD=str(road), DEM=dem, **SETTINGS)["OUTPUT"])
        fresh[road.stem] = [[row["chainage"], row["fs"]] for row in sections]
        assert [row["fs"] for row in sections] == pytest.approx([ACADS_BISHOP] * 2, rel=0.01)

    given = {"DAY_FOLDER": str(site.folder), "DAY_SETTINGS": json.dumps(SETTINGS)}
    run_in_desktop("desktop_day.py", site.folder, os.environ | given)
    seen = json.loads((site.folder / "seen.json").read_text())
    assert not seen["errors"], "\n".join([str(seen), *seen["errors"]])
    assert seen["open after a failure"] == []
    for road, figures in fresh.items():
        times = dict.fromkeys(("first", "later", "in steps", "reopened"), figures)
        assert seen[road] == times | {"copies on the map": 1}
