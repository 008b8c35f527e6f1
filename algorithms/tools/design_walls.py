"""A geogrid wall, checked and costed, for each section that is under its target."""

from __future__ import annotations

from ...engine.studies.remedies.comparison import Comparison
from ...engine.studies.remedies.kinds import WALL
from ...engine.studies.remedies.wall_design import walls_of
from ...ui.styles import style_walls
from ..framework.base import Algorithm, Work
from ..framework.layer_kinds import TO_REMEDY
from ..framework.outputs.publishing import LayerDesign, Outputs
from ..framework.parameter_kinds import OutputLines
from ..framework.parameters.remedies import CHECKS, COMMON, FILL_FOR_CHECKS, LIMITS, MATERIALS, SCHEDULE
from ..framework.run import Run
from ..reading.records import IDENTITY, Record
from ..steps.design_brief import PRELIMINARY
from ..steps.remedying import Remedying
from ..writing.remedy_layers import CHECK_FIELDS, GRID_FIELDS, Values, check_rows, grid_rows, section_fields

_FIELDS = section_fields({"height": float, "tiers": int, "grid_length": float, "embedment": float})
_WALL = {**IDENTITY, "wall": str}


class DesignWalls(Algorithm):
    NAME = "designwalls"
    TITLE = "Design geogrid walls"
    GROUP = "Remedies"
    RANK = 20
    HELP = (
        "Designs, checks and costs a geogrid-reinforced wall for each analysed section that is under its target.",
        "Each wall keeps the road's width, on a cut or a fill, and is the cheapest height that works. It is "
        "checked for sliding, overturning, base pressure, grid tension, pullout and anchorage. The section is "
        "then searched again with the wall in it, in every load case, and the wall grows until the slope reaches "
        "its target. Where no wall within the limits does, the status field says why.",
        "Each section is designed alone; for works that run from one to the next, use Design a scheme of works. "
        "The output holds the remedied sections, so you can analyse it again by another method.",
        PRELIMINARY,
    )
    TAKES = TO_REMEDY
    PARAMETER_NAMES = (
        *("SECTIONS", "TARGET", "SEISMIC_TARGET", "ROAD_WIDTH", "TREAT"),
        *(parameter.name for parameter in (*MATERIALS, *FILL_FOR_CHECKS, *LIMITS)),
        *("RATE_ROWS", "RATES", "CURRENCY", "WORKERS", "SCHEDULER"),
        *("OUTPUT", "BILL", "SCHEDULE", "CHECKS", "CHARTS"),
    )
    OWN_PARAMETERS = (
        *(*COMMON, *MATERIALS, *FILL_FOR_CHECKS, *LIMITS, SCHEDULE, CHECKS),
        OutputLines("OUTPUT", "Walls", "One line per section, with its factors, quantities, cost and new model."),
    )

    def plan(self, run: Run, outputs: Outputs) -> Work:
        remedying = Remedying(run, outputs, [WALL], LayerDesign("Walls", _FIELDS, style=style_walls))
        crs = remedying.brief.sections.map.crs
        grid_fields = {**_WALL, "ch_from": float, "ch_to": float, **GRID_FIELDS, "geogrid_m2": float}
        grids = outputs.layer("SCHEDULE", LayerDesign("Grid schedule", grid_fields, is_table=True), crs)
        checks = outputs.layer("CHECKS", LayerDesign("Wall checks", _WALL | CHECK_FIELDS, is_table=True), crs)

        def add_walls(record: Record, study: Comparison, length: float) -> Values:
            remedy = study.remedies.get(WALL)
            for wall in walls_of(remedy.works if remedy else ()):
                place = {**record.values(), "wall": wall.site.name}
                for row in grid_rows(wall, remedying.brief.criteria.grid_strength):
                    grids.add(None, {**place, **row, "geogrid_m2": round(row["length"] * length, 2)})
                for row in check_rows(wall):
                    checks.add(None, place | row)
            return {name: round(value, 2) for name, value in remedy.figures.items()} if remedy else {}

        return lambda: remedying.write(add_walls)
