import math

import pytest

from slopecorridor.engine.formats.tables.strata_columns import STRATA
from slopecorridor.engine.formats.tables.strata_table import read_strata
from slopecorridor.engine.formats.tables.text import read_text_table
from slopecorridor.engine.model.errors import InputError
from slopecorridor.engine.model.materials import Material
from slopecorridor.engine.model.section_reading import section_from_json
from slopecorridor.engine.model.section_writing import section_to_json
from support.sections import document, factor, section, soil


def table_material(tmp_path, headings, cells):
    (tmp_path / "strata.csv").write_text(f"name,unit_weight,c,phi,{headings}\nclay,19,5,28,{cells}\n", "utf-8")
    return read_strata(read_text_table(tmp_path / "strata.csv", STRATA.vocabulary.knows))[0].rows[0].material


def test_scatter_survives_being_stored():
    clay = soil(sd={"friction_angle": 3, "cohesion": 2}, distribution="lognormal", correlation=-0.5)
    given = section(document(layers=[clay], water={"table": [[0, -1], [55, 4]], "table_sd": 0.7}))
    assert given.materials[0].sd == (("cohesion", 2), ("friction_angle", 3))
    assert section_from_json(section_to_json(given)) == given


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"sd": {"cohesoin": 1}}, "cohesion"),
        ({"sd": {"cohesion": -1}}, "must be from 0"),
        ({"sd": {"gsi": 5}}, "does not use"),
        ({"sd": {"cohesion": 1}, "correlation": -0.5}, "both cohesion and friction_angle"),
        ({"distribution": "beta"}, "beta"),
    ],
)
def test_faulty_scatter_is_refused(keys, message):
    with pytest.raises(InputError, match=message):
        section(document(layers=[soil(**keys)]))


def test_a_table_gives_scatter_in_its_own_units(tmp_path):
    headings = "cohesion_sd (MPa),SD φ,unit_weight_sd,distribution,correlation"
    material = table_material(tmp_path, headings, "0.002,3,0.5,Log-normal,-0.4")
    assert material.sd == (("cohesion", 2), ("friction_angle", 3), ("unit_weight", 0.5))
    assert (material.distribution, material.correlation) == ("lognormal", -0.4)


@pytest.mark.parametrize(
    ("headings", "cells", "message"),
    [
        ("ru_sd,distribution", "0.1,lognormal", "mean above zero"),
        ("su_sd", "4", "does not use"),
        ("cohesion_sd", "20%", "not a number"),
        ("cohesoin_sd", "2", "cohesion_sd"),
    ],
)
def test_a_faulty_table_is_refused(tmp_path, headings, cells, message):
    with pytest.raises(InputError, match=message):
        table_material(tmp_path, headings, cells)


def test_the_short_term_takes_the_scatter_of_su():
    clay = soil(undrained_strength=40, sd={"cohesion": 2, "friction_angle": 3, "undrained_strength": 9})
    (short,) = (
        section(document(layers=[clay | {"correlation": -0.5}])).with_materials(Material.undrained).materials
    )
    assert (dict(short.sd), short.correlation) == ({"cohesion": 9, "undrained_strength": 9}, 0)


def test_strength_grows_from_a_datum():
    # Under a circle's centre at height h over the datum, the growth adds 2 g R² (R sin θ − h θ) to the moment.
    circle, gradient, radius, height = (22, 18, 24), 2, 24, 20
    clay = soil(20, 0)
    plain, grown = (
        factor(document(layers=[item]), circle=circle, slices=400)
        for item in (clay, clay | {"cohesion_gradient": gradient, "gradient_datum": 18 - height})
    )
    half = math.acos(height / radius)
    arc = math.acos(18 / radius) + math.acos(8 / radius)
    gain = 2 * gradient * (radius * math.sin(half) - height * half) / (20 * arc)
    assert grown / plain == pytest.approx(1 + gain, rel=1e-3)
