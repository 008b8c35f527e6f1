import numpy as np
import pytest
from scipy.special import fresnel

from slopecorridor.engine.formats.surveys.alignments import read_alignments
from slopecorridor.engine.model.errors import InputError

LINE = "<Line><Start>0 -100</Start><End>0 0</End></Line>"
ARC = '<Curve rot="{}"><Start>0 0</Start><Center>50 0</Center><End>50 50</End></Curve>'


@pytest.fixture
def read(tmp_path):
    def read(geometry, more="", attributes='staStart="1200"'):
        (tmp_path / "road.xml").write_text(
            '<LandXML><Units><Metric linearUnit="meter"/></Units><CgPoints><CgPoint name="P">0 -100</CgPoint>'
            f'</CgPoints><Alignments><Alignment name="A" {attributes}><CoordGeom>{geometry}</CoordGeom>{more}'
            "</Alignment></Alignments></LandXML>"
        )
        return read_alignments(tmp_path / "road.xml")

    return read


def clothoid(along):
    """From a straight, turning left to a radius of 100 m in 80 m, by Fresnel's integrals."""
    scale = np.sqrt(np.pi * 100 * 80)
    north, east = fresnel(along / scale)
    return scale * np.column_stack([east, north])


@pytest.mark.parametrize(("turn", "quarters"), [("ccw", 1), ("cw", 3)])
def test_an_arc_goes_the_way_that_it_is_said_to(read, turn, quarters):
    (line,) = read(LINE + ARC.format(turn)).lines
    assert line.points[-1] == pytest.approx([50, 50, 1300 + quarters * 25 * np.pi])
    assert np.hypot(*(line.points[1:, :2] - (0, 50)).T) == pytest.approx(50, abs=1e-4)
    assert np.hypot(*np.diff(line.points[:, :2], axis=0).T).sum() == pytest.approx(line.length, abs=1e-3)


@pytest.mark.parametrize("is_leaving", [False, True])
def test_a_spiral_follows_fresnels_integrals(read, is_leaving):
    ((east, north),) = clothoid(np.array([80.0]))
    ends, radii = ["0 0", f"{north} {east}"], ["INF", "100"]
    (start, end), (first, last) = (pair[:: -1 if is_leaving else 1] for pair in (ends, radii))
    spiral = f'<Spiral length="80" radiusStart="{first}" radiusEnd="{last}" rot="{"cw" if is_leaving else "ccw"}">'
    points = read(f"{spiral}<Start>{start}</Start><End>{end}</End></Spiral>", attributes="").lines[0].points
    assert points[:, :2] == pytest.approx(clothoid(80 - points[:, 2] if is_leaving else points[:, 2]), abs=1e-4)


@pytest.mark.parametrize("where", ['staInternal="1240"', 'staBack="1240"'])
def test_a_station_equation_gives_its_point_twice(read, where):
    line = LINE.replace("<Start>0 -100</Start>", '<Start pntRef="P"/>')
    points = read(line, f'<StaEquation {where} staAhead="2000"/>').lines[0].points
    assert points.tolist() == [[-100, 0, 1200], [-60, 0, 1240], [-60, 0, 2000], [0, 0, 2060]]


def test_a_stated_length_is_checked(read):
    assert "is said to be 120.00 long" in read(LINE, attributes='length="120"').warnings[0]


@pytest.mark.parametrize(
    ("geometry", "message"),
    [
        ("", "has no alignment with lines or curves"),
        (LINE + LINE, r"element 2 \(Line\): starts 100.00 from the end"),
        (ARC.format("ccw").replace("50 50", "50 60"), "misses its end by"),
        (ARC.format(""), "which way it turns"),
        (LINE.replace("-100", "west"), "is not a northing and an easting"),
    ],
)
def test_a_broken_alignment_is_refused(read, geometry, message):
    with pytest.raises(InputError, match=message):
        read(geometry)
