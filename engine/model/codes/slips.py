"""The slip and its forces."""

from ..finding import ACT, NOTE, Code

LINE_CONTINUED = Code(
    "line-continued",
    NOTE,
    "{line} stops short of the section's end and was continued level.",
    meaning="A layer's top or the water table is shorter than the ground.",
    advice="Draw the line to both ends if it is not level there.",
)
POND_ON_DRAINED = Code(
    "pond-on-drained",
    NOTE,
    "A pond lies on ground that has no pore pressure. It counts there only where it drives the slip.",
    meaning="Water would soak into that ground, so its push is not relied on to hold the slope up.",
    advice="If the face is sealed, draw the seal as a thin region that follows the section's water table.",
)
CRACK_ASSUMED = Code(
    "crack-assumed",
    NOTE,
    "The surface ends {depth:.2f} m under the ground; a vertical crack is assumed there.",
    meaning="A given surface does not reach the ground at its head.",
)
SURFACE_REENTERS = Code(
    "surface-reenters",
    NOTE,
    "The surface enters the ground {count} times; the weakest part is given.",
    meaning="A given surface cuts more than one mass of ground.",
)
NO_STRENGTH = Code(
    "no-strength",
    ACT,
    "The slip has almost no strength: its factor is {fs} or less.",
    meaning="The ground on the slip holds next to nothing.",
    advice="Check the strengths, the water and their units.",
)
UPLIFT = Code(
    "uplift",
    ACT,
    "Pore pressure lifts the ground on part of the slip, which has no friction there.",
    meaning="The water pressure on part of the slip exceeds the weight over it.",
    advice="Check the water levels, ru and the unit weights.",
)
WATER_IN_FACE = Code(
    "water-in-face",
    ACT,
    "Pore pressure pushes the slip off a steep face harder than its weight holds it on.",
    meaning="The water table stands so close behind a steep face that only tensile strength could hold the slip.",
    advice="Look at the face: if it is dry, lower the water table behind it; if it weeps, it needs drains.",
)
SMALL_M_ALPHA = Code(
    "small-m-alpha",
    ACT,
    "m-alpha falls to {m_alpha:.2f} at the toe, so this factor may be too high.",
    meaning="The slip leaves the ground so steeply that the normal force at its toe is not to be trusted.",
    advice="Compare with Janbu's method, or with strength reduction.",
)
TENSION = Code(
    "tension",
    NOTE,
    "Part of the slip is in tension, which soil may not bear: try a tension crack, or a deeper one.",
    meaning="Slices pull on each other or on their base, as is usual near the head in cohesive ground.",
    advice="Add a tension crack to see how much it matters.",
)
WEDGE_TENSION = Code(
    "wedge-tension",
    NOTE,
    "{face} of wedge {wedges}, counted from the toe, is in tension.",
    meaning="A wedge pulls on its base or on its neighbour.",
    advice="Add a tension crack, or try other sides.",
)
NO_PARTIAL_FACTOR = Code(
    "no-partial-factor",
    NOTE,
    "There is no factor on {quantity}: the slope {outcome} with it changed {limit:g} times over.",
    meaning="No change in cohesion, friction or height alone brings the factor to 1.",
)
