"""The triangles of a LandXML or DXF surface to a raster."""

from __future__ import annotations

from pathlib import Path

import numpy as np

from ...engine.formats.surveys.landxml import is_xml, read_landxml
from ...engine.formats.surveys.survey import Survey
from ...engine.model.errors import InputError
from ...engine.model.limits import Range
from ..framework.base import Algorithm, Work
from ..framework.log import Log
from ..framework.outputs.publishing import Outputs
from ..framework.parameter_kinds import InputFile, Number, OutputRaster, Text
from ..framework.parameters.importing import IMPORT_GROUP, IMPORT_PARAMETERS
from ..framework.run import Run
from ..reading.cad_faces import faces_by_layer
from ..reading.ground import unit_name
from ..reading.imported import ImportFrame
from ..writing.surface_raster import write_surface


class SurfaceToRaster(Algorithm):
    NAME = "surfacetoraster"
    TITLE = "Surface to raster"
    GROUP = IMPORT_GROUP
    RANK = 13
    HELP = (
        "Makes a raster of heights from the triangles of a LandXML surface, or the 3D faces of a DXF drawing.",
        "Give it to the main job as the finished ground of a road that is not yet built, or as the DEM. "
        "It has no data outside the triangles.",
    )
    PARAMETER_NAMES = ("INPUT", "SURFACE", "CRS", "XY_UNIT", "Z_UNIT", "CELL_SIZE", "OUTPUT")
    OWN_PARAMETERS = (
        InputFile("INPUT", "LandXML or DXF file", "As a road design program exports it, with its triangles."),
        Text(
            "SURFACE",
            "Name of the surface or CAD layer",
            "Needed only where the file has several. Left blank, the error lists them.",
            optional=True,
        ),
        *IMPORT_PARAMETERS,
        Number(
            "CELL_SIZE",
            "Cell size (m)",
            "A crest or a toe is rounded off over about one cell.",
            allowed=Range(0.05, 50, "m"),
            default=0.25,
        ),
        OutputRaster("OUTPUT", "Surface", "A GeoTIFF of heights, in the unit of its coordinate system."),
    )

    def plan(self, run: Run, outputs: Outputs) -> Work:
        path, cell = run.file("INPUT"), run.number("CELL_SIZE")
        name = None if run.value("SURFACE") is None else str(run.value("SURFACE")).strip()
        (xy_unit,), (z_unit,) = run.choices("XY_UNIT"), run.choices("Z_UNIT")
        frame = ImportFrame(run.crs("CRS"), xy_unit, z_unit, run.operations(), run.log)
        target = outputs.file("OUTPUT", (".tif", ".tiff"))
        if target is None:
            raise InputError(run.cannot_open("OUTPUT"))

        def work() -> None:
            survey = read_landxml(path, name) if is_xml(path) else _drawn(path, name, run.log)
            if not len(survey.triangles):
                raise InputError(f"{path.name}: has points, but no faces. Export the surface with its triangles.")
            frame.settle(survey.crs, survey.plan_unit)
            if (plan_unit := frame.crs.plan_unit) is None:
                raise InputError(f"{frame.crs.label} is in degrees. Give the grid that the design is on (CRS).")
            unit = frame.unit("heights", frame.chosen_height, survey.height_unit, frame.likely_height_unit)
            own = frame.crs.height_unit or plan_unit
            points = np.column_stack([frame.to_map(survey.points[:, :2]), survey.points[:, 2] * (unit / own)])
            write_surface(target, points[survey.triangles], cell / plan_unit, frame.crs, own, run.log)
            run.info(
                f"{len(survey.triangles):,} triangles, with heights from {points[:, 2].min():.2f} to "
                f"{points[:, 2].max():.2f} {unit_name(own)}."
            )

        return work


def _drawn(path: Path, name: str | None, log: Log) -> Survey:
    layers = faces_by_layer(path, log)
    matching = [faces for own, faces in layers.items() if name is None or own.casefold() == name.casefold()]
    if len(matching) != 1:
        raise InputError(f"{path.name}: give the name of one CAD layer (SURFACE). It has: {', '.join(layers)}.")
    points = matching[0].reshape(-1, 3)
    return Survey(points, (), (), triangles=np.arange(len(points)).reshape(-1, 3))
