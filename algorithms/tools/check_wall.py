"""The checks of one geogrid wall whose size is given."""

from __future__ import annotations

from dataclasses import replace

from ...engine.model.limits import Range
from ...engine.studies.remedies.given_wall import backfill_of, given_wall
from ..framework.base import Algorithm, Work
from ..framework.outputs.publishing import LayerDesign, Outputs
from ..framework.parameter_kinds import Number, OutputLayer
from ..framework.parameters.remedies import MATERIALS, SCHEDULE, read_criteria
from ..framework.run import Run
from ..steps.design_brief import PRELIMINARY
from ..writing.remedy_layers import CHECK_FIELDS, GRID_FIELDS, check_rows, grid_rows

_WALL = (
    Number(
        "HEIGHT", "Height (m)", "From the base of the wall to its top.", allowed=Range(0.5, 30, "m"), default=6
    ),
    Number(
        "LENGTH",
        "Length of the grids (m)",
        "From the face to the back of the wall.",
        allowed=Range(0.5, 100, "m"),
        default=6,
    ),
    Number(
        "SURCHARGE",
        "Surcharge (kPa)",
        "A permanent load on the wall and behind it. It holds the wall down too, which traffic would not.",
        allowed=Range(0, 2000, "kPa"),
        default=80,
    ),
    Number(
        "BACKFILL_UNIT_WEIGHT",
        "Unit weight of the soil behind (kN/m³)",
        "Of the dry, level ground that the wall retains.",
        allowed=Range(5, 30, "kN/m³"),
        default=18.08,
    ),
    Number(
        "BACKFILL_FRICTION_ANGLE",
        "Friction angle of the soil behind (°)",
        "Of the ground that the wall retains. Its cohesion is left out.",
        allowed=Range(10, 50, "degrees"),
        default=21.15,
    ),
)
_NO_SOIL = "The limit on the pressure at the toe. If not set, the pressure is only reported in the log."


class CheckWall(Algorithm):
    NAME = "checkwall"
    TITLE = "Check one geogrid wall"
    GROUP = "Remedies"
    RANK = 22
    HELP = (
        "Checks one geogrid wall of given height and length on firm, level ground, and spaces its grids.",
        "The checks are those of Design geogrid walls, but no slip behind or under the wall is searched. "
        "The values start at Wall 1 of Khandelwal and others' highway study, which fails its sliding check.",
        PRELIMINARY,
    )
    PARAMETER_NAMES = (*(parameter.name for parameter in (*_WALL, *MATERIALS)), "OUTPUT", "SCHEDULE")
    OWN_PARAMETERS = (
        *_WALL,
        *(replace(item, help=_NO_SOIL) if item.name == "ALLOWABLE_BEARING" else item for item in MATERIALS),
        OutputLayer("OUTPUT", "Wall checks", "One row per check, with its required value and its result."),
        SCHEDULE,
    )

    def plan(self, run: Run, outputs: Outputs) -> Work:
        height, length, surcharge, *backfill = (run.number(parameter.name) for parameter in _WALL)
        criteria = read_criteria(run)
        checks = outputs.layer("OUTPUT", LayerDesign("Wall checks", CHECK_FIELDS, is_table=True))
        grids = outputs.layer("SCHEDULE", LayerDesign("Grid schedule", GRID_FIELDS, is_table=True))

        def work() -> None:
            wall, block = given_wall(height, length, surcharge, backfill_of(*backfill), criteria)
            for row in check_rows(wall):
                checks.add(None, row)
            for row in grid_rows(wall, criteria.grid_strength):
                grids.add(None, row)
            run.info(
                "Base pressure: {:.1f} kPa at the toe and {:.1f} kPa at the heel.".format(*block.base_pressures)
            )
            if criteria.allowable_bearing is None:
                run.warn(f"Bearing was not checked. Give the {run.specs['ALLOWABLE_BEARING'].title}.")
            for check in wall.checks:
                if not check.passes:
                    run.warn(f"The wall {check.failure}.")
            run.info(PRELIMINARY)

        return work
