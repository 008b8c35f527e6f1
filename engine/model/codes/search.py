"""The search for the critical slip."""

from ..finding import ACT, NOTE, Code

SECTION_END = Code(
    "section-end",
    ACT,
    "The critical slip reaches the end of the section, which may be too short.",
    meaning="The slip stops where the section does, so a longer one may be lower.",
    advice="Widen the section.",
)
MIN_DEPTH_GOVERNS = Code(
    "min-depth-governs",
    NOTE,
    "The minimum depth ({min_depth:g} m) governs: shallower slips have lower factors.",
    meaning="The critical slip is as shallow as is allowed.",
    advice="Lower the minimum depth if slips at the surface matter.",
)
FACING_NEEDED = Code(
    "facing-needed",
    ACT,
    "A facing is needed: slips between the reinforcement, not counted, fall to about {fs:.2f}.",
    meaning="Slips that pass between the layers of reinforcement are lower than the factor given.",
    advice="Check that the face is wrapped or clad.",
    hides_slip=True,
)
MANY_UNSOLVED = Code(
    "many-unsolved",
    NOTE,
    "{unsolved:,} of {trials:,} trial surfaces had no admissible solution.",
    meaning="The method could not solve over a quarter of the trial surfaces.",
    advice="Compare with another method.",
)
WEAK_LAYER = Code(
    "weak-layer",
    ACT,
    "A slip along the weak layer {layer} is lower, at {fs:.2f} or less.",
    meaning="A buried weak layer offers a lower slip than any circle.",
    advice="Circles cannot follow it: use the non-circular search.",
    hides_slip=True,
)
THIN_SEAM = Code(
    "thin-seam",
    ACT,
    "A slip that leaves its circle to run along the thin layer {layer} is lower, at {fs:.3f}.",
    meaning="A thin seam on the bedrock offers a lower slip than the circle given.",
    advice="Use the non-circular search.",
)
OTHER_METHOD = Code(
    "other-method",
    NOTE,
    "{method} has no admissible solution on the lowest {shape}, so this is {other}'s factor.{own}",
    meaning="The method asked for cannot solve the lowest slip, so another one's factor stands in.",
)
UNSOLVED_SLIP = Code(
    "unsolved-slip",
    ACT,
    "{method} cannot solve a slip on which Janbu's corrected factor is {fs:.3f}.",
    meaning="A slip that may be lower has no solution by the method asked for.",
    advice="Add a tension crack, or compare with Janbu's method.",
    hides_slip=True,
)
