import json

import pytest

from slopecorridor.engine.model.errors import InputError
from slopecorridor.engine.model.section_reading import read_section, section_from_json
from slopecorridor.engine.model.section_writing import section_to_json
from support.sections import BEDROCK, document, level, section, soil

FULL = document(
    layers=[(soil(5, 30, 19, unit_weight_sat=20, ru=0.1), level(-4)), BEDROCK],
    water={"table": [[0, -1], [55, 6]], "unit_weight": 10},
    loads=[{"from": 32, "to": 40, "pressure": 20}, {"from": 41, "to": 45, "pressure": [0, 5]}],
    seismic={"kh": 0.1, "kv": 0},
    tension_crack={"depth": 2, "water_fill": 1},
    reinforcement=[{"head": [19, 2], "tail": [27, 2], "tensile_capacity": 40, "pullout": 25}],
)


def test_a_section_survives_writing_and_reading():
    read = section(FULL)
    assert read.layers[0].material.saturated_weight == 20
    assert read.loads[1].end_pressure == 5
    assert section_from_json(section_to_json(read)) == read


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
def test_encodings(tmp_path, encoding):
    path = tmp_path / "section.json"
    path.write_text(json.dumps(FULL).replace("soil0", "éboulis"), encoding=encoding)
    assert read_section(path).layers[0].material.name == "éboulis"


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"watter": {}}, "unknown key 'watter'; the nearest known one is 'water'"),
        ({"reinforcement": FULL["reinforcement"] * 1001}, "reinforcement: has 1,001 entries, and the limit is"),
        ({"loads": FULL["loads"] * 501}, "loads: has 1,002 entries, and the limit is 1,000"),
        ({"materials": dict.fromkeys(map(str, range(1001)), soil(5, 30))}, "materials: has 1,001 entries"),
        ({"format": 2, "novelty": 1}, "format 2 is newer"),
        ({"ground": [[0, 0], [10, 1], [9, 2]]}, r"ground\[2\]: x must never decrease"),
        ({"ground": [[0, 0], [10, float("nan")]]}, r"ground\[1\]\[1\]"),
        ({"ground": None}, "'ground' is missing"),
        ({"materials": {"soil0": soil(friction_angle=95)}}, "friction_angle: must be from 0 to 80"),
        ({"materials": {"soil0": soil(cohesion=-5)}}, "cohesion: must be from 0"),
        ({"materials": {"soil0": soil(unit_weight=1800)}}, "unit_weight: must be from"),
        ({"materials": {"soil0": soil(cohesion="5")}}, "cohesion: must be a number"),
        ({"materials": {"soil0": {"unit_weight": 18, "cohesion": 5}}}, "'friction_angle' is missing"),
        ({"layers": [{"material": "soil9"}]}, "unknown material 'soil9'"),
        ({"layers": [{"material": "soil0"}, {"material": "soil0"}]}, "'bottom' is missing"),
        ({"loads": [{"from": 5, "to": 1, "pressure": 1}]}, "must be greater than 'from'"),
    ],
)
def test_bad_input_is_named(change, message):
    with pytest.raises(InputError, match=message):
        section({**document(), **change})


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('{"format": 1,', "line 1"),
        ('{"format": 1, "format": 1}', "twice"),
        ("[" * 10**5, "nested"),
        ("[]", "object"),
    ],
    ids=["cut short", "repeated key", "too deep", "a list"],
)
def test_bad_json_is_named(text, message):
    with pytest.raises(InputError, match=message):
        section_from_json(text)
