"""Every kind of remedy, side by side, for each section that is under its target."""

from __future__ import annotations

from ...engine.studies.remedies.comparison import Comparison, status_of
from ...engine.studies.remedies.costs import Rates
from ...engine.studies.remedies.kinds import BERM, DRAINAGE, KINDS, NAILS, REGRADING, REPLACEMENT, WALL
from ...ui.styles import style_remedies
from ..framework.base import Algorithm, Work
from ..framework.layer_kinds import TO_REMEDY
from ..framework.outputs.publishing import LayerDesign, Outputs
from ..framework.parameter_kinds import OutputLines
from ..framework.parameters.remedies import COMMON, DRAINS, FILL_FOR_CHECKS, LIMITS, MATERIALS, OTHER_WORKS
from ..framework.run import Run
from ..steps.design_brief import PRELIMINARY
from ..steps.remedying import Remedying
from ..writing.remedy_layers import Values, section_fields

_FIGURES = {
    WALL: ("height", "land"),
    REGRADING: ("angle", "bench", "earthwork", "land"),
    DRAINAGE: ("lowering",),
    BERM: ("height", "width", "land"),
    REPLACEMENT: ("depth",),
    NAILS: ("rows", "length"),
}
_FIELDS = section_fields(
    {
        "cheapest": str,
        **{f"{kind}_{name}": float for kind in KINDS for name in ("fs", "cost")},
        **{f"{kind}_{name}": float for kind, names in _FIGURES.items() for name in names},
        **{f"{kind}_status": str for kind in KINDS},
    }
)


class CompareRemedies(Algorithm):
    NAME = "compareremedies"
    TITLE = "Compare remedies"
    GROUP = "Remedies"
    RANK = 21
    HELP = (
        "Sets a wall, a flatter slope, drainage, a toe berm, replacement with rock fill and soil nails side "
        "by side for each analysed section that is under its target, and marks the cheapest that works.",
        "The wall is that of Design geogrid walls. The slope is the steepest that reaches the target: "
        "a cut is taken back, and a fill is built outward.",
        "Drainage is the least lowering of the water table that reaches the target; whether drains can do that "
        "is not analysed.",
        "The fields fs_after, cost, remedy and model are those of the cheapest.",
        PRELIMINARY,
    )
    TAKES = TO_REMEDY
    PARAMETER_NAMES = (
        *("SECTIONS", "TARGET", "SEISMIC_TARGET", "ROAD_WIDTH", "TREAT"),
        *(parameter.name for parameter in (*MATERIALS, *FILL_FOR_CHECKS, *LIMITS, *DRAINS, *OTHER_WORKS)),
        *("RATE_ROWS", "RATES", "CURRENCY", "WORKERS", "SCHEDULER", "OUTPUT", "BILL", "CHARTS"),
    )
    OWN_PARAMETERS = (
        *(*COMMON, *MATERIALS, *FILL_FOR_CHECKS, *LIMITS, *DRAINS, *OTHER_WORKS),
        OutputLines("OUTPUT", "Remedies", "One line per section, with the factor and the cost of each remedy."),
    )

    def plan(self, run: Run, outputs: Outputs) -> Work:
        remedying = Remedying(run, outputs, KINDS, LayerDesign("Remedies", _FIELDS, style=style_remedies))
        return lambda: remedying.write(
            lambda _, study, length: _side_by_side(study, remedying.brief.rates, length)
        )


def _side_by_side(study: Comparison, rates: Rates, length: float) -> Values:
    chosen = study.chosen(rates)
    values: Values = {"cheapest": chosen and chosen.kind}
    for kind, remedy in study.remedies.items():
        values[f"{kind}_status"] = status_of(remedy)
        if remedy.after:
            quantities = remedy.quantities_along(length)
            earthwork = quantities.get("excavation", 0.0) + quantities.get("fill", 0.0)
            figures = {**remedy.figures, "earthwork": earthwork, "land": quantities.get("land", 0.0)}
            values |= {f"{kind}_{name}": round(float(figures[name]), 2) for name in _FIGURES[kind]}
            values |= {f"{kind}_fs": remedy.after.fs, f"{kind}_cost": rates.cost(quantities)}
    return values
