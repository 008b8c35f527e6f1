"""The alignments of a LandXML file to lines that carry their stations."""

from __future__ import annotations

import numpy as np

from ...engine.formats.surveys.alignments import read_alignments
from ..framework.base import Algorithm, Work
from ..framework.outputs.publishing import LayerDesign, Outputs
from ..framework.parameter_kinds import InputFile, OutputLines
from ..framework.parameters.importing import IMPORT_GROUP, IMPORT_PARAMETERS
from ..framework.run import Run
from ..reading.imported import ImportFrame

_FIELDS = {"name": str, "descr": str, "length": float, "sta_start": float, "sta_end": float}
_ALIGNMENTS = LayerDesign("Alignments", _FIELDS, has_m=True)


class ImportAlignment(Algorithm):
    NAME = "importalignment"
    TITLE = "Import alignments"
    GROUP = IMPORT_GROUP
    OUTPUT_LAYER = "alignments"
    RANK = 12
    HELP = (
        "Makes a road centreline of each alignment in a LandXML file, from its lines, curves and spirals.",
        "The M values of each line are its stations, from the start station and through any station equations. "
        "Give the layer to the main job as the road, with its chainage taken from measures.",
    )
    PARAMETER_NAMES = ("INPUT", "CRS", "XY_UNIT", "OUTPUT")
    OWN_PARAMETERS = (
        InputFile("INPUT", "LandXML file", "As a road design program exports it, with its alignments."),
        *IMPORT_PARAMETERS,
        OutputLines("OUTPUT", "Alignments", "A line for each. Its length and stations are in the file's unit."),
    )

    def plan(self, run: Run, outputs: Outputs) -> Work:
        path = run.file("INPUT")
        frame = ImportFrame(run.crs("CRS"), run.choices("XY_UNIT")[0], "auto", run.operations(), run.log)

        def work() -> None:
            found = read_alignments(path)
            for warning in found.warnings:
                run.warn(warning)
            frame.settle(found.crs, found.unit)
            points = np.concatenate([line.points for line in found.lines])
            points[:, :2] = frame.to_map(points[:, :2])
            layer = outputs.layer("OUTPUT", _ALIGNMENTS, frame.crs)
            ends = np.cumsum([len(line.points) for line in found.lines])
            for line, own in zip(found.lines, np.split(points, ends[:-1])):
                first, last = own[[0, -1], 2]
                values = (line.name, line.description or None, line.length, first, last)
                layer.add(own, dict(zip(_FIELDS, values)))
                run.info(f"{line.name}: {line.length:,.2f} long, from station {first:.2f} to {last:.2f}.")

        return work
