"""m′, n′ and xe/H of simple slopes, as a table and a design chart."""

from __future__ import annotations

import re

from ...engine.model.errors import InputError
from ...engine.model.limits import RANGES
from ...engine.studies.coefficient_table import COLUMNS, simple_slopes, table_row
from ...engine.studies.coefficients import DEEP, LIMITS, Coefficients, SimpleSlope, coefficients
from ..framework.base import Algorithm, Work
from ..framework.outputs.publishing import LayerDesign, Outputs
from ..framework.parameter_kinds import CHART_FILES, Number, OutputFile, OutputLayer, Text
from ..framework.progress import Progress
from ..framework.run import Run, require

_LISTS = {
    "COHESION_NUMBER": "0.025 0.05 0.1 0.3",
    "FRICTION_ANGLE": "10 15 20 25 30 35 40",
    "SLOPE_ANGLE": "26.57 45 60 75",
}


class StabilityCoefficients(Algorithm):
    NAME = "stabilitycoefficients"
    TITLE = "Stability coefficients of a simple slope"
    GROUP = "Checks and design aids"
    HELP = (
        "Computes m′ and n′ of F = m′ − n′ ru, and the slip's reach behind the crest, for slopes in one soil.",
        "Give single values for one slope, or lists for a table and a design chart. Each row comes from "
        "a Bishop search of the dry slope. Its reach, xe_over_h, is a share of the slope's height.",
        "With ru, a row also has fs_line, which is m′ − n′ ru, and fs_search and xe_search from a new search at "
        "that ru. Rely on the search: on steep slopes the line is too high.",
    )
    PARAMETER_NAMES = (*_LISTS, "RU", "DEPTH_FACTOR", "OUTPUT", "CHART")
    OWN_PARAMETERS = (
        *(
            Text(
                name,
                label,
                f"One value, or several with spaces between them. If not set: {default}.",
                optional=True,
            )
            for (name, default), label in zip(_LISTS.items(), ("c/γH", "Friction angle (°)", "Slope angle (°)"))
        ),
        Number(
            "RU",
            "Pore pressure ratio",
            "Pore pressure as a share of the weight of soil above.",
            allowed=RANGES["ru"],
        ),
        Number(
            "DEPTH_FACTOR",
            "Depth factor",
            "The depth of a firm base under the crest, over the slope's height. It matters in clay.",
            advanced=True,
            allowed=LIMITS["depth_factor"],
            default=DEEP,
        ),
        OutputLayer("OUTPUT", "Coefficients", "One row for each combination of the values given."),
        OutputFile(
            "CHART",
            "Design chart",
            "m′, n′ and xe/H against the slope angle, for each c/γH and friction angle.",
            optional=True,
            filter=CHART_FILES,
        ),
    )

    def plan(self, run: Run, outputs: Outputs) -> Work:
        design = LayerDesign("Stability coefficients", dict.fromkeys(COLUMNS, float), is_table=True)
        table = outputs.layer("OUTPUT", design)
        chart, ru = outputs.file("CHART", (".png", ".svg", ".pdf")), run.optional_number("RU")
        if chart:
            require("matplotlib", "to draw the chart")
        slopes = simple_slopes([_values(run, name) for name in _LISTS], run.number("DEPTH_FACTOR"), bool(chart))

        def work() -> None:
            found: dict[SimpleSlope, Coefficients] = {}
            progress = Progress(run.feedback, len(slopes))
            for slope in slopes:
                run.stop_if_cancelled()
                found[slope] = coefficients(slope)
                row = table_row(slope, found[slope], ru)
                if len(slopes) == 1:
                    run.info(", ".join(f"{key} {value:.4g}" for key, value in row.items() if value is not None))
                table.add(None, row)
                progress.add()
            if chart:
                from ...ui.charts.coefficients import save_coefficient_chart

                save_coefficient_chart(chart, found)

        return work


def _values(run: Run, name: str) -> list[float]:
    given = run.value(name)
    text = _LISTS[name] if given is None else " ".join(map(str, given)) if isinstance(given, list) else str(given)
    # 0,05 could be one value or two.
    if "." not in text and re.search(r"\b0,\d", text):
        raise InputError(f"{run.specs[name].title}: write decimals with a point, and put spaces between values.")
    try:
        return sorted({float(part) for part in re.split(r"[\s,;]+", text.strip(" ,;"))})
    except ValueError:
        raise InputError(f"{run.specs[name].title}: {text!r} is not a list of numbers.") from None
