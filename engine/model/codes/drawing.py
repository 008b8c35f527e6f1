"""Charts and the panel."""

from ..finding import ACT, NOTE, Code

CHART_NOT_DRAWN = Code(
    "chart-not-drawn",
    NOTE,
    "The chart could not be drawn: {reason}.",
    meaning="The section has its result, but no chart.",
    advice="Please report it.",
)
LAYERS_COPIED = Code(
    "layers-copied",
    NOTE,
    "Layers and water are as deep as at the centreline of {section}.",
    meaning="A section drawn in the panel took its ground from the one shown before.",
)
NO_WATER_SET = Code(
    "no-water-set",
    ACT,
    "There is no water table.",
    meaning="A section drawn in the panel starts dry.",
    advice="Set one on the Soils tab, unless the ground is dry.",
)
