"""Strata and groundwater."""

from ..finding import ACT, STRATA, Code

ROAD_FLOODED = Code(
    "road-flooded",
    ACT,
    "The water level is above the road by {depth:.1f} m.",
    meaning="Standing water holds a slope up, so a level that is too high raises the factor.",
    advice="Check its unit and datum.",
    step=STRATA,
)
STRATA_MISSED = Code(
    "strata-missed",
    ACT,
    "The stretch of road that this section rates has ground that its cut does not show: {ground}.",
    meaning="The strata change within the stretch, where no section is cut.",
    advice="The rating may not hold there; use a closer SPACING, or draw a section.",
    step=STRATA,
)
