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
LOWER_SLIP = Code(
    "lower-slip",
    ACT,
    "A slip that is not a circle is lower, at {fs:.2f}.",
    meaning="Only circles were asked for, and a slip along a layer is clearly lower than any of them.",
    advice="Use the search 'auto'.",
    hides_slip=True,
)
SHALLOW_SLIP = Code(
    "shallow-slip",
    NOTE,
    "A slip shallower than the minimum depth, not counted, has a factor of {fs:.2f}.",
    meaning="The surface may ravel or slough, though such slips are too thin to count. See the field shallow_fs.",
    advice="Lower the minimum depth if slips at the surface matter.",
)
THIN_SEAM = Code(
    "thin-seam",
    ACT,
    "A slip that leaves its circle to run along the thin layer {layer} is lower, at {fs:.3f}.",
    meaning="A thin seam on the bedrock offers a lower slip than the circle given.",
    advice="Use the search 'auto'.",
)
OTHER_METHOD = Code(
    "other-method",
    NOTE,
    "The method {method} cannot solve the lowest slip, so this factor is by the method {other}.",
    meaning="The method asked for cannot solve the lowest slip, so another one's factor stands in.",
)
