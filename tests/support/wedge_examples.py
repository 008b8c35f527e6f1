"""Wedges with answers from closed forms and independent solutions."""

import math

import numpy as np
from scipy.optimize import brentq

from slopecorridor.engine.model.result import Side

from .sections import document, factor, soil
from .textbook import textbook_factor

TITLE = "Wedges"
TWO_WEDGES = [(15, 0), (33, 1), (43, 10)]
POLYLINE = [(11, 0), (16, -2), (27, -0.5), (36, 4), (41, 10)]
SIDE = Side(math.degrees(math.atan(2 / 9)), (4, 20))


def power(m):
    return {"model": "power", "unit_weight": 20, "c0": 10, "sigma_t": 20, "m": m}


def two_wedges_by_hand(kh=0.0, kv=0.0, unit_weight=20):
    """Four force equations in N1, N2, E and a leftover force, which F brings to zero."""
    bases, side = np.array([[18.0, 1], [10, 9]]), np.array([2.0, 9])
    weights = unit_weight * np.array([80, 36])

    def leftover(fs):
        def face(span, cohesion, angle):
            along = span / np.hypot(*span)
            return (
                np.array([-along[1], along[0]]),
                along * math.tan(math.radians(angle)) / fs,
                cohesion * span / fs,
            )

        matrix, known = np.zeros((4, 4)), np.zeros(4)
        across, side_friction, side_bond = face(side, 4, 20)
        for wedge, sign in ((0, 1), (1, -1)):
            normal, friction, bond = face(bases[wedge], 10, 25)
            rows = slice(2 * wedge, 2 * wedge + 2)
            matrix[rows, wedge], matrix[rows, 2] = normal + friction, sign * (across - side_friction)
            known[rows] = bond - sign * side_bond - weights[wedge] * np.array([kh, 1 + kv])
        matrix[2, 3] = 1
        return np.linalg.solve(matrix, -known)[3]

    return brentq(leftover, 0.7, 10)


def one_plane(m):
    """The factor, the strength and the length of the plane under a wedge of 1,000 kN."""
    length, angle = math.hypot(30, 10), math.atan(1 / 3)
    strength = 10 * (1 + 1000 * math.cos(angle) / length / 20) ** (1 / m)
    return strength * length / (1000 * math.sin(angle)), strength, length


SIDES = (Side(10), Side(0), Side(-20))


def four_wedges(material, sides=SIDES):
    return factor(document(layers=[material]), "wedges", polyline=POLYLINE, sides=sides)


EXAMPLES = [
    (
        "Two wedges with an inclined side",
        round(two_wedges_by_hand(), 3),
        "force polygons",
        lambda: factor(document(), "wedges", polyline=TWO_WEDGES, sides=(SIDE,)),
    ),
    *(
        (
            f"One plane, power law with m = {m}",
            round(one_plane(m)[0], 3),
            "closed form",
            lambda m=m: factor(document(layers=[power(m)]), "wedges", polyline=[(15, 0), (45, 10)]),
        )
        for m in (1, 1.6)
    ),
    (
        "Vertical sides with no strength",
        round(textbook_factor(document(), POLYLINE, "janbu"), 3),
        "Janbu's uncorrected value, solved independently",
        lambda: four_wedges(soil(), (Side(0, (0, 0)),) * 3),
    ),
]
MISPRINTS = [
    ("Samadhiya and Mahesh Babu, eq. 7", "The αh term has a minus sign", "Plus: it drives the slide"),
]


def remarks():
    factors = ", ".join(f"{four_wedges(power(m)):.3f}" for m in (1, 1.2, 1.6, 2))
    linear = four_wedges(soil(10, math.degrees(math.atan(0.5))))
    return (
        f"As in Samadhiya and Mahesh Babu's Table 1, F falls as m rises: four wedges give {factors} for m of 1, "
        f"1.2, 1.6 and 2. The Mohr-Coulomb soil that m = 1 stands for gives {linear:.3f}."
    )
