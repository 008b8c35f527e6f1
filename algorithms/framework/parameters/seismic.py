"""The parameters that describe an earthquake."""

from __future__ import annotations

from ....engine.formats.motions import UNITS
from ....engine.model.limits import RANGES, Range
from ....engine.model.load_cases import STANDARD_CASES
from ....engine.studies.seismic.displacement import LIMITS, RESPONSES, RIGID
from ..parameter_kinds import Choice, InputFile, Number, OutputFolder, OutputLines

SEISMIC_PARAMETERS = (
    Number(
        "MAGNITUDE",
        "Magnitude",
        "Of the design earthquake, for Jansen's settlement, and for estimates with no accelerogram.",
        allowed=LIMITS["magnitude"],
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
        "Peak acceleration (g)",
        "The record is scaled to this. With no record, this and the magnitude give Jibson's and "
        "Bray and Macedo's estimates.",
        allowed=LIMITS["pga"],
    ),
    Choice(
        "RESPONSE",
        "How the ground shakes",
        "rigid: as the record does. decoupled and coupled: the sliding mass flexes, as in SLAMMER. "
        "finite-element: the whole section responds, which takes seconds to a minute for each. All but rigid "
        "need each soil's shear_wave_velocity and damping.",
        options=RESPONSES,
        default=RIGID,
    ),
    Number(
        "SA",
        "Spectral acceleration (g)",
        "With no record, for Bray and Macedo's estimate: at 1.3 times the sliding mass's period, with 5% damping. "
        "For a whole road, give the spectrum's peak. Left blank, the mass is taken as rigid.",
        advanced=True,
        allowed=LIMITS["sa"],
    ),
    Number(
        "WORST",
        "Only this many of the worst sections",
        "They are ranked by their stored factor over the required one. 0 is all, or all that are selected.",
        allowed=Range(0, 1_000_000),
        default=0,
        whole=True,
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
        "For each section, a PNG chart of acceleration, factor of safety and displacement against time. By finite "
        "elements it shows the peak acceleration over the section too.",
        optional=True,
    ),
)
