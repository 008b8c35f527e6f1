"""Seepage, log-spirals and strength reduction, on problems with closed-form or reference answers."""

import math
from functools import partial

from slopecorridor.engine.fields.seepage import solve_flow

from .published import checks_in, problem
from .sections import BEDROCK, SLOPE, document, factor, result, section, soil
from .shared import shared

TITLE = "Seepage, log-spirals and strength reduction"
ROCK = {"model": "hoek-brown", "sigma_ci": 10_000, "gsi": 30, "mi": 17, "disturbance": 0, "unit_weight": 20}
LIDAR_SECTIONS = (1, 4, 6, 10, 19)
# In m/s. Discharges are listed in mL/s, so with this permeability they read as multiples of it.
K = 1e-6


def ideal_slope(angle, height, material, reach=5, **more):
    """Level ground runs `reach` heights from the toe and from the crest."""
    run = round(height / math.tan(math.radians(angle)), 9)
    return document(
        [[-reach * height, 0], [0, 0], [run, height], [run + reach * height, height]], [material], **more
    )


def aquifer(parting):
    """40 m long and 6 m thick, between rocks, under 4 m of head. The soil over `parting` is the tighter."""
    top, base = [[0, 6], [40, 6]], [[0, 0], [40, 0]]
    soils = [(soil(permeability=K, anisotropy=3), parting), (soil(permeability=10 * K), base)]
    water = {"table": [[0, 14], [40, 10]], "seepage": "unconfined"}
    return document([[0, 20], [40, 20]], [(BEDROCK, top), *soils, BEDROCK], water=water)


def dam(upstream, downstream, **material):
    """A rectangle 10 m wide and 12 m high, on rock."""
    ground = [[-5, 0], [0, 0], [0, 12], [10, 12], [10, 0], [15, 0]]
    water = {"table": [[-5, upstream], [0, upstream], [10, downstream], [15, downstream]], "seepage": "unconfined"}
    return document(ground, [(soil(permeability=K, **material), [[-5, 0], [15, 0]]), BEDROCK], water=water)


def discharge(doc, **settings):
    return solve_flow(section(doc), **settings).discharge / K


def gravity_factor(doc, times=1):
    return times * result(doc, "log-spiral").extras["gravity_factor"]


def _row(name, value, source, solve, *arguments):
    return name, value, source, partial(solve, *arguments)


_SERIES = [[0, 0], [10, 0], [10, 6], [40, 6]]
SEEPAGE = [
    _row(f"Discharge {name} (mL/s per m)", round(value, 4), "closed form", discharge, doc)
    for name, value, doc in (
        ("along two layers", (1 * 4 + 10 * 2) * 4 / 40, aquifer([[0, 2], [40, 2]])),
        ("across two layers", 6 * 4 / (10 / 1 + 30 / 10), aquifer(_SERIES)),
        # k (h1² − h2²) / 2L is exact, seepage face and all, and holds for any kv.
        ("through a rectangular dam, heads 10 and 2 m", (100 - 4) / 20, dam(10, 2)),
        ("through that dam with no tailwater", 100 / 20, dam(10, 0)),
        ("through that dam with kh/kv 5, heads 10 and 2 m", (100 - 4) / 20, dam(10, 2, anisotropy=5)),
    )
]
_SAADA = "Γ of Saada and others' slope, 20 m high"
SPIRALS = [
    *(
        _row(f"{_SAADA}, ru {ru}", value, "reference", gravity_factor, ideal_slope(60, 20, {**ROCK, "ru": ru}))
        for ru, value in ((0, 13.91), (0.1, 5.63), (0.2, 1.715))
    ),
    *(
        _row(
            f"γH/c by log-spiral, β {angle}°, φ {phi}°",
            *(value, "reference", gravity_factor, ideal_slope(angle, 10, soil(20, phi)), 20 * 10 / 20),
        )
        for angle, phi, value in ((90, 20, 5.50), (45, 20, 16.16), (60, 30, 16.04))
    ),
    *(
        _row(
            f"γH/c0 by log-spiral, power law with m {m}, β {angle}°",
            *(value, "reference", gravity_factor),
            ideal_slope(angle, 18, {"model": "power", "c0": 90, "sigma_t": 247.3, "m": m, "unit_weight": 20}),
            20 * 18 / 90,
        )
        for m, values in ((1.2, (5.15, 6.79, 8.98, 12.61)), (2.0, (4.54, 5.70, 7.02, 8.69)))
        for angle, value in zip((90, 75, 60, 45), values)
    ),
]
SPIRALS_WITH_SEEPAGE = [
    _row(
        f"{_SAADA}, seepage with sides {reach}H away",
        *(value, "reference", gravity_factor, ideal_slope(60, 20, ROCK, reach, water={"seepage": "saturated"})),
    )
    for reach, value in ((2, 2.02), (5, 1.85), (15, 1.81))
]
_FOOTING = document([[0, 0], [50, 0]], [soil(20, 0)], loads=[{"from": 22, "to": 28, "pressure": 100}])
REDUCTIONS = [
    _row(f"Strength reduction: {name}", round(value, 4), source, factor, doc, "strength-reduction")
    for name, value, source, doc in (
        ("Prandtl's strip load, (2 + π) c / q", (2 + math.pi) * 20 / 100, "closed form", _FOOTING),
        ("dry sand, tan φ / tan β", 2 * math.tan(math.radians(35)), "closed form", document(SLOPE, [soil(0, 35)])),
        (
            "Loukidis and others' slope at its yield coefficient",
            *(1, "published", {**problem("loukidis_dry")["section"], "seismic": {"kh": 0.432}}),
        ),
    )
]
SUPPORTED = [
    _row(
        f"Strength reduction: {name}",
        value,
        "published, by Spencer",
        factor,
        problem(file)["section"],
        "strength-reduction",
    )
    for name, value, file in (
        ("ACADS 1(b), with a crack full of water", 1.592, "acads_1b_crack"),
        ("Duncan and Wright's fill with five geogrids", 1.62, "duncan_wright_geogrid"),
    )
]
SUPPORTED.append(
    _row(
        "Strength reduction: Cai and Ugai's slope with piles 3 diameters apart",
        *(1.37, "published", factor, problem("piles_cai_ugai_3d")["section"], "strength-reduction"),
    )
)
EXAMPLES = [*SEEPAGE, *SPIRALS, *SPIRALS_WITH_SEEPAGE, *REDUCTIONS, *SUPPORTED]
MISPRINTS = [
    (
        "Saada and others, eq. 28 and 32",
        "f3 is garbled, and f4 is not given",
        "The plugin integrates the work itself",
    ),
    ("Saada and others, section 4.1", "Seepage resembles ru 0.1", "It resembles ru 0.19, as the Γ above show"),
]


def beside_spencer(number):
    """Strength reduction's factor and non-circular Spencer's, on a lidar section."""
    (check,) = checks_in(shared(f"sections/lidar_{number:02}.json"))
    doc, options = check.problem["section"], {"min_depth": check.check["min_depth"], "search": "noncircular"}
    return factor(doc, "strength-reduction", **options), factor(doc, "spencer", **options)


def remarks():
    pairs = {number: beside_spencer(number) for number in LIDAR_SECTIONS}
    return "\n".join(
        [
            "On real ground from IGN's Lidar HD, with made-up soils and a minimum depth of 1 m:",
            "",
            "| Section | Strength reduction | Spencer, non-circular | Difference |",
            "|---|---|---|---|",
            *(
                f"| {key} | {ours:.3f} | {other:.3f} | {ours / other - 1:+.1%} |"
                for key, (ours, other) in pairs.items()
            ),
            "",
            "[Why the two differ](continuum-methods.md#beside-spencers-method).",
        ]
    )
