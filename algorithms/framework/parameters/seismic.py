"""The parameters that describe an earthquake."""

from __future__ import annotations

from ....engine.formats.motions import UNITS
from ....engine.model.limits import RANGES
from ....engine.model.load_cases import STANDARD_CASES
from ....engine.studies.seismic.displacement import LIMITS
from ..parameter_kinds import Choice, InputFile, Number, OutputFolder, OutputLines

SEISMIC_PARAMETERS = (
    Number(
        "MAGNITUDE", "Magnitude", "Of the design earthquake, for Jansen's settlement.", allowed=LIMITS["magnitude"]
    ),
    Number(
        "KH",
        "Horizontal seismic coefficient",
        "The design earthquake's acceleration as a share of gravity, for Jansen's settlement.",
        allowed=RANGES["kh"],
    ),
    InputFile(
        "MOTION",
        "Accelerogram",
        "For Newmark's displacement: a PEER AT2 file, or columns of time in seconds and acceleration.",
        optional=True,
    ),
    Choice(
        "MOTION_UNIT",
        "Unit of its acceleration",
        "auto takes it from the file's header, and stops if that gives none.",
        advanced=True,
        options=("auto", *UNITS),
        default="auto",
    ),
    Number(
        "MOTION_SCALE",
        "Scale it by",
        "Every acceleration is multiplied by this.",
        advanced=True,
        allowed=LIMITS["scale"],
    ),
    Number(
        "PGA",
        "Scale it to a peak of (g)",
        "The record is scaled to this peak acceleration.",
        allowed=LIMITS["pga"],
    ),
    Choice(
        "LOAD_CASES",
        "State of the ground when shaken",
        "The load cases of the main job. With several, the one that yields first governs.",
        options=tuple(name for name in STANDARD_CASES if name != "seismic"),
        default="site",
        several=True,
    ),
    OutputLines(
        "OUTPUT", "Earthquake movement", "One line per section. Settlements and displacements are in metres."
    ),
    OutputFolder(
        "CHARTS",
        "Charts",
        "For each section, a PNG chart of acceleration, factor of safety and displacement against time.",
        optional=True,
    ),
)
