"""The coordinate system and the units that an import's dialog gives."""

from __future__ import annotations

from ..framework.run import Run
from ..reading.imported import ImportFrame


def import_frame(run: Run) -> ImportFrame:
    (xy_unit,), (z_unit,) = run.choices("XY_UNIT"), run.choices("Z_UNIT")
    return ImportFrame(run.crs("CRS"), xy_unit, z_unit, run.operations(), run.log)
