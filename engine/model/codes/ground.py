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
