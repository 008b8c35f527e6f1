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
DATUM_OVER_GROUND = Code(
    "datum-over-ground",
    ACT,
    "The strength of {soil} grows from a level {height:.0f} m over all the ground here.",
    meaning="Strength grows with depth under `gradient_datum`, so a level that is too high raises the factor.",
    advice="The section is not rated adequate. Check the level's unit and datum. If it is right, give a lower "
    "level, and add the growth down to that level to the strength.",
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
OUTSIDE_ZONES = Code(
    "outside-zones",
    ACT,
    "Part of the section is in no zone, and has only the rows with no zone.",
    meaning="The zones do not cover the whole section.",
    advice="Extend the zones if that is not meant.",
    step=STRATA,
)
COLLAR_OFF_GROUND = Code(
    "collar-off-ground",
    ACT,
    "The collar of {borehole} is {height:+.1f} m from the ground beside it.",
    meaning="A borehole's ground level does not match the ground data.",
    advice="Check its level, and whether there has been cutting or filling since.",
    step=STRATA,
)
BOREHOLE_STOPS_SHORT = Code(
    "borehole-stops-short",
    ACT,
    "{borehole} stops in {stratum} at {depth:g} m. The next stratum is taken to start there, and may lie deeper.",
    meaning="The nearest borehole did not prove the base of a stratum.",
    advice="Prove its base if the slip reaches that depth.",
    step=STRATA,
)
RASTER_FAR_OFF = Code(
    "raster-far-off",
    ACT,
    "The raster {raster} is over {distance:g} m from the ground.",
    meaning="A raster of levels lies far above or below the ground.",
    advice="Check its unit and datum.",
    step=STRATA,
)
