"""Load cases and earthquakes."""

from ..finding import ACT, NOTE, Code

UNSTABLE_CASE = Code(
    "unstable-case",
    ACT,
    "Unstable in another case ({case}): the factor is {fs:.2f}.",
    meaning="In a result of format 1: a load case that did not govern has a factor under 1.",
    advice="Treat the section as unstable in that case.",
)
NO_RESULT = Code(
    "no-result",
    ACT,
    "No result for {case}: {status}.",
    meaning="One load case, method or side has no factor, and may be lower than the rest.",
    advice="Mend that, or use another method.",
)
SIDE_UNKNOWN = Code(
    "side-unknown",
    ACT,
    "The {side} side is not rated: {reason}.",
    meaning="One side is under target, and the section ends too soon to tell about the other.",
    advice="Extend the ground data, or the section.",
)
FAILS_UNSHAKEN = Code(
    "fails-unshaken",
    NOTE,
    "The slope fails with no shaking, so it has no yield coefficient or settlement.",
    meaning="The static factor is 1 or less.",
)
NO_YIELD_COEFFICIENT = Code(
    "no-yield-coefficient",
    NOTE,
    "There is no yield coefficient: {reason}.",
    meaning="No seismic coefficient brings the factor to 1.",
)
