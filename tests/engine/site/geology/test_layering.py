import numpy as np
import pytest

from slopecorridor.engine.model.errors import InputError
from slopecorridor.engine.model.materials import Material, MohrCoulomb
from slopecorridor.engine.model.section import Location
from slopecorridor.engine.model.section_reading import section_from_json
from slopecorridor.engine.model.section_writing import section_to_json
from slopecorridor.engine.site.geology.layering import Groundwater, Trace, build_model, stack
from slopecorridor.engine.site.geology.strata import Strata, Stratum

X, GROUND = np.array([-10.0, 0, 10]), np.array([100.0, 105, 110])


def stratum(row, name="soil", cohesion=5, **place):
    return Stratum(row, Material(name, MohrCoulomb(float(cohesion), 30.0), 18.0), **place)


def model_of(strata, water):
    beds, place = stack(strata, GROUND, {}.get), Location("EPSG:32644", (0.1, 2.0), (20.1, 2.0))
    return build_model(np.column_stack([X, GROUND]), Trace(X, GROUND, {}), beds, water.table(GROUND), place)


def section_of(strata, water):
    return section_from_json(model_of(strata, water))


def heights(line):
    return np.interp(X, *np.array(line).T).tolist()


def test_each_kind_of_bottom():
    rows = [
        stratum(1, thickness=1),
        stratum(2, bottom_depth=3),
        stratum(3, bottom_elevation=101),
        stratum(4, thickness=2),
    ]
    section = section_of([*rows, stratum(5)], Groundwater())
    bottoms = [heights(layer.bottom) for layer in section.layers[:-1]]
    # The fourth starts at 101, or lower where the third has pinched out.
    assert bottoms == [[99, 104, 109], [97, 102, 107], [101, 101, 101], [95, 99, 99]]
    assert section.water.table is None


def test_the_higher_of_a_water_depth_and_a_level_holds():
    section = section_of([stratum(1)], Groundwater(depth=2, level=102))
    assert heights(section.water.table) == [102, 103, 108]


def test_a_level_over_the_road_is_flagged():
    assert "above the road by 3.0 m" in Groundwater(level=108).findings(X, GROUND)[0].text
    assert Groundwater(level=104).findings(X, GROUND) == ()


def test_two_soils_of_one_name_keep_their_own_strengths():
    section = section_of([stratum(1, "clay", 2, thickness=1), stratum(2, "clay", 50)], Groundwater())
    assert [layer.material.strength.cohesion for layer in section.layers] == [2, 50]


@pytest.mark.parametrize("water", [Groundwater(), Groundwater(depth=1 / 3), Groundwater(level=-0.0001)])
@pytest.mark.parametrize("names", [["clay"], ['the "soft" {one}\\\n', "मिट्टी", "clay", "मिट्टी"]])
def test_a_model_has_the_text_that_its_section_is_written_with(names, water):
    strata = [stratum(row, name, thickness=0.7) for row, name in enumerate(names[:-1])] + [stratum(9, names[-1])]
    model = model_of(strata, water)
    section = section_from_json(model)
    assert [layer.material.name for layer in section.layers] == names
    assert section_to_json(section) == model


def test_rows_apply_by_chainage():
    strata = Strata(
        (
            stratum(1, thickness=1),
            stratum(2, from_chainage=0, to_chainage=100),
            stratum(3, from_chainage=100, to_chainage=200),
        )
    )
    assert [[row.row for row in strata.at(at)] for at in (0, 100, 200)] == [[1, 2], [1, 3], [1, 3]]
    with pytest.raises(InputError, match="what lies under row 1"):
        strata.at(201)
    with pytest.raises(InputError, match="this section has none"):
        strata.at(None)
