"""Slopes for rain."""

import json
import math

from slopecorridor.engine.model.section_reading import section_from_json

HOUR = 3600
LOAM = {"model": "van-genuchten", "alpha": 3.6, "n": 1.56, "theta_s": 0.43, "theta_r": 0.078}


def long_slope_doc(angle, rock, water, length=40.0, under=None, **soil):
    """`rock` and `water` are depths, or None. `under` makes the rock a strong soil with these keys."""

    def line(depth):
        return [[0.0, -depth], [length, length * math.tan(math.radians(angle)) - depth]]

    strong = {"unit_weight": 21, "cohesion": 200, "friction_angle": 40}
    return {
        "format": 1,
        "ground": line(0.0),
        "materials": {
            "soil": {"unit_weight": 19, "cohesion": 4, "friction_angle": 32, **soil},
            "rock": strong | under if under else {"model": "bedrock", "unit_weight": 22},
        },
        "layers": [{"material": "soil", "bottom": line(rock)}, {"material": "rock"}]
        if rock
        else [{"material": "soil"}],
        "water": {"unit_weight": 9.8, **({} if water is None else {"table": line(water)})},
    }


def long_slope(*arguments, **keys):
    return section_from_json(json.dumps(long_slope_doc(*arguments, **keys)))
