import numpy as np
import pytest

from slopecorridor.engine.corridor.layering import Groundwater, Trace, build_section, stack
from slopecorridor.engine.corridor.strata import Strata, Stratum
from slopecorridor.engine.errors import InputError
from slopecorridor.engine.section.materials import Material, MohrCoulomb
from slopecorridor.engine.section.reading import section_from_json
from slopecorridor.engine.section.writing import section_to_json

X, GROUND = np.array([-10.0, 0, 10]), np.array([100.0, 105, 110])


def stratum(row, name="soil", cohesion=5, **place):
    return Stratum(row, Material(name, MohrCoulomb(cohesion, 30), 18), **place)


def section_of(strata, water):
    return build_section(X, GROUND, Trace(X, GROUND, {}), stack(strata, GROUND, {}.get), water.table(GROUND))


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
    assert "above the road by 3.0 m" in Groundwater(level=108).warnings(X, GROUND)[0]
    assert Groundwater(level=104).warnings(X, GROUND) == ()


def test_two_soils_of_one_name_keep_their_own_strengths():
    section = section_of([stratum(1, "clay", 2, thickness=1), stratum(2, "clay", 50)], Groundwater())
    reread = section_from_json(section_to_json(section))
    assert [layer.material.strength.cohesion for layer in reread.layers] == [2, 50]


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
