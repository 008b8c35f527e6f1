"""Gives codes to the warnings of the first release, which stored only their text.

This is the one place that reads a finding's words. They are those of that release, and never change.
"""

from __future__ import annotations

from .codes import (
    drawing,
    ground,
    rating,
    remedies,
    search,
    seepage,
    single_shape,
    slips,
    strata,
    strength_reduction,
)
from .codes.stored import UNCODED
from .finding import Finding

_PHRASES = {
    "No result for ": rating.NO_RESULT,
    "Unstable in another case": rating.UNSTABLE_CASE,
    "The critical slip reaches the end": search.SECTION_END,
    "governs: shallower slips": search.MIN_DEPTH_GOVERNS,
    "A facing is needed": search.FACING_NEEDED,
    "trial surfaces had no admissible": search.MANY_UNSOLVED,
    "A slip along the weak layer": search.LOWER_SLIP,
    "to run along the thin layer": search.THIN_SEAM,
    "has no admissible solution on the lowest": search.OTHER_METHOD,
    "cannot solve a slip": search.LOWER_SLIP,
    "was continued level": slips.LINE_CONTINUED,
    "a vertical crack is assumed": slips.CRACK_ASSUMED,
    "The surface enters the ground": slips.SURFACE_REENTERS,
    "The slip has almost no strength": slips.NO_STRENGTH,
    "Pore pressure lifts": slips.UPLIFT,
    "m-alpha falls": slips.SMALL_M_ALPHA,
    "Part of the slip is in tension": slips.TENSION,
    "counted from the toe, is in tension": slips.WEDGE_TENSION,
    "There is no factor on": slips.NO_PARTIAL_FACTOR,
    "No permeability is given": seepage.NO_PERMEABILITY,
    "The free surface lies up to": seepage.SEEPAGE_UNDER_TABLE,
    "This is not the critical slip": single_shape.NOT_CRITICAL,
    "factors are upper bounds": single_shape.UPPER_BOUND,
    "The ground has several materials": single_shape.SPIRAL_IN_LAYERS,
    "The spiral touches bedrock": single_shape.SPIRAL_ON_BEDROCK,
    "There is no gravity factor": single_shape.NO_GRAVITY_FACTOR,
    "A spiral that starts on the face": single_shape.FACE_SPIRAL,
    "ravels first, and was left out": strength_reduction.RAVELLING_LEFT_OUT,
    "Spencer's method finds a lower factor": strength_reduction.SPENCER_LOWER,
    "at the last refinement of the mesh": strength_reduction.MESH_UNSETTLED,
    "The mechanism reaches the end": strength_reduction.MECHANISM_AT_END,
    "The mechanism is under the minimum": strength_reduction.MECHANISM_SHALLOW,
    "The mechanism lies beyond": strength_reduction.MECHANISM_FAR,
    "with its remedy built": remedies.REMEDY_BUILT,
    "on a sliding wedge": remedies.WALL_WEDGE,
    "Sized on circular slips": remedies.SIZED_ON_CIRCLES,
    "its back needs shoring": remedies.SHORING,
    "While the excavation is open": remedies.OPEN_EXCAVATION,
    "The grids run under the road": remedies.GRIDS_UNDER_ROAD,
    "takes the wall's drains as blocked": remedies.DRAINS_BLOCKED,
    "The works dig up existing": remedies.REINFORCEMENT_DUG_UP,
    "The works reach under the load": remedies.WORKS_UNDER_LOAD,
    "which has little or no cohesion": remedies.BARE_FACE,
    "The lowering is assumed": remedies.LOWERING_ASSUMED,
    "The lowered water lies under": remedies.NO_OUTFALL,
    "Crosses another section": ground.SECTIONS_CROSS,
    "where the ground data stops": ground.CUT_SHORT,
    "° off the fall line": ground.OFF_FALL_LINE,
    "° to the fall line": ground.TURNED,
    "Every height is exactly 0": ground.ALL_HEIGHTS_ZERO,
    "The water level is above the road": strata.ROAD_FLOODED,
    "has ground that its cut does not show": strata.STRATA_MISSED,
    "Does not cross the road": ground.OFF_ROAD,
    "Was moved off its stretch": ground.MOVED_OFF_STRETCH,
    "Under the ground: the raster": strata.RASTER_FAR_OFF,
    "its quantities and cost are for one metre": remedies.PER_METRE,
    "The cost leaves out": remedies.UNPRICED,
    "The DEM's cells are": ground.COARSE_DEM,
    "m apart in height": ground.COARSE_CONTOURS,
    "from any survey point": ground.FAR_FROM_SURVEY,
    "left out as a blunder": ground.BLUNDER_LEFT_OUT,
    "part of the section is in no zone": strata.OUTSIDE_ZONES,
    "Under the ground: the collar of": strata.COLLAR_OFF_GROUND,
    "The next stratum is taken to start there": strata.BOREHOLE_STOPS_SHORT,
    "The chart could not be drawn": drawing.CHART_NOT_DRAWN,
}


def finding_from_text(text: str) -> Finding:
    code = next((code for phrase, code in _PHRASES.items() if phrase in text), UNCODED)
    return Finding(code.name, code.level, text)
