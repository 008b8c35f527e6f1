"""Methods with one shape of slip."""

from ..finding import ACT, NOTE, Code

NOT_CRITICAL = Code(
    "not-critical",
    ACT,
    "This is not the critical slip: Bishop's method finds one at {fs:.3f}.",
    meaning="The method tries only one shape of slip, and a circle is lower.",
    advice="Rate the section by a method of slices.",
)
UPPER_BOUND = Code(
    "upper-bound",
    NOTE,
    "A log-spiral's factors are upper bounds: the slope is no safer, and may be less safe.",
    meaning="Limit analysis bounds the factor from above.",
)
SPIRAL_IN_LAYERS = Code(
    "spiral-in-layers",
    ACT,
    "The ground has several materials. The spiral bends with each one's friction, but cannot follow a weak layer.",
    meaning="A log-spiral may miss a slip along a weak layer.",
    advice="Check with a method of slices and the search 'auto'.",
)
SPIRAL_ON_BEDROCK = Code(
    "spiral-on-bedrock",
    ACT,
    "The spiral touches bedrock, which it cannot follow: a slip along the rock may be lower.",
    meaning="A log-spiral may miss a slip along the bedrock.",
    advice="Check with a method of slices and the search 'auto'.",
)
NO_GRAVITY_FACTOR = Code(
    "no-gravity-factor",
    NOTE,
    "There is no gravity factor: {reason}.",
    meaning="No multiple of the ground's weight just brings the slope down.",
)
FACE_SPIRAL = Code(
    "face-spiral",
    NOTE,
    "A spiral that starts on the face, under the crest, has a lower gravity factor: {factor:.3f}.",
    meaning="The gravity factor is of spirals from behind the crest, and one from the face is lower.",
    advice="See the field gravity_factor_face.",
)
