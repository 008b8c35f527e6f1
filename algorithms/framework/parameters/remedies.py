"""The parameters of walls, other remedies and their costs."""

from __future__ import annotations

from dataclasses import fields
from typing import Any

from ....engine.formats.tables.rate_table import COLUMNS
from ....engine.model.limits import RANGES, Range
from ....engine.studies.remedies.costs import STUDY_RATES, UNITS
from ....engine.studies.remedies.design_criteria import DesignCriteria
from ....engine.studies.remedies.kinds import WORKS
from ..parameter_kinds import Choice, Lines, Number, OutputFolder, OutputLayer, Rows, TableSource, Text
from ..run import Run

_FACTOR = Range(1, 10)
_SHAKEN = "In an earthquake, three quarters of it is required."


def _of_criteria(name: str, label: str, help: str, allowed: Range, advanced: bool = True) -> Number:
    return Number(
        name, label, help, advanced=advanced, allowed=allowed, default=getattr(DesignCriteria(), name.lower())
    )


def _for_later_checks(prefix: str, fill: str) -> tuple[Number, ...]:
    use = "It does not alter the design. Without it, the finished section can be shaken only as a rigid block."
    return (
        _of_criteria(
            f"{prefix}_VELOCITY", f"Shear-wave velocity of the {fill} (m/s)", use, RANGES["shear_wave_velocity"]
        ),
        _of_criteria(
            f"{prefix}_DAMPING", f"Damping of the {fill}", f"A ratio, such as 0.05. {use}", RANGES["damping"]
        ),
        _of_criteria(
            f"{prefix}_DIFFUSIVITY",
            f"Hydraulic diffusivity of the {fill} (m²/s)",
            "It does not alter the design. Without it, the finished section cannot be followed through rain.",
            Range(1e-6, 100, "m²/s"),
        ),
    )


# Each is named after its field of DesignCriteria.
MATERIALS = (
    _of_criteria(
        "FILL_UNIT_WEIGHT",
        "Unit weight of the fill (kN/m³)",
        "Of the compacted, free-draining granular fill.",
        Range(5, 30, "kN/m³"),
        False,
    ),
    _of_criteria(
        "FILL_FRICTION_ANGLE",
        "Friction angle of the fill (°)",
        "Of the compacted fill, which has no cohesion.",
        Range(20, 50, "degrees"),
        False,
    ),
    _of_criteria(
        "GRID_STRENGTH",
        "Design strength of the grid (kN/m)",
        "The long-term strength, after your allowances for creep, damage and joints. It is not reduced further.",
        Range(1, 2000, "kN/m"),
        False,
    ),
    _of_criteria(
        "GRID_INTERACTION",
        "Interaction coefficient of the grid, α",
        "The friction between grid and fill, as a share of the fill's own.",
        Range(0.1, 1),
        False,
    ),
    _of_criteria(
        "BASE_FRICTION",
        "Friction under the wall, μ",
        "The coefficient against sliding. Where the soil under a designed wall is weaker, that counts instead.",
        Range(0.1, 1),
        False,
    ),
    Number(
        "ALLOWABLE_BEARING",
        "Allowable bearing pressure (kPa)",
        "The limit on the pressure at the toe. If not set, it is worked out from the soil under each wall.",
        allowed=Range(1, 1e5, "kPa"),
    ),
    _of_criteria(
        "SLIDING_FACTOR", "Required factor against sliding", f"Of each tier on its base. {_SHAKEN}", _FACTOR
    ),
    _of_criteria("OVERTURNING_FACTOR", "Required factor against overturning", f"Of each tier. {_SHAKEN}", _FACTOR),
    _of_criteria(
        "PULLOUT_FACTOR", "Required factor against pullout", f"On each grid's anchorage. {_SHAKEN}", _FACTOR
    ),
    _of_criteria(
        "MAX_SPACING",
        "Widest spacing of grids (m)",
        "Grids are set closer where they must be, down to 0.2 m.",
        Range(0.2, 1, "m"),
    ),
)
FILL_FOR_CHECKS = _for_later_checks("FILL", "fill")
LIMITS = (
    _of_criteria("BEARING_FACTOR", "Required factor on bearing", f"On a worked-out capacity. {_SHAKEN}", _FACTOR),
    _of_criteria(
        "VERGE",
        "Verge (m)",
        "From the edge of the road to a wall's face, for a drain or barrier.",
        Range(0, 50, "m"),
    ),
    _of_criteria(
        "TIER_HEIGHT",
        "Height of a tier (m)",
        "A taller wall or slope is divided by benches, to within 0.1 m. The buried part of a wall does not count.",
        Range(2, 30, "m"),
    ),
    _of_criteria(
        "BENCH_WIDTH", "Narrowest bench (m)", "Benches are widened where the slope needs it.", Range(0.5, 20, "m")
    ),
    _of_criteria(
        "MAX_HEIGHT", "Highest wall (m)", "All its tiers together, over the ground in front.", Range(1, 60, "m")
    ),
    _of_criteria(
        "MAX_LENGTH", "Longest grid (m)", "No grid or nail is made longer than this.", Range(2.5, 100, "m")
    ),
    _of_criteria(
        "MAX_EMBEDMENT",
        "Deepest footing (m)",
        "How far a wall's base may go under the ground in front.",
        Range(0.3, 10, "m"),
    ),
    _of_criteria(
        "EXCAVATION_ANGLE",
        "Slope of the temporary cut (°)",
        "Behind a wall. The space is backfilled with the wall's fill.",
        Range(20, 89, "degrees"),
    ),
)
DRAINS = (
    _of_criteria(
        "MAX_LOWERING",
        "Greatest lowering of the water table (m)",
        "Drainage is taken not to work if it needs more than this.",
        Range(0.1, 50, "m"),
    ),
    _of_criteria(
        "DRAIN_SPACING",
        "Spacing of bored drains (m)",
        "Along the road. It only sets their cost.",
        Range(0.5, 50, "m"),
    ),
)
OTHER_WORKS = (
    _of_criteria(
        "ROCK_FILL_UNIT_WEIGHT",
        "Unit weight of the rock fill (kN/m³)",
        "Of the fill that replaces a slip.",
        Range(5, 30, "kN/m³"),
    ),
    _of_criteria(
        "ROCK_FILL_FRICTION_ANGLE",
        "Friction angle of the rock fill (°)",
        "It has no cohesion, and is laid no steeper than it stands at the target.",
        Range(20, 55, "degrees"),
    ),
    *_for_later_checks("ROCK_FILL", "rock fill"),
    _of_criteria(
        "NAIL_STRENGTH",
        "Design strength of a nail (kN)",
        "Of one bar, after your allowance for corrosion. It is not reduced further.",
        Range(1, 5000, "kN"),
    ),
    _of_criteria(
        "NAIL_PLATE",
        "Design strength of a nail's head (kN)",
        "What its plate and the mesh hold. It is not reduced further.",
        Range(1, 5000, "kN"),
    ),
    _of_criteria(
        "NAIL_DIAMETER",
        "Diameter of a nail's hole (m)",
        "The bond acts on the wall of this grouted hole.",
        Range(0.025, 0.5, "m"),
    ),
    Number(
        "NAIL_BOND",
        "Ultimate bond of a nail (kPa)",
        "From pull-out tests, and divided by the factor against pullout. If not set, it is the strength of the "
        "ground round each nail.",
        advanced=True,
        allowed=Range(1, 3000, "kPa"),
    ),
)
KINDS = Choice(
    "KINDS",
    "Kinds of works",
    "Those that may be used. Leave out regrading and berms where no land can be taken.",
    options=tuple(WORKS),
    default=",".join(WORKS),
    several=True,
)
STUDY_ROWS = tuple(
    cell
    for item, (rate, premium) in STUDY_RATES.items.items()
    for cell in (item, UNITS[item], f"{rate:g}", f"{premium:g}")
)
COMMON = (
    Lines("SECTIONS", "Analysed sections", "They are designed under the load cases and methods that rated them."),
    Number(
        "TARGET",
        "Required factor of safety",
        "For every load case with no earthquake. If not set, each keeps the target that it was analysed with.",
        allowed=RANGES["target"],
    ),
    Number(
        "SEISMIC_TARGET",
        "Required factor in an earthquake",
        "For load cases with a seismic coefficient. If not set, each keeps its own.",
        advanced=True,
        allowed=RANGES["target"],
    ),
    Number(
        "ROAD_WIDTH",
        "Width of road to keep (m)",
        "About the centreline. If not set, it is the width that the sections were analysed with.",
        allowed=Range(0.5, 200, "m"),
    ),
    Choice(
        "TREAT",
        "Slips to treat",
        "threats: those that undermine or bury the road. all: every slip under its target.",
        options=("threats", "all"),
        default="threats",
    ),
    Rows(
        "RATE_ROWS",
        "Rates",
        "Each item costs quantity × rate × premium. They start at those of Khandelwal and others' highway "
        "study, in INR; it prices only the first five, so the others are placeholders.",
        optional=True,
        headers=COLUMNS,
        default=STUDY_ROWS,
    ),
    TableSource(
        "RATES",
        "Rates, from a table",
        "Used in place of the rows above. Columns: item, rate, and any of unit, premium and currency. Items: "
        f"{', '.join(UNITS)}.",
        optional=True,
    ),
    Text("CURRENCY", "Currency of your rates", "Only a label, such as EUR. Nothing is converted.", optional=True),
    OutputLayer(
        "BILL",
        "Bill of quantities",
        "Each road's items and their total. A CSV or XLSX file opens in a spreadsheet.",
        optional=True,
    ),
    OutputFolder(
        "CHARTS", "Charts", "A PNG chart of each section under its target, before and after.", optional=True
    ),
)
SCHEDULE = OutputLayer(
    "SCHEDULE", "Grid schedule", "One row per grid: its level, length, spacing and tension.", optional=True
)
CHECKS = OutputLayer(
    "CHECKS", "Wall checks", "One row per check of each tier, with its required value and result.", optional=True
)


def read_criteria(run: Run) -> DesignCriteria:
    """Parameters that are blank, or that the algorithm lacks, keep their defaults."""
    names = (item.name for item in fields(DesignCriteria) if item.name.upper() in run.algorithm.PARAMETER_NAMES)
    given = {name: run.optional_number(name.upper()) for name in names}
    values: dict[str, Any] = {name: value for name, value in given.items() if value is not None}
    if "TREAT" in run.algorithm.PARAMETER_NAMES:
        values["treats_all"] = run.choices("TREAT") == ["all"]
    return DesignCriteria(**values)
