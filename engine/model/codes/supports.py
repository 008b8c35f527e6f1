"""Supports and line loads."""

from ..finding import ACT, NOTE, STRATA, Code

SUPPORTS_LEFT_OUT = Code(
    "supports-left-out",
    ACT,
    "The {supports} are left out of this section, since {reason}.",
    meaning="The supports table has a row for this place, and the section is rated without it.",
    advice="The rating may be too low; check that row's side and position, or draw a section within its range.",
    step=STRATA,
)
ROWS_LEFT_OUT = Code(
    "rows-left-out",
    NOTE,
    "The face here has room for {kept} of the {rows} rows of the {supports}.",
    meaning="The face is lower than the supports table's rows reach, as where a cutting tapers.",
    step=STRATA,
)
LINE_LOAD_GOVERNS = Code(
    "line-load-governs",
    ACT,
    "The line load of {force:.4g} kN/m punches into the ground, as it has no width.",
    meaning="The slip is a small bearing failure that starts at a line load, which is heavier than half of it.",
    advice="The factor may be too low; give the load as a surcharge over the width of its footing.",
)
