import pytest

from slopecorridor.engine.formats.boreholes.ags import AgsFile
from slopecorridor.engine.model.errors import InputError


def group(name, headings, *rows):
    lines = [f"GROUP,{name}", f"HEADING,{headings}", *(f"DATA,{row}" for row in rows)]
    return "".join(",".join(f'"{cell}"' for cell in line.split(",")) + "\n" for line in lines)


def geology(upper="A", lower="B"):
    headings = "LOCA_ID,GEOL_TOP,GEOL_BASE,GEOL_DESC,GEOL_GEOL"
    return group("GEOL", headings, f"BH1,0,2,Soft CLAY,{upper}", f"BH1,2,12,Dense GRAVEL,{lower}")


LOCATION = group("LOCA", "LOCA_ID,LOCA_NATE,LOCA_NATN,LOCA_GL", "BH1,500050,5200000,500")
STRIKE = group("WSTG", "LOCA_ID,WSTG_DPTH", "BH1,8.00")
AGS3 = """"**HOLE"
"*HOLE_ID","*HOLE_NATE",
"*HOLE_NATN","*HOLE_GL","*HOLE_INCL"
"<UNITS>","m",
"m","m","deg"
"BH1","400010","300020","52.3","45"

"**GEOL"
"*HOLE_ID","*GEOL_TOP","*GEOL_BASE","*GEOL_DESC","*GEOL_LEG"
"<UNITS>","m","m","",""
"BH1","0","12","Soft sandy CL",""
"<CONT>","","","AY with roots",""

"**WSTK"
"*HOLE_ID","*WSTK_DEP","*WSTK_POST"
"<UNITS>","m","m"
"BH1","8.0","7.5"
"""


@pytest.fixture
def read(tmp_path):
    def read(*parts):
        (tmp_path / "site.ags").write_text("\n".join(parts), encoding="utf-8")
        return AgsFile(tmp_path / "site.ags")

    return read


@pytest.mark.parametrize(
    ("codes", "expected"),
    [
        (("-", "-"), ["CLAY", "GRAVEL"]),
        (("AL", "RT"), ["Drift (AL)", "Drift (RT)"]),
        (("AL", "B"), ["Drift", "B"]),
    ],
)
def test_different_strata_keep_different_names(read, codes, expected):
    meanings = ("GEOL_GEOL,-,Not coded", "GEOL_GEOL,AL,Drift", "GEOL_GEOL,RT,Drift")
    (hole,) = read(LOCATION, geology(*codes), group("ABBR", "ABBR_HDNG,ABBR_CODE,ABBR_DESC", *meanings)).boreholes
    assert [interval.stratum for interval in hole.intervals] == expected


@pytest.mark.parametrize(
    ("remark", "depth"), [("No water seen", None), ("Casing to 3 m", None), ("Standing water", 0), ("", 0)]
)
def test_a_strike_at_zero_may_only_carry_a_remark(read, remark, depth):
    details = group("WSTD", "LOCA_ID,WSTG_DPTH,WSTD_POST,WSTD_REM", f"BH1,0.00,,{remark}")
    file = read(LOCATION, geology(), STRIKE.replace("8.00", "0.00"), details)
    assert file.boreholes[0].water_depth == depth
    assert "a strike at a depth of 0" in file.warnings[0]


@pytest.mark.parametrize(
    ("instrument", "reading", "depth"),
    [
        ("SP", "WDEP,2.5,m", 2.5),
        ("SP", "WLEV,499.2,m", 0.8),
        ("SP", "WLEV,1.5,mbgl", 1.5),
        ("SP", "WDEP,499.2,mAOD", 0.8),
        ("SPIE", "WHD,8,m", 1),
        ("SPIE", "WHD,498,m OD", 2),
        ("SP", "PRES,49.05,kPa", 4),
        ("SP", "DBSE,3,m", 8),
        ("EPIE", "PRES,49.05,kPa", 4),
        ("EPIE", "PRES,5,mH2O", 4),
        ("EPIE", "PRES,-20,kPa", 8),
        ("EPC", "PRES,49.05,kPa", 8),
    ],
)
def test_monitoring_of_a_tip_at_nine_metres(read, instrument, reading, depth):
    installed = group("MONG", "LOCA_ID,MONG_ID,MONG_DIS,MONG_TYPE", f"BH1,P1,9,{instrument}")
    readings = group("MOND", "LOCA_ID,MONG_ID,MONG_DIS,MOND_TYPE,MOND_RDNG,MOND_UNIT", f"BH1,P1,9,{reading}")
    file = read(LOCATION, geology(), STRIKE, installed, readings)
    assert (file.boreholes[0].water_depth, file.warnings) == (pytest.approx(depth), [])


def test_an_unknown_type_of_reading_in_metres_is_reported(read):
    readings = group("MOND", "LOCA_ID,MOND_TYPE,MOND_RDNG,MOND_UNIT", "BH1,GWL,2,m", "BH1,GOX,20,%")
    assert "of the type GWL were not read" in read(LOCATION, geology(), readings).warnings[0]


def test_a_head_with_no_tip_is_reported(read):
    file = read(LOCATION, geology(), group("MOND", "LOCA_ID,MOND_TYPE,MOND_RDNG,MOND_UNIT", "BH1,WHD,8,m"))
    assert "MONG_DIS" in file.warnings[0]


@pytest.mark.parametrize(("angle", "is_inclined"), [(0, True), (10, True), (65, True), (85, False), (90, False)])
def test_inclination_is_from_the_horizontal(read, angle, is_inclined):
    assert (
        bool(read(LOCATION, geology(), group("HORN", "LOCA_ID,HORN_INCL", f"BH1,{angle}")).warnings) == is_inclined
    )


def test_a_repeated_heading_is_refused(read):
    with pytest.raises(InputError, match="has the heading GEOL_TOP twice"):
        read(LOCATION, geology().replace("GEOL_BASE", "GEOL_TOP"))


@pytest.mark.parametrize(
    ("more", "depth"),
    [
        ("", 7.5),
        ('"**POBS"\n"*HOLE_ID","*PREF_TDEP","*POBS_DEP","*POBS_HEAD"\n"<UNITS>","m","m","m"\n"BH1","9","","6"', 3),
        ('"**?MONR"\n"*?HOLE_ID","*?MONP_DIS","*?MONR_WDEP"\n"<UNITS>","m","m"\n"BH1","9","2.2"', 2.2),
    ],
)
def test_ags3_with_continued_lines(read, more, depth):
    file = read(AGS3, more)
    (hole,) = file.boreholes
    assert (hole.place, hole.ground_level, hole.water_depth) == ((400010, 300020), 52.3, depth)
    assert hole.intervals == ((0, 12, "CLAY", "Soft sandy CLAY with roots"),)
    assert file.warnings == ["Inclined, but taken as vertical: BH1."]
