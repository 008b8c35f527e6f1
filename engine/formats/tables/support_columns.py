"""The columns of a table of supports. Capacities are those of one nail, anchor or pile."""

from __future__ import annotations

from ...model.limits import RANGES, Range
from ...site.supports.sets import ANCHORS, NAILS, PILES
from .chainages import CHAINAGE_ALIASES, CHAINAGES
from .columns import Layout

_FORCE = Range(0, 1e5, "kN")
_LENGTH = Range(0.5, 150, "m")
_QUANTITIES = {
    "height": Range(-200, 200, "m"),
    "rows": Range(1, 100),
    "row_spacing": Range(0.1, 20, "m"),
    "offset": Range(-2000, 2000, "m"),
    "spacing": Range(0.1, 20, "m"),
    "length": _LENGTH,
    "bond_length": _LENGTH,
    "inclination": Range(0, 75, "degrees"),
    "diameter": RANGES["diameter"],
    "tensile_capacity": _FORCE,
    "plate_capacity": _FORCE,
    "shear_capacity": _FORCE,
    "pullout": Range(0, 5000, "kN/m"),
}
SIZES = tuple(_QUANTITIES)
_IN_A_FACE = ("height", "spacing", "length", "inclination", "tensile_capacity", "pullout")
# A blank never stands for a part that holds everything, unless that is how it is built.
REQUIRED = {
    NAILS: (*_IN_A_FACE, "plate_capacity"),
    ANCHORS: (*_IN_A_FACE, "bond_length"),
    PILES: ("offset", "spacing", "length", "shear_capacity"),
}
OPTIONAL = {
    NAILS: ("rows", "row_spacing"),
    ANCHORS: ("rows", "row_spacing", "plate_capacity"),
    PILES: ("diameter",),
}
_DECISIVE = ("kind", "side", "road", "action")

SUPPORTS = Layout(
    ("name", *_DECISIVE),
    {**CHAINAGES, **_QUANTITIES},
    {
        **CHAINAGE_ALIASES,
        "name": "asset, structure, label",
        "kind": "type, support, support type",
        "road": "route, road name",
        "height": "height above road, lowest row height, first row height",
        "rows": "number of rows, no of rows, row count",
        "row_spacing": "vertical spacing, sv",
        "offset": "distance from centreline, distance from centerline",
        "spacing": "horizontal spacing, sh, centres, centers",
        "length": "total length, nail length, pile length",
        "bond_length": "bonded length, fixed length",
        "inclination": "angle, dip, declination",
        "diameter": "pile diameter, dia",
        "tensile_capacity": "tensile strength, tensile resistance, bar capacity, tendon capacity",
        "plate_capacity": "plate, head capacity, facing capacity",
        "shear_capacity": "shear strength, shear resistance",
        "pullout": "pullout resistance, pullout capacity, bond, bond strength",
    },
    refused={
        "passive": ("active", "is not read; name the column action, and write active or passive in it"),
        "level": ("elevation, rl, tip, tip level", "is not read; give the height over the road, and the length"),
        "free_length": ("unbonded length", "is not read; give the whole length and the bond_length"),
    },
    decisive=_DECISIVE,
    fallbacks={"from": "from_chainage", "to": "to_chainage"},
)
