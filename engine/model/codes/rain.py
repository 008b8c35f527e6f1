"""Rain."""

from ..finding import ACT, NOTE, Code

RAIN_GAPS = Code(
    "rain-gaps",
    ACT,
    "The rain record lacks {hours:g} h, first at {first}. The gaps were taken as {filling}.",
    meaning="Nobody knows what fell while the gauge was silent.",
    advice="Fill them from a gauge nearby.",
    whole_run=True,
)
WATER_ASSUMED = Code(
    "rain-water-assumed",
    ACT,
    "There is no water table, so the rain starts from ground that is as moist as it can be with no pore pressure.",
    meaning="The rain that a slope can take depends on how wet it already is.",
    advice="Give the groundwater at the start of the wet season.",
)
NEVER_DRAINS = Code(
    "rain-never-drains",
    ACT,
    "No water drains along the slope, so over {days:.0f} days it gathers, and the factor may be too low.",
    meaning="Rain soaks straight down, and stays on a tight layer for good.",
    advice="Run each storm alone, from the groundwater before it.",
)
AFTER_THE_RAIN = Code(
    "fails-after-rain",
    NOTE,
    "The slope fails {hours:.3g} h after the rain ends, as the water soaks down.",
    meaning="The end of the rain is not the end of the danger.",
)
ON_ANOTHER_LINE = Code(
    "rain-on-another-line",
    NOTE,
    "Another line through this point of the road is weaker in rain, and gives some of these figures.",
    meaning="The square line and those down the fall line all get the rain, and each figure is the worst of them.",
)
