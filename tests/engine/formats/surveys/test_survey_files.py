import pytest

from slopecorridor.engine.formats.surveys import point_lists
from slopecorridor.engine.formats.surveys.landxml import read_landxml
from slopecorridor.engine.formats.surveys.point_lists import read_point_file
from slopecorridor.engine.formats.tables import text as text_tables
from slopecorridor.engine.model.errors import InputError

POINTS = [[5000.125, 7000.5, 66.914], [5010.25, 7002.75, 67.5], [5004.5, 7010.25, 70.0]]
PNEZD = "1,7000.5,5000.125,66.914,TOP BANK\n2,7002.75,5010.25,67.5,TOE\n3,7010.25,5004.5,70,\n"
XYZ = "5000.125 7000.5 66.914\n5010.25 7002.75 67.5\n5004.5 7010.25 70\n"
SURFACE = """<Surface name="{}"><Definition><Pnts><P id="1">7000.5 5000.125 66.914</P>
<P id="9">0 0 0</P><P id="2">7002.75 5010.25 67.5</P><P id="3">7010.25 5004.5 70</P></Pnts>
<Faces><F>1 2 3</F><F i="1">1 9 3</F></Faces></Definition></Surface>"""
LANDXML = f"""<?xml version="1.0" encoding="UTF-8"?>
<LandXML xmlns="http://www.landxml.org/schema/LandXML-1.2"><Units><Imperial linearUnit="USSurveyFoot"/></Units>
<CoordinateSystem epsgCode="2927"/><Surfaces>{SURFACE.format("EG")}</Surfaces></LandXML>"""


@pytest.fixture
def saved(tmp_path):
    def saved(text, encoding="utf-8"):
        (tmp_path / "survey.txt").write_bytes(text if isinstance(text, bytes) else text.encode(encoding))
        return tmp_path / "survey.txt"

    return saved


@pytest.mark.parametrize(
    ("text", "order"),
    [
        (PNEZD, "PNEZD"),
        (PNEZD.replace(",", " "), "PNEZD"),
        (PNEZD.replace(",", ";").replace(".", ","), "PNEZD"),
        (PNEZD.replace(",", " ").replace(".", ","), "PNEZD"),
        ("Job 12, north cutting\n\nPoint,Northing,Easting,Elevation,Description\n" + PNEZD + "END\n", None),
        ("ID\tY (m)\tX (m)\tZ (m)\tCode\n" + PNEZD.replace(",", "\t"), None),
        ("# x y z\n" + XYZ, None),
        ("X (m)  Y (m)  Z (m)\n" + XYZ, None),
        (XYZ, None),
        (PNEZD.replace(",", ";").replace(".", ",").replace(";7000", ";7 000").replace(";50", ";5 0"), "PNEZD"),
        ("Punkt,N,E,Höhe,Code\n" + PNEZD, "PNEZD"),
        (XYZ.replace("\n", " 12\n"), None),
        ("".join(f'S{i} {line} 0 "" ""\n' for i, line in enumerate(XYZ.splitlines())), None),
        (XYZ + "\0" * 300, "ENZD"),
    ],
)
def test_each_layout_gives_the_same_points(saved, text, order):
    assert read_point_file(saved(text), order).points.tolist() == POINTS


def test_names_and_descriptions_are_kept_and_a_point_with_no_height_is_counted(saved):
    survey = read_point_file(saved(PNEZD + "4,7020,5020,,PEG\n", "utf-16"), "PNEZD")
    assert (survey.names, survey.descriptions) == (["1", "2", "3"], ["TOP BANK", "TOE", ""])
    assert survey.warnings == ("survey.txt: rows with no height were left out: 1, such as row 4.",)


def test_decimal_commas_between_spaces_are_not_taken_for_separators(saved):
    survey = read_point_file(saved("1 120,125 340,250 66,91\n2 125,500 344,750 67,25\n"), "PENZD")
    assert survey.points.tolist() == [[120.125, 340.25, 66.91], [125.5, 344.75, 67.25]]


def test_only_a_header_or_a_choice_settles_the_order(saved):
    assert not read_point_file(saved(PNEZD)).is_order_known
    survey = read_point_file(saved("E (ft),N (ft),Z (m)\n" + XYZ.replace(" ", ",")))
    assert (survey.is_order_known, survey.plan_unit, survey.height_unit) == (True, 0.3048, 1)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (PNEZD.replace("67.5", "6?.5"), r"row 2, column 4 \(elevation\): '6\?.5' is not a plain number"),
        (PNEZD.replace("5010.25", ""), "row 2, column 3"),
        (PNEZD.replace("70,", "70.0,").replace(".", ","), "both its separator and its decimal mark"),
        ("E,N,Z\n5000,125,7000,5,66,9\n", "more cells than the header"),
        ("Point,Northing,Easting,Depth\n" + PNEZD, "no column for the elevation"),
        ("ncols 3\nnrows 1\n1 2 3\n", "give it as the DEM"),
        ("", "no row has three numbers"),
        (b"PK\x03\x04\x14\0\0\0", "is a workbook or a ZIP archive, not text"),
        (XYZ.replace("67.5", "6\0\0.5"), "holds NUL bytes"),
        (bytes(range(256)) * 4, "holds NUL bytes"),
    ],
)
def test_a_bad_list_is_refused_with_its_cause(saved, text, message):
    with pytest.raises(InputError, match=f"^survey.txt.*{message}"):
        read_point_file(saved(text))


def test_the_limits_are_named(saved, monkeypatch):
    with pytest.raises(InputError, match="limit of 2,000,000 lines"):
        read_point_file(saved("1 2 3\n" * (text_tables.MAX_LINES + 1)))
    monkeypatch.setattr(point_lists, "MAX_POINTS", 2)
    with pytest.raises(InputError, match="clip it, or make a DEM"):
        read_point_file(saved(XYZ))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_landxml_has_its_northing_first_and_no_invisible_ground(saved, encoding):
    survey = read_landxml(saved(LANDXML, encoding))
    assert survey.points.tolist() == POINTS
    assert survey.edges.tolist() == [[0, 1], [0, 2], [1, 2]]
    assert (survey.crs, survey.plan_unit, survey.height_unit) == ("EPSG:2927", 1200 / 3937, 1200 / 3937)


def test_one_of_several_surfaces_must_be_named(saved):
    path = saved(LANDXML.replace("</Surfaces>", SURFACE.format("Design").replace("70<", "75<") + "</Surfaces>"))
    with pytest.raises(InputError, match="It has: 'EG', 'Design'"):
        read_landxml(path)
    assert read_landxml(path, "design").points[2, 2] == 75


def test_landxml_with_no_surface_gives_its_survey_points(saved):
    points = '<CgPoint name="A" code="TOE">20 10 5</CgPoint><CgPoint name="B">21 11</CgPoint>'
    survey = read_landxml(saved(f"<LandXML><CgPoints>{points}</CgPoints></LandXML>"))
    assert (survey.points.tolist(), survey.descriptions) == ([[10, 20, 5]], ["TOE"])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('<!DOCTYPE a [<!ENTITY a "1 "><!ENTITY b "&a;&a;&a;">]><LandXML>&b;</LandXML>', "declares XML entities"),
        ('<!DOCTYPE a [<!ENTITY a SYSTEM "other.txt">]><LandXML>&a;</LandXML>', "declares XML entities"),
        (LANDXML[:-40], "may be cut short"),
        ("<kml/>", "not LandXML"),
        (LANDXML.replace("67.5", "nan"), "line 4: '7002.75 5010.25 nan' is not a northing"),
        (LANDXML.replace("1 2 3", "1 2 4"), "the point '4'"),
        (LANDXML.replace("USSurveyFoot", "chain"), "'chain', is not known"),
    ],
)
def test_bad_xml_is_refused_with_its_cause(saved, text, message):
    with pytest.raises(InputError, match=f"^survey.txt.*{message}"):
        read_landxml(saved(text))


@pytest.mark.parametrize(
    "text",
    [
        "Point ID  Easting  Northing  Height  Code\n1  1000.250  2000.500  50.250  101",
        "Stn Ref  E  N  H  Point Code\nP1  1000.250  2000.500  50.250  GND",
        "Point ID Easting Northing Reduced Level Code\n1 1000.250 2000.500 50.250 101",
        "Name,Easting,Northing,Elevation,Longitude,Latitude\n1,1000.25,2000.5,50.25,9.0000066,46.95353",
        "point;easting;northing;elevation\n1;1\u00a0000,25;2\u202f000,5;50,25",
    ],
)
def test_headings_of_two_words_spare_degrees_and_no_break_spaces(saved, text):
    assert read_point_file(saved(text)).points.tolist() == [[1000.25, 2000.5, 50.25]]


def test_headings_that_cannot_be_matched_to_cells_are_refused(saved):
    with pytest.raises(InputError, match="more headings than the rows have cells"):
        read_point_file(saved("Stn Ref Easting Northing Height Code\n1 1000.25 2000.5 50.25 101"))
