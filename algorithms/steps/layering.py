"""Step 3: a ground profile to a section with its model."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...engine.corridor.layering import FLOODED, Groundwater, build_section
from ...engine.corridor.strata import Strata
from ...engine.errors import InputError
from ...engine.result import OK
from ...engine.section.model import Location
from ...engine.section.writing import section_to_json
from ...engine.tables.strata_columns import STRATA
from ...engine.tables.strata_table import describe, read_strata
from ..layers.ground_map import GroundMap
from ..layers.records import Record
from ..layers.tables import read_table, typed_table
from ..parameters import PARAMETERS
from ..parameters.site import TYPED_COLUMNS
from ..run import Run


class Layering:
    PARAMETER_NAMES = ("STRATA", "STRATA_ROWS", "WATER_DEPTH", "WATER_LEVEL")

    def __init__(self, run: Run, ground_map: GroundMap) -> None:
        self._run = run
        self._map = ground_map
        self._strata = _strata(run)
        self._water = Groundwater(run.optional_number("WATER_DEPTH"), run.optional_number("WATER_LEVEL"))
        if self._water == Groundwater():
            run.info("No groundwater was given, so the sections have no water table.")
        self._roads: set[str | None] = set()

    def __call__(self, record: Record) -> Record:
        if not record.has_profile:
            raise InputError("the section has no ground profile" if record.status == OK else record.status)
        self._roads.add(record.road)
        if len(self._roads) == 2 and self._strata.limits:
            self._run.warn(
                "There is more than one route, and the strata's chainage ranges apply to each of them alike. "
                "Select one route if that is not what you mean."
            )
        plan, heights = record.line[:, :2], record.line[:, 2]
        if not np.isfinite(heights).all():
            raise InputError("some of the profile's heights are missing")
        axis = self._map.axis(plan, record.x_start)
        stretch = record.stretch_points(self._map)
        axis = (None if stretch is None else axis.centred_on(stretch)) or axis
        offsets = np.maximum.accumulate(axis.locate(plan)[0])
        section = build_section(offsets, heights, self._strata.at(record.chainage), self._water)
        start, end = map(tuple, plan[[0, -1]].tolist())
        section = replace(section, location=Location(self._map.definition, start, end))
        # A warning about an earlier water level goes with the model that it was about.
        kept = tuple(warning for warning in record.warnings if not warning.startswith(FLOODED))
        record = replace(record, model=section_to_json(section), status=OK, warnings=kept)
        return record.warned(*self._water.warnings(offsets, heights))


def _strata(run: Run) -> Strata:
    typed = typed_table("The typed strata", tuple(TYPED_COLUMNS), run.value("STRATA_ROWS"))
    has_table = run.value("STRATA") is not None
    if has_table == (typed is not None):
        fault = "not both" if has_table else "as there are no default soils"
        raise InputError(f"Give either {PARAMETERS['STRATA'].title} or typed rows [STRATA_ROWS], {fault}.")
    strata, warnings = read_strata(typed or read_table(run, "STRATA", STRATA.vocabulary.knows))
    for stratum in strata.rows:
        run.info(f"Strata row {stratum.row}, {describe(stratum)}")
    for warning in warnings:
        run.warn(warning)
    return strata
