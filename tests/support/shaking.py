"""Ground that shakes, beside closed forms and the reference tables."""

import csv
import math
from functools import cache

import numpy as np

from slopecorridor import api
from slopecorridor.engine.fields.dynamics.response import Response
from slopecorridor.engine.formats.motions import read_motion
from slopecorridor.engine.model.geometry import Geometry
from slopecorridor.engine.model.motion import Motion
from slopecorridor.engine.studies.seismic.estimates import bray_macedo, jibson
from slopecorridor.engine.studies.seismic.flexible import Column, average_acceleration, coupled_history, softened
from slopecorridor.engine.studies.seismic.newmark import newmark_history

from .sections import BEDROCK, document, level, lowered, section, soil
from .shared import shared

BASES = {"rigid": BEDROCK, "elastic": {**BEDROCK, "unit_weight": 22, "shear_wave_velocity": 760}}
SOILS = {"linear": {"damping": 0.05}, "equivalent-linear": {"damping": 0.01, "reference_strain": 0.001}}


def table(name):
    with shared(f"reference/{name}.csv").open() as file:
        return list(csv.DictReader(file))


@cache
def record(name):
    return read_motion(shared(f"data/motions/{name}"))[0]


def burst(step=0.01, each=0.1):
    """Six seconds of five sines, from 1 to 7 Hz, that swell and fade."""
    time = np.arange(0, 6, step)
    waves = sum(np.sin(2 * np.pi * hertz * time + hertz**2) for hertz in (1.1, 2.3, 3.1, 4.7, 6.9))
    return Motion("burst", step, each * waves * np.sin(np.pi * time / 6) ** 2)


def response(doc, motion, fineness=1):
    return Response(Geometry(section(doc)), motion, (), lambda: None, fineness)


def slope(width=50, base="rigid", **material):
    """10 m high at 1 in 2, on 5 m more of the same soil."""
    ground = [[-width / 2, 0], [-10, 0], [10, 10], [width / 2, 10]]
    stiff = soil(**{"shear_wave_velocity": 250, "damping": 0.05, "poisson": 0.3, **material})
    return document(ground, [(stiff, level(-5, ground)), BASES[base]])


def hillside(width, base):
    """A cutting 8 m deep in ground at 1 in 5, with 6 m of soil on a base that follows the ground."""
    ground = [[-width / 2, 0.8 - width / 10], [-4, 0], [4, 0], [12, 8], [width / 2, 5.6 + width / 10]]
    cover = soil(12, 30, shear_wave_velocity=250, damping=0.05)
    under = {**BASES, "soil": soil(25, 32, shear_wave_velocity=400, damping=0.03)}[base]
    return document(ground, [(cover, lowered(ground, 6)), under])


def shaken(doc, motion=None, response="finite-element", **options):
    return api.earthquake(section(doc), motion=motion or burst(), response=response, **options)


def slide_at_crest(doc, motion, fineness=1):
    """How far a block with ky 0.2 moves, under the acceleration 2 m beneath the crest."""
    shaking = response(doc, motion, fineness)
    (history,) = shaking.histories(shaking.at(np.array([[10 - doc["ground"][0][0], 8.0]]))[0])
    return newmark_history(Motion("", motion.step, history), 0.2)[-1]


@cache
def layer(base, kind, name=None):
    """30 m of soil with Vs 300 m/s."""
    material = soil(unit_weight=18, shear_wave_velocity=300, poisson=0.3, **SOILS[kind])
    doc = document([[0, 0], [20, 0]], [(material, [[0, -30], [20, -30]]), BASES[base]])
    # Silence after the burst brings the frequencies close enough to find the peak.
    long_burst = Motion("burst", 0.01, np.pad(burst().acceleration, (0, 3000)))
    return response(doc, record(name).as_asked(None, 0.2) if name else long_burst)


def at_depths(shaking, depths):
    return shaking.at(np.array([[10.0, -depth] for depth in depths]))[0]


def amplification(base, hertz, name=None):
    shaking = layer(base, "linear", name)
    return np.interp(hertz, shaking.frequencies, np.abs(shaking.transfer(at_depths(shaking, [0]))[0]))


def exact_amplification(base, hertz):
    velocity = 300 * np.sqrt(1 + 0.1j)
    phase, contrast = 2 * np.pi * hertz * 30 / velocity, 0 if base == "rigid" else 18 * velocity / (22 * 760)
    return np.abs(1 / (np.cos(phase) + 1j * contrast * np.sin(phase)))


def transfer_ratios(base):
    rows = table("layer_transfer")
    ours = amplification(base, [float(row["freq_hz"]) for row in rows], "NIS090.AT2")
    return ours / [float(row[base]) for row in rows]


def site_ratios(base, kind):
    """Of peak acceleration, at each depth."""
    rows = [row for row in table("site_response") if (row["base"], row["soil"]) == (base, kind)]
    shaking = layer(base, kind, "NIS090.AT2")
    ours = shaking.peaks(at_depths(shaking, [float(row["depth_m"]) for row in rows]))
    return ours / [float(row["peak_accel_g"]) for row in rows]


def dam_ratios():
    """Of the first frequency."""
    ratios = []
    for row in table("dam_frequencies")[1:]:
        half = 20 * float(row["side_h_per_v"])
        ground = [[-half - 10, 0], [-half, 0], [0, 20], [half, 0], [half + 10, 0]]
        fill = soil(shear_wave_velocity=300, damping=0.05, poisson=float(row["poisson"]))
        period = response(document(ground, [(fill, level(0, ground)), BEDROCK]), burst()).period
        ratios.append(2 * math.pi / period * 20 / 300 / float(row["w1"]))
    return ratios


def slammer_matches(every=1):
    """Whether each displacement is within 2% or 1 cm: decoupled and then coupled, each in both polarities."""
    matches = []
    for row in table("slammer_flexible")[::every]:
        motion, ky = record(row["record"]).as_asked(None, float(row["target_pga_g"])), float(row["ky_g"])
        strain = float(row["ref_strain_pct"]) / 100 if row["soil_model"] == "equivalent_linear" else math.inf
        given = (float(row[key]) for key in ("height_m", "vs_slope", "vs_base", "damping"))
        column = softened(Column(*given, strain), motion)
        average = average_acceleration(column, motion)
        ours = [newmark_history(average.scaled(sign), ky)[-1] for sign in (1, -1)]
        ours += [coupled_history(column, motion.scaled(sign), ky)[-1] for sign in (1, -1)]
        theirs = np.array([float(value) for value in list(row.values())[-4:]])
        matches.append(np.abs(100 * np.array(ours) - theirs) <= np.maximum(0.02 * theirs, 1))
    return np.array(matches)


def regression_ratios():
    ratios = []
    for row in table("regression_examples"):
        ky, period, peak, magnitude = (float(row[key]) for key in ("ky", "ts_s", "sa_or_pga_g", "magnitude"))
        ratios.append(100 * bray_macedo(ky, period, peak, magnitude) / float(row["bm19_cm"]))
        ratios.append(100 * jibson(ky, peak, magnitude) / float(row["jibson_ratio_m_cm"]))
    return ratios


CLOSED_FORMS = [
    (
        "Finite elements: period of a 30 m layer with Vs 300 m/s (s)",
        0.4,
        "closed form",
        lambda: layer("rigid", "linear").period,
    ),
    *(
        (
            f"Its amplification at 2.5 Hz, on {base} rock",
            round(float(exact_amplification(base, 2.5)), 3),
            "closed form",
            lambda base=base: float(amplification(base, 2.5)),
        )
        for base in BASES
    ),
]


def hillside_rows():
    motion = burst(0.02, 0.15)
    found = [[shaken(hillside(width, base), motion) for width in (60, 120, 200)] for base in (*BASES, "soil")]
    return [
        (
            f"`{field}` of a cutting in a 1 in 5 hillside on three bases, on sections 60 and 120 m wide",
            "One 200 m wide (tuned on)",
            [getattr(own, field) / getattr(wide, field) for *others, wide in found for own in others],
        )
        for field in ("period", "kmax", "fs_min", "displacement")
    ]


def comparisons():
    def ratio(first, second):
        return [first.displacement / second.displacement]

    usual, matches = shaken(slope()), slammer_matches()
    at_crest = slide_at_crest(slope(), burst())
    narrow, wide = (slide_at_crest(slope(width, **SOILS["equivalent-linear"]), burst()) for width in (30, 80))
    rows = [
        *(
            (f"A layer's transfer function to 15 Hz, {base} base", "Reference", transfer_ratios(base))
            for base in BASES
        ),
        *(
            (f"Its peak acceleration at 16 depths, {kind}, {base} base", "pystrata 0.5.4", site_ratios(base, kind))
            for base in BASES
            for kind in SOILS
        ),
        ("First frequency of four triangular dams", "Reference, in plane strain", dam_ratios()),
        (
            "Displacement of a slope with Vs 20 km/s",
            "The rigid block",
            ratio(shaken(slope(shear_wave_velocity=20_000)), shaken(slope(), response="rigid")),
        ),
        (
            "Displacement at a crest, with triangles half the size",
            "The usual mesh",
            [slide_at_crest(slope(), burst(), 2) / at_crest],
        ),
        (
            "Displacement of a slope, with half the time step",
            "A step of 0.01 s",
            ratio(shaken(slope(), burst(0.005)), usual),
        ),
        ("Displacement of a slope, on a section 160 m wide", "One 50 m wide", ratio(shaken(slope(160)), usual)),
        (
            "Displacement at a crest in equivalent-linear soil, on a section 80 m wide",
            "One 30 m wide",
            [wide / narrow],
        ),
        *hillside_rows(),
        ("Jibson's and Bray and Macedo's estimates, six of each", "Reference", regression_ratios()),
    ]
    return "\n".join(
        [
            f"Of SLAMMER's {len(matches):,} flexible cases, {matches.all(axis=1).mean():.1%} hold within "
            f"2% or 1 cm by both methods in both polarities: {matches[:, :2].mean():.1%} of the decoupled "
            f"displacements, and {matches[:, 2:].mean():.1%} of the coupled. The coupled method's steps were "
            "matched to SLAMMER's on a fifth of these cases.",
            "",
            "| Finite elements and estimates | Beside | Greatest difference |",
            "|---|---|---|",
            *(
                f"| {name} | {source} | {round(max((value - 1 for value in ratios), key=abs), 3) + 0:+.1%} |"
                for name, source, ratios in rows
            ),
        ]
    )
