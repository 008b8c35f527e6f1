"""Section lines and the ground."""

from ..finding import ACT, LINE, NOTE, PROFILE, Code

SECTIONS_CROSS = Code(
    "sections-cross",
    NOTE,
    "Crosses another section {distance:.0f} m to the {side}: on a tight bend a plane section is only a rough "
    "model.",
    meaning="The road bends so tightly that neighbouring sections cross.",
    step=LINE,
)
CUT_SHORT = Code(
    "cut-short",
    NOTE,
    "Cut short at {covered:g} m of {wanted:g} m on the {side}, where the ground data stops.",
    meaning="The ground data ends within the section. A slip that reaches that end is flagged section-end.",
    advice="Extend the ground data if the slope goes on.",
    step=PROFILE,
)
OFF_FALL_LINE = Code(
    "off-fall-line",
    ACT,
    "Lies {angle:.0f}° off the fall line: the ground is steeper than this section shows.",
    meaning="The section crosses the slope askew, and so understates its gradient.",
    advice="Turn the sections to the fall line, or draw one down it.",
    step=PROFILE,
)
TURNED = Code(
    "turned",
    NOTE,
    "Turned by {angle:.0f}° to the fall line.",
    meaning="The section was turned about the centreline, to run down the slope.",
    step=PROFILE,
)
ALL_HEIGHTS_ZERO = Code(
    "all-heights-zero",
    ACT,
    "Every height is exactly 0, which may stand for missing data.",
    meaning="The profile is flat at zero, as missing data often is.",
    advice="Set the DEM's no-data value.",
    step=PROFILE,
)
COARSE_DEM = Code(
    "coarse-dem",
    NOTE,
    "The DEM's cells are {size:g} m across: they flatten cuts and fills, so the factor may be too high.",
    meaning="The DEM is too coarse to show a road's cuts and fills, so factors may be too high.",
    advice="Use a finer DEM, or a survey.",
    step=PROFILE,
    whole_run=True,
)
COARSE_CONTOURS = Code(
    "coarse-contours",
    NOTE,
    "The contours are {interval:.3g} m apart in height: they miss cuts and fills, so the factor may be too high.",
    meaning="The contours are too far apart to show a road's cuts and fills, so factors may be too high.",
    advice="Use closer contours, or a survey.",
    step=PROFILE,
    whole_run=True,
)
FAR_FROM_SURVEY = Code(
    "far-from-survey",
    ACT,
    "Part of the profile is {distance:.0f} m from any survey point, so the ground may be steeper than it shows.",
    meaning="The section crosses a gap in the survey.",
    advice="Survey the gap, or check it on site.",
    step=PROFILE,
)
BLUNDER_LEFT_OUT = Code(
    "blunder-left-out",
    ACT,
    "A survey point beside this section was left out as a blunder; the log says which.",
    meaning="A point far above or below its neighbours was not used.",
    advice="Check its height.",
    step=PROFILE,
)
OFF_ROAD = Code(
    "off-road",
    ACT,
    "Does not cross the road, so its middle is taken as the centreline, and its start as the left.",
    meaning="A drawn section misses the road, and rates no part of it.",
    advice="Draw it across the road.",
    step=LINE,
)
MOVED_OFF_STRETCH = Code(
    "moved-off-stretch",
    ACT,
    "Was moved off its stretch of road, and no longer rates it.",
    meaning="A section line was edited, and now misses the road that it stood for.",
    advice="Move it back, or draw another there.",
    step=LINE,
)
FALL_LINE_TRIED = Code(
    "fall-line-tried",
    NOTE,
    "A section down the fall line was tried too, and its worst slip is no lower.",
    meaning="The ground falls askew to the road. Each direction was solved, and the square one governs.",
)
