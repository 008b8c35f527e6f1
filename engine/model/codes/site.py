"""The road on its ground, and faults in a DEM."""

from ..finding import ACT, LINE, NOTE, PROFILE, Code

ON_STRUCTURE = Code(
    "on-structure",
    NOTE,
    "The road is {place} here, so the ground is not rated.",
    meaning="The section is on a bridge, in a tunnel, or on another piece that STRUCTURES picks.",
    step=LINE,
)
OFF_BENCH = Code(
    "off-bench",
    ACT,
    "The centreline lies on a slope, {distance:.0f} m from a level strip on the {side} that looks like the road, "
    "so the traffic and the road are in the wrong place.",
    meaning="The centreline misses the bench that the ground shows.",
    advice="Move the centreline onto the bench (ONTO_BENCH), or redraw it.",
    step=PROFILE,
)
MOVED_ONTO_BENCH = Code(
    "moved-onto-bench",
    NOTE,
    "The centreline was moved {distance:.1f} m to the {side}, onto the level strip there.",
    meaning="The centreline lay on a slope, and was moved to the middle of the bench beside it.",
    step=LINE,
)
SEAM_BRIDGED = Code(
    "seam-bridged",
    NOTE,
    "A narrow gap in the ground data, {distance:.0f} m to the {side}, was bridged.",
    meaning="A gap of up to two cells or 2 m, as between tiles, was closed by a straight line.",
    step=PROFILE,
)
BLURRED_EDGE = Code(
    "blurred-edge",
    ACT,
    "Suspect ground was left out: a step of {height:.0f} m where the data ends, {distance:.0f} m to the {side}.",
    meaning="The DEM plunges where its data stops, as it does when it is reprojected with no no-data value.",
    advice="If it is a real cliff, extend the ground data past it.",
    step=PROFILE,
)
SUSPECT_GROUND = Code(
    "suspect-ground",
    ACT,
    "Suspect ground was levelled: a lone {kind} of {height:.0f} m, {distance:.0f} m to the {side}.",
    meaning="The DEM has a narrow spike or pit with sheer sides, as a tree, a building or a bad cell gives.",
    advice="Check that the DEM is of bare earth. If the feature is real, assess it on site.",
    step=PROFILE,
)
DESIGN_STOPS = Code(
    "design-stops",
    ACT,
    "The design stops {height:.1f} m off the natural ground, {distance:.0f} m to the {side}, and leaves a step.",
    meaning="The finished surface ends before it meets the ground.",
    advice="Extend its slopes to the ground, or check its unit and datum.",
    step=PROFILE,
)
NOT_DESIGNED = Code(
    "not-designed",
    NOTE,
    "The design does not cover the centreline here, so the ground is as it stands.",
    meaning="The finished surface has no data at this part of the road.",
    step=PROFILE,
)
