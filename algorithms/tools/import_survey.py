"""A list of survey points, or a LandXML surface, to a point layer."""

from __future__ import annotations

from pathlib import Path

import numpy as np

from ...engine.formats.surveys.landxml import is_xml, read_landxml
from ...engine.formats.surveys.point_lists import ORDERS, read_point_file, read_point_rows
from ...engine.formats.surveys.survey import Survey
from ...engine.model.errors import InputError
from ..framework.addresses import Address
from ..framework.base import Algorithm, Work
from ..framework.outputs.publishing import LayerDesign, Outputs
from ..framework.parameter_kinds import Choice, InputFile, OutputLines, OutputPoints, Text
from ..framework.parameters.importing import IMPORT_GROUP, IMPORT_PARAMETERS
from ..framework.run import Run
from ..reading.imported import ImportFrame
from ..reading.tables import WORKBOOKS, workbook_sheets
from ..steps.import_frame import import_frame

_POINTS = LayerDesign("Survey points", {"point": str, "elevation": float, "code": str}, is_points=True)
_BREAK_LINES = LayerDesign("Break lines", {"from_point": str, "to_point": str})


class ImportSurvey(Algorithm):
    NAME = "importsurvey"
    TITLE = "Import a survey"
    GROUP = IMPORT_GROUP
    OUTPUT_LAYER = "survey_points"
    RANK = 10
    HELP = (
        "Makes a layer of 3D points from a total-station file, a list of coordinates or a LandXML surface.",
        "Give the layer to the main job as its survey points. Remove first any points that are not on the ground, "
        "such as the tops of poles; the code field helps to find them.",
        "Points alone lose a LandXML surface's break lines, and may round off its crests and toes. To keep "
        "its own "
        "triangles, write the break lines too, and give them to the main job as contours.",
    )
    PARAMETER_NAMES = ("INPUT", "COLUMNS", "CRS", "XY_UNIT", "Z_UNIT", "SURFACE", "OUTPUT", "BREAK_LINES")
    OWN_PARAMETERS = (
        InputFile("INPUT", "Survey file", "Text or a workbook with a row for each point, or a LandXML file."),
        Choice(
            "COLUMNS",
            "Order of columns",
            "P is the point's name, N the northing, E the easting, Z the height and D a description, which may be "
            "missing; ENZD is plain XYZ. auto follows the header, or else the order that fits the coordinate "
            "system.",
            options=("auto", *ORDERS),
            default="auto",
        ),
        *IMPORT_PARAMETERS,
        Text(
            "SURFACE",
            "Name of the surface or sheet",
            "Needed only where a LandXML file has several surfaces, or a workbook several sheets.",
            optional=True,
            advanced=True,
        ),
        OutputPoints(
            "OUTPUT", "Survey points", "Heights are in Z and in the elevation field, in the layer's unit."
        ),
        OutputLines(
            "BREAK_LINES", "Break lines", "The sides of a LandXML surface's triangles, as 3D lines.", optional=True
        ),
    )

    def plan(self, run: Run, outputs: Outputs) -> Work:
        path, frame, (order,) = run.file("INPUT"), import_frame(run), run.choices("COLUMNS")
        part = None if run.value("SURFACE") is None else str(run.value("SURFACE")).strip()

        def work() -> None:
            survey = _read(path, None if order == "auto" else order, part)
            for warning in survey.warnings:
                run.warn(warning)
            frame.settle(survey.crs, survey.plan_unit)
            unit = frame.unit("heights", frame.chosen_height, survey.height_unit, frame.likely_height_unit)
            # In the unit that the later steps will take this layer's heights to be in.
            heights = survey.points[:, 2] * (unit / (frame.crs.height_unit or frame.crs.plan_unit or 1.0))
            points = np.column_stack([frame.to_map(_eastings_first(run, survey, frame)), heights.round(6)])
            layer = outputs.layer("OUTPUT", _POINTS, frame.crs)
            for i, (point, name, code) in enumerate(zip(points, survey.names, survey.descriptions)):
                run.stop_if_cancelled()
                if i % 1000 == 0:
                    run.feedback.setProgress(20 + 40 * i / len(points))
                layer.add(point[None], {"point": name or None, "elevation": point[2], "code": code or None})
            lines = outputs.layer("BREAK_LINES", _BREAK_LINES, frame.crs)
            if run.value("BREAK_LINES") is not None:
                for start, end in survey.edges:
                    run.stop_if_cancelled()
                    lines.add(
                        points[[start, end]], {"from_point": survey.names[start], "to_point": survey.names[end]}
                    )
            elif len(survey.edges):
                run.warn(
                    "The points alone lose the surface's own triangles, and may flatten its slopes. Write "
                    "the break lines too (BREAK_LINES), and give those as the contours."
                )
            run.info(
                f"{len(points):,} points in {frame.crs.label}, with heights from {heights.min():.2f} "
                f"to {heights.max():.2f}."
            )

        return work


def _read(path: Path, order: str | None, part: str | None) -> Survey:
    if path.suffix.lower() not in WORKBOOKS:
        return read_landxml(path, part) if is_xml(path) else read_point_file(path, order)
    sheets = {title: rows for title, rows in workbook_sheets(Address(path, part)).items() if rows}
    if len(sheets) > 1:
        raise InputError(f"{path.name}: give the name of one sheet (SURFACE). It has: {', '.join(sheets)}")
    return read_point_rows(path.name, next(iter(sheets.values()), []), order)


def _eastings_first(run: Run, survey: Survey, frame: ImportFrame) -> np.ndarray:
    plan = survey.points[:, :2]
    advice = "Say which comes first (COLUMNS): PNEZD or NEZD for the northing, PENZD or ENZD for the easting."
    if survey.is_easting_x and frame.x_is_northing(plan, advice):
        return plan[:, ::-1]
    if survey.is_order_known:
        return plan
    as_given, swapped = frame.fits(plan), frame.fits(plan[:, ::-1])
    if as_given != swapped:
        run.info(f"The {'northing' if swapped else 'easting'} comes first, as only that fits {frame.crs.label}.")
        return plan[:, ::-1] if swapped else plan
    if any(survey.names):
        raise InputError(
            f"The file has no header, so {plan[0, 0]:.12g} could be the northing or the easting of its first "
            "point. "
            "Choose the order of columns (COLUMNS): PNEZD or PENZD."
        )
    run.warn(
        "The file has no header, and is taken as X, Y and Z. If the northing is first, choose NEZD (COLUMNS)."
    )
    return plan
