import pytest

from slopecorridor.engine.formats.tables.strata_columns import STRATA
from slopecorridor.engine.formats.tables.strata_table import read_strata
from slopecorridor.engine.formats.tables.text import read_text_table
from slopecorridor.engine.model.envelopes import HoekBrown, Power
from slopecorridor.engine.model.errors import InputError
from slopecorridor.engine.model.materials import Bedrock, Material, MohrCoulomb

HEADER = "name,thickness,unit_weight,cohesion,friction_angle"
CLEAN = f"{HEADER}\nRemblai léger,2.5,18.5,0,32.5\nclay,,19,12,22\n"
EXPECTED = [
    (Material("Remblai léger", MohrCoulomb(0, 32.5), 18.5), 2.5),
    (Material("clay", MohrCoulomb(12, 22), 19), None),
]


@pytest.fixture
def read(tmp_path):
    def read(text, encoding="utf-8"):
        path = tmp_path / "soils.csv"
        path.write_bytes(text.encode(encoding))
        return read_strata(read_text_table(path, STRATA.vocabulary.knows))

    return read


def layers(strata):
    return [(row.material, row.thickness) for row in strata.rows]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
def test_encodings(read, encoding):
    assert layers(read(CLEAN, encoding)[0]) == EXPECTED


FORMS = {
    "semicolons and decimal commas": CLEAN.replace(",", ";").replace(".", ","),
    "tabs": CLEAN.replace(",", "\t"),
    "bars": CLEAN.replace(",", " | "),
    "windows lines": CLEAN.replace("\n", "\r\n"),
    "old mac lines": CLEAN.replace("\n", "\r"),
    "titles and empty rows": "sep=,\nSoils, of the north road\n\n"
    + CLEAN.replace("\nclay", "\n,,,,\n# note\nclay"),
    "full-width digits": CLEAN.replace("2.5,18", "２．５,18"),
    "empty columns": CLEAN.replace("\n", ",,\n"),
    "quoted decimal commas": f'{HEADER}\nRemblai léger,"2,5","18,5",0,"32,5"\nclay,,19,12,22',
    "a row of units": CLEAN.replace("angle\n", "angle\n-,m,kN/m³,(kPa),deg\n"),
    "a row of dashes": CLEAN.replace("angle\n", "angle\n,-,-,-,-\n"),
    "units in the cells": f"{HEADER}\nRemblai léger,250 cm,18.5 kN/m3,0,32.5°\nclay,∞,19,0.012MPa,22",
    "symbols": CLEAN.replace(HEADER, "Layer,THICKNESS [m],γ,c',φ′ (°)"),
    "words and symbols": CLEAN.replace(HEADER, "Soil,thickness_m,Unit weight γ (kN/m^3),Cohesion (c),PHI"),
    "spaces": 'name thickness gamma c phi\n"Remblai léger" 2.5 18.5 0 32.5\nclay - 19 12 22',
    "single spaces": 'name thickness gamma c phi\n"Remblai léger" 2.5 18.5 0 32.5\nclay  19 12 22',
    "aligned columns": (
        "Name           Thickness (m)  Unit weight  c   phi\n"
        "Remblai léger  2.5            18.5         0   32.5\n"
        "clay                          19           12  22\n"
    ),
}


@pytest.mark.parametrize("form", FORMS)
def test_other_forms_give_the_same_layers(read, form):
    strata, warnings = read(FORMS[form])
    assert (layers(strata), warnings) == (EXPECTED, [])


@pytest.mark.parametrize(
    ("header", "row", "expected"),
    [
        # 1 pcf is 0.157087 kN/m³, and 1 psf is 0.0478803 kPa.
        ("thickness (ft),γ (pcf),c (psf),phi", "10,120,500,30", (3.048, 18.85049, 23.94013, 30)),
        ("thickness (mm),density (kg/m3),c (MPa),phi (rad)", "1500,1800,0.02,0.5", (1.5, 17.65197, 20, 28.64789)),
        ("thickness,γ (t/m³),c (kg/cm2),phi", "1,2,0.1,30", (1, 19.6133, 9.80665, 30)),
        ("thickness,γ (kN/m3),c,phi", "1.125,0.3,50,0", (1.125, 0.3, 50, 0)),
    ],
)
def test_units_are_converted(read, header, row, expected):
    top = read(f"name,{header}\ntop,{row}\nbase,,{row.partition(',')[2]}")[0].rows[0]
    strength = top.material.strength
    found = (top.thickness, top.material.unit_weight, strength.cohesion, strength.friction_angle)
    assert found == pytest.approx(expected, rel=1e-6)


def test_optional_columns(read):
    strata, _ = read(
        "name,bottom_depth,unit_weight,γsat,c,phi,ru,model,from_chainage,to_chainage,Notes\n"
        "fill,3,18,20,5,30,0.2,,0+100,1+250.5,loose\nrock,,24,,,,,Bedrock,,,\n"
    )
    fill, rock = strata.rows
    assert fill.material == Material("fill", MohrCoulomb(5, 30), 18, 20, 0.2)
    assert (fill.bottom_depth, fill.from_chainage, fill.to_chainage) == (3, 100, 1250.5)
    assert rock.material.strength == Bedrock()


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("a,,18,5,95", "row 2, column 'friction_angle': must be from 0 to"),
        ("a,,18,-5,30", "row 2, column 'cohesion': must be from 0"),
        ("a,,1800,5,30", "row 2, column 'unit_weight': must be from .* not 1800"),
        ("a,,1.8,5,30", "row 2, column 'unit_weight': 1.8 is too light"),
        ("a,,18,soft,30", "row 2, column 'cohesion': 'soft' is not a number"),
        ("a,,18,5-10,30", "row 2, column 'cohesion': '5-10' is not a number"),
        ("a,,18,nan,30", "row 2, column 'cohesion': 'nan' is not a number"),
        ("a,,18,,30", "row 2, column 'cohesion': is empty"),
        (",,18,5,30", "row 2, column 'name': is empty"),
        ("rock,,24,,", "is empty; .* write bedrock in a column named model"),
        ("# old,2,18,5,30\na,,18,5,30", "row 2: starts with # but holds numbers"),
        ("a,,18,0,0", "both 0"),
        ('a,,18,"1,200",30', "could be 1200 or 1.2"),
        ("a,,18,5,5,30", "row 2: has more cells than the header"),
        ("a,2,18,5,30", "row 2: the last layer must have no thickness"),
        ("a,,18,5,30\nb,,18,5,30", "row 2: needs a thickness"),
        ('"a,2,18,5,30\nb",,18,5,30', "row 2: a quote is not closed"),
        ("", "needs from 1 to"),
    ],
)
def test_bad_cells_are_named(read, row, message):
    with pytest.raises(InputError, match=f"^soils.csv.*{message}"):
        read(f"{HEADER}\n{row}\n")


@pytest.mark.parametrize(
    ("column", "cell", "message"),
    [
        ("side", "left", "column 'side': is not supported"),
        ("kv/kh", "0.1", "wrong way up"),
        ("zones", "north", "rename it if it is zone"),
        ("Depth (m)", "3", "is ambiguous"),
        ("water table", "3", "give the groundwater in the dialog"),
        ("PHI", "25", "'friction_angle' and 'PHI' both give friction_angle"),
        ("unit_weigth_sat", "20", "rename it if it is unit_weight_sat"),
        ("γsat (stone)", "20", "unknown unit 'stone'"),
        ("γsat (kPa)", "20", "unknown unit 'kPa'"),
        ("γsat", "9", "not the buoyant one"),
        ("model", "bedrok", "nearest known one is 'bedrock'"),
        ("from_chainage", "12+50", "is ambiguous"),
    ],
)
def test_a_column_that_would_change_the_answer_is_never_passed_over(read, column, cell, message):
    with pytest.raises(InputError, match=message):
        read(f"{HEADER},{column}\na,,18,5,30,{cell}\n")


def test_every_material_key_is_a_column(read):
    strata, _ = read(f"{HEADER},cohesion gradient (kPa/m),Su (MPa),undrained_gradient\na,,18,5,30,0.5,0.04,2\n")
    assert strata.rows[0].material == Material("a", MohrCoulomb(5, 30, 0.5), 18, None, 0, 40, 2)


def test_what_is_ignored_or_doubtful_is_reported(read):
    _, warnings = read(f"{HEADER},SPT,zone\na,,18,5000,30,12,\n")
    assert len(warnings) == 2
    assert "column 'SPT': is not a known column" in warnings[0]
    assert "5000 was taken as kPa" in warnings[1]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("name,c,phi\na,5,30", "has no column for unit_weight"),
        ("a,2,18,5,30\nb,,18,5,30", "no row of column names"),
        ("\n\n", "the table is empty"),
        ("name;to_chainage;γ;c;phi\na;1.200;18,5;5;30", "could be 1200 or 1.2"),
        (
            "name,bottom_depth,γ,c,phi\na,5,18,5,30\nb,3,18,5,30\nc,,18,5,30",
            "row 3: bottom_depth must be more than",
        ),
        (
            "name,thickness,bottom_depth,γ,c,phi\na,2,3,18,5,30\nb,,,18,5,30",
            "row 2: thickness and bottom_depth disagree",
        ),
        (
            "name,from_chainage,to_chainage,γ,c,phi\na,0,60,18,5,30\nb,40,90,18,5,30",
            "row 3 lies under it at chainage 50",
        ),
        ("name thickness γ c phi\nclay 18 5 30", "row 2: has too few cells"),
    ],
)
def test_bad_tables_are_named(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_other_names_for_curved_strength_and_seepage(read):
    text = (
        "Layer;Thickness;Model;γ;c₀ (kPa);σt (kPa);Exponent m;UCS (MPa);GSI;mi;D;k (cm/s);kx/ky\n"
        "till;2;Power;20;5;8;1,5;;;;;1e-4;3\nschist;;Hoek Brown;26;;;;30;45;12;0,7;;\n"
    )
    strata, warnings = read(text)
    till, schist = (row.material for row in strata.rows)
    assert (till.strength, till.permeability, till.anisotropy) == (Power(5, 8, 1.5), 1e-6, 3)
    assert (schist.strength, warnings) == (HoekBrown(30_000, 45, 12, 0.7), [])


def test_the_size_of_the_table_is_limited(read):
    with pytest.raises(InputError, match="from 1 to 2,000 rows"):
        read(f"{HEADER}\n" + "a,1,18,5,30\n" * 2001)
    with pytest.raises(InputError, match="limit of 100,000 rows"):
        read(f"{HEADER}\n" + "a\n" * 100_001)
    with pytest.raises(InputError, match="101 layers, and the limit is 100"):
        read(f"{HEADER}\n" + "a,1,18,5,30\n" * 100 + "b,,18,5,30")


@pytest.mark.parametrize(
    ("text", "bare"),
    [
        ("name,unit_weight (pcf),cohesion,friction_angle\nclay,120,100,28", "'cohesion'"),
        ("name,thickness,gamma (pcf),c (psf),phi\ncrust,10,125,400,34\nclay,,110,60,20", "'thickness'"),
        (f"{HEADER}\ncrust,10 ft,19,4,34\nclay,,18,6,20", "'unit_weight', 'cohesion'"),
    ],
)
def test_a_bare_column_beside_us_units_is_asked_about(read, text, bare):
    with pytest.raises(InputError, match=f"is in US units, but no unit is given for {bare}\\."):
        read(text)


def test_a_bare_zero_needs_no_unit(read):
    assert read("name,gamma (pcf),c,phi\nsand,120,0,32")[0].rows[0].material.strength == MohrCoulomb(0, 32)


@pytest.mark.parametrize("prefix", ["K", "DK", "km ", "Ch. "])
def test_a_chainage_may_have_its_prefix(read, prefix):
    (row,) = read(f"{HEADER},from_chainage,to_chainage\nclay,,19,5,22,{prefix}0+020,{prefix}1+150.5")[0].rows
    assert (row.from_chainage, row.to_chainage) == (20, 1150.5)


@pytest.mark.parametrize(
    ("column", "cell"), [("bottom_depth (mAOD)", "4"), ("bottom_depth", "4 mOD"), ("base level (mbgl)", "4")]
)
def test_a_level_is_not_taken_for_a_depth_against_its_unit(read, column, cell):
    with pytest.raises(InputError, match="is the unit of a"):
        read(f"name,{column},unit_weight,cohesion,friction_angle\nclay,{cell},18,5,25\ntill,,20,10,33")
