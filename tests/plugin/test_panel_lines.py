"""A section that was also tried down the fall line, changed in the panel."""

import json
import math

import numpy as np
import pytest

from support.qgis_app import core, rows, run

# isort: split
from slopecorridor.engine.model.result import never
from slopecorridor.engine.studies.edits.changes import ChangedRow, SoilValue
from slopecorridor.plugin.applying import adding, store
from slopecorridor.plugin.section_layer import subject_of
from slopecorridor.ui.panel.showing import work_out

SEARCH = {"SEARCH": "circular", "MIN_DEPTH": 1, "TARGET": 1.05}


@pytest.fixture
def askew(site, tmp_path):
    def ground(east, north):
        # A steep step that a square line meets best, on a hillside that falls askew at 1 in 2.
        return 0.3 * east + 0.4 * north + np.clip((east - 5) * 0.2, 0, 1)

    soil = ["soil", "", 20, 0, 35, "", ""]
    job = site.job(DEM=site.dem(ground, name="own.tif"), STRATA_ROWS=soil, SPACING=1000, HALF_WIDTH=40, **SEARCH)
    return core.QgsVectorLayer(run("analysecorridor", **job, OUTPUT=str(tmp_path / "s.gpkg"))["OUTPUT"]), job


def test_a_change_reaches_every_line_and_the_lowest_is_kept(askew):
    layer, job = askew
    feature = next(layer.getFeatures())
    subject, weaker = subject_of(feature, layer), [SoilValue("soil", "friction_angle", 30)]
    # As if the square line had been the lowest when the layer was made.
    (square,) = subject.others
    own = square._replace(section=subject.section, road=subject.stored.road, skew=subject.skew)
    shown = work_out(
        subject._replace(section=square.section, skew=0, others=(own,)), weaker, subject.analysis, never
    )
    ratio = math.tan(math.radians(30)) / math.tan(math.radians(35))
    assert shown.is_other_line
    assert shown.assessment.fs == pytest.approx(ratio * feature["fs"], rel=0.002)

    load = ChangedRow.at(subject.section, "line_loads", None, {"x": -20.0, "force": 0.0})
    rework = adding(layer, feature.id(), [*weaker, load], None, "")
    store(layer, rework, rework.solve(lambda _: None, never))
    (row,) = rows(layer)
    assert row["fs"] == pytest.approx(ratio * feature["fs"], rel=0.005)
    # The load runs along the road, so the square line meets it nearer the centreline.
    (square,) = subject_of(layer.getFeature(1), layer).others
    assert square.section.line_loads[0].x == pytest.approx(-20 * math.cos(math.radians(row["skew"])), abs=0.02)
    (again,) = rows(run("analysecorridor", **job, EDITS=layer)["OUTPUT"])
    assert (again["fs"], again["model"], again["other_line"]) == (row["fs"], row["model"], row["other_line"])
    layer.rollBack()


def test_a_line_whose_model_cannot_be_read_keeps_the_section_from_adequate(askew):
    layer, _ = askew
    assert rows(layer)[0]["rating"] == "adequate"
    others = json.loads(rows(layer)[0]["other_line"])
    others["lines"][0]["model"] = others["lines"][0]["model"].replace('"ground"', '"grund"')
    with core.edit(layer):
        layer.changeAttributeValue(1, layer.fields().lookupField("other_line"), json.dumps(others))
    subject = subject_of(layer.getFeature(1), layer)
    trial = work_out(subject, [SoilValue("soil", "friction_angle", 36)], subject.analysis, never).assessment
    (again,) = rows(run("analysesections", SECTIONS=layer, WORKERS=1, **SEARCH)["OUTPUT"])
    assert (trial.rating, again["rating"]) == ("not analysed", "not analysed")
    assert "the model cannot be read" in trial.status
