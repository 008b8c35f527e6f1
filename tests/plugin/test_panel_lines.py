"""A section that was also tried down the fall line, changed in the panel."""

import math
from dataclasses import replace

import numpy as np
import pytest

from slopecorridor.engine.model.result import never
from slopecorridor.engine.studies.what_if import with_material_value
from slopecorridor.plugin.section_layer import store, subject_of
from slopecorridor.ui.panel.showing import solve_lines, work_out
from support.qgis_app import core, rows, run

SEARCH = {"SEARCH": "circular", "MIN_DEPTH": 1}


def test_a_change_reaches_every_line_and_the_lowest_is_kept(site, tmp_path):
    def ground(east, north):
        # A steep step that a square line meets best, on a hillside that falls askew at 1 in 2.
        return 0.3 * east + 0.4 * north + np.clip((east - 5) * 0.2, 0, 1)

    soil = ["soil", "", 20, 0, 35, "", ""]
    job = site.job(DEM=site.dem(ground, name="own.tif"), STRATA_ROWS=soil, SPACING=1000, HALF_WIDTH=40, **SEARCH)
    layer = core.QgsVectorLayer(run("analysecorridor", **job, OUTPUT=str(tmp_path / "s.gpkg"))["OUTPUT"])
    feature = next(layer.getFeatures())
    subject = subject_of(feature, layer)
    # As if the square line had been the lowest when the layer was made.
    square, road = subject.others[0]
    turned = subject._replace(section=square, others=((subject.section, subject.stored.road),))
    weaker = with_material_value(square, "soil", "friction_angle", 30)
    analysis = subject.analysis
    shown = work_out(turned, weaker, replace(analysis, road=road), never)
    ratio = math.tan(math.radians(30)) / math.tan(math.radians(35))
    assert shown.is_other_line
    assert shown.assessment.fs == pytest.approx(ratio * feature["fs"], rel=0.002)

    lines = solve_lines(
        subject, with_material_value(subject.section, "soil", "friction_angle", 30), analysis, never
    )
    store(layer, feature.id(), lines)
    (row,) = rows(layer)
    assert (row["fs"], row["threat_rating"]) == (pytest.approx(ratio * feature["fs"], rel=0.002), "unstable")

    store(layer, feature.id(), lines._replace(lowest=1))
    assert layer.commitChanges()
    assert not rows(layer)[0]["skew"]
    (again,) = rows(run("analysesections", SECTIONS=layer, WORKERS=1, **SEARCH)["OUTPUT"])
    assert (again["fs"], again["skew"]) == (row["fs"], row["skew"])
