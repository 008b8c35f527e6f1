"""Direct-shear readings to rows for the strata table."""

from __future__ import annotations

from dataclasses import asdict

from ...engine.formats.tables.shear_readings import READINGS, STRENGTHS, read_readings
from ...engine.model.errors import InputError
from ...engine.model.materials import model_name
from ...engine.site.strength_fitting import FITS, Fit
from ..framework.base import Algorithm, Work
from ..framework.outputs.publishing import LayerDesign, Outputs
from ..framework.parameter_kinds import CHART_FILES, Choice, OutputFile, OutputLayer, TableSource
from ..framework.parameters.importing import IMPORT_GROUP
from ..framework.run import Run, require
from ..steps.table_input import read_table

_NUMBERS = ("thickness", "unit_weight", "cohesion", "friction_angle", "c0", "sigma_t", "m")
_SCATTER = ("cohesion_sd", "friction_angle_sd", "correlation", "c0_sd")
_ROWS = LayerDesign(
    "Fitted strengths",
    {"name": str, **dict.fromkeys(_NUMBERS, float), "model": str, "notes": str, **dict.fromkeys(_SCATTER, float)},
    is_table=True,
)


class FitStrength(Algorithm):
    NAME = "fitstrength"
    TITLE = "Fit strength to shear tests"
    GROUP = IMPORT_GROUP
    RANK = 12
    HELP = (
        "Fits c and φ, or a power law, to direct-shear readings, and writes a row of the strata table for "
        "each soil.",
        "Fill in the unit weights and thicknesses, and the output is a strata table.",
        "The columns that end in _sd are the standard errors of the fit, for Probability of failure. They say how "
        "well these tests fix the mean, and not how the soil varies along the road, which is often more.",
        "A best fit is a mean strength, not a cautious one. Shallow slips work at stresses under those of most "
        "tests, where a straight line's cohesion may not be there: look at the chart, and try friction-only.",
    )
    PARAMETER_NAMES = ("READINGS", "MODEL", "STRENGTH", "OUTPUT", "CHART")
    OWN_PARAMETERS = (
        TableSource(
            "READINGS",
            "Shear readings",
            "A row for each specimen at failure: normal_stress and shear_stress, in kPa unless the headings give "
            "another unit. A stratum column fits each soil apart. Import boreholes makes this table from AGS4.",
        ),
        Choice(
            "MODEL",
            "Envelope",
            "friction-only is Mohr-Coulomb with no cohesion. power needs three normal stresses or more.",
            options=tuple(FITS),
            default="mohr-coulomb",
        ),
        Choice(
            "STRENGTH",
            "Strength to fit",
            "peak reads the column shear_stress, and residual reads residual_stress.",
            options=tuple(STRENGTHS),
            default="peak",
        ),
        OutputLayer("OUTPUT", "Strata rows", "A row for each soil, with its unit weight and thickness blank."),
        OutputFile(
            "CHART",
            "Chart of the fit",
            "The readings and the envelope of each soil, to true scale.",
            optional=True,
            filter=CHART_FILES,
        ),
    )

    def plan(self, run: Run, outputs: Outputs) -> Work:
        (model,), (strength,) = run.choices("MODEL"), run.choices("STRENGTH")
        soils, warnings = read_readings(read_table(run, "READINGS", READINGS.vocabulary.knows), strength)
        table = outputs.layer("OUTPUT", _ROWS)
        chart = outputs.file("CHART", (".png", ".svg", ".pdf"))
        if chart:
            require("matplotlib", "to draw the chart")
        if model == "power":
            require("scipy", "to fit a power law")

        def work() -> None:
            fits: dict[str, Fit] = {}
            faults = []
            for name, readings in soils.items():
                run.stop_if_cancelled()
                try:
                    fits[name] = fit = FITS[model](*readings.T)
                except InputError as error:
                    faults.append(f"{name} cannot be fitted: {error}.")
                    table.add(None, {"name": name, "notes": f"Not fitted: {error}."})
                    continue
                run.info(f"{name}: {fit.strength.describe()}. {fit.summary}")
                warnings.extend(f"{name}: {caution}" for caution in fit.cautions)
                notes = " ".join((f"{strength.capitalize()} strength.", fit.summary, *fit.cautions))
                values = {**asdict(fit.strength), **fit.scatter, "model": model_name(fit.strength)}
                table.add(None, {"name": name, **values, "notes": notes})
            if not fits:
                raise InputError(" ".join(faults))
            for warning in warnings + faults:
                run.warn(warning)
            if chart:
                from ...ui.charts.strength_fit import save_fit_chart

                save_fit_chart(chart, fits, strength)

        return work
