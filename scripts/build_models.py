"""Writes the ready models in plugin/models. Run it on QGIS 3.22, whose files every later version reads.

scripts/dev.sh python scripts/build_models.py
"""

from __future__ import annotations

import os
from pathlib import Path
from typing import NamedTuple

from qgis.core import (
    QgsApplication,
    QgsProcessingModelAlgorithm,
    QgsProcessingModelChildAlgorithm,
    QgsProcessingModelOutput,
    QgsProcessingModelParameter,
)
from qgis.core import QgsProcessingModelChildParameterSource as Source
from qgis.PyQt.QtCore import QPointF

from slopecorridor.algorithms.framework.parameter_kinds import Field, Lines, Raster, TableSource
from slopecorridor.algorithms.framework.parameters import PARAMETERS
from slopecorridor.plugin.provider import MODELS, Provider

# Required here, where the main dialog offers a choice of them.
INPUTS = PARAMETERS | {
    parameter.name: parameter
    for parameter in (
        Lines("CONTOURS", "Contours", "Contours or 3D break lines, from GIS or a DXF drawing."),
        Raster("DEM", "Ground (DEM)", PARAMETERS["DEM"].help),
        TableSource("STRATA", "Strata table", PARAMETERS["STRATA"].help),
        Field(
            "ELEVATION_FIELD",
            "Field with their heights",
            PARAMETERS["ELEVATION_FIELD"].help,
            optional=True,
            layer="CONTOURS",
        ),
    )
}


class Step(NamedTuple):
    algorithm: str
    inputs: tuple[str, ...]
    # Its parameters that take an earlier step's OUTPUT, and the names of the outputs that the model gives.
    links: dict[str, str]
    outputs: dict[str, str]


def write_model(file: str, name: str, description: str, steps: list[Step]) -> None:
    model = QgsProcessingModelAlgorithm(name, "Ready models")
    names = list(dict.fromkeys(key for step in steps for key in step.inputs))
    for row, key in enumerate(names):
        component = QgsProcessingModelParameter(key)
        component.setPosition(QPointF(130, 50 + 70 * row))
        model.addModelParameter(INPUTS[key].definition(), component)
    model.setParameterOrder(names)
    model.setHelpContent({"ALG_DESC": description, "SHORT_DESCRIPTION": description})
    for row, step in enumerate(steps):
        model.addChildAlgorithm(_child(step, QPointF(480, 70 + 150 * row)))
    model.updateDestinationParameters()
    if not model.toFile(str(Path(MODELS, f"{file}.model3"))):
        raise SystemExit(f"{file} could not be written")


def _child(step: Step, position: QPointF) -> QgsProcessingModelChildAlgorithm:
    child = QgsProcessingModelChildAlgorithm(f"slopecorridor:{step.algorithm}")
    child.setChildId(step.algorithm)
    child.setDescription(child.algorithm().displayName())
    child.setPosition(position)
    for key in step.inputs:
        child.addParameterSources(key, [Source.fromModelParameter(key)])
    for key, earlier in step.links.items():
        child.addParameterSources(key, [Source.fromChildOutput(earlier, "OUTPUT")])
    outputs = {}
    for row, (key, title) in enumerate(step.outputs.items()):
        output = outputs[title] = QgsProcessingModelOutput(title, title)
        output.setChildId(step.algorithm)
        output.setChildOutputName(key)
        output.setPosition(position + QPointF(300, 45 * row))
    child.setModelOutputs(outputs)
    return child


def main() -> None:
    os.environ["QT_QPA_PLATFORM"] = "offscreen"
    application, provider = QgsApplication([], False), Provider()
    application.processingRegistry().addProvider(provider)
    write_model(
        "contours_to_a_rated_road",
        "Contours to a rated road",
        "Cuts sections along a road, drapes them on contours, lays the strata under them and rates the road. It "
        "chains the four steps, with the site load case and Bishop's method.",
        [
            Step("sectionsalongroad", ("ROAD", "SPACING", "HALF_WIDTH"), {}, {}),
            Step("extractprofiles", ("CONTOURS", "ELEVATION_FIELD"), {"SECTIONS": "sectionsalongroad"}, {}),
            Step("assignstrata", ("STRATA", "WATER_DEPTH"), {"SECTIONS": "extractprofiles"}, {}),
            Step(
                "analysesections",
                ("TARGET",),
                {"SECTIONS": "assignstrata"},
                {"OUTPUT": "Sections", "ROAD_RATING": "Road rating"},
            ),
        ],
    )
    write_model(
        "analyse_design_walls_and_report",
        "Analyse, design walls and report",
        "Analyses a road from a DEM in the site load case, designs a reinforced wall for each section under the "
        "required factor, and writes the report. The walls are preliminary, with default materials and rates.",
        [
            Step(
                "analysecorridor",
                ("ROAD", "DEM", "STRATA", "WATER_DEPTH", "SPACING", "HALF_WIDTH", "TARGET"),
                {},
                {"OUTPUT": "Sections", "ROAD_RATING": "Road rating"},
            ),
            Step("designwalls", ("TARGET",), {"SECTIONS": "analysecorridor"}, {"OUTPUT": "Walls"}),
            Step(
                "report",
                ("DEM",),
                {"SECTIONS": "analysecorridor", "REMEDIES": "designwalls"},
                {"REPORT": "Report"},
            ),
        ],
    )


if __name__ == "__main__":
    main()
