"""Strength reduction."""

from ..finding import ACT, NOTE, Code

RAVELLING_LEFT_OUT = Code(
    "ravelling-left-out",
    NOTE,
    "Ground above the minimum depth ({min_depth:g} m) ravels first, and was left out. {outcome}.",
    meaning="The surface fails before the deeper mechanism whose factor is given.",
    advice="Lower the minimum depth if slips at the surface matter.",
)
LINE_LOADS_SPREAD = Code(
    "line-loads-spread",
    NOTE,
    "Each line load is spread over a width of {width:g} m.",
    meaning="In finite elements, a load with no width would crush any ground.",
    advice="If you know the width of its footing, give the load as a surcharge.",
)
SPENCER_LOWER = Code(
    "spencer-lower",
    ACT,
    "Spencer's method finds a lower factor, {fs:.3f}.",
    meaning="The finite elements are over 5% above limit equilibrium.",
    advice="Use the lower of the two.",
)
MESH_UNSETTLED = Code(
    "mesh-unsettled",
    ACT,
    "The factor fell by {fall:.0%} at the last refinement of the mesh, and may be too high.",
    meaning="The factor had not settled on the finest mesh.",
    advice="Compare it with Spencer's, and use the lower.",
)
MECHANISM_AT_END = Code(
    "mechanism-at-end",
    ACT,
    "The mechanism reaches the end of the section, which may be too short.",
    meaning="The section's end holds the mechanism back.",
    advice="Widen the section.",
)
MECHANISM_SHALLOW = Code(
    "mechanism-shallow",
    ACT,
    "The mechanism is under the minimum depth ({min_depth:g} m), which could not be imposed: this factor is "
    "that of ravelling at the surface.",
    meaning="The finite elements found only a failure of the surface.",
    advice="Use a method of slices for deeper slips.",
)
MECHANISM_FAR = Code(
    "mechanism-far",
    ACT,
    "The mechanism lies beyond the greatest distance from the road, which cannot be imposed.",
    meaning="The weakest ground is further from the road than you asked to look.",
    advice="Narrow the section, or use a method of slices.",
)
