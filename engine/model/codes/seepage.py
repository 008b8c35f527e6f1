"""Seepage."""

from ..finding import ACT, NOTE, Code

NO_PERMEABILITY = Code(
    "no-permeability",
    NOTE,
    "No permeability is given, so the seepage takes all the soils as equally permeable.",
    meaning="The soils are taken as equally permeable, so no water perches on any.",
    advice="Give each soil its permeability.",
    whole_run=True,
)
SEEPAGE_UNDER_TABLE = Code(
    "seepage-under-table",
    ACT,
    "The free surface lies up to {depth:.1f} m under the given water table, since no rain feeds it.",
    meaning="The solved seepage is drier than the water table that was given.",
    advice="If that table was measured, analyse it without seepage too.",
)
