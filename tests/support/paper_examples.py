"""The worked examples of the textbook chapter and of Nayak and Padmaja: name, expected value, ours."""

import numpy as np

from slopecorridor.engine.methods.equilibrium.bishop import bishop
from slopecorridor.engine.methods.equilibrium.ordinary import ordinary
from slopecorridor.engine.methods.equilibrium.slices import Slices
from slopecorridor.engine.methods.equilibrium.surfaces import Surfaces
from slopecorridor.engine.studies.coefficients import SimpleSlope

from .sections import document, factor, soil

TITLE = "Classical methods and stability coefficients"


def _tabled_slices(radius, sine, width, weight, uplift, cohesion, friction, moment=0.0):
    """Slices on a circle about the origin, from a printed table whose figure is lost."""
    sine, width, weight, uplift = (
        np.array(values, dtype=float)[:, None] for values in (sine, width, weight, uplift)
    )
    cosine, zero = np.sqrt(1 - sine**2), np.zeros_like(sine)
    return Slices(
        surfaces=Surfaces(np.array([[0.0], [1.0]]), np.zeros((2, 1)), np.array([[0.0], [0.0], [radius]])),
        width=width,
        slope=sine / cosine,
        u=radius * sine,
        z=-radius * cosine,
        weight=weight,
        vertical=weight,
        horizontal=zero,
        moment=zero + moment,
        crack_thrust=np.zeros(1),
        is_reinforced=np.zeros(1, dtype=bool),
        active_pull=np.zeros(1),
        uplift=uplift,
        cohesion=zero + cohesion,
        tan_phi=zero + np.tan(np.radians(friction)),
    )


def six_slices(solver):
    sine, width = np.array([-0.111, 0.049, 0.242, 0.436, 0.630, 0.775]), np.array([8, 8, 8, 8, 8, 6])
    uplift = np.array([0, 150, 370, 450, 340, 20]) * np.sqrt(1 - sine**2)
    if solver is bishop:
        uplift = np.array([0, 18.7, 45.1, 50.0, 32.4, 2.0]) * width
    return solver(_tabled_slices(40, sine, width, [450, 1118, 1590, 1742, 1590, 570], uplift, 30, 30)).fs[0]


def clay_dam(is_full):
    """One slice with the dam's weight, arm and arc; the reservoir's two forces add their moments."""
    sine = 14.8 / 41.2
    width = 3800 / 70 * np.sqrt(1 - sine**2)
    moment = 1590 * 34 - 3180 * 2 if is_full else 0
    return bishop(_tabled_slices(41.2, [sine], [width], [7060], [0], 70, 0, moment)).fs[0]


def given_plane():
    doc = document([[-10, 0], [0, 0], [24, 16], [60, 16]], [soil(10, 35, 3500 / 192)])
    return factor(doc, "culmann", polyline=[(0, 0), (48, 16)])


# Name, value, where the value comes from, and how to get ours.
EXAMPLES = [
    ("Chapter, a given plane (Culmann)", 2.56, "printed", given_plane),
    ("Chapter, φ = 0 dam, reservoir full", 2.75, "printed", lambda: clay_dam(True)),
    ("Chapter, φ = 0 dam, empty", 1.50, "printed", lambda: clay_dam(False)),
    ("Chapter, Table 11.1 (Ordinary)", 1.716, "corrected; printed 1.73", lambda: six_slices(ordinary)),
    ("Chapter, Table 11.2 (Bishop)", 1.855, "recalculated; printed 1.86", lambda: six_slices(bishop)),
    (
        "Nayak and Padmaja, problem 1",
        0.971,
        "reference; printed 0.941",
        lambda: SimpleSlope(0.1, 25, 60).search(0.15).fs,
    ),
    (
        "Nayak and Padmaja, problem 2",
        2.335,
        "reference; printed 3.473",
        lambda: SimpleSlope(0.3, 20, 45).search(0.2).fs,
    ),
]
# The paper, what it prints, and what is right.
MISPRINTS = [
    ("Textbook chapter, Table 11.1", "The last slice's cohesion term is 315, and F is 1.73", "285, and 1.716"),
    ("Nayak and Padmaja, Table 1", "m′ for c = 0 is 6% to 183% too high, which is unsafe", "tan φ / tan i"),
    (
        "Nayak and Padmaja, Tables 2 and 3",
        "m′ 0.522 and 0.527; n′ 0.597 and 1.073",
        "Out of line with their neighbours; the plugin computes every value",
    ),
    ("Nayak and Padmaja, problem 1", "0.941", "0.971 by the reference search"),
    (
        "Nayak and Padmaja, problem 2",
        "3.473, from the table for c/γH = 0.5",
        "c/γH is 0.3, and the reference gives 2.335",
    ),
]
