import math

import numpy as np
import pytest

from support.qgis_app import refusal, rows, run
from support.qgis_sites import line_layer


def cut(*texts, log=None, kind="LineString", **parameters):
    return rows(
        run("sectionsalongroad", log, ROAD=line_layer(*texts, crs=None, kind=kind), **parameters)["OUTPUT"]
    )


def test_parts_and_features_are_joined_whatever_their_order():
    texts = [
        "MULTILINESTRING((60 0,100 0),(0 0,30 0))",
        "MULTILINESTRING((60 0,30 0))",
        "MULTILINESTRING((30 0,30 25))",
    ]
    sections = cut(*texts, kind="MultiLineString", SPACING=25)
    assert [(row["road"], row["chainage"]) for row in sections] == [
        *(("Road 1", chainage) for chainage in (0, 25, 50, 75, 100)),
        *(("Road 2", chainage) for chainage in (0, 25)),
    ]
    assert sections[2]["points"] == [(50, 40), (50, -40)]
    assert cut(*texts[::-1], kind="MultiLineString", SPACING=25) == sections


def test_a_curve_with_z_and_m_is_measured_in_plan():
    sections = cut(
        "COMPOUNDCURVE ZM(CIRCULARSTRING ZM(100 0 0 1,0 100 90 2,-100 0 180 3))", kind="CompoundCurveZM"
    )
    assert sections[-1]["ch_to"] == pytest.approx(100 * math.pi, abs=0.02)
    for row in sections:
        assert np.hypot(*np.array(row["points"]).T) == pytest.approx([60, 140], abs=0.01)


def test_features_with_no_line_are_skipped_with_a_warning(log):
    assert len(cut("", "LINESTRING EMPTY", "LINESTRING(5 5,5 5)", "LINESTRING(0 0,3 0)", log=log)) == 1
    assert "were skipped: 3" in log.warnings


@pytest.mark.parametrize(
    ("text", "kind", "message"),
    [
        ("", "LineString", "no feature has a line"),
        ("POINT(0 0)", "Point", "is not a line layer"),
        ("LINESTRING(9 45,9.001 45)", "LineString", "if it is in degrees"),
        ("LINESTRING(0 0,200000 0)", "LineString", "over the limit of 1,000,000 sections"),
    ],
)
def test_a_road_that_cannot_be_used_is_refused(text, kind, message):
    assert message in refusal("sectionsalongroad", ROAD=line_layer(text, crs=None, kind=kind), SPACING=0.1)
