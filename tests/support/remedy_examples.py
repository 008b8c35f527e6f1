"""The highway study's walls and bill, and earth pressures, bearing and volumes with closed-form answers."""

import math
from functools import cache

import numpy as np

from slopecorridor.engine.methods.equilibrium.slicer import Slicer
from slopecorridor.engine.model.geometry import Geometry
from slopecorridor.engine.model.load_cases import LoadCase
from slopecorridor.engine.model.result import Options
from slopecorridor.engine.studies.assessment import Analysis
from slopecorridor.engine.studies.remedies.bearing import Footing, bearing_capacity
from slopecorridor.engine.studies.remedies.comparison import study
from slopecorridor.engine.studies.remedies.costs import STUDY_RATES
from slopecorridor.engine.studies.remedies.design_criteria import DesignCriteria
from slopecorridor.engine.studies.remedies.given_wall import backfill_of, given_wall
from slopecorridor.engine.studies.remedies.thrust import wedge_thrust

from .sections import document, lowered, section, soil

TITLE = "Walls and costs"
BETA = math.radians(34.425)
TABLE_12 = {"excavation": 1206, "fill": 2214, "geogrid": 2943, "facing": 306}


@cache
def study_wall(number):
    """The wall and its block. The paper does not print its surcharges; these reproduce its results."""
    length, surcharge = {1: (6, 80), 2: (9, 137.4)}[number]
    return given_wall(6, length, surcharge, backfill_of(18.08, 21.15), DesignCriteria())


def check(wall, name):
    return next(item for item in wall.checks if item.name == name)


def length_for_sliding(number):
    wall, block = study_wall(number)
    return block.length * 2 / check(wall, "Sliding").result


def thrust(backslope=0.0, kh=0.0):
    """On 5 m of sand with φ 32°, as a share of γH²/2."""
    ground = [[-10, 5], [0, 5], [60, 5 + 60 * math.tan(math.radians(backslope))]]
    sand = soil(0, 32)
    doc = document(ground, [(sand, lowered(ground, 1)), sand], seismic={"kh": kh})
    return wedge_thrust(Slicer(Geometry(section(doc))), 0, 0, 1, 0) / (20 * 5**2 / 2)


def mononobe_okabe(backslope=0.0, kh=0.0):
    """With a vertical back and no wall friction. With no shaking it is Coulomb's."""
    phi, beta, psi = math.radians(32), math.radians(backslope), math.atan(kh)
    root = math.sqrt(math.sin(phi) * math.sin(phi - psi - beta) / (math.cos(psi) * math.cos(beta)))
    return math.cos(phi - psi) ** 2 / (math.cos(psi) * (1 + root)) ** 2


def cut(height, run):
    """On the right of a road that is 10 m wide."""
    return [[-40, 0], [5, 0], [5 + run, height], [40, height]]


def embankment(height, run):
    return [[-40, -height], [-5 - run, -height], [-5, 0], [5, 0], [5 + run, -height], [40, -height]]


def analysis(*cases, **options):
    return Analysis(
        ("bishop",),
        cases or (LoadCase("site"),),
        Options(**{"min_depth": 1, "by_side": True, "search": "auto", **options}),
    )


def remedy(doc, kind="wall", asked=None, **criteria):
    return study(section(doc), asked or analysis(), DesignCriteria(**criteria), [kind]).remedies[kind]


def pit(wall):
    """Behind a vertical face: the block, and the wedge of the temporary cut at 60°."""
    (tier,) = wall.tiers
    return tier.height * tier.length + tier.height**2 / (2 * np.tan(np.radians(60)))


def _rows(number, source, sliding, overturning, toe, heel, shallow, deep):
    name = f"Highway study, Wall {number}"
    return [
        (f"{name}: length for a sliding factor of 2 (m)", sliding, source, lambda: length_for_sliding(number)),
        (
            f"{name}: overturning",
            overturning,
            "published",
            lambda: check(study_wall(number)[0], "Overturning").result,
        ),
        (f"{name}: pressure at the toe (kPa)", toe, "published", lambda: study_wall(number)[1].base_pressures[0]),
        (
            f"{name}: pressure at the heel (kPa)",
            heel,
            "published",
            lambda: study_wall(number)[1].base_pressures[1],
        ),
        (
            f"{name}: wedge force at 1 m (kN/m)",
            shallow,
            source,
            lambda: study_wall(number)[1].wedge_force(1, BETA),
        ),
        (f"{name}: wedge force at 6 m (kN/m)", deep, source, lambda: study_wall(number)[1].wedge_force(6, BETA)),
    ]


EXAMPLES = [
    (
        "Highway study, Wall 1: sliding, which fails",
        1.49,
        "reference",
        lambda: check(study_wall(1)[0], "Sliding").result,
    ),
    *_rows(1, "reference", 8.05, 3.445, 351.79, 24.21, 22.9, 206.8),
    *_rows(2, "published", 8.808, 6.769, 354.27, 136.53, 37.654, 295.344),
    ("Highway study, Table 12: total (Rs)", 3_434_200.20, "published", lambda: STUDY_RATES.cost(TABLE_12)),
    ("Thrust under a 20° slope, Ka by Coulomb", round(mononobe_okabe(20), 4), "closed form", lambda: thrust(20)),
    (
        "Thrust under a 10° slope with kh 0.15, by Mononobe and Okabe",
        round(mononobe_okabe(10, 0.15), 4),
        "closed form",
        lambda: thrust(10, 0.15),
    ),
    ("Bearing on clay, Nc = π + 2", 5.142, "closed form", lambda: bearing_capacity(Footing(2, 100), 1, 0, 20)),
]
MISPRINTS = [
    (
        "Highway study, Wall 1",
        "A length of 5.65 m gives a sliding factor of 2",
        "8.05 m; the 6 m wall has 1.49, and fails",
    ),
    (
        "Highway study, Table 5",
        "Wedge forces of 11.68 and 134.45 kN/m",
        "22.9 and 206.8, under the surcharge of its other checks",
    ),
    (
        "Highway study, grid tension",
        "The overturning term is subtracted",
        "It is added; Tables 4 and 7 follow from neither",
    ),
]


def remarks():
    return (
        "The study does not print its surcharges; 80 and 137.4 kPa reproduce its results. It rounds Kab to 0.47, "
        "which is worked out here from φ = 21.15°."
    )
