"""The ground's response to an earthquake."""

from ..finding import ACT, NOTE, Code

SOIL_AS_BASE = Code(
    "soil-as-base",
    NOTE,
    "There is no bedrock, so the record is taken as that of level {material} at the level {level:.1f} m.",
    meaning="The last layer is the base, and goes on down with its stiffness at small strain.",
    advice="If the record is of rock, add the bedrock, since the soil over it amplifies the shaking.",
)
POISSON_ASSUMED = Code(
    "poisson-assumed",
    NOTE,
    "Poisson's ratio is taken as {poisson:g} for {materials}.",
    meaning="A material has no Poisson's ratio, on which the response depends only a little.",
    advice="Give each material its poisson.",
)
FREQUENCIES_LEFT_OUT = Code(
    "frequencies-left-out",
    ACT,
    "The mesh carries waves up to {frequency:.0f} Hz, which leaves out {share:.0%} of the record's energy.",
    meaning="The record has much energy in waves too short for the mesh.",
    advice="Check thin slips as rigid blocks too.",
)
SOFTENING_UNSETTLED = Code(
    "softening-unsettled",
    ACT,
    "The soil's stiffness was still changing when the equivalent-linear rounds ended.",
    meaning="The equivalent-linear solution did not settle.",
    advice="Compare it with a linear response, and use the worse.",
)
LARGE_STRAIN = Code(
    "large-strain",
    ACT,
    "The shear strain reaches {strain:.1%}, where equivalent-linear soil damps the shaking too much.",
    meaning="The soil strains by over 1%, which is beyond the equivalent-linear method.",
    advice="Compare it with a linear response, and use the worse.",
)
SOIL_UNDER_SLIP = Code(
    "soil-under-slip",
    NOTE,
    "The record is taken as the motion of the {material} under the slip.",
    meaning="A one-dimensional response leaves out what the soil under the slip does to the shaking.",
    advice="If the record is of rock, use the finite-element response.",
)
ESTIMATE_OUT_OF_RANGE = Code(
    "estimate-out-of-range",
    ACT,
    "{estimate} is used beyond its range: {reason}.",
    meaning="An empirical estimate of displacement is used beyond the data that it was fitted to.",
    advice="Use an accelerogram.",
)
ESTIMATE_RIGID = Code(
    "estimate-rigid",
    NOTE,
    "With no spectral acceleration, Bray and Macedo's estimate takes the sliding mass as rigid.",
    meaning="The estimate leaves out the sliding mass's own response, which can raise it severalfold.",
    advice="Give the spectral acceleration, and each soil's shear_wave_velocity.",
)
