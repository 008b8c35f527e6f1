"""An AGS file, or tables of collars and intervals, to a layer of borehole intervals."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from ...engine.formats.boreholes.ags import NAMINGS, SHEAR_COLUMNS, AgsFile
from ...engine.formats.boreholes.log_tables import LogReader, is_collar_heading, is_interval_heading
from ...engine.formats.tables.strata_template import template_rows
from ...engine.model.errors import InputError
from ...engine.site.boreholes.logs import Borehole, check_water, continuous, strata_by_depth
from ..framework.base import Algorithm, Work
from ..framework.crs import Crs
from ..framework.outputs.publishing import LayerDesign, Outputs
from ..framework.outputs.spool import Spool
from ..framework.outputs.spreadsheets import SHEET_FILTER, SHEET_SUFFIXES
from ..framework.parameter_kinds import Choice, InputFile, OutputFile, OutputLayer, OutputPoints, TableSource
from ..framework.parameters.importing import IMPORT_GROUP, IMPORT_PARAMETERS
from ..framework.run import Run
from ..reading.boreholes import feature_places
from ..reading.imported import ImportFrame
from ..reading.tables import feature_table
from ..reading.vertical_crs import declared_height_unit
from ..steps.import_frame import import_frame
from ..steps.table_input import is_read_from_file, read_table
from ..writing.sheets import write_sheet

_FIELDS = {"borehole": str, **dict.fromkeys(("ground_level", "water_depth", "top_depth", "bottom_depth"), float)}
_BOREHOLES = LayerDesign("Boreholes", _FIELDS | {"stratum": str, "description": str}, is_points=True)
_SHEAR_TESTS = LayerDesign("Shear-box tests", SHEAR_COLUMNS, is_table=True)
_LENGTHS, _BARE_LENGTHS = "levels and depths", "unlabelled levels and depths"

Reading = Callable[[], tuple[list[Borehole], list[dict[str, Any]]]]


class ImportBoreholes(Algorithm):
    NAME = "importboreholes"
    TITLE = "Import boreholes"
    GROUP = IMPORT_GROUP
    OUTPUT_LAYER = "boreholes"
    RANK = 11
    HELP = (
        "Makes a layer of boreholes from an AGS file, or from tables of collars and intervals.",
        "The layer has a point for each interval of each log, with its depths in metres. Edit the stratum "
        "field so "
        "that soils which behave alike share a name. Then give the layer to the main job, with a strata "
        "table that "
        "has a row for each name.",
        "The water depth is the highest that was recorded. A strike made while drilling is often well under the "
        "level of a wet season, so check it.",
    )
    PARAMETER_NAMES = (
        *("INPUT", "COLLARS", "INTERVALS", "CRS", "XY_UNIT", "Z_UNIT", "STRATUM_NAMES"),
        *("OUTPUT", "STRATA_TEMPLATE", "SHEAR_TESTS"),
    )
    OWN_PARAMETERS = (
        InputFile(
            "INPUT",
            "AGS file",
            "AGS4 or AGS3. Its locations, strata, water and shear-box tests are read.",
            optional=True,
        ),
        TableSource(
            "COLLARS",
            "Or a table of collars",
            "A row for each borehole: borehole, easting, northing and, if known, ground_level and water_depth. "
            "A point layer needs no coordinates. It may hold the intervals too, with a row for each.",
            optional=True,
        ),
        TableSource(
            "INTERVALS",
            "And a table of intervals",
            "A row for each interval of each log: borehole, top_depth, bottom_depth and stratum.",
            optional=True,
        ),
        *IMPORT_PARAMETERS,
        Choice(
            "STRATUM_NAMES",
            "Name AGS strata by",
            "The geology code, the legend code, or the soil that the description puts in capitals. "
            "auto takes the geology code if every stratum has one, and otherwise the legend.",
            options=NAMINGS,
            default="auto",
        ),
        OutputPoints("OUTPUT", "Boreholes", "A point for each interval, with levels and depths in metres."),
        OutputFile(
            "STRATA_TEMPLATE",
            "Strata table to fill in",
            "A row for each stratum in the logs, shallowest first, with its properties blank.",
            optional=True,
            filter=SHEET_FILTER,
        ),
        OutputLayer(
            "SHEAR_TESTS",
            "Shear-box tests",
            "The AGS file's readings with the stratum of each, ready for Fit strength to shear tests.",
            optional=True,
        ),
    )

    def plan(self, run: Run, outputs: Outputs) -> Work:
        is_ags = run.value("INPUT") is not None
        if is_ags == (run.value("COLLARS") is not None) or (is_ags and run.value("INTERVALS") is not None):
            raise InputError(
                "Give either an AGS file [INPUT], or tables of collars [COLLARS] and their intervals."
            )
        frame = import_frame(run)
        read = _from_ags(run, frame) if is_ags else _from_tables(run, frame)
        template = outputs.file("STRATA_TEMPLATE", SHEET_SUFFIXES)

        def work() -> None:
            boreholes, tests = read()
            places = frame.to_map(np.array([hole.place for hole in boreholes]))
            layer = outputs.layer("OUTPUT", _BOREHOLES, frame.crs)
            for hole, place in zip(boreholes, places):
                _add(run, layer, hole, place)
            table = outputs.layer("SHEAR_TESTS", _SHEAR_TESTS)
            for test in tests:
                table.add(None, test)
            names = strata_by_depth(boreholes)
            if template:
                write_sheet(template, "strata", template_rows(names))
            wet = sum(hole.water_depth is not None for hole in boreholes)
            run.info(
                f"Boreholes: {len(boreholes):,}, of which {wet:,} found water. Shear-box readings: {len(tests):,}."
            )
            run.info(f"The strata are: {'; '.join(names) or 'none'}.")

        return work


def _from_ags(run: Run, frame: ImportFrame) -> Reading:
    path, (naming,) = run.file("INPUT"), run.choices("STRATUM_NAMES")

    def read() -> tuple[list[Borehole], list[dict[str, Any]]]:
        file = AgsFile(path, naming, frame.chosen_height)
        frame.settle(file.crs, file.plan_unit)
        frame.unit(_LENGTHS if file.height_unit else _BARE_LENGTHS, frame.chosen_height, file.height_unit, 1.0)
        tests = file.shear_tests()
        run.info(f"The strata are named by their {file.naming.replace('-', ' ')}.")
        for warning in file.warnings:
            run.warn(warning)
        return file.boreholes, tests

    return read


def _from_tables(run: Run, frame: ImportFrame) -> Reading:
    crs = declared = None
    if not is_read_from_file(run, "COLLARS") and run.layer("COLLARS").isSpatial():
        table, features = feature_table(run.layer("COLLARS"), is_collar_heading)
        reader, crs = LogReader(table, feature_places(features)), Crs.of(run.layer("COLLARS").crs())
        declared = declared_height_unit(run.layer("COLLARS"))
    else:
        reader = LogReader(read_table(run, "COLLARS", is_collar_heading))
    intervals = None if run.value("INTERVALS") is None else read_table(run, "INTERVALS", is_interval_heading)

    def read() -> tuple[list[Borehole], list[dict[str, Any]]]:
        frame.settle(crs, reader.plan_unit, declared)
        stated = reader.length_units(intervals).stated(frame.chosen_height, frame.likely_height_unit)
        unit = frame.unit(
            _LENGTHS if stated else _BARE_LENGTHS, frame.chosen_height, stated, frame.likely_height_unit
        )
        boreholes = reader.boreholes(intervals, unit)
        places = np.array([hole.place for hole in boreholes])
        if reader.is_easting_x and frame.x_is_northing(places, "Head the columns easting and northing."):
            boreholes = [replace(hole, place=(hole.place[1], hole.place[0])) for hole in boreholes]
        for hole in boreholes:
            try:
                check_water(hole)
            except InputError as error:
                raise InputError(f"{run.specs['COLLARS'].title}: {error}.") from error
        for warning in reader.warnings:
            run.warn(warning)
        return boreholes, []

    return read


def _add(run: Run, layer: Spool, hole: Borehole, place: np.ndarray) -> None:
    try:
        continuous(hole)
        check_water(hole)
    except InputError as error:
        run.warn(f"Mend this in the layer before using it: {error}.")
    collar = {"borehole": hole.name, "ground_level": hole.ground_level, "water_depth": hole.water_depth}
    for top, bottom, stratum, text in hole.intervals:
        values = {
            "top_depth": top,
            "bottom_depth": bottom,
            "stratum": stratum or None,
            "description": text or None,
        }
        layer.add(np.append(place, hole.ground_level or 0)[None], collar | values)
    if not hole.intervals:
        layer.add(np.append(place, hole.ground_level or 0)[None], collar)
