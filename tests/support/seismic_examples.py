"""Earthquake results with published or closed-form answers, shaped like those in paper_examples."""

import csv
from functools import cache

import numpy as np

from slopecorridor.engine.formats.motions import read_motion
from slopecorridor.engine.model.load_cases import LoadCase
from slopecorridor.engine.model.motion import Motion
from slopecorridor.engine.model.result import Options
from slopecorridor.engine.studies.assessment import Analysis
from slopecorridor.engine.studies.seismic.displacement import Earthquake, movement_of
from slopecorridor.engine.studies.seismic.newmark import newmark_history

from . import shaking
from .published import problem
from .sections import section
from .shared import shared

TITLE = "Earthquakes"


def movement(doc, method="bishop", earthquake=None):
    analysis = Analysis((method,), (LoadCase("site"),), Options(by_side=True))
    return movement_of(section(doc), analysis, earthquake or Earthquake(), lambda: False)[0]


def pulse(samples_after):
    """0.5 g for half a second."""
    return Motion("pulse", 1e-4, np.append(np.full(5000, 0.5), np.zeros(samples_after)))


# A pulse of A g for t seconds moves the block A g t² (A − ky) / (2 ky).
PULSE_DISPLACEMENT = 0.5 * 9.80665 * 0.5**2 * (0.5 - 0.2) / (2 * 0.2)
EXAMPLES = [
    (
        "Loukidis and others, yield coefficient (Spencer)",
        0.432,
        "published",
        lambda: movement(problem("loukidis_dry")["section"], "spencer").figures["ky"],
    ),
    (
        "Newmark's block, 0.5 g for 0.5 s with ky 0.2 (m)",
        round(PULSE_DISPLACEMENT, 4),
        "closed form",
        lambda: newmark_history(pulse(10_000), 0.2)[-1],
    ),
    *shaking.CLOSED_FORMS,
]


def slammer_ratios():
    """Our displacement over SLAMMER's, for each of its results over 0.5 cm."""
    record = cache(lambda name: read_motion(shared(f"data/motions/{name}"))[0])
    with shared("data/motions/slammer_rigid_reference.csv").open() as file:
        rows = [row for row in csv.DictReader(file) if float(row["displacement_cm"]) > 0.5]
    ratios = []
    for row in rows:
        motion = record(row["record"])
        scale = float(row["target_pga_g"]) / motion.peak * (1 if row["direction"] == "normal" else -1)
        found = newmark_history(motion.scaled(scale), float(row["ky_g"]))[-1]
        ratios.append(100 * found / float(row["displacement_cm"]))
    return ratios


def remarks():
    ratios = slammer_ratios()
    rigid = (
        f"Against the {len(ratios)} rigid-block results over 0.5 cm of the USGS program SLAMMER, as pySLAMMER "
        f"lists them, our displacements differ by {min(ratios) - 1:+.1%} to {max(ratios) - 1:+.1%}."
    )
    return f"{rigid}\n\n{shaking.comparisons()}"
