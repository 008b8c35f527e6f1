"""Sections with scatter, weakened or strengthened until some samples fail."""

import math

import numpy as np

from .sections import BEDROCK, SLOPE, document, factor, hillside, level, lowered, section, soil


def sand_on_clay(cohesion=38):
    """A shallow slip in the fill and a deep one in the clay have much the same factor."""
    return document(layers=[(soil(1, 29), level(0)), (soil(cohesion, 0, 18), level(-7)), BEDROCK])


def with_a_seam(friction=19):
    """The seam matters only where it is weaker than its mean."""
    layers = [(soil(8, 24), level(-0.5)), (soil(2, friction), level(-1)), soil(30, 32)]
    return document(layers=layers, water={"table": lowered(SLOPE, 6)})


def near_failure(number):
    """Two in five have two mechanisms by design; the rest are rough hillsides."""
    random = np.random.default_rng(number)
    if number % 5 == 0:
        doc = sand_on_clay(random.uniform(36, 48))
    else:
        doc = with_a_seam(random.uniform(17, 24)) if number % 5 == 1 else hillside(number)
    scale = random.uniform(1.1, 1.3) / factor(doc, min_depth=1, second_opinions=False)
    for material in (item for item in doc["materials"].values() if "cohesion" in item):
        cohesion = material["cohesion"] = material["cohesion"] * scale
        angle = math.degrees(math.atan(math.tan(math.radians(material["friction_angle"])) * scale))
        material["friction_angle"] = angle
        material["sd"] = {"cohesion": cohesion * (0.35 if angle else 0.22), "friction_angle": 0.13 * angle}
        material["sd"] |= {"unit_weight": 1} if number % 2 else {}
        material["distribution"] = "lognormal" if number % 3 else "normal"
        material["correlation"] = -0.4 if angle and number % 4 == 3 else 0
    if "water" in doc:
        doc["water"]["table_sd"] = 1
    return section(doc)
