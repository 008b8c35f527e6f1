"""What a change means on its own section, and on one whose ground differs."""

import numpy as np
import pytest

from slopecorridor.engine.model.errors import InputError
from slopecorridor.engine.model.materials import Material, MohrCoulomb
from slopecorridor.engine.model.section import Layer, Reinforcement, Section, Water
from slopecorridor.engine.studies.edits.changes import ChangedRow, MovedLine, SoilValue, SplitSoil
from slopecorridor.engine.studies.edits.edit import changed
from slopecorridor.engine.studies.edits.parts import lines_of, rows_of
from slopecorridor.engine.studies.edits.polylines import levels, pulled, redrawn

SOIL = Material("soil", MohrCoulomb(5.0, 30.0), 20.0)


def slope(height, depth=2.0, nails=0):
    """It rises from x = 5 to 25, with its water `depth` under the ground."""
    ground = ((-20.0, 0.0), (5.0, 0.0), (25.0, height), (40.0, height))
    heads = [(5 + 20 * z / height, float(z)) for z in range(1, nails + 1)]
    elements = tuple(Reinforcement((x, z), (x + 8, z - 2), 50.0) for x, z in heads)
    return Section(ground, (Layer(SOIL),), Water(tuple((x, z - depth) for x, z in ground)), reinforcement=elements)


def test_a_cut_lowers_other_ground_by_as_much_and_makes_no_pond():
    own = slope(10.0)
    face = redrawn(own.ground, ((5.0, 0.0), (15.0, 0.0), (15.0, 5.0)))
    cut = MovedLine.to(own, "Ground", face)
    assert changed(own, [cut]).ground == face
    other = changed(slope(16.0), [cut])
    x = np.array([0, 7, 10, 14.999, 15.001, 30])
    assert levels(other.ground, x) == pytest.approx([0, 0.6, 1.5, 3, 8, 16], abs=0.002)
    assert levels(other.water.table, x) == pytest.approx([-2, -0.4, 1.5, 3, 6, 14], abs=0.002)


def test_raised_water_stops_at_other_ground_but_a_drawn_pond_stays_on_its_own():
    own = slope(10.0)
    raised = MovedLine.to(own, "Water table", tuple((x, z + 3) for x, z in own.water.table))
    assert levels(changed(own, [raised]).water.table, 0) == 1
    for depth, expected in ((1.0, 0), (5.0, -2)):
        assert levels(changed(slope(16.0, depth), [raised]).water.table, 0) == expected


@pytest.mark.parametrize("seed", range(5))
def test_any_run_of_drags_gives_on_its_own_section_just_what_was_drawn(seed):
    random, section = np.random.default_rng(seed), changed(slope(10.0), [SplitSoil("soil", "rock", 4)])
    for _ in range(30):
        name = random.choice(list(lines_of(section)))
        line = lines_of(section)[name]
        x, z = random.uniform((-25, -5), (45, 15)).round().tolist()
        drawn = (
            redrawn(line, ((x, z), (x + 3, z))) if z % 2 else pulled(line, random.integers(len(line)), (x, z), 3)
        )
        section = changed(section, [MovedLine.to(section, name, drawn)])
        assert lines_of(section)[name] == drawn


def test_supports_sit_on_other_ground_and_are_matched_by_their_row():
    own, other = slope(10.0, nails=2), slope(20.0, nails=3)
    removed = changed(other, [ChangedRow.at(own, "reinforcement", 1, None)])
    assert [item.head[1] for item in removed.reinforcement] == [1, 3]
    new = rows_of(own, "reinforcement")[0] | {"head_x": 21.0, "head_z": 8.0, "tail_x": 30.0, "tail_z": 5.0}
    added = ChangedRow.at(own, "reinforcement", None, new)
    longer = ChangedRow.at(changed(own, [added]), "reinforcement", 2, new | {"tail_x": 33.0})
    *kept, nail = changed(other, [added, longer]).reinforcement
    assert (tuple(kept), nail.head, nail.tail) == (other.reinforcement, (21, 16), (33, 13))


def test_impossible_changes_are_named():
    own = slope(10.0)
    with pytest.raises(InputError, match="no overhang"):
        MovedLine.to(own, "Ground", (own.ground[0], (30.0, 0.0), *own.ground[2:]))
    with pytest.raises(InputError, match="ends keep their offsets"):
        MovedLine.to(own, "Ground", own.ground[1:])
    with pytest.raises(InputError, match="no place for this: cohesion of peat"):
        changed(own, [SoilValue("peat", "cohesion", 1)], is_own=True)
    assert changed(own, [SoilValue("peat", "cohesion", 1)]) == own
