"""Probability of failure."""

from ..finding import ACT, NOTE, Code

NO_SAMPLE_FAILS = Code(
    "no-sample-fails",
    NOTE,
    "None of the {samples:,} samples fails, so the probability is an upper bound, at 95% confidence.",
    meaning="The true probability is lower than the one given. More samples give a lower bound.",
)
SURFACE_FIXED = Code(
    "surface-fixed",
    ACT,
    "Every sample was solved on the slip that is critical at the mean values.",
    meaning="Other mechanisms are left out, as they are from most published probabilities.",
    advice="The probability may be too low; let the slip move before you rely on it.",
)
STRENGTH_CERTAIN = Code(
    "strength-certain",
    NOTE,
    "The slip cuts {materials}, whose strength has no scatter and is taken as certain.",
    meaning="The probability covers only the scatter that was given.",
)
SCATTER_CUT_OFF = Code(
    "scatter-cut-off",
    NOTE,
    "In {share:.0%} of the samples the {input} is impossible, and was put at its limit; a lognormal may suit it.",
    meaning="The scatter is so wide that it reaches values such as a negative cohesion.",
)
NO_TABLE_TO_VARY = Code(
    "no-table-to-vary",
    NOTE,
    "The water table has scatter, but the load case that governs has no water table to move.",
    meaning="The section is dry, or is saturated to the ground, so the water's scatter has no effect.",
)
