"""The strata table of a run, from a layer, a file or typed rows."""

from __future__ import annotations

from ...engine.formats.tables.strata_columns import STRATA
from ...engine.formats.tables.strata_table import describe, read_strata
from ...engine.model.errors import InputError
from ...engine.site.geology.strata import Strata
from ..framework.parameters.site import TYPED_COLUMNS
from ..framework.run import Run
from ..reading.tables import typed_table
from .table_input import read_table


def strata_of(run: Run, is_logged: bool) -> Strata:
    """`is_logged` says that boreholes give the layers, and the table only their properties."""
    typed = typed_table("The typed strata", tuple(TYPED_COLUMNS), run.value("STRATA_ROWS"))
    has_table = run.value("STRATA") is not None
    if has_table == (typed is not None):
        fault = "not both" if has_table else "as there are no default soils"
        raise InputError(f"Give either {run.specs['STRATA'].title} or typed rows [STRATA_ROWS], {fault}.")
    strata, warnings = read_strata(typed or read_table(run, "STRATA", STRATA.vocabulary.knows), is_logged)
    if bool(strata.zones) != (run.value("ZONES") is not None):
        fault = (
            "is needed, as the strata table names zones"
            if strata.zones
            else "needs a zone column in the strata table"
        )
        raise InputError(f"{run.specs['ZONES'].title}: {fault}.")
    for stratum in strata.rows:
        run.info(f"Strata row {stratum.row}, {describe(stratum)}")
    for stratum in strata.fills:
        run.info(f"Strata row {stratum.row}, as the fill of a design, {describe(stratum)}")
    for warning in warnings:
        run.warn(warning)
    return strata
